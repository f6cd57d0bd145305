import math
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.experiments.cases import GIVEN, Case, build
from qsapviz.experiments.resizing import resized
from qsapviz.experiments.summaries import Point, points, without_mapping
from qsapviz.experiments.sweeps import MAP, PARAMETERS, SWEEP, Sweep, parse_values, sweep_experiment
from qsapviz.experiments.trials import BEST, FIVE, NAMES, Result, Trial, measure
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.model.generators import FAMILIES, generate
from qsapviz.views.experiments import figures
from qsapviz.views.experiments.reports import sweep_report
from tests.support import all_mappings, at_most, awkward_instance, brute_force

MESH = generate("mesh", 6, 9, 3, seed=1)


def results_of(sweep):
    experiment = sweep_experiment(sweep)
    return [measure(trial, experiment.given) for trial in experiment.trials]


def cases_of(**settings):
    return [trial.case for trial in sweep_experiment(Sweep(instances=1, with_map=False, **settings)).trials]


@pytest.fixture(scope="module")
def small():
    return results_of(Sweep(values=(40, 100), n=7, p=3, instances=3, ld=True, lp=True, sdp=True, wide=True))


def test_the_optimum_lies_between_every_bound_and_the_best_known_cost(small):
    swept = [result for result in small if result.trial.part == SWEEP]
    assert len(swept) == 6
    for result in swept:
        optimum, values = brute_force(build(result.trial.case)), result.values
        assert all(at_most(values[key], optimum) for key in NAMES if key != "priced")
        assert optimum <= values[BEST] <= values["annealing"]
        assert values["red_p"] <= values["ld_prime"] <= values["ld"]
        assert result.share("tree") == pytest.approx(100 * values["tree"] / values[BEST])


def test_every_marker_leads_back_to_its_instance(small):
    found = points(small)
    for trace in figures.time_figure(found, "density").data:
        for share, (point, instance) in zip(trace.y, trace.customdata, strict=True):
            assert found[point].results[instance].share(trace.legendgroup) == share
    means = [trace for trace in figures.share_figure(found, "density").data if trace.customdata]
    assert [trace.name for trace in means] == [name for key, name in NAMES.items() if key != "priced"]
    assert all([found[point].x for point, _ in trace.customdata] == [40, 100] for trace in means)
    labels = figures.map_figure(found).data[1]
    assert len(labels.text) == 30
    for text, (point, instance) in zip(labels.text, labels.customdata, strict=True):
        result = found[point].results[instance]
        assert text.startswith(NAMES[found[point].winner.bounds[0]])
        assert dict(five_bounds(build(result.trial.case).graph)) == result.values


def test_a_sweep_changes_only_what_it_varies():
    assert [case[1:4] for case in cases_of(values=(100, 10, 10))] == [(20, 19, 8), (20, 190, 8)]
    assert [case[1:4] for case in cases_of(vary="n", values=(5, 9), density=50)] == [(5, 5, 8), (9, 18, 8)]
    assert [case[1:4] for case in cases_of(vary="p", values=(2, 6))] == [(20, 57, 2), (20, 57, 6)]
    assert cases_of(source="reducible", values=(100,))[0].m == 37
    low, high = map(build, cases_of(vary="same-processor", values=(0, 2)))
    assert np.array_equal(high.distance - low.distance, 2 * np.eye(8))
    assert np.array_equal(high.topology.distances(), high.distance)
    assert high.arcs == low.arcs and np.array_equal(high.execution, low.execution)


@pytest.mark.parametrize("family", ["mesh", "general"])
def test_the_ratio_is_that_of_an_average_mapping(family):
    (case,) = cases_of(source=family, vary="ratio", values=(2.5,), n=4, density=100, p=3)
    instance = build(case)
    costs = [cost_of(instance, mapping) for mapping in all_mappings(instance)]
    ratio = sum(cost.execution for cost in costs) / sum(cost.communication for cost in costs)
    assert ratio == pytest.approx(2.5, rel=1e-3)


@pytest.mark.parametrize("source", [*FAMILIES, MESH], ids=[*FAMILIES, GIVEN])
def test_the_default_values_are_possible(source):
    for vary in PARAMETERS.keys() - ({"same-processor"} if source == "general" else set()):
        cases = cases_of(source=source, vary=vary)
        assert len(cases) > 1
        for case in cases:
            instance = build(case, MESH)
            assert (instance.n, instance.graph.m, instance.p) == case[1:4]


def test_a_sweep_of_the_capacity_sets_its_bounds_against_mappings_that_fit():
    free = replace(MESH, loads=[1, 2, 1, 3, 1, 1], distance=MESH.distance * (1 - np.eye(3)))
    sweep = Sweep(free, "capacity", (2, 3, 4, 9), with_map=False)
    none, *results = results_of(sweep)
    assert none.values[BEST] == math.inf
    assert "no mapping that fits was found: 1 instance" in "\n".join(sweep_report(sweep, [none, *results]))
    for result in results:
        fitting = [x for x in all_mappings(free) if np.bincount(x, free.loads).max() <= result.trial.x]
        optimum = min(cost_of(free, x).total for x in fitting)
        assert (
            result.values["red_p"]
            <= result.values["priced"] + 1e-9
            <= optimum + 2e-9
            <= result.values[BEST] + 2e-9
        )
    assert results[0].values["priced"] > brute_force(free)
    assert cases_of(source=free, vary="capacity")[0].capacity == 3


