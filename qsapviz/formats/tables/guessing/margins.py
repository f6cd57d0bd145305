"""What surrounds a table: comments, a title, counts, totals and empty columns."""

import re
from collections import Counter

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.splitting import COMMENT_MARKS
from qsapviz.formats.cells.table import (
    BLANKS,
    aligned,
    as_labels,
    has_empty_diagonal,
    is_staircase,
    is_value,
    mostly_values,
)
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.prose import without_prose
from qsapviz.formats.tables.guessing.questions.corner import ShortRow
from qsapviz.formats.tables.guessing.questions.total import LastRow
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.guessing.summaries import is_total
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.text.numerals import SPREADSHEET_ERROR, is_number, is_whole
from qsapviz.model import InputError
from qsapviz.words.wording import quoted

_ARROWS = ("", "->", "-->", "--", "→", "=>")
_RULE = re.compile(r"[:+]?[-=]{3}[-=+:]*")
#: A title is looked for in this many rows.
_TOP = 30


def without_comments(body: Body) -> Body:
    """And without the rules that Markdown draws."""
    odd = [] if body.table.exact else [row for row in body.rows if not row.cells[0][:1].isalnum()]
    plain = [row for row in body.rows if not row.commented] if odd else []
    known = {text for row in plain for text in row.cells[:3]}.union(*(row.cells for row in plain[:3]))
    marked = [row for row in odd if row.commented and row.line not in body.reading.rows]
    comments = {row.line: "comment" for row in marked if not _is_data(body, row, plain, known)}
    rules = {row.line: "empty" for row in odd if row.texts and all(map(_RULE.fullmatch, row.texts))}
    return body.then(comments | rules)


def _is_data(body: Body, row: Row, plain: list[Row], known: set[str]) -> bool:
    """Names may start with a comment mark too: ``#1,#2,5`` is an arc."""
    first, name, like = row.cells[0], row.cells[0].lstrip("#%/"), (plain or [row])[-1].cells
    both_marked = name[:1].strip() and row.at(1).startswith(COMMENT_MARKS)
    if not row.at(1) or first in known or both_marked or SPREADSHEET_ERROR.fullmatch(first):
        return bool(row.at(1))
    heading = bool(plain) and row.line < plain[0].line and not any(map(is_number, row.cells))
    if len(like) != len(row.cells) or not name:
        # A bare mark may head a column of row numbers.
        return heading and len(like) == len(row.cells) > 3 and plain[0].cells[0] in ("0", "1")
    commented_out = name in known or name != name.lstrip() or is_number(like[0])
    if commented_out or heading or list(map(is_number, like[1:])) != list(map(is_number, row.cells[1:])):
        return False
    question = f"{body.document.line_word} {row.line} starts with {quoted(first)}. Is it a comment?"
    return body.document.ask("comments", question, {"yes": "a comment", "no": "a row of data"}) == "no"


def trimmed(body: Body) -> Body:
    steps = (
        without_prose,
        end_mark,
        _no_corner,
        _title,
        _heading_in_comment,
        _totals,
        _no_corner,
        _empty_columns,
    )
    for step in () if body.table.exact else steps:
        body = step(body)
    return body


def end_mark(body: Body, marks: tuple[str, ...] = ("-1", "END", "EOF", "end", "End")) -> Body:
    """Programs that read until a mark want a last row such as ``-1``, ``0 0 0`` or ``END``."""
    *rows, last = body.rows
    mark, rest = last.cells[0], last.cells[1 : last.width]
    if mark not in marks or body.table.exact or not rows or not body.document.holds_graph:
        return body
    is_mark = rest[:1] in ([], [mark]) and set(rest) <= {mark, "0"} if is_number(mark) else not rest
    is_mark &= mark != "0" or (bool(rest) and all(map(is_whole, rows[0].cells[:2])))
    return body.then({last.line: "end"}) if is_mark and all(mark not in x.cells[:2] for x in rows) else body


def _no_corner(body: Body) -> Body:
    """``a b`` over ``a 0 1`` and ``b 2 0``: printed tables have no heading over the labels of their rows."""
    width = len(body.top.cells)
    is_short = width > 1 and {len(row.cells) for row in body.rows[1:10]} == {width + 1}
    return body.then({body.top.line: "shifted"} if is_short and decide(ShortRow(body)) == ["yes"] else {})


def _title(body: Body) -> Body:
    top = body.top
    is_ours = not body.document.holds_graph and top.at(0) == "process" and top.width == body.rows[-1].width
    start = 0 if is_ours or top.line in body.reading.rows else _heading_row(body.rows)
    above = body.rows[: _first_row_of_table(body) if start is None else start]
    counts = [row.line for row in above if all(map(is_whole, row.texts)) and len(row.texts) < 4]
    return body.then({row.line: "counts" if row.line in counts else "title" for row in above})


def _heading_row(rows: list[Row]) -> int | None:
    """Where ``source,target`` or a matrix's labels stand, unless rows like the data come before."""
    for k, row in enumerate(rows[:_TOP]):
        width, below = row.width, [x.width for x in rows[k + 1 : k + _TOP]]
        if list_column(row.cells) and all(x.width < width for x in rows[:k]) and width in below[:8]:
            return k
        if end_columns(row.cells) and (k == 0 or width >= max(below, default=0)):
            return None if _are_like_edges(rows[:k], width) else k
        if _labels_a_matrix(rows, k):
            return k
    return None


