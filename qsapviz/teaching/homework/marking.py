"""Marking a class. Every answer is given again to questions made afresh from the assignment."""

import math
import re
from collections import defaultdict
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.homework.accounts import Account, accounts_of, is_receipt, username_on
from qsapviz.teaching.homework.assignment import Assignment, identity
from qsapviz.teaching.homework.collecting import Refused, collect
from qsapviz.teaching.homework.submission import Homework, Submission, read_submission, student_in
from qsapviz.words.wording import counted, listed, printable, quoted

#: Which of a student's several files counts.
ATTEMPTS = ("latest", "first", "best")
#: On one row. A ZIP of somebody's whole folder would otherwise add hundreds.
_MOST_NOTES = 6


class Outcome(NamedTuple):
    """How one question that was answered went. ``exercise`` counts from 0."""

    exercise: int
    skill: str
    points: float
    slips: tuple[str, ...]


@dataclass(eq=False)
class Script:
    """One marked file. ``points`` has an entry for each exercise."""

    file: str
    submission: Submission
    outcomes: list[Outcome]
    points: list[float]
    notes: list[str] = field(default_factory=list)
    #: Where the file came from, and then the student's other files.
    accounts: list[Account] = field(default_factory=list)
    #: Those of the notes that put the mark itself in doubt.
    doubts: list[str] = field(default_factory=list)

    def doubt(self, note: str) -> None:
        self.notes.append(note)
        self.doubts.append(note)

    @property
    def student(self) -> str:
        return self.submission.student

    @property
    def account(self) -> str:
        return str(self.accounts[0]) if self.accounts else ""

    @property
    def total(self) -> float:
        return round(sum(self.points), 2)


@dataclass
class Unmarked:
    """An account that handed in, but nothing that could be marked. ``student`` is empty if no file tells."""

    student: str
    file: str
    accounts: list[Account]
    notes: list[str] = field(default_factory=list)

    @property
    def account(self) -> str:
        return str(self.accounts[0])


@dataclass(frozen=True)
class MarkedClass:
    """A script for each student, by identifier, and every other file with the reason why it does not count."""

    assignment: Assignment
    scripts: list[Script]
    refused: list[Refused]
    #: How many of those are sound, but duplicates or other attempts.
    repeats: int = 0
    unmarked: list[Unmarked] = field(default_factory=list)


def mark_class(
    assignment: Assignment,
    sources: Iterable[Source | Refused],
    attempt: str = "latest",
    progress: Callable[[int], None] | None = None,
) -> MarkedClass:
    """``progress`` hears how many files are done."""
    scripts, refused, receipts, typed = [], [], {}, {}
    for done, file in enumerate(collect(sources), 1):
        if isinstance(file, Refused):
            refused.append(file)
        elif is_receipt(file.name):
            receipts[file.name] = username_on(file.data)
        else:
            try:
                scripts.append(mark_file(assignment, file))
            except InputError as error:
                refused.append(Refused(file.name, str(error)))
                typed[file.name] = student_in(file.data)
        if progress:
            progress(done)
    accounts = accounts_of([*(script.file for script in scripts), *(file.name for file in refused)], receipts)
    for script in scripts:
        script.accounts = [accounts[script.file]] if script.file in accounts else []

    counting, repeats = [], []
    for own in _by_student(scripts):
        counting.append(chosen := _choose(own, attempt))
        repeats += [Refused(x.file, _passed_over(x, chosen, attempt)) for x in own if x is not chosen]
    counting.sort(key=lambda script: (identity(script.student), script.account))
    _note_clashes(counting)
    unmarked = _note_faults(counting, sorted(refused), typed, accounts)
    return MarkedClass(assignment, counting, sorted(refused + repeats), len(repeats), unmarked)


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
    points = [hundredths(task.points * share) for task, share in zip(assignment.tasks, shares, strict=True)]
    script = Script(file.name, submission, outcomes, points)
    if submission.edited:
        script.doubt("The file was edited after saving.")
    return script


