"""Where a matrix has its labels, its numbers and its totals."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import replace

from qsapviz.formats.content.meaning import is_count
from qsapviz.formats.content.names import shape
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.numerals import is_number, is_whole, is_zero, rough_value
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.margins import is_staircase
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.guessing.summaries import is_summary_word, summaries, summarises
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import BLANKS, as_labels, is_value, mostly_values
from qsapviz.words.wording import quoted

_TRIANGLES = {"matrix": "yes, each row has an entry on the diagonal", "triangle": "no, it is left out"}


class Frame:
    """The table as a matrix: the rows and columns of its numbers, and the labels above and beside them."""

    def __init__(self, body: Body, headed: bool, label: int | None) -> None:
        top, self.label, self.rows = body.top, label, body.rows[headed:]
        # A long edge list has more rows than a matrix could have labels.
        rows, sample = self.rows[: body.width + 200], self.rows[:200]
        widths = Counter(len(row.cells) for row in rows)
        width = max(widths, key=lambda width: (widths[width], width), default=0)
        if headed and not any(is_number(text) for row in sample for text in row.cells[top.width :]):
            width = min(width, top.width)
        self.sides = [] if label is None else as_labels([row.name(label) for row in rows])
        known, columns = set(map(str.casefold, self.sides)), [k for k in range(width) if k != label]
        unknown = [k for k in columns if headed and top.name(k).casefold() not in known]
        last = {k: {row.at(k) for row in sample} - {""} for k in unknown[-5:] if unknown != columns}
        self.columns = [k for k in columns if not last.get(k) or any(map(is_number, last[k]))]
        self.heads = as_labels([top.name(k) for k in self.columns]) if headed else []
        self.agrees = set(map(str.casefold, self.heads)) == known and len(known) == len(self.heads) > 0
        self.agrees &= known.isdisjoint(("", "-")) or top.at(0) == "distance"  # our own file, with any names


def frame_of(body: Body) -> Frame:
    """Labelled so that rows and columns agree, or else by where the words are."""
    top, rest, headed = body.top, body.rows[1:201], body.headed
    labels = body.given("label") or [k for k in (0, body.width - 1) if k not in body.given("value")]
    for label in labels if rest and headed is not False else ():
        if (headed or not is_number(top.at(label))) and (frame := Frame(body, True, label)).agrees:
            return frame if headed or not _is_unlabelled(body) else Frame(body, False, None)
    corner, *heads = [x for k, x in enumerate(top.cells[: top.width]) if k == 0 or [k] != labels] or [""]
    sides = as_labels([row.cells[0] for row in rest])
    are_numbers = all(map(is_whole, heads + sides)) and len(set(heads)) == len(heads) > 1
    is_pivot = not is_value(corner) and are_numbers and not set(heads).isdisjoint(sides)
    is_numbering = is_count(top.texts) and top.width == len(body.rows) - 1
    lacks_only_corner = not corner and all(top.cells[1:] + sides) and all(row.at(1) for row in rest)
    rules = [
        Rule("yes", 1, "a,b,c / 0,5,0 / 0,0,2.5 / 1,0,0", top.texts and not mostly_values(heads or [corner])),
        Rule("yes", 1, "1,2,3,4 / 0,5,0,0 / 0,0,2,0 / 1,0,0,0 / 0,7,0,0", is_numbering),
        Rule("yes", 1, ",1,2,3 / 0,7,8,5 / 4,8,9,2 / 6,7,9,3", lacks_only_corner),
        Rule("yes", 1, "from,1,2,3 / 0,5,4,0 / 1,0,3,0 / 2,0,0,2", is_pivot),
    ]
    headed = bool(rest and best(rules)) if headed is None else headed
    one_column_more = top.width == len(body.rows) and len(set(sides)) == len(sides)
    cornered = [0] if headed and 0 in labels and (not corner or one_column_more or is_pivot) else []
    possible = [k for k in labels if k == 0 or (not top.at(k) if headed else k == len(body.rows) > 2)]
    worded = [k for k in possible if not mostly_values([row.at(k) for row in body.rows[headed:201]])]
    return Frame(body, headed, next(iter(body.given("label") or cornered or worded), None))


def _is_unlabelled(body: Body) -> bool:
    """With an empty diagonal and numbers for labels, the labels may be the first row and column of data."""
    question, choices = "Are the first row and column labels or data?", {"yes": "labels", "no": "data"}
    is_hollow = all(row.at(k) in BLANKS for k, row in enumerate(body.rows))
    may_be = is_hollow and all(map(is_value, body.top.cells))
    return may_be and body.document.ask("header", question, choices) == "no"


def matrix(body: Body, layout: str) -> TableReading:
    if is_staircase(body.rows):
        return _triangle(body, layout)
    frame = frame_of(body)
    rows, first = {body.top.line: "heading"} if frame.heads else {}, int(frame.label == 0)
    for row in frame.rows[:1] if frame.heads and len(frame.rows) > 1 else ():
        # pandas names the rows' labels on a line of their own.
        if row.width == 1 and row.cells[0] not in frame.heads and row.line not in body.reading.rows:
            return matrix(body.then(rows | {row.line: "out"}), layout)
    is_half = sorted(len(row.cells) - first for row in frame.rows) == list(range(1, len(frame.rows) + 1))
    values = range(first, first + len(frame.rows)) if is_half else frame.columns
    columns = dict.fromkeys(range(body.top.width if rows else 0), "out") | dict.fromkeys(values, "value")
    if len(frame.rows) == (len(frame.sides) if frame.heads and frame.sides else len(values)) and not is_half:
        lines, totals = _summaries(body.document, frame)
        rows |= {frame.rows[i].line: "summary" for i in lines}
        columns |= {frame.columns[k]: "summary" for k in totals}
    return body.read_as(layout, rows, columns | ({} if frame.label is None else {frame.label: "label"}))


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
