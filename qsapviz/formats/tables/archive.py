"""Looking into a workbook before calamine does: it lays each sheet out in full, which could take all memory."""

import io
import re
import zipfile

from qsapviz.formats.files.document import Document
from qsapviz.formats.files.source import check_file_size
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_PROCESSES

MAX_SHEET_ROWS = MAX_ARCS + MAX_PROCESSES + 100
MAX_SHEET_CELLS = 10_000_000
DAMAGED = "The workbook is damaged, or is not an XLSX or ODS file."
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?(?<!\w)r\s*=\s*["']([A-Za-z]+)(\d+)[^>]*+(?<!/)>""")
_UNCALCULATED = (b't="e"', b"</f></c>", b"</f><v/>", b"</f><v />", b"</f><v></v>", b'value-type="error"')
_ODS_TAG = re.compile(
    rb"""<table:(table-row|table-cell|covered-table-cell|table)(?=[\s/>])((?:[^>"']++|"[^"]*+"|'[^']*+')*+)>"""
)
_REPEATED = re.compile(rb"""-repeated\s*+=\s*+["']([^"']*+)""")


def check_archive(document: Document) -> None:
    try:
        archive = zipfile.ZipFile(io.BytesIO(document.data))
        members, names = archive.infolist(), archive.namelist()
        check_file_size(sum(member.file_size for member in members), "the unpacked workbook")
        is_ods = "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(100)
        if not (is_ods or "xl/workbook.xml" in names) or len(members) > 5000:
            raise InputError(_other_archive(names))
        # A member that is longer than it declares fails its checksum here.
        parts = [archive.open(member).read(member.file_size + 1) for member in members]
    except InputError:
        raise
    except Exception:
        raise InputError(DAMAGED) from None
    cells = 0
    for part in parts:
        if b"<!ENTITY" in part:
            raise InputError("The workbook declares XML entities, which are refused.")
        if re.search(rb"""niqueCount\s*=\s*["']\d{8}""", part):
            raise InputError(DAMAGED)
        if b"sheetData" in part or b"<table:table-row" in part:
            cells += _xlsx_extent(part) if b"sheetData" in part else 0
            cells += _ods_extent(part) if b"<table:table-row" in part else 0
            if any(mark in part for mark in _UNCALCULATED):
                document.warn(
                    "Some cells hold errors or formulas that were never calculated; they count as empty."
                )
    _check_cells(cells)


def _other_archive(names: list[str]) -> str:
    if names and all(name.endswith(".npy") for name in names):
        return "This is NumPy's .npz, which holds several arrays. Save the one matrix with numpy.save."
    if any(name.startswith(("word/", "ppt/")) or name == "content.xml" for name in names):
        return "This is a text document or a presentation. Copy its table to a spreadsheet, and save that."
    return "This archive is not an XLSX or ODS workbook. Unpack it, or save it as XLSX or CSV."


def _check_cells(cells: int) -> None:
    if cells > MAX_SHEET_CELLS:
        raise InputError(f"Too large: the sheets span {cells:,} cells; the limit is {MAX_SHEET_CELLS:,}.")


def _check_rows(rows: int) -> None:
    if rows > MAX_SHEET_ROWS:
        raise InputError(f"Too large: a sheet has {rows:,} rows; the limit is {MAX_ARCS:,} arcs.")


def _xlsx_extent(sheet: bytes) -> int:
    """At least the area that the sheet's filled cells span."""
    rows = sheet.count(b"row>")
    _check_rows(rows)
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


def _ods_extent(content: bytes) -> int:
    """At least the area that the filled cells span. One tag may repeat a cell or a row any number of times."""
    _check_rows(content.count(b"</table:table-row>"))
    spaces = sum(int(count[:12]) for count in re.findall(rb"""text:c\s*+=\s*+["']\+?(\d++)""", content))
    check_file_size(spaces, "the unpacked workbook")
    if b"-repeated" not in content:
        rows = content.split(b"<table:table-row")
        return len(rows) * max(row.count(b"table-cell") - row.count(b"</table:table-cell") for row in rows)
    area = height = width = row = column = copies = text = 0
    for tag in _ODS_TAG.finditer(content):
        repeated = _REPEATED.search(tag[2]) if b"-repeated" in tag[2] else None
        if repeated and not (repeated[1].isdigit() and len(repeated[1]) < 12):
            raise InputError(DAMAGED)
        count = int(repeated[1]) if repeated else 1
        if tag[1] == b"table":
            area, height, width, row = area + height * width, 0, 0, 0
        elif tag[1] == b"table-row":
            row, column, copies = row + count, 0, count
        else:
            column += count
            if b"value" in tag[2] or b"formula" in tag[2] or not tag[2].endswith(b"/"):
                height, width = row, max(width, column)
                if count * copies > 1:
                    end = tag.end() if tag[2].endswith(b"/") else content.find(b"table-cell>", tag.end())
                    text += count * copies * (spaces + max(0, end - tag.start() - 200))
                    _check_cells(area + height * width)
                    check_file_size(text, "the unpacked workbook")
    return area + height * width
