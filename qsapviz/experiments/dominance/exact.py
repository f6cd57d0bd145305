"""Exact values on an instance so small that its mappings can be listed.

The ascent only approaches LD and LD′. Here they are linear programs, the duals of (4.5) and (4.8): each part takes a
mixture of whole mappings, and the copies of a process must agree, for LD in their share of every processor, and for
LD′ only in the mean of the processor's number.
"""

import math
from collections.abc import Sequence
from fractions import Fraction
from functools import cache, cached_property
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds import Bound, arc_order, partition
from qsapviz.lower_bounds.five import li_bound, partition_bounds
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.capacity import loads_of, room_of
from qsapviz.search.bounds.highs import highs_with
from qsapviz.search.bounds.linear import linear_bound
from qsapviz.search.solving.solver import run_alone

#: The most mappings, p to the power n, that are listed: 4 processes on 9 processors, or 8 on 3.
MOST_MAPPINGS = 6_561
#: The bounds that have no exact value here. They count with what a run of so many rough nanoseconds reaches.
ITERATED = ("sdp", "priced")
_WORK = 20_000_000
#: With whole costs a linear program's value is a fraction with a small denominator, and is rounded to it.
_LARGEST_DENOMINATOR = 1_000


class Mixture(NamedTuple):
    """A part's ``mappings`` (k × n), each with its weight. The weights add up to 1."""

    weights: Floats
    mappings: Ints


class ExactValues:
    """Each bound's value by key, computed when it is first asked for. None where it does not apply."""

    def __init__(self, graph: CostGraph) -> None:
        self.graph = graph
        self._known: dict[str, float | None] = {}

    def __getitem__(self, key: str) -> float | None:
        if key not in self._known:
            self._known[key] = self._compute(key)
        return self._known[key]

    def _compute(self, key: str) -> float | None:
        match key:
            case "tree" | "tree_p" | "red" | "red_p":
                return self.bound(key).value
            case "li_red":
                return li_bound(self.graph).value
            case "ld" | "ld_prime":
                parts = self.bound("red_p").parts
                return (
                    self["red_p"]
                    if len(parts) == 1
                    else decomposition(self.graph, parts, key == "ld_prime")[0]
                )
            case "lp":
                return linear_bound(self.graph).value
            case "optimum":
                return best_mapping(self.graph)[0]
        return run_alone(key, self.graph, None, work=_WORK).value(key)

    def bound(self, key: str) -> Bound:
        """Tree, Tree_P, Red or Red_P, with its parts."""
        subgraph, whole = self._forests if key.startswith("tree") else self._reducible_parts
        return whole if key.endswith("_p") else subgraph

    @cached_property
    def _forests(self) -> tuple[Bound, Bound]:
        return partition_bounds(self.graph, partition(self.graph, arc_order(self.graph), forests=True))

    @cached_property
    def _reducible_parts(self) -> tuple[Bound, Bound]:
        return partition_bounds(self.graph, partition(self.graph, arc_order(self.graph)))


@cache
def every_mapping(n: int, p: int) -> Ints:
    return np.indices((p,) * n).reshape(n, -1).T


def part_costs(graph: CostGraph, arcs: Sequence[int] | Ints, first: bool) -> Floats:
    """What each of ``every_mapping`` costs on these arcs. The first part also has the processes and the constant."""
    mappings = every_mapping(graph.n, graph.p)
    costs = (
        graph.constant + graph.u[np.arange(graph.n), mappings].sum(axis=1)
        if first
        else np.zeros(len(mappings))
    )
    for arc in arcs:
        i, j = graph.ends[arc]
        costs += graph.table(arc)[mappings[:, i], mappings[:, j]]
    return costs


def best_mapping(graph: CostGraph) -> tuple[float, Ints]:
    """The optimum, which is ∞ if no mapping is allowed, and a mapping that reaches it."""
    mappings, costs = every_mapping(graph.n, graph.p), part_costs(graph, range(graph.m), first=True)
    if graph.capacitated:
        loads = loads_of(graph) @ (mappings[:, :, None] == np.arange(graph.p))
        costs[(loads > room_of(graph)).any(axis=1)] = math.inf
    return float(costs.min()), mappings[costs.argmin()]


def decomposition(graph: CostGraph, parts: Sequence[Ints], prime: bool) -> tuple[float, list[Mixture]]:
    """LD, or LD′ if ``prime``, and the parts' mixtures that reach it. With no allowed mixture, ∞ and none."""
    mappings, count = every_mapping(graph.n, graph.p), len(parts)
    # What the copies must agree in, for each mapping. One processor's share follows from the others'.
    shares = (mappings[:, :, None] == np.arange(1, graph.p)).reshape(len(mappings), -1)
    agreed = (mappings if prime else shares).T.astype(float)
    first_less_later = np.hstack([np.ones((count - 1, 1)), -np.eye(count - 1)])
    matrix = np.vstack([np.kron(np.eye(count), np.ones(len(mappings))), np.kron(first_less_later, agreed)])
    right = np.concatenate([np.ones(count), np.zeros(len(matrix) - count)])
    costs = np.concatenate([part_costs(graph, part, first=k == 0) for k, part in enumerate(parts)])

    columns, rows = np.nonzero(matrix.T)
    solver = highs_with(costs, (rows, columns, matrix[rows, columns]), right, right)
    solver.run()
    if solver.getModelStatus().name == "kInfeasible":
        return math.inf, []
    weights = np.array(solver.getSolution().col_value).reshape(count, -1).round(12)
    value = solver.getObjectiveValue()
    fraction = float(Fraction(value).limit_denominator(_LARGEST_DENOMINATOR))
    mixtures = [Mixture(row[row > 0], mappings[row > 0]) for row in weights]
    return fraction if math.isclose(fraction, value, rel_tol=1e-10, abs_tol=1e-10) else value, mixtures
