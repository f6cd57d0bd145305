"""The bounds that the search can prune with, planned for the dive kernel."""

import numpy as np

from qsapviz.lower_bounds import arc_order, partition
from qsapviz.lower_bounds.clock import SLICE, Clock
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.reduction import Run, make_plan
from qsapviz.reduction.execute import kernel_arcs, new_store, step_work
from qsapviz.search.exact.dive_kernels import Rules
from qsapviz.search.irreducible import advance, cutset
from qsapviz.search.neighbours import Neighbours, aligned

#: Each choice of ``pruning`` and its name.
PRUNING_BOUNDS = {
    "tree": "Tree",
    "red": "Red",
    "tree_p": "Tree_P",
    "red_p": "Red_P",
    "li_red": "LI_Red",
    "dual": "Dual ascent",
}
MOST_ROUNDS = 20
MOST_PLANNED_STEPS = 1_000_000


class Pruning:
    """A connected graph's ``rules``. The paper's bounds need a plan for each depth, made on the way down."""

    def __init__(self, graph: CostGraph, near: Neighbours, bound: str, clock: Clock) -> None:
        self.graph, self.bound, self.clock = graph, bound, clock
        order = cutset(graph, clock)
        if graph.capacitated:  # the reductions cannot finish a mapping, so every process is branched on
            order = np.concatenate([order, np.setdiff1d(np.arange(graph.n), order)])
        rank = np.full(graph.n, len(order))
        rank[order] = np.arange(len(order))
        self._arcs = arc_order(graph)
        self._freed = rank[graph.ends[self._arcs]].min(axis=1)  # the last depth at which each arc is there
        self._codes: list[Ints] = []
        self._offsets: list[float] = []
        self.round_work = 40 * graph.n + int(near.extent[graph.ends].prod(axis=1).sum()) // 8
        self.rules = Rules(
            dual=bound == "dual",
            rounds=min(MOST_ROUNDS, 1 + 4 * SLICE // self.round_work),
            gain=0.0,
            cutset=order,
            rank=rank,
            weights=_link_weights(near, graph.p),
            code=np.zeros((0, 7), np.int64),
            starts=np.zeros(1, np.int64),
            offsets=np.zeros(0),
            arcs=kernel_arcs(graph),
            store=new_store(graph, []),
            step_work=step_work(graph.p),
            padded=aligned(near.u.shape),
            u=np.zeros_like(graph.u),
            mapping=np.zeros(graph.n, np.int64),
        )
        if self.rules.dual:
            self._add(len(order))

    def reach(self, depth: int) -> int:
        """Plan down to this depth if memory allows, and return the greatest depth that can be bounded."""
        last = len(self.rules.cutset)
        if self.rules.dual:
            return last
        while len(self._codes) <= min(depth, last) and len(self.rules.code) < MOST_PLANNED_STEPS:
            self._add(len(self._codes))
        return len(self._codes) - 1

    def _add(self, depth: int) -> None:
        code, offset = self._plan(self._arcs[self._freed >= depth], depth == len(self.rules.cutset))
        self._codes.append(code)
        self._offsets.append(offset)
        self.rules = self.rules._replace(
            code=np.concatenate(self._codes),
            starts=np.cumsum([0, *map(len, self._codes)], dtype=np.int64),
            offsets=np.array(self._offsets),
            store=new_store(self.graph, self._codes),
        )

    def _plan(self, arcs: Ints, reducible: bool) -> tuple[Ints, float]:
        """The steps that depend on what is fixed, and what the bound adds that does not."""
        graph = self.graph
        if reducible or self.bound == "li_red":
            return make_plan(graph, np.sort(arcs).tolist()).code, 0.0
        parts = partition(graph, arcs, forests=self.bound.startswith("tree"))
        first, offset = next(parts), 0.0
        if self.bound.endswith("_p"):
            for part in parts:
                self.clock.check()
                run = Run(graph, make_plan(graph, part.tolist()), np.zeros_like(graph.u))
                offset += advance(run, self.clock).value
        elif graph.negative_arc is not None:
            # Counting a dropped arc at its least entry, where that is negative, keeps Tree and Red valid.
            offset = sum(min(0.0, graph.table(arc).min()) for arc in np.setdiff1d(arcs, first).tolist())
        return make_plan(graph, first.tolist()).code, offset


def _link_weights(near: Neighbours, p: int) -> Floats:
    """How much each link can matter: its mean entry above its least, forbidden ones counting as dear."""
    tables = near.tables[::2, :, :p]
    finite = tables < np.inf
    low = tables.min(axis=(1, 2), initial=np.finfo(float).max)
    share = finite.mean(axis=(1, 2))
    spread = tables.sum(axis=(1, 2), where=finite) / p**2 - share * low
    spread += (1 - share) * (4 * spread.max() or 1.0)
    return np.abs(near.scale * spread[near.table // 2])
