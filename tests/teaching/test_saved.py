"""What version 1 saved gives the same questions and the same marks. Never regenerate these files."""

import csv
import hashlib
import io
import json
from pathlib import Path

import pytest

from qsapviz.formats import Source
from qsapviz.teaching import progress
from qsapviz.teaching.exercises import exercise_on
from qsapviz.teaching.homework.assignment import read_assignment, ready_assignment, write_assignment
from qsapviz.teaching.homework.draft import draft_from_dict
from qsapviz.teaching.homework.gradebook import gradebook_csv
from qsapviz.teaching.homework.marking import mark_class
from qsapviz.teaching.homework.submission import Homework, read_submission
from qsapviz.views.homework.link import from_address

SAVED = Path(__file__).parent / "saved"
#: A digest of every number that the questions gave the two students.
QUESTIONS = {
    "v1-generated": "7e4a6931d15b472a",
    "v1-own": "ac7acb0235da1d40",
    "v1-common": "1d43ea1be7f1f090",
    "v1-capacities": "a5c63b80b72db136",
}


def assignment_in(folder):
    return read_assignment((SAVED / folder / "assignment.json").read_bytes())


@pytest.mark.parametrize("folder", QUESTIONS)
def test_a_saved_class_gets_the_same_marks(folder):
    marked = mark_class(assignment_in(folder), map(Source.from_path, (SAVED / folder).glob("s0*.json")))
    then = csv.DictReader(io.StringIO((SAVED / folder / "gradebook.csv").read_text(encoding="utf-8")))
    now = csv.DictReader(io.StringIO(gradebook_csv(marked)))
    for old, new in zip(then, now, strict=True):
        assert old.items() <= new.items()
    assert marked.scripts[0].total == marked.assignment.points > marked.scripts[1].total > 0


@pytest.mark.parametrize("folder", QUESTIONS)
def test_a_saved_assignment_asks_the_same_questions(folder):
    numbers = []
    for file in sorted((SAVED / folder).glob("s0*.json")):
        for attempt in Homework.handed_in(assignment_in(folder), read_submission(file.read_bytes())).attempts:
            for question in (mark.question for mark in attempt.marks):
                graph = question.instance.graph
                numbers += [graph.ends.tolist(), graph.weights.round(3).tolist(), graph.u.tolist()]
                numbers += [grid.texts for grid in question.given()]
                numbers += [
                    getattr(question, name, None) for name in ("low", "high", "step", "parts", "node")
                ]
    assert hashlib.sha256(json.dumps(numbers).encode()).hexdigest()[:16] == QUESTIONS[folder]


@pytest.mark.parametrize("folder", QUESTIONS)
def test_saving_an_assignment_again_keeps_its_submissions(folder):
    assignment = assignment_in(folder)
    assert read_assignment(write_assignment(assignment).encode()).code == assignment.code


def test_the_ready_assignment_is_unchanged():
    (script,) = mark_class(ready_assignment(), [Source.from_path(SAVED / "v1-ready-s001.json")]).scripts
    assert (script.total, script.notes) == (100, [])


def test_a_saved_link():
    assert from_address((SAVED / "v1-link.txt").read_text()).code == assignment_in("v1-common").code


def test_what_a_browser_has_kept():
    kept = json.loads((SAVED / "v1-kept.json").read_text())
    task = exercise_on(progress.own_instance(kept["exercise"]), 1, 1, "subgraphs")
    first, second = progress.attempt_from_dict(kept["exercise"], task).marks
    assert (first.slips, first.revealed, second.tries) == (["kept a cycle"], True, [])
    assignment, homework = progress.homework_from_dict(kept["homework"])
    assert (assignment.title, homework.student, homework.open) == ("Same numbers", "s001", 1)
    assert [attempt.finished for attempt in homework.attempts] == [True, False, False]


def test_a_kept_draft_and_homework_that_waits_for_a_choice():
    kept = json.loads((SAVED / "v1-kept-draft.json").read_text())
    draft = draft_from_dict(kept["draft"])
    assert (draft.title, draft.tries, draft.handed_out.tries, draft.has_strayed) == ("Week 2", 2, 3, True)
    assignment, homework = progress.homework_from_dict(kept["homework"])
    assert homework.is_saved and [(k, source, x.log) for k, source, x in homework.rivals] == [
        (1, "the file", [[1]])
    ]
    assert progress.homework_to_dict(assignment, homework) == kept["homework"]
