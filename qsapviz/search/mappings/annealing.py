"""Simulated annealing with restarts and a local-search finish: the upper bound."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from qsapviz.lower_bounds.clock import SLICE, Clock, Stop
from qsapviz.model import CostGraph, InputError, Ints, format_number
from qsapviz.search.mappings.walking import Mover
from qsapviz.search.method import Steps, Task
from qsapviz.search.record import Record, Result
from qsapviz.search.tuning import TUNING

FIRST_RUN, LONGEST_RUN = 100, 10_000  # sweeps
GROWTH = 1.2
HOT, COLD = (0.4, 1.6), 0.1  # the range of first temperatures and the last one, in typical gaps


@dataclass(frozen=True, eq=False)
class Annealing:
    """The best mapping found; None, at cost ∞, if each one tried made a forbidden choice or did not fit.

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
    if seed < 0:
        raise InputError("The seed must be at least 0.")
    clock = Clock(time_limit, stop)
    clock.excluding(lambda: Annealer.compile(graph))
    annealer = Annealer(Task(graph, clock, seed))
    for _ in annealer.run(sweeps, clock):
        if report and clock.report_due():
            report(annealer.annealing())
    return annealer.annealing()


class Annealer(Mover):
    """Runs of growing length from random mappings. ``own`` is its record without the other methods' mappings."""

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.own, self.seconds = self.record, 0.0
        self.sweeps = self.restarts = 0
        self.history: list[tuple[int, float]] = []
        self.next_run = FIRST_RUN

    def opening(self, clock: Clock, known: Record) -> Steps:
        if known.mapping is not None:
            self._take(self.walker.descended(known.mapping))
        yield from self.run(max(FIRST_RUN, TUNING.first_annealing_work // self.walker.sweep_work), clock)

    def steps(self) -> Steps:
        while True:
            yield from self.run(self.next_run, self.clock)

    def results(self) -> list[Result]:
        settings = {"sweeps": self.sweeps, "seed": self.task.seed}
        return [Result("annealing", None, self.own.mapping, self.seconds, settings, detail=self.annealing())]

    def annealing(self) -> Annealing:
        own = self.own
        return Annealing(own.mapping, own.cost, self.sweeps, self.restarts, self.seconds, tuple(self.history))

    def run(self, sweeps: int, clock: Clock) -> Steps:
        """Do this many more sweeps. A run that is cut short is still polished."""
        walker, goal = self.walker, self.sweeps + sweeps
        if not self.restarts:
            self._take(walker.first)
        yield 50_000
        chunk = max(1, SLICE // walker.sweep_work)
        while self.sweeps < goal and not clock.expired():
            length = min(self.next_run, goal - self.sweeps)
            self.next_run = min(int(self.next_run * GROWTH), LONGEST_RUN)
            self.restarts += 1
            temperatures = walker.gap * np.linspace(walker.rng.uniform(*HOT), COLD, length)
            walker.begin(walker.rng.integers(self.graph.p, size=self.graph.n))
            for done in range(0, length, chunk):
                began, some = clock.seconds, temperatures[done : done + chunk]
                walker.sweep(some)
                self.sweeps += len(some)
                if last := done + chunk >= length or clock.expired():
                    self._take(walker.descended(walker.walk.best))
                self.seconds += clock.seconds - began
                yield len(some) * walker.sweep_work
                if last:
                    break

    def _take(self, mapping: Ints) -> None:
        before, self.own = self.own, self.own.offered(mapping)
        if self.own is not before:
            self.history.append((self.sweeps, self.own.cost))
            self.offer(mapping)
