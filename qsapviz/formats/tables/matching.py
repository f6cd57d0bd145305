"""Matching a table's labels to the names of processes or processors."""

import re
import unicodedata
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import as_index, is_whole
from qsapviz.model import Floats, InputError
from qsapviz.model.topology import mesh_shape
from qsapviz.words.wording import counted, listed, quoted


class Names(NamedTuple):
    """``made_up`` names came from no file, so a table may number or name the same things its own way.

    ``ids`` are what a graph file calls the nodes that it labels with these names; a table may use either.
    """

    names: tuple[str, ...]
    made_up: bool = False
    ids: tuple[str, ...] = ()

    def find(self, labels: Iterable[str]) -> dict[str, int]:
        labels = list(dict.fromkeys(labels))
        return max(by_name(labels, self.names), by_name(labels, self.ids), key=len)

    def count_in(self, labels: Iterable[str]) -> int:
        return len(self.find(labels))


class Grid(NamedTuple):
    """Costs with the labels of their rows and columns, where the table has them."""

    values: Floats
    sides: list[str] | None
    heads: list[str] | None


def loose(name: str) -> str:
    """The name without what people vary: case, spacing, and a colon after it."""
    if name.isalnum() and name.isascii():
        return name.lower()
    return " ".join(unicodedata.normalize("NFC", as_index(name.removesuffix(":"))).casefold().split())


def split_number(name: str) -> tuple[str, int | None]:
    """``("cpu", 3)`` for "CPU 3"."""
    text = loose(name)
    stem = text.rstrip("0123456789")
    return (
        (re.sub(r"[\s_-]", "", stem), int(text[len(stem) :]))
        if 0 < len(text) - len(stem) < 10
        else (text, None)
    )


def by_name(labels: Sequence[str], names: Sequence[str]) -> dict[str, int]:
    """The index of each label that is a name, exactly or but for case and spacing."""
    exact = {name: k for k, name in enumerate(names)}
    if all(label in exact for label in labels):
        return {label: exact[label] for label in labels}
    alike: dict[str, int | None] = {}
    for k, name in enumerate(map(loose, names)):
        alike[name] = None if name in alike else k
    found = {label: exact.get(label, alike.get(loose(label))) for label in labels}
    return {label: k for label, k in found.items() if k is not None}


def by_number(labels: Sequence[str], count: int) -> dict[str, int] | None:
    """The order of labels that count from 0 or from 1, such as CPU1 … CPU8; None if they do not."""
    parts = {label: split_number(label) for label in labels}
    numbers = sorted(number for _, number in parts.values() if number is not None)
    if len({stem for stem, _ in parts.values()}) == 1 and numbers and len(numbers) == len(parts):
        first = numbers[0]
        if first in (0, 1) and numbers == list(range(first, first + count)):
            return {label: (number or 0) - first for label, (_, number) in parts.items()}
    return None


def rows_for(
    document: Document, grid: Grid, processes: Names, may_add: bool
) -> tuple[list[int], tuple[str, ...]]:
    """The row of each process, and their names. In a table of capacities, the rows are processors."""
    names, labels, n = processes.names, grid.sides, len(processes.names)
    kind, kinds = ("processor", "processors") if document.role == "capacity" else ("process", "processes")
    if labels is None:
        if len(grid.values) != n:
            what = {"loads": "loads", "capacity": "capacities"}.get(document.role, "costs")
            raise InputError(
                f"The table has {counted(len(grid.values), 'row')} of {what} for {counted(n, kind)}."
            )
        document.note(f"The rows have no names, so they are taken in order: {listed(names, 3)}.")
        return list(range(n)), names
    found = processes.find(labels)
    if (
        len(set(found.values())) < n == len(labels)
        and processes.made_up
        and (not found or by_number(labels, n))
    ):
        document.note(f"The {kinds} have no names of their own, so the rows are taken in order.")
        return _in_order(labels)
    order = _positions(labels, found, names, "row", kind)
    extra = [k for k, label in enumerate(labels) if label not in found]
    if extra and not may_add:
        raise InputError(f"There is no {kind} {listed(labels[k] for k in extra)}.")
    document.note(f"Rows are matched to {kinds} by name.")
    if extra:
        document.warn(f"In no arc, and added as lone processes: {listed(labels[k] for k in extra)}.")
    return order + extra, (*names, *(labels[k] for k in extra))


def columns_for(document: Document, grid: Grid, processors: Names) -> tuple[list[int], tuple[str, ...]]:
    """The column of each processor, and their names."""
    names, labels = processors.names, grid.heads
    p, width = len(names), grid.values.shape[1]
    found = by_name(labels or (), names)
    if width == 1 and not found:
        document.note("Each process has one cost, which is used on every processor.")
        return [0] * p, names
    if labels and name_every_processor(labels, names):
        document.note("Columns are matched to processors by name.")
        if extra := [label for label in labels if label not in found]:
            document.leave_out(f"Not used: {listed(extra)}.")
        return _positions(labels, found, names, "column", "processor"), names
    if width != p:
        rows, columns = mesh_shape(width)
        raise InputError(
            f"The table has costs for {counted(width, 'processor')}, but there are {p}. "
            f"Give processors to match, such as a mesh of {rows} × {columns} (mesh:{rows}x{columns})."
        )
    if labels is None:
        document.note(f"The columns have no names, so they are taken in order: {listed(names, 3)}.")
        return list(range(p)), names
    return _under_other_names(document, labels, found, processors)


def name_every_processor(labels: list[str], names: tuple[str, ...]) -> bool:
    """A further column such as P8, beside P0 to P7, shows that the table is for another machine."""
    found = by_name(labels, names)
    stems = {split_number(name)[0] for name in names}
    has_more = any(split_number(label)[0] in stems for label in labels if label not in found)
    return len(set(found.values())) == len(names) and not has_more


def _under_other_names(
    document: Document, labels: list[str], found: dict[str, int], processors: Names
) -> tuple[list[int], tuple[str, ...]]:
    """As many columns as processors, which may number them, or name those that had no names of their own."""
    names = processors.names
    if len(set(labels)) < len(names) or "" in labels:
        raise InputError("Each processor needs a column with a heading of its own.")
    numbered = by_number(labels, len(names))
    are_numbers = all(map(is_whole, labels))
    if (processors.made_up and (numbered or not found)) or (numbered and are_numbers and not found):
        order, renamed = _in_order(labels)
        document.note(
            f"The columns {listed(renamed, 3)} are the processors {listed(names, 3)}, in that order."
        )
        return order, renamed if processors.made_up and not are_numbers else names
    return _positions(labels, found, names, "column", "processor"), names


def _in_order(labels: list[str]) -> tuple[list[int], tuple[str, ...]]:
    numbers = by_number(labels, len(labels))
    order = sorted(range(len(labels)), key=lambda k: numbers[labels[k]] if numbers else k)
    return order, tuple(labels[k] for k in order)


def _positions(
    labels: list[str], found: dict[str, int], names: tuple[str, ...], line: str, kind: str
) -> list[int]:
    """For each name, the position of its label."""
    position: dict[int, int] = {}
    for k, label in enumerate(labels):
        if label in found and position.setdefault(found[label], k) != k:
            raise InputError(f"The {kind} {quoted(names[found[label]])} has two {line}s.")
    if missing := [name for k, name in enumerate(names) if k not in position]:
        unknown = [label for label in labels if label not in found]
        instead = f" The table has {listed(unknown)} instead." if unknown else ""
        raise InputError(f"There is no {line} for the {kind} {listed(missing)}.{instead}")
    return [position[k] for k in range(len(names))]
