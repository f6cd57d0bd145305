"""What an attribute or a column means, judged by its name and its values."""

import itertools
import re
from collections.abc import Sequence

from qsapviz.formats.text.numerals import is_whole


def vocabulary(text: str) -> tuple[str, ...]:
    return tuple(text.split())


# Likeliest first.
FLOW_WORDS = vocabulary(
    "flow weight value volume traffic bandwidth bw data size bytes communication comm cost amount load "
    "rate count messages capacity w gewicht poids peso quantity qty packets weights flows flux fluss menge "
    "anzahl calls freq frequency msgs nbytes"
)
LENGTH_WORDS = vocabulary("distance length dist latency delay hops cost weight value w len")
SPEED_WORDS = vocabulary("bandwidth bw speed throughput rate capacity gbps mbps bandbreite durchsatz débit")
EXECUTION_WORDS = vocabulary(
    "execution exec weight cost load work workload computation comp runtime time duration"
)
IDENTIFIER, FLAG, DATE, DRAWING = "an identifier", "a flag", "a date", "part of the drawing"
# Words that settle what a name means wherever they stand in it, and words that do so only on their own.
_TELLING = {
    IDENTIFIER: (
        "id key index idx no suid uid uuid guid type group unnamed port pid tag",
        "nr row record seq serial class version status code step iteration line",
    ),
    FLAG: ("is has flag directed constraint selected visited visible hidden enabled", "active valid"),
    DATE: ("timestamp date datetime year start end created updated", "month day ts datum"),
    DRAWING: (
        "x y z r g b pos width height penwidth linewidth fontsize labelfontsize arrowsize minlen labeldistance "
        "labelangle color colour opacity thickness headport tailport ports arrow font stroke",
        "alpha zorder style curved angle layer lp",
    ),
}
_MEANINGS = {word: meaning for meaning, (words, _) in _TELLING.items() for word in words.split()}
_ALONE = {word: meaning for meaning, (_, words) in _TELLING.items() for word in words.split()}
_JOINED_ID = re.compile(
    r"(?:[ecnr]|edge|arc|link|node|row|record|object|obj|msg|message|flow|rel)id|(?:[sd]|src|dst)port"
)
_DATE = re.compile(
    r"\d{4}([-/.])\d\d?\1\d\d?(?!\d).*|\d\d?([-/.])\d\d?\2(?:\d\d){1,2}(?!\d).*|\d\d?:\d\d\b.*|\d{4}-\d\d"
)
_MONTH = r"(?:jan|feb|m[aä]r|apr|ma[yi]|jun|jul|aug|sep|o[ck]t|nov|de[cz])[a-z]{0,6}\.?"
_DAY = rf"(?:\d\d?\.? ?)?{_MONTH}(?: ?\d{{1,4}},?){{0,2}}|\d\d?\.\d\d?\.\d{{0,4}}|\d\d?/\d\d?"
_MOMENT = rf"{_DAY}|(?:19|20)\d\d"
_PERIOD = re.compile(rf"(?i)(?:{_MOMENT}) ?(?:[-–—→]|->|\.\.|to) ?(?:{_MOMENT})")
_CALL = re.compile(r"[^\W\d][\w.:<>~-]*+\(.*\)|[\w<>]++::\S++")
_UNIT = re.compile(r"(?<=\S)\s?[(\[].*")
_HUMP = re.compile(r"(?<=[a-z])(?=[A-Z])")
_WORD = re.compile(r"[^\W\d_]+|\d+")
_PORTS = set(vocabulary("22 25 53 80 443 1433 3306 5432 5672 6379 8080 8443 9092 9200 11211 27017"))
_YEAR = re.compile(r"19[5-9]\d|20[0-3]\d")
# 20240131, or seconds or milliseconds since 1970 that fall between 2001 and 2033.
_PACKED_DATE = re.compile(r"(?:19|20)\d\d(?:0[1-9]|1[0-2])(?:0[1-9]|[12]\d|3[01])|1\d{9}(?:\d{3})?(?:\.\d+)?")


def words_of(name: str) -> list[str]:
    """The lower-case words of a heading such as ``FromNodeId`` or ``Flow (MB/s)``, without the unit."""
    if name.isascii() and name.isalpha() and name.islower():
        return [name[:200]]
    name = _UNIT.sub("", name[:200])
    return _WORD.findall(_HUMP.sub(" ", name).casefold())


def rank(name: str, wanted: Sequence[str]) -> int | None:
    """How likely the name is to mean what is wanted: 0 is likeliest, None is not at all."""
    words = words_of(name)
    ranks = [wanted.index(word) for word in words if word in wanted]
    if not ranks or (len(words) > 1 and named_as(name)):
        return None
    return min(ranks) + (len(wanted) if len(words) > 1 else 0)


def names_weight(heading: str) -> bool:
    return rank(heading, FLOW_WORDS + LENGTH_WORDS) is not None


def named_as(name: str) -> str | None:
    """What the name says that its numbers are, if they are no quantity."""
    words = words_of(name)
    if name.strip() in ("#", "№") or any(map(_JOINED_ID.fullmatch, words)):
        return IDENTIFIER
    return next(filter(None, map(_MEANINGS.get, words)), None) or _ALONE.get(" ".join(words))


def is_run(texts: Sequence[str]) -> bool:
    """Whether the texts count up in ones."""
    return (
        len(texts) > 1
        and all(map(is_whole, texts))
        and all(int(b) - int(a) == 1 for a, b in itertools.pairwise(texts))
    )


def is_count(texts: Sequence[str]) -> bool:
    """Whether they count up from 0 or from 1."""
    return is_run(texts) and texts[0] in ("0", "1")


def are_dates(texts: Sequence[str]) -> bool:
    return bool(texts) and all(map(_DATE.fullmatch, texts))


def are_remarks(texts: Sequence[str]) -> bool:
    """Whether they are dates, spans of time such as "Jan - Mar", or functions such as ``main()``."""
    return are_dates(texts) or any(all(map(kind.fullmatch, texts[:200])) for kind in (_PERIOD, _CALL))


def are_packed_dates(texts: Sequence[str]) -> bool:
    """Round numbers of that size are more likely bytes."""
    return bool(texts) and all(map(_PACKED_DATE.fullmatch, texts)) and not all("000000" in x for x in texts)


def are_ports(texts: Sequence[str]) -> bool:
    return len(set(texts)) > 1 and set(texts) <= _PORTS and any(len(text) > 2 for text in texts)


def valued_as(texts: Sequence[str]) -> str | None:
    """What numbers under a name that says nothing appear to be, if they are no quantity."""
    are_years = len(texts) > 1 and all(map(_YEAR.fullmatch, texts)) and set(texts) != {"2000"}
    if are_years or are_packed_dates(texts):
        return DATE
    if are_ports(texts):
        return IDENTIFIER
    if set(texts) <= {"0", "1"}:
        return FLAG
    # Small examples do have flows of 1, 2 and 3.
    numbers = sorted(texts, key=lambda text: (len(text), text))
    if is_run(numbers) and (len(texts[0]) > 2 or (is_run(texts) and (len(texts) > 4 or texts[0] == "0"))):
        return IDENTIFIER
    return None
