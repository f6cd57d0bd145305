"""A row of cells, and the letters of its columns."""

from collections.abc import Sequence
from typing import NamedTuple

from qsapviz.formats.spreadsheet import without_guard
from qsapviz.formats.text.names import composed

PADDING = " \t\u00a0\u200b\u2009\u202f\u3000\ufeff"


class Row(NamedTuple):
    """``commented`` rows start with a comment mark; whether they are comments is decided later."""

    line: int
    cells: list[str]
    commented: bool = False

    @property
    def width(self) -> int:
        """Without the empty cells at its end."""
        width = len(self.cells)
        while width and not self.cells[width - 1]:
            width -= 1
        return width

    @property
    def texts(self) -> list[str]:
        return [text for text in self.cells if text]

    def at(self, column: int) -> str:
        return self.cells[column] if column < len(self.cells) else ""

    def pick(self, columns: Sequence[int]) -> list[str]:
        """The cells in some columns, which are in order."""
        missing = columns[-1] + 1 - len(self.cells) if columns else 0
        return list(map((self.cells + [""] * missing).__getitem__, columns))

    def name(self, column: int) -> str:
        return name_of(self.at(column))


def name_of(text: str) -> str:
    return composed(without_guard(text) if text[:1] == "'" else str(text))


def letters(column: int) -> str:
    """A, B, … Z, AA, as in a spreadsheet."""
    return (letters(column // 26 - 1) if column >= 26 else "") + chr(ord("A") + column % 26)


def column_of(text: str) -> int:
    return sum((ord(letter) - ord("A") + 1) * 26**k for k, letter in enumerate(reversed(text.upper()))) - 1


def trimmed(cell: str) -> str:
    return cell.strip(PADDING)
