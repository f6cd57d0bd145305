"""Which format a file is in: by what it holds, and by its ending where that says too little."""

import itertools
import re

from qsapviz.formats.cells.splitting import R_LABEL
from qsapviz.formats.cells.workbook import is_workbook
from qsapviz.formats.files.source import Source
from qsapviz.formats.graphs.metis import read_metis
from qsapviz.formats.opening.catalogue import FORMATS
from qsapviz.formats.opening.foreign import refuse_by_bytes, refuse_by_lines, refuse_by_opening, refuse_log
from qsapviz.formats.text.document import Document, Report
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.model import InputError

# The first row of a matrix as R prints it, or numactl's heading and first row.
_PRINTED_MATRIX = re.compile(
    rf"(?m)^[ \t]*+(?:{R_LABEL}[ \t]|\w++[ \t]++(\w++)[ \t][\w \t]++\n[ \t]*+\1:[ \t]++\d)"
)
#: The widths that the rows of an edge list have.
_EDGE_LISTS = ({2}, {3})
#: The words of a longer text are not counted.
_MOST_COUNTED = 2_000_000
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
    if document.holds_graph:
        refuse_log(document)
    if name := _by_marks(document):
        return name
    if not document.holds_graph:
        return "table"
    for name, kind in FORMATS.items():
        if kind.resembles and kind.resembles(document):
            return name
    refuse_by_lines(document)
    return "table" if document.suffix in (".csv", ".tsv", ".table") else _by_numbers(document)


def _by_marks(document: Document) -> str | None:
    """The format that the text's first words, or the file's ending, announce."""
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
    return None


def _is_labelled_square(document: Document) -> bool:
    """Lines such as ``0: 10 21`` with a number for every line are a matrix, and no lists of neighbours."""
    rows = [line.split() for line in document.opening_lines("#")]
    is_square = len(rows) > 1 and all(len(row) == len(rows) + 1 and row[0][-1] == ":" for row in rows)
    return is_square and all(is_number(text) for row in rows for text in row[1:])


def _by_numbers(document: Document) -> str:
    """The formats that are bare numbers, in a file whose ending says nothing."""
    lines = [x.split() for x in document.text[:100_000].split("\n") if x.strip()]
    lines = [words for words in lines if not words[0].startswith(("#", "%"))]
    if len(lines) < 2:
        return "table"
    first = lines[0]
    if _starts_like_wcsp(first, lines[1]):
        return "wcsp"
    if len(first) > 4 or not all(map(is_whole, first)):
        return "table"
    widths = {len(line) for line in lines[1:]}
    count = len(document.text.split()) - len(first) if len(document.text) < _MOST_COUNTED else None
    if _has_size_of_qaplib(document, first, widths, count):
        return (
            _either(document, "qaplib") if widths in _EDGE_LISTS and document.suffix != ".dat" else "qaplib"
        )
    if len(first) > 1 and count is not None and _reads_as_metis(document):
        return _either(document, "metis") if widths == {len(first)} else "metis"
    return "table"


def _starts_like_wcsp(header: list[str], domains: list[str]) -> bool:
    """A name, the number of variables, the largest domain and two more numbers; then each variable's domain."""
    if len(header) != 5 or is_whole(header[0]) or not all(map(is_whole, header[1:] + domains)):
        return False
    return len(domains) == int(header[1]) and max(map(int, domains)) == int(header[2])


def _has_size_of_qaplib(document: Document, first: list[str], widths: set[int], count: int | None) -> bool:
    """Whether ``count`` numbers after the first line are two matrices, or were meant to be in a ``.dat`` file."""
    n = int(first[0])
    is_dat = document.suffix == ".dat"
    if count == 2 * n * n:
        return len(first) == 1 or (is_dat and widths != {len(first)})
    is_table = widths in _EDGE_LISTS or count == n * n
    return len(first) == 1 and is_dat and not is_table and document.role == "graph"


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
