"""What surrounds a table: comments, a title, counts, totals and empty columns."""

import re
from collections import Counter
from collections.abc import Callable, Mapping
from dataclasses import replace
from functools import cached_property

from qsapviz.formats.content.meaning import is_count, is_run
from qsapviz.formats.files.numerals import SPREADSHEET_ERROR, is_number, is_whole
from qsapviz.formats.tables.applying import titles_of
from qsapviz.formats.tables.cells import COMMENT_MARKS, Row
from qsapviz.formats.tables.guessing.summaries import is_total, summarises
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.tables.roles import HEADINGS, LEFT_OUT, TableReading, letters, parse_roles
from qsapviz.formats.tables.table import (
    BLANKS,
    Table,
    aligned,
    as_labels,
    cell,
    filled,
    is_value,
    mostly_values,
    texts_in,
)
from qsapviz.formats.wording import quoted
from qsapviz.model import InputError

_ARROWS = ("", "->", "-->", "--", "→", "=>")
_RULE = re.compile(r"[:+]?[-=]{3}[-=+:]*")
#: A title is looked for in this many rows.
_TOP = 30


class Body:
    """The rows and columns that a reading so far leaves in. Columns count from 0 among those."""

    def __init__(self, table: Table, reading: TableReading) -> None:
        self.table, self.reading, self.document = table, reading, table.document
        self.document.report.tables[self.document.role] = table, reading
        roles, idle = reading.rows, set(reading.having(*LEFT_OUT))
        rows = (
            [row for row in table.rows if roles.get(row.line, "data") in ("data", *HEADINGS)]
            if roles
            else table.rows
        )
        if not rows:
            raise InputError("The file holds only comments or empty cells.")
        rows = [aligned(rows[0], roles.get(rows[0].line, ""), rows[-1]), *rows[1:]]
        self.top = rows[0]
        if idle:
            rows = [
                Row(row.line, [x for k, x in enumerate(row.cells) if k not in idle] or [""]) for row in rows
            ]
        self.rows, self._idle = rows, idle

    @cached_property
    def places(self) -> list[int]:
        """Where each column is in the table."""
        width = max(2, *(len(row.cells) for row in self.rows)) + len(self._idle)
        return [k for k in range(width) if k not in self._idle]

    @property
    def headed(self) -> bool | None:
        """Whether the first row is a heading, if that is settled."""
        role = self.reading.rows.get(self.top.line)
        if (
            role is None
            and (answer := self.document.answer("header", ("yes", "no")))
            and not self.has("counts")
        ):
            return answer == "yes"
        return role in HEADINGS if role else self.table.headed

    def has(self, role: str) -> bool:
        return role in self.reading.rows.values()

    def given(self, *roles: str) -> list[int]:
        """The columns to which the user gave such a role."""
        return [k for k, place in enumerate(self.places) if self.reading.columns.get(place) in roles]

    def titles(self, headed: bool, width: int) -> list[str]:
        titles = titles_of(self.top if headed else None, self.places[width - 1] + 1)
        return [titles[k] for k in self.places[:width]]

    def with_roles(
        self, layout: str = "", rows: Mapping[int, str] = {}, columns: Mapping[int, str] = {}
    ) -> TableReading:
        return self.reading.completed(layout, rows, {self.places[k]: role for k, role in columns.items()})

    def then(self, rows: Mapping[int, str] = {}, columns: Mapping[int, str] = {}) -> "Body":
        return Body(self.table, self.with_roles("", rows, columns)) if rows or columns else self

    def ask_columns(self, question: str, choices: Mapping[str, Mapping[int, str]]) -> None:
        """Stop with a question. Each answer is what the user has said, and the roles of some more columns."""
        said = parse_roles(self.document.answer("roles") or "")
        answers = {
            str(said.completed(columns={self.places[k]: role for k, role in roles.items()})): meaning
            for meaning, roles in choices.items()
        }
        raise self.document.question("roles", question, answers)


