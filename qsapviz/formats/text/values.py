"""Values from memory, from JSON or from a workbook, as the text that a file would have for them."""

import math
import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from qsapviz.formats.text.numerals import Exact, is_number

_MISSING = ("NAType", "NaTType")


def text_of(value: Any) -> str:
    """Empty for a missing value."""
    kind = type(value)
    if kind is str:
        return value if value.isascii() else value.encode("utf-8", "replace").decode()
    if (kind is int and value.bit_length() < 1000) or isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, numbers.Real):
        return _text_of_number(value)
    if isinstance(value, tuple | list):
        parts = [repr(x) if isinstance(x, str) and not is_number(x) else text_of(x) for x in value]
        return f"({parts[0]},)" if len(parts) == 1 else f"({', '.join(parts)})"
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace")
    return "" if value is None or kind.__name__ in _MISSING else str(value)


def _text_of_number(value: Any) -> str:
    try:
        number = float(str(value)) if isinstance(value, np.float32 | np.float16) else float(value)
    except OverflowError:
        return "1e999"
    if isinstance(value, numbers.Integral) or (number.is_integer() and abs(number) < 1e18):
        return str(int(value))
    if math.isnan(number):
        return ""
    return Exact(number) if math.isfinite(number) else str(number)


def attributes_of(record: Mapping[Any, Any], *taken: Any) -> dict[str, str]:
    """A node's or an edge's attributes, but those ``taken`` for something else. NaN is no missing weight."""
    return {
        text_of(name): "nan" if isinstance(value, float) and value != value else text_of(value)
        for name, value in record.items()
        if name not in taken
    }
