"""A search that prunes with the semidefinite bound. A node is dear, so the one of least bound goes next.

A node splits one process's choices in two, along the line that says most about where the other processes
go, and its children carry on the splitting from its X.
"""

import heapq
import math
from collections.abc import Generator
from dataclasses import replace
from itertools import count
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Ints
from qsapviz.search.bounds.rounding import least_gain
from qsapviz.search.bounds.semidefinite import Riser, Semidefinite
from qsapviz.search.bounds.semidefinite.lapack import eigen_work, one_thread
from qsapviz.search.bounds.semidefinite.lifting import Lifted, lifted_size
from qsapviz.search.bounds.semidefinite.rising import BYTES_AN_ENTRY, compile_semidefinite
from qsapviz.search.bounds.semidefinite.splitting import Splitting
from qsapviz.search.entrant import YOUTH, Entrant
from qsapviz.search.irreducible import Core

#: The root is left when the second half of its iterations has closed less than this share of the gap,
#: and less than a typical arc can change a cost, which is about what one branching gains.
ROOT_GAIN = 0.15
#: A node is left when this many times its latest gain would not prune it.
PATIENCE, MOST_LOOKS = 2.5, 10
#: A node's Y has far to go, so it takes these shares of the root's β, first and later, and shorter steps.
BETA_SHARES, RHO = (0.3, 0.7), 1.65
#: The quick iterations of a node's rounds: before the first look at its bound, and between looks.
FIRST_ROUNDS, LATER_ROUNDS = (0, 2, 3, 5), (5, 6)


class _Start(NamedTuple):
    """A parent's rows and the lower triangle of its X, in half precision and divided by ``unit``."""

    rows: Ints
    x: NDArray[np.float16]
    unit: float
    beta: float


class _Open(NamedTuple):
    bound: float
    age: int
    rows: Ints  # the choices that are left, as rows of the root's matrix
    start: _Start


