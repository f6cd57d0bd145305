"""What surrounds a table: comments, a title, counts, totals and empty columns."""

import re
from collections import Counter

from qsapviz.formats.content.meaning import is_count, is_run
from qsapviz.formats.files.cells import COMMENT_MARKS, Row
from qsapviz.formats.files.numerals import SPREADSHEET_ERROR, is_number, is_whole, is_zero
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.guessing.summaries import is_total, summarises
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.tables.table import BLANKS, aligned, as_labels, is_value, mostly_values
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
    steps = (end_mark, _no_corner, _title, _heading_in_comment, _totals, _no_corner, _empty_columns)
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
    top, heads, rows = body.top, body.top.cells, body.rows[1 : len(body.top.cells) + 200]
    if {len(row.cells) for row in rows[:9]} != {len(heads) + 1} or len(heads) < 2:
        return body
    sides, seconds = as_labels([row.cells[0] for row in rows]), [row.cells[1] for row in rows[:9]]
    is_text = body.table.separator and not body.reading.transposed
    is_printed = is_text and body.document.text.split("\n", top.line)[top.line - 1].startswith((" ", '"'))
    is_wordy, is_list = not mostly_values(heads[1:]), end_columns(heads) or is_count(heads)
    numbered = all(map(is_whole, sides)) and len(set(sides)) == len(sides)
    counts = len(heads) > 2 and (is_run(sides) or not any(map(is_number, seconds)))
    named = not mostly_values(sides) and mostly_values(seconds)
    over_heading = rows[0].cells[1:] == as_labels([row.cells[0] for row in rows[1:]])
    is_title = len(rows) > 1 and not mostly_values(rows[0].cells[1:]) and mostly_values(rows[1].cells[1:])
    rules = [
        Rule("title", 2, "Flows of May / x a b c / a 0 1 2 / b 3 0 0 / c 4 0 0", is_title or over_heading),
        Rule("shifted", 1, "7 8 9 / 7 0 5 0 / 8 0 0 3 / 9 2 0 0", set(sides) == set(heads)),
        Rule("shifted", 1, "B A / a 0 5 / b 3 0", (is_wordy or is_list) and named),
        Rule("shifted", 1, "from to n / 1 a b 5 / 2 b c 3", numbered and is_list and (is_printed or counts)),
        Rule("shifted", 1, '"x" "y" / "1" 0 5 / "2" 3 0', numbered and is_wordy and is_printed),
    ]
    return body.then({top.line: "shifted"} if best(rules) == ["shifted"] else {})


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
            alike = [x for x in rows[:k] if x.width == width and (width == 2 or is_number(x.at(width - 1)))]
            return k if len(alike) <= (width > 2) else None
        if width > 2 and len(rows) < width + 200 and not (row.cells[0] and is_value(row.cells[0])):
            heads, sides = row.cells[1:width], as_labels([x.cells[0] for x in rows[k + 1 :]])
            is_pivot = (
                width == rows[-1].width and mostly_values(rows[-1].cells[1:]) and set(heads) & set(sides)
            )
            if heads == sides or (is_pivot and not any(map(is_value, heads))):
                return k
    return None


def _first_row_of_table(body: Body) -> int:
    """The first row that is like those further down, or could be their heading."""
    rows, tail = body.rows, body.rows[len(body.rows) // 2 :][:100]
    width = max(Counter(row.width for row in tail).most_common(), key=lambda pair: pair[::-1])[0]
    if width == 1:
        return 0
    numeric = [k for k in range(min(width, 50)) if all(is_value(row.at(k)) for row in tail)]
    for k in range(min(3, len(rows) - 2)):
        if is_staircase(rows[k:]) and not (k == 0 and rows[0].cells == [str(len(rows) - 1)]):
            return k

    def is_data(row: Row) -> bool:
        values = [row.at(k) for k in numeric if row.at(k) not in BLANKS]
        return all(map(is_number, values)) and (bool(values) or row.width == width)

    def starts_table(k: int) -> bool:
        row, below, texts = rows[k], rows[k + 1], rows[k].texts or [""]
        if len(texts) == 1:
            return is_number(texts[0]) and (not row.cells[0] or len(row.cells) == len(rows))
        # Two whole numbers are counts, unless they head two columns.
        if len(texts) == 2 < width and all(map(is_whole, texts)):
            over_costs = not body.document.holds_graph and int(texts[1]) not in (len(rows) - k - 1, width)
            return over_costs or [x.cells[0] for x in rows[k + 1 : k + 4]] == texts
        if not body.table.spaced:
            over_corner = not below.cells[0] and row.cells[0] and row.width < below.width
            return is_data(row) or (is_data(below) and not over_corner) or any(map(is_number, texts[2:]))
        # Split at spaces, a title falls into many cells.
        fits = is_data(row) and (len(texts) <= width or all(map(is_number, texts[1:])))
        over_labels = not is_number(below.cells[0]) or all(text[-1].isdigit() for text in as_labels(texts))
        return fits or (is_data(below) and len(texts) in (width, width - over_labels))

    last = len(rows) - 1 if len(rows) <= _TOP else 0
    return next(filter(starts_table, range(min(_TOP, len(rows) - 1))), last)


def is_staircase(rows: list[Row]) -> bool:
    """Whether the rows are numbers, and grow from one cell or shrink to one."""
    n = len(rows)
    steps = [row.width for row in rows] if n > 1 and {rows[0].width, rows[-1].width} == {1, n} else []
    return list(range(1, n + 1)) in (steps, steps[::-1]) and all(is_number(row.cells[0]) for row in rows)


def _heading_in_comment(body: Body) -> Body:
    """``# from to weight``"""
    for row in body.above("comment")[-1:] if not end_columns(body.top.cells) and not body.headed else ():
        if len(cells := aligned(row, "heading", body.top).cells) == body.top.width and end_columns(cells):
            return body.recast({row.line: "heading"})
    return body


def _totals(body: Body) -> Body:
    """``Total,,14`` below flows. Under any other word, it is known by its sum and by the end that it lacks."""
    top, (*rows, last), ends = body.top, body.rows, end_columns(body.top.cells)
    if len(rows) < 2 or body.document.role != "graph":
        return body
    by_word = is_total(last.cells[0]) and (not last.at(1) or (is_number(last.at(1)) and not ends))
    lacks_end = any(not last.at(k) and all(row.at(k) for row in rows[1:]) for k in ends or (0, 1))
    # A flow of 0 to itself is how a process with no arc is written.
    lacks_end |= (
        last.at(0) == last.at(1)
        and not is_zero(last.at(2))
        and all(last.at(0) not in row.cells for row in rows)
    )
    may_be = lacks_end and not by_word and not is_number(last.cells[0])
    adds_up = may_be and summarises(last.cells, [row.cells for row in rows])
    if top.width > 3 and is_total(top.texts[-1]) and not ends:
        body = body.then(columns={top.width - 1: "summary"})
    return body.then({last.line: "summary"} if by_word or adds_up else {})


def _empty_columns(body: Body) -> Body:
    """Margins, and the arrows in ``a -> b``. A square block keeps its empty columns: they are zeros."""
    rows, width = body.rows, body.width
    idle = {k for k in range(width) if all(row.at(k) in _ARROWS for row in rows)}
    if 2 < width < 6 and all(row.at(1) in ("-", "–") and row.cells[0] not in BLANKS for row in rows):
        idle.add(1)
    if len(idle) == width:
        raise InputError("The file holds no names or numbers.")
    is_block = width == len(rows) > 3 and all(map(is_number, body.top.texts))
    return body if is_block else body.then(columns=dict.fromkeys(idle, "empty"))
