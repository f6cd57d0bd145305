"""Lagrangean decomposition (section 4): LD and LD′ over a partition of the arcs into reducible parts.

Each part solves its own copy of the processes, and multipliers price the copies' disagreement. LD has one
for each process and processor; LD′ has one for each process. Any multipliers give a valid lower bound.
"""

import math
from collections.abc import Callable, Iterable
from functools import cache

import numpy as np

from qsapviz.lower_bounds import lagrangean_kernels as kernels
from qsapviz.lower_bounds.clock import SLICE, Clock, Interrupted, Stop
from qsapviz.lower_bounds.lagrangean_result import Ascent, Iterate, Lagrangean
from qsapviz.model import CostGraph, Floats, InputError, Ints
from qsapviz.reduction import Plan, execute, make_plan
from qsapviz.reduction.execute import kernel_arcs, new_store, step_work

#: Where the linear costs are when LD starts. LD′ always has them in the first part, as in (4.8).
LINEAR_COSTS = {
    "spread": "shared evenly among the parts that have an arc at the process",
    "first": "all in the first part, from LD′'s best multipliers",
}
MOST_ITERATES = 60
HISTORY_ENTRIES = 1_000_000
PRIME_SHARE = 0.2  # of the iterations and of the time
FIRST_REACH, SMALLEST_REACH = 0.01, 1e-9  # as shares of how much a mapping's cost can vary

#: Gets the kernels' state, and which parts have a copy of which process.
Watch = Callable[[kernels.State, np.ndarray], None]


def lagrangean(
    graph: CostGraph,
    parts: Iterable[Ints],
    *,
    linear_costs: str = "spread",
    iterations: int = 1000,
    time_limit: float | None = None,
    partition_bound: float | None = None,
    stop: Stop | None = None,
    report: Callable[[Lagrangean], None] | None = None,
    watch: Watch | None = None,
) -> Lagrangean:
    """LD′, in up to a fifth as many iterations, and then LD. With no ``time_limit`` no clock affects them.

    ``parts`` hold every arc once. Their ``partition_bound`` is computed first, even after a stop, unless
    it is given. ``watch`` sees the state after every iteration, in place of the result's ``iterates``.
    """
    if linear_costs not in LINEAR_COSTS:
        raise InputError(f"Unknown place '{linear_costs}' for the linear costs. Choose spread or first.")
    if iterations < 1:
        raise InputError("The number of iterations must be at least 1.")
    clock = Clock(time_limit, stop)
    clock.excluding(compile_lagrangean)
    chosen = tuple(np.array(part, dtype=np.int64) for part in parts)
    if not chosen or not np.array_equal(np.sort(np.concatenate(chosen)), np.arange(graph.m)):
        raise InputError("The parts must hold every arc exactly once.")
    try:
        codes, bound = _plan_parts(graph, chosen, partition_bound, clock)
    except Interrupted:
        assert partition_bound is not None
        unmoved = Ascent(partition_bound, np.zeros(0))
        return Lagrangean(chosen, partition_bound, unmoved, unmoved, None, math.inf, clock.seconds)

    climb = _Climb(graph, chosen, codes, clock, watch)

    def result(prime: Ascent, full: Ascent | None = None) -> Lagrangean:
        cost = graph.cost(climb.mapping)
        mapping = climb.mapping.copy() if cost < math.inf else None
        full = full or Ascent(prime.value, np.zeros(0))
        return Lagrangean(chosen, bound, prime, full, mapping, cost, clock.seconds)

    mu = np.zeros((len(chosen), graph.n, 1))
    deadline = clock.seconds + PRIME_SHARE * clock.remaining
    for prime in climb.run(True, mu, bound, math.ceil(PRIME_SHARE * iterations), deadline):
        if report:
            report(result(prime))
    start = climb.spread() if linear_costs == "spread" else climb.best_multipliers * np.arange(graph.p)
    for full in climb.run(False, start, prime.value, iterations, math.inf):
        if report:
            report(result(prime, full))
    return result(prime, full)


def _plan_parts(
    graph: CostGraph, parts: tuple[Ints, ...], bound: float | None, clock: Clock
) -> tuple[list[Ints], float]:
    """Each part's steps, and the partition bound."""
    codes, values = [], []
    for k, part in enumerate(parts):
        if bound is not None:
            clock.check()
        plan = make_plan(graph, part.tolist(), pairing=None)
        if plan.left:
            raise InputError(f"Part {k + 1} is not reducible.")
        codes.append(plan.code)
        if bound is None:
            values.append(_part_value(graph, plan, first=k == 0))
    return codes, sum(values) if bound is None else bound


