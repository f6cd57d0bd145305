"""Branch and bound built on the reductions.

Shrink the graph exactly, then fix processes until what remains is reducible, pruning with a lower bound.
"""

import math
from collections import deque
from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.model import CostGraph, InputError, Ints
from qsapviz.search.bounds.rounding import least_labels, rounded_up
from qsapviz.search.exact.open_nodes import Tree
from qsapviz.search.exact.pruning import PRUNING_BOUNDS
from qsapviz.search.irreducible import Component, Core, components
from qsapviz.search.method import Method, Steps, Task
from qsapviz.search.record import Record, Result
from qsapviz.search.results import History, Progress, SearchResult, TreeNode
from qsapviz.search.tuning import TUNING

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
    if pruning not in PRUNING_BOUNDS:
        raise InputError(f"Unknown pruning bound '{pruning}'. Choose from {', '.join(PRUNING_BOUNDS)}.")
    if incumbent is not None:
        incumbent = np.array(incumbent, dtype=np.int64)
        if incumbent.shape != (graph.n,) or incumbent.min() < 0 or incumbent.max() >= graph.p:
            raise InputError(f"A mapping gives each of the {graph.n} processes a processor's index.")
    clock = Clock(time_limit, stop)
    clock.excluding(lambda: BranchAndBound.compile(graph))
    try:
        search = BranchAndBound(task := Task(graph, clock, simplifications=(Core,)), pruning)
    except Interrupted:
        known = Record(graph).offered(incumbent, least_labels(graph))
        return SearchResult(known.lower_bound, known.cost, known.mapping, 0, clock.seconds)
    search.offer(None if incumbent is None else task.presolved.restricted(incumbent))
    with suppress(Interrupted):
        for _ in search.steps():
            if clock.expired() or (node_limit is not None and search.nodes >= node_limit):
                break
            if report and clock.report_due():
                report(search.result())
    return search.result()


class BranchAndBound(Method):
    """Searches each component's tree in turn."""

    presolves = parallel = True

    def __init__(self, task: Task, pruning: str = "dual") -> None:
        super().__init__(task)
        self.pruning, self.seconds, self._constant = pruning, 0.0, 0.0
        self._trees: dict[Component, Tree] = {}
        self._history = History()
        self.offer(None, least_labels(self.graph))

    def offer(self, mapping: Ints | None = None, bound: float | None = None) -> None:
        super().offer(mapping, bound)
        if mapping is not None:
            for component, tree in self._trees.items():
                tree.offer(mapping[component.processes])

    def results(self) -> list[Result]:
        found = self.result()
        shown = self.seconds, {"pruning": self.pruning}, not found.settled
        return [Result("search", None, found.mapping, *shown, nodes=self.nodes, detail=found)]

    def result(self) -> SearchResult:
        whole = Record(self.task.graph).offered(self.whole(self.record.mapping), self.record.lower_bound)
        whole = whole.proved("") if self.record.settled else whole
        history = self._history.until(Progress(self.seconds, self.nodes, whole.lower_bound, whole.cost))
        remaining = sum(tree.graph.n for tree in self._trees.values())
        found = whole.lower_bound, whole.cost, whole.mapping
        return SearchResult(*found, self.nodes, self.seconds, history, self._top(), remaining)

    def steps(self) -> Steps:
        began = self.clock.seconds
        parts, self._constant = components(self.graph, self.clock)
        arcs = sum(part.graph.m + 1 for part in parts)
        for part in parts:
            memory = STACK_BYTES * (part.graph.m + 1) // arcs
            self._trees[part] = Tree(part.graph, self.pruning, memory, self.clock, self.task.workers)
        self.offer(self.record.mapping)
        waiting, done = deque(self._trees.values()), 0
        while True:
            self._combine()
            self.seconds += self.clock.seconds - began
            self._history.note(Progress(self.seconds, self.nodes, self.record.lower_bound, self.record.cost))
            before, done = done, sum(tree.work for tree in self._trees.values())
            yield done - before + 50_000
            if self.record.settled or not waiting:
                return
            began = self.clock.seconds
            # Combining costs a look at every tree, so with many of them it is done less often.
            for _ in range(1 + len(self._trees) // 200):
                if waiting and next(waiting[0].steps, False) is None:
                    waiting.rotate(-1)
                elif waiting:
                    waiting.popleft()

    def _combine(self) -> None:
        trees = self._trees.values()
        self.nodes = sum(tree.nodes for tree in trees)
        self.hopeful = all(tree.leaves < TUNING.few_leaves for tree in trees)
        if self._constant + sum(tree.record.cost for tree in trees) < self.record.cost:
            mapping = self.graph.u.argmin(axis=1)
            for component, tree in self._trees.items():
                mapping[component.processes] = tree.record.mapping
            super().offer(mapping)
        bounds = [rounded_up(tree.graph, tree.lower_bound) for tree in trees]
        super().offer(None, math.inf if math.inf in bounds else self._constant + sum(bounds))
        if all(bound >= tree.record.cost for bound, tree in zip(bounds, trees, strict=True)):
            self.record = self.record.proved("")

    def _top(self) -> tuple[TreeNode, ...]:
        if not self._trees:
            return ()
        largest = max(self._trees, key=lambda component: component.graph.m)
        others = [
            self._constant,
            *(tree.lower_bound for each, tree in self._trees.items() if each is not largest),
        ]
        if not np.isfinite(others).all():
            return ()
        processes = [*self.task.presolved.kept[largest.processes].tolist(), -1]
        return tuple(
            replace(node, process=processes[node.process], bound=node.bound + sum(others))
            for node in self._trees[largest].shown()
            if node.bound > -math.inf
        )
