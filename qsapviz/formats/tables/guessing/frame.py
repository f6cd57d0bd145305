"""Where a matrix has its labels, its numbers and its totals."""

from collections import Counter
from dataclasses import replace
from typing import NamedTuple

from qsapviz.formats.content.meaning import is_count
from qsapviz.formats.content.names import shape
from qsapviz.formats.files.numerals import is_number, is_whole, is_zero, rough_value
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.guessing.margins import Body, is_staircase
from qsapviz.formats.tables.guessing.ranking import Rules
from qsapviz.formats.tables.guessing.summaries import summaries, summarises
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import (
    BLANKS,
    as_labels,
    cell,
    filled,
    is_value,
    mostly_values,
    name_in,
    texts_in,
)
from qsapviz.model.limits import MAX_PROCESSES

_TRIANGLES = {"matrix": "yes, each row has an entry on the diagonal", "triangle": "no, it is left out"}


class Frame(NamedTuple):
    """The rows and columns of the numbers, with the labels above and beside them, and the column of those."""

    rows: list[Row]
    columns: list[int]
    heads: list[str] | None
    sides: list[str] | None
    label: int | None

    @property
    def agrees(self) -> bool:
        heads = _folded(self.heads or [])
        return (
            len(heads) == len(self.columns) > 0
            and heads == _folded(self.sides or [])
            and not heads & {"", "-"}
        )


def _folded(labels: list[str]) -> set[str]:
    return set(map(str.casefold, labels))


def _frame(body: Body, headed: bool, label: int | None) -> Frame:
    top, rows = body.rows[0], body.rows[headed:]
    widths = Counter(len(row.cells) for row in rows[:MAX_PROCESSES])
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    if (
        headed
        and filled(top) <= width
        and not any(is_number(x) for row in rows[:200] for x in row.cells[filled(top) :])
    ):
        width = max(filled(top), (label or 0) + 1)
    columns = [k for k in range(width) if k != label]
    # A long edge list has more rows than a matrix could have labels.
    sides = None if label is None else as_labels([name_in(row, label) for row in rows[: width + 200]])
    if headed and sides:
        known = _folded(sides)
        unknown = [k for k in columns if name_in(top, k).casefold() not in known]
        notes = {
            k
            for k in unknown[-5:]
            if any(cell(row, k) for row in rows) and not any(is_number(cell(row, k)) for row in rows[:200])
        }
        columns = [k for k in columns if k not in notes] if len(unknown) < len(columns) else columns
    return Frame(
        rows, columns, as_labels([name_in(top, k) for k in columns]) if headed else None, sides, label
    )


def frame_of(body: Body) -> Frame:
    """How the table would be labelled if it were a matrix: so that the labels agree, or else by where the words are."""
    top, rest, headed = body.rows[0], body.rows[1:201], body.headed
    labels = body.given("label") or [
        k for k in (0, max(filled(top), len(body.rows[-1].cells)) - 1) if k not in body.given("value")
    ]
    for label in labels if rest and headed is not False else ():
        if (headed or not is_number(cell(top, label))) and (frame := _frame(body, True, label)).agrees:
            return frame if headed or not _may_be_unlabelled(body) else _frame(body, False, None)
    headed = bool(rest) and FRAME.strength("heading", body) > 0 if headed is None else headed
    sample = body.rows[headed:][:200]
    worded = [
        k
        for k in labels
        if (k == 0 or (headed and not cell(top, k))) and not mostly_values([cell(row, k) for row in sample])
    ]
    one_column_more = filled(top) == len(body.rows) and len({row.cells[0] for row in sample}) == len(sample)
    has_corner = (
        headed and 0 in labels and (not top.cells[0] or one_column_more or _word_before_numbers(body))
    )
    return _frame(body, headed, next(iter(body.given("label") or [0] * bool(has_corner) or worded), None))


FRAME = Rules[Body]()


@FRAME.rule("heading", 1, "a,b,c / 0,5,0 / 0,0,2.5 / 1,0,0")
def _words_along_the_top(body: Body) -> object:
    heads = body.rows[0].cells[: filled(body.rows[0])]
    return heads and not mostly_values(heads[1:] or heads)


@FRAME.rule("heading", 1, "1,2,3,4 / 0,5,0,0 / 0,0,2,0 / 1,0,0,0 / 0,7,0,0")
def _numbered_columns_over_a_square(body: Body) -> object:
    heads = texts_in(body.rows[0])
    return is_count(heads) and len(heads) == len(body.rows) - 1


@FRAME.rule("heading", 1, ",0,1,2 / 0,0,1,5 / 1,0,2,2 / 2,1,2,3 / 3,2,3,4")
def _only_the_corner_is_empty(body: Body) -> object:
    corner, *heads = body.rows[0].cells
    return not corner and all(heads) and all(row.cells[0] and cell(row, 1) for row in body.rows[1:200])


