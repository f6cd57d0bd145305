"""GML: nested ``key value`` lists, as NetworkX, igraph, yEd and Gephi write them."""

import html
import itertools
import re
from typing import NamedTuple

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_DEPTH
from qsapviz.words.wording import quoted

_TOKEN = re.compile(r'\n|#.*|"[^"]*+"|[\[\]"]|[^\s\[\]"]++')
_ENTITY = re.compile(r"&#?\w{1,10};")


class _Block(NamedTuple):
    key: str
    line: int
    values: dict[str, str]
    blocks: list["_Block"]

    def all(self, key: str) -> list["_Block"]:
        return [block for block in self.blocks if block.key == key]

    def take(self, key: str) -> str:
        """Remove and return a value, whatever the case of its key."""
        return self.values.pop(next((name for name in self.values if name.lower() == key), key), "")

    def label(self) -> str:
        return self.take("label") or next((x.take("text") for x in self.all("labelgraphics")), "")


def read_gml(document: Document) -> Network:
    def count(key: str) -> int:
        return sum(1 for _ in itertools.islice(re.finditer(rf"{key}\s*+\[", document.text), MAX_ARCS + 1))

    check_counts(document, count("node"), count("edge"))
    graphs = _parse(document).all("graph")
    if len(graphs) != 1:
        raise InputError(f"A GML file must hold one 'graph [ … ]', not {len(graphs)}.")
    network = Network(document)
    for block in graphs[0].all("node"):
        label = block.label()
        node = network.declare(block.take("id") or label, block.line)
        node.label, node.values = label or block.take("name"), block.values
        for graphics in block.all("graphics"):
            node.position = graphics.take("x"), graphics.take("y")
    for block in graphs[0].all("edge"):
        if label := block.label():
            block.values["label"] = label
        network.join(block.take("source"), block.take("target"), block.values, block.line)
    return network


def _parse(document: Document) -> _Block:
    stack = [_Block("", 1, {}, [])]
    key, line = "", 1
    for match in _TOKEN.finditer(document.text):
        token = match[0]
        if token == "\n":
            line += 1
        elif token[0] == "#":
            continue
        elif token == '"':
            raise document.error(line, "a quotation mark is never closed.")
        elif not key:
            if token == "]" and len(stack) > 1:
                stack.pop()
            elif token[0].isalpha() or token[0] == "_":
                key = token
            else:
                raise document.error(line, f"a GML key should stand where {quoted(token)} does.")
        elif token == "]":
            raise document.error(line, f"the key {quoted(key)} has no value.")
        elif token == "[":
            if len(stack) > MAX_DEPTH:
                raise document.error(line, f"the lists are nested more than {MAX_DEPTH} deep.")
            stack.append(_Block(key.lower(), line, {}, []))
            stack[-2].blocks.append(stack[-1])
            key = ""
        else:
            if token[0] == '"':
                line += token.count("\n")
                token = _ENTITY.sub(lambda entity: html.unescape(entity[0]), token[1:-1])
            stack[-1].values[key] = token
            key = ""
    if len(stack) > 1:
        raise document.error(stack[-1].line, f"the list {quoted(stack[-1].key)} is never closed with ']'.")
    if key:
        raise document.error(line, f"the key {quoted(key)} has no value.")
    return stack[0]
