"""Every colour with a meaning, once, for the browser code, the charts and the printed hand-outs."""

#: A reduction's colour on a light and on a dark page: Okabe-Ito hues, shaded to be legible as text.
REDUCTIONS = {
    "tail": ("#0067a3", "#62bdf0"),
    "series": ("#00754f", "#3ccfa0"),
    "parallel": ("#9c3f86", "#e79fd0"),
    "li": ("#b84a00", "#ff9d4d"),
}

#: Fills for processors, all light enough to carry dark text. Past 32 they repeat, so a name goes with them.
PROCESSORS = (
    *("#8fbce8", "#f4a582", "#eedd88", "#66cdb0", "#ffb3c6", "#c3b1e6", "#bbcc55", "#a9e4f5"),
    *("#d9b38c", "#d5d5d5", "#f7c04a", "#b5ead0", "#e58fb1", "#9fa8da", "#e6f2a2", "#7fb8b8"),
    *("#4fa8f5", "#f57f6b", "#fff066", "#3fd98a", "#ff8ae0", "#b388ff", "#8fb33f", "#45d4ee"),
    *("#c4935a", "#a3a3a3", "#ff9f2e", "#8ff57a", "#d98f8f", "#d6dcff", "#ffe3cc", "#46b3a0"),
)

#: Lines for the parts of a partition, legible on either page.
PARTS = ("#3b82d6", "#e08a1e", "#1fa37a", "#cf5fa8", "#8f7ae0", "#d9534f", "#8a9a2b", "#2aa7bd")

#: Each bound's colour in every chart.
BOUNDS = {
    "tree": "#7fb2e5",
    "red": "#e8b15c",
    "tree_p": "#2f74c0",
    "red_p": "#c77c0e",
    "li_red": "#d9532b",
    "ld_prime": "#b592d9",
    "ld": "#8459c4",
    "sdp": "#0f9fb5",
    "wide": "#c2488f",
    "priced": "#6b7d12",
    "annealing": "#7d8794",
    "optimum": "#1fa37a",
}


def bound_colour(key: str) -> str:
    """Grey for a method that has no colour of its own."""
    return BOUNDS.get(key, BOUNDS["annealing"])


def processor_colour(r: int) -> str:
    return PROCESSORS[r % len(PROCESSORS)]


def css_variables() -> str:
    """``--tail`` and the other reductions, ``--p0`` to ``--p31`` and ``--part0`` to ``--part7``."""
    reductions = [f"--{name}: light-dark({light}, {dark});" for name, (light, dark) in REDUCTIONS.items()]
    processors = [f"--p{r}: {colour};" for r, colour in enumerate(PROCESSORS)]
    parts = [f"--part{k}: {colour};" for k, colour in enumerate(PARTS)]
    return f".qv {{ {' '.join(reductions + processors + parts)} }}\n"
