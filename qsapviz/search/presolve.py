"""Making a graph smaller before it is searched, without changing its optimum."""

from collections.abc import Callable, Iterable
from typing import Protocol

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints


class Simplified(Protocol):
    """``graph`` has the optimum of the graph that was given. Its node k is that one's process ``kept[k]``."""

    graph: CostGraph
    kept: Ints

    def restricted(self, mapping: Ints) -> Ints:
        """A mapping of ``graph`` that costs no more than this one of the given graph."""

    def extended(self, mapping: Ints) -> Ints:
        """A mapping of the given graph that costs what this one of ``graph`` does."""


Simplification = Callable[[CostGraph, Clock], Simplified]


class Presolved:
    """Several simplifications, one after another, as one."""

    def __init__(self, graph: CostGraph, simplifications: Iterable[Simplification], clock: Clock) -> None:
        self.graph, self.kept = graph, np.arange(graph.n)
        self._steps: list[Simplified] = []
        for simplify in simplifications:
            self._steps.append(step := simplify(self.graph, clock))
            self.graph, self.kept = step.graph, self.kept[step.kept]

    def restricted(self, mapping: Ints) -> Ints:
        for step in self._steps:
            mapping = step.restricted(mapping)
        return mapping

    def extended(self, mapping: Ints) -> Ints:
        for step in reversed(self._steps):
            mapping = step.extended(mapping)
        return mapping
