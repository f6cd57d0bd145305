"""Tied processes. If an arc leaves j at most one allowed processor for each of i's, then j *follows* i.

j's label is then folded into i's, and j's arcs are handed to i. That is exact at any degree, and makes no wider
label. Frequency-assignment models are full of such pairs.
"""

from dataclasses import replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.search.irreducible import detached

#: Folding gives every arc a table, so it is done only up to so many entries.
MOST_ENTRIES = 25_000_000


class Untied:
    """A graph without its followers, and without the arcs of processes that have one allowed processor."""

    def __init__(self, graph: CostGraph, clock: Clock) -> None:
        self.graph, self.kept, self._n = graph, np.arange(graph.n), graph.n
        #: Each follower, its leader, and its processor for each of the leader's, in the order of folding.
        self._followers: list[tuple[int, int, Ints]] = []
        if graph.capacitated:  # a follower's load would have to go with it
            return
        if (pinned := (graph.u < np.inf).sum(axis=1) == 1).any():
            self.graph = graph = detached(graph, pinned, graph.u.argmin(axis=1))
        for arc, i, j in _forbidding(graph) if graph.m * graph.p**2 <= MOST_ENTRIES else ():
            clock.check()
            if _tie(graph.u[i], graph.table(arc), graph.u[j]):
                self._fold(graph, clock)
                break

    def restricted(self, mapping: Ints) -> Ints:
        return mapping[self.kept]

    def extended(self, mapping: Ints) -> Ints:
        whole = np.zeros(self._n, np.int64)
        whole[self.kept] = mapping
        for follower, leader, places in reversed(self._followers):
            whole[follower] = places[whole[leader]]
        return whole

    def _fold(self, graph: CostGraph, clock: Clock) -> None:
        u = graph.u.copy()
        # labels[i][j] has i's processors on the rows, and labels[j][i] is its transpose.
        labels: list[dict[int, Floats]] = [{} for _ in range(graph.n)]

        def join(i: int, j: int, table: Floats) -> None:
            labels[i][j] = labels[i][j] + table if j in labels[i] else table
            labels[j][i] = labels[i][j].T

        for arc, (i, j) in enumerate(graph.ends.tolist()):
            join(i, j, graph.table(arc))
        waiting = [(i, j) for _, i, j in _forbidding(graph)]
        while waiting:
            clock.check()
            i, j = waiting.pop()
            if j not in labels[i] or not (tie := _tie(u[i], labels[i][j], u[j])):
                continue
            leader, follower = (i, j) if tie > 0 else (j, i)
            costs = labels[leader][follower] + u[follower]
            places = costs.argmin(axis=1)
            u[leader] += costs.min(axis=1)
            for other, table in labels[follower].items():
                del labels[other][follower]
                if other != leader:
                    join(leader, other, table[places])
                    waiting.append((leader, other))
            labels[follower] = {}
            self._followers.append((follower, leader, places))
        self.kept = np.delete(self.kept, [follower for follower, _, _ in self._followers])
        pairs = [(i, j) for i, around in enumerate(labels) for j in around if i < j]
        tables = np.array([labels[i][j] for i, j in pairs])
        folded = CostGraph.from_tables(u[self.kept], np.searchsorted(self.kept, pairs), tables)
        self.graph = replace(folded, constant=graph.constant)


def _forbidding(graph: CostGraph) -> list[tuple[int, int, int]]:
    """The arcs with a forbidden entry, and their ends."""
    tabled = np.flatnonzero(graph.table_of >= 0)
    arcs = tabled[graph.tables.max(axis=(1, 2))[graph.table_of[tabled]] == np.inf]
    return [(arc, i, j) for arc, (i, j) in zip(arcs.tolist(), graph.ends[arcs].tolist(), strict=True)]


def _tie(first: Floats, table: Floats, second: Floats) -> int:
    """1 if the arc's second process follows its first, −1 if the first follows the second, and otherwise 0."""
    allowed = first[:, None] + table + second < np.inf
    return 1 if allowed.sum(axis=1).max() <= 1 else -1 if allowed.sum(axis=0).max() <= 1 else 0
