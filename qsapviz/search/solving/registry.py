"""A row for each method. A row here puts it in ``solve``, ``--methods`` and, for a bound, the table of bounds."""

from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import CostGraph, InputError
from qsapviz.model.linear import variable_count
from qsapviz.search.bounds import linear
from qsapviz.search.bounds.paper import FiveBounds, LagrangeanBounds, Prices
from qsapviz.search.budget import over_budget
from qsapviz.search.exact.branching import BranchAndBound
from qsapviz.search.exact.semidefinite_search import SemidefiniteSearch
from qsapviz.search.exact.toulbar2 import Toulbar2
from qsapviz.search.exact.wide_search import WideSearch
from qsapviz.search.mappings.annealing import Annealer
from qsapviz.search.mappings.group_moves import GroupMoves
from qsapviz.search.mappings.large_moves import LargeMoves
from qsapviz.search.mappings.swaps import Swaps
from qsapviz.search.mappings.tabu import TabuSearch
from qsapviz.search.method import Method
from qsapviz.search.neighbours import neighbours_bytes
from qsapviz.search.tuning import TUNING


@dataclass(frozen=True, eq=False)
class Row:
    """``names`` are the keys of ``--methods`` that choose it, and ``stage`` is a key of ``STAGES``."""

    id: str
    method: type[Method]
    names: Mapping[str, str]
    stage: str
    #: Whether it raises the lower bound, and whether the table of bounds lists its keys. ``sentence`` describes a
    #: bound from beyond the paper, and ``proof`` is what to say when its search has proved the optimum.
    bounds: bool = True
    listed: bool = False
    sentence: str = ""
    proof: str = ""
    #: The share of the time that its opening may take, if it has one; and whether it takes turns afterwards.
    opening: float = 0.0
    turns: bool = True
    #: A mover's weight, in units of ``TUNING.movers_weight``. Under capacities a good mapping is harder to find.
    weight: float = 0.0
    #: True if it is only for instances with capacities, and False if it is only for those without. ``otherwise`` is
    #: the reason for skipping it; where that is empty, another row stands in for it.
    capacities: bool | None = None
    otherwise: str = ""
    #: The bytes that it needs before it can begin.
    memory: Callable[[CostGraph], int] = field(default=lambda graph: 0)
    #: Why a graph is too large for it, or nothing.
    too_large: Callable[[CostGraph], str] = field(default=lambda graph: "")
    #: Whether ``solve`` runs it only if it is named. A table of bounds still does, unless ``not_quick`` says why not.
    on_request: bool = False
    not_quick: Callable[[CostGraph], str] = field(default=lambda graph: "")
    engine: str = "builtin"

    def applies(self, graph: CostGraph) -> bool:
        return self.capacities in (None, graph.capacitated)

    def obstacle(self, graph: CostGraph, memory: int) -> str:
        """Why it cannot begin, or nothing."""
        if not self.applies(graph):
            return self.otherwise
        if reason := self.too_large(graph):
            return reason
        needed = self.memory(graph)
        return over_budget("Its copies of the arcs' labels", needed, memory) if needed > memory else ""


def _mover(id: str, method: type[Method], weight: float, capacities: bool = False) -> Row:
    names = {"moves": "Large moves and group moves"}
    return Row(
        id, method, names, "annealing", False, weight=weight, capacities=capacities, memory=neighbours_bytes
    )


