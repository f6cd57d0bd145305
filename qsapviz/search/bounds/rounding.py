"""Comparing costs and bounds with room left for rounding error, and what whole-number costs allow."""

import math

import numpy as np

from qsapviz.model import CostGraph, Ints


def difference(upper: float, lower: float) -> float:
    """``upper - lower``, and 0 where they are both ∞ or differ only by rounding error."""
    return 0.0 if math.isclose(upper, lower, rel_tol=1e-12) else upper - lower


def relative_gap(cost: float, bound: float) -> float | None:
    """The gap as a fraction of the cost's size; None where the cost is 0 or either is ∞."""
    return difference(cost, bound) / abs(cost) if cost and math.isfinite(cost - bound) else None


def least_gain(graph: CostGraph, mapping: Ints | None) -> float:
    """How far below a mapping's cost a bound must lie for a better mapping to be possible."""
    if mapping is None:
        return 0.5 if graph.integral else 0.0
    size = float(np.abs(graph.u[np.arange(graph.n), mapping]).sum() + np.abs(graph.arc_costs(mapping)).sum())
    return 1 - _error(size) if graph.integral and size < 2**53 else 1e-12 * size


def rounded_up(graph: CostGraph, bound: float) -> float:
    """A lower bound, raised to a whole number if every mapping costs one."""
    if not (graph.integral and abs(bound) < 2**52):
        return bound
    return float(math.ceil(bound - _error(abs(bound) + abs(graph.constant))))


def _error(size: float) -> float:
    return min(0.5, 1e-6 + 1e-9 * size)
