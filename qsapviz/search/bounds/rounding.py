"""Comparing costs and bounds with room left for rounding error, and what whole-number costs allow."""

import math

import numpy as np

from qsapviz.model import CostGraph, Ints
from qsapviz.model.graph import CONSTANT_ULPS, ROUNDING

#: A difference of this much is shown however large the two numbers are, if they have the digits for it.
_ALWAYS_SHOWN = 1e-3


def difference(upper: float, lower: float) -> float:
    """``upper - lower``, and 0 where they are both ∞ or differ only by rounding error."""
    if not math.isclose(upper, lower, rel_tol=ROUNDING):
        return upper - lower
    return upper - lower if abs(upper - lower) > max(_ALWAYS_SHOWN, _last_places(upper)) else 0.0


def _last_places(value: float) -> float:
    """What a few additions can lose of a number. Whole numbers below 2⁵³ are added exactly."""
    error = CONSTANT_ULPS * math.ulp(value)
    return min(error, 0.5) if abs(value) < 2**53 else error


def relative_gap(cost: float, bound: float) -> float | None:
    """The gap as a fraction of the cost's size; None where the cost is 0 or either is ∞."""
    return difference(cost, bound) / abs(cost) if cost and math.isfinite(cost - bound) else None


def least_gain(graph: CostGraph, mapping: Ints | None) -> float:
    """How far below a mapping's cost a bound must lie for a better mapping to be possible."""
    if mapping is None:
        return 0.5 if graph.integral else 0.0
    size = graph.size(mapping)
    return 1 - _error(size) if graph.integral and size < 2**53 else graph.rounding_error(size)


def or_infinite(graph: CostGraph, bound: float) -> float:
    """A lower bound, or ∞ if no mapping costs so much: then there is none."""
    return math.inf if bound > graph.dearest + 1e-6 else bound


def rounded_up(graph: CostGraph, bound: float) -> float:
    """A lower bound, raised to a whole number if every mapping costs one, and to ∞ if none costs so much."""
    bound = or_infinite(graph, bound)
    if not (graph.integral and abs(bound) < 2**52):
        return bound
    return float(math.ceil(bound - _error(abs(bound) + abs(graph.constant))))


def least_labels(graph: CostGraph) -> float:
    """The bound that needs no work: every process and every arc at its own least cost."""
    flows = graph.flows[graph.table_of < 0]
    on_flows = np.minimum(flows * graph.distance.min(), flows * graph.distance.max()).sum()
    on_tables = graph.tables.min(axis=(1, 2))[graph.table_of[graph.table_of >= 0]].sum()
    return float(graph.constant + graph.u.min(axis=1).sum() + on_flows + on_tables)


class Margin:
    """How far rounding error can have lifted a bound that was computed from a graph's shifted costs.

    Shifted labels are never negative, so their error is a share of the bound's height above ``least_labels``.
    """

    def __init__(self, graph: CostGraph) -> None:
        self._least, self._constant = least_labels(graph), graph.constant

    def __call__(self, value: float) -> float:
        if not math.isfinite(value - self._least):
            return 0.0
        terms = abs(value - self._constant) + abs(self._least - self._constant)
        return 2e-13 * abs(value - self._least) + 1e-15 * terms + math.ulp(1.0) * abs(self._constant)


def _error(size: float) -> float:
    return min(0.5, 1e-6 + 1e-9 * size)
