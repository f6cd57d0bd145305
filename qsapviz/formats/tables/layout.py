"""Telling what a table is: a square matrix, an edge list, or lists of neighbours."""

from qsapviz.formats.content.meaning import FLOW_WORDS, LENGTH_WORDS, is_run, rank
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, is_zero
from qsapviz.formats.files.options import LAYOUTS
from qsapviz.formats.tables.edge_list import read_edge_list
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.lists import (
    ADJACENCY,
    EDGES,
    is_adjacency,
    plan_columns,
    read_adjacency,
    read_plan,
)
from qsapviz.formats.tables.margins import is_staircase, trim
from qsapviz.formats.tables.matrix import Frame, frame_of, mostly_values, read_matrix
from qsapviz.formats.tables.table import Table, cell, name_in
from qsapviz.model.limits import MAX_PROCESSES

_CHOICES = {"matrix": "a square matrix", "edges": EDGES}
_TRUTH = {"true": "1", "false": "0"}


def graph_of_table(table: Table) -> Network | Matrix:
    document = table.document
    layout = document.answer("layout", LAYOUTS)
    # In data with two levels of keys, "columns" has said which level is which.
    layout = None if layout == "columns" and table.exact else layout
    if is_adjacency(table, layout):
        return read_adjacency(table)
    trim(table)
    if layout is None and (columns := plan_columns(table)):
        return read_plan(table, *columns)
    _truth_as_numbers(table)
    if layout != "matrix" and (table.rows[-1].cells[-1][:1] == "{" or _has_row_numbers(table)):
        return read_edge_list(table)
    frame = frame_of(table)
    question = _doubt(table, frame)
    if question and table.exact and layout is None and _has_zero_diagonal(frame):
        layout = document.choose("layout", "The rows are", _CHOICES, "matrix")
    elif question and layout in (None, *_CHOICES):
        wide = _width(frame) > 3 and table.spaced
        layout = document.ask("layout", question, _CHOICES | ({"adjacency": ADJACENCY} if wide else {}))
    elif layout is None or (layout == "edges" and document.role == "processors"):
        # For processors, "edges" also answers whether a matrix of 0 and 1 lists links.
        layout = "matrix" if _is_matrix(table, frame) else "edges"
    if layout in ("edges", "long"):
        return read_edge_list(table)
    matrix = read_matrix(table, frame)
    return matrix._replace(values=matrix.values.T) if layout == "columns" else matrix


def _truth_as_numbers(table: Table) -> None:
    """A matrix of True and False."""
    last = table.rows[-1].cells[1:]
    if len(table.rows) - 1 <= len(last) <= len(table.rows) and all(x.lower() in _TRUTH for x in last):
        table.rows = [row._replace(cells=[_TRUTH.get(x.lower(), x) for x in row.cells]) for row in table.rows]


def _has_row_numbers(table: Table) -> bool:
    """Whether this is a data frame of edges, saved with its row numbers under an empty heading."""
    top, *body = table.rows[:200]
    sides = [row.cells[0] for row in body]
    if top.cells[0] or not 2 < len(top.cells) < 7 or not body or not all(map(is_whole, sides)):
        return False
    if not all(cell(row, 1) and cell(row, 2) for row in body) or len(set(sides)) < len(sides):
        return False
    if not all(is_number(cell(row, k)) for row in body for k in (1, 2)):
        return not mostly_values([cell(row, k) for row in body for k in (1, 2)]) or set(top.cells[1:]) != set(
            sides
        )
    if set(top.cells[1:]) != set(sides):
        return len(top.cells) < 5 or bool(end_columns(top.cells)) or len(body) > len(top.cells)
    ends_are_whole = all(is_whole(as_index(cell(row, k))) for row in body for k in (1, 2))
    zero_diagonal = all(is_zero(cell(row, k)) for k, row in enumerate(body, 1))
    if len(body) > 3 or sides[0] != "0" or not is_run(sides) or not ends_are_whole or zero_diagonal:
        return False
    question = f"This {len(body)} × {len(body)} block of numbers could be a matrix or an edge list."
    return table.document.ask("layout", question, _CHOICES) == "edges"


