"""A bound of one's own: a plain function from an ``Instance`` to a number, given as it is or as ``file.py:name``.

Loading a file runs it. So only the command and the Python functions come here, and never a page.
"""

import hashlib
import importlib.util
import math
import numbers
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from functools import cache
from importlib.machinery import SourceFileLoader
from pathlib import Path
from types import ModuleType
from typing import Any

import numpy as np

from qsapviz.model import InputError, Instance

OwnBound = Callable[[Instance], Any]
#: One function or ``file.py:name``, several of them, or a dictionary from names to them.
GivenBounds = OwnBound | str | Iterable[OwnBound | str] | Mapping[str, OwnBound | str]


class NoValue(Exception):
    """A function raised, or returned no number. The message says which, as a clause: "raised KeyError: 3"."""


@dataclass(frozen=True)
class FileBound:
    """A function in a file. It can be sent to another process, which loads the file for itself."""

    path: Path
    name: str

    def function(self) -> OwnBound:
        module = _module(self.path, self.path.stat().st_mtime_ns)
        if callable(function := getattr(module, self.name, None)):
            return function
        own = [name for name, x in vars(module).items() if getattr(x, "__module__", "") == module.__name__]
        choice = f" It defines {', '.join(own)}." if own else ""
        raise InputError(f"{self.path.name} has no function '{self.name}'.{choice}")

    def __call__(self, instance: Instance) -> Any:
        return self.function()(instance)


def load_bound(text: str) -> FileBound:
    """The function that ``file.py:name`` names. The file is run now, so that its faults show at once."""
    file, _, name = text.rpartition(":")
    if not file or not name.isidentifier():
        raise InputError(f"'{text}' does not name a function. Write the file and the name: mine.py:my_bound.")
    if not Path(file).is_file():
        raise InputError(f"{file}: There is no such file.")
    bound = FileBound(Path(file).resolve(), name)
    bound.function()
    return bound


def named_bounds(given: GivenBounds | None, taken: Collection[str] = ()) -> dict[str, OwnBound]:
    """The functions by name. No two may share a name, or have one that is ``taken`` by a built-in bound."""
    pairs: list[tuple[str | None, Any]]
    if isinstance(given, Mapping):
        pairs = [(str(name), each) for name, each in given.items()]
    elif isinstance(given, Iterable) and not isinstance(given, str):
        pairs = [(None, each) for each in given]
    else:
        pairs = [] if given is None else [(None, given)]
    named: dict[str, OwnBound] = {}
    for key, each in pairs:
        function = load_bound(each) if isinstance(each, str) else each
        if not callable(function):
            raise InputError(f"A bound is a function from an Instance to a number, not {each!r:.40}.")
        name = key or name_of(function)
        if name in taken:
            raise InputError(f"'{name}' is the name of a built-in bound. Give your function another.")
        if name in named:
            raise InputError(f"Two bounds are called '{name}'. Give one of them another name.")
        named[name] = function
    return named


def name_of(function: OwnBound) -> str:
    if isinstance(function, FileBound):
        return function.name
    # A functools.partial has the name of the function that it wraps.
    name = getattr(getattr(function, "func", function), "__name__", type(function).__name__)
    return name.strip("<>")


def value_of(function: OwnBound, instance: Instance) -> float:
    """What a function gives for an instance, which may be ±∞. Anything but a number raises ``NoValue``."""
    try:
        value = function(instance)
    except (Exception, SystemExit) as error:
        raise NoValue(f"raised {_described(error)}") from error
    if isinstance(value, np.ndarray) and value.shape == ():
        value = value.item()
    if isinstance(value, bool) or not isinstance(value, numbers.Real | Decimal) or value != value:
        raise NoValue(f"returned {value!r:.40}, which is not a number")
    try:
        return float(value)
    except OverflowError:
        return -math.inf if value < 0 else math.inf


@cache
def _module(path: Path, _changed: int) -> ModuleType:
    """The file as a module, run again once it has changed. As a script can, it may import the files beside it."""
    name = f"qsapviz_bound_{hashlib.sha256(bytes(path)).hexdigest()[:12]}"
    loader = SourceFileLoader(name, str(path))
    spec = importlib.util.spec_from_file_location(name, path, loader=loader)
    assert spec is not None
    module = sys.modules[name] = importlib.util.module_from_spec(spec)
    if str(path.parent) not in sys.path:
        sys.path.append(str(path.parent))
    try:
        exec(loader.source_to_code(path.read_bytes(), str(path)), vars(module))
    except (Exception, SystemExit) as error:
        raise InputError(f"{path.name} could not be run: {_described(error)}") from error
    return module


def _described(error: BaseException) -> str:
    text = " ".join(str(error).split())[:200]
    return f"{type(error).__name__}: {text}" if text else type(error).__name__
