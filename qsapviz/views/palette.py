"""Every colour with a meaning, once, for the browser code, the charts and the printed hand-outs.

On one screen a colour means one thing. A pale fill is a processor. Violet is what a step makes, red is a loss or a
disagreement, and gold is what a number measures; the first sixteen processors keep clear of those three. Where
processors are on show, the parts of a partition are told apart by place and name, and are all drawn in slate.
"""

#: Each meaning's colour on a light and on a dark page. All but the two of ``lit`` are legible as text.
MEANINGS = {
    "step": ("#6d35c0", "#bd9cff"),
    "loss": ("#c8102e", "#ff7078"),
    "lit": ("#ffe58a", "#6b5510"),  # behind text
    "lit-line": ("#d99a00", "#ffd23f"),  # on a drawing
    "part": ("#3d4757", "#c3cbd8"),
    "warn": ("#8a5a00", "#f0c060"),
}

#: The exact reductions are three shades of a step's violet. L-I, which may lose, has the colour of a loss.
REDUCTIONS = {
    "tail": ("#3f2a80", "#ddd2ff"),
    "series": MEANINGS["step"],
    "parallel": ("#93389f", "#e39af0"),
    "li": MEANINGS["loss"],
}

#: Fills for processors, all light enough to carry dark text. Past 32 they repeat, so a name goes with them.
PROCESSORS = (
    *("#8fbce8", "#f7b27e", "#66cdb0", "#ffc2d4", "#bbcc55", "#a9e4f5", "#c9a688", "#d5d5d5"),
    *("#4fa8f5", "#b5ead0", "#e58fb1", "#7fb8b8", "#e6f2a2", "#3fd98a", "#ffe3cc", "#45d4ee"),
    *("#8fb33f", "#9fa8da", "#c4935a", "#a3a3a3", "#ff9f2e", "#8ff57a", "#d98f8f", "#d6dcff"),
    *("#46b3a0", "#ff8ae0", "#eedd88", "#c3b1e6", "#f57f6b", "#fff066", "#b388ff", "#f7c04a"),
)

#: Hues for categories, such as parts or a table's columns, on a screen that shows no processor's colour.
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
    "lp": "#5c6bc0",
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
    """``--step`` and the other meanings, ``--tail`` and the other reductions, ``--p0``… and ``--part0``…"""
    themed = MEANINGS | REDUCTIONS
    meanings = [f"--{name}: light-dark({light}, {dark});" for name, (light, dark) in themed.items()]
    processors = [f"--p{r}: {colour};" for r, colour in enumerate(PROCESSORS)]
    parts = [f"--part{k}: {colour};" for k, colour in enumerate(PARTS)]
    return f".qv {{ {' '.join(meanings + processors + parts)} }}\n"
