"""A graph as a file gives it, before anyone decides whether it joins processes or processors."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.numerals import is_whole
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import MAX_ARCS
from qsapviz.words.wording import counted, quoted


class Edge(NamedTuple):
    source: int
    target: int
    values: Mapping[str, str]
    line: int


@dataclass
class Node:
    line: int
    values: dict[str, str] = field(default_factory=dict)
    label: str = ""
    position: tuple[str, str] | None = None


class Matrix(NamedTuple):
    """A square table; NaN is an empty cell. ``names`` is None where the file has no labels.

    ``corner`` is the text of the cell where the row and column labels meet, and ``title`` what stands above.
    """

    values: Floats
    names: tuple[str, ...] | None = None
    corner: str = ""
    title: str = ""

    def description(self) -> str:
        n, labels = len(self.values), "with labels" if self.names else "without labels"
        return f"A {n} × {n} matrix {labels}: each entry goes from its row to its column."


@dataclass
class Network:
    """Nodes and edges with their attributes still as text.

    ``separator`` is set for a table, whose attributes are columns. ``y_up`` says which way y points.
    An ``open_ended`` file need not name the nodes that have no edge.
    ``weight`` names the edge attribute that the format itself means as the weight. ``execution`` has a
    column of costs for each processor, where the file lists processors.
    """

    document: Document
    separator: str | None = None
    y_up: bool = False
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    index: dict[str, int] = field(default_factory=dict)
    open_ended: bool = False
    weight: str | None = None
    execution: dict[str, Floats] = field(default_factory=dict)
    _declared: set[str] = field(default_factory=set)

    def mention(self, key: str, line: int) -> int:
        """The node's index, adding it if it is new."""
        if key not in self.index and (key := composed(key)) not in self.index:
            if not key.strip():
                raise self.document.error(line, "a node has no name.")
            check_counts(self.document, nodes=len(self.nodes) + 1)
            self.index[key] = len(self.nodes)
            self.nodes.append(Node(line))
        return self.index[key]

    def declare(self, key: str, line: int) -> Node:
        if key in self._declared:
            raise self.document.error(line, f"the node {quoted(key)} is defined twice.")
        self._declared.add(key)
        return self.nodes[self.mention(key, line)]

    def number_nodes(self, count: int, line: int) -> None:
        """Add the nodes 1 to ``count``."""
        check_counts(self.document, nodes=count)
        for k in range(count):
            self.mention(str(k + 1), line)

    def join(self, source: str, target: str, values: Mapping[str, str], line: int) -> None:
        """Add an edge between two nodes that exist."""
        try:
            edge = Edge(self.index[composed(source)], self.index[composed(target)], values, line)
        except KeyError as error:
            cause = f"an edge ends at {quoted(error.args[0])}, which is not a node."
            raise self.document.error(line, cause) from None
        if len(self.edges) == MAX_ARCS:
            check_counts(self.document, edges=MAX_ARCS + 1)
        self.edges.append(edge)

    def link(self, source: str, target: str, values: Mapping[str, str], line: int) -> None:
        """Add an edge, and those of its ends that are new."""
        edge = Edge(self.mention(source, line), self.mention(target, line), values, line)
        if len(self.edges) == MAX_ARCS:
            check_counts(self.document, edges=MAX_ARCS + 1)
        self.edges.append(edge)

    def sort_if_numbered(self) -> None:
        """Put nodes whose keys are all numbers in the order of those."""
        if all(map(is_whole, self.index)):
            keys = sorted(self.index, key=lambda key: (int(key), key))
            place = {self.index[key]: k for k, key in enumerate(keys)}
            self.nodes = [self.nodes[self.index[key]] for key in keys]
            self.edges = [Edge(place[a], place[b], values, line) for a, b, values, line in self.edges]
            self.index = {key: k for k, key in enumerate(keys)}

    def names(self) -> tuple[str, ...]:
        """Each node's label, or its key where it has none; a repeated label gets the key added."""
        if not self.nodes:
            raise InputError("The graph has no nodes.")
        labels = [composed(" ".join(self.nodes[i].label.split())) or key for key, i in self.index.items()]
        uses = Counter(labels)
        names = [x if uses[x] == 1 else f"{x} ({key})" for x, key in zip(labels, self.index, strict=True)]
        if len(set(names)) < len(names):
            self.document.note("Labels repeat, so the nodes are named by their ids.")
            return tuple(self.index)
        if repeated := sum(count > 1 for count in uses.values()):
            self.document.note(f"Nodes that share a label have their id added: {counted(repeated, 'label')}.")
        return tuple(names)
