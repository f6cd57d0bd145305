"""The bound as it rises: rounds of splitting, each proved when that is worth its cost."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import cache
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.capacity import why_impossible
from qsapviz.model.packing import packing, with_clashes
from qsapviz.search.bounds.rounding import Margin, difference, or_infinite, rounded_up
from qsapviz.search.bounds.semidefinite.certificate import proof_work
from qsapviz.search.bounds.semidefinite.lapack import eigen_work, one_thread
from qsapviz.search.bounds.semidefinite.lifting import Lifted, lift, lifted_size
from qsapviz.search.bounds.semidefinite.splitting import Splitting
from qsapviz.search.bounds.shifting import shifted, too_large_to_shift
from qsapviz.search.budget import MEMORY, OUT_OF_TIME, over_budget, too_slow
from qsapviz.search.record import Record

BYTES_AN_ENTRY = 38
#: No larger matrix is tried, whatever the memory: one call to LAPACK must end soon enough to answer a stop.
MOST_ROWS = 4_200
LEAST_ITERATIONS, MOST_ITERATIONS = 200, 5_000
#: The bound has settled when the later half of its iterations gained this share of the costs' scale. With capacities,
#: much of that scale is the same for every mapping that fits.
SETTLED_GAIN, SETTLED_CAPACITATED_GAIN = 1e-3, 5e-5
#: Fewer decompositions than this do not usually pass the paper's bounds.
USEFUL_ROUNDS = 3
ROUNDINGS = 8
SHIFTING_WORK = 40_000_000


class Rise(NamedTuple):
    """The best bound after so many iterations, and the method's own seconds so far."""

    iterations: int
    seconds: float
    value: float


@dataclass(frozen=True, eq=False)
class Semidefinite:
    """The bound's ``history``, and the best mapping that rounding gave.

    ``leaning[i, r]`` is how much process i leans to processor r; a row adds up to 1, or is NaN for a process
    that took no part. ``size`` counts the matrix's rows, one for each live choice. With no history, ``reason``
    says why the method did not run.
    """

    history: tuple[Rise, ...]
    leaning: Floats | None
    size: int
    rank: int
    converged: bool
    mapping: Ints | None
    reason: str = ""

    @property
    def value(self) -> float | None:
        return self.history[-1].value if self.history else None

    @property
    def seconds(self) -> float:
        return self.history[-1].seconds if self.history else 0.0


def semidefinite_bound(
    graph: CostGraph,
    *,
    time_limit: float | None = 10.0,
    memory: int = MEMORY,
    seed: int = 0,
    every_round: bool = False,
    stop: Stop | None = None,
    report: Callable[[Semidefinite], None] | None = None,
) -> Semidefinite:
    """Raise the bound until it settles or time runs out, within ``memory`` bytes. ``report`` hears each rise."""
    clock = Clock(time_limit, stop)
    clock.excluding(compile_semidefinite)
    ascent, known = SemidefiniteAscent(graph, memory, clock, seed), 0
    ascent.every_round = every_round
    with one_thread():
        for _ in ascent.steps():
            if report and len(ascent.history) > known:
                known = len(ascent.history)
                report(ascent.result())
            if clock.expired():
                break
    return ascent.result()


def obstacle(size: int, memory: int, clock: Clock, rounds: int = USEFUL_ROUNDS) -> str:
    """Why a matrix with so many rows cannot be had, or nothing if it can."""
    matrix = f"Its matrix would have {size:,} rows, one for each process and allowed processor"
    work = rounds * eigen_work(size) + proof_work(size)
    if size > MOST_ROWS:
        return f"{matrix}; the most is {MOST_ROWS:,}."
    if BYTES_AN_ENTRY * size**2 > memory:
        return over_budget(f"{matrix}. That", BYTES_AN_ENTRY * size**2, memory)
    if too_slow(work, clock):
        return f"{matrix}. A useful step would take about {1e-9 * work:.2g} s, {OUT_OF_TIME}"
    return ""


