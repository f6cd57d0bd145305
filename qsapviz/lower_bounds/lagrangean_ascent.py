"""Lagrangean decomposition (section 4): LD and LD′ over a partition of the arcs into reducible parts.

Each part solves its own copy of the processes, and multipliers charge the copies for disagreeing. LD has one
for each process and processor; LD′ has one for each process. Any multipliers give a valid lower bound.
"""

import math
from collections.abc import Callable, Iterable, Iterator
from functools import cache

import numpy as np

from qsapviz.lower_bounds import lagrangean_kernels as kernels
from qsapviz.lower_bounds.clock import SLICE, Clock, Interrupted, Stop
from qsapviz.lower_bounds.lagrangean_result import Ascent, Iterate, Lagrangean
from qsapviz.model import CostGraph, Floats, InputError, Ints
from qsapviz.model.capacity import fits, loads_of
from qsapviz.reduction import Plan, execute, make_plan
from qsapviz.reduction.execute import kernel_arcs, new_store, step_work

#: Where the linear costs are when LD starts. LD′ always has them in the first part, as in (4.8).
LINEAR_COSTS = {
    "spread": "shared evenly among the parts that have an arc at the process",
    "first": "all in the first part, from LD′'s best multipliers",
}
ITERATIONS = 1000
MOST_ITERATES = 60
HISTORY_ENTRIES = 1_000_000
PRIME_SHARE = 0.2  # of the iterations and of the time
FIRST_REACH, SMALLEST_REACH = 0.01, 1e-9  # as shares of how much a mapping's cost can vary
#: Prices start from nothing and have further to go than multipliers.
FIRST_PRICED_REACH = 0.05
#: With no momentum they also zigzag more, so the level waits for so many iterations without progress.
PRICED_PATIENCE = 20

#: Gets the kernels' state, and which parts have a copy of which process.
Watch = Callable[[kernels.State, np.ndarray], None]


def lagrangean(
    graph: CostGraph,
    parts: Iterable[Ints],
    *,
    linear_costs: str = "spread",
    iterations: int = ITERATIONS,
    until: tuple[int, int] | None = None,
    time_limit: float | None = None,
    partition_bound: float | None = None,
    stop: Stop | None = None,
    report: Callable[[Lagrangean], None] | None = None,
    watch: Watch | None = None,
) -> Lagrangean:
    """LD′, in up to a fifth as many iterations, and then LD. With no ``time_limit`` no clock affects them.

    ``parts`` hold every arc once. Their ``partition_bound`` is computed first, even after a stop, unless
    it is given. ``watch`` sees the state after every iteration, in place of the result's ``iterates``.
    ``until`` repeats a run that was cut short: it gives the iterations that LD′ and LD had.
    """
    if linear_costs not in LINEAR_COSTS:
        raise InputError(f"Unknown place '{linear_costs}' for the linear costs. Choose spread or first.")
    if iterations < 1:
        raise InputError("The number of iterations must be at least 1.")
    clock = Clock(time_limit, stop)
    clock.excluding(compile_lagrangean)
    for found in lagrangean_steps(
        graph, parts, clock, partition_bound, linear_costs, iterations, until, watch
    ):
        if report:
            report(found)
    return found


