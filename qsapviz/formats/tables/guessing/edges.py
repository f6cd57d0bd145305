"""The roles in a list of edges or in a plan: its heading, its lone nodes and its flow."""

import re
from collections import Counter

from qsapviz.formats.content.attributes import chosen_node_weight, chosen_weight
from qsapviz.formats.content.meaning import FLOW_WORDS, is_run, names_weight, rank, words_of
from qsapviz.formats.content.names import shape
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.cells import Row, name_of
from qsapviz.formats.files.numerals import is_number, is_whole, rough_value
from qsapviz.formats.tables.audit import fitting_size
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ends import find_ends
from qsapviz.formats.tables.guessing.margins import end_mark
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.guessing.summaries import summarises
from qsapviz.formats.tables.headings import end_columns, list_column
from qsapviz.formats.tables.network import NOBODY, names_listed
from qsapviz.formats.tables.roles import COLUMN_ROLES, TableReading

_SECTION = re.compile(r"(?i)[\[*]?(?:nodes|vertices|edges|arcs|links)[\]:]?")


def edge_list(body: Body) -> TableReading:
    body = _first_row(end_mark(body, ("0",)))
    top, headed = body.top, bool(body.headed)
    if headed and not body.table.exact and not is_number(top.cells[0]):
        body = body.then({row.line: "repeat" for row in body.rows[1:] if row.cells == top.cells})
    usual = top.width if headed else Counter(row.width for row in body.rows[:1000]).most_common(1)[0][0]
    usual = usual if headed or usual > 2 else min(3, max(row.width for row in body.rows))
    titles = body.titles(headed)[: max(usual, 2, *(k + 1 for k in body.given(*COLUMN_ROLES)))]
    ends = find_ends(body, headed, titles)
    body = _without_an_edge(body.then(columns=ends), ends, headed)
    rows, others = body.rows[headed:1000], {k: title for k, title in enumerate(titles) if k not in ends}
    if others and rows and rows[0].at(max(others))[:1] == "{":
        return body.read_as("list", columns=dict.fromkeys(others, "attributes"))
    columns, firsts = dict.fromkeys(others, "out"), [row.cells[0] for row in rows[:200]]
    # A first column that only goes up numbers the rows, or is a time.
    rises = len(rows) > 1 and is_number(firsts[0]) and firsts == sorted(firsts, key=rough_value)
    rises = rises and (headed or len(others) > 1 or is_number(rows[0].at(1)))
    if (rises or is_run(firsts)) and not names_weight(titles[0]) and not body.document.answer("weight"):
        others.pop(0, None)
    return body.read_as("list", columns=columns | _flow(body, rows, others))


def _samples(rows: list[Row], titles: dict[int, str]) -> dict[str, list[str]]:
    return {title: [row.at(k) for row in rows[:1000] if row.at(k)][:200] for k, title in titles.items()}


def _flow(body: Body, rows: list[Row], others: dict[int, str]) -> dict[int, str]:
    """Where the user has left a column out, no other is a flow unless its heading says so."""
    if body.given("value"):
        return {}
    chosen = chosen_weight(body.document, _samples(rows, others), True, guess=not body.reading.having("out"))
    return {k: "value" for k, title in others.items() if title == chosen}


