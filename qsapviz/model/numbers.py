"""Array types, and how costs are checked and written."""

import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from qsapviz.model.errors import InputError
from qsapviz.model.limits import MAX_MAGNITUDE

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]


def format_number(value: float) -> str:
    """A cost as people read it: whole numbers in full, at most five decimals, ∞ for forbidden."""
    if math.isinf(value):
        return "∞" if value > 0 else "-∞"
    if value != 0 and not 1e-3 <= abs(value) < 1e16:
        return f"{value:.5g}"
    return f"{value + 0.0:.5f}".rstrip("0").rstrip(".")


def brief(value: float) -> str:
    """A number for a sentence or a table: four figures, but never less than two decimals."""
    return format_number(round(value, 2) if abs(value) >= 10 else float(f"{value:.4g}"))


def cost_array(values: Any, shape: tuple[int, int], what: str) -> Floats:
    """A read-only table of costs. ``+inf`` (forbidden) is the only non-finite value allowed."""
    if isinstance(values, np.ndarray) and values.dtype == np.float64 and not values.flags.writeable:
        array = np.ascontiguousarray(values)
    else:
        try:
            array = np.array(values, dtype=np.float64, order="C")
        except (TypeError, ValueError, OverflowError):
            raise InputError(f"{what} must be a {shape[0]} × {shape[1]} table of numbers.") from None
    if array.shape != shape:
        found = " × ".join(map(str, array.shape)) or "a single number"
        raise InputError(f"{what} must be a {shape[0]} × {shape[1]} table, not {found}.")
    usable = (np.abs(array) <= MAX_MAGNITUDE) | (array == np.inf)
    if not usable.all():
        row, column = np.argwhere(~usable)[0]
        raise InputError(
            f"{what}, row {row + 1}, column {column + 1}: {array[row, column]} is not a usable cost "
            f"(costs lie between -{MAX_MAGNITUDE:g} and {MAX_MAGNITUDE:g}, or are forbidden)."
        )
    array.flags.writeable = False
    return array
