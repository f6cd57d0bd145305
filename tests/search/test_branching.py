"""Branch and bound alone, with no annealing to hide a node that was wrongly pruned."""

from dataclasses import replace

import numpy as np
import pytest

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import InputError
from qsapviz.model.generators import generate
from qsapviz.search import PRUNING_BOUNDS, branch_and_bound
from qsapviz.search.exact import branching
from qsapviz.search.exact import open_nodes as tree
from qsapviz.search.irreducible import cutset
from tests.search.helpers import assert_solved, assert_valid, colouring, stop_after, tangled
from tests.support import at_most, awkward_instance, brute_force, is_reducible


@pytest.mark.parametrize("pruning", PRUNING_BOUNDS)
def test_every_pruning_bound_finds_the_optimum(pruning):
    for seed in range(60):
        for instance in (tangled(seed), tangled(seed, n=10, m=30, p=3), awkward_instance(seed)):
            result = branch_and_bound(instance.graph, pruning=pruning, time_limit=None)
            assert_solved(instance, result, brute_force(instance))


@pytest.mark.parametrize("p", [2, 5, 9])
def test_processors_that_do_not_fill_a_vector(p):
    for seed in range(10):
        instance = tangled(seed, n=6, m=14, p=p)
        assert_solved(instance, branch_and_bound(instance.graph, time_limit=None), brute_force(instance))


def test_a_full_heap_and_a_short_stack_lose_no_node(monkeypatch):
    instance = generate("general", 24, 110, 6, 0)
    roomy = branch_and_bound(instance.graph, time_limit=None)
    monkeypatch.setattr(tree, "MOST_OPEN", 40)
    monkeypatch.setattr(tree, "MOST_SHOWN", 10)
    assert_solved(instance, branch_and_bound(instance.graph, time_limit=None), roomy.cost)
    monkeypatch.undo()
    monkeypatch.setattr(branching, "STACK_BYTES", 1)
    assert_solved(instance, branch_and_bound(instance.graph, time_limit=None), roomy.cost)


@pytest.mark.parametrize("pruning", ["dual", "red_p"])
def test_a_search_cut_short_has_a_valid_interval(pruning):
    instance = generate("general", 10, 42, 4, 2)
    optimum = brute_force(instance)
    for polls in range(0, 60, 3):
        assert_valid(
            instance, branch_and_bound(instance.graph, pruning=pruning, stop=stop_after(polls)), optimum
        )


def test_the_bounds_shown_on_the_tree_hold_for_their_subproblems():
    instance = generate("general", 8, 26, 4, 4)
    top = branch_and_bound(instance.graph, pruning="red_p", time_limit=None).top
    assert len(top) > instance.p
    for node in top:
        execution, step = instance.execution.copy(), node
        while step.parent >= 0:
            execution[step.process, np.arange(instance.p) != step.processor] = np.inf
            step = top[step.parent]
        assert at_most(node.bound, brute_force(replace(instance, execution=execution)))


def test_what_the_cutset_leaves_is_reducible():
    for seed in range(30):
        graph = generate("mesh", 25, 40 + 5 * seed, 2, seed).graph
        fixed = set(cutset(graph, Clock()).tolist())
        assert is_reducible(graph.n, [pair for pair in graph.ends.tolist() if not fixed & set(pair)])


def test_a_reducible_graph_needs_no_node():
    instance = generate("reducible", 9, 14, 3, 0)
    result = branch_and_bound(instance.graph)
    assert (result.nodes, result.remaining, result.cost) == (0, 0, brute_force(instance))


def test_pigeons_without_enough_holes():
    assert branch_and_bound(colouring(7, 6).graph, time_limit=None).status == "infeasible"
    assert branch_and_bound(colouring(7, 3, clash=1).graph, time_limit=None).cost == 3 + 1 + 1


def test_bad_arguments_are_named():
    graph = tangled(0).graph
    with pytest.raises(InputError, match="Unknown pruning bound 'best'"):
        branch_and_bound(graph, pruning="best")
    with pytest.raises(InputError, match="each of the 7 processes"):
        branch_and_bound(graph, incumbent=[0, 1])
