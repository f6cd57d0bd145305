"""The one record of what is known about an instance. Every method reports to it, and every screen reads from it.

It alone accepts a mapping, and it alone says "optimal" or "infeasible". A record never changes: adding to one gives
a new one, which has lost no ground. So it can be handed between threads and visitors as it is.
"""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import Any, Literal

from qsapviz.model import CostGraph, Ints
from qsapviz.model.capacity import fits
from qsapviz.search.bounds.rounding import least_gain, rounded_up

Status = Literal["optimal", "feasible", "infeasible", "unknown"]


class Interval:
    """The optimum lies between ``lower_bound`` and ``cost``, which is ∞ while no mapping is known."""

    lower_bound: float
    cost: float

    @property
    def settled(self) -> bool:
        """Whether nothing is left to find: the mapping is optimal, or there is none."""
        return self.lower_bound >= self.cost

    @property
    def status(self) -> Status:
        if self.cost == math.inf:
            return "infeasible" if self.settled else "unknown"
        return "optimal" if self.settled else "feasible"

    @property
    def optimal(self) -> bool:
        return self.status == "optimal"


@dataclass(frozen=True, eq=False)
class Result:
    """What one method gave: a lower bound as ``value``, a ``mapping``, both, or the ``reason`` why neither.

    ``settings`` are what it ran with, such as its width. If it is ``replayable``, a run on the instance with those
    settings gives the same value; inside a search, a method is helped by the others. ``cut_short`` says that it could
    have gone on. ``detail`` is the method's own account: a ``Bounds``, ``Lagrangean``, ``Wide`` and so on.
    """

    key: str
    value: float | None = None
    mapping: Ints | None = None
    seconds: float = 0.0
    settings: Mapping[str, int | str] = field(default_factory=dict)
    cut_short: bool = False
    replayable: bool = False
    reason: str = ""
    nodes: int = 0
    detail: Any = None


@dataclass(frozen=True, eq=False)
class Record(Interval):
    """The best mapping (the incumbent), the best lower bound, and each method's best result by key.

    ``bound_by`` is the key of the method that gave the bound; ``proof`` is the one to name.
    """

    graph: CostGraph = field(repr=False)
    lower_bound: float = -math.inf
    cost: float = math.inf
    mapping: Ints | None = None
    bound_by: str = ""
    results: Mapping[str, Result] = field(default_factory=dict, repr=False)

    def cost_of(self, mapping: Ints | None) -> float:
        """What a mapping costs; ∞ if it makes a forbidden choice or overloads a processor."""
        return self.graph.cost(mapping) if mapping is not None and fits(self.graph, mapping) else math.inf

    def is_optimal(self, mapping: Ints) -> bool:
        return fits(self.graph, mapping) and self.graph.meets(mapping, self.lower_bound)

    @cached_property
    def cutoff(self) -> float:
        """A part of the search whose bound reaches this holds no better mapping."""
        return self.cost - least_gain(self.graph, self.mapping)

    def offered(self, mapping: Ints | None = None, bound: float | None = None, by: str = "") -> "Record":
        """With a mapping, if it fits and is cheaper, and a valid lower bound, if it is higher; or else itself."""
        best, cost, lower = self.mapping, self.cost, self.lower_bound
        if mapping is not None and mapping is not best and (offer := self.cost_of(mapping)) < cost:
            best, cost = mapping.copy(), offer
        if bound is not None:
            lower = max(lower, min(rounded_up(self.graph, bound), self.cost))
        if (cost, lower) == (self.cost, self.lower_bound):
            return self
        by = by if lower > self.lower_bound else self.bound_by
        if lower > cost or (best is not None and self.graph.meets(best, lower)):
            lower = cost
        return replace(self, mapping=best, cost=cost, lower_bound=lower, bound_by=by)

    def proved(self, by: str) -> "Record":
        """After an exact method has ruled out every mapping that is cheaper than the incumbent."""
        return self if self.settled else replace(self, lower_bound=self.cost, bound_by=by)

    def reported(self, *results: Result) -> "Record":
        """With the results' mappings and bounds, and with each result itself unless its method has a better one."""
        record, kept = self, dict(self.results)
        for result in results:
            record = record.offered(result.mapping, result.value, result.key)
            kept[result.key] = max(result, kept.get(result.key, result), key=self._merit)
        return replace(record, results=kept)

    def merged(self, other: "Record") -> "Record":
        """With all that another record of the same instance holds."""
        record = self.reported(*other.results.values()).offered(
            other.mapping, other.lower_bound, other.bound_by
        )
        return record.proved(other.bound_by) if other.settled else record

    def _merit(self, result: Result) -> tuple[bool, bool, float, bool]:
        """A result that can be played again comes first, so that what is listed is what is played."""
        worth = -self.cost_of(result.mapping) if result.value is None else result.value
        return result.value is not None or not result.reason, result.replayable, worth, not result.cut_short

    def value(self, key: str) -> float | None:
        """A method's lower bound, if it has one. Rounding error never shows it above the incumbent's cost."""
        value = self.results[key].value if key in self.results else None
        return None if value is None else min(value, self.cost)

    def detail(self, key: str) -> Any:
        """A method's own account of its result, or None."""
        return self.results[key].detail if key in self.results else None

    @property
    def reducible(self) -> bool:
        """Whether the paper's bounds have found the graph reducible."""
        return bool((five := self.detail("red")) and five.reducible)

    @property
    def skipped(self) -> dict[str, str]:
        """Why each method that was ruled out was."""
        return {key: each.reason for key, each in self.results.items() if each.reason and each.value is None}

    def follows_from(self, bound: float | None) -> bool:
        """Whether this bound by itself gives the record's lower bound."""
        alone = Record(self.graph, cost=self.cost, mapping=self.mapping).offered(None, bound)
        return alone.lower_bound >= self.lower_bound > -math.inf

    @property
    def proof(self) -> str:
        """The key of the first result that gives the lower bound by itself; failing that, ``bound_by``."""
        return next(
            (key for key, each in self.results.items() if self.follows_from(each.value)), self.bound_by
        )
