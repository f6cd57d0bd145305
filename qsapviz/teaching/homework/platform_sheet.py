"""A course platform's exported sheet of marks, in which one column is filled and every other byte stays."""

import codecs
import re
from collections import Counter
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from qsapviz.formats.files.text import decode
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError

#: A thousand students with five hundred columns.
MOST_BYTES = 5_000_000
# What the platforms write around an assignment's title: Canvas "Week 3 (4711)", Blackboard
# "Week 3 [Total Pts: 10 Score] |4711", and Moodle "Assignment: Week 3 (Real)".
_TITLED = re.compile(r"(.+) \(\d+\)|(.+) \[[^\[]*\] ?\|\d+|[^:]+: (.+) \([^(]+\)")
_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_POSSIBLE = re.compile(r"points\spossible", re.IGNORECASE)


class _Cell(NamedTuple):
    """Where a cell is in the file's text, with its quotation marks, and what it says."""

    start: int
    end: int
    text: str


class PlatformSheet:
    """``rows`` are the students': a text for each of the ``headings``."""

    def __init__(self, data: bytes) -> None:
        self._text, self._encoding = _decoded(data)
        tables = {mark: list(_records(self._text, mark)) for mark in ",;\t"}
        self._separator = max(tables, key=lambda mark: _evenness(tables[mark]))
        records = tables[self._separator]
        # A title may stand above the headings.
        filled = [sum(bool(cell.text) for cell in record) for record in records]
        top = next((k for k, count in enumerate(filled) if count >= max(2, max(filled) / 2)), None)
        if top is None:
            raise InputError("This is not a sheet of marks: it has no row of headings.")
        self.headings = [cell.text for cell in records[top]]
        self._records: list[list[_Cell]] = []
        self.rows: list[list[str]] = []
        #: Canvas's row under the headings, with the most that each column takes.
        self._possible = [""] * len(self.headings)
        for record in records[top + 1 :]:
            row = [cell.text for cell in record] + [""] * len(self.headings)
            if any(row[len(self.headings) :]):
                line = self._text.count("\n", 0, record[0].start) + 1
                raise InputError(
                    f"Line {line} has more cells than there are headings. Export the sheet again."
                )
            if any(_POSSIBLE.fullmatch(text) for text in row):
                self._possible = row
            # Canvas may add a row on how marks are posted, which is empty where the names are.
            elif any(row[:4]):
                self._records.append(record)
                self.rows.append(row[: len(self.headings)])
        if not self.rows:
            raise InputError("The sheet has no student under its headings.")

    def title(self, column: int) -> str:
        """The title of the platform's assignment, if the heading is in the style of one."""
        match = _TITLED.fullmatch(self.headings[column])
        return next(filter(None, match.groups())) if match else ""

    def is_read_only(self, column: int) -> bool:
        return self._possible[column] == "(read only)"

    def columns_named(self, name: str) -> list[int]:
        """Those with this heading, or else with this title, in any capitals."""
        every, wanted = range(len(self.headings)), name.strip().casefold()
        return (
            [k for k in every if self.headings[k] == name]
            or [k for k in every if self.headings[k].casefold() == wanted != ""]
            or [k for k in every if self.title(k).casefold() == wanted != ""]
        )

    def column(self, name: str, among: list[int]) -> int:
        """The one column with this name. ``among`` are those that take marks."""
        found = self.columns_named(name)
        if len(found) > 1:
            raise InputError(
                f"{quoted(name)} fits several columns: {listed(self.headings[k] for k in found)}."
            )
        if found and found[0] in among:
            return found[0]
        cause = (
            f"The column {quoted(name)} takes no marks." if found else f"There is no column {quoted(name)}."
        )
        raise InputError(f"{cause} {self.offer(among)}")

    def offer(self, columns: list[int]) -> str:
        if not columns:
            return "Create the assignment on the platform, and export the sheet again."
        return "Choose from " + ", ".join(f"'{self.headings[k]}'" for k in columns) + "."

    def out_of(self, column: int) -> float | None:
        """The most points that the platform expects, where the sheet says."""
        stated = [self._possible[column], *re.findall(r"\[[^\[:]*:([^\[\]]*)\]", self.headings[column])]
        if self.headings[column] == "Grade":
            stated += [self.rows[0][k] for k in self.columns_named("Maximum grade")]
        match = _NUMBER.search(" ".join(stated))
        return float(match[0].replace(",", ".")) if match else None

    def filled(self, column: int, points: Mapping[int, float]) -> bytes:
        """The file with these rows' points, written as its other numbers are."""
        cells = (text for row in (self._possible, *self.rows) for text in row if _NUMBER.fullmatch(text))
        signs = Counter(sign for text in cells for sign in ".," if sign in text)
        point = max(signs, key=signs.__getitem__, default="," if self._separator == ";" else ".")
        pieces, done = [], 0
        for row, value in sorted(points.items()):
            record, text = self._records[row], f"{value:.10g}".replace(".", point)
            # A row may stop short of the column.
            start, end, _ = record[column] if column < len(record) else (record[-1].end, record[-1].end, "")
            if self._separator in text or self._text.startswith('"', start, end):
                text = f'"{text}"'
            pieces += [self._text[done:start], self._separator * (column + 1 - len(record)), text]
            done = end
        return "".join([*pieces, self._text[done:]]).encode(self._encoding)


def _decoded(data: bytes) -> tuple[str, str]:
    """Text with its byte-order mark and its line ends, and the encoding that gives the same bytes back."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("This is a workbook or a ZIP. Export the platform's sheet as CSV or as plain text.")
    if len(data) > MOST_BYTES:
        raise InputError(f"This is not a sheet of marks: it is larger than {MOST_BYTES // 10**6} MB.")
    if not data.strip():
        raise InputError("The file is empty.")
    if b"\0" in data:
        encoding = "utf-16-be" if data.startswith((codecs.BOM_UTF16_BE, b"\0")) else "utf-16-le"
    else:
        encoding = decode(data)[1] or "utf-8"
    try:
        text = data.decode(encoding)
        if "\0" not in text and text.encode(encoding) == data:
            return text, encoding
    except UnicodeError:
        pass
    raise InputError("This is not text that can be written back unchanged. Export the sheet as UTF-8 CSV.")


def _records(text: str, separator: str) -> Iterator[list[_Cell]]:
    """The csv module does not say where a cell is, and would write the others back in its own way."""
    cell = re.compile(rf'(?: *"((?:[^"]|"")*+)" *|([^{separator}\r\n]*))({separator}|\r\n?|\n|\Z)')
    record = []
    for match in cell.finditer(text, text.startswith("\ufeff")):
        content = match[2] if match[1] is None else match[1].replace('""', '"')
        record.append(_Cell(match.start(), match.start(3), content.strip()))
        if match[3] != separator:
            yield record
            record = []


def _evenness(records: list[list[_Cell]]) -> tuple[int, int]:
    """The right separator gives the most rows one width."""
    widths = Counter(len(record) for record in records if len(record) > 1)
    return max(((count * (width - 1), width) for width, count in widths.items()), default=(0, 0))
