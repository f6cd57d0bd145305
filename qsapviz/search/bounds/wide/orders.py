"""The order in which processes are removed. No one rule is best, so several are tried."""

import heapq
import math
import random
from collections.abc import Generator, Iterator
from typing import NamedTuple

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import reverse_cuthill_mckee

from qsapviz.model import CostGraph, Ints

#: No memory holds a label with more indices, so an order is not followed past this width.
WIDEST = 40
MOST_TRIES, MOST_WORK = 12, 20_000_000
STEP_WORK = 40  # rough nanoseconds for one member of a set


class Order(NamedTuple):
    """``entries`` counts the sums that exact removal takes; it is ∞, and ``width`` None, past ``WIDEST``."""

    processes: Ints
    width: int | None
    entries: float


def best_order(graph: CostGraph) -> Generator[int, None, Order]:
    """The order, of those tried, that takes the fewest sums. Yields its work."""
    sizes = np.maximum(1, (graph.u < np.inf).sum(axis=1)).tolist()
    best, spent = None, 0
    for attempt in range(MOST_TRIES):
        shrinking = _Shrinking(graph, sizes)
        rule = _sweep(graph) if attempt == 1 else _least_fill(shrinking, random.Random(attempt))
        for process in rule:
            if len(shrinking.near[process]) > WIDEST:
                break
            shrinking.remove(process)
            if shrinking.work > 2_000_000:
                spent += shrinking.work
                yield shrinking.work
                shrinking.work = 0
        order = shrinking.order()
        best = order if best is None or order.entries < best.entries else best
        spent += shrinking.work
        yield shrinking.work
        if attempt and spent > min(MOST_WORK, best.entries):
            break
    assert best is not None
    return best


class _Shrinking:
    """A graph from which processes are removed; each one's neighbours become joined."""

    def __init__(self, graph: CostGraph, sizes: list[int]) -> None:
        self.graph, self.sizes = graph, sizes
        self.near: list[set[int]] = [set() for _ in sizes]
        for i, j in graph.ends.tolist():
            self.near[i].add(j)
            self.near[j].add(i)
        self.removed: dict[int, None] = {}
        self.width, self.entries, self.work = 0, 0.0, 300 * graph.m

    def remove(self, process: int) -> None:
        around = self.near[process]
        for j in around:
            self.near[j] |= around
            self.near[j] -= {process, j}
        self.removed[process] = None
        self.width = max(self.width, len(around))
        self.entries += math.prod(self.sizes[j] for j in (process, *around))
        self.work += 3000 + STEP_WORK * len(around) ** 2

    def fill(self, process: int) -> int:
        """Twice the number of arcs that removing a process would add."""
        around = self.near[process]
        if len(around) > WIDEST:
            return len(around) ** 2
        self.work += 1500 + STEP_WORK * len(around) * (5 + len(around) // 2)
        return sum(len(around - self.near[j]) - 1 for j in around)

    def order(self) -> Order:
        """Any processes that are left follow, those with the lightest arcs first."""
        graph = self.graph
        weight = np.bincount(graph.ends.ravel(), np.repeat(np.abs(graph.weights), 2), graph.n)
        left = [i for i in np.argsort(weight, kind="stable").tolist() if i not in self.removed]
        processes = np.array([*self.removed, *left], dtype=np.int64)
        return Order(processes, None, math.inf) if left else Order(processes, self.width, self.entries)


def _least_fill(shrinking: _Shrinking, ties: random.Random) -> Iterator[int]:
    """Always the process whose removal joins the fewest new pairs."""
    tie = [ties.random() for _ in shrinking.near]
    current = [(shrinking.fill(i), len(near), tie[i], i) for i, near in enumerate(shrinking.near)]
    queue = sorted(current)
    while queue:
        entry = heapq.heappop(queue)
        process = entry[-1]
        if entry is current[process]:
            yield process
            for j in shrinking.near[process]:
                current[j] = (shrinking.fill(j), len(shrinking.near[j]), tie[j], j)
                heapq.heappush(queue, current[j])


def _sweep(graph: CostGraph) -> Iterator[int]:
    """A front that moves across the graph from one end, which suits grids and other long shapes."""
    joined = coo_array((np.ones(graph.m), tuple(graph.ends.T)), shape=(graph.n, graph.n)).tocsr()
    yield from reverse_cuthill_mckee(joined).tolist()
