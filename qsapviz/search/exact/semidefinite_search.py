"""A search that prunes with the semidefinite bound. A node is dear, so the one of least bound goes next.

A node splits one process's choices in two, along the line that says most about where the other processes
go, and its children carry on the splitting from its X.
"""

import heapq
import math
from collections import deque
from collections.abc import Generator, Iterator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Floats, Ints
from qsapviz.search.bounds.rounding import Margin
from qsapviz.search.bounds.semidefinite import SemidefiniteAscent
from qsapviz.search.bounds.semidefinite.lapack import eigen_work, one_thread
from qsapviz.search.bounds.semidefinite.lifting import Lifted, lifted_size
from qsapviz.search.bounds.semidefinite.rising import BYTES_AN_ENTRY, compile_semidefinite
from qsapviz.search.bounds.semidefinite.splitting import Splitting
from qsapviz.search.method import Method, Steps, Task
from qsapviz.search.record import Result
from qsapviz.search.tuning import TUNING
from qsapviz.search.workers import Pipeline

#: The root is left when the second half of its iterations has closed less than this share of the gap,
#: and less than a typical arc can change a cost, which is about what one branching gains.
#: With slacks the root's bound has a longer tail.
ROOT_GAIN, SLACK_ROOT_GAIN = 0.15, 0.04
#: A node is left when this many times its latest gain would not prune it.
PATIENCE, MOST_LOOKS = 2.5, 10
#: A node's Y has far to go, so it takes these shares of the root's β, first and later, and shorter steps.
BETA_SHARES, RHO = (0.3, 0.7), 1.65
#: The quick iterations of a node's rounds: before the first look at its bound, and between looks.
FIRST_ROUNDS, LATER_ROUNDS = (0, 2, 3, 5), (5, 6)
#: Run alone, a matrix of up to so many rows is proved every round, or it would settle before there was a rise to draw.
SMALL = 300


class _Start(NamedTuple):
    """A parent's rows and the lower triangle of its X, in half precision and divided by ``unit``."""

    rows: Ints
    x: NDArray[np.float16]
    unit: float
    beta: float


class _Open(NamedTuple):
    bound: float
    age: int  # falling, so that among equal bounds the newest goes first
    rows: Ints  # the choices that are left, as rows of the root's matrix
    start: _Start


#: A node's children, and the leanings of its rows.
_Visit = tuple[list[_Open], Lifted, Floats]


