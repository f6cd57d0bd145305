"""Lists and dictionaries, whether from JSON, from Python's notation or from memory."""

import re
from typing import Any

from qsapviz.formats.cells.table import Table, table_of_values
from qsapviz.formats.content.network import Network
from qsapviz.formats.data.frames import table_in
from qsapviz.formats.data.node_link import graph_in, read_node_link
from qsapviz.formats.problems.instance_file import (
    FORMAT,
    BadJson,
    instance_from_dict,
    parse_json,
    unused_keys,
)
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.literal import parse_literal
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.numerals import is_number
from qsapviz.formats.text.values import attributes_of, text_of
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import listed, quoted

_SEQUENCE = list | tuple | set | frozenset
#: The ends of an edge with attributes, as NetworkX prints it.
_ENDS = re.compile(r"\(('[^'\\\n]*+'|\d++), ('[^'\\\n]*+'|\d++), \{")
_NO_GRAPH = (
    "This data is not an instance file, and no graph was found in it. Give a list of edges or of a matrix's "
    'rows, a dictionary of each node\'s neighbours, or "nodes" and "edges".'
)


def read_nested(document: Document) -> Instance | Network | Table:
    text = document.text
    try:
        data, document.read_as = parse_json(text), "JSON"
    except BadJson:
        if re.match(r'\s*+(\{".*\})\s*\n\s*+\{"', text[:10_000]):
            document.read_as = "JSON lines"
            data = parse_json("[" + re.sub(r"\}(?=\s*\n\s*\{)", "},", text) + "]")
        elif document.suffix == ".json" or FORMAT in text:
            raise
        else:
            _count_tuples(document)
            data, document.read_as = parse_literal(text, document.error_at), "lists in brackets"
    document.line_word = "Entry"
    return of_nested(document, data)


def _count_tuples(document: Document) -> None:
    """Refuse a list of edges past the limits before the slow work of parsing it."""
    text = document.text
    if "((" in text or re.search(r"\{\s*+\(", text):
        return
    check_counts(document, edges=len(re.findall(r"\),?\s*+\(", text)) + 1)
    ends = {end for pair in _ENDS.findall(text) for end in pair}
    check_counts(document, nodes=len({composed(end.strip("'")) for end in ends}))


def of_nested(document: Document, data: Any) -> Instance | Network | Table:
    if not data or not isinstance(data, dict | list):
        raise InputError(_NO_GRAPH)
    if isinstance(data, list):
        return _of_list(document, data)
    if data.get("format") == FORMAT or {"processes", "processors"} <= data.keys():
        instance, document.read_as = instance_from_dict(data), "a qsapviz instance"
        if unused := unused_keys(data):
            document.leave_out(f"Not used: the keys {listed(unused)}.")
        return instance
    if document.role == "mapping" and isinstance(data.get("mapping"), dict):
        data = data["mapping"]
    if document.holds_graph and (graph := graph_in(data)):
        document.read_as = "node-link data"
        return read_node_link(document, graph)
    if (table := table_in(document, data)) is not None:
        return table
    if not document.holds_graph:
        return _rows_by_name(document, data)
    if _is_keyed_by_edges(data):
        return _of_edges(document, [(*key[:2], value) for key, value in data.items()])
    return _of_neighbours(document, data)


def _is_keyed_by_edges(data: dict[Any, Any]) -> bool:
    """As in ``{("a", "b"): 5}``. Where tuples are inner keys too, they are the names of nodes."""
    if not all(isinstance(key, tuple) and len(key) in (2, 3) and not _is_list(x) for key, x in data.items()):
        return False
    return not any(isinstance(key, tuple) for x in data.values() if hasattr(x, "items") for key in x)


def _is_list(value: Any) -> bool:
    return isinstance(value, _SEQUENCE)


