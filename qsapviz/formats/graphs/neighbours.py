"""Adjacency lists that say what they are: ``a: b c``, ``a: b(5), c(3)``, and NetworkX's two kinds."""

import re
from collections.abc import Iterator

from qsapviz.formats.cells.splitting import COMMENT_MARKS, TUPLE
from qsapviz.formats.content.network import Network
from qsapviz.formats.tables.network import attributes_in
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import composed, oddity
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.model import InputError
from qsapviz.words.wording import counted, quoted

NETWORKX = r"#.*\n# GMT .*\n#"
_HEAD = re.compile(rf"""({TUPLE}|"[^"]++"|[^:,;\t>]{{1,80}}?)\s*+(:(?![/:\\]|\d\d\b)|->|→)\s*+""")
_DEGREE = re.compile(r"(.+)[\s,](\d{1,9})")
_WORD = re.compile(rf'"[^"]*+"|{TUPLE}|[^\s,]+')
_AMOUNT = r"[-+]?[\d.]++(?:[eE][-+]?\d++)?"
_WEIGHED = re.compile(
    rf"""[(\[]\s*+([^\s,()]++)\s*+,\s*+({_AMOUNT})\s*+[)\]]|([^\s,;:=(\[{{]++)\s*+(?:[:=]\s*+({_AMOUNT})|[(\[]({_AMOUNT})[)\]])"""
)

Line = tuple[int, str]
Listing = tuple[int, str, list[tuple[str, dict[str, str]]]]


def has_neighbours(document: Document) -> bool:
    lines = document.opening_lines(*COMMENT_MARKS)
    if _is_multiline(lines):
        return True
    if len(lines) > 2 and not _HEAD.match(lines[0]):
        lines = lines[1:]
    heads = [match for match in map(_HEAD.match, lines) if match]
    if not lines or len(heads) < len(lines) or len({match[2] for match in heads}) > 1:
        return False
    keys = [match[1] for match in heads]
    rests = [match.string[match.end() :] for match in heads]
    if heads[0][2] != ":":
        return _are_lists_after_arrows(keys, rests)
    # A name may have a colon too, as in host:8080.
    if all(re.match(r"[^:]*+:\d", line) for line in lines) and not all(map(is_whole, keys)):
        return False
    return not _are_weighed_pairs(keys, rests) and _list_one_another(set(keys), " ".join(rests))


def _are_lists_after_arrows(keys: list[str], rests: list[str]) -> bool:
    """``1 -> 2 3 4``. With one number after each target, or one target, these are arrows."""
    lists = list(map(_WORD.findall, rests))
    sizes = set(map(len, lists))
    numbers = all(is_whole(word) for words in lists for word in words)
    return len(set(keys)) == len(keys) and (0 in sizes or (numbers and (len(sizes) > 1 or max(sizes) > 2)))


def _are_weighed_pairs(keys: list[str], rests: list[str]) -> bool:
    """``a b: 5``"""
    are_pairs = all(re.fullmatch(r"\S+[ ,]+\S+", key) and key[0] != "(" for key in keys)
    return are_pairs and all(len(words) == 1 and is_number(words[0]) for words in map(_WORD.findall, rests))


def _list_one_another(keys: set[str], rest: str) -> bool:
    """Whether some key is among the words after the colons, or all are numbers."""
    words = {*re.findall(TUPLE, rest), *re.findall(r"[\w.-]+", rest)}
    named = {key.strip("'\"").split()[-1] for key in keys if key.strip("'\" ")} | keys
    return all(map(is_whole, keys | words)) or not named.isdisjoint(words)


def _is_multiline(lines: list[str]) -> bool:
    """NetworkX's multiline form: a node and its degree, then a line with attributes for each neighbour."""
    heads = [line for line in lines if not _is_neighbour_line(line)]
    return 0 < len(heads) < len(lines) and all(_DEGREE.fullmatch(line) for line in (lines[0], *heads))


def _is_neighbour_line(text: str) -> bool:
    return text.endswith("}") and "{" in text


def read_neighbours(document: Document) -> Network:
    by_networkx = bool(re.match(NETWORKX, document.text))
    network, heads = Network(document, open_ended=True), set[str]()
    for line, head, neighbours in _listings(document, by_networkx):
        if by_networkx and head in heads:
            raise document.error(
                line, f"{quoted(head)} starts two lines. A name with a space cannot be read here."
            )
        network.mention(head, line)
        heads.add(composed(head))
        for name, values in neighbours:
            network.link(head, name, values, line)
    _check_names(network, heads, by_networkx)
    network.sort_if_numbered()
    document.note("Arcs go from each node to those that it lists.")
    return network


