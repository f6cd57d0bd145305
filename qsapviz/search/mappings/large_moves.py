"""Large moves: fix the processes outside a reducible induced subgraph, and solve the rest exactly.

One such move can cross hard constraints and strong couplings that stop every move of a single process.
"""

from collections.abc import Generator

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction import Plan, Run, make_plan
from qsapviz.reduction.execute import step_work
from qsapviz.search.irreducible import advance, cutset
from qsapviz.search.mappings.annealing_kernels import charge_fixed
from qsapviz.search.mappings.walking import Mover
from qsapviz.search.method import Steps, Task

#: Subgraphs are kept for use again, up to so many processes between them.
MOST_KEPT = 20_000
#: A descent ends after this many moves in a row have gained nothing.
PATIENCE = 6


class LargeMoves(Mover):
    stream = 1

    def __init__(self, task: Task) -> None:
        super().__init__(task)
        self._subgraphs: list[tuple[Ints, Plan]] = []
        self._planning = self._moving = 0

    def steps(self) -> Steps:
        walker = self.walker
        while True:
            self.offer((yield from self.descend(self.incumbent, walker.rng.random() * walker.gap)))

    def descend(self, mapping: Ints, noise: float = 0.0) -> Generator[int, None, Ints]:
        """Move for as long as that helps, after a first move on costs blurred by ``noise``. Yields its work."""
        if noise:
            mapping = yield from self.move(mapping, noise * self.walker.rng.gumbel(size=self.graph.u.shape))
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
        labels = self.walker.near.u.copy()
        charge_fixed(self.walker.near, fixed, mapping, labels)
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
            return kept[self.walker.rng.integers(len(kept))]
        fixed = cutset(
            graph, self.clock, np.exp(self.walker.rng.uniform(0.1, 1.5) * self.walker.rng.random(graph.n))
        )
        arcs = np.flatnonzero(~np.isin(graph.ends, fixed).any(axis=1))
        kept.append((fixed, make_plan(graph, arcs.tolist(), pairing=None)))
        del kept[: -max(PATIENCE, MOST_KEPT // graph.n)]
        work = 200_000 + 5000 * graph.n + 700 * graph.m + 8000 * len(arcs)
        self._planning += work
        yield work
        return kept[-1]
