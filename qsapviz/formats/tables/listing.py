"""The pairs of process and processor that a mapping lists, in whichever layout it has."""

import re
from functools import lru_cache
from typing import NamedTuple

from qsapviz.formats.cells.rows import Row, name_of
from qsapviz.formats.cells.table import BLANKS
from qsapviz.formats.tables.applying import Data, ends_in
from qsapviz.formats.tables.network import names_listed
from qsapviz.formats.tables.places import numberings
from qsapviz.formats.tables.roles import AXES
from qsapviz.formats.text.numerals import as_index, rough_value
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import counted, listed, quoted

#: What a matrix has in place of 1 and 0: where a process is on a processor, and where it is not.
_MARKED = frozenset({"x", "true", "yes", "✓", "✔", "*"})
_UNMARKED = frozenset({"false", "no"})
#: A solver's 0 and 1 may be out by this much.
_INTEGRALITY = 1e-5
_RANGE = re.compile(r"(\d{1,9})-(\d{1,9})")
_HEADED_LIST = re.compile(r"([^:]+):\s*(.*)")


class Listing(NamedTuple):
    """The label ``who[k]`` is on the label ``where[k]``. A side that goes by the order is given by its names."""

    who: list[str]
    where: list[str]


def listing_of(data: Data, instance: Instance) -> Listing:
    layout, having = data.reading.layout, data.reading.having
    if layout == "matrix":
        return _of_matrix(data, instance)
    if layout == "sequence":
        cells = [text for texts in _filled_cells(data, "source", "target") for text in texts]
        return _in_slots(data, cells, instance) if having("source") else _in_order(data, cells, instance)
    if having("sources"):
        return _of_groups(data, instance)
    if both := data.cells("ends"):
        pairs = list(map(pair_in, both))
        data.document.note(f"Each row has a process and its processor in {title_of(data, 'ends')}.")
        return Listing([who for who, _ in pairs], [where for _, where in pairs])
    return _of_columns(data, instance)


def _filled_cells(data: Data, *roles: str) -> list[list[str]]:
    """Each row's, in the columns with these roles. The rows may differ greatly in length."""
    columns = set(data.reading.having(*roles))
    return [[name_of(x) for k, x in enumerate(row.cells) if x and k in columns] for row in data.rows["data"]]


def title_of(data: Data, role: str) -> str:
    title = data.titles[data.reading.having(role)[0]]
    return title if re.fullmatch(r"(?:unnamed )?column \d+", title) else quoted(title)


def pair_in(text: str) -> tuple[str, str]:
    """The process and the processor in ``a->P0``, or in ``0=n0`` and ``0=+n0`` as Open MPI's rankfiles have them."""
    who, where = text.split("=") if text.count("=") == 1 and "=>" not in text else ends_in(text)
    return name_of(who.strip()), name_of(where.strip().removeprefix("+"))


@lru_cache(maxsize=256)
def mark_of(text: str) -> bool | None:
    """Whether a cell of a matrix says that the process is there; None if it is no such cell."""
    value = rough_value(text)
    if text.lower() in _MARKED or abs(value - 1) < _INTEGRALITY:
        return True
    return False if text in BLANKS or text.lower() in _UNMARKED or abs(value) < _INTEGRALITY else None


def _of_columns(data: Data, instance: Instance) -> Listing:
    who = [name_of(text) for text in data.cells("source") or ()]
    where = _coordinates(data) or [name_of(text) for text in data.cells("target") or ()]
    if not where and not who:
        raise InputError("A mapping needs a column of processors.")
    if not where:
        return _in_slots(data, who, instance)
    if not who:
        return _in_order(data, where, instance)
    if data.reading.having("target"):
        data.document.note(
            f"The processes are in {title_of(data, 'source')}, and their processors in {title_of(data, 'target')}."
        )
    if marks := data.cells("value"):
        data.document.note(f"Only the rows with a 1 in {title_of(data, 'value')} count.")
        chosen = [k for k, text in enumerate(marks) if _is_marked(data, data.rows["data"][k], text)]
        return Listing([who[k] for k in chosen], [where[k] for k in chosen])
    return Listing(who, where)


def _coordinates(data: Data) -> list[str]:
    """Each row's, as in ``(1, 2)``."""
    axes = [axis for axis in AXES if data.reading.having(axis)]
    if not axes:
        return []
    if axes != list(AXES[-len(axes) :]) or len(axes) < 2:
        raise InputError("Coordinates need a column for x and one for y.")
    meanings = {"z": "layer", "y": "row", "x": "column"}
    said = ", ".join(f"{title_of(data, axis)} is its {meanings[axis]}" for axis in reversed(axes))
    data.document.note(f"A processor is given by its place in the grid: {said}.")
    columns = [data.cells(axis) or [] for axis in axes]
    return [f"({', '.join(map(as_index, point))})" for point in zip(*columns, strict=True)]


