"""The roles in a table of execution costs, loads or capacities, whose rows belong to known ``owners``."""

from collections.abc import Collection

from qsapviz.formats.cells.table import Table
from qsapviz.formats.tables.guessing.body import Body, as_said
from qsapviz.formats.tables.guessing.margins import trimmed, without_comments
from qsapviz.formats.tables.guessing.questions.costs_heading import CostsTop, names_every_processor
from qsapviz.formats.tables.guessing.questions.costs_label import CostsSide
from qsapviz.formats.tables.guessing.questions.costs_layout import CostRows
from qsapviz.formats.tables.guessing.rulebook import decide
from qsapviz.formats.tables.guessing.summaries import summaries
from qsapviz.formats.tables.headings import PROCESS_WORDS, PROCESSOR_WORDS, VALUE_WORDS, side_of
from qsapviz.formats.tables.matching import Names, name_every_processor
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.meaning import IDENTIFIER, are_remarks, is_count, named_as, rank, words_of
from qsapviz.formats.text.numerals import as_index, is_number, is_whole
from qsapviz.formats.text.units import are_amounts
from qsapviz.words.wording import listed, quoted

_REMARK_WORDS = {"function", "func", "routine", "period", "date", "week", "note", "comment", "description"}
_LAYOUTS = {"matrix": "costs only, with the processes in order", "named": "a process's name starts each row"}


def guess_costs(table: Table, owners: Names, processors: Names | None = None) -> TableReading:
    """Without ``processors``, the table has one number for each of the ``owners``."""
    body = _upright(table, owners)
    top = CostsTop(body, owners, processors)
    headed = bool(decide(top)) if body.headed is None else body.headed
    body = body.then({body.top.line: "heading" if headed else "data"})
    flag = table.document.answer("layout", (*_LAYOUTS, "long")) or ("named" if table.named else None)
    layout = {"list": "long", "matrix": "wide"}.get(body.reading.implied_layout, flag)
    if (
        processors
        and not layout
        and not names_every_processor(top)
        and decide(CostRows(body, owners, processors))
    ):
        layout = "long"
    if processors and layout == "long":
        columns = _pair(body, owners, processors)
        rest = [k for k in range(body.width) if k not in columns]
        return _read_as(body, "list", columns | _one_value(body, _numeric(body, rest) or rest[-1:]))
    label = None if flag == "matrix" and not body.given("label") else _label(body, owners, processors, flag)
    return _wide(body, owners, processors, label)


def _upright(table: Table, owners: Names) -> Body:
    """The table is turned if the owners of its rows are along its top, and not down its side."""
    body = _with_every_owner(trimmed(without_comments(as_said(table))), owners)
    n = len(owners.names)
    heads, sides = body.top.cells, [row.name(0) for row in body.rows[1:]]
    across = sides and owners.count_in(heads) >= n > 1 and not owners.count_in(sides)
    across = across and not all(map(is_number, heads + sides))
    one_row = not sides and body.width >= n > 1 and table.document.role != "execution"
    return trimmed(without_comments(as_said(table, True))) if across or one_row else body


def _with_every_owner(body: Body, owners: Names) -> Body:
    """A first row that lacks its number looks like a title. But it names an owner who has no other row."""
    above = body.above("title", "counts")
    listed = owners.find(row.name(0) for row in body.rows) if above else {}
    if 2 * len(listed) < len(body.rows):
        return body
    named = owners.find(row.name(0) for row in above if len(row.cells) > 1 or not is_number(row.cells[0]))
    lost = [k for k, row in enumerate(above) if row.name(0) in named and row.name(0) not in listed]
    if not lost:
        return body
    roles = {row.line: "data" for row in above[lost[0] :]}
    return body.recast(roles | {row.line: "heading" for row in above[: lost[0]][-1:] if row.width > 1})


def _read_as(body: Body, layout: str, columns: dict[int, str]) -> TableReading:
    others = dict.fromkeys(range(body.top.width if body.headed else body.width), "out")
    return body.read_as(layout, columns=others | columns)


