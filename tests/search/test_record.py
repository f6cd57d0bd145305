"""The record, its wording, and the survey that fills it for the pages."""

import math
from dataclasses import replace

import numpy as np
import pytest
from hypothesis import given, settings

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import lagrangean
from qsapviz.lower_bounds.prices import priced_bound
from qsapviz.model import cost_of
from qsapviz.model.generators import generate
from qsapviz.search import PRUNING_BOUNDS, Record, Result, solve
from qsapviz.search.bounds.rounding import difference, relative_gap
from qsapviz.search.exact.pruning_comparison import compare_pruning
from qsapviz.search.mappings.single_moves import move_costs
from qsapviz.search.solving.registry import bound_keys
from qsapviz.search.solving.survey import first_look, survey
from qsapviz.search.verdict import gap_words, verdict
from tests.search.helpers import colouring, stop_after
from tests.support import at_most, brute_force, close, instances


@settings(max_examples=40)
@given(instances())
def test_a_survey_brackets_the_optimum_at_first_and_meets_it_in_the_end(instance):
    optimum = brute_force(instance)
    first = first_look(instance.graph)
    assert at_most(first.lower_bound, optimum) and at_most(optimum, first.cost)
    assert not first.settled or close(first.cost, optimum)
    last = first.merged(survey(instance, 60).record)
    assert last.settled and close(last.cost, optimum)
    assert (last.mapping is None) == (optimum == math.inf)
    assert last.results.keys() >= set(bound_keys(instance.graph)) and last.results["wide"].replayable
    assert all(at_most(each.value, optimum) for each in last.results.values() if each.value is not None)


def test_a_worse_run_takes_nothing_away():
    instance = sample("partition-wins")
    good = solve(instance, None).record
    after = good.merged(solve(instance, None, stop=lambda: True).record)
    assert (after.cost, after.lower_bound, after.proof) == (good.cost, good.lower_bound, good.proof)
    assert all(after.value(key) == good.value(key) for key in good.results)


def test_a_result_that_can_be_played_again_is_listed_and_the_higher_bound_still_counts():
    helped, own = Result("wide", 25.0, settings={"width": 3}), Result("wide", 23.0, replayable=True)
    for results in ((helped, own), (own, helped)):
        record = Record(sample("k4").graph).reported(*results)
        assert (record.value("wide"), record.lower_bound) == (23, 25)


@pytest.mark.parametrize("polls", [12, 40, 130, 200, 280])
def test_an_ascent_that_was_cut_short_says_so_and_repeats_from_its_settings(polls):
    instance = replace(generate("general", 12, 40, 4, 0), capacities=[3] * 4)
    record = solve(instance, None, methods="red_p,ld", stop=stop_after(polls)).record
    ld, parts = record.results["ld"], record.detail("red_p").details["red_p"].parts
    again = lagrangean(
        instance.graph, parts, until=(ld.settings["prime_iterations"], ld.settings["iterations"])
    )
    assert ld.cut_short == (ld.settings["iterations"] < len(lagrangean(instance.graph, parts).ld.values))
    assert again.ld.value == ld.value
    priced = solve(instance, None, methods="priced", stop=stop_after(polls)).record.results["priced"]
    until = priced.settings["unpriced_iterations"], priced.settings["iterations"]
    assert priced_bound(instance.graph, until=until).value == priced.value


def test_a_verdict_is_about_the_mapping_that_it_is_given():
    k4 = sample("k4")
    record, together = solve(k4, None).record, np.zeros(4, np.int64)
    assert str(verdict(record, record.mapping)).startswith("Optimal: this mapping costs 26.")
    dearer = cost_of(k4, together).total
    assert (
        str(verdict(record, together))
        == f"This mapping costs {dearer:g}, which is {dearer - 26:g} more than the optimum, 26."
    )
    tight = solve(replace(k4, capacities=[2] * k4.p), None).record
    assert verdict(tight, together).head == "Does not fit" and not tight.is_optimal(together)
    assert Record(tight.graph).offered(together).mapping is None


def test_an_infeasible_instance_is_given_its_cause():
    def cause(instance):
        return str(verdict(solve(instance, None).record, processes=instance.processes))

    assert cause(colouring(4, 3)) == "Infeasible: every mapping makes a forbidden choice."
    assert cause(replace(colouring(4, 3, 1), capacities=[1] * 3)) == "Infeasible: 4 processes, 3 places."
    awkward = replace(colouring(3, 2, 1), loads=[2, 2, 3], capacities=[4.5, 2.5])
    assert cause(replace(awkward, loads=[3, 4, 5], capacities=[6, 6])).startswith("Infeasible: ")
    assert cause(awkward) == "Infeasible: every mapping overloads a processor."


@pytest.mark.parametrize(
    ("cost", "bound", "words"),
    [(200, 150, "50 (25.0%)"), (1e4, 9999, "1 (< 0.1%)"), (0, -3, "3"), (0.1 + 0.2, 0.3, "0")],
)
def test_a_gap_in_words(cost, bound, words):
    assert gap_words(cost, bound) == words


def test_offers_count_only_when_they_are_better():
    instance = sample("partition-wins")
    best = solve(instance, None)
    poor = Record(instance.graph).offered(np.zeros(instance.n, np.int64), 1.5)
    assert poor.lower_bound == 2 and not poor.settled
    better = poor.offered(best.indices)
    assert better.cost == best.cost < poor.cost and not better.settled
    assert better.offered(poor.mapping, 0.0) is better
    assert better.offered(None, best.cost - 0.5).settled


@settings(max_examples=30)
@given(instances())
def test_every_pruning_bound_is_compared_and_reaches_the_optimum(instance):
    comparison = compare_pruning(instance.graph, None, None)
    assert list(comparison) == list(PRUNING_BOUNDS)
    assert all(result.settled and close(result.cost, brute_force(instance)) for result in comparison.values())


def test_a_stopped_comparison_keeps_the_searches_done():
    reports = []
    comparison = compare_pruning(sample("k4").graph, None, None, lambda: len(reports) == 2, reports.append)
    assert list(comparison) == list(PRUNING_BOUNDS)[:2]


@given(instances())
def test_move_costs_are_the_costs_of_the_moved_mappings(instance):
    mapping = np.arange(instance.n) % instance.p
    for r, cost in enumerate(move_costs(instance.graph, mapping, 0)):
        assert close(cost, cost_of(instance, [r, *mapping[1:]]).total)


@pytest.mark.parametrize(
    ("cost", "bound", "gap", "share"),
    [
        (200, 150, 50, 0.25),
        (-200, -250, 50, 0.25),
        (0, -3, 3, None),
        (0.1 + 0.2, 0.3, 0, 0),
        (math.inf, 3, math.inf, None),
        (math.inf, math.inf, 0, None),
    ],
)
def test_gaps(cost, bound, gap, share):
    assert (difference(cost, bound), relative_gap(cost, bound)) == (gap, share)
