"""Values from memory, from JSON or from a workbook, as the text that a file would have for them."""

import numbers
from collections.abc import Mapping
from typing import Any

import numpy as np

from qsapviz.formats.files.numerals import Exact, is_number

_MISSING = ("NAType", "NaTType")


def text_of(value: Any) -> str:
    """Empty for a missing value."""
    kind = type(value)
    if kind is str:
        return value if value.isascii() else value.encode("utf-8", "replace").decode()
    if kind is int and value.bit_length() < 1000:
        return str(value)
    if isinstance(value, bool | np.bool_):
        return str(value)
    if isinstance(value, numbers.Real):
        try:
            number = float(str(value)) if isinstance(value, np.float32 | np.float16) else float(value)
        except OverflowError:
            return "1e999"
        if isinstance(value, numbers.Integral) or (number.is_integer() and abs(number) < 1e18):
            return str(int(value))  # type: ignore[call-overload]
        return "" if number != number else Exact(number) if np.isfinite(number) else str(number)
    if isinstance(value, tuple | list):
        parts = [repr(x) if isinstance(x, str) and not is_number(x) else text_of(x) for x in value]
        return f"({', '.join(parts)}{',' * (len(parts) == 1)})"
    if isinstance(value, bytes):
        return value.decode("utf-8", "replace")
    return "" if value is None or kind.__name__ in _MISSING else str(value)


def attributes_of(record: Mapping[Any, Any], *taken: Any) -> dict[str, str]:
    """A node's or an edge's attributes, but those ``taken`` for something else. NaN is no missing weight."""
    return {
        text_of(name): "nan" if isinstance(value, float) and value != value else text_of(value)
        for name, value in record.items()
        if name not in taken
    }
