"""The roles in a table about known processes and processors: execution costs, loads, capacities or a mapping."""

from collections.abc import Iterable, Mapping

from qsapviz.formats.content.meaning import EXECUTION_WORDS, IDENTIFIER, is_count, named_as, rank, words_of
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.guessing.margins import Body, commented, trimmed
from qsapviz.formats.tables.guessing.ranking import Rules
from qsapviz.formats.tables.guessing.summaries import summaries
from qsapviz.formats.tables.headings import PROCESS_WORDS, PROCESSOR_WORDS
from qsapviz.formats.tables.matching import Names, by_name, by_number
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.tables.table import Table, cell, filled, name_in, texts_in
from qsapviz.formats.wording import quoted

_LAYOUTS = {
    "matrix": "costs only, with the processes in order",
    "named": "a process's name starts each row",
    "long": "rows of process, processor and cost",
}
_VALUE_WORDS = {
    "execution": (*EXECUTION_WORDS, "value"),
    "loads": ("load", "loads", "weight", "size", "demand"),
    "capacity": ("capacity", "capacities", "limit"),
}


class _Named:
    """A table with a row for each of the ``owners``, and a column for each of the ``others``."""

    def __init__(self, body: Body, owners: Names, others: Names) -> None:
        self.body, self.owners, self.others, self.top = body, owners, others, body.rows[0]
        self.n, self.p, self.width = (
            len(owners.names),
            len(others.names),
            max(len(row.cells) for row in body.rows),
        )
        self.heads = [name_in(self.top, k) for k in range(filled(self.top))] or [""]
        self.words = [set(words_of(text)) - {"id"} for text in self.heads[:300]]
        self.corner = (
            self.words[0] <= (PROCESSOR_WORDS if body.document.role == "capacity" else set()) | PROCESS_WORDS
        )
        self.headed = body.headed if body.headed is not None else HEADING.strength("yes", self) > 0
        self.rows = body.rows[self.headed :] or body.rows

    def column(self, k: int) -> list[str]:
        return [name_in(row, k) for row in self.rows]

    def matches(self, labels: Iterable[str], names: Names) -> int:
        """How many of the labels are among the names."""
        labels = list(labels)
        found = by_name(list(set(labels)), (*names.names, *names.ids))
        return sum(label in found for label in labels)

    def headed_by(self, words: set[str]) -> list[int]:
        return [
            k
            for k, x in enumerate(self.words)
            if x and x <= words | {"name"} and (x != {"name"} or "name" in words)
        ]

    def with_roles(self, layout: str, columns: dict[int, str], rows: Mapping[int, str] = {}) -> TableReading:
        width = max(filled(self.top) if self.headed else self.width, *(k + 1 for k in columns), 1)
        heading = {self.top.line: "heading"} if self.headed else {}
        return self.body.with_roles(layout, {**heading, **rows}, dict.fromkeys(range(width), "out") | columns)


HEADING, LAYOUT = Rules[_Named](), Rules[_Named]()


def _named(table: Table, owners: Names, others: Names) -> _Named:
    """The table is turned if the owners are along its top, and not down its side."""
    x = _Named(trimmed(commented(table)), owners, others)
    across = (
        x.matches(x.heads, owners) >= x.n > 1 and len(x.body.rows) > 1 and not x.matches(x.column(0), owners)
    )
    across &= not all(map(is_number, (*x.heads, *x.column(0))))
    one_row = len(x.body.rows) == 1 and x.width >= x.n > 1 and table.document.role != "execution"
    if (across or one_row) and not table.document.answer("roles"):
        return _Named(trimmed(commented(table, transposed=True)), owners, others)
    return x


@HEADING.rule("yes", 1, "P0,P1 / 1,2 / 3,4 / 5,6")
def _words(x: _Named) -> object:
    """Unless it is a process's own row, with its costs mistyped."""
    return not any(map(is_number, x.heads[1:] or x.heads)) and (
        len(x.body.rows) > x.n or not x.matches(x.heads[:1], x.owners)
    )


@HEADING.rule("yes", 1, "0,1 / 1,2 / 3,4 / 5,6")
def _numbered_columns(x: _Named) -> object:
    if x.body.document.role != "execution":
        return not x.heads[0]
    if is_number(x.heads[0]):
        return len(x.body.rows) == x.n + 1 and by_number(x.heads, len(x.heads))
    return not x.matches(x.heads[:1], x.owners) and (
        by_number(x.heads[1:], len(x.heads) - 1) or is_count(x.heads[1:-1])
    )


@HEADING.rule("yes", 1, "task,7,9 / a,1,2 / b,3,4 / c,5,6")
def _a_word_such_as_process_in_the_corner(x: _Named) -> object:
    over_others = sorted(x.heads[1:]) == sorted(x.others.names)
    return (
        x.corner
        and not is_number(x.heads[0])
        and len(x.body.rows) > x.n
        and (over_others or not x.matches(x.heads[:1], x.owners))
    )


