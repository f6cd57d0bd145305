"""Where a mapping's data is, among titles, counts, its cost and whatever else a tool has printed."""

import re
from collections import Counter
from collections.abc import Sequence

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import aligned
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.headings import (
    side_of,
)
from qsapviz.formats.tables.listing import mark_of
from qsapviz.formats.tables.mapping import STATED_COST
from qsapviz.formats.tables.matching import by_name, loose, split_number
from qsapviz.formats.tables.places import point_in
from qsapviz.formats.text.meaning import is_count
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.model import Instance

#: So many rows at the top, and as many at the bottom, may be something other than data.
_MARGIN = 200
_SIDES = ("process", "processor", "either")
_BETWEEN_WORDS = re.compile(r"[\s,;:=>\[\]]+")


class _Entries:
    """Tells what a mapping's rows are made of, names and numbers, from other text."""

    def __init__(self, body: Body, instance: Instance) -> None:
        self.names = set(map(loose, (*instance.processes, *instance.processors)))
        self.spaced = body.table.spaced
        widths = Counter(row.width for row in body.rows[:1000] if self._count(row.texts[:20])[0])
        self.usual_width = max(widths, key=lambda width: (widths[width], width), default=1)

    def is_entry(self, text: str) -> bool:
        if is_number(text) or loose(text.removeprefix("+")) in self.names or point_in(text):
            return True
        stem, number = split_number(text)
        return number is not None and side_of(stem) in _SIDES

    def _count(self, texts: list[str]) -> tuple[int, int]:
        """How many of their words are entries, and how many are not."""
        words = [
            x for text in texts for x in ([text] if self.is_entry(text) else _BETWEEN_WORDS.split(text[:200]))
        ]
        entries = sum(map(self.is_entry, words))
        return entries, sum(not self.is_entry(word) for word in words if word.strip("-→"))

    def is_data(self, row: Row) -> bool:
        texts = row.texts[:20]
        entries, others = self._count(texts)
        if not entries or not others:
            return entries > 0
        if self.states_cost(row) or (self.spaced and row.width != self.usual_width):
            return False
        if len(texts) == 1:
            return self.usual_width == 1 and entries > 1
        return entries > 1 or len(texts) == 2 or any(map(mark_of, texts[1:]))

    def states_cost(self, row: Row) -> bool:
        return bool(STATED_COST.search(" ".join(row.texts)[:200])) and not self.is_entry(row.texts[0])


def framings(body: Body, instance: Instance) -> list[Body]:
    """The table without its margins, once for each role that its first row may have, the likeliest first."""
    dashes = [row for row in body.rows[1:2] if body.table.separator and set(row.cells) <= {"", "-", "–"}]
    body = body.then({row.line: "out" for row in dashes})
    entries = _Entries(body, instance)
    body = _without_bare_cost(_without_prose(body, entries, instance), instance)
    body = _with_heading_in_comment(body)
    top = body.top
    if body.headed is not None or top.line in body.reading.rows or len(body.rows) < 2:
        return [body.then({top.line: "heading"} if body.headed else {})]
    as_data = body.then({top.line: "data"})
    if _is_heading(body, entries, instance):
        is_short = len(top.cells) == len(body.rows[1].cells) - 1 and side_of(top.cells[0]) not in (
            "process",
            "either",
        )
        headed = body.then({top.line: "shifted" if is_short else "heading"})
        return [as_data, headed] if all(map(is_number, top.cells)) or top.width == 1 else [headed, as_data]
    if role := _role_of_size(body, instance):
        below = body.then({top.line: role})
        return [below.then({below.top.line: "data"}), as_data]
    return [as_data]


def _with_heading_in_comment(body: Body) -> Body:
    """``# rank core``"""
    for row in body.above("comment")[-1:] if body.headed is None else ():
        heads = aligned(row, "heading", body.top).texts
        if len(heads) == body.top.width > 1 and all(" " not in head and side_of(head) for head in heads):
            return body.recast({row.line: "heading"})
    return body


