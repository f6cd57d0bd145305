"""From what a user lists (paths, patterns, instances, data in memory) to the named files of a comparison."""

import glob
import os
from collections import Counter
from collections.abc import Callable, Mapping, Sequence
from functools import partial
from typing import Any

from qsapviz.experiments.comparing import Given
from qsapviz.formats import ReadOptions, load, with_files
from qsapviz.model import Instance


def compared_files(items: Any, options: ReadOptions) -> list[Given]:
    """``items`` is a list, a dictionary from names, or one item. A path with * in it stands for all that match."""
    options = with_files(options)
    if isinstance(items, Mapping):
        return [(str(name), _reader(item, options)) for name, item in items.items()]
    is_single = (
        isinstance(items, str | os.PathLike | Instance) or hasattr(items, "ndim") or hasattr(items, "nodes")
    )
    listed = [match for item in ([items] if is_single else items) for match in expanded(item)]
    return [(name, _reader(item, options)) for name, item in zip(_names(listed), listed, strict=True)]


def expanded(item: Any) -> list[Any]:
    """The files that a pattern matches, since Windows' shells leave that to the program."""
    if isinstance(item, str | os.PathLike) and not os.path.exists(item):
        return sorted(glob.glob(os.fspath(item), recursive=True)) or [item]
    return [item]


def _names(items: Sequence[Any]) -> list[str]:
    """A file goes by its own name, or where two share one by its path."""
    paths = {k: os.fspath(item) for k, item in enumerate(items) if isinstance(item, str | os.PathLike)}
    sharing = Counter(os.path.basename(path) for path in set(paths.values()))
    names = []
    for k, item in enumerate(items):
        if k in paths:
            base = os.path.basename(paths[k])
            names.append(base if base and sharing[base] == 1 else paths[k])
        else:
            own = getattr(getattr(item, "instance", item), "name", "")
            names.append(own if own and isinstance(own, str) else "instance")
    return distinct(names)


def distinct(names: Sequence[str]) -> list[str]:
    """Repeats are numbered."""
    seen: Counter[str] = Counter()
    numbered = []
    for name in names:
        seen[name] += 1
        numbered.append(name if seen[name] == 1 else f"{name} ({seen[name]})")
    return numbered


def _reader(item: Any, options: ReadOptions) -> Callable[[], tuple[Instance, Sequence[str]]]:
    return partial(_read, getattr(item, "instance", item), options)


def _read(item: Any, options: ReadOptions) -> tuple[Instance, Sequence[str]]:
    if isinstance(item, Instance) and all(value is None for value in vars(options).values()):
        return item, ()
    reading = load(item, options)
    return reading.instance, reading.notes[1:]  # the first only gives the format and the sizes
