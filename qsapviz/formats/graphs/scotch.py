"""Scotch source graphs (.grf): version, counts, base and flags, then each node with its neighbours."""

from qsapviz.formats.content.network import Network
from qsapviz.formats.graphs.adjacency import Neighbour, join_once
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import Exact
from qsapviz.formats.text.tokens import Tokens
from qsapviz.model import InputError


def read_scotch(document: Document) -> Network:
    tokens = Tokens(document)
    if version := tokens.integer("the version"):
        raise tokens.error(
            f"a Scotch graph has version 0, not {version} (1 is a mesh, 2 a distributed graph)."
        )
    n, arcs = tokens.integer("the number of nodes"), tokens.integer("the number of arcs")
    check_counts(document, n, arcs // 2)
    base = tokens.integer("the base index")
    labelled, edge_weights, node_weights = (
        digit != "0" for digit in f"{tokens.integer('the flag', 0, 999):03}"
    )

    network = Network(document)
    neighbours: list[Neighbour] = []
    for k in range(n):
        line = tokens.next_line()
        key = str(tokens.integer("a node's label") if labelled else base + k)
        node = network.declare(key, line)
        if node_weights:
            node.values["weight"] = Exact(tokens.number(f"the load of node {key}"))
        degree = tokens.integer(f"the degree of node {key}")
        if len(neighbours) + degree > arcs:
            raise tokens.error(f"the header announces {arcs:,} arcs (twice the edges), but more are listed.")
        for _ in range(degree):
            weight = tokens.number("an edge's load") if edge_weights else None
            neighbours.append(Neighbour(key, str(tokens.integer("a neighbour")), weight, line))
    tokens.finish("the last node")
    if len(neighbours) != arcs:
        raise InputError(f"The header announces {arcs:,} arcs (twice the edges), not {len(neighbours):,}.")
    join_once(network, neighbours)
    return network
