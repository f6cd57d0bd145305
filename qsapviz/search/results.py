"""What an exact search returns. Every result is a snapshot that later work does not change."""

from dataclasses import dataclass
from typing import NamedTuple

from qsapviz.model import Ints, format_number
from qsapviz.search.record import Interval

OUTCOMES = {
    "open": "not searched yet",
    "branched": "split into the nodes below it",
    "searched": "split further, below the part of the tree that is kept",
    "pruned": "its bound shows that it holds no better mapping",
    "solved": "what remains is reducible, and was solved exactly",
}


class Progress(NamedTuple):
    seconds: float
    nodes: int
    lower_bound: float
    cost: float


@dataclass(frozen=True)
class TreeNode:
    """``process`` is fixed to ``processor`` below the node with index ``parent``; all are -1 at the root."""

    parent: int
    process: int
    processor: int
    bound: float
    outcome: str  # a key of OUTCOMES


@dataclass(frozen=True, eq=False)
class SearchResult(Interval):
    """An exact search's interval. ``mapping`` is None, and ``cost`` ∞, while no feasible one is known.

    ``remaining`` processes were left by the exact reductions. ``top`` is the top of the tree, parents
    before children, for the largest component of those; its bounds are for the whole graph.
    """

    lower_bound: float
    cost: float
    mapping: Ints | None
    nodes: int
    seconds: float
    history: tuple[Progress, ...] = ()
    top: tuple[TreeNode, ...] = ()
    remaining: int = 0

    def __str__(self) -> str:
        interval = f"cost {format_number(self.cost)}, lower bound {format_number(self.lower_bound)}"
        return f"{self.status}: {interval} ({self.nodes:,} nodes, {self.seconds:.2f} s)"


class History:
    """Bound and incumbent over time. When it is full it forgets every second point."""

    MOST = 400

    def __init__(self) -> None:
        self._points: list[Progress] = []

    def note(self, point: Progress) -> None:
        points = self._points
        if not points or point[2:] != points[-1][2:]:
            if len(points) >= self.MOST:
                del points[1:-1:2]
            points.append(point)

    def until(self, point: Progress) -> tuple[Progress, ...]:
        return (*self._points, point)
