"""Optima, bounds and "infeasible" under capacities, against enumeration."""

import math
from dataclasses import replace
from fractions import Fraction
from itertools import combinations

import numpy as np
import pytest

import qsapviz
from qsapviz.lower_bounds import five_bounds, lagrangean
from qsapviz.lower_bounds.prices import priced_bound
from qsapviz.model import Arc
from qsapviz.model.generators import generate
from qsapviz.model.topology import preset
from qsapviz.search import (
    METHODS,
    PRUNING_BOUNDS,
    anneal,
    branch_and_bound,
    run_toulbar2,
    semidefinite_bound,
    solve,
    toulbar2_available,
    wide_bound,
)
from qsapviz.search.bounds.transport import new_transport, ship
from qsapviz.search.exact.recording import record_search
from qsapviz.search.exact.semidefinite_search import SemidefiniteSearch
from qsapviz.search.method import Task
from qsapviz.search.tuning import TUNING
from tests.search.helpers import assert_solved, assert_valid, instance_of, stop_after, tangled
from tests.support import at_most, awkward_instance, close, plain_tables, shared


def exact(numbers):
    return [x if x == math.inf else Fraction(x).limit_denominator(10_000) for x in numbers]


def really_fits(instance, mapping):
    loads = exact([1] * instance.n if instance.loads is None else instance.loads)
    used = [sum(load for load, s in zip(loads, mapping, strict=True) if s == r) for r in range(instance.p)]
    return all(x <= limit for x, limit in zip(used, exact(instance.capacities), strict=True))


def optimum_of(instance):
    """The cheapest of all mappings that fits, in exact arithmetic."""
    grid = np.indices([instance.p] * instance.n).reshape(instance.n, -1)
    costs = instance.constant + sum(instance.execution[i, grid[i]] for i in range(instance.n))
    for i, j, table in plain_tables(instance):
        costs = costs + np.asarray(table)[grid[i], grid[j]]
    loads = np.ones(instance.n) if instance.loads is None else instance.loads
    likely = np.all([loads @ (grid == r) <= instance.capacities[r] + 1e-6 for r in range(instance.p)], axis=0)
    order = (k for k in np.argsort(costs) if likely[k] and really_fits(instance, grid[:, k]))
    return next((float(costs[k]) for k in order), math.inf)


def on_a_mesh(seed):
    """With no execution costs, so that only the capacities tell the processors apart."""
    rng = np.random.default_rng(seed)
    arcs = [Arc(i, j, float(rng.integers(1, 9))) for i, j in combinations(range(5), 2) if rng.random() < 0.7]
    return instance_of(np.zeros((5, 6)), arcs, distance=preset("mesh", (2, 3)).distances())


def loaded(seed):
    """Mixes, by seed: dense, reducible, scattered and symmetric graphs; equal, whole, decimal, zero and endless
    fractional loads; loose, tight, unequal, unlimited and impossible capacities."""
    rng = np.random.default_rng([seed, 7])
    makers = tangled, awkward_instance, lambda seed: awkward_instance(seed, reducible=True), on_a_mesh
    instance = makers[seed % 4](seed)
    n, p, unit = instance.n, instance.p, rng.choice([1, 10, 7])
    loads = np.ones(n) if rng.random() < 0.35 else rng.integers(0, 7, n)
    capacities = np.bincount(rng.integers(p, size=n), loads, p)
    if rng.random() < 0.5:
        capacities = np.full(p, np.ceil(loads.sum() / p))
    capacities = np.maximum(
        capacities + rng.choice([0, 0, 0, 1, 3]) + (rng.random(p) < 0.15) * rng.choice([-1, 1], p), 0
    )
    capacities[1:][rng.random(p - 1) < 0.1] = np.inf
    return replace(instance, loads=loads / unit, capacities=capacities / unit)


def assert_fits(instance, mapping):
    assert mapping is None or really_fits(instance, mapping)


def test_solve_finds_the_optimum_or_shows_that_nothing_fits():
    seen = set()
    for seed in range(240):
        instance = loaded(seed)
        optimum, solution = optimum_of(instance), solve(instance, None)
        assert_solved(instance, solution, optimum)
        assert_fits(instance, solution.indices)
        assert all(at_most(value, optimum) for value in solution.bounds.values() if value is not None), seed
        seen.add((solution.status, solution.record.proof))
    assert seen >= {("optimal", "priced"), ("optimal", "search"), ("infeasible", "search")}


@pytest.mark.parametrize("pruning", PRUNING_BOUNDS)
def test_the_search_needs_no_help(pruning):
    for seed in range(200 if pruning == "dual" else 16):
        instance = loaded(seed)
        found = branch_and_bound(instance.graph, pruning=pruning, time_limit=None)
        assert_solved(instance, found, optimum_of(instance))
        assert_fits(instance, found.mapping)


def test_a_recorded_search_ends_on_the_optimum():
    for seed in range(20):
        instance = loaded(seed)
        run = record_search(instance.graph)
        assert close(run.lower_bound, optimum_of(instance)) and close(run.cost, run.lower_bound)


