"""The optimum over a range, by the method of Eisner and Severance (1976).

Solve at both ends, and then wherever two lines of the cheapest mappings cross. Either that finds a cheaper mapping,
whose line makes new crossings, or the crossing is a true breakpoint. So k pieces take about 2k solutions.

The optimum is concave, so it lies above the chord between any two lower bounds. That proves a piece whose ends are
proved, and where time is too short for proofs it gives the floor of a band.
"""

import math
from collections import Counter
from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import pairwise
from typing import Any

import numpy as np

from qsapviz.lower_bounds import five_bounds
from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import Floats, InputError, Instance, Ints, format_number
from qsapviz.model.capacity import fits
from qsapviz.model.generators import generate
from qsapviz.parametric.bound_curves import Curve, bound_curves
from qsapviz.parametric.lines import Line, Polyline, height, lowest, upper_hull
from qsapviz.parametric.numbers import Number
from qsapviz.parametric.offsets import with_offset, without_offset
from qsapviz.parametric.variation import Piece, Variation
from qsapviz.search import solve
from qsapviz.search.likeness import nearest_image

#: The most of the time limit that goes to the bounds' curves.
CURVES_SHARE = 0.25
#: Time is held back for this many crossings beyond those that are known, as each solution may make another.
UNSEEN_CROSSINGS = 3
#: Seconds. A solution that gets less is hardly begun.
LEAST_TURN = 0.05
#: The ends of a range are at most this large, and differ by at least this share of their size.
LARGEST_END, NARROWEST = 1e15, 1e-6
#: Two costs in one table that differ by a smaller share of their size are meant to be equal.
NOISE = 1e-6


def vary(
    number: Number,
    start: float | None = None,
    end: float | None = None,
    time_limit: float | None = 10.0,
    *,
    mappings: Iterable[Ints] = (),
    stop: Stop | None = None,
    report: Callable[[Variation], None] | None = None,
    **solving: Any,
) -> Variation:
    """The optimum and the five bounds from ``start`` to ``end``, which by default are the number's usual range.

    ``mappings`` are known already, and are preferred on a tie. ``time_limit`` is for the whole, compiling apart.
    ``report`` hears the variation so far. ``solving`` goes to ``solve``: ``seed``, ``memory`` or ``workers``.
    """
    stopped = Clock(None, stop).expired
    clock = Clock(time_limit, stopped)
    ends = _checked_range(number, start, end)
    given = number
    number, offset = without_offset(given)
    known = _Known(number, *ends)
    clock.excluding(lambda: five_bounds(generate("mesh", 4, 6, 2).graph))
    for mapping in mappings:
        known.offer(mapping)
    known.curves = bound_curves(number, *known.ends, Clock(CURVES_SHARE * clock.limit, clock.expired))

    tries: Counter[float] = Counter()
    finished: set[float] = set()
    solving_seconds = 0.0

    def solve_at(x: float, seconds: float) -> None:
        nonlocal solving_seconds
        # Another try at the same place takes another seed, or it would only repeat the first.
        options = solving | {"seed": solving.get("seed", 0) + tries[x]}
        solution = solve(number.at(x), seconds, stop=stopped, **options)
        known.add_solution(x, solution.indices, solution.lower_bound, solution.optimal)
        tries[x] += 1
        if solution.seconds < seconds / 2:  # it has a proof, or its methods have nothing more to give
            finished.add(x)
        solving_seconds += solution.seconds
        clock.limit -= solution.seconds

    while gaps := {x: gap for x, gap in known.gaps().items() if x not in finished}:
        # The first values are solved even with no time left, or there would be no floor.
        if clock.expired() and known.bounded.keys() >= set(known.ends):
            break
        x = min(gaps, key=lambda x: (tries[x], x != number.value, -gaps[x]))
        waiting = sum(tries[other] == tries[x] for other in gaps) + UNSEEN_CROSSINGS * (tries[x] == 0)
        seconds = min(clock.remaining, max(clock.remaining / waiting, LEAST_TURN))
        # The solver's own clock leaves out compiling, so it is the one that counts.
        clock.excluding(lambda: solve_at(x, seconds))  # noqa: B023
        if report:
            report(with_offset(known.variation(clock.seconds + solving_seconds), given, offset))
    return with_offset(known.variation(clock.seconds + solving_seconds, aligned=True), given, offset)


def _checked_range(number: Number, start: float | None, end: float | None) -> tuple[float, float]:
    low, high = number.usual_range
    if start is None:
        start = low if end is None or end > low else end - (high - low)
    if end is None:
        end = high if start < high else start + (high - low)
    for x in (start, end):
        if not abs(x) <= LARGEST_END:
            raise InputError(
                f"The ends of the range must be numbers up to {LARGEST_END:g} in size, not {x:g}."
            )
    if not end - start > NARROWEST * max(abs(start), abs(end)):
        cause = "is too narrow" if start < end else "must start below its end"
        raise InputError(f"The range {cause}: from {format_number(start)} to {format_number(end)}.")
    return float(start) + 0.0, float(end) + 0.0


