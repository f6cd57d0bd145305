"""Small tables written at random in the ways that people write them, each with what it was meant to say."""

import random
from typing import NamedTuple

NAMES = {
    "letters": list("abcdefgh"),
    "words": ["read", "parse", "filter", "sort", "merge", "write", "log", "send"],
    "tasks": [f"t{k}" for k in range(1, 9)],
    "from 0": [str(k) for k in range(8)],
    "from 1": [str(k) for k in range(1, 9)],
    "sparse": ["3", "7", "12", "15", "21", "40", "41", "58"],
}
ENDS = [("from", "to"), ("source", "target"), ("u", "v"), ("x", "y"), ("rank", "dest"), ("wer", "wem")]
FLOWS = ["flow", "bytes", "weight", "n", "Menge", "ile"]


class Case(NamedTuple):
    """``meant`` is the arcs of a graph, or the numbers for each of ``owners``, which are a path's processes."""

    kind: str
    role: str
    text: str
    meant: object
    owners: tuple = ()
    processors: int = 2


def _graph(rng):
    names = rng.choice(list(NAMES.values()))[: rng.randint(3, 7)]
    pairs = {(rng.choice(names[:k]), names[k]) for k in range(1, len(names))}
    pairs |= {tuple(rng.sample(names, 2)) for _ in range(rng.randint(0, 4))}
    scale, top = rng.choice([1, 1, 1, 0.5, 100]), rng.choice([9, 9, 60])
    arcs = [(a, b, scale * rng.randint(1, top)) for a, b in sorted(pairs)]
    if rng.random() < 0.4:
        rng.shuffle(arcs)
    return names, arcs


def _written(rng, rows):
    separator = rng.choice([",", ",", ",", ";", "\t", " "])
    gap = "-" if separator == " " else ""
    lines = []
    for row in rows:
        cells = [f"{cell:g}" if isinstance(cell, float) else str(cell) for cell in row]
        if separator == " " and not cells[0]:
            lines.append("  " + " ".join(cell or gap for cell in cells[1:]))
        else:
            lines.append(separator.join(cell or gap for cell in cells))
    above = rng.choice([None] * 8 + ["Traffic of May", "# measured on Tuesday", "Results:"])
    return "\n".join([above, *lines] if above else lines) + "\n"


def _extra_column(rng, count):
    """A heading and cells that say nothing about the flows."""
    return rng.choice(
        [
            ("id", list(range(1, count + 1))),
            ("", list(range(count))),
            ("edge", [f"e{k}" for k in range(count)]),
            ("time", [round(0.1 + 0.37 * k, 2) for k in range(count)]),
            ("step", sorted(rng.randint(0, 2) for _ in range(count))),
            ("date", [f"2026-01-{k + 10}" for k in range(count)]),
            ("port", [rng.choice([80, 443, 8080]) for _ in range(count)]),
            ("note", [rng.choice(["slow", "ok", "new"]) for _ in range(count)]),
        ]
    )


def _edge_list(rng):
    names, arcs = _graph(rng)
    weighed, headed = rng.random() < 0.85, rng.random() < 0.6
    columns = list(zip([*rng.choice(ENDS), rng.choice(FLOWS)], zip(*arcs, strict=True), strict=True))
    if not weighed:
        columns, arcs = columns[:2], [(a, b, 1) for a, b, _ in arcs]
    kind = ["list", "headed" if headed else "bare"]
    if weighed and rng.random() < 0.1:
        columns.insert(0, columns.pop())
        kind.append("flow first")
    if rng.random() < 0.4:
        extra, first = _extra_column(rng, len(arcs)), rng.random() < 0.6
        columns.insert(0 if first else len(columns), extra)
        kind.append(f"{extra[0] or 'index'} {'first' if first else 'last'}")
    rows = list(zip(*(cells for _, cells in columns), strict=True))
    if len(kind) == 2 and weighed and rng.random() < 0.2:
        label, gap = rng.choice(["Total", "Sum", "Razem"]), rng.choice(["", "", "-"])
        rows.append((label, gap, sum(flow for _, _, flow in arcs)))
        kind.append("total")
    elif len(kind) == 2 and not headed and rng.random() < 0.2:
        rows.insert(0, (len(names), len(arcs)))
        kind.append("counts")
    if headed:
        rows.insert(0, [heading for heading, _ in columns])
    return Case(", ".join(kind), "graph", _written(rng, rows), sorted(arcs))


