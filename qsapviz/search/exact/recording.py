"""A branch and bound's own run, a node at a time, as plain data for the player."""

import math
from dataclasses import dataclass, replace

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.search.bounds.rounding import rounded_up
from qsapviz.search.exact.branching import STACK_BYTES, BranchAndBound
from qsapviz.search.exact.open_nodes import Tree
from qsapviz.search.irreducible import Core, components
from qsapviz.search.results import TreeNode
from qsapviz.search.workers import Workers


@dataclass(frozen=True, eq=False)
class Visit:
    """Node ``node`` was bounded, or -1 for a stretch of search that is not kept node by node.

    ``outcome`` is "branched", "pruned" or "solved". ``children`` are new nodes, each with the bound that it
    was born with; one whose outcome is "pruned" was pruned at once, and a processor with no child was ruled
    out by the bound beforehand. ``mapping`` is given when it is the best so far, and ``overtaken`` are the
    waiting nodes that it prunes. ``lower_bound``, ``cost`` and ``nodes`` are the search's own afterwards.
    """

    node: int
    bound: float
    outcome: str
    children: dict[int, TreeNode]
    overtaken: tuple[int, ...]
    mapping: Ints | None
    lower_bound: float
    cost: float
    nodes: int


@dataclass(frozen=True, eq=False)
class SearchRecord:
    """Node 0 is the root. ``remaining`` are the processes that the exact reductions left to search.

    ``first_cost`` is that of the mapping that the search began with, after the reductions improved it.
    """

    remaining: tuple[int, ...]
    first_cost: float
    visits: tuple[Visit, ...]
    lower_bound: float
    cost: float
    mapping: Ints | None


def record_search(
    graph: CostGraph,
    pruning: str = "dual",
    incumbent: Ints | None = None,
    most_nodes: int = 300,
    most_work: int = 1_000_000_000,
) -> SearchRecord:
    """Keep the first ``most_nodes`` nodes singly, and go on for ``most_work`` rough nanoseconds in all.

    No clock is read, so the same arguments give the same record.
    """
    BranchAndBound.compile(graph)
    core = Core(graph, Clock())
    parts, _ = components(core.graph, Clock())
    if not parts:
        mapping = core.extended(core.graph.u.argmin(axis=1))
        cost = graph.cost(mapping)
        return SearchRecord((), cost, (), cost, cost, mapping if cost < math.inf else None)
    rest, processes = core.graph, core.kept.tolist()
    tree = Tree(replace(rest, constant=0.0), pruning, STACK_BYTES, Clock(), Workers(), singly=most_nodes)
    if incumbent is not None:
        tree.offer(core.restricted(incumbent))

    def interval() -> tuple[float, float]:
        return rest.constant + min(
            tree.record.cost, rounded_up(tree.graph, tree.lower_bound)
        ), rest.constant + tree.record.cost

    def best() -> Ints | None:
        return None if tree.record.mapping is None else core.extended(tree.record.mapping)

    visits: list[Visit] = []
    before, cost = tree.shown(), tree.record.cost
    first_cost = interval()[1]
    going = True
    while going and tree.work < most_work:
        going = next(tree.steps, False) is None
        index, tree.visited = tree.visited, -1
        if index < 0 and (not visits or interval() == (visits[-1].lower_bound, visits[-1].cost)):
            continue
        now = tree.shown()
        children = {
            k: replace(now[k], process=processes[now[k].process], bound=rest.constant + now[k].bound)
            for k in range(len(before), len(now))
        }
        overtaken = tuple(
            k
            for k, node in enumerate(before)
            if node.outcome == "open" != now[k].outcome == "pruned" and k != index
        )
        node = now[index] if index >= 0 else TreeNode(-1, -1, -1, tree.lower_bound, "searched")
        found = best() if tree.record.cost < cost else None
        visits.append(
            Visit(
                index,
                rest.constant + node.bound,
                node.outcome,
                children,
                overtaken,
                found,
                *interval(),
                tree.nodes,
            )
        )
        before, cost = now, tree.record.cost
    remaining = tuple(sorted(processes[i] for part in parts for i in part.processes.tolist()))
    return SearchRecord(remaining, first_cost, tuple(visits), *interval(), best())