def commented(table: Table, transposed: bool = False) -> Body:
    """The table with what the user says of it, and without its comments."""
    said = parse_roles(table.document.answer("roles") or "")
    said = replace(said, transposed=said.transposed or transposed)
    table = table.transposed if said.transposed else table
    width = max(len(row.cells) for row in table.rows) if said.columns else 0
    missing = [
        f"row {line}" for line in (said.rows.keys() - {row.line for row in table.rows} if said.rows else ())
    ]
    for place in missing + [f"column {letters(k)}" for k in said.columns if k >= width]:
        raise InputError(f"The table has no {place} to give a role to.")
    table.document.report.tables[table.document.role] = table, said
    marked = [row for row in table.rows if row.commented and row.line not in said.rows]
    plain = [row for row in table.rows if not row.commented] if marked else []
    known = {text for row in plain for text in row.cells[:3]}.union(*(row.cells for row in plain[:3]))
    roles = {row.line: "comment" for row in marked if not _is_data(table, row, plain, known)}
    lines = (row for row in table.rows if not row.cells[0][:1].isalnum() and not table.exact)
    roles |= {row.line: "empty" for row in lines if all(map(_RULE.fullmatch, texts_in(row)))}
    heading = min((line for line, role in said.rows.items() if role in HEADINGS), default=0)
    roles = {row.line: "out" for row in table.rows[:heading] if row.line < heading} | roles
    return Body(table, said.completed(rows=roles))


def _is_data(table: Table, row: Row, plain: list[Row], known: set[str]) -> bool:
    """Names may start with a comment mark too: ``#1,#2,5`` is an arc."""
    first, name = row.cells[0], row.cells[0].lstrip("#%/")
    if not cell(row, 1):
        return False
    if (
        first in known
        or SPREADSHEET_ERROR.fullmatch(first)
        or (name[:1].strip() and row.cells[1].startswith(COMMENT_MARKS))
    ):
        return True
    like = plain[-1].cells if plain else row.cells
    heading = bool(plain) and row.line < plain[0].line and not any(map(is_number, row.cells))
    if len(like) != len(row.cells) or not name:
        # A bare mark may head a column of row numbers.
        return heading and len(like) == len(row.cells) > 3 and plain[0].cells[0] in ("0", "1")
    commented_out = name in known or name != name.lstrip() or is_number(like[0])
    if commented_out or heading or list(map(is_number, like[1:])) != list(map(is_number, row.cells[1:])):
        return False
    question = f"{table.document.line_word} {row.line} starts with {quoted(first)}. Is it a comment?"
    return table.document.ask("comments", question, {"yes": "a comment", "no": "a row of data"}) == "no"


def trimmed(body: Body) -> Body:
    if body.table.exact:
        return body
    steps: list[Callable[[Body], Body]] = [
        end_mark,
        _row_numbers,
        _title,
        _heading_in_comment,
        _totals,
        _no_corner,
        _empty_columns,
    ]
    for step in steps:
        body = step(body)
    return body


def end_mark(body: Body, marks: tuple[str, ...] = ("-1", "END", "EOF", "end", "End")) -> Body:
    """Programs that read until a mark want a last row such as ``-1``, ``0 0 0`` or ``END``."""
    *rows, last = body.rows
    mark, rest = last.cells[0], last.cells[1 : filled(last)]
    if mark not in marks or body.table.exact or not rows or not body.document.holds_graph:
        return body
    is_mark = rest[:1] in ([], [mark]) and set(rest) <= {mark, "0"} if is_number(mark) else not rest
    is_mark &= mark != "0" or (bool(rest) and all(map(is_whole, rows[0].cells[:2])))
    return (
        body.then({last.line: "end"}) if is_mark and not any(mark in row.cells[:2] for row in rows) else body
    )


