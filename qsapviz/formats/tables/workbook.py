"""One sheet of an XLSX workbook as rows of cells."""

import io
import re
import zipfile
from collections.abc import Iterator
from typing import Any

from qsapviz.formats.content.attributes import words_of
from qsapviz.formats.files.document import Document
from qsapviz.formats.files.numerals import Exact
from qsapviz.formats.files.options import Ambiguous
from qsapviz.formats.files.source import check_file_size
from qsapviz.formats.tables.cells import COMMENT_MARKS, Row, trimmed
from qsapviz.formats.wording import listed, quoted
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES

MAX_SHEET_ROWS = MAX_ARCS + MAX_PROCESSES + 100
MAX_SHEET_CELLS = 10_000_000
_SHEET_WORDS = {
    "graph": {"edges", "edge", "arcs", "flows", "flow", "graph", "traffic", "communication"},
    "processors": {"processors", "distance", "distances", "links", "topology"},
    "execution": {"execution", "exec", "costs"},
}
_DAMAGED = "The workbook is damaged, or is not an XLSX file."
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?(?<!\w)r\s*=\s*["']([A-Za-z]+)(\d+)[^>]*+(?<!/)>""")


def read_sheet(document: Document) -> Iterator[Row]:
    from python_calamine import CalamineWorkbook, SheetTypeEnum, SheetVisibleEnum

    document.line_word = "Row"
    _check_archive(document)
    try:
        book = CalamineWorkbook.from_filelike(io.BytesIO(document.data))
        about = [x for x in book.sheets_metadata if x.typ == SheetTypeEnum.WorkSheet]
        sheets = {x.name: book.get_sheet_by_name(x.name) for x in about}
        filled = [x for x in about if sheets[x.name].height]
        shown = [x.name for x in filled if x.visible == SheetVisibleEnum.Visible]
        tables = [name for name in shown if sheets[name].width > 1]
        sheet = sheets[_choose_sheet(document, [x.name for x in filled], tables or shown)]
        first, grid = (sheet.start or (0, 0))[0] + 1, sheet.to_python()
    except (InputError, KeyboardInterrupt):
        raise
    except BaseException:  # A panic in calamine's Rust is not an Exception.
        raise InputError(_DAMAGED) from None
    for line, values in enumerate(grid, first):
        cells = list(map(_cell, values))
        if any(cells):
            yield Row(line, cells, cells[0].startswith(COMMENT_MARKS))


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
        document.note(f"Of the workbook's {len(names)} sheets, {quoted(chosen)} is read.")
    return chosen


def _check_archive(document: Document) -> None:
    """Calamine lays each sheet out in full, so one far-off cell could take all memory: look first."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(document.data))
        members = archive.infolist()
        check_file_size(sum(member.file_size for member in members), "the unpacked workbook")
        if "xl/workbook.xml" not in archive.namelist() or len(members) > 5000:
            raise InputError("This archive is not an XLSX workbook. Unpack it, or save it as XLSX or CSV.")
        # A member that is longer than it declares fails its checksum here.
        parts = [archive.open(member).read(member.file_size + 1) for member in members]
    except InputError:
        raise
    except Exception:
        raise InputError(_DAMAGED) from None
    cells = 0
    for part in parts:
        if b"<!ENTITY" in part:
            raise InputError("The workbook declares XML entities, which are refused.")
        if re.search(rb"""niqueCount\s*=\s*["']\d{8}""", part):
            raise InputError(_DAMAGED)
        if b"sheetData" in part:
            cells += _extent(part)
            if (
                b't="e"' in part
                or b"</f></c>" in part
                or b"</f><v/>" in part
                or b"</f><v />" in part
                or b"</f><v></v>" in part
            ):
                document.note(
                    "Some cells hold errors or formulas that were never calculated; they count as empty."
                )
    if cells > MAX_SHEET_CELLS:
        raise InputError(f"Too large: the sheets span {cells:,} cells; the limit is {MAX_SHEET_CELLS:,}.")


def _extent(sheet: bytes) -> int:
    """At least the area that the sheet's filled cells span."""
    rows = sheet.count(b"row>")
    if rows > MAX_SHEET_ROWS:
        raise InputError(f"Too large: a sheet has {rows:,} rows; the limit is {MAX_ARCS:,} arcs.")
    places = _CELL.findall(sheet)
    height = max((int(row[:12]) for _, row in places), default=0)
    letters = max({column.upper() for column, _ in places}, key=lambda x: (len(x), x), default=b"")
    width = sum((letter - 64) * 26**k for k, letter in enumerate(letters[:8][::-1]))
    if sheet.count(b"</c>") + sheet.count(b":c>") > len(places):
        # Cells that do not say where they are follow on from the last one.
        numbers = re.findall(rb"""row\s[^>]*?(?<!\w)r\s*=\s*["'](\d{1,12})""", sheet)
        height = max([height, *map(int, numbers)]) + rows
        width += max(row.count(b"<c") + row.count(b":c") for row in sheet.split(b"row>"))
    return height * width
