"""The roles in a table about known processes and processors: execution costs, loads, capacities or a mapping."""

from collections.abc import Iterable

from qsapviz.formats.content.meaning import EXECUTION_WORDS, IDENTIFIER, is_count, named_as, rank, words_of
from qsapviz.formats.files.cells import Row
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.guessing.body import Body, as_said
from qsapviz.formats.tables.guessing.margins import trimmed, without_comments
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.guessing.summaries import summaries
from qsapviz.formats.tables.headings import PROCESS_WORDS, PROCESSOR_WORDS
from qsapviz.formats.tables.matching import Names, by_number
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import Table
from qsapviz.words.wording import quoted

_LAYOUTS = {"matrix": "costs only, with the processes in order", "named": "a process's name starts each row"}
_VALUE_WORDS = {
    "execution": (*EXECUTION_WORDS, "value"),
    "loads": ("load", "loads", "weight", "size", "demand"),
    "capacity": ("capacity", "capacities", "limit"),
}


def _body(table: Table, owners: Names) -> Body:
    """The table is turned if the owners of its rows are along its top, and not down its side."""
    body, n = trimmed(without_comments(as_said(table))), len(owners.names)
    heads, sides = body.top.cells, [row.name(0) for row in body.rows[1:]]
    across = sides and owners.count_in(heads) >= n > 1 and not owners.count_in(sides)
    across = across and not all(map(is_number, heads + sides))
    one_row = not sides and body.width >= n > 1 and table.document.role != "execution"
    return trimmed(without_comments(as_said(table, True))) if across or one_row else body


def _rows(body: Body) -> list[Row]:
    return body.rows[bool(body.headed) :] or body.rows


def _column(body: Body, k: int) -> list[str]:
    return [row.name(k) for row in _rows(body)]


def _headed_by(body: Body, words: set[str]) -> list[int]:
    heads = [set(words_of(text)) - {"id"} for text in body.top.cells[:300]] if body.headed else []
    return [k for k, x in enumerate(heads) if x and (x - {"name"} or x) <= words]


def _with_first_row(body: Body, *rules: Rule) -> Body:
    headed = bool(best(rules)) if body.headed is None else body.headed
    return body.then({body.top.line: "heading" if headed else "data"})


def _read_as(body: Body, layout: str, columns: dict[int, str]) -> TableReading:
    others = dict.fromkeys(range(body.top.width if body.headed else body.width), "out")
    return body.read_as(layout, columns=others | columns)


def guess_costs(table: Table, owners: Names, processors: Names | None = None) -> TableReading:
    """Without ``processors``, the table has one number for each of the ``owners``."""
    body = _body(table, owners)
    corner, *heads = map(body.top.name, range(max(body.top.width, 1)))
    spare, stranger = len(body.rows) - len(owners.names), not owners.count_in([corner])
    wordy = not any(map(is_number, heads or [corner]))
    is_corner = not is_number(corner) and set(words_of(corner)) <= PROCESS_WORDS | {"id"} and spare > 0
    over_processors = is_corner and processors and sorted(heads) == sorted(processors.names)
    numbered: object = stranger and (by_number(heads, len(heads)) or is_count(heads[:-1]))
    numbered = spare == 1 and by_number([corner, *heads], len(heads) + 1) if is_number(corner) else numbered
    body = _with_first_row(
        body,
        Rule("yes", 1, "cpu,gpu / 1,2 / 3,4 / 5,6", wordy and (spare > 0 or stranger)),
        Rule("yes", 1, "0,1 / 1,2 / 3,4 / 5,6", numbered and (processors or not corner)),
        Rule("yes", 1, "task,7,9 / a,1,2 / b,3,4 / c,5,6", over_processors or (is_corner and stranger)),
    )
    flag = table.document.answer("layout", (*_LAYOUTS, "long")) or ("named" if table.named else None)
    layout = {"list": "long", "matrix": "wide"}.get(body.reading.implied_layout, flag)
    if processors and not (layout or over_processors or _is_wide(body, owners, processors)):
        layout = "long"
    if processors and layout == "long":
        columns = _pair(body, owners, processors)
        rest = [k for k in range(body.width) if k not in columns]
        return _read_as(body, "list", columns | _one_value(body, _numeric(body, rest) or rest[-1:]))
    label = None if flag == "matrix" and not body.given("label") else _label(body, owners, processors, flag)
    return _wide(body, owners, processors, label)


