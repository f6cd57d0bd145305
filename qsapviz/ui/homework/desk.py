"""An open assignment, whose turn it is, and what happens when more of that student's work arrives."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from qsapviz.model import InputError
from qsapviz.teaching import progress
from qsapviz.teaching.homework import joining
from qsapviz.teaching.homework.assignment import Assignment, identity
from qsapviz.teaching.homework.submission import Homework, Rival
from qsapviz.words.wording import quoted

_MOST_STUDENTS = 6


class Notice(NamedTuple):
    """It shows until the answers are no longer this ``version``. Undo goes back to the work as it was ``before``."""

    text: str
    version: str
    before: dict[str, Any] | None = None


@dataclass
class Desk:
    """``students`` has the work of the last few who sat at it, by identity."""

    assignment: Assignment
    homework: Homework | None = None
    students: dict[str, Homework] = field(default_factory=dict)
    notice: Notice | None = None

    @property
    def key(self) -> str:
        return f"{self.assignment.code}:{identity(self.homework.student) if self.homework else ''}"

    def seat(self, student: str) -> Homework:
        known = self.students.get(identity(student)) or Homework(self.assignment, student)
        return self._put(known)

    def _put(self, homework: Homework) -> Homework:
        self.students.pop(student := identity(homework.student), None)
        self.students = dict([*self.students.items(), (student, homework)][-_MOST_STUDENTS:])
        self.homework = homework
        return homework

    def vacate(self) -> None:
        self.homework = self.notice = None

    def forget(self) -> None:
        """Vacate, and drop the seated student's work."""
        if self.homework:
            del self.students[identity(self.homework.student)]
        self.vacate()

    def take_kept(self, kept: Homework) -> None:
        """Seat its student, with what this browser has kept for them."""
        homework = self.seat(kept.student)
        if not homework.answered:
            homework.open = kept.open
        if joining.join(homework, kept, "this browser") and homework.attempts[homework.open].finished:
            homework.open_first_unfinished()

    def take_from_tab(self, other: Homework) -> None:
        assert self.homework is not None
        if changed := joining.join(self.homework, other, "another tab"):
            self.notice = Notice(f"Taken from another tab: {_exercises(changed)}.", self.homework.version)

    def take_file(self, other: Homework) -> None:
        homework = self.homework or self.seat(other.student)
        if identity(other.student) != identity(homework.student):
            raise InputError(
                f"These are the answers of {quoted(other.student)}, and you are working as "
                f"{quoted(homework.student)}. To go on as them, press “Not you?” and open the file again."
            )
        before = progress.homework_to_dict(self.assignment, homework) if homework.answered else None
        self.notice, changed = None, joining.join(homework, other, "the file")
        homework.open_first_unfinished()
        if changed:
            self.notice = Notice(f"Taken from the file: {_exercises(changed)}.", homework.version, before)
        elif not homework.rivals:
            self.notice = Notice("All of that file's answers are here already.", homework.version)

    def choose(self, rival: Rival, take: bool) -> None:
        if (homework := self.homework) and rival in homework.rivals:
            before = progress.homework_to_dict(self.assignment, homework)
            joining.choose(homework, rival, take)
            homework.open_first_unfinished()
            outcome = f"now has the answers from {rival.source}" if take else "keeps its answers"
            self.notice = Notice(f"Exercise {rival.exercise + 1} {outcome}.", homework.version, before)

    def undo(self) -> None:
        if self.notice and self.notice.before:
            # Without its lineages it is news to another tab, which would otherwise put the change back.
            homework = progress.homework_from_dict(self.notice.before | {"lineages": []})[1]
            assert homework is not None
            self._put(homework)
        self.notice = None


def _exercises(numbers: list[int]) -> str:
    return f"exercise{'s' * (len(numbers) > 1)} {', '.join(str(k + 1) for k in numbers)}"
