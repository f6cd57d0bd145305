"""Which columns of an edge list hold the ends of its arcs."""

import re
from itertools import pairwise

from qsapviz.formats.content.meaning import (
    are_dates,
    are_packed_dates,
    is_count,
    names_weight,
    rank,
    vocabulary,
    words_of,
)
from qsapviz.formats.content.names import oddity
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.applying import BOTH_ENDS, ends_in
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import Rule, best
from qsapviz.formats.tables.headings import SOURCES, TARGETS, core_of, end_columns
from qsapviz.model import InputError
from qsapviz.words.wording import listed, quoted

_ROW_LABELS = set(vocabulary("id edge arc link no nr index idx row key number num unnamed suid eid"))
_STEPS = set(vocabulary("time timestamp step iteration iter round epoch phase tick"))
_KEYWORDS = vocabulary("e edge arc link connect add_edge")
_ONLY_WEIGHTS = vocabulary("flow weight value volume cost distance length")
_LABEL = re.compile(r"(?i)(?:[ea]\w*?|link_?)\d+")


class _Column:
    def __init__(self, heading: str | None, cells: list[str]) -> None:
        self.heading, self.cells, self.texts = heading, cells, [text for text in cells if text] or [""]
        self.values, self.dates = set(map(as_index, set(self.texts))), are_dates(self.texts)
        self.numeric, self.whole = all(map(is_number, self.values)), all(map(is_whole, self.values))
        is_datum = any(map(is_number, self.values)) or self.dates or are_amounts(self.texts)
        self.wordy = not is_datum and self.texts[0][:1] not in "{"
        self.constant = len(self.values) == 1 < len(cells)
        self.distinct = len(self.values) == len(self.texts)
        self.weight = rank(heading or "", _ONLY_WEIGHTS) is not None

    def shares(self, other: "_Column") -> float:
        """The part of their values that both columns have."""
        return len(self.values & other.values) / len(self.values | other.values)

    def is_like(self, other: "_Column") -> bool:
        return (self.wordy and other.wordy) or (self.whole and other.whole)

    def loops(self, other: "_Column") -> bool:
        return any(map(str.__eq__, self.cells, other.cells))


def find_ends(body: Body, headed: bool, titles: list[str]) -> dict[int, str]:
    """The roles of the two columns, or of the one that holds both ends."""
    document, row = body.document, next((row for row in body.rows[headed:] if row.width > 1), body.top)
    named, taken = end_columns(body.top.cells) if headed else None, body.given("value")
    free = {k: title for k, title in enumerate(titles) if k not in taken}
    if len(free) < 2 - len(body.given("ends")):
        raise InputError("An edge list needs a column of sources and a column of targets.")
    start = "grouped" if body.given("grouped") else "source"
    ends = [_given(body, titles, "from_column", start), _given(body, titles, "to_column", "target")]
    if ends == [None, None]:
        ends = list(named or _ranked(body, headed, free))
        if headed and not named and (title := titles[ends[1] or 0]).casefold() in _ONLY_WEIGHTS:
            cause = f"{quoted(title)} is a weight, so the source or the target column is missing."
            raise document.error(body.top.line, cause)

    def partner(end: int) -> int:
        """The column that the heading names, or else the nearest that is like the other end's."""
        other = ends[1 - end] or 0
        unlike = {k: is_number(row.at(k)) != is_number(row.at(other)) for k in free if k != other}
        nearest = sorted(unlike, key=lambda k: (unlike[k], (k > other) != end, abs(k - other) if end else k))
        return next(k for k in (*(named or ())[:: -1 if end else 1], *nearest) if k in unlike)

    source, target = (partner(end) if k is None else k for end, k in enumerate(ends))
    choices = {title: title for title in (*titles[:50], titles[source], titles[target])}
    document.offer("from_column", "Arcs go from", choices, titles[source])
    document.offer("to_column", "Arcs go to", choices, titles[target])
    if source == target and not all(ends_in(row.at(source))):
        raise InputError(f"Arcs cannot both start and end in {quoted(titles[source])}.")
    return {source: "ends"} if source == target else {source: start, target: "target"}


def _given(body: Body, titles: list[str], option: str, role: str) -> int | None:
    answer, given = body.document.answer(option), body.given("ends", role)
    if given or answer is None:
        return next(iter(given), None)
    places = {f"{word}{k + 1}": k for k in range(len(titles)) for word in ("", "column ")}
    places |= {spelling: k for k, title in enumerate(titles) for spelling in (title.casefold(), title)}
    if (found := places.get(answer, places.get(answer.strip().casefold()))) is None:
        raise InputError(f"There is no column {quoted(answer)}, only {listed(titles, 10)}.")
    return found


