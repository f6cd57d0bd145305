"""One width after another, for as long as time and memory allow, or until the reductions are exact."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass
from functools import cache

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import CostGraph, InputError, Ints
from qsapviz.search.bounds.rounding import Margin
from qsapviz.search.bounds.shifting import shifted, table_bytes, too_large_to_shift
from qsapviz.search.bounds.wide.elimination import WideRun, WideStep
from qsapviz.search.bounds.wide.orders import WIDEST, Order, best_order
from qsapviz.search.bounds.wide.planning import WidePlan, make_wide_plan
from qsapviz.search.bounds.wide.sums import compile_sums
from qsapviz.search.budget import MEMORY, OUT_OF_TIME, finish, over_budget, too_slow
from qsapviz.search.irreducible import detached
from qsapviz.search.record import Record

#: In a hurry, a width is passed over unless it takes this many times the work of the last one.
HURRY = 4


@dataclass(frozen=True)
class WidthResult:
    """The bound with labels of at most ``width`` indices, and what it took: ``memory`` is in bytes.

    ``split`` counts the processes whose labels had to be split, and ``cost`` is that of the mapping recovered.
    """

    width: int
    value: float
    split: int
    cost: float
    memory: int
    seconds: float

    @property
    def exact(self) -> bool:
        return self.split == 0


@dataclass(frozen=True, eq=False)
class Wide:
    """The widths tried, in rising order, and the best mapping that any of them gave.

    ``exact_width`` would need no split; it is None if that is past 40, or not yet known. ``reason`` says why
    no greater width was tried, if time or memory ruled it out.
    """

    widths: tuple[WidthResult, ...]
    exact_width: int | None
    mapping: Ints | None
    reason: str = ""

    @property
    def value(self) -> float | None:
        return max((result.value for result in self.widths), default=None)

    @property
    def seconds(self) -> float:
        return sum(result.seconds for result in self.widths)

    @property
    def exact(self) -> bool:
        return any(result.exact for result in self.widths)


def wide_bound(
    graph: CostGraph,
    *,
    most_width: int = WIDEST,
    time_limit: float | None = 10.0,
    memory: int = MEMORY,
    stop: Stop | None = None,
    report: Callable[[Wide], None] | None = None,
) -> Wide:
    """The bound at every width from 1 up, within ``memory`` bytes. ``report`` hears of each."""
    if most_width < 1:
        raise InputError("The width must be at least 1.")
    clock = Clock(time_limit, stop)
    clock.excluding(compile_wide)
    widener, known = Widener(graph, memory, clock), 0
    for _ in widener.steps(most_width, hurry=False):
        if report and len(widener.widths) > known:
            known = len(widener.widths)
            report(widener.result())
        if clock.expired():
            break
    return widener.result()


def wide_run(graph: CostGraph, width: int) -> WideRun:
    """The run that ``wide_bound`` makes at this width, planned but not begun. It ends on the same value."""
    if not (graphs := finish(Widener(graph, MEMORY, Clock()).prepare())):
        raise InputError("Every mapping makes a forbidden choice, so there is nothing to reduce.")
    own, moved, order = graphs
    plan = finish(make_wide_plan(moved, order.processes, width))
    if plan.memory > MEMORY:
        raise InputError(over_budget(f"Width {width}", plan.memory, MEMORY))
    return WideRun(own if plan.exact else moved, plan)


def wide_steps(graph: CostGraph, most_entries: int = 1_000_000) -> tuple[WideRun, list[WideStep]]:
    """A run with every step's labels kept, at the greatest width at which they have about so many entries.

    Unless the run is exact, its graph is this one with shifted costs.
    """
    if (graph.u == np.inf).all(axis=1).any():
        raise InputError("A process has no allowed processor, so there is nothing to reduce.")
    order = finish(best_order(graph))
    plan = finish(make_wide_plan(graph, order.processes, 1))
    for width in range(2, (order.width or WIDEST) + 1):
        wider = finish(make_wide_plan(graph, order.processes, width))
        if width > 2 and sum(math.prod(wider.shape(scope)) for scope in wider.scopes) > most_entries:
            break
        plan = wider
    if not plan.exact:
        moved = finish(shifted(graph, order.processes))
        if (moved.u < np.inf).any():
            graph, plan = moved, finish(make_wide_plan(moved, order.processes, plan.width))
    run = WideRun(graph, plan)
    steps: list[WideStep] = []
    list(run.steps(steps.append))
    return run, steps


class Widener:
    """Advances as ``steps`` is iterated. ``run`` holds the latest width's labels until the next one begins.

    ``ceiling`` may be set to a known mapping's cost beforehand, so that dead choices cost nothing.
    ``will_be_exact`` says that a width with no split fits both the memory and the time.
    """

    def __init__(self, graph: CostGraph, memory: int, clock: Clock) -> None:
        self.graph, self.memory, self.clock = graph, memory, clock
        self.margin = Margin(graph)
        self.ceiling, self.record = math.inf, Record(graph)
        self.widths: list[WidthResult] = []
        self.order: Order | None = None
        self.run: WideRun | None = None
        self.reason, self.will_be_exact = "", False

    @property
    def mapping(self) -> Ints | None:
        return self.record.mapping

    @property
    def cost(self) -> float:
        return self.record.cost

    def result(self) -> Wide:
        return Wide(tuple(self.widths), self.order.width if self.order else None, self.mapping, self.reason)

    def steps(self, most_width: int = WIDEST, hurry: bool = True) -> Iterator[int]:
        """Yields its work. In a ``hurry`` it passes over widths that would soon be outdone."""
        if reason := too_large_to_shift(self.graph, self.memory):
            self.reason = reason
            return
        if not (graphs := (yield from self.prepare())):
            self.widths.append(WidthResult(0, math.inf, 0, math.inf, 0, 0.0))
            return
        own, moved, order = graphs
        plans = self._plans(moved, order, most_width, hurry)
        for plan in plans:
            if isinstance(plan, int):
                yield plan
                continue
            if too_slow(plan.work, self.clock):
                self.reason = f"Width {plan.width} would take {OUT_OF_TIME}"
                return
            yield from self._run(own if plan.exact else moved, plan)

    def prepare(self) -> Generator[int, None, tuple[CostGraph, CostGraph, Order] | None]:
        """The graph for an exact plan, the shifted one for the others, and the order; None if nothing is allowed."""
        self.order = yield from best_order(self.graph)
        moved = yield from shifted(self.graph, self.order.processes, self.ceiling)
        sizes = (moved.u < np.inf).sum(axis=1)
        if not sizes.all():
            return None
        # Exact steps add the graph's own costs, which shifting has not rounded.
        own = detached(self.graph, sizes == 1, moved.u.argmin(axis=1), allowed=moved.u < np.inf)
        if (sizes == 1).any():
            moved = detached(moved, sizes == 1, moved.u.argmin(axis=1))
            self.order = yield from best_order(moved)
            moved = yield from shifted(moved, self.order.processes)
        return own, moved, self.order

    def _plans(self, graph: CostGraph, order: Order, most: int, hurry: bool) -> Iterator[int | WidePlan]:
        """The plans to carry out, with the work of making them in between."""
        room = self.memory - table_bytes(graph)
        exact = None
        if hurry and order.width is not None and order.width <= most and order.entries < 1e12:
            exact = yield from make_wide_plan(graph, order.processes, max(1, order.width))
            self.will_be_exact = exact.memory <= room and not too_slow(2 * exact.work, self.clock)
        last, passed = 0, None
        for width in range(min(2 if hurry else 1, most), most + 1):
            plan = yield from make_wide_plan(graph, order.processes, width)
            if exact and exact.memory <= room and exact.work <= HURRY * max(plan.work, last):
                plan = exact
            if plan.memory > room:
                self.reason = over_budget(
                    f"Width {plan.width}", plan.memory + table_bytes(graph), self.memory
                )
                if passed:
                    yield passed
                if exact and exact.memory <= room:
                    self.reason = ""
                    yield exact
                return
            passed = plan
            if plan.exact or not hurry or plan.work >= HURRY * last:
                last, passed = plan.work, None
                yield plan
            if plan.exact:
                return

    def _run(self, graph: CostGraph, plan: WidePlan) -> Iterator[int]:
        self.run, seconds = None, 0.0
        run, began = WideRun(graph, plan), self.clock.seconds
        for work in run.steps():
            seconds += self.clock.seconds - began
            yield work
            began = self.clock.seconds
        mapping = run.mapping()
        cost = self.graph.cost(mapping)
        self.record = self.record.offered(mapping)
        value = cost if plan.exact else run.value - self.margin(run.value)
        split = sum(len(bucket.groups) > 1 for bucket in plan.buckets)
        self.widths.append(WidthResult(plan.width, value, split, cost, plan.memory, seconds))
        self.run = run
        yield 5000 * graph.n


@cache
def compile_wide() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    finish(shifted(CostGraph.from_tables(np.eye(2), np.array([[0, 1]]), np.eye(2)), np.arange(2)))
    compile_sums()
