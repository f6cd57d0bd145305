"""Files that are recognised only to be refused: what each seems to be, and the simplest way on."""

import itertools
import re

from qsapviz.formats.files.packing import packer_of
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.document import Document
from qsapviz.model import InputError
from qsapviz.words.wording import quoted

_EDGE_LIST = "List the arcs one a line, as a,b,5."
_GEPHI = "Open it in Gephi and export it as GraphML."
_UNPACK = "Unpack it first."
_PANDAS = "Load it with pandas and save it with to_csv."
_BINARY = {
    rb"\xd0\xcf\x11\xe0": "an old or password-protected Office file. Save it as XLSX or CSV.",
    rb"%PDF-": "a PDF, not a graph or a table. Copy its table to a spreadsheet.",
    rb"version https://git-lfs": "a Git LFS pointer, not the file it points to. Fetch that with git lfs pull.",
    rb"\x80[\x02-\x05]": "a Python pickle, which could run code and is never loaded. Save it as GraphML or CSV.",
    rb"PAR1[\0-\x1f]|ARROW1\0": f"a Parquet or Feather table. {_PANDAS}",
    rb"\x89HDF": f"an HDF5 file. {_PANDAS}",
    rb"MATLAB \d": "a MATLAB file. Save the matrix with writematrix, as CSV.",
    rb"SQLite format": "an SQLite database. Export the table of arcs as CSV.",
    rb"RD[XA]\d\n|X\n\0\0\0": "an R data file. Save the table with write.csv.",
    rb"\x28\xb5\x2f\xfd|7z\xbc\xaf|Rar!\x1a": f"packed with Zstandard, 7-Zip or RAR. {_UNPACK}",
    rb"(?s).{257}ustar[\0 ]": f"a tar archive. {_UNPACK}",
    rb"\{\\rtf": "rich text. Save it as plain text.",
}
_REMARKS = r"(?:\s++|[#%;].*+|//.*+)*+"
_XML = r"(?:\s++|<\?[^>]*+>|<!--(?:[^-]|-(?!->))*+-->)*+"
_MARKED = {
    rf"{_XML}<(?:!DOCTYPE html|html\b)": "a web page. Download the file itself, not the page that shows it.",
    r"\s*+<(?:table|div)\b": "an HTML table. Paste it into a spreadsheet, and save that.",
    rf"{_XML}<(?:mxfile|mxGraphModel)": f"a draw.io drawing. {_EDGE_LIST}",
    rf"{_XML}<(?:Workbook|office:document)\b": "a spreadsheet in XML. Save it as XLSX, ODS or CSV.",
    rf"{_XML}<graph\s[^>]*XGMML": "XGMML. Export it from Cytoscape as GraphML.",
    rf"{_REMARKS}dl[\s,]++n\w?\s*+[=\s]\s*+\d": f"UCINET's DL. {_GEPHI}",
    rf"{_REMARKS}(?:node|edge)def>": f"GUESS's GDF. {_GEPHI}",
    rf"{_REMARKS}\(tlp\s": f"Tulip's TLP. {_GEPHI}",
    rf"{_REMARKS}\*(?:node|tie) (?:data|properties)": f"Netdraw's VNA. {_GEPHI}",
    rf"{_REMARKS}LEDA\.GRAPH": "a LEDA graph. Convert it with NetworkX's read_leda and write_graphml.",
    rf"{_REMARKS}(?:33D32945|SECTION (?:Graph|Comment))": "a Steiner tree problem (STP). Keep only its E lines.",
    r"(?:\s++|c.*+)*+s td \d": "a tree decomposition (PACE's .td). Open the .gr file that it belongs to.",
    r"(?:\s*+[A-Z_]++ ?:.*+\n){0,8}?\s*+(?-i:DIMENSION|EDGE_WEIGHT_TYPE) ?:": (
        "a TSPLIB problem. Keep only its full matrix, or its list of edges."
    ),
    rf"{_REMARKS}@startuml": f"PlantUML. Keep only the lines with arrows. {_EDGE_LIST}",
    rf"{_REMARKS}(?:sequence|class|state|er)Diagram\b": f"Mermaid, but not a flowchart. {_EDGE_LIST}",
    rf"{_REMARKS}\\(?:documentclass|begin\{{)": f"LaTeX. {_EDGE_LIST}",
    r"\s*+(?:[╙╟]──|\+-- )": "a graph drawn in text. Save it with NetworkX's write_graphml.",
    rf"{_REMARKS}(?:m(?:in|ax)imi[sz]e\s*+\n|(?-i:NAME\b.*+\nROWS))": (f"a linear program. {_EDGE_LIST}"),
    rf"{_REMARKS}(?:import [\w.]++(?: as \w++)?;?\n|from [\w.]++ import |\w++ ?= ?nx\.|CREATE TABLE )": (
        "a program, and programs are not run. Have it write the graph to a file, or keep only its list of edges."
    ),
}
_BY_ENDING = {
    ".evid": "UAI evidence. Open the .uai model that it belongs to.",
    ".hgr": f"a hypergraph, and an arc joins just two processes. {_EDGE_LIST}",
    ".stg": f"a task graph of the Standard Task Graph set. {_EDGE_LIST}",
    ".lgl": "an LGL graph. Convert it with igraph, to GraphML.",
    ".tgffopt": "a file of options for TGFF. Open the .tgff file that it makes.",
}
_SETTING = re.compile(
    r"(?:export |- )?[\w.\-\"]++\s*+(?:[:+?]?=(?!>)|:(?:\s|$))[^,\t]*+$|\[[\w .\-]++\]$|- [^,\t]*+$|---$"
)
_LEVEL = r"(?:TRACE|DEBUG|INFO|NOTICE|WARN(?:ING)?|ERROR|SEVERE|CRITICAL|FATAL)\b"
_IN_A_LOG = re.compile(rf":\d\d:\d\d|{_LEVEL}")
#: A time, a level or both; then the message. Some put a thread or a logger between the two.
_LOG_LINE = re.compile(
    rf"(?:(?P<time>\W?(?:[\w/.-]++[ T]++){{0,3}}?(?:[\d-]{{10}}T)?\d\d:\d\d:\d\d[\d.,:+Z-]*+\]?)|(?=\W?{_LEVEL}))"
    rf"(?P<level>(?:\W++[\w.-]++){{0,2}}?\W*+(?i:{_LEVEL}))?(?P<message>.*)"
)


