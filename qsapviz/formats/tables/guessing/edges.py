"""The roles in a list of edges or in a plan: its heading, its ends and its flow."""

import re
from collections import Counter
from dataclasses import replace
from itertools import pairwise

from qsapviz.formats.content.attributes import chosen_node_weight, chosen_weight
from qsapviz.formats.content.meaning import FLOW_WORDS, LENGTH_WORDS, is_run, rank, words_of
from qsapviz.formats.content.names import shape
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.numerals import is_number, is_whole, rough_value
from qsapviz.formats.tables.audit import fitting_size
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.guessing.ends import find_ends
from qsapviz.formats.tables.guessing.margins import Body, end_mark
from qsapviz.formats.tables.guessing.ranking import Rules
from qsapviz.formats.tables.guessing.summaries import summarises
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.tables.network import NOBODY, names_listed
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import cell, filled, name_in, name_of, texts_in

_SECTION = re.compile(r"(?i)[\[*]?(?:nodes|vertices|edges|arcs|links)[\]:]?")


def edge_list(body: Body) -> TableReading:
    body = _first_row(end_mark(body, ("0",)))
    headed = body.has("heading") or body.has("shifted")
    top, rows = body.rows[0], body.rows[headed:]
    if headed and not body.table.exact and not is_number(top.cells[0]):
        body = body.then({row.line: "repeat" for row in rows if row.cells == top.cells})
        rows = body.rows[1:]
    usual = Counter(map(filled, rows[:1000])).most_common(1)[0][0] if rows else 0
    width = max(
        filled(top) if headed else usual if usual > 2 else min(3, max(map(filled, rows))),
        2,
        *(k + 1 for k in body.given("source", "target", "value")),
    )
    titles = body.titles(headed, width)
    ends = find_ends(body, headed, titles)
    body = body.then(columns=ends)
    reading, rows = _rows_without_an_edge(body, rows, ends)
    others = {k: title for k, title in enumerate(titles) if k not in ends}
    if others and rows and cell(rows[0], max(others))[:1] == "{":
        return reading.completed("list", columns={body.places[k]: "attributes" for k in others})
    columns = dict.fromkeys(others, "out")
    if (
        0 in others
        and body.document.answer("weight") is None
        and _counts_rows(rows, others[0], headed or len(others) > 1)
    ):
        del others[0]
    columns |= dict.fromkeys(_flow(body, rows, others), "value")
    return reading.completed("list", columns={body.places[k]: role for k, role in columns.items()})


def _counts_rows(rows: list[Row], title: str, has_rival: bool) -> bool:
    """Whether the first column numbers the rows, or is a time that only goes up."""
    texts = [row.cells[0] for row in rows[:200]]
    values = list(map(rough_value, texts))
    rises = (
        len(values) > 1
        and all(a <= b for a, b in pairwise(values))
        and (has_rival or is_number(cell(rows[0], 1)))
    )
    return (rises or is_run(texts)) and rank(title, FLOW_WORDS + LENGTH_WORDS) is None


def _samples(rows: list[Row], titles: dict[int, str]) -> dict[str, list[str]]:
    return {
        title: [text for row in rows[:1000] if (text := cell(row, k))][:200] for k, title in titles.items()
    }


def _flow(body: Body, rows: list[Row], others: dict[int, str]) -> list[int]:
    if body.given("value"):
        return []
    # Where the user has left a column out, no other is a flow unless its heading says so.
    chosen = chosen_weight(
        body.document, _samples(rows, others), table=True, guess=not body.reading.having("out")
    )
    return [k for k, title in others.items() if title == chosen]


def _rows_without_an_edge(
    body: Body, rows: list[Row], ends: dict[int, str]
) -> tuple[TableReading, list[Row]]:
    """With roles for lone nodes, footnotes and subtotals; and the rows that are left."""
    first, last = min(ends), max(ends)
    edges = [row for row in rows if len(row.cells) > last and row.cells[last] and row.cells[first]]
    roles = dict(body.reading.rows)
    above = [row for row in body.table.rows[: body.top.line] if roles.get(row.line) in ("title", "counts")]
    if not edges or (len(edges) == len(rows) and not above):
        return body.reading, rows
    known = set(map(name_of, {row.cells[k] for row in edges for k in ends}))
    most_words, numbered, wordy = (
        max(x.count(" ") for x in known),
        all(map(is_whole, known)),
        not any(map(is_number, known)),
    )
    start, blank = 0, []
    for i, row in enumerate(rows):
        if (cell(row, first) and cell(row, last)) or row.line in roles:
            continue
        name = name_of((texts_in(row) or [""])[0])
        if len(texts_in(row)) > 1:
            group, start = [x.cells for x in rows[start:i][-1000:]], i + 1 if not cell(row, last) else start
            if cell(row, last):
                blank.append(row)
            elif not is_number(name) and name not in known and summarises(row.cells, group):
                roles[row.line] = "summary"
        elif _SECTION.fullmatch(name) and name not in known:
            roles[row.line] = "out"
        elif (
            name.count(" ") <= most_words
            and not (wordy if is_number(name) else numbered)
            and (cell(row, first) or row.cells[0])
        ):
            roles[row.line] = "node"
        elif row.line > edges[-1].line:
            roles[row.line] = "out"
    reading = replace(body.reading, rows=roles | _nodes_above(above, body, known, len(edges)))
    if blank and ends[first] == "source" and blank[0].line > edges[0].line:
        question = f"{body.document.line_word} {blank[0].line} has no source. Is it the one above, as in a pivot table?"
        body.ask_columns(question, {"yes, an empty source repeats the one above": {first: "grouped"}})
    return reading, [row for row in rows if reading.rows.get(row.line, "data") == "data"]


