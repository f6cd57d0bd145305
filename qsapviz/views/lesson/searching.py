"""Data for the figures of branch and bound (``web/lesson/searching.js``), on two processors."""

import math
from collections.abc import Callable
from itertools import product
from typing import TypedDict

from qsapviz.lower_bounds import BOUND_NAMES, five_bounds
from qsapviz.model import CostGraph, Instance
from qsapviz.views.lesson.instances import optimum
from qsapviz.views.lesson.labels import folded

#: In a node's key, which has a processor's number for each process, this stands for one that is not fixed.
_FREE = "-"


class Node(TypedDict):
    """``bound`` adds up what is ``fixed``, each ``free`` process's least label, and the least of the ``arcs`` left."""

    bound: float
    fixed: float
    free: list[tuple[int, float]]
    arcs: float


class Branching(TypedDict):
    names: list[str]
    processors: list[str]
    nodes: dict[str, Node]
    #: How many nodes the tree has if nothing is pruned.
    whole: int


class Visits(TypedDict):
    """The children of node k are 2k + 1 and 2k + 2. ``root`` is the bound with nothing fixed."""

    name: str
    root: float | None
    visited: list[int]


class TreeSizes(TypedDict):
    depth: int
    bounds: list[Visits]


def branching(instance: Instance) -> Branching:
    keys = map("".join, product([_FREE, *map(str, range(instance.p))], repeat=instance.n))
    return {
        "names": list(instance.processes),
        "processors": list(instance.processors),
        "nodes": {key: _node(instance.graph, key) for key in keys},
        "whole": sum(instance.p**depth for depth in range(instance.n + 1)),
    }


def tree_sizes(instance: Instance) -> TreeSizes:
    bounds: dict[str, Callable[[CostGraph], float]] = {
        "No bound": lambda _: -math.inf,
        "Cheapest entries": _cheapest_entries,
        BOUND_NAMES["tree_p"]: lambda graph: five_bounds(graph)["tree_p"] or 0.0,
        BOUND_NAMES["red_p"]: lambda graph: five_bounds(graph)["red_p"] or 0.0,
    }
    return {"depth": instance.n, "bounds": [_visits(instance, name, bound) for name, bound in bounds.items()]}


def _least_of_arcs(graph: CostGraph) -> float:
    return float(sum(graph.table(arc).min() for arc in range(graph.m)))


def _cheapest_entries(graph: CostGraph) -> float:
    return graph.constant + float(graph.u.min(axis=1).sum()) + _least_of_arcs(graph)


def _node(graph: CostGraph, key: str) -> Node:
    rest = folded(graph, {i: int(r) for i, r in enumerate(key) if r != _FREE})
    free = [i for i, r in enumerate(key) if r == _FREE]
    return {
        "bound": _cheapest_entries(rest),
        "fixed": rest.constant,
        "free": list(zip(free, rest.u.min(axis=1).tolist(), strict=True)),
        "arcs": _least_of_arcs(rest),
    }


def _visits(instance: Instance, name: str, bound: Callable[[CostGraph], float]) -> Visits:
    """The search fixes the processes in their order, and has the best mapping as its incumbent from the start."""
    graph, incumbent = instance.graph, optimum(instance)
    nodes: list[tuple[int, dict[int, int]]] = [(0, {})]
    for k, fixed in nodes:
        if len(fixed) < graph.n and bound(folded(graph, fixed)) < incumbent:
            nodes += [(2 * k + 1 + r, fixed | {len(fixed): r}) for r in (0, 1)]
    root = bound(graph)
    return {"name": name, "root": root if math.isfinite(root) else None, "visited": [k for k, _ in nodes]}
