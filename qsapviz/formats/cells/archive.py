"""Looking into a workbook before calamine does: it lays each sheet out in full, which could take all memory."""

import html
import io
import posixpath
import re
import zipfile
from collections.abc import Iterator
from xml.etree import ElementTree

from qsapviz.formats.cells.rows import column_of
from qsapviz.formats.text.document import Document
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_FILE_BYTES, MAX_PROCESSES, check_file_size

MAX_SHEET_ROWS = MAX_ARCS + MAX_PROCESSES + 100
MAX_SHEET_CELLS = 10_000_000
#: A row and a column, counted from 0; how many rows it covers; and its error, if it is one.
Hidden = tuple[int, int, int, str]
DAMAGED = "The workbook is damaged, or is not an XLSX or ODS file."
_CELL = re.compile(rb"""<(?:\w+:)?c\s[^>]*?(?<!\w)r\s*=\s*["']([A-Za-z]+)(\d+)[^>]*+(?<!/)>""")
# A long list of edges lies within A1:H299999, which a search shows much sooner than collecting every place.
_FAR_CELL = re.compile(rb'<c[\s>](?!r="[A-H][12]?\d{1,5}")')
_PREFIXED_CELL = re.compile(rb":c[\s>]")
_ODS_MARGIN = re.compile(
    rb'<table:table-cell (?:table:style-name="\w++" )?table:number-columns-repeated="\d++"/>(?=</table:table-row>)'
)
_UNCALCULATED = (b"</f></c>", b"</f><v/>", b"</f><v />", b"</f><v></v>")
_HIDING = (b't="e"', b"<mergeCell ", b'value-type="error"', b"rows-spanned")
_MERGED = re.compile(rb'<mergeCell ref="([A-Z]{1,3})(\d{1,7}):[A-Z]{1,3}(\d{1,7})"')
_ERROR = re.compile(
    rb'<c r="([A-Z]{1,3})(\d{1,7})"[^<>]*? t="e"[^<>]*+>(?:<f[^<>]*+>(?:[^<]*+</f>)?)?<v>([^<]*+)'
)
_ODS_ERROR = re.compile(rb"<text:p>([^<]*+)")
_ODS_ROW = re.compile(rb"<table:table-row(?=[\s/>])")
_ODS_CELL = re.compile(rb"""<table:(?:covered-)?table-cell((?:[^>"']++|"[^"]*+"|'[^']*+')*+)>""")
_ROWS_REPEATED = re.compile(rb"""rows-repeated\s*+=\s*+["'][^"']*+["']""")
_REPEATED = re.compile(rb"""-repeated\s*+=\s*+["']([^"']*+)""")


def check_archive(document: Document) -> bool:
    """Refuse a workbook past the limits. True if it may have ``hidden_cells``."""
    parts = _parts(document)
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
                document.warn("Some cells hold formulas that were never calculated; they count as empty.")
    if cells > MAX_SHEET_CELLS:
        raise InputError(f"Too large: the sheets span {cells:,} cells; the limit is {MAX_SHEET_CELLS:,}.")
    return any(mark in part for part in parts for mark in _HIDING)


def _parts(document: Document) -> list[bytes]:
    """The files inside a workbook, unpacked."""
    try:
        archive = zipfile.ZipFile(io.BytesIO(document.data))
        members, names = archive.infolist(), archive.namelist()
        check_file_size(sum(member.file_size for member in members), "the unpacked workbook")
        is_ods = "mimetype" in names and b"spreadsheet" in archive.open("mimetype").read(100)
        if not (is_ods or "xl/workbook.xml" in names) or len(members) > 5000:
            raise InputError(_other_archive(names))
        # A member that is longer than it declares fails its checksum here.
        return [archive.open(member).read(member.file_size + 1) for member in members]
    except InputError:
        raise
    except Exception:
        raise InputError(DAMAGED) from None


