"""NumPy arrays and .npy files, SciPy's sparse matrices, and pandas frames. Neither library is imported."""

import io
import math
import sys
from typing import Any

import numpy as np

from qsapviz.formats.cells.table import Table, table_of_values
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed
from qsapviz.formats.text.values import text_of
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.words.wording import quoted


def read_npy(document: Document) -> Matrix | Table:
    stream = io.BytesIO(document.data)
    try:
        major, _ = np.lib.format.read_magic(stream)
        header = np.lib.format.read_array_header_1_0 if major == 1 else np.lib.format.read_array_header_2_0
        shape, by_columns, kind = header(stream)
    except Exception:
        raise InputError("The header of the .npy file is damaged.") from None
    if kind.hasobject:
        raise InputError(
            "The array holds pickled Python objects, which could run code and are never loaded. "
            "Save numbers or text, as with array.astype(float)."
        )
    size, present = math.prod(shape) * kind.itemsize, len(document.data) - stream.tell()
    if size != present or min(shape, default=0) < 0 or not size:
        raise InputError(f"The header announces {size:,} bytes of data, and {present:,} follow.")
    try:
        array = np.frombuffer(document.data, kind, offset=stream.tell())
        array = array.reshape(shape, order="F" if by_columns else "C")
    except ValueError:
        raise InputError("The header of the .npy file is damaged.") from None
    if not _is_text(array):
        raise InputError("The text in the .npy file is damaged.")
    return of_array(document, array)


def _is_text(array: Any) -> bool:
    """Whether every character in the array's strings exists in Unicode."""
    if array.dtype.names:
        return all(_is_text(array[name]) for name in array.dtype.names)
    if array.dtype.kind != "U":
        return True
    return bool(np.frombuffer(array.tobytes(), array.dtype.str[0] + "u4").max(initial=0) <= sys.maxunicode)


def of_array(document: Document, array: Any) -> Matrix | Table:
    if np.ma.isMaskedArray(array) and array.dtype.kind in "biuf":
        array = np.ma.filled(array.astype(float), np.nan)
    array = np.asarray(array)
    if array.dtype.names and array.ndim == 1:
        return table_of_values(document, (row.item() for row in array), list(array.dtype.names))
    if array.ndim == 1 and not document.holds_graph:
        array = array[:, None]
    if array.ndim != 2 or array.dtype.kind not in "biufUSO":
        raise InputError(
            f"An array needs two dimensions and real numbers or text; this one has the shape {array.shape} "
            f"and the type {quoted(array.dtype)}."
        )
    if array.dtype.kind == "b":
        array = array.astype(np.int8)
    n, width = array.shape
    if n == width > 3 and array.dtype.kind in "iuf" and _may_be_matrix(document):
        return _matrix(document, array, None)
    check_counts(document, nodes=width if document.role == "graph" else 0)
    table = table_of_values(document, (row.tolist() if row.itemsize > 4 else row for row in array))
    table.headed = False if array.dtype.kind in "iuf" else None
    return table


def _may_be_matrix(document: Document) -> bool:
    return document.holds_graph and (
        document.answer("layout") in (None, "matrix") or document.role == "processors"
    )


def _matrix(document: Document, array: Any, names: tuple[str, ...] | None) -> Matrix:
    check_counts(document, nodes=len(array))
    with np.errstate(all="ignore"):
        values = array.astype(float)
    for i, j in np.argwhere((np.abs(values) > MAX_MAGNITUDE) & (values != np.inf))[:1].tolist():
        raise InputError(
            f"Row {i + 1}, column {j + 1}: {values[i, j]} is beyond the limit of {MAX_MAGNITUDE:g}."
        )
    matrix = Matrix(values, names)
    document.note(matrix.description())
    return matrix


def of_sparse(document: Document, sparse: Any) -> Network | Matrix | Table:
    n = sparse.shape[0]
    check_counts(document, nodes=n if document.holds_graph else 0)
    if document.role != "graph":
        check_counts(document, nodes=sparse.shape[-1])
        return of_array(document, sparse.toarray())
    if sparse.shape != (n, n):
        raise InputError(f"A matrix must be square, but this one has the shape {sparse.shape}.")
    entries, network = sparse.tocoo(), Network(document)
    check_counts(document, edges=entries.nnz)
    for k in range(n):
        network.mention(str(k), k + 1)
    for i, j, value in zip(
        entries.row.tolist(), entries.col.tolist(), (entries.data * 1).tolist(), strict=True
    ):
        network.join(str(i), str(j), {"value": text_of(value) or "nan"}, i + 1)
    return network


def of_frame(document: Document, frame: Any) -> Matrix | Table:
    """A Series is a frame of one column."""
    if frame.ndim == 1:
        frame = frame.to_frame("value" if frame.name is None else frame.name)
    sides, heads = list(frame.index), list(frame.columns)
    document.originals.update((text_of(label), label) for label in (*sides[:30_000], *heads))
    numeric = all(kind.kind in "biuf" for kind in frame.dtypes)
    square = len(sides) == len(heads) == len(set(heads)) and set(sides) == set(heads)
    # Up to three columns that are numbered like the rows may as well be an edge list.
    if square and numeric and (len(heads) > 3 or not _is_default(heads)) and _may_be_matrix(document):
        names = tuple(composed(text_of(label)) for label in sides)
        order = frame.columns.get_indexer(frame.index)
        return _matrix(document, frame.iloc[:, order].to_numpy(float, na_value=np.nan), names)
    return _table_of_frame(document, frame, sides, heads)


def _is_default(labels: list[Any]) -> bool:
    """Whether they are the numbers that pandas gives to rows or columns without labels."""
    return labels == list(range(len(labels)))


def _table_of_frame(document: Document, frame: Any, sides: list[Any], heads: list[Any]) -> Table:
    """The index becomes the first columns, unless it only numbers the rows."""
    numbered_rows = _is_default(sides)
    rows = frame.itertuples(index=False, name=None)
    if frame.index.nlevels > 1:
        heads = [name or f"level {k}" for k, name in enumerate(frame.index.names)] + heads
        rows = ((*side, *row) for side, row in zip(sides, rows, strict=True))
    elif frame.index.name is not None or not (numbered_rows or _is_row_numbers(document, frame)):
        heads = [frame.index.name or "", *heads]
        rows = ((side, *row) for side, row in zip(sides, rows, strict=True))
    elif _is_default(heads):
        heads = []
    table = table_of_values(document, rows, heads)
    table.headed, table.numbered = bool(heads), numbered_rows
    return table


def _is_row_numbers(document: Document, frame: Any) -> bool:
    """An edge list that was sorted or filtered keeps its old row numbers."""
    return document.holds_graph and frame.index.dtype.kind in "iu"
