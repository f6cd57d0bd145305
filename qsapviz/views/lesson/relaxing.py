"""Data for the figures that drop arcs, move them between parts, or copy a process (``web/lesson/relaxing.js``)."""

from dataclasses import replace
from typing import TypedDict

import numpy as np

from qsapviz.lower_bounds import five_bounds
from qsapviz.model import CostGraph, Floats, Instance, Ints
from qsapviz.reduction import execute, make_plan
from qsapviz.views.dots import Dots, dots
from qsapviz.views.lesson.instances import all_mappings, best_mapping, optimum
from qsapviz.views.lesson.reducing import Drawn, bits, drawn, members


class Part(TypedDict):
    value: float
    mapping: list[int]


class Splits(Drawn):
    #: For each set of arcs, by its bits: the part with those arcs, and the part with the others. None does not reduce.
    splits: list[tuple[Part | None, Part | None]]
    start: int
    optimum: float


class TwoPlaces(Drawn):
    labels: Dots
    original: int
    copy: int
    start: list[int]
    optimum: float


def splits(instance: Instance, bound: str) -> Splits:
    """The figure starts with the first part of this ``bound``."""
    graph = instance.graph
    # Last first, which settles ties as the player's picture of the copies does.
    mappings = all_mappings(instance)[::-1]
    everything = (1 << graph.m) - 1

    def split(mask: int) -> tuple[Part | None, Part | None]:
        first = _solved(graph, members(mask), graph.u, mappings)
        # Of the second part's equally good mappings, the one shown is the nearest to the first part's.
        distances = (mappings != (first["mapping"] if first else 0)).sum(axis=1)
        nearest_first = mappings[np.argsort(distances, kind="stable")]
        return first, _solved(graph, members(everything - mask), np.zeros_like(graph.u), nearest_first)

    return {
        **drawn(instance),
        "splits": [split(mask) for mask in range(everything + 1)],
        "start": bits(five_bounds(graph).details[bound].parts[0].tolist()),
        "optimum": optimum(instance),
    }


def two_places(instance: Instance) -> TwoPlaces:
    """A K4 as the first L-I step splits it."""
    step = make_plan(instance.graph).steps[0]
    copy = instance.n
    arcs = list(instance.arcs)
    for k, other in ((step.a, step.j), (step.b, step.k)):
        arcs[k] = arcs[k]._replace(source=copy, target=other)
    split = replace(
        instance,
        processes=(*instance.processes, f"{instance.processes[step.i]}′"),
        execution=np.vstack([instance.execution, np.zeros(instance.p)]),
        arcs=tuple(arcs),
        positions=_with_copy(instance.n, step.i, step.j, step.k),
    )
    best = best_mapping(instance).tolist()
    return {
        **drawn(split),
        "labels": dots(split),
        "original": step.i,
        "copy": copy,
        "start": [*best, best[step.i]],
        "optimum": optimum(instance),
    }


def _solved(graph: CostGraph, arcs: list[int], u: Floats, mappings: Ints) -> Part | None:
    """The part's optimum, with the first of these mappings that reaches it."""
    plan = make_plan(graph, arcs, pairing=None)
    if plan.left:
        return None
    best = min(mappings, key=lambda x: u[np.arange(graph.n), x].sum() + graph.arc_costs(x)[arcs].sum())
    return {"value": execute(graph, plan, u).value, "mapping": best.tolist()}


def _with_copy(n: int, i: int, j: int, k: int) -> tuple[tuple[float, float], ...]:
    """A diamond with no crossing: the copy, its two neighbours, the fourth process, and the original at the far end."""
    places = {j: (1.3, 0.0), k: (1.3, 2.0), i: (4.2, 1.0)}
    return (*(places.get(each, (2.6, 1.0)) for each in range(n)), (0.0, 1.0))
