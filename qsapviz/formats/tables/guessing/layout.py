"""What a table of flows or distances is: a matrix, an edge list, a plan, or lists of neighbours."""

import re
from functools import cached_property

from qsapviz.formats.content.meaning import FLOW_WORDS, LENGTH_WORDS, is_count, is_run, rank
from qsapviz.formats.content.names import oddity
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, is_zero
from qsapviz.formats.files.options import LAYOUTS
from qsapviz.formats.tables.guessing.edges import edge_list, plan, plan_column
from qsapviz.formats.tables.guessing.frame import Frame, frame_of, matrix
from qsapviz.formats.tables.guessing.margins import Body, commented, is_staircase, trimmed
from qsapviz.formats.tables.guessing.ranking import Rules, leaders
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import Table, cell, filled, mostly_values
from qsapviz.model.limits import MAX_PROCESSES

_CHOICES = {"edges": "an edge list, one row for each edge", "matrix": "a square matrix"}
_ADJACENCY = "an adjacency list: a node, then its neighbours"


def guess_graph(table: Table) -> TableReading:
    document, first_column = table.document, [row.cells[0] for row in table.rows[:9]]
    across = (
        len(table.rows) < 9 and end_columns(first_column) == (0, 1) and not end_columns(table.rows[0].cells)
    )
    body = commented(table, across and len(table.rows[0].cells) > 3 and not document.answer("roles"))
    flag = document.answer("layout", LAYOUTS)
    # In data with two levels of keys, "columns" has said which level is which.
    layout = body.reading.layout or _implied(body) or (None if flag == "columns" and table.exact else flag)
    if layout == "adjacency" or (layout is None and _is_adjacency(body)):
        body = trimmed(body) if body.has("heading") else body
        width = max(len(row.cells) for row in body.rows)
        source = (body.given("source") or [0])[0]
        return body.with_roles(
            "adjacency", columns=dict.fromkeys(range(width), "target") | {source: "source"}
        )
    body = trimmed(body)
    if layout == "plan" or (layout is None and plan_column(body)):
        return plan(body)
    # For processors, "edges" also answers whether a matrix of 0 and 1 lists links.
    if layout in (None, *_CHOICES) and not body.reading.layout:
        shape = _Shape(body, frame_of(body))
        may_be_links = layout == "edges" and document.role == "processors" and not shape.could_be_edges_alone
        best = LAYOUT.decide(document, shape, "layout", shape.question, _CHOICES)
        layout = best if layout is None or may_be_links else layout
    return edge_list(body) if layout in ("edges", "long", "list") else matrix(body, layout or "matrix")


def _implied(body: Body) -> str | None:
    """The layout that the roles given to columns belong to."""
    for layout, roles in (
        ("plan", ("sources", "targets")),
        ("list", ("source", "target", "ends", "grouped")),
        ("matrix", ("label",)),
    ):
        if body.reading.having(*roles):
            return layout
    return None


class _Shape:
    """The table as a matrix would frame it."""

    def __init__(self, body: Body, frame: Frame) -> None:
        self.body, self.frame, self.heads, self.sides = body, frame, frame.heads or [], frame.sides or []
        self.n, self.width, self.sample = len(frame.rows), len(frame.columns), frame.rows[:200]
        self.square = self.n == self.width
        self.framed = bool(self.heads and self.sides)
        self.named_ends = end_columns(body.rows[0].cells)
        self.names_weight = [rank(head, FLOW_WORDS + LENGTH_WORDS) is not None for head in self.heads[:200]]
        self.numbers = all(
            mostly_values([cell(row, k) for row in self.sample]) for k in (1, *frame.columns[:2])
        )
        self.whole_ends = len(body.rows[0].cells) > 1 and self.are_whole(range(bool(self.sides), 2))
        self.numbered = all(is_number(row.cells[0]) for row in self.sample)
        self.could_be_edges_alone = self.numbers and self.whole_ends and not self.framed and self.width < 4
        size = f"{self.n:,} × {self.width:,} block of numbers"
        self.question = f"This {size} could be a matrix or an edge list."
        if not self.square:
            self.question = f"This {size} is not square, but wide for an edge list."

    def are_whole(self, columns: range) -> bool:
        return all(is_whole(as_index(cell(row, k))) for row in self.sample for k in columns)

    @cached_property
    def zero_diagonal(self) -> bool:
        return self.square and all(
            is_zero(cell(row, k)) for row, k in zip(self.sample, self.frame.columns, strict=False)
        )


