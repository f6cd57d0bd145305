"""What is known about one column of a list."""

from qsapviz.formats.text.meaning import are_dates, rank, vocabulary
from qsapviz.formats.text.numerals import as_index, is_number, is_whole, rough_value
from qsapviz.formats.text.units import are_amounts

ONLY_WEIGHTS = vocabulary("flow weight value volume cost distance length")


class Column:
    """``texts`` are its cells that are not empty, and ``values`` the different ones, with 1.0 as 1.

    ``heading`` is None if the table has none. A ``wordy`` column has no number, date, amount or attributes.
    """

    def __init__(self, heading: str | None, cells: list[str]) -> None:
        self.heading = heading
        self.cells = cells
        self.texts = [text for text in cells if text] or [""]
        self.values = set(map(as_index, set(self.texts)))
        self.dates = are_dates(self.texts)
        self.numeric = all(map(is_number, self.values))
        self.whole = all(map(is_whole, self.values))
        is_datum = any(map(is_number, self.values)) or self.dates or are_amounts(self.texts)
        self.wordy = not is_datum and self.texts[0][:1] not in ("", "{")
        self.constant = len(self.values) == 1 < len(cells)
        self.distinct = len(self.values) == len(self.texts)
        self.is_weight = rank(heading or "", ONLY_WEIGHTS) is not None

    @property
    def rises(self) -> bool:
        """Whether it holds numbers that never fall."""
        return self.numeric and self.texts == sorted(self.texts, key=rough_value)

    def shares(self, other: "Column") -> float:
        """The part of their values that both columns have."""
        return len(self.values & other.values) / len(self.values | other.values)

    def is_like(self, other: "Column") -> bool:
        return (self.wordy and other.wordy) or (self.whole and other.whole)

    def loops(self, other: "Column") -> bool:
        """Whether some row would be an arc from a node to itself."""
        return any(map(str.__eq__, self.cells, other.cells))
