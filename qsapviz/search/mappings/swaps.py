"""Mappings that fit: tabu search with swaps, from starts that are bred from its own best results.

A start takes each process's processor from one of two earlier results, so it keeps what they agree on (a memetic
algorithm), or it is one of them with some processors' processes exchanged. It may
overload processors, and the walk mends that first.
"""

import math
from collections.abc import Generator

import numpy as np

from qsapviz.lower_bounds.clock import SLICE
from qsapviz.model import Ints
from qsapviz.search.mappings import swap_kernels
from qsapviz.search.mappings.group_moves import exchanged
from qsapviz.search.mappings.walking import Mover, SwappingWalker
from qsapviz.search.method import Steps

#: Each move looks at every pair of processes. With more than this many, annealing makes better use of the time.
MOST_PROCESSES = 400
#: A walk makes between so many moves for each process, and a move stays tabu for up to these shares of n moves.
MOVES, TENURE = (5, 60), (0.2, 1.5)
#: How many results are bred from, and after how many walks without a new one they are all dropped.
POPULATION, PATIENCE = 12, 40


class Swaps(Mover):
    stream = 4

    def steps(self) -> Steps:
        population: dict[float, Ints] = {}  # by cost, which keeps copies out
        failures = 0
        while self.graph.n <= MOST_PROCESSES:
            found = yield from self._walk(self._start(list(population.values())))
            self.offer(found)
            cost = self.record.cost_of(found)
            failures += 1
            if cost < math.inf and cost not in population:
                population[cost] = found
                if len(population) <= POPULATION or population.pop(max(population)) is not found:
                    failures = 0
            if failures > PATIENCE:
                population, failures = {}, 0
            yield 100_000

    def _start(self, population: list[Ints]) -> Ints:
        rng, n, p = self.walker.rng, self.graph.n, self.graph.p
        if len(population) < POPULATION:
            return rng.integers(p, size=n)
        first, second = (population[k] for k in rng.choice(POPULATION, 2, replace=False))
        if rng.random() < 0.5:
            return np.where(rng.random(n) < 0.5, first, second)
        for _ in range(rng.integers(1, 2 + p // 3)):
            first = exchanged(first, rng.choice(first), rng.integers(p))
        return first

    def _walk(self, start: Ints) -> Generator[int, None, Ints]:
        walker, n, p = self.walker, self.graph.n, self.graph.p
        assert isinstance(walker, SwappingWalker)
        move_work = (
            100 + n * (n + 2 * p) * (1 if walker.equal_loads else 2) + self.graph.m * (48 + 2 * p) // n
        )
        moves, tenure = n * int(walker.rng.integers(*MOVES)), 2 + n * walker.rng.uniform(*TENURE)
        corrections, tabu = np.zeros((n, n)), np.zeros((n, p), np.int64)
        walker.begin(start)
        for first in range(0, moves, chunk := 1 + SLICE // move_work):
            end = min(first + chunk, moves)
            swap_kernels.tabu_walk(
                walker.near, walker.walk, walker.loading, corrections, tabu, tenure, first, end
            )
            yield (end - first) * move_work
        return walker.walk.best.copy()
