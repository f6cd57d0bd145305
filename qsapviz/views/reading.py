"""A glimpse of an instance that has been read and is not in use yet."""

from typing import Any

from qsapviz.formats.wording import counted, quoted
from qsapviz.model import Arc, Instance, format_number
from qsapviz.views.layout import auto_layout

_MOST_NODES = 40
_MOST_ARCS = 100
_MOST_FLOWS = 16


def _flow(arc: Arc) -> str:
    return "(a cost table)" if arc.flow is None else format_number(arc.flow)


def first_arcs(instance: Instance, count: int) -> list[str]:
    """They show a wrong column, or a lost first row, at a glance."""
    names = instance.processes
    return [
        f"{quoted(names[x.source])} → {quoted(names[x.target])} {_flow(x)}" for x in instance.arcs[:count]
    ]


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
    """One line for all the arcs between two processes."""
    flows = [arc.flow for arc in group if arc.flow is not None]
    text = " / ".join(f"{flow:.4g}" for flow in flows[:3]) + " …" * (len(flows) > 3)
    one_way = len({arc.source for arc in group}) == 1 and bool(flows)
    return {
        "id": k,
        "a": group[0].source,
        "b": group[0].target,
        "directed": one_way,
        "text": text * with_flows,
    }
