"""Pajek's .net: ``*Vertices``, then any of ``*Arcs``, ``*Edges``, ``*Arcslist``, ``*Edgeslist`` and ``*Matrix``.

NetworkX's reader fails on vertices that have no line, and ignores the lists.
"""

import html
import re

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import is_number, is_whole, is_zero
from qsapviz.words.wording import counted, quoted

_WORD = re.compile(r'"((?:[^"\\]|\\.)*+)"|(\S+)')
_LINKS = ("*arcs", "*edges", "*arcslist", "*edgeslist", "*matrix")
_OTHER_DATA = ("*partition", "*vector", "*permutation", "*cluster", "*hierarchy")
_SHAPES = ("ellipse", "box", "diamond", "triangle", "cross", "empty", "house", "man", "woman")


def read_pajek(document: Document) -> Network:
    reader, section, line = _Reader(document), "", 1
    for line, text in document.lines("%", "#"):
        words = text.split() if '"' not in text else [a or b for a, b in _WORD.findall(text)]
        if text[0] == "*":
            reader.finish(section, line)
            section = reader.start(section, line, words)
        elif section == "*vertices":
            reader.vertex(line, words)
        elif section in ("*arcs", "*edges"):
            reader.edge(line, words)
        elif section == "*matrix":
            reader.entries(line, words)
        elif section in _LINKS:
            for word in words[1:]:
                reader.network.join(reader.key(words[0], line), reader.key(word, line), {}, line)
        elif section not in _OTHER_DATA:
            raise document.error(
                line, f"{quoted(text)} stands where Pajek needs '*Vertices' and their number."
            )
    reader.finish(section, line)
    return reader.network


class _Reader:
    def __init__(self, document: Document) -> None:
        self.document, self.network = document, Network(document, weight="weight")
        self.labels: dict[str, str] = {}
        self.described: set[str] = set()
        # A two-mode network's matrix has a row for each vertex of one mode, and a column for each of the other.
        self.first_mode = self.cells = 0

    def start(self, previous: str, line: int, words: list[str]) -> str:
        section, counts = words[0].lower(), words[1:3]
        if section == "*vertices" and previous in _OTHER_DATA:
            return previous
        if section in ("*network", "*vertices") and self.network.nodes:
            raise self.document.error(line, "a second network starts; a file must hold just one.")
        if section == "*vertices":
            if not counts or not all(map(is_whole, counts)) or int(counts[-1]) > int(counts[0]):
                raise self.document.error(line, "'*Vertices' must be followed by their number.")
            self.network.number_nodes(int(counts[0]), line)
            self.first_mode = int(counts[1]) if counts[1:] else 0
        elif section in _OTHER_DATA:
            self.document.leave_out(f"Not used: the section {quoted(' '.join(words))}.")
        elif section not in (*_LINKS, "*network"):
            raise self.document.error(line, f"Pajek's section {quoted(words[0])} cannot be read here.")
        elif counts and counts[0].startswith(":"):
            self.document.note("The network has numbered relations; the arcs of all of them are used.")
        self.cells = 0
        return section

    def shape(self) -> tuple[int, int]:
        n = len(self.network.nodes)
        return self.first_mode or n, n - self.first_mode

    def finish(self, section: str, line: int) -> None:
        rows, columns = self.shape()
        if section == "*matrix" and self.cells != rows * columns:
            cause = f"the matrix needs {rows:,} × {columns:,} numbers, not {self.cells:,}."
            raise self.document.error(line, cause)

    def key(self, word: str, line: int) -> str:
        key = word.lstrip("0") if is_whole(word) else self.labels.get(word, word)
        if key not in self.network.index:
            vertices = counted(len(self.network.nodes), "node")
            raise self.document.error(
                line, f"{quoted(word)} is none of the {vertices}, which are numbered from 1."
            )
        return key

    def vertex(self, line: int, words: list[str]) -> None:
        key = self.key(words[0], line)
        if key in self.described:
            raise self.document.error(line, f"the vertex {key} is defined twice.")
        self.described.add(key)
        node, rest = self.network.nodes[int(key) - 1], words[2:]
        node.line, node.label = (
            line,
            html.unescape("".join(words[1:2]).replace('\\"', '"').replace("\\n", " ")),
        )
        self.labels.setdefault("".join(words[1:2]), key)
        numbers = next((k for k, word in enumerate(rest[:3]) if not is_number(word)), len(rest[:3]))
        if numbers > 1:
            node.position = rest[0], rest[1]
        elif numbers:
            node.values["value"] = rest[0]
        rest = [word for word in rest[numbers:] if word.lower() not in _SHAPES]
        node.values.update(zip(rest[::2], rest[1::2], strict=False))

    def edge(self, line: int, words: list[str]) -> None:
        words = words[words[0].endswith(":") :]
        if len(words) < 2 or (len(words) % 2 and not is_number(words[2]) and words[2][:1] != "["):
            raise self.document.error(line, f"{quoted(' '.join(words))} is not two vertices and a weight.")
        weighed = len(words) > 2 and is_number(words[2])
        if len(words) > 2 + weighed:
            self.document.leave_out(
                "Not used: the parameters after the weights, which say how arcs are drawn."
            )
        values = {"weight": words[2]} if weighed else {}
        self.network.join(self.key(words[0], line), self.key(words[1], line), values, line)

    def entries(self, line: int, words: list[str]) -> None:
        rows, columns = self.shape()
        if self.cells + len(words) > rows * columns:
            raise self.document.error(line, f"the matrix has more than its {rows:,} × {columns:,} numbers.")
        for k, word in enumerate(words, self.cells):
            if word != "0" and not is_zero(word):
                i, j = divmod(k, columns)
                self.network.join(str(i + 1), str(self.first_mode + j + 1), {"weight": word}, line)
        self.cells += len(words)
