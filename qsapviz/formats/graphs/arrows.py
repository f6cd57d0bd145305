"""Edges as people type them: ``a -> b 5``, ``a - b: 5``, ``a --5--> b``, ``a -> b, c`` and ``(a, b) 5``."""

import itertools
import re
from collections import Counter
from functools import cache
from typing import NamedTuple

from qsapviz.formats.cells.splitting import COMMENT_MARKS
from qsapviz.formats.content.network import Network
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.document import Document, check_counts
from qsapviz.formats.text.names import oddity
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.words.wording import counted, quoted

_NUMBER = r"[-+−]?\d[\d.,]{0,40}+(?<![,])(?:[eE][-+]?\d{1,3})?"
_ARROW = re.compile(
    rf"-{{1,3}}+ ?[(\[|]?({_NUMBER})[)\]|]? ?-{{1,3}}+>|(<[-=]{{1,3}}+>?|[-=–—]{{1,3}}+>|--|[→←↔⇒⟶—]|(?<=\s)[-–](?=\s))"
)
_PLAIN = re.compile(r"(\w++) (->|--?) (\w++(?::? [\d.]++)?)")
_HYPHEN = re.compile(r"()([-–])(?<=\w.)(?<!\d[eE].)(?=\w)")
_AMOUNT = rf"{_NUMBER}(?: ?[^\W\d][^\W\d]{{0,9}}(?:/s)?)?"
_PAIR = re.compile(
    rf"\(([^(),]++),([^(),]++)\)(?=\s*+[:=,]?\s*+{_AMOUNT}$)"
    rf"|([\w.]++)(?:, ?| )([\w.]++)(?=\s*+(?::\s|=)\s*+{_AMOUNT}$)"
)
_MARKED = re.compile(
    rf"[(\[]([^()\[\]]*\d[^()\[\]]*)[)\]]$|(?:[:=]|\s(?=\w+ ?=))\s*+((?:\w+ ?[=:] ?)?{_AMOUNT})$"
)
_BARE = re.compile(rf"[\s,;]\s*+({_NUMBER}(?: ?(?i:[kmgt]?i?b(?:it|yte)?s?(?:/s|ps)?))?)$")
_BULLET = re.compile(r"^(?:[-*•]|\d+[.)])\s+(?=[^\W\d])")
_NUMBERED = re.compile(r"(.*\S) \d+")
_LONGEST = 2000


class _Chain(NamedTuple):
    """``parts`` lie between the arrows; the last still has the weight."""

    line: int
    parts: list[str]
    arrows: list[str]
    labels: list[str]


def _bare(text: str) -> str:
    text = re.sub(r"\s(?:#|//).*", "", text) if "#" in text or "//" in text else text
    return _BULLET.sub("", text).rstrip(";, \t")


def _statements(text: str) -> list[str]:
    """The line, or its pieces if it is several arrows such as ``a -> b, b -> c``."""
    text = _bare(text)
    if text.count(">") < 2:
        return [text]
    pieces = re.split(r"[;,]\s*+", text[1:-1] if text[0] + text[-1] == "{}" else text)
    return pieces if all("->" in piece for piece in pieces) else [text]


def _opening(document: Document) -> list[str]:
    return [piece for text in document.opening_lines(*COMMENT_MARKS) for piece in _statements(text)]


def _chain(line: int, text: str, tight: bool) -> _Chain | None:
    if plain := _PLAIN.fullmatch(text):
        return _Chain(line, [plain[1], plain[3]], [plain[2]], [""])
    if len(text) > _LONGEST:
        return None
    pieces = (_HYPHEN if tight else _ARROW).split(text)
    if len(pieces) == 1 and (pair := _PAIR.match(text)):
        pieces = [pair[1] or pair[3], "", "->", f"{pair[2] or pair[4]}: {text[pair.end() :].lstrip(' :=,')}"]
    if len(pieces) == 4:
        a, b = pieces[0].strip(), pieces[3].strip()
        return _Chain(line, [a, b], [pieces[2] or "->"], [pieces[1] or ""]) if a and b else None
    parts = [part.strip() for part in pieces[::3]]
    if len(parts) < 2 or not all(parts):
        return None
    return _Chain(line, parts, [arrow or "->" for arrow in pieces[2::3]], [x or "" for x in pieces[1::3]])


