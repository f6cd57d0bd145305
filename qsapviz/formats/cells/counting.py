"""Collecting a table's rows, and stopping as soon as they are sure to be past the limits."""

from collections import Counter
from collections.abc import Iterable
from itertools import islice, zip_longest

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import is_number, is_zero
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES, MAX_PROCESSORS

# A row with this many cells is a matrix's; a matrix of shorter rows is within the limit on arcs.
_WIDE = int(MAX_ARCS**0.5)
_BATCH = 500
_NOT_ZERO = frozenset("123456789")
# For titles, headers and totals.
_SLACK = 100


def within_limits(document: Document, stream: Iterable[Row]) -> list[Row]:
    """All the rows. Zeros are not arcs. This count is rough, so it has some slack; the reader checks again."""
    rows: list[Row] = []
    columns: list[set[str]] = []
    arcs = cells = 0
    for row in stream:
        rows.append(row)
        width = len(row.cells)
        if row.commented or not document.holds_graph:
            pass
        elif width > _WIDE:
            uses = Counter(row.cells[1:])
            arcs += sum(count for text, count in uses.items() if is_number(text) and not is_zero(text))
        elif width > 1:
            last = row.cells[-1]
            arcs += width < 3 or last[:1] in _NOT_ZERO or not is_zero(last)
        if arcs > MAX_ARCS + MAX_PROCESSES:
            check_counts(document, edges=arcs)
        cells += width
        if document.role != "graph" and cells > (MAX_PROCESSES + 10) * (MAX_PROCESSORS + 10):
            raise InputError(
                f"Too large: the limits are {MAX_PROCESSES:,} processes and {MAX_PROCESSORS} processors."
            )
        if len(rows) % _BATCH == 0 and document.holds_graph:
            _count_names(document, rows[-_BATCH:], columns)
    return rows


def _count_names(document: Document, batch: list[Row], columns: list[set[str]]) -> None:
    """Whichever two columns hold the names, there are at least as many as the second poorest has values."""
    cells = [row.cells for row in batch if not row.commented]
    for k, column in enumerate(islice(zip_longest(*cells, fillvalue=""), 20)):
        if k == len(columns):
            columns.append(set())
        if len(columns[k]) <= MAX_PROCESSES + _SLACK:
            columns[k].update(column)
    if counts := sorted(map(len, columns))[:2]:
        check_counts(document, nodes=counts[-1] - _SLACK)
