"""Assignments, and homework as a student does it."""

import json
import random
import re
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.teaching.asking import Numbers
from qsapviz.teaching.exercises import TOPICS, exercise, exercise_on
from qsapviz.teaching.homework.assignment import (
    Assignment,
    Task,
    assignment_to_dict,
    read_assignment,
    ready_assignment,
)
from qsapviz.teaching.homework.submission import Homework, read_submission
from qsapviz.teaching.practice import Attempt
from qsapviz.views.homework.link import from_address, token_of
from qsapviz.views.practice import question_data
from tests.support import ROOT
from tests.teaching.classes import done, handed_in, wrong_answer

READY = ready_assignment()
K4 = sample("k4")


def numbers_of(task):
    graph = task.instance.graph
    return graph.ends.tolist(), graph.u.tolist(), [graph.table(arc).tolist() for arc in range(graph.m)]


def shown(attempt):
    return question_data(attempt, [(0, 0)] * attempt.current.question.instance.n, "key")


@pytest.mark.parametrize("instance", [None, K4], ids=["generated", "own"])
def test_numbers_follow_the_identifier_but_not_its_spelling(instance):
    personal = Assignment("T", (Task("bound", 1, 5, instance=instance),))
    mine = numbers_of(personal.exercise(0, "Zoë 01"))
    for spelling in (" ZOË  01 ", "zoe\u030801", "\ufeffZoë\u00a0０１\u200b"):
        assert numbers_of(personal.exercise(0, spelling)) == mine
    assert len({str(numbers_of(personal.exercise(0, f"s{k}"))) for k in range(30)}) == 30
    common = replace(personal, personal=False)
    assert numbers_of(common.exercise(0, "s1")) == numbers_of(common.exercise(0, "s2"))


def test_own_numbers_keep_the_lecturers_graph_and_what_it_forbids():
    instance = sample("cost-tables")
    varied = Assignment("T", (Task("reductions", 1, 1, instance=instance),)).exercise(0, "s1").instance
    assert (varied.processes, varied.graph.ends.tolist()) == (
        instance.processes,
        instance.graph.ends.tolist(),
    )
    assert (np.isinf(varied.graph.tables) == np.isinf(instance.graph.tables)).all()
    assert (varied.graph.tables != instance.graph.tables).any()


def test_practice_with_the_same_seed_is_another_exercise():
    assert numbers_of(Task("reductions", 2, 7).common) != numbers_of(exercise(2, 7))


@pytest.mark.parametrize("topic", ["bound", "multipliers"])
def test_the_parts_given_in_homework_are_not_another_exercises_answer(topic):
    tree = Attempt(exercise_on(K4, 1, 1, "subgraphs")).current.question
    for homework, right in ((False, True), (True, False)):
        first = exercise_on(K4, 1, 1, topic, homework=homework).parts[0]
        assert tree.mark([int(arc in first) for arc in range(6)]).right == right


def at_a_table(tries):
    attempt = Attempt(exercise(1, 1), tries)
    attempt.answer(attempt.current.question.model_answer())
    attempt.advance()
    return attempt


@pytest.mark.parametrize(
    ("tries", "wrong", "points"), [(3, 0, 1), (3, 1, 0.5), (3, 2, 0.5), (3, 3, 0), (2, 2, 0), (1, 1, 1)]
)
def test_points_by_try(tries, wrong, points):
    """With one try there is no verdict, so an answer may be changed until the student goes on."""
    attempt = at_a_table(tries)
    for k in range(wrong):
        attempt.answer([[90 + k, 90]])
        attempt.answer([[90 + k, 90]])
    attempt.answer(attempt.current.question.model_answer())
    assert attempt.current.closed and attempt.current.points == points
    assert Attempt.replayed(attempt.exercise, attempt.log, tries).score == attempt.score


def test_a_wrong_table_is_carried_forward_and_costs_once():
    attempt = at_a_table(3)
    attempt.answer([[71, 93]])
    attempt.advance()
    seen = []
    while not attempt.finished:
        seen += [grid.texts for grid in attempt.current.question.given()]
        attempt.answer(attempt.current.question.model_answer())
        attempt.advance()
    assert [["71", "93"]] in seen
    assert attempt.score == (11, 12)


def test_a_reduction_must_be_legal_to_go_on_and_earns_nothing_after_the_tries():
    attempt = Attempt(exercise(1, 1), 2)
    for arcs in ((0, 1), (0, 2), (1, 2)):
        attempt.answer([2, -1, *arcs])
        attempt.advance()
    assert len(attempt.marks) == 1 and len(attempt.current.tries) == 2
    attempt.answer(attempt.current.question.model_answer())
    assert attempt.score == Attempt.replayed(attempt.exercise, attempt.log, 2).score == (0, 1)


