"""How far each L-I step lowers the optimum. ``lower_bounds/losses.py`` accounts for a gap with no search.

Tail, Series and Parallel keep the optimum; an L-I step may lower it. Solving the problem as it stands before
each L-I step gives the drops, and they add up to the optimum minus LI_Red.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import cached_property

from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import CostGraph
from qsapviz.reduction import Kind, Plan, ShrinkingGraph, execute, make_plan
from qsapviz.search.bounds.rounding import difference
from qsapviz.search.exact.branching import BranchAndBound, branch_and_bound


@dataclass(frozen=True, eq=False)
class Losses:
    """The L-I steps of a plan, and the optima that are known.

    ``optima[k]`` is the optimum before L-I step k, or None, and the last one is the L-I bound. They are found
    from the end, where the problems are smallest.
    """

    plan: Plan
    optima: tuple[float | None, ...]

    @cached_property
    def numbers(self) -> tuple[int, ...]:
        """Where the L-I steps are in ``plan.steps``."""
        return tuple(number for number, step in enumerate(self.plan.steps) if step.kind == Kind.LI)

    @property
    def bound(self) -> float:
        assert self.optima[-1] is not None
        return self.optima[-1]

    @property
    def unknown(self) -> int:
        """How many steps, all at the beginning, have not been measured."""
        return self.optima.count(None)

    def loss(self, k: int) -> float | None:
        before, after = self.optima[k : k + 2]
        return None if before is None or after is None else difference(before, after)


def unmeasured(graph: CostGraph, pairing: str = "first") -> Losses:
    plan = make_plan(graph, pairing=pairing)
    steps = sum(step.kind == Kind.LI for step in plan.steps)
    return Losses(plan, (*[None] * steps, execute(graph, plan).value + graph.constant))


def prefix(graph: CostGraph, plan: Plan, done: int) -> Plan:
    """The first steps of a plan, with the nodes and arcs that they leave."""
    state = ShrinkingGraph(graph)
    for step in plan.steps[:done]:
        state.apply(step.move)
    return Plan(graph.m, tuple(state.steps), tuple(state.nodes()), state.ends)


def measure(
    graph: CostGraph,
    losses: Losses,
    time_limit: float | None = None,
    stop: Stop | None = None,
    report: Callable[[Losses], None] | None = None,
) -> Losses:
    """Go on measuring steps for as long as there is time."""
    clock = Clock(time_limit, stop)
    clock.excluding(lambda: BranchAndBound.compile(replace(graph, capacities=None)))
    while losses.unknown and not clock.expired():
        k = losses.unknown - 1
        rest = execute(graph, prefix(graph, losses.plan, losses.numbers[k])).rest()
        result = branch_and_bound(rest, time_limit=None, stop=clock.expired)
        if not result.settled:
            break
        losses = Losses(losses.plan, (*losses.optima[:k], result.cost, *losses.optima[k + 1 :]))
        if report:
            report(losses)
    return losses