def _nodes_above(above: list[Row], body: Body, known: set[str], arcs: int) -> dict[int, str]:
    """Nodes may be listed one a line above the edges."""
    names = {name_of(texts_in(row)[0]): row.line for row in above if len(texts_in(row)) == 1}
    sizes = tuple(int(x) for row in above if body.reading.rows[row.line] == "counts" for x in texts_in(row))
    counts = len(sizes) < 4 and fitting_size(sizes, known, arcs) is not None
    repeated = [name for name in names if name in known and not (counts and is_whole(name))]
    if len(repeated) < 2 and all(map(is_whole, repeated)):
        return {}
    shapes = set(map(shape, known))
    return {line: "node" for name, line in names.items() if shape(name) in shapes}


class _Top:
    """The first row, and what is below it."""

    def __init__(self, body: Body) -> None:
        self.body, first, self.rest = body, body.rows[0], body.rows[1:1000]
        self.texts = texts = first.cells[: filled(first)] or [""]
        self.ends = end_columns(first.cells) or end_columns(texts[:-1] * (texts[-1] == "0"))
        self.names = {
            cell(row, k) for row in self.rest if row.cells != first.cells for k in self.ends or (0, 1)
        } - {""}
        self.recurs = any(cell(first, k) in self.names for k in self.ends or (0, 1))
        self.numeric = {
            k for k in range(min(len(texts), 50)) if all(is_number(cell(row, k)) for row in self.rest[:20])
        }
        numbers = texts[not texts[0] :]
        self.numbering = (
            len(numbers) > 1 and numbers == list(map(str, range(len(numbers)))) and bool(self.rest)
        )


HEADING = Rules[_Top]()


def _first_row(body: Body) -> Body:
    document, top = body.document, body.top
    if top.line in body.reading.rows:
        return body
    where = f"{document.line_word} {top.line} could be an edge, or the numbers of"
    if _may_be_counts(body):
        answer = document.ask("header", f"{where} nodes and edges.", {"yes": "the counts", "no": "an edge"})
        return body.then({top.line: "counts" if answer == "yes" else "data"})
    headed = document.answer("header", ("yes", "no")) == "yes" if document.answer("header") else body.headed
    if headed is None:
        x, choices = _Top(body), {"no": "an edge", "yes": "the numbers of the columns"}
        headed = HEADING.decide(document, x, "header", f"{where} the columns.", choices) == "yes"
        if not headed and not HEADING.strength("no", x) and len(x.rest) >= len(x.names) - 1 > 1:
            document.warn(
                f"The first row's names occur nowhere else. If they are headings, {document.advice('header', 'yes')}."
            )
    document.offer(
        "header", "The first row holds", {"yes": "headings", "no": "data"}, "yes" if headed else "no"
    )
    return body.then({top.line: "heading"} if headed else {})


def _may_be_counts(body: Body) -> bool:
    """``n m``, ``n m flag``, or a sparse matrix's ``rows columns entries``."""
    texts, rest = texts_in(body.rows[0]), body.rows[1:]
    if (
        body.has("counts")
        or body.table.exact
        or len(texts) not in (2, 3)
        or len(rest) < 2
        or not all(map(is_whole, body.rows[0].cells[: len(texts)]))
    ):
        return False
    n, m, *third = map(int, texts)
    names = {text for row in rest[:1000] for text in row.cells[:2]}
    if not third:
        return n >= len(names) and (m == len(rest) > 2 or not any(map(is_number, names)))
    if not all(map(is_whole, names)):
        return False
    highest = [max(int(cell(row, k) or 0) for row in rest[:1000]) for k in (0, 1)]
    if n >= highest[0] and m >= highest[1] and (n == m or third[0] == len(rest) > 2):
        return True
    return n >= max(highest) and m == len(rest) > 2 and third[0] < 2 and cell(rest[0], 2) != texts[2]


@HEADING.rule("yes", 5, "0,1,2 / a,b,5 / b,c,3")
def _numbered_columns_over_names(x: _Top) -> object:
    """pandas heads columns that have no names 0, 1, 2."""
    return x.numbering and (
        not x.texts[0] or not any(is_number(text) for row in x.rest for text in row.cells[:2])
    )


@HEADING.rule("yes", 5, "source,target,0 / a,b,5")
def _unnamed_values(x: _Top) -> object:
    return x.texts[2:] == ["0"] and not x.recurs and (x.ends or not any(x.texts[:2]))