class SemidefiniteAscent:
    """Advances as ``steps`` is iterated. ``ceiling`` may be set, at any time, to a known mapping's cost.

    ``rounded`` has the latest mappings that were drawn from the leanings. With
    ``every_round`` set, each round is proved: that is slower, but gives a curve to draw.
    """

    def __init__(self, graph: CostGraph, memory: int, clock: Clock, seed: int) -> None:
        self.graph, self.memory, self.clock = graph, memory, clock
        self.margin, self.every_round = Margin(graph), False
        self.ceiling, self.record = math.inf, Record(graph)
        self.rounded: list[Ints] = []
        self.history: list[Rise] = []
        self.splitting: Splitting | None = None
        self.forced = np.zeros(0)
        self.reason, self.converged, self.size = "", False, 0
        self._leaning: Floats | None = None
        self._rng = np.random.default_rng(seed)
        self._alone = graph.u.argmin(axis=1)
        self._seconds = 0.0

    @property
    def value(self) -> float:
        return self.history[-1].value if self.history else -math.inf

    @property
    def mapping(self) -> Ints | None:
        return self.record.mapping

    @property
    def cost(self) -> float:
        return self.record.cost

    def result(self) -> Semidefinite:
        rank = self.splitting.rank if self.splitting else 0
        shown = tuple(self.history), self._leaning, self.size, rank, self.converged, self.mapping
        return Semidefinite(*shown, self.reason)

    def steps(self, insist: bool = True) -> Iterator[int]:
        """Yields its work. Unless told to ``insist``, it does not begin without the time to be of use."""
        began = self.clock.seconds
        for work in self._steps(USEFUL_ROUNDS if not insist else 1):
            self._seconds += self.clock.seconds - began
            yield work
            began = self.clock.seconds

    def _steps(self, least_rounds: int) -> Iterator[int]:
        graph = self.graph
        if reason := too_large_to_shift(graph, self.memory):
            self.reason = reason
            return
        # Shifting may kill choices, but seldom most of a large instance's.
        if self._rules_out(lifted_size(graph), least_rounds, hoped=2):
            return
        clashing = with_clashes(graph) if graph.capacitated else None
        graph = yield from shifted(
            clashing or graph,
            np.arange(graph.n),
            self.ceiling,
            min(SHIFTING_WORK, eigen_work(self.size) // 2),
        )
        self._alone = graph.u.argmin(axis=1)
        allowed = graph.u < np.inf
        if not allowed.any() or (graph.tables.min(axis=(1, 2)) == np.inf).any() or _overfull(graph):
            self._note(0, math.inf)
        elif not (graph.m or graph.capacitated) or allowed.sum() == graph.n:
            self._take([self._alone])
            self._leaning = np.eye(graph.p)[self._alone]
            self._note(0, self.cost)
        elif not self._rules_out(lifted_size(graph), least_rounds):
            self._note(0, graph.constant - self.margin(graph.constant))
            # Under capacities shifted costs slow the iteration, so only the dead choices are taken from them.
            lifted = lift(replace(clashing, u=np.where(allowed, clashing.u, np.inf)) if clashing else graph)
            yield 40_000 * (graph.m + graph.n) + 10 * self.size**2
            del graph, clashing
            if lifted.folded_size:
                self.splitting = Splitting(lifted)
                yield from self._rise(self.splitting)
                return
            self._note(0, math.inf)
        self.converged = bool(self.history)

    def _rules_out(self, size: int, rounds: int, hoped: int = 1) -> bool:
        """Whether even a matrix ``hoped`` times smaller cannot be had."""
        self.size = size
        if obstacle(size // hoped, self.memory, self.clock, rounds):
            self.reason = obstacle(size, self.memory, self.clock, rounds)
        return bool(self.reason)

    def _rise(self, splitting: Splitting) -> Iterator[int]:
        clock, proving = self.clock, proof_work(self.size)
        unproved, pace = 0, 1e-9  # seconds on the clock for a unit of work, others' turns included
        while not self.converged:
            began, done = clock.seconds, 0
            for work in splitting.tuned_round():
                done += work
                yield work
            unproved += done
            pace = (clock.seconds - began) / done if done > 20_000_000 else pace
            # Work that is not proved by the deadline is lost, so the last round is cut to fit.
            spare = clock.remaining / (1.15 * pace) - eigen_work(self.size) - 2 * proving
            if spare < 0 or self.every_round or unproved >= 7 * proving:
                value, self.forced = yield from splitting.prove()
                self._round_off(splitting)
                self._note(splitting.iterations, value - self.margin(value))
                unproved = 0
                self.converged = self._settled(splitting)
            if spare < 0:
                return
            splitting.quick = int(min(splitting.quick, spare / splitting.quick_work))

    def gain(self, since: float = 0.5) -> float:
        """How much the bound has risen since that share of the iterations; ∞ while it is too early to say."""
        now = self.history[-1].iterations if self.history else 0
        earlier = [rise.value for rise in self.history if 0 < rise.iterations <= since * now]
        return self.value - earlier[-1] if earlier and now >= 60 else math.inf

    def _settled(self, splitting: Splitting) -> bool:
        best = min(self.cost, self.ceiling)
        if (
            difference(best, rounded_up(self.graph, self.value)) <= 0
            or splitting.iterations >= MOST_ITERATIONS
        ):
            return True
        lifted = splitting.lifted
        enough = SETTLED_CAPACITATED_GAIN if lifted.packing else SETTLED_GAIN
        return splitting.iterations >= LEAST_ITERATIONS and self.gain() <= enough * lifted.scale * len(
            lifted.weights
        )

    def _note(self, iterations: int, value: float) -> None:
        value = or_infinite(self.graph, value)  # on an infeasible instance it would rise for ever
        self.history.append(Rise(iterations, self._seconds, max(value, self.value)))

    def _round_off(self, splitting: Splitting) -> None:
        lifted = splitting.lifted
        self._leaning = np.full(self.graph.u.shape, np.nan)
        self._leaning[lifted.processes] = 0.0
        rows = np.arange(lifted.choices)
        self._leaning[lifted.processes[lifted.owner[rows]], lifted.processors[rows]] = splitting.leaning[rows]
        self._take(self.roundings(splitting))

    def roundings(self, splitting: Splitting) -> list[Ints]:
        """Each process on the processor that it leans to most, and then on those that a random direction picks."""
        directions = self._rng.standard_normal((splitting.rank, ROUNDINGS), np.float32)
        pulls = splitting.factor @ directions / splitting.lifted.weights[splitting.lifted.owner, None]
        leaning = splitting.leaning
        return [self.placed(splitting.lifted, score) for score in (leaning, *(leaning + pulls.T))]

    def placed(self, lifted: Lifted, scores: Floats) -> Ints:
        mapping = self._alone.copy()
        mapping[lifted.processes] = lifted.processors[
            np.lexsort((scores, lifted.owner))[lifted.starts[1 : len(lifted.processes) + 1] - 1]
        ]
        return mapping

    def _take(self, mappings: list[Ints]) -> None:
        self.rounded = mappings
        for mapping in mappings:
            self.record = self.record.offered(mapping)


def _overfull(graph: CostGraph) -> bool:
    if not graph.capacitated:
        return False
    loads, room, _ = packing(graph)
    return bool(why_impossible(graph)) or loads.sum() > room.sum()


@cache
def compile_semidefinite() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    graph = CostGraph.from_tables(np.eye(2), np.array([[0, 1]]), np.eye(2))
    list(shifted(graph, np.arange(2)))
    splitting = Splitting(lift(replace(graph, capacities=np.full(2, 2.0))))
    with one_thread():
        list(splitting.round(0))
        list(splitting.prove())
