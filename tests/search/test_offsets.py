"""A large cost that every mapping pays hides no gap."""

from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds.prices import priced_bound
from qsapviz.model import CostGraph, Instance
from qsapviz.model.generators import generate
from qsapviz.search import Record, solve
from qsapviz.search.bounds.rounding import Margin, difference
from tests.support import all_mappings, brute_force

OFFSET = 1e13


def in_the_constant(instance):
    return replace(instance, constant=OFFSET)


def in_the_execution_costs(instance):
    return replace(instance, execution=instance.execution + OFFSET / instance.n)


@pytest.mark.parametrize("raised", [in_the_constant, in_the_execution_costs])
def test_only_the_cheapest_mappings_meet_the_optimum(raised):
    k4 = sample("k4")
    plain = replace(k4, execution=k4.execution + np.array([0.25, 0.0, 0.5]))
    graph, optimum = raised(plain).graph, brute_force(plain)
    for mapping in map(np.array, all_mappings(plain)):
        is_best = plain.graph.cost(mapping) < optimum + 1e-9
        assert Record(graph).offered(mapping, OFFSET + optimum).optimal == is_best
        assert (difference(graph.cost(mapping), OFFSET + optimum) == 0) == is_best


@pytest.mark.parametrize("raised", [in_the_constant, in_the_execution_costs])
@pytest.mark.parametrize("seed", range(6))
def test_solve_finds_and_proves_the_optimum_under_an_offset(raised, seed):
    instance = generate("general", 6, 14, 3, seed=seed)
    tables = np.random.default_rng(seed).integers(0, 8, (len(instance.arcs), 3, 3)) / 4
    arcs = [arc._replace(flow=None, cost=table) for arc, table in zip(instance.arcs, tables, strict=True)]
    plain = replace(instance, execution=instance.execution % 2, arcs=tuple(arcs))
    solution = solve(raised(plain), 10, workers=1)
    assert solution.optimal
    assert plain.graph.cost(solution.indices) == brute_force(plain)


def test_a_bound_of_nothing_needs_no_margin():
    graph = CostGraph.from_tables(np.zeros((2, 2)), np.array([[0, 1]]), np.eye(2))
    assert Margin(graph)(0.0) == 0


def test_prices_that_gain_do_so_whatever_the_constant():
    crowded = Instance(
        processes=("a", "b", "c"), processors=("P0", "P1"), execution=[[0, 5]] * 3, capacities=[2, 2]
    )
    assert priced_bound(crowded.graph).gained and priced_bound(in_the_constant(crowded).graph).gained
