"""Annealing, large moves, group moves and tabu search in turn, each starting from what the others have found."""

import math
from collections import deque
from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.search.budget import finish
from qsapviz.search.mappings.annealing import Annealer
from qsapviz.search.mappings.group_moves import exchanged, group_work, regrouped
from qsapviz.search.mappings.large_moves import LargeMoves
from qsapviz.search.mappings.tabu import tabu_search

#: Each kind of move's share of the work; it doubles for the kind that made the last improvement.
SHARES = {"annealing": 3, "large": 2, "groups": 1, "tabu": 2}


class Improver:
    """Advances as ``steps`` is iterated, which never ends, and can be offered mappings in between."""

    def __init__(self, annealer: Annealer, clock: Clock, seed: int) -> None:
        self.annealer, self.graph, self.clock = annealer, annealer.graph, clock
        self.mapping: Ints | None = None
        self.cost = math.inf
        self._rng = np.random.default_rng([seed, 1])
        self._large = LargeMoves(self.graph, annealer.near, self._rng, clock)
        self._starts: dict[str, deque[Ints]] = {kind: deque(maxlen=12) for kind in ("large", "groups")}
        self._regrouped: tuple[float, Ints] | None = None
        self._lucky = ""

    def offer(self, mapping: Ints) -> None:
        """A mapping to start from, even if it is not the best."""
        self._keep(mapping, self._lucky)
        for starts in self._starts.values():
            starts.append(mapping)

    def steps(self, annealing: bool = True, moves: bool = True) -> Iterator[int]:
        """Yields its work."""
        kinds = {"annealing": self._anneal} if annealing else {}
        kinds |= (
            {"groups": self._move_groups, "large": self._move_large, "tabu": self._walk_with_tabu}
            if moves
            else {}
        )
        spent = dict.fromkeys(kinds, 0.0)
        while True:
            kind = min(spent, key=spent.__getitem__)
            for work in kinds[kind]():
                spent[kind] += work / (SHARES[kind] * (2 if kind == self._lucky else 1))
                yield work

    def _anneal(self) -> Iterator[int]:
        annealer = self.annealer
        done = annealer.sweeps
        for _ in annealer.run(annealer.next_run, self.clock):
            yield (annealer.sweeps - done) * annealer.sweep_work
            done = annealer.sweeps
        self._keep(annealer.latest, "annealing")
        for starts in self._starts.values():
            if not starts:
                starts.append(annealer.latest)
        yield 50_000

    def _move_large(self) -> Iterator[int]:
        starts = self._starts["large"]
        if starts:
            found = yield from self._large.descend(self.annealer.descended(starts.pop()))
        else:
            found = yield from self._large.descend(self._best(), self._rng.random() * self.annealer.gap)
        self._keep(found, "large")
        yield 0

    def _move_groups(self) -> Iterator[int]:
        starts, near = self._starts["groups"], self.annealer.near
        mapping = starts.pop() if starts else self._shaken(self._best())
        cost = math.inf
        while True:
            mapping, looked = regrouped(near, mapping)
            mapping = self.annealer.descended(mapping)
            before, cost = cost, self._keep(mapping, "groups")
            yield (looked + 1) * (20_000 + group_work(near)) + 6 * self.annealer.sweep_work
            if not cost < before:
                break
        if self._regrouped is None or self.cost < cost < self._regrouped[0]:
            self._regrouped = cost, mapping

    def _walk_with_tabu(self) -> Iterator[int]:
        """Let single processes settle among the groups of the best regrouping since last time, or the best."""
        start, self._regrouped = self._regrouped, None
        mapping = start[1] if start and self._rng.random() < 0.5 else self._best()
        found = yield from tabu_search(self.annealer.near, self.annealer.walk, mapping, self._rng)
        self._keep(found, "tabu")
        yield 50_000

    def _shaken(self, mapping: Ints) -> Ints:
        """Some groups, or a part of one, on other processors."""
        rng, p = self._rng, self.graph.p
        if rng.random() < 0.25:
            leaving = (mapping == rng.choice(mapping)) & (rng.random(len(mapping)) < 0.5)
            mapping = np.where(leaving, rng.integers(p), mapping)
        for _ in range(rng.geometric(0.3)):
            mapping = exchanged(mapping, rng.choice(mapping), rng.integers(p))
        return mapping

    def _best(self) -> Ints:
        return self.annealer.latest if self.mapping is None else self.mapping

    def _keep(self, mapping: Ints, kind: str) -> float:
        cost = self.graph.cost(mapping)
        if cost < self.cost:
            self.mapping, self.cost, self._lucky = mapping, cost, kind
            if kind != "large":
                self._starts["large"].append(mapping)
        return cost


@cache
def compile_moves() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    ends = np.array(list(combinations(range(4), 2)))
    annealer = Annealer(CostGraph.from_tables(np.zeros((4, 2)), ends, np.tile(np.eye(2), (6, 1, 1))), 0)
    regrouped(annealer.near, annealer.latest)
    finish(tabu_search(annealer.near, annealer.walk, annealer.latest, annealer.rng))
    finish(LargeMoves(annealer.graph, annealer.near, annealer.rng, Clock()).move(annealer.latest))
