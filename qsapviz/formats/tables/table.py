"""A table with its title, comments, totals and empty columns taken off, whatever file it came from."""

import re
from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass

from qsapviz.formats.files.document import Document
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, read_numbers
from qsapviz.formats.spreadsheet import without_guard
from qsapviz.formats.tables.cells import SPACE, WIDE_SPACE, Row, split_text, without_comments
from qsapviz.formats.tables.counting import within_limits
from qsapviz.formats.tables.headings import end_columns, is_total
from qsapviz.formats.tables.workbook import read_sheet
from qsapviz.formats.wording import counted, quoted
from qsapviz.model import Floats, InputError

BLANKS = frozenset({"", "-", "–", "—", "."})
_RULE = re.compile(r"[:+]?[-=]{3}[-=+:]*")


@dataclass
class Table:
    """``sizes`` are the numbers on a line such as ``16 20`` above the table."""

    document: Document
    rows: list[Row]
    separator: str
    sizes: tuple[int, ...] = ()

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
    return without_guard(str(cell(row, column)))


def as_indices(names: list[str]) -> list[str]:
    """``as_index`` of each name, if a program wrote them all that way."""
    indices = list(map(as_index, names))
    return indices if all(a != b for a, b in zip(indices, names, strict=True)) else names


def read_table(document: Document) -> Table:
    stream, separator = (read_sheet(document), "") if is_archive(document) else split_text(document)
    rows, comment = without_comments(document, within_limits(document, stream))
    rows = [row for row in rows if not all(_RULE.fullmatch(text) for text in row.cells if text)]
    if not rows:
        raise InputError("The file holds only comments or empty cells.")
    table = Table(document, rows, separator)
    _drop_title(table)
    if comment and not end_columns(table.rows[0].cells):
        _use_as_header(table, comment)
    if document.role == "graph":
        _drop_totals(table)
    _drop_empty_columns(table)
    return table


def is_archive(document: Document) -> bool:
    return document.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def _drop_title(table: Table) -> None:
    rows = table.rows
    start = _header_row(rows)
    if start is None:
        start = _first_row_of_table(table)
    title, table.rows = rows[:start], rows[start:]
    if title and all(is_whole(text) for text in title[-1].cells if text):
        table.sizes = tuple(int(text) for text in title[-1].cells if text)
    if title:
        first = " ".join(title[0].cells).strip()
        lines = counted(len(title), table.document.line_word.lower())
        table.document.note(f"Skipped {lines} above the table, starting with {quoted(first)}.")


def _header_row(rows: list[Row]) -> int | None:
    """Where a header such as ``source,target`` stands, unless rows like the data come before it."""
    for k, row in enumerate(rows[:30]):
        if end_columns(row.cells) and (k == 0 or filled(row) == max(map(filled, rows[k : k + 30]))):
            width = filled(row)
            like_data = [
                x for x in rows[:k] if filled(x) == width and (width == 2 or is_number(x.cells[width - 1]))
            ]
            return k if len(like_data) <= (width > 2) else None
    return None


def _first_row_of_table(table: Table) -> int:
    """The first row that is like those further down, or could be their header."""
    rows = table.rows
    tail = rows[len(rows) // 2 :][:100]
    width = max(Counter(map(filled, tail)).most_common(), key=lambda pair: pair[::-1])[0]
    if width == 1 or _is_triangle(rows):
        return 0
    # Split at spaces, a title falls into many cells; between separators it stays in one.
    spaced = table.separator in (SPACE, WIDE_SPACE)
    numeric = [k for k in range(min(width, 50)) if all(is_value(cell(row, k)) for row in tail)]

    def is_data(row: Row) -> bool:
        values = [cell(row, k) for k in numeric if cell(row, k) not in BLANKS]
        return all(map(is_number, values)) and (bool(values) or filled(row) == width)

    for k, row in enumerate(rows[: min(30, len(rows) - 1)]):
        texts, below = [text for text in row.cells if text], rows[k + 1]
        if len(texts) == 1:
            is_sparse_matrix_row = is_number(texts[0]) and (not row.cells[0] or len(row.cells) == len(rows))
            if is_sparse_matrix_row:
                return k
        elif _is_size_line(texts, len(rows) - k - 1, width):
            continue
        elif spaced:
            if is_data(row) and (len(texts) <= width or all(map(is_number, texts[1:]))):
                return k
            labelled_below = not is_number(below.cells[0]) or all(text[-1].isdigit() for text in texts)
            if is_data(below) and (len(texts) == width or (len(texts) == width - 1 and labelled_below)):
                return k
        elif (
            is_data(row) or (is_data(below) and not _has_corner(below, row)) or any(map(is_number, texts[2:]))
        ):
            return k
    return len(rows) - 1 if len(rows) <= 30 else 0


def _has_corner(row: Row, above: Row) -> bool:
    """Whether the row is a matrix's header, with its empty first cell, under a title."""
    return not row.cells[0] and bool(above.cells[0]) and filled(above) < filled(row)


def _is_triangle(rows: list[Row]) -> bool:
    return (
        is_number(rows[0].cells[0]) and len(rows) > 1 and all(filled(x) == k + 1 for k, x in enumerate(rows))
    )


def _is_size_line(texts: list[str], rows_below: int, width: int) -> bool:
    return len(texts) == 2 < width and all(map(is_whole, texts)) and int(texts[1]) in (rows_below, width)


def _use_as_header(table: Table, comment: Row) -> None:
    """SNAP and NumPy put the header in a comment."""
    if len(comment.cells) == filled(table.rows[0]) and end_columns(comment.cells):
        table.rows.insert(0, comment)


def _drop_totals(table: Table) -> None:
    """The sums that a spreadsheet has below its flows, and beside a matrix of them."""
    document, rows = table.document, table.rows
    is_list = end_columns(rows[0].cells) is not None
    second = cell(rows[-1], 1)
    if len(rows) > 2 and is_total(rows[-1].cells[0]) and (not second or (is_number(second) and not is_list)):
        document.note(f"Skipped the totals in {document.line_word.lower()} {rows.pop().line}.")
    last = filled(rows[0]) - 1
    if last > 2 and is_total(rows[0].cells[last]) and not is_list:
        document.note(f"Skipped the column {quoted(rows[0].cells[last])}.")
        table.rows = [row._replace(cells=row.cells[:last]) for row in rows]


def _drop_empty_columns(table: Table) -> None:
    """Margins, and the arrows in ``a -> b``. A square block keeps its empty columns: they are zeros."""
    rows = table.rows
    width = max(len(row.cells) for row in rows)
    idle = {k for k in range(width) if all(cell(row, k) in ("", "->", "--", "→", "=>") for row in rows)}
    if idle and not (width == len(rows) > 3 and all(is_number(x) for x in rows[0].cells if x)):
        table.rows = [
            row._replace(cells=[x for k, x in enumerate(row.cells) if k not in idle]) for row in rows
        ]
        table.rows = [row for row in table.rows if any(row.cells)]
        if not table.rows:
            raise InputError("The file holds no names or numbers.")
