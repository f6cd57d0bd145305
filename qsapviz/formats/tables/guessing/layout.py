"""What a table of flows or distances is: a matrix, an edge list, a plan, or lists of neighbours."""

import re

from qsapviz.formats.content.meaning import is_count, is_run, names_weight
from qsapviz.formats.content.names import oddity
from qsapviz.formats.files.cells import Row
from qsapviz.formats.files.numerals import as_index, is_number, is_whole, is_zero, rough_value
from qsapviz.formats.files.options import LAYOUTS
from qsapviz.formats.tables.guessing.body import Body, as_said
from qsapviz.formats.tables.guessing.edges import edge_list, plan, plan_column
from qsapviz.formats.tables.guessing.frame import frame_of, matrix
from qsapviz.formats.tables.guessing.margins import is_staircase, trimmed, without_comments
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import Table, mostly_values
from qsapviz.model.limits import MAX_PROCESSES

_CHOICES = {"edges": "an edge list, one row for each edge", "matrix": "a square matrix"}
_ADJACENCY = "an adjacency list: a node, then its neighbours"


def guess_graph(table: Table) -> TableReading:
    top, side = table.rows[0].cells, [row.cells[0] for row in table.rows[:9]]
    runs_across = len(side) < 9 and len(top) > 3 and end_columns(side) == (0, 1) and not end_columns(top)
    body, flag = without_comments(as_said(table, runs_across)), table.document.answer("layout", LAYOUTS)
    # In data with two levels of keys, "columns" has said which level is which.
    layout = body.reading.implied_layout or (None if flag == "columns" and table.exact else flag)
    if layout == "adjacency" or (layout is None and _is_adjacency(body)):
        columns = dict.fromkeys(range(body.width), "target")
        return body.read_as("adjacency", columns=columns | {min(body.given("source"), default=0): "source"})
    body = trimmed(body)
    if layout == "plan" or (layout is None and plan_column(body)):
        return plan(body)
    if layout in (None, *_CHOICES) and not body.reading.implied_layout:
        likely, question = _matrix_or_edges(body)
        if len(likely) > 1:
            layout = table.document.ask("layout", question, _CHOICES)
        # For processors, "edges" may instead answer whether a matrix of 0 and 1 lists links.
        elif layout is None or (layout == "edges" and table.document.role == "processors"):
            layout = (likely or ["edges"])[0]
    return edge_list(body) if layout in ("edges", "long", "list") else matrix(body, layout or "matrix")


def _matrix_or_edges(body: Body) -> tuple[list[str], str]:
    """The likeliest layouts, and the question to ask if there are two."""
    frame, corner, named_ends = frame_of(body), body.top.cells[0], end_columns(body.top.cells)
    heads, sides, rows, columns = frame.heads, frame.sides, frame.rows[:200], frame.columns
    n, width, framed = len(frame.rows), len(columns), bool(heads and sides)
    weights = list(map(names_weight, heads[:200]))
    whole = [all(is_whole(as_index(row.at(k))) for row in rows) for k in range(3)]
    numbers = all(mostly_values([row.at(k) for row in rows]) for k in (1, *columns[:3]))
    zeros = (is_zero(row.at(k)) for row, k in zip(rows, columns, strict=False))
    hollow, indexed = n == width and all(zeros) and not named_ends, framed and not corner and whole[0]

    # For a matrix. A wide table may be meant as one, whose errors should then be given.
    steps = [Row(0, row.cells[1:] or [""]) for row in frame.rows] if sides and n == width > 2 else body.rows
    has_numbers = any(is_number(x) or x.lower() == "false" for row in rows for x in row.cells[1:])
    agrees = frame.agrees and (numbers or (has_numbers and not indexed))
    overlap = numbers and not set(heads).isdisjoint(sides) and (corner or not is_count(heads))
    row_numbers = is_count(sides) and hollow and not any(weights)
    whole_ends = whole[1] and (whole[0] or bool(sides))
    square = numbers and n == width and not (framed and whole_ends and n < 3)
    wide = width > 3 and not any(weights) and (whole_ends or (n < 2 * width and not heads and not sides))
    wide = width > 2 and (n <= 2 * width or not any(weights)) if framed else wide

    # For an edge list. pandas numbers its rows, and its columns too if they have no names.
    listed = body.table.listed or body.rows[-1].cells[-1][:1] == "{"
    later_ends = whole[1] and whole[2]
    small_frame = indexed and frame.agrees and sides[0] == "0" and 1 < n < 4 and later_ends and not hollow
    data_frame = indexed and not agrees and (1 < width < 4 or n > width + 1)
    weighed = (
        heads and not overlap and (weights[-1] or (not sides and width < 4 and all(map(is_whole, heads))))
    )
    weighed_ends = weighed and not hollow and (later_ends or (whole_ends and not sides))
    numbered = width < 6 and is_run([row.cells[0] for row in rows[:9]]) and not hollow
    narrow = all(whole) and width < 6 if framed else whole_ends and (width < 4 or n != width or numbered)
    times = [rough_value(row.cells[0]) for row in rows]
    timed = (
        later_ends and not sides and not whole[0] and n != width and all(map(float.__le__, times, times[1:]))
    )
    rules = [
        Rule("edges", 4, "[(0, 1, 5), (1, 2, 3), (2, 0, 4)]", listed),
        Rule("matrix", 3, "0 / 1 0 / 2 1 0", is_staircase(steps)),
        Rule("matrix", 3, "0: 10 21 / 1: 21 10", n == width and all(x.cells[0][-1:] == ":" for x in rows)),
        Rule("matrix", 3, ",source,sink / source,0,5 / sink,0,0", agrees),
        Rule("matrix", 3, ",V1,V2,V3 / 1,0,5,0 / 2,0,0,3 / 3,2,0,0", row_numbers),
        Rule("edges", 3, ",0,1,2 / 0,0,1,5 / 1,1,2,3 / 2,2,0,4", small_frame),
        Rule("matrix", 2, "from,b,c / a,5,4 / b,0,3", overlap and not named_ends),
        Rule("matrix", 2, "[[0, 1, 4], [2, 0, 1], [4, 1, 0]]", body.table.exact and hollow),
        Rule("edges", 2, "u,v,n / 0,1,5 / 1,2,6 / 2,0,7", named_ends),
        Rule("edges", 2, ",x,y,n / 0,1,2,5 / 1,2,3,4", data_frame),
        Rule("edges", 2, "x,y,flow / 0,1,5 / 1,2,6 / 2,0,7", weighed_ends),
        Rule("edges", 2, "0.1 0 1 7 10 / 0.2 1 2 7 20 / 0.3 2 0 7 30", timed),
        Rule("matrix", 1, "0,1.5,2 / 1,0,2 / 1,1,0", square),
        Rule("matrix", 1, "0,1,0,0,2 / 0,0,1,0,0 / 1,0,0,0,0", numbers and wide),
        Rule("edges", 1, "0,1,5 / 1,2,6 / 2,0,0", narrow),
    ]
    doubt = "could be a matrix or an edge list" if n == width else "is not square, but wide for an edge list"
    return best(rules), f"This {n:,} × {width:,} block of numbers {doubt}."


