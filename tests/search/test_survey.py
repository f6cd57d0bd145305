import math

import numpy as np
import pytest
from hypothesis import given, settings

from qsapviz.formats.samples import sample
from qsapviz.model import cost_of
from qsapviz.search import PRUNING_BOUNDS, solve
from qsapviz.search.bounds.rounding import difference, relative_gap
from qsapviz.search.exact.pruning_comparison import compare_pruning
from qsapviz.search.mappings.single_moves import move_costs
from qsapviz.search.solving.best_known import Survey, first_look, solve_for_show
from tests.support import at_most, brute_force, close, instances


@settings(max_examples=80)
@given(instances())
def test_a_survey_brackets_the_optimum_at_first_and_meets_it_in_the_end(instance):
    optimum = brute_force(instance)
    first = first_look(instance.graph)
    assert at_most(first.lower_bound, optimum) and at_most(optimum, first.cost)
    assert not first.settled or close(first.cost, optimum)
    last = first.with_solution(solve_for_show(instance, 600))
    assert last.settled and close(last.cost, optimum)
    assert (last.mapping is None) == (optimum == math.inf)
    assert all(at_most(value, optimum) for value in last.bounds.values() if value is not None)
    assert last.mapping is None or at_most(optimum, last.annealing.cost)


def test_a_worse_run_takes_nothing_away():
    instance = sample("partition-wins")
    good = Survey(instance.graph).with_solution(solve(instance, None))
    after = good.with_solution(solve(instance, None, stop=lambda: True))
    assert (after.cost, after.lower_bound, after.bounds) == (good.cost, good.lower_bound, good.bounds)
    assert after.annealing is good.annealing


def test_offers_count_only_when_they_are_better():
    instance = sample("partition-wins")
    best = solve(instance, None)
    poor = Survey(instance.graph).offered(np.zeros(instance.n, np.int64), 1.5)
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