def _part_value(graph: CostGraph, plan: Plan, first: bool) -> float:
    if first:
        return execute(graph, plan).value + graph.constant
    return execute(graph, plan, np.zeros_like(graph.u)).value


class _Climb:
    """The planned parts, and the best mapping that they have produced."""

    def __init__(
        self,
        graph: CostGraph,
        parts: tuple[Ints, ...],
        codes: list[Ints],
        clock: Clock,
        watch: Watch | None = None,
    ) -> None:
        self.graph, self.clock, self.watch = graph, clock, watch
        self.arcs, self.store = kernel_arcs(graph), new_store(graph, codes)
        member = np.zeros((len(parts), graph.n), np.bool_)
        member[0] = True
        for k, part in enumerate(parts):
            member[k, graph.ends[part].ravel()] = True
        starts = np.cumsum([0, *map(len, codes)], dtype=np.int64)
        self.parts = kernels.Parts(np.concatenate(codes), starts, member, np.stack([graph.u, graph.u]))
        self.mapping = graph.u.argmin(axis=1)
        self.best_multipliers = np.zeros(0)

    def spread(self) -> Floats:
        """The multipliers that share the linear costs evenly."""
        member = self.parts.member
        share = np.where(np.isinf(self.graph.u), 0.0, self.graph.u) / member.sum(axis=0)[:, None]
        multipliers = member[:, :, None] * share
        multipliers[0] = -multipliers[1:].sum(axis=0)
        return multipliers

    def run(
        self, prime: bool, multipliers: Floats, start: float, iterations: int, deadline: float
    ) -> Iterable[Ascent]:
        """Climb from these multipliers. Yields the ascent so far now and then, and always at the end."""
        graph, clock, began = self.graph, self.clock, self.clock.seconds
        # LD can price a forbidden choice out of every part, so it may as well start there.
        self.parts.base[1] = 0.0 if prime else np.where(np.isinf(graph.u), np.inf, 0.0)
        state = self._state(prime, multipliers, iterations)
        counts = state.counts
        room = min(MOST_ITERATES, HISTORY_ENTRIES // multipliers.size)
        marks = sorted({*(np.linspace(0, 1, room) ** 2 * (iterations - 1) + 1).astype(int).tolist()})
        iterates: list[Iterate] = []
        steps = max(1, SLICE // step_work(graph.p))

        def ascent() -> Ascent:
            values = state.values[: counts[kernels.ITERATION]] + graph.constant
            return Ascent(start, values, tuple(iterates), clock.seconds - began)

        def running() -> bool:
            return not (counts[kernels.FINISHED] or clock.expired() or clock.seconds >= deadline)

        for mark in range(1, iterations + 1) if self.watch else marks or [iterations]:
            while counts[kernels.ITERATION] < mark and running():
                kernels.iterate(self.parts, self.arcs, self.store, state, mark, steps)
                if clock.report_due():
                    yield ascent()
            last = int(counts[kernels.ITERATION]) - 1
            whole = counts[kernels.PART] == counts[kernels.STEP] == 0
            if self.watch:
                if last == mark - 1:
                    self.watch(state, self.parts.member)
            elif marks and whole and last > (iterates[-1].iteration if iterates else -1):
                shown = (multipliers[:, :, 0] if prime else multipliers).copy()
                mappings = np.where(self.parts.member, state.mappings, -1)
                iterates.append(Iterate(last, float(state.values[last] + graph.constant), shown, mappings))
        self.best_multipliers = state.best_multipliers
        yield ascent()

    def _state(self, prime: bool, multipliers: Floats, iterations: int) -> kernels.State:
        graph = self.graph
        scale = _cost_scale(graph)
        cost = graph.cost(self.mapping) - graph.constant
        return kernels.State(
            prime=prime,
            patience=max(5, iterations // 150),
            multipliers=multipliers,
            direction=np.zeros_like(multipliers),
            best_multipliers=multipliers.copy(),
            mappings=np.zeros(self.parts.member.shape, np.int64),
            best_mapping=self.mapping,
            values=np.zeros(iterations),
            part_values=np.zeros(len(multipliers)),
            counts=np.zeros(5, np.int64),
            levels=np.array([0.0, -np.inf, FIRST_REACH * scale, cost, SMALLEST_REACH * scale, 0, 0, 0]),
            u=np.zeros_like(graph.u),
            mean=np.zeros(graph.p),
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
    plan = make_plan(graph)
    execute(graph, plan)
    climb = _Climb(graph, (np.arange(1),), [plan.code], Clock())
    list(climb.run(False, climb.spread(), 0.0, 1, math.inf))
