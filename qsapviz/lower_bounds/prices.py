"""Prices on the processors: a lower bound that sees capacities (Milis and Magirou, 1995).

Give each processor r a price π[r] ≥ 0 for a unit of load, and add π[r]·w[i] to u[i][r]. A mapping that fits pays at
most Σ π[r]·c[r] for that, so the priced optimum less this sum is a lower bound. The graph is unchanged, and one plan
of reductions serves every iteration. An overfull processor's price rises, and an underused one's falls.

This is section 4's idea on a second constraint. Where the graph does not reduce, the prices move together with LD's
multipliers, from where LD ends.
"""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds import lagrangean_kernels as kernels
from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS, Decomposition, compile_lagrangean
from qsapviz.lower_bounds.lagrangean_record import FIRST_ITERATIONS, SPACING, StepSize, latest_step
from qsapviz.lower_bounds.lagrangean_result import Ascent
from qsapviz.lower_bounds.subgraphs import arc_order, partition
from qsapviz.model import CostGraph, Floats, InputError, Ints
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.model.packing import clashes, packing, with_clashes, without_oversized

#: Forbidding clashes takes a table for every arc, so it is done only up to so many entries.
MOST_ENTRIES = 20_000_000
#: Of the time, what LD may take before the prices begin to move.
UNPRICED_SHARE = 0.4
#: So many of the first iterations are recorded, landmarks or not.
EARLY_ITERATIONS = 30
NO_CAPACITIES = "The processors have no capacities, so there is nothing to put a price on."


@dataclass(frozen=True, eq=False)
class PriceStep:
    """An iteration, from 0. Its ``value`` is ``priced_optimum − prices·capacities``, and its ``mapping`` may overload.

    ``after = max(0, prices + step·(load − capacity))``; the last iteration has no step. Where the graph does not
    reduce, the priced optimum is the sum over LD's parts, and the mapping is the first part's. ``sizing`` is how the
    step came about: its norm is Σ (load − capacity)² over the prices that can move, plus a share for LD's multipliers.
    """

    iteration: int
    prices: Floats
    mapping: Ints
    priced_optimum: float
    value: float
    step: float | None = None
    after: Floats | None = None
    sizing: StepSize | None = None


@dataclass(frozen=True, eq=False)
class Priced:
    """``unpriced`` is the ascent with every price 0, and ``ascent`` goes on from there. Both forbid the clashes.

    ``capacities`` are those that are paid for: the instance's, less what no loads could use. ``clashes`` counts the
    entries of arcs' labels that were forbidden. ``mapping`` is the best that was met and fits, or None.
    """

    parts: tuple[Ints, ...]
    capacities: Floats
    clashes: int
    unpriced: Ascent
    ascent: Ascent
    mapping: Ints | None
    seconds: float
    steps: tuple[PriceStep, ...] = ()
    early_steps: tuple[PriceStep, ...] = ()
    constant: float = 0.0

    @property
    def value(self) -> float:
        return self.ascent.value

    @property
    def gained(self) -> bool:
        """Whether the prices raised the bound by more than LD's further iterations might have."""
        least_share = 1e-9 if len(self.parts) == 1 else 1e-3
        noise = least_share * abs(self.unpriced.value - self.constant) + math.ulp(self.constant)
        return self.value - self.unpriced.value > noise


def priced_bound(
    graph: CostGraph,
    *,
    until: tuple[int, int] | None = None,
    time_limit: float | None = None,
    stop: Stop | None = None,
    landmarks: bool = False,
) -> Priced:
    """``until`` repeats a run that was cut short: it gives the iterations without prices, and with them.

    With ``landmarks``, ``steps`` has the first iterations, ever more widely spaced records, the best one, and the one
    that met the best mapping. ``early_steps`` has every one of the first few.
    """
    clock = Clock(time_limit, stop)
    clock.excluding(compile_lagrangean)
    recorder = _Recorder(graph) if landmarks else None
    *_, found = price_steps(graph, tuple(partition(graph, arc_order(graph))), clock, until, recorder)
    return replace(found, steps=recorder.landmarks(), early_steps=recorder.early()) if recorder else found


def price_steps(
    graph: CostGraph,
    parts: Sequence[Ints],
    clock: Clock,
    until: tuple[int, int] | None = None,
    recorder: "_Recorder | None" = None,
) -> Iterator[Priced]:
    """Yields the result so far now and then, and always at the end. ``parts`` are Red_P's."""
    if graph.capacities is None:
        raise InputError(NO_CAPACITIES)
    forbidden = int(clashes(graph).sum()) if graph.m * graph.p**2 <= MOST_ENTRIES else 0
    graph = with_clashes(graph) if forbidden else without_oversized(graph)
    _, room, unit = packing(graph)
    capacities = np.where(np.isinf(capacities_of(graph)), np.inf, [float(f"{x:.15g}") for x in room * unit])
    run = Decomposition(graph, parts, clock)
    first, second = until or (ITERATIONS, ITERATIONS)
    deadline = clock.seconds + UNPRICED_SHARE * clock.remaining
    *_, unpriced = run.ascend(False, run.spread(), -math.inf, ITERATIONS, first, deadline)
    run.watch = recorder.watch if recorder else None
    start = run.best_multipliers
    for ascent in run.ascend(False, start, unpriced.value, ITERATIONS, second, capacities=capacities):
        found = run.parts, capacities, forbidden, unpriced, ascent, run.best_mapping(), clock.seconds
        yield Priced(*found, constant=graph.constant)


class _Recorder:
    def __init__(self, graph: CostGraph) -> None:
        self.constant, self.load_size = graph.constant, kernels.load_size(loads_of(graph))
        self.spaced: list[int] = []
        self.steps: dict[int, PriceStep] = {}
        self.best = self.fitting = 0
        self.cost = math.inf

    def watch(self, state: kernels.State, _member: np.ndarray) -> None:
        levels, now, prices = state.levels, int(state.counts[kernels.ITERATION]) - 1, state.prices.copy()
        if now - 1 in self.steps:
            earlier = state.values[:now]
            moved = latest_step(state, float(earlier.max()), float(earlier[-1]), self.constant)
            sizing = replace(moved, norm=moved.norm * self.load_size, size=moved.size / self.load_size)
            self.steps[now - 1] = replace(self.steps[now - 1], step=sizing.size, after=prices, sizing=sizing)
        if state.counts[kernels.IDLE] == 0 and levels[kernels.VALUE] == levels[kernels.BEST]:
            self.best = now
        if levels[kernels.COST] < self.cost:
            self.fitting, self.cost = now, levels[kernels.COST]
        if now < FIRST_ITERATIONS or (now == self.best and now >= SPACING * self.spaced[-1]):
            self.spaced.append(now)
        optimum, value = float(state.part_values.sum()), float(levels[kernels.VALUE])
        self.steps[now] = PriceStep(
            now, prices, state.mappings[0].copy(), optimum + self.constant, value + self.constant
        )
        kept = {*self.spaced, self.best, self.fitting}
        self.steps = {k: step for k, step in self.steps.items() if k in kept or k < EARLY_ITERATIONS}

    def landmarks(self) -> tuple[PriceStep, ...]:
        return tuple(self.steps[k] for k in sorted({*self.spaced, self.best, self.fitting}) if self.steps)

    def early(self) -> tuple[PriceStep, ...]:
        return tuple(step for k, step in self.steps.items() if k < EARLY_ITERATIONS)
