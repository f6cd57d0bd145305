"""The paper's five bounds as curves over one number.

While the arcs keep their order by weight, a bound solves the same subgraphs, so it is concave and piecewise linear
like the optimum. Where the order changes it may jump. A bound gives a value and no slope, so between two samples it
is known to lie above their chord and below the neighbouring chords; the next sample goes where those cross, which
is the corner itself once they are exact.
"""

import math
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES, Bounds, five_bounds
from qsapviz.lower_bounds.clock import Clock
from qsapviz.parametric.lines import Line, Point, Polyline, height, upper_hull
from qsapviz.parametric.numbers import Number

#: Samples spent on corners. With more corners than that finds, no chart could show the rest.
MOST_SAMPLES = 200
#: A stretch is sampled this share of its width inside its ends, where an arc may vanish or tie with another.
INSET = 1e-6
#: A difference below this share of a bound's value is neither a corner nor a jump.
NEGLIGIBLE = 1e-9


class Jump(NamedTuple):
    """A bound just before a value, at it, and just after it; None outside the range, or where it does not apply."""

    at: float
    before: float | None
    value: float | None
    after: float | None


class Curve(NamedTuple):
    """Unbroken ``stretches`` from left to right. None covers a value at which the bound does not apply."""

    stretches: tuple[Polyline, ...]
    jumps: tuple[Jump, ...]

    def at(self, x: float) -> float | None:
        for jump in self.jumps:
            if jump.at == x:
                return jump.value
        return next((height(line, x) for line in self.stretches if line[0][0] <= x <= line[-1][0]), None)


class _Stretch:
    """Samples of all five bounds between two values, with the arcs in one order."""

    def __init__(self, number: Number, start: float, end: float) -> None:
        self.number, self.start, self.end = number, start, end
        inside = number.value is not None and start < number.value < end
        # Taken once, or rounding would break ties between equal weights differently from sample to sample.
        self._weights = number.at(number.value if inside else (start + end) / 2).graph.weights  # type: ignore[arg-type]
        self._inset = INSET * (end - start)
        self._samples: dict[str, list[Point]] = {key: [] for key in BOUND_NAMES}
        # However coarse a curve is left, it then passes through the figure that the other screens show.
        low, high = start + self._inset, end - self._inset
        middle = number.value
        if middle is None or not low + self._inset < middle < high - self._inset:
            middle = (start + end) / 2
        for x in (low, middle, high):
            self.sample(x)

    def sample(self, x: float) -> None:
        """Afterwards ``doubt`` is the most that a curve may be off, and ``next`` the place to find out."""
        for key, value in five_bounds(replace(self.number.at(x).graph, weights=self._weights)).items():
            if value is not None and value < math.inf:
                self._samples[key] = sorted([*self._samples[key], (x, value)])
        self.doubt, self.next = max(map(self._most_doubt, self._samples.values()))

    def _most_doubt(self, samples: list[Point]) -> Point:
        if len(samples) < 3:
            return 0.0, self.start
        x, y = np.array(samples).T
        widths = np.diff(x)
        bends = np.maximum(-np.diff(np.diff(y) / widths), 0.0)
        # How much steeper the chord on the left is, and how much flatter that on the right.
        left, right = np.append(bends[0], bends), np.append(bends, bends[-1])
        offsets = widths * right / np.maximum(left + right, 1e-300)
        doubts = np.where(widths > 4 * self._inset, left * offsets, 0.0)
        k = int(doubts.argmax())
        if doubts[k] <= NEGLIGIBLE * np.abs(y).max():
            return 0.0, self.start
        return float(doubts[k]), float(x[k] + np.clip(offsets[k], self._inset, widths[k] - self._inset))

    def polyline(self, key: str) -> Polyline:
        samples = self._samples[key]
        if len(samples) < 2:
            return ()
        line = list(upper_hull(samples, NEGLIGIBLE * max(abs(y) for _, y in samples)))
        for k in range(len(line) - 3, 0, -1):  # two samples close on either side of a corner
            if k + 2 < len(line) and line[k + 1][0] - line[k][0] <= 4 * self._inset:
                left, right = Line.through(*line[k - 1 : k + 1]), Line.through(*line[k + 1 : k + 3])
                line[k : k + 2] = [(x := left.crossing(right), left.at(x))]
        for outer, inner, edge in ((0, 1, self.start), (-1, -2, self.end)):
            if abs(line[outer][0] - edge) < 2 * self._inset:
                line[outer] = edge, Line.through(line[outer], line[inner]).at(edge)
        # Twelve digits hide the rounding error of crossings.
        return tuple(
            (x if x in (self.start, self.end) else float(f"{x:.12g}"), float(f"{y:.12g}")) for x, y in line
        )


def bound_curves(number: Number, start: float, end: float, clock: Clock) -> dict[str, Curve]:
    """If time runs out, the curves are coarser, and then lack the stretches furthest from the number's value."""
    cuts, least = [start], INSET * (end - start)
    for x in sorted(number.reorderings()):
        if cuts[-1] + least < x < end - least:
            cuts.append(x)
    here = start if number.value is None else number.value
    stretches: list[_Stretch] = []
    at_cuts: dict[float, Bounds] = {}
    for a, b in sorted(pairwise([*cuts, end]), key=lambda ends: max(ends[0] - here, here - ends[1])):
        if clock.expired():
            break
        stretches.append(_Stretch(number, a, b))
        at_cuts |= {x: five_bounds(number.at(x).graph) for x in (a, b) if x not in at_cuts}
    for _ in range(MOST_SAMPLES if stretches else 0):
        worst = max(stretches, key=lambda stretch: stretch.doubt)
        if not worst.doubt or clock.expired():
            break
        worst.sample(worst.next)
    stretches.sort(key=lambda stretch: stretch.start)
    return {
        key: _joined(
            [stretch.polyline(key) for stretch in stretches], {x: five[key] for x, five in at_cuts.items()}
        )
        for key in BOUND_NAMES
    }


def _joined(lines: list[Polyline], at_cuts: dict[float, float | None]) -> Curve:
    lines = [line for line in lines if line]
    before, after = dict(line[-1] for line in lines), dict(line[0] for line in lines)
    size = max((abs(y) for line in lines for _, y in line), default=0.0)
    jumps = {}
    for x, value in sorted(at_cuts.items()):
        jump = Jump(x, before.get(x), None if value == math.inf else value, after.get(x))
        # A corner may hide between the outermost sample and the cut.
        if (known := [y for y in jump[1:] if y is not None]) and max(known) - min(known) > 10 * INSET * size:
            jumps[x] = jump
    stretches: list[Polyline] = []
    for line in lines:
        if stretches and stretches[-1][-1][0] == line[0][0] and line[0][0] not in jumps:
            stretches[-1] += line[1:]
        else:
            stretches.append(line)
    return Curve(tuple(stretches), tuple(jumps.values()))