class SemidefiniteSearch(Method):
    """Raises the root's bound and then, if the task is a search, branches."""

    presolves = diminishing = True

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self.ascent = SemidefiniteAscent(self.graph, task.memory, task.clock, task.seed)
        self._rows = lifted_size(self.graph)
        self.ascent.every_round = not task.simplifications and self._rows <= SMALL

    def rehearsal(self) -> Iterator[object]:
        yield compile_semidefinite()

    def trial_work(self) -> int:
        return TUNING.trial_work + TUNING.trial_decompositions * eigen_work(self._rows)

    def results(self) -> list[Result]:
        found = self.ascent.result()
        if not found.history:
            return [Result("sdp", reason=found.reason, detail=found)] if found.reason else []
        if found.leaning is not None:
            leaning = np.full(self.task.graph.u.shape, np.nan)
            leaning[self.task.presolved.kept] = found.leaning
            found = replace(found, leaning=leaning)
        found = replace(found, mapping=self.whole(found.mapping))
        shown = found.seconds, {"iterations": found.history[-1].iterations}, not found.converged
        return [Result("sdp", found.value, found.mapping, *shown, nodes=self.nodes, detail=found)]

    def offer(self, mapping: Ints | None = None, bound: float | None = None) -> None:
        super().offer(mapping, bound)
        self.ascent.ceiling = self.record.cost

    def steps(self) -> Steps:
        ascent, known, searching = self.ascent, 0, self.task.searching
        with one_thread():
            for work in ascent.steps(insist=not searching):
                fresh, known = len(ascent.history) > known, len(ascent.history)
                if fresh:
                    self.offer(ascent.mapping, ascent.value)
                yield work
                if fresh and searching and ascent.splitting and self._is_slow(ascent.splitting.lifted):
                    break
            else:
                self.offer(ascent.mapping, ascent.value)
                searching &= ascent.converged
            if searching and ascent.splitting and not self.record.settled:
                yield from self._search(ascent.splitting)

    def _is_slow(self, root: Lifted) -> bool:
        share = SLACK_ROOT_GAIN if root.choices < root.size else ROOT_GAIN
        return self.ascent.gain() <= min(share * (self.record.cost - self.ascent.value), root.scale)

    def _search(self, root: Splitting) -> Steps:
        """Best first while the parents' matrices fit the memory, and otherwise depth first."""
        lifted, ascent, ages = root.lifted, self.ascent, count(-1, -1)
        visits: Pipeline[_Visit] = Pipeline(self.task.workers, self.clock)
        visit_bytes = BYTES_AN_ENTRY * lifted.size**2
        visits.widen(visit_bytes, ascent.memory // 2)
        self.parallel = visits.width > 1
        room = (ascent.memory - visit_bytes * (1 + visits.width) // 4) // (lifted.size**2 + 5000) // 2
        heap = sorted(
            _children(root, np.arange(lifted.size), ascent.value, ascent.forced < self.record.cutoff)
        )
        beta = root.beta
        root.release()
        deep: list[_Open] = []
        visiting: deque[_Open] = deque()
        while heap or deep or visiting:
            self.offer(None, min(node.bound for node in (*heap[:1], *deep, *visiting)))
            while (heap or deep) and len(visits) < visits.width:
                if (node := deep.pop() if deep else heapq.heappop(heap)).bound < self.record.cutoff:
                    visiting.append(node)
                    visits.put(_visit(lifted, node, beta, self.record.cutoff, ascent.margin))
            if not visiting:
                break
            children, part, leaning = yield from visits.take()
            visiting.popleft()
            self.nodes += 1
            if len(leaning):
                self.offer(ascent.placed(part, leaning))
            for child in children:
                child = child._replace(age=next(ages))
                if len(heap) < room:
                    heapq.heappush(heap, child)
                else:
                    deep.append(child)
        self.record = self.record.proved("")
        yield 0


def _visit(
    root: Lifted, node: _Open, beta: float, cutoff: float, margin: Margin
) -> Generator[int, None, _Visit]:
    """Bound a node. It changes nothing that it is given, so several can be visited at once."""
    lifted, start = root.only(node.rows), node.start
    if lifted.choices == len(lifted.processes) or not lifted.folded_size:
        return [], lifted, np.ones(lifted.size)
    x = np.zeros((len(start.rows),) * 2, np.float32)
    x[np.tri(len(x), dtype=bool)] = start.x
    kept = np.searchsorted(start.rows, node.rows)
    splitting = Splitting(lifted, x[kept].take(kept, 1) * np.float32(start.unit), start.beta, RHO)
    splitting.set_beta(BETA_SHARES[0] * beta)
    yield 500_000 + 12 * x.size
    bound, last = node.bound, -math.inf
    for look in range(MOST_LOOKS):
        for quick in LATER_ROUNDS if look else FIRST_ROUNDS:
            yield from splitting.round(quick)
        value, forced = yield from splitting.prove()
        bound = max(bound, value - margin(value))
        if bound >= cutoff:
            return [], lifted, np.zeros(0)
        if PATIENCE * (value - last) < cutoff - value:
            break
        last = value
        if look == 1:
            splitting.set_beta(BETA_SHARES[1] * beta)
    return _children(splitting, node.rows, bound, forced - margin(value) < cutoff), lifted, splitting.leaning


def _children(splitting: Splitting, rows: Ints, bound: float, alive: np.ndarray) -> list[_Open]:
    """Each has one side of a process's choices. Choices whose own bound is too high are not ``alive`` in either."""
    lifted = splitting.lifted
    lower = splitting.x[np.tri(lifted.size, dtype=bool)]
    unit = float(np.abs(lower).max()) / 1000 or 1.0
    start = _Start(rows, (lower / unit).astype(np.float16), unit, splitting.beta)
    children = []
    for age, side in enumerate(_sides(splitting, alive)):
        kept = alive.copy()
        kept[side] = False
        if (fitting := lifted.fitting(kept)) is not None:
            children.append(_Open(bound, age, rows[fitting], start))
    return children


def _sides(splitting: Splitting, alive: np.ndarray) -> list[Ints]:
    """Two sets of one process's rows: those on which learning the side would move the other leanings most."""
    lifted, leaning = splitting.lifted, splitting.leaning
    # R less the leanings' outer product is the choices' covariance, and ``spread`` is its factor.
    mean = lifted.weights[lifted.owner] @ splitting.factor
    mean /= np.linalg.norm(mean) or 1.0
    spread = splitting.factor - np.outer(splitting.factor @ mean, mean)
    weighed = spread @ (spread.T @ spread)
    best, sides = -math.inf, [np.zeros(0, np.int64)]
    for i in range(len(lifted.processes)):
        rows = lifted.starts[i] + np.flatnonzero(alive[lifted.starts[i] : lifted.starts[i + 1]])
        if len(rows) < 2:
            continue
        effect, roots = weighed[rows] @ spread[rows].T, np.sqrt(leaning[rows] + 1e-3)
        order = np.argsort(np.linalg.eigh(effect / roots / roots[:, None])[1][:, -1] / roots)
        share = np.cumsum(leaning[rows[order]])[:-1]
        moved = effect[order][:, order].cumsum(axis=0).cumsum(axis=1).diagonal()[:-1]
        scores = moved / np.sqrt(np.abs(share * (1 - share)) + 1e-3) * lifted.weights[i] ** 4
        if scores.max() > best:
            best, sides = scores.max(), np.split(rows[order], [scores.argmax() + 1])
    return sides
