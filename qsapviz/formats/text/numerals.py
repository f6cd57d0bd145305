"""Numbers as people write them: decimal points or commas, grouped thousands, and words for forbidden."""

import math
import re
from collections.abc import Callable, Sequence

import numpy as np

from qsapviz.formats.files.source import Source
from qsapviz.formats.text.document import Document, Report
from qsapviz.formats.text.options import Ambiguous, ReadOptions
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.words.wording import quoted

FORBIDDEN_WORDS = frozenset({"inf", "+inf", "infinity", "∞", "forbidden", "null"})
SPREADSHEET_ERROR = re.compile(r"#(?:N/A|NV|NAME\?|[A-Z/0¡]{3,8}!)|Err:5\d\d")
_GROUPING = " \u00a0\u202f\u2009'’"
_MARKS = {"point": "a decimal point: 1,234.5", "comma": "a decimal comma: 1.234,5"}


def _pattern(decimal: str, thousands: str) -> re.Pattern[str]:
    whole = rf"(?:[1-9]\d{{0,2}}(?:[{thousands}{_GROUPING}]\d{{3}})++|\d++)"
    return re.compile(rf"[-+−]?(?:{whole}(?:[{decimal}]\d*+)?|[{decimal}]\d++)(?:[eE][-+]?\d++)?", re.ASCII)


_PATTERNS = {"point": _pattern(".", ","), "comma": _pattern(",", ".")}
_WRITTEN_AS_FLOAT = re.compile(r"\d{1,15}[.,]0+|\d\.\d{6,20}e\+\d\d|\d(?:\.\d{1,20})?E\+\d\d", re.ASCII)
_TO_PYTHON = {
    "point": str.maketrans("−", "-", "," + _GROUPING),
    "comma": str.maketrans("−,", "-.", "." + _GROUPING),
}


class Exact(str):
    """A number read already, as from a workbook: in Python's spelling, whatever the text beside it uses."""


def is_number(text: str) -> bool:
    """Whether the text is a cost under either decimal mark."""
    if text.isdigit():
        return text.isascii()
    return bool(
        _PATTERNS["point"].fullmatch(text)
        or _PATTERNS["comma"].fullmatch(text)
        or text.lower() in FORBIDDEN_WORDS
    )


def is_whole(text: str) -> bool:
    """Whether the text is a count or an index."""
    return text.isascii() and text.isdigit() and len(text) < 19


def is_zero(text: str) -> bool:
    return not text.lower().partition("e")[0].strip("+-0.,") and "0" in text


def rough_value(text: str) -> float:
    """The number under the first decimal mark that fits, for guessing with; NaN for any other text."""
    marks = (mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text))
    return next((float(text.translate(_TO_PYTHON[mark])) for mark in marks), math.nan)


def read_numbers(
    document: Document,
    texts: Sequence[str],
    place: Callable[[int], str],
    separator: str = "",
    blanks: frozenset[str] = frozenset(),
) -> Floats:
    """The values of cells that belong together and so share a decimal mark; NaN for ``blanks``.

    ``place`` says where the k-th cell is, and ``separator`` is what divides the file's cells.
    """

    def where(text: str) -> str:
        return place(texts.index(text))

    distinct = [text for text in dict.fromkeys(texts) if text not in blanks]
    mark = _decimal_mark(document, distinct, where, separator)
    values = dict.fromkeys(blanks, math.nan)
    for text in distinct:
        if isinstance(text, Exact):
            values[text] = float(text)
        elif _PATTERNS[mark].fullmatch(text):
            values[text] = float(text.translate(_TO_PYTHON[mark]))
        elif text.lower() in FORBIDDEN_WORDS:
            values[text] = math.inf
            continue
        elif is_number(text):
            raise InputError(f"{where(text)}: {quoted(text)} does not fit the decimal {mark} of the rest.")
        else:
            cause = f"{quoted(text)} is not a number" if text else "the number is missing"
            if SPREADSHEET_ERROR.fullmatch(text):
                cause = f"{quoted(text)} is a spreadsheet's error, where a number should be"
            raise InputError(f"{where(text)}: {cause}.")
        if not abs(values[text]) <= MAX_MAGNITUDE:
            raise InputError(f"{where(text)}: {quoted(text)} is beyond the limit of {MAX_MAGNITUDE:g}.")
    return np.fromiter(map(values.__getitem__, texts), float, len(texts))


def read_number(text: str) -> float:
    """One typed number, by the rules for a table's cell."""
    text = text.strip()
    if not is_number(text):
        raise InputError(f"{quoted(text)} is not a number.")
    try:
        alone = Document(Source("", b""), "graph", Report(ReadOptions()))
        return float(read_numbers(alone, [text], lambda _: "The number")[0])
    except Ambiguous:
        either = f"{text.replace(',', '')} or {text.replace(',', '.')}"
        raise InputError(
            f"The comma in {quoted(text)} may start decimals or group thousands. Write {either}."
        ) from None


def _decimal_mark(document: Document, texts: list[str], where: Callable[[str], str], separator: str) -> str:
    given = document.answer("decimal", tuple(_MARKS))
    doubtful = None
    for text in texts:
        if ("." in text or "," in text) and not isinstance(text, Exact):
            fits = [mark for mark, pattern in _PATTERNS.items() if pattern.fullmatch(text)]
            if len(fits) == 1:
                if fits[0] == "comma":
                    document.note(f"Commas in numbers are decimal marks, as in {quoted(text)}.")
                return fits[0]
            doubtful = doubtful or (text if fits else None)
    if doubtful is None:
        return "point"
    # Semicolons are how spreadsheets save where the comma is the decimal mark.
    usual = "comma" if separator == ";" else "point"
    if usual == "point" and "." in doubtful and not given:
        return usual
    if usual == "comma" and "," in doubtful:
        mark = document.choose("decimal", "Decimal mark", _MARKS, usual)
    else:
        question = f"{where(doubtful)}: the mark in {quoted(doubtful)} may start decimals or group thousands."
        mark = document.ask("decimal", question, _MARKS)
    document.note(
        f"Numbers have a decimal {mark}: {quoted(doubtful)} is {doubtful.translate(_TO_PYTHON[mark])}."
    )
    return mark


def as_index(name: str) -> str:
    """``3`` for a whole number that a program wrote as ``3.0`` or ``3.000e+00``; other names as they are."""
    if _WRITTEN_AS_FLOAT.fullmatch(name):
        value = float(name.replace(",", "."))
        return str(int(value)) if value.is_integer() else name
    return name
