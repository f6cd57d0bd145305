"""Tables that are a square matrix, or half of one."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from qsapviz.formats.content.names import oddity, shape
from qsapviz.formats.content.network import Matrix, check_counts
from qsapviz.formats.files.numerals import is_number, is_zero, read_numbers
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.margins import is_sizes, is_staircase, report_title
from qsapviz.formats.tables.table import BLANKS, Table, as_indices, cell, filled, is_value, name_in
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_PROCESSES

_TRIANGLES = {"matrix": "yes, each row has an entry on the diagonal", "triangle": "no, it is left out"}


class Frame(NamedTuple):
    """Where a matrix's numbers are. ``heads`` are the labels above them, if any."""

    heads: list[str] | None
    rows: list[Row]
    labelled_rows: bool


def mostly_values(texts: list[str]) -> bool:
    return 2 * sum(map(is_value, texts[:200])) > len(texts[:200])


def frame_of(table: Table) -> Frame:
    """How the table would be labelled if it were a matrix."""
    rows = table.rows
    if table.headed is False or not filled(rows[0]):
        return Frame(None, rows, not mostly_values([row.cells[0] for row in rows[:200]]))
    top, body = rows[0], rows[1:]
    heads = [name_in(top, k) for k in range(filled(top))]
    # A long edge list has more rows than a matrix could have headings.
    sides = [name_in(row, 0) for row in body[: len(heads) + 200]]
    spelled = {side.casefold(): side for side in sides} if len(sides) <= len(heads) else {}
    if len(spelled) == len(sides) > 1 and spelled.keys() <= {head.casefold() for head in heads}:
        heads = [spelled.get(head.casefold(), head) for head in heads]
        size = 1 + len(sides)
        beside = [text for row in body for text in row.cells[size:] if text]
        if set(heads[1:size]) == set(sides) and heads[size:] and not any(map(is_number, beside)):
            table.document.leave_out(f"Not used: the text under {listed(heads[size:])}.")
            return Frame(heads[1:size], [row._replace(cells=row.cells[:size]) for row in body], True)
    width = max((len(row.cells) for row in body[:MAX_PROCESSES]), default=0)
    if len(top.cells) == width - 1 and set(heads) == set(sides) and len(heads) >= len(body) - 1:
        return Frame(heads, body, True)
    if (
        body
        and (table.headed or not is_number(heads[0]))
        and set(as_indices(heads[1:])) == set(as_indices(sides))
    ):
        if table.headed or not _could_be_unlabelled(table):
            return Frame(heads[1:], body, True)
        return Frame(None, rows, False)
    named_rows = bool(body) and not mostly_values(sides)
    if body and not mostly_values(heads[1:] or heads):
        has_corner = len(top.cells) >= width and (named_rows or not heads[0] or len(heads) > len(body))
        return Frame(heads[has_corner:], body, has_corner or named_rows)
    if len(body) == len(heads) and heads in ([str(k + first) for k in range(len(heads))] for first in (0, 1)):
        return Frame(heads, body, False)
    return Frame(None, rows, not mostly_values([row.cells[0] for row in rows[:200]]))


def _could_be_unlabelled(table: Table) -> bool:
    """With an empty diagonal and numbers for labels, the labels may be the first row and column of data."""
    rows = table.rows
    if not all(cell(row, k) in BLANKS for k, row in enumerate(rows)) or not all(map(is_value, rows[0].cells)):
        return False
    choices = {"yes": "labels", "no": "data"}
    return table.document.ask("header", "Are the first row and column labels or data?", choices) == "no"


