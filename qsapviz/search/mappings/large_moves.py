"""Large moves: fix the processes outside a reducible induced subgraph, and solve the rest exactly.

One such move can cross hard constraints and strong couplings that stop every move of a single process.
"""

from collections.abc import Generator

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.reduction import Plan, Run, make_plan
from qsapviz.reduction.execute import step_work
from qsapviz.search.irreducible import advance, cutset
from qsapviz.search.mappings.annealing_kernels import charge_fixed
from qsapviz.search.neighbours import Neighbours

#: Subgraphs are kept for use again, up to so many processes between them.
MOST_KEPT = 20_000
#: A descent ends after this many moves in a row have gained nothing.
PATIENCE = 6


class LargeMoves:
    """``near`` is the graph with a large cost for each forbidden choice, so that a move can mend one."""

    def __init__(self, graph: CostGraph, near: Neighbours, rng: np.random.Generator, clock: Clock) -> None:
        self.graph, self.near, self.rng, self.clock = graph, near, rng, clock
        self._subgraphs: list[tuple[Ints, Plan]] = []
        self._planning = self._moving = 0

    def descend(self, mapping: Ints, noise: float = 0.0) -> Generator[int, None, Ints]:
        """Move for as long as that helps, after a first move on costs blurred by ``noise``. Yields its work."""
        if noise:
            mapping = yield from self.move(mapping, noise * self.rng.gumbel(size=self.graph.u.shape))
        cost, failures = self.graph.cost(mapping), 0
        while failures < PATIENCE:
            moved = yield from self.move(mapping)
            new = self.graph.cost(moved)
            failures = 0 if new < cost - 1e-12 * abs(new) else failures + 1
            if new <= cost:
                mapping, cost = moved, new
        return mapping

    def move(self, mapping: Ints, blur: Floats | float = 0.0) -> Generator[int, None, Ints]:
        """The best mapping that differs from this one inside one subgraph only. Yields its work."""
        graph = self.graph
        fixed, plan = yield from self._subgraph()
        labels = self.near.u.copy()
        charge_fixed(self.near, fixed, mapping, labels)
        moved = advance(Run(graph, plan, labels[:, : graph.p] - blur), self.clock).mapping()
        moved[fixed] = mapping[fixed]
        work = 120_000 + 2 * graph.m * (8 + graph.p) + len(plan.steps) * step_work(graph.p)
        self._moving += work
        yield work
        return moved

    def _subgraph(self) -> Generator[int, None, tuple[Ints, Plan]]:
        """A new one at random, unless planning has had its half of the work."""
        graph, kept = self.graph, self._subgraphs
        if self._planning > self._moving and len(kept) >= PATIENCE:
            return kept[self.rng.integers(len(kept))]
        fixed = cutset(graph, self.clock, np.exp(self.rng.uniform(0.1, 1.5) * self.rng.random(graph.n)))
        arcs = np.flatnonzero(~np.isin(graph.ends, fixed).any(axis=1))
        kept.append((fixed, make_plan(graph, arcs.tolist(), pairing=None)))
        del kept[: -max(PATIENCE, MOST_KEPT // graph.n)]
        work = 200_000 + 5000 * graph.n + 700 * graph.m + 8000 * len(arcs)
        self._planning += work
        yield work
        return kept[-1]
