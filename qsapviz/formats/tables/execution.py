"""Execution costs: a row for each process and a column for each processor, or a long table of triples."""

from typing import NamedTuple

import numpy as np

from qsapviz.formats.content.meaning import EXECUTION_WORDS, rank, words_of
from qsapviz.formats.files.numerals import is_number, is_whole
from qsapviz.formats.tables.cells import Row
from qsapviz.formats.tables.headings import PROCESS_WORDS, PROCESSOR_WORDS
from qsapviz.formats.tables.margins import report_title, trim
from qsapviz.formats.tables.matching import (
    Grid,
    Names,
    by_name,
    by_number,
    columns_for,
    is_turned,
    rows_for,
)
from qsapviz.formats.tables.table import Table, cell, filled, name_in
from qsapviz.formats.wording import counted, quoted
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import check_size

_LAYOUTS = {
    "matrix": "costs only, with the processes in order",
    "named": "a process's name starts each row",
    "long": "rows of process, processor and cost",
}
_COST_WORDS = (*EXECUTION_WORDS, "value")


class Execution(NamedTuple):
    """The costs, and the names as the table leaves them: it may add processes or replace made-up names."""

    costs: Floats
    processes: tuple[str, ...]
    processors: tuple[str, ...]


def read_execution(table: Table, processes: Names, processors: Names, may_add: bool) -> Execution:
    """With ``may_add``, rows for unknown processes add them: an edge list cannot name a lone process."""
    document = table.document
    trim(table)
    report_title(table)
    layout = document.answer("layout", tuple(_LAYOUTS))
    if layout is None and (table.named or _heads_processors(table, processes, processors)):
        layout = "named"
    if layout == "long" or (layout is None and _is_long(table, len(processes.names), len(processors.names))):
        grid = _long_grid(table)
    else:
        grid = _wide_grid(table, processes, processors, layout)
        numbers = list(map(str, range(len(grid.values))))
        if table.numbered and grid.sides is None and set(numbers) == set(processes.names):
            grid = grid._replace(sides=numbers)
        if is_turned(grid, processes):
            document.note("The table has a column for each process, so it is read turned.")
            grid = Grid(grid.values.T, grid.heads, grid.sides)
    rows, process_names = rows_for(document, grid, processes, may_add)
    columns, processor_names = columns_for(document, grid, processors)
    check_size(len(rows), 0, len(columns))
    costs = grid.values[np.ix_(rows, columns)]
    if forbidden := int(np.isinf(costs).sum()):
        document.note(f"{counted(forbidden, 'choice')} forbidden.")
    return Execution(costs, process_names, processor_names)


def _heads_processors(table: Table, processes: Names, processors: Names) -> bool:
    """Whether the first row is a word such as "process" and then the processors' names, beyond doubt."""
    top = table.rows[0]
    labels = [name_in(top, k) for k in range(1, filled(top))]
    is_corner = top.cells[0].casefold() in PROCESS_WORDS and len(table.rows) > len(processes.names)
    return is_corner and sorted(labels) == sorted(processors.names)


def _long_columns(cells: list[str]) -> tuple[int, int, int] | None:
    """The process, processor and cost columns, if this row is the header of a long table."""
    words = [set(words_of(text)) - {"id"} for text in cells]
    where = next(
        (k for k, x in enumerate(words) if x and x - {"name"} and x - {"name"} <= PROCESSOR_WORDS), None
    )
    who = next((k for k, x in enumerate(words) if x and x <= PROCESS_WORDS and k != where), None)
    costs = [
        k for k, text in enumerate(cells) if k not in (who, where) and rank(text, _COST_WORDS) is not None
    ]
    return None if who is None or where is None or not costs else (who, where, costs[0])


def _is_long(table: Table, n: int, p: int) -> bool:
    rows = table.rows
    if _long_columns(rows[0].cells):
        return True
    if any(filled(row) != 3 for row in rows[:2]):
        return False
    body = rows[not is_number(rows[0].cells[2]) :]
    distinct = len({row.cells[0] for row in body})
    return p == 1 or (len(body) not in (n, n + 1) and len(body) >= 1.5 * distinct) or len(body) == n * p == 2


def _long_grid(table: Table) -> Grid:
    document, first = table.document, table.rows[0]
    who, where, what = _long_columns(first.cells) or (0, 1, 2)
    rows = table.rows if is_number(cell(first, what)) else table.rows[1:]
    if not rows:
        raise document.error(first.line, "no rows of process, processor and cost follow.")
    costs = table.numbers(rows, [what])[:, 0]
    sides: dict[str, int] = {}
    heads: dict[str, int] = {}
    places = [
        (sides.setdefault(name_in(row, who), len(sides)), heads.setdefault(name_in(row, where), len(heads)))
        for row in rows
    ]
    check_size(len(sides), 0, len(heads))
    values = np.full((len(sides), len(heads)), np.nan)
    for row, place, cost in zip(rows, places, costs, strict=True):
        if values[place] != cost and not np.isnan(values[place]):
            pair = f"{quoted(cell(row, who))} on {quoted(cell(row, where))}"
            raise document.error(row.line, f"{pair} already has another cost.")
        values[place] = cost
    for i, r in np.argwhere(np.isnan(values))[:1].tolist():
        raise InputError(
            f"There is no cost for {quoted(list(sides)[i])} on {quoted(list(heads)[r])}. "
            "List every pair; the word forbidden rules one out."
        )
    document.note(f"A long table: process in column {who + 1}, processor in {where + 1}, cost in {what + 1}.")
    return Grid(values, list(sides), list(heads))


