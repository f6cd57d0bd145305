"""The solver's run, slowed down: each step with the labels that go in and come out."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qsapviz.model import Cost, Floats, Instance, Ints, cost_of, format_number
from qsapviz.reduction.execute import Run, execute
from qsapviz.reduction.plan import make_plan
from qsapviz.reduction.shrinking import Kind, Move, Step


@dataclass(frozen=True)
class Record:
    """One step's labels, oriented as its formula reads them.

    Tail: ``first`` is v[i,j], ``before`` and ``result`` are u[j]. Series and L-I: ``first`` is v[j,i],
    ``second`` v[i,k], ``result`` v[j,k]. Parallel: all three are v[j,k]. ``own`` is u[i] where it is used.
    """

    step: Step
    first: Floats
    result: Floats
    second: Floats | None = None
    own: Floats | None = None
    before: Floats | None = None

    @cached_property
    def choice(self) -> Ints | None:
        """The argmin table: i's best processor for each processor of j (Tail), or of j and k."""
        if self.step.kind == Kind.PARALLEL:
            return None
        own = np.zeros(len(self.first)) if self.own is None else self.own
        if self.second is None:
            return (self.first + own[:, None]).argmin(axis=0)
        return np.array([(row[:, None] + self.second).argmin(axis=0) for row in self.first + own])


class Trace:
    """An instance reduced to the end: ``moves`` first, then in the automatic order.

    Labels are not kept. ``records`` runs the plan again, so a trace stays small however long it is.
    """

    def __init__(self, instance: Instance, moves: Iterable[Move] = (), pairing: str = "first") -> None:
        self.instance = instance
        self.graph = instance.multigraph
        self.plan = make_plan(self.graph, moves=moves, pairing=pairing)
        run = execute(self.graph, self.plan)
        #: The optimum if ``plan.exact``; otherwise the L-I bound of this order.
        self.value: float = run.value + instance.constant
        self.mapping: Ints = run.mapping()
        #: Each node's label when it left the graph, or at the end.
        self.final_u: Floats = run.u

    @property
    def steps(self) -> tuple[Step, ...]:
        return self.plan.steps

    @cached_property
    def cost(self) -> Cost:
        return cost_of(self.instance, self.mapping)

    @cached_property
    def stack(self) -> tuple[int, ...]:
        """The numbers of the steps that push on the stack: the Tails and the Series."""
        return tuple(n for n, step in enumerate(self.steps) if step.kind <= Kind.SERIES)

    def records(self, numbers: Iterable[int] | None = None) -> Iterator[Record]:
        """The records of the steps with these numbers (from 0, ascending); by default of all."""
        run = Run(self.graph, self.plan)
        for n in range(len(self.steps)) if numbers is None else numbers:
            run.advance(n)
            step = self.steps[n]
            own = run.u[step.i].copy() if step.kind <= Kind.SERIES else None
            if step.kind == Kind.TAIL:
                first, before = run.label(step.a, step.i), run.u[step.j].copy()
                yield Record(step, first, run.advance(n + 1).u[step.j].copy(), own=own, before=before)
            else:
                first = run.label(step.a, step.j)
                second = run.label(step.b, step.j if step.kind == Kind.PARALLEL else step.i)
                yield Record(step, first, run.advance(n + 1).label(step.out, step.j), second, own)

    def __repr__(self) -> str:
        return f"<Trace: {len(self.steps)} steps, value {format_number(self.value)}>"

    def __str__(self) -> str:
        return "\n".join(step.call(self.instance.processes) for step in self.steps)
