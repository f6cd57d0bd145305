"""Large costs that every mapping pays. They change no breakpoint, but would drown the rest in rounding error."""

import math
from dataclasses import replace

import numpy as np

from qsapviz.model import Floats
from qsapviz.parametric.bound_curves import Curve, Jump
from qsapviz.parametric.lines import Polyline
from qsapviz.parametric.numbers import Execution, Number
from qsapviz.parametric.variation import Variation

#: A smaller cost does no harm, and is left where it is.
LARGE = 1e6


def without_offset(number: Number) -> tuple[Number, float]:
    """The same number of an instance in which every mapping costs less by the offset, and that offset.

    The five bounds fall by just as much. So cost tables keep theirs, by which the arcs are ordered.
    """
    instance = number.instance
    floors = np.array([_large_floor(costs) for costs in instance.execution])
    if isinstance(number, Execution):
        floors[number.process] = 0.0
    constant = _large_floor(np.array([instance.constant]))
    if not (constant or floors.any()):
        return number, 0.0
    execution = instance.execution - floors[:, None]
    lowered = replace(instance, execution=execution, constant=instance.constant - constant)
    return replace(number, instance=lowered), math.fsum([constant, *floors])


def _large_floor(costs: Floats) -> float:
    least = float(costs.min())
    return float(math.floor(least)) if LARGE <= abs(least) < math.inf else 0.0


def with_offset(variation: Variation, number: Number, offset: float) -> Variation:
    """A variation of ``without_offset(number)``, as one of ``number`` itself."""
    if variation.number is number:
        return variation

    def raised(polyline: Polyline) -> Polyline:
        return tuple((x, y + offset) for x, y in polyline)

    def raised_jump(jump: Jump) -> Jump:
        return Jump(jump.at, *(None if y is None else y + offset for y in jump[1:]))

    return replace(
        variation,
        number=number,
        pieces=tuple(piece._replace(line=number.line(piece.mapping)) for piece in variation.pieces),
        floor=raised(variation.floor),
        bounds={
            key: Curve(tuple(map(raised, curve.stretches)), tuple(map(raised_jump, curve.jumps)))
            for key, curve in variation.bounds.items()
        },
        lowered=variation,
    )
