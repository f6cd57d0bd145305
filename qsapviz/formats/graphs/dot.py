"""Graphviz's DOT language: chains, subgraphs as edge ends, scoped defaults, ports and ``strict``.

The parser is written out here because pydot needs seconds for a few thousand edges, and leaves defaults
and subgraph ends for its caller to resolve.
"""

import html
import itertools
import re
from collections import ChainMap
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from qsapviz.formats.content.network import Network
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_DEPTH, MAX_PROCESSES
from qsapviz.words.wording import quoted

_STRING = r'"(?:[^"\\]++|\\[\s\S])*+"'
_COMMENT = r"//.*|\#.*|/\*[\s\S]*?(?:\*/|\Z)"
_TOKEN = re.compile(
    rf"""\s*+(?:(?P<comment>{_COMMENT}) | (?P<string>{_STRING}) | (?P<mark>->|--|[{{}}\[\];,=:+])
    | (?P<word>-?(?:\d+\.?\d*|\.\d+)(?:[eE][-+]?\d+)?(?![\w.])
        | (?:\w|[^\x00-\x7f\s])(?:[\w.]|[^\x00-\x7f\s])*+)
    | (?P<other>.))""",
    re.VERBOSE,
)
_KEYWORDS = ("strict", "graph", "digraph", "subgraph", "node", "edge")


class _Html(str):
    """A string that was written between angle brackets."""


class _Token(NamedTuple):
    """``kind`` is "id", "end", or the keyword or mark itself."""

    kind: str
    text: str
    line: int


@dataclass
class _Scope:
    """A subgraph's defaults lie over its parent's, as those are whenever it is opened."""

    node: ChainMap[str, str] = field(default_factory=ChainMap)
    edge: ChainMap[str, str] = field(default_factory=ChainMap)
    members: dict[str, None] = field(default_factory=dict)
    named: dict[str, "_Scope"] = field(default_factory=dict)


def read_dot(document: Document) -> Network:
    text = document.text
    if 2 * (text.count("->") + text.count("--")) > MAX_PROCESSES:
        _count_ahead(document)
    network = _Parser(document).graph()
    for key, node in zip(network.index, network.nodes, strict=True):
        label = node.values.get("label", "")
        # A table or a record is a drawing, and no name.
        if not isinstance(label, _Html) and not ("record" in node.values.get("shape", "") and "|" in label):
            node.label = _unescaped(node.values.pop("label", ""), key)
        place = node.values.pop("pos", "").rstrip("!").split(",")
        node.position = (place[0], place[1]) if len(place) > 1 else None
    return network


def _count_ahead(document: Document) -> None:
    """Operators and the names beside them show a graph past the limits long before parsing would."""
    bare = re.sub(
        f"{_STRING}|{_COMMENT}",
        lambda x: re.sub(r"\W", "_", x[0][1:-1]) if x[0][0] == '"' else " ",
        document.text,
    )
    check_counts(document, edges=bare.count("->") + bare.count("--"))
    names = {*re.findall(r"-[->]\s*+(\w++)", bare), *re.findall(r"[\s;{](\w++)\s*+-[->]", bare)}
    check_counts(document, nodes=len(names - set(_KEYWORDS)) if ":" not in bare and "<" not in bare else 0)


def _unescaped(label: str, key: str) -> str:
    meanings = {"N": key, "n": " ", "l": " ", "r": " "}
    return html.unescape(re.sub(r"\\(.)", lambda escape: meanings.get(escape[1], escape[1]), label))


def _tokens(document: Document) -> Iterator[_Token]:
    text, at, counted_to, line = document.text, 0, 0, 1
    while (match := _TOKEN.match(text, at)) and (kind := match.lastgroup):
        word, start, at = match[kind], match.start(kind), match.end()
        line += text.count("\n", counted_to, start)
        counted_to = start
        if kind == "mark":
            yield _Token(word, word, line)
        elif kind == "word":
            yield _Token(word.lower() if word.lower() in _KEYWORDS else "id", word, line)
        elif kind == "string":
            yield _Token("id", word[1:-1].replace("\\\n", "").replace('\\"', '"'), line)
        elif word == "<":
            at = _html_end(document, start)
            yield _Token("id", _Html(text[start + 1 : at - 1]), line)
        elif kind == "other":
            cause = (
                "a quotation mark is never closed" if word == '"' else f"{quoted(word)} needs quotes in DOT"
            )
            raise document.error(line, cause + ".")
    yield from itertools.repeat(_Token("end", "", line))


def _html_end(document: Document, start: int) -> int:
    depth = 0
    for bracket in re.compile("[<>]").finditer(document.text, start):
        depth += 1 if bracket[0] == "<" else -1
        if depth == 0:
            return bracket.end()
        if depth > MAX_DEPTH:
            break
    raise document.error_at(start, "a '<' is never closed.")