def _wide_grid(table: Table, processes: Names, processors: Names, layout: str | None) -> Grid:
    document, top = table.document, table.rows[0]
    n, p = len(processes.names), len(processors.names)
    header = top if _heads_processors(table, processes, processors) or _has_header(table, processes) else None
    rows = table.rows[header is not None :]
    if not rows:
        raise document.error(top.line, "no rows follow the header.")
    width = max(len(row.cells) for row in rows)
    if header and filled(header) == width - 1 and len(header.cells) < width:
        header = header._replace(cells=["", *header.cells])
    side = _name_column(table, header, rows, processes, width, p, layout)
    columns = [k for k in range(width) if k != side and (not header or cell(header, k) or k < filled(header))]
    for row in rows:
        if header and any(map(is_number, row.cells[filled(header) :])):
            raise document.error(row.line, f"{filled(row)} cells, where the header has {filled(header)}.")
    known = (
        by_name([name_in(header, k) for k in columns], (*processors.names, *processes.names))
        if header
        else {}
    )
    for k in list(columns):
        if (
            not any(is_number(cell(row, k)) for row in rows)
            and not (header and name_in(header, k) in known)
            and len(columns) > 1
        ):
            columns.remove(k)
            document.leave_out(f"Not used: column {k + 1}, which holds no numbers.")
    if not columns:
        raise document.error(rows[0].line, "the row holds no costs.")
    if max(len(rows), len(columns)) > n:
        check_size(len(rows), 0, min(len(rows), len(columns)) - 10)
    sides = None if side is None else [name_in(row, side) for row in rows]
    seen: set[str] = set()
    for row, name in zip(rows, sides or (), strict=False):
        if name in seen or not name:
            raise document.error(
                row.line, f"{quoted(name)} has a row already." if name else "the name is missing."
            )
        seen.add(name)
    return Grid(
        table.numbers(rows, columns), sides, [name_in(header, k) for k in columns] if header else None
    )


def _has_header(table: Table, processes: Names) -> bool:
    top, rest = table.rows[0], table.rows[1:]
    if table.headed is not None:
        return table.headed
    texts = top.cells[: filled(top)]
    spare_row = len(rest) >= len(processes.names)
    is_process = bool(by_name([name_in(top, 0)], processes.names))
    if not any(map(is_number, texts[1:] or texts)):
        return spare_row or not is_process
    # What is left is a row of costs, or of processors that are headed by their numbers.
    if is_number(texts[0]):
        return len(rest) == len(processes.names) and by_number(texts, len(texts)) is not None
    corner = set(words_of(texts[0])) <= PROCESS_WORDS and spare_row
    return not is_process and (corner or by_number(texts[1:], len(texts) - 1) is not None)


def _name_column(
    table: Table,
    header: Row | None,
    rows: list[Row],
    processes: Names,
    width: int,
    p: int,
    layout: str | None,
) -> int | None:
    if layout == "matrix":
        return None

    def matches(k: int) -> int:
        return len(by_name([name_in(row, k) for row in rows], processes.names))

    worded = [k for k in range(min(width, 300)) if not all(is_number(cell(row, k)) for row in rows)]
    best = max(worded, key=matches, default=0)
    if worded and 2 * matches(best) > len(rows):
        return best
    if layout == "named" or 2 * sum(not is_number(row.cells[0]) for row in rows) > len(rows):
        return 0
    if table.numbered and header and not set(words_of(header.cells[0])) <= PROCESS_WORDS | {"id"}:
        return None
    if header:
        corner = set(words_of(header.cells[0]))
        return (
            0
            if width > 1
            and (corner <= PROCESS_WORDS | {"id"} or (width == p + 1 and matches(0) == len(rows)))
            else None
        )
    numbered = all(is_whole(row.cells[0]) for row in rows) and len({row.cells[0] for row in rows}) == len(
        rows
    )
    if width == 2 == p and matches(0) == len(rows):
        question = "The first column could name the processes, or hold their costs on the first processor."
        choices = {name: _LAYOUTS[name] for name in ("matrix", "named")}
        return 0 if table.document.ask("layout", question, choices) == "named" else None
    return 0 if numbered and width != p and width in (2, p + 1) else None


def read_amounts(table: Table, owners: Names) -> Floats:
    """One number for each process or processor."""
    trim(table)
    report_title(table)
    grid = _wide_grid(table, owners, Names(("",)), "named" if table.named else None)
    if grid.values.shape[1] > 1:
        raise InputError("The table must have one number in each row.")
    rows, _ = rows_for(table.document, grid, owners, False)
    return grid.values[rows, 0]
