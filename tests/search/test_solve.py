"""``solve`` against brute force, and what it returns when it is cut short."""

import math
import threading

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import qsapviz
from qsapviz.model import InputError
from qsapviz.model.generators import generate
from qsapviz.search import METHODS, anneal, solve
from qsapviz.search.solving.scheduler import Scheduler
from qsapviz.search.tuning import TUNING
from tests.search.helpers import (
    assert_solved,
    assert_valid,
    colouring,
    penalised,
    side_by_side,
    stop_after,
    tangled,
    with_costs,
)
from tests.support import at_most, brute_force, close, instances, shared

seeds = st.integers(0, 2**32)


@given(st.one_of(instances(), seeds.map(tangled)))
def test_the_chain_of_bounds_holds_the_optimum(instance):
    optimum, solution = brute_force(instance), solve(instance, None)
    assert_solved(instance, solution, optimum)
    bounds = solution.bounds
    upper = anneal(instance.graph, sweeps=100).cost
    chain = [bounds["red_p"], bounds["ld_prime"], bounds["ld"], optimum, upper]
    assert all(map(at_most, chain, chain[1:])), chain
    assert all(at_most(value, optimum) for value in bounds.values() if value is not None)


@pytest.mark.parametrize("scale", [1e-12, 1e-3, 1e9, 1e15])
def test_the_size_of_the_costs_does_not_matter(scale):
    for seed in range(15):
        plain = tangled(seed)
        scaled = with_costs(plain, lambda x: x * scale)
        solution = solve(scaled, None)
        assert solution.settled
        assert close(solution.cost / scale, brute_force(plain) - plain.constant)


@pytest.mark.parametrize("penalty", [1e6, 1e12, 1e18])
def test_large_penalties_do_not_hide_small_differences(penalty):
    for seed in range(25):
        instance = penalised(tangled(seed), penalty, 0.1, seed)
        assert_solved(instance, solve(instance, None), brute_force(instance))


def test_components_are_solved_apart_and_summed():
    parts = [tangled(seed) for seed in range(40)]
    parts = [part for part in parts if brute_force(part) < math.inf]
    whole = side_by_side(*parts)
    assert_solved(whole, solve(whole, None), sum(map(brute_force, parts)))


def test_an_infeasible_instance_is_reported_as_such():
    solution = solve(colouring(6, 5), None)
    assert (solution.status, solution.mapping, solution.optimal) == ("infeasible", None, False)
    assert solve(colouring(5, 5), None).cost == 0


@pytest.mark.parametrize("polls", [0, 1, 2, 3, 5, 8, 13, 30, 100, 1000, 2200])
def test_a_stop_at_any_point_leaves_a_valid_interval(polls):
    instance = generate("general", 10, 40, 4, 1)
    solution = solve(instance, None, stop=stop_after(polls))
    assert_valid(instance, solution, brute_force(instance))
    assert solution.mapping is not None


@pytest.mark.parametrize("polls", [30, 200])
def test_a_stop_also_ends_the_workers(polls, monkeypatch):
    monkeypatch.setattr(TUNING, "trial_work", 5_000_000)
    solution = solve(
        generate("mesh", 50, 200, 8),
        None,
        stop=stop_after(polls),
        workers=3,
        methods="annealing,sdp,wide,search",
    )
    assert solution.stopped and solution.status == "feasible"
    assert not any(thread.name.startswith("qsapviz-worker") for thread in threading.enumerate())


def test_no_time_at_all_still_gives_a_mapping_and_a_bound():
    instance = generate("mesh", 100, 2500, 32, 0)
    solution = solve(instance, 0)
    assert solution.status == "feasible"
    assert 0 < solution.lower_bound < solution.cost == qsapviz.cost_of(instance, solution.indices).total


def test_reports_only_ever_narrow_the_interval():
    instance, reports = generate("general", 16, 70, 6, 3), []
    final = solve(instance, None, report=reports.append)
    assert [report.stage for report in reports[:2]] == ["bounds", "annealing"]
    for report in reports:
        assert_valid(instance, report, final.cost)
    assert (np.diff([report.lower_bound for report in reports]) >= 0).all()


