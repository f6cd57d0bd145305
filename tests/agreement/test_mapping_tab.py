"""The Mapping tab's tags and its words on pins, against enumeration."""

import math
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import cost_of, format_number
from qsapviz.search import solve
from qsapviz.search.mappings.by_hand import Rules
from qsapviz.search.record import Record
from qsapviz.views.bounds.mapping import Board, mapping_to_show
from tests.agreement.cases import CASES, record_of, true_optimum
from tests.support import all_mappings, awkward_instance

RANDOM = [name for name in CASES if name.startswith(("random", "capacities"))]


def shown(instance, record, rules):
    ruled = solve(rules.imposed_on(instance), 60).record
    return Board(instance, None).data(
        record, mapping_to_show(record, ruled, rules), rules, False, None, ruled
    )


@pytest.mark.parametrize("seed", range(40))
def test_a_tag_is_what_the_move_or_the_swap_adds(seed):
    instance = awkward_instance(seed)
    allowed = (x for x in all_mappings(instance) if len(set(x)) > 1 and cost_of(instance, x).total < math.inf)
    if (mapping := next(allowed, None)) is None:
        mapping = (0,) * instance.n
    before = cost_of(instance, mapping).total
    data = Board(instance, None).data(Record(instance.graph), np.array(mapping), Rules(), own=True)
    assert (data["changes"] is None) == (before == math.inf)
    for i, j in combinations(range(instance.n), 2) if data["changes"] else ():
        swapped = list(mapping)
        swapped[i], swapped[j] = mapping[j], mapping[i]
        moves = [data["changes"][i][mapping[j]], data["changes"][j][mapping[i]]]
        tag = data["swaps"].get(f"{i} {j}", None if None in moves else sum(moves))
        assert (math.inf if tag is None else before + tag) == pytest.approx(cost_of(instance, swapped).total)


@pytest.mark.parametrize("name", RANDOM)
def test_what_is_drawn_under_rules_is_their_optimum_or_says_that_there_is_none(name):
    instance, record, rng = CASES[name], record_of(name), np.random.default_rng(0)
    places = [(int(i), int(rng.integers(instance.p))) for i in rng.permutation(instance.n)]
    rules = Rules(tuple(places[:3]), tuple(places[3:5]))
    optimum, data = true_optimum(rules.imposed_on(instance)), shown(instance, record, rules)
    assert all(data["mapping"][i] == r for i, r in rules.pins)
    if optimum == math.inf:
        assert data["verdict"].startswith("No mapping meets your rules") and data["tone"] == "bad"
        assert "best" not in data["title"] and not data["rules_cost"]
    else:
        assert rules.allow(data["mapping"]) and record.cost_of(np.array(data["mapping"])) == pytest.approx(
            optimum
        )
        assert format_number(optimum) in data["rules_cost"]


def test_rules_that_cannot_be_met_name_their_cause():
    instance = replace(sample("k4"), capacities=[2, 2, 2])
    record = solve(instance, 60).record
    for rules, cause in (
        (Rules(pins=((0, 1), (1, 1), (2, 1))), "the pins alone give P1 a load of 3 of 2"),
        (Rules(bans=((1, 0), (1, 1), (1, 2))), "they leave b no processor"),
    ):
        assert cause in shown(instance, record, rules)["verdict"].replace("\u2068", "").replace("\u2069", "")
