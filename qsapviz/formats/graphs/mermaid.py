"""Mermaid's flowcharts: shapes with labels, links with text, chains and ``&``."""

import itertools
import re

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.words.wording import quoted

OPENING = r"(?:---\n(?:.*\n){0,20}?---\n)?(?:\s++|%%.*+)*+(?:graph|flowchart)(?:[ \t]++(?:TB|TD|BT|LR|RL))"
_NODE = re.compile(
    r"""\s*+(\w++(?:[-.]\w++)*+)
    (?:\[(?![\[(/\\"])([^\]]*+)\]
    |[\[({>][\[({/\\]{0,2}+(?:"([^"]*+)"|([^\])}]*?))[/\\]?[\])}]++)?(?::::[\w]++)?\s*+""",
    re.VERBOSE,
)
_LINK = re.compile(
    r"""(<|[ox](?=[-=]))?(?:(~~~++)|-{2,}+[>ox]|-{3,}+|={2,}+[>ox]|={3,}+|-\.++-[>ox]?
    |(?:--|==|-\.)\s*+([^|]{1,200}?)\s*+(?:-{2,}+|={2,}+|\.++-)[>ox]?)\s*+(?:\|([^|]*+)\|)?""",
    re.VERBOSE,
)
_SUBGRAPH = re.compile(r"(?m)(?:^|;)[ \t]*+subgraph[ \t]++(\w++(?:[-.]\w++)*+)[ \t]*+(?=[\[;\n])")
_STATEMENT = re.compile(r'(?:"[^"]*+"|[^;])++')
_DECORATION = re.compile(
    r"(?:subgraph|direction|style|classDef|class|click|linkStyle|accTitle|accDescr)[\s:](?![-=&])|end$"
)


def read_mermaid(document: Document) -> Network:
    opening = re.match(rf"(?i)\s*+{OPENING}?", document.text)
    if opening is None:
        raise document.error(1, "a Mermaid flowchart starts with a line such as 'graph LR'.")
    check_counts(document, edges=len(re.findall(r"(?:-->|---|==>)[| \w]", document.text)))
    network, first = Network(document), opening[0].count("\n") + 1
    frames = set(_SUBGRAPH.findall(document.text))
    for line, text in document.lines("%%"):
        if line == first:
            text = text[len(opening[0].rpartition("\n")[2].lstrip()) :]
        for statement in _STATEMENT.findall(text) if line >= first else ():
            if _DECORATION.match(statement.strip()):
                document.leave_out("Not used: subgraphs' frames and styles.")
            elif statement.strip():
                _read_chain(network, statement, line, frames)
    return network


def _read_chain(network: Network, text: str, line: int, frames: set[str]) -> None:
    """``frames`` are the names of subgraphs, which are no nodes."""
    sources, at = _nodes(network, text, 0, line, frames)
    while at < len(text):
        if not (link := _LINK.match(text, at)):
            raise network.document.error(line, f"{quoted(text[at:])} is not a Mermaid link.")
        targets, at = _nodes(network, text, link.end(), line, frames)
        check_counts(network.document, edges=len(sources) * len(targets))
        label = (link[3] or link[4] or "").strip(' "')
        for source, target in () if link[2] else itertools.product(sources, targets):
            if source in frames or target in frames:
                frame = source if source in frames else target
                network.document.warn(
                    f"Links of the subgraph {quoted(frame)} join no processes, and are not used."
                )
                continue
            network.join(source, target, {"label": label} if label else {}, line)
            if link[1]:
                network.document.note("A link with a head at each end is a flow in each direction.")
                network.join(target, source, {"label": label} if label else {}, line)
        sources = targets


def _nodes(network: Network, text: str, at: int, line: int, frames: set[str]) -> tuple[list[str], int]:
    keys = []
    while match := _NODE.match(text, at):
        if match[1] not in frames:
            node = network.nodes[network.mention(match[1], line)]
            node.label = re.sub(r"<br ?/?>", " ", match[2] or match[3] or match[4] or node.label)
        keys.append(match[1])
        if text[match.end() : match.end() + 1] != "&":
            return keys, match.end()
        at = match.end() + 1
    raise network.document.error(line, f"a node should stand at {quoted(text[at:] or text)}.")
