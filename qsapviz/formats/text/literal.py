"""Lists and dictionaries as Python, NumPy, MATLAB and textbooks write them. Nothing is evaluated.

``ast.literal_eval`` knows neither ``[[0 5] [0 0]]`` nor ``np.float64(5)``, and takes hundreds of times a
file's size in memory. Numbers stay text here, like every other scalar.
"""

import ast
import re
import warnings
from collections.abc import Callable
from typing import Any

from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_DEPTH, MAX_PROCESSES
from qsapviz.words.wording import quoted

#: The start of an assignment, such as ``edges =`` or ``int flows[4][4] =``.
ASSIGNMENT = r"(?:\w++[ \t]++){0,3}([^\W\d][\w.]*+)(?:\[\w*+\])*+[ \t]*+(?::?=|<-)\s*+"
_ASSIGNED = re.compile(ASSIGNMENT)
_GAP = re.compile(r"(?:[\s,;]++|(?:#|//|%).*+|<class '\w++'>)*+")
_STRING = r"""'(?:[^'\\\n]|\\.)*+'|"(?:[^"\\\n]|\\.)*+\""""
_SCALAR = re.compile(rf"""[ub]?({_STRING})|((?:[^\s,;:=()\[\]{{}}'"])++)(\(?)""")
_FLAT = re.compile(r"""([^()\[\]{}'"#%/:=]*+)([)\]}])""")
_SIMPLE = r"""'[^'\\\n]*+'|"[^"\\\n]*+"|[-+\w.]++"""
_SIMPLE_ITEMS = re.compile(rf"((?:\s*+(?:{_SIMPLE})\s*+,)*+\s*+(?:{_SIMPLE})\s*+)([)\]])")
_SIMPLE_ITEM = re.compile(_SIMPLE)
_SIMPLE_PAIR = re.compile(r"'(\w++)': (-?\d[\d.]*+)")
_SIMPLE_DICTIONARY = re.compile(rf"(?:{_SIMPLE_PAIR.pattern}(?:, |(?=\}})))++\}}")
_KEYED = re.compile(r"\s*+[:=]\s*+")
_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_NOTHING = ("None", "null")
SHORTENED = "'...' stands for values that were left out in printing. Save the data to a file instead."

Error = Callable[[int, str], InputError]


def parse_literal(text: str, error: Error) -> Any:
    """One value; a list of those that follow one another; or, of several assignments, a dictionary.

    ``error`` makes the error for a cause at an offset.
    """
    parser, named = _Parser(text, error), {}
    values: list[Any] = []
    while parser.skip():
        if name := _ASSIGNED.match(text, parser.at):
            if name[1] in named:
                raise error(parser.at, f"{quoted(name[1])} is assigned twice.")
            parser.at = name.end()
            named[name[1]] = parser.value(0)
        else:
            values.append(parser.value(1 if values else 0))
            _check_length(len(values))
        if values and (named or isinstance(values[-1], str)):
            raise error(parser.at, "this is not one list or dictionary. Keep only the data itself.")
    if len(named) > 1:
        return named
    values += named.values()
    return values[0] if len(values) == 1 and not isinstance(values[0], tuple) else _unwrapped(values)


def _unwrapped(values: list[Any]) -> list[Any]:
    """A lone tuple is one edge, unless it holds the edges."""
    is_outer = len(values) == 1 and all(isinstance(item, tuple | list) for item in values[0])
    return list(values[0]) if is_outer else values


def _check_length(length: int) -> None:
    if length > MAX_ARCS + MAX_PROCESSES:
        raise InputError(
            f"Too large: a list has at least {length:,} entries; the limit is {MAX_ARCS:,} arcs."
        )


