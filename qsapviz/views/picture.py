"""Data for a still drawing of an instance's graph (``web/picture.js``)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from qsapviz.model import CostGraph, Instance, Ints, format_number
from qsapviz.model.topology import Point
from qsapviz.views.palette import processor_colour

#: A graph with more processes or arcs than this is not legible as a whole.
MOST_NODES = 120
MOST_ARCS = 320
#: Flows are written on the arcs up to this many.
MOST_ARC_TEXTS = 40


def arc_text(graph: CostGraph, arc: int) -> str:
    """What is written on an input arc: its flow, both flows if it has two, or nothing for a cost table."""
    return " / ".join(
        f"{flow:.3g}" if abs(flow) >= 1e5 or flow % 1 else format_number(flow)
        for flow in graph.flows[arc]
        if flow
    )


def flow_shares(graph: CostGraph) -> list[float | None]:
    """Each arc's flow as a share of the largest, for its width. None where there is no flow, or all are equal."""
    flows = np.abs(graph.flows).sum(axis=1)
    if len(np.unique(flows[flows > 0])) < 2:
        return [None] * graph.m
    return [round(share, 3) if share else None for share in (flows / flows.max()).tolist()]


def picture(
    instance: Instance,
    positions: Sequence[Point],
    mapping: Sequence[int] | Ints | None = None,
    arcs: Sequence[int] | None = None,
) -> dict[str, Any]:
    """``instance.graph``, or only these of its ``arcs``, with processes coloured by a mapping if given.

    Items have their index as ``id``. Add ``colour``, ``width``, ``dash``, ``opacity``, ``badge``, ``look``
    or ``pickable`` to them as ``web/graph.js`` describes.
    """
    names, graph = instance.processes, instance.graph
    nodes: list[dict[str, Any]] = [{"id": i, "name": names[i], "point": positions[i]} for i in range(graph.n)]
    for node, r in zip(nodes, () if mapping is None else mapping, strict=False):
        processor = instance.processors[r]
        node.update(fill=processor_colour(r), tag=processor, title=f"{node['name']} on {processor}")
    chosen = range(graph.m) if arcs is None else arcs
    drawn = []
    for arc in chosen:
        a, b = graph.ends[arc].tolist()
        text = arc_text(graph, arc) if len(chosen) <= MOST_ARC_TEXTS else ""
        drawn.append({"id": int(arc), "a": a, "b": b, "text": text, "title": f"Arc {names[a]}–{names[b]}"})
    return {"label": "Communication graph", "height": 420, "nodes": nodes, "arcs": drawn}
