"""A course platform's exported sheet of marks: its students' rows, and what each column takes.

Headings are translated, so the platforms are told by the shape of what they write, and by the cells.
"""

import re
from collections import Counter
from collections.abc import Mapping
from functools import cached_property

from qsapviz.model import InputError
from qsapviz.teaching.homework.sheet_text import Cell, SheetText
from qsapviz.teaching.homework.sheet_values import NO, YES, decimal_sign, is_blank, is_number, number, tidy
from qsapviz.words.wording import listed, quoted

_AMOUNT = r"\d(?:[\d.,'’]| (?=\d{3}))*(?<![.,])"
#: Week 3 (4711)
_CANVAS = re.compile(r"(?P<title>.+) \(\d+\)")
#: Week 3 [Total Pts: 10 Score] |4711
_BLACKBOARD = re.compile(rf"(?P<title>.+) \[[^\[\d]*(?P<most>{_AMOUNT})?[^\[]*\] ?\|\d+")
#: Week 3 Points Grade <Numeric MaxPoints:10 Weight:5>
_BRIGHTSPACE = re.compile(rf"(?P<title>.+?) Points Grade(?: <[^<\d]*(?P<most>{_AMOUNT})?[^<]*>)?")
#: Week 3 (out of 20), Week 3 (max. 20), Week 3 /20
_OUT_OF = re.compile(
    rf"(?P<title>.+?) ?[(\[]?(?:(?<!\d)/|\b(?:out of|max[^\W\d]*[.:]?)) ?(?P<most>{_AMOUNT})[^\d]*",
    re.IGNORECASE,
)
#: Assignment: Week 3 (Real). An item that was added to the gradebook by hand has no activity before its title.
_MOODLE = re.compile(r"(?:(?P<activity>[^:]+): ?)?(?P<title>.+?) ?\((?P<display>[^(\d]{2,})\)")
_HEADINGS = (_CANVAS, _BLACKBOARD, _BRIGHTSPACE, _OUT_OF, _MOODLE)
_LONGEST_HEADING = 400

#: Moodle's "Participant 4711" or "Teilnehmer/in4711".
PARTICIPANT = re.compile(r"(?P<word>\D{3,}?|[^\x00-\u024f]{2}) ?(?P<number>\d+)")
#: A worksheet is told by its order of columns. If they were moved, these words of Moodle's still tell.
_PARTICIPANT_WORD = re.compile(
    r"part[ie]cipant|teilnehm|deelnemer|delta[gk]|osallistuja|uczestnik|участник|参[加与]者"
)
_GRADE_HEADINGS = {
    "grade",
    "bewertung",
    "note",
    "calificación",
    "nota",
    "valutazione",
    "cijfer",
    "ocena",
    "оценка",
}
_POSSIBLE = re.compile(r"points possible|out of|maximum|max(\.|imum)? (points|marks?)", re.IGNORECASE)
_PERCENTAGE = re.compile(r"%|p[eo]u?rcent|pro[czs]ent|процент", re.IGNORECASE)
_NOT_POINTS = re.compile(r"letter|lettre|letra|lettera|note|notenstufe|feedback", re.IGNORECASE)
#: Canvas has at least a name, a number and a login before its first assignment.
_CANVAS_LEADING = 3
#: In Moodle's worksheet, "Grade can be changed" is among so many columns after the grade.
_LOCK_REACH = 4
#: It has at least the participant, the grade and one more column.
_WORKSHEET_WIDTH = 3

ANONYMOUS_ADVICE = (
    "In Canvas, turn anonymous grading off for the assignment, or post its grades. Then export the gradebook "
    "and download the submissions again."
)


