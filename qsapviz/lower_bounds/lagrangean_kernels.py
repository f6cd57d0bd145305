"""The iterations of LD and LD′, compiled: solve every part, then move the multipliers.

The step is Polyak's, aimed at a level a little above the best value so far, along the subgradient plus a
share of the previous direction. The level's distance, ``REACH``, widens after progress and narrows without.
With capacities, the processors' prices move by the same step, but with no share of the previous direction.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Floats, Ints
from qsapviz.model.capacity import TOLERANCE
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.reduction.kernels import Arcs, Store, entry, place_roots, release, run_steps, unwind

MOMENTUM, WIDEN, NARROW = 0.8, 1.1, 0.7

ITERATION, PART, STEP, IDLE, FINISHED = range(5)  # entries of State.counts
# Entries of State.levels. The last three describe the latest move, for those who watch.
VALUE, BEST, REACH, COST, SMALLEST_REACH, TARGET, NORM, STRIDE = range(8)


class Parts(NamedTuple):
    """Part k's plan is ``code[starts[k]:starts[k + 1]]``; it has a copy of process i if ``member[k, i]``."""

    code: Ints
    starts: Ints
    member: NDArray[np.bool_]
    base: Floats  # 2 × n × p: the linear costs of the first part, and of every other


class State(NamedTuple):
    """Multipliers are parts × n × p for LD and parts × n × 1 for LD′, and sum to zero over the parts."""

    prime: bool
    patience: int  # iterations without progress before the level is lowered
    multipliers: Floats
    direction: Floats
    best_multipliers: Floats
    mappings: Ints  # parts × n
    best_mapping: Ints
    values: Floats  # one an iteration, without the graph's constant
    part_values: Floats  # in the latest iteration
    counts: Ints
    levels: Floats
    u: Floats  # scratch, n × p
    mean: Floats  # scratch, p
    # The rest is for prices. Without them, ``prices`` is empty.
    prices: Floats
    loads: Floats
    capacities: Floats
    excess: Floats  # each processor's load under the first part's mapping, less its capacity
    load_size: float
    least_gain: float  # a bound this close to a mapping's cost proves it


def load_size(loads: Floats) -> float:
    """The mean square load. Dividing by it makes the step independent of the unit of load."""
    return float(np.mean(loads**2)) or 1.0


@kernel
def iterate(parts: Parts, arcs: Arcs, store: Store, state: State, until: int, steps: int) -> None:
    """Go on until ``until`` iterations are done or about ``steps`` plan steps are, even in mid-part."""
    counts, levels, u = state.counts, state.levels, state.u
    while counts[ITERATION] < until and steps > 0 and not counts[FINISHED]:
        part, done = counts[PART], counts[STEP]
        code = parts.code[parts.starts[part] : parts.starts[part + 1]]
        if done == 0:
            if part == 0:
                if counts[ITERATION] > 0:
                    _move(parts, state)
                levels[VALUE] = 0.0
                for r in range(state.prices.shape[0]):
                    if state.prices[r] > 0:
                        levels[VALUE] -= state.prices[r] * state.capacities[r]
            _label(parts, state, part)
            release(store)
        run_steps(code[done : done + steps], arcs, store, u)
        if done + steps < code.shape[0]:
            counts[STEP] += steps
            return
        steps -= code.shape[0] - done + 1 + u.shape[0] // 8
        state.part_values[part] = place_roots(code, u, state.mappings[part])
        levels[VALUE] += state.part_values[part]
        unwind(code, arcs, store, u, state.mappings[part])
        counts[PART], counts[STEP] = (part + 1) % parts.member.shape[0], 0
        if counts[PART] == 0:
            _try_mapping(parts, arcs, store, state)
            _judge(state)


@subkernel
def _label(parts: Parts, state: State, part: int) -> None:
    base, multipliers, u = parts.base[1 if part else 0], state.multipliers[part], state.u
    for i in range(u.shape[0]):
        for r in range(u.shape[1]):
            u[i, r] = base[i, r] + (r * multipliers[i, 0] if state.prime else multipliers[i, r])
        for r in range(0 if part else state.prices.shape[0]):
            u[i, r] += state.prices[r] * state.loads[i]


