"""Applying a reading: each cell goes where its row's and its column's roles say, or is reported as left out."""

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import chain

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import Table, aligned
from qsapviz.formats.tables.roles import HEADINGS, TableReading
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import (
    FORBIDDEN_WORDS,
    SPREADSHEET_ERROR,
    is_number,
    is_whole,
    read_numbers,
)
from qsapviz.formats.text.units import MEASURE, unit_in_heading, without_unit
from qsapviz.model import Floats, InputError
from qsapviz.words.wording import counted, listed, quoted

#: Cytoscape's ``a (pp) b``, ``a -> b`` and ``(a, b)``; then the forms that one name may have too.
BOTH_ENDS = re.compile(r"(.+?)(?: \([\w ]+\) | ?(?:-+>|=>|→) ?)(.+)|\(([^,()]+), ?([^,()]+)\)")
MAYBE_BOTH_ENDS = re.compile(r"(.+?)(?: [-–] |--|[ _]to[ _])(.+)|([^-–:/|]+)[-–:/|]([^-–:/|]+)")
_TRUTH = {"true": "1", "false": "0"}
_WHY = {
    "comment": " of comment",
    "title": " above the table",
    "remark": " below the table",
    "summary": " summing up the others",
    "end": " marking the end",
    "repeat": " repeating the heading",
    "total": " with the cost",
    "out": "",
}


@dataclass
class Data:
    """What a reading makes of a table. ``rows`` has the rows of each role, and ``titles`` names every column."""

    table: Table
    reading: TableReading
    rows: dict[str, list[Row]]
    heading: Row | None
    titles: list[str]

    @property
    def document(self) -> Document:
        return self.table.document

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(int(text) for row in self.rows["counts"] for text in row.cells if is_whole(text))

    def column(self, *roles: str) -> int | None:
        """The one column with such a role."""
        found = self.reading.having(*roles)
        if len(found) > 1:
            raise InputError(
                f"Only one column can be the {roles[0]}, not {listed(self.titles[k] for k in found)}."
            )
        return found[0] if found else None

    def cells(self, *roles: str) -> list[str] | None:
        """That column's cells in the rows of data."""
        if (k := self.column(*roles)) is None:
            return None
        texts = [row.cells[k] if k < len(row.cells) else "" for row in self.rows["data"]]
        for i in range(1, len(texts)) if self.reading.columns[k] == "grouped" else ():
            texts[i] = texts[i] or texts[i - 1]
        return texts

    def heads(self) -> list[str] | None:
        """The headings over the values."""
        return self.heading and [self.heading.name(k) for k in self.reading.having("value")]

    def values(self, blanks: frozenset[str] = frozenset(), rows: Sequence[Row] = ()) -> Floats:
        """The values as numbers; cells past the end of a row are empty."""
        rows, columns = rows or self.rows["data"], self.reading.having("value")
        if not columns:
            raise self.document.error(rows[0].line, "the row holds no values.")

        def place(k: int) -> str:
            row, column = divmod(k, len(columns))
            return f"{self.document.line_word} {rows[row].line}, column {columns[column] + 1}"

        texts = [text for row in rows for text in row.pick(columns)]
        if texts[-1].lower() in _TRUTH:
            texts = [_TRUTH.get(text.lower(), text) for text in texts]
        if not self.document.holds_graph:
            texts = self._without_unit(texts, place, blanks)
        return read_numbers(self.document, texts, place, self.table.separator, blanks).reshape(len(rows), -1)

    def _without_unit(
        self, texts: list[str], place: Callable[[int], str], blanks: frozenset[str]
    ) -> list[str]:
        """The values may share a unit: in their cells, in the next column, or in their heading."""
        words = {text for text in set(texts) if text in blanks or text.lower() in FORBIDDEN_WORDS}
        bare, unit = without_unit(["" if text in words else text for text in texts], place)
        if unit:
            self.document.note(f"Every value comes with {quoted(unit)}; the numbers are used.")
        last = self.reading.having("value")[-1]
        beside = list(dict.fromkeys(text for row in self.rows["data"] if (text := row.at(last + 1))))
        if beside and all(map(MEASURE.fullmatch, beside)):
            if len(beside) > 1:
                raise InputError(
                    f"The values have different units, {listed(beside)}. Give every value in one unit."
                )
            unit = unit or beside[0]
        self.document.report.units[self.document.role] = unit or unit_in_heading(self.titles[last])
        return [number or text for number, text in zip(bare, texts, strict=True)]


