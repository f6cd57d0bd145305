import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from qsapviz.lower_bounds import ORDERS, five_bounds
from qsapviz.lower_bounds.what_if import PLACES, as_instance, own_subgraph, split_for
from qsapviz.model import InputError, cost_of
from qsapviz.model.generators import generate
from qsapviz.reduction import make_plan
from qsapviz.reduction.trace import Trace
from tests.support import at_most, brute_force, close, instances, is_reducible


@given(instances(), st.sampled_from(list(ORDERS)))
def test_the_parts_add_up_to_the_bound(instance, order):
    for key, value in five_bounds(instance.graph, order, seed=3).items():
        if key != "li_red" and value is not None:
            assert close(split_for(instance.graph, key, order, 3).value, value)


@given(instances(), st.sampled_from(["tree_p", "red_p"]), st.sampled_from(list(PLACES)))
def test_wherever_the_linear_costs_go_each_part_is_solved_exactly_and_the_sum_is_a_bound(
    instance, key, place
):
    split = split_for(instance.graph, key, place=place)
    assert at_most(split.value, brute_force(instance))
    for part in split.parts:
        alone = as_instance(instance, "part", part)
        assert close(part.value, brute_force(alone))
        assert close(part.value, cost_of(alone, part.mapping).total)
        assert Trace(alone).plan.exact


def test_the_place_of_the_linear_costs_matters():
    graph = generate("general", 12, 30, 4, seed=1).graph
    assert len({split_for(graph, "tree_p", place=place).value for place in PLACES}) == len(PLACES)
    with pytest.raises(InputError, match="Unknown place"):
        split_for(graph, "tree_p", place="nowhere")


@given(instances(), st.integers(0, 99))
def test_a_chosen_subgraph_is_judged_by_the_definition(instance, seed):
    graph = instance.graph
    kept = np.flatnonzero(np.random.default_rng(seed).random(graph.m) < 0.75).tolist()
    outcome = own_subgraph(graph, kept)

    def reducible(arcs):
        return is_reducible(graph.n, graph.ends[arcs].tolist())

    assert reducible(kept) == (not outcome.obstacle) == (outcome.partition_bound is not None)
    if outcome.obstacle:
        return
    assert at_most(outcome.partition_bound, brute_force(instance))
    assert (outcome.subgraph_bound is None) == (graph.negative_arc is not None)
    assert outcome.subgraph_bound is None or at_most(outcome.subgraph_bound, outcome.partition_bound)
    filled = [*kept, *outcome.room]
    assert reducible(filled)
    assert not any(reducible([*filled, arc]) for arc in range(graph.m) if arc not in filled)


@given(instances())
def test_choosing_reds_arcs_gives_reds_bounds(instance):
    five = five_bounds(instance.graph)
    outcome = own_subgraph(instance.graph, five.details["red"].parts[0].tolist())
    assert close(outcome.partition_bound, five["red_p"])
    assert five["red"] is None or close(outcome.subgraph_bound, five["red"])
    assert not outcome.room


@given(instances(), st.sampled_from(["first", "heaviest"]))
def test_the_stepper_reaches_li_red_on_the_whole_graph(instance, pairing):
    moves = () if pairing == "first" else make_plan(instance.graph, pairing=pairing).moves
    trace = Trace(as_instance(instance, "whole"), moves)
    assert close(trace.value, five_bounds(instance.graph, pairing=pairing)["li_red"])
