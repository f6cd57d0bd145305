"""The roles in a matrix: its labels, its numbers and its totals."""

from collections.abc import Sequence
from dataclasses import replace

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import BLANKS, has_empty_diagonal, is_staircase, is_value, mostly_values
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.frame import Frame
from qsapviz.formats.tables.guessing.questions.matrix_heading import MatrixTop, pivot_of_numbered_nodes
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.guessing.summaries import is_summary_word, summaries, summarises
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.names import shape
from qsapviz.formats.text.numerals import is_number, is_zero, rough_value
from qsapviz.words.wording import quoted

_TRIANGLES = {"matrix": "yes, each row has an entry on the diagonal", "triangle": "no, it is left out"}


def frame_of(body: Body) -> Frame:
    """Labelled so that rows and columns agree, or else by where the words are."""
    labels = body.given("label") or [k for k in (0, body.width - 1) if k not in body.given("value")]
    if frame := _agreeing_frame(body, labels):
        return frame
    top, headed = MatrixTop(body, labels), body.headed
    if headed is None:
        headed = bool(top.rows and decide(top))
    return Frame(body, headed, _label_column(body, top, headed, labels))


def _agreeing_frame(body: Body, labels: list[int]) -> Frame | None:
    headed = body.headed
    if len(body.rows) < 2 or headed is False:
        return None
    # The labels may follow a column of remarks.
    is_square = body.width == len(body.rows) + 1 > 3
    second = [1] if is_square and not body.given("label") and not is_value(body.rows[1].cells[0]) else []
    for label in (*labels, *second):
        if (headed or not is_number(body.top.at(label))) and (frame := Frame(body, True, label)).agrees:
            return frame if headed or not _is_unlabelled(body) else Frame(body, False, None)
    return None


def _label_column(body: Body, top: MatrixTop, headed: bool, labels: list[int]) -> int | None:
    """The one that the user gives, the one below a corner, or a first or last column of words."""
    if given := body.given("label"):
        return given[0]
    one_column_more = body.top.width == len(body.rows) and len(set(top.sides)) == len(top.sides)
    if headed and 0 in labels and (not top.corner or one_column_more or pivot_of_numbered_nodes(top)):
        return 0
    if 0 in labels and not headed and _has_numbers_for_labels(body.rows):
        return 0
    for k in labels:
        is_outside = not body.top.at(k) if headed else k == len(body.rows) > 2
        if (k == 0 or is_outside) and not mostly_values([row.at(k) for row in body.rows[headed:201]]):
            return k
    return None


def _has_numbers_for_labels(rows: list[Row]) -> bool:
    return has_empty_diagonal(rows, labels=1) and len({row.cells[0] for row in rows}) == len(rows)


def _is_unlabelled(body: Body) -> bool:
    """With an empty diagonal and numbers for labels, the labels may be the first row and column of data."""
    question, choices = "Are the first row and column labels or data?", {"yes": "labels", "no": "data"}
    is_hollow = all(row.at(k) in BLANKS for k, row in enumerate(body.rows))
    may_be = is_hollow and all(map(is_value, body.top.cells))
    return may_be and body.document.ask("header", question, choices) == "no"


def matrix(body: Body, layout: str, frame: Frame | None = None) -> TableReading:
    """``frame`` is the body's, if it has been measured already."""
    if is_staircase(body.rows):
        return _triangle(body, layout)
    frame = frame or frame_of(body)
    rows = {body.top.line: "heading"} if frame.heads else {}
    if _names_the_labels(body, frame):
        return matrix(body.then(rows | {frame.rows[0].line: "out"}), layout)
    first, height = int(frame.label == 0), len(frame.rows)
    is_half = sorted(len(row.cells) - first for row in frame.rows) == list(range(1, height + 1))
    values = range(first, first + height) if is_half else frame.columns
    columns = dict.fromkeys(range(body.top.width if rows else 0), "out") | dict.fromkeys(values, "value")
    if height == (len(frame.sides) if frame.heads and frame.sides else len(values)) and not is_half:
        lines, totals = _summaries(body.document, frame)
        rows |= {frame.rows[i].line: "summary" for i in lines}
        columns |= {frame.columns[k]: "summary" for k in totals}
    return body.read_as(layout, rows, columns | ({} if frame.label is None else {frame.label: "label"}))


def _names_the_labels(body: Body, frame: Frame) -> bool:
    """pandas names the rows' labels on a line of their own, below the heading."""
    if not frame.heads or len(frame.rows) < 2:
        return False
    row = frame.rows[0]
    return row.width == 1 and row.cells[0] not in frame.heads and row.line not in body.reading.rows


def _summaries(document: Document, frame: Frame) -> tuple[list[int], list[int]]:
    """A label with both a row and a column is a summary only if both add up, and not by chance."""
    rows, either = [row.pick(frame.columns) for row in frame.rows], frame.heads or frame.sides
    heads, sides = (x or either or list(map(str, frame.columns)) for x in (frame.heads, frame.sides))
    columns, place = list(zip(*rows, strict=True)), {head: k for k, head in enumerate(heads)}
    loops = [x for i, x in enumerate(sides) if x in place and rough_value(rows[i][place[x]]) > 0]
    for i in (len(sides) - 1, 0) if min(len(heads), len(sides)) > 2 else ():
        if (k := place.get(sides[i])) is None:
            continue
        # The corner is left aside: a mean of all the cells is no mean of the means.
        down, across = _adds_up(rows, i, k), _adds_up(columns, k, i)
        if down and across and (down + across > 3 or loops == [sides[i]]):
            return [i], [k]
        if is_summary_word(sides[i]) and sides[i] in loops:
            document.warn(f"{quoted(sides[i])} does not add up, so it is taken for a name like the others.")
    return summaries(rows, sides, place, len(rows)), summaries(columns, heads, set(sides), len(columns))


def _adds_up(lines: Sequence[Sequence[str]], i: int, corner: int) -> int:
    cut = [[*line[:corner], *line[corner + 1 :]] for line in lines]
    return summarises(cut[i], cut[:i] + cut[i + 1 :])


def _triangle(body: Body, layout: str) -> TableReading:
    """Rows that end at the diagonal, or start at it. Whether they include it shows only if it is constant."""
    document, n, sizes = body.document, len(body.rows), body.sizes
    edge = {row.texts[-1 if body.top.width == 1 else 0] for row in body.rows}
    is_diagonal = len(edge) == 1 and (is_zero(*edge) or document.role == "processors")
    if sizes[:1] in ((n,), (n + 1,)):
        layout = "triangle" if sizes[0] > n else "matrix"
    elif body.reading.layout != "triangle" and (document.answer("layout") or not is_diagonal):
        question = "The rows are half a matrix. Do they include its diagonal?"
        layout = document.ask("layout", question, _TRIANGLES)
    for row in body.above("title")[-1:]:
        if len(set(row.texts)) == n + (layout == "triangle") > 2 and len(set(map(shape, row.texts))) == 1:
            body = body.recast({row.line: "heading"})
    return replace(body.read_as("", columns=dict.fromkeys(range(n), "value")), layout=layout)
