"""Collecting a table's rows, and stopping as soon as they are sure to be past the limits."""

from collections import Counter
from collections.abc import Iterator
from itertools import islice

from qsapviz.formats.content.network import check_counts
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.numerals import as_index, is_number, is_zero
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import edge_columns, end_columns
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES, MAX_PROCESSORS

# A row with this many cells is a matrix's; a matrix of shorter rows is within the limit on arcs.
_WIDE = int(MAX_ARCS**0.5)
#: The rows in which a title and a header may stand.
_TOP = 30
_BATCH = 5000


def within_limits(document: Document, stream: Iterator[Row]) -> list[Row]:
    """All the rows. Zeros are not arcs. This count is rough, so it has some slack; the reader checks again."""
    rows: list[Row] = []
    arcs = cells = 0
    for row in stream if document.role == "execution" else _counting_edges(document, stream):
        rows.append(row)
        if row.commented or document.role == "execution":
            pass
        elif len(row.cells) > _WIDE:
            uses = Counter(row.cells[1:])
            arcs += sum(count for text, count in uses.items() if is_number(text) and not is_zero(text))
        elif len(row.cells) > 1:
            arcs += len(row.cells) < 3 or not is_zero(row.cells[-1])
        if arcs > MAX_ARCS + MAX_PROCESSES:
            check_counts(document, edges=arcs)
        cells += len(row.cells)
        if document.role != "graph" and cells > (MAX_PROCESSES + 10) * (MAX_PROCESSORS + 10):
            raise InputError(
                f"Too large: the limits are {MAX_PROCESSES:,} processes and {MAX_PROCESSORS} processors."
            )
    return rows


def _counting_edges(document: Document, stream: Iterator[Row]) -> Iterator[Row]:
    """The same rows. In a table far taller than wide, the names and arcs that are certain are counted."""
    rows = []
    for row in islice(stream, _BATCH):
        rows.append(row)
        yield row
    if len(rows) < _BATCH or sum(len(row.cells) for row in rows) >= _BATCH * _WIDE:
        yield from stream
        return
    sample = next((row.cells for row in rows[_TOP:] if len(row.cells) > 1 and not row.commented), [])
    start, header = _header(rows[:_TOP], len(sample))
    a, b = edge_columns(header) if header else (0, 1)
    width = max(len(sample), a + 1, b + 1)
    others = [k for k in range(width) if k not in (a, b)]
    numbers = list(map(is_number, sample))
    # Near the top, only numbers in the right places tell an edge from a title.
    batch = [row for row in rows[start:_TOP] if any(numbers) and list(map(is_number, row.cells)) == numbers]
    batch += rows[_TOP:]
    names: set[str] = set()
    arcs = 0
    while batch:
        edges = [
            x
            for _, x, commented in batch
            if len(x) == width and x[a] and x[b] and not commented and x != header
        ]
        names.update(map(as_index, {x[k] for x in edges for k in (a, b)} - names))
        for k in others:
            zeros = set(filter(is_zero, {x[k] for x in edges}))
            edges = [x for x in edges if x[k] not in zeros] if zeros else edges
        arcs += len(edges)
        check_counts(document, len(names), arcs)
        batch = list(islice(stream, _BATCH))
        yield from batch


def _header(top: list[Row], width: int) -> tuple[int, list[str]]:
    """Where the data starts at the earliest, and the header above it; none is an empty list."""
    for k, row in enumerate(top):
        if end_columns(row.cells):
            return k + 1, row.cells
    k, first = next(((k, row.cells) for k, row in enumerate(top) if len(row.cells) == width), (0, []))
    return (k + 1, first) if first and (first[0] in ("", "#") or not any(map(is_number, first))) else (0, [])
