"""The readings of a mapping that are worth trying."""

from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.headings import side_of
from qsapviz.formats.tables.listing import mark_of, pair_in
from qsapviz.formats.tables.matching import by_name, loose
from qsapviz.formats.tables.places import grid_of, numberings, point_in
from qsapviz.formats.tables.roles import AXES, TableReading
from qsapviz.formats.text.meaning import words_of
from qsapviz.formats.text.numerals import as_index, is_number, is_whole
from qsapviz.model import Instance

#: The processes and their processors are looked for in so many columns.
_SEARCHED = 12
_IDLE = {"", "->", "-->", "→", "=>", "=", ":"}


class Candidate(NamedTuple):
    """A layout, and roles for some of the body's columns. A ``doubtful`` one is taken only if the user says so."""

    body: Body
    layout: str
    columns: dict[int, str]
    doubtful: bool = False

    def reading(self) -> TableReading:
        body = self.body
        unused = [k for k in range(body.width) if k not in self.columns]
        idle = {k: "empty" for k in unused[:_SEARCHED] if all(row.at(k) in _IDLE for row in body.data)}
        return body.read_as(self.layout, columns=dict.fromkeys(unused, "out") | idle | self.columns)

    def having(self, *roles: str) -> list[int]:
        return [k for k, role in self.columns.items() if role in roles]


class _Column:
    """``side`` is what its heading names. ``processes`` and ``processors`` count the words in it that name one."""

    def __init__(self, body: Body, k: int, instance: Instance) -> None:
        self.at = k
        self.cells = body.names_in(k)
        self.side = side_of(body.top.at(k)) if body.headed else _side_before(body, k)
        self.is_index = (
            bool(body.headed) and k == 0 and loose(body.top.at(0)) in ("", "#", "index", "unnamed: 0")
        )
        self.labels = set(self.cells)
        words = [text for text in self.labels if not is_number(loose(text))]
        self.processes = len(by_name(words, instance.processes))
        self.processors = len(by_name(words, instance.processors))
        self.is_whole = all(is_whole(as_index(text)) for text in self.labels)
        self.is_marks = _are_marks(self.labels)
        self.has_every_process = len(numberings(self.labels, instance.processes)[0].places) == instance.n
        known = numberings(self.labels, instance.processors)[0].places
        self.has_only_processors = len(known) == len(self.labels) or all(map(point_in, self.labels))


def _side_before(body: Body, k: int) -> str:
    """In ``task 0 -> core 2``, the word that every row has before a column is as good as a heading."""
    words = {row.at(k - 1) for row in body.data[:200]} if k > 0 else set()
    return side_of(*words) if len(words) == 1 and min(words).isalpha() else ""


class Sides:
    """The columns that may hold the processes (``who``) and their processors (``where``).

    Names in the cells settle that before headings do, and headings only if they name one side unmistakably.
    A slip in the column that is meant must give an error, and not make another column the answer.
    """

    def __init__(self, body: Body, instance: Instance) -> None:
        self.all = [_Column(body, k, instance) for k in range(min(body.width, _SEARCHED))]
        given = {k for k, place in enumerate(body.places[: len(self.all)]) if place in body.reading.columns}
        free = [x for x in self.all if x.at not in given and not x.labels <= _IDLE]
        self.who = [x for x in self.all if x.at in body.given("source", "label")] or _who(free)
        self.where = [x for x in self.all if x.at in body.given("target")] or _where(free, self.who)
        self.free = free
        # Then a row has several of them.
        self.lists_processes = sum(x.processes > 0 for x in self.all) > 1 and self.all[0].processors > 0


def _who(columns: list[_Column]) -> list[_Column]:
    named = [x for x in columns if 2 * x.processes >= len(x.labels)]
    headed = [x for x in columns if x.side == "process"]
    return named or headed or [x for x in columns if x.side in ("", "either") and not x.processors]


def _where(columns: list[_Column], who: list[_Column]) -> list[_Column]:
    columns = [x for x in columns if [x] != who or len(columns) == 1]
    named = [x for x in columns if 2 * x.processors >= len(x.labels)]
    if any(x.side == "processor" for x in columns):
        return named or [x for x in columns if x.side in ("processor", "either")]
    # An index numbers the rows. Beside nothing but "rank" or "node", those may be the processors.
    index_may_be = [x.side for x in columns] == ["", "either"]
    plain = [x for x in columns if x.side not in ("amount", *AXES) and (index_may_be or not x.is_index)]
    return named or plain or columns


