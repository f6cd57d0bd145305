"""Rows of cells, whatever they came from. Reading never changes them."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import dropwhile, zip_longest
from typing import Any

from qsapviz.formats.cells.counting import within_limits
from qsapviz.formats.cells.rows import Row, trimmed
from qsapviz.formats.cells.splitting import MAX_COLUMNS, SPACE, WIDE_SPACE, split_text
from qsapviz.formats.cells.workbook import is_workbook, read_sheet
from qsapviz.formats.files.source import InMemory
from qsapviz.formats.spreadsheet import spreadsheet_safe
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.literal import SHORTENED
from qsapviz.formats.text.numerals import as_index, is_number, is_zero
from qsapviz.formats.text.values import text_of
from qsapviz.model import InputError
from qsapviz.words.wording import counted

BLANKS = frozenset({"", "-", "–", "—", ".", "nan", "NaN"})
# R prints [1,] and [,1], and numactl 0: beside each row.
_DECORATED = re.compile(r"\[,?(\d+),?\]|(.+):")


@dataclass
class Table:
    """A data structure is ``exact``: it has no title, and its cells are what they seem. It may also say that its
    first row is a heading (``headed``), that its rows are edges (``listed``), that a name starts each
    (``named``), or that they are labelled from 0 (``numbered``).
    """

    document: Document
    rows: list[Row]
    separator: str
    exact: bool = False
    headed: bool | None = None
    listed: bool = False
    named: bool = False
    numbered: bool = False

    @property
    def spaced(self) -> bool:
        return self.separator in (SPACE, WIDE_SPACE)

    @cached_property
    def width(self) -> int:
        return max(len(row.cells) for row in self.rows)

    @property
    def verbatim(self) -> bool:
        """Whether it starts like a file saved here, where 1.0 is a name and no spelling of 1."""
        top, is_csv = self.rows[0].cells, self.separator == ","
        is_ours = top == ["source", "target", "flow"] or top[0] in ("distance", "process")
        return is_csv and is_ours and not any(row.cells[-1].endswith(".0") for row in self.rows[1:200])

    @cached_property
    def transposed(self) -> "Table":
        """Comments and a title do not turn with the rest."""
        plain = [row for row in self.rows if not row.commented] or self.rows
        width = plain[-1].width
        rows = list(
            dropwhile(lambda x: x.width not in (width, width - 1) and (self.spaced or x.width == 1), plain)
        )
        if len(rows) < len(self.rows):
            self.document.leave_out("Skipped the comments and the title, before transposing.")
        cells, widths = [row.cells for row in rows], [len(row.cells) for row in rows]
        if len(rows) > MAX_COLUMNS or len(rows) * max(widths) > 10 * sum(widths):
            raise InputError(f"Too large to transpose: {len(rows):,} rows of up to {max(widths):,} cells.")
        if set(widths[1:]) == {widths[0] + 1}:
            cells[0] = ["", *cells[0]]
        turned = [Row(k, list(x)) for k, x in enumerate(zip_longest(*cells, fillvalue=""), 1) if any(x)]
        return Table(self.document, turned, self.separator, self.exact)


def is_value(text: str) -> bool:
    return text in BLANKS or is_number(text)


def is_nothing(text: str) -> bool:
    return text in BLANKS or is_zero(text)


def has_empty_diagonal(rows: Sequence[Row], labels: int = 0) -> bool:
    """Whether the rows, after so many columns of ``labels``, are a square of values with nothing on its diagonal."""
    if len(rows) < 3 or any(len(row.cells) != len(rows) + labels for row in rows):
        return False
    return all(is_nothing(row.cells[k + labels]) for k, row in enumerate(rows)) and mostly_values(
        rows[0].cells[labels:]
    )


def mostly_values(texts: Sequence[str]) -> bool:
    return 2 * sum(map(is_value, texts[:200])) > len(texts[:200])


def as_labels(names: list[str]) -> list[str]:
    """Without what a program put on them all, as in ``3.0``, ``[3,]`` or ``3:``."""
    for plain in (as_index, lambda name: (match := _DECORATED.fullmatch(name)) and (match[1] or match[2])):
        labels = [plain(name) or name for name in names]
        if all(a != b for a, b in zip(labels, names, strict=True)) and len(set(labels)) == len(set(names)):
            return labels
    return names


def aligned(row: Row, role: str, below: Row) -> Row:
    """A heading with its cells over their columns. SNAP and NumPy put theirs in a comment."""
    if role == "heading" and row.commented:
        first = trimmed(row.cells[0].lstrip("#%/"))
        if first or row.width > below.width:
            return Row(row.line, [first] * bool(first) + row.cells[1:])
    return row._replace(cells=["", *row.cells]) if role == "shifted" else row


def read_table(document: Document) -> Table:
    stream, separator = (read_sheet(document), "") if is_workbook(document) else split_text(document)
    if not (rows := within_limits(document, stream)):
        raise InputError("The file holds only comments or empty cells.")
    if separator == SPACE and "..." in document.text:
        for row in (row for row in rows[1:] if "..." in row.cells and not row.commented):
            raise document.error(row.line, SHORTENED)
    table = Table(document, rows, separator)
    _warn_of_empty_rows(table)
    return table


def _warn_of_empty_rows(table: Table) -> None:
    """Lines such as ``,,,`` are skipped. Without labels, a matrix with blanks for zeros cannot do without them."""
    document, rows = table.document, table.rows
    if not table.separator or table.spaced or not document.holds_graph or len(rows) > table.width + 1:
        return
    empty = len(
        re.findall(rf"(?m)^[{re.escape(table.separator)}]{{{max(table.width - 1, 1)}}}$", document.text)
    )
    if (
        empty
        and 0 <= len(rows) + empty - table.width <= 2
        and any(not row.cells[0] for row in rows[1:] or rows)
    ):
        document.warn(
            f"Skipped {counted(empty, 'line')} of empty cells. In a matrix, write such a row with zeros."
        )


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


def is_staircase(rows: list[Row]) -> bool:
    """Whether the rows are numbers, and grow from one cell or shrink to one."""
    n = len(rows)
    steps = [row.width for row in rows] if n > 1 and {rows[0].width, rows[-1].width} == {1, n} else []
    return list(range(1, n + 1)) in (steps, steps[::-1]) and all(is_number(row.cells[0]) for row in rows)