def refuse_by_bytes(document: Document) -> None:
    if packer_of(document.data):
        raise InputError(f"This file is packed twice. {_UNPACK}")
    for mark, what in _BINARY.items():
        if re.match(mark, document.data):
            raise InputError(f"This is {what}")


def refuse_by_opening(document: Document) -> None:
    opening = document.text[:20_000]
    for pattern, what in _MARKED.items():
        if re.match(pattern, opening, re.IGNORECASE):
            raise InputError(f"This is {what}")
    if document.suffix in _BY_ENDING:
        raise InputError(f"By its ending this is {_BY_ENDING[document.suffix]}")


def refuse_by_lines(document: Document) -> None:
    """For text that no reader has claimed, before it is tried as a table."""
    lines = document.opening_lines("#", ";", "//")
    settings = [line for line in lines if _SETTING.match(line)]
    if len(settings) > 0.7 * len(lines) and any("=" in line or ":" in line for line in settings):
        raise InputError(
            "This seems to be settings or YAML, with lines like 'name = value' or 'name: value', and no graph. "
            f"{_EDGE_LIST}"
        )
    if re.match(r"\s*+(?:\d++(?: .*+)?\n)++#[ \t]*+\n\d++ \d", document.text[:500_000]) and (
        document.suffix == ".tgf" or not all(word.isdigit() for word in lines[0].split())
    ):
        raise InputError(
            "This is the Trivial Graph Format. Keep only the lines below the #, or save it as GraphML."
        )


def refuse_log(document: Document) -> None:
    """A log has two columns of words like any edge list. It is none unless its messages are arcs, or frame a table."""
    if not _IN_A_LOG.search(document.text[:2000]):
        return
    lines = document.opening_lines("#")
    entries = [match for match in map(_LOG_LINE.match, lines) if match]
    has_table = len(lines) - len(entries) > max(1, len(lines) // 10)
    if not entries or has_table or len(entries) < len(lines) / 2 or _are_arcs(entries):
        return
    if end_columns(re.split(r"[\s,;|]+", lines[0])) or any(
        map(document.answer, ("roles", "layout", "from_column"))
    ):
        return
    raise InputError(
        f"This seems to be a log, with lines like {quoted(entries[0].string)}, and no graph. {_EDGE_LIST} "
        f"If its lines are arcs, {document.advice('layout', 'edges')}."
    )


def _are_arcs(entries: list[re.Match[str]]) -> bool:
    """Whether the messages are alike, and a name at one end of some is at the other end of others.

    After a time alone, it is enough that they end in a number or are not divided by spaces.
    """
    messages = [re.findall(r"\w[\w.-]*", entry["message"]) for entry in entries]
    is_trace = not any(entry["level"] for entry in entries)
    if is_trace and all(re.search(r"\d$|[,;\t>]", entry["message"]) for entry in entries):
        return True
    if len(set(map(len, messages))) > 1:
        return False
    columns = [set(column) for column in zip(*messages, strict=True)]
    return any(a & b for a, b in itertools.combinations(columns[:8], 2))
