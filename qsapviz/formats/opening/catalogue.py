"""Every format that is read: its reader, and the signs by which it is recognised."""

import re
from collections.abc import Callable
from typing import NamedTuple

from qsapviz.formats.cells.splitting import TUPLE
from qsapviz.formats.cells.table import Table, read_table
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.data.arrays import read_npy
from qsapviz.formats.data.nested import read_nested
from qsapviz.formats.graphs import mermaid
from qsapviz.formats.graphs.arrows import has_arrows, read_arrows
from qsapviz.formats.graphs.dimacs import read_dimacs
from qsapviz.formats.graphs.dot import read_dot
from qsapviz.formats.graphs.gexf import read_gexf
from qsapviz.formats.graphs.gml import read_gml
from qsapviz.formats.graphs.graph6 import read_graph6
from qsapviz.formats.graphs.graphml import INSTANCE_KEY, read_graphml
from qsapviz.formats.graphs.matrix_market import read_matrix_market
from qsapviz.formats.graphs.metis import read_metis
from qsapviz.formats.graphs.neighbours import NETWORKX, has_neighbours, read_neighbours
from qsapviz.formats.graphs.pajek import read_pajek
from qsapviz.formats.graphs.scotch import read_scotch
from qsapviz.formats.graphs.scotch_target import TARGETS, read_target
from qsapviz.formats.graphs.tgff import read_tgff
from qsapviz.formats.problems.cfn import read_cfn
from qsapviz.formats.problems.instance_file import FORMAT
from qsapviz.formats.problems.qaplib import read_qaplib
from qsapviz.formats.problems.uai import read_uai
from qsapviz.formats.problems.wcsp import read_wcsp
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.literal import ASSIGNMENT
from qsapviz.model import Instance, Topology

Content = Instance | Network | Matrix | Topology | Table


class Format(NamedTuple):
    """A file is in this format if its text starts with the pattern ``opening``; failing all those, if it has
    one of the ``endings``; and failing those, if it ``resembles`` it.

    It brings its own processors if the pattern ``whole`` is found in it.
    """

    title: str
    read: Callable[[Document], Content]
    endings: str = ""
    opening: str | None = None
    resembles: Callable[[Document], bool] | None = None
    whole: str | None = None


_COMMENTS = r"(?:\s++|//.*+|\#.*+|/\*(?:[^*]|\*(?!/))*+\*/)*+"
_XML_PROLOGUE = r"(?:\s++|<\?[^>]*+>|<!--(?:[^-]|-(?!->))*+-->|<!DOCTYPE[^>]*+>)*+"
_DOT_NAME = r'(?:"(?:[^"\\]|\\.)*+"|[\w.]++)'
_ALWAYS = ""
# Brackets that hold a whole line or more. A line such as "(0, 0) (0, 1) 5" is a row of a table.
_BRACKETS = (
    rf"{_COMMENTS}(?:{ASSIGNMENT}(?:[\w.]*+\()?[\[{{(]|[\w.]++\(\s*+[\[{{<]|[\[{{]\s*+[\[{{(\"'}}]"
    rf"|\{{[^{{}}]{{1,200}}?:|\[[^\[\]]*+\][\s,;]*+(?:\[|\Z)(?![^\[\]\n]*+\][ \t,;]*+[-\d])"
    rf"|{TUPLE}(?:[ \t]*+[,;]?[ \t]*+(?:\n\s*+{TUPLE}[ \t]*+(?:[,;\n]|\Z)|\s*+\Z)"
    r"|,\s++\((?![^\n]*\)[, ]+[-\d]))|\(\s*+\[)"
)

