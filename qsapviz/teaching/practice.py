"""One student's way through an exercise. The questions follow the student's own choices and tables."""

import csv
import io
import secrets
from dataclasses import dataclass, field
from typing import Any

from qsapviz.formats.spreadsheet import spreadsheet_safe, with_byte_order_mark
from qsapviz.model import InputError
from qsapviz.teaching.asking import Feedback, Question
from qsapviz.teaching.exercises import Exercise

#: For each question reached, the answers given in order; None stands for "show the answer".
Log = list[list[Any]]

#: Wrong answers to one question that practice remembers.
_MOST_TRIES = 20


@dataclass
class Mark:
    """How one question went."""

    question: Question
    #: Each answer that was given, with its marking.
    tries: list[tuple[Any, Feedback]] = field(default_factory=list)
    revealed: bool = False
    #: The answer that stands, right or not; None while the question is open.
    answer: Any = None
    points: float = 0.0

    @property
    def closed(self) -> bool:
        return self.answer is not None

    @property
    def slips(self) -> list[str]:
        return [feedback.slip for _, feedback in self.tries if not feedback.right]

    @property
    def tried(self) -> Any:
        """The latest answer."""
        return self.tries[-1][0] if self.tries else None


class Attempt:
    """Practice, or with a limit on ``tries`` homework, in which nothing is ever revealed.

    A question earns 1 at the first try and a half at a later one. In homework a wrong answer that stands is
    carried into the following questions, so that they neither show the right one nor charge for it again.
    """

    def __init__(self, exercise: Exercise, tries: int | None = None) -> None:
        self.exercise, self.tries = exercise, tries
        self._questions = exercise.questions()
        self.marks = [Mark(next(self._questions))]
        self.feedback: Feedback | None = None
        self.finished = False
        #: A random stamp for each state that it has been in or has replaced, the present one last. It shows that a
        #: copy in another tab is older, even where an answer has been changed since.
        self.lineage: list[str] = []
        self.stamp()

    def stamp(self) -> None:
        self.lineage.append(secrets.token_hex(4))

    @classmethod
    def replayed(cls, exercise: Exercise, log: Any, tries: int | None = None) -> "Attempt":
        """The attempt with this ``log``, marked afresh. A log that no attempt has is an ``InputError``."""
        attempt = cls(exercise, tries)
        if not isinstance(log, list) or not all(isinstance(answers, list) for answers in log):
            raise InputError("The answers must be a list of lists.")
        for number, answers in enumerate(log, 1):
            try:
                if number > 1:
                    if not attempt.may_advance:
                        raise InputError("The question before it is not answered.")
                    attempt.advance()
                if len(answers) > _MOST_TRIES + 1:
                    raise InputError("It has more answers than tries.")
                for answer in answers:
                    if attempt.finished or attempt.current.closed:
                        raise InputError("It has more answers than were asked for.")
                    attempt.reveal() if answer is None else attempt.answer(answer)
            except InputError as error:
                raise InputError(f"Question {number}: {error}") from None
        return attempt

    @property
    def log(self) -> Log:
        log = [[answer for answer, _ in mark.tries] + [None] * mark.revealed for mark in self.marks]
        return [*log, []] if self.finished else log

    @property
    def given(self) -> Log:
        """The log without a question that has only been opened."""
        return [answers for answers in self.log if answers]

    @property
    def current(self) -> Mark:
        return self.marks[-1]

    @property
    def total(self) -> int:
        return self.exercise.total

    @property
    def score(self) -> tuple[float, int]:
        """The points so far, and the number of questions answered."""
        return sum(mark.points for mark in self.marks), sum(mark.closed for mark in self.marks)

    @property
    def answered(self) -> int:
        return sum(bool(mark.tries) or mark.revealed for mark in self.marks)

    @property
    def silent(self) -> bool:
        """Whether the current question gets no verdict, and so may be answered again until it is left.

        Among a few options a verdict would be the answer. A reduction always gets one: it must be legal.
        """
        kind = self.current.question.kind
        return self.tries is not None and kind != "choose" and (self.tries == 1 or kind == "options")

    @property
    def may_advance(self) -> bool:
        mark = self.current
        may_stand = self.tries is not None and bool(mark.tries) and mark.question.kind != "choose"
        return not self.finished and (mark.closed or may_stand)

    def answer(self, answer: Any) -> None:
        mark, limit = self.current, self.tries or _MOST_TRIES
        if self.finished or (mark.closed and not self.silent):
            return
        answer = mark.question.read(answer)
        self.feedback = feedback = mark.question.mark(answer)
        self.stamp()
        if self.silent:
            mark.tries.clear()
        # The same answer again is a double click, and no new try.
        if feedback.right or (answer != mark.tried and len(mark.tries) < limit):
            mark.tries.append((answer, feedback))
        count = len(mark.tries)
        mark.points = 0.0
        if feedback.right and count <= (limit if mark.question.second_chance else 1):
            mark.points = 1.0 if count == 1 else 0.5
        spent = self.tries == count and mark.question.kind != "choose"
        if feedback.right or self.silent or spent:
            mark.answer = answer

    def reveal(self) -> None:
        if self.tries is not None:
            raise InputError("Homework does not show answers.")
        if not (mark := self.current).closed:
            mark.revealed, mark.answer = True, mark.question.read(mark.question.model_answer())
            self.feedback = mark.question.mark(mark.answer)

    def advance(self) -> None:
        if not self.may_advance:
            return
        if not (mark := self.current).closed:
            mark.answer = mark.tried
        self.feedback = None
        try:
            self.marks.append(Mark(self._questions.send(mark.answer)))
        except StopIteration:
            self.finished = True

    def result_csv(self, student: str = "") -> str:
        """A row for each question answered in practice."""
        text = io.StringIO()
        writer = csv.writer(text)
        columns = "student level seed number of question wrong_tries slips revealed points topic"
        writer.writerow(columns.split())
        who = [spreadsheet_safe(student), self.exercise.level, self.exercise.seed]
        for number, mark in enumerate((mark for mark in self.marks if mark.closed), 1):
            slips = "; ".join(dict.fromkeys(mark.slips))
            how = [len(mark.slips), slips, "yes" if mark.revealed else "no", f"{mark.points:g}"]
            writer.writerow([*who, number, self.total, mark.question.title, *how, self.exercise.topic])
        return with_byte_order_mark(text.getvalue())