def _listings(document: Document, by_networkx: bool) -> Iterator[Listing]:
    """Each node with its neighbours, in whichever notation the file has."""
    lines, opening = document.lines(*COMMENT_MARKS), document.opening_lines(*COMMENT_MARKS)
    if not opening:
        raise InputError("The file holds only comments.")
    no_edges = by_networkx and all(re.fullmatch(rf"(?:{TUPLE}|\S+) 0", text) for text in opening)
    if _is_multiline(opening) or no_edges:
        return _multiline(document, lines)
    if not by_networkx and _HEAD.match(opening[-1]):
        return _after_marks(document, lines)
    marks = [mark for mark in "\t;|," if any(mark in re.sub(TUPLE, "", text) for text in opening)]
    word = re.compile(rf'"[^"]*+"|{TUPLE}|[^{marks[0]}\s][^{marks[0]}]*+') if marks else _WORD
    return ((line, *_plain(word.findall(text) or [text])) for line, text in lines)


def _check_names(network: Network, heads: set[str], by_networkx: bool) -> None:
    """A piece of a name, or of another notation, must not pass for a node."""
    document = network.document
    wordy = not any(map(is_number, heads))
    for name, node in zip(network.index, network.nodes, strict=True):
        if by_networkx and name not in heads:
            raise document.error(
                node.line, f"{quoted(name)} starts no line. A name with a space cannot be read here."
            )
        if not by_networkx and (
            cause := oddity(name) or (wordy and is_number(name) and "is a number among names")
        ):
            raise document.error(node.line, f"{quoted(name)} {cause}. Write each line like 'a: b c'.")


def _plain(words: list[str]) -> tuple[str, list[tuple[str, dict[str, str]]]]:
    head, *names = (word.strip('" ') for word in words)
    return head, [(name, {}) for name in names]


def _multiline(document: Document, lines: Iterator[Line]) -> Iterator[Listing]:
    for line, text in lines:
        if not (head := _DEGREE.fullmatch(text)):
            raise document.error(line, f"{quoted(text)} stands where a node and its degree should.")
        neighbours = []
        for _ in range(int(head[2])):
            at, text = next(lines, (line, ""))
            if not _is_neighbour_line(text):
                raise document.error(
                    at, f"{quoted(head[1])} should have {counted(int(head[2]), 'neighbour')}."
                )
            name, brace, rest = text.partition("{")
            neighbours.append((name.rstrip(" \t,"), attributes_in(document, brace + rest, at)))
            check_counts(document, edges=len(neighbours))
        yield line, head[1], neighbours


def _after_marks(document: Document, lines: Iterator[Line]) -> Iterator[Listing]:
    spaced = any(
        " " in match[1] for match in map(_HEAD.match, document.opening_lines(*COMMENT_MARKS)) if match
    )
    announced, count = None, 0
    for k, (line, text) in enumerate(lines):
        head = _HEAD.match(text)
        if head is None and k == 0:
            announced = int(text) if is_whole(text) else None
            document.leave_out(f"Skipped {quoted(text)} above the lists.")
        elif head is None:
            raise document.error(
                line, f"{quoted(text)} is not a node, a colon and its neighbours, as the other lines are."
            )
        else:
            count += 1
            name = re.sub(r"(?i)^(?:node|vertex) (?=\d+$)", "", head[1].strip("'\""))
            yield (
                line,
                name,
                _listed(document, text[head.end() :], line, spaced and name == head[1], is_whole(name)),
            )
    if announced is not None and announced < count:
        raise InputError(f"The first line announces {counted(announced, 'node')}, but {count:,} follow.")


def _listed(
    document: Document, text: str, line: int, spaced: bool, numbered: bool
) -> list[tuple[str, dict[str, str]]]:
    """The neighbours in what follows the colon. ``spaced`` names have spaces, so only commas part them."""
    text = re.sub(r"\s#.*", "", text).rstrip(",; ")
    if text[:1] + text[-1:] in ("[]", "{}"):
        text = text[1:-1]
    text = text.replace("->", ",").replace("→", ",")
    check_counts(document, edges=max(text.count(","), text.count(" ") // 3))
    if text.strip() in ("", "-", "none", "None", "∅"):
        return []
    if not spaced and len(text) < 1e6 and not _WEIGHED.sub("", text).strip(" ,;\t"):
        found = _WEIGHED.findall(text)
        return [((x[0] or x[2]).strip("'\""), {"weight": x[1] or x[3] or x[4]}) for x in found]
    if spaced and "(" not in text:
        return [(name.strip(" '\""), {}) for name in text.split(",")]
    return _with_bare_weights(text, numbered)


def _with_bare_weights(text: str, numbered: bool) -> list[tuple[str, dict[str, str]]]:
    """``b 5 c 3`` is two neighbours with weights. Among ``numbered`` nodes that needs commas: ``2 5, 3 3``."""
    groups = [part.split() for part in text.split(",")]
    words = [word.strip("'\"") for word in _WORD.findall(text)]
    in_pairs = len(groups) > 1 and all(len(group) == 2 for group in groups) and "(" not in text
    if (in_pairs or not numbered) and len(words) % 2 == 0 and all(map(is_number, words[1::2])):
        return [(name, {"weight": weight}) for name, weight in zip(words[::2], words[1::2], strict=True)]
    return [(word, {}) for word in words]
