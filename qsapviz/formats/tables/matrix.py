"""The matrix in a table: square, half of a square, or a pivot table that lists only the labels in use."""

from collections import Counter

import numpy as np

from qsapviz.formats.cells.rows import Row, name_of
from qsapviz.formats.cells.table import BLANKS, as_labels, is_value
from qsapviz.formats.content.network import Matrix
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.text.document import check_counts
from qsapviz.formats.text.meaning import is_count
from qsapviz.formats.text.names import oddity
from qsapviz.formats.text.numerals import is_number
from qsapviz.model import Floats, InputError
from qsapviz.words.wording import listed, quoted


def of_matrix(data: Data) -> Matrix:
    document = data.document
    sides, heads = _labels(data)
    check_counts(document, nodes=len(data.rows["data"]))
    values, names = _named_square(data, _values(data), sides, heads)
    _check_above(data, len(values))
    corner = data.heading.at(data.column("label") or 0) if data.heading and sides else ""
    title = " ".join(text for row in data.rows["title"] for text in row.cells[:20])
    values = values.T if data.reading.layout == "columns" else values
    matrix = Matrix(values, tuple(names) if names else None, corner, title)
    document.note(matrix.description())
    return matrix


def _labels(data: Data) -> tuple[list[str] | None, list[str] | None]:
    """Those beside the rows and those above the columns, spelled alike."""
    labels, heads = data.cells("label"), data.heads()
    sides = labels and list(map(name_of, labels))
    if sides and heads and set(sides) != set(heads):
        spelled = {side.casefold(): side for side in as_labels(sides)}
        return as_labels(sides), [spelled.get(head.casefold(), head) for head in as_labels(heads)]
    if data.table.verbatim:
        return sides, heads
    return sides and as_labels(sides), heads and as_labels(heads)


def _values(data: Data) -> Floats:
    """A triangle gets the diagonal that it leaves out."""
    values = data.values(BLANKS | {"NA"}, _squared(data))
    if data.reading.layout != "triangle":
        return values
    lower = np.isnan(values[0, 1:]).all()
    return np.pad(values, ((1, 0), (0, 1)) if lower else ((0, 1), (1, 0)), constant_values=np.nan)


def _named_square(
    data: Data, values: Floats, sides: list[str] | None, heads: list[str] | None
) -> tuple[Floats, list[str] | None]:
    """The values with a row and a column for each name, and the names."""
    names = _checked_labels(sides, "row") or _checked_labels(heads, "column")
    if sides and _checked_labels(heads, "column"):
        return _matched(data, values, sides, heads or [])
    if values.shape[0] != values.shape[1]:
        raise InputError(
            "A matrix must be square, but this one has {:,} rows of {:,} numbers.".format(*values.shape)
        )
    if names and len(names) != len(values):
        raise InputError(f"The matrix's labels do not fit: there must be {len(values)}.")
    if odd := next((name for name in names or () if oddity(name) and not data.table.exact), None):
        raise InputError(f"The matrix's label {quoted(odd)} {oddity(odd)}. Keep only names and numbers.")
    return values, names


def _squared(data: Data) -> list[Row]:
    """The rows, with those of an upper half moved to start at the diagonal."""
    rows, columns = data.rows["data"], data.reading.having("value")
    first, n = min(columns, default=0), len(rows)
    steps = [row.width - first for row in rows]
    is_padded = not data.heading and not first and all(is_number(row.cells[0]) for row in rows)
    if n > 1 and (steps if is_padded else [len(row.cells) - first for row in rows]) == list(range(n, 0, -1)):
        data.document.note("The rows are the upper half of a matrix.")
        return [Row(x.line, [*x.cells[:first], *[""] * k, *x.cells[first:]]) for k, x in enumerate(rows)]
    if n > 1 and steps == list(range(1, n + 1)):
        data.document.note("The rows are the lower half of a matrix.")
        return rows
    for row in (row for row in rows if columns and len(row.cells) <= columns[-1]):
        if any(len(other.cells) > columns[-1] for other in rows):
            raise data.document.error(
                row.line, f"{len(row.cells) - first} numbers, where other rows have {len(columns)}."
            )
    return rows


def _checked_labels(labels: list[str] | None, where: str) -> list[str] | None:
    for label, count in Counter(labels or ()).items():
        if count > 1 or not label:
            cause = f"{quoted(label)} is there twice" if label else "one is missing"
            raise InputError(f"The matrix's {where} labels do not fit: {cause}.")
    return labels


def _matched(data: Data, values: Floats, sides: list[str], heads: list[str]) -> tuple[Floats, list[str]]:
    """A row and a column for every label."""
    place = {name: k for k, name in enumerate(dict.fromkeys(sides + heads))}
    if len(place) == 2 * len(sides) == 2 * len(heads) and (is_count(sides) or is_count(heads)):
        return values, heads if is_count(sides) else sides
    if len(place) > min(len(sides), len(heads)):
        _check_pivot(data, values, sides, heads)
    if len(place) ** 2 > max(100 * values.size, 10**7):
        raise InputError("Too large: most of the labels have only a row or only a column. List the arcs.")
    check_counts(data.document, nodes=len(place))
    square = np.full((len(place), len(place)), np.nan)
    square[: len(sides), [place[head] for head in heads]] = values
    return square, list(place)


def _check_pivot(data: Data, values: Floats, sides: list[str], heads: list[str]) -> None:
    """A pivot table has no row for a process that only receives. But it has no row or column without a flow:
    that is a square matrix that lost one. Labels that are in line but for one have a slip in them.
    """
    document, present = data.document, np.nan_to_num(values) != 0
    alone = {"a row but no column": set(sides) - set(heads), "a column but no row": set(heads) - set(sides)}
    found = "; ".join(f"{what} for {listed(sorted(labels))}" for what, labels in alone.items() if labels)
    in_line = len(sides) == len(heads) and sum(map(str.__eq__, sides, heads)) == len(sides) - 1 > 1
    is_pivot = present.any(0).all() and present.any(1).all() and not set(sides).isdisjoint(heads)
    if (in_line or not is_pivot) and not (document.answer("layout") or document.answer("roles")):
        advice = f"If that is meant, {document.advice('layout', 'matrix')}."
        raise InputError(f"A matrix must be square, with the same labels, but this one has {found}. {advice}")
    document.note(f"The matrix has {found}, as a pivot table may.")


def _check_above(data: Data, n: int) -> None:
    document, title = data.document, data.rows["title"]
    if data.sizes and data.sizes[0] != n:
        raise InputError(f"The first line announces {data.sizes[0]:,} rows, but {n:,} follow.")
    for row in title:
        if len(values := [x for x in row.cells[1:] if x]) >= max(2, n - 1) and all(map(is_value, values)):
            raise document.error(
                row.line, "this looks like a row of the matrix, but does not fit the others."
            )
    for row in [row for row in title if is_number(row.at(2))][1:]:
        raise document.error(row.line, "this looks like data, but a matrix follows. A file holds one table.")
