"""Which columns of an edge list hold the ends of its arcs."""

import re
from itertools import permutations
from typing import NamedTuple

from qsapviz.formats.content.meaning import (
    FLOW_WORDS,
    are_dates,
    are_packed_dates,
    is_run,
    rank,
    vocabulary,
    words_of,
)
from qsapviz.formats.content.names import oddity
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.applying import BOTH_ENDS, ends_in
from qsapviz.formats.tables.guessing.margins import Body
from qsapviz.formats.tables.guessing.ranking import Rules, leaders
from qsapviz.formats.tables.headings import SOURCES, TARGETS, core_of, end_columns
from qsapviz.formats.tables.table import cell, filled
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError

_ROW_LABELS = set(vocabulary("id edge arc link no nr index idx row key number num unnamed suid eid"))
_STEPS = set(vocabulary("time timestamp step iteration iter round epoch phase tick"))
_KEYWORDS = vocabulary("e edge arc link connect add_edge")
_ONLY_WEIGHTS = vocabulary("flow weight value volume cost distance length")


class _Column:
    def __init__(self, heading: str | None, cells: list[str]) -> None:
        self.heading, self.cells, self.texts = heading, cells, [text for text in cells if text] or [""]
        self.values = set(map(as_index, set(self.texts)))
        self.numeric, self.whole = all(map(is_number, self.values)), all(map(is_whole, self.values))
        self.dates = are_dates(self.texts)
        self.wordy = not (
            any(map(is_number, self.values))
            or self.dates
            or are_amounts(self.texts)
            or self.texts[0][:1] in "{"
        )
        self.constant, self.distinct = (
            len(self.values) == 1 < len(self.texts),
            len(self.values) == len(self.texts) > 1,
        )

    def shares(self, other: "_Column") -> float:
        """The part of their values that both columns have."""
        return len(self.values & other.values) / len(self.values | other.values)

    def is_like(self, other: "_Column") -> bool:
        return (self.wordy and other.wordy) or (self.whole and other.whole)

    def loops(self, other: "_Column") -> bool:
        return any(map(str.__eq__, self.cells, other.cells))


class _Pair(NamedTuple):
    """The proposal that arcs go from column ``i`` to ``j``, counted after those that only label the rows."""

    columns: list[_Column]
    i: int
    j: int

    def at(self, i: int, j: int) -> list[_Column]:
        """The columns, if this is the proposal."""
        return self.columns if (self.i, self.j) == (i, j) else []


ENDS = Rules[_Pair]()


def find_ends(body: Body, headed: bool, titles: list[str]) -> dict[int, str]:
    """The roles of the two columns, or of the one that holds both ends."""
    document, top = body.document, body.rows[0]
    rows = [row for row in body.rows[headed:1000] if filled(row) > 1] or body.rows
    columns = [
        _Column(cell(top, k) if headed else None, [cell(row, k) for row in rows])
        for k in range(min(len(titles), 12))
    ]
    named = end_columns(top.cells) if headed else None
    source, target = (
        _given(body, titles, "from_column", "source", "grouped", "ends"),
        _given(body, titles, "to_column", "target", "ends"),
    )
    if source is None and target is None:
        free = [k for k in range(len(columns)) if k not in body.given("value")]
        source, target = named or (
            free[k] for k in _ranked(body, [columns[k] for k in free], [titles[k] for k in free])
        )
        if headed and not named and titles[target].casefold() in _ONLY_WEIGHTS:
            raise document.error(
                top.line,
                f"{quoted(titles[target])} is a weight, so the source or the target column is missing.",
            )
    source = _partner(body, rows[0].cells, target or 0, named, 0, len(titles)) if source is None else source
    target = _partner(body, rows[0].cells, source, named, 1, len(titles)) if target is None else target
    choices = {title: title for title in (*titles[:50], titles[source], titles[target])}
    document.offer("from_column", "Arcs go from", choices, titles[source])
    document.offer("to_column", "Arcs go to", choices, titles[target])
    if source == target and not all(ends_in(cell(rows[0], source))):
        raise InputError(f"Arcs cannot both start and end in {quoted(titles[source])}.")
    return (
        {source: "ends"}
        if source == target
        else {source: "grouped" if body.given("grouped") else "source", target: "target"}
    )