LAYOUT = Rules[_Shape]()


@LAYOUT.rule("edges", 4, "a b {'weight': 5} / b a {'weight': 2}")
def _tuples_or_attributes(x: _Shape) -> object:
    return x.body.table.listed or x.body.rows[-1].cells[-1][:1] == "{"


@LAYOUT.rule("matrix", 3, "0 / 1 0 / 2 1 0")
def _half_of_a_matrix(x: _Shape) -> object:
    steps = (
        [row._replace(cells=row.cells[1:] or [""]) for row in x.frame.rows]
        if x.sides and x.square and x.n > 2
        else []
    )
    return is_staircase(x.body.rows) or (steps and is_staircase(steps))


@LAYOUT.rule("matrix", 3, ",source,sink / source,0,5 / sink,0,0")
def _rows_and_columns_have_the_same_labels(x: _Shape) -> object:
    return x.frame.agrees and any(
        is_number(text) or text.lower() == "false" for row in x.sample for text in row.cells[1:]
    )


@LAYOUT.rule("matrix", 3, ",V1,V2,V3 / 1,0,5,0 / 2,0,0,3 / 3,2,0,0")
def _numbered_rows_under_names_with_a_zero_diagonal(x: _Shape) -> object:
    return x.framed and is_count(x.sides) and x.zero_diagonal and not x.named_ends and not any(x.names_weight)


@LAYOUT.rule("edges", 3, ",0,1,2 / 0,0,1,5 / 1,1,2,3 / 2,2,0,4")
def _small_data_frame_with_flows_on_its_diagonal(x: _Shape) -> object:
    return (
        x.sides[:1] == ["0"]
        and x.frame.agrees
        and 1 < x.n < 4
        and not x.body.rows[0].cells[0]
        and x.are_whole(range(3))
        and not x.zero_diagonal
    )


@LAYOUT.rule("matrix", 2, "from,b,c / a,5,4 / b,0,3")
def _pivot_table(x: _Shape) -> object:
    is_frame = not x.body.rows[0].cells[0] and is_count(x.heads)
    return x.numbers and not set(x.heads).isdisjoint(x.sides) and not is_frame and not x.named_ends


@LAYOUT.rule("matrix", 2, "[[0, 1, 4], [2, 0, 1], [4, 1, 0]]")
def _array_with_a_zero_diagonal(x: _Shape) -> object:
    return x.body.table.exact and x.zero_diagonal and not x.named_ends


@LAYOUT.rule("edges", 2, "u,v,w / 0,1,5 / 1,2,6 / 2,0,7")
def _headings_name_the_ends(x: _Shape) -> object:
    return x.named_ends


@LAYOUT.rule("edges", 2, ",x,y,n / 0,1,2,5 / 1,2,3,4")
def _data_frame_with_row_numbers(x: _Shape) -> object:
    is_numbered = (
        not x.body.rows[0].cells[0] and x.framed and all(map(is_whole, x.sides)) and not x.frame.agrees
    )
    return is_numbered and (1 < x.width < 4 or x.n > x.width + 1)


@LAYOUT.rule("edges", 2, "x,y,flow / 0,1,5 / 1,2,6 / 2,0,7")
def _last_heading_names_a_weight(x: _Shape) -> object:
    is_counted = x.width < 4 and all(map(is_whole, x.heads)) and not x.sides
    has_ends = (x.whole_ends and not x.sides) or (x.numbered and x.are_whole(range(1, 3)))
    return x.heads and has_ends and not x.zero_diagonal and (x.names_weight[-1] or is_counted)


@LAYOUT.rule("matrix", 1, "0,1.5,2 / 1,0,2 / 1,1,0")
def _square_block_of_numbers(x: _Shape) -> object:
    return x.numbers and x.square and not (x.framed and x.whole_ends and x.width < 3)


@LAYOUT.rule("matrix", 1, "0,1,0,0,2 / 0,0,1,0,0 / 1,0,0,0,0")
def _too_wide_for_an_edge_list(x: _Shape) -> object:
    """It may be meant as a matrix, whose errors should then be given."""
    if x.framed:
        return x.numbers and x.width > 2 and (x.n <= 2 * x.width or not any(x.names_weight))
    return (
        x.numbers
        and x.width > 3
        and not any(x.names_weight)
        and (x.whole_ends or (x.n < 2 * x.width and not x.heads and not x.sides))
    )


