"""Marking a class. Every answer is given again to questions made afresh from the assignment."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.formats import Source
from qsapviz.formats.wording import counted, listed, quoted
from qsapviz.model import InputError
from qsapviz.teaching.homework.assignment import Assignment, identity
from qsapviz.teaching.homework.collecting import Refused, account_in, collect
from qsapviz.teaching.homework.submission import Homework, Submission, read_submission

#: Which of a student's several files counts.
ATTEMPTS = ("latest", "first", "best")


class Outcome(NamedTuple):
    """How one question that was answered went. ``exercise`` counts from 0."""

    exercise: int
    skill: str
    points: float
    slips: tuple[str, ...]


@dataclass
class Script:
    """One marked file. ``points`` has an entry for each exercise."""

    file: str
    submission: Submission
    outcomes: list[Outcome]
    points: list[float]
    notes: list[str] = field(default_factory=list)

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def account(self) -> str:
        return account_in(self.file)

    @property
    def total(self) -> float:
        return round(sum(self.points), 2)


@dataclass(frozen=True)
class MarkedClass:
    """A script for each student, by identifier, and every other file with the reason why it does not count."""

    assignment: Assignment
    scripts: list[Script]
    refused: list[Refused]
    #: How many of those are sound, but duplicates or other attempts.
    repeats: int = 0


def mark_class(
    assignment: Assignment,
    sources: Iterable[Source | Refused],
    attempt: str = "latest",
    progress: Callable[[int], None] | None = None,
) -> MarkedClass:
    """``progress`` hears how many files are done."""
    scripts, refused = [], []
    for done, file in enumerate(collect(sources), 1):
        if isinstance(file, Refused):
            refused.append(file)
            continue
        try:
            scripts.append(mark_file(assignment, file))
        except InputError as error:
            refused.append(Refused(file.name, str(error)))
        if progress:
            progress(done)
    counting = []
    for own in _by_student(scripts):
        chosen = _choose(own, attempt)
        counting.append(chosen)
        refused += [
            Refused(other.file, _passed_over(other, chosen, attempt)) for other in own if other is not chosen
        ]
    _note_clashes(counting)
    counting.sort(key=lambda script: (identity(script.student), script.account))
    return MarkedClass(assignment, counting, sorted(refused), len(scripts) - len(counting))


def mark_file(assignment: Assignment, file: Source) -> Script:
    submission = read_submission(file.data)
    attempts = Homework.handed_in(assignment, submission).attempts
    outcomes = [
        Outcome(k, mark.question.skill, mark.points, tuple(dict.fromkeys(mark.slips)))
        for k, attempt in enumerate(attempts)
        for mark in attempt.marks
        if mark.tries
    ]
    shares = (attempt.score[0] / attempt.total for attempt in attempts)
    points = [_hundredths(task.points * share) for task, share in zip(assignment.tasks, shares, strict=True)]
    return Script(
        file.name, submission, outcomes, points, ["The file was edited after saving."] * submission.edited
    )


def _hundredths(points: float) -> float:
    """Halves go up, whatever binary fractions make of them."""
    return math.floor(100 * points + 0.5 + 1e-9) / 100


def _by_student(scripts: list[Script]) -> list[list[Script]]:
    """Files with one identifier are one student's, unless a platform had them from different accounts."""
    by_identifier = defaultdict(list)
    for script in scripts:
        by_identifier[identity(script.student)].append(script)
    groups: list[list[Script]] = []
    for namesakes in by_identifier.values():
        by_account = defaultdict(list)
        for script in namesakes:
            by_account[script.account].append(script)
        groups += by_account.values() if len(by_account.keys() - {""}) > 1 else [namesakes]
    return groups


def _choose(own: list[Script], attempt: str) -> Script:
    def rank(script: Script) -> tuple[float, ...]:
        saved = script.submission.saved.timestamp()
        first = {"latest": saved, "first": -saved, "best": script.total}[attempt]
        return first, saved, len(script.outcomes), bool(script.account), -len(script.file)

    chosen = max(sorted(own, key=lambda script: script.file), key=rank)
    others = [script.total for script in own if script.submission.answers != chosen.submission.answers]
    if others:
        marks = ", ".join(f"{total:g}" for total in others)
        chosen.notes.append(f"The {attempt} attempt counts; {counted(len(others), 'other')} earned {marks}.")
    return chosen


def _passed_over(script: Script, chosen: Script, attempt: str) -> str:
    if script.submission.answers == chosen.submission.answers:
        return f"A duplicate: {quoted(script.student)} has the same answers in {chosen.file}."
    return (
        f"Another attempt by {quoted(script.student)}, which earned {script.total:g}. "
        f"The {attempt} one counts: {chosen.file}."
    )


def _note_clashes(scripts: list[Script]) -> None:
    """Point out rows that a lecturer should look at before trusting them."""
    by_identifier, by_account = defaultdict(list), defaultdict(list)
    for script in scripts:
        by_identifier[identity(script.student)].append(script)
        if script.account:
            by_account[script.account].append(script)
    for script in scripts:
        if others := [
            s.account or s.file for s in by_identifier[identity(script.student)] if s is not script
        ]:
            script.notes.append(f"The same identifier also came from {listed(others, 3)}.")
        if others := [s.student for s in by_account.get(script.account, ()) if s is not script]:
            script.notes.append(f"The same account also handed in as {listed(others, 3)}.")
