"""Moves of whole groups: all of one processor's processes go to another, or two processors swap theirs.

On a dense instance the processes that share a processor hold each other there, so no one of them can leave.
"""

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.search.neighbours import Neighbours

MOST_MOVES = 100


def group_work(near: Neighbours) -> int:
    """Roughly the nanoseconds that finding one move takes."""
    p = near.tables.shape[1]
    return 5000 + len(near.other) * (6 + p // 2) + 4 * p * p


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