def _matrix(rng):
    names, arcs = _graph(rng)
    flows, zero = {(a, b): flow for a, b, flow in arcs}, rng.choice([0, 0, 0, ""])
    labels = rng.choice(["both", "both", "both", "none", "top", "side"])
    rows = [[flows.get((a, b), zero) for b in names] for a in names]
    heads, sides, kind = list(names), list(names), f"matrix, labels {labels}"
    if labels == "both" and rng.random() < 0.25:
        rows = [[*row, sum(x or 0 for x in row)] for row in rows]
        rows.append([sum(x or 0 for x in column) for column in zip(*rows, strict=True)])
        heads = sides = [*names, rng.choice(["Total", "All", "Σ"])]
        kind += ", totals"
    if labels in ("both", "side"):
        rows = [[side, *row] for side, row in zip(sides, rows, strict=True)]
        heads = [rng.choice(["", "", "from", "x"]), *heads]
    if labels in ("both", "top"):
        rows.insert(0, heads)
    if labels == "none":
        arcs = [(str(names.index(a)), str(names.index(b)), flow) for a, b, flow in arcs]
    return Case(kind, "graph", _written(rng, rows), sorted(arcs))


def _neighbours(rng):
    names, arcs = _graph(rng)
    meant = sorted((a, b, 1) for a, b, _ in arcs)
    if rng.random() < 0.5:
        rows = [[name, *(b for a, b, _ in arcs if a == name)] for name in names]
        return Case("adjacency", "graph", _written(rng, rows), meant)
    lines = [f"{name},{rng.randint(1, 9)},{' '.join(a for a, b, _ in arcs if b == name)}" for name in names]
    return Case("plan", "graph", "\n".join(["task,duration,predecessors", *lines]) + "\n", meant)


def _amounts(rng):
    names = rng.choice(list(NAMES.values()))[: rng.randint(3, 6)]
    role = rng.choice(["execution", "execution", "loads"])
    p = rng.randint(2, 4) if role == "execution" else 1
    values = {name: [rng.randint(1, 40) for _ in range(p)] for name in names}
    heads = rng.choice([[f"P{r}" for r in range(p)], ["cpu", "gpu", "dsp", "npu"][:p], list(range(p))])
    heads = heads if role == "execution" else [rng.choice(["load", "memory", "Last"])]
    shape = rng.choice(["named", "named", "named", "bare", "across", "long" if p > 1 else "named"])
    corner = rng.choice(["task", "", "Aufgabe"])
    if shape == "long":
        rows = [[name, head, x] for name in names for head, x in zip(heads, values[name], strict=True)]
        top = [corner or "job", "core", "time"]
    elif shape == "across":
        rows = [[head, *(values[name][r] for name in names)] for r, head in enumerate(heads)]
        top = ["", *names]
    elif shape == "bare":
        rows, top = list(values.values()), heads
    else:
        rows, top = [[name, *values[name]] for name in rng.sample(names, len(names))], [corner, *heads]
        if rng.random() < 0.2:
            rows.append(["Total", *map(sum, zip(*values.values(), strict=True))])
    headed = shape == "across" or rng.random() < 0.7
    kind = f"{role}, {shape}, {'headed' if headed else 'no heading'}"
    return Case(kind, role, _written(rng, [top, *rows] if headed else rows), values, tuple(names), max(p, 2))


def _mapping(rng):
    names, p = rng.choice(list(NAMES.values()))[: rng.randint(3, 6)], rng.randint(2, 5)
    meant = {name: rng.randrange(p) for name in names}
    spelling = rng.choice(["P{}", "{}", "{}"])
    pairs = [[name, spelling.format(r)] for name, r in meant.items()]
    heads = list(rng.choice([("task", "core"), ("rank", "node"), ("Thread", "Node"), ("wer", "wo")]))
    shape = rng.choice(["pairs", "pairs", "processor first", "one a line", "0 and 1", "groups", "indexed"])
    if shape == "processor first":
        rows, top = [pair[::-1] for pair in sorted(pairs, key=lambda pair: pair[1])], heads[::-1]
    elif shape == "one a line":
        rows, top = [pair[1:] for pair in pairs], heads[1:]
    elif shape == "0 and 1":
        rows = [[name, *(int(r == place) for r in range(p))] for name, place in meant.items()]
        top = [heads[0], *(f"P{r}" for r in range(p))]
    elif shape == "groups":
        rows = [[f"P{r}", " ".join(name for name in names if meant[name] == r)] for r in range(p)]
        rows, top = [row for row in rows if row[1]], ["core", "tasks"]
    elif shape == "indexed":
        rows, top = [[k, *pair] for k, pair in enumerate(pairs)], ["", *heads]
    else:
        rows, top = pairs, heads
    headed = rng.random() < 0.7
    kind = f"mapping, {shape}, {'headed' if headed else 'no heading'}"
    return Case(kind, "mapping", _written(rng, [top, *rows] if headed else rows), meant, tuple(names), p)


def generated(seed):
    rng = random.Random(seed)
    return rng.choice([*[_edge_list] * 4, _matrix, _matrix, _neighbours, _amounts, _amounts, _mapping])(rng)