@LAYOUT.rule("named", 3, "process,cpu,time / a,1,2 / b,3,4 / c,5,6")
def _a_column_for_each_processor(x: _Named) -> object:
    return x.body.table.named or (
        x.corner and len(x.rows) >= x.n and sorted(x.heads[1:]) == sorted(x.others.names)
    )


@LAYOUT.rule("long", 2, "task,core,time / a,0,1 / b,0,2 / c,0,3")
def _headings_name_process_processor_and_cost(x: _Named) -> object:
    where, costs = (
        x.headed_by(PROCESSOR_WORDS)[:1],
        [k for k, text in enumerate(x.heads) if rank(text, _VALUE_WORDS["execution"]) is not None],
    )
    return x.headed and where and set(x.headed_by(PROCESS_WORDS)) - set(where) and costs


@LAYOUT.rule("long", 2, "a 1 1 / a 2 2 / b 1 3 / b 2 4 / c 1 5 / c 2 6")
def _processes_have_several_rows(x: _Named) -> object:
    if x.width == 3 and (x.p == 1 or len(x.rows) == x.n * x.p == 2):
        return True
    repeats = (k for k in range(min(x.width, 4)) if len(x.rows) >= 1.5 * len(set(x.column(k))))
    return (
        x.width > 2
        and len(x.rows) not in (x.n, x.n + 1)
        and any((k == 0 and x.width == 3) or x.matches(set(x.column(k)), x.owners) == x.n for k in repeats)
    )


def guess_costs(table: Table, processes: Names, processors: Names) -> TableReading:
    x = _named(table, processes, processors)
    said = x.body.reading.layout or ("list" if x.body.given("source", "target", "grouped") else "")
    layout = table.document.answer("layout", tuple(_LAYOUTS))
    if said == "list" or (
        not said
        and (layout or LAYOUT.decide(table.document, x, "layout", "", {"named": "", "long": ""})) == "long"
    ):
        return _long(x)
    return _wide(x, layout)


def guess_amounts(table: Table, owners: Names) -> TableReading:
    x = _named(table, owners, Names(("",)))
    reading = _wide(x, None)
    places = [x.body.places.index(k) for k in reading.having("value")]
    chosen = {x.body.places[k] for k in _one_value(x, places)}
    return TableReading(
        "matrix",
        reading.rows,
        {k: "out" if role == "value" and k not in chosen else role for k, role in reading.columns.items()},
        reading.transposed,
    )


def _numeric(x: _Named, columns: Iterable[int]) -> list[int]:
    """Those that hold numbers, other than identifiers."""
    return [k for k in columns if any(is_number(cell(row, k)) for row in x.rows) and not _is_identifier(x, k)]


def _is_identifier(x: _Named, k: int) -> bool:
    heading = cell(x.top, k)
    is_named = len(words_of(heading)) < 2 or "id" in words_of(heading) or heading.startswith("Unnamed")
    return (
        x.headed
        and is_named
        and named_as(heading) == IDENTIFIER
        and all(is_whole(as_index(cell(row, k)) or "0") for row in x.rows)
    )


def _one_value(x: _Named, columns: list[int]) -> list[int]:
    """The column that the user or its heading picks. Between several, the user is asked."""
    role, titles = x.body.document.role, x.body.titles(x.headed, x.width)
    likely = (
        x.body.given("value")
        or [k for k in columns if rank(titles[k], _VALUE_WORDS[role]) is not None]
        or columns
    )
    if len(likely) > 1 and not x.body.given("value"):
        choices = {quoted(titles[k]): {k: "value"} for k in likely[:8]} | {
            "their sum": dict.fromkeys(likely[:8], "value")
        }
        x.body.ask_columns(f"Which column holds the {'costs' if role == 'execution' else role}?", choices)
    return likely


def _long(x: _Named) -> TableReading:
    body, columns = (
        x.body,
        [k for k in range(min(max(x.width, 2), 12)) if k not in x.body.given("value")] or [0],
    )
    if body.headed is None:
        x.headed = (not is_number(x.heads[-1]) and not x.matches(x.heads[:1], x.owners)) or (
            x.headed and not any(map(is_number, x.heads))
        )
        x.rows = body.rows[x.headed :] or body.rows
    where = (body.given("target") or x.headed_by(PROCESSOR_WORDS) or [-1])[0]
    named = body.given("source", "grouped") or [k for k in x.headed_by(PROCESS_WORDS) if k != where]
    who = max(
        named or [k for k in columns if k != where] or [0], key=lambda k: x.matches(x.column(k), x.owners)
    )
    if where < 0:
        others = [k for k in columns if k != who] or [who + 1]
        where = max(others, key=lambda k: (len(set(x.column(k))) == x.p, not is_number(cell(x.rows[0], k))))
    rest = [k for k in range(x.width) if k not in (who, where)]
    costs = _one_value(x, _numeric(x, rest) or rest[-1:])
    return x.with_roles("list", {who: "source", where: "target"} | dict.fromkeys(costs, "value"))


