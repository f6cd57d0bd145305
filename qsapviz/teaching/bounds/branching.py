"""The exercise on branch and bound: its questions in order, on a start that has something to show."""

from dataclasses import replace

import numpy as np

from qsapviz.model import Instance
from qsapviz.teaching.bounds.node_questions import KnownSoFar, NodeBound
from qsapviz.teaching.bounds.parts import every_cost
from qsapviz.teaching.bounds.search_questions import BetterStart, SearchTheTree
from qsapviz.teaching.bounds.search_tree import (
    Fate,
    Node,
    SearchTree,
)
from qsapviz.teaching.questions import Questions

BRANCH_QUESTIONS = 4
#: The first incumbent is one of so many cheapest mappings.
_CANDIDATES = 12


def _lessons(tree: SearchTree, incumbent: float) -> tuple[bool, bool, bool]:
    """Whether the search finds a better mapping, prunes by rounding, and prunes thanks to a new incumbent."""
    fates = tree.fates(tree.search(incumbent))
    return (
        Fate.INCUMBENT in fates,
        fates != tree.fates(replace(tree, whole=False).search(incumbent)),
        fates != tree.fates(tree.search(incumbent, improves=False)),
    )


def first_incumbent(instance: Instance, tree: SearchTree) -> float:
    """The cost of the cheap mapping from which the search has the most to show."""
    graph = instance.graph
    costs = np.unique((every_cost(graph, range(graph.m), graph.u) + graph.constant).round(6))
    return max(costs[np.isfinite(costs)][:_CANDIDATES].tolist(), key=lambda cost: _lessons(tree, cost))


def _asked_node(tree: SearchTree) -> Node:
    """Of the root's children, one whose bound is a fraction, or at least finite."""

    def merit(node: Node) -> tuple[bool, bool]:
        return bool(np.isfinite(tree.values[node])), tree.least_cost(node) != tree.values[node]

    return max(tree.children(()), key=merit)


def is_instructive(instance: Instance, lowest_first: bool) -> bool:
    """Whether there is a bound to round up, and the search shows all that it can."""
    tree = SearchTree.of(instance.graph, lowest_first)
    return tree.values[_asked_node(tree)] % 1 > 0 and all(_lessons(tree, first_incumbent(instance, tree)))


def branch_questions(instance: Instance, lowest_first: bool) -> Questions:
    tree = SearchTree.of(instance.graph, lowest_first)
    asked = _asked_node(tree)
    incumbent = first_incumbent(instance, tree)
    bounding = NodeBound(instance, tree, asked, incumbent)
    own = tree.with_value(asked, float(bounding.values((yield bounding))[0, 0]))
    for kind in (KnownSoFar, SearchTheTree, BetterStart):
        yield kind(instance, own, asked, incumbent)