@HEADING.rule("no", 4, "source,target,5 / a,b,6")
def _holds_a_number(x: _Top) -> object:
    return any(map(is_number, x.texts)) or any(text[:1] == "{" or are_amounts([text]) for text in x.texts[2:])


@HEADING.rule("yes", 4, "0,1,2 / 1,2,5 / 2,3,3 / 1,3,2")
def _numbered_columns_over_numbers(x: _Top) -> object:
    is_plain_csv = not (
        x.body.table.spaced or x.body.table.exact or x.body.top.line != x.body.table.rows[0].line
    )
    return (
        x.numbering and is_plain_csv and (len(x.texts) > 2 or any(row.cells[:2] == x.texts for row in x.rest))
    )


@HEADING.rule("yes", 3, "a,b,weight / a,c,5")
def _names_a_weight(x: _Top) -> object:
    weights = {
        k for k, text in enumerate(x.texts) if k > 1 and rank(text, FLOW_WORDS + LENGTH_WORDS) is not None
    }
    return weights and (x.ends or not x.recurs or weights & x.numeric)


@HEADING.rule("no", 2, "source,sink / sink,log")
def _its_names_recur(x: _Top) -> object:
    return x.recurs


@HEADING.rule("yes", 1, "who,whom,n / a,b,5")
def _words_over_numbers(x: _Top) -> object:
    is_mistyped = len(x.texts) > 2 and re.match(r"\W?\d", x.texts[2])
    return x.rest and x.numeric and not is_mistyped


@HEADING.rule("yes", 1, "from,to / a,b")
def _names_the_ends(x: _Top) -> object:
    """ "Task A" over "Task C" does not."""
    return x.ends and (
        len(x.texts) > 2 or not any(name[:-1] == x.texts[x.ends[0]][:-1] != "" for name in x.names)
    )


@HEADING.rule("yes", 1, "left,right / t1,t2 / t2,t3")
def _spelled_unlike_the_names(x: _Top) -> object:
    shapes = set(map(shape, x.names))
    return (
        len(x.rest) > 1 == len(shapes)
        and shapes.isdisjoint(map(shape, x.texts))
        and all(map(str.isalpha, x.texts))
    )


def plan_column(body: Body) -> tuple[int, bool] | None:
    """The column that lists other rows' nodes, and whether those come before the row's own."""
    top, rows = body.rows[0], body.rows[1:1000]
    if (found := list_column(top.cells)) is None or body.document.answer("from_column"):
        return None
    k, before = found
    if any(top.cells[k] in row.cells or top.cells[k == 0] in row.cells for row in rows):
        return None
    has_lists = any(
        cell(row, k) in NOBODY or re.search("[,; ]", cell(row, k)) or filled(row) > filled(top)
        for row in rows
    )
    # Without lists, such a heading over the first column is that of an edge list's sources.
    return found if has_lists or (before and k) else None


def plan(body: Body) -> TableReading:
    headed = body.headed is not False
    rows, width = body.rows[headed:] or body.rows, max(filled(body.rows[0]), 2)
    given = [(k, k in body.given("sources")) for k in body.given("sources", "targets")]
    column, before = given[0] if given else list_column(body.rows[0].cells) or (width - 1, True)
    # A list in the last column may have been split at its commas.
    lists = range(column, max(width, *map(filled, rows)) if column == width - 1 else column + 1)
    texts = [",".join(row.cells[lists[0] : lists[-1] + 1]) for row in rows]
    words = {word for text in texts for word in (*names_listed(text, set()), *text.split())}
    others = {k: title for k, title in enumerate(body.titles(headed, width)) if k != column}
    key = max(
        body.given("source", "target") or others, key=lambda k: len(words & {name_in(row, k) for row in rows})
    )
    columns = (
        dict.fromkeys(others, "out")
        | dict.fromkeys(lists, "sources" if before else "targets")
        | {key: "source"}
    )
    for k, title in others.items():
        # The lists may refer to tasks by number.
        is_titled = {"name", "task", "activity", "label"}.intersection(
            words_of(title)
        ) and "label" not in columns.values()
        if (
            is_titled
            and not body.given("label")
            and all(is_whole(cell(row, key)) and not is_number(cell(row, k)) for row in rows)
        ):
            columns[k] = "label"
    others = {k: title for k, title in others.items() if columns[k] == "out"}
    of_edges = {k: title for k, title in others.items() if rank(title, FLOW_WORDS[:11]) is not None}
    if len({name_in(row, key) for row in rows}) < len(rows):
        of_edges = others
    elif any(
        text in NOBODY and cell(row, k) for k in of_edges for row, text in zip(rows, texts, strict=True)
    ):
        of_edges = {}
    of_nodes = {k: title for k, title in others.items() if k not in of_edges}
    duration = (
        None
        if body.given("duration") or not of_nodes
        else chosen_node_weight(body.document, _samples(rows, of_nodes))
    )
    columns |= {k: "duration" for k, title in of_nodes.items() if title == duration}
    columns |= dict.fromkeys(_flow(body, rows, of_edges), "value")
    return body.with_roles("plan", {body.top.line: "heading"} if headed else {}, columns)