def candidates(body: Body, instance: Instance) -> Iterator[Candidate]:
    """The first is the plainest, whose error is given if none fits. The others are those that may well fit."""
    sides = Sides(body, instance)
    matrix = _matrix(body, sides, instance)
    if matrix and _is_headed_by_processors(body, instance):
        yield matrix
    elif coordinates := list(_headed_coordinates(body, sides)):
        yield from coordinates
        if body.width == 2:
            yield Candidate(body, "list", {0: "source", 1: "target"}, doubtful=True)
        yield from (x for x in _pairs(body, sides) if sides.all[x.having("target")[0]].side == "processor")
    else:
        groups = list(_groups(body, sides))
        yield groups[0] if groups and sides.lists_processes else _plainest(body, sides, matrix)
        yield from _pairs(body, sides)
        yield from _bare_coordinates(body, sides, instance)
        yield from _both_in_a_cell(body, sides, instance)
        yield from [matrix] if matrix else []
        yield from groups
        yield from _sequences(body, sides, instance)


def _plainest(body: Body, sides: Sides, matrix: Candidate | None) -> Candidate:
    layout = body.reading.layout
    if layout == "matrix" and matrix:
        return matrix
    if layout == "sequence" or (len(body.data) == 1 and body.width > 2 and not layout):
        role = "source" if body.given("source") else "target"
        return Candidate(body, "sequence", dict.fromkeys(range(body.width), role))
    if body.given("ends", "sources", *AXES):
        return Candidate(
            body, "list", {x.at: "source" for x in sides.who[:1] if body.given(*AXES) and x.has_every_process}
        )
    if body.width == 1:
        column = sides.all[0]
        return Candidate(
            body, "list", {0: "source" if column.side == "process" and not column.processors else "target"}
        )
    return _plainest_pair(body, sides)


def _plainest_pair(body: Body, sides: Sides) -> Candidate:
    who = max(sides.who or sides.free or sides.all, key=lambda x: (x.has_every_process, x.processes))
    others = [x for x in sides.where if x is not who] or [x for x in sides.all if x is not who]
    where = max(others, key=lambda x: (x.processors, x.side == "processor", x.at > who.at))
    return Candidate(body, "list", {who.at: "source", where.at: "target"})


def _pairs(body: Body, sides: Sides) -> Iterator[Candidate]:
    """A solver may list every pair, with a 1 beside those that it has chosen."""
    for who in (x for x in sides.who if x.has_every_process):
        for where in (x for x in sides.where if x.has_only_processors and x is not who):
            columns = {who.at: "source", where.at: "target"}
            if len(who.labels) == len(who.cells):
                yield Candidate(body, "list", columns)
            else:
                marks = [x for x in sides.all if x.is_marks and x.at not in columns]
                yield from (Candidate(body, "list", columns | {x.at: "value"}) for x in marks)


def _with_axes(
    body: Body, who: list[_Column], axes: list[int], orders: list[Sequence[str]]
) -> Iterator[Candidate]:
    for source in [{x.at: "source"} for x in who if x.at not in axes] or [{}]:
        for order in orders:
            yield Candidate(body, "list", source | dict(zip(axes, order, strict=True)))


def _headed_coordinates(body: Body, sides: Sides) -> Iterator[Candidate]:
    """A row and a column say which is which. x may go across, as it is drawn, or be the first size of ``mesh:2x4``."""
    axes = {x.side: x.at for x in sides.all if x.side in AXES and not x.processes and not x.processors}
    if not {"x", "y"} <= axes.keys() or any(x.processors for x in sides.where) or body.given("target", *AXES):
        return
    names = sorted(axes)
    is_plain = "x" not in words_of(body.top.at(axes["x"]))
    yield from _with_axes(
        body, sides.who, [axes[x] for x in names], [names] if is_plain else [names, names[::-1]]
    )


def _bare_coordinates(body: Body, sides: Sides, instance: Instance) -> Iterator[Candidate]:
    """Two or three columns of whole numbers, beside the processes or alone, under no heading that explains them."""
    depth = sum(map(any, zip(*grid_of(instance), strict=True)))
    for who in [[x] for x in sides.who if x.has_every_process] or [[]]:
        axes = [x for x in sides.free if x not in who and x.is_whole and not x.is_index]
        is_all = len(axes) + len(who) == len(sides.all) or bool(who)
        if len(axes) == depth > 1 and is_all and not any(x.side for x in axes) and not body.given("target"):
            order = AXES[-depth:]
            found = _with_axes(body, who, [x.at for x in axes], [order, order[::-1]])
            yield from (x._replace(doubtful=not who) for x in found)


