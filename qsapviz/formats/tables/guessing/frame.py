"""A table seen as a matrix: where its labels and its numbers would be."""

from collections import Counter

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import as_labels
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.text.numerals import is_number


class Frame:
    """The ``rows`` and ``columns`` of the numbers, with the ``heads`` above them and the ``sides`` beside them.

    ``label`` is the column of the sides. The frame ``agrees`` if heads and sides are the same labels.
    """

    def __init__(self, body: Body, headed: bool, label: int | None) -> None:
        self.label = label
        self.rows = body.rows[headed:]
        # A long edge list has more rows than a matrix could have labels.
        rows = self.rows[: body.width + 200]
        self.sides = [] if label is None else as_labels([row.name(label) for row in rows])
        known = set(map(str.casefold, self.sides))
        self.columns = [k for k in range(_width(rows, body.top if headed else None)) if k != label]
        self.heads: list[str] = []
        if headed:
            self.columns = _without_remarks(self.columns, body.top, rows[:200], known)
            self.heads = as_labels([body.top.name(k) for k in self.columns])
        # Our own file of distances may have any names.
        are_names = known.isdisjoint(("", "-")) or body.top.at(0) == "distance"
        self.agrees = (
            are_names and set(map(str.casefold, self.heads)) == known and len(known) == len(self.heads) > 0
        )


def _width(rows: list[Row], heading: Row | None) -> int:
    """That of most rows, or of the heading if only text goes beyond it."""
    widths = Counter(len(row.cells) for row in rows)
    width = max(widths, key=lambda width: (widths[width], width), default=0)
    if heading and not any(is_number(text) for row in rows[:200] for text in row.cells[heading.width :]):
        return min(width, heading.width)
    return width


def _without_remarks(columns: list[int], heading: Row, rows: list[Row], known: set[str]) -> list[int]:
    """Beside columns that have rows too, the last few that have none may hold only text."""
    unknown = [k for k in columns if heading.name(k).casefold() not in known]
    if unknown == columns:
        return columns
    texts = {k: {row.at(k) for row in rows} - {""} for k in unknown[-5:]}
    return [k for k in columns if not texts.get(k) or any(map(is_number, texts[k]))]
