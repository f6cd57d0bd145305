"""What the search returns. Every result is a snapshot that later work does not change."""

import math
from dataclasses import dataclass, field
from typing import Literal, NamedTuple, cast

from qsapviz.lower_bounds import BOUND_NAMES, Bounds, Lagrangean
from qsapviz.model import Ints, format_number
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide
from qsapviz.search.entrant import Found
from qsapviz.search.further import FURTHER
from qsapviz.search.mappings.annealing import Annealing

Status = Literal["optimal", "feasible", "infeasible", "unknown"]

STATUSES: dict[Status, str] = {
    "optimal": "The mapping's cost meets a lower bound, so it is optimal.",
    "feasible": "The optimum lies between the lower bound and the mapping's cost.",
    "infeasible": "Every mapping makes a forbidden choice.",
    "unknown": "No mapping without a forbidden choice has been found yet; one may exist.",
}
OUTCOMES = {
    "open": "not searched yet",
    "branched": "split into the nodes below it",
    "searched": "split further, below the part of the tree that is kept",
    "pruned": "its bound shows that it holds no better mapping",
    "solved": "what remains is reducible, and was solved exactly",
}
#: The keys of ``Solution.bounds`` and their names.
ALL_BOUND_NAMES = BOUND_NAMES | {"ld_prime": "LD′", "ld": "LD"} | {k: row.name for k, row in FURTHER.items()}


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


class Findings:
    """The methods' own results. ``further`` has those of the bounds from beyond the paper, by key."""

    five: Bounds | None
    lagrangean: Lagrangean | None
    further: dict[str, Found]

    @property
    def semidefinite(self) -> Semidefinite | None:
        return cast(Semidefinite | None, self.further.get("sdp"))

    @property
    def wide(self) -> Wide | None:
        return cast(Wide | None, self.further.get("wide"))

    @property
    def bound_seconds(self) -> dict[str, float]:
        """What each bound that has a value took."""
        found = (self.five.details if self.five else {}) | self.further
        seconds = {key: each.seconds for key, each in found.items() if each.value is not None}
        if self.lagrangean:
            seconds |= {"ld_prime": self.lagrangean.ld_prime.seconds, "ld": self.lagrangean.ld.seconds}
        return seconds


class _Interval:
    lower_bound: float
    cost: float

    @property
    def status(self) -> Status:
        if self.cost == math.inf:
            return "infeasible" if self.lower_bound == math.inf else "unknown"
        return "optimal" if self.lower_bound >= self.cost else "feasible"

    @property
    def optimal(self) -> bool:
        return self.status == "optimal"

    @property
    def settled(self) -> bool:
        """Whether nothing is left to find: the mapping is optimal, or there is none."""
        return self.lower_bound >= self.cost

    def _verdict(self) -> str:
        cost, bound = format_number(self.cost), format_number(self.lower_bound)
        return {
            "optimal": f"optimal: cost {cost}",
            "feasible": f"feasible: cost {cost}, lower bound {bound}",
            "infeasible": "infeasible: every mapping makes a forbidden choice",
            "unknown": f"no feasible mapping found yet: lower bound {bound}",
        }[self.status]


@dataclass(frozen=True, eq=False)
class SearchResult(_Interval):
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
        return f"{self._verdict()} ({self.nodes:,} nodes, {self.seconds:.2f} s)"


@dataclass(frozen=True, eq=False)
class Solution(_Interval, Findings):
    """The best mapping found and the proof of how good it is.

    ``bounds`` has the keys of ``ALL_BOUND_NAMES``, with None for one that does not apply or was not reached.
    ``mapping`` takes names to names and ``indices`` is the same as an array; without a feasible mapping both
    are None and ``cost`` is ∞. ``five`` to ``search``, ``semidefinite`` and ``wide`` are None for a method that did
    not run, and ``skipped`` says, by key, why time or memory ruled a method out.
    """

    bounds: dict[str, float | None]
    lower_bound: float
    cost: float
    mapping: dict[str, str] | None
    indices: Ints | None = field(repr=False)
    reducible: bool
    seconds: float
    engine: str = "builtin"
    stage: str = "done"  # a key of STAGES
    stopped: bool = False
    history: tuple[Progress, ...] = field(default=(), repr=False)
    five: Bounds | None = field(default=None, repr=False)
    lagrangean: Lagrangean | None = field(default=None, repr=False)
    annealing: Annealing | None = field(default=None, repr=False)
    search: SearchResult | None = field(default=None, repr=False)
    further: dict[str, Found] = field(default_factory=dict, repr=False)
    skipped: dict[str, str] = field(default_factory=dict, repr=False)

    def __str__(self) -> str:
        known = (f"{ALL_BOUND_NAMES[k]} {format_number(x)}" for k, x in self.bounds.items() if x is not None)
        return f"{self._verdict()} ({self.seconds:.2f} s)\n{', '.join(known)}".rstrip()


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
