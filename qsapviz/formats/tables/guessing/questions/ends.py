"""Which columns of an edge list are the ends of its arcs, where no heading names both?"""

import re
from functools import cached_property
from itertools import pairwise

from qsapviz.formats.tables.applying import BOTH_ENDS, ends_in
from qsapviz.formats.tables.guessing.columns import Column
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    SOURCES,
    TARGETS,
    core_of,
)
from qsapviz.formats.text.meaning import (
    are_remarks,
    is_count,
    names_weight,
)
from qsapviz.formats.text.names import oddity

_EDGE_LABEL = re.compile(r"(?i)(?:[ea]\w*?|link_?)\d+")

Pair = tuple[int, int]


class Columns:
    """The columns after those that only label the rows. ``a``, ``b`` and ``c`` are the first three."""

    def __init__(self, columns: list[Column], headed: bool) -> None:
        self.all = columns
        self.headed = headed
        self.a, self.b, self.c = [*columns, Column(None, []), Column(None, [])][:3]
        self.has_fourth = len(columns) > 3
        self.starts_with_names = self.a.wordy and self.a.shares(self.b) > 0
        self.has_names_later = self.b.wordy and self.c.wordy and not self.a.shares(self.b)
        self.has_numbered_ends_later = self.has_fourth and self.b.whole and self.b.shares(self.c) > 0

    def pairs(self, answer: str) -> list[Pair]:
        """The columns that one of the rulebook's answers stands for."""
        match answer:
            case "as headed":
                return self.beside_named_end
            case "in one cell":
                return self.with_both_ends
            case "later":
                return self.later_names
        return [{"A and B": (0, 1), "A and C": (0, 2), "B and C": (1, 2)}[answer]]

    @cached_property
    def beside_named_end(self) -> list[Pair]:
        pair = _beside_named_end(self.all)
        return [pair] if pair else []

    @cached_property
    def with_both_ends(self) -> list[Pair]:
        return [(k, k) for k, column in enumerate(self.all) if _has_both_ends(column, self.all)][:1]

    @cached_property
    def later_names(self) -> list[Pair]:
        """Neighbouring columns, from the third on, that have names in common."""
        return [
            (k, k + 1) for k, (x, y) in enumerate(pairwise(self.all)) if k > 1 and x.wordy and x.shares(y)
        ]


def _beside_named_end(columns: list[Column]) -> tuple[int, int] | None:
    """Where a heading names just one end, the other is the column that shares the most names with it."""
    for k, end in enumerate(columns):
        word = core_of(end.heading or "")
        if (word in SOURCES and k != 0) or (word in TARGETS and k != 1):
            alike = [i for i, x in enumerate(columns) if x.is_like(end) and not names_weight(x.heading or "")]
            alike = [
                i for i in alike if i != k and (columns[i].shares(end) or (abs(i - k) == 1 and end.whole))
            ]
            alike.sort(key=lambda i: (columns[i].loops(end), -columns[i].shares(end), abs(i - k)))
            return next(((k, i) if word in SOURCES else (i, k) for i in alike), None)
    return None


def _has_both_ends(column: Column, columns: list[Column]) -> bool:
    """``a (pp) b`` does. ``a-b`` may be one name, unless the halves recur and no other column has names."""
    if not column.wordy or are_remarks(column.texts) or not all(all(ends_in(text)) for text in column.texts):
        return False
    sources, targets = zip(*map(ends_in, column.texts), strict=True)
    alone = column.heading and sum(x.wordy for x in columns) == 1 and not set(sources).isdisjoint(targets)
    return bool(alone) or (column.texts[0][0] != "(" and all(map(BOTH_ENDS.fullmatch, column.texts)))


@example("pid,rank,dest / 9,0,1 / 8,1,2 / 9,2,0 / 7,2,1")
def a_heading_names_one_end(table: Columns) -> bool:
    """Beside two columns of names, a later "source" is where the data came from."""
    return any(max(pair) < 2 or not table.starts_with_names for pair in table.beside_named_end)


@example("id,name,weight / 81,a (pp) b,5 / 82,b (pp) c,3")
def a_cell_holds_both_ends(table: Columns) -> bool:
    return not table.starts_with_names and bool(table.with_both_ends)


