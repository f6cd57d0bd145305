"""Taking the title, the totals and the empty columns off a table."""

from collections import Counter

from qsapviz.formats.content.meaning import is_run
from qsapviz.formats.files.numerals import is_number, is_whole
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import end_columns, is_total, list_column
from qsapviz.formats.tables.table import BLANKS, Table, cell, filled, is_value
from qsapviz.formats.wording import counted, listed
from qsapviz.model import InputError

_ARROWS = ("", "->", "-->", "--", "→", "=>")


def trim(table: Table) -> None:
    """The title goes to ``table.above``, for the reader to check against what it finds below."""
    if table.exact:
        return
    if table.document.holds_graph:
        drop_end_mark(table, "-1", "END", "EOF", "end", "End")
    _align_header(table)
    _drop_title(table)
    if table.comment and not end_columns(table.rows[0].cells):
        _use_as_header(table, table.comment)
    if table.document.role == "graph":
        _drop_totals(table)
    _drop_empty_columns(table)


def report_title(table: Table) -> None:
    if title := [row for row in table.above if not (table.sizes and is_sizes(row))]:
        lines = counted(len(title), table.document.line_word.lower())
        texts = listed((" ".join(row.cells).strip() for row in title), 3)
        table.document.leave_out(f"Skipped {lines} above the table: {texts}.")
    if table.sizes:
        table.document.note(f"Above the table stands its size: {' '.join(map(str, table.sizes))}.")


def is_sizes(row: Row) -> bool:
    return all(is_whole(text) for text in row.cells if text)


def _align_header(table: Table) -> None:
    """A printed data frame, and R's tables, have no heading over their row numbers."""
    top, *body = table.rows[:200]
    numbers = [row.cells[0] for row in body]
    if {len(row.cells) for row in body} != {len(top.cells) + 1} or not all(map(is_whole, numbers)):
        return
    is_header = end_columns(top.cells) or top.cells == list(map(str, range(len(top.cells))))
    line = table.document.text.split("\n", top.line)[top.line - 1] if table.separator else ""
    counts = len(top.cells) > 2 and (is_run(numbers) or not any(is_number(row.cells[1]) for row in body))
    if is_header and len(set(numbers)) == len(numbers) and (line.startswith((" ", '"')) or counts):
        table.rows[0] = top._replace(cells=["", *top.cells])


def _drop_title(table: Table) -> None:
    rows = table.rows
    start = _header_row(rows)
    if start is None:
        start = _first_row_of_table(table)
    table.above, table.rows = rows[:start], rows[start:]
    table.sizes = tuple(int(text) for row in table.above if is_sizes(row) for text in row.cells if text)
    for row in table.above:
        texts = [text for text in row.cells if text]
        if len(texts) > 1 and all(map(is_number, texts)) and not (is_sizes(row) and len(texts) < 4):
            raise table.document.error(
                row.line, f"{counted(len(texts), 'number')}, which do not fit the rows below."
            )


def _header_row(rows: list[Row]) -> int | None:
    """Where a header such as ``source,target`` stands, unless rows like the data come before it."""
    for k, row in enumerate(rows[:30]):
        if list_column(row.cells) and _starts_table(rows, k):
            return k
        if end_columns(row.cells) and (k == 0 or filled(row) == max(map(filled, rows[k : k + 30]))):
            width = filled(row)
            like_data = [
                x for x in rows[:k] if filled(x) == width and (width == 2 or is_number(x.cells[width - 1]))
            ]
            return k if len(like_data) <= (width > 2) else None
    return None


def _starts_table(rows: list[Row], k: int) -> bool:
    width = filled(rows[k])
    return all(filled(row) < width for row in rows[:k]) and any(
        filled(row) == width for row in rows[k + 1 : k + 9]
    )


