"""What every question has: its words, the tables that it gives, and how an answer is read and marked."""

import math
import re
import unicodedata
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import Any, ClassVar, NamedTuple

import numpy as np

from qsapviz.model import Floats, InputError, Instance, format_number
from qsapviz.teaching.narration import Maths, named
from qsapviz.words.wording import quoted

#: Exercises' costs have at most three decimals, so this forgives rounding error and nothing else.
TOLERANCE = 1e-5
LONGEST_CELL = 12

_NUMBER = re.compile(r"[+-]?(?:[0-9]+\.?[0-9]*|\.[0-9]+)")
_FORBIDDEN = ("∞", "inf", "infinity", "oo")

#: A mistake's name, the answer that it produces, and what to tell the student.
Slip = tuple[str, Any, str]


@dataclass(frozen=True)
class Feedback:
    """``slip`` names a recognised mistake; ``wrong`` lists the wrong cells as (row, column).

    The ``text`` on a wrong answer never holds part of the right one. A ``hint`` may, and is for practice only.
    """

    right: bool
    text: str
    slip: str = ""
    wrong: tuple[tuple[int, int], ...] = ()
    hint: str = ""


class Grid(NamedTuple):
    """A table that a question shows. Unless they are named, its rows and columns are the processors."""

    title: Maths
    note: str
    rows: str | None
    columns: str
    texts: list[list[str]]
    row_names: Sequence[str] | None = None
    column_names: Sequence[str] | None = None
    #: Whether it holds an earlier answer, and so is left off a printed sheet.
    carried: bool = False


def shown(value: float) -> str:
    return format_number(round(float(value), 6))


def added(values: Sequence[float]) -> str:
    """A sum, written out."""
    terms = [f"({shown(x)})" if k and x < 0 else shown(x) for k, x in enumerate(values)]
    return " + ".join(terms) + f" = {shown(sum(values))}" * (len(values) > 1)


def texts_of(values: Any) -> list[list[str]]:
    return [list(map(shown, row)) for row in np.atleast_2d(values).tolist()]


def same(a: Any, b: Any) -> Any:
    """Cell by cell, whether two costs are equal. ∞ equals ∞."""
    return (a <= b + TOLERANCE) & (b <= a + TOLERANCE)


def arc_name(instance: Instance, arc: int) -> str:
    return "–".join(named(instance.processes[node]) for node in instance.graph.ends[arc])


def whole_numbers(answer: Any, allowed: range, count: int | None = None) -> list[int]:
    """Check an answer that was given by clicking. Only a damaged file fails here."""
    fits = isinstance(answer, list | tuple) and count in (None, len(answer))
    if not fits or not all(isinstance(x, int) and not isinstance(x, bool) and x in allowed for x in answer):
        raise InputError("This is not an answer to this question.")
    return [int(x) for x in answer]


@dataclass
class Question:
    """An answer is plain JSON data. One that cannot be marked is an ``InputError``, and costs no try."""

    #: The form in which it is answered: choose, options, table, fields, arcs or tree.
    kind: ClassVar[str]
    #: Whether a right answer earns a half after a wrong one.
    second_chance: ClassVar[bool] = True
    instance: Instance

    @property
    def title(self) -> str:
        raise NotImplementedError

    @property
    def prompt(self) -> str:
        raise NotImplementedError

    @property
    def printed_prompt(self) -> str:
        """The prompt on paper, where nothing is clicked and no earlier answer is shown."""
        return self.prompt

    @property
    def skill(self) -> str:
        """The title without what differs from student to student, for a class's statistics."""
        return self.title

    @property
    def formula(self) -> Maths | None:
        return None

    def given(self) -> list[Grid]:
        return []

    def printed_given(self) -> list[Grid]:
        """Without an earlier answer."""
        return [grid for grid in self.given() if not grid.carried]

    def read(self, answer: Any) -> Any:
        """The answer, checked, as it is stored."""
        raise NotImplementedError

    def mark(self, answer: Any) -> Feedback:
        raise NotImplementedError

    def model_answer(self) -> Any:
        raise NotImplementedError

    def describe(self, answer: Any) -> str:
        """An answer that has been read, on one line."""
        raise NotImplementedError

    def conclusion(self, answer: Any) -> str:
        """What the exercise has shown, if this right answer ends it. For practice, where all before is right too."""
        return ""


