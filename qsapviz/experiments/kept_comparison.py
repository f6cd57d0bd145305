"""A comparison as plain JSON data, which the visitor's browser keeps. The files themselves are not kept.

Version 1 is ``{"version": 1, "keys": ..., "share": ..., "rows": ...}``. A row is its file's name, its size, its error,
the fields of its ``Best``, and those of each key's ``Cell``, with "inf" for ∞. ``stopped_early`` is there
only if it is true.
"""

import math
from collections.abc import Iterable
from typing import Any

from qsapviz.experiments.comparing import BUILT_IN
from qsapviz.experiments.comparison import Best, Cell, Comparison, FileRow
from qsapviz.model import InputError

VERSION = 1


def _plain(fields: Iterable[Any]) -> list[Any]:
    return [str(field) if isinstance(field, float) and math.isinf(field) else field for field in fields]


def _cell_fields(cell: Cell) -> list[Any]:
    return _plain(cell if cell.stopped_early else (cell.value, cell.seconds, cell.reason))


def to_payload(comparison: Comparison) -> dict[str, Any]:
    rows = [
        [
            row.file,
            row.size,
            row.error,
            _plain(row.best),
            [_cell_fields(row.cells[key]) for key in comparison.keys],
        ]
        for row in comparison.rows
    ]
    return {"version": VERSION, "keys": comparison.keys, "share": comparison.share, "rows": rows}


def from_payload(payload: Any) -> Comparison:
    try:
        if payload["version"] != VERSION:
            raise InputError("The kept comparison is from another release of qsapviz.")
        keys = tuple(BUILT_IN[BUILT_IN.index(key)] for key in payload["keys"])
        return Comparison(keys, tuple(_row(keys, *row) for row in payload["rows"]), float(payload["share"]))
    except InputError:
        raise
    except (TypeError, ValueError, LookupError, OverflowError):
        raise InputError("The kept comparison is damaged.") from None


def _row(keys: tuple[str, ...], file: Any, size: Any, error: Any, best: Any, cells: Any) -> FileRow:
    def cell(value: Any, seconds: Any, reason: Any, stopped_early: Any = False) -> Cell:
        if value is None:
            return Cell(reason=str(reason))
        return Cell(float(value), float(seconds), stopped_early=bool(stopped_early))

    cost, optimal, tolerance = best
    return FileRow(
        str(file),
        None if size is None else (int(size[0]), int(size[1]), int(size[2])),
        {key: cell(*fields) for key, fields in zip(keys, cells, strict=True)},
        Best(float(cost), bool(optimal), float(tolerance)),
        str(error),
    )