@example("a sends b 5 / b sends c 3")
def a_word_between_two_names(table: Columns) -> bool:
    a, b, c = table.a, table.b, table.c
    return a.wordy and a.shares(c) > 0 and not (b.shares(a) or b.shares(c) or oddity(b.texts[0]))


@example("5,a,b / 3,b,c")
def a_number_before_two_names(table: Columns) -> bool:
    return table.has_names_later and table.a.numeric


@example("ok,a,b,5 / slow,b,c,3 / ok,a,c,1")
def text_before_two_columns_that_share_names(table: Columns) -> bool:
    """Numbers that share values may be a target and its flow, unless another column follows and the text
    repeats or has a heading.
    """
    a, b, c = table.a, table.b, table.c
    if not a.wordy or a.shares(b) or not b.shares(c):
        return False
    if table.has_numbered_ends_later:
        return c.whole and not c.is_weight and not b.loops(c) and (table.headed or not a.distinct)
    return table.has_names_later and (a.constant or a.distinct or not a.shares(c))


@example("x1,1,2 / x2,2,3 / x3,1,3 / x4,4,1")
def the_usual_order(_: Columns) -> bool:
    return True


@example("x1,1,2 / x2,2,3 / x3,1,3")
def a_word_before_two_numbers(table: Columns) -> bool:
    return table.a.wordy and table.b.whole and table.c.whole


@example("e1,a,b,5 / e2,c,d,3")
def an_edges_label_before_two_names(table: Columns) -> bool:
    a = table.a
    are_labels = all(map(_EDGE_LABEL.fullmatch, a.texts)) or (a.wordy and a.constant and not table.headed)
    return table.has_fourth and table.has_names_later and are_labels


@example("n,x,y,size / 0,0,1,10 / 0,1,2,20 / 0,2,0,5 / 1,0,1,10 / 1,1,2,7")
def steps_before_two_numbers(table: Columns) -> bool:
    """As ends, steps would give processes flows to themselves."""
    a, b, c = table.a, table.b, table.c
    if not (table.has_numbered_ends_later and a.whole) or c.is_weight or b.loops(c):
        return False
    return a.rises and b.shares(c) > a.shares(b) and (a.loops(b) or b.shares(c) > 0.5)


@example("1,2,1,5 / 2,1,7,3 / 3,4,9,2 / 4,3,8,4", layout="edges")
def row_numbers_before_two_numbers(table: Columns) -> bool:
    return (
        table.has_numbered_ends_later
        and not table.headed
        and len(table.a.cells) > 2
        and is_count(table.a.texts)
    )


@example("7,1,a,b / 8,2,b,c / 9,4,a,c")
def names_further_on(table: Columns) -> bool:
    """Row numbers share values with any small numbers beside them."""
    a, b = table.a, table.b
    starts_with_ends = (a.wordy and b.wordy) or (a.shares(b) and not is_count(a.texts))
    return not starts_with_ends and bool(table.later_names)


@example("18,1,2 / 41,1,3 / 25,2,1 / 4,2,3")
def only_the_next_two_number_the_nodes(table: Columns) -> bool:
    """Without gaps, that is, and without an arc from a node to itself."""
    a, b, c = table.a, table.b, table.c
    if (
        table.headed
        or not (a.whole and b.whole and c.whole and b.shares(c))
        or b.loops(c)
        or len(a.cells) < 3
    ):
        return False
    is_counter = a.rises and a.loops(b)
    return _have_no_gaps(b, c) and (is_counter or not (_have_no_gaps(a, b) or a.shares(b) > b.shares(c)))


@example("0,12,15 / 1,3,12 / 2,3,7 / 3,7,12 / 4,7,15")
def row_numbers_before_a_closer_pair(table: Columns) -> bool:
    a, b, c = table.a, table.b, table.c
    is_numbering = not table.headed and len(a.cells) > 3 and is_count(a.texts)
    return is_numbering and b.whole and c.whole and not b.loops(c) and b.shares(c) > 2 * a.shares(b) > 0


def _have_no_gaps(x: Column, y: Column) -> bool:
    return is_count(sorted(x.values | y.values, key=int))
