"""XML as a small tree with line numbers, refusing entities and absurd nesting."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any

from qsapviz.formats.text.document import Document, check_counts
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_DEPTH
from qsapviz.words.wording import quoted

MAX_TAGS = 3_000_000


@dataclass(slots=True)
class Element:
    """``tag`` is without its namespace."""

    tag: str
    attributes: dict[str, str]
    line: int
    children: list["Element"] = field(default_factory=list)
    text: str = ""

    def get(self, name: str) -> str:
        return self.attributes.get(name, "")

    def all(self, tag: str) -> list["Element"]:
        return [child for child in self.children if child.tag == tag]

    def below(self, tag: str) -> Iterator["Element"]:
        """Descendants with this tag, in file order."""
        waiting = self.children[::-1]
        while waiting:
            element = waiting.pop()
            if element.tag == tag:
                yield element
            waiting += element.children[::-1]


class _Builder:
    def __init__(self, document: Document) -> None:
        self.document = document
        self.open = [Element("", {}, 0)]
        self.texts: list[list[str]] = [[]]
        self.expat: Any = None

    def start(self, tag: str, attributes: dict[str, str]) -> None:
        element = Element(tag.rpartition("}")[2], attributes, self.expat.CurrentLineNumber)
        if len(self.open) > MAX_DEPTH:
            raise self.document.error(element.line, f"the XML is nested more than {MAX_DEPTH} deep.")
        self.open[-1].children.append(element)
        self.open.append(element)
        self.texts.append([])

    def end(self, tag: str) -> None:
        self.open.pop().text = "".join(self.texts.pop())

    def data(self, text: str) -> None:
        self.texts[-1].append(text)

    def close(self) -> Element:
        return self.open[0].children[0]


def parse_xml(document: Document, root_tag: str) -> Element:
    from xml.parsers.expat import ErrorString

    from defusedxml import DefusedXmlException
    from defusedxml.ElementTree import DefusedXMLParser, ParseError

    # The text is decoded already, so the declaration has nothing more to say.
    text = re.sub(r"\A(\s*+)<\?xml\s[^>]*>", r"\1", document.text[:2000]) + document.text[2000:]
    check_counts(document, text.count("<node "), text.count("<edge "))
    if text.count("<") > MAX_TAGS:
        raise InputError(f"Too large: the XML has more than {MAX_TAGS:,} tags.")
    builder = _Builder(document)
    parser = DefusedXMLParser(target=builder)
    builder.expat = parser.parser
    try:
        parser.feed(text)
        root: Element = parser.close()
    except DefusedXmlException:
        raise document.error(
            builder.expat.CurrentLineNumber,
            "XML entities are refused, as they can hide other files or gigabytes.",
        ) from None
    except ParseError as error:
        line, column = error.position
        raise InputError(
            f"Line {line}, column {column + 1}: not valid XML ({ErrorString(error.code)})."
        ) from None
    if root.tag != root_tag:
        raise document.error(root.line, f"the XML holds {quoted(root.tag)}, not GraphML or GEXF.")
    return root


def only_graph(document: Document, root: Element) -> Element:
    graphs = root.all("graph")
    if len(graphs) != 1:
        line = graphs[1].line if graphs else root.line
        raise document.error(line, f"the file must hold one graph, not {len(graphs)}.")
    return graphs[0]