def _both_in_a_cell(body: Body, sides: Sides, instance: Instance) -> Iterator[Candidate]:
    for column in sides.free:
        if all(pair_in(column.cells[0])) and not column.processes and not column.processors:
            who = [pair_in(text)[0] for text in column.cells]
            if numberings(who, instance.processes)[0].places:
                yield Candidate(body, "list", {column.at: "ends"})


def _is_headed_by_processors(body: Body, instance: Instance) -> bool:
    heads = [text for text in body.top.texts if not is_number(text)] if body.headed else []
    is_pair = len(heads) == 2 and {side_of(x) for x in heads} == {"process", "processor"}
    return len(by_name(heads, instance.processors)) > 1 and not is_pair


def _matrix(body: Body, sides: Sides, instance: Instance) -> Candidate | None:
    """Columns of 0 and 1: those that are headed by processors, or all but the labels."""
    labels = _labels_of_matrix(body, sides, instance)
    columns = [k for k in range(body.width) if k not in labels]
    if _is_headed_by_processors(body, instance):
        named = by_name(body.top.texts, instance.processors)
        columns = [k for k in columns if body.top.at(k) in named or _are_marks(body.names_in(k))]
    elif body.reading.layout != "matrix":
        is_marks = len(columns) > 1 and all(x.is_marks for x in sides.all if x.at not in labels)
        if not is_marks or sum(x.side == "processor" for x in sides.all) == 1:
            return None
    return Candidate(body, "matrix", dict.fromkeys(labels, "label") | dict.fromkeys(columns, "value"))


def _labels_of_matrix(body: Body, sides: Sides, instance: Instance) -> list[int]:
    """The column that names its rows, unless every column is needed for a processor."""
    if body.width == instance.p and not body.given("label") and all(x.is_marks for x in sides.all):
        return []
    return [x.at for x in sides.who if x.has_every_process or x.processes or x.side == "process"][:1]


def _are_marks(texts: Iterable[str]) -> bool:
    return all(mark_of(text) is not None for text in texts)


def _groups(body: Body, sides: Sides) -> Iterator[Candidate]:
    """A row for each processor, which is named in a column, before a colon, or not at all."""
    first = sides.all[0]
    if any(x.has_every_process for x in sides.all) and body.width < 3:
        return
    for where in (x for x in sides.all if x.has_only_processors and len(x.labels) == len(x.cells)):
        lists = _lists_beside(body, sides, where)
        if lists and (where is first or where.processors or where.side == "processor"):
            could_be_pairs = where.is_whole and not body.headed and body.width == 2
            could_be_list = len(body.data) == 1 and not where.processors and not body.headed
            columns = {where.at: "target"} | dict.fromkeys(lists, "sources")
            yield Candidate(
                body, "list", columns, could_be_list or (could_be_pairs and sides.all[1].is_whole)
            )
    yield Candidate(body, "list", dict.fromkeys(range(body.width), "sources"), ":" not in first.cells[0])


def _lists_beside(body: Body, sides: Sides, where: _Column) -> list[int]:
    """The columns that are headed like processes, or all. A list in the last may have been split at its commas."""
    headed = [x.at for x in sides.all if x.side == "process"]
    return [
        k for k in range(body.width) if k != where.at and (not headed or k in headed or k >= body.top.width)
    ]


def _sequences(body: Body, sides: Sides, instance: Instance) -> Iterator[Candidate]:
    """One list, of processors or of processes. In rows of two or three cells it may be a table that has lost rows."""
    is_one_list = body.width == 1 or len(body.data) == 1 or body.width > 3 or body.has("total")
    is_one_list = is_one_list and (body.width == 1 or not body.headed)
    layout = "list" if body.width == 1 and body.reading.layout != "sequence" else "sequence"
    side = sides.all[0].side
    if side != "process":
        yield Candidate(body, layout, dict.fromkeys(range(body.width), "target"), not is_one_list)
    if side != "processor":
        # With several on each processor, they might as well be dealt out in turn.
        is_plain = is_one_list and instance.n <= instance.p
        yield Candidate(body, layout, dict.fromkeys(range(body.width), "source"), not is_plain)
