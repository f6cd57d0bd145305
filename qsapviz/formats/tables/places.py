"""What the labels in a mapping stand for: names, numbers that count them, or coordinates."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

import numpy as np

from qsapviz.formats.tables.headings import side_of
from qsapviz.formats.tables.matching import by_name, split_number
from qsapviz.formats.text.numerals import as_index, is_whole
from qsapviz.model import Instance

_TUPLE = re.compile(r"[(\[] ?\d{1,9}(?: ?, ?\d{1,9}){1,2} ?[)\]]")
_GRIDS = ("mesh", "torus", "line", "ring")

Point = tuple[int, ...]


class Numbering(NamedTuple):
    """The index of each known label. They count from ``first``, or are names if that is None."""

    first: int | None
    places: dict[str, int]


def numberings(labels: Iterable[str], names: tuple[str, ...]) -> list[Numbering]:
    """The ways to take the labels, the likeliest first. There are two if they could count from 0 or from 1."""
    distinct = list(set(labels) - {""})
    found = by_name(distinct, names)
    if len(found) == len(distinct) or not (numbers := _numbers_in(distinct, bool(found))):
        return [Numbering(None, found)]
    low, high = min(numbers.values()), max(numbers.values())
    # Names that are numbers are meant as names, unless the labels are a whole other numbering.
    if found and not (len(numbers) == len(names) == high - low + 1 and low < 2):
        return [Numbering(None, found)]
    firsts = [int(low > 0 and high == len(names))]
    if low > 0 and high < len(names):
        firsts = [1, 0] if split_number(names[0])[1] == 1 else [0, 1]
    return [
        Numbering(first, {label: k - first for label, k in numbers.items() if k - first < len(names)})
        for first in firsts
    ]


def _numbers_in(labels: list[str], some_are_names: bool) -> dict[str, int]:
    """The number in each label, if all are like ``3`` or all like ``core 3``; otherwise nothing."""
    parts = {label: split_number(label) for label in labels}
    stem, *others = {stem for stem, _ in parts.values()}
    counts = not stem or (not some_are_names and side_of(stem) in ("process", "processor", "either"))
    numbers = {label: number for label, (_, number) in parts.items() if number is not None}
    is_plain = all(stem or is_whole(as_index(label.removesuffix(":"))) for label in labels)
    return numbers if counts and is_plain and not others and len(numbers) == len(labels) else {}


def point_in(text: str) -> Point | None:
    """``(1, 2)`` for the text "(1, 2)"."""
    return tuple(map(int, re.findall(r"\d+", text))) if _TUPLE.fullmatch(text) else None


def grid_of(instance: Instance) -> dict[Point, int]:
    """Each processor by its layer, row and column. Empty unless they are a preset grid, or are named by points."""
    named = [point for name in instance.processors if (point := point_in(name))]
    if len(named) == instance.p:
        return {_in_space(point): r for r, point in enumerate(named)}
    kind, _, size = (instance.topology.spec if instance.topology else "").partition(":")
    if kind not in _GRIDS:
        return {}
    points = np.ndindex(*map(int, size.split("x")))
    return {_in_space(point): r for r, point in enumerate(points)}


def _in_space(point: Sequence[int]) -> Point:
    return (0, 0, *point)[-3:]


def grid_numberings(labels: Iterable[str], grid: dict[Point, int]) -> list[Numbering]:
    """Like ``numberings``, for labels such as ``(1, 2)``: a row and a column, perhaps after a layer."""
    points = {label: point for label in set(labels) if (point := point_in(label))}
    ways = []
    for first in (0, 1):
        moved = {label: _in_space([k - first for k in point]) for label, point in points.items()}
        ways.append(Numbering(first, {label: grid[point] for label, point in moved.items() if point in grid}))
    return [way for way in ways if len(way.places) == len(points)] or [
        max(ways, key=lambda way: len(way.places))
    ]
