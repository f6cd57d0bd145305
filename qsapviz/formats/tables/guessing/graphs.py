"""What a table of flows or distances is: a matrix, an edge list, a plan, or lists of neighbours."""

from qsapviz.formats.cells.table import Table
from qsapviz.formats.tables.guessing.body import Body, as_said
from qsapviz.formats.tables.guessing.edges import edge_list
from qsapviz.formats.tables.guessing.margins import trimmed, without_comments
from qsapviz.formats.tables.guessing.matrices import frame_of, matrix
from qsapviz.formats.tables.guessing.plans import is_plan, plan
from qsapviz.formats.tables.guessing.questions.layout import Block
from qsapviz.formats.tables.guessing.questions.neighbours import Lists
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.options import LAYOUTS
from qsapviz.model.limits import MAX_PROCESSES

_CHOICES = {"edges": "an edge list, one row for each edge", "matrix": "a square matrix"}
_ADJACENCY = "an adjacency list: a node, then its neighbours"


def guess_graph(table: Table) -> TableReading:
    body = without_comments(as_said(table, _runs_across(table)))
    flag = table.document.answer("layout", LAYOUTS)
    # In data with two levels of keys, "columns" has said which level is which.
    layout = body.reading.implied_layout or (None if flag == "columns" and table.exact else flag)
    if layout == "adjacency" or (layout is None and _is_adjacency(body)):
        columns = dict.fromkeys(range(body.width), "target")
        return body.read_as("adjacency", columns=columns | {min(body.given("source"), default=0): "source"})
    body = trimmed(body)
    if layout == "plan" or (layout is None and is_plan(body)):
        return plan(body)
    frame = None
    if layout in (None, *_CHOICES) and not body.reading.implied_layout:
        frame = frame_of(body)
        layout = _matrix_or_edges(Block(body, frame), layout)
    return edge_list(body) if layout in ("edges", "long", "list") else matrix(body, layout or "matrix", frame)


def _runs_across(table: Table) -> bool:
    """Whether an edge list has a column for each edge, with "from" and "to" down its side."""
    top, side = table.rows[0].cells, [row.cells[0] for row in table.rows[:9]]
    return len(side) < 9 and len(top) > 3 and end_columns(side) == (0, 1) and not end_columns(top)


def _matrix_or_edges(block: Block, said: str | None) -> str:
    document, likely = block.body.document, decide(block)
    if len(likely) > 1:
        doubt = (
            "could be a matrix or an edge list"
            if block.is_square
            else "is not square, but wide for an edge list"
        )
        return document.ask(
            "layout", f"This {block.height:,} × {block.width:,} block of numbers {doubt}.", _CHOICES
        )
    # For processors, "edges" may instead answer whether a matrix of 0 and 1 lists links.
    if said is None or (said == "edges" and document.role == "processors"):
        return (likely or ["edges"])[0]
    return said


def _is_adjacency(body: Body) -> bool:
    if not _has_a_row_for_each_node(body) or not (table := Lists(body)).are_possible:
        return False
    document, height = body.document, len(body.rows)
    if not (likely := decide(table)):
        other = "matrix" if table.lengths == {height - 1} and all(table.lists) else "edges"
        choices = {"adjacency": _ADJACENCY, other: _CHOICES[other]}
        raise document.question("layout", "Each row may be a node and its neighbours.", choices)
    if likely == ["no"] and table.closed and height > 3 and table.lengths == {2}:
        advice = document.advice("layout", "adjacency")
        document.warn(f"The rows could also be {_ADJACENCY}. If so, {advice}.")
    return likely == ["yes"]


def _has_a_row_for_each_node(body: Body) -> bool:
    """Whether there is no heading, and every row starts with another name."""
    rows = body.rows
    if body.headed is not None or body.table.listed or not 1 < len(rows) <= MAX_PROCESSES + 1:
        return False
    starts = {row.cells[0] for row in rows} - {""}
    return len(starts) == len(rows) and not end_columns(body.top.cells) and not is_plan(body)
