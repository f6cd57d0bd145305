"""A graph as a file gives it, before anyone decides whether it joins processes or processors."""

from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.formats.files.document import Document
from qsapviz.formats.wording import counted, quoted
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES, MAX_PROCESSORS

MAX_DEPTH = 100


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

    ``corner`` is the text of the cell where the row and column labels meet.
    """

    values: Floats
    names: tuple[str, ...] | None = None
    corner: str = ""


def check_counts(document: Document, nodes: int = 0, edges: int = 0) -> None:
    """Refuse a graph past the limits. The counts may be what has been seen so far."""
    processes = document.role == "graph"
    most = MAX_PROCESSES if processes else MAX_PROCESSORS
    if nodes > most:
        what = "processes" if processes else "processors"
        raise InputError(f"Too large: at least {nodes:,} {what}; the limit is {most:,}.")
    if edges > MAX_ARCS:
        raise InputError(f"Too large: at least {edges:,} arcs; the limit is {MAX_ARCS:,}.")


@dataclass
class Network:
    """Nodes and edges with their attributes still as text.

    ``separator`` is set for a table, whose attributes are columns. ``y_up`` says which way y points.
    """

    document: Document
    separator: str | None = None
    y_up: bool = False
    nodes: list[Node] = field(default_factory=list)
    edges: list[Edge] = field(default_factory=list)
    index: dict[str, int] = field(default_factory=dict)

    def mention(self, key: str, line: int) -> int:
        """The node's index, adding it if it is new."""
        if key not in self.index:
            if not key.strip():
                raise self.document.error(line, "a node has no name.")
            check_counts(self.document, nodes=len(self.nodes) + 1)
            self.index[key] = len(self.nodes)
            self.nodes.append(Node(line))
        return self.index[key]

    def declare(self, key: str, line: int) -> Node:
        if key in self.index:
            raise self.document.error(line, f"the node {quoted(key)} is defined twice.")
        return self.nodes[self.mention(key, line)]

    def join(self, source: str, target: str, values: Mapping[str, str], line: int) -> None:
        """Add an edge between two nodes that exist."""
        for key in (source, target):
            if key not in self.index:
                raise self.document.error(line, f"an edge ends at {quoted(key)}, which is not a node.")
        if len(self.edges) == MAX_ARCS:
            check_counts(self.document, edges=MAX_ARCS + 1)
        self.edges.append(Edge(self.index[source], self.index[target], values, line))

    def names(self) -> tuple[str, ...]:
        """Each node's label, or its key where it has none; a repeated label gets the key added."""
        if not self.nodes:
            raise InputError("The graph has no nodes.")
        labels = [" ".join(self.nodes[i].label.split()) or key for key, i in self.index.items()]
        uses = Counter(labels)
        names = [x if uses[x] == 1 else f"{x} ({key})" for x, key in zip(labels, self.index, strict=True)]
        if len(set(names)) < len(names):
            self.document.note("Labels repeat, so the nodes are named by their ids.")
            return tuple(self.index)
        if repeated := sum(count > 1 for count in uses.values()):
            self.document.note(f"Nodes that share a label have their id added: {counted(repeated, 'label')}.")
        return tuple(names)
