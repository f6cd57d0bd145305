"""Data for ``web/multiplier``, where the multipliers of LD or LD′ are moved by hand.

The browser gets the costs and the solver's plans of reductions, so that it can solve the parts again with no server.
"""

import math
from collections.abc import Sequence
from typing import Literal, TypedDict

import numpy as np

from qsapviz.lower_bounds import arc_order, partition
from qsapviz.lower_bounds.lagrangean_record import RecordedAscent, record_ascent
from qsapviz.model import CostGraph, Instance, Ints
from qsapviz.model.topology import Point
from qsapviz.reduction import make_plan
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import MOST_NODES
from qsapviz.views.player.packing import pack
from qsapviz.views.player.plan import CostsData, PlanData, costs_data, plan_data
from qsapviz.words.shortening import short_names

#: A part is solved again within a drag, in about n·p³ additions; so many take a few milliseconds.
MOST_ADDITIONS = 4_000_000
#: So many entries of cost tables are sent at most, and the labels of all arcs have at most so many.
MOST_TABLE_ENTRIES, MOST_LABEL_ENTRIES = 50_000, 3_000_000
#: The solver's best multipliers are sent if they are at most so many.
MOST_MULTIPLIERS = 10_000

Show = Literal["curve", "map", "climb"]


class PartData(TypedDict):
    processes: list[int]  # those that it has a copy of
    arcs: list[int]
    plan: PlanData


class SolverData(TypedDict):
    value: float
    climb: list[tuple[int, float]]  # an iteration, and the best sum up to it
    multipliers: list[str] | None  # the best that it found, packed part by part


class MultiplierData(TypedDict):
    id: str
    show: Show
    prime: bool
    process: int | None
    processes: list[str]
    processors: list[str]
    points: Sequence[Point]
    optimum: str  # what the sum is when all copies agree
    costs: CostsData
    parts: list[PartData]
    solver: SolverData


class NoMultipliers(TypedDict):
    reason: str


def multiplier_data(
    instance: Instance,
    show: Show = "climb",
    *,
    process: str | None = None,
    prime: bool = False,
    forests: bool = False,
) -> MultiplierData | NoMultipliers:
    """The picture for an instance, from multipliers of 0 on Red_P's parts, or with ``forests`` on Tree_P's.

    ``show`` is "curve" or "map" for the multipliers of one ``process`` alone, by default the one that can gain most.
    The map needs three processors. "climb" also lets the reader go on to other processes. ``prime`` is for LD′.
    """
    graph = instance.graph
    parts = list(partition(graph, arc_order(graph), forests=forests))
    if reason := _obstacle(graph, parts):
        return {"reason": reason}
    recorded = record_ascent(graph, parts, prime)
    return recorded_multiplier_data(instance, recorded, prime, show=show, process=process)


def recorded_multiplier_data(
    instance: Instance,
    recorded: RecordedAscent,
    prime: bool,
    *,
    points: Sequence[Point] | None = None,
    show: Show = "climb",
    process: str | None = None,
) -> MultiplierData | NoMultipliers:
    """``multiplier_data``, beside an ascent that is already recorded."""
    graph, parts, ascent = instance.graph, recorded.result.parts, recorded.ascent
    if reason := _obstacle(graph, parts):
        return {"reason": reason}
    if math.inf in (recorded.result.partition_bound, *ascent.values[:1]):
        return {
            "reason": "A part has no mapping without a forbidden choice, so the sum is ∞ at any multipliers."
        }
    sizes = "-".join(str(len(arcs)) for arcs in parts)
    return {
        "id": f"{instance.fingerprint}-{show}-{process or ''}-{prime}-{sizes}-{ascent.value}",
        "show": show,
        "prime": prime,
        "process": None if process is None else instance.processes.index(process),
        "processes": list(short_names(instance.processes, 16)),
        "processors": list(short_names(instance.processors, 16)),
        "points": points or positions_of(instance),
        "optimum": the_optimum(instance),
        "costs": costs_data(graph),
        "parts": [_part(graph, arcs, is_first=k == 0) for k, arcs in enumerate(parts)],
        "solver": _solver(recorded),
    }


def _obstacle(graph: CostGraph, parts: Sequence[Ints]) -> str:
    """Why there is nothing to drag, if that is so."""
    if len(parts) == 1:
        return "The graph is all one part, so no process has two copies and there is no multiplier to move."
    if graph.p == 1:
        return "With one processor the copies cannot disagree, so there is no multiplier to move."
    if graph.n > MOST_NODES:
        return f"Climbing by hand draws the parts, which takes a graph of at most {MOST_NODES} processes."
    if graph.n * graph.p**3 > MOST_ADDITIONS:
        return (
            "Climbing by hand solves the parts as you drag, for which processes × processors³ "
            f"may be at most {MOST_ADDITIONS:,}."
        )
    if graph.tables.size > MOST_TABLE_ENTRIES or graph.m * graph.p**2 > MOST_LABEL_ENTRIES:
        return "Climbing by hand needs all the arcs' costs in the browser, and this instance has too many."
    return ""


def _part(graph: CostGraph, arcs: Ints, is_first: bool) -> PartData:
    return {
        "processes": list(range(graph.n)) if is_first else np.unique(graph.ends[arcs]).tolist(),
        "arcs": arcs.tolist(),
        "plan": plan_data(make_plan(graph, arcs.tolist(), pairing=None)),
    }


def _solver(recorded: RecordedAscent) -> SolverData:
    ascent = recorded.ascent
    highest = np.maximum.accumulate(ascent.values).tolist() or [ascent.start]
    climb = [
        (t + 1, value)
        for t, value in enumerate(highest)
        if value < math.inf and (t in (0, len(highest) - 1) or value > highest[t - 1])
    ]
    sendable = recorded.multipliers.size <= MOST_MULTIPLIERS and ascent.value < math.inf
    return {
        "value": ascent.value if ascent.value < math.inf else climb[-1][1],
        "climb": climb,
        "multipliers": list(map(pack, recorded.multipliers)) if sendable else None,
    }