def lagrangean_steps(
    graph: CostGraph,
    parts: Iterable[Ints],
    clock: Clock,
    bound: float | None,
    linear_costs: str = "spread",
    iterations: int = ITERATIONS,
    until: tuple[int, int] | None = None,
    watch: Watch | None = None,
) -> Iterator[Lagrangean]:
    """Yields the result so far now and then, and always at the end."""
    parts = tuple(parts)
    try:
        run = Decomposition(graph, parts, clock, interruptible=bound is not None)
    except Interrupted:
        assert bound is not None
        unmoved = Ascent(bound, np.zeros(0), cut_short=True)
        yield Lagrangean(parts, bound, unmoved, unmoved, None, math.inf, clock.seconds)
        return
    run.watch, start = watch, run.partition_bound() if bound is None else bound

    def result(prime: Ascent, full: Ascent) -> Lagrangean:
        mapping = run.best_mapping()
        cost = math.inf if mapping is None else graph.cost(mapping)
        return Lagrangean(run.parts, start, prime, full, mapping, cost, clock.seconds)

    first, second = until or (iterations, iterations)
    mu, deadline = np.zeros((len(parts), graph.n, 1)), clock.seconds + PRIME_SHARE * clock.remaining
    for prime in run.ascend(True, mu, start, math.ceil(PRIME_SHARE * iterations), first, deadline):
        yield result(prime, Ascent(prime.value, np.zeros(0), cut_short=True))
    multipliers = run.spread() if linear_costs == "spread" else run.best_multipliers * np.arange(graph.p)
    for full in run.ascend(False, multipliers, prime.value, iterations, second):
        yield result(prime, full)


