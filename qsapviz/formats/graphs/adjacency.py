"""Formats that list each node's neighbours, and so name every edge from both of its ends."""

from collections import Counter
from typing import NamedTuple

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.numerals import Exact
from qsapviz.words.wording import quoted


class Neighbour(NamedTuple):
    of: str
    key: str
    weight: float | None
    line: int


def join_once(network: Network, neighbours: list[Neighbour]) -> None:
    """Add each edge once, after checking that its two listings agree."""
    listings = Counter(neighbour[:3] for neighbour in neighbours)
    for of, key, weight, line in neighbours:
        if key not in network.index:
            raise network.document.error(line, f"the neighbour {quoted(key)} is not a node of the graph.")
        if listings[of, key, weight] != listings[key, of, weight]:
            same = "" if weight is None else " with the same weight"
            raise network.document.error(line, f"node {of} lists {key}, but {key} does not list {of}{same}.")
        if network.index[of] <= network.index[key]:
            network.join(of, key, {} if weight is None else {"weight": Exact(weight)}, line)
    network.document.note("The format lists each edge at both its ends; the two listings are one edge.")
