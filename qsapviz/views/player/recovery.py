"""What the recovered mapping pays in the graph as it grows back, for ``web/player/recovery.js``.

After an exact step, a choice of the dots that remain costs what its cheapest completion cost before. So the
chosen dots and the lines between them add up to the same value at every pop, until an L-I step is undone.
"""

import math
from collections import defaultdict
from typing import TypedDict

from qsapviz.model import Floats, format_number
from qsapviz.model.graph import ROUNDING
from qsapviz.reduction import Kind, ShrinkingGraph
from qsapviz.reduction.trace import Trace
from qsapviz.search.bounds.rounding import difference
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.dots import MOST_OPENED, costs_of


class Lit(TypedDict):
    """The costs of each process's dots, each arc's cost under the mapping, their sums, and a sentence."""

    dots: dict[int, dict[int, float | None]]
    lines: dict[int, float | None]
    sums: dict[str, str]
    meaning: str


class Recovery:
    def __init__(self, trace: Trace) -> None:
        self.trace = trace
        mapping = trace.mapping
        #: What each arc costs under the mapping, the arcs that steps make included.
        self._paid = dict(enumerate(trace.graph.arc_costs(mapping).tolist()))
        #: For each process, the Tail steps that change its label, each with the label before it.
        self._earlier: dict[int, list[tuple[int, Floats]]] = defaultdict(list)
        for number, record in enumerate(trace.records()):
            step = record.step
            if record.before is None:
                self._paid[step.out] = float(record.result[mapping[step.j], mapping[step.k]])
            else:
                self._earlier[step.j].append((number, record.before))

    def _label(self, process: int, done: int) -> Floats:
        later = (label for number, label in self._earlier[process] if number >= done)
        return next(later, self.trace.final_u[process])

    def _dots(self, process: int, label: Floats) -> dict[int, float | None]:
        costs, chosen = costs_of(label), int(self.trace.mapping[process])
        return dict(enumerate(costs)) if len(costs) <= MOST_OPENED else {chosen: costs[chosen]}

    def lit(self, state: ShrinkingGraph) -> Lit:
        """The costs in the graph that ``state`` has come to."""
        trace, done = self.trace, len(state.steps)
        labels = {i: self._label(i, done) for i in state.nodes()}
        dots = sum(float(label[trace.mapping[i]]) for i, label in labels.items())
        lines = sum(self._paid[arc] for arc in state.ends)
        total = dots + lines + trace.instance.constant
        sums = {"dots": dots, "lines": lines, "total": total}
        if trace.instance.constant:
            sums["constant"] = trace.instance.constant
        return {
            "dots": {i: self._dots(i, label) for i, label in labels.items()},
            "lines": {arc: self._paid[arc] if self._paid[arc] < math.inf else None for arc in state.ends},
            "sums": {name: format_number(value) for name, value in sums.items()},
            "meaning": self._meaning(total, done),
        }

    def _meaning(self, total: float, done: int) -> str:
        trace = self.trace
        if trace.plan.exact:
            return (
                f"That is {the_optimum(trace.instance)}. Each pop unfolds a cheapest way, so the sum stays."
            )
        undone = any(step.kind == Kind.LI for step in trace.steps[done:])
        if not undone or abs(difference(total, trace.value)) < ROUNDING:
            return "That is the bound. The sum can rise only when the arcs of an L-I copy go back to their process."
        return (
            f"That is more than the bound, {format_number(trace.value)}: the arcs of an L-I copy are back at their "
            "process, which is on another processor than the copy chose."
        )