class _Parser:
    def __init__(self, text: str, error: Error) -> None:
        self.text, self.error, self.at = text, error, 0

    def skip(self) -> bool:
        """Pass separators and comments; whether anything follows."""
        if gap := _GAP.match(self.text, self.at):
            self.at = gap.end()
        return self.at < len(self.text)

    def value(self, depth: int) -> Any:
        start = self.at
        if (mark := self.text[start : start + 1]) in _CLOSERS:
            self.at += 1
            items, keyed = self.inside(mark, depth)
            if items and keyed:
                raise self.error(start, "some entries between these brackets have a key, and some have none.")
            return keyed if keyed or (mark == "{" and not items) else tuple(items) if mark == "(" else items
        if not (match := _SCALAR.match(self.text, start)):
            found = f"{quoted(mark)} stands" if mark else "the text ends"
            raise self.error(start, f"{found} where a value should follow.")
        self.at = match.end()
        if match[1]:
            return self.string(match[1])
        if not match[3]:
            return self.words([match[2]])[0]
        # A call, such as array([...], dtype=int) or np.float64(5), stands for its one argument.
        items, _ = self.inside("(", depth)
        if not items and match[2] in ("set", "list"):
            return []
        return items[0] if len(items) == 1 else self.text[start : self.at]

    def string(self, token: str) -> str:
        if "\\" not in token:
            return token[1:-1]
        try:
            with warnings.catch_warnings(action="ignore"):
                return str(ast.literal_eval(token)).encode("utf-16", "surrogatepass").decode("utf-16")
        except (SyntaxError, ValueError):
            raise self.error(self.at, f"{quoted(token)} has a broken escape.") from None

    def words(self, words: list[str]) -> list[str]:
        if "..." in words:
            raise self.error(self.at, SHORTENED)
        return ["" if word in _NOTHING else word for word in words] if set(_NOTHING) & set(words) else words

    def flat(self, text: str) -> list[str]:
        words = (
            [word.strip() for word in text.strip().rstrip(",").split(",")] if "," in text else text.split()
        )
        _check_length(len(words))
        return self.words(words)

    def inside(self, mark: str, depth: int) -> tuple[list[Any], dict[Any, Any]]:
        """What lies between an opening bracket and its closer: entries without a key, and with one."""
        start, closer = self.at - 1, _CLOSERS[mark]
        if depth > MAX_DEPTH:
            raise self.error(start, f"the brackets are nested more than {MAX_DEPTH} deep.")
        if (entries := self.unnested(mark, depth)) is not None:
            return entries
        items: list[Any] = []
        keyed: dict[Any, Any] = {}
        while self.skip() and self.text[self.at] != closer:
            item = self.value(depth + 1)
            if colon := _KEYED.match(self.text, self.at):
                self.at, key = colon.end(), self.key(item)
                if key in keyed:
                    raise self.error(self.at, f"the key {quoted(key)} appears twice in one dictionary.")
                keyed[key] = self.value(depth + 1)
            else:
                items.append(item)
            _check_length(len(items) + len(keyed))
        if self.at == len(self.text):
            raise self.error(start, f"a '{mark}' is never closed.")
        self.at += 1
        return items, keyed

    def unnested(self, mark: str, depth: int) -> tuple[list[Any], dict[Any, Any]] | None:
        """Like ``inside``, in one step, for brackets that hold only scalars; None for others."""
        closer = _CLOSERS[mark]
        if (match := _FLAT.match(self.text, self.at)) and match[2] == closer:
            self.at = match.end()
            # MATLAB ends a row with a semicolon or with the line.
            if ";" in match[1] or (depth == 0 and "\n" in match[1].strip() and "," not in match[1]):
                rows = [row for row in re.split("[;\n]", match[1]) if row.strip()]
                _check_length(len(rows))
                return list(map(self.flat, rows)), {}
            return self.flat(match[1]), {}
        if (
            (match := _SIMPLE_ITEMS.match(self.text, self.at))
            and match[2] == closer
            and "None" not in match[1]
        ):
            self.at = match.end()
            return [x[1:-1] if x[0] in "'\"" else x for x in _SIMPLE_ITEM.findall(match[1])], {}
        if mark == "{" and (match := _SIMPLE_DICTIONARY.match(self.text, self.at)):
            pairs = _SIMPLE_PAIR.findall(match[0])
            if len(simple := dict(pairs)) == len(pairs):
                self.at = match.end()
                return [], simple
        return None

    def key(self, item: Any) -> Any:
        if isinstance(item, dict):
            raise self.error(self.at, "a dictionary cannot be a key.")
        return item if isinstance(item, str) else tuple(map(self.key, item))
