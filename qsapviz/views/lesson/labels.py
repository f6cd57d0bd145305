"""Data for the figures that draw labels as dots and lines (``web/lesson/labels.js``)."""

from dataclasses import replace
from typing import TypedDict

import numpy as np

from qsapviz.model import CostGraph, Floats, Instance, Ints
from qsapviz.reduction import Kind, Move, Run, ShrinkingGraph, execute, make_plan
from qsapviz.reduction.trace import Trace
from qsapviz.views.dots import Dots, Lines, Process, costs_of, dots
from qsapviz.views.lesson.instances import greedy_mapping

#: The order in which chapter 3 reduces its graph: Tail(a), Series(c), and the rest as the solver chooses.
KITE_ORDER = (Move(Kind.TAIL, 0), Move(Kind.SERIES, 2))
#: Places for a K4's processes, staggered so that no two columns of dots stand above each other.
_FAN = ((0.0, 1.0), (1.7, 0.0), (3.0, 1.0), (2.2, 2.0))


class Choosing(Dots):
    start: list[int]
    #: In em.
    height: float


class ByHand(Dots):
    """``final`` has each label after its Tail, and ``replies`` each Tail's argmin table."""

    final: list[list[float]]
    replies: list[list[int]]
    mapping: list[int]


class Replying(Dots):
    start: list[int]
    #: The process that takes its best processor by itself.
    replying: int


class Invariant(Dots):
    """The graph after a Series step. ``before`` is the graph before it."""

    before: Replying
    start: list[int]


class Branch(TypedDict):
    """The labels of the other processes when one is fixed, and the optimum of the graph that they form."""

    labels: list[list[float]]
    value: float


class Fixing(Dots):
    fixed: int
    branches: list[Branch]


def choosing(instance: Instance, height: float) -> Choosing:
    return {**dots(instance), "start": greedy_mapping(instance).tolist(), "height": height}


def by_hand(instance: Instance) -> ByHand:
    """For a path whose processes and arcs are listed from left to right."""
    trace = Trace(instance, [Move(Kind.TAIL, i) for i in range(instance.n - 1)])
    return {
        **dots(instance),
        "final": trace.final_u.tolist(),
        "replies": [np.asarray(record.choice).tolist() for record in trace.records()],
        "mapping": trace.mapping.tolist(),
    }


def invariant(instance: Instance) -> Invariant:
    start = [0] * instance.n
    before: Replying = {**_after(instance, 1), "start": start, "replying": KITE_ORDER[1].node}
    return {**_after(instance, 2), "before": before, "start": start}


def wide(instance: Instance) -> Replying:
    """The first process of a K4 with its three arcs. The others' own labels are no part of its removal."""
    arcs = tuple(arc for arc in instance.arcs if 0 in arc[:2])
    own = np.vstack([instance.execution[:1], np.zeros((instance.n - 1, instance.p))])
    return {
        **dots(replace(instance, arcs=arcs, execution=own), _FAN),
        "start": [0] * instance.n,
        "replying": 0,
    }


def fixing(instance: Instance) -> Fixing:
    graph = instance.graph

    def branch(r: int) -> Branch:
        rest = folded(graph, {0: r})
        return {"labels": rest.u.tolist(), "value": execute(rest, make_plan(rest)).value}

    return {**dots(instance, _FAN), "fixed": 0, "branches": [branch(r) for r in range(instance.p)]}


def folded(graph: CostGraph, fixed: dict[int, int]) -> CostGraph:
    """The graph of the other processes, with their arcs to the fixed ones added to their labels.

    Its constant is what the fixed processes and the arcs between them cost.
    """
    free = [i for i in range(graph.n) if i not in fixed]
    u = graph.u.copy()
    constant = graph.constant + sum(graph.u[i, r] for i, r in fixed.items())
    kept = []
    for arc, (i, j) in enumerate(graph.ends.tolist()):
        if i in fixed and j in fixed:
            constant += graph.table(arc)[fixed[i], fixed[j]]
        elif i in fixed:
            u[j] += graph.table(arc)[fixed[i]]
        elif j in fixed:
            u[i] += graph.table(arc)[:, fixed[j]]
        else:
            kept.append(arc)
    ends: Ints = np.searchsorted(free, graph.ends[kept])
    return CostGraph.from_tables(u[free], ends, np.array([graph.table(arc) for arc in kept]), float(constant))


def _with_label(process: Process, label: Floats) -> Process:
    return {**process, "costs": costs_of(label)}


def _after(instance: Instance, steps: int) -> Dots:
    """The graph and its labels after so many steps of chapter 3's order."""
    graph, whole = instance.multigraph, dots(instance)
    plan = make_plan(graph, moves=KITE_ORDER)
    run = Run(graph, plan).advance(steps)
    shape = ShrinkingGraph(graph)
    for move in plan.moves[:steps]:
        shape.apply(move)
    arcs: list[Lines] = [
        {"id": arc, "a": a, "b": b, "costs": [costs_of(row) for row in run.label(arc, a)]}
        for arc, (a, b) in shape.ends.items()
    ]
    return {
        **whole,
        "processes": [_with_label(whole["processes"][i], run.u[i]) for i in shape.nodes()],
        "arcs": arcs,
    }
