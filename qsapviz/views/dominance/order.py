"""Data for the map of the bounds (``web/dominance/map.js``): every pair's answer, and one instance's values."""

import math
from dataclasses import replace
from functools import cache
from itertools import permutations
from typing import NotRequired, TypedDict

from qsapviz.experiments.dominance.examples import examples
from qsapviz.experiments.dominance.laws import GENERAL, MAPPED, NAMES, Condition, conditions, general_proof
from qsapviz.experiments.dominance.sentences import joined_by_and
from qsapviz.model import Instance, format_number
from qsapviz.search.record import Record
from qsapviz.search.solving.solver import run_alone, solve
from qsapviz.search.verdict import bound_words
from qsapviz.views.dominance.example import ExampleData, example_data

_BROKEN = {
    Condition.NO_NEGATIVE_ARC: "This instance has a negative arc cost. Dropping that arc could raise the optimum, "
    "so Tree and Red are no bounds here.",
    Condition.NO_CAPACITIES: "This instance has capacities. LP respects them and LD ignores them, so LP may be the "
    "higher here.",
}
#: Why a bound that is reached by iteration may stand below one that it never loses to.
_UNFINISHED = {
    "ld": "LD is a maximum that the ascent only approaches. The value here is the best that it had reached when it "
    "stopped; the exact LD is at least {lower}.",
    "lp": "LP's run was cut short. The value here is the bound that it had reached; LP itself is at least {lower}.",
}


class LawData(TypedDict):
    lower: str
    upper: str
    reason: str
    past: str


class Proof(TypedDict):
    """Places in the list of laws, and their conditions in words, or nothing."""

    laws: list[int]
    needs: str


class Atlas(TypedDict):
    """What does not depend on the instance. A pair is written "higher>lower", and is in one of the two tables."""

    names: dict[str, str]
    laws: list[LawData]
    #: Why the first can never exceed the second.
    proofs: dict[str, Proof]
    #: The place in ``examples`` of an instance on which it does.
    smallest: dict[str, int]
    examples: list[ExampleData]


class Here(TypedDict):
    """An instance's values as text. For pairs that have a proof, ``notes`` say why it does not show here."""

    name: str
    values: dict[str, str]
    notes: dict[str, str]


class MapData(TypedDict):
    atlas: Atlas
    here: Here | None
    #: The two bounds that are chosen at first, and whether an example has buttons that emit "open".
    pair: NotRequired[list[str]]
    opens: NotRequired[bool]


def map_data(instance: Instance | None = None) -> MapData:
    """The whole map, with the values of an instance if one is given. That is solved here, so it should be small."""
    if instance is None:
        return {"atlas": atlas(), "here": None}
    record = solve(instance).record.merged(run_alone(MAPPED[:-1], instance.graph))
    return {"atlas": atlas(), "here": here(instance, record)}


@cache
def atlas() -> Atlas:
    proofs: dict[str, Proof] = {}
    for lower, upper in permutations(MAPPED, 2):
        if chain := general_proof(lower, upper):
            needs = joined_by_and([each.value for each in conditions(chain)])
            proofs[f"{lower}>{upper}"] = {"laws": list(map(GENERAL.index, chain)), "needs": needs}
    # Many pairs have the same instance under another name.
    pairs_of: dict[str, list[tuple[str, str]]] = {}
    for pair, example in examples().items():
        pairs_of.setdefault(replace(example.instance, name="", description="").fingerprint, []).append(pair)
    return {
        "names": {key: NAMES[key] for key in MAPPED},
        "laws": [{"lower": x.lower, "upper": x.upper, "reason": x.reason, "past": x.past} for x in GENERAL],
        "proofs": proofs,
        "smallest": {">".join(pair): k for k, pairs in enumerate(pairs_of.values()) for pair in pairs},
        "examples": [
            example_data(examples()[pairs[0]].instance, sorted({key for pair in pairs for key in pair}))
            for pairs in pairs_of.values()
        ],
    }


def here(instance: Instance, record: Record, running: bool = False) -> Here:
    values = {key: _value_text(record, key, running) for key in MAPPED}
    notes = {
        f"{lower}>{upper}": _note(record, values, lower, upper) for lower, upper in permutations(MAPPED, 2)
    }
    return {"name": instance.name, "values": values, "notes": {pair: x for pair, x in notes.items() if x}}


def _value_text(record: Record, key: str, running: bool) -> str:
    if key == "optimum" and record.settled:
        return format_number(record.cost)
    if key == "optimum" and record.cost < math.inf:
        return f"≤ {format_number(record.cost)}"
    if (value := record.value(key)) is not None:
        return bound_words(value, record.cost)
    return "…" if running and key not in record.skipped else "no value"


def _note(record: Record, values: dict[str, str], lower: str, upper: str) -> str:
    if not (chain := general_proof(lower, upper)):
        return ""
    broken = {
        Condition.NO_NEGATIVE_ARC: record.graph.negative_arc is not None,
        Condition.NO_CAPACITIES: record.graph.capacitated,
    }
    if reasons := [_BROKEN[each] for each in conditions(chain) if broken[each]]:
        return " ".join(reasons)
    below, above = record.value(lower), record.value(upper)
    if upper in _UNFINISHED and below is not None and above is not None:
        shown_below = above < below and values[lower] != values[upper]
        why = _UNFINISHED[upper].format(lower=values[lower])
        return f"{NAMES[upper]} stands below {NAMES[lower]} here. {why}" if shown_below else ""
    return ""
