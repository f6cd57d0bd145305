"""Several bounds on several files: each one's value, time and gap, and how they fare over all the files."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.experiments.trials import NAMES, spread

#: A bound is no higher than a mapping's cost if they differ by this share of its terms.
TOLERANCE = 1e-9
#: An ascent such as LD's ends a hair below its peak. So a bound is level with a higher one if it falls short by less
#: than this share of it, and also by less than a table's two decimals show.
LEVEL_SHARE, LEVEL_AMOUNT = 1e-5, 0.005


class Cell(NamedTuple):
    """One bound on one file. With no ``value`` it has a ``reason``, as a clause: "raised KeyError: 3".

    A value that ``stopped_early`` is a lower bound, but less than the method would have reached.
    """

    value: float | None = None
    seconds: float | None = None
    reason: str = ""
    stopped_early: bool = False


class Best(NamedTuple):
    """The cheapest mapping found, whose ``cost`` is ∞ if there was none. Rounding error is within ``tolerance``."""

    cost: float = math.inf
    optimal: bool = False
    tolerance: float = 0.0


@dataclass(frozen=True)
class FileRow:
    """``size`` is (n, m, p). A file that could not be read has none, and an ``error``."""

    file: str
    size: tuple[int, int, int] | None = None
    cells: dict[str, Cell] = field(default_factory=dict)
    best: Best = field(default_factory=Best)
    error: str = ""
    notes: tuple[str, ...] = ()

    @property
    def bounds(self) -> dict[str, float | None]:
        """The values, by key or function name."""
        return {key: cell.value for key, cell in self.cells.items()}

    @property
    def invalid(self) -> list[str]:
        """The bounds that exceed the best mapping's cost, and so are none."""
        most = self.best.cost + self.best.tolerance
        return [key for key, value in self.bounds.items() if value is not None and value > most]

    @property
    def stopped_early(self) -> list[str]:
        return [key for key, cell in self.cells.items() if cell.stopped_early]

    @property
    def valid(self) -> dict[str, float]:
        invalid = self.invalid
        return {key: value for key, value in self.bounds.items() if value is not None and key not in invalid}

    @property
    def winners(self) -> list[str]:
        """The highest of the valid bounds, with all that are level with it."""
        valid = self.valid
        highest = max(valid.values(), default=math.inf)
        least = highest - self.best.tolerance - min(LEVEL_SHARE * abs(highest), LEVEL_AMOUNT)
        return [key for key, value in valid.items() if value >= least and value > -math.inf]

    def gap(self, key: str) -> float | None:
        """The best mapping's cost less the bound, in per cent of that cost; None where that is no number."""
        value = self.bounds.get(key)
        return None if value is None else self._percentage(self.best.cost - value)

    def shortfall(self, key: str) -> float | None:
        """How far a valid bound lies below the highest, in per cent of the best mapping's cost."""
        if key in self.winners:
            return 0.0
        valid = self.valid
        return self._percentage(max(valid.values()) - valid[key]) if key in valid else None

    def _percentage(self, difference: float) -> float | None:
        if not math.isfinite(difference) or self.best.cost == math.inf:
            return None
        if abs(difference) <= self.best.tolerance:
            return 0.0
        return 100 * difference / abs(self.best.cost) if self.best.cost else None


class Standing(NamedTuple):
    """One bound over the ``files`` on which it has a valid value. It ``wins`` where none is higher."""

    files: int
    mean_gap: float | None
    mean_seconds: float | None
    wins: int
    sole_wins: int


@dataclass(frozen=True, eq=False)
class Comparison:
    """A row for each file, and in each a cell for each of the ``keys``. Of the work, the ``share`` is done."""

    keys: tuple[str, ...]
    rows: tuple[FileRow, ...]
    share: float = 1.0

    @property
    def names(self) -> dict[str, str]:
        """A built-in bound's name, such as Red_P, and a function's own."""
        return {key: NAMES.get(key, key) for key in self.keys}

    @property
    def invalid(self) -> list[str]:
        """The bounds that exceed a mapping's cost on some file."""
        found = {key for row in self.rows for key in row.invalid}
        return [key for key in self.keys if key in found]

    @property
    def summary(self) -> dict[str, Standing]:
        return {key: self._standing(key) for key in self.keys}

    def _standing(self, key: str) -> Standing:
        rows = [row for row in self.rows if key in row.valid]
        gaps = spread(row.gap(key) for row in rows)
        seconds = spread(row.cells[key].seconds for row in rows)
        won = [winners for row in rows if key in (winners := row.winners)]
        alone = sum(len(winners) == 1 for winners in won)
        return Standing(
            len(rows), gaps.mean if gaps else None, seconds.mean if seconds else None, len(won), alone
        )

    def quality_profile(self, key: str) -> list[tuple[float, float]]:
        """A performance profile (Dolan and Moré): on what percentage of the files its shortfall is at most x."""
        return self._profile([row.shortfall(key) for row in self.rows])

    def time_profile(self, key: str) -> list[tuple[float, float]]:
        """On what percentage of the files it takes at most x times as long as the quickest bound."""

        def ratio(row: FileRow) -> float | None:
            times = {each: max(row.cells[each].seconds or 0.0, 1e-6) for each in row.valid}
            return times[key] / min(times.values()) if key in times else None

        return self._profile([ratio(row) for row in self.rows])

    def _profile(self, figures: list[float | None]) -> list[tuple[float, float]]:
        """The corners of a staircase. A file on which the bound has no figure is never reached."""
        files = sum(row.size is not None for row in self.rows)
        known = sorted(figure for figure in figures if figure is not None)
        return list({figure: 100 * count / files for count, figure in enumerate(known, 1)}.items())
