"""Change one number of an instance, and follow the optimum and the bounds: parametric analysis.

Each mapping's cost is a straight line in the number, and the mappings that are allowed do not depend on it. So the
optimum is the lowest of finitely many lines: concave and piecewise linear. ``numbers`` has what can be changed,
``optimum`` finds the lines, ``bound_curves`` follows the paper's five bounds, and ``variation`` is the result.
"""

from qsapviz.parametric.bound_curves import Curve, Jump
from qsapviz.parametric.lines import Line
from qsapviz.parametric.numbers import (
    KINDS,
    Communication,
    Execution,
    Flow,
    Number,
    SameProcessor,
    number_named,
)
from qsapviz.parametric.optimum import vary
from qsapviz.parametric.variation import Piece, Variation

__all__ = [
    "KINDS",
    "Communication",
    "Curve",
    "Execution",
    "Flow",
    "Jump",
    "Line",
    "Number",
    "Piece",
    "SameProcessor",
    "Variation",
    "number_named",
    "vary",
]