#: Openings run in this order, and the searches go on trial in it: the cheapest to start comes first.
ROWS = (
    Row(
        "five", FiveBounds, BOUND_NAMES, "bounds", listed=True, opening=TUNING.five_bounds_share, turns=False
    ),
    Row(
        "annealing",
        Annealer,
        {"annealing": "Annealing"},
        "annealing",
        bounds=False,
        opening=TUNING.annealing_share,
        weight=0.4,
        memory=neighbours_bytes,
    ),
    Row(
        "lagrangean",
        LagrangeanBounds,
        {"ld_prime": "LD′", "ld": "LD"},
        "lagrangean",
        listed=True,
        opening=TUNING.ascent_share,
        turns=False,
    ),
    Row(
        "priced",
        Prices,
        {"priced": "Priced"},
        "priced",
        listed=True,
        sentence="Puts a price on each processor's load, and raises it where the capacity is passed.",
        opening=TUNING.ascent_share,
        turns=False,
        capacities=True,
    ),
    Row(
        "lp",
        linear.LinearRelaxation,
        {"lp": "LP"},
        "lp",
        listed=True,
        sentence="The linear relaxation: a process may be split among the processors, in shares.",
        opening=0.5,
        turns=False,
        memory=lambda graph: linear.BYTES_A_VARIABLE * variable_count(graph),
        too_large=linear.too_large,
        on_request=True,
        not_quick=linear.not_quick,
    ),
    _mover("large moves", LargeMoves, 0.3),
    _mover("group moves", GroupMoves, 0.3),
    _mover("tabu search", TabuSearch, 0.3),
    _mover("swaps", Swaps, 4, capacities=True),
    Row(
        "search",
        BranchAndBound,
        {"search": "Branch and bound"},
        "search",
        proof="A search proved it.",
        memory=neighbours_bytes,
    ),
    Row(
        "wide",
        WideSearch,
        {"wide": "Wide"},
        "wide",
        listed=True,
        sentence="Also removes processes of higher degree, and splits labels that grow too large.",
        proof="A search with wider reductions proved it.",
        capacities=False,
        otherwise="Capacities join every process to every other, so none can be removed.",
    ),
    Row(
        "sdp",
        SemidefiniteSearch,
        {"sdp": "SDP"},
        "sdp",
        listed=True,
        sentence="Semidefinite: lets a process lean to several processors, if all pairs still fit together.",
        proof="A search with the semidefinite bound proved it.",
    ),
    Row(
        "toulbar2",
        Toulbar2,
        {"search": "Branch and bound"},
        "search",
        proof="toulbar2 proved it.",
        engine="toulbar2",
    ),
)

ENGINES = {"builtin": "the built-in branch and bound", "toulbar2": "toulbar2, in a child process"}
#: The bounds from beyond the paper, by key.
BEYOND = {row.id: row for row in sorted(ROWS, key=lambda row: row.id) if row.sentence}
#: The keys of ``Solution.bounds`` and their names, the paper's first.
ALL_BOUND_NAMES = {
    key: name
    for row in (*(row for row in ROWS if not row.sentence), *BEYOND.values())
    if row.listed
    for key, name in row.names.items()
}
#: Each key of ``methods`` and its name. The search also prunes with ``sdp`` and ``wide`` if they are chosen.
METHODS = ALL_BOUND_NAMES | {key: name for row in ROWS for key, name in row.names.items()}
#: The keys that ``solve`` leaves out unless it is given them.
ON_REQUEST = frozenset(key for row in ROWS if row.on_request for key in row.names)
PROOFS = {row.id: row.proof for row in ROWS if row.proof}
STAGES = {
    "bounds": "Computing the five bounds",
    "annealing": "Annealing",
    "lagrangean": "Raising LD′ and LD",
    "search": "Searching",
    **{key: f"Raising {ALL_BOUND_NAMES[key]}" for key in BEYOND},
    "done": "Done",
}


def bound_keys(graph: CostGraph) -> list[str]:
    """The bounds that a table lists for a graph: those that apply, and those that are skipped with a reason."""
    return [
        key
        for key in ALL_BOUND_NAMES
        if key not in BEYOND or BEYOND[key].applies(graph) or BEYOND[key].otherwise
    ]


def chosen_methods(methods: str | Iterable[str] | None) -> frozenset[str]:
    """The keys in a list, or in a text with commas or spaces between them; for None, all but ``ON_REQUEST``."""
    if methods is None:
        return frozenset(METHODS) - ON_REQUEST
    given = [methods] if isinstance(methods, str) else methods
    keys = [key for text in given for key in str(text).lower().replace(",", " ").split()]
    unknown = [key for key in keys if key not in METHODS]
    if unknown or not keys:
        cause = f"Unknown method '{unknown[0]}'" if unknown else "No method was named"
        raise InputError(f"{cause}. Choose from {', '.join(METHODS)}.")
    return frozenset(keys)
