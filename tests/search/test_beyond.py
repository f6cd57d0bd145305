"""The semidefinite bound and the wider reductions against brute force and toulbar2: never above the optimum."""

import math
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import networkx as nx
import numpy as np
import pytest
import scipy.linalg
from threadpoolctl import threadpool_info

from qsapviz.model import Arc
from qsapviz.model.generators import generate
from qsapviz.search import run_toulbar2, semidefinite_bound, solve, toulbar2_available, wide_bound
from qsapviz.search.bounds.semidefinite import lapack
from qsapviz.search.bounds.semidefinite.certificate import prove
from qsapviz.search.bounds.semidefinite.lifting import lift
from qsapviz.search.bounds.shifting import shifted
from qsapviz.search.bounds.wide import sums, wide_run, wide_steps
from qsapviz.search.budget import MEMORY, finish
from qsapviz.search.exact.semidefinite_search import SemidefiniteSearch
from qsapviz.search.exact.wide_search import WideSearch
from qsapviz.search.method import Task
from tests.search.helpers import colouring, instance_of, penalised, stop_after, tangled, with_costs
from tests.support import all_mappings, at_most, awkward_instance, brute_force, close

KINDS = {
    "mixed": tangled,
    "awkward": awkward_instance,
    "huge": lambda seed: with_costs(tangled(seed), lambda x: x * 1e90),
    "tiny": lambda seed: with_costs(tangled(seed), lambda x: x * 1e-90),
    "penalties": lambda seed: penalised(tangled(seed), 1e18, 0.1, seed),
    "far from 0": lambda seed: with_costs(tangled(seed), lambda x: x - 1e12),
}


def not_above(bound, optimum):
    """With no allowance but for the oracle's own rounding, whatever the size of the costs."""
    return bound <= optimum or bound - optimum <= 4e-15 * abs(optimum)


@pytest.mark.parametrize("kind", KINDS)
def test_no_bound_exceeds_the_optimum_at_any_moment(kind):
    for seed in range(15):
        instance = KINDS[kind](seed)
        optimum, graph = brute_force(instance), instance.graph
        semidefinite = semidefinite_bound(graph, time_limit=None, stop=stop_after(300))
        wide = wide_bound(graph, time_limit=None)
        assert semidefinite.history and wide.exact
        assert all(not_above(step.value, optimum) for step in (*semidefinite.history, *wide.widths)), seed
        assert wide.value == pytest.approx(optimum, rel=1e-12, abs=0 if kind == "tiny" else 1e-12)
        assert optimum == math.inf or close(graph.cost(wide.mapping), optimum)


@pytest.mark.parametrize("kind", KINDS)
@pytest.mark.parametrize("method", ["sdp", "wide"])
def test_each_search_proves_the_optimum_alone(kind, method):
    for seed in range(4 if method == "sdp" else 25):
        instance = KINDS[kind](seed)
        optimum, graph = brute_force(instance), instance.graph
        if optimum == math.inf and method == "sdp":
            continue
        if method == "sdp":
            search = SemidefiniteSearch(Task(graph, seed=seed))
        else:
            search = WideSearch(Task(graph))
            search.widener.steps = lambda hurry, whole=search.widener.steps, width=1 + seed % 2: whole(width)
        for _ in search.steps():
            assert (
                not_above(search.record.lower_bound, optimum)
                or search.record.lower_bound == search.record.cost
            )
        assert search.record.lower_bound >= search.record.cost == pytest.approx(optimum, rel=1e-11), seed


def test_the_semidefinite_search_branches_and_needs_no_room_for_waiting_nodes():
    instance = colouring(5, 2, clash=0.25)
    for memory in (MEMORY, 8_000):
        search = SemidefiniteSearch(Task(instance.graph, memory=memory))
        search.offer(np.zeros(5, int))
        list(search.steps())
        assert search.nodes > 2 and search.record.lower_bound == search.record.cost == (3 + 1) / 4


@pytest.mark.skipif(not toulbar2_available(), reason="pytoulbar2 is not installed")
@pytest.mark.parametrize("family", ["mesh", "general"])
def test_both_bounds_lie_between_ld_and_the_optimum_of_toulbar2(family):
    instance = generate(family, 18, 55, 5, 7)
    proved, ld = (
        run_toulbar2(instance.graph, time_limit=None),
        solve(instance, None, methods="ld").bounds["ld"],
    )
    assert proved.optimal
    assert (
        ld < semidefinite_bound(instance.graph, time_limit=None, stop=stop_after(1500)).value <= proved.cost
    )
    assert wide_bound(instance.graph, time_limit=None).value == proved.cost


