"""Which two columns of an edge list hold the ends of its arcs."""

import re

from qsapviz.formats.content.meaning import are_dates, are_packed_dates, is_run, rank, vocabulary, words_of
from qsapviz.formats.content.names import oddity
from qsapviz.formats.content.units import are_amounts
from qsapviz.formats.files.numerals import as_index, is_number, is_whole
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.tables.table import Table, cell, filled
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError

_ROW_LABELS = set(vocabulary("id edge arc link no nr index idx row key number num unnamed suid eid"))
_KEYWORDS = vocabulary("e edge arc link connect add_edge")
_ONLY_WEIGHTS = vocabulary("flow weight value volume cost distance length")

Ends = tuple[int, int]


class _Column:
    def __init__(self, texts: list[str]) -> None:
        self.texts = [text for text in texts if text] or [""]
        self.values = set(map(as_index, set(self.texts)))
        self.numeric = all(map(is_number, self.values))
        self.whole = all(map(is_whole, self.values))
        self.dates = are_dates(self.texts)
        self.wordy = not (
            any(map(is_number, self.values))
            or self.dates
            or are_amounts(self.texts)
            or self.texts[0][:1] in "{"
        )
        self.constant = len(self.values) == 1 < len(self.texts)
        self.distinct = len(self.values) == len(self.texts) > 1

    def meets(self, other: "_Column") -> bool:
        return not self.values.isdisjoint(other.values)


def find_ends(table: Table, header: Row | None, body: list[Row], titles: list[str]) -> tuple[Ends, bool]:
    """The two columns, and whether the header or the user vouches for them."""
    named = end_columns(header.cells) if header else None
    source, target = (_given(table, option, titles) for option in ("from_column", "to_column"))
    vouched = named is not None or source is not None or target is not None
    if source is None and target is None:
        source, target = named or _guessed(table, header, body, titles)
    elif target is None:
        assert source is not None
        target = _partner(source, named, 1, body[0], len(titles))
    elif source is None:
        source = _partner(target, named, 0, body[0], len(titles))
    choices = {title: title for title in (*titles[:50], titles[source], titles[target])}
    table.document.offer("from_column", "Arcs go from", choices, titles[source])
    table.document.offer("to_column", "Arcs go to", choices, titles[target])
    if source == target:
        raise InputError(f"Arcs cannot both start and end in {quoted(titles[source])}.")
    if header and not vouched and titles[target].casefold() in _ONLY_WEIGHTS:
        cause = f"{quoted(titles[target])} is a weight, so the source or the target column is missing."
        raise table.document.error(header.line, cause)
    return (source, target), vouched


def _given(table: Table, option: str, titles: list[str]) -> int | None:
    if (answer := table.document.answer(option)) is None:
        return None
    places = {str(k + 1): k for k in range(len(titles))}
    places |= {f"column {number}": k for number, k in places.items()}
    places |= {title.casefold(): k for k, title in enumerate(titles)}
    if answer not in titles and answer.strip().casefold() not in places:
        known = listed(titles, 10)
        raise InputError(f"{table.document.flag(option)}: there is no column {quoted(answer)}, only {known}.")
    return titles.index(answer) if answer in titles else places[answer.strip().casefold()]


def _partner(column: int, named: Ends | None, end: int, row: Row, width: int) -> int:
    """The other end's column: the one that the header names, or else the nearest that is like this one."""
    if named:
        return named[end] if named[end] != column else named[1 - end]
    kind = is_number(cell(row, column))
    others = (k for k in range(width) if k != column)
    return min(
        others,
        key=lambda k: (is_number(cell(row, k)) != kind, (k > column) != end, abs(k - column) if end else k),
    )