class Decomposition:
    """The planned parts, and the best mapping that they have produced."""

    def __init__(
        self, graph: CostGraph, parts: Iterable[Ints], clock: Clock, interruptible: bool = False
    ) -> None:
        self.graph, self.clock = graph, clock
        self.parts = parts = tuple(np.array(part, dtype=np.int64) for part in parts)
        if not parts or not np.array_equal(np.sort(np.concatenate(parts)), np.arange(graph.m)):
            raise InputError("The parts must hold every arc exactly once.")
        self.plans: list[Plan] = []
        member = np.zeros((len(parts), graph.n), np.bool_)
        member[0] = True
        for k, part in enumerate(parts):
            if interruptible:
                clock.check()
            self.plans.append(make_plan(graph, part.tolist(), pairing=None))
            if self.plans[-1].left:
                raise InputError(f"Part {k + 1} is not reducible.")
            member[k, graph.ends[part].ravel()] = True
        codes = [plan.code for plan in self.plans]
        self.arcs, self.store = kernel_arcs(graph), new_store(graph, codes)
        starts = np.cumsum([0, *map(len, codes)], dtype=np.int64)
        self.packed = kernels.Parts(np.concatenate(codes), starts, member, np.stack([graph.u, graph.u]))
        self.mapping = graph.u.argmin(axis=1)
        self.best_multipliers = np.zeros(0)
        self.watch: Watch | None = None

    def partition_bound(self) -> float:
        graph, no_costs = self.graph, np.zeros_like(self.graph.u)
        first = execute(graph, self.plans[0]).value + graph.constant
        return sum((execute(graph, plan, no_costs).value for plan in self.plans[1:]), first)

    def best_mapping(self) -> Ints | None:
        allowed = self.graph.cost(self.mapping) < math.inf and fits(self.graph, self.mapping)
        return self.mapping.copy() if allowed else None

    def spread(self) -> Floats:
        """The multipliers that share the linear costs evenly."""
        member = self.packed.member
        share = np.where(np.isinf(self.graph.u), 0.0, self.graph.u) / member.sum(axis=0)[:, None]
        multipliers = member[:, :, None] * share
        multipliers[0] = -multipliers[1:].sum(axis=0)
        return multipliers

    def ascend(
        self,
        prime: bool,
        multipliers: Floats,
        start: float,
        iterations: int,
        until: int,
        deadline: float = math.inf,
        capacities: Floats | None = None,
    ) -> Iterator[Ascent]:
        """From these multipliers, and with prices if there are ``capacities``. Yields now and then, and at the end.

        The steps suit a run of ``iterations``, even if it is ended sooner by ``until`` or the ``deadline``.
        """
        graph, clock, began = self.graph, self.clock, self.clock.seconds
        # LD's multipliers can drive a forbidden choice out of every part, so it may as well start there.
        self.packed.base[1] = 0.0 if prime else np.where(np.isinf(graph.u), np.inf, 0.0)
        state = self._state(prime, multipliers, iterations, capacities)
        counts = state.counts
        room = min(MOST_ITERATES, HISTORY_ENTRIES // multipliers.size)
        marks = sorted({*(np.linspace(0, 1, room) ** 2 * (iterations - 1) + 1).astype(int).tolist()})
        iterates: list[Iterate] = []
        steps = max(1, SLICE // step_work(graph.p))

        def ascent() -> Ascent:
            values = state.values[: counts[kernels.ITERATION]] + graph.constant
            cut_short = len(values) < iterations and not counts[kernels.FINISHED]
            return Ascent(start, values, tuple(iterates), clock.seconds - began, cut_short)

        def running() -> bool:
            return not (counts[kernels.FINISHED] or clock.expired() or clock.seconds >= deadline)

        for mark in range(1, iterations + 1) if self.watch else marks or [iterations]:
            while counts[kernels.ITERATION] < min(mark, until) and running():
                kernels.iterate(self.packed, self.arcs, self.store, state, min(mark, until), steps)
                if clock.report_due():
                    yield ascent()
            last = int(counts[kernels.ITERATION]) - 1
            whole = counts[kernels.PART] == counts[kernels.STEP] == 0
            if self.watch:
                if last == mark - 1:
                    self.watch(state, self.packed.member)
            elif marks and whole and last > (iterates[-1].iteration if iterates else -1):
                shown = (multipliers[:, :, 0] if prime else multipliers).copy()
                mappings = np.where(self.packed.member, state.mappings, -1)
                iterates.append(Iterate(last, float(state.values[last] + graph.constant), shown, mappings))
        self.best_multipliers = state.best_multipliers
        yield ascent()

    def _state(
        self, prime: bool, multipliers: Floats, iterations: int, capacities: Floats | None
    ) -> kernels.State:
        graph, priced = self.graph, capacities is not None
        scale, cost, loads = _cost_scale(graph), graph.cost(self.mapping), loads_of(graph).copy()
        if priced and self.best_mapping() is None:
            cost = graph.dearest + scale  # a bound that passes every mapping's cost shows that none fits
        reach = (FIRST_PRICED_REACH if priced else FIRST_REACH) * scale
        return kernels.State(
            prime=prime,
            patience=PRICED_PATIENCE if priced else max(5, iterations // 150),
            multipliers=multipliers,
            direction=np.zeros_like(multipliers),
            best_multipliers=multipliers.copy(),
            mappings=np.zeros(self.packed.member.shape, np.int64),
            best_mapping=self.mapping,
            values=np.zeros(iterations),
            part_values=np.zeros(len(multipliers)),
            counts=np.zeros(5, np.int64),
            levels=np.array([0.0, -np.inf, reach, cost - graph.constant, SMALLEST_REACH * scale, 0, 0, 0]),
            u=np.zeros_like(graph.u),
            mean=np.zeros(graph.p),
            prices=np.zeros(graph.p if priced else 0),
            loads=loads if priced else loads[:0],
            capacities=np.zeros(0) if capacities is None else capacities,
            excess=np.zeros(graph.p),
            load_size=kernels.load_size(loads),
            least_gain=0.99 if priced and graph.integral else 0.0,
        )


def _cost_scale(graph: CostGraph) -> float:
    """About how much a mapping's cost can vary, judged from a sample of labels and blind to outliers."""
    arcs = range(0, graph.m, 1 + graph.m // 16)
    labels = [graph.table(arc) for arc in arcs] + list(graph.u[:: 1 + graph.n // 4])
    finite = [label[label < np.inf] for label in labels]
    excess = np.concatenate([label - label.min(initial=np.inf) for label in finite])
    excess = excess[excess > 0]
    return (graph.n + graph.m) * (float(np.median(excess)) if len(excess) else 1.0)


@cache
def compile_lagrangean() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    graph = CostGraph.from_tables(np.eye(2), np.array([[0, 1]]), np.eye(2))
    list(lagrangean_steps(graph, [np.arange(1)], Clock(), None, iterations=1))
