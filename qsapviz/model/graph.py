"""The communication graph with its initial labels, as the arrays that the solvers work on."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qsapviz.model.numbers import Floats, Ints

#: Two sums of costs are equal but for rounding error if they differ by this share of their terms.
ROUNDING = 1e-12
#: The constant is added once, so it blurs only so many units in its last place.
CONSTANT_ULPS = 4
#: Additions that a bound makes beside one for each process and arc.
_FURTHER_ADDITIONS = 16


def flow_table(flow: float, distance: Floats) -> Floats:
    """What a flow costs on each pair of processors. Any flow, of either sign, is forbidden at distance ∞."""
    if flow == 0:
        return np.zeros_like(distance)
    return np.where(np.isinf(distance), np.inf, flow * distance)


@dataclass(frozen=True, eq=False)
class CostGraph:
    """A pairwise cost minimisation: ``constant + Σ u[i][ρ(i)] + Σ table(a)[ρ(ends[a,0]), ρ(ends[a,1])]``.

    An arc's label is ``tables[table_of[a]]``, or, where ``table_of[a]`` is -1, is computed on demand as
    ``flows[a,0]·distance + flows[a,1]·distanceᵀ``, so that form (1.1) needs no p × p table an arc.
    ``distance`` is finite: where an instance's is not, its arcs come as tables. Treat all arrays as
    read-only. ``cost`` and the reductions ignore ``loads`` and ``capacities``; see ``capacity.py``.
    """

    u: Floats  # n × p, self-flows included
    ends: Ints  # m × 2, never a loop
    flows: Floats  # m × 2
    table_of: Ints  # m
    tables: Floats  # k × p × p
    distance: Floats  # p × p
    weights: Floats  # m, for "heaviest first"
    constant: float = 0.0
    loads: Floats | None = None  # n; None for 1 each
    capacities: Floats | None = None  # p; None for no limit

    @classmethod
    def from_tables(cls, u: Floats, ends: Ints, tables: Floats, constant: float = 0.0) -> "CostGraph":
        """A graph in form (1.2)."""
        m, p = len(ends), u.shape[1]
        tables = np.array(tables, dtype=np.float64, order="C").reshape(m, p, p)
        return cls(
            u=np.array(u, dtype=np.float64, order="C"),
            ends=np.array(ends, dtype=np.int64).reshape(m, 2),
            flows=np.zeros((m, 2)),
            table_of=np.arange(m, dtype=np.int64),
            tables=tables,
            distance=np.zeros((p, p)),
            weights=table_weights(tables),
            constant=constant,
        )

    @property
    def n(self) -> int:
        return self.u.shape[0]

    @property
    def m(self) -> int:
        return self.ends.shape[0]

    @property
    def p(self) -> int:
        return self.u.shape[1]

    @property
    def capacitated(self) -> bool:
        """Whether any processor has a limit."""
        return self.capacities is not None

    def table(self, arc: int) -> Floats:
        """The initial label of an arc; rows are the processors of ``ends[arc, 0]``."""
        if self.table_of[arc] >= 0:
            return self.tables[self.table_of[arc]]
        return self.flows[arc, 0] * self.distance + self.flows[arc, 1] * self.distance.T

    def arc_costs(self, mapping: Ints) -> Floats:
        """What each arc costs under a mapping."""
        r, s = mapping[self.ends[:, 0]], mapping[self.ends[:, 1]]
        costs = self.flows[:, 0] * self.distance[r, s] + self.flows[:, 1] * self.distance[s, r]
        tabled = self.table_of >= 0
        costs[tabled] = self.tables[self.table_of[tabled], r[tabled], s[tabled]]
        return costs

    def cost(self, mapping: Ints) -> float:
        return float(self.constant + self.u[np.arange(self.n), mapping].sum() + self.arc_costs(mapping).sum())

    @cached_property
    def negative_arc(self) -> int | None:
        """An arc whose label has a negative entry, if there is one."""
        tabled = self.table_of >= 0
        suspect = np.zeros(self.m, dtype=bool)
        suspect[tabled] = self.tables.min(axis=(1, 2))[self.table_of[tabled]] < 0
        suspect[~tabled] = (self.flows[~tabled] < 0).any(axis=1) | (self.distance.min() < 0)
        return next((int(arc) for arc in np.flatnonzero(suspect) if self.table(int(arc)).min() < 0), None)

    @cached_property
    def integral(self) -> bool:
        """Whether every mapping costs a whole number, so that a lower bound may be rounded up."""
        arrays = (self.u, self.flows, self.tables, self.distance, np.array(self.constant))
        return all(np.array_equal(array, np.rint(array)) for array in arrays)

    @cached_property
    def dearest(self) -> float:
        """No mapping without a forbidden choice costs more: every label at its greatest allowed entry."""
        flows = self.flows[self.table_of < 0]
        own = self.u.max(axis=1, where=self.u < np.inf, initial=-np.inf)
        tables = self.tables.max(axis=(1, 2), where=self.tables < np.inf, initial=-np.inf)
        on_flows = np.maximum(flows * self.distance.min(), flows * self.distance.max())
        terms = np.concatenate([own, tables[self.table_of[self.table_of >= 0]], on_flows.ravel()])
        terms = terms[terms > -np.inf]
        slack = 1e-6 * np.abs(terms).sum() + CONSTANT_ULPS * math.ulp(self.constant)
        return float(self.constant + terms.sum() + slack)

    @cached_property
    def _least_size(self) -> float:
        """A part of ``size`` that every mapping has: each table's entry that is nearest to 0."""
        tables = self.tables.min(axis=(1, 2), initial=np.inf).clip(min=0)[self.table_of[self.table_of >= 0]]
        on_flows = np.abs(self.flows[self.table_of < 0].sum(axis=1)).sum() * np.abs(self.distance).min()
        return float(np.abs(self.u).min(axis=1).sum() + tables.sum() + on_flows)

    def size(self, mapping: Ints) -> float:
        """The sum of a mapping's terms, without their signs and without the constant."""
        return float(np.abs(self.u[np.arange(self.n), mapping]).sum() + np.abs(self.arc_costs(mapping)).sum())

    def rounding_error(self, size: float) -> float:
        """How far two ways of adding up terms of this ``size`` can differ.

        What every mapping pays gets only the error of adding it up, so that a large offset hides no real gap.
        """
        offset = min(size, self._least_size)
        adding = min(ROUNDING, (self.n + self.m + _FURTHER_ADDITIONS) * math.ulp(1.0))
        return ROUNDING * (size - offset) + adding * offset

    def meets(self, mapping: Ints, bound: float) -> bool:
        """Whether a mapping's recomputed cost meets a lower bound, rounding error apart: it is optimal."""
        if not math.isfinite(size := self.size(mapping)):
            return False
        tolerance = self.rounding_error(size) + CONSTANT_ULPS * math.ulp(self.constant)
        if self.integral and size + abs(self.constant) < 2**53:
            tolerance = min(tolerance, 0.5)
        return bool(self.cost(mapping) - bound <= tolerance)


def table_weights(tables: Floats) -> Floats:
    """The mean of each table, a forbidden entry counting as more than any table's finite entries together."""
    forbidden = np.isinf(tables)
    if not forbidden.any():
        return tables.mean(axis=(1, 2))
    finite = np.where(forbidden, 0.0, tables)
    heavy = 2 * np.abs(finite).sum(axis=(1, 2)).max() + 1
    return finite.mean(axis=(1, 2)) + heavy * forbidden.mean(axis=(1, 2))
