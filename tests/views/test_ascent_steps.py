"""Every number of a step of LD, LD′ or the prices follows from the others on the screen."""

import re
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import arc_order, lagrangean, partition
from qsapviz.lower_bounds.lagrangean_record import record_ascent
from qsapviz.model.generators import generate
from qsapviz.reduction import execute, make_plan
from qsapviz.views.player import playback_for

ASCENTS = [("k4", "ld"), ("k4", "ld_prime"), ("li-wins", "ld,parts=tree_p"), ("paper-size", "ld_prime")]


def frames_of(instance, show, *kinds):
    return [frame for frame in playback_for(instance, show).frames if frame["kind"] in kinds]


def worked_out(text):
    """The value of arithmetic as the screen has it, or None if it has words."""
    text = text.replace("−", "-").replace("×", "*").replace("\xa0", " ").strip()
    if not re.fullmatch(r"(max)?[\d.,+\-*/() e]*\d\)*", text):
        return None
    return eval(text, {"__builtins__": {"max": max}})


def equations(frame):
    for block in frame["blocks"]:
        for line in block.get("lines", ()):
            sides = "".join(token for token in line if isinstance(token, str)).split("=")
            if len(values := [value for value in map(worked_out, sides) if value is not None]) > 1:
                yield values


def sheet_of(frame):
    return next(block for block in frame["blocks"] if block["type"] == "sheet")


@pytest.mark.parametrize(("key", "show"), [*ASCENTS, ("prices", "priced"), ("chip", "priced")])
def test_each_line_of_an_update_is_true_as_written(key, show):
    updates = frames_of(sample(key), show, "update", "price")
    assert updates
    for frame in updates:
        lines = list(equations(frame))
        assert len(lines) == (4 if frame["kind"] == "update" else 2)
        for first, last in lines:
            assert first == pytest.approx(last, rel=5e-3, abs=2e-3 * min(1, abs(last)) or 2e-3)


@pytest.mark.parametrize(("key", "show"), ASCENTS)
def test_the_sum_of_squares_follows_from_the_directions_in_the_table(key, show):
    with_momentum = 0
    for frame in frames_of(sample(key), show, "update"):
        sheet = sheet_of(frame)
        *rows, total = sheet["rows"]
        columns = [k for k, name in enumerate(sheet["head"]) if name.startswith("Direction")]
        for row in (row for row in rows if row[0] != "all others"):
            assert sum(worked_out(row[k]) ** 2 for k in columns) == pytest.approx(float(row[-1]), 5e-3, 5e-3)
            with_momentum += any("\xa0" in row[k] for k in columns)
        parts = 2 if total[0] == "× 2 parts" else 1
        assert parts * sum(float(row[-1]) for row in rows) == pytest.approx(float(total[-1]), 2e-3, 1e-2)
        assert key != "k4" or rows[-1][0] != "all others"
        assert f"/ {total[-1]} =" in frame["blocks"][2]["lines"][1][0]
    assert with_momentum


@pytest.mark.parametrize("show", ["ld", "ld_prime"])
def test_a_parts_optimum_is_the_sum_of_what_is_listed(show):
    for frame in frames_of(sample("li-wins"), show, "parts"):
        so_far = 0.0
        for _, *cells, optimum in sheet_of(frame)["rows"]:
            so_far += sum(float(cell) for cell in cells if cell and isinstance(cell, str))
            if optimum:
                assert so_far == pytest.approx(float(optimum), abs=0.02)
                so_far = 0.0


def test_no_iteration_of_the_prices_sample_is_left_out():
    frames = frames_of(sample("prices"), "priced", "solve")
    assert [frame["title"].split(":")[0] for frame in frames[2:]] == ["Iteration 3", "Iterations 4 and 5"]
    ((iteration, _, size, _, move),) = sheet_of(frames[-1])["rows"]
    formula, t = size.split(" = ")
    assert iteration == "4" and worked_out(formula) == pytest.approx(float(t), rel=0.01)
    before, after = move.replace("t", t).split(" → ")
    assert worked_out(before) == pytest.approx(float(after), rel=0.01)


def test_the_iterations_between_two_frames_are_named():
    sentences = [frame["sentence"] for frame in frames_of(sample("k4"), "ld", "parts")]
    assert sentences[3].startswith("Iterations 4 and 5 went by the same rule and gave ")
    assert sentences[4].startswith("Iterations 7 to 55 went by the same rule")


@pytest.mark.parametrize("prime", [True, False])
def test_a_recorded_ascent_is_the_solvers_own(prime):
    graph = sample("li-wins").graph
    parts = list(partition(graph, arc_order(graph), forests=True))
    recorded, plain = record_ascent(graph, parts, prime), lagrangean(graph, parts)
    values = (plain.ld_prime if prime else plain.ld).values
    assert np.array_equal(recorded.ascent.values, values)
    assert max(mark.values.sum() for mark in recorded.landmarks) == pytest.approx(values.max())
    first, second = recorded.landmarks[:2]
    assert np.allclose(first.update.direction, first.update.subgradient)
    for j, process in enumerate(second.update.processes):
        for i in np.flatnonzero(first.update.processes == process):
            assert np.allclose(second.update.before[:, j], first.update.after[:, i])
            momentum = 0.8 * first.update.direction[:, i]
            assert np.allclose(second.update.direction[:, j], second.update.subgradient[:, j] + momentum)


@pytest.mark.parametrize("prime", [True, False])
def test_the_parts_add_up_to_the_bound_at_the_recorded_multipliers(prime):
    for seed in range(8):
        instance = generate("general", 6, 13, 3, seed)
        execution = instance.execution.copy()
        execution[seed % 6, seed % 3] = np.inf
        graph = replace(instance, execution=execution).graph
        parts = list(partition(graph, arc_order(graph)))
        recorded = record_ascent(graph, parts, prime, iterations=1 + 20 * seed)
        labels = recorded.added_costs(graph)
        labels[0] += graph.u
        optima = [
            execute(graph, make_plan(graph, arcs.tolist()), u).value
            for arcs, u in zip(parts, labels, strict=True)
        ]
        assert sum(optima) == pytest.approx(recorded.ascent.value)


@pytest.mark.parametrize(("key", "show"), ASCENTS[:3])
def test_the_parts_add_up_as_written(key, show):
    for frame in frames_of(sample(key), show, "parts"):
        terms, total = map(worked_out, frame["formula"][0].split("="))
        assert terms == pytest.approx(total, abs=0.0061)