def hundredths(points: float) -> float:
    """Halves go up, whatever binary fractions make of them."""
    return math.floor(100 * points + 0.5 + 1e-9) / 100


def _by_student(scripts: list[Script]) -> list[list[Script]]:
    """Files with one identifier are one student's, unless a platform had them from different accounts."""
    by_identifier = defaultdict(list)
    for script in scripts:
        by_identifier[identity(script.student)].append(script)
    groups: list[list[Script]] = []
    for namesakes in by_identifier.values():
        sent = [account for script in namesakes for account in script.accounts]
        by_account = defaultdict(list)
        for script in namesakes:
            by_account[script.account].append(script)
        distinct = {(account, account.box): account for account in sent}.values()
        one_person = all(a.may_be(b) for a in distinct for b in distinct)
        groups += [namesakes] if one_person else by_account.values()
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
    if chosen.accounts and chosen.accounts[0].late:
        chosen.doubt("Handed in late (LATE in Canvas).")
    chosen.accounts = list(dict.fromkeys(account for script in (chosen, *own) for account in script.accounts))
    if len(chosen.accounts) > 1:
        chosen.doubt(f"Files came from {listed(chosen.accounts, 3)}.")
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
            script.doubt(f"The same identifier also came from {listed(others, 3)}.")
        if others := [s.student for s in by_account.get(script.account, ()) if s is not script]:
            script.doubt(f"The same account also handed in as {listed(others, 3)}.")


def _note_faults(
    scripts: list[Script], faulty: list[Refused], typed: dict[str, str], accounts: dict[str, Account]
) -> list[Unmarked]:
    """Note each file that could not be marked on its student's row. Returns the accounts that have no other."""
    rows = _Rows(scripts)
    for name, cause in faulty:
        for row in rows.owning(name, typed.get(name, ""), accounts.get(name)):
            note = f"The file {printable(name.rpartition('/')[2])} was not marked: {cause}"
            row.notes += [note] * (len(row.notes) < _MOST_NOTES)
    for name in filter(is_receipt, sorted(accounts)):
        for row in rows.owning(name, "", accounts[name]):
            if isinstance(row, Unmarked) and not row.notes:
                row.notes.append("The attempt has no file.")
    return rows.unmarked


class _Rows:
    """The gradebook's rows, by what may tie a damaged file to one."""

    def __init__(self, scripts: list[Script]) -> None:
        self.unmarked: list[Unmarked] = []
        self._by_account = defaultdict[str, list[Script | Unmarked]](list)
        self._by_identifier = defaultdict[str, list[Script | Unmarked]](list)
        self._by_file_name = defaultdict[str, list[Script | Unmarked]](list)
        for script in scripts:
            self._by_identifier[identity(script.student)].append(script)
            self._by_file_name[_bare(f"{script.submission.title}-{script.student}.json")].append(script)
            for name in {account.name for account in script.accounts}:
                self._by_account[name].append(script)

    def owning(self, file: str, student: str, account: Account | None) -> list[Script | Unmarked]:
        """By the account, or else by the identifier in the file or in its name. A new account gets a row."""
        by_name = self._by_file_name.get(_bare(file.rpartition("/")[2]), [])
        claimed = self._by_identifier.get(identity(student), []) if student else by_name
        if account is None:
            return claimed
        namesakes = self._by_account[account.name]
        if own := [row for row in namesakes if account in row.accounts]:
            return own
        elsewhere = [row for row in namesakes if all(map(account.may_be, row.accounts))]
        if own := elsewhere * (len(elsewhere) == 1) or [
            x for x in claimed if x in elsewhere or not x.accounts
        ]:
            return own
        self.unmarked.append(row := Unmarked(student, file, [account]))
        namesakes.append(row)
        return [row]


def _bare(file: str) -> str:
    """The letters and digits of a file's name, without the "(1)" that a browser adds to a second download."""
    return re.sub(r"\(\d+\)(?=\.json$)|[\W_]", "", file.casefold())
