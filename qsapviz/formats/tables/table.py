"""Rows of cells, whatever they came from."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import Any

from qsapviz.formats.content.names import composed
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.literal import SHORTENED
from qsapviz.formats.files.numerals import as_index, is_number, read_numbers
from qsapviz.formats.files.source import InMemory
from qsapviz.formats.files.values import text_of
from qsapviz.formats.spreadsheet import spreadsheet_safe, without_guard
from qsapviz.formats.tables.cells import SPACE, WIDE_SPACE, Row, split_text, without_comments
from qsapviz.formats.tables.counting import within_limits
from qsapviz.formats.tables.workbook import is_workbook, read_sheet
from qsapviz.model import Floats, InputError

BLANKS = frozenset({"", "-", "–", "—", ".", "nan", "NaN"})
_RULE = re.compile(r"[:+]?[-=]{3}[-=+:]*")


@dataclass
class Table:
    """``comment`` stands just above the rows. ``above`` are the lines taken off as a title, and ``sizes`` the
    numbers on those such as ``16 20``.

    A data structure is ``exact``: it has no title, and its cells are what they seem. It may also say that its
    first row is a header (``headed``), that its rows are edges (``listed``), that a name starts each
    (``named``), or that they are labelled from 0 (``numbered``).
    """

    document: Document
    rows: list[Row]
    separator: str
    comment: Row | None = None
    above: list[Row] = field(default_factory=list)
    sizes: tuple[int, ...] = ()
    exact: bool = False
    headed: bool | None = None
    listed: bool = False
    named: bool = False
    numbered: bool = False

    @property
    def spaced(self) -> bool:
        return self.separator in (SPACE, WIDE_SPACE)

    def numbers(
        self, rows: Sequence[Row], columns: Sequence[int], blanks: frozenset[str] = frozenset()
    ) -> Floats:
        """A block of cells as numbers; cells past the end of a row are empty."""

        def place(k: int) -> str:
            row, column = divmod(k, len(columns))
            return f"{self.document.line_word} {rows[row].line}, column {columns[column] + 1}"

        texts: list[str] = []
        last = max(columns, default=0)
        for row in rows:
            cells = row.cells + [""] * (last + 1 - len(row.cells))
            texts += map(cells.__getitem__, columns)
        return read_numbers(self.document, texts, place, self.separator, blanks).reshape(
            len(rows), len(columns)
        )


def is_value(text: str) -> bool:
    return text in BLANKS or is_number(text)


def filled(row: Row) -> int:
    """The row's width without the empty cells at its end."""
    width = len(row.cells)
    while width and not row.cells[width - 1]:
        width -= 1
    return width


def cell(row: Row, column: int) -> str:
    return row.cells[column] if column < len(row.cells) else ""


def name_in(row: Row, column: int) -> str:
    name = str(cell(row, column))
    return composed(without_guard(name) if name[:1] == "'" else name)


def as_indices(names: list[str]) -> list[str]:
    """``as_index`` of each name, if a program wrote them all that way."""
    indices = list(map(as_index, names))
    return indices if all(a != b for a, b in zip(indices, names, strict=True)) else names


def read_table(document: Document) -> Table:
    stream, separator = (read_sheet(document), "") if is_workbook(document) else split_text(document)
    rows, comment = without_comments(document, within_limits(document, stream))
    rows = [row for row in rows if row.cells[0][:1].isalnum() or not _is_rule(row)]
    if not rows:
        raise InputError("The file holds only comments or empty cells.")
    if separator == SPACE and "..." in document.text:
        for row in (row for row in rows[1:] if "..." in row.cells):
            raise document.error(row.line, SHORTENED)
    return Table(document, rows, separator, comment)


def _is_rule(row: Row) -> bool:
    return all(_RULE.fullmatch(text) for text in row.cells if text)


def table_of_values(document: Document, values: Iterable[Iterable[Any]], heads: Sequence[Any] = ()) -> Table:
    """A data structure's rows, under ``heads`` if it has any."""

    def rows() -> Iterator[Row]:
        if heads:
            yield Row(0, list(map(text_of, heads)))
        for k, row in enumerate(map(list, values), 1):
            # A name that starts like a spreadsheet's guard gets one more, which reading takes off.
            cells = [spreadsheet_safe(x) if x[:1] == "'" else x for x in map(text_of, row)]
            if isinstance(document.source, InMemory) and len(row) < 20:
                document.originals.update(x for x in zip(cells, row, strict=True) if type(x[1]) is not float)
            if cells:
                yield Row(k, cells)

    table = Table(document, within_limits(document, rows()), "", exact=True, headed=bool(heads) or None)
    if not any(any(row.cells) for row in table.rows[bool(heads) :]):
        raise InputError("The table is empty.")
    return table
