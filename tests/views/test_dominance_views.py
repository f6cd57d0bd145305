"""The map's data, and the picture of LP's shares: what is drawn adds up to the value beside it."""

import json
from dataclasses import replace

import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search.record import Record, Result
from qsapviz.views.bounds.shares import shares_data
from qsapviz.views.dominance.example import example_data
from qsapviz.views.dominance.order import atlas, here, map_data


def paid(parts):
    items = (item for part in parts for item in (*part["nodes"], *part["arcs"]))
    return sum(term[-2] * term[-1] for item in items for term in item["terms"])


def test_every_pair_has_its_answer():
    whole = atlas()
    assert len(whole["proofs"] | whole["smallest"]) == 72
    for pair, place in whole["smallest"].items():
        example = whole["examples"][place]
        higher, lower = (paid(example["relaxations"][key]["parts"]) for key in pair.split(">"))
        assert higher > lower and [higher, lower] == pytest.approx(
            [example["values"][x] for x in pair.split(">")]
        )


@pytest.mark.parametrize(
    "instance", [sample("k4"), generate("general", 6, 15, 2), generate("mesh", 5, 10, 3)]
)
def test_each_relaxation_adds_up_to_its_bound(instance):
    example = example_data(instance, atlas()["names"])
    assert {key: paid(x["parts"]) for key, x in example["relaxations"].items()} == pytest.approx(
        example["values"]
    )


def test_an_instance_that_keeps_the_conditions_has_no_note():
    data = map_data(sample("k4"))
    assert data["here"]["values"]["ld"] == "25.5" and not data["here"]["notes"]
    json.dumps(data, allow_nan=False)


def test_broken_conditions_are_named_for_just_the_pairs_that_need_them():
    k4 = sample("k4")
    negative = map_data(replace(k4, distance=k4.distance - 2, topology=None))["here"]
    assert negative["values"]["tree"] == "no value" and "negative arc cost" in negative["notes"]["tree>red"]
    assert {pair.split(">")[0] for pair in negative["notes"]} == {"tree", "red"}
    tight = map_data(replace(k4, capacities=[1, 1, 2]))["here"]
    assert list(tight["notes"]) == ["lp>ld"] and "capacities" in tight["notes"]["lp>ld"]


def test_an_unfinished_ld_below_lp_is_explained():
    k4 = sample("k4")
    notes = here(k4, Record(k4.graph).reported(Result("lp", 23.5), Result("ld", 23.0)))["notes"]
    assert list(notes) == ["lp>ld"] and "the exact LD is at least 23.5" in notes["lp>ld"]


@pytest.mark.parametrize("name", ["k4", "chip", "cost-tables"])
def test_the_shares_add_up_to_lp(name):
    data = shares_data(sample(name))
    on_arcs = [
        share * cost
        for arc in data["arcs"]
        for shares, costs in zip(arc["shares"], arc["costs"], strict=True)
        for share, cost in zip(shares, costs, strict=True)
        if share
    ]
    assert sum(on_arcs) == pytest.approx(data["communication"])
    lp = qsapviz.solve(sample(name), methods="lp").bounds["lp"]
    assert data["execution"] + data["communication"] + data["constant"] == pytest.approx(lp)
    json.dumps(data, allow_nan=False)


def test_of_a_large_graph_a_piece_is_drawn():
    data = shares_data(generate("mesh", 150, 400, 2))
    assert not data["whole_graph"] and len(data["processes"]) == 120 and data["count"] == 150
