"""Loads and capacities as the solvers want them."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.model.capacity import loads_of, room_of
from qsapviz.model.graph import CostGraph
from qsapviz.model.numbers import Floats

#: Loads with at most so many decimals are counted in whole units, whose sums are exact.
DECIMALS = 6


class Packing(NamedTuple):
    """A mapping fits when the ``loads`` on each processor add up to at most its ``room``, with no tolerance.

    Both are in multiples of ``unit``. Room that no loads could use is left out: half a place, where every load is 1,
    or whatever passes the total load. So the room is finite.
    """

    loads: Floats
    room: Floats
    unit: float


def packing(graph: CostGraph) -> Packing:
    loads, room = loads_of(graph), room_of(graph)
    units = [float(loads.max()) or 1.0, *(10.0**-decimals for decimals in range(DECIMALS + 1))]
    for unit in units:
        whole = np.rint(loads / unit)
        if whole.sum() < 2**36 and np.allclose(whole * unit, loads, rtol=1e-14, atol=0):
            divisor = int(np.gcd.reduce(whole.astype(np.int64))) or 1
            whole, unit = whole / divisor, unit * divisor
            return Packing(whole, np.minimum(np.floor(room / unit), whole.sum()), unit)
    return Packing(loads.copy(), np.minimum(room, loads.sum() * (1 + 1e-9)), 1.0)


def without_oversized(graph: CostGraph) -> CostGraph:
    """The same problem, with each process forbidden the processors that it is too large for."""
    return replace(graph, u=np.where(loads_of(graph)[:, None] > room_of(graph), np.inf, graph.u))


def clashes(graph: CostGraph) -> np.ndarray:
    """For each arc and processor, whether the arc's two processes are together too large for it."""
    return loads_of(graph)[graph.ends].sum(axis=1)[:, None] > room_of(graph)


def with_clashes(graph: CostGraph) -> CostGraph:
    """The same problem, with its clashes and oversized choices forbidden. Every arc gets a table."""
    tables = np.empty((graph.m, graph.p, graph.p))
    for arc in range(graph.m):
        tables[arc] = graph.table(arc)
    np.einsum("arr->ar", tables)[clashes(graph)] = np.inf
    return replace(without_oversized(graph), tables=tables, table_of=np.arange(graph.m))
