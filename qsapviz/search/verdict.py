"""A record in words. Every page, export and command takes its verdict and its gaps from here."""

import math
from collections.abc import Sequence
from typing import Literal, NamedTuple

from qsapviz.model import Ints, format_number
from qsapviz.model.capacity import fits, overloads, why_impossible
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import difference, relative_gap
from qsapviz.search.record import Record, Status
from qsapviz.search.solving.registry import ALL_BOUND_NAMES, PROOFS
from qsapviz.words.gaps import gap_amount, negligible

#: ``bound_by`` of a bound that comes back with the work that a browser kept.
KEPT = "kept"

STATUSES: dict[Status, str] = {
    "optimal": "The mapping's cost meets a lower bound, so it is optimal.",
    "feasible": "The optimum lies between the lower bound and the mapping's cost.",
    "infeasible": "Every mapping makes a forbidden choice or overloads a processor.",
    "unknown": "No mapping that is allowed has been found yet; one may exist.",
}


class Verdict(NamedTuple):
    """``head`` is a word or two to stress, or empty. ``cost`` is the mapping's, as it first stands in ``text``."""

    tone: Literal["good", "warn", "bad", ""]
    head: str
    text: str
    cost: str = ""

    def __str__(self) -> str:
        return f"{self.head}: {self.text}" if self.head else self.text


def gap_words(cost: float, bound: float) -> str:
    """How far a bound lies below a cost, with its share of that cost: "12 (4.5%)"."""
    gap, share = difference(cost, bound), share_words(cost, bound)
    if negligible(gap, cost):
        return gap_amount(gap, cost)
    return f"{brief(gap)} ({share})" if gap and share else brief(gap)


def share_words(cost: float, bound: float) -> str:
    """The gap as a share of the cost alone: "4.5%", "< 0.1%"; empty where the cost is 0 or ∞."""
    share = relative_gap(cost, bound)
    return "" if share is None else "0%" if not share else "< 0.1%" if share < 0.0005 else f"{share:.1%}"


def bound_words(bound: float, cost: float = math.inf) -> str:
    """A lower bound in few figures, but with enough of them to tell it from a cost that it does not meet."""
    return format_number(bound) if brief(bound) == brief(cost) else brief(bound)


def verdict(record: Record, mapping: Ints | None = None, processes: Sequence[str] | None = None) -> Verdict:
    """What is proved and no more: about the best mapping, or about the one that is given.

    ``processes`` are the instance's names, for saying which of them fits nowhere.
    """
    if mapping is not None:
        record = record.offered(mapping)
        if difference(record.cost_of(mapping), record.cost) > 0 or record.mapping is None:
            return _beside_the_best(record, mapping, processes)
    cost, lower = format_number(record.cost), bound_words(record.lower_bound, record.cost)
    subject = "the best mapping" if mapping is None else "this mapping"
    if record.status == "infeasible":
        return Verdict("bad", "Infeasible", _why_infeasible(record, processes))
    if record.status == "optimal":
        return Verdict("good", "Optimal", f"{subject} costs {cost}. {proof_words(record)}", cost)
    if record.status == "feasible":
        found = (
            f"The best mapping found costs {cost}"
            if mapping is None
            else f"This mapping, the best found, costs {cost}"
        )
        if record.lower_bound == -math.inf:
            return Verdict("warn", "", f"{found}.", cost)
        gap = gap_words(record.cost, record.lower_bound)
        earlier = " That bound is from an earlier run." if record.proof == KEPT else ""
        return Verdict(
            "warn", "", f"{found} and none costs less than {lower}: a gap of {gap}.{earlier}", cost
        )
    if record.lower_bound == -math.inf:
        return Verdict("", "", "No bound has been computed yet.")
    return Verdict("warn", "", f"No {_wanted(record)} has been found yet. None costs less than {lower}.")


def _wanted(record: Record) -> str:
    graph = record.graph
    if graph.capacitated:
        return "mapping that fits"
    forbids = math.inf in graph.u or math.inf in graph.tables
    return "mapping without a forbidden choice" if forbids else "mapping"


def proof_words(record: Record) -> str:
    """A sentence on what proves a settled record."""
    if (
        record.reducible
        and record.mapping is not None
        and record.graph.meets(record.mapping, record.value("red_p") or 0.0)
    ):
        return "The graph is reducible, so the reductions solve it exactly."
    key = record.proof
    value = record.value(key)
    if key in ALL_BOUND_NAMES and value is not None and record.follows_from(value):
        rounded = (
            ", rounded up to a whole number,"
            if difference(record.cost, value) > 0 and record.graph.integral
            else ""
        )
        return f"{ALL_BOUND_NAMES[key]}{rounded} meets that cost."
    if key == KEPT:
        return "An earlier run in this browser proved it."
    return PROOFS.get(key, "It meets a lower bound.")


def _why_infeasible(record: Record, processes: Sequence[str] | None) -> str:
    graph = record.graph
    if reason := why_impossible(graph, processes):
        return f"{reason}."
    if not graph.capacitated or any(record.value(key) == math.inf for key in ("red_p", "li_red")):
        return "every mapping makes a forbidden choice."
    forbids = graph.u.max() == math.inf or graph.tables.max(initial=0.0) == math.inf
    return f"every mapping overloads a processor{' or makes a forbidden choice' * bool(forbids)}."


def _beside_the_best(record: Record, mapping: Ints, processes: Sequence[str] | None) -> Verdict:
    """About a mapping that is dearer than the incumbent, or not allowed at all."""
    graph, best = record.graph, format_number(record.cost)
    own = graph.cost(mapping)
    cost = format_number(own)
    if own == math.inf:
        return Verdict(
            "bad", "Not allowed", f"this mapping makes a forbidden choice. {_of_the_best(record, processes)}"
        )
    if not fits(graph, mapping):
        count = int((overloads(graph, mapping) > 0).sum())
        overloaded = f"overloads {count} processor{'s' * (count > 1)}"
        text = f"this mapping costs {cost}, but {overloaded}. {_of_the_best(record, processes)}"
        return Verdict("bad", "Does not fit", text, cost)
    dearer = f"This mapping costs {cost}, which is {gap_amount(own - record.cost, own)} more than"
    if record.settled:
        return Verdict("warn", "", f"{dearer} the optimum, {best}.", cost)
    floor = f" None costs less than {bound_words(record.lower_bound, record.cost)}." * (
        record.lower_bound > -math.inf
    )
    return Verdict("warn", "", f"{dearer} the best found, {best}.{floor}", cost)


def _of_the_best(record: Record, processes: Sequence[str] | None) -> str:
    if record.optimal:
        return f"The optimum is {format_number(record.cost)}."
    if record.settled:
        return f"The instance is infeasible: {_why_infeasible(record, processes)}"
    return verdict(record).text if record.mapping is not None or record.lower_bound > -math.inf else ""
