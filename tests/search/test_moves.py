"""Large moves, group moves, tabu search, symmetry and ties, each against enumeration."""

from dataclasses import replace
from itertools import combinations, permutations

import numpy as np
import pytest

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import Arc
from qsapviz.model.generators import generate
from qsapviz.model.topology import preset
from qsapviz.search import solve
from qsapviz.search.budget import finish
from qsapviz.search.irreducible import detached
from qsapviz.search.mappings.group_moves import exchanged, regrouped
from qsapviz.search.mappings.large_moves import LargeMoves
from qsapviz.search.mappings.tabu import tabu_search
from qsapviz.search.mappings.walking import Walker, softened
from qsapviz.search.method import Task
from qsapviz.search.symmetry import Symmetry
from qsapviz.search.ties import Untied
from tests.search.helpers import assert_solved, colouring, instance_of, penalised, tangled
from tests.support import all_mappings, at_most, brute_force, close


def finite(seed):
    return penalised(tangled(seed), 50, 0, seed)


def test_a_large_move_is_the_best_that_keeps_the_fixed_processes():
    for seed in range(25):
        instance, rng = finite(seed), np.random.default_rng(seed)
        moves = LargeMoves(Task(instance.graph, seed=seed))
        start = rng.integers(instance.p, size=instance.n)
        moved, fixed = finish(moves.move(start)), moves._subgraphs[-1][0]
        execution = instance.execution.copy()
        for i in fixed:
            execution[i, np.arange(instance.p) != start[i]] = np.inf
        assert 0 < len(fixed) < instance.n - 2
        assert close(instance.graph.cost(moved), brute_force(replace(instance, execution=execution)))


def test_no_group_move_or_swap_improves_a_regrouped_mapping():
    for seed in range(40):
        graph = finite(seed).graph
        start = np.random.default_rng(seed).integers(3, size=graph.n)
        mapping, _ = regrouped(softened(graph).near, start)
        others = [exchanged(mapping, r, s) for r, s in combinations(range(4), 2)]
        others += [np.where(mapping == r, s, mapping) for r, s in permutations(range(4), 2)]
        assert all(at_most(graph.cost(mapping), graph.cost(other)) for other in (start, *others))


def test_tabu_search_leaves_local_minima():
    escaped = 0
    for seed in range(20):
        instance = generate("mesh", 8, 24, 4, seed)
        graph, rng = instance.graph, np.random.default_rng(seed)
        walker = Walker(graph, softened(graph), rng)
        found = graph.cost(finish(tabu_search(walker.near, walker.walk, walker.first, rng)))
        assert brute_force(instance) <= found <= graph.cost(walker.first)
        escaped += found < graph.cost(walker.first)
    assert escaped >= 5


def test_processes_with_few_allowed_processors():
    for seed in range(12):
        instance = tangled(seed, n=5, m=10, p=11)
        execution, rng = instance.execution.copy(), np.random.default_rng(seed)
        for row in execution:
            row[rng.choice([2, 8, 11]) :] = np.inf
        instance = replace(instance, execution=execution)
        for methods in (None, "search"):
            assert_solved(instance, solve(instance, None, methods=methods), brute_force(instance))


def test_detaching_processes_changes_no_cost():
    for seed in range(20):
        instance, rng = tangled(seed, n=5, m=9, p=3), np.random.default_rng(seed)
        fixed, places = rng.random(5) < 0.4, rng.integers(3, size=5)
        rest = detached(instance.graph, fixed, places)
        for mapping in map(np.array, all_mappings(instance)):
            kept = (mapping == places)[fixed].all()
            assert close(rest.cost(mapping), instance.graph.cost(mapping) if kept else np.inf)


@pytest.mark.parametrize(
    ("machine", "kinds"),
    [(("mesh", (2, 4)), 2), (("mesh", (3, 3)), 3), (("ring", (7,)), 1), (("torus", (3, 4)), 1)],
)
def test_one_processor_of_each_kind_is_left(machine, kinds):
    distance = preset(*machine).distances()
    arcs = [Arc(i, j, 1.0 + i * j) for i, j in combinations(range(4), 2)]
    instance = instance_of(np.zeros((4, len(distance))), arcs, distance=distance)
    symmetry = Symmetry(instance.graph, Clock())
    assert (symmetry.graph.u < np.inf).sum(axis=1).min() == kinds
    for mapping in np.random.default_rng(0).integers(len(distance), size=(50, 4)):
        assert symmetry.graph.cost(symmetry.restricted(mapping)) == instance.graph.cost(mapping)


def test_one_different_cost_breaks_a_symmetry():
    alike = colouring(4, 3, clash=1)
    table = np.eye(3)
    table[0, 1] = 2
    unlike = replace(alike, arcs=(alike.arcs[0]._replace(cost=table), *alike.arcs[1:]))
    assert [np.isinf(Symmetry(x.graph, Clock()).graph.u).sum() for x in (alike, unlike)] == [2, 0]


def tied(seed):
    """Some arcs allow one processor, or none, at one end for each at the other; they may form chains and cycles."""
    instance, rng = tangled(seed, n=6, m=12, p=3), np.random.default_rng(seed)
    arcs, execution = list(instance.arcs), penalised(instance, 5, 0, seed).execution.copy()
    for k in rng.choice(12, 3, replace=False):
        allowed = np.eye(3, dtype=bool)[rng.integers(3, size=3) if k % 2 else rng.permutation(3)]
        table = np.where(allowed, rng.integers(9, size=(3, 3)), np.inf)
        arcs[k] = Arc(arcs[k].source, arcs[k].target, None, table.T if k % 3 else table)
    execution[0, 1:] = np.inf if seed % 3 == 0 else 0
    return replace(instance, arcs=tuple(arcs), execution=execution)


def test_folding_tied_processes_keeps_the_optimum_and_every_cost():
    folded = 0
    for seed in range(60):
        instance = tied(seed)
        untied = Untied(instance.graph, Clock())
        graph, optimum = untied.graph, brute_force(instance)
        mappings = np.indices([3] * graph.n).reshape(graph.n, -1).T
        assert all(
            close(graph.cost(each), instance.graph.cost(untied.extended(each))) for each in mappings[::7]
        )
        assert close(min(map(graph.cost, mappings)), optimum)
        assert_solved(instance, solve(instance, None, methods="search"), optimum)
        folded += instance.n - graph.n
    assert folded > 100