def _without_an_edge(body: Body, ends: dict[int, str], headed: bool) -> Body:
    """With roles for lone nodes, footnotes and subtotals."""
    rows, first, last, above = body.rows[headed:], min(ends), max(ends), body.above("title", "counts")
    gaps = [i for i, x in enumerate(rows) if len(x.cells) <= last or not (x.cells[first] and x.cells[last])]
    if len(gaps) == len(rows) or not (gaps or above):
        return body
    edges = [row for row in rows if row.at(first) and row.at(last)]
    known = set(map(name_of, {row.cells[k] for row in edges for k in ends}))
    most_words = max(name.count(" ") for name in known)
    numbered, wordy = all(map(is_whole, known)), not any(map(is_number, known))
    roles, start = {}, 0
    for i in gaps:
        row, name = rows[i], name_of([*rows[i].texts, ""][0])
        is_name = name.count(" ") <= most_words and not (wordy if is_number(name) else numbered)
        if len(row.texts) > 1 and not row.at(last):
            group, start = [x.cells for x in rows[start:i] or (edges if i > len(rows) - 9 else [])], i + 1
            roles[row.line] = "summary" if name not in known and summarises(row.cells, group) else "data"
        elif len(row.texts) > 1 and ends[first] == "source" and i > 0:
            question = f"{body.document.line_word} {row.line} has no source. Is it the one above?"
            raise body.question(question, {"yes, as in a pivot table": {first: "grouped"}})
        elif len(row.texts) == 1 and is_name and (name in known or not _SECTION.fullmatch(name)):
            roles[row.line] = "node" if row.at(first) or row.cells[0] else "data"
        elif len(row.texts) == 1 and (row.line > edges[-1].line or _SECTION.fullmatch(name)):
            roles[row.line] = "out"
    return body.then(roles).recast(_nodes_above(body, known, len(edges)))


def _nodes_above(body: Body, known: set[str], arcs: int) -> dict[int, str]:
    """Nodes may be listed one a line above the edges."""
    names = {name_of(row.texts[0]): row.line for row in body.above("title", "counts") if len(row.texts) == 1}
    are_counts = len(body.sizes) < 4 and fitting_size(body.sizes, known, arcs) is not None
    repeated = [name for name in names if name in known and not (are_counts and is_whole(name))]
    shapes = set(map(shape, known)) if len(repeated) > 1 or not all(map(is_whole, repeated)) else set()
    return {line: "node" for name, line in names.items() if shape(name) in shapes}


def _first_row(body: Body) -> Body:
    """With a role for the first row: a heading, counts, or an edge."""
    document, top = body.document, body.top
    where = f"{document.line_word} {top.line} could be an edge, or the numbers of"
    if top.line not in body.reading.rows and _may_be_counts(body):
        answer = document.ask("header", f"{where} nodes and edges.", {"yes": "the counts", "no": "an edge"})
        return body.then({top.line: "counts" if answer == "yes" else "data"})
    if body.headed is not None:
        return body.then({top.line: "heading"} if body.headed else {})
    texts, rest = top.cells[: top.width] or [""], [row for row in body.rows[1:1000] if row.cells != top.cells]
    ends = end_columns(top.cells) or end_columns(texts[:-1] * (texts[-1] == "0"))
    names = {row.at(k) for row in rest for k in ends or (0, 1)} - {""}
    recurs, shapes = any(top.at(k) in names for k in ends or (0, 1)), set(map(shape, names))
    numeric = {k for k in range(min(len(texts), 50)) if all(is_number(row.at(k)) for row in rest[:20])}
    weights = {k for k, text in enumerate(texts) if k > 1 and names_weight(text)}
    # pandas heads columns that have no names 0, 1, 2.
    numbering = rest and is_run(texts[not texts[0] :]) and top.texts[0] == "0"
    unnamed_values = texts[2:] == ["0"] and not recurs and (ends or not any(texts[:2]))
    is_csv = not (body.table.spaced or body.table.exact) and top.line == body.table.rows[0].line
    unlike_edge = len(texts) > 2 or any(row.cells[:2] == texts for row in body.rows[1:1000])
    has_datum = any(map(is_number, texts)) or any(x[:1] == "{" or are_amounts([x]) for x in texts[2:])
    like_names = ends and len(texts) < 3 and any(name[:-1] == texts[ends[0]][:-1] != "" for name in names)
    unlike_names = len(rest) > 1 == len(shapes) and all(x.isalpha() and shape(x) not in shapes for x in texts)
    rules = [
        Rule("yes", 5, "0,1,2 / a,b,5 / b,c,3", numbering and not (texts[0] and any(map(is_number, names)))),
        Rule("yes", 5, "source,target,0 / a,b,5", unnamed_values),
        Rule("yes", 4, "0,1,2 / 1,2,5 / 2,3,3 / 1,3,2", numbering and is_csv and unlike_edge),
        Rule("no", 4, "7,8 / 3,4 / 4,5", has_datum),
        Rule("yes", 3, "a,b,weight / a,c,5", weights and (ends or not recurs or weights & numeric)),
        Rule("no", 2, "source,sink / sink,log", recurs),
        Rule("yes", 1, "who,whom,n / a,b,5", rest and numeric and not re.match(r"\W?\d", top.at(2))),
        Rule("yes", 1, "from,to / a,b", ends and not like_names),
        Rule("yes", 1, "left,right / t1,t2 / t2,t3", unlike_names),
    ]
    if len(likely := best(rules)) > 1:
        raise document.question("header", f"{where} the columns.", {"yes": "a heading", "no": "an edge"})
    if not likely and len(rest) >= len(names) - 1 > 1:
        advice = document.advice("header", "yes")
        document.warn(f"The first row's names occur nowhere else. If they are headings, {advice}.")
    return body.then({top.line: "heading"} if likely == ["yes"] else {})


