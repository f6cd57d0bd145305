"""Random instances that are the same on any machine and in every release.

Links and assignments hold only a seed, so no draw here may change. Only ``random.random`` is drawn from:
Python keeps its sequence the same from version to version, which NumPy does not promise.
"""

import math
import random
from collections.abc import Iterable
from dataclasses import replace
from itertools import combinations
from typing import TypeVar

import numpy as np

from qsapviz.model import Arc, Floats, Instance

T = TypeVar("T")


class Dice:
    def __init__(self, seed: str) -> None:
        self._random = random.Random(seed).random

    def below(self, limit: int) -> int:
        return int(self._random() * limit)

    def shuffled(self, items: Iterable[T]) -> list[T]:
        return sorted(items, key=lambda _: self._random())

    def table(self, rows: int, columns: int, least: int, largest: int) -> Floats:
        span = largest + 1 - least
        return np.array([[least + self.below(span) for _ in range(columns)] for _ in range(rows)], float)

    def pairs(self, n: int, m: int) -> list[tuple[int, int]]:
        """The arcs of a connected graph."""
        order = self.shuffled(range(n))
        pairs = [(order[k], order[self.below(k)]) for k in range(1, n)]
        others = [(i, j) for i, j in combinations(range(n), 2) if (i, j) not in pairs and (j, i) not in pairs]
        return [(min(pair), max(pair)) for pair in pairs + self.shuffled(others)[: m - len(pairs)]]

    def instance(self, n: int, m: int, p: int, largest: int, least: int = 0) -> Instance:
        """A connected graph with a table on each arc. No table is symmetric, so that orientation matters."""
        arcs = []
        for i, j in self.pairs(n, m):
            while ((cost := self.table(p, p, least, largest)) == cost.T).all() and p > 1:
                pass
            arcs.append(Arc(i, j, None, cost))
        return Instance(*_names(n, p), self.table(n, p, min(1, largest), largest), tuple(arcs))

    def weighted(self, n: int, m: int, ties: bool) -> Instance:
        """A connected graph of which only the flows matter."""
        flows = [1 + self.below(9) for _ in range(m)] if ties else self.shuffled(range(1, m + 1))
        arcs = tuple(Arc(i, j, flow) for (i, j), flow in zip(sorted(self.pairs(n, m)), flows, strict=True))
        return Instance(*_names(n, 2), np.zeros((n, 2)), arcs, np.ones((2, 2)))

    def loaded(self, instance: Instance, heaviest: int) -> Instance:
        """The instance with loads, and with capacities that leave little room to spare."""
        loads = self.table(1, instance.n, 1, heaviest)[0]
        spare = self.table(1, instance.p, 0, 1)[0]
        return replace(instance, loads=loads, capacities=math.ceil(loads.sum() / instance.p) + spare)

    def varied(self, instance: Instance) -> Instance:
        """The same graph and processors, with a small whole number added to each cost and flow.

        What is forbidden stays forbidden, and an arc's zeros stay, as they usually mean something.
        """

        def away_from_zero(values: Floats) -> Floats:
            return values + np.sign(values) * self.table(instance.p, instance.p, 0, _spread(values))

        most = _spread(np.array([arc.flow or 0.0 for arc in instance.arcs]))
        arcs = [
            arc._replace(flow=arc.flow + np.sign(arc.flow) * self.below(most + 1))
            if arc.cost is None and arc.flow is not None
            else arc._replace(cost=away_from_zero(np.asarray(arc.cost)))
            for arc in instance.arcs
        ]
        more = self.table(instance.n, instance.p, 0, _spread(instance.execution))
        return replace(instance, execution=instance.execution + more, arcs=tuple(arcs))


def _spread(values: Floats) -> int:
    return max(3, math.floor(np.abs(values[np.isfinite(values)]).max(initial=0) / 4))


def _names(n: int, p: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    return tuple("abcdefgh"[:n]), tuple(f"P{r}" for r in range(p))
