"""All that several runs, and the user, have found out about one instance. Adding to it never loses ground."""

import math
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import TypeVar

from qsapviz.lower_bounds import Bounds, Lagrangean, five_bounds
from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import CostGraph, Instance, Ints
from qsapviz.search.bounds.rounding import difference, rounded_up
from qsapviz.search.budget import SOLVE_MEMORY
from qsapviz.search.entrant import Found
from qsapviz.search.mappings.annealing import Annealing, anneal
from qsapviz.search.solving.registry import ALL_BOUND_NAMES
from qsapviz.search.solving.solution import Solution
from qsapviz.search.solving.solver import solve

T = TypeVar("T")


@dataclass(frozen=True, eq=False)
class Survey:
    """The best interval, the best result of each method, and the latest run as ``solution``."""

    graph: CostGraph
    lower_bound: float = -math.inf
    cost: float = math.inf
    mapping: Ints | None = None
    five: Bounds | None = None
    lagrangean: Lagrangean | None = None
    annealing: Annealing | None = None
    solution: Solution | None = None
    further: dict[str, Found] = field(default_factory=dict)

    semidefinite = property(lambda self: self.further.get("sdp"))
    wide = property(lambda self: self.further.get("wide"))

    @property
    def bound_seconds(self) -> dict[str, float]:
        return self.solution.bound_seconds if self.solution else {}

    @property
    def settled(self) -> bool:
        """Whether the mapping is proved optimal, or it is proved that there is none."""
        return self.lower_bound >= self.cost

    @property
    def reducible(self) -> bool:
        return self.five is not None and self.five.reducible

    @property
    def bounds(self) -> dict[str, float | None]:
        """Every lower bound; None for one that does not apply or has not been computed."""
        values: dict[str, float | None] = dict.fromkeys(k for k in ALL_BOUND_NAMES if k != "priced") | dict(
            self.five or {}
        )
        if self.lagrangean:
            values["ld_prime"] = min(self.lagrangean.ld_prime.value, self.cost)
            values["ld"] = min(self.lagrangean.ld.value, self.cost)
        elif self.reducible or values["red_p"] == math.inf:
            values["ld_prime"] = values["ld"] = values["red_p"]
        for key, found in self.further.items():
            if found.value is not None:
                values[key] = min(found.value, self.cost)
        return values

    @property
    def proof(self) -> str | None:
        """The key of the first bound that settles the instance with no search, if one does."""
        for key, value in self.bounds.items():
            if value is not None and difference(self.cost, rounded_up(self.graph, value)) <= 0:
                return key
        return None

    def offered(self, mapping: Ints | None, bound: float | None = None) -> "Survey":
        """With a mapping, if it is cheaper, and a valid lower bound, if it is higher; or else itself."""
        best, cost, lower = self.mapping, self.cost, self.lower_bound
        if mapping is not None and difference(cost, offer := self.graph.cost(mapping)) > 0:
            best, cost = mapping, offer
        if bound is not None:
            lower = max(lower, rounded_up(self.graph, bound))
        if lower > cost or (best is not None and self.graph.meets(best, lower)):
            lower = cost
        if (cost, lower) == (self.cost, self.lower_bound):
            return self
        return replace(self, mapping=best, cost=cost, lower_bound=lower)

    def with_five(self, five: Bounds | None) -> "Survey":
        survey = replace(
            self, five=_better(five, self.five, lambda x: sum(v is not None for v in x.values()))
        )
        for bound in five.details.values() if five and five is survey.five else ():
            survey = survey.offered(bound.mapping, bound.value)
        return replace(survey, lower_bound=survey.cost) if survey.reducible else survey

    def with_further(self, results: Mapping[str, Found]) -> "Survey":
        """With results of bounds from beyond the paper, where they are the better ones."""
        survey = self
        for key, found in results.items():
            better = max(found, self.further.get(key, found), key=merit)
            survey = replace(survey, further=survey.further | {key: better}).offered(
                found.mapping, found.value
            )
        return survey

    def with_solution(self, solution: Solution) -> "Survey":
        survey = self.with_five(solution.five).offered(solution.indices, solution.lower_bound)
        survey = survey.with_further(solution.further)
        return replace(
            survey,
            lower_bound=survey.cost if solution.settled else survey.lower_bound,
            lagrangean=_better(self.lagrangean, solution.lagrangean, lambda x: x.ld.value),
            annealing=_better(self.annealing, solution.annealing, lambda x: -x.cost),
            solution=solution,
        )


def merit(found: Found) -> float:
    return -math.inf if found.value is None else found.value


def _better(first: T | None, second: T | None, worth: Callable[[T], float]) -> T | None:
    """The one of greater worth; the second on a tie."""
    return max((x for x in (second, first) if x is not None), key=worth, default=None)


def first_look(graph: CostGraph) -> Survey:
    """The five bounds, timed without compiling, and the best of their mappings."""
    return Survey(graph).with_five(five_bounds(graph))


def solve_for_show(
    instance: Instance,
    time_limit: float,
    seed: int = 0,
    engine: str = "builtin",
    stop: Stop | None = None,
    report: Callable[[Solution], None] | None = None,
    memory: int = SOLVE_MEMORY,
) -> Solution:
    """``solve``, and a short annealing even on a reducible graph, so that there is one to compare with."""
    solution = solve(instance, time_limit, seed, engine, stop=stop, report=report, memory=memory)
    if solution.annealing or solution.stopped or not solution.optimal:
        return solution
    annealing = anneal(instance.graph, seed=seed, sweeps=1000, time_limit=time_limit / 10, stop=stop)
    return replace(solution, annealing=annealing)
