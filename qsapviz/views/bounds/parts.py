"""A subgraph of the user's own choice, drawn with its arcs as switches."""

from collections.abc import Collection, Sequence
from itertools import pairwise
from typing import Any

from qsapviz.lower_bounds.what_if import Subgraph
from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.views.picture import MOST_ARCS, MOST_NODES, picture

#: Up to so many arcs are drawn boldly.
_FEW_ARCS = 60


def drawn_whole(instance: Instance) -> bool:
    return instance.n <= MOST_NODES and instance.graph.m <= MOST_ARCS


def arc_name(instance: Instance, arc: int) -> str:
    return "–".join(instance.processes[i] for i in instance.graph.ends[arc])


def choice_picture(
    instance: Instance, positions: Sequence[Point], kept: Collection[int], outcome: Subgraph | None
) -> dict[str, Any]:
    """The arcs as switches: all of them, or in a dense graph only those that are kept. A K4 among them is lit."""
    graph, k4 = instance.graph, outcome.obstacle if outcome else None
    pairs = {frozenset(pair) for path in (k4.paths if k4 else ()) for pair in pairwise(path)}
    blamed = {arc for arc in kept if frozenset(graph.ends[arc].tolist()) in pairs}
    shown = None if drawn_whole(instance) else [*sorted(blamed), *sorted(set(kept) - blamed)][:MOST_ARCS]
    data = picture(instance, positions, arcs=shown)
    few = graph.m <= _FEW_ARCS
    for arc in data["arcs"]:
        on = arc["id"] in kept
        if arc["id"] in blamed:
            arc.update(look="path", width=6 if few else 5, front=True)
        elif on:
            arc.update(colour="var(--part)", width=3.5 if few else 2, opacity=0.5 if k4 else 1)
        else:
            arc.update(dash="2 6", width=1.5, opacity=1 if few else 0.5)
        arc.update(pickable=True, title=f"{'Drop' if on else 'Keep'} arc {arc_name(instance, arc['id'])}")
    for path in k4.paths if k4 else ():
        for i in path:
            data["nodes"][i]["look"] = "corner" if i in (path[0], path[-1]) else "bead"
    return data