class PlatformSheet:
    """``rows`` are the students': a text for each of the ``headings``."""

    def __init__(self, data: bytes) -> None:
        self._file = SheetText(data)
        top, *records = _from_headings(self._file.records)
        self.headings = [tidy(cell.text) for cell in top]
        self._styles = [_style(heading) for heading in self.headings]
        self._records: list[list[Cell]] = []
        self.rows: list[list[str]] = []
        #: Canvas's row under the headings, with the most that each column takes.
        self._possible = [""] * len(top)
        for record in records:
            row = self._row(record)
            if self._is_about_columns(row):
                self._possible = row
            # Canvas may add a row on how marks are posted, which is empty where the names are.
            elif any(row[:4]):
                self._records.append(record)
                self.rows.append(row)
        if not self.rows:
            raise InputError("The sheet has no student under its headings.")
        if not self._is_moodles_gradebook():
            self._styles = [None if match and match.re is _MOODLE else match for match in self._styles]

    def _is_moodles_gradebook(self) -> bool:
        """A heading such as "Week 3 (homework)" could be anybody's. Moodle ends each row with the export's time."""
        last = self._constant(len(self.headings) - 1)
        return re.fullmatch(r"\d{10}", last) is not None or any(
            self._part_of_heading(k, "activity")
            or self._part_of_heading(k, "display") == "Real"
            or "-" in self.cells(k)
            for k in range(len(self.headings))
            if self._has_style(k, _MOODLE)
        )

    def _row(self, record: list[Cell]) -> list[str]:
        width = len(self.headings)
        texts = [tidy(cell.text) for cell in record]
        if any(texts[width:]):
            line = self._file.line_of(record)
            raise InputError(f"Line {line} has more cells than there are headings. Export the sheet again.")
        return (texts + [""] * width)[:width]

    def _is_about_columns(self, row: list[str]) -> bool:
        """Whether this is "Points Possible", which in any language has a name but no number or login."""
        words = [text for text in row if text and not is_number(text) and not text.startswith("(")]
        if len(words) == 1 and _POSSIBLE.fullmatch(words[0]):
            return True
        first = next((k for k in range(len(row)) if self._has_style(k, _CANVAS)), 0)
        return not self.rows and first >= _CANVAS_LEADING and bool(row[0]) and not any(row[1:_CANVAS_LEADING])

    def _has_style(self, column: int, style: re.Pattern[str]) -> bool:
        match = self._styles[column]
        return match is not None and match.re is style

    def _part_of_heading(self, column: int, name: str) -> str:
        match = self._styles[column]
        return (match.groupdict().get(name) or "").strip() if match else ""

    def cells(self, column: int) -> list[str]:
        return [row[column] for row in self.rows]

    def title(self, column: int) -> str:
        """The title of the platform's assignment, if the heading is in the style of one."""
        return self._part_of_heading(column, "title")

    @property
    def is_from_canvas(self) -> bool:
        titled = any(self._has_style(k, _CANVAS) for k in range(len(self.headings)))
        return "SIS Login ID" in self.headings or (titled and any(self._possible))

    @property
    def is_from_blackboard(self) -> bool:
        return any(self._has_style(k, _BLACKBOARD) for k in range(len(self.headings)))

    @cached_property
    def participants(self) -> int | None:
        """The column of Moodle's grading worksheet in which every row has the same word before a number."""
        if len(self.headings) < _WORKSHEET_WIDTH:
            return None
        for k in self._participant_candidates():
            matches = [PARTICIPANT.fullmatch(text) for text in self.cells(k) if text]
            words = Counter(match["word"] for match in matches if match and not match["word"].isupper())
            if len(words) == 1 and 2 * words.total() > len(matches) and not min(words).islower():
                return k
        return None

    def _participant_candidates(self) -> list[int]:
        """The columns with a known word for a participant, and then those where Moodle puts any such word."""
        every = range(len(self.headings))
        named = [k for k in every if any(_PARTICIPANT_WORD.match(text.casefold()) for text in self.cells(k))]
        return named + [k for k in every if k == 0 or self.headings[k].casefold().startswith("id")]

    @cached_property
    def worksheet_grade(self) -> int | None:
        """The worksheet's column for marks. The one after it repeats the maximum, or the scale, in every row."""
        if self.participants is None:
            return None
        named = [k for k, heading in enumerate(self.headings) if heading.casefold() in _GRADE_HEADINGS]
        if len(named) == 1:
            return named[0]
        every = range(len(self.headings) - 1)
        found = [k for k in every if self._is_before_scale(k)] or [
            k
            for k in every
            # A date that is not there yet is "-", and a grade is left empty.
            if is_number(self._constant(k + 1)) and all(not x or is_number(x) for x in self.cells(k))
        ]
        return found[-1] if found else None

    def _constant(self, column: int) -> str:
        """What all the rows that say anything say in this column, or nothing."""
        texts = set(self.cells(column)) - {""} if column < len(self.headings) else set()
        return texts.pop() if len(texts) == 1 else ""

    def _is_before_scale(self, column: int) -> bool:
        """Moodle lists a scale's words in each row, one on a line."""
        after = column + 1
        if after >= len(self.headings) or not self._constant(after):
            return False
        listings = [record[after].text for record in self._records if after < len(record)]
        named = self.headings[after].casefold() in ("scale", "skala", "barème", "escala", "scala", "schaal")
        words = {"", *map(tidy, listings[0].splitlines())}
        listed_in_all = len(listings) > 1 and "\n" in listings[0] and all(listings)
        return named or (listed_in_all and words.issuperset(self.cells(column)))

    def is_moodles(self, column: int) -> bool:
        return self.participants is not None or self._has_style(column, _MOODLE)

    def why_no_marks(self, column: int) -> str:
        """Why the platform would not import points from this column; empty if it would."""
        marks = [text for text in self.cells(column) if not is_blank(text)]
        if self._possible[column].startswith("("):
            return "Canvas works it out, and ignores changes to it."
        if self.is_from_canvas and set(self.cells(column)) == {"N/A"}:
            return f"It says N/A in every row, as it does while grading is anonymous. {ANONYMOUS_ADVICE}"
        if self.worksheet_grade not in (None, column):
            return "Moodle takes a worksheet's marks from one column only."
        on_scale = self.participants is not None and self._is_before_scale(column)
        if self._has_style(column, _MOODLE):
            display = self._part_of_heading(column, "display")
            again = "Export the grades again with the display type Real."
            if _PERCENTAGE.search(display) or any(text.endswith("%") for text in marks):
                return f"It shows percentages, but Moodle would import them as points. {again}"
            if _NOT_POINTS.fullmatch(display):
                return f"It holds words, not points. {again}"
            on_scale = bool(marks) and not any(map(is_number, marks))
        if on_scale:
            return "It is graded on a scale of words. In Moodle, set the grade's type to Point, and export again."
        return ""

    def locked_rows(self, column: int) -> set[int]:
        """Those in which Moodle's worksheet says No under "Grade can be changed"."""
        if self.participants is None:
            return set()
        grade = self.headings[column].casefold()
        about_grade = [k for k, heading in enumerate(self.headings) if grade in heading.casefold()]
        for k in (*about_grade, *range(column + 1, min(column + 1 + _LOCK_REACH, len(self.headings)))):
            if self.says_yes_or_no(k):
                return {r for r, answer in enumerate(self._answers(k)) if answer in NO}
        return set()

    def _answers(self, column: int) -> list[str]:
        return [text.casefold().rstrip(".") for text in self.cells(column)]

    def says_yes_or_no(self, column: int) -> bool:
        answers = self._answers(column)
        return any(answers) and set(answers) <= YES | NO | {""}

    def columns_named(self, name: str) -> list[int]:
        """Those with this heading, or else with this title, in any capitals."""
        every = range(len(self.headings))
        wanted = tidy(name).casefold()
        return (
            [k for k in every if self.headings[k] == tidy(name)]
            or [k for k in every if self.headings[k].casefold() == wanted != ""]
            or [k for k in every if self.title(k).casefold() == wanted != ""]
        )

    def column(self, name: str, among: list[int]) -> int:
        """The one column with this name. ``among`` are those that take marks."""
        named = self.columns_named(name)
        found = [k for k in named if k in among]
        if len(found) > 1:
            raise InputError(
                f"{quoted(name)} fits several columns: {listed(self.headings[k] for k in found)}."
            )
        if found:
            return found[0]
        if not named:
            raise InputError(f"There is no column {quoted(name)}. {self.offer(among)}")
        cause = self.why_no_marks(named[0])
        sentences = [f"The column {quoted(name)} takes no marks.", cause]
        if among or not cause:
            sentences.append(self.offer(among))
        raise InputError(" ".join(filter(None, sentences)))

    def offer(self, columns: list[int]) -> str:
        if not columns:
            return "Create the assignment on the platform, and export the sheet again."
        return "Choose from " + ", ".join(f"'{self.headings[k]}'" for k in columns) + "."

    @cached_property
    def _point(self) -> str:
        """The decimal sign of the sheet's numbers, if any of them shows it."""
        signs = Counter(filter(None, (decimal_sign(x) for row in (self._possible, *self.rows) for x in row)))
        return max(signs, key=signs.__getitem__, default="")

    def value(self, text: str) -> float | None:
        """A number of this sheet. Moodle's worksheet never groups thousands, so its one sign is the decimal one."""
        own_sign = "".join(sign for sign in ".," if sign in text) if self.participants is not None else ""
        return number(text, self._point or own_sign)

    def out_of(self, column: int) -> float | None:
        """The most points that the platform expects, where the sheet says."""
        if stated := self._part_of_heading(column, "most"):
            return number(stated, "." if "Total Pts" in self.headings[column] else self._point) or None
        if self._possible[column]:
            return self.value(self._possible[column]) or None
        if self.headings[column] == "Grade" and (maxima := self.columns_named("Maximum grade")):
            return self.value(self._constant(maxima[0])) or None
        if column == self.worksheet_grade:
            maxima = [k for k in range(len(self.headings)) if k != column and is_number(self._constant(k))]
            return self.value(self._constant(maxima[0] if len(maxima) == 1 else column + 1)) or None
        if self.is_maximum(column + 1):
            return self.value(self._constant(column + 1)) or None
        return 100 if self._percent_sign(column) or self.headings[column].endswith(("%", "(%)")) else None

    def is_maximum(self, column: int) -> bool:
        """Whether the column repeats another's maximum, as "Week 3 - Max Points" does."""
        return (
            is_number(self._constant(column))
            and "max" in self.headings[column].casefold()
            and not self.title(column)
        )

    def _percent_sign(self, column: int) -> str:
        marks = [text for text in self.cells(column) if not is_blank(text)]
        return "%" if marks and all(text.endswith("%") for text in marks) else ""

    def filled(self, column: int, points: Mapping[int, float]) -> bytes:
        """The file with these rows' points, written as its other numbers are. Moodle imports only a point."""
        point = self._point or ("," if self._file.separator == ";" else ".")
        if self.is_moodles(column):
            point = "."
        unit = self._percent_sign(column)
        texts = ((self._records[r], f"{points[r]:.10g}".replace(".", point) + unit) for r in sorted(points))
        return self._file.replaced(column, texts)


def _style(heading: str) -> re.Match[str] | None:
    matches = (style.fullmatch(heading[:_LONGEST_HEADING]) for style in _HEADINGS)
    return next(filter(None, matches), None)


def _from_headings(records: list[list[Cell]]) -> list[list[Cell]]:
    """A title may stand above the headings. They fill about as many cells as the fullest row."""
    filled = [sum(bool(cell.text) for cell in record) for record in records]
    enough = max(2, max(filled) * 0.6)
    top = next((k for k, count in enumerate(filled) if count >= enough), None)
    if top is None:
        raise InputError("This is not a sheet of marks: it has no row of headings.")
    return records[top:]
