"""The landmarks of an ascent, each with the update that one process's multipliers then got."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds import lagrangean_kernels as kernels
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS, lagrangean
from qsapviz.lower_bounds.lagrangean_result import Lagrangean, disagreeing
from qsapviz.model import CostGraph, Floats, Ints

#: The first iterations are all landmarks; after those, a record at least this many times as far along.
FIRST_ITERATIONS, SPACING = 3, 1.7
#: A landmark keeps its multipliers if they are at most so many.
MOST_KEPT = 10_000


@dataclass(frozen=True, eq=False)
class Update:
    """``after = before + step·direction``, where ``step = (target − value) / norm``.

    The arrays are parts × p for LD and parts × 1 for LD′. The direction is each part's choice less the mean
    choice, plus what is ``carried`` over from the last direction; ``norm`` is its square over all processes.
    """

    process: int
    before: Floats
    carried: Floats
    after: Floats
    target: float = 0.0
    norm: float = 0.0
    step: float = 0.0


@dataclass(frozen=True, eq=False)
class Landmark:
    """An iteration, from 0, with each part's optimum and mapping (-1 where it lacks the process)."""

    iteration: int
    values: Floats
    mappings: Ints
    multipliers: Floats | None
    update: Update | None = None


def record_ascent(
    graph: CostGraph,
    parts: Sequence[Ints],
    prime: bool,
    linear_costs: str = "spread",
    iterations: int = ITERATIONS,
    until: tuple[int, int] | None = None,
) -> tuple[Lagrangean, list[Landmark]]:
    """Run ``lagrangean``, to the end of LD′ if ``prime``. The best iteration is always a landmark."""
    recorder = _Recorder(graph, prime)
    result = lagrangean(
        graph,
        parts,
        linear_costs=linear_costs,
        iterations=iterations,
        until=until,
        stop=lambda: recorder.finished,
        watch=recorder.watch,
    )
    marks, best = recorder.landmarks, recorder.best
    return result, marks + ([best] if best and best.iteration > marks[-1].iteration else [])


class _Recorder:
    def __init__(self, graph: CostGraph, prime: bool) -> None:
        self.graph, self.prime = graph, prime
        self.landmarks: list[Landmark] = []
        self.best: Landmark | None = None
        self.finished = False
        self._begun: Update | None = None
        self._process = -1

    def watch(self, state: kernels.State, member: np.ndarray) -> None:
        if state.prime != self.prime:
            self.finished = self.prime
            return
        levels, iteration = state.levels, int(state.counts[kernels.ITERATION]) - 1
        if begun := self._begun:
            target, norm, step = levels[[kernels.TARGET, kernels.NORM, kernels.STRIDE]].tolist()
            after = state.multipliers[:, begun.process].copy()
            update = replace(begun, after=after, target=target + self.graph.constant, norm=norm, step=step)
            self.landmarks[-1], self._begun = replace(self.landmarks[-1], update=update), None
        record = state.counts[kernels.IDLE] == 0 and levels[kernels.VALUE] == levels[kernels.BEST]
        if not record and iteration >= FIRST_ITERATIONS:
            return
        values = state.part_values.copy()
        values[0] += self.graph.constant
        multipliers = state.multipliers.copy() if state.multipliers.size <= MOST_KEPT else None
        mark = Landmark(iteration, values, np.where(member, state.mappings, -1), multipliers)
        if record:
            self.best = mark
        if iteration < FIRST_ITERATIONS or iteration >= SPACING * self.landmarks[-1].iteration + 1:
            self.landmarks.append(mark)
            disputed = disagreeing(mark.mappings)
            if len(disputed):
                # Staying with one process lets a reader follow its multipliers.
                i = self._process = self._process if self._process in disputed else int(disputed[0])
                before = state.multipliers[:, i].copy()
                self._begun = Update(i, before, state.direction[:, i].copy(), before)