def _in_order(data: Data, where: list[str], instance: Instance) -> Listing:
    names = instance.processes
    if len(where) != instance.n:
        raise InputError(f"It lists {counted(len(where), 'processor')} for {counted(instance.n, 'process')}.")
    numbers = list(map(str, range(instance.n)))
    if data.table.numbered and set(numbers) == set(names):
        return Listing(numbers, where)
    data.document.note(f"It names no processes, so they are taken in the graph's order: {listed(names, 3)}.")
    return Listing(list(names), where)


def _in_slots(data: Data, cells: list[str], instance: Instance) -> Listing:
    """A list of processes, or ranks, that fill the processors one after the other. ``0-3`` is four of them."""
    who, known = list[str](), set(instance.processes)
    for text in cells:
        span = None if text in known else _RANGE.fullmatch(text)
        is_range = span and len(who) + int(span[2]) - int(span[1]) < instance.n
        who += map(str, range(int(span[1]), int(span[2]) + 1)) if span and is_range else [text]
    if len(who) > instance.p and len(who) % instance.p:
        raise InputError(
            f"It lists {counted(len(who), 'process')}, which do not fill {counted(instance.p, 'processor')} evenly."
        )
    each = max(1, len(who) // instance.p)
    data.document.note(
        f"It lists the processes in the order of their processors, {each:,} on each: {listed(instance.processors, 3)}."
    )
    return Listing(who, [instance.processors[k // each] for k in range(len(who))])


def _of_groups(data: Data, instance: Instance) -> Listing:
    """A row for each processor, with its processes."""
    rows, known = data.rows["data"], set(instance.processes)
    lists = [texts or [""] for texts in _filled_cells(data, "sources")]
    if heads := data.cells("target"):
        heads = [name_of(head).removesuffix(":") for head in heads]
    elif all(starts := [_HEADED_LIST.fullmatch(texts[0]) for texts in lists]):
        heads = [start[1].strip() for start in starts if start]
        lists = [[start[2], *texts[1:]] for start, texts in zip(starts, lists, strict=True) if start]
    elif len(rows) == instance.p:
        heads = list(instance.processors)
    else:
        raise InputError(f"It has {counted(len(rows), 'row')} for {counted(instance.p, 'processor')}.")
    data.document.note("Each row lists the processes on one processor.")
    listing = Listing([], [])
    for head, texts in zip(heads, lists, strict=True):
        names = [name for text in texts for name in names_listed(text, known) if name]
        listing.who.extend(names)
        listing.where.extend([head] * len(names))
    return listing


def _of_matrix(data: Data, instance: Instance) -> Listing:
    """A row for each process, with a mark below its processor."""
    columns, heads = data.reading.having("value"), _matrix_heads(data, instance)
    where = []
    for row in data.rows["data"]:
        marked = [k for k, text in enumerate(row.pick(columns)) if _is_marked(data, row, text)]
        if len(marked) != 1:
            raise data.document.error(
                row.line, f"a process needs a 1 for one processor, not for {len(marked)}."
            )
        where.append(heads[marked[0]])
    data.document.note("Each row is a process, with a 1 in its processor's column.")
    who = data.cells("label")
    return Listing(list(map(name_of, who)), where) if who else _in_order(data, where, instance)


def _matrix_heads(data: Data, instance: Instance) -> list[str]:
    """The processor of each column: by name or number if they have either, and otherwise by their order."""
    heads, width = data.heads() or [], len(data.reading.having("value"))
    known = numberings(heads, instance.processors)[0].places
    if width != instance.p and not known:
        raise InputError(f"The matrix has {counted(width, 'column')} for {counted(instance.p, 'processor')}.")
    if width != instance.p or (known and len(set(known.values())) < width):
        return heads
    if known:
        return [instance.processors[known[head]] for head in heads]
    data.document.note(f"The columns are taken in the processors' order: {listed(instance.processors, 3)}.")
    return list(instance.processors)


def _is_marked(data: Data, row: Row, text: str) -> bool:
    if (mark := mark_of(text)) is None:
        raise data.document.error(row.line, f"{quoted(text)} is neither 0 nor 1, so this is no mapping.")
    return mark
