"""A glimpse of an instance that has been read and is not in use yet."""

import math
from typing import Any, TypedDict

from qsapviz.formats.text.document import Role
from qsapviz.model import Arc, Instance, format_number
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.views.layout import auto_layout
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted, quoted

_MOST_NODES = 40
_MOST_ARCS = 100
_MOST_FLOWS = 16
_MOST_LINES = 32
_LETTERS = 14


def _flow(arc: Arc) -> str:
    return "(a cost table)" if arc.flow is None else format_number(arc.flow)


def first_arcs(instance: Instance, count: int) -> list[str]:
    """They show a wrong column, or a lost first row, at a glance."""
    names = instance.processes
    return [
        f"{quoted(names[x.source])} → {quoted(names[x.target])} {_flow(x)}" for x in instance.arcs[:count]
    ]


class Became(TypedDict):
    """Data for ``web/upload/became.js``. A name starts each row."""

    label: str
    columns: list[str]
    rows: list[list[str]]
    caption: str


def became(instance: Instance, role: Role) -> Became:
    """The start of what a file of processors, costs, loads or capacities became."""
    processes, processors = (
        short_names(instance.processes, _LETTERS),
        short_names(instance.processors, _LETTERS),
    )
    label, sides, heads, values = {
        "processors": ("Distances", processors, processors, instance.distance),
        "execution": ("Execution costs", processes, processors, instance.execution),
        "loads": ("Loads", processes, ["Load"], loads_of(instance)[:, None]),
        "capacity": ("Capacities", processors, ["Capacity"], capacities_of(instance)[:, None]),
    }[role]
    block = [] if values is None else values[:_MOST_LINES, :_MOST_LINES].tolist()
    rows = [
        [side, *("∞" if x == math.inf else f"{x:.6g}" for x in row)]
        for side, row in zip(sides, block, strict=False)
    ]
    caption = (
        f"The start of {len(sides):,} × {len(heads):,}." if max(len(sides), len(heads)) > _MOST_LINES else ""
    )
    return {"label": label, "columns": list(heads[:_MOST_LINES]), "rows": rows, "caption": caption}


def glimpse(instance: Instance, height: int) -> tuple[dict[str, Any], str]:
    """Data for ``web/picture.js``, and a caption if it is only the start of a large graph."""
    nodes = dict.fromkeys(range(instance.n) if instance.n <= _MOST_NODES else ())
    pairs: dict[frozenset[int], list[Arc]] = {}
    whole = instance.n <= _MOST_NODES
    for arc in instance.arcs:
        pair = frozenset(arc[:2])
        if len(nodes.keys() | pair) > _MOST_NODES or (pair not in pairs and len(pairs) == _MOST_ARCS):
            whole = False
            break
        nodes |= dict.fromkeys(arc[:2])
        if len(pair) == 2:
            pairs.setdefault(pair, []).append(arc)
    shown = list(nodes) or list(range(_MOST_NODES))
    place = {node: k for k, node in enumerate(shown)}
    if instance.positions and whole:
        points = instance.positions
    else:
        points = auto_layout(len(shown), ([place[end] for end in pair] for pair in pairs))
    arcs = [_drawn(k, group, len(pairs) <= _MOST_FLOWS) for k, group in enumerate(pairs.values())]
    data = {
        "label": "The graph as it was read",
        "height": height,
        "nodes": [{"id": i, "name": instance.processes[i], "point": points[place[i]]} for i in shown],
        "arcs": arcs,
    }
    return (
        data,
        "" if whole else f"Only the start: {counted(len(shown), 'process')}, {counted(len(arcs), 'arc')}.",
    )


def _drawn(k: int, group: list[Arc], with_flows: bool) -> dict[str, Any]:
    """One line for all the arcs between two processes, with the total flow each way."""
    flows: dict[int, float] = {}
    for arc in group:
        if arc.flow is not None:
            flows[arc.source] = flows.get(arc.source, 0.0) + arc.flow
    text = " / ".join(f"{flow:.4g}" for flow in flows.values())
    one_way = len({arc.source for arc in group}) == 1 and bool(flows)
    return {
        "id": k,
        "a": group[0].source,
        "b": group[0].target,
        "directed": one_way,
        "text": text * with_flows,
    }