def _is_wide(body: Body, processes: Names, processors: Names) -> bool:
    n, p, rows = len(processes.names), len(processors.names), len(_rows(body))
    where = _headed_by(body, PROCESSOR_WORDS)[:1]
    has_cost = any(rank(text, _VALUE_WORDS["execution"]) is not None for text in body.top.cells[:300])
    named = where and has_cost and set(_headed_by(body, PROCESS_WORDS)) - set(where)
    columns = [{x.at(k) for x in _rows(body)} for k in range(4) if body.width > 2 and rows - n not in (0, 1)]
    few = [k for k, names in enumerate(columns) if rows >= 1.5 * len(names)]
    repeats = any(processes.count_in(columns[k]) == n or (k, body.width) == (0, 3) for k in few)
    too_few_processors = body.width == 3 and (p == 1 or rows == n * p == 2)
    rules = [
        Rule("long", 1, "task,core,time / a,0,1 / b,0,2 / c,0,3", named),
        Rule("long", 1, "a 1 1 / a 2 2 / b 1 3 / b 2 4 / c 1 5 / c 2 6", repeats or too_few_processors),
    ]
    return not best(rules)


def _numeric(body: Body, columns: Iterable[int]) -> list[int]:
    """Those that hold numbers, other than identifiers."""
    rows = _rows(body)

    def is_identifier(k: int, words: list[str]) -> bool:
        is_named = named_as(body.top.at(k)) == IDENTIFIER and (len(words) < 2 or {"id", "unnamed"} & {*words})
        return bool(body.headed and is_named) and all(is_whole(as_index(row.at(k))) for row in rows[:200])

    numeric = [k for k in columns if any(is_number(row.at(k)) for row in rows)]
    return [k for k in numeric if not is_identifier(k, words_of(body.top.at(k)))]


def _one_value(body: Body, columns: list[int]) -> dict[int, str]:
    """The column that the user or its heading picks. Between several, the user is asked."""
    role, titles = body.document.role, body.titles(bool(body.headed))
    likely = [k for k in columns if rank(titles[k], _VALUE_WORDS[role]) is not None] or columns
    roles = {} if body.given("value") else dict.fromkeys(likely[:8], "value")
    if len(roles) > 1:
        choices = {quoted(titles[k]): {k: "value"} for k in roles} | {"their sum": roles}
        raise body.question(f"Which column holds the {'costs' if role == 'execution' else role}?", choices)
    for other in [k for k in columns if k not in roles][:1] if roles and role == "execution" else ():
        body.document.warn(f"{quoted(titles[other])} holds numbers too, and is not part of the costs.")
    return roles


def _pair(body: Body, processes: Names, processors: Names) -> dict[int, str]:
    """The columns of processes and of processors: by the names in them, by their headings, or in that order."""

    def evidence(k: int, names: Names, words: set[str]) -> tuple[int, bool, bool]:
        texts = {row.at(k) for row in _rows(body)}
        found = names.count_in(text for text in texts if not is_number(text))
        return found, k in _headed_by(body, words), len(texts) == len(names.names)

    free = [k for k in range(min(max(body.width, 2), 12)) if k not in body.given("value", "target")] or [0]
    who = max(body.given("source", "grouped") or free, key=lambda k: evidence(k, processes, PROCESS_WORDS))
    others = body.given("target") or sorted(set(free) - {who}, key=lambda k: (k < who, k)) or [int(who == 0)]
    return {who: "source", max(others, key=lambda k: evidence(k, processors, PROCESSOR_WORDS)): "target"}


