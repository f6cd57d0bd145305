"""A delimited file in which some cells are replaced and every other byte stays."""

import codecs
import re
from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from qsapviz.formats.text.decoding import decode
from qsapviz.model import InputError

#: A thousand students with five hundred columns.
MOST_BYTES = 5_000_000


class Cell(NamedTuple):
    """Where a cell is in the file's text, with its quotation marks, and what it says."""

    start: int
    end: int
    text: str


class SheetText:
    def __init__(self, data: bytes) -> None:
        self._text, self._encoding = _decoded(data)
        tables = {mark: list(_records(self._text, mark)) for mark in ",;\t"}
        self.separator = max(tables, key=lambda mark: _evenness(tables[mark]))
        self.records = tables[self.separator]

    def line_of(self, record: list[Cell]) -> int:
        return self._text.count("\n", 0, record[0].start) + 1

    def replaced(self, column: int, texts: Iterable[tuple[list[Cell], str]]) -> bytes:
        """The file with a new text in this column of each of these records, which come in the file's order."""
        pieces = []
        done = 0
        for record, text in texts:
            # A row may stop short of the column.
            start, end, _ = record[column] if column < len(record) else (record[-1].end, record[-1].end, "")
            if self.separator in text or self._text.startswith('"', start, end):
                text = f'"{text}"'
            pieces += [self._text[done:start], self.separator * (column + 1 - len(record)), text]
            done = end
        return "".join([*pieces, self._text[done:]]).encode(self._encoding)


def _decoded(data: bytes) -> tuple[str, str]:
    """Text with its byte-order mark and its line ends, and the encoding that gives the same bytes back."""
    if data.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        raise InputError("This is a workbook or a ZIP. Export the platform's sheet as CSV or as plain text.")
    if len(data) > MOST_BYTES:
        raise InputError(f"This is not a sheet of marks: it is larger than {MOST_BYTES // 10**6} MB.")
    if not data.strip():
        raise InputError("The file is empty.")
    if b"\0" in data:
        encoding = "utf-16-be" if data.startswith((codecs.BOM_UTF16_BE, b"\0")) else "utf-16-le"
    else:
        encoding = decode(data)[1] or "utf-8"
    try:
        text = data.decode(encoding)
        if "\0" not in text and text.encode(encoding) == data:
            return text, encoding
    except UnicodeError:
        pass
    raise InputError("This is not text that can be written back unchanged. Export the sheet as UTF-8 CSV.")


def _records(text: str, separator: str) -> Iterator[list[Cell]]:
    """The csv module does not say where a cell is, and would write the others back in its own way."""
    cell = re.compile(rf'(?: *"((?:[^"]|"")*+)" *|([^{separator}\r\n]*))({separator}|\r\n?|\n|\Z)')
    record = []
    for match in cell.finditer(text, text.startswith("\ufeff")):
        content = match[2] if match[1] is None else match[1].replace('""', '"')
        record.append(Cell(match.start(), match.start(3), content.strip()))
        if match[3] != separator:
            yield record
            record = []


def _evenness(records: list[list[Cell]]) -> tuple[int, int]:
    """The right separator gives the most rows one width."""
    widths = Counter(len(record) for record in records if len(record) > 1)
    return max(((count * (width - 1), width) for width, count in widths.items()), default=(0, 0))
