"""What is known about the optimum and the bounds over a range of one number."""

import math
from dataclasses import dataclass
from typing import NamedTuple

from qsapviz.model import Ints
from qsapviz.model.capacity import fits
from qsapviz.parametric.bound_curves import Curve
from qsapviz.parametric.lines import Line, Polyline
from qsapviz.parametric.numbers import Number


class Piece(NamedTuple):
    """From ``start`` to ``end`` this is the cheapest mapping known, and if ``proved`` it is optimal."""

    start: float
    end: float
    mapping: Ints
    line: Line
    proved: bool


@dataclass(frozen=True, eq=False)
class Variation:
    """The optimum lies between ``floor`` and ``ceiling``. There are no ``pieces`` while no mapping is known.

    Where every mapping pays some large cost, ``lowered`` is the same variation without it, in which ties are judged.
    """

    number: Number
    start: float
    end: float
    pieces: tuple[Piece, ...]
    floor: Polyline
    bounds: dict[str, Curve]
    infeasible: bool
    seconds: float
    lowered: "Variation | None" = None

    @property
    def status(self) -> str:
        """As a solution's, and "optimal" only if every piece is proved."""
        if not self.pieces:
            return "infeasible" if self.infeasible else "unknown"
        return "optimal" if all(piece.proved for piece in self.pieces) else "feasible"

    @property
    def breakpoints(self) -> tuple[float, ...]:
        return tuple(piece.start for piece in self.pieces[1:])

    @property
    def ceiling(self) -> Polyline:
        """The cost of the cheapest mapping known."""
        ends = [(piece.start, piece) for piece in self.pieces] + [(self.end, x) for x in self.pieces[-1:]]
        return tuple((x, piece.line.at(x)) for x, piece in ends)

    def piece_at(self, x: float) -> Piece | None:
        """At a breakpoint, the piece on the left."""
        return next((piece for piece in self.pieces if piece.start <= x <= piece.end), None)

    def optimal_range(self, mapping: Ints) -> tuple[float, float] | None:
        """Where, within the range, no known mapping is cheaper than this one. It may be a single value."""
        if self.lowered:
            return self.lowered.optimal_range(mapping)
        line = self.number.line(mapping)
        if line.intercept == math.inf or not fits(self.number.instance, mapping):
            return None
        # A line that is nowhere below the ceiling touches it at corners, and between them.
        touching = [x for x, y in self.ceiling if not line.exceeds(y, x)]
        return (touching[0], touching[-1]) if touching else None
