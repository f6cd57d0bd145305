"""The four functions of ``import qsapviz``. Each takes an instance, or whatever ``read`` does, with its options."""

import os
from collections.abc import Iterable
from dataclasses import fields
from typing import TYPE_CHECKING, Any

from qsapviz.formats import Reading, ReadOptions, Source, load
from qsapviz.model import Instance
from qsapviz.model.topology import PRESETS

if TYPE_CHECKING:
    from qsapviz.lower_bounds import Bounds
    from qsapviz.reduction import Move
    from qsapviz.reduction.trace import Trace
    from qsapviz.search import Solution

Path = str | os.PathLike[str]
#: An instance, a path, a NetworkX graph, a DataFrame, an array, or plain lists and dictionaries.
Readable = Any

# The solver is imported where it is used, so that reading a file, or refusing one, does not wait for Numba.


def reading(path: Readable, **options: Any) -> Reading:
    """Like ``read``, with the notes on how the data was read and the node that each name stands for."""
    processors = options.get("processors")
    named_preset = isinstance(processors, str) and (
        processors.split(":")[0].strip().lower() in PRESETS or ":" in processors[2:]
    )
    if isinstance(processors, str) and (os.path.isfile(processors) or not named_preset):
        options["processors"] = Source.from_path(processors)
    return load(path, ReadOptions(**options))


def read(path: Readable, **options: Any) -> Instance:
    """Read a file or data in memory. The options are the command's flags, as in ``processors="mesh:2x4"``.

    ``processors`` and ``execution`` may be in memory too.
    """
    return reading(path, **options).instance


def _instance(given: Readable, options: dict[str, Any]) -> Instance:
    return given if isinstance(given, Instance) and not options else read(given, **options)


def bounds(
    instance: Readable, order: str = "heaviest", pairing: str = "first", seed: int = 0, **options: Any
) -> "Bounds":
    """Tree, Red, Tree_P, Red_P and LI_Red, as a mapping from ``tree`` ... ``li_red`` to values."""
    from qsapviz.lower_bounds import five_bounds

    return five_bounds(_instance(instance, options).graph, order, pairing, seed)


def solve(
    instance: Readable,
    time_limit: float | None = 10.0,
    seed: int = 0,
    engine: str = "builtin",
    **more: Any,
) -> "Solution":
    """The best mapping and lower bound found within the time limit; ``optimal`` says whether they meet."""
    from qsapviz import search

    options = {field.name: more.pop(field.name) for field in fields(ReadOptions) if field.name in more}
    return search.solve(_instance(instance, options), time_limit, seed, engine, **more)


def trace(
    instance: Readable, moves: "Iterable[Move]" = (), pairing: str = "first", **options: Any
) -> "Trace":
    """The reduction step by step: ``steps``, their labels from ``records()``, ``value`` and ``mapping``."""
    from qsapviz.reduction.trace import Trace

    return Trace(_instance(instance, options), moves, pairing)
