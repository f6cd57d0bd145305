"""A K4 is found exactly where a graph does not reduce, and is one by the definition."""

from itertools import combinations, pairwise

import numpy as np
import pytest

from qsapviz.lower_bounds import arc_order, partition
from qsapviz.lower_bounds.obstacles import find_k4, stuck_k4
from qsapviz.model import CostGraph
from qsapviz.model.generators import random_pairs
from qsapviz.reduction import Kind, ShrinkingGraph, make_plan
from tests.support import is_reducible


def graph_of(n, pairs):
    return CostGraph.from_tables(np.zeros((n, 1)), np.array(pairs), np.ones(len(pairs)))


def check(k4, pairs):
    arcs = {frozenset(pair) for pair in pairs}
    assert [(path[0], path[-1]) for path in k4.paths] == list(combinations(k4.corners, 2))
    assert all(frozenset(pair) in arcs for path in k4.paths for pair in pairwise(path))
    processes = [*k4.corners, *(i for path in k4.paths for i in path[1:-1])]
    assert len(k4.corners) == 4 and len(set(processes)) == len(processes)


def random_graphs(count):
    rng = np.random.default_rng(4)
    for _ in range(count):
        n = int(rng.integers(4, 25))
        pairs = random_pairs(n, int(rng.integers(n, min(2 * n, n * (n - 1) // 2) + 1)), rng)
        yield n, [tuple(pair) for pair in pairs]


def test_there_is_a_k4_exactly_where_the_graph_does_not_reduce():
    found = 0
    for n, pairs in random_graphs(300):
        k4 = find_k4(graph_of(n, pairs))
        assert (k4 is None) == is_reducible(n, pairs)
        if k4:
            check(k4, pairs)
            found += 1
    assert 100 < found < 280


def test_every_arc_that_red_refuses_completes_a_k4():
    for n, pairs in random_graphs(40):
        graph = graph_of(n, pairs)
        order = arc_order(graph)
        kept = next(partition(graph, order)).tolist()
        for arc in set(range(graph.m)) - set(kept):
            arcs = [each for each in kept if each < arc] + [arc]
            k4 = find_k4(graph, arcs, pairs[arc])
            check(k4, [pairs[each] for each in arcs])
            assert set(pairs[arc]) in [set(pair) for path in k4.paths for pair in pairwise(path)]


def test_every_li_step_is_forced_by_a_k4():
    for n, pairs in random_graphs(60):
        graph = graph_of(n, pairs)
        state = ShrinkingGraph(graph)
        for step in make_plan(graph).steps:
            if step.kind == Kind.LI:
                check(
                    stuck_k4(lambda i, state=state: state.incident[i].values(), [step.i]), state.ends.values()
                )
            state.apply(step.move)


@pytest.mark.parametrize("shared", [1, 2])
def test_the_search_may_begin_in_a_part_that_only_hangs_between_k4s(shared):
    """A triangle with a K4 at each corner, or a K4 less an arc along each side."""
    pairs = {(0, 1), (1, 2), (0, 2)}
    for k in range(3):
        members = [k, (k + 1) % 3][:shared] + [3 + 3 * k + j for j in range(4 - shared)]
        pairs |= {tuple(sorted(pair)) for pair in combinations(members, 2)}
    near = {i: [j for pair in sorted(pairs) if i in pair for j in pair if j != i] for i in range(12)}
    for start in (i for i in near if near[i]):
        check(stuck_k4(near.__getitem__, [start], starts=1), pairs)


def test_a_long_ladder_closed_by_one_arc():
    rungs = 2000
    pairs = [(2 * k, 2 * k + 1) for k in range(rungs)] + [(i, i + 2) for i in range(2 * rungs - 2)]
    pairs.append((0, 2 * rungs - 1))
    check(find_k4(graph_of(2 * rungs, pairs)), pairs)
