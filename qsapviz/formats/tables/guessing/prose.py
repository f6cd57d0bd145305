"""Telling a table from the other lines that a tool prints around it."""

import re
from itertools import groupby, takewhile

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import is_value
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.headings import list_column
from qsapviz.formats.text.names import shape
from qsapviz.formats.text.numerals import is_number
from qsapviz.words.wording import quoted

#: So many rows at the top, and as many at the bottom, are looked at.
_MARGIN = 300
#: This many rows just above the table may be its heading, which ``margins`` judges.
_HEADING_ROWS = 2
_WORD = re.compile(r"[^\W\d_]{2}")
_LINE = re.compile(r"[-=*_~+─━═]{3,}")
_PUNCTUATED = re.compile(r"[^\W\d][.:,!…)\]]+$|^[(\[$=*]")


class _Block:
    """The longest run of rows that are alike: as wide, and with numbers in the same first and last places."""

    def __init__(self, body: Body) -> None:
        rows = body.rows
        if len(rows) > 2 * _MARGIN:
            rows = rows[:_MARGIN] + rows[-_MARGIN:]
        runs = [list(run) for _, run in groupby(rows, _outline)]
        self.rows = max(runs, key=lambda run: (_outline(run[0])[2] and run[0].width > 1, len(run)))
        self.width, self.starts_with_number, self.ends_in_number = _outline(self.rows[0])
        self.spaced = body.table.spaced
        texts = {text for row in self.rows for text in row.cells[:3]}
        self.names = {text for text in texts if text and not is_number(text)}
        self.most_spaces = max((text.count(" ") for text in self.names), default=0)
        self.has_punctuation = any(map(_PUNCTUATED.search, self.names - {x.cells[0] for x in self.rows}))

    @property
    def is_table(self) -> bool:
        return len(self.rows) > 1 and self.width > 1 and (self.ends_in_number or not self.spaced)

    def could_be_data(self, row: Row) -> bool:
        return row.width >= self.width and _outline(row)[1:] == (self.starts_with_number, self.ends_in_number)

    def is_prose(self, row: Row) -> bool:
        """Whether it is a sentence that is not about the table's names. A slip in a row of data is none."""
        words = [text for text in row.texts[:50] if not is_value(text)]
        if not any(map(_WORD.search, words)):
            return bool(words) and all(map(_LINE.fullmatch, row.texts))
        is_about_names = self.names.intersection(row.cells[:2]) or 2 * len(self.names & {*words}) >= len(
            words
        )
        if is_about_names or _is_label_and_numbers(row, self.width):
            return False
        is_punctuated = not self.has_punctuation and any(map(_PUNCTUATED.search, words))
        if self.spaced:
            return is_punctuated or self._has_too_many_words(row, words)
        is_long = max(text.count(" ") for text in words) > self.most_spaces
        return (is_long or is_punctuated) if row.width == 1 else is_long and len(row.cells) < self.width

    def _has_too_many_words(self, row: Row, words: list[str]) -> bool:
        """Between spaces, a name of two words makes a row too long, and that is an error to report."""
        if self.starts_with_number and not is_number(row.cells[0]) and row.width > 1:
            return len(words) > 1 or row.width != self.width
        return len(words) > 2 and not self.could_be_data(row)


def _outline(row: Row) -> tuple[int, bool, bool]:
    width = row.width
    return width, is_number(row.cells[0].removesuffix(":")), is_number(row.at(width - 1))


def _is_label_and_numbers(row: Row, width: int) -> bool:
    """As a row of totals is."""
    numbers = row.cells[1 : row.width][-(width - 1) :]
    return len(numbers) == width - 1 and all(map(is_value, numbers)) and (width > 2 or row.width == 2)


def without_prose(body: Body) -> Body:
    """With sentences below the table left out, and those well above it taken for its title."""
    rows = body.rows
    # A plan's rows are as long as their lists.
    if len(rows) < 3 or list_column(body.top.cells) or not (block := _Block(body)).is_table:
        return body

    def is_prose(row: Row) -> bool:
        return row.line not in body.reading.rows and block.is_prose(row)

    below = list(takewhile(is_prose, reversed(rows[-_MARGIN:])))
    above = list(takewhile(is_prose, rows[:_MARGIN]))[:-_HEADING_ROWS]
    below += _stray_edge(rows[: len(rows) - len(below)], block) if below else []
    for row in [row for row in below if block.could_be_data(row)][:1]:
        body.document.warn(f"{quoted(' '.join(row.texts))} is taken for a remark below the table.")
    return body.then({row.line: "title" for row in above} | {row.line: "remark" for row in below})


def _stray_edge(rows: list[Row], block: _Block) -> list[Row]:
    """Just before other remarks, "Elapsed time 1.2" is one too: no other row has its words, or any like them."""
    *others, last = rows
    words = [text for text in last.cells[:2] if _WORD.search(text) and text.isalpha()]
    if not block.spaced or len(words) < 2 or len(others) < 3:
        return []
    names = {text for row in others if block.could_be_data(row) for text in row.cells[:2]}
    return [last] if names.isdisjoint(words) and shape(words[0]) not in map(shape, names) else []
