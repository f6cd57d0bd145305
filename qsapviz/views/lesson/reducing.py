"""Data for the figures about which graphs reduce (``web/lesson/reducing.js``).

A set of processes or of arcs is filed as the number that has their bits.
"""

from collections.abc import Iterable
from copy import deepcopy
from itertools import pairwise
from typing import Any, TypedDict

from qsapviz.lower_bounds.obstacles import find_k4
from qsapviz.model import Instance
from qsapviz.reduction import ShrinkingGraph
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import flow_shares, picture

#: In pixels: an arc's width with no flow, and what the largest flow adds.
_THINNEST, _THICKER = 1.0, 4.0


class Drawn(TypedDict):
    """A graph as ``views/picture.py`` gives it."""

    processors: list[str]
    nodes: list[dict[str, Any]]
    arcs: list[dict[str, Any]]


class AnyOrder(Drawn):
    #: For each set of processes that can be removed, the ends of the arcs that are then left.
    states: dict[int, list[list[int]]]


class Obstacle(TypedDict):
    corners: list[int]
    arcs: list[int]


class AddArcs(Drawn):
    #: For each set of arcs that does not reduce, a K4 in it.
    obstacles: dict[int, Obstacle]


def drawn(instance: Instance) -> Drawn:
    whole = picture(instance, positions_of(instance))
    shares = flow_shares(instance.graph)
    arcs = [{**arc, "width": _THINNEST + _THICKER * (shares[arc["id"]] or 0)} for arc in whole["arcs"]]
    return {"processors": list(instance.processors), "nodes": whole["nodes"], "arcs": arcs}


def bits(members: Iterable[int]) -> int:
    return sum(1 << member for member in members)


def members(mask: int) -> list[int]:
    return [k for k in range(mask.bit_length()) if mask >> k & 1]


def any_order(instance: Instance) -> AnyOrder:
    states: dict[int, list[list[int]]] = {}
    waiting = [(0, ShrinkingGraph(instance.graph))]
    while waiting:
        removed, state = waiting.pop()
        if removed not in states:
            states[removed] = sorted(map(sorted, state.ends.values()))
            removable = [i for i in state.nodes() if state.degree(i) in (1, 2)]
            waiting += [(removed | 1 << i, _without(state, i)) for i in removable]
    return {**drawn(instance), "states": states}


def add_arcs(instance: Instance) -> AddArcs:
    graph = instance.graph
    arc_between = {frozenset(ends): arc for arc, ends in enumerate(graph.ends.tolist())}
    obstacles: dict[int, Obstacle] = {}
    for mask in range(1 << graph.m):
        if k4 := find_k4(graph, members(mask)):
            arcs = [arc_between[frozenset(ends)] for path in k4.paths for ends in pairwise(path)]
            obstacles[mask] = {"corners": sorted(k4.corners), "arcs": arcs}
    return {**drawn(instance), "obstacles": obstacles}


def _without(state: ShrinkingGraph, process: int) -> ShrinkingGraph:
    """After the Tail or Series that removes this process, and any Parallel that follows."""
    state = deepcopy(state)
    state.apply(state.move_for(process))
    while pair := state.parallel_pair():
        state.parallel(*pair)
    return state
