"""Straight lines, the lowest of several, and concave polylines."""

from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

Point = tuple[float, float]
Polyline = tuple[Point, ...]

#: Two costs are tied if they differ by less than this share of their terms, which is what rounding can do.
TOLERANCE = 1e-12


class Line(NamedTuple):
    """A mapping's cost. The intercept is ∞ if the mapping makes a forbidden choice."""

    intercept: float
    slope: float

    @classmethod
    def through(cls, a: Point, b: Point) -> "Line":
        slope = (b[1] - a[1]) / (b[0] - a[0])
        return cls(a[1] - slope * a[0], slope)

    def at(self, x: float) -> float:
        return self.intercept + self.slope * x

    def exceeds(self, y: float, x: float) -> bool:
        """Whether the line passes above (x, y), by more than rounding error."""
        return self.at(x) - y > self.rounding_error(x)

    def rounding_error(self, x: float) -> float:
        return TOLERANCE * (abs(self.intercept) + abs(self.slope * x))

    def crossing(self, other: "Line") -> float:
        return (other.intercept - self.intercept) / (self.slope - other.slope) + 0.0


def lowest(lines: Iterable[Line], start: float, end: float) -> list[Line]:
    """The lines that are the lowest over some stretch from start to end, from left to right."""
    kept: list[Line] = []

    def undercuts(line: Line, neighbours: Sequence[Line], x: float) -> bool:
        return all(other.exceeds(line.at(x), x) for other in neighbours)

    for line in sorted(lines, key=lambda line: (-line.slope, line.intercept)):
        if kept and kept[-1].slope == line.slope:
            continue
        while kept:
            # The last line is furthest below its two neighbours where they cross.
            x = min(max(kept[-2].crossing(line), start), end) if len(kept) > 1 else start
            if undercuts(kept[-1], [*kept[-2:-1], line], x):
                break
            kept.pop()
        kept.append(line)
    while len(kept) > 1 and not undercuts(kept[-1], kept[-2:-1], end):
        kept.pop()
    return kept


def upper_hull(points: Iterable[Point], slack: float = 0.0) -> Polyline:
    """The least concave polyline above the points. It leaves out corners that rise no more than ``slack``."""
    hull: list[Point] = []
    for x, y in dict(sorted(points)).items():
        while len(hull) > 1:
            (x0, y0), (x1, y1) = hull[-2:]
            if y1 > y0 + (y - y0) * (x1 - x0) / (x - x0) + slack:
                break
            hull.pop()
        hull.append((x, y))
    return tuple(hull)


def height(polyline: Polyline, x: float) -> float:
    xs, ys = zip(*polyline, strict=True)
    return float(np.interp(x, xs, ys))