def _may_be_counts(body: Body) -> bool:
    """``n m``, ``n m flag``, or a sparse matrix's ``rows columns entries``."""
    texts, arcs, rest = body.top.cells[: body.top.width], len(body.rows) - 1, body.rows[1:1001]
    are_counts = len(texts) in (2, 3) and all(map(is_whole, texts))
    if body.has("counts") or body.table.exact or arcs < 2 or not are_counts:
        return False
    (n, m, *third), names = map(int, texts), {text for row in rest for text in row.cells[:2]}
    if not third or not all(map(is_whole, names)):
        return not third and n >= len(names) and (m == arcs > 2 or not any(map(is_number, names)))
    rows, columns = (max(int(row.at(k) or 0) for row in rest) for k in (0, 1))
    is_sparse = n >= rows and m >= columns and (n == m or third[0] == arcs > 2)
    return is_sparse or (n >= max(rows, columns) and m == arcs > 2 > third[0] and rest[0].at(2) != texts[2])


def plan_column(body: Body) -> bool:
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
    rows, given = body.rows[headed:] or body.rows, body.given("sources", "targets")
    column, before = list_column(body.top.cells) or (width - 1, True)
    column, before = (given[0], bool(body.given("sources"))) if given else (column, before)
    # A list in the last column may have been split at its commas.
    lists = range(column, max(width, body.width) if column == width - 1 else column + 1)
    texts = [",".join(row.cells[column : lists.stop]) for row in rows]
    words = {word for text in texts for word in (*names_listed(text, set()), *text.split())}
    titles = {k: title for k, title in enumerate(body.titles(headed)[:width]) if k != column}
    key = max(body.given("source", "target") or titles, key=lambda k: len(words & {x.name(k) for x in rows}))
    # The lists may refer to tasks by number, and another column name them.
    named = [k for k, title in titles.items() if {"name", "task", "activity", "label"} & set(words_of(title))]
    named = [k for k in named if all(is_whole(row.at(key)) and not is_number(row.at(k)) for row in rows)]
    labels = body.given("label") or named[:1]
    others = {k: title for k, title in titles.items() if k not in (key, *labels)}
    of_edges = {k: title for k, title in others.items() if rank(title, FLOW_WORDS[:11]) is not None}
    if len({row.name(key) for row in rows}) < len(rows):
        of_edges = others
    elif any(text in NOBODY and row.at(k) for k in of_edges for row, text in zip(rows, texts, strict=True)):
        of_edges = {}
    of_nodes = {k: title for k, title in others.items() if k not in of_edges and not body.given("duration")}
    duration = chosen_node_weight(body.document, _samples(rows, of_nodes)) if of_nodes else None
    columns = {k: "duration" if title == duration else "out" for k, title in others.items()} | {key: "source"}
    columns |= dict.fromkeys(labels, "label") | dict.fromkeys(lists, "sources" if before else "targets")
    columns |= _flow(body, rows, of_edges)
    return body.read_as("plan", {body.top.line: "heading"} if headed else {}, columns)
