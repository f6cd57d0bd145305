"""The roles in a project plan, which lists each task's predecessors or successors."""

import re

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.content.attributes import chosen_node_weight
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.edges import flow_column, samples
from qsapviz.formats.tables.headings import (
    list_column,
)
from qsapviz.formats.tables.network import NOBODY, names_listed
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.meaning import FLOW_WORDS, rank, words_of
from qsapviz.formats.text.numerals import is_number, is_whole

_NAME_WORDS = {"name", "task", "activity", "label"}


def is_plan(body: Body) -> bool:
    """Whether a column is headed like "predecessors", and lists other rows' nodes."""
    top, rows = body.top, body.rows[1:1000]
    if (found := list_column(top.cells)) is None or body.document.answer("from_column"):
        return False
    k, before = found
    is_name = any(top.cells[k] in row.cells or top.cells[k == 0] in row.cells for row in rows)
    has_lists = any(x.at(k) in NOBODY or re.search("[,; ]", x.at(k)) or x.width > top.width for x in rows)
    # Without lists, such a heading over the first column is that of an edge list's sources.
    return not is_name and (has_lists or (before and k > 0))


def plan(body: Body) -> TableReading:
    headed, width = body.headed is not False, max(body.top.width, 2)
    rows = body.rows[headed:] or body.rows
    lists, role = _list_columns(body, width)
    texts = [",".join(row.cells[lists.start : lists.stop]) for row in rows]
    titles = {k: title for k, title in enumerate(body.titles(headed)[:width]) if k != lists.start}
    key = _key_column(body, rows, texts, titles)
    labels = body.given("label") or _name_columns(rows, key, titles)[:1]
    others = {k: title for k, title in titles.items() if k not in (key, *labels)}
    of_arcs = _about_arcs(rows, texts, key, others)
    of_tasks = {k: title for k, title in others.items() if k not in of_arcs and not body.given("duration")}
    duration = (
        chosen_node_weight(body.document, samples(rows, of_tasks))
        if of_tasks and _needs_durations(body)
        else None
    )
    columns = {k: "duration" if title == duration else "out" for k, title in others.items()} | {key: "source"}
    columns |= dict.fromkeys(labels, "label") | dict.fromkeys(lists, role) | flow_column(body, rows, of_arcs)
    return body.read_as("plan", {body.top.line: "heading"} if headed else {}, columns)


def _needs_durations(body: Body) -> bool:
    """An execution table replaces them, unless they are the loads too."""
    options = body.document.report.options
    return options.execution is None or isinstance(options.loads, str) or options.node_weight is not None


def _list_columns(body: Body, width: int) -> tuple[range, str]:
    """Where the lists are, and their role. A list in the last column may have been split at its commas."""
    column, before = list_column(body.top.cells) or (width - 1, True)
    if given := body.given("sources", "targets"):
        column, before = given[0], bool(body.given("sources"))
    end = max(width, body.width) if column == width - 1 else column + 1
    return range(column, end), "sources" if before else "targets"


def _key_column(body: Body, rows: list[Row], lists: list[str], titles: dict[int, str]) -> int:
    """The column that the lists refer to."""
    words = {word for text in lists for word in (*names_listed(text, set()), *text.split())}
    return max(body.given("source", "target") or titles, key=lambda k: len(words & {x.name(k) for x in rows}))


def _name_columns(rows: list[Row], key: int, titles: dict[int, str]) -> list[int]:
    """The lists may refer to tasks by number, and another column name them."""
    named = [k for k, title in titles.items() if _NAME_WORDS & set(words_of(title))]
    return [k for k in named if all(is_whole(row.at(key)) and not is_number(row.at(k)) for row in rows)]


def _about_arcs(rows: list[Row], lists: list[str], key: int, titles: dict[int, str]) -> dict[int, str]:
    """The columns that may hold a flow. A task with no predecessor has none."""
    if len({row.name(key) for row in rows}) < len(rows):
        return titles
    flows = {k: title for k, title in titles.items() if rank(title, FLOW_WORDS[:11]) is not None}
    alone = [row for row, text in zip(rows, lists, strict=True) if text in NOBODY]
    return {} if any(row.at(k) for k in flows for row in alone) else flows