FORMATS = {
    "cfn": Format(
        "a toulbar2 CFN",
        read_cfn,
        ".cfn",
        rf'{_COMMENTS}[{{\[]\s*+"?problem"?[\s:]*+[{{\[][^{{}}\[\]]*[<>]',
        whole=_ALWAYS,
    ),
    "gexf": Format("GEXF", read_gexf, ".gexf", _XML_PROLOGUE + r"<(?:\w+:)?gexf\b"),
    "graphml": Format(
        "GraphML",
        read_graphml,
        ".graphml .xml",
        r"\s*+<(?:\?xml|!--|!DOCTYPE|(?:\w+:)?graphml\b)",
        whole=rf'(?s)attr\.name="{INSTANCE_KEY}".*?(?:"|&quot;){FORMAT}',
    ),
    "mtx": Format("Matrix Market", read_matrix_market, ".mtx .mm", r"\s*+%%? ?MatrixMarket"),
    "uai": Format(
        "a UAI network",
        read_uai,
        ".uai .lg",
        rf"{_COMMENTS}(?:MARKOV|BAYES)\s{_COMMENTS}\d++\s{_COMMENTS}\d",
        whole=_ALWAYS,
    ),
    "dot": Format(
        "Graphviz DOT",
        read_dot,
        ".dot .gv",
        rf"{_COMMENTS}(?:strict\s++)?(?:di)?graph\b{_COMMENTS}{_DOT_NAME}?{_COMMENTS}\{{",
    ),
    "gml": Format(
        "GML",
        read_gml,
        ".gml",
        rf'(?:{_COMMENTS}(?!graph\b)\w++[ \t]++(?:"[^"]*+"|\S++))*+{_COMMENTS}graph\s*+\[',
    ),
    "mermaid": Format(
        "a Mermaid flowchart", mermaid.read_mermaid, ".mmd .mermaid", rf"\s*+{mermaid.OPENING}[ \t]*+[;\n]"
    ),
    "dimacs": Format(
        "DIMACS or PACE",
        read_dimacs,
        ".dimacs .col .clq",
        r"(?:\s++|[c%#].*+)*+p[ \t]++[a-z]\w++(?:[ \t]++\d++){2,4}+[ \t]*+(?:\n|\Z)",
    ),
    "pajek": Format("Pajek", read_pajek, ".pajek .paj", r"(?:\s++|[%#].*+)*+\*(?:network|vertices)\b"),
    "tgff": Format(
        "a TGFF task graph",
        read_tgff,
        ".tgff",
        rf"{_COMMENTS}@(?:HYPERPERIOD\s|\w++[ \t]++\d++\s*+\{{)",
        whole=r"(?is)#\s*+type\s++version.*?#\s*+type\s++version",
    ),
    "graph6": Format("graph6 or sparse6", read_graph6, ".g6 .s6 .graph6 .sparse6", ">>(?:graph|sparse)6<<"),
    "tgt": Format(
        "a Scotch target", read_target, ".tgt", rf"\s*+(?:l?tleaf|{'|'.join(TARGETS)})\s[-\d\s]++\Z"
    ),
    "scotch": Format(
        "a Scotch graph",
        read_scotch,
        ".scotch .grf .src",
        r"\s*+0[ \t]*+\n\s*+\d++[ \t]++\d++[ \t]*+\n\s*+[01][ \t]++[01]{1,3}[ \t]*+\n",
    ),
    "adjlist": Format(
        "an adjacency list", read_neighbours, ".adjlist .multiline_adjlist", NETWORKX, has_neighbours
    ),
    "json": Format(
        "JSON, or lists in brackets", read_nested, ".json .jsonl .cyjs", _BRACKETS, whole=f'"{FORMAT}"'
    ),
    "metis": Format("a METIS graph", read_metis, ".metis .graph .mgraph .chaco"),
    "wcsp": Format("a toulbar2 WCSP", read_wcsp, ".wcsp", whole=_ALWAYS),
    "qaplib": Format("a QAPLIB problem", read_qaplib, ".qaplib .qap", whole=_ALWAYS),
    "npy": Format("a NumPy array", read_npy, ".npy"),
    "arrows": Format("a list of arrows", read_arrows, resembles=has_arrows),
    "table": Format("a table", read_table),
}


def brings_processors(document: Document, kind: str) -> bool:
    pattern = FORMATS[kind].whole
    return pattern is not None and re.search(pattern, document.text) is not None
