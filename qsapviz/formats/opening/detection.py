"""Which format a file is in: by what it holds, and by its ending where that says too little."""

import re

from qsapviz.formats.files.document import Document, Report
from qsapviz.formats.files.numerals import is_whole
from qsapviz.formats.files.source import Source
from qsapviz.formats.graphs.metis import read_metis
from qsapviz.formats.graphs.scotch_target import TARGETS
from qsapviz.formats.tables.table import is_archive
from qsapviz.model import InputError

FORMATS = {
    "json": "a qsapviz instance",
    "table": "a table",
    "graphml": "GraphML",
    "gml": "GML",
    "gexf": "GEXF",
    "dot": "Graphviz DOT",
    "mtx": "Matrix Market",
    "metis": "a METIS graph",
    "scotch": "a Scotch graph",
    "tgt": "a Scotch target",
    "wcsp": "a toulbar2 WCSP",
    "uai": "a UAI network",
    "qaplib": "a QAPLIB problem",
}
_BY_ENDING = {f".{name}": name for name in FORMATS} | {
    ".gv": "dot",
    ".mm": "mtx",
    ".graph": "metis",
    ".mgraph": "metis",
    ".chaco": "metis",
    ".grf": "scotch",
    ".src": "scotch",
    ".lg": "uai",
    ".qap": "qaplib",
    ".xml": "graphml",
    ".csv": "table",
    ".tsv": "table",
}
_COMMENTS = r"(?:\s++|//.*+|\#.*+|/\*(?:[^*]|\*(?!/))*+\*/)*+"
_XML_PROLOGUE = r"(?:\s++|<\?[^>]*+>|<!--(?:[^-]|-(?!->))*+-->|<!DOCTYPE[^>]*+>)*+"
_DOT_NAME = r'(?:"(?:[^"\\]|\\.)*+"|[\w.]++)'
_OPENINGS = {
    "json": r'\s*+\{\s*+["}]',
    "gexf": _XML_PROLOGUE + r"<(?:\w+:)?gexf\b",
    "graphml": r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml\b)",
    "mtx": r"\s*+%%? ?MatrixMarket",
    "uai": rf"{_COMMENTS}(?:MARKOV|BAYES)\s{_COMMENTS}\d++\s{_COMMENTS}\d",
    "dot": rf"{_COMMENTS}(?:strict\s++)?(?:di)?graph\b{_COMMENTS}{_DOT_NAME}?{_COMMENTS}\{{",
    "gml": rf'(?:{_COMMENTS}(?!graph\b)\w++[ \t]++(?:"[^"]*+"|\S++))*+{_COMMENTS}graph\s*+\[',
    "tgt": rf"\s*+(?:{'|'.join(TARGETS)})\s[\d\s]++\Z",
    "scotch": r"\s*+0[ \t]*+\n\s*+\d++[ \t]++\d++[ \t]*+\n\s*+[01][ \t]++[01]{1,3}[ \t]*+\n",
}
_OTHER_FILES = {
    b"\xd0\xcf\x11\xe0": "This is an old or password-protected Office file. Save it as XLSX or CSV.",
    b"%PDF-": "This is a PDF, not a graph or a table.",
    b"\xfd7zXZ": "This file is packed with xz. Unpack it first.",
    b"BZh91AY": "This file is packed with bzip2. Unpack it first.",
    b"version https://git-lfs": "This is a Git LFS pointer, not the file it points to.",
}


def detect(document: Document) -> str:
    if document.role == "graph" and (given := document.answer("format", tuple(FORMATS))):
        return given
    for mark, cause in _OTHER_FILES.items():
        if document.data.startswith(mark):
            raise InputError(cause)
    if is_archive(document):
        return "table"
    opening = document.text[:100_000]
    if re.match(r"(?i)\s*+<(?:!DOCTYPE html|html\b)", opening):
        raise InputError("This is a web page. Download the file itself, not the page that shows it.")
    for name, pattern in _OPENINGS.items():
        if re.match(pattern, opening, re.IGNORECASE):
            return name
    return _BY_ENDING.get(document.suffix) or _by_numbers(document)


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
    choices = {name: FORMATS[name] for name in ("table", other)}
    return document.ask("format", f"The numbers fit both a table and {FORMATS[other]}.", choices)


def _reads_as_metis(document: Document) -> bool:
    trial = Document(Source(document.name, document.data), document.role, Report(document.report.options))
    try:
        return bool(read_metis(trial).edges)
    except InputError:
        return False
