"""The search's default bound, compiled: dual ascent by sequential message passing (Kolmogorov's TRW-S).

This is LD with every arc a part of its own. An arc's multipliers are its *message*: the result of a Tail
step along it, held at the end that the pass has yet to reach. A process adds its messages to its label, keeps
the least entry for the bound, and shares the excess among its arcs ahead. Any messages give a valid bound,
so a node of the search starts from its parent's.
"""

from typing import NamedTuple

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.reduction.lanes import WIDTH, least, lesser, load, plus, save, splat, times
from qsapviz.search.neighbours import Neighbours

PROCESS, FIRST, AHEAD, END, ALIVE, EXTENT = range(6)  # columns of Free.nodes
MESSAGE, ROWS, REACH = range(
    3
)  # columns of Free.links: offsets into messages and tables, the far end's extent
LOW, WEIGHT, FLOOR = range(3)  # columns of Free.figures


class Free(NamedTuple):
    """The processes that are not fixed and the arcs among them, packed afresh for each node of the search.

    A process's links to earlier processes are ``FIRST`` up to ``AHEAD``, and to later ones up to ``END``.
    After a pass, ``FLOOR + belief[k, r]`` bounds every mapping with the k-th of them on processor r.
    """

    nodes: Ints
    links: Ints
    scale: Floats
    figures: Floats
    belief: Floats
    alive: Ints  # scratch, p
    shares: Floats  # scratch, 2 × p


@kernel
def pack(near: Neighbours, weights: Floats, mapping: Ints, free: Free) -> int:
    """Fill ``free`` for a partial mapping (-1 is not fixed); return how many processes are in it."""
    _, p, width = near.tables.shape
    size = count = 0
    for i in range(mapping.shape[0]):
        if mapping[i] >= 0:
            continue
        first, behind, weight = count, 0, 0.0
        for h in range(near.first[i], near.first[i + 1]):
            free.links[count, MESSAGE], free.links[count, ROWS] = (
                near.arc[h] * width,
                near.table[h] * p * width,
            )
            free.scale[count], free.links[count, REACH] = near.scale[h], near.extent[near.other[h]]
            kept = mapping[near.other[h]] < 0
            count += kept
            behind += kept & (near.other[h] < i)
            weight += kept * weights[h]
        free.nodes[size, PROCESS], free.nodes[size, FIRST], free.nodes[size, EXTENT] = (
            i,
            first,
            near.extent[i],
        )
        free.nodes[size, AHEAD], free.nodes[size, END] = first + behind, count
        free.figures[size, LOW], free.figures[size, WEIGHT] = 0.0, weight
        size += 1
    return size


@kernel
def ascend(
    tables: Floats,
    free: Free,
    size: int,
    u: Floats,
    messages: Floats,
    fixed_cost: float,
    cutoff: float,
    rounds: int,
    patience: float,
) -> tuple[float, int]:
    """Pass forwards and back until the bound reaches ``cutoff`` or gains too little; also count the passes.

    Too little is a pace at which ``patience`` more passes would not reach the cutoff. A processor whose own
    bound reaches the cutoff becomes forbidden in ``u``.
    """
    bound = fixed_cost
    for done in range(2 * rounds):
        before = bound
        # Until every process has been visited, the running total is not yet a bound.
        bound = _pass(tables, free, size, u, messages, done % 2 == 0, bound, cutoff if done else np.inf)
        if bound >= cutoff or (done % 2 == 1 and (bound - before) * patience <= cutoff - bound):
            return bound, done + 1
    return bound, 2 * rounds


@subkernel
def _pass(
    tables: Floats,
    free: Free,
    size: int,
    u: Floats,
    messages: Floats,
    forwards: bool,
    bound: float,
    cutoff: float,
) -> float:
    nodes, links, belief, alive, shares = free.nodes, free.links, free.belief, free.alive, free.shares
    _, p, width = tables.shape
    for visit in range(size):
        k = visit if forwards else size - 1 - visit
        i, first, ahead, end = nodes[k, PROCESS], nodes[k, FIRST], nodes[k, AHEAD], nodes[k, END]
        lowest = splat(np.inf)
        for s in range(0, nodes[k, EXTENT], WIDTH):
            total = load(u, i * width + s)
            for h in range(first, end):
                total = plus(total, load(messages, links[h, MESSAGE] + s))
            save(belief, k * width + s, total)
            lowest = lesser(total, lowest)
        low = least(lowest)
        bound += low - free.figures[k, LOW]
        if bound >= cutoff:
            return bound
        free.figures[k, LOW], free.figures[k, FLOOR] = low, bound - low

        count, part = 0, 1.0 / max(ahead - first, end - ahead, 1)
        for r in range(min(p, nodes[k, EXTENT])):
            excess = belief[k, r] - low
            survives = excess < cutoff - bound
            alive[count], shares[0, count] = r, part * excess
            u[i, r] = u[i, r] if survives else np.inf
            count += survives
        nodes[k, ALIVE] = count

        for h in range(ahead if forwards else first, end if forwards else ahead):
            at, rows, scale = links[h, MESSAGE], links[h, ROWS], splat(free.scale[h])
            for a in range(count):
                shares[1, a] = shares[0, a] - messages[at + alive[a]]
            for s in range(0, links[h, REACH], WIDTH):
                best = splat(np.inf)
                for a in range(count):
                    row = load(tables, rows + alive[a] * width + s)
                    best = lesser(plus(splat(shares[1, a]), times(scale, row)), best)
                save(messages, at + s, best)
    return bound
