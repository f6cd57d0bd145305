"""Formats that are a stream of words, wherever the lines break."""

import bisect
import itertools
import math
import re

import numpy as np

from qsapviz.formats.text.document import Document
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.words.wording import quoted

_CHUNK = 1 << 16
_SPACE = re.compile(r"\s")


class Tokens:
    """Splits the text a piece at a time, so that a header can be refused before the rest is touched.

    Each ``what`` names the expected value for the error message.
    """

    def __init__(self, document: Document, comment: str = "#") -> None:
        self._document = document
        self._text = document.text
        if comment in self._text:
            self._text = re.sub(rf"{comment}(?<!\S{comment}).*", "", self._text)
        self._start = self._end = self._next = 0
        self._first_line = 1
        self._words: list[str] = []
        self._ends: list[int] = []

    def more(self) -> bool:
        while self._next == len(self._words) and self._end < len(self._text):
            gap = _SPACE.search(self._text, self._end + _CHUNK)
            start, self._end = self._end, gap.end() if gap else len(self._text)
            if words := self._text[start : self._end].split():
                self._first_line += self._text.count("\n", self._start, start)
                self._start, self._words, self._next, self._ends = start, words, 0, []
        return self._next < len(self._words)

    def _line_of(self, k: int) -> int:
        """The line of the current piece's k-th word."""
        if not self._ends:
            lines = self._text[self._start : self._end].split("\n")
            self._ends = list(itertools.accumulate(len(line.split()) for line in lines))
        return self._first_line + bisect.bisect_right(self._ends, k)

    def next_line(self) -> int:
        return self._line_of(self._next if self.more() else self._next - 1)

    def error(self, cause: str) -> InputError:
        """An error at the word last taken."""
        return self._document.error(self._line_of(self._next - 1), cause)

    def word(self, what: str) -> str:
        if self._next == len(self._words) and not self.more():
            raise self.error(f"the file ends where {what} should follow.")
        self._next += 1
        return self._words[self._next - 1]

    def integer(self, what: str, low: float = 0, high: float = math.inf) -> int:
        word = self.word(what)
        digits = word[1:] if word[0] in "+-" else word
        if not (digits.isascii() and digits.isdigit() and len(digits) < 40):
            raise self.error(f"{what} must be a whole number, not {quoted(word)}.")
        if not low <= (value := int(word)) <= high:
            allowed = f"at least {low}" if high == math.inf else f"between {low} and {high}"
            raise self.error(f"{what} must be {allowed}, not {value}.")
        return value

    def number(self, what: str, low: float = -MAX_MAGNITUDE, high: float = MAX_MAGNITUDE) -> float:
        word = self.word(what)
        try:
            # Fortran writes its exponents with a D.
            value = float(word.lower().replace("d", "e").replace("_", "?"))
        except ValueError:
            raise self.error(f"{what} must be a number, not {quoted(word)}.") from None
        if not low <= value <= high:
            raise self.error(f"{what} must lie between {low:g} and {high:g}, not {quoted(word)}.")
        return value

    def numbers(
        self, count: int, what: str, low: float = -MAX_MAGNITUDE, high: float = MAX_MAGNITUDE
    ) -> Floats:
        parts = [np.empty(0)]
        while count:
            words = self._words[self._next : self._next + count] if self.more() else [""]
            try:
                part = np.array(words, dtype=float)
                sound = low <= part.min() and part.max() <= high and "_" not in "".join(words)
            except ValueError:
                sound = False
            if sound:
                self._next += len(words)
            else:
                part = np.array([self.number(what, low, high) for _ in words])
            parts.append(part)
            count -= len(words)
        return np.concatenate(parts)

    def logarithms(self, count: int, what: str) -> Floats:
        """The logarithms of numbers of at least 0, which may be too small or too large for a float."""
        parts = [np.empty(0)]
        while count:
            words = self._words[self._next : self._next + count] if self.more() else [""]
            values = self.numbers(len(words), what, 0, math.inf)
            with np.errstate(divide="ignore"):
                parts.append(np.log(values))
            for k in np.flatnonzero((values < 1e-300) | (values == math.inf)).tolist():
                if words[k].strip("+-0."):
                    parts[-1][k] = self._logarithm(words[k], what)
            count -= len(words)
        return np.concatenate(parts)

    def _logarithm(self, word: str, what: str) -> float:
        match = re.fullmatch(r"([-+]?)(\d*+)\.?(\d*+)(?:[de]([-+]?\d{1,15}))?", word.lower())
        digits = (match[2] + match[3]).lstrip("0") if match else ""
        if match is None or (digits and match[1] == "-"):
            raise self.error(f"{what} must be a finite number of at least 0, not {quoted(word)}.")
        exponent = int(match[4] or 0) - len(match[3]) + len(digits)
        return math.log(float("0." + digits)) + exponent * math.log(10) if digits else -math.inf

    def finish(self, last: str) -> None:
        if self.more():
            raise self.error(f"{quoted(self.word('more'))} follows {last}, where the file should end.")