def _finest_difference(instance: Instance) -> float:
    """The least by which one process's cost, or one arc's, tells two places apart. Rounding error is none."""

    def least_step(costs: Floats) -> float:
        finite = np.unique(costs[costs < np.inf])
        steps = np.diff(finite)
        return float(steps[steps > NOISE * np.abs(finite[1:])].min(initial=np.inf))

    graph = instance.graph
    flows = np.abs(graph.flows[graph.flows != 0]).min(initial=np.inf)
    return min(flows * least_step(graph.distance), *map(least_step, (*graph.u, *graph.tables)))


class _Known:
    """The lines of the cheapest mappings from above, and lower bounds at some values from below."""

    def __init__(self, number: Number, start: float, end: float) -> None:
        self.number, self.start, self.end, self.ends = number, start, end, (start, end)
        self.mappings: dict[Line, Ints] = {}
        self.lines: list[Line] = []
        self.bounded: dict[float, float] = {}
        self.solved: set[float] = set()
        self.curves: dict[str, Curve] = {}
        self.infeasible = False
        self.finest = _finest_difference(number.instance)

    def offer(self, mapping: Ints) -> None:
        line = self.number.line(mapping)
        if line.intercept == math.inf or not fits(self.number.instance, mapping):
            return
        if not self.lines or any(other.exceeds(line.at(x), x) for x, other in self._corners()):
            self.mappings[line] = mapping
            self.lines = lowest([*self.lines, line], self.start, self.end)

    def add_solution(self, x: float, mapping: Ints | None, lower_bound: float, optimal: bool) -> None:
        if mapping is not None:
            self.offer(mapping)
        if optimal:
            self.solved.add(x)
        self.infeasible = lower_bound == math.inf
        self.bounded[x] = max(lower_bound, self.bounded.get(x, -math.inf))

    def gaps(self) -> dict[float, float]:
        """The values worth solving at, each with the height of the band there."""
        if self.infeasible:
            return {}
        value = self.number.value
        first = [*self.ends, *([value] if value is not None and self.start < value < self.end else [])]
        if not self.lines or any(x not in self.bounded for x in first):
            return {x: math.inf for x in first if not self.lines or x not in self.bounded}
        floor = upper_hull(self.bounded.items())
        return {x: line.at(x) - height(floor, x) for x, line in self._corners() if not self._proved(x, line)}

    def variation(self, seconds: float, aligned: bool = False) -> Variation:
        corners = self._corners()
        pieces = [
            Piece(a, b, self.mappings[line], line, all(self._certain(x, line) for x in (a, b)))
            for (a, line), (b, _) in pairwise(corners)
        ]
        variation = Variation(
            self.number, *self.ends, tuple(pieces), (), self.curves, self.infeasible, seconds
        )
        floor = variation.ceiling if variation.status == "optimal" else self._floor()
        return replace(variation, floor=floor, pieces=tuple(self._aligned(pieces) if aligned else pieces))

    def _floor(self) -> Polyline:
        points = [point for curve in self.curves.values() for line in curve.stretches for point in line]
        # Rounding may have put a bound a hair above a mapping's cost.
        points = [
            (x, min([y, *(line.at(x) for line in self.lines)])) for x, y in (*points, *self.bounded.items())
        ]
        return () if self.infeasible else upper_hull(points)

    def _corners(self) -> list[tuple[float, Line]]:
        """The ends and the crossings, each with the line that goes on from it."""
        if not self.lines:
            return []
        crossings = [(left.crossing(right), right) for left, right in pairwise(self.lines)]
        return [(self.start, self.lines[0]), *crossings, (self.end, self.lines[-1])]

    def _proved(self, x: float, line: Line) -> bool:
        if x in self.solved:
            return True
        floor = upper_hull(self.bounded.items())
        return bool(floor) and floor[0][0] <= x <= floor[-1][0] and not line.exceeds(height(floor, x), x)

    def _certain(self, x: float, line: Line) -> bool:
        """A proof allows for rounding error, so it is none where that could hide a real difference in cost."""
        return self._proved(x, line) and line.rounding_error(x) < self.finest

    def _aligned(self, pieces: list[Piece]) -> list[Piece]:
        """Of each mapping's mirror images, that nearest to its neighbour's, so that few processes move."""
        value = self.number.value
        home = next(
            (k for k, piece in enumerate(pieces) if value is None or value <= piece.end), len(pieces) - 1
        )
        graph = self.number.at(math.pi).graph  # a value that makes no symmetry by chance
        for k in (*range(home + 1, len(pieces)), *range(home - 1, -1, -1)):
            neighbour = pieces[k - 1 if k > home else k + 1]
            pieces[k] = pieces[k]._replace(mapping=nearest_image(graph, pieces[k].mapping, neighbour.mapping))
        return pieces
