"""The five bounds within a time limit."""

from collections.abc import Iterator
from functools import cache
from itertools import combinations

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES, Bound, Bounds, arc_order, five_bounds, partition
from qsapviz.lower_bounds.clock import Clock, Interrupted
from qsapviz.lower_bounds.five import partition_bounds
from qsapviz.model import CostGraph, Ints
from qsapviz.reduction import Run, make_plan
from qsapviz.reduction.execute import step_work
from qsapviz.search.irreducible import advance

#: Rough nanoseconds: what an arc costs to plan, and the work that is finished whatever the clock says.
PLANNING_WORK, ALWAYS_DONE = 25_000, 100_000_000
NOT_REACHED = "The time ran out, or the run was stopped, before this bound was computed."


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


@cache
def compile_bounds() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    ends = np.array(list(combinations(range(3), 2)))
    five_bounds(CostGraph.from_tables(np.zeros((3, 2)), ends, np.zeros((3, 2, 2))))