def _given(body: Body, titles: list[str], option: str, *roles: str) -> int | None:
    answer = body.document.answer(option)
    if body.given(*roles) or answer is None:
        return next(iter(body.given(*roles)), None)
    places = {f"{word}{k + 1}": k for k in range(len(titles)) for word in ("", "column ")}
    places |= {title.casefold(): k for k, title in enumerate(titles)} | {
        title: k for k, title in enumerate(titles)
    }
    if (found := places.get(answer, places.get(answer.strip().casefold()))) is None:
        raise InputError(
            f"{body.document.flag(option)}: there is no column {quoted(answer)}, only {listed(titles, 10)}."
        )
    return found


def _partner(
    body: Body, cells: list[str], column: int, named: tuple[int, int] | None, end: int, width: int
) -> int:
    """The other end's column: the one that the heading names, or else the nearest that is like this one."""
    if named:
        return named[end] if named[end] != column else named[1 - end]
    numeric, taken = [is_number(text) for text in (*cells, *[""] * width)], body.given("value")
    others = (k for k in range(width) if k != column)
    return min(
        others,
        key=lambda k: (
            k in taken,
            numeric[k] != numeric[column],
            (k > column) != end,
            abs(k - column) if end else k,
        ),
    )


def _ranked(body: Body, columns: list[_Column], titles: list[str]) -> tuple[int, int]:
    if len(columns) < 2:
        raise InputError("An edge list needs a column of sources and a column of targets.")
    k = 0
    while len(columns) - k > 2 and _labels_rows(*columns[k:]):
        k += 1
    columns, titles = columns[k:], titles[k:]
    if body.table.spaced and columns[0].heading is None:
        _check_split_names(body, columns)
    pairs = [*permutations(range(len(columns)), 2), *((i, i) for i in range(len(columns)))]
    best = leaders({(i, j): ENDS.strength("ends", _Pair(columns, i, j)) for i, j in pairs})
    if len(best) > 1 and best[0][0] != best[0][1]:
        choices = {titles[i]: f"from {titles[i]} to {titles[j]}" for i, j in best}
        body.document.ask("from_column", "Which two columns name the ends of each arc?", choices)
    return k + best[0][0], k + best[0][1]


def _labels_rows(first: _Column, a: _Column, b: _Column, *rest: _Column) -> bool:
    """Whether the first column holds row numbers, times or a keyword."""
    is_time = are_packed_dates(first.texts) or (first.numeric and not first.whole and a.shares(b))
    if first.dates or (is_time and a.is_like(b) and not first.shares(a)):
        return not a.dates or bool(rest)
    if first.heading is None:
        word = first.texts[0].lower()
        is_keyword = len(first.values) == 1 and (
            word in _KEYWORDS or (word == "a" and bool(rest) and a.whole)
        )
        return is_keyword and not first.shares(a) and a.is_like(b) and bool(a.wordy or a.shares(b) or rest)
    if first.heading in ("", "#"):
        return bool(a.heading and b.heading)
    if _STEPS.intersection(words_of(first.heading)) and first.numeric and rest and a.is_like(b):
        return True
    is_label = set(words_of(re.sub(r"^Unnamed: \d+", "unnamed", first.heading))) <= _ROW_LABELS
    over_ends = (
        a.is_like(b)
        and rank(b.heading or "", _ONLY_WEIGHTS) is None
        and (a.shares(b) or not first.shares(a) or rest)
    )
    return is_label and len(first.values) == len(first.texts) and bool(over_ends)


@ENDS.rule("ends", 4, "step,rank,dest,bytes / 0,0,1,100 / 0,1,2,200 / 1,0,1,300")
def _one_heading_names_an_end(x: _Pair) -> object:
    """The other end is the column that shares the most names with it."""
    first, second = x.columns[:2]
    for end, other, words, usual in ((x.j, x.i, TARGETS, 1), (x.i, x.j, SOURCES, 0)):
        named = x.columns[end]
        if (
            end != usual
            and core_of(named.heading or "") in words
            and (end < 2 or not (first.wordy and first.shares(second)))
        ):
            alike = {
                k: (not c.loops(named), c.shares(named), -abs(k - end))
                for k, c in enumerate(x.columns)
                if k != end and c.is_like(named) and rank(c.heading or "", FLOW_WORDS) is None
            }
            return (
                other in alike
                and alike[other] == max(alike.values())
                and (alike[other][1] or (abs(other - end) == 1 and named.whole))
            )
    return False