def _is_adjacency(body: Body) -> bool:
    document, rows = body.document, body.rows
    if body.headed is not None or body.table.listed or not 1 < len(rows) <= MAX_PROCESSES + 1:
        return False
    nodes = {row.cells[0] for row in rows}
    if len(nodes - {""}) < len(rows) or end_columns(body.top.cells) or plan_column(body):
        return False
    lists = [row.cells[1 : row.width] for row in rows]
    others, sizes = {name for names in lists for name in names}, set(map(len, lists)) - {0}
    if max(sizes, default=0) < 2 or "" in others or any(len(set(names)) < len(names) for names in lists):
        return False
    closed, whole = others <= nodes, set(map(is_whole, nodes | others))
    fractions = any(is_number(name) and not is_whole(name) for name in others)
    odd = fractions or (not closed and (len(whole) > 1 or any(map(oddity, others))))
    half_matrix = is_staircase(rows) and all(is_zero(row.texts[-1]) for row in rows)
    # An edge list has no reason to give a row of its own to a node that has edges.
    named_twice = any(row.width == 1 and row.cells[0] in others for row in rows[1:])
    unlike_edges = named_twice or whole == {False} or (len(sizes) > 1 and max(sizes) > 2)
    titled = len(lists[0]) < len(lists[1]) or (len(rows) > 3 and False in whole)
    even_below_title = titled and len(set(map(len, lists[1:]))) == 1 and not closed
    short = all(re.fullmatch(r"[^\W\d]|[^\W\d]+\d+", name) for name in nodes | others)
    rules = [
        Rule("no", 5, "0 / 1 0 / 2 1 0", odd or half_matrix),
        Rule("yes", 4, "read filter write / filter write / write", closed and unlike_edges),
        Rule("no", 3, "1 2 5 / 2 3 4 / 3 1 7 / 4 1 2", len(sizes) == 1 and not (closed and max(sizes) > 2)),
        Rule("no", 3, "5 2 / 1 2 7 / 4 2 8", even_below_title or 2 * len(nodes & others) < len(nodes) - 1),
        Rule("yes", 2, "a b c / b c / c d", short),
    ]
    if not (likely := best(rules)):
        other = "matrix" if sizes == {len(rows) - 1} and all(lists) else "edges"
        choices = {"adjacency": _ADJACENCY, other: _CHOICES[other]}
        raise document.question("layout", "Each row may be a node and its neighbours.", choices)
    if likely == ["no"] and closed and len(rows) > 3 and sizes == {2}:
        advice = document.advice("layout", "adjacency")
        document.warn(f"The rows could also be {_ADJACENCY}. If so, {advice}.")
    return likely == ["yes"]
