"""The bounds from beyond the paper. A row here puts one in ``solve``, ``--methods`` and the table of bounds."""

from collections.abc import Callable
from typing import NamedTuple

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph
from qsapviz.search.bounds.semidefinite import Riser
from qsapviz.search.bounds.wide import Widener
from qsapviz.search.entrant import Entrant
from qsapviz.search.exact.semidefinite_search import SemidefiniteSearch
from qsapviz.search.exact.wide_search import WideSearch


class Further(NamedTuple):
    """``enter`` takes the graph, the bytes that it may hold, the clock and the seed. It must do no long work."""

    name: str
    sentence: str
    enter: Callable[[CostGraph, int, Clock, int], Entrant]


FURTHER = {
    "sdp": Further(
        "SDP",
        "Semidefinite: lets a process lean to several processors, if all pairs still fit together.",
        lambda graph, memory, clock, seed: SemidefiniteSearch(Riser(graph, memory, clock, seed)),
    ),
    "wide": Further(
        "Wide",
        "Also removes processes of higher degree, and splits labels that grow too large.",
        lambda graph, memory, clock, seed: WideSearch(Widener(graph, memory, clock)),
    ),
}
