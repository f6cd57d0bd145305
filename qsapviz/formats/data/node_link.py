"""Lists of nodes and edges in JSON: NetworkX's node-link and adjacency data, D3, Cytoscape, vis.js and JGF."""

from collections import Counter
from collections.abc import Mapping
from typing import Any

import numpy as np

from qsapviz.formats.content.network import Network, Node
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.numerals import is_whole
from qsapviz.formats.text.values import attributes_of, text_of
from qsapviz.model import InputError
from qsapviz.words.wording import listed

_NODES = ("nodes", "vertices", "tasks", "v")
_EDGES = ("edges", "links", "arcs", "adjacency", "dependencies", "e")
_WRAPPERS = ("data", "attributes", "metadata", "properties")
_HARMLESS = ("directed", "multigraph")

Record = dict[Any, Any]


def _key(record: Mapping[Any, Any], words: tuple[str, ...]) -> Any:
    spelled = {key.lower(): key for key in record if isinstance(key, str)}
    return next((spelled[word] for word in words if word in spelled), None)


def graph_in(data: Record) -> Record | None:
    """The dictionary that lists the nodes and the edges, if the data is of this kind."""
    if isinstance(graphs := data.get("graphs"), list) and graphs and isinstance(graphs[0], dict):
        if len(graphs) > 1:
            raise InputError(f"The file must hold one graph, not {len(graphs)}.")
        return graph_in(graphs[0])
    if isinstance(elements := data.get("elements"), list) and all(isinstance(x, dict) for x in elements):
        return _of_elements(elements)
    nodes, edges = _key(data, _NODES), _key(data, _EDGES)
    # A graph's own nodes may be called V and E.
    if edges and len(edges) == 1 and not (nodes and len(data) == 2):
        return None
    if isinstance(data.get(edges), list | tuple) and not any(isinstance(x, str) for x in data[edges][:1]):
        return data
    inner = (data[key] for key in ("graph", "elements") if isinstance(data.get(key), dict))
    return next(filter(None, map(graph_in, inner)), None)


def _of_elements(elements: list[Record]) -> Record:
    """Cytoscape may keep nodes and edges in one list."""
    nodes = [x for x in elements if "source" not in _flat(x)]
    edges = [x for x in elements if "source" in _flat(x)]
    return {"nodes": nodes, "edges": edges}


def _flat(record: Record) -> Record:
    """With the attributes that some programs keep one level down."""
    for key in _WRAPPERS:
        if isinstance(record.get(key), dict):
            record = {name: value for name, value in record.items() if name != key} | record[key]
    return record


def find_position(node: Node, record: Record) -> None:
    place = record.get("pos", record.get("position", record))
    if isinstance(place, Mapping) and "x" in place and "y" in place:
        node.position = text_of(place["x"]), text_of(place["y"])
    elif isinstance(place, tuple | list | np.ndarray) and len(place) > 1:
        node.position = text_of(place[0]), text_of(place[1])
    for name in ("pos", "position", "x", "y") if node.position else ():
        node.values.pop(name, None)


def read_node_link(document: Document, data: Record) -> Network:
    document.line_word = "Entry"
    nodes_key, edges_key = _key(data, _NODES), _key(data, _EDGES)
    nodes = data.get(nodes_key, [])
    if isinstance(nodes, dict):
        nodes = [(x if isinstance(x, dict) else {"weight": x}) | {"id": key} for key, x in nodes.items()]
    if not isinstance(nodes, list | tuple):
        raise InputError(f'"{nodes_key}" must be a list.')
    check_counts(document, len(nodes), len(data[edges_key]))
    network = Network(document)
    for k, record in enumerate(nodes, 1):
        _declare(network, _flat(record) if isinstance(record, dict) else {"id": record}, k)
    if edges_key.lower() == "adjacency":
        edges = _adjacent(network, data[edges_key], data.get("directed") is not False)
    else:
        edges = [_edge(document, record, k) for k, record in enumerate(data[edges_key], 1)]
    keys = _meaning_of_ends(network, {end for edge in edges for end in edge[:2]})
    for k, (source, target, values) in enumerate(edges, 1):
        add = network.join if nodes else network.link
        add(keys.get(source, source), keys.get(target, target), values, k)
    if unused := [key for key, x in data.items() if key not in (nodes_key, edges_key, *_HARMLESS) and x]:
        document.leave_out(f"Not used: the keys {listed(unused)}.")
    return network


def _declare(network: Network, record: Record, k: int) -> None:
    key, label = _key(record, ("id", "key", "name", "label")), _key(record, ("label", "name"))
    node = network.declare(text_of(record[key]) if key else str(k - 1), k)
    node.label = text_of(record[label]) if label else ""
    node.values = attributes_of(record, key, label)
    if node.values.get("value") == text_of(record.get(key)):  # NetworkX repeats the id for Cytoscape.
        del node.values["value"]
    find_position(node, record)


def _edge(document: Document, record: Any, k: int) -> tuple[str, str, dict[str, str]]:
    if isinstance(record, list | tuple) and len(record) in (2, 3):
        rest = record[2] if record[2:] else {}
        values = attributes_of(rest if isinstance(rest, dict) else {"weight": rest})
        return text_of(record[0]), text_of(record[1]), values
    record = _flat(record) if isinstance(record, dict) else {}
    ends = ["source", "target"]
    if "source" not in record or "target" not in record:
        names = list(record)
        if not (columns := end_columns(list(map(text_of, names)))):
            raise document.error(k, 'an edge needs a "source" and a "target".')
        ends = [names[column] for column in columns]
    # D3 replaces each end by its node when it runs.
    source, target = (
        text_of(x.get(_key(x, ("id", "name", "index"))) if isinstance(x, dict) else x)
        for x in map(record.get, ends)
    )
    return source, target, attributes_of(record, *ends)


def _adjacent(network: Network, lists: list[Any], directed: bool) -> list[tuple[str, str, dict[str, str]]]:
    """An undirected graph lists each edge at both its ends."""
    if len(lists) != len(network.nodes) or not all(isinstance(x, list) for x in lists):
        raise InputError(f'"adjacency" must have a list for each of the {len(network.nodes):,} nodes.')
    check_counts(network.document, edges=sum(map(len, lists)) // (2 - directed))
    edges = []
    awaited = Counter[tuple[str, str]]()
    for source, records in zip(network.index, lists, strict=True):
        for record in records:
            record = record if isinstance(record, dict) else {"id": record}
            target = composed(text_of(record.get("id")))
            if awaited[source, target]:
                awaited[source, target] -= 1
            else:
                awaited[target, source] += not directed and source != target
                edges.append((source, target, attributes_of(record, "id")))
    return edges


def _meaning_of_ends(network: Network, ends: set[str]) -> dict[str, str]:
    """Where the ends are not the nodes' ids, the id that each stands for."""
    keys = list(network.index)
    if not keys or set(map(composed, ends)) <= network.index.keys():
        return {}
    # Among numbered nodes, an end that is no id is more likely a slip, unless it is the first position.
    positions = {str(k): key for k, key in enumerate(keys)}
    if ends <= positions.keys() and (not all(map(is_whole, keys)) or ("0" in ends and "0" not in keys)):
        network.document.note("The edges give their ends as positions in the list of nodes, from 0.")
        return positions
    labels = {node.label: key for key, node in zip(keys, network.nodes, strict=True)}
    return labels if len(labels) == len(keys) and ends <= labels.keys() else {}