def _of_list(document: Document, items: list[Any]) -> Network | Table:
    if all(isinstance(item, dict) for item in items):
        if isinstance(items[0].get("data"), dict):
            return read_node_link(document, graph_in({"elements": items}) or {})
        heads = list(dict.fromkeys(key for item in items for key in item))
        if len(heads) * len(items) > 20 * sum(map(len, items)):
            raise InputError(_NO_GRAPH)
        return table_of_values(document, (map(item.get, heads) for item in items), heads)
    if not all(map(_is_list, items)):
        if document.holds_graph:
            raise InputError(_NO_GRAPH)
        items = [[item] for item in items]
    if document.holds_graph and all(isinstance([None, *item][-1], dict) for item in items):
        return _of_edges(document, items)
    table = table_of_values(document, items)
    table.listed = all(isinstance(item, tuple) and len(item) < 4 for item in items)
    return table


def _name(document: Document, node: Any) -> str:
    document.originals.setdefault(name := text_of(node), node)
    return name


def _of_edges(document: Document, edges: list[Any]) -> Network:
    """Each edge is two ends, perhaps a key, and a weight or attributes."""
    network = Network(document)
    for k, edge in enumerate(edges, 1):
        if len(edge) not in (3, 4):
            raise document.error(k, "an edge must be two nodes and then its attributes.")
        values = attributes_of(edge[-1] if isinstance(edge[-1], dict) else {"weight": edge[-1]})
        network.link(_name(document, edge[0]), _name(document, edge[1]), values, k)
    network.sort_if_numbered()
    return network


def _rows_by_name(document: Document, data: dict[Any, Any]) -> Table:
    """Execution costs: for each process one cost, a list of them, or one for each processor's name."""
    if all(isinstance(x, dict) for x in data.values()):
        heads = list(dict.fromkeys(key for x in data.values() for key in x))
        return table_of_values(document, ([key, *map(x.get, heads)] for key, x in data.items()), ["", *heads])
    rows = [[key, *(x if _is_list(x) or getattr(x, "shape", None) else [x])] for key, x in data.items()]
    table = table_of_values(document, rows)
    table.headed, table.named = False, True
    return table


def _of_neighbours(document: Document, data: dict[Any, Any]) -> Network:
    """For each node a list of neighbours, or a dictionary from neighbours to weights or attributes."""
    network = Network(document)
    for k, (node, neighbours) in enumerate(data.items(), 1):
        if not (_is_list(neighbours) or hasattr(neighbours, "items")):
            raise InputError(_NO_GRAPH)
        network.declare(_name(document, node), k)
    heads, linked = set(network.index), False
    for k, (node, neighbours) in enumerate(data.items(), 1):
        pairs = (
            neighbours.items() if hasattr(neighbours, "items") else (_weighed(x, heads) for x in neighbours)
        )
        for other, about in pairs:
            if isinstance(other, dict) or _is_list(about):
                raise InputError(_NO_GRAPH)
            linked |= (name := _name(document, other)) in heads
            for values in _parallel(about):
                network.link(text_of(node), name, values, k)
    is_weighed = all(is_number(x.values.get("weight", "")) for x in network.edges)
    if not linked and len(heads) > 1 and not is_weighed and document.answer("layout") != "adjacency":
        raise InputError(
            f"{_NO_GRAPH} If {quoted(next(iter(network.index)))} is a node, "
            f"{document.advice('layout', 'adjacency')}."
        )
    document.note("Each key is a node, and the arcs go from it to the nodes that it lists.")
    return network


def _weighed(item: Any, heads: set[str]) -> tuple[Any, Any]:
    """``("b", 5)`` is a neighbour with its weight, unless it is a node's name."""
    is_pair = isinstance(item, list | tuple) and len(item) == 2 and text_of(item) not in heads
    return (item[0], item[1]) if is_pair and not next(iter(heads)).startswith("(") else (item, {})


def _parallel(about: Any) -> list[dict[str, str]]:
    """The attributes of each edge to one neighbour. A multigraph has them under the edges' keys."""
    if not hasattr(about, "items"):
        return [attributes_of({"weight": about})]
    if about and all(isinstance(x, dict) for x in about.values()):
        return [attributes_of(x) for x in about.values()]
    return [attributes_of(about)]
