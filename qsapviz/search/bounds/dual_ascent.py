"""The search's default bound, compiled: dual ascent by sequential message passing (Kolmogorov's TRW-S).

This is LD with every arc a part of its own. An arc's multipliers are its *message*: the result of a Tail
step along it, held at the end that the pass has yet to reach. A process adds its messages to its label, keeps
the least entry for the bound, and shares the excess among its arcs ahead. Any messages give a valid bound,
so a node of the search starts from its parent's.

With capacities, an arc's two processes cannot share a processor that has no room left for both. And each process holds
back part of its excess, on which the processors' prices are set after each pass. The prices are part of ``u``.
"""

from typing import NamedTuple

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.reduction.lanes import WIDTH, least, lesser, load, plus, save, splat, times
from qsapviz.search.bounds.transport import Transport, ship
from qsapviz.search.neighbours import Neighbours

#: The share of its excess that a process holds back for the prices.
HELD_BACK = 0.3

PROCESS, FIRST, AHEAD, END, ALIVE, EXTENT = range(6)  # columns of Free.nodes
MESSAGE, ROWS, REACH = range(
    3
)  # columns of Free.links: offsets into messages and tables, the far end's extent
LOW, WEIGHT, FLOOR, HELD = range(4)  # columns of Free.figures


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
    # Without capacities these are empty.
    loads: Floats  # of all processes
    together: Floats  # of each link's two processes
    apart: Floats  # row r forbids processor r alone, and the last row nothing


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
            if free.loads.shape[0]:
                free.together[count] = free.loads[i] + free.loads[near.other[h]]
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
    room: Floats,
    prices: Floats,
    transport: Transport,
) -> tuple[float, float, int, int]:
    """Pass forwards and back until the bound reaches ``cutoff`` or gains too little.

    Too little is a pace at which ``patience`` more passes would not reach the cutoff. A processor whose own
    bound reaches the cutoff becomes forbidden in ``u``. ``fixed_cost`` has the price of the ``room`` taken off.
    Returns the bound, the new ``fixed_cost``, the passes, and the work of setting prices.
    """
    bound, work = fixed_cost, 0
    for done in range(2 * rounds):
        before = bound
        if done and room.shape[0]:
            gain, paid, spent = _set_prices(free, size, u, room, prices, transport)
            bound, fixed_cost, work = bound + gain, fixed_cost - paid, work + spent
            if bound >= cutoff:
                return bound, fixed_cost, done, work
        # Until every process has been visited, the running total is not yet a bound.
        bound = _pass(tables, free, size, u, messages, room, done % 2 == 0, bound, cutoff if done else np.inf)
        if bound >= cutoff or (done % 2 == 1 and (bound - before) * patience <= cutoff - bound):
            return bound, fixed_cost, done + 1, work
    return bound, fixed_cost, 2 * rounds, work


@subkernel
def _set_prices(
    free: Free, size: int, u: Floats, room: Floats, prices: Floats, transport: Transport
) -> tuple[float, float, int]:
    """Change the prices as suits the excess that is held back. Returns the gain, the room's cost, and the work."""
    costs, supply, change = transport.costs, transport.supply, transport.prices
    p, spare = room.shape[0], 0.0
    for r in range(p):
        transport.left[r], costs[size, r] = room[r], prices[r]  # room that is left unused is paid for in vain
        spare += room[r]
    for k in range(size):
        i = free.nodes[k, PROCESS]
        supply[k] = free.loads[i]
        spare -= supply[k]
        held = free.figures[k, HELD] / supply[k] if supply[k] > 0 else 0.0
        for r in range(p):
            costs[k, r] = held * (free.belief[k, r] - free.figures[k, LOW]) if u[i, r] < np.inf else np.inf
    supply[size] = max(spare, 0.0)
    work = ship(transport, size + 1)
    if work < 0:
        return np.inf, 0.0, size * p
    lowest, paid, gain = np.inf, 0.0, 0.0
    for r in range(p):
        lowest = min(lowest, prices[r] + change[r] if room[r] > 0 else np.inf)
    for r in range(p):
        price = prices[r] + change[r] - lowest if room[r] > 0 else prices[r]
        prices[r], change[r] = price, price - prices[r]
        paid += change[r] * room[r]
    for k in range(size):
        i, low = free.nodes[k, PROCESS], np.inf
        for r in range(p):
            u[i, r] += change[r] * supply[k]
            low = min(low, costs[k, r] + change[r])
        free.figures[k, LOW] += low * supply[k]
        gain += low * supply[k]
    return gain - paid, paid, work + 2 * size * p


@subkernel
def _pass(
    tables: Floats,
    free: Free,
    size: int,
    u: Floats,
    messages: Floats,
    room: Floats,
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

        count, part = 0, (1.0 - HELD_BACK if room.shape[0] else 1.0) / max(ahead - first, end - ahead, 1)
        free.figures[k, HELD] = 1.0 - part * (end - ahead if forwards else ahead - first)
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
            if room.shape[0]:
                for s in range(0, links[h, REACH], WIDTH):
                    best = splat(np.inf)
                    for a in range(count):
                        r = alive[a]
                        row = times(scale, load(tables, rows + r * width + s))
                        clash = load(free.apart, (r if free.together[h] > room[r] else p) * width + s)
                        best = lesser(plus(plus(splat(shares[1, a]), clash), row), best)
                    save(messages, at + s, best)
                continue
            for s in range(0, links[h, REACH], WIDTH):
                best = splat(np.inf)
                for a in range(count):
                    row = load(tables, rows + alive[a] * width + s)
                    best = lesser(plus(splat(shares[1, a]), times(scale, row)), best)
                save(messages, at + s, best)
    return bound
