"""A student's run again, one answer at a time."""

from collections.abc import Iterator
from typing import Any, NamedTuple

from qsapviz.teaching.asking import Feedback
from qsapviz.teaching.homework.submission import Homework
from qsapviz.teaching.narration import runs
from qsapviz.teaching.practice import Attempt, Mark


class Moment(NamedTuple):
    """One answer: ``number`` is its question's and ``turn`` its own among the tries, both from 1."""

    number: int
    turn: int
    mark: Mark
    answer: Any
    feedback: Feedback


def moments(attempt: Attempt) -> Iterator[Moment]:
    for number, mark in enumerate(attempt.marks, 1):
        for turn, (answer, feedback) in enumerate(mark.tries, 1):
            yield Moment(number, turn, mark, answer, feedback)


def transcript(homework: Homework) -> Iterator[str]:
    """The whole run as lines of text."""
    for k, (task, attempt) in enumerate(zip(homework.assignment.tasks, homework.attempts, strict=True), 1):
        yield f"Exercise {k}, {task.title}: {attempt.answered} of {attempt.total} answered"
        for number, turn, mark, answer, feedback in moments(attempt):
            if turn == 1:
                yield f"  {number}. {mark.question.title} [{mark.points:g} of 1]"
            given = "".join(piece for piece, _ in runs(mark.question.describe(answer)))
            yield f"     {given}: {'right' if feedback.right else feedback.slip}"
