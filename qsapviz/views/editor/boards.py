"""What the editor's canvas (``web/editor/board.js``) shows."""

from collections.abc import Sequence
from typing import Any

from qsapviz.model import Instance, editing, format_number
from qsapviz.model.capacity import can_overflow, why_impossible
from qsapviz.model.topology import Point
from qsapviz.reduction import remainder
from qsapviz.views.editor import sketch as sketches
from qsapviz.views.picture import picture
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

#: Past this many nodes or arcs, dragging is no longer smooth and zooming no longer helps.
MOST_NODES = 300
MOST_ARCS = 1100

Data = dict[str, Any]


def can_draw(nodes: int, arcs: int) -> bool:
    return nodes <= MOST_NODES and arcs <= MOST_ARCS


def graph_board(instance: Instance, positions: Sequence[Point]) -> Data:
    return _board("graph", sketches.graph_sketch(instance, positions), reducibility(instance), note(instance))


def network_board(instance: Instance) -> Data:
    return _board("network", sketches.network_sketch(instance), connectivity(instance), misfit(instance))


def _board(sheet: str, sketch: sketches.Sketch, badge: Data, remark: str) -> Data:
    return {
        "view": "board",
        "sheet": sheet,
        "nodes": [{"name": node.name, "point": node.point} for node in sketch.nodes],
        "arcs": [{"a": edge.a.name, "b": edge.b.name, "value": edge.value} for edge in sketch.edges],
        "badge": badge,
        "note": remark,
        "most": [MOST_NODES, MOST_ARCS],
    }


def arcs_picture(instance: Instance, positions: Sequence[Point], chosen: int | None = None) -> Data:
    """A still of the arcs as given, with their directions. With one ``chosen``, any can be picked."""
    names = instance.processes
    arcs = [
        {
            "id": index,
            "a": i,
            "b": j,
            "text": "table" if flow is None else f"{flow:.6g}",
            "title": f"Arc {names[i]} to {names[j]}",
            "directed": True,
            "pickable": chosen is not None,
            "look": "picked" if index == chosen else "",
        }
        for index, (i, j, flow, _) in enumerate(instance.arcs)
        if i != j
    ]
    return picture(instance, positions, arcs=[]) | {"arcs": arcs}


def _badge(tone: str, headline: str, text: str, nodes: Sequence[str] = (), pairs: Sequence[Any] = ()) -> Data:
    """``nodes`` and ``pairs`` are the part of the drawing to highlight."""
    return {"tone": tone, "headline": headline, "text": text, "nodes": nodes, "pairs": pairs}


def some(names: Sequence[str], most: int = 5) -> str:
    shown = ", ".join(short_names(names, 16)[:most])
    return f"{shown} and {len(names) - most:,} more" if len(names) > most else shown


def reducibility(instance: Instance) -> Data:
    if editing.is_blank(instance):
        return _badge("", "Empty graph", "A process is a piece of work. An arc joins two that exchange data.")
    left, names = remainder(instance.graph), instance.processes
    if left.reducible:
        result = (
            "but ignore capacities, so give a lower bound"
            if can_overflow(instance)
            else "and find the optimum"
        )
        return _badge("good", "Reducible", f"Tail, Series and Parallel remove every arc, {result}.")
    stuck = [names[i] for i in left.nodes]
    text = (
        f"Tail, Series and Parallel get stuck at {some(stuck)}: each keeps three or more neighbours. "
        "The reductions give a lower bound."
    )
    return _badge("warn", "Not reducible", text, stuck, [(names[i], names[j]) for i, j in left.pairs])


def connectivity(instance: Instance) -> Data:
    if editing.has_no_processor(instance):
        return _badge("", "Empty network", "A processor runs processes. A link carries data between two.")
    largest, *others = editing.islands(editing.distances(instance))
    if not others:
        return _badge("good", "Connected", "A distance is the length of the shortest path along links.")
    apart = [instance.processors[r] for group in others for r in group]
    text = (
        f"No path leads from {some([instance.processors[largest[0]]])} to {some(apart)}. Between the "
        f"{counted(len(others) + 1, 'group')} the distance is ∞, so processes joined by a flow must share "
        "a group. Add a link to connect them."
    )
    return _badge("warn", "Disconnected", text, apart)


def misfit(instance: Instance) -> str:
    is_empty = editing.is_blank(instance) or editing.has_no_processor(instance)
    reason = "" if is_empty else why_impossible(instance)
    return reason and f"No mapping fits: {reason}. See Capacities."


def note(instance: Instance) -> str:
    """What needs saying about capacities, or about the same-processor distance where there are no execution costs."""
    if can_overflow(instance):
        return misfit(instance)
    if editing.has_trivial_optimum(instance):
        return (
            "The optimum is trivial: one processor can run everything at no cost. Give capacities or execution "
            "costs, or raise the same-processor distance under Processors."
        )
    if instance.distance is None or instance.execution.any() or not editing.follows_largest(instance):
        return ""
    return (
        "With no execution costs, two processes on the same processor count as the largest distance "
        f"({format_number(instance.distance[0, 0])}) apart. At 0, one processor would run everything free."
    )