def _wide(x: _Named, layout: str | None) -> TableReading:
    label = _label(x, layout)
    width = filled(x.top) if x.headed and filled(x.top) > 1 else x.width
    columns = [k for k in range(width) if k != label]
    known = set(by_name(x.heads, x.others.names)) if x.headed else set()
    numeric = set(_numeric(x, columns))
    if label and is_count(x.column(0)) and len(numeric) > x.p:
        numeric.discard(0)
    columns = [
        k for k in columns if k in numeric or name_in(x.top, k) in known or k in x.body.given("value")
    ] or columns[:1]
    values = [[cell(row, k) for k in columns] for row in x.rows]
    sides = x.column(label) if label is not None else [""] * len(x.rows)
    lines = summaries(
        values,
        sides,
        by_name(sides, (*x.owners.names, *x.owners.ids)),
        len(sides) - x.n,
        min(2, len(columns)),
    )
    heads, turned = [name_in(x.top, k) if x.headed else "" for k in columns], list(zip(*values, strict=True))
    totals = summaries(turned, heads, known, len(columns) - x.p) if x.p > 1 else []
    if not totals and len(columns) == x.p and summaries(turned, heads, known, 1, least=4) == [x.p - 1]:
        x.body.document.warn("The last column sums up the others, and is taken for a processor all the same.")
    roles = (
        dict.fromkeys(columns, "value")
        | {columns[k]: "summary" for k in totals}
        | ({} if label is None else {label: "label"})
    )
    return x.with_roles("matrix", roles, {x.rows[i].line: "summary" for i in lines})


def _label(x: _Named, layout: str | None) -> int | None:
    """The column of names."""
    body, first = x.body, x.column(0)
    if body.given("label") or layout == "matrix":
        return next(iter(body.given("label")), None)
    worded = [
        k
        for k in range(min(x.width, 300))
        if k not in body.given("value") and not all(is_number(cell(row, k)) for row in x.rows)
    ]
    best = max(worded, key=lambda k: x.matches(x.column(k), x.owners), default=0)
    if worded and 2 * x.matches(x.column(best), x.owners) > len(x.rows):
        return best
    if 0 in body.given("value") or x.width == 1:
        return None
    if layout == "named" or body.table.named or 2 * sum(not is_number(text) for text in first) > len(first):
        return 0
    all_match = x.matches(first, x.owners) == len(first)
    if x.headed:
        return 0 if x.corner or (x.width == x.p + 1 and all_match and not body.table.numbered) else None
    if x.width == 2 == x.p and all_match:
        question = "The first column could name the processes, or hold their costs on the first processor."
        body.document.ask("layout", question, {name: _LAYOUTS[name] for name in ("matrix", "named")})
    numbered = all(map(is_whole, first)) and len(set(first)) == len(first)
    return 0 if numbered and x.width != x.p and x.width in (2, x.p + 1) else None


def guess_mapping(table: Table, processes: Names, processors: Names) -> TableReading:
    x = _named(table, processes, processors)
    body, top = x.body, x.top
    if x.width == 1 and len(body.rows) == x.n + 1 and top.cells == [str(x.n)]:
        body = body.then({top.line: "counts"})
    elif body.headed is None:
        is_data = (
            all(map(is_number, texts_in(top)))
            or x.matches(x.heads, processes)
            or x.matches(x.heads, processors)
        )
        is_spare = (
            len(body.rows) == x.n + 1
            and not x.matches(x.heads, processors)
            and not any(map(is_number, x.heads))
        )
        body = body.then({top.line: "heading" if is_spare or not is_data else "data"})
    x = _Named(body, processes, processors)
    columns = range(min(x.width, 12))

    def score(k: int, names: Names, words: set[str]) -> tuple[bool, int, bool]:
        texts = x.column(k)
        wordy = x.matches((text for text in texts if not is_number(text)), names)
        return (
            x.headed and k in x.headed_by(words - {"name"}) and bool(wordy or is_number(texts[0])),
            wordy,
            (len(set(texts)) == len(texts)) == (names is processes),
        )

    where = body.given("target")
    free = [k for k in columns if k not in where]
    who = body.given("source") or (
        [max(free, key=lambda k: score(k, processes, PROCESS_WORDS))] if len(columns) > 1 else []
    )
    where = where or [
        max(
            (k for k in columns if k not in who),
            key=lambda k: (*score(k, processors, PROCESSOR_WORDS)[:2], k > min(who, default=0)),
            default=0,
        )
    ]
    return x.with_roles("list", dict.fromkeys(who, "source") | dict.fromkeys(where, "target"))