def _is_plausible(chain: _Chain | None) -> bool:
    """Not a row of a table with an arrow in a name, nor of a matrix with dashes for zeros."""
    if chain is None or any(re.search(r"[\t;|,]|^-|\d \d", part) for part in chain.parts[:-1]):
        return False
    last = _MARKED.sub("", chain.parts[-1])
    name = _BARE.sub("", last).strip()
    return not re.search(r"[\t;|]|\d \d|(?:^| )-", name) and ("," not in name or name == last.strip())


def _is_tight(lines: list[str]) -> bool:
    """Whether the lines are like ``A-B 5``. A hyphen is part of a name unless the halves recur as names."""
    found = [re.fullmatch(rf"(\w++)[-–](\w++)(?:[\s:=,]++({_NUMBER}))?", line) for line in lines]
    pairs = [match for match in found if match and is_number(match[3] or "1")]
    if not pairs or len(pairs) < len(lines) - 1 or len({bool(match[3]) for match in pairs}) > 1:
        return False
    uses = Counter(name for match in pairs for name in match.groups()[:2])
    return len(set(map(is_whole, uses))) == 1 and (max(uses.values()) > 1 or len(lines) == 1)


def has_arrows(document: Document) -> bool:
    lines = _opening(document)
    if any(end_columns(re.split(r"[,;\t]", line)) for line in lines[:3]):
        return False
    several = [line for line in lines if not line.isalnum()]
    count = sum(_is_plausible(_chain(0, line, False)) for line in several)
    return (
        count > 0 and count >= max(0.6 * len(several), len(several) - 3 - len(several) // 10)
    ) or _is_tight(lines)


def read_arrows(document: Document) -> Network:
    check_counts(document, edges=max(map(document.text.count, ("->", " - ", " -- "))))
    chains, others = _chains(document)
    network = Network(document, open_ended=True)
    _add_chains(network, chains)
    _account_for(network, others, chains[0].line)
    for name, node in zip(network.index, network.nodes, strict=True):
        if cause := oddity(name) or (re.search(r"\d \d", name) and "is several numbers"):
            raise document.error(node.line, f"{quoted(name)} {cause}. Write each arc like 'a -> b 5'.")
    network.sort_if_numbered()
    return network


def _chains(document: Document) -> tuple[list[_Chain], list[tuple[int, str]]]:
    """The lines that have arrows, and the others."""
    tight = _is_tight(_opening(document))
    chains: list[_Chain] = []
    others: list[tuple[int, str]] = []
    starts: set[str] = set()
    for line, text in ((k, x) for k, whole in document.lines(*COMMENT_MARKS) for x in _statements(whole)):
        chain = _chain(line, text, tight)
        if chain and (chains or not _is_heading(chain)):
            chains.append(chain)
            starts.add(chain.parts[0])
            check_counts(document, len(starts), len(chains))
        elif text:
            others.append((line, text))
            check_counts(document, nodes=len(others) - 10)
    if not chains:
        raise document.error(1, "no line is like 'a -> b 5'.")
    return chains, others


def _add_chains(network: Network, chains: list[_Chain]) -> None:
    sources = {_unquoted(part) for chain in chains for part in chain.parts[:-1]}
    stems = {match[1] for match in map(_NUMBERED.fullmatch, sources) if match}
    from_first = _lists_neighbours(network.document, chains)
    weighed = cache(lambda text: _weighed(text, sources, stems))
    for chain in chains:
        last, values = weighed(chain.parts[-1])
        groups = [_names(part) for part in (*chain.parts[:-1], last)]
        for k, (arrow, label) in enumerate(zip(chain.arrows, chain.labels, strict=True)):
            for a, b in itertools.product(groups[0 if from_first else k], groups[k + 1]):
                _add(network, a, arrow, b, {"weight": label} if label else values, chain.line)


def _is_heading(chain: _Chain) -> bool:
    first, rest = chain.parts[0].lower(), chain.parts[1].lower().replace(":", " ").split()
    return (
        (first, rest[0]) in (("from", "to"), ("source", "target")) and not is_number(rest[-1])
        if rest
        else False
    )


def _lists_neighbours(document: Document, chains: list[_Chain]) -> bool:
    """Textbooks print an adjacency list as ``0 -> 1 -> 2``, with a line for every node."""
    heads = {chain.parts[0] for chain in chains}
    if len(heads) < len(chains) or len(chains) < 3 or all(len(chain.parts) == 2 for chain in chains):
        return False
    if not all(heads.issuperset(chain.parts) for chain in chains):
        return False
    choices = {"edges": "a path through its nodes", "adjacency": "a node, then its neighbours"}
    return document.ask("layout", "Every node starts one line. What is a line?", choices) == "adjacency"


def _weighed(text: str, sources: set[str], stems: set[str]) -> tuple[str, dict[str, str]]:
    """The name and the attributes in what follows the last arrow. "Task 2" is a name if there is a "Task 1"."""
    if _unquoted(text) in sources:
        return text, {}
    if (match := _MARKED.search(text)) and match.start():
        inside = match[1] or match[2]
        pairs = re.findall(r'(\w++) ?[=:] ?("[^"]*+"|[^\s,;]++)', inside)
        values = {name: value.strip('"') for name, value in pairs} or {"weight": inside.strip()}
        return text[: match.start()].rstrip(" :,"), values
    if (match := _BARE.search(text)) and (
        name := text[: match.start()].rstrip(" \t,;")
    ) not in stems - sources:
        return name, {"weight": match[1]}
    return text, {}


def _unquoted(name: str) -> str:
    return name[1:-1] if len(name) > 2 and name[0] == name[-1] in "'\"" else name


def _names(text: str) -> list[str]:
    if "," not in text or text[0] in "(\"'":
        return [_unquoted(text)]
    return [name.strip() for name in text.strip("{}[]").split(",")]


def _add(network: Network, a: str, arrow: str, b: str, values: dict[str, str], line: int) -> None:
    network.mention(a, line)
    back, both = arrow[0] in "<←↔", arrow == "↔" or (arrow[0], arrow[-1]) == ("<", ">")
    if both:
        network.document.note("An arrow with a head at each end is a flow in each direction.")
    if both or not back:
        network.link(a, b, values, line)
    if back:
        network.link(b, a, values, line)


def _account_for(network: Network, others: list[tuple[int, str]], first: int) -> None:
    """The lines with no arrow: a title, counts, or lone nodes."""
    document, numbered = network.document, all(map(is_whole, network.index))
    for line, text in others:
        words = text.split()
        if line < first and all(map(is_whole, words)):
            if not {len(network.nodes), len(network.edges)}.issuperset(map(int, words)):
                found = f"{counted(len(network.nodes), 'node')} and {counted(len(network.edges), 'arc')}"
                raise document.error(line, f"{quoted(text)} does not agree with the {found} below.")
        elif line < first and sum(word in network.index for word in words[:2]) < min(2, len(words)):
            document.leave_out(f"Skipped {quoted(text)} above the arcs.")
        elif len(words) == 1 and (is_whole(text) if numbered else not is_number(text)):
            network.mention(text, line)
        elif text == "-1" and line == others[-1][0]:
            document.leave_out("Skipped the closing '-1', which is no process.")
        else:
            raise document.error(
                line, f"{quoted(text)} is not an arc like 'a -> b 5', as the other lines are."
            )