def _row_numbers(body: Body) -> Body:
    """A printed data frame, and R's tables, have no heading over their row numbers."""
    top, *rows = body.rows[:200]
    numbers = [row.cells[0] for row in rows]
    if {len(row.cells) for row in rows} != {len(top.cells) + 1} or not all(map(is_whole, numbers)):
        return body
    is_heading = end_columns(top.cells) or is_count(top.cells) or top.cells == ["0"]
    is_text = body.table.separator and not body.reading.transposed
    line = body.document.text.split("\n", top.line)[top.line - 1] if is_text else ""
    counts = len(top.cells) > 2 and (is_run(numbers) or not any(is_number(row.cells[1]) for row in rows))
    is_printed, is_wordy = line.startswith((" ", '"')), not any(map(is_number, top.cells))
    found = len(set(numbers)) == len(numbers) and (
        (is_heading and (is_printed or counts)) or (is_wordy and is_printed and is_count(numbers))
    )
    return body.then({top.line: "shifted"}) if found else body


def _no_corner(body: Body) -> Body:
    """``a b`` over the rows ``a 0 1`` and ``b 2 0``: a matrix's heading may have no cell over the labels."""
    top, *rows = body.rows
    if not rows or len(rows[0].cells) != len(top.cells) + 1 or is_staircase(body.rows):
        return body
    sides = [row.cells[0] for row in rows[: len(top.cells) + 200]]
    over_numbers = not (mostly_values(sides) and body.document.holds_graph) and mostly_values(
        [x for row in rows[:9] for x in row.cells[1:2]]
    )
    is_heading = not mostly_values(top.cells[1:] or top.cells) or is_count(top.cells)
    return (
        body.then({top.line: "shifted"})
        if (over_numbers and is_heading) or set(as_labels(sides)) == set(top.cells)
        else body
    )


def _title(body: Body) -> Body:
    if body.top.line in body.reading.rows:
        return body
    start = _heading_row(body.rows)
    above = body.rows[: _first_row_of_table(body) if start is None else start]
    is_counts = [all(map(is_whole, texts := texts_in(row))) and len(texts) < 4 for row in above]
    return body.then(
        {row.line: "counts" if counts else "title" for row, counts in zip(above, is_counts, strict=True)}
    )


def _heading_row(rows: list[Row]) -> int | None:
    """Where a heading such as ``source,target`` stands, unless rows like the data come before it."""
    for k, row in enumerate(rows[:_TOP]):
        width, below = filled(row), list(map(filled, rows[k + 1 : k + _TOP]))
        if list_column(row.cells) and all(filled(x) < width for x in rows[:k]) and width in below[:8]:
            return k
        if end_columns(row.cells) and (k == 0 or width >= max(below, default=0)):
            like_data = [
                x for x in rows[:k] if filled(x) == width and (width == 2 or is_number(x.cells[width - 1]))
            ]
            return k if len(like_data) <= (width > 2) else None
        if (
            len(rows) - k == width > 2
            and not is_value(row.cells[0])
            and row.cells[1:width] == as_labels([x.cells[0] for x in rows[k + 1 :]])
        ):
            return k
    return None


