"""Simulated annealing with restarts and a local-search finish: the upper bound."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from qsapviz.lower_bounds.clock import SLICE, Clock, Stop
from qsapviz.model import CostGraph, InputError, Ints, format_number
from qsapviz.search.mappings import annealing_kernels as kernels
from qsapviz.search.neighbours import aligned, neighbours

FIRST_RUN, LONGEST_RUN = 100, 10_000  # sweeps
GROWTH = 1.2
MOST_DESCENT_SWEEPS = 100
HOT, COLD = (0.4, 1.6), 0.1  # the range of first temperatures and the last one, in typical gaps


@dataclass(frozen=True, eq=False)
class Annealing:
    """The best mapping found; None, at cost ∞, if each one tried made a forbidden choice.

    ``history`` has (sweeps, cost) for each improvement.
    """

    mapping: Ints | None
    cost: float
    sweeps: int
    restarts: int
    seconds: float
    history: tuple[tuple[int, float], ...]

    def __str__(self) -> str:
        return f"cost {format_number(self.cost)} after {self.sweeps:,} sweeps in {self.restarts} runs"


def anneal(
    graph: CostGraph,
    *,
    seed: int = 0,
    sweeps: int = 20_000,
    time_limit: float | None = None,
    stop: Stop | None = None,
    report: Callable[[Annealing], None] | None = None,
) -> Annealing:
    """Anneal for ``sweeps`` visits of every process. With no ``time_limit`` the seed decides the result."""
    if sweeps < 0:
        raise InputError("The number of sweeps must be at least 0.")
    clock = Clock(time_limit, stop)
    clock.excluding(compile_annealing)
    annealer = Annealer(graph, seed)
    for _ in annealer.run(sweeps, clock):
        if report and clock.report_due():
            report(annealer.result())
    return annealer.result()


class Annealer:
    """Runs of growing length from random mappings; ``run`` may be called again to go on."""

    def __init__(self, graph: CostGraph, seed: int) -> None:
        if seed < 0:
            raise InputError("The seed must be at least 0.")
        self.graph, self.near = graph, neighbours(graph)
        self.penalty = _penalty(graph)
        self.near.tables[self.near.tables == np.inf] = self.penalty
        # A forbidden processor stays dearer than one on which every arc is forbidden.
        self.near.u[self.near.u == np.inf] = self.penalty * (2 + np.diff(self.near.first).max())
        self.rng = np.random.default_rng(seed)
        self.walk = kernels.Walk(
            mapping=np.zeros(graph.n, np.int64),
            fields=aligned(self.near.u.shape),
            best=np.zeros(graph.n, np.int64),
            excess=np.zeros(1),
            random=self.rng.integers(2**63, size=1, dtype=np.uint64),
            options=np.zeros(graph.p, np.int64),
        )
        #: Roughly the nanoseconds that a sweep takes.
        self.sweep_work = graph.n * (15 + graph.p) + graph.m * self.near.u.shape[1] // 8
        self.mapping: Ints | None = None
        self.cost, self.seconds = math.inf, 0.0
        self.sweeps = self.restarts = 0
        self.history: list[tuple[int, float]] = []
        self.next_run = FIRST_RUN
        self.polish(graph.u.argmin(axis=1))
        self.gap = self._typical_gap()

    def run(self, sweeps: int, clock: Clock) -> Iterator[None]:
        """Do this many more sweeps, yielding after each slice of work. A run cut short is still polished."""
        began, goal = clock.seconds - self.seconds, self.sweeps + sweeps
        chunk = max(1, SLICE // self.sweep_work)
        while self.sweeps < goal and not clock.expired():
            length = min(self.next_run, goal - self.sweeps)
            self.next_run = min(int(self.next_run * GROWTH), LONGEST_RUN)
            self.restarts += 1
            hot = self.rng.uniform(*HOT)
            temperatures = self.gap * np.linspace(hot, COLD, length)
            self.walk.best[:] = self.rng.integers(self.graph.p, size=self.graph.n)
            kernels.begin(self.near, self.walk)
            for done in range(0, length, chunk):
                kernels.sweep(self.near, self.walk, temperatures[done : done + chunk])
                self.sweeps += min(chunk, length - done)
                if done + chunk >= length or clock.expired():
                    break
                self.seconds = clock.seconds - began
                yield
            self.polish(self.walk.best)
            self.seconds = clock.seconds - began
            yield

    def polish(self, mapping: Ints) -> None:
        """Move single processes for as long as that helps, and keep the result if it is the best so far."""
        self.latest = self.descended(mapping)
        if (cost := self.graph.cost(self.latest)) < self.cost:
            self.mapping, self.cost = self.latest, cost
            self.history.append((self.sweeps, cost))

    def descended(self, mapping: Ints) -> Ints:
        """A mapping that no move of one process improves. Not to be called in the middle of a run."""
        self.walk.best[:] = mapping
        kernels.begin(self.near, self.walk)
        frozen = np.zeros(1)
        for _ in range(MOST_DESCENT_SWEEPS):
            if not kernels.sweep(self.near, self.walk, frozen):
                break
        return self.walk.mapping.copy()

    def result(self) -> Annealing:
        return Annealing(
            self.mapping, self.cost, self.sweeps, self.restarts, self.seconds, tuple(self.history)
        )

    def _typical_gap(self) -> float:
        """What it costs to move a process out of the local minimum just reached: the unit of temperature."""
        fields = self.walk.fields[:, : self.graph.p]
        excess = fields - fields.min(axis=1, keepdims=True)
        gaps = np.where(excess > 0, excess, np.inf).min(axis=1)
        gaps = gaps[gaps < self.penalty / 2]
        return float(np.minimum(gaps, 10 * np.median(gaps)).mean()) if len(gaps) else 1.0


def _penalty(graph: CostGraph) -> float:
    """A cost for a forbidden choice that no single move can make up for."""
    u, tables = (
        max(x.max(initial=0.0, where=x < np.inf), -x.min(initial=0.0)) for x in (graph.u, graph.tables)
    )
    flows = np.abs(graph.flows).sum(axis=1).max(initial=0.0) * np.abs(graph.distance).max()
    degree = np.bincount(graph.ends.ravel()).max(initial=0)
    return float(8 * (u + degree * max(tables, flows))) or 8.0


@cache
def compile_annealing() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    Annealer(CostGraph.from_tables(np.eye(2), np.array([[0, 1]]), np.eye(2)), 0)
