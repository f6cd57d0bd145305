"""A student's work on an assignment, and the file that is handed in: the answers given, and no score."""

import json
import re
from dataclasses import dataclass
from datetime import UTC, datetime
from typing import Any, NamedTuple

from qsapviz.model import InputError
from qsapviz.teaching.documents import (
    MOST_BYTES,
    SUBMISSION,
    VERSION,
    check_format,
    digest,
    entry,
    parsed,
    written,
)
from qsapviz.teaching.homework.assignment import Assignment, tidy_identifier
from qsapviz.teaching.practice import Attempt, Log
from qsapviz.words.wording import counted, quoted


@dataclass(frozen=True)
class Submission:
    """``assignment`` is the assignment's code. ``edited`` says that the file's check no longer fits."""

    assignment: str
    title: str
    student: str
    saved: datetime
    answers: list[Log]
    edited: bool = False


class Rival(NamedTuple):
    """Other answers to an exercise, from a ``source`` such as "the file", which the student may prefer."""

    exercise: int
    source: str
    attempt: Attempt


class Homework:
    """One student's attempts, one for each exercise. ``answers`` are given again and marked afresh."""

    def __init__(self, assignment: Assignment, student: str, answers: Any = None) -> None:
        self.assignment, self.student = assignment, tidy_identifier(student)
        count = len(assignment.tasks)
        answers = [[]] * count if answers is None else answers
        if not isinstance(answers, list) or len(answers) != count:
            raise InputError(f"The answers are not those to {counted(count, 'exercise')}.")
        #: The exercise that the student is looking at.
        self.open = 0
        #: The version that was last saved as a file.
        self.saved = ""
        self.rivals: list[Rival] = []
        self.attempts: list[Attempt] = []
        for k, log in enumerate(answers):
            try:
                self.attempts.append(Attempt.replayed(assignment.exercise(k, student), log, assignment.tries))
            except InputError as error:
                raise InputError(f"Exercise {k + 1}: {error}") from None

    @classmethod
    def handed_in(cls, assignment: Assignment, submission: Submission) -> "Homework":
        if submission.assignment != assignment.code:
            other = (
                "another version of this assignment"
                if submission.title == assignment.title
                else "another assignment"
            )
            raise InputError(f"{quoted(submission.student)} answered {other}, {quoted(submission.title)}.")
        try:
            return cls(assignment, submission.student, submission.answers)
        except InputError as error:
            raise InputError(f"The answers of {quoted(submission.student)} are damaged. {error}") from None

    @property
    def answers(self) -> list[Log]:
        return [attempt.log for attempt in self.attempts]

    @property
    def answered(self) -> int:
        return sum(attempt.answered for attempt in self.attempts)

    @property
    def total(self) -> int:
        return sum(attempt.total for attempt in self.attempts)

    @property
    def version(self) -> str:
        return digest([attempt.given for attempt in self.attempts])

    @property
    def is_saved(self) -> bool:
        return self.saved == self.version

    def open_first_unfinished(self) -> None:
        self.open = next((k for k, attempt in enumerate(self.attempts) if not attempt.finished), self.open)

    def submission(self, saved: datetime | None = None) -> Submission:
        when = (saved or datetime.now(UTC)).replace(microsecond=0)
        return Submission(self.assignment.code, self.assignment.title, self.student, when, self.answers)


def _check(data: dict[str, Any]) -> str:
    """Shows damage and casual editing. It is no signature: anybody can compute it."""
    return digest([data[key] for key in ("assignment", "student", "saved", "answers")])


def write_submission(submission: Submission) -> str:
    data = {
        "format": SUBMISSION,
        "version": VERSION,
        "assignment": submission.assignment,
        "title": submission.title,
        "student": submission.student,
        "saved": f"{submission.saved.astimezone(UTC):%Y-%m-%dT%H:%M:%SZ}",
        "answers": submission.answers,
    }
    return written(data | {"check": _check(data)}, "answers")


def submission_from_dict(data: Any) -> Submission:
    check_format(data, SUBMISSION)
    try:
        saved = datetime.fromisoformat(entry(data, "saved", str))
        saved = saved.replace(tzinfo=saved.tzinfo or UTC).astimezone(UTC)
    except InputError:
        raise
    except (ValueError, OverflowError):
        raise InputError(
            f'"saved" must be a time such as 2026-03-01T14:30:00Z, not {quoted(data["saved"])}.'
        ) from None
    code, student = entry(data, "assignment", str), tidy_identifier(entry(data, "student", str))
    answers = entry(data, "answers", list)
    edited = data.get("check") != _check(data)
    return Submission(code, entry(data, "title", str, ""), student, saved, answers, edited)


def student_in(damaged: bytes) -> str:
    """The identifier in a file that cannot be read as a whole; empty if it is lost too."""
    match = re.search(rb'"student"\s*:\s*("(?:[^"\\]|\\.){1,500}")', damaged[:MOST_BYTES])
    try:
        return tidy_identifier(json.loads(match[1])) if match else ""
    except (InputError, ValueError):
        return ""


def read_submission(data: bytes) -> Submission:
    return submission_from_dict(parsed(data, SUBMISSION))
