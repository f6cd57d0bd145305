"""A subgraph of the user's own choice, drawn with its arcs as switches."""

from collections.abc import Collection, Sequence
from typing import Any

from qsapviz.lower_bounds.what_if import Subgraph
from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.views.palette import PARTS
from qsapviz.views.picture import MOST_ARCS, MOST_NODES, picture


def drawn_whole(instance: Instance) -> bool:
    return instance.n <= MOST_NODES and instance.graph.m <= MOST_ARCS


def arc_name(instance: Instance, arc: int) -> str:
    return "–".join(instance.processes[i] for i in instance.graph.ends[arc])


def _dropped(instance: Instance) -> dict[str, Any]:
    return {"dash": "2 6", "width": 1.5, "opacity": 1 if instance.graph.m <= 60 else 0.5}


def _bold(instance: Instance) -> float:
    return 4.5 if instance.graph.m <= 60 else 2.5


def choice_picture(
    instance: Instance, positions: Sequence[Point], kept: Collection[int], outcome: Subgraph | None
) -> dict[str, Any]:
    """The arcs as switches: all of them, or in a dense graph only those that are kept."""
    data = picture(instance, positions, arcs=None if drawn_whole(instance) else sorted(kept)[:MOST_ARCS])
    for arc in data["arcs"]:
        on = arc["id"] in kept
        arc.update({"colour": PARTS[0], "width": _bold(instance)} if on else _dropped(instance))
        arc.update(pickable=True, title=f"{'Drop' if on else 'Keep'} arc {arc_name(instance, arc['id'])}")
    for i in outcome.stuck if outcome else ():
        data["nodes"][i].update(colour="var(--bad)", look="active", badge="!")
    return data
