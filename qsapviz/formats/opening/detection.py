"""Which format a file is in: by what it holds, and by its ending where that says too little."""

import itertools
import re

from qsapviz.formats.files.cells import R_LABEL
from qsapviz.formats.files.document import Document, Report
from qsapviz.formats.files.numerals import is_number, is_whole
from qsapviz.formats.files.source import Source
from qsapviz.formats.files.workbook import is_workbook
from qsapviz.formats.graphs.metis import read_metis
from qsapviz.formats.opening.catalogue import FORMATS
from qsapviz.formats.opening.foreign import refuse_by_bytes, refuse_by_lines, refuse_by_opening
from qsapviz.model import InputError

# The first row of a matrix as R prints it, or numactl's heading and first row.
_PRINTED_MATRIX = re.compile(
    rf"(?m)^[ \t]*+(?:{R_LABEL}[ \t]|\w++[ \t]++(\w++)[ \t][\w \t]++\n[ \t]*+\1:[ \t]++\d)"
)
_WITH_KEYWORDS = ("dimacs", "pajek", "tgff", "mermaid", "dot")


def detect(document: Document) -> str:
    if document.role == "graph" and (given := document.answer("format", tuple(FORMATS))):
        return given
    refuse_by_bytes(document)
    if is_workbook(document):
        return "table"
    if document.data.startswith(b"\x93NUMPY"):
        return "npy"
    refuse_by_opening(document)
    opening = document.text[:100_000]
    if _PRINTED_MATRIX.search(opening[:5000]) or _is_labelled_square(document):
        return "table"
    for name, kind in FORMATS.items():
        if kind.opening and re.match(kind.opening, opening, re.IGNORECASE):
            return name
    for name, kind in FORMATS.items():
        if document.suffix in kind.endings.split():
            return name
    # Below a stray line, a format's keywords are still no table: its reader will object to that line.
    for start in itertools.islice(re.finditer(r"\n(?=[ \t]*+\S)", opening[:5000]), 30):
        for name in _WITH_KEYWORDS:
            if re.compile(FORMATS[name].opening or "", re.IGNORECASE).match(opening, start.end()):
                return name
    if document.holds_graph:
        for name, kind in FORMATS.items():
            if kind.resembles and kind.resembles(document):
                return name
        refuse_by_lines(document)
    return "table" if document.suffix in (".csv", ".tsv", ".table") else _by_numbers(document)


def _is_labelled_square(document: Document) -> bool:
    """Lines such as ``0: 10 21`` with a number for every line are a matrix, and no lists of neighbours."""
    rows = [line.split() for line in document.opening_lines("#")]
    is_square = len(rows) > 1 and all(len(row) == len(rows) + 1 and row[0][-1] == ":" for row in rows)
    return is_square and all(is_number(text) for row in rows for text in row[1:])


def _by_numbers(document: Document) -> str:
    """The formats that are bare numbers, in a file whose ending says nothing."""
    text = document.text
    lines = [
        x.split() for x in text[:100_000].split("\n") if x.strip() and not x.lstrip().startswith(("#", "%"))
    ]
    if len(lines) < 2:
        return "table"
    first, second = lines[:2]
    if len(first) == 5 and all(map(is_whole, first[1:] + second)) and len(second) == int(first[1]):
        return "wcsp" if max(map(int, second)) == int(first[2]) and not is_whole(first[0]) else "table"
    if len(first) > 4 or not all(map(is_whole, first)):
        return "table"
    n, widths = int(first[0]), {len(line) for line in lines[1:]}
    count = len(text.split()) - len(first) if len(text) < 2_000_000 else None
    alone, listlike = len(first) == 1, widths in ({2}, {3})
    if count == 2 * n * n and (alone or (document.suffix == ".dat" and widths != {len(first)})):
        return _either(document, "qaplib") if listlike and document.suffix != ".dat" else "qaplib"
    if alone and document.suffix == ".dat" and not listlike and count != n * n and document.role == "graph":
        return "qaplib"
    if not alone and count is not None and _reads_as_metis(document):
        return _either(document, "metis") if widths == {len(first)} else "metis"
    return "table"


def _either(document: Document, other: str) -> str:
    if document.role != "graph":
        return "table"
    choices = {name: FORMATS[name].title for name in ("table", other)}
    return document.ask("format", f"The numbers fit both a table and {FORMATS[other].title}.", choices)


def _reads_as_metis(document: Document) -> bool:
    trial = Document(Source(document.name, document.data), document.role, Report(document.report.options))
    try:
        return bool(read_metis(trial).edges)
    except InputError:
        return False