def _numeric(body: Body, columns: Collection[int], needed: int = 1) -> list[int]:
    """Those that hold numbers, other than identifiers. Beside the ``needed`` costs, amounts with a unit are remarks."""
    rows = body.data

    def is_identifier(k: int, words: list[str]) -> bool:
        is_named = named_as(body.top.at(k)) == IDENTIFIER and (len(words) < 2 or {"id", "unnamed"} & {*words})
        return bool(body.headed and is_named) and all(is_whole(as_index(row.at(k))) for row in rows[:200])

    numeric = [k for k in columns if any(is_number(row.at(k)) for row in rows)]
    numeric = [k for k in numeric if not is_identifier(k, words_of(body.top.at(k)))]
    if len(numeric) >= needed and body.document.role == "execution":
        return numeric
    return [k for k in columns if k in numeric or _holds_amounts(body, k)]


def _holds_amounts(body: Body, k: int) -> bool:
    """Whether most cells are like ``600 MB``. A capacity may be "unlimited"."""
    texts = [row.at(k) for row in body.data[:200]]
    return 2 * sum(are_amounts([text]) for text in texts) >= len(texts)


def _one_value(body: Body, columns: list[int]) -> dict[int, str]:
    """The column that the user or its heading picks. Between several, the user is asked."""
    role, titles = body.document.role, body.titles(bool(body.headed))
    likely = [k for k in columns if rank(titles[k], VALUE_WORDS[role]) is not None] or columns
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
        texts = {row.at(k) for row in body.data}
        found = names.count_in(text for text in texts if not is_number(text))
        return found, k in body.headed_by(words), len(texts) == len(names.names)

    free = [k for k in range(min(max(body.width, 2), 12)) if k not in body.given("value", "target")] or [0]
    who = max(body.given("source", "grouped") or free, key=lambda k: evidence(k, processes, PROCESS_WORDS))
    others = body.given("target") or sorted(set(free) - {who}, key=lambda k: (k < who, k)) or [int(who == 0)]
    return {who: "source", max(others, key=lambda k: evidence(k, processors, PROCESSOR_WORDS)): "target"}


def _label(body: Body, owners: Names, processors: Names | None, layout: str | None) -> int | None:
    """The column of names."""
    rows, p = body.data, len(processors.names) if processors else 1
    free = [k for k in range(min(body.width, 300)) if k not in body.given("value")]
    worded = [k for k in free if not all(is_number(row.at(k)) for row in rows)]
    found = {k: owners.count_in(body.names_in(k)) for k in body.given("label") or worded}
    if body.given("label") or 2 * max(found.values(), default=0) > len(rows):
        return max(found, key=found.__getitem__)
    if headed := _headed_like_owners(body, owners):
        return headed[0]
    if 0 not in free or body.width == 1:
        return None
    if 0 in worded and not any(found.values()) and layout != "named":
        return _beside_strange_text(body, owners, free, p)
    return _first_column(body, owners, p, layout)


def _headed_like_owners(body: Body, owners: Names) -> list[int]:
    """The later columns with a heading such as "task" over the owners' numbers."""
    words = PROCESSOR_WORDS if body.document.role == "capacity" else PROCESS_WORDS
    columns = [k for k in body.headed_by(words) if k not in body.given("value")]
    return [k for k in columns if 0 not in columns and owners.count_in(body.names_in(k)) == len(owners.names)]


def _first_column(body: Body, owners: Names, p: int, layout: str | None) -> int | None:
    """0 if it names the rows, although not by words that are known."""
    side = CostsSide(body, owners, p)
    if layout == "named" or decide(side):
        return 0
    if not body.headed and body.width == 2 == p and side.are_known:
        question = "The first column could name the processes, or hold their costs on the first processor."
        raise body.document.question("layout", question, _LAYOUTS)
    return None


