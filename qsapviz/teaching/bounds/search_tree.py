"""A search tree that is small enough to work by hand, and the depth-first search of it.

A node places the first few processes. Its bound lets every other process choose its processor alone, paying for
half of each arc to another such process. The halves make the bounds fractional, so that rounding up has work to do.
The nodes of the last level are solved exactly.
"""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from enum import IntEnum
from itertools import product
from typing import NamedTuple

import numpy as np

from qsapviz.model import CostGraph, Floats
from qsapviz.teaching.asking import TOLERANCE
from qsapviz.teaching.bounds.parts import every_cost

#: The processors of the processes that a node has placed. The root is ().
Node = tuple[int, ...]

#: The most nodes on the last level, which decides how deep the tree is.
_MOST_LEAVES = 16
_DEEPEST = 3


class Fate(IntEnum):
    """What a search does with a node. Saved answers hold these numbers."""

    UNSEEN = 0
    BRANCH = 1
    PRUNE = 2
    INCUMBENT = 3


class Visit(NamedTuple):
    """``incumbent`` is its cost on arriving at the node."""

    node: Node
    fate: Fate
    incumbent: float


def rounded_up(bound: float) -> float:
    return float(math.ceil(bound - TOLERANCE)) if math.isfinite(bound) else bound


def free_labels(
    graph: CostGraph, placed: dict[int, int], share: float = 0.5
) -> tuple[float, dict[int, Floats]]:
    """What the placed processes cost among themselves, and what each other one would pay on each processor.

    It pays this ``share`` of an arc to another unplaced process, at the arc's least for that processor.
    """
    paid = graph.constant + sum(graph.u[i, r] for i, r in placed.items())
    labels = {i: graph.u[i].copy() for i in range(graph.n) if i not in placed}
    for arc, (i, j) in enumerate(graph.ends.tolist()):
        table = graph.table(arc)
        if i in placed and j in placed:
            paid += table[placed[i], placed[j]]
        for own, other, rows in ((i, j, table), (j, i, table.T)):
            if own in labels and other in placed:
                labels[own] += rows[:, placed[other]]
            elif own in labels and share:
                labels[own] += share * rows.min(axis=1)
    return float(paid), labels


def node_bound(graph: CostGraph, placed: dict[int, int], share: float = 0.5) -> float:
    paid, labels = free_labels(graph, placed, share)
    return round(paid + sum(float(label.min()) for label in labels.values()), 6)


@dataclass(frozen=True)
class SearchTree:
    """``values`` has each node's bound, or on the last level its optimum, with every node before its children."""

    #: The processes that the levels place.
    order: tuple[int, ...]
    values: dict[Node, float]
    #: Whether every mapping costs a whole number, so that bounds are rounded up.
    whole: bool
    #: Whether a node's children are taken lowest value first, and not as they are listed.
    lowest_first: bool

    @classmethod
    def of(cls, graph: CostGraph, lowest_first: bool) -> "SearchTree":
        """The processes with the most arcs are placed first."""
        depth = max(k for k in range(1, min(_DEEPEST, graph.n - 1) + 1) if graph.p**k <= _MOST_LEAVES)
        degrees = np.bincount(graph.ends.ravel(), minlength=graph.n)
        order = tuple(np.argsort(-degrees, kind="stable")[:depth].tolist())
        costs = np.moveaxis(every_cost(graph, range(graph.m), graph.u) + graph.constant, order, range(depth))
        nodes = sorted(node for k in range(1, depth + 1) for node in product(range(graph.p), repeat=k))
        values = {
            node: round(float(costs[node].min()), 6)
            if len(node) == depth
            else node_bound(graph, dict(zip(order, node, strict=False)))
            for node in nodes
        }
        return cls(order, values, graph.integral, lowest_first)

    @property
    def optimum(self) -> float:
        return min(value for node, value in self.values.items() if self.is_leaf(node))

    def is_leaf(self, node: Node) -> bool:
        return len(node) == len(self.order)

    def children(self, parent: Node) -> list[Node]:
        return [node for node in self.values if node[:-1] == parent]

    def with_value(self, node: Node, value: float) -> "SearchTree":
        return replace(self, values=self.values | {node: value})

    def least_cost(self, node: Node) -> float:
        """No mapping under the node costs less."""
        return rounded_up(self.values[node]) if self.whole else self.values[node]

    def search(self, incumbent: float, margin: float = TOLERANCE, improves: bool = True) -> list[Visit]:
        """A node is worth a visit if it may beat the incumbent by more than the ``margin``.

        The other arguments are for reproducing slips: a negative margin also branches on ties.
        """

        def under(parent: Node) -> Iterator[Visit]:
            nonlocal incumbent
            children = self.children(parent)
            for node in sorted(children, key=self.values.__getitem__) if self.lowest_first else children:
                if self.least_cost(node) >= incumbent - margin:
                    yield Visit(node, Fate.PRUNE, incumbent)
                elif self.is_leaf(node):
                    yield Visit(node, Fate.INCUMBENT, incumbent)
                    incumbent = self.values[node] if improves else incumbent
                else:
                    yield Visit(node, Fate.BRANCH, incumbent)
                    yield from under(node)

        return list(under(()))

    def fates(self, visits: list[Visit]) -> list[int]:
        """For each node, in the order of ``values``."""
        seen = {visit.node: visit.fate for visit in visits}
        return [int(seen.get(node, Fate.UNSEEN)) for node in self.values]