def _ranked(body: Body, headed: bool, titles: dict[int, str]) -> tuple[int, ...]:
    """``a``, ``b`` and ``c`` are the first three columns after those that only label the rows."""
    rows, places = [row for row in body.rows[headed:1000] if row.width > 1] or body.rows, list(titles)[:12]
    columns = [_Column(body.top.at(k) if headed else None, [row.at(k) for row in rows]) for k in places]
    while len(columns) > 2 and _labels_rows(*columns):
        del places[0], columns[0]
    a, b, c = [*columns, *[_Column(None, [])] * 2][:3]
    if body.table.spaced and not headed and _has_split_names(a, b, c, columns):
        cause = f"it is not clear which words of {quoted(' '.join(rows[0].cells))} are the two names."
        raise body.document.error(rows[0].line, f"{cause} Put names with spaces in quotes, or use commas.")
    joined, more, named = a.wordy and a.shares(b), len(columns) > 3, _beside_named_end(columns)
    packed = next(((k, k) for k, x in enumerate(columns) if not joined and _has_both_ends(x, columns)), None)
    is_aside = joined and named and max(named) > 1
    around = a.wordy and a.shares(c) and not (b.shares(a) or b.shares(c) or oddity(b.texts[0]))
    names_after = b.wordy and c.wordy and not a.shares(b)
    before_names = a.numeric or (a.wordy and (a.constant or a.distinct) and b.shares(c))
    labels = all(map(_LABEL.fullmatch, a.texts)) or (a.wordy and a.constant and not headed)
    # As ends, steps would give processes flows to themselves.
    steps = a.whole and a.texts == sorted(a.texts, key=lambda text: int(as_index(text))) and not c.weight
    steps = steps and b.shares(c) > a.shares(b) and not b.loops(c) and (a.loops(b) or b.shares(c) > 0.5)
    counter = (steps or (not headed and len(rows) > 2 and is_count(a.texts))) and b.whole and b.shares(c)
    later = [(k, k + 1) for k, (x, y) in enumerate(pairwise(columns)) if k > 1 and x.wordy and x.shares(y)]
    rules = [
        Rule(named, 4, "pid,rank,dest / 9,0,1 / 8,1,2 / 9,2,0 / 7,2,1", named and not is_aside),
        Rule(packed, 3, "id,name,weight / 81,a (pp) b,5 / 82,b (pp) c,3", packed),
        Rule((0, 2), 2, "a sends b 5 / b sends c 3", around),
        Rule((1, 2), 2, "5,a,b / 3,b,c", names_after and before_names),
        Rule((0, 1), 1, "x1 1 2 5 / x2 2 3 3 / x3 1 3 2 / x4 4 1 7 / x5 2 4 1", True),
        Rule((1, 2), 1, "x1,1,2 / x2,2,3 / x3,1,3", a.wordy and b.whole and c.whole),
        Rule((1, 2), 1, "e1,a,b,5 / e2,c,d,3", more and names_after and labels),
        Rule((1, 2), 1, "n,x,y,size / 0,0,1,10 / 0,1,2,20 / 0,2,0,5 / 1,0,1,10 / 1,1,2,7", more and counter),
        *(
            Rule(pair, 1, "7,1,a,b / 8,2,b,c / 9,4,a,c", not ((a.wordy and b.wordy) or a.shares(b)))
            for pair in later
        ),
    ]
    if len(likely := [tuple(places[k] for k in pair) for pair in best(rules)]) > 1:
        choices = {titles[i]: f"from {titles[i]} to {titles[j]}" for i, j in likely}
        raise body.document.question("from_column", "Which two columns name the ends of each arc?", choices)
    return likely[0]


def _has_split_names(a: _Column, b: _Column, c: _Column, columns: list[_Column]) -> bool:
    """Spaces within names put a name's words in several columns."""
    words = next((k for k, column in enumerate(columns) if not column.wordy), len(columns))
    same_first_word = len(columns) > 3 and a.wordy and len(a.values | c.values) == 1
    strays = any(x.shares(y) for x in (a, b) for y in columns[2:words])
    return same_first_word or (2 < words < len(columns) and (strays if a.shares(b) else words > 3))


def _labels_rows(first: _Column, a: _Column, b: _Column, *rest: _Column) -> bool:
    """Whether the first column holds row numbers, times or a keyword."""
    words = set(words_of(re.sub(r"^Unnamed: \d+", "unnamed", first.heading or "")))
    apart, word = a.is_like(b) and not first.shares(a), first.texts[0].lower()
    is_time = are_packed_dates(first.texts) or (first.numeric and not first.whole and a.shares(b))
    if first.dates or (is_time and apart) or (words & _STEPS and first.numeric and rest and a.is_like(b)):
        return not a.dates or bool(rest)
    if first.heading is None:
        is_keyword = len(first.values) == 1 and (
            word in _KEYWORDS or (word == "a" and bool(rest) and a.whole)
        )
        return is_keyword and apart and bool(a.wordy or a.shares(b) or rest)
    if first.heading in ("", "#"):
        return bool(a.heading and b.heading)
    over_ends = a.is_like(b) and not b.weight and bool(apart or a.shares(b) or rest)
    return words <= _ROW_LABELS and first.distinct and over_ends


def _beside_named_end(columns: list[_Column]) -> tuple[int, int] | None:
    """Where a heading names just one end, the other is the column that shares the most names with it."""
    for k, end in enumerate(columns):
        word = core_of(end.heading or "")
        if (word in SOURCES and k != 0) or (word in TARGETS and k != 1):
            alike = [i for i, x in enumerate(columns) if x.is_like(end) and not names_weight(x.heading or "")]
            alike = [
                i for i in alike if i != k and (columns[i].shares(end) or (abs(i - k) == 1 and end.whole))
            ]
            alike.sort(key=lambda i: (columns[i].loops(end), -columns[i].shares(end), abs(i - k)))
            return next(((k, i) if word in SOURCES else (i, k) for i in alike), None)
    return None


def _has_both_ends(column: _Column, columns: list[_Column]) -> bool:
    """``a (pp) b`` does. ``a-b`` may be one name, unless the halves recur and no other column has names."""
    if not column.wordy or not all(all(ends_in(text)) for text in column.texts):
        return False
    sources, targets = zip(*map(ends_in, column.texts), strict=True)
    alone = column.heading and sum(x.wordy for x in columns) == 1 and not set(sources).isdisjoint(targets)
    return bool(alone) or (column.texts[0][0] != "(" and all(map(BOTH_ENDS.fullmatch, column.texts)))