def read_matrix(table: Table, frame: Frame) -> Matrix:
    document, rows, first = table.document, frame.rows, int(frame.labelled_rows)
    n = len(rows)
    check_counts(document, nodes=n)
    if is_staircase(rows) and not first and not frame.heads:
        return _read_triangle(table)
    if [len(row.cells) - first for row in rows] == list(range(n, 0, -1)):
        rows = [
            row._replace(cells=[*row.cells[:first], *[""] * k, *row.cells[first:]])
            for k, row in enumerate(rows)
        ]
    lower_triangle = all(len(row.cells) - first == k + 1 for k, row in enumerate(rows))
    usual = Counter(len(row.cells) - first for row in rows).most_common(1)[0][0]
    for row in rows:
        if (
            not lower_triangle
            and len(row.cells) - first != usual
            and (len(row.cells) - first < n or filled(row) - first > n)
        ):
            raise document.error(
                row.line, f"{len(row.cells) - first} numbers, where other rows have {usual}."
            )
    if not lower_triangle and (usual < n or max(map(filled, rows)) - first > n):
        raise InputError(f"A matrix must be square, but this one has {n:,} rows of {usual:,} numbers.")
    sides = as_indices([name_in(row, 0) for row in rows]) if first else None
    heads = frame.heads and as_indices(frame.heads)
    for labels, where in ((sides, "row"), (heads, "column")):
        if labels and (len(set(labels)) != n or len(labels) != n or "" in labels):
            twice = [label for label, count in Counter(labels).items() if count > 1 and label]
            cause = f"{quoted(twice[0])} is there twice" if twice else f"there must be {n}"
            raise InputError(f"The matrix's {where} labels do not fit: {cause}.")
    columns = range(first, first + n)
    if sides and heads:
        if unmatched := [label for label in sides if label not in set(heads)]:
            raise InputError(
                f"The matrix has a row but no column for {listed(unmatched)}; the labels must agree."
            )
        place = {label: first + k for k, label in enumerate(heads)}
        values = table.numbers(rows, [place[label] for label in sides], BLANKS)
    else:
        values = table.numbers(rows, columns, BLANKS)
    names = sides or heads
    corner = table.rows[0].cells[0] if sides and heads else ""
    for name in () if table.exact or (sides and heads) else names or ():
        if odd := oddity(name):
            raise InputError(f"The matrix's label {quoted(name)} {odd}. Keep only names and numbers.")
    return _checked(table, Matrix(values, tuple(names) if names else None, corner))


def _read_triangle(table: Table) -> Matrix:
    """Rows that end at the diagonal, or start at it. Whether they include it shows only if it is constant."""
    document, rows = table.document, table.rows
    lower = filled(rows[0]) == 1
    edge = {row.cells[filled(row) - 1 if lower else 0] for row in rows}
    if table.sizes and table.sizes[0] in (len(rows), len(rows) + 1):
        gap = table.sizes[0] - len(rows)
    elif (
        len(edge) == 1 and (is_zero(*edge) or document.role == "processors") and not document.answer("layout")
    ):
        gap = 0
    else:
        question = "The rows are half a matrix. Do they include its diagonal?"
        gap = document.ask("layout", question, _TRIANGLES) == "triangle"
    n = len(rows) + gap
    check_counts(document, nodes=n)
    texts = [text for row in rows for text in row.cells[: filled(row)]]
    lines = np.repeat([row.line for row in rows], list(map(filled, rows)))
    values = np.full((n, n), np.nan)
    values[np.tril_indices(n, -gap) if lower else np.triu_indices(n, gap)] = read_numbers(
        document, texts, lambda k: f"{document.line_word} {lines[k]}", table.separator, BLANKS
    )
    document.note(f"The rows are the {'lower' if lower else 'upper'} half of a matrix.")
    names = [name_in(row, k) for row in table.above[-1:] for k in range(filled(row))]
    if len(set(names)) == len(names) == n > 2 and len(set(map(shape, names))) == 1:
        table.above.pop()
        return _checked(table, Matrix(values, tuple(names)))
    return _checked(table, Matrix(values))


def _checked(table: Table, matrix: Matrix) -> Matrix:
    """The matrix, if what stands above it agrees with it."""
    document, n = table.document, len(matrix.values)
    if table.sizes and table.sizes[0] != n:
        raise InputError(f"The first line announces {table.sizes[0]:,} rows, but {n:,} follow.")
    for row in table.above:
        values = [text for text in row.cells[1:] if text]
        if len(values) >= max(2, n - 1) and all(map(is_value, values)) and not is_sizes(row):
            raise document.error(
                row.line, "this looks like a row of the matrix, but does not fit the others."
            )
    for row in [row for row in table.above if filled(row) > 2 and is_number(row.cells[2])][1:]:
        raise document.error(row.line, "this looks like data, but a matrix follows. A file holds one table.")
    report_title(table)
    document.note(matrix.description())
    return matrix