@pytest.mark.parametrize(("workers", "methods"), [(1, None), (2, None), (3, "search,annealing,sdp")])
def test_the_seed_and_the_workers_decide_the_whole_run(workers, methods, monkeypatch):
    monkeypatch.setattr(TUNING, "serial_work", 0)
    monkeypatch.setattr(TUNING, "trial_work", 1_000_000)
    instance = generate("mesh", 20, 90, 6, 2)
    first, second = (solve(instance, None, seed=5, workers=workers, methods=methods) for _ in range(2))
    assert first.optimal and first.cost == solve(instance, None).cost
    assert [point[1:] for point in first.history] == [point[1:] for point in second.history]
    assert not any(thread.name.startswith("qsapviz-worker") for thread in threading.enumerate())
    assert (first.mapping, first.bounds, first.search.nodes) == (
        second.mapping,
        second.bounds,
        second.search.nodes,
    )


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"engine": "cplex"}, "Unknown engine 'cplex'"),
        ({"methods": ["sdp", "simplex"]}, "Unknown method 'simplex'"),
        ({"methods": []}, "No method"),
        ({"memory": 0}, "memory"),
        ({"seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"time_limit": -1}, "time limit"),
    ],
)
def test_bad_settings_are_named(options, cause):
    with pytest.raises(InputError, match=cause):
        solve(tangled(0), **options)


@pytest.mark.parametrize(("name", "optimum"), [("example", 27), ("warehouse", 328)])
def test_published_optima_are_proved(name, optimum):
    solution = qsapviz.solve(shared(f"public/wcsp/{name}.wcsp"), None)
    assert (solution.cost, solution.optimal) == (optimum, True)


def test_a_markov_grid_gets_an_interval_around_its_published_optimum():
    solution = qsapviz.solve(shared("public/uai/Grids_12.uai"), 3)
    assert solution.lower_bound - 1e-4 <= -695.82487 <= solution.cost + 1e-4


@pytest.mark.parametrize("method", sorted(METHODS.keys() - {"priced"}))
def test_a_method_runs_alone(method, monkeypatch):
    monkeypatch.setattr(TUNING, "last_work", 5_000_000)
    for instance in (*map(tangled, range(4)), generate("reducible", 6, 8, 3), colouring(4, 3)):
        solution = solve(instance, None, methods=[method], stop=stop_after(3000))
        assert_valid(instance, solution, brute_force(instance))
        assert {key for key, value in solution.bounds.items() if value is not None} <= {method}
    solution = solve(generate("general", 7, 18, 4), None, methods=method)
    assert method not in solution.bounds or solution.lower_bound == math.ceil(solution.bounds[method] - 1e-6)


def test_bounds_asked_for_by_name_are_computed_even_after_a_proof():
    for instance in (generate("general", 4, 6, 3), generate("reducible", 6, 8, 3)):
        solution = solve(instance, None, methods="red_p, sdp, wide")
        assert solution.optimal and solution.bounds["wide"] == brute_force(instance)
        assert solution.bounds["red_p"] - 1e-3 <= solution.bounds["sdp"] <= solution.cost


@pytest.mark.parametrize("workers", [1, 3])
def test_the_interval_stays_valid_when_every_method_has_turns(workers, monkeypatch):
    monkeypatch.setattr(TUNING, "serial_work", 0)
    monkeypatch.setattr(TUNING, "round_work", 100_000)
    weights = {"search": 1e-3, "wide": 1, "sdp": 1}
    monkeypatch.setattr(
        Scheduler, "_weights", lambda _, running: {x: weights.get(x.row.id, 0.03) for x in running}
    )
    ran = set()
    for seed in range(12):
        for instance in (generate("mesh", 9, 30, 4, seed), tangled(seed, n=9, m=30)):
            solution = solve(instance, None, methods="search,sdp,wide,annealing,moves", workers=workers)
            assert_solved(instance, solution, brute_force(instance))
            ran |= {key for key, value in solution.bounds.items() if value is not None}
    assert ran == {"sdp", "wide"}


def test_a_method_too_large_for_the_memory_is_skipped_with_its_reason():
    solution = solve(generate("mesh", 40, 200, 8), None, methods="red_p,sdp,wide", memory=4_000_000)
    assert solution.bounds["sdp"] is None and "2 MB are allowed" in solution.skipped["sdp"]
    assert solution.bounds["wide"] > 0 and list(solution.skipped) == ["sdp"]
    solution = solve(generate("general", 40, 200, 8), None, memory=100_000)
    assert set(solution.skipped) == {"annealing", "moves", "search", "sdp", "wide"}
    assert solution.status == "feasible"


@pytest.mark.parametrize(
    ("name", "optimum"), [("wcsp/cap131.wcsp", 7934385), ("uai/Grids_16.uai", -1521.661463)]
)
def test_instances_with_hard_constraints_or_strong_couplings_are_proved(name, optimum):
    solution = qsapviz.solve(shared(f"public/{name}"), None)
    assert solution.optimal and solution.cost == pytest.approx(optimum, abs=1e-5)