class _Parser:
    """Recursive descent; each method reads the piece of the grammar it is named for."""

    def __init__(self, document: Document) -> None:
        self.document = document
        self.network = Network(document, y_up=True)
        self.tokens = _tokens(document)
        self.next = next(self.tokens)
        self.strict = self.directed = False
        self.joined: dict[tuple[str | None, ...], dict[str, str]] = {}
        self.edge_count = 0

    def accept(self, *kinds: str) -> _Token | None:
        if self.next.kind not in kinds:
            return None
        token, self.next = self.next, next(self.tokens)
        return token

    def unexpected(self, wanted: str) -> InputError:
        found = "the file ends" if self.next.kind == "end" else f"{quoted(self.next.text)} stands"
        return self.document.error(self.next.line, f"{found} where DOT needs {wanted}.")

    def expect(self, *kinds: str) -> _Token:
        if token := self.accept(*kinds):
            return token
        raise self.unexpected(" or ".join("a name" if kind == "id" else f"'{kind}'" for kind in kinds))

    def name(self) -> str:
        parts = [self.expect("id").text]
        while self.accept("+"):
            parts.append(self.expect("id").text)
        return "".join(parts) if parts[1:] else parts[0]

    def graph(self) -> Network:
        self.strict = bool(self.accept("strict"))
        self.directed = self.expect("graph", "digraph").kind == "digraph"
        if self.next.kind == "id":
            self.name()
        self.block(_Scope(), 0)
        self.accept(";")
        if self.next.kind != "end":
            raise self.document.error(self.next.line, "more follows the graph; a file must hold just one.")
        return self.network

    def block(self, scope: _Scope, depth: int) -> None:
        if depth > MAX_DEPTH:
            raise self.document.error(self.next.line, f"subgraphs are nested more than {MAX_DEPTH} deep.")
        self.expect("{")
        while not self.accept("}"):
            if self.next.kind == "end":
                raise self.unexpected("'}'")
            if keyword := self.accept("graph", "node", "edge"):
                given = self.attributes()
                if keyword.kind != "graph":
                    (scope.node if keyword.kind == "node" else scope.edge).update(given)
            elif not self.accept(";"):
                self.statement(scope, depth)

    def statement(self, scope: _Scope, depth: int) -> None:
        line, first = self.next.line, None
        if self.next.kind == "id":
            first = self.name()
            if self.accept("="):
                self.name()
                return
        ends = [self.end(scope, depth, first)]
        while operator := self.accept("->", "--"):
            if (operator.kind == "->") != self.directed:
                right = (
                    "a digraph joins nodes with '->'" if self.directed else "a graph joins nodes with '--'"
                )
                raise self.document.error(operator.line, f"{right}, not '{operator.kind}'.")
            ends.append(self.end(scope, depth))
        given = self.attributes()
        if len(ends) == 1 and first is not None:
            for key in ends[0]:
                self.network.nodes[self.network.index[key]].values.update(given)
        for sources, targets in itertools.pairwise(ends):
            self.edge_count += len(sources) * len(targets)
            check_counts(self.document, edges=self.edge_count)
            for source, target in itertools.product(sources, targets):
                self.edge(source, target, scope, given, line)

    def edge(self, source: str, target: str, scope: _Scope, given: dict[str, str], line: int) -> None:
        values = {
            name: value for defaults in scope.edge.maps[::-1] for name, value in defaults.items()
        } | given
        key = values.pop("key", None)
        if self.strict or "key" in given:
            pair = (source, target) if self.directed else sorted((source, target))
            same = (*pair, None if self.strict else key)
            if self.joined.setdefault(same, values) is not values:
                self.joined[same].update({name: value for name, value in given.items() if name != "key"})
                rule = (
                    "The graph is strict: a repeated edge" if self.strict else "An edge repeated with its key"
                )
                self.document.note(f"{rule} is one edge, with its last weight.")
                return
        self.network.join(source, target, values, line)

    def end(self, scope: _Scope, depth: int, first: str | None = None) -> list[str]:
        """The nodes at one end of an edge: a list of them, or all those of a subgraph."""
        if first is None and self.next.kind in ("subgraph", "{"):
            inner = _Scope(scope.node.new_child(), scope.edge.new_child())
            if self.accept("subgraph") and self.next.kind == "id":
                inner = scope.named.setdefault(self.name(), inner)
            if self.next.kind == "{":
                self.block(inner, depth + 1)
            scope.members.update(inner.members)
            return list(inner.members)
        keys = [self.node(scope, self.name() if first is None else first)]
        while self.accept(","):
            keys.append(self.node(scope, self.name()))
        return keys

    def node(self, scope: _Scope, key: str) -> str:
        if (key := composed(key)) not in self.network.index:
            self.network.declare(key, self.next.line).values.update(scope.node)
        scope.members[key] = None
        while self.accept(":"):
            self.name()
        return key

    def attributes(self) -> dict[str, str]:
        values = {}
        while self.accept("["):
            while not self.accept("]"):
                name = self.name()
                values[name] = self.name() if self.accept("=") else "true"
                self.accept(",", ";")
        return values
