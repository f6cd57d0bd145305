"""DIMACS and PACE: ``c`` comments, a line ``p kind nodes edges``, and then one line for each edge."""

import re
from collections import Counter
from collections.abc import Iterator

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS
from qsapviz.words.wording import counted, quoted

#: What follows the two ends of an arc, where that is not just a weight.
_ARC_FIELDS = {"max": ("capacity",), "min": ("lower bound", "capacity", "cost"), "asn": ("cost",)}
_NO_GRAPHS = {
    "cnf": "a SAT formula",
    "wcnf": "a MaxSAT formula",
    "hs": "a hypergraph",
    "aux": "an auxiliary file",
}
_FLOW_PROBLEMS = ("max", "min", "asn", "sp")


#: Two ends, attributes, the line, and the letter that starts it.
_Edge = tuple[str, str, dict[str, str], int, str]


def read_dimacs(document: Document) -> Network:
    lines = (x for x in document.lines("%", "#") if x[1][0] not in "cC")
    first, text = next(lines, (1, ""))
    kind, n, m = _problem(document, first, text.split())
    _check_size(document, kind, n, m)
    network = Network(document, weight="capacity")
    network.number_nodes(n, first)
    edges, skipped = _body(network, lines, kind, m)
    once = _listed_once(edges)
    if m not in (len(edges), len(once)):
        raise document.error(first, f"the header announces {counted(m, 'edge')}, not {len(edges):,}.")
    if len(once) < len(edges):
        document.note("Every edge is listed from both its ends; the two listings are one edge.")
    for source, target, values, line, _ in once:
        network.join(source, target, values, line)
    for what, count in skipped.items():
        document.leave_out(f"Not used: {counted(count, 'line')} with {what}.")
    return network


def _check_size(document: Document, kind: str, n: int, m: int) -> None:
    """Only edges that are listed both ways count half."""
    check_counts(document, n, m if kind in _FLOW_PROBLEMS else m // 2)
    if m > MAX_ARCS and (first_edge := re.search(r"\n(e )?(\d++) (?!\2\b)(\d++)", document.text)):
        back = rf"\n{first_edge[1] or ''}{first_edge[3]} {first_edge[2]}\b"
        check_counts(document, edges=0 if re.search(back, document.text) else m)


def _body(
    network: Network, lines: Iterator[tuple[int, str]], kind: str, m: int
) -> tuple[list[_Edge], Counter[str]]:
    """The edges as they are listed, and how many lines of each kind are skipped. Nodes get their weights."""
    document, n = network.document, len(network.nodes)
    skipped = Counter[str]()
    edges: list[_Edge] = []
    for line, text in lines:
        words = text.split(maxsplit=8)
        mark = "" if is_whole(words[0]) else words.pop(0).lower()
        if kind == "ocr" and len(words) == 1:
            skipped["an ordering"] += 1
        elif mark in ("", "e", "a"):
            fields = _ARC_FIELDS.get(kind, ("weight", "transit time")[: 1 + (mark == "a")])
            if not 2 <= len(words) <= 2 + len(fields) or not all(map(is_number, words)):
                raise document.error(
                    line, f"an edge is two nodes and then its {', '.join(fields)}, not {quoted(text)}."
                )
            a, b = (_node(document, word, n, line) for word in words[:2])
            edges.append((a, b, dict(zip(fields, words[2:], strict=False)), line, mark))
            if len(edges) > 2 * m:
                raise document.error(line, f"the header announces {counted(m, 'edge')}, but more are listed.")
        elif mark in ("n", "v") and len(words) == 2 and kind not in _FLOW_PROBLEMS:
            network.nodes[int(_node(document, words[0], n, line)) - 1].values["weight"] = words[1]
        elif mark in ("n", "v", "d", "x", "s", "t"):
            skipped[f"'{mark}'"] += 1
        else:
            raise document.error(line, f"DIMACS has no line like {quoted(text)} here.")
    return edges, skipped


def _listed_once(edges: list[_Edge]) -> list[_Edge]:
    """Many collections list an undirected edge from both its ends, and count it once or twice."""
    listings = Counter((a, b, *values.values()) for a, b, values, _, mark in edges if mark != "a")
    twice = listings.total() == len(edges) and all(
        listings[b, a, *rest] == k for (a, b, *rest), k in listings.items()
    )
    return [edge for edge in edges if int(edge[0]) <= int(edge[1])] if twice else edges


def _problem(document: Document, line: int, words: list[str]) -> tuple[str, int, int]:
    kind = words[1].lower() if len(words) > 1 else ""
    if kind in _NO_GRAPHS:
        raise InputError(
            f"This DIMACS file is {_NO_GRAPHS[kind]}, not a graph. List its pairs as an edge list."
        )
    counts = words[2 - is_whole(kind) :]
    if words[:1] not in (["p"], ["P"]) or not all(map(is_whole, counts)) or len(counts) < 2 + (kind == "ocr"):
        raise document.error(line, "DIMACS starts with a line such as 'p edge 4 5', for 4 nodes and 5 edges.")
    n, m, *rest = map(int, counts)
    # One-sided crossing minimisation counts its two sides apart.
    return (kind, n + m, rest[0]) if kind == "ocr" else (kind, n, m)


def _node(document: Document, word: str, n: int, line: int) -> str:
    if not (is_whole(word) and 1 <= int(word) <= n):
        raise document.error(line, f"the nodes are numbered from 1 to {n:,}, so {quoted(word)} is none.")
    return word.lstrip("0")
