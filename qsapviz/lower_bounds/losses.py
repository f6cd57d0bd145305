"""Where the gap between a mapping's cost and one of the paper's bounds is lost.

Tail, Series and L-I take the least of p sums, one for each processor of a process, and so does the choice of a
component's last process. A mapping pays one of those sums. The step's loss is that sum less the least, with the
neighbours where the mapping puts them. Parallel loses nothing, and a dropped arc loses its cost.

Each new label holds what the mapping paid for the old ones, less the loss. So the losses, none of which is
negative, add up to the mapping's cost less the bound. Multipliers cancel, as a mapping puts all copies in one place.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cache
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds.loss_kernel import follow
from qsapviz.lower_bounds.what_if import Split, parts_for
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.reduction import Plan, Run, Step, make_plan

#: Two sums that differ by less than this share of their size are a tie.
_ROUNDING = 1e-13


class Loss(NamedTuple):
    """What the mapping has ``paid`` at one place, where the bound counts the ``least``; -1 marks what it lacks.

    The place is a dropped ``arc``, or else a ``process`` in a ``part``, which would rather be on processor ``best``.
    Then ``number`` counts that part's steps from 0, and the last process of a component has no ``step``.
    """

    paid: float
    least: float = 0.0
    arc: int = -1
    process: int = -1
    best: int = -1
    part: int = -1
    number: int = -1
    step: Step | None = None

    @property
    def amount(self) -> float:
        return self.paid - self.least

    @property
    def kind(self) -> str:
        """Where it arises: "dropped", "tail", "series", "li" or "last"."""
        if self.arc >= 0:
            return "dropped"
        return "last" if self.step is None else self.step.kind.name.lower()


@dataclass(frozen=True, eq=False)
class Losses(Sequence[Loss]):
    """The losses that are not 0, largest first. They are kept as arrays, since a large run has very many.

    A row of ``sums`` holds ``paid`` and ``least``, and one of ``places`` the next five fields of a ``Loss``.
    """

    sums: Floats
    places: Ints
    plans: tuple[Plan, ...]

    @property
    def amounts(self) -> Floats:
        return self.sums[:, 0] - self.sums[:, 1]

    def __len__(self) -> int:
        return len(self.sums)

    def __getitem__(self, k: int) -> Loss:  # type: ignore[override]
        paid, least = self.sums[k].tolist()
        arc, process, best, part, number = self.places[k].tolist()
        steps = self.plans[part].steps if arc < 0 else ()
        step = steps[number] if 0 <= number < len(steps) else None
        return Loss(paid, least, arc, process, best, part, number, step)


def bound_losses(graph: CostGraph, key: str, mapping: Ints) -> Losses:
    """For one of the five bounds in its usual form. Here and below, the mapping makes no forbidden choice."""
    if key == "li_red":
        return plan_losses(graph, make_plan(graph), mapping)
    parts = parts_for(graph, key)
    labels = [graph.u, *[np.zeros_like(graph.u)] * (len(parts) - 1)]
    return _parts_losses(graph, parts, labels, mapping)


def plan_losses(graph: CostGraph, plan: Plan, mapping: Ints) -> Losses:
    """For a complete reduction of the whole graph, such as LI_Red's."""
    return _gathered([_step_rows(graph, plan, graph.u, mapping, 0)], (plan,))


def split_losses(graph: CostGraph, split: Split, mapping: Ints) -> Losses:
    """For a subgraph or a partition, with or without multipliers."""
    labels = (part.labels(graph) for part in split.parts)
    return _parts_losses(graph, [part.arcs for part in split.parts], labels, mapping)


def _parts_losses(graph: CostGraph, parts: Sequence[Ints], labels: Iterable[Floats], mapping: Ints) -> Losses:
    # Losses depend on the order of the steps. With its arcs sorted, a part has the order in which it is played.
    plans = tuple(make_plan(graph, np.sort(arcs).tolist()) for arcs in parts)
    rows = [_step_rows(graph, plans[k], u, mapping, k) for k, u in enumerate(labels)]
    dropped = np.delete(np.arange(graph.m), np.concatenate(parts))
    sums = np.zeros((len(dropped), 2))
    sums[:, 0] = graph.arc_costs(mapping)[dropped]
    places = np.full((len(dropped), 5), -1)
    places[:, 0] = dropped
    return _gathered([*rows, (sums, places)], plans)


def _step_rows(graph: CostGraph, plan: Plan, u: Floats, mapping: Ints, part: int) -> tuple[Floats, Ints]:
    """A row for each step of a plan, and one for each process that it leaves."""
    mapping = np.array(mapping, np.int64)
    count, roots = len(plan.steps), np.array(plan.roots, np.int64)
    sums = np.zeros((count + len(roots), 2))
    best = np.zeros(len(sums), np.int64)
    run = Run(graph, plan, u)
    follow(plan.code, run.arcs, run.store, run.u, mapping, sums, best)
    best[count:] = run.u[roots].argmin(axis=1)
    sums[count:, 0] = run.u[roots, mapping[roots]]
    sums[count:, 1] = run.u[roots, best[count:]]
    places = np.full((len(sums), 5), -1)
    places[:, 1] = np.concatenate([plan.code[:, 1], roots])
    places[:, 2] = best
    places[:, 3] = part
    places[:, 4] = np.minimum(np.arange(len(sums)), count)
    return sums, places


def _gathered(rows: Sequence[tuple[Floats, Ints]], plans: tuple[Plan, ...]) -> Losses:
    sums = np.concatenate([sums for sums, _ in rows])
    places = np.concatenate([places for _, places in rows])
    amounts = sums[:, 0] - sums[:, 1]
    losing = np.flatnonzero(amounts > _ROUNDING * np.abs(sums[:, 0]))
    order = losing[np.argsort(-amounts[losing], kind="stable")]
    return Losses(sums[order], places[order], plans)


@cache
def compile_losses() -> None:
    """Compile the kernel, or load it from the cache."""
    graph = CostGraph.from_tables(np.eye(2), np.array([[0, 1]]), np.eye(2))
    plan_losses(graph, make_plan(graph), np.zeros(2, np.int64))