def _beside_strange_text(body: Body, owners: Names, free: list[int], p: int) -> int | None:
    """The first column's text names no owner. Another column may have their numbers, or the text be a remark."""
    texts, corner = body.names_in(0), body.top.at(0) if body.headed else ""
    for k in free[1:-p]:
        names = body.names_in(k)
        if owners.count_in(names) == len(names) == len(owners.names) and not side_of(corner):
            return k
    is_headed_so = set(words_of(corner)) & _REMARK_WORDS
    if len(texts) == len(owners.names) and not owners.made_up and (is_headed_so or are_remarks(texts)):
        body.document.warn(
            f"{quoted(texts[0])} is no known name, so the rows are taken in order: {listed(owners.names, 3)}."
        )
        return None
    return _first_column(body, owners, p, None)


class _Numbers:
    """The ``columns`` of numbers beside the ``label`` column, with their ``heads``, for ``p`` processors.

    ``known`` are the heads that name a processor.
    """

    def __init__(self, body: Body, processors: Names | None, label: int | None) -> None:
        self.label = label
        self.p = len(processors.names) if processors else 1
        width = body.top.width if body.headed and body.top.width > 1 else body.width
        self.heads = {k: body.top.name(k) if body.headed else "" for k in range(width) if k != label}
        self.known = processors.find(self.heads.values()) if processors else {}
        numeric = {*_numeric(body, self.heads, self.p), *body.given("value")}
        self.columns = [k for k, head in self.heads.items() if k in numeric or head in self.known]
        self.columns = self.columns or list(self.heads)[:1]
        self.rows = [row.pick(self.columns) for row in body.data]


def _wide(body: Body, owners: Names, processors: Names | None, label: int | None) -> TableReading:
    """A row for each owner."""
    numbers = _Numbers(body, processors, label)
    summary_rows = _summary_rows(body, numbers, owners)
    totals = _summary_columns(body, numbers)
    numbering = [] if totals else _row_numbers(body, numbers)
    kept = [k for k in numbers.columns if k not in numbering]
    if processors and name_every_processor([numbers.heads[k] for k in kept], processors.names):
        kept = [k for k in kept if numbers.heads[k] in numbers.known]
    roles = dict.fromkeys(kept, "value") if processors else _one_value(body, kept)
    roles |= dict.fromkeys(totals if processors else (), "summary")
    roles |= {} if label is None else {label: "label"}
    return _read_as(body.then(dict.fromkeys(summary_rows, "summary")), "matrix", roles)


def _summary_rows(body: Body, numbers: _Numbers, owners: Names) -> list[int]:
    """Their lines. Only rows with a label that is no owner's can be summaries."""
    rows = body.data
    sides = [""] * len(rows) if numbers.label is None else body.names_in(numbers.label)
    spare = 0 if numbers.label is None else len(rows) - len(owners.names)
    found = summaries(numbers.rows, sides, owners.find(sides), spare, min(2, len(numbers.columns)))
    return [rows[i].line for i in found]


def _summary_columns(body: Body, numbers: _Numbers) -> list[int]:
    columns = list(zip(*numbers.rows, strict=True))
    heads = [numbers.heads[k] for k in numbers.columns]
    found = summaries(columns, heads, numbers.known, len(heads) - numbers.p)
    if not found and summaries(columns, heads, numbers.known, 1, least=3) == [numbers.p - 1]:
        body.document.warn("The last column sums up the others, but is needed for a processor.")
    return [numbers.columns[k] for k in found]


def _row_numbers(body: Body, numbers: _Numbers) -> list[int]:
    """One column too many may number the rows."""
    if numbers.label is None or len(numbers.columns) != numbers.p + 1:
        return []
    rows = body.data[:99]
    found = [k for k in numbers.columns if (k, numbers.label) == (0, 1) or is_count([x.at(k) for x in rows])]
    return found if len(found) == 1 and numbers.heads[found[0]] not in numbers.known else []
