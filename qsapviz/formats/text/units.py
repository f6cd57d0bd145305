"""Numbers that carry a unit or a caption, such as ``5 MB/s`` and ``w=5``."""

import re
from collections.abc import Callable, Sequence

from qsapviz.formats.text.numerals import is_number
from qsapviz.model import InputError
from qsapviz.words.wording import quoted

_AMOUNT = re.compile(
    r"((?:[^\W\d]{1,20} ?[=:]|[$€£(\[])?) ?([-+−]?[\d.,]{1,40}+(?:[eE][-+]?\d{1,3})?) ?"
    r"((?:[^\W\d]{1,20}+(?:[/ ][^\W\d]{1,20}+){0,2}|[%$€£)\]])?)"
)
MEASURE = re.compile(r"(?i)(?:[kmgt]i?)?(?:b|bits?|bytes?)(?:/s|ps|/sec)?|[mµun]s")


def _parts(text: str) -> tuple[str, str] | None:
    """The number, and what surrounds it."""
    match = _AMOUNT.fullmatch(text if text.isascii() else " ".join(text.split()))
    if match is None or not is_number(match[2]) or not (match[1] or match[3]):
        return None
    return match[2], re.sub(r"(?<=[a-z]{3})s$", "", match[1].replace(" ", "") + match[3])


def are_amounts(texts: Sequence[str]) -> bool:
    """Whether every text is a number with the same unit, or with some unit of data or time."""
    parts = [_parts(text) for text in texts if not is_number(text)]
    units = {part[1] if part else "" for part in parts}
    if not units or "" in units:
        return False
    return (len(units) == 1 and len(parts) == len(texts)) or all(map(MEASURE.fullmatch, units))


def without_unit(texts: list[str], place: Callable[[int], str]) -> tuple[list[str], str]:
    """The bare numbers and the unit that they share; otherwise the texts as they are. Blanks stay."""
    distinct = [text for text in dict.fromkeys(texts) if text and text != "0"]
    parts = {}
    for text in distinct:
        if (part := _parts(text)) is None:
            return texts, ""
        parts[text] = part
    if not parts:
        return texts, ""
    unit = parts[distinct[0]][1]
    for text in (text for text in distinct if parts[text][1] != unit):
        raise InputError(
            f"{place(texts.index(text))}: {quoted(text)} has another unit than {quoted(distinct[0])}. "
            "Give every value in one unit."
        )
    return [parts[text][0] if text in parts else text for text in texts], unit


def unit_in_heading(heading: str) -> str:
    """``MB`` for "memory (MB)" or "memory_MB"; empty if it ends in no unit of data or time."""
    *rest, last = re.split(r"[\s_(\[]+", heading.rstrip(")] "))
    return last if rest and MEASURE.fullmatch(last) else ""