def hidden_cells(data: bytes, sheet: str) -> Iterator[Hidden]:
    """The cells that calamine leaves empty: errors, and those merged with one above."""
    archive = zipfile.ZipFile(io.BytesIO(data))
    if "xl/workbook.xml" not in archive.namelist():
        for table in archive.read("content.xml").split(b"<table:table ")[1:]:
            if (name := re.search(rb'table:name="([^"]*+)', table)) and html.unescape(
                name[1].decode()
            ) == sheet:
                yield from _hidden_in_ods(table)
        return
    book, links = (
        ElementTree.fromstring(archive.read(f"xl/{x}")) for x in ("workbook.xml", "_rels/workbook.xml.rels")
    )
    keys = [
        key
        for x in book.iterfind(".//{*}sheet")
        if x.get("name") == sheet
        for key in x.attrib.values()
        if key != sheet
    ]
    part = archive.read(
        posixpath.join("/xl", next(x.attrib["Target"] for x in links if x.get("Id") in keys))[1:]
    )
    for letters, row, error in _ERROR.findall(part):
        yield int(row) - 1, column_of(letters.decode()), 1, error.decode()
    for letters, first, last in _MERGED.findall(part):
        yield int(first) - 1, column_of(letters.decode()), int(last) - int(first) + 1, ""


def _hidden_in_ods(table: bytes) -> Iterator[Hidden]:
    row = 0
    for part in _ODS_ROW.split(table)[1:]:
        copies, column = _repeats(b" ".join(_ROWS_REPEATED.findall(part))), 0
        for tag in _ODS_CELL.finditer(part) if b"error" in part or b"spanned" in part else ():
            if spanned := re.search(rb'rows-spanned="(\d{1,7})"', tag[1]):
                yield row, column, int(spanned[1]), ""
            if b'value-type="error"' in tag[1] and (
                text := _ODS_ERROR.search(part, tag.end(), tag.end() + 200)
            ):
                yield row, column, copies, text[1].decode()
            column += _repeats(tag[1])
        row += copies


def _other_archive(names: list[str]) -> str:
    if names and all(name.endswith(".npy") for name in names):
        return "This is NumPy's .npz, which holds several arrays. Save the one matrix with numpy.save."
    if any(name.startswith(("word/", "ppt/")) or name == "content.xml" for name in names):
        return "This is a text document or a presentation. Copy its table to a spreadsheet, and save that."
    return "This archive is not an XLSX or ODS workbook. Unpack it, or save it as XLSX or CSV."


def _check_rows(rows: int) -> None:
    if rows > MAX_SHEET_ROWS:
        raise InputError(f"Too large: a sheet has {rows:,} rows; the limit is {MAX_ARCS:,} arcs.")


def _xlsx_extent(sheet: bytes) -> int:
    """At least the area that the sheet's filled cells span."""
    rows = sheet.count(b"row>")
    _check_rows(rows)
    if len(sheet) > MAX_FILE_BYTES // 4 and not _FAR_CELL.search(sheet) and not _PREFIXED_CELL.search(sheet):
        return 8 * 300_000
    places = _CELL.findall(sheet)
    columns, numbers = [column for column, _ in places], [number for _, number in places]
    height = max((int(number[:12]) for number in set(numbers)), default=0)
    letters = max(map(bytes.upper, set(columns)), key=lambda x: (len(x), x), default=b"")
    width = column_of(letters[:8].decode()) + 1
    if sheet.count(b"</c>") + sheet.count(b":c>") > len(columns):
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
    area = height = width = row = text = 0
    for part in _ODS_ROW.split(_ODS_MARGIN.sub(b"", content)):
        if b"-repeated" not in part:
            row += 1
            cells = part.count(b"table-cell") - part.count(b"</table:table-cell")
            height, width = (
                (row, max(width, cells)) if b"value" in part or b"<text" in part else (height, width)
            )
        else:
            copies, column = _repeats(b" ".join(_ROWS_REPEATED.findall(part))), 0
            row += copies
            for tag in _ODS_CELL.finditer(part):
                column += (count := _repeats(tag[1]))
                if b"value" in tag[1] or b"formula" in tag[1] or not tag[1].endswith(b"/"):
                    height, width = row, max(width, column)
                    end = tag.end() if tag[1].endswith(b"/") else part.find(b"table-cell>", tag.end())
                    text += (count * copies - 1) * (spaces + max(0, end - tag.start() - 200))
            check_file_size(text, "the unpacked workbook")
        if b"</table:table>" in part:
            area, height, width, row = area + height * width, 0, 0, 0
    return area + height * width


def _repeats(attributes: bytes) -> int:
    counts = _REPEATED.findall(attributes)
    if not all(count.isdigit() and len(count) < 12 for count in counts):
        raise InputError(DAMAGED)
    return max(map(int, counts), default=1)