def _guessed(table: Table, header: Row | None, body: list[Row], titles: list[str]) -> Ends:
    """The first two columns that are no labels of the rows, unless the names show otherwise."""
    rows = [row for row in body[:1000] if filled(row) > 1]
    if not rows:
        return 0, 1
    columns = [_Column([cell(row, k) for row in rows]) for k in range(min(len(titles), 12))]
    k = 0
    while len(columns) - k > 2 and _labels_rows(columns[k:], header and [*header.cells, "", ""][k:]):
        k += 1
    if table.spaced and not header:
        _check_split_names(table, rows[0], columns[k:])
    a, b, *rest = columns[k:]
    if rest and a.wordy and not a.meets(b):
        if rest[0].wordy and a.meets(rest[0]) and not b.meets(rest[0]) and not oddity(b.texts[0]):
            return k, k + 2
        if b.wordy and rest[0].wordy and (a.constant or a.distinct) and b.meets(rest[0]):
            return k + 1, k + 2
    if a.numeric and rest and b.wordy and rest[0].wordy:
        return k + 1, k + 2
    if doubt := _doubt(columns[k:], header is not None):
        pairs = {titles[x]: f"from {titles[x]} to {titles[x + 1]}" for x in (k, k + doubt)}
        table.document.ask("from_column", "Which two columns name the ends of each arc?", pairs)
    return k, k + 1


def _labels_rows(columns: list[_Column], heads: list[str] | None) -> bool:
    """Whether the first column holds row numbers, dates or a keyword."""
    first, a, b = columns[:3]
    alike = (a.wordy and b.wordy) or (a.whole and b.whole)
    if first.dates or (alike and are_packed_dates(first.texts) and not first.meets(a)):
        return not a.dates or len(columns) > 3
    if heads is None:
        word = first.texts[0].lower()
        is_keyword = word in _KEYWORDS or (word == "a" and len(columns) > 3 and a.whole)
        stands_apart = len(first.values) == 1 and not first.meets(a)
        return is_keyword and stands_apart and alike and (a.wordy or a.meets(b) or len(columns) > 3)
    if heads[0] in ("", "#"):
        return bool(heads[2]) and bool(heads[1])
    words = set(words_of(re.sub(r"^Unnamed: \d+", "unnamed", heads[0])))
    is_weight = rank(heads[2], _ONLY_WEIGHTS) is not None
    return (
        words <= _ROW_LABELS
        and len(first.values) == len(first.texts)
        and alike
        and not is_weight
        and (a.meets(b) or not first.meets(a) or len(columns) > 3)
    )


def _doubt(columns: list[_Column], headed: bool) -> int:
    """How far to the right another likely pair of columns starts; 0 if there is none."""
    a, b, *rest = columns
    if not rest:
        return 0
    if a.wordy and b.whole and rest[0].whole:
        return 1
    if headed:
        return 0
    if a.whole and b.whole and len(rest) > 1:
        if rest[0].wordy and rest[0].meets(rest[1]) and not a.meets(b):
            return 2
        return int(len(a.texts) > 2 and a.texts[0] in ("0", "1") and is_run(a.texts) and b.meets(rest[0]))
    labelled = a.constant or all(re.fullmatch(r"[ea]\w*?\d+", text, re.I) for text in a.texts)
    return int(a.wordy and b.wordy and rest[0].wordy and labelled and not a.meets(b) and len(rest) > 1)


def _check_split_names(table: Table, row: Row, columns: list[_Column]) -> None:
    """Spaces within names put a name's words in several columns."""
    words = next((k for k, column in enumerate(columns) if not column.wordy), len(columns))
    a, b, *rest = columns
    same_first_word = len(rest) > 1 and a.wordy and len(a.values | rest[0].values) == 1
    strays = any(x.meets(y) for x in (a, b) for y in columns[2:words])
    if same_first_word or (2 < words < len(columns) and (strays if a.meets(b) else words > 3)):
        raise table.document.error(
            row.line,
            f"it is not clear which words of {quoted(' '.join(row.cells))} are the two names. Put names with "
            "spaces in quotes, or separate the cells with commas.",
        )
