"""A drawing under edit: the graph or the processor network, and the steps that the canvas reports.

Steps name what they touch, so that they still apply when they cross an undo on their way here. An arc is
named ``a, b, k``: the k-th from a to b, counting from 0. ``web/editor/sketch.js`` applies the same steps
to what is on screen.
"""

from collections import defaultdict, deque
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from qsapviz.model import Arc, Floats, InputError, Instance, Link, Topology, editing
from qsapviz.model.limits import check_size
from qsapviz.model.topology import Point
from qsapviz.views.layout import auto_layout, positions_of, processor_drawing
from qsapviz.words.wording import quoted


@dataclass(eq=False)
class Node:
    name: str
    point: Point
    #: Its index in the instance, where its costs are.
    origin: int | None = None


@dataclass(eq=False)
class Edge:
    """An arc with a flow or a cost table, or a link with a length."""

    a: Node
    b: Node
    value: float | None
    cost: Floats | None = None


@dataclass
class Sketch:
    nodes: list[Node]
    edges: list[Edge]

    def apply(self, step: Any) -> None:
        match step:
            case ["add", str(name), x, y]:
                self.nodes.append(Node(self._unused(name), (float(x), float(y))))
            case ["move", str(name), x, y]:
                self._node(name).point = (float(x), float(y))
            case ["rename", str(name), str(new)]:
                self._node(name).name = self._unused(new)
            case ["remove", str(name)]:
                self.nodes.remove(node := self._node(name))
                self.edges = [edge for edge in self.edges if node not in (edge.a, edge.b)]
            case ["join", str(a), str(b), value]:
                self.edges.append(Edge(self._node(a), self._node(b), float(value)))
            case ["weigh", str(a), str(b), int(k), value]:
                edge = self._edge(a, b, k)
                edge.value, edge.cost = float(value), None
            case ["reverse", str(a), str(b), int(k)]:
                edge = self._edge(a, b, k)
                edge.a, edge.b = edge.b, edge.a
            case ["cut", str(a), str(b), int(k)]:
                self.edges.remove(self._edge(a, b, k))
            case ["list", list(nodes), list(edges)]:
                self._relist(nodes, edges)
            case _:
                raise InputError("The editor sent a step that is not known. Reload the page.")

    def _relist(self, nodes: list[dict[str, Any]], edges: list[dict[str, Any]]) -> None:
        """Become what the edge list says. Costs follow ``was``, a node's name before the typing began."""
        check_size(len(nodes), len(edges))
        old = {node.name: node for node in self.nodes}
        tables: dict[tuple[Node, Node], deque[Edge]] = defaultdict(deque)
        for edge in self.edges:
            if edge.cost is not None:
                tables[edge.a, edge.b].append(edge)
        self.nodes, self.edges = [], []
        for given in nodes:
            node = old.pop(given["was"], None) or old.pop(given["name"], None) or Node("", (0.0, 0.0))
            node.name, node.point = given["name"], (float(given["point"][0]), float(given["point"][1]))
            self.nodes.append(node)
        named = {node.name: node for node in self.nodes}
        for given in edges:
            a, b = named[given["a"]], named[given["b"]]
            if given["value"] is not None:
                self.edges.append(Edge(a, b, float(given["value"])))
            elif tables[a, b]:
                self.edges.append(tables[a, b].popleft())
            else:
                raise InputError(f"There is no cost table from {quoted(a.name)} to {quoted(b.name)}.")

    def _node(self, name: str) -> Node:
        for node in self.nodes:
            if node.name == name:
                return node
        raise InputError(f"{quoted(name)} is no longer in the drawing, so that edit was left out.")

    def _unused(self, name: str) -> str:
        if any(node.name == name for node in self.nodes):
            raise InputError(f"The name {quoted(name)} is taken; names must differ.")
        return name

    def _edge(self, a: str, b: str, k: int) -> Edge:
        found = [edge for edge in self.edges if (edge.a.name, edge.b.name) == (a, b)]
        if not 0 <= k < len(found):
            raise InputError(f"{quoted(a)} and {quoted(b)} are no longer joined, so that edit was left out.")
        return found[k]

    def ends(self) -> list[tuple[int, int]]:
        index = {node: k for k, node in enumerate(self.nodes)}
        return [(index[edge.a], index[edge.b]) for edge in self.edges]

    def arrange(self) -> None:
        if self.nodes:
            for node, point in zip(self.nodes, auto_layout(len(self.nodes), self.ends()), strict=True):
                node.point = point

    def columns(self) -> tuple[list[str], list[int | None], tuple[Point, ...]]:
        """The nodes' names, origins and points."""
        nodes = self.nodes
        return [x.name for x in nodes], [x.origin for x in nodes], tuple(x.point for x in nodes)


def _nodes(names: Sequence[str], points: Sequence[Point]) -> list[Node]:
    return [Node(name, point, k) for k, (name, point) in enumerate(zip(names, points, strict=True))]


def graph_sketch(instance: Instance, positions: Sequence[Point] | None = None) -> Sketch:
    if editing.is_blank(instance):
        return Sketch([], [])
    nodes = _nodes(instance.processes, positions or positions_of(instance))
    return Sketch(nodes, [Edge(nodes[i], nodes[j], flow, cost) for i, j, flow, cost in instance.arcs])


def with_graph_sketch(instance: Instance, sketch: Sketch) -> Instance:
    names, origins, points = sketch.columns()
    arcs = [Arc(i, j, e.value, e.cost) for (i, j), e in zip(sketch.ends(), sketch.edges, strict=True)]
    return editing.with_graph(instance, names, origins, arcs, points)


def network_sketch(instance: Instance) -> Sketch:
    if editing.has_no_processor(instance):
        return Sketch([], [])
    instance = editing.with_default_distances(instance)
    links = editing.links_of(instance)
    if links is None:
        raise InputError("No network gives these distances, so they can only be edited as a matrix.")
    drawing = processor_drawing(instance)
    own = instance.topology is not None or drawing["links"] == [link[:2] for link in links]
    points = drawing["points"] if own else auto_layout(instance.p, [link[:2] for link in links])
    nodes = _nodes(instance.processors, points)
    return Sketch(nodes, [Edge(nodes[r], nodes[s], length) for r, s, length in links])


def with_network_sketch(instance: Instance, sketch: Sketch) -> Instance:
    if not sketch.nodes:
        return editing.with_network(instance, [editing.NO_PROCESSOR], [None], Topology(((0.0, 0.0),), ()))
    instance = editing.with_default_distances(instance)
    names, origins, points = sketch.columns()
    links = tuple(Link(r, s, e.value or 0.0) for (r, s), e in zip(sketch.ends(), sketch.edges, strict=True))
    if origins != list(range(instance.p)) or links != editing.links_of(instance):
        return editing.with_network(instance, names, origins, Topology(points, links))
    # Only names and places changed: the distances stay to the last digit, and a preset stays a preset.
    same = None if editing.follows_largest(instance) else float(editing.distances(instance)[0, 0])
    topology = replace(instance.topology or Topology(points, links, "", same), positions=points, links=links)
    return replace(instance, processors=tuple(names), topology=topology)