def test_any_z_proves_a_valid_bound_however_wrong_the_guess():
    rng = np.random.default_rng(0)
    for seed in range(20):
        instance = generate("general", 5, 9, 3, seed)
        lifted = lift(instance.graph)
        z = rng.standard_normal((15, 15)).astype(np.float32) * np.float32(10 ** rng.uniform(-3, 1))
        proof = finish(prove(lifted, z + z.T, np.zeros(15, np.float32)))
        assert -math.inf < proof.value <= brute_force(instance)
        for row in range(15):
            execution = instance.execution.copy()
            execution[row // 3, np.arange(3) != row % 3] = np.inf
            assert proof.forced[row] <= brute_force(replace(instance, execution=execution))


def test_the_bound_of_an_odd_cycle_is_the_known_one():
    """Cutting a five-cycle: the relaxation leaves 5·(1 + cos(4π/5))/2 arcs uncut, where LD sees none."""
    cycle = instance_of(np.zeros((5, 2)), [Arc(i, (i + 1) % 5, None, np.eye(2) / 3) for i in range(5)])
    found = semidefinite_bound(cycle.graph, time_limit=None)
    assert 3 * found.value == pytest.approx(2.5 * (1 + math.cos(0.8 * math.pi)), abs=2e-3)
    assert found.converged and found.leaning == pytest.approx(np.full((5, 2), 0.5), abs=0.01)


def test_a_decomposition_in_pieces_is_that_of_scipy(monkeypatch):
    monkeypatch.setattr(lapack, "UNINTERRUPTED", 40)
    monkeypatch.setattr(lapack, "COLUMNS", 16)
    wider = np.random.default_rng(0).standard_normal((150, 160)).astype(np.float32)
    wider[:, :150] += wider[:, :150].T.copy()
    matrix = wider[:, :150].copy()
    with lapack.one_thread():
        values, vectors = finish(lapack.eigen(wider[:, :150]))
    assert values == pytest.approx(scipy.linalg.eigvalsh(matrix.astype(float)), abs=1e-3)
    assert vectors.T @ (values[:, None] * vectors) == pytest.approx(matrix, abs=1e-3)


def test_blas_is_held_to_one_thread_whichever_thread_asks():
    def limits():
        with lapack.one_thread():
            return {each["num_threads"] for each in threadpool_info() if each["user_api"] == "blas"}

    with ThreadPoolExecutor(1) as other:
        assert limits() == other.submit(limits).result() == limits() == {1}


def test_shifting_keeps_the_cost_of_every_mapping_under_the_ceiling():
    for seed in range(30):
        instance = tangled(seed, n=5, m=9, p=3)
        graph, ceiling = instance.graph, brute_force(instance) + 15
        moved = finish(shifted(graph, np.arange(5), ceiling))
        for mapping in map(np.array, all_mappings(instance)):
            cost, new = graph.cost(mapping), moved.cost(mapping)
            assert close(cost, new) or (cost > ceiling and new == math.inf)


def test_labels_too_large_for_one_block_give_the_same_bounds(monkeypatch):
    graphs = [tangled(seed, n=9, m=30, p=3).graph for seed in range(12)]
    whole = [[result.value for result in wide_bound(graph).widths] for graph in graphs]
    monkeypatch.setattr(sums, "BLOCK", 10)
    for graph, values in zip(graphs, whole, strict=True):
        assert [result.value for result in wide_bound(graph).widths] == pytest.approx(values)


def test_a_grid_is_swept_at_the_width_of_its_side():
    grid = nx.convert_node_labels_to_integers(nx.grid_2d_graph(14, 14))
    rng = np.random.default_rng(0)
    names = rng.permutation(196).tolist()
    arcs = [Arc(names[i], names[j], None, rng.normal(size=(2, 2))) for i, j in grid.edges]
    assert wide_bound(instance_of(np.zeros((196, 2)), arcs).graph, most_width=1).exact_width == 14


def test_a_width_is_played_again_to_the_same_value():
    for seed in range(12):
        graph = tangled(seed, n=9, m=30, p=3).graph
        for result in (each for each in wide_bound(graph).widths if each.width):
            run = wide_run(graph, result.width)
            list(run.steps())
            assert close(run.value, result.value)


def test_on_an_infeasible_instance_the_semidefinite_bound_ends_at_infinity():
    found = semidefinite_bound(colouring(5, 3).graph, time_limit=None)
    assert found.value == math.inf and all(rise.value <= 1e-3 for rise in found.history[:-1])


def test_k4_takes_one_step_with_three_neighbours():
    instance = generate("general", 4, 6, 3, 0)
    run, steps = wide_steps(instance.graph)
    assert [len(step.results[0].scope) for step in steps] == [3, 2, 1, 0]
    assert run.value == instance.graph.cost(run.mapping()) == brute_force(instance)


def test_a_method_that_does_not_fit_says_why():
    graph = generate("mesh", 30, 150, 8, 0).graph
    wide, semidefinite = wide_bound(graph, memory=2_000_000), semidefinite_bound(graph, memory=2_000_000)
    assert not wide.exact and "2 MB are allowed" in wide.reason
    assert all(result.memory <= 2_000_000 and at_most(result.value, result.cost) for result in wide.widths)
    assert semidefinite.value is None and "240 rows" in semidefinite.reason
