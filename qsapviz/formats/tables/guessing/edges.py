"""The roles in a list of edges: its heading, its lone nodes and its flow."""

import re
from collections import Counter

from qsapviz.formats.cells.rows import Row, name_of
from qsapviz.formats.content.attributes import NONE, chosen_weight
from qsapviz.formats.tables.audit import fitting_size
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.columns import Column
from qsapviz.formats.tables.guessing.ends import find_ends
from qsapviz.formats.tables.guessing.margins import end_mark
from qsapviz.formats.tables.guessing.questions.counts import FirstNumbers
from qsapviz.formats.tables.guessing.questions.list_heading import ListTop
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.guessing.summaries import summarises
from qsapviz.formats.tables.headings import STEP_WORDS
from qsapviz.formats.tables.roles import COLUMN_ROLES, TableReading
from qsapviz.formats.text.meaning import is_count, is_run, named_as, names_weight, words_of
from qsapviz.formats.text.names import shape
from qsapviz.formats.text.numerals import is_number, is_whole, rough_value
from qsapviz.words.wording import quoted

#: Small examples do have flows of 1, 2 and 3. So many rows that count from 0, or from 1, raise a doubt.
_SHORT_COUNT, _LONG_COUNT = 3, 6
#: What a row of totals has in place of a target.
_NO_END = frozenset({"", "-", "–", "—"})
_SECTION = re.compile(r"(?i)[\[*]?(?:nodes|vertices|edges|arcs|links)[\]:]?")


def edge_list(body: Body) -> TableReading:
    body = _with_first_row(end_mark(body, ("0",)))
    top, headed = body.top, bool(body.headed)
    if headed and not body.table.exact and not is_number(top.cells[0]):
        body = body.then({row.line: "repeat" for row in body.rows[1:] if row.cells == top.cells})
    titles = body.titles(headed)[: _usual_width(body, headed)]
    ends = find_ends(body, headed, titles)
    body = _with_incomplete_rows(body.then(columns=ends), ends, headed)
    rows = body.rows[headed:1000]
    others = {k: title for k, title in enumerate(titles) if k not in ends}
    if others and rows and rows[0].at(max(others))[:1] == "{":
        return body.read_as("list", columns=dict.fromkeys(others, "attributes"))
    columns = dict.fromkeys(others, "out")
    is_order = _first_column_rises(rows, headed or len(others) > 1) and not names_weight(titles[0])
    if is_order and not body.document.answer("weight"):
        others.pop(0, None)
    _ask_if_flows_count_up(body, rows, {k: titles[k] for k in columns}, headed)
    return body.read_as("list", columns=columns | flow_column(body, rows, others))


def _usual_width(body: Body, headed: bool) -> int:
    """That of the heading or of most rows. Even if only a few rows have a third cell, it is their flow."""
    usual = body.top.width if headed else Counter(row.width for row in body.rows[:1000]).most_common(1)[0][0]
    if not headed and usual < 3:
        usual = min(3, max(row.width for row in body.rows))
    return max(usual, 2, *(k + 1 for k in body.given(*COLUMN_ROLES)))


def _first_column_rises(rows: list[Row], has_rivals: bool) -> bool:
    """Then it numbers the rows, or is a time. As the only numbers beside two names, it must count in ones."""
    firsts = [row.cells[0] for row in rows[:200]]
    if len(rows) < 2 or not is_number(firsts[0]):
        return False
    rises = firsts == sorted(firsts, key=rough_value)
    return is_run(firsts) or (rises and (has_rivals or is_number(rows[0].at(1))))


def _ask_if_flows_count_up(body: Body, rows: list[Row], others: dict[int, str], headed: bool) -> None:
    """The only numbers beside the ends are the flow. But in order, they may number the rows or be times."""
    document = body.document
    if (
        len(others) != 1
        or body.table.exact
        or document.role != "graph"
        or body.reading.having("value", "out")
    ):
        return
    ((k, title),) = others.items()
    column = Column(title, [row.at(k) for row in rows])
    if column.constant or not column.rises or (headed and (k > 0 or _says_what_it_is(title))):
        return
    counts_up = is_count(column.texts) and len(rows) >= _LONG_COUNT
    counts_up |= column.texts[0] == "0" and len(rows) >= _SHORT_COUNT
    # Before the ends, a count is plainly the rows' numbers.
    is_doubtful = len(rows) > _SHORT_COUNT and not is_run(column.texts) if k == 0 else counts_up
    if is_doubtful and document.answer("weight") is None:
        choices = {title: "the flows", NONE: "row numbers, steps or times; every flow is 1"}
        raise document.question(
            "weight", f"The numbers in {quoted(title)} only go up. What are they?", choices
        )


def _says_what_it_is(heading: str) -> bool:
    return names_weight(heading) or bool(named_as(heading)) or not STEP_WORDS.isdisjoint(words_of(heading))


def samples(rows: list[Row], titles: dict[int, str]) -> dict[str, list[str]]:
    return {title: [row.at(k) for row in rows[:1000] if row.at(k)][:200] for k, title in titles.items()}


