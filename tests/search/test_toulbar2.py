"""Our optima against toulbar2's, and toulbar2 as an engine."""

from concurrent.futures import ProcessPoolExecutor
from multiprocessing import get_context

import psutil
import pytest

from qsapviz.model import InputError
from qsapviz.model.generators import generate
from qsapviz.search import run_toulbar2, solve
from qsapviz.search.solving import solver
from tests.search.helpers import assert_solved, assert_valid, colouring, stop_after, tangled, with_costs
from tests.search.oracle import SCALE, toulbar2_optimum
from tests.support import brute_force

pytest.importorskip(
    "pytoulbar2", reason="needs pytoulbar2, which has no wheel for Windows or macOS before 14"
)


def test_optima_agree_on_240_instances_too_large_to_enumerate():
    cases = [tangled(seed, n=14, m=40, p=5) for seed in range(90)]
    for family in ("mesh", "balanced", "general"):
        cases += [generate(family, 12 + seed % 5, 30 + seed % 13, 4 + seed % 3, seed) for seed in range(50)]
    cases[90:] = [with_costs(case, lambda x: (SCALE * x).round() / SCALE) for case in cases[90:]]
    with ProcessPoolExecutor(1, get_context("spawn")) as child:
        for instance, optimum in zip(cases, child.map(toulbar2_optimum, cases), strict=True):
            assert_solved(instance, solve(instance, None), optimum)


@pytest.mark.parametrize("seed", range(8))
def test_the_engine_solves_the_same_instance(seed):
    instance = tangled(seed) if seed % 2 else with_costs(tangled(seed), lambda x: x / 7)
    assert_solved(instance, run_toulbar2(instance.graph, time_limit=None), brute_force(instance))


def test_solve_hands_the_search_over():
    instance = generate("general", 10, 40, 4, 1)
    solution = solve(instance, None, engine="toulbar2")
    assert_solved(instance, solution, brute_force(instance))
    assert (solution.engine, solution.search.cost) == ("toulbar2", solution.cost)


def test_the_engine_reports_an_infeasible_instance():
    assert run_toulbar2(colouring(5, 4).graph, time_limit=None).status == "infeasible"


def test_a_stop_ends_the_child_and_keeps_what_it_found():
    instance = generate("general", 60, 600, 8, 0)
    result = run_toulbar2(instance.graph, time_limit=None, stop=stop_after(2 * instance.graph.m + 60))
    assert not result.optimal
    assert_valid(instance, result, min(result.cost, solve(instance, 0.2).cost))
    assert not [
        child for child in psutil.Process().children() if "toulbar2_child" in " ".join(child.cmdline())
    ]


def test_without_the_extra_the_message_says_how_to_get_it(monkeypatch):
    monkeypatch.setattr(solver, "toulbar2_available", lambda: False)
    with pytest.raises(InputError, match=r"pip install .*\[toulbar2\]"):
        solve(tangled(0), engine="toulbar2")


def test_if_the_child_dies_solve_keeps_its_mapping_and_bound_and_says_why():
    def kill_the_child(_):
        for child in psutil.Process().children():
            if "toulbar2_child" in " ".join(child.cmdline()):
                child.kill()

    instance = generate("general", 60, 600, 8, 0)
    solution = solve(instance, None, engine="toulbar2", report=kill_the_child)
    assert solution.bounds["red_p"] <= solution.lower_bound < solution.cost
    assert solution.cost == instance.graph.cost(solution.indices)
    assert "toulbar2 ended unexpectedly" in solution.skipped["search"]