def _width(frame: Frame) -> int:
    return max(len(row.cells) for row in frame.rows[: MAX_PROCESSES + 1]) - frame.labelled_rows


def _has_zero_diagonal(frame: Frame) -> bool:
    return all(is_zero(cell(row, k + frame.labelled_rows)) for k, row in enumerate(frame.rows))


def _holds_numbers(frame: Frame) -> bool:
    first = int(frame.labelled_rows)
    return all(mostly_values([cell(row, k) for row in frame.rows[:200]]) for k in (first, 1, first + 1))


def _is_matrix(table: Table, frame: Frame) -> bool:
    """Also true of tables that are meant as matrices and broken, so that the matrix's errors are given."""
    if table.listed:
        return False
    if is_staircase(table.rows) or _is_labelled_staircase(frame):
        return True
    sides = {name_in(row, 0) for row in frame.rows[: len(frame.heads or ()) + 200]}
    labels_agree = frame.labelled_rows and set(frame.heads or ()) == sides
    if labels_agree and any(is_number(text) for row in frame.rows for text in row.cells[1:]):
        return True
    if end_columns(table.rows[0].cells) or not _holds_numbers(frame):
        return False
    if frame.heads and frame.labelled_rows and _width(frame) > 2:
        return len(frame.rows) <= 2 * _width(frame) or not any(map(_names_a_weight, frame.heads))
    if (
        frame.heads
        and _names_a_weight(frame.heads[-1])
        and _could_be_edges(frame)
        and not _has_zero_diagonal(frame)
    ):
        return False
    if not frame.labelled_rows and len(frame.rows) < 2 * _width(frame) > 6 and not _could_be_edges(frame):
        return not frame.heads or _width(frame) == len(frame.rows)
    square = _width(frame) == len(frame.rows)
    return square and (_width(frame) > 3 or not _could_be_edges(frame))


def _is_labelled_staircase(frame: Frame) -> bool:
    rows = frame.rows
    return (
        frame.labelled_rows
        and len(rows) == _width(frame) > 2
        and is_staircase([row._replace(cells=row.cells[1:] or [""]) for row in rows])
    )


def _could_be_edges(frame: Frame) -> bool:
    ends = [cell(row, k) for row in frame.rows[:200] for k in range(frame.labelled_rows, 2)]
    return _width(frame) + frame.labelled_rows > 1 and all(is_whole(as_index(text)) for text in ends)


def _doubt(table: Table, frame: Frame) -> str | None:
    """The question to ask, if the table could as well be a matrix as an edge list."""
    if table.listed or is_staircase(table.rows) or _is_labelled_staircase(frame):
        return None
    if end_columns(table.rows[0].cells) or not _holds_numbers(frame) or not _could_be_edges(frame):
        return None
    if frame.heads and frame.labelled_rows:
        return None
    n, width = len(frame.rows), _width(frame)
    if n != width and width > 3 and not (frame.heads and any(map(_names_a_weight, frame.heads))):
        return f"{n:,} rows of up to {width:,} numbers are not square, but wide for an edge list."
    numbered = is_run([row.cells[0] for row in frame.rows[:9]]) and not _has_zero_diagonal(frame)
    if n != width or (width > 3 and not (numbered and width < 6)):
        return None
    if (
        frame.heads
        and not _has_zero_diagonal(frame)
        and (all(map(is_whole, frame.heads)) or _names_a_weight(frame.heads[-1]))
    ):
        return None
    return f"This {n} × {n} block of numbers could be a matrix or an edge list."


def _names_a_weight(heading: str) -> bool:
    return rank(heading, FLOW_WORDS + LENGTH_WORDS) is not None
