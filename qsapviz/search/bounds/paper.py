"""The paper's bounds, and the prices, as methods: each is an opening within a share of the time."""

import math
from collections.abc import Iterator

from qsapviz.lower_bounds import BOUND_NAMES, Bound, Bounds, Lagrangean, arc_order, five_bounds, partition
from qsapviz.lower_bounds.clock import Clock, Interrupted
from qsapviz.lower_bounds.five import partition_bounds
from qsapviz.lower_bounds.lagrangean_ascent import compile_lagrangean, lagrangean_steps
from qsapviz.lower_bounds.prices import Priced, price_steps
from qsapviz.model import CostGraph, Ints
from qsapviz.reduction import Run, make_plan
from qsapviz.reduction.execute import step_work
from qsapviz.search.bounds.rounding import or_infinite
from qsapviz.search.irreducible import advance
from qsapviz.search.method import Method, Steps
from qsapviz.search.record import Record, Result

#: Rough nanoseconds: what an arc costs to plan, and the work that is finished whatever the clock says.
PLANNING_WORK, ALWAYS_DONE = 25_000, 100_000_000
NOT_REACHED = "The time ran out, or the run was stopped, before this bound was computed."
MOST_MULTIPLIERS = 5_000_000


class FiveBounds(Method):
    five: Bounds | None = None

    def rehearsal(self) -> Iterator[object]:
        return self.opening(self.clock, self.record)

    def opening(self, clock: Clock, known: Record) -> Steps:
        self.five = first_bounds(self.graph, clock)
        yield 0

    def results(self) -> list[Result]:
        return five_results(self.graph, self.five) if self.five else []


def five_results(graph: CostGraph, five: Bounds) -> list[Result]:
    """Each has all five as its detail. One that is exact has its mapping's cost, so that rounding leaves no gap."""
    results = []
    for key, bound in five.details.items():
        exact = five.reducible and bound.value is not None and key in ("red", "red_p", "li_red")
        value = graph.cost(bound.mapping) if exact else bound.value
        settings = {"pairing": "first"} if key == "li_red" else {"order": "heaviest"}
        cut_short = bound.reason == NOT_REACHED
        results.append(
            Result(key, value, bound.mapping, bound.seconds, settings, cut_short, True, bound.reason, 0, five)
        )
    return results


class _OnRedParts(Method):
    """Starts from Red_P's parts."""

    reason = ""

    @classmethod
    def compile(cls, graph: CostGraph) -> None:
        compile_lagrangean()

    def opening(self, clock: Clock, known: Record) -> Steps:
        five = known.detail("red_p") or first_bounds(self.graph, self.clock)
        red_p = five.details["red_p"]
        if red_p.value is None:
            self.reason = NOT_REACHED
        elif (count := len(red_p.parts) * self.graph.u.size) > MOST_MULTIPLIERS:
            self.reason = f"It would need {count:,} multipliers; the most is {MOST_MULTIPLIERS:,}."
        else:
            yield from self.ascend(red_p, clock)

    def ascend(self, red_p: Bound, clock: Clock) -> Steps:
        raise NotImplementedError


class LagrangeanBounds(_OnRedParts):
    found: Lagrangean | None = None

    def ascend(self, red_p: Bound, clock: Clock) -> Steps:
        for found in lagrangean_steps(self.graph, red_p.parts, clock, red_p.value):
            self.found = found
            yield 0

    def results(self) -> list[Result]:
        if (found := self.found) is None:
            return [Result(key, reason=self.reason) for key in ("ld_prime", "ld") if self.reason]
        prime, full = found.ld_prime, found.ld
        settings = {"iterations": len(full.values), "prime_iterations": len(prime.values)}
        return [
            Result(
                key, ascent.value, found.mapping, ascent.seconds, used, ascent.cut_short, True, detail=found
            )
            for key, ascent, used in (
                ("ld_prime", prime, {"iterations": len(prime.values)}),
                ("ld", full, settings),
            )
        ]


class Prices(_OnRedParts):
    found: Priced | None = None

    def ascend(self, red_p: Bound, clock: Clock) -> Steps:
        for found in price_steps(self.graph, red_p.parts, clock):
            self.found = found
            yield 0

    def results(self) -> list[Result]:
        if (found := self.found) is None:
            return [Result("priced", reason=self.reason)] if self.reason else []
        if found.value == -math.inf:
            return [Result("priced", reason=NOT_REACHED)]
        settings = {"iterations": len(found.ascent.values), "unpriced_iterations": len(found.unpriced.values)}
        cut_short = found.ascent.cut_short or found.unpriced.cut_short
        value = or_infinite(self.graph, found.value)
        return [
            Result("priced", value, found.mapping, found.seconds, settings, cut_short, True, detail=found)
        ]


def first_bounds(graph: CostGraph, clock: Clock) -> Bounds:
    """As ``five_bounds``, but on a large graph any that the clock interrupts is None. Red always runs."""
    if graph.m * (PLANNING_WORK + 2 * step_work(graph.p)) <= ALWAYS_DONE:
        return five_bounds(graph)
    arcs, began = arc_order(graph), clock.seconds
    found: dict[str, Bound] = {}
    for key in ("red", "tree"):
        if key == "red" or not clock.expired():
            parts = _while_time_lasts(partition(graph, arcs, forests=key == "tree"), clock)
            found[key], whole = partition_bounds(graph, parts)
            if sum(map(len, whole.parts)) == graph.m:
                found[f"{key}_p"] = whole
    # Planning the L-I steps cannot be interrupted, so it is not begun without the time for it.
    if not clock.expired() and clock.remaining > 1e-9 * PLANNING_WORK * graph.m:
        try:
            start = clock.seconds
            run = advance(Run(graph, make_plan(graph)), clock)
            found["li_red"] = Bound(run.value + graph.constant, clock.seconds - start, run.mapping())
        except Interrupted:
            pass
    missing = Bound(None, 0.0, found["red"].mapping, reason=NOT_REACHED)
    reducible = len(found["red"].parts[0]) == graph.m
    return Bounds({key: found.get(key, missing) for key in BOUND_NAMES}, reducible, clock.seconds - began)


def _while_time_lasts(parts: Iterator[Ints], clock: Clock) -> Iterator[Ints]:
    for part in parts:
        yield part
        if clock.expired():
            return