@LAYOUT.rule("edges", 1, "0,1,5 / 1,2,6 / 2,0,0")
def _whole_numbers_where_the_ends_would_be(x: _Shape) -> object:
    numbered = x.width < 6 and is_run([row.cells[0] for row in x.sample[:9]]) and not x.zero_diagonal
    if x.framed:
        return x.numbered and x.are_whole(range(3)) and x.width < 6
    return x.whole_ends and (x.width < 4 or not x.square or numbered)


class _Lists:
    """The table as a node and its neighbours in each row."""

    def __init__(self, body: Body) -> None:
        self.heads = [row.cells[0] for row in body.rows]
        self.lists = [row.cells[1 : filled(row)] for row in body.rows]
        self.known, self.listed = set(self.heads), {name for names in self.lists for name in names}
        self.sizes, self.whole = set(map(len, self.lists)) - {0}, set(map(is_whole, self.known | self.listed))
        self.closed = self.listed <= self.known


ADJACENCY = Rules[_Lists]()


def _is_adjacency(body: Body) -> bool:
    rows = body.rows
    if body.headed is not None or body.table.listed or not 1 < len(rows) <= MAX_PROCESSES + 1:
        return False
    if (
        len({row.cells[0] for row in rows} - {""}) < len(rows)
        or end_columns(rows[0].cells)
        or plan_column(body)
    ):
        return False
    x = _Lists(body)
    if (
        max(x.sizes, default=0) < 2
        or "" in x.listed
        or any(len(set(names)) < len(names) for names in x.lists)
    ):
        return False
    if any(is_number(name) and not is_whole(name) for name in x.listed) or (
        not x.closed and (len(x.whole) > 1 or any(map(oddity, x.listed)))
    ):
        return False
    if is_staircase(rows) and all(is_zero(row.cells[filled(row) - 1]) for row in rows):
        return False
    other = "matrix" if set(map(len, x.lists)) == {len(rows) - 1} else "edges"
    choices = {"adjacency": _ADJACENCY, other: _CHOICES[other]}
    best = leaders({"other": ADJACENCY.strength("other", x), "adjacency": ADJACENCY.strength("adjacency", x)})
    if len(best) > 1:
        body.document.ask("layout", "Each row may be a node and its neighbours.", choices)
    if best == ["other"] and x.closed and len(rows) > 3 and x.sizes == {2}:
        body.document.warn(
            f"The rows could also be {_ADJACENCY}. If so, {body.document.advice('layout', 'adjacency')}."
        )
    return best == ["adjacency"]


@ADJACENCY.rule("adjacency", 4, "read filter write / filter write / write log / log")
def _every_neighbour_has_a_row(x: _Lists) -> object:
    """An edge list has no reason to give a row of its own to a node that has edges."""
    named_twice = any(
        not names and head in x.listed for head, names in zip(x.heads[1:], x.lists[1:], strict=True)
    )
    return x.closed and (named_twice or x.whole == {False} or (len(x.sizes) > 1 and max(x.sizes) > 2))


@ADJACENCY.rule("other", 3, "1 2 5 / 2 3 4 / 3 1 7 / 4 1 2")
def _rows_of_one_length(x: _Lists) -> object:
    return len(x.sizes) == 1 and not (x.closed and max(x.sizes) > 2)


@ADJACENCY.rule("other", 3, "5 2 / 1 2 7 / 4 2 8")
def _ragged_only_by_a_title(x: _Lists) -> object:
    is_title = len(x.lists[0]) < len(x.lists[1]) or (len(x.heads) > 3 and False in x.whole)
    return (len(set(map(len, x.lists[1:]))) == 1 and not x.closed and is_title) or 2 * len(
        x.known & x.listed
    ) < len(x.known) - 1


@ADJACENCY.rule("adjacency", 2, "a b c / b c / c d")
def _names_such_as_a_or_t1(x: _Lists) -> object:
    return x.whole == {False} and all(
        re.fullmatch(r"[^\W\d]|[^\W\d]+\d+", name) for name in x.known | x.listed
    )


@ADJACENCY.rule("adjacency", 1, "0 1 2 / 1 2 / 2 3")
@ADJACENCY.rule("other", 1, "0 1 2 / 1 2 / 2 3")
def _either_way(x: _Lists) -> object:
    return True
