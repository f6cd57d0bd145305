"""Annealing and tabu search under capacities, compiled: a process moves, or two swap their processors.

A walk may overload processors, at a *fine* for each unit. The fine rises while it does and falls while it does not, so
the walk keeps to the edge of what fits, and finds chains of moves that no single one could begin. Of two mappings, the
better is the one with less overload, and then the cheaper.

A swap is costed as two moves by ``Walk.fields``. That miscounts an arc between the two, which is then corrected.
"""

from typing import NamedTuple

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.search.mappings.annealing_kernels import Walk, shift, uniform
from qsapviz.search.neighbours import Neighbours

#: How many other processes a visit tries to swap with.
PARTNERS = 48
#: The factor by which the fine changes after a sweep of annealing, or a move of tabu search.
FINE_STEP = 1.06

OVERLOAD, BEST_OVERLOAD, FINE, LEAST_FINE = range(4)  # entries of Loading.levels


class Loading(NamedTuple):
    loads: Floats
    room: Floats
    spare: Floats  # each processor's room less its load
    levels: Floats
    corrections: Floats  # scratch, n; zero between visits
    prohibitive: float  # a fine that no saving makes up for


@kernel
def begin(walk: Walk, loading: Loading, fine: float) -> None:
    """A prohibitive fine never changes."""
    for r in range(loading.room.shape[0]):
        loading.spare[r] = loading.room[r]
    for i in range(walk.mapping.shape[0]):
        loading.spare[walk.mapping[i]] -= loading.loads[i]
    levels = loading.levels
    levels[OVERLOAD] = levels[BEST_OVERLOAD] = _overload(loading)
    levels[FINE], levels[LEAST_FINE] = fine, fine if fine >= loading.prohibitive else fine / 100


@kernel
def sweep(near: Neighbours, walk: Walk, loading: Loading, temperatures: Floats) -> int:
    """As annealing's own ``sweep``. A visit takes the first move or swap that is within its allowance."""
    n, p = walk.mapping.shape[0], loading.room.shape[0]
    moves = 0
    for k in range(temperatures.shape[0]):
        hot, moves = temperatures[k] > 0, 0
        fine = loading.levels[FINE] if hot else loading.prohibitive
        for i in range(n):
            r = walk.mapping[i]
            allowance = -temperatures[k] * np.log(uniform(walk)) - 1e-12 * abs(walk.fields[i, r])
            _correct(near, walk.mapping, i, loading.corrections)
            options = p + min(n, PARTNERS)
            option, partner = int(uniform(walk) * options), int(uniform(walk) * n)
            for _ in range(options):
                option = option + 1 if option + 1 < options else 0
                j, s = -1, option
                if option >= p:
                    j = partner = partner + 1 if partner + 1 < n else 0
                    s = walk.mapping[j]
                if s != r:
                    change = _change(walk, i, s, j, loading.corrections)
                    if change + fine * _more_overload(loading, i, r, s, j) < allowance:
                        _make(near, walk, loading, i, s, j, change)
                        moves += 1
                        break
            for h in range(near.first[i], near.first[i + 1]):
                loading.corrections[near.other[h]] = 0.0
        _review(walk, loading)
    return moves


@kernel
def least_rises(near: Neighbours, walk: Walk, loading: Loading, rises: Floats) -> None:
    """For each process, the least that a move or a swap which overloads nothing adds to the cost, if it adds any."""
    n, p = walk.mapping.shape[0], loading.room.shape[0]
    for i in range(n):
        r, rises[i] = walk.mapping[i], np.inf
        _correct(near, walk.mapping, i, loading.corrections)
        for option in range(p + min(n, PARTNERS)):
            j = -1 if option < p else (i + option) % n
            s = option if j < 0 else walk.mapping[j]
            change = _change(walk, i, s, j, loading.corrections)
            if s != r and 0 < change < rises[i] and _more_overload(loading, i, r, s, j) <= 0:
                rises[i] = change
        for h in range(near.first[i], near.first[i + 1]):
            loading.corrections[near.other[h]] = 0.0