def test_homework_refuses_to_show_an_answer():
    attempt = at_a_table(3)
    with pytest.raises(InputError, match="does not show answers"):
        attempt.reveal()
    assert not attempt.current.closed and "reveal" not in json.dumps(shown(attempt))


@pytest.mark.parametrize("tries", [1, 3])
@pytest.mark.parametrize("topic", list(TOPICS))
def test_the_browser_learns_nothing_of_an_answer(topic, tries, monkeypatch):
    attempt, dice = Attempt(Task(topic, 3, 4).common, tries), random.Random(1)
    while not attempt.finished:
        question = attempt.current.question
        wrong, right = wrong_answer(question, dice), question.model_answer()
        with monkeypatch.context() as blind:
            blind.setattr(type(question), "model_answer", None)
            fresh = shown(attempt)
        assert fresh["answer"] is None and fresh["feedback"] is None
        if question.kind == "table":
            assert not any(cell for row in fresh["blank"]["texts"] for cell in row)
        if attempt.silent:
            attempt.answer(right)
            after_right = shown(attempt)
            attempt.answer(right if wrong is None else wrong)
            assert shown(attempt) | {"answer": None} == after_right | {"answer": None}
        elif wrong is not None:
            attempt.answer(wrong)
            after, hint = shown(attempt), attempt.feedback.hint
            assert after["answer"] == wrong and not (hint and hint in after["feedback"]["text"])
            assert all(after[part] == fresh[part] for part in ("tables", "graph", "prompt"))
        if not attempt.may_advance:
            attempt.answer(right)
        attempt.advance()


def test_a_hint_is_for_practice():
    attempt = Attempt(exercise(1, 1, "subgraphs"))
    attempt.answer([1] * 8)
    assert "which closes one with the arcs that you kept" in shown(attempt)["feedback"]["text"]


def test_a_submission_is_small_and_holds_answers_but_no_marks():
    homework = done(READY, "s001", 0.4)
    data = handed_in(homework)
    assert len(data) < 3000 and data.isascii()
    assert set(json.loads(data)) == {
        "format",
        "version",
        "assignment",
        "title",
        "student",
        "saved",
        "answers",
        "check",
    }
    again = Homework.handed_in(READY, read_submission(data))
    assert [attempt.score for attempt in again.attempts] == [attempt.score for attempt in homework.attempts]
    assert any(isinstance(mark.question, Numbers) and mark.slips for mark in again.attempts[0].marks)


def test_words_and_points_may_change_after_handing_out_but_questions_may_not():
    tasks = (Task("bound", 1, 1, instance=K4),)
    code = Assignment("T", tasks).code
    moved = replace(K4, name="renamed", positions=((0, 0), (1, 0), (2, 1), (0, 5)))
    assert Assignment("U", (Task("bound", 1, 1, 99, moved),), "words").code == code
    others = [
        Assignment("T", tasks, tries=2),
        Assignment("T", tasks, personal=False),
        Assignment("T", (Task("bound", 1, 2, instance=K4),)),
        Assignment("T", (Task("bound", 1, 1, instance=replace(K4, execution=K4.execution + 1)),)),
    ]
    assert code not in [other.code for other in others]


def test_a_link_survives_a_mail_program_and_a_cut_one_is_refused():
    address = f"<https://class.example/practice?homework={token_of(READY)}>"
    assert from_address(f"{address[:70]}\n  {address[70:]}").code == READY.code
    with pytest.raises(InputError, match="cut short"):
        from_address(address[:-30])


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"version": 2}, "version 2; this release"),
        ({"format": "qsapviz-instance"}, "This is an instance file, not an assignment"),
        ({"exercises": []}, "from 1 to 20 exercises"),
        ({"tries": "3"}, '"tries" must be a whole number'),
        ({"title": "\ud800"}, "surrogate"),
        (
            {"exercises": [{"topic": "x", "level": 1, "seed": 1, "points": 1}]},
            "Exercise 1: There is no topic",
        ),
        ({"exercises": [{"topic": "bound", "level": 4, "seed": 1, "points": 1}]}, "no level 4"),
        (
            {"exercises": [{"topic": "bound", "level": 1, "seed": 1, "points": float("nan")}]},
            "points must be",
        ),
        ({"exercises": [7]}, 'Exercise 1: "topic" is missing'),
    ],
)
def test_a_bad_assignment_is_refused_with_its_cause(change, cause):
    with pytest.raises(InputError, match=cause):
        read_assignment(json.dumps(assignment_to_dict(READY) | change).encode())


def test_the_manuals_example():
    text = (ROOT / "docs" / "homework.md").read_text(encoding="utf-8")
    assert done(read_assignment(re.search(r"```json(.*?)```", text, re.S)[1].encode()), "s001").answered == 2
