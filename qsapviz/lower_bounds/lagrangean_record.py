"""The landmarks of an ascent, each with the update that the multipliers then got."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds import lagrangean_kernels as kernels
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS, lagrangean
from qsapviz.lower_bounds.lagrangean_result import Ascent, Lagrangean, disagreeing
from qsapviz.model import CostGraph, Floats, Ints

#: The first iterations are all landmarks; after those, a record at least this many times as far along.
FIRST_ITERATIONS, SPACING = 3, 1.7
#: An update is kept for so many processes.
MOST_PROCESSES = 6


@dataclass(frozen=True)
class StepSize:
    """Polyak's step size: ``size = (best + margin − value) / norm``, where ``value`` is the iteration's own."""

    best: float
    margin: float
    value: float
    norm: float
    size: float


@dataclass(frozen=True, eq=False)
class Update:
    """How the multipliers of some ``processes`` moved: ``after = before + step.size·direction``.

    The first process is disputed, and the others are those that moved most. The arrays are parts × processes × p for
    LD, and parts × processes × 1 for LD′. The ``subgradient`` is each part's choice less the mean choice, and the
    ``direction`` adds a share of the last direction to it. ``step.norm`` is its square over all processes.
    """

    processes: Ints
    subgradient: Floats
    direction: Floats
    before: Floats
    after: Floats
    step: StepSize


@dataclass(frozen=True, eq=False)
class Landmark:
    """An iteration, from 0, with each part's optimum and mapping (-1 where it lacks the process).

    ``paid`` is parts × n: what the multipliers add to each of those choices.
    """

    iteration: int
    values: Floats
    mappings: Ints
    paid: Floats
    update: Update | None = None


@dataclass(frozen=True, eq=False)
class RecordedAscent:
    """``ascent`` is ``result``'s LD′ or LD. Its best iteration is always one of the ``landmarks``.

    ``multipliers`` are parts × n × p, and are those at which the parts add up to ``ascent.value``. Where they are LD's
    own, ``forbids_everywhere`` is set: every part then also forbids what the execution costs do.
    """

    result: Lagrangean
    ascent: Ascent
    landmarks: list[Landmark]
    multipliers: Floats
    forbids_everywhere: bool

    def added_costs(self, graph: CostGraph) -> Floats:
        """What each part adds to its linear costs, which are the graph's in the first part and none in the others."""
        return np.where(np.isinf(graph.u) & self.forbids_everywhere, np.inf, self.multipliers)


def record_ascent(
    graph: CostGraph,
    parts: Sequence[Ints],
    prime: bool,
    linear_costs: str = "spread",
    iterations: int = ITERATIONS,
    until: tuple[int, int] | None = None,
) -> RecordedAscent:
    """Run ``lagrangean``, to the end of LD′ if ``prime``."""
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
    if best and best.iteration > marks[-1].iteration:
        marks.append(best)
    ascent = result.ld_prime if prime else result.ld
    if not prime and ascent.value > ascent.start:
        return RecordedAscent(result, ascent, marks, recorder.best_lambda, forbids_everywhere=True)
    gained = result.ld_prime.value > result.ld_prime.start
    mu = recorder.best_mu if gained else np.zeros((len(parts), graph.n, 1))
    return RecordedAscent(result, ascent, marks, mu * np.arange(graph.p), forbids_everywhere=False)


def latest_step(state: kernels.State, best: float, value: float, constant: float) -> StepSize:
    """The step that led to the state's iteration, from the ``best`` level and the ``value`` of the one before."""
    target, norm, size = state.levels[[kernels.TARGET, kernels.NORM, kernels.STRIDE]].tolist()
    return StepSize(best + constant, target - best, value + constant, norm, size)


class _Recorder:
    def __init__(self, graph: CostGraph, prime: bool) -> None:
        self.graph, self.prime = graph, prime
        self.landmarks: list[Landmark] = []
        self.best: Landmark | None = None
        self.best_mu = self.best_lambda = np.zeros(0)
        self.finished = False
        self._process = -1

    def watch(self, state: kernels.State, member: np.ndarray) -> None:
        if state.prime:
            self.best_mu = state.best_multipliers
        else:
            self.best_lambda = state.best_multipliers
        if state.prime != self.prime:
            self.finished = self.prime
            return
        levels, iteration = state.levels, int(state.counts[kernels.ITERATION]) - 1
        if self.landmarks and self.landmarks[-1].iteration == iteration - 1:
            self.landmarks[-1] = replace(self.landmarks[-1], update=self._update(self.landmarks[-1], state))
        record = state.counts[kernels.IDLE] == 0 and levels[kernels.VALUE] == levels[kernels.BEST]
        if not record and iteration >= FIRST_ITERATIONS:
            return
        mark = self._landmark(iteration, state, member)
        if record:
            self.best = mark
        if iteration < FIRST_ITERATIONS or iteration >= SPACING * self.landmarks[-1].iteration + 1:
            self.landmarks.append(mark)

    def _landmark(self, iteration: int, state: kernels.State, member: np.ndarray) -> Landmark:
        values = state.part_values.copy()
        values[0] += self.graph.constant
        if self.prime:
            paid = state.multipliers[:, :, 0] * state.mappings
        else:
            paid = np.take_along_axis(state.multipliers, state.mappings[:, :, None], axis=2)[:, :, 0]
        return Landmark(iteration, values, np.where(member, state.mappings, -1), paid)

    def _update(self, mark: Landmark, state: kernels.State) -> Update | None:
        """The move from this landmark, which the state has just made."""
        disputed = disagreeing(mark.mappings)
        if not len(disputed):
            return None
        # Staying with one process lets a reader follow its multipliers.
        followed = self._process = self._process if self._process in disputed else int(disputed[0])
        squares = (state.direction**2).sum(axis=(0, 2))
        moving = [i for i in np.argsort(-squares, kind="stable").tolist() if i != followed and squares[i] > 0]
        processes = np.array([followed, *sorted(moving[: MOST_PROCESSES - 1])])

        chosen = mark.mappings[:, processes, None]
        present = chosen >= 0
        x = np.where(present, chosen if self.prime else chosen == np.arange(self.graph.p), 0)
        subgradient = np.where(present, x - x.sum(axis=0) / present.sum(axis=0), 0.0)
        direction = state.direction[:, processes] / kernels.MOMENTUM
        values = state.values[: mark.iteration + 1]
        step = latest_step(state, float(values.max()), float(values[-1]), self.graph.constant)
        after = state.multipliers[:, processes]
        return Update(processes, subgradient, direction, after - step.size * direction, after, step)
