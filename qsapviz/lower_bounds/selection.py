"""Greedy choice of a maximal forest or a maximal reducible subgraph, compiled.

Testing each arc by reducing the whole subgraph again costs O(n) an arc. Instead the subgraph's elimination
is kept: ``up[v]`` are v's at most two neighbours at the moment it is removed. A new arc (a, b) can only
disturb the nodes reachable from a and b through ``up``; all the others can still be removed first, exactly as
before. So only that set is reduced again. ``support[v]`` counts the reasons for each of v's arcs (the input
arc, and each Series that produced it), which tells the arcs that the other nodes leave behind.
"""

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Ints
from qsapviz.reduction.compiling import allocating_kernel

# Columns of the node table. The last seven describe the trial under way.
UP, SUPPORT, SEEN, DEGREE, SUM, SQUARES, NEW_UP, NEW_SUPPORT, MEMBER, QUEUE, PARENT = (
    0,
    2,
    4,
    5,
    6,
    7,
    8,
    10,
    12,
    13,
    14,
)
_COLUMNS = 15


def greedy_subgraph(n: int, ends: Ints, forest: bool) -> NDArray[np.bool_]:
    """Which arcs are kept when each in turn is kept if the subgraph stays a forest, or stays reducible."""
    nodes = np.zeros((n, _COLUMNS), np.int64)
    nodes[:, UP : UP + 2] = -1
    nodes[:, PARENT] = np.arange(n)
    # A trial meets fewer than 3n arcs, so this hash table is never full.
    table = np.zeros((1 << (6 * n).bit_length(), 3), np.int64)
    kept = np.zeros(len(ends), np.bool_)
    _select(ends, forest, nodes, table, kept)
    return kept


@allocating_kernel
def _select(ends: Ints, forest: bool, nodes: Ints, table: Ints, kept: NDArray[np.bool_]) -> None:
    for arc in range(ends.shape[0]):
        a, b = ends[arc, 0], ends[arc, 1]
        if not forest:
            kept[arc] = _try_arc(nodes, table, arc + 1, a, b)
            continue
        while nodes[a, PARENT] != a:
            nodes[a, PARENT] = nodes[nodes[a, PARENT], PARENT]
            a = nodes[a, PARENT]
        while nodes[b, PARENT] != b:
            nodes[b, PARENT] = nodes[nodes[b, PARENT], PARENT]
            b = nodes[b, PARENT]
        kept[arc] = a != b
        nodes[a, PARENT] = b


@allocating_kernel
def _change(nodes: Ints, table: Ints, trial: int, a: int, b: int, by: int, clear: int) -> int:
    """Add ``by`` to arc (a, b)'s support, or clear it; return what it was.

    A node knows its neighbours by their number, sum and sum of squares, which name them once at most two
    are left. A row of ``table`` is (trial, key, support); rows of earlier trials count as empty.
    """
    key = (a << 20) + b if a < b else (b << 20) + a
    mask = table.shape[0] - 1
    row = (key * 2654435761 >> 18) & mask
    while table[row, 0] == trial and table[row, 1] != key:
        row = (row + 1) & mask
    old = table[row, 2] if table[row, 0] == trial else 0
    new = 0 if clear else old + by
    table[row, 0], table[row, 1], table[row, 2] = trial, key, new
    sign = (new > 0) - (old > 0)
    nodes[a, DEGREE] += sign
    nodes[b, DEGREE] += sign
    nodes[a, SUM] += sign * b
    nodes[b, SUM] += sign * a
    nodes[a, SQUARES] += sign * b * b
    nodes[b, SQUARES] += sign * a * a
    return old


@allocating_kernel
def _try_arc(nodes: Ints, table: Ints, trial: int, a: int, b: int) -> bool:
    """Add arc (a, b) to the elimination if the subgraph stays reducible with it."""
    # Typed values: literal arguments would each compile their own copy of _change.
    zero, one = trial - trial, trial // trial
    nodes[0, MEMBER], nodes[1, MEMBER] = a, b
    nodes[a, SEEN] = nodes[b, SEEN] = trial
    size, done = 2, 0
    while done < size:
        v = nodes[done, MEMBER]
        done += 1
        nodes[v, DEGREE] = nodes[v, SUM] = nodes[v, SQUARES] = 0
        for side in range(2):
            w = nodes[v, UP + side]
            if w >= 0 and nodes[w, SEEN] != trial:
                nodes[w, SEEN], nodes[size, MEMBER] = trial, w
                size += 1

    _change(nodes, table, trial, a, b, one, zero)
    for position in range(size):
        v = nodes[position, MEMBER]
        for side in range(2):
            if nodes[v, UP + side] >= 0:
                _change(nodes, table, trial, v, nodes[v, UP + side], nodes[v, SUPPORT + side], zero)
        if nodes[v, UP + 1] >= 0:
            _change(nodes, table, trial, nodes[v, UP], nodes[v, UP + 1], -one, zero)

    # First in, first out keeps the elimination shallow, and so the next trials small.
    queued, done = 0, 0
    for position in range(size):
        v = nodes[position, MEMBER]
        if nodes[v, DEGREE] <= 2:
            nodes[v, SEEN], nodes[queued, QUEUE] = -trial, v
            queued += 1
    while done < queued:
        v = nodes[done, QUEUE]
        done += 1
        degree, total = nodes[v, DEGREE], nodes[v, SUM]
        j, k = total if degree else -1, -1
        if degree == 2:
            k = (total + int(np.sqrt(2 * nodes[v, SQUARES] - total * total) + 0.5)) // 2
            j = total - k
            _change(nodes, table, trial, j, k, one, zero)
        nodes[v, NEW_UP], nodes[v, NEW_UP + 1] = j, k
        for side in range(degree):
            w = nodes[v, NEW_UP + side]
            nodes[v, NEW_SUPPORT + side] = _change(nodes, table, trial, v, w, zero, one)
            if nodes[w, DEGREE] <= 2 and nodes[w, SEEN] == trial:
                nodes[w, SEEN], nodes[queued, QUEUE] = -trial, w
                queued += 1
    if done < size:
        return False
    for position in range(size):
        v = nodes[position, MEMBER]
        for column in range(4):
            nodes[v, UP + column] = nodes[v, NEW_UP + column]
    return True