def _without_prose(body: Body, entries: _Entries, instance: Instance) -> Body:
    """Lines of text above and below the data are left out. The last one above may be its heading."""
    rows, said = body.rows, body.reading.rows

    def length_of_margin(rows: Sequence[Row]) -> int:
        return next(
            (k for k, row in enumerate(rows[:_MARGIN]) if row.line in said or entries.is_data(row)), 0
        )

    start = 0 if body.table.exact or body.headed else length_of_margin(rows)
    above, below = rows[:start], rows[len(rows) - length_of_margin(rows[::-1]) :]
    roles = {row.line: "title" for row in above} | {
        row.line: "remark" for row in below if not body.table.exact
    }
    roles |= {row.line: "total" for row in (*above, *below) if row.line in roles and entries.states_cost(row)}
    has_heading = body.has("heading") or body.has("shifted") or _names_columns(rows[start], instance)
    if above and roles[above[-1].line] == "title" and not has_heading:
        roles[above[-1].line] = _role_above_data(body, above[-1], rows[start], entries)
    return body.then(roles)


def _role_above_data(body: Body, row: Row, first: Row, entries: _Entries) -> str:
    """A printed data frame is indented, and has no heading over its index."""
    if entries.spaced and len(row.cells) == len(first.cells) - 1 and body.is_printed(row):
        return "shifted"
    is_as_wide = row.width in (first.width, entries.usual_width)
    return (
        "heading"
        if is_as_wide or (row.width > 1 and (not entries.spaced or all(map(side_of, row.texts))))
        else "title"
    )


def _without_bare_cost(body: Body, instance: Instance) -> Body:
    """A lone number after a row for every process is their cost."""
    *rows, last = body.rows
    if body.table.exact or last.line in body.reading.rows or last.width > 1 or not is_number(last.cells[0]):
        return body
    is_spare = len(rows) >= instance.n and rows[-1].width > 1 and rows[-1].width == rows[-instance.n].width
    is_fraction = (
        len(rows) > 0 and not is_whole(last.cells[0]) and all(is_whole(row.cells[0]) for row in rows[-9:])
    )
    return body.then({last.line: "total"} if is_spare or is_fraction else {})


def _is_heading(body: Body, entries: _Entries, instance: Instance) -> bool:
    """Whether a first row with entries in it labels a matrix's columns, or numbers a data frame's."""
    corner, *heads = body.top.cells[: body.top.width] or [""]
    if _names_columns(body.top, instance):
        return True
    if entries.is_entry(corner):
        heads.insert(0, corner)
    elif len(heads) == 1:
        return not corner or (side_of(corner) in _SIDES and heads == ["0"])
    if len(heads) < 2:
        return heads == ["0"] and len(body.rows) == instance.n + 1
    are_processors = len(set(heads)) == len(heads) == len(by_name(heads, instance.processors))
    return is_count(heads) or are_processors or (not corner and all(map(entries.is_entry, heads)))


def _names_columns(row: Row, instance: Instance) -> bool:
    """Whether it names several processors, or is like ``task,cpu`` where a processor is called CPU."""
    words = [text for text in row.texts if not is_number(text)]
    if by_name(words[:1], instance.processes):
        return False
    is_all_sides = all(side_of(text) in _SIDES and split_number(text)[1] is None for text in row.texts)
    return len(by_name(words, instance.processors)) > 1 or (is_all_sides and len(words) > 1)


def _role_of_size(body: Body, instance: Instance) -> str:
    """Scotch starts with the number of processes, QAPLIB with that and the cost, and others with the cost alone."""
    numbers, below = " ".join(body.top.texts[:3]).split(), body.rows[1:]
    if body.table.exact or not 0 < len(numbers) < 3 or not all(map(is_number, numbers)):
        return ""
    if numbers == [str(instance.n)]:
        return "counts"
    if len(numbers) == 1:
        return "total" if len(below) == instance.n and below[0].width > 1 else ""
    has_size = numbers[0] == str(instance.n)
    return "total" if has_size and instance.n in (len(below), sum(row.width for row in below)) else ""