def _first_row_of_table(table: Table) -> int:
    """The first row that is like those further down, or could be their header."""
    rows = table.rows
    tail = rows[len(rows) // 2 :][:100]
    width = max(Counter(map(filled, tail)).most_common(), key=lambda pair: pair[::-1])[0]
    if width == 1:
        return 0
    for k in range(min(3, len(rows) - 2)):
        if is_staircase(rows[k:]) and not (k == 0 and rows[0].cells == [str(len(rows) - 1)]):
            return k
    # Split at spaces, a title falls into many cells; between separators it stays in one.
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
        elif _is_size_line(table, texts, rows[k + 1 :], width):
            continue
        elif table.spaced:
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


def is_staircase(rows: list[Row]) -> bool:
    """Whether the rows are numbers, and grow from one cell or shrink to one."""
    n = len(rows)
    steps = [filled(row) for row in rows] if n > 1 and {filled(rows[0]), filled(rows[-1])} == {1, n} else []
    return sorted(steps) == list(range(1, n + 1)) and (
        steps in (sorted(steps), sorted(steps, reverse=True)) and all(is_number(row.cells[0]) for row in rows)
    )


def _is_size_line(table: Table, texts: list[str], below: list[Row], width: int) -> bool:
    """Whether the counts agree is for the reader to say. Two numbers may also head two columns."""
    if not (len(texts) == 2 < width and all(map(is_whole, texts))):
        return False
    if not table.document.holds_graph:
        return int(texts[1]) in (len(below), width)
    return [row.cells[0] for row in below[:3]] != texts


def _use_as_header(table: Table, comment: Row) -> None:
    """SNAP and NumPy put the header in a comment."""
    if len(comment.cells) == filled(table.rows[0]) and end_columns(comment.cells):
        table.rows.insert(0, comment)


def drop_end_mark(table: Table, *marks: str) -> None:
    """Programs that read until a mark want a last row such as ``-1``, ``0 0 0`` or ``END``."""
    last = table.rows[-1]
    mark, texts = last.cells[0], last.cells[: filled(last)]
    if mark not in marks or table.exact or len(table.rows) < 2:
        return
    if is_number(mark):
        is_mark = texts[1:2] in ([], [mark]) and set(texts[2:]) <= {mark, "0"}
        is_mark &= mark != "0" or (len(texts) > 1 and all(map(is_whole, table.rows[0].cells[:2])))
    else:
        is_mark = len(texts) == 1
    if is_mark and not any(mark in row.cells[:2] for row in table.rows[:-1]):
        table.document.leave_out(f"Skipped the closing {listed([' '.join(texts)])}, which is no process.")
        table.rows.pop()


def _drop_totals(table: Table) -> None:
    """The sums that a spreadsheet has below its flows, and beside a matrix of them."""
    document, rows = table.document, table.rows
    is_list = end_columns(rows[0].cells) is not None
    second = cell(rows[-1], 1)
    if len(rows) > 2 and is_total(rows[-1].cells[0]) and (not second or (is_number(second) and not is_list)):
        document.leave_out(f"Skipped the totals in {document.line_word.lower()} {rows.pop().line}.")
    last = filled(rows[0]) - 1
    if last > 2 and is_total(rows[0].cells[last]) and not is_list:
        document.leave_out(f"Skipped the column {listed([rows[0].cells[last]])}.")
        table.rows = [row._replace(cells=row.cells[:last]) for row in rows]


def _drop_empty_columns(table: Table) -> None:
    """Margins, and the arrows in ``a -> b``. A square block keeps its empty columns: they are zeros."""
    rows = table.rows
    width = max(len(row.cells) for row in rows)
    idle = {k for k in range(width) if all(cell(row, k) in _ARROWS for row in rows)}
    if 2 < width < 6 and all(cell(row, 1) in ("-", "–") and row.cells[0] not in BLANKS for row in rows):
        idle.add(1)
    if idle and not (width == len(rows) > 3 and all(is_number(x) for x in rows[0].cells if x)):
        table.rows = [
            row._replace(cells=[x for k, x in enumerate(row.cells) if k not in idle]) for row in rows
        ]
        table.rows = [row for row in table.rows if any(row.cells)]
        if not table.rows:
            raise InputError("The file holds no names or numbers.")