def apply(table: Table, reading: TableReading) -> Data:
    document, table = table.document, table.transposed if reading.transposed else table
    document.report.tables[document.role] = table, reading
    if reading.transposed:
        document.line_word = "Transposed row"
        document.note("The table is read transposed.")
    rows: dict[str, list[Row]] = defaultdict(list)
    for row in table.rows:
        rows[reading.rows.get(row.line, "data")].append(row)
    headings = [row for role in HEADINGS for row in rows[role]]
    if len(headings) > 1:
        raise document.error(headings[1].line, "a table has only one heading.")
    if not rows["data"]:
        raise document.error((headings or table.rows)[0].line, "no rows follow the header.")
    heading = aligned(headings[0], reading.rows[headings[0].line], rows["data"][0]) if headings else None
    data = Data(table, reading, rows, heading, titles_of(heading, max(reading.columns, default=0) + 1))
    _report(data)
    _check_rows(data)
    _check_names(data)
    return data


def titles_of(heading: Row | None, width: int) -> list[str]:
    """What to call each column. No two are alike."""
    titles: dict[str, None] = {}
    for k in range(width):
        title = heading.name(k) if heading else ""
        if not heading or title in (str(k), str(k - 1)):
            title = f"column {k + 1}"
        while title in titles:
            title = f"{title} (column {k + 1})"
        titles[title or f"unnamed column {k + 1}"] = None
    return list(titles)


def ends_in(text: str) -> tuple[str, str]:
    """The source and the target that a cell names; empty if it does not."""
    match = len(text) < 500 and (BOTH_ENDS.fullmatch(text) or MAYBE_BOTH_ENDS.fullmatch(text))
    return ((match[1] or match[3]).strip(), (match[2] or match[4]).strip()) if match else ("", "")


def _report(data: Data) -> None:
    document = data.document
    for role, why in _WHY.items():
        if rows := data.rows[role]:
            texts = listed((" ".join(row.cells[:40]).strip() for row in rows), 3)
            document.leave_out(f"Skipped {counted(len(rows), document.line_word.lower())}{why}: {texts}.")
        if titles := [data.titles[k] for k in data.reading.having(role)]:
            document.leave_out(f"Not used: the column{'s' * (len(titles) > 1)} {listed(titles)}{why}.")
    if data.sizes:
        document.note(f"Above the table stands its size: {' '.join(map(str, data.sizes))}.")


def _check_rows(data: Data) -> None:
    """No number may be lost in a title, or to the right of the columns."""
    document, width = data.document, len(data.titles)
    for row in data.rows["title"]:
        if len(texts := row.texts) > 1 and all(map(is_number, texts)):
            raise document.error(
                row.line, f"{counted(len(texts), 'number')}, which do not fit the rows below."
            )
    for row in (row for row in data.rows["data"] if len(row.cells) > width and any(row.cells[width:])):
        if any(is_number(text) or text[:1] == "{" for text in row.cells[width:]):
            hints = {
                ",": " A decimal comma or a name with a comma needs quotes.",
                " ": " A name with a space needs quotes.",
            }
            cause = f"{row.width} cells, where the table has {width} columns."
            raise document.error(row.line, cause + hints.get(data.table.separator, ""))
        document.leave_out(f"Text to the right of column {width} is not used.")


def _check_names(data: Data) -> None:
    columns, rows = set(data.reading.having("source", "target", "label", "grouped")), data.rows["data"]
    end = max(columns, default=-1) + 1
    texts = set(chain.from_iterable(row.cells[:end] for row in rows))
    errors = set() if data.table.exact else set(filter(SPREADSHEET_ERROR.fullmatch, texts))
    for row in rows if errors else ():
        for text in (text for k, text in enumerate(row.cells) if k in columns and text in errors):
            raise data.document.error(
                row.line, f"{quoted(text)} is a spreadsheet's error, where a name should be."
            )
