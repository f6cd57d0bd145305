"""Exercises, their marking, and the slips that feedback names."""

import csv
import hashlib
import io
import itertools
import json

import numpy as np
import pytest
from hypothesis import given, settings

from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.reduction import Kind, Move, make_plan
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.exercises import LEVELS, exercise
from qsapviz.teaching.labels import Labels
from qsapviz.teaching.practice import Attempt
from qsapviz.teaching.questions import ChooseReduction, FillTable, IsReducible, Unwind
from tests.support import brute_force, instances, is_reducible

LEFT, RIGHT = [[1, 7], [4, 0]], [[0, 5], [2, 3]]
#: a–b–c, with b's label [3, 1]; b also has a third arc, to d, in the star.
PATH = Instance(
    tuple("abc"), ("P0", "P1"), [[0, 2], [3, 1], [0, 0]], (Arc(0, 1, None, LEFT), Arc(1, 2, None, RIGHT))
)
STAR = Instance(
    tuple("abcd"), PATH.processors, [*PATH.execution, [0, 0]], (*PATH.arcs, Arc(1, 3, None, LEFT))
)
TWIN = Instance(tuple("ab"), PATH.processors, np.zeros((2, 2)), (PATH.arcs[0], Arc(0, 1, None, RIGHT)))
TAIL = FillTable(PATH, (), Move(Kind.TAIL, 0))
SERIES = FillTable(PATH, (), Move(Kind.SERIES, 1))
PARALLEL = FillTable(TWIN, (), Move(Kind.PARALLEL, -1, 0, 1))
LI = FillTable(STAR, (), Move(Kind.LI, -1, 0, 1))


@pytest.mark.parametrize(
    ("question", "answer", "slip"),
    [
        (TAIL, [[4, 3]], ""),
        (TAIL, [[4, 1]], "forgot the node's label"),
        (TAIL, [[1, 2]], "forgot the neighbour's label"),
        (TAIL, [[9, 8]], "took the largest"),
        (SERIES, [[4, 9], [3, 4]], ""),
        (SERIES, [[1, 6], [2, 3]], "forgot the node's label"),
        (SERIES, [[4, 3], [9, 4]], "transposed the table"),
        (SERIES, [[4, 9], [3, 5]], "arithmetic"),
        (PARALLEL, [[1, 12], [6, 3]], ""),
        (PARALLEL, [[1, 9], [9, 3]], "transposed the table"),
        (PARALLEL, [[0, 5], [2, 0]], "took the least"),
        (LI, [["1", " 6,0"], ["2", "3.0"]], ""),
        (LI, [[4, 9], [3, 4]], "added the node's label in L-I"),
    ],
)
def test_a_table_is_marked_and_its_slip_named(question, answer, slip):
    feedback = question.mark(answer)
    assert (feedback.right, feedback.slip) == (not slip, slip)


def test_the_wrong_cells_are_marked():
    assert SERIES.mark([[4, 9], [3, 5]]).wrong == ((1, 1),)


@pytest.mark.parametrize(("cell", "cause"), [("", "the cell is empty"), ("four", "'four' is not a number")])
def test_an_unreadable_cell_costs_no_point(cell, cause):
    attempt = Attempt(exercise(1, 1))
    attempt.answer(attempt.current.question.model_answer())
    attempt.advance()
    with pytest.raises(InputError, match=f"Row 1, column 2: {cause}"):
        attempt.answer([["1", cell]])
    assert attempt.current.slips == []


def test_any_legal_reduction_is_right_and_an_illegal_one_is_explained():
    question = ChooseReduction(STAR, ())
    assert all(question.mark([Kind.TAIL, leaf, -1, -1]).right for leaf in (0, 2, 3))
    assert "has degree 3; Series needs 2" in question.mark([Kind.SERIES, 1, -1, -1]).text
    assert question.mark([Kind.LI, -1, 0, 1]).slip == "needless L-I"


def finished(level, seed, choose=lambda question: question.model_answer()):
    attempt = Attempt(exercise(level, seed))
    while not attempt.finished:
        attempt.answer(choose(attempt.current.question))
        assert attempt.current.closed, attempt.feedback
        attempt.advance()
    return attempt


