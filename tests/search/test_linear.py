"""The LP bound, against the file that ``convert`` writes and against enumeration."""

import itertools
import math
import signal
from dataclasses import replace

import highspy
import numpy as np
import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import Arc, Instance
from qsapviz.model.capacity import fits
from qsapviz.model.generators import generate
from qsapviz.search.bounds.linear import linear_bound, linear_steps
from qsapviz.search.record import Record
from qsapviz.search.solving.survey import completed
from tests.support import all_mappings, at_most, awkward_instance, brute_force, close


def relaxed_file(instance, path):
    qsapviz.save(instance, path)
    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("solve_relaxation", True)
    solver.readModel(str(path))
    solver.run()
    return math.inf if solver.getModelStatus().name == "kInfeasible" else solver.getObjectiveValue()


def test_it_is_the_relaxation_of_the_written_model(tmp_path):
    for seed in range(80):
        instance, rng = awkward_instance(seed, max_n=5), np.random.default_rng(seed)
        if seed % 2:
            loads, room = rng.integers(0, 4, instance.n) / 2, rng.choice([1, 2, 3, math.inf], instance.p)
            instance = replace(instance, loads=loads, capacities=room)
        graph, found = instance.graph, linear_bound(instance.graph)
        costs = [qsapviz.cost_of(instance, x).total for x in all_mappings(instance) if fits(instance, x)]
        assert not found.cut_short and at_most(found.value, min(costs, default=math.inf))
        assert close(found.value, relaxed_file(instance, tmp_path / "model.lp"))
        if found.value < math.inf:
            assert np.allclose(found.shares.sum(axis=1), 1)
            assert np.allclose(found.pair_shares.sum(axis=2), found.shares[graph.ends[:, 0]])
            assert np.allclose(found.pair_shares.sum(axis=1), found.shares[graph.ends[:, 1]])


@pytest.mark.parametrize("factor", [1e-12, 1.0, 1e25])
def test_the_size_of_the_costs_does_not_matter(factor):
    k4 = sample("k4")
    scaled = replace(k4, execution=factor * k4.execution, distance=factor * k4.distance, topology=None)
    assert linear_bound(scaled.graph).value == pytest.approx(23.5 * factor, rel=1e-12)


def test_a_huge_penalty_does_not_hide_the_small_costs():
    k4 = sample("k4")
    execution = k4.execution.copy()
    execution[0, 2] = 1e18
    assert linear_bound(replace(k4, execution=execution).graph).value == 23.5


def test_a_line_with_free_sharing_is_solved():
    rng, line = np.random.default_rng(0), np.abs(np.subtract.outer(range(3), range(3)))
    arcs = [Arc(i, j, float(rng.integers(1, 4))) for i in range(6) for j in range(i)]
    instance = Instance(tuple("abcdef"), ("P0", "P1", "P2"), rng.integers(0, 30, (6, 3)), arcs, line)
    assert linear_bound(instance.graph).value == brute_force(instance)


def test_every_pause_has_a_bound():
    graph = generate("general", 20, 70, 6).graph
    *early, last = linear_steps(graph, Clock())
    values = [found.value for found in early]
    assert early and values == sorted(values) and at_most(values[-1], last.value) and not last.cut_short
    assert all(found.cut_short and found.shares is None for found in early)
    stopped = linear_bound(graph, clock=Clock(0))
    assert stopped.cut_short and stopped.value == values[0]


def test_solve_runs_it_only_when_asked():
    k4 = sample("k4")
    assert "lp" not in qsapviz.solve(k4).record.results
    asked = qsapviz.solve(k4, methods="lp")
    assert asked.bounds["lp"] == 23.5 and asked.lower_bound == 24 and asked.linear.shares.shape == (4, 3)


def test_it_is_skipped_with_the_reason():
    large, middling = generate("mesh", 60, 300, 32), generate("mesh", 40, 100, 16)
    assert "309,120 variables" in qsapviz.solve(large, methods="lp").skipped["lp"]
    assert "only when asked" in completed(Record(middling.graph), 0.0).skipped["lp"]
    assert completed(Record(sample("k4").graph), 0.3).value("lp") == 23.5


def test_the_interior_point_method_agrees_and_can_be_stopped():
    instance = generate("general", 20, 70, 6)
    graph = replace(instance, capacities=np.full(6, 3.5)).graph
    by_simplex = linear_bound(graph)
    first, last = linear_steps(graph, Clock(), simplex_iterations=1)
    assert first.cut_short and not last.cut_short and close(last.value, by_simplex.value)
    polls = itertools.count()
    _, stopped = linear_steps(graph, Clock(stop=lambda: next(polls) > 300), simplex_iterations=1)
    assert stopped.cut_short and first.value <= stopped.value < last.value


def test_ctrl_c_during_the_interior_point_method_is_raised():
    def press():
        signal.raise_signal(signal.SIGINT)
        return False

    steps = linear_steps(generate("general", 12, 40, 4).graph, Clock(stop=press), simplex_iterations=0)
    usual = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            next(steps)
        assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
    finally:
        signal.signal(signal.SIGINT, usual)
