"""A bound's copies for ``web/player/copies.js``, where the user glues them together again."""

import math
from typing import TypedDict

import numpy as np

from qsapviz.lower_bounds.copies import Copies
from qsapviz.model import CostGraph, Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import execute, make_plan
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.picture import MOST_ARC_TEXTS, MOST_ARCS, MOST_NODES, arc_text, flow_shares
from qsapviz.views.player.drawings import Canvas
from qsapviz.views.player.plan import CostsData, PlanData, costs_data, plan_data
from qsapviz.words.shortening import short_names

#: Gluing k processes may take p^k runs of the plan. All of them together may take this many additions, a second or
#: two in a browser. Pruning leaves far fewer.
_MOST_WORK = 1_000_000_000
#: What a step costs a browser beside its p³ additions, counted in additions.
_STEP_OVERHEAD = 600
#: Cost tables with more entries than this would crowd the frames out of their window.
_MOST_ENTRIES = 40_000


class CopiesData(TypedDict):
    names: list[str]
    processors: list[str]
    points: list[Point]
    #: For each copy: its process, its part (None for L-I), and the processor that the solver gave it.
    owner: list[int]
    part: list[int] | None
    mapping: list[int]
    value: float
    #: For each arc: its two copies, its text and its share of the largest flow.
    arcs: list[tuple[int, int, str, float | None]]
    #: What the value is called once all copies agree.
    optimum: str
    #: How many processes can be glued at once. If none can, there are no ``costs`` and no ``plan``.
    limit: int
    costs: CostsData | None
    plan: PlanData | None


def why_no_copies(instance: Instance, value: float) -> str:
    """The reason why a bound's copies are not drawn, or nothing if they are."""
    if value == math.inf:
        return "Every choice is forbidden even with copies, so there is none to draw or to glue."
    if instance.n > MOST_NODES or instance.graph.m > MOST_ARCS:
        return f"Copies are drawn, and can be glued, on graphs of up to {MOST_NODES} processes and {MOST_ARCS} arcs."
    return ""


def glue_limit(graph: CostGraph, processes: int) -> int:
    """How many of so many processes with copies can be glued at once."""
    if graph.tables.size + graph.u.size > _MOST_ENTRIES:
        return 0
    run = 2 * max(1, graph.m) * (graph.p**3 + _STEP_OVERHEAD)
    return max(k for k in range(processes + 1) if k == 0 or graph.p**k * run <= _MOST_WORK)


def copies_data(canvas: Canvas, copies: Copies) -> CopiesData:
    """``why_no_copies`` must have no objection."""
    instance, graph = canvas.instance, copies.graph
    plan = make_plan(graph, pairing=None)
    run = execute(graph, plan)
    limit = glue_limit(graph, int((np.bincount(copies.owner) > 1).sum()))
    texts = [arc_text(graph, arc) if graph.m <= MOST_ARC_TEXTS else "" for arc in range(graph.m)]
    arcs = zip(graph.ends.tolist(), texts, flow_shares(graph), strict=True)
    return {
        "names": list(canvas.names),
        "processors": list(short_names(instance.processors)),
        "points": list(canvas.points or ()),
        "owner": copies.owner.tolist(),
        "part": None if copies.part is None else copies.part.tolist(),
        "mapping": run.mapping().tolist(),
        "value": run.value + graph.constant,
        "arcs": [(a, b, text, share) for (a, b), text, share in arcs],
        "optimum": the_optimum(instance),
        "limit": limit,
        "costs": costs_data(graph) if limit else None,
        "plan": plan_data(plan) if limit else None,
    }