def _first_row_of_table(body: Body) -> int:
    """The first row that is like those further down, or could be their heading."""
    rows = body.rows
    tail = rows[len(rows) // 2 :][:100]
    width = max(Counter(map(filled, tail)).most_common(), key=lambda pair: pair[::-1])[0]
    if width == 1:
        return 0
    for k in range(min(3, len(rows) - 2)):
        if is_staircase(rows[k:]) and not (k == 0 and rows[0].cells == [str(len(rows) - 1)]):
            return k
    numeric = [k for k in range(min(width, 50)) if all(is_value(cell(row, k)) for row in tail)]

    def is_data(row: Row) -> bool:
        values = [cell(row, k) for k in numeric if cell(row, k) not in BLANKS]
        return all(map(is_number, values)) and (bool(values) or filled(row) == width)

    def starts_table(row: Row, below: list[Row]) -> bool:
        texts, second = texts_in(row), below[0]
        if len(texts) == 1:
            return is_number(texts[0]) and (not row.cells[0] or len(row.cells) == len(rows))
        if len(texts) == 2 < width and all(map(is_whole, texts)) and _are_counts(body, texts, below, width):
            return False
        if not body.table.spaced:
            over_corner = not second.cells[0] and row.cells[0] and filled(row) < filled(second)
            return is_data(row) or (is_data(second) and not over_corner) or any(map(is_number, texts[2:]))
        # Split at spaces, a title falls into many cells.
        if is_data(row) and (len(texts) <= width or all(map(is_number, texts[1:]))):
            return True
        over_labels = not is_number(second.cells[0]) or all(text[-1].isdigit() for text in as_labels(texts))
        return is_data(second) and len(texts) in (width, width - over_labels)

    starts = (k for k in range(min(_TOP, len(rows) - 1)) if starts_table(rows[k], rows[k + 1 :]))
    return next(starts, len(rows) - 1 if len(rows) <= _TOP else 0)


def _are_counts(body: Body, texts: list[str], below: list[Row], width: int) -> bool:
    """Whether they agree with the table is checked later. Two numbers may also head two columns."""
    if not body.document.holds_graph:
        return int(texts[1]) in (len(below), width)
    return [row.cells[0] for row in below[:3]] != texts


def is_staircase(rows: list[Row]) -> bool:
    """Whether the rows are numbers, and grow from one cell or shrink to one."""
    n = len(rows)
    steps = list(map(filled, rows)) if n > 1 and {filled(rows[0]), filled(rows[-1])} == {1, n} else []
    return steps in (list(range(1, n + 1)), list(range(n, 0, -1))) and all(
        is_number(row.cells[0]) for row in rows
    )


def _heading_in_comment(body: Body) -> Body:
    """``# from to weight``"""
    roles, top = body.reading.rows, body.rows[0]
    above = [
        row for row in body.table.rows[: top.line] if row.line < top.line and roles.get(row.line) == "comment"
    ]
    cells = aligned(above[-1], "heading", top).cells if above else []
    if len(cells) != filled(top) or not end_columns(cells) or end_columns(top.cells) or body.has("heading"):
        return body
    return Body(body.table, replace(body.reading, rows={**roles, above[-1].line: "heading"}))


def _totals(body: Body) -> Body:
    """``Total,,14`` below flows. Under any other word, it is known by its sum and by the end that it lacks."""
    top, last, rows = body.rows[0], body.rows[-1], body.rows[:-1]
    if len(rows) < 2 or body.document.role != "graph":
        return body
    is_list, second, width = end_columns(top.cells), cell(last, 1), filled(top)
    by_word = is_total(last.cells[0]) and (not second or (is_number(second) and not is_list))
    lacks_end = any(not cell(last, k) and all(cell(row, k) for row in rows[1:]) for k in is_list or (0, 1))
    found = by_word or (
        lacks_end and not is_number(last.cells[0]) and summarises(last.cells, [row.cells for row in rows])
    )
    column = {width - 1: "summary"} if width > 3 and is_total(top.cells[width - 1]) and not is_list else {}
    return body.then({last.line: "summary"} if found else {}, column)


def _empty_columns(body: Body) -> Body:
    """Margins, and the arrows in ``a -> b``. A square block keeps its empty columns: they are zeros."""
    rows = body.rows
    width = max(len(row.cells) for row in rows)
    idle = {k for k in range(width) if all(cell(row, k) in _ARROWS for row in rows)}
    if 2 < width < 6 and all(cell(row, 1) in ("-", "–") and row.cells[0] not in BLANKS for row in rows):
        idle.add(1)
    if len(idle) == width:
        raise InputError("The file holds no names or numbers.")
    is_block = width == len(rows) > 3 and all(map(is_number, texts_in(rows[0])))
    return body if is_block else body.then(columns=dict.fromkeys(idle, "empty"))