def test_a_variant_keeps_its_processes_loads_and_its_processors_capacities():
    given = replace(MESH, loads=np.arange(6.0), capacities=[7, 8, None])
    for variant in (resized(given, 4, 3, 2, 1), resized(given, 9, 12, 2, 2)):
        assert variant.loads.tolist() == [int(name[1]) for name in variant.processes]
        assert variant.capacities.tolist() == [given.capacities[int(name[1])] for name in variant.processors]


def test_the_given_instance_at_its_own_size_is_run_once():
    trials = sweep_experiment(Sweep(MESH, "n", (4, 6), with_map=False)).trials
    assert [sum(trial.case.n == n for trial in trials) for n in (4, 6)] == [10, 1]
    assert build(trials[1].case, MESH) is MESH


def test_resizing_keeps_the_instances_own_costs():
    checked = 0
    for seed in range(60):
        given = awkward_instance(seed)
        n, m, p = given.n, given.graph.m, given.p
        if m == 0:
            continue
        labels = {given.graph.table(arc).tobytes() for arc in range(m)}
        for size in ((n, max(1, m - 2), p), (n + 3, m + 5, p), (2, 1, p), (n, m, 1)):
            variant = resized(given, *size, seed)
            assert (variant.n, variant.graph.m, variant.p) == size
            assert variant.fingerprint == resized(given, *size, seed).fingerprint
            if size[2] == p:
                for table in map(variant.graph.table, range(size[1])):
                    assert table.tobytes() in labels or table.T.tobytes() in labels
        # A single processor leaves one of the given instance's own mappings.
        only = given.processors.index(variant.processors[0])
        assert brute_force(variant) == pytest.approx(cost_of(given, [only] * n).total)
        checked += 1
    assert checked > 40


def test_negative_zero_and_infeasible_costs_are_reported_and_drawn():
    arcs = (Arc(0, 1, -1.0), Arc(1, 2, 2.0))
    negative = Instance(("a", "b", "c"), ("P", "Q"), np.full((3, 2), 9.0), arcs, 1 - np.eye(2))
    below_zero = replace(negative, execution=np.zeros((3, 2)))
    infeasible = replace(negative, execution=np.full((3, 2), math.inf))
    for given, by_difference, left_out in (
        (negative, False, 0),
        (below_zero, True, 0),
        (infeasible, False, 1),
    ):
        sweep = Sweep(given, "same-processor", (0,), instances=1)
        results = results_of(sweep)
        found, report = points(results), "\n".join(sweep_report(sweep, results))
        assert found[0].quality("tree") is None
        assert (without_mapping(found), "Left out" in report) == (left_out, bool(left_out))
        assert ("Bound less the best known cost" in report) == by_difference
        drawn = [y for trace in figures.time_figure(found, sweep.vary).data for y in trace.y]
        # The graph is a tree, so the bounds that apply meet the best cost.
        assert len(drawn) == 3 * (1 - left_out) and max(drawn, default=100) == (0 if by_difference else 100)
        assert len(figures.share_figure(found, sweep.vary).data) == 10
        assert ("infeasible" in figures.map_figure(found).data[1].text) == (given is infeasible)


def test_the_winner_has_the_highest_mean_and_a_tie_is_said():
    def winner(*rows):
        trial = Trial(MAP, Case("mesh", 4, 6, 2, 0))
        return Point(
            MAP, 50, 2, tuple(Result(trial, dict(zip(FIVE, row, strict=True)), {}) for row in rows)
        ).winner

    assert winner((1, 2, 3, 10, 8), (1, 2, 3, 10, 14)) == (("li_red",), pytest.approx(10))
    assert winner((1, 5, 3, 5, 5)) == (("red", "red_p", "li_red"), None)
    assert winner((None, None, -3, -2, -4), (9, 9, 1, 1, 1)) == (("red_p",), None)


@pytest.mark.parametrize(
    ("sweep", "message"),
    [
        (Sweep("ring"), "Unknown family"),
        (Sweep(vary="m"), "cannot be varied"),
        (Sweep(values=(120,)), "at most 100, not 120"),
        (Sweep(values=(0,)), "above 0"),
        (Sweep(values=tuple(range(1, 30))), "at most 20 values"),
        (Sweep(density=5), "varies density"),
        (Sweep(vary="n", values=(2.5,)), "whole number"),
        (Sweep(vary="n", values=(1e300,)), "Too large"),
        (Sweep(vary="p", values=(999,)), "Too large"),
        (Sweep(vary="ratio", values=(-1,)), "between 0 and"),
        (Sweep(ratio=math.nan), "between 0 and"),
        (Sweep(n=1), "at least 2"),
        (Sweep(n=1000, values=(1,)), "for the map"),
        (Sweep("general", "same-processor"), "cost tables"),
        (Sweep(MESH, "p", (4,)), "costs for 3 processors"),
        (Sweep(replace(MESH, arcs=())), "at least one arc"),
        (Sweep(replace(MESH, execution=np.zeros((6, 3))), "ratio"), "no execution costs"),
    ],
)
def test_impossible_sweeps_are_refused(sweep, message):
    with pytest.raises(InputError, match=message):
        sweep_experiment(sweep)


def test_values_are_read_as_people_type_them():
    assert {parse_values(text) for text in ("0.5,10", " .5; 1e1 ", "0.5 %, 10%,", "0.5 10")} == {(0.5, 10)}
    for text, message in (("0,5 1,5", "decimal mark"), ("1, nan", "not a number"), (" ", "at least one")):
        with pytest.raises(InputError, match=message):
            parse_values(text)