def _wide(body: Body, owners: Names, processors: Names | None, label: int | None) -> TableReading:
    top, rows, p = body.top, _rows(body), len(processors.names) if processors else 1
    width = top.width if body.headed and top.width > 1 else body.width
    heads = {k: top.name(k) if body.headed else "" for k in range(width) if k != label}
    known, numeric = processors.find(heads.values()) if processors else {}, _numeric(body, heads)
    columns = [k for k in heads if k in (*numeric, *body.given("value")) or heads[k] in known] or [*heads][:1]
    values = [row.pick(columns) for row in rows]
    sides = [""] * len(rows) if label is None else _column(body, label)
    spare = 0 if label is None else len(rows) - len(owners.names)
    lines = summaries(values, sides, owners.find(sides), spare, min(2, len(columns)))
    turned, titles = list(zip(*values, strict=True)), [heads[k] for k in columns]
    totals = summaries(turned, titles, known, len(columns) - p)
    if not totals and summaries(turned, titles, known, 1, least=3) == [p - 1]:
        body.document.warn("The last column sums up the others, but is needed for a processor.")
    # One column too many may number the rows.
    numbering = [k for k in columns if (k == 0 and label == 1) or is_count([x.at(k) for x in rows[:99]])]
    is_spare = label is not None and not totals and len(columns) == p + 1 and len(numbering) == 1
    kept = [k for k in columns if not (is_spare and k in numbering) or heads[k] in known]
    roles = dict.fromkeys(kept, "value") if processors else _one_value(body, kept)
    roles |= {columns[k]: "summary" for k in totals if processors}
    roles |= {} if label is None else {label: "label"}
    return _read_as(body.then({rows[i].line: "summary" for i in lines}), "matrix", roles)


def _label(body: Body, owners: Names, processors: Names | None, layout: str | None) -> int | None:
    """The column of names."""
    first, width, p = _column(body, 0), body.width, len(processors.names) if processors else 1
    free = [k for k in range(min(width, 300)) if k not in body.given("value")]
    worded = [k for k in free if not all(is_number(row.at(k)) for row in _rows(body))]
    found = {k: owners.count_in(_column(body, k)) for k in body.given("label") or worded}
    if body.given("label") or 2 * max(found.values(), default=0) > len(first):
        return max(found, key=found.__getitem__)
    if 0 not in free or width == 1:
        return None
    all_known, corner = owners.count_in(first) == len(first), set(words_of(body.top.cells[0]))
    words = PROCESS_WORDS | {"id"} | (PROCESSOR_WORDS if body.document.role == "capacity" else set())
    one_more = width == p + 1 and all_known and not body.table.numbered
    numbered = all(map(is_whole, first)) and len(set(first)) == len(first) and width in {2, p + 1} - {p}
    rules = [
        Rule(0, 1, "a,1,2 / x,3,4 / y,5,6", layout == "named" or 2 * sum(map(is_number, first)) < len(first)),
        Rule(0, 1, "task,P0,P1 / 1,1,2 / 2,3,4 / 3,5,6", body.headed and (one_more or corner <= words)),
        Rule(0, 1, "1,1,2 / 2,3,4 / 3,5,6", not body.headed and numbered),
    ]
    if not best(rules) and not body.headed and width == 2 == p and all_known:
        question = "The first column could name the processes, or hold their costs on the first processor."
        raise body.document.question("layout", question, _LAYOUTS)
    return 0 if best(rules) else None


def guess_mapping(table: Table, processes: Names, processors: Names) -> TableReading:
    body = _body(table, processes)
    heads, spare = body.top.texts, len(body.rows) == len(processes.names) + 1
    if spare and heads == [str(len(processes.names))]:
        body = body.then({body.top.line: "counts"}).then({body.rows[1].line: "data"})
    is_data = any(map(is_number, heads[1:] or heads)) or processors.count_in(heads)
    is_heading = not is_data and (spare or not processes.count_in(heads))
    is_heading |= not processes.count_in(heads) and len(heads) > 1 and heads[0].lower() in PROCESS_WORDS
    body = _with_first_row(body, Rule("yes", 1, "Aufgabe,Kern / a,P0 / b,P1 / c,P1", is_heading))
    return _read_as(body, "list", {0: "target"} if body.width == 1 else _pair(body, processes, processors))
