"""Data in memory. Its kind is told by what it can do, so that NetworkX and pandas need not be imported."""

from collections.abc import Hashable, Iterable, Mapping
from typing import Any

import numpy as np

from qsapviz.formats.cells.table import Table
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.data.arrays import of_array, of_frame, of_sparse
from qsapviz.formats.data.nested import of_nested
from qsapviz.formats.data.node_link import find_position
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.values import attributes_of, text_of
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import quoted


def node_names(nodes: Iterable[Hashable]) -> dict[Hashable, str]:
    """The name that each node of a graph gets. Nodes that print alike, such as 1 and "1", are numbered."""
    texts = {node: composed(text_of(node)) for node in nodes}
    taken, used, names = set(texts.values()), dict[str, int](), {}
    for node, text in texts.items():
        name = stem = text if text.strip() else repr(node)
        while name in used or (name != text and name in taken):
            used[stem] = used.get(stem, 1) + 1
            name = f"{stem} ({used[stem]})"
        names[node], used[name] = name, 1
    return names


def read_value(document: Document, value: Any) -> Instance | Network | Matrix | Table:
    document.line_word = "Row"
    if isinstance(value, Instance):
        return value
    if hasattr(value, "is_multigraph"):
        document.read_as, document.line_word = "a NetworkX graph", "Entry"
        return _of_graph(document, value)
    if hasattr(value, "iloc"):
        document.read_as = "a data frame"
        return of_frame(document, value)
    if hasattr(value, "tocoo"):
        document.read_as = "a sparse matrix"
        return of_sparse(document, value)
    if isinstance(value, np.ndarray):
        document.read_as = "an array"
        return of_array(document, value)
    if isinstance(value, Iterable) and not isinstance(value, bytes) and not hasattr(value, "read"):
        document.read_as = "Python data"
        # NetworkX's view of the edges is a mapping from pairs to attributes.
        return of_nested(document, dict(value) if isinstance(value, Mapping) else list(value))
    raise InputError(
        f"{quoted(type(value).__name__)} cannot be read. Give a path, a NetworkX graph, a DataFrame, an array, "
        "or a list of edges."
    )


def _of_graph(document: Document, graph: Any) -> Network:
    check_counts(document, len(graph), graph.number_of_edges())
    network, names = Network(document, y_up=True), node_names(graph)
    document.originals.update((name, node) for node, name in names.items())
    for k, (node, record) in enumerate(graph.nodes(data=True), 1):
        declared = network.declare(names[node], k)
        declared.values = attributes_of(record)
        find_position(declared, record)
    for k, (source, target, record) in enumerate(graph.edges(data=True), 1):
        network.join(names[source], names[target], attributes_of(record), k)
    return network
