"""Moving costs between processes and arcs without changing what any mapping costs.

A process collects the least entry of each row of its arcs' labels, gives the least of the sums to the
constant, and hands the excess on to its arcs. Every label stays at 0 or above, so the constant is a lower
bound, and it climbs towards LD. A choice that alone lifts it past a known mapping's cost is dead.
"""

import math
from collections.abc import Generator
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.search.bounds.rounding import Margin
from qsapviz.search.budget import over_budget

MOST_SWEEPS = 200
MOST_WORK = 150_000_000


class _Labels(NamedTuple):
    """Process i's arcs are ``arcs[first[i]:first[i + 1]]``, and its live choices ``live[i, :sizes[i]]``."""

    u: Floats
    tables: Floats
    ends: Ints
    first: Ints
    arcs: Ints
    live: Ints
    sizes: Ints


def table_bytes(graph: CostGraph) -> int:
    """The memory that shifting takes: a table for every arc, and a copy."""
    return 16 * graph.m * graph.p**2


def too_large_to_shift(graph: CostGraph, memory: int) -> str:
    """The reason, if shifting would leave less than half of the memory."""
    needed = 2 * table_bytes(graph)
    return over_budget("A table for every arc, with room to work,", needed, memory) if needed > memory else ""


def shifted(
    graph: CostGraph, order: Ints, ceiling: float = math.inf, most_work: int = MOST_WORK
) -> Generator[int, None, CostGraph]:
    """The same problem with the excess gathered at the processes early in ``order``. Yields its work.

    Choices, and pairs of them, that no mapping of cost ``ceiling`` or less can make become forbidden.
    """
    u, tables = graph.u.copy(), np.empty((graph.m, graph.p, graph.p))
    for arc in range(graph.m):
        tables[arc] = graph.table(arc)
    lows = np.concatenate([u.min(axis=1), tables.min(axis=(1, 2))])
    if (lows == np.inf).any():
        return replace(graph, u=np.full_like(u, np.inf))
    u -= lows[: graph.n, None]
    tables -= lows[graph.n :, None, None]
    constant = math.fsum([graph.constant, *lows])
    ceiling += 100 * Margin(graph)(ceiling)
    by_process = np.argsort(graph.ends.ravel(), kind="stable")
    first = np.searchsorted(graph.ends.ravel()[by_process], np.arange(graph.n + 1))
    live = np.argsort(u == np.inf, axis=1, kind="stable")
    labels = _Labels(u, tables, graph.ends, first, by_process // 2, live, (u < np.inf).sum(axis=1))
    yield 2000 * graph.m + 2 * tables.size

    gains: list[float] = []
    done, rank = 0, np.argsort(order)
    for _ in range(0, MOST_SWEEPS, 2):
        for visits, ranks in ((order, rank), (order[::-1].copy(), -rank)):
            gains.append(_sweep(labels, visits, ranks, ceiling - constant - math.fsum(gains)))
        work = 200 * graph.m + 10 * int(labels.sizes[graph.ends].prod(axis=1).sum())
        done += work
        yield work
        if gains[-1] + gains[-2] == math.inf:
            return replace(graph, u=np.full_like(u, np.inf))
        if done > most_work or gains[-1] + gains[-2] <= 1e-5 * sum(gains):
            break
    constant += math.fsum(gains)
    dead = (u == np.inf)[graph.ends]
    tables[(tables > ceiling - constant) | dead[:, 0, :, None] | dead[:, 1, None, :]] = np.inf
    return replace(
        graph,
        u=u,
        flows=np.zeros_like(graph.flows),
        table_of=np.arange(graph.m),
        tables=tables,
        constant=constant,
    )


@kernel
def _sweep(labels: _Labels, visits: Ints, rank: Ints, room: float) -> float:
    """Visit each process once, handing the excess to the arcs that lead to higher ranks; return the gain."""
    u, tables, ends, first, arcs, live, count = labels
    gain = 0.0
    for i in visits:
        ahead = 0
        for arc in arcs[first[i] : first[i + 1]]:
            j = ends[arc, 0] + ends[arc, 1] - i
            ahead += rank[j] > rank[i]
            table = tables[arc] if ends[arc, 0] == i else tables[arc].T
            for r in live[i, : count[i]]:
                low = np.inf
                for s in live[j, : count[j]]:
                    low = min(low, table[r, s])
                u[i, r] += low
                if 0 < low < np.inf:
                    for s in live[j, : count[j]]:
                        table[r, s] -= low
        low = np.inf
        for r in live[i, : count[i]]:
            low = min(low, u[i, r])
        if low == np.inf:
            return low
        gain += low
        kept = 0
        for r in live[i, : count[i]]:
            u[i, r] -= low
            if u[i, r] < np.inf and u[i, r] <= max(0.0, room - gain):
                live[i, kept] = r
                kept += 1
            else:
                u[i, r] = np.inf
        count[i] = kept

        shares = max(ahead, first[i + 1] - first[i] - ahead, 1)
        for arc in arcs[first[i] : first[i + 1]]:
            j = ends[arc, 0] + ends[arc, 1] - i
            if rank[j] > rank[i]:
                table = tables[arc] if ends[arc, 0] == i else tables[arc].T
                for r in live[i, :kept]:
                    for s in live[j, : count[j]]:
                        table[r, s] += u[i, r] / shares
        for r in live[i, :kept]:
            u[i, r] *= (shares - ahead) / shares
    return gain
