"""Telling a square matrix from an edge list, and reading the matrix."""

from collections import Counter
from typing import NamedTuple

from qsapviz.formats.content.attributes import FLOW_WORDS, LENGTH_WORDS, rank
from qsapviz.formats.content.network import Matrix, Network, check_counts
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, is_zero
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.edge_list import read_edge_list
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.table import (
    BLANKS,
    Table,
    as_indices,
    cell,
    filled,
    is_value,
    name_in,
    read_table,
)
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError

LAYOUTS = ("edges", "matrix", "long")
_CHOICES = {"matrix": "a square matrix", "edges": "an edge list, one row for each edge"}


class _Frame(NamedTuple):
    """Where a matrix's numbers are. ``heads`` are the labels above them, if any."""

    heads: list[str] | None
    rows: list[Row]
    labelled_rows: bool


def read_graph_table(document: Document) -> Network | Matrix:
    table = read_table(document)
    layout = document.answer("layout", LAYOUTS)
    frame = _frame(table)
    question = _doubt(table, frame)
    if question and layout != "long":
        layout = document.ask("layout", question, _CHOICES)
    elif layout is None or (layout == "edges" and document.role == "processors"):
        # For processors, "edges" also answers whether a matrix of 0 and 1 lists links.
        layout = "matrix" if _is_matrix(table, frame) else "edges"
    return _read_matrix(table, frame) if layout == "matrix" else read_edge_list(table)


def _mostly_values(texts: list[str]) -> bool:
    return 2 * sum(map(is_value, texts[:200])) > len(texts[:200])


def _frame(table: Table) -> _Frame:
    """How the table would be labelled if it were a matrix."""
    rows = table.rows
    top, body = rows[0], rows[1:]
    heads = [name_in(top, k) for k in range(filled(top))]
    sides = [name_in(row, 0) for row in body]
    # A long edge list has more rows than a matrix could have headings.
    spelled = {side.casefold(): side for side in sides} if len(sides) <= len(heads) else {}
    if len(spelled) == len(sides) > 1 and spelled.keys() <= {head.casefold() for head in heads}:
        heads = [spelled.get(head.casefold(), head) for head in heads]
        size = 1 + len(sides)
        beside = [text for row in body for text in row.cells[size:] if text]
        if set(heads[1:size]) == set(sides) and heads[size:] and not any(map(is_number, beside)):
            table.document.note(f"Not used: the text under {listed(heads[size:])}.")
            return _Frame(heads[1:size], [row._replace(cells=row.cells[:size]) for row in body], True)
    width = max((len(row.cells) for row in body), default=0)
    if body and len(top.cells) == width - 1 and set(heads) == set(sides):
        return _Frame(heads, body, True)
    if body and not is_number(heads[0]) and set(as_indices(heads[1:])) == set(as_indices(sides)):
        if not _could_be_unlabelled(table):
            return _Frame(heads[1:], body, True)
        return _Frame(None, rows, False)
    named_rows = bool(body) and not _mostly_values(sides)
    if body and not _mostly_values(heads[1:] or heads):
        has_corner = len(top.cells) >= width and (named_rows or not heads[0] or len(heads) > len(body))
        return _Frame(heads[has_corner:], body, has_corner or named_rows)
    if len(body) == len(heads) and heads in ([str(k + first) for k in range(len(heads))] for first in (0, 1)):
        return _Frame(heads, body, False)
    return _Frame(None, rows, not _mostly_values([row.cells[0] for row in rows]))


def _could_be_unlabelled(table: Table) -> bool:
    """With an empty diagonal and numbers for labels, the labels may be the first row and column of data."""
    rows = table.rows
    if not all(cell(row, k) in BLANKS for k, row in enumerate(rows)) or not all(map(is_value, rows[0].cells)):
        return False
    choices = {"yes": "labels", "no": "data"}
    return table.document.ask("header", "Are the first row and column labels or data?", choices) == "no"


def _width(frame: _Frame) -> int:
    return max(len(row.cells) for row in frame.rows) - frame.labelled_rows


def _holds_numbers(frame: _Frame) -> bool:
    first = int(frame.labelled_rows)
    return all(_mostly_values([cell(row, k) for row in frame.rows[:200]]) for k in (first, 1, first + 1))


def _is_matrix(table: Table, frame: _Frame) -> bool:
    """Also true of tables that are meant as matrices and broken, so that the matrix's errors are given."""
    labels_agree = frame.labelled_rows and set(frame.heads or ()) == {name_in(row, 0) for row in frame.rows}
    if labels_agree and any(is_number(text) for row in frame.rows for text in row.cells[1:]):
        return True
    if end_columns(table.rows[0].cells) or not _holds_numbers(frame):
        return False
    if frame.heads and frame.labelled_rows and _width(frame) > 2:
        return True
    square = _width(frame) == len(frame.rows)
    return square and (_width(frame) > 3 or not _could_be_edges(frame))


def _could_be_edges(frame: _Frame) -> bool:
    ends = [cell(row, k) for row in frame.rows[:200] for k in range(frame.labelled_rows, 2)]
    return _width(frame) + frame.labelled_rows > 1 and all(is_whole(as_index(text)) for text in ends)


def _doubt(table: Table, frame: _Frame) -> str | None:
    """The question to ask, if the table could as well be a matrix as an edge list."""
    if end_columns(table.rows[0].cells) or not _holds_numbers(frame) or not _could_be_edges(frame):
        return None
    if frame.heads and frame.labelled_rows:
        return None
    n, width = len(frame.rows), _width(frame)
    if n != width and width > 3:
        return f"{n:,} rows of up to {width:,} numbers are not square, but wide for an edge list."
    if n != width or width > 3:
        return None
    zero_diagonal = all(is_zero(cell(row, k)) for k, row in enumerate(frame.rows))
    if (
        frame.heads
        and not zero_diagonal
        and (all(map(is_whole, frame.heads)) or _names_a_weight(frame.heads))
    ):
        return None
    return f"This {n} × {n} block of numbers could be a matrix or an edge list."


def _names_a_weight(heads: list[str]) -> bool:
    return rank(heads[-1], FLOW_WORDS + LENGTH_WORDS) is not None


def _read_matrix(table: Table, frame: _Frame) -> Matrix:
    document, rows, first = table.document, frame.rows, int(frame.labelled_rows)
    n = len(rows)
    check_counts(document, nodes=n)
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
    if table.sizes and table.sizes[0] != n:
        raise InputError(f"The first line announces {table.sizes[0]:,} rows, but {n:,} follow.")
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
    labels_are = "with labels" if names else "without labels"
    document.note(f"A {n} × {n} matrix {labels_are}: each entry goes from its row to its column.")
    return Matrix(values, tuple(names) if names else None, table.rows[0].cells[0] if sides and heads else "")
