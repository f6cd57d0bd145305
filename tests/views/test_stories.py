"""Every method's frames, checked against the solver's plain results and against first principles."""

import base64
import gzip
import json
import math
import re
from dataclasses import replace
from itertools import pairwise

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import InputError, format_number
from qsapviz.model.generators import generate
from qsapviz.model.numbers import brief
from qsapviz.search.solving.survey import first_look
from qsapviz.views.player import METHODS, parse_show, playback_for
from qsapviz.views.player.export import packed
from qsapviz.views.player.traffic import Network
from tests.support import brute_force, close, instances

BOUNDS = [key for key in METHODS if key not in ("reductions", "priced")]


def frames_of(run):
    windows = json.loads(json.dumps([run.window(k) for k in range(run.windows)], allow_nan=False))
    return [frame for window in windows for frame in window["frames"]]


def unpack(text):
    return np.frombuffer(base64.b64decode(text[2:]), f"<{text[:2]}").astype(float)


def arcs_of(frame, *looks):
    return [tuple(arc[1:3]) for arc in frame["drawing"]["panels"][0]["arcs"] if arc[4] in looks]


@settings(max_examples=25)
@given(instances())
def test_every_run_ends_on_the_solvers_value(instance):
    five, optimum, known = five_bounds(instance.graph), brute_force(instance), first_look(instance.graph)
    for key in BOUNDS:
        if five.get(key, 0) is None:
            with pytest.raises(InputError, match="not applicable"):
                playback_for(instance, key)
            continue
        run = playback_for(instance, key)
        frames, ending = frames_of(run), run.ending(known)
        text = json.dumps([frames, run.outline, ending], allow_nan=False)
        assert not re.search(r"\b(nan|inf|None(?! costs))\b", text)
        assert len(frames) == run.count == len(run.outline["timeline"])
        if key in five:
            assert close(run.value, five[key])
        elif key in ("wide", "search"):
            assert close(run.value, optimum)
        else:
            assert run.value <= optimum or close(run.value, optimum)
        assert frames[-1]["title"].endswith((brief(run.value), format_number(run.value), "Infeasible"))
        assert ending["tone"] != "good" or close(ending["best"], optimum)
        assert ending["tone"] != "bad" or optimum == math.inf


def test_a_dropped_arc_shows_its_cycle_or_its_k4():
    instance = generate("mesh", 12, 30, 3, seed=2)
    for key in ("tree", "red"):
        kept, drops = set(), 0
        for frame in frames_of(playback_for(instance, key)):
            kept |= set(arcs_of(frame, "taken"))
            if frame["kind"] != "drop":
                continue
            drops += 1
            assert set(arcs_of(frame, "reason")) <= kept
            witness = nx.Graph(arcs_of(frame, "reason", "refused"))
            if key == "tree":
                assert nx.is_connected(witness) and {d for _, d in witness.degree} == {2}
            else:
                paths = frame["pictures"][0]["data"]["paths"]
                witness = nx.Graph(pair for path in paths for pair in nx.utils.pairwise(path))
                own = kept | set(arcs_of(frame, "refused"))
                assert set(map(frozenset, witness.edges)) <= set(map(frozenset, own))
                assert nx.approximation.treewidth_min_degree(witness)[0] > 2
        assert len(kept) == len(five_bounds(instance.graph).details[key].parts[0]) == 30 - drops


def test_each_parts_own_reductions_reach_its_value():
    instance = sample("li-wins")
    run = playback_for(instance, "tree_p")
    inner = [run.inner(frame["inner"]["run"]) for frame in frames_of(run) if "inner" in frame]
    assert (
        tuple(brute_force(each.instance) for each in inner)
        == five_bounds(instance.graph).details["tree_p"].values
    )
    assert [each.title_of(-1) for each in inner] == [f"Value {each.value:g}" for each in inner]


def test_wide_accounts_for_its_value_and_its_words():
    frames = frames_of(playback_for(sample("paper-size"), "wide"))
    assert "149.53" in frames[-2]["sentence"] and "1340 set aside" in frames[-2]["sentence"]
    assert frames[-2]["sentence"].endswith("1489.53.") and frames[-1]["title"].endswith("= 1489.53")
    assert all("its shift" in frame["warning"] for frame in frames if frame["kind"] == "split")
    assert "Some order has width 2" in frames_of(playback_for(sample("video-pipeline"), "wide"))[0]["note"]
    with pytest.raises(InputError, match="Width 7"):
        playback_for(sample("paper-size"), "wide,width=7", memory=10**6)