@FRAME.rule("heading", 1, "from,1,2,3 / 0,5,4,0 / 1,0,3,0 / 2,0,0,2")
def _word_before_numbers(body: Body) -> object:
    """The word is no label like those below it, and the numbers are all different."""
    corner, *heads = texts_in(body.rows[0]) or [""]
    sides = as_labels([row.cells[0] for row in body.rows[1:200]])
    over_numbers = all(map(is_whole, sides)) and not set(heads).isdisjoint(sides)
    return (
        not is_value(corner)
        and all(map(is_whole, heads))
        and len(set(heads)) == len(heads) > 1
        and over_numbers
    )


def _may_be_unlabelled(body: Body) -> bool:
    """With an empty diagonal and numbers for labels, the labels may be the first row and column of data."""
    if not all(cell(row, k) in BLANKS for k, row in enumerate(body.rows)) or not all(
        map(is_value, body.rows[0].cells)
    ):
        return False
    choices = {"yes": "labels", "no": "data"}
    return body.document.ask("header", "Are the first row and column labels or data?", choices) == "no"


def matrix(body: Body, layout: str) -> TableReading:
    if is_staircase(body.rows):
        return _triangle(body, layout)
    frame = frame_of(body)
    rows = {body.top.line: "heading"} if frame.heads else {}
    if (
        frame.heads
        and len(frame.rows) > 1
        and filled(frame.rows[0]) == 1
        and frame.rows[0].cells[0] not in frame.heads
    ):
        # pandas names the rows' labels on a line of their own.
        return (
            matrix(body.then(rows | {frame.rows[0].line: "out"}), layout)
            if frame.rows[0].line not in body.reading.rows
            else _roles(body, frame, layout, rows)
        )
    return _roles(body, frame, layout, rows)


def _roles(body: Body, frame: Frame, layout: str, rows: dict[int, str]) -> TableReading:
    steps = [len(row.cells) - (frame.label == 0) for row in frame.rows]
    if len(steps) > 1 and sorted(steps) == list(range(1, len(steps) + 1)):
        frame = frame._replace(columns=[k + (frame.label == 0) for k in range(len(steps))])
        frame = frame._replace(heads=None)
    width = max([*frame.columns, frame.label or 0, filled(body.rows[0]) - 1 if rows else 0]) + 1
    columns = dict.fromkeys(range(width), "out") | dict.fromkeys(frame.columns, "value")
    if frame.label is not None:
        columns[frame.label] = "label"
    if frame.heads and frame.sides and len(frame.sides) == len(frame.rows):
        lines, totals = _summaries(frame)
        rows |= {frame.rows[i].line: "summary" for i in lines}
        columns |= {frame.columns[k]: "summary" for k in totals}
    return body.with_roles(layout, rows, columns)


def _summaries(frame: Frame) -> tuple[list[int], list[int]]:
    """A label that has both a row and a column is a summary only if both add up."""
    heads, sides = frame.heads or [], frame.sides or []
    rows = [[cell(row, k) for k in frame.columns] for row in frame.rows]
    columns = list(zip(*rows, strict=True))
    for k, others in ((-1, slice(-1)), (0, slice(1, None))) if min(len(heads), len(sides)) > 2 else ():
        down, across = summarises(rows[k], rows[others]), summarises(columns[k], columns[others])
        # No other process has a flow to itself.
        loops = (
            [
                x
                for row, side in zip(rows, sides, strict=True)
                if side in heads and rough_value(x := row[heads.index(side)]) > 0
            ]
            if down and across
            else []
        )
        if heads[k] == sides[k] and down and across and (down + across > 3 or loops == [rows[k][k]]):
            return [k], [k]
    return summaries(rows, sides, set(heads), len(rows)), summaries(columns, heads, set(sides), len(columns))


def _triangle(body: Body, layout: str) -> TableReading:
    """Rows that end at the diagonal, or start at it. Whether they include it shows only if it is constant."""
    document, rows, roles = body.document, body.rows, dict(body.reading.rows)
    above = [row for row in body.table.rows[: rows[0].line] if roles.get(row.line) in ("counts", "title")]
    sizes = [int(texts_in(row)[0]) for row in above if roles[row.line] == "counts"]
    edge = {row.cells[filled(row) - 1 if filled(rows[0]) == 1 else 0] for row in rows}
    if sizes and sizes[0] in (len(rows), len(rows) + 1):
        layout = "triangle" if sizes[0] > len(rows) else "matrix"
    elif not body.reading.layout and (
        document.answer("layout") or len(edge) > 1 or not (is_zero(*edge) or document.role == "processors")
    ):
        layout = document.ask(
            "layout", "The rows are half a matrix. Do they include its diagonal?", _TRIANGLES
        )
    names, n = (
        texts_in(above[-1]) if above else [],
        len(rows) + ((body.reading.layout or layout) == "triangle"),
    )
    if len(set(names)) == len(names) == n > 2 and len(set(map(shape, names))) == 1:
        roles[above[-1].line] = "heading"
    return replace(body.with_roles(layout, columns=dict.fromkeys(range(len(rows)), "value")), rows=roles)