@subkernel
def _try_mapping(parts: Parts, arcs: Arcs, store: Store, state: State) -> None:
    """Cost the first part's mapping in the whole graph, and keep it if it is the best so far."""
    ends, mapping = arcs[0], state.mappings[0]
    cost = 0.0
    for i in range(mapping.shape[0]):
        cost += parts.base[0, i, mapping[i]]
    for arc in range(ends.shape[0]):
        cost += entry(arcs, store, arc, ends[arc, 0], mapping[ends[arc, 0]], mapping[ends[arc, 1]])
    if _fits(state) and cost < state.levels[COST]:
        state.levels[COST] = cost
        for i in range(mapping.shape[0]):
            state.best_mapping[i] = mapping[i]


@subkernel
def _fits(state: State) -> bool:
    """Also fill in ``excess``."""
    excess, fits = state.excess, True
    for r in range(state.prices.shape[0]):
        excess[r] = 0.0
    for i in range(state.loads.shape[0]):
        excess[state.mappings[0, i]] += state.loads[i]
    for r in range(state.prices.shape[0]):
        excess[r] -= state.capacities[r]
        fits &= excess[r] <= TOLERANCE * state.capacities[r]
    return fits


@subkernel
def _judge(state: State) -> None:
    """Record an iteration's value and adapt the level to it."""
    counts, levels = state.counts, state.levels
    state.values[counts[ITERATION]] = levels[VALUE]
    counts[ITERATION] += 1
    counts[IDLE] += 1
    if levels[VALUE] > levels[BEST]:
        levels[BEST], counts[IDLE] = levels[VALUE], 0
        levels[REACH] *= WIDEN
    elif counts[IDLE] >= state.patience:
        levels[REACH] *= NARROW
        counts[IDLE] = 0
    gap = levels[COST] - levels[BEST]
    if gap < levels[REACH]:
        levels[REACH] = gap
    if levels[VALUE] == levels[BEST]:
        multipliers = state.multipliers
        for part in range(multipliers.shape[0]):
            for i in range(multipliers.shape[1]):
                for r in range(multipliers.shape[2]):
                    state.best_multipliers[part, i, r] = multipliers[part, i, r]
    if levels[BEST] == np.inf or levels[REACH] <= levels[SMALLEST_REACH] or gap < state.least_gain:
        counts[FINISHED] = 1


@subkernel
def _move(parts: Parts, state: State) -> None:
    """Make a processor dearer in the parts that chose it and cheaper in those that did not."""
    member, mappings, direction, mean = parts.member, state.mappings, state.direction, state.mean
    count, n, width = direction.shape
    norm = 0.0
    for i in range(n):
        copies = 0
        for r in range(width):
            mean[r] = 0.0
        for part in range(count):
            if member[part, i]:
                r, amount = (0, mappings[part, i]) if state.prime else (mappings[part, i], 1)
                copies += 1
                mean[r] += amount
                direction[part, i, r] += amount
        for r in range(width):
            mean[r] /= copies
        for part in range(count):
            if member[part, i]:
                for r in range(width):
                    direction[part, i, r] -= mean[r]
                    norm += direction[part, i, r] * direction[part, i, r]
    prices, excess = state.prices, state.excess
    for r in range(prices.shape[0]):
        if prices[r] > 0 or excess[r] > 0:
            norm += excess[r] * excess[r] / state.load_size
    levels = state.levels
    step = (levels[BEST] + levels[REACH] - levels[VALUE]) / norm if norm > 1e-6 else 0.0
    levels[TARGET], levels[NORM], levels[STRIDE] = levels[BEST] + levels[REACH], norm, step
    for r in range(prices.shape[0]):
        if prices[r] > 0 or excess[r] > 0:
            prices[r] = max(0.0, prices[r] + step / state.load_size * excess[r])
    for part in range(count):
        for i in range(n):
            for r in range(width):
                state.multipliers[part, i, r] += step * direction[part, i, r]
                direction[part, i, r] *= MOMENTUM