class SemidefiniteSearch(Entrant):
    """Raises the root's bound and then, if it may ``search``, branches."""

    compilers, slowing = (compile_semidefinite,), True

    def __init__(self, riser: Riser) -> None:
        self.riser, self.graph, self._cutoff = riser, riser.graph, math.inf
        self._youth = YOUTH + 12 * eigen_work(lifted_size(self.graph))
        self._bound, self._ages, self._beta = -math.inf, count(0, -1), 0.0

    @property
    def lower_bound(self) -> float:
        bound = max(self._bound, self.riser.value)
        return self.cost if bound >= self._cutoff else bound

    def improved(self, mapping: Ints) -> None:
        self.riser.ceiling, self._cutoff = self.cost, self.cost - least_gain(self.graph, mapping)

    def youth(self, needed: bool) -> int:
        return self._youth

    def starts(self) -> list[Ints]:
        rounded, self.riser.rounded = self.riser.rounded, []
        return rounded[::-1]

    def result(self, core: Core) -> Semidefinite | None:
        found, leaning = self.riser.result(), None
        if not (found.history or found.reason):
            return None
        if found.leaning is not None:
            leaning = np.full((len(core.placed), self.graph.p), np.nan)
            leaning[core.roots] = found.leaning
        mapping = None if found.mapping is None else core.extended(found.mapping)
        return replace(found, leaning=leaning, mapping=mapping)

    def steps(self, search: bool = True) -> Generator[int, None, None]:
        with one_thread():
            yield from self._steps(search)

    def _steps(self, search: bool) -> Generator[int, None, None]:
        riser, known = self.riser, 0
        for work in riser.steps(insist=not search):
            fresh, known = len(riser.history) > known, len(riser.history)
            if fresh and riser.mapping is not None:
                self.offer(riser.mapping)
            yield work
            if fresh and search and riser.splitting and self._is_slow(riser.splitting.lifted):
                break
        else:
            if riser.mapping is not None:
                self.offer(riser.mapping)
            search &= riser.converged
        if search and riser.splitting and self.lower_bound < self.cost:
            yield from self._search(riser.splitting)

    def _is_slow(self, root: Lifted) -> bool:
        return self.riser.gain() <= min(ROOT_GAIN * (self.cost - self.riser.value), root.scale)

    def _search(self, root: Splitting) -> Generator[int, None, None]:
        """Best first while the parents' matrices fit the memory, and otherwise depth first."""
        lifted, riser = root.lifted, self.riser
        room = (riser.memory - BYTES_AN_ENTRY * lifted.size**2 // 2) // (lifted.size**2 + 5000) // 2
        heap = self._children(root, np.arange(lifted.size), riser.value, riser.forced)
        self._beta = root.beta
        root.release()
        deep: list[_Open] = []
        while heap or deep:
            self._bound = min(node.bound for node in (*heap[:1], *deep))
            node = deep.pop() if deep else heapq.heappop(heap)
            if node.bound >= self._cutoff:
                continue
            for child in (yield from self._visit(lifted, node)):
                if len(heap) < room:
                    heapq.heappush(heap, child)
                else:
                    deep.append(child)
        self._bound = math.inf
        yield 0

    def _visit(self, root: Lifted, node: _Open) -> Generator[int, None, list[_Open]]:
        self.nodes += 1
        lifted, start = root.only(node.rows), node.start
        if lifted.size == len(lifted.weights):
            self.offer(self.riser.placed(lifted, np.zeros(lifted.size)))
            return []
        x = np.zeros((len(start.rows),) * 2, np.float32)
        x[np.tri(len(x), dtype=bool)] = start.x
        kept = np.searchsorted(start.rows, node.rows)
        splitting = Splitting(lifted, x[kept].take(kept, 1) * np.float32(start.unit), start.beta, RHO)
        splitting.set_beta(BETA_SHARES[0] * self._beta)
        yield 500_000 + 12 * x.size
        bound, last = node.bound, -math.inf
        for look in range(MOST_LOOKS):
            for quick in LATER_ROUNDS if look else FIRST_ROUNDS:
                yield from splitting.round(quick)
            value, forced = yield from splitting.prove()
            margin = self.riser.margin(value)
            bound = max(bound, value - margin)
            if bound >= self._cutoff or PATIENCE * (value - last) < self._cutoff - value:
                break
            last = value
            if look == 1:
                splitting.set_beta(BETA_SHARES[1] * self._beta)
        if bound >= self._cutoff:
            return []
        self.riser.rounded = self.riser.roundings(splitting)[:1]
        self.offer(self.riser.rounded[0])
        return self._children(splitting, node.rows, bound, forced - margin)

    def _children(self, splitting: Splitting, rows: Ints, bound: float, forced: np.ndarray) -> list[_Open]:
        """The more promising one comes first. Choices whose own bound is too high are left out of both."""
        lifted, alive = splitting.lifted, forced < self._cutoff
        lower = splitting.x[np.tri(lifted.size, dtype=bool)]
        unit = float(np.abs(lower).max()) / 1000 or 1.0
        start = _Start(rows, (lower / unit).astype(np.float16), unit, splitting.beta)
        children = []
        for side in _sides(splitting, alive):
            kept = alive.copy()
            kept[side] = False
            if np.add.reduceat(kept, lifted.starts[:-1], dtype=int).all():
                children.append(_Open(bound, next(self._ages), rows[kept], start))
        return sorted(children)


def _sides(splitting: Splitting, alive: np.ndarray) -> list[Ints]:
    """Two sets of one process's rows: those on which learning the side would move the other leanings most."""
    lifted, leaning = splitting.lifted, splitting.leaning
    # R less the leanings' outer product is the choices' covariance, and ``spread`` is its factor.
    mean = lifted.weights[lifted.owner] @ splitting.factor
    mean /= np.linalg.norm(mean) or 1.0
    spread = splitting.factor - np.outer(splitting.factor @ mean, mean)
    weighed = spread @ (spread.T @ spread)
    best, sides = -math.inf, [np.zeros(0, np.int64)]
    for i in range(len(lifted.weights)):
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
