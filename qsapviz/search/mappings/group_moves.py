"""Moves of whole groups: all of one processor's processes go to another, or two processors swap theirs.

On a dense instance the processes that share a processor hold each other there, so no one of them can leave.
"""

import math

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.search.mappings.tabu import tabu_search
from qsapviz.search.mappings.walking import Mover
from qsapviz.search.method import Steps
from qsapviz.search.neighbours import Neighbours

MOST_MOVES = 100
#: Of so many regroupings, tabu search lets single processes settle among the groups of the best.
BATCH = 16


class GroupMoves(Mover):
    stream = 2

    def steps(self) -> Steps:
        walker, p = self.walker, self.graph.p
        move_work = 50_000 + len(walker.near.other) * (6 + p // 2) + 4 * p * p
        while True:
            batch = {}
            for _ in range(BATCH):
                mapping, cost = self._shaken(self.incumbent), math.inf
                while True:
                    mapping, looked = regrouped(walker.near, mapping)
                    mapping = walker.descended(mapping)
                    before, cost = cost, self.graph.cost(mapping)
                    self.offer(mapping)
                    yield (looked + 1) * move_work + 6 * walker.sweep_work
                    if not cost < before:
                        break
                if cost > self.record.cost:
                    batch[cost] = mapping
            if batch:
                self.offer((yield from tabu_search(walker.near, walker.walk, batch[min(batch)], walker.rng)))

    def _shaken(self, mapping: Ints) -> Ints:
        """Some groups, or a part of one, on other processors."""
        rng, p = self.walker.rng, self.graph.p
        if rng.random() < 0.25:
            leaving = (mapping == rng.choice(mapping)) & (rng.random(len(mapping)) < 0.5)
            mapping = np.where(leaving, rng.integers(p), mapping)
        for _ in range(rng.geometric(0.3)):
            mapping = exchanged(mapping, rng.choice(mapping), rng.integers(p))
        return mapping


def regrouped(near: Neighbours, mapping: Ints) -> tuple[Ints, int]:
    """Make the best group move for as long as one helps; also count the moves looked for."""
    p, mapping = near.tables.shape[1], mapping.copy()
    costs, between = np.empty((2, p, p))
    for looked in range(1, MOST_MOVES):
        _price(near, mapping, costs, between)
        moves = costs - costs.diagonal()[:, None]
        swaps = moves + moves.T + between
        changes = np.stack([moves, swaps])
        swap, r, s = np.unravel_index(changes.argmin(), changes.shape)
        if changes[swap, r, s] >= -1e-9 * np.abs(costs.diagonal()).sum():
            return mapping, looked
        mapping = exchanged(mapping, r, s) if swap else np.where(mapping == r, s, mapping)
    return mapping, MOST_MOVES


def exchanged(mapping: Ints, r: int | np.integer, s: int | np.integer) -> Ints:
    return np.where(mapping == r, s, np.where(mapping == s, r, mapping))


@kernel
def _price(near: Neighbours, mapping: Ints, costs: Floats, between: Floats) -> None:
    """``costs[r, s]`` is what r's group and its arcs would cost on s, with the other groups staying.

    Two such moves misprice the arcs between the two groups of a swap, and ``between[r, s]`` corrects that.
    """
    p = costs.shape[0]
    for r in range(p):
        for s in range(p):
            costs[r, s] = between[r, s] = 0.0
    for i in range(mapping.shape[0]):
        r = mapping[i]
        for t in range(p):
            costs[r, t] += near.u[i, t]
        for h in range(near.first[i], near.first[i + 1]):
            s, table, scale = mapping[near.other[h]], near.tables[near.table[h]], near.scale[h]
            if s == r:
                for t in range(p):
                    costs[r, t] += 0.5 * scale * table[t, t]
            else:
                transposed = near.tables[near.table[h] ^ 1, s]
                for t in range(p):
                    costs[r, t] += scale * transposed[t]
                between[r, s] += scale * (table[s, r] + table[r, s] - table[r, r] - table[s, s])
