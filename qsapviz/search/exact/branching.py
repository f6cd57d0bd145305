"""Branch and bound built on the reductions.

Shrink the graph exactly, then fix processes until what remains is reducible, pruning with a lower bound.
"""

import math
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.model import CostGraph, InputError, Ints
from qsapviz.search.bounds.rounding import least_labels, rounded_up
from qsapviz.search.exact.open_nodes import Tree
from qsapviz.search.exact.pruning import PRUNING_BOUNDS
from qsapviz.search.irreducible import Core
from qsapviz.search.results import History, Progress, SearchResult, TreeNode

STACK_BYTES = 64_000_000


def branch_and_bound(
    graph: CostGraph,
    *,
    pruning: str = "dual",
    incumbent: Ints | None = None,
    time_limit: float | None = 10.0,
    node_limit: int | None = None,
    stop: Stop | None = None,
    report: Callable[[SearchResult], None] | None = None,
) -> SearchResult:
    """Search a simple graph, pruning with one of ``PRUNING_BOUNDS``, from a mapping if one is known.

    No clock affects the order of the search. ``node_limit`` is looked at between dives, so it is overshot.
    """
    clock = Clock(time_limit, stop)
    search = Search(graph, pruning, clock)
    if incumbent is not None:
        search.offer(incumbent)
    for _ in search.steps:
        if clock.expired() or (node_limit is not None and search.nodes >= node_limit):
            break
        if report and clock.report_due():
            report(search.result())
    return search.result()


class Search:
    """A search that advances as ``steps`` is iterated, and can be offered mappings in between."""

    def __init__(self, graph: CostGraph, pruning: str, clock: Clock, core: Core | None = None) -> None:
        if pruning not in PRUNING_BOUNDS:
            raise InputError(f"Unknown pruning bound '{pruning}'. Choose from {', '.join(PRUNING_BOUNDS)}.")
        self.graph, self.clock = graph, clock
        self.mapping: Ints | None = None
        self.cost, self.lower_bound = math.inf, least_labels(graph)
        self.nodes, self.work, self.seconds = 0, 0, 0.0
        self._core: Core | None = None
        self._trees: list[Tree] = []
        self._history = History()
        self.steps = self._timed(self._search(pruning, core))

    def offer(self, mapping: Ints) -> None:
        mapping = np.array(mapping, dtype=np.int64)
        if mapping.shape != (self.graph.n,) or mapping.min() < 0 or mapping.max() >= self.graph.p:
            raise InputError(f"A mapping gives each of the {self.graph.n} processes a processor's index.")
        self._keep(mapping)
        if self._core:
            for component, tree in zip(self._core.components, self._trees, strict=True):
                tree.offer(mapping[component.processes])

    @property
    def leaves(self) -> float:
        """The size of the largest tree if nothing were pruned, as far as it is known yet."""
        return max((tree.leaves for tree in self._trees), default=1.0)

    def work_steps(self) -> Iterator[int]:
        """``steps``, yielding the work of each."""
        done = 0
        for _ in self.steps:
            yield self.work - done + 50_000
            done = self.work

    def result(self) -> SearchResult:
        now = self._progress()
        history, remaining = self._history.until(now), sum(tree.graph.n for tree in self._trees)
        return SearchResult(
            now.lower_bound,
            self.cost,
            self.mapping,
            self.nodes,
            self.seconds,
            history,
            self._top(),
            remaining,
        )

    def _keep(self, mapping: Ints) -> None:
        if (cost := self.graph.cost(mapping)) < self.cost:
            self.mapping, self.cost = mapping, cost

    def _progress(self) -> Progress:
        return Progress(self.seconds, self.nodes, min(self.lower_bound, self.cost), self.cost)

    def _timed(self, steps: Iterator[None]) -> Iterator[None]:
        """Count only the time spent inside ``steps``, and end quietly if preparation is interrupted."""
        going = True
        while going:
            began, going = self.clock.seconds, False
            with suppress(Interrupted):
                going = next(steps, False) is None
            self.seconds += self.clock.seconds - began
            self._history.note(self._progress())
            yield

    def _search(self, pruning: str, core: Core | None) -> Iterator[None]:
        self._core = core = core or Core(self.graph, self.clock)
        arcs = sum(component.graph.m for component in core.components)
        self._trees = [
            Tree(component.graph, pruning, STACK_BYTES * component.graph.m // arcs, self.clock)
            for component in core.components
        ]
        if self.mapping is not None:
            self.offer(self.mapping)
        self._combine(core)
        if self._trees:
            self.clock.check()
            self.clock.excluding(compile_search)
        waiting = deque(self._trees)
        while waiting and self.lower_bound < self.cost:
            yield
            # Combining costs a look at every tree, so with many of them it is done less often.
            for _ in range(1 + len(self._trees) // 200):
                if waiting and next(waiting[0].steps, False) is None:
                    waiting.rotate(-1)
                elif waiting:
                    waiting.popleft()
            self._combine(core)

    def _combine(self, core: Core) -> None:
        trees = self._trees
        self.nodes, self.work = sum(tree.nodes for tree in trees), sum(tree.work for tree in trees)
        cost = core.constant + sum(tree.cost for tree in trees)
        if cost < self.cost:
            self._keep(core.mapping([tree.mapping for tree in trees if tree.mapping is not None]))
        bounds = [core.constant, *(rounded_up(tree.graph, tree.lower_bound) for tree in trees)]
        if math.inf in bounds:
            self.lower_bound = math.inf
        elif all(bound >= tree.cost for bound, tree in zip(bounds[1:], trees, strict=True)):
            self.lower_bound = self.cost
        else:
            self.lower_bound = max(self.lower_bound, sum(bounds))

    def _top(self) -> tuple[TreeNode, ...]:
        if not (self._core and self._trees):
            return ()
        largest = max(range(len(self._trees)), key=lambda k: self._trees[k].graph.m)
        others = [
            self._core.constant,
            *(tree.lower_bound for k, tree in enumerate(self._trees) if k != largest),
        ]
        if not np.isfinite(others).all():
            return ()
        processes = [*self._core.components[largest].processes.tolist(), -1]
        return tuple(
            replace(node, process=processes[node.process], bound=node.bound + sum(others))
            for node in self._trees[largest].shown()
            if node.bound > -math.inf
        )


@cache
def compile_search() -> None:
    """Compile the kernels, or load them from the cache, so that no clock counts it."""
    ends = np.array(list(combinations(range(4), 2)))
    graph = CostGraph.from_tables(np.zeros((4, 2)), ends, np.tile(np.eye(2), (6, 1, 1)))
    list(Tree(graph, "dual", STACK_BYTES, Clock()).steps)