def test_each_priced_frame_shows_the_optimum_at_its_prices():
    instance = sample("prices")
    frames = frames_of(playback_for(instance, "priced"))
    for frame in (x for x in frames if x["kind"] == "solve"):
        prices = np.array([float(x or 0) for x in frame["placing"]["prices"]])
        priced = replace(instance, execution=instance.execution + np.outer(instance.loads, prices))
        bound = brute_force(priced) - prices @ instance.capacities
        assert float(frame["title"].split(": ")[1]) == pytest.approx(bound, abs=0.02)
        assert (
            frame["placing"]["over"]
            == np.flatnonzero(frame["placing"]["load"] > instance.capacities).tolist()
        )
    assert (frames[2]["title"], frames[-1]["title"]) == ("Raise the price of P1", "Priced = 21")
    with pytest.raises(InputError, match="no capacities"):
        playback_for(sample("k4"), "priced")


def test_k4s_wide_step_is_the_least_over_the_removed_process():
    instance = sample("k4")
    (block,) = frames_of(playback_for(instance, "wide"))[1]["blocks"]
    total = np.zeros([3] * 4)
    for label in block["inputs"]:
        total += unpack(label["values"]).reshape([3, *(3 if k in label["axes"] else 1 for k in range(3))])
    assert len(block["free"]) == 3 and len(block["inputs"]) == 4
    assert np.array_equal(unpack(block["result"]["values"]), total.min(axis=0).ravel())


def test_the_search_tree_only_grows_and_ends_with_no_node_waiting():
    run = playback_for(generate("mesh", 9, 22, 3, seed=1), "search,pruning=red")
    trees = [
        {row[0]: row[4] for row in frame["tree"]["nodes"]} for frame in frames_of(run) if "tree" in frame
    ]
    assert all(set(before) <= set(after) for before, after in pairwise(trees))
    assert {"cut", "best"} <= set(trees[-1].values()) and "open" not in trees[-1].values()


def test_the_search_explains_its_rounding_and_its_estimates():
    start, root, first, cut, *_ = frames_of(playback_for(sample("partition-wins"), "search"))
    assert "less than 76.5" in root["sentence"] and "counts as 77" in root["sentence"]
    assert root["blocks"][0]["head"][-1] == "LP" and root["blocks"][0]["rows"][0][0] == "76.5"
    assert "climb towards LP" in root["blocks"][1]["text"]
    assert first["blocks"][0]["lines"] == [["g on P0: bound 84.5, rounded up 85 ≥ incumbent 85"]]
    assert "whole number" in first["blocks"][1]["text"]
    assert "84.5→85" in [row[3] for row in first["tree"]["nodes"]]
    assert "quick estimate, 76.5" in cut["sentence"]
    assert "instead" not in start and "instead" in frames_of(playback_for(sample("tree"), "search"))[0]


@pytest.mark.parametrize("key", ["tree", "red_p", "li_red"])
def test_a_long_run_on_a_graph_too_large_to_draw_keeps_its_landmarks(key):
    instance = generate("mesh", 150, 500, 2)
    run = playback_for(instance, key)
    assert run.count < 45 and run.value == five_bounds(instance.graph)[key]
    assert all(
        len(panel["nodes"]) <= 60 for x in frames_of(run) for panel in x.get("drawing", {}).get("panels", ())
    )


def test_flows_between_groups_at_no_distance_are_not_drawn_as_traffic():
    instance = sample("clustering")
    loads = Network(instance).loads(np.arange(instance.n) % instance.p)
    assert loads["direct"] and loads["links"] == [] and all(loads["inside"])


def test_traffic_on_a_mesh_goes_along_the_row_first_and_adds_up_to_the_cost():
    instance = sample("paper-size")
    network, mapping = Network(instance), np.random.default_rng(0).integers(8, size=instance.n)
    assert (network.route(0, 6), network.route(6, 0)) == ([0, 1, 2, 6], [6, 5, 4, 0])
    loads = network.loads(mapping)
    inside = sum(float(x or 0) for x in loads["inside"]) * instance.distance[0, 0]
    assert (
        sum(float(link[3]) for link in loads["links"]) + inside
        == qsapviz.cost_of(instance, mapping).communication
    )
    assert "row first" in loads["routing"]
    unlinked = replace(instance, topology=None, distance=instance.distance**2)
    assert Network(unlinked).route(0, 6) == [0, 6]


@pytest.mark.parametrize("text", ["trees", "tree,place=last", "red,order=best", "red,seed=-1", "ld,", ""])
def test_a_wrong_method_or_choice_is_refused(text):
    with pytest.raises(InputError):
        parse_show(text)


def test_choices_reach_the_run_and_its_name():
    instance = sample("li-wins")
    run = playback_for(instance, "Red_P,place=first,order=lightest")
    assert (run.show, run.value) == ("red_p,order=lightest", five_bounds(instance.graph, "lightest")["red_p"])


def test_the_offline_ending_has_a_better_mapping_beside_the_stacks():
    instance = sample("li-wins")
    data = json.loads(gzip.decompress(base64.b64decode(packed(playback_for(instance))["data"])))
    best, own = data["result"]["mappings"]
    assert (
        qsapviz.cost_of(instance, best["mapping"]["listed"]).total
        == brute_force(instance)
        == float(best["total"])
    )
    assert own["mapping"]["listed"] == qsapviz.trace(instance).mapping.tolist()