@ENDS.rule("ends", 3, "id,name,weight / 81,a (pp) b,5 / 82,b (pp) c,3")
def _both_ends_in_one_cell(x: _Pair) -> object:
    column, first, second = x.columns[x.i], *x.columns[:2]
    if x.i != x.j or not column.wordy or (first.wordy and first.shares(second)):
        return False
    halves = [ends_in(text) for text in column.texts]
    if all(map(BOTH_ENDS.fullmatch, column.texts)) and column.texts[0][0] != "(":
        return True
    alone = column.heading and not any(c.wordy for c in x.columns if c is not column)
    return alone and all(map(all, halves)) and not {a for a, _ in halves}.isdisjoint(b for _, b in halves)


@ENDS.rule("ends", 2, "a sends b 5 / b sends c 3")
def _names_on_both_sides_of_something_else(x: _Pair) -> object:
    return (
        (c := x.at(0, 2))
        and c[0].wordy
        and c[2].wordy
        and c[0].shares(c[2])
        and not (c[1].shares(c[0]) or c[1].shares(c[2]) or oddity(c[1].texts[0]))
    )


@ENDS.rule("ends", 2, "5,a,b / 3,b,c")
def _names_after_a_number_or_a_label(x: _Pair) -> object:
    if not ((c := x.at(1, 2)) and c[1].wordy and c[2].wordy):
        return False
    return c[0].numeric or (
        c[0].wordy and (c[0].constant or c[0].distinct) and c[1].shares(c[2]) and not c[0].shares(c[1])
    )


@ENDS.rule("ends", 1, "x1 1 2 5 / x2 2 3 3 / x3 1 3 2")
def _the_first_two(x: _Pair) -> object:
    return x.at(0, 1)


@ENDS.rule("ends", 1, "x1 1 2 5 / x2 2 3 3 / x3 1 3 2")
def _numbers_after_a_word(x: _Pair) -> object:
    return (c := x.at(1, 2)) and c[0].wordy and c[1].whole and c[2].whole


@ENDS.rule("ends", 1, "e1,a,b,5 / e2,c,d,3")
def _names_after_what_may_be_labels(x: _Pair) -> object:
    if not ((c := x.at(1, 2)) and len(c) > 3 and all(x.wordy for x in c[:3]) and not c[0].shares(c[1])):
        return False
    is_numbered = all(re.fullmatch(r"(?i)(?:[ea]\w*?|link_?)\d+", text) for text in c[0].texts)
    return is_numbered or (c[0].constant and c[0].heading is None)


@ENDS.rule("ends", 1, "step,x,y,bytes / 0,0,1,100 / 0,1,2,200 / 0,2,0,50 / 1,0,1,100 / 1,1,2,70")
def _numbers_after_a_counter(x: _Pair) -> object:
    """Row numbers count up. Steps never go down, and as ends they would give processes flows to themselves."""
    if not ((c := x.at(1, 2)) and len(c) > 3 and c[0].whole and c[1].whole and c[1].shares(c[2])):
        return False
    counts = (
        c[0].heading is None and len(c[0].texts) > 2 and c[0].texts[0] in ("0", "1") and is_run(c[0].texts)
    )
    steps = [int(as_index(text)) for text in c[0].texts]
    is_better = (
        c[1].shares(c[2]) > c[0].shares(c[1])
        and not c[1].loops(c[2])
        and (c[0].loops(c[1]) or c[1].shares(c[2]) > 0.5)
    )
    return counts or (
        steps == sorted(steps) and is_better and rank(c[2].heading or "", _ONLY_WEIGHTS) is None
    )


@ENDS.rule("ends", 1, "7,1,a,b / 8,2,b,c")
def _names_further_right(x: _Pair) -> object:
    a, b, first, second = x.columns[x.i], x.columns[x.j], *x.columns[:2]
    return (
        x.j == x.i + 1 > 2
        and a.wordy
        and a.shares(b)
        and not (first.wordy and second.wordy)
        and not first.shares(second)
    )


def _check_split_names(body: Body, columns: list[_Column]) -> None:
    """Spaces within names put a name's words in several columns."""
    words = next((k for k, column in enumerate(columns) if not column.wordy), len(columns))
    a, b, *rest = columns
    same_first_word = len(rest) > 1 and a.wordy and len(a.values | rest[0].values) == 1
    strays = any(x.shares(y) for x in (a, b) for y in columns[2:words])
    if same_first_word or (2 < words < len(columns) and (strays if a.shares(b) else words > 3)):
        row = next((row for row in body.rows if filled(row) > 1), body.top)
        raise body.document.error(
            row.line,
            f"it is not clear which words of {quoted(' '.join(row.cells))} are the two names. Put names with "
            "spaces in quotes, or separate the cells with commas.",
        )
