"""What a marked class comes to: the gradebook, and the commonest stumbles."""

import csv
import io
import re
from collections import Counter, defaultdict
from typing import NamedTuple

from qsapviz.formats import spreadsheet_safe
from qsapviz.teaching.homework.marking import MarkedClass
from qsapviz.words.wording import printable

Cell = str | float | None

# What a spreadsheet turns into something else: 007, 1e5, 3/4, 5%, MAR1, TRUE, and numbers of over 11 digits.
_MONTH = r"(jan|feb|mar|apr|may|jun|jul|aug|sep|oct|nov|dec)"
_MONTH += r"(uary|ruary|ch|il|e|y|ust|t|tember|ober|ember)?"
_CONVERTED = re.compile(
    rf"(?![1-9][0-9]{{0,10}}$)([($€£]?[.,]?\d[\d .,:/%)-]*(e[+-]?\d+|[ap]m?)?|[\d ./-]*{_MONTH}[ ./-]*\d+"
    rf"|\d+[ ./-]*{_MONTH}|true|false)",
    re.IGNORECASE,
)


class Tally(NamedTuple):
    """``students`` of those ``among`` whom it could have happened."""

    name: str
    students: int
    among: int


def gradebook_rows(marked: MarkedClass) -> tuple[list[str], list[list[Cell]]]:
    """The headings, and a row for each student. One whose files could not be marked has no points, not 0."""
    assignment = marked.assignment
    exercises = [f"{k}. {task.title} (of {task.points:g})" for k, task in enumerate(assignment.tasks, 1)]
    headings = ["student", "points", "out_of", "percent", *exercises]
    headings += ["answered", "questions", "slips", "notes", "account", "saved_utc", "file"]
    questions = sum(task.common.total for task in assignment.tasks)
    rows: list[list[Cell]] = []
    for script in marked.scripts:
        percent = round(100 * script.total / assignment.points, 1) if assignment.points else 0.0
        slips = Counter(slip for outcome in script.outcomes for slip in outcome.slips).most_common()
        rows.append(
            [
                script.student,
                *(script.total, assignment.points, percent, *script.points),
                *(len(script.outcomes), questions),
                "; ".join(slip + f" ×{count}" * (count > 1) for slip, count in slips),
                *(" ".join(script.notes), script.account, f"{script.submission.saved:%Y-%m-%d %H:%M:%S}"),
                printable(script.file),
            ]
        )
    for other in marked.unmarked:
        rows.append(
            [
                other.student,
                *(None, assignment.points, None, *[None] * len(exercises)),
                *(None, questions),
                "",
                *(" ".join(other.notes), other.account, ""),
                printable(other.file),
            ]
        )
    return headings, rows


def gradebook_csv(marked: MarkedClass, semicolons: bool = False) -> str:
    """With a byte-order mark, which Excel needs. ``semicolons`` goes with decimal commas."""

    def cell(value: Cell) -> str:
        if isinstance(value, str | None):
            return spreadsheet_safe(value or "")
        return f"{value:.10g}".replace(".", "," if semicolons else ".")

    headings, rows = gradebook_rows(marked)
    text = io.StringIO()
    # All quoted, so that a program that guesses the other separator still cannot start a cell inside a name.
    writer = csv.writer(text, delimiter=";" if semicolons else ",", quoting=csv.QUOTE_ALL)
    writer.writerow(headings)
    for student, *rest in rows:
        name = f"'{student}" if _CONVERTED.fullmatch(str(student)) else cell(student)
        writer.writerow([name, *map(cell, rest)])
    return "\ufeff" + text.getvalue()


def hardest_questions(marked: MarkedClass) -> list[Tally]:
    """For each kind of question in each exercise: who slipped, among those who answered. The hardest first."""
    met, slipped = defaultdict(set), defaultdict(set)
    for student, script in enumerate(marked.scripts):
        for outcome in script.outcomes:
            name = f"{outcome.exercise + 1}. {outcome.skill}"
            met[name].add(student)
            if outcome.slips:
                slipped[name].add(student)
    tallies = [Tally(name, len(slipped[name]), len(students)) for name, students in met.items()]
    return sorted(tallies, key=lambda tally: (-tally.students, tally.among))


def commonest_slips(marked: MarkedClass) -> list[Tally]:
    """For each slip, how many students made it at least once. The commonest first."""
    made = Counter(
        slip for script in marked.scripts for slip in sorted({s for o in script.outcomes for s in o.slips})
    )
    return [Tally(slip, count, len(marked.scripts)) for slip, count in made.most_common()]