class Options(Question):
    """The answer is the number of one of a few ``options``."""

    kind = "options"

    @property
    def options(self) -> Sequence[str]:
        raise NotImplementedError

    @property
    def printed_prompt(self) -> str:
        return f"{self.prompt} Put a cross in one box."

    def read(self, answer: Any) -> Any:
        return whole_numbers([answer], range(len(self.options)))[0]

    def describe(self, answer: Any) -> str:
        return self.options[answer]


class Numbers(Question):
    """The answer is cells as text or numbers, row by row: of the table ``blank``, or one row of ``fields``."""

    kind = "table"
    #: What to say when no slip explains a wrong answer.
    advice: ClassVar[str] = ""

    @property
    def expected(self) -> Floats:
        raise NotImplementedError

    @property
    def working(self) -> str:
        """How the answer comes about, for a student who has asked to see it."""
        return ""

    def slips(self) -> Iterator[Slip]:
        """The answers that common mistakes produce, the likeliest first."""
        raise NotImplementedError

    @property
    def blank(self) -> Grid:
        """The table to fill in; its texts are empty."""
        raise NotImplementedError

    @property
    def fields(self) -> Sequence[str]:
        raise NotImplementedError

    @property
    def may_be_forbidden(self) -> bool:
        """Whether ∞ can occur, judged from the instance and not from the answer."""
        tables = [self.instance.execution, *map(self.instance.arc_table, self.instance.arcs)]
        return any(np.isinf(table).any() for table in tables)

    def read(self, answer: Any) -> list[list[str]]:
        height, width = self.expected.shape
        rows = answer if isinstance(answer, list) else []
        if len(rows) != height or not all(isinstance(row, list) and len(row) == width for row in rows):
            raise InputError(f"This is not an answer to this question, which needs {height} × {width} cells.")
        texts = [[str(cell).strip() for cell in row] for row in rows]
        self.values(texts)
        return texts

    def values(self, answer: Any) -> Floats:
        return np.array(
            [[self._cell(str(x), r, c) for c, x in enumerate(row)] for r, row in enumerate(answer)]
        )

    def _cell(self, typed: str, r: int, c: int) -> float:
        text = unicodedata.normalize("NFKC", typed).strip().lower()
        text = text.replace(",", ".").replace("−", "-").replace("–", "-")
        if len(text) <= LONGEST_CELL and _NUMBER.fullmatch(text):
            return float(text)
        if text in _FORBIDDEN and self.may_be_forbidden:
            return math.inf
        cause = f"{quoted(typed.strip()[:LONGEST_CELL])} is not a number" if text else "the cell is empty"
        if text in _FORBIDDEN:
            cause = "nothing here is forbidden, so ∞ cannot occur"
        place = self.fields[c] if self.kind == "fields" else f"Row {r + 1}, column {c + 1}"
        raise InputError(f"{place}: {cause}.")

    def mark(self, answer: Any) -> Feedback:
        return mark_numbers(self.values(self.read(answer)), self.expected, self.slips(), self.advice)

    def model_answer(self) -> list[list[str]]:
        return texts_of(self.expected)

    def describe(self, answer: Any) -> str:
        return " / ".join(" ".join(row) for row in answer)


def mark_numbers(answer: Floats, expected: Floats, slips: Iterable[Slip], advice: str) -> Feedback:
    agree = same(answer, expected)
    if agree.all():
        return Feedback(True, "Every cell is right." if answer.size > 1 else "")
    wrong = tuple((r, c) for r, c in np.argwhere(~agree).tolist())
    for slip, values, text in slips:
        if same(answer, np.asarray(values, float)).all():
            return Feedback(False, text, slip, wrong)
    cells = "The marked cell is wrong. " if len(wrong) == 1 else f"The {len(wrong)} marked cells are wrong. "
    return Feedback(False, cells * (answer.size > 1) + advice, "arithmetic", wrong)
