"""Data for the picture of LP's shares (``web/bounds/shares.js``)."""

import math
from collections.abc import Sequence
from typing import TypedDict

import numpy as np

from qsapviz.model import CostGraph, Floats, InputError, Instance, Ints
from qsapviz.model.capacity import loads_of
from qsapviz.model.linear import pair_costs
from qsapviz.model.topology import Point
from qsapviz.search.bounds.linear import LinearBound, linear_bound, too_large
from qsapviz.views.dots import Costs, costs_of
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import MOST_ARCS, MOST_NODES

#: Up to so many processors, the tables also have those with no share, so that one sees what is avoided.
_ALL_PROCESSORS = 4
#: The arcs' tables together have at most so many cells.
_MOST_CELLS = 60_000


class SharedProcess(TypedDict):
    """``shares`` and ``costs`` are on the processors in ``on``."""

    name: str
    point: Point
    on: list[int]
    shares: list[float]
    costs: Costs


class SharedArc(TypedDict):
    """``a`` and ``b`` are places in the list of processes. Rows are the processors in a's ``on``, and columns b's."""

    a: int
    b: int
    shares: list[list[float]]
    costs: list[Costs]


class Shares(TypedDict):
    value: float
    execution: float
    communication: float
    constant: float
    processors: list[str]
    #: How many processes there are, and how many of them are split. Of a large graph only a piece is listed.
    count: int
    split: int
    whole_graph: bool
    #: The processors whose capacity is used up.
    full: list[str]
    processes: list[SharedProcess]
    arcs: list[SharedArc]


def shares_data(
    instance: Instance, found: LinearBound | None = None, positions: Sequence[Point] | None = None
) -> Shares:
    """The picture of a finished run of LP, which is made if none is given."""
    graph = instance.graph
    if found is None and (reason := too_large(graph)):
        raise InputError(f"LP is skipped. {reason}")
    found, positions = found or linear_bound(graph), positions or positions_of(instance)
    if found.shares is None or found.pair_shares is None:
        raise InputError("LP has no shares to show here.")
    shares, pair_shares = found.shares, found.pair_shares
    tables = pair_costs(graph)
    on = [np.flatnonzero((row > 0) | (graph.p <= _ALL_PROCESSORS)) for row in shares]
    processes, arcs = _piece(graph, shares, on)
    place = {i: k for k, i in enumerate(processes)}

    def process(i: int) -> SharedProcess:
        return {
            "name": instance.processes[i],
            "point": positions[i],
            "on": on[i].tolist(),
            "shares": shares[i, on[i]].tolist(),
            "costs": costs_of(graph.u[i, on[i]]),
        }

    def arc(k: int) -> SharedArc:
        i, j = graph.ends[k].tolist()
        cells = np.ix_(on[i], on[j])
        costs = list(map(costs_of, tables[k][cells]))
        return {"a": place[i], "b": place[j], "shares": pair_shares[k][cells].tolist(), "costs": costs}

    return {
        "value": found.value,
        "execution": _paid(shares, graph.u),
        "communication": _paid(pair_shares, tables),
        "constant": graph.constant,
        "processors": list(instance.processors),
        "count": graph.n,
        "split": int((shares.max(axis=1) < 1).sum()),
        "whole_graph": (len(processes), len(arcs)) == (graph.n, graph.m),
        "full": [instance.processors[r] for r in _full(graph, shares)],
        "processes": list(map(process, processes)),
        "arcs": list(map(arc, arcs)),
    }


def _piece(graph: CostGraph, shares: Floats, on: list[Ints]) -> tuple[list[int], list[int]]:
    """What there is room for: the processes that are split most, and the heaviest arcs between them."""
    processes = np.sort(np.argsort(shares.max(axis=1), kind="stable")[:MOST_NODES])
    arcs = np.flatnonzero(np.isin(graph.ends, processes).all(axis=1))
    arcs = arcs[np.argsort(-graph.weights[arcs], kind="stable")][:MOST_ARCS]
    cells = np.cumsum([len(on[i]) * len(on[j]) for i, j in graph.ends[arcs]])
    return processes.tolist(), np.sort(arcs[cells <= _MOST_CELLS]).tolist()


def _full(graph: CostGraph, shares: Floats) -> list[int]:
    if graph.capacities is None:
        return []
    return np.flatnonzero(loads_of(graph) @ shares >= graph.capacities * (1 - 1e-9)).tolist()


def _paid(shares: Floats, costs: Floats) -> float:
    return math.fsum(shares[shares > 0] * costs[shares > 0])