@pytest.mark.parametrize("level", LEVELS)
def test_model_answers_score_in_full_with_small_numbers(level):
    for seed in range(1, 16):
        attempt = finished(level, seed)
        assert attempt.score == (attempt.total, attempt.total)
        for mark in attempt.marks:
            if isinstance(mark.question, FillTable):
                assert all(0 <= int(cell) < 70 for row in mark.answer for cell in row)
            elif isinstance(mark.question, IsReducible):
                graph = mark.question.instance.graph
                said = mark.question.options[mark.answer] == "Reducible"
                assert said == is_reducible(graph.n, graph.ends.tolist())


def test_every_tie_is_accepted_and_still_leads_to_the_optimum():
    ties = 0

    def last_right_answer(question):
        nonlocal ties
        if isinstance(question, ChooseReduction):
            return list(question.state().exact_moves())[-1]
        if isinstance(question, Unwind):
            right = [r for r in range(2) if question.mark(r).right]
            ties += len(right) > 1
            return right[-1]
        return question.model_answer()

    for level, seed in itertools.product((1, 2), range(1, 21)):
        attempt = finished(level, seed, last_right_answer)
        placed = {m.question.node: m.answer for m in attempt.marks if isinstance(m.question, Unwind)}
        instance = attempt.exercise.instance
        assert cost_of(instance, [placed[i] for i in range(instance.n)]).total == brute_force(instance)
    assert ties > 5


def test_each_level_brings_its_reductions():
    for seed in range(1, 30):
        first, second, third = (
            {s.kind for s in make_plan(exercise(k, seed).instance.graph).steps} for k in LEVELS
        )
        assert first == {Kind.TAIL}
        assert Kind.PARALLEL in second and Kind.LI not in second
        assert Kind.LI in third


def test_a_seed_gives_the_exercise_that_was_handed_out():
    instance = exercise(1, 1).instance
    assert instance.execution.tolist() == [[1, 2], [3, 2], [2, 3], [2, 4]]
    assert [(arc.source, arc.target, arc.cost.tolist()) for arc in instance.arcs] == [
        (2, 3, [[1, 1], [4, 1]]),
        (0, 2, [[3, 1], [2, 0]]),
        (1, 2, [[0, 2], [3, 4]]),
    ]
    assert exercise(1, 2).instance.fingerprint != instance.fingerprint


@pytest.mark.parametrize(
    ("level", "released"), [(1, "caca8403ea4e9aa6"), (2, "ad9abd3ee5439a53"), (3, "9aa5bfacfe1be1e0")]
)
def test_links_give_the_exercises_of_the_first_release(level, released):
    """The digests were computed by that release's code."""
    digest = hashlib.sha256()
    for seed in [*range(1, 41), 999_999]:
        made = exercise(level, seed)
        for instance in (made.instance, *made.puzzles):
            arcs = [(arc.source, arc.target, arc.cost.tolist()) for arc in instance.arcs]
            content = [instance.processes, instance.processors, instance.execution.tolist(), arcs]
            digest.update(json.dumps(content).encode())
    assert digest.hexdigest()[:16] == released


@settings(max_examples=60)
@given(instances())
def test_the_labels_on_paper_are_the_solvers(instance):
    trace, labels = Trace(instance), Labels.of(instance.multigraph)
    for solvers in trace.records():
        ours = labels.record(solvers.step)
        assert np.allclose(ours.first, solvers.first) and np.allclose(ours.result, solvers.result)
        labels = labels.after(ours.step, ours.result)


def test_the_result_file_has_each_question_with_its_points():
    attempt = Attempt(exercise(1, 1))
    attempt.answer([Kind.PARALLEL, -1, 0, 1])
    attempt.answer(attempt.current.question.model_answer())
    attempt.advance()
    attempt.reveal()
    assert attempt.result_csv("Żaneta").startswith("\ufeffstudent,")
    rows = list(csv.DictReader(io.StringIO(attempt.result_csv("=1+1"))))
    assert [(row["student"], row["slips"], row["revealed"], row["points"]) for row in rows] == [
        ("'=1+1", "illegal reduction", "no", "0.5"),
        ("'=1+1", "", "yes", "0"),
    ]