def test_the_semidefinite_search_needs_no_help():
    for seed in range(40):
        instance = loaded(seed)
        optimum, search = optimum_of(instance), SemidefiniteSearch(Task(instance.graph))
        for _ in search.steps():
            assert at_most(search.record.lower_bound, optimum), seed
        assert search.record.settled and close(search.record.cost, optimum), seed


@pytest.mark.parametrize("method", METHODS)
def test_no_method_returns_a_mapping_that_overloads(method, monkeypatch):
    monkeypatch.setattr(TUNING, "last_work", 2_000_000)
    for seed in range(8):
        instance = loaded(seed)
        solution = solve(instance, None, methods=[method], stop=stop_after(400))
        assert_valid(instance, solution, optimum_of(instance))
        assert_fits(instance, solution.indices)
    tight = replace(on_a_mesh(0), capacities=[1] * 6)
    assert bool(solve(tight, None, methods=[method]).skipped) == (method == "wide")


def test_nor_does_any_when_called_by_itself():
    for seed in range(24):
        instance = loaded(seed)
        graph = instance.graph
        annealing = anneal(graph, sweeps=3000)
        assert close(annealing.cost, optimum_of(instance)), seed
        decomposition = lagrangean(graph, five_bounds(graph).details["red_p"].parts, iterations=20)
        for found in (
            annealing,
            decomposition,
            wide_bound(graph),
            semidefinite_bound(graph, stop=stop_after(50)),
        ):
            assert_fits(instance, found.mapping)


def test_the_papers_bounds_ignore_capacities():
    instance = generate("general", 7, 16, 3, 0)
    free, tight = (solve(x, None).bounds for x in (instance, replace(instance, capacities=[3, 2, 2])))
    assert free["priced"] is None and tight["priced"] > tight["ld"]
    assert all(
        free[key] == tight[key] for key in ("tree", "red", "tree_p", "red_p", "li_red", "ld_prime", "ld")
    )


def test_each_step_of_the_prices_is_the_arithmetic_that_is_taught():
    moved = 0
    for seed in range(60):
        instance = loaded(seed)
        found = priced_bound(instance.graph, landmarks=True)
        loads = np.ones(instance.n) if instance.loads is None else instance.loads
        assert_fits(instance, found.mapping)
        assert at_most(found.value, optimum_of(instance))
        for step in (step for step in found.steps if step.after is not None):
            limited = np.isfinite(found.capacities)
            excess = (np.bincount(step.mapping, loads, instance.p) - found.capacities)[limited]
            assert step.after[limited] == pytest.approx(
                np.maximum(0, step.prices[limited] + step.step * excess), abs=1e-9
            )
            assert step.value == pytest.approx(
                step.priced_optimum - step.prices[limited] @ found.capacities[limited]
            )
            moved += step.after.any()
    assert moved > 50


def test_shipping_costs_what_a_linear_program_does():
    from scipy.optimize import linprog

    rng = np.random.default_rng(0)
    for _ in range(60):
        n, p = rng.integers(1, 8, 2)
        problem = new_transport(n, p)
        problem.costs[:n] = np.where(rng.random((n, p)) < 0.2, np.inf, rng.random((n, p)))
        problem.supply[:n] = rng.integers(0, 5, n)
        problem.left[:] = room = np.bincount(rng.integers(p, size=n), problem.supply[:n], p) + rng.integers(
            0, 2, p
        )
        problem.supply[n] = room.sum() - problem.supply.sum()
        costs, allowed = np.nan_to_num(problem.costs[:n], posinf=0), np.isfinite(problem.costs[:n]).ravel()
        rows = np.kron(np.eye(n), np.ones(p)), problem.supply[:n]
        limits = [(0, None if each else 0) for each in allowed]
        best = linprog(costs.ravel(), np.tile(np.eye(p), n), room, *rows, limits)
        assert (ship(problem, n + 1) >= 0) == best.success
        if best.success:
            prices = problem.prices - problem.prices.min()
            lows = np.where(problem.supply[:n] > 0, (problem.costs[:n] + prices).min(axis=1), 0)
            assert lows @ problem.supply[:n] - prices @ room == pytest.approx(best.fun)


@pytest.mark.skipif(not toulbar2_available(), reason="pytoulbar2 is not installed")
def test_toulbar2_respects_capacities_and_agrees():
    one_each = replace(generate("mesh", 8, 16, 9, 0), capacities=[1] * 9)
    for instance in (*map(loaded, range(16)), one_each):
        found, ours = run_toulbar2(instance.graph, time_limit=None), solve(instance, None)
        assert_fits(instance, found.mapping)
        assert close(found.cost, ours.cost) and close(found.lower_bound, ours.cost)


@pytest.mark.parametrize(
    ("name", "optimum"), [("vopd", 4025), ("chr18a", 11098), ("nug12", 578), ("30-08-55", 3501695)]
)
def test_published_optima_are_proved(name, optimum):
    solution = qsapviz.solve(shared(f"public/capacities/{name}.json"), None)
    assert (solution.cost, solution.optimal) == (optimum, True)


def test_the_semidefinite_bound_of_nug12_is_the_published_one():
    graph = qsapviz.read(shared("public/capacities/nug12.json")).graph
    assert math.ceil(semidefinite_bound(graph, time_limit=None).value) == 568
