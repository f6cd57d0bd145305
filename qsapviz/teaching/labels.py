"""The labels on a student's own sheet.

Homework goes on from a wrong table, as the right one must not be shown, so these labels can differ from the
solver's. With right tables they are the solver's, which the tests check.
"""

from dataclasses import dataclass

import numpy as np

from qsapviz.model import CostGraph, Floats
from qsapviz.reduction import Kind, Step
from qsapviz.reduction.trace import Record


@dataclass(frozen=True)
class Labels:
    u: tuple[Floats, ...]
    #: For each arc so far, by number: the process on its rows, and its table.
    v: tuple[tuple[int, Floats], ...]

    @classmethod
    def of(cls, graph: CostGraph) -> "Labels":
        return cls(tuple(graph.u), tuple((int(graph.ends[a, 0]), graph.table(a)) for a in range(graph.m)))

    def table(self, arc: int, rows: int) -> Floats:
        first, values = self.v[arc]
        return values if first == rows else values.T

    def record(self, step: Step) -> Record:
        """What this step makes of these labels."""
        if step.kind == Kind.PARALLEL:
            first, second = self.table(step.a, step.j), self.table(step.b, step.j)
            return Record(step, first, first + second, second)
        own = self.u[step.i]
        if step.kind == Kind.TAIL:
            first, before = self.table(step.a, step.i), self.u[step.j]
            return Record(step, first, before + (own[:, None] + first).min(axis=0), own=own, before=before)
        first, second = self.table(step.a, step.j), self.table(step.b, step.i)
        if step.kind == Kind.LI:
            return Record(step, first, bypass(first, np.zeros_like(own), second).min(axis=1), second)
        return Record(step, first, bypass(first, own, second).min(axis=1), second, own)

    def after(self, step: Step, written: Floats) -> "Labels":
        """The labels once ``written`` has been put down as the step's result."""
        if step.kind == Kind.TAIL:
            return Labels((*self.u[: step.j], written.ravel(), *self.u[step.j + 1 :]), self.v)
        return Labels(self.u, (*self.v, (step.j, written)))


def bypass(left: Floats, middle: Floats, right: Floats) -> Floats:
    """The sums that Series and L-I choose among, indexed [r, t, s]."""
    return left[:, :, None] + middle[None, :, None] + right[None]
