"""METIS and Chaco graphs: ``n m [fmt [ncon]]``, then one line a node. An empty line is a lone node."""

import io
from collections.abc import Iterator
from typing import NamedTuple

from qsapviz.formats.content.network import Network
from qsapviz.formats.graphs.adjacency import Neighbour, join_once
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import Exact, is_whole
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_MAGNITUDE
from qsapviz.words.wording import counted, quoted


def _lines(document: Document) -> Iterator[tuple[int, list[str]]]:
    for line, text in enumerate(io.StringIO(document.text), 1):
        if not text.lstrip().startswith(("%", "#")):
            yield line, text.partition("%")[0].split(maxsplit=4 * MAX_ARCS + 100)


def _weight(document: Document, word: str, line: int) -> float:
    try:
        if abs(value := float(word)) <= MAX_MAGNITUDE:
            return value
    except ValueError:
        pass
    raise document.error(line, f"the weight {quoted(word)} is not a usable number.")


class _Header(NamedTuple):
    """``flags`` is the header's fmt, in three digits. ``attributes`` name the numbers that start a node's line."""

    line: int
    nodes: int
    edges: int
    flags: str
    attributes: list[str]

    @property
    def weighs_edges(self) -> bool:
        return self.flags[2] == "1"


def _header(document: Document, lines: Iterator[tuple[int, list[str]]]) -> _Header:
    line, words = next(((line, words) for line, words in lines if words), (1, []))
    if not 2 <= len(words) <= 4 or not all(map(is_whole, words)):
        raise document.error(line, "a METIS header is two to four whole numbers: nodes, edges, fmt, ncon.")
    n, m, fmt, ncon = [*map(int, words), 0, 0][:4]
    check_counts(document, n, m)
    if len(flags := f"{fmt:03}") > 3 or flags.strip("01") or ncon > 64:
        raise document.error(line, "fmt must be up to three digits, each 0 or 1, and ncon at most 64.")
    attributes = ["vertex size"] if flags[0] == "1" else []
    if flags[1] == "1":
        attributes += ["weight", *(f"weight {k}" for k in range(2, ncon + 1))]
    return _Header(line, n, m, flags, attributes)


def _add_node(
    network: Network, neighbours: list[Neighbour], header: _Header, line: int, words: list[str]
) -> None:
    """One line: the node's own numbers, and then its neighbours."""
    document, names = network.document, header.attributes
    step = 2 if header.weighs_edges else 1
    if len(words) < len(names) or (len(words) - len(names)) % step:
        needs = [*names, "pairs of neighbour and edge weight" if step == 2 else "neighbours"]
        raise document.error(
            line, f"a number is missing; with fmt {header.flags} a line has {', '.join(needs)}."
        )
    key = str(len(network.nodes) + 1)
    network.declare(key, line).values = {
        name: Exact(_weight(document, word, line)) for name, word in zip(names, words, strict=False)
    }
    if len(neighbours) + (len(words) - len(names)) // step > 2 * header.edges:
        raise document.error(
            line, f"the header announces {counted(header.edges, 'edge')}, but more are listed."
        )
    for k in range(len(names), len(words), step):
        weight = _weight(document, words[k + 1], line) if step == 2 else None
        neighbours.append(Neighbour(key, words[k].lstrip("0") or "0", weight, line))


def read_metis(document: Document) -> Network:
    lines = _lines(document)
    header = _header(document, lines)
    n, m = header.nodes, header.edges
    network = Network(document)
    neighbours: list[Neighbour] = []
    blanks = 0
    for line, words in lines:
        # A blank line can be a node only where nodes need no numbers of their own.
        if not words and (header.attributes or len(network.nodes) == n):
            continue
        blanks += not words
        if len(network.nodes) == n:
            hint = " (an empty line counts as a node without neighbours)" if blanks else ""
            raise document.error(line, f"the header announces {counted(n, 'node')}, but more follow{hint}.")
        _add_node(network, neighbours, header, line, words)

    # Editors trim the empty lines that stand for the last lone nodes.
    if len(network.nodes) < n and (header.attributes or len(neighbours) < 2 * m):
        raise InputError(f"The file ends after {len(network.nodes):,} of its {counted(n, 'node')}.")
    for k in range(len(network.nodes), n):
        network.declare(str(k + 1), header.line)
    join_once(network, neighbours)
    if len(network.edges) != m:
        raise document.error(
            header.line, f"the header announces {counted(m, 'edge')}, not {len(network.edges):,}."
        )
    return network
