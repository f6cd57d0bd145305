"""What every mover starts from: a walk through the mappings, one small move at a time."""

from functools import cached_property
from typing import NamedTuple

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.packing import packing
from qsapviz.search.mappings import annealing_kernels, swap_kernels
from qsapviz.search.method import Method
from qsapviz.search.neighbours import Neighbours, aligned, neighbours

MOST_DESCENT_SWEEPS = 100


class Softened(NamedTuple):
    """A graph with a large ``penalty`` for each forbidden pair, so that a walk can cross one, or mend it.

    A forbidden processor costs ``barrier``, which is more than one on which every arc is forbidden.
    """

    near: Neighbours
    penalty: float
    barrier: float


def softened(graph: CostGraph) -> Softened:
    u, tables = (
        max(x.max(initial=0.0, where=x < np.inf), -x.min(initial=0.0)) for x in (graph.u, graph.tables)
    )
    flows = np.abs(graph.flows).sum(axis=1).max(initial=0.0) * np.abs(graph.distance).max()
    degree = np.bincount(graph.ends.ravel()).max(initial=0)
    penalty = float(8 * (u + degree * max(tables, flows))) or 8.0  # no single move can make up for it
    near = neighbours(graph)
    barrier = penalty * (2 + int(np.diff(near.first).max()))
    near.tables[near.tables == np.inf] = penalty
    near.u[near.u == np.inf] = barrier
    return Softened(near, penalty, barrier)


class Walker:
    """Moves one process at a time. ``first`` is its first local minimum, and ``gap`` what it costs to leave that."""

    def __init__(self, graph: CostGraph, soft: Softened, rng: np.random.Generator) -> None:
        self.graph, self.near, self.rng = graph, soft.near, rng
        self.walk = annealing_kernels.Walk(
            mapping=np.zeros(graph.n, np.int64),
            fields=aligned(self.near.u.shape),
            best=np.zeros(graph.n, np.int64),
            excess=np.zeros(1),
            random=rng.integers(2**63, size=1, dtype=np.uint64),
            options=np.zeros(graph.p, np.int64),
        )
        self.first = self.descended(graph.u.argmin(axis=1))
        gaps = self._least_rises()
        gaps = gaps[gaps < soft.penalty / 2]
        self.gap = float(np.minimum(gaps, 10 * np.median(gaps)).mean()) if len(gaps) else 1.0

    @property
    def sweep_work(self) -> int:
        """Roughly the nanoseconds that a sweep takes."""
        return self.graph.n * (15 + self.graph.p) + self.graph.m * self.near.u.shape[1] // 8

    def begin(self, mapping: Ints) -> None:
        self.walk.best[:] = mapping
        annealing_kernels.begin(self.near, self.walk)

    def sweep(self, temperatures: Floats) -> int:
        return annealing_kernels.sweep(self.near, self.walk, temperatures)

    def descended(self, mapping: Ints) -> Ints:
        """A mapping that no single move improves."""
        self.begin(mapping)
        frozen = np.zeros(1)
        for _ in range(MOST_DESCENT_SWEEPS):
            if not self.sweep(frozen):
                break
        return self.walk.mapping.copy()

    def _least_rises(self) -> Floats:
        fields = self.walk.fields[:, : self.graph.p]
        excess = fields - fields.min(axis=1, keepdims=True)
        return np.where(excess > 0, excess, np.inf).min(axis=1)


class SwappingWalker(Walker):
    """With no room to spare no single process can move, so this one also swaps two. See ``swap_kernels.py``."""

    def __init__(self, graph: CostGraph, soft: Softened, rng: np.random.Generator) -> None:
        loads, room, _ = packing(graph)
        self.equal_loads = bool(np.isin(loads, (0, 1)).all())
        prohibitive = 4 * soft.barrier / loads.min(initial=np.inf, where=loads > 0)
        self.loading = swap_kernels.Loading(
            loads, room, np.zeros(graph.p), np.zeros(4), np.zeros(graph.n), prohibitive
        )
        self.gap = prohibitive
        super().__init__(graph, soft, rng)

    @property
    def sweep_work(self) -> int:
        graph = self.graph
        return 3 * super().sweep_work + 6 * graph.n * min(graph.n, swap_kernels.PARTNERS) + 6 * graph.m

    def begin(self, mapping: Ints) -> None:
        super().begin(mapping)
        # Swaps alone lead from any mapping that fits to any other if the loads are equal. If not, it must overload.
        fine = np.inf if self.equal_loads else self.gap / self.loading.loads.mean()
        swap_kernels.begin(self.walk, self.loading, min(fine, self.loading.prohibitive))

    def sweep(self, temperatures: Floats) -> int:
        return swap_kernels.sweep(self.near, self.walk, self.loading, temperatures)

    def _least_rises(self) -> Floats:
        rises = np.zeros(self.graph.n)
        swap_kernels.least_rises(self.near, self.walk, self.loading, rises)
        return rises


def walker_for(graph: CostGraph, soft: Softened, rng: np.random.Generator) -> Walker:
    return (SwappingWalker if graph.capacitated else Walker)(graph, soft, rng)


class Mover(Method):
    """A method that looks for mappings. Each kind draws its own ``stream`` of random numbers from the seed."""

    stream = 0

    @cached_property
    def walker(self) -> Walker:
        rng = np.random.default_rng([self.task.seed, self.stream])
        return walker_for(self.graph, self.task.once(softened), rng)

    @property
    def incumbent(self) -> Ints:
        """Or, while there is none, a mapping to start from."""
        return self.walker.first if self.record.mapping is None else self.record.mapping
