"""One sheet of an XLSX or ODS workbook as rows of cells."""

import io
from collections.abc import Iterable, Iterator
from functools import lru_cache
from typing import Any

from qsapviz.formats.cells.archive import DAMAGED, Hidden, check_archive, hidden_cells
from qsapviz.formats.cells.rows import Row, trimmed
from qsapviz.formats.cells.splitting import COMMENT_MARKS
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.meaning import words_of
from qsapviz.formats.text.numerals import Exact
from qsapviz.formats.text.options import Ambiguous
from qsapviz.model import InputError
from qsapviz.words.wording import listed, quoted

_SHEET_WORDS = {
    "graph": {"edges", "edge", "arcs", "flows", "flow", "graph", "traffic", "communication"},
    "processors": {"processors", "distance", "distances", "links", "topology"},
    "execution": {"execution", "exec", "costs"},
    "loads": {"loads", "load"},
    "capacity": {"capacities", "capacity"},
    "mapping": {"mapping", "assignment", "placement"},
}


def is_workbook(document: Document) -> bool:
    return document.data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def read_sheet(document: Document) -> Iterator[Row]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    document.line_word = "Row"
    hides_cells = check_archive(document)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.data))
        about = [x for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
        sheets = {x.name: book.get_sheet_by_name(x.name) for x in about}
        filled = [x for x in about if sheets[x.name].height]
        shown = [x.name for x in filled if x.visible == SheetVisibleEnum.Visible]
        tables = [name for name in shown if sheets[name].width > 1]
        sheet = sheets[_choose_sheet(document, [x.name for x in filled], tables or shown)]
        (top, left), grid = sheet.start or (0, 0), sheet.to_python()
        if hides_cells:
            _restore(grid, top, left, hidden_cells(document.data, sheet.name))
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine's Rust is not an Exception.
        raise InputError(DAMAGED) from None
    cell_of = lru_cache(2**16, typed=True)(_cell)
    for line, values in enumerate(grid, top + 1):
        cells = list(map(cell_of, values))
        if any(cells):
            yield Row(line, cells, cells[0].startswith(COMMENT_MARKS))


def _restore(grid: list[list[Any]], top: int, left: int, hidden: Iterable[Hidden]) -> None:
    """Errors get their text back, and a cell merged downwards holds for each of its rows."""
    for row, column, height, error in hidden:
        rows, k = grid[max(row - top, 0) : max(row - top + height, 0)], column - left
        for cells in rows if rows and 0 <= k < len(rows[0]) else ():
            cells[k] = error or rows[0][k]


def _cell(value: Any) -> str:
    if isinstance(value, float):
        return str(int(value)) if value.is_integer() and abs(value) < 1e18 else Exact(value)
    return trimmed(str(value))


def _choose_sheet(document: Document, names: list[str], likely: list[str]) -> str:
    if not names:
        raise InputError("The workbook is empty.")
    choices = {name: name for name in names}
    chosen = document.answer("sheet")
    if chosen is None:
        likely = (
            [x for x in likely if _SHEET_WORDS[document.role].intersection(words_of(x))] or likely or names
        )
        if len(likely) > 1:
            raise Ambiguous("Which sheet should be read?", document.option_name("sheet"), choices)
        chosen = likely[0]
    if chosen not in names:
        raise InputError(
            f"{document.flag('sheet')}: there is no sheet {quoted(chosen)}, only {listed(names)}."
        )
    if len(names) > 1:
        document.offer("sheet", "Sheet", choices, chosen)
        document.leave_out(f"Of the workbook's {len(names)} sheets, {quoted(chosen)} is read.")
    return chosen