def _are_like_edges(rows: list[Row], width: int) -> bool:
    """One row that ends in a number may still be a title, such as ``Run,May,2026``."""
    alike = [x for x in rows if x.width == width and (width == 2 or is_number(x.at(width - 1)))]
    return len(alike) > (width > 2)


def _labels_a_matrix(rows: list[Row], k: int) -> bool:
    """Whether the k-th row has the labels of the rows below, or some of them as in a pivot table."""
    corner, width, last = rows[k].cells[0], rows[k].width, rows[-1]
    if width < 3 or len(rows) >= width + 200 or (corner and is_value(corner)):
        return False
    heads, sides = rows[k].cells[1:width], as_labels([x.cells[0] for x in rows[k + 1 :]])
    is_pivot = width == last.width and mostly_values(last.cells[1:]) and not set(heads).isdisjoint(sides)
    return heads == sides or (is_pivot and not any(map(is_value, heads)))


def _first_row_of_table(body: Body) -> int:
    """The first row that is like those further down, or could be their heading."""
    rows, usual = body.rows, _UsualRow(body.rows)
    if usual.width == 1:
        return 0
    for k in range(min(3, len(rows) - 2)):
        if is_staircase(rows[k:]) and not (k == 0 and rows[0].cells == [str(len(rows) - 1)]):
            return k
    last = len(rows) - 1 if len(rows) <= _TOP else 0
    return next((k for k in range(min(_TOP, len(rows) - 1)) if _starts_table(body, k, usual)), last)


class _UsualRow:
    """What the rows in the lower half are like: their ``width``, and the columns that are ``numeric``."""

    def __init__(self, rows: list[Row]) -> None:
        tail = rows[len(rows) // 2 :][:100]
        widths = Counter(row.width for row in tail)
        self.width = max(widths, key=lambda width: (widths[width], width))
        self.numeric = [k for k in range(min(self.width, 50)) if all(is_value(row.at(k)) for row in tail)]

    def is_like(self, row: Row) -> bool:
        values = [row.at(k) for k in self.numeric if row.at(k) not in BLANKS]
        return all(map(is_number, values)) and (bool(values) or row.width == self.width)


def _starts_table(body: Body, k: int, usual: _UsualRow) -> bool:
    rows, texts = body.rows, body.rows[k].texts or [""]
    row, below = rows[k], rows[k + 1]
    if len(texts) == 1:
        return is_number(texts[0]) and (not row.cells[0] or len(row.cells) == len(rows))
    # Two whole numbers are counts, unless they head two columns.
    if len(texts) == 2 < usual.width and all(map(is_whole, texts)):
        over_costs = not body.document.holds_graph and int(texts[1]) not in (len(rows) - k - 1, usual.width)
        return over_costs or [x.cells[0] for x in rows[k + 1 : k + 4]] == texts
    if body.table.spaced:
        return _starts_spaced_table(row, below, usual)
    over_corner = not below.cells[0] and row.cells[0] and row.width < below.width
    return usual.is_like(row) or (usual.is_like(below) and not over_corner) or any(map(is_number, texts[2:]))


def _starts_spaced_table(row: Row, below: Row, usual: _UsualRow) -> bool:
    """Split at spaces, a title falls into many cells, so a heading must have the right number of them."""
    texts = row.texts
    if len(texts) < below.width == usual.width and not any(map(is_value, below.cells)):
        return False
    fits = usual.is_like(row) and (len(texts) <= usual.width or all(map(is_number, texts[1:])))
    over_labels = not is_number(below.cells[0]) or all(text[-1].isdigit() for text in as_labels(texts))
    return fits or (usual.is_like(below) and len(texts) in (usual.width, usual.width - over_labels))


def _heading_in_comment(body: Body) -> Body:
    """``# from to weight``"""
    for row in body.above("comment")[-1:] if not end_columns(body.top.cells) and not body.headed else ():
        if len(cells := aligned(row, "heading", body.top).cells) == body.top.width and end_columns(cells):
            return body.recast({row.line: "heading"})
    return body


def _totals(body: Body) -> Body:
    """A last row, and a last column, that sum up the flows."""
    top, last = body.top, body.rows[-1]
    if len(body.rows) < 3 or body.document.role != "graph":
        return body
    rows = {last.line: "summary"} if decide(LastRow(body)) else {}
    has_column = top.width > 3 and is_total(top.texts[-1]) and not end_columns(top.cells)
    return body.then(rows, {top.width - 1: "summary"} if has_column else {})


def _empty_columns(body: Body) -> Body:
    """Margins, and the arrows in ``a -> b``. A square block keeps its empty columns: they are zeros."""
    rows, width = body.rows, body.width
    idle = {k for k in range(width) if all(row.at(k) in _ARROWS for row in rows)}
    if 2 < width < 6 and all(row.at(1) in ("-", "–") and row.cells[0] not in BLANKS for row in rows):
        idle.add(1)
    if len(idle) == width:
        raise InputError("The file holds no names or numbers.")
    is_block = width == len(rows) > 3 and all(map(is_number, body.top.texts))
    is_block = is_block or has_empty_diagonal(rows, labels=1) or has_empty_diagonal(rows[1:])
    return body if is_block else body.then(columns=dict.fromkeys(idle, "empty"))