@kernel
def tabu_walk(
    near: Neighbours,
    walk: Walk,
    loading: Loading,
    corrections: Floats,
    tabu: Ints,
    tenure: float,
    first: int,
    end: int,
) -> None:
    """Always make the best move or swap, even uphill (Taillard, 1991).

    A process may not return to a processor for up to ``tenure`` moves, unless that gives the best mapping yet.
    ``corrections`` is n × n, and ``tabu[i, r]`` is the move from which i may return to r.
    """
    mapping, fields, loads, levels = walk.mapping, walk.fields, loading.loads, loading.levels
    n, p = tabu.shape
    if first == 0:
        for i in range(n):
            _correct_all(near, mapping, i, corrections)
    for now in range(first, end):
        least, least_change, mover, place, partner = np.inf, 0.0, -1, -1, -1
        fine, fitting = levels[FINE], levels[OVERLOAD] == 0
        for i in range(n):
            r, own, row = mapping[i], fields[i], corrections[i]
            idle = near.first[i] == near.first[i + 1]
            for option in range(p + n - 1 - i):
                if option < p:
                    j, s = -1, option
                    change = own[s] - own[r]
                else:
                    j = option - p + i + 1
                    s = mapping[j]
                    change = own[s] - own[r] + fields[j, r] - fields[j, s] + row[j]
                if (fitting and change >= least) or s == r:
                    continue
                more = 0.0 if j >= 0 and loads[i] == loads[j] else _more_overload(loading, i, r, s, j)
                if change + fine * more >= least or (idle and change == 0 and more == 0):
                    continue
                best = levels[OVERLOAD] + more <= 0 and walk.excess[0] + change < -1e-9 * abs(own[r])
                if best or tabu[i, s] <= now or (j >= 0 and tabu[j, r] <= now):
                    least, least_change, mover, place, partner = change + fine * more, change, i, s, j
        if mover < 0 or (fitting and least >= loading.prohibitive / 2):
            continue
        tabu[mover, mapping[mover]] = now + 2 + int(uniform(walk) * tenure)
        if partner >= 0:
            tabu[partner, place] = now + 2 + int(uniform(walk) * tenure)
        _make(near, walk, loading, mover, place, partner, least_change)
        _correct_all(near, mapping, mover, corrections)
        if partner >= 0:
            _correct_all(near, mapping, partner, corrections)
        _review(walk, loading)


@subkernel
def _correct(near: Neighbours, mapping: Ints, i: int, corrections: Floats) -> None:
    """Add, for each neighbour, what swapping i with it costs beyond the two moves."""
    r = mapping[i]
    for h in range(near.first[i], near.first[i + 1]):
        s, t, tables = mapping[near.other[h]], near.table[h], near.tables
        corrections[near.other[h]] += near.scale[h] * (
            tables[t, s, r] + tables[t, r, s] - tables[t, r, r] - tables[t, s, s]
        )


@subkernel
def _correct_all(near: Neighbours, mapping: Ints, i: int, corrections: Floats) -> None:
    for h in range(near.first[i], near.first[i + 1]):
        corrections[i, near.other[h]] = 0.0
    _correct(near, mapping, i, corrections[i])
    for h in range(near.first[i], near.first[i + 1]):
        corrections[near.other[h], i] = corrections[i, near.other[h]]


@subkernel
def _change(walk: Walk, i: int, s: int, j: int, corrections: Floats) -> float:
    """What it costs to move i to processor s and, unless j is −1, j from there to i's."""
    fields, r = walk.fields, walk.mapping[i]
    change = fields[i, s] - fields[i, r]
    return change if j < 0 else change + fields[j, r] - fields[j, s] + corrections[j]


@subkernel
def _more_overload(loading: Loading, i: int, r: int, s: int, j: int) -> float:
    moved = loading.loads[i] - (loading.loads[j] if j >= 0 else 0.0)
    at_r, at_s = loading.spare[r], loading.spare[s]
    return (min(at_r, 0.0) - min(at_r + moved, 0.0)) + (min(at_s, 0.0) - min(at_s - moved, 0.0))


@subkernel
def _make(near: Neighbours, walk: Walk, loading: Loading, i: int, s: int, j: int, change: float) -> None:
    r = walk.mapping[i]
    for process, old, new in ((i, r, s), (j, s, r)):
        if process >= 0:
            walk.mapping[process] = new
            loading.spare[old] += loading.loads[process]
            loading.spare[new] -= loading.loads[process]
            shift(near, process, old, new, walk.fields)
    walk.excess[0] += change


@subkernel
def _overload(loading: Loading) -> float:
    total = 0.0
    for spare in loading.spare:
        total -= min(spare, 0.0)
    return total


@subkernel
def _review(walk: Walk, loading: Loading) -> None:
    """Keep the mapping if it is the best so far, and adjust the fine."""
    levels = loading.levels
    over = levels[OVERLOAD] = _overload(loading)
    if over < levels[BEST_OVERLOAD] or (over == levels[BEST_OVERLOAD] and walk.excess[0] < 0):
        levels[BEST_OVERLOAD], walk.excess[0] = over, 0.0
        for i in range(walk.mapping.shape[0]):
            walk.best[i] = walk.mapping[i]
    fine = levels[FINE] * FINE_STEP if over > 0 else levels[FINE] / FINE_STEP
    levels[FINE] = min(max(fine, levels[LEAST_FINE]), loading.prohibitive)