def flow_column(body: Body, rows: list[Row], others: dict[int, str]) -> dict[int, str]:
    """Where the user has left a column out, no other is a flow unless its heading says so."""
    if body.given("value"):
        return {}
    chosen = chosen_weight(body.document, samples(rows, others), True, guess=not body.reading.having("out"))
    return {k: "value" for k, title in others.items() if title == chosen}


def _with_first_row(body: Body) -> Body:
    """With a role for the first row: a heading, counts, or an edge."""
    document, line = body.document, body.top.line
    doubt = f"{document.line_word} {line} could be an edge, or the numbers of"
    if line not in body.reading.rows and _may_be_counts(body):
        answer = document.ask("header", f"{doubt} nodes and edges.", {"yes": "the counts", "no": "an edge"})
        return body.then({line: "counts" if answer == "yes" else "data"})
    if body.headed is not None:
        return body.then({line: "heading"} if body.headed else {})
    top = ListTop(body)
    if len(likely := decide(top)) > 1:
        raise document.question("header", f"{doubt} the columns.", {"yes": "a heading", "no": "an edge"})
    if not likely and len(top.rest) >= len(top.names) - 1 > 1:
        advice = document.advice("header", "yes")
        document.warn(f"The first row's names occur nowhere else. If they are headings, {advice}.")
    return body.then({line: "heading"} if likely == ["yes"] else {})


def _may_be_counts(body: Body) -> bool:
    texts = body.top.cells[: body.top.width]
    if body.has("counts") or body.table.exact or len(body.rows) < 3:
        return False
    return len(texts) in (2, 3) and all(map(is_whole, texts)) and bool(decide(FirstNumbers(body)))


class _Edges:
    """The rows that have both ends, in the columns ``first`` and ``last``, and the names that they use."""

    def __init__(self, rows: list[Row], ends: dict[int, str]) -> None:
        self.first, self.last = min(ends), max(ends)
        self.rows = [row for row in rows if row.at(self.first) and row.at(self.last) not in _NO_END]
        self.names = set(map(name_of, {row.cells[k] for row in self.rows for k in ends}))
        self.most_spaces = max(name.count(" ") for name in self.names)
        self.are_numbered = all(map(is_whole, self.names))
        self.are_words = not any(map(is_number, self.names))

    def role_of_lone_cell(self, row: Row) -> str | None:
        """A name like the others is a node. Other text is a footnote, or starts a section."""
        name = name_of(row.texts[0])
        is_other_kind = self.are_words if is_number(name) else self.are_numbered
        is_section = bool(_SECTION.fullmatch(name))
        if (
            name.count(" ") <= self.most_spaces
            and not is_other_kind
            and (name in self.names or not is_section)
        ):
            return "node" if row.at(self.first) or row.cells[0] else "data"
        return "out" if is_section or row.line > self.rows[-1].line else None


def _with_incomplete_rows(body: Body, ends: dict[int, str], headed: bool) -> Body:
    """With roles for the rows that lack an end: lone nodes, footnotes and subtotals."""
    rows, first, last = body.rows[headed:], min(ends), max(ends)
    gaps = [
        i
        for i, x in enumerate(rows)
        if len(x.cells) <= last or not x.cells[first] or x.cells[last] in _NO_END
    ]
    if len(gaps) == len(rows) or not (gaps or body.above("title", "counts")):
        return body
    edges = _Edges(rows, ends)
    roles = _subtotals(rows, gaps, edges)
    for i in gaps:
        row = rows[i]
        if len(row.texts) > 1 and row.at(last) not in _NO_END and ends[first] == "source" and i > 0:
            question = f"{body.document.line_word} {row.line} has no source. Is it the one above?"
            raise body.question(question, {"yes, as in a pivot table": {first: "grouped"}})
        if len(row.texts) == 1 and (role := edges.role_of_lone_cell(row)):
            roles[row.line] = role
    return body.then(roles).recast(_nodes_above(body, edges.names, len(edges.rows)))


def _subtotals(rows: list[Row], gaps: list[int], edges: _Edges) -> dict[int, str]:
    """A row with no target may sum up those since the last such row, or near the end all of them."""
    roles, start = {}, 0
    for i in gaps:
        row = rows[i]
        if len(row.texts) > 1 and row.at(edges.last) in _NO_END:
            group = rows[start:i] or (edges.rows if i > len(rows) - 9 else [])
            is_sum = name_of(row.texts[0]) not in edges.names and summarises(
                row.cells, [x.cells for x in group]
            )
            roles[row.line] = "summary" if is_sum else "data"
            start = i + 1
    return roles


def _nodes_above(body: Body, known: set[str], arcs: int) -> dict[int, str]:
    """Nodes may be listed one a line above the edges."""
    names = {name_of(row.texts[0]): row.line for row in body.above("title", "counts") if len(row.texts) == 1}
    are_counts = len(body.sizes) < 4 and fitting_size(body.sizes, known, arcs) is not None
    repeated = [name for name in names if name in known and not (are_counts and is_whole(name))]
    shapes = set(map(shape, known)) if len(repeated) > 1 or not all(map(is_whole, repeated)) else set()
    return {line: "node" for name, line in names.items() if shape(name) in shapes}
