"""Does an edge list's first column only label the rows?"""

import re

from qsapviz.formats.tables.guessing.columns import Column
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import STEP_WORDS
from qsapviz.formats.text.meaning import (
    are_packed_dates,
    are_ports,
    are_remarks,
    vocabulary,
    words_of,
)

_ROW_LABELS = set(vocabulary("id edge arc link no nr index idx row key number num unnamed suid eid"))
_KEYWORDS = vocabulary("e edge arc link connect add_edge")


class FirstColumn:
    """The ``column``, and the next two, ``a`` and ``b``, which would then be the ends."""

    def __init__(self, columns: list[Column]) -> None:
        self.column, self.a, self.b, *rest = columns
        self.more_follow = bool(rest)
        self.heading = self.column.heading
        self.words = set(words_of(re.sub(r"^Unnamed: \d+", "unnamed", self.heading or "")))
        self.next_are_alike = self.a.is_like(self.b)
        self.next_share_names = self.a.shares(self.b) > 0
        self.stands_apart = self.next_are_alike and not self.column.shares(self.a)


@example("2026-01-05,2026-01-06,5 / 2026-01-06,2026-01-07,3")
def arcs_between_dates(first: FirstColumn) -> bool:
    return first.column.dates and first.a.dates and not first.more_follow


@example("2026-01-05,10:00,a,b / 2026-01-06,11:30,c,d")
def dates(first: FirstColumn) -> bool:
    return first.column.dates


@example("day,x,y,flow / 20260105,1,2,7 / 20260106,3,4,9")
def packed_dates(first: FirstColumn) -> bool:
    return first.stands_apart and are_packed_dates(first.column.texts)


@example("0.1,1,2 / 0.5,2,3")
def fractions_before_two_ends(first: FirstColumn) -> bool:
    return first.stands_apart and first.next_share_names and first.column.numeric and not first.column.whole


@example("step,x,y,flow / 1,1,2,7 / 2,3,4,9")
def headed_like_a_step(first: FirstColumn) -> bool:
    return (
        bool(first.words & STEP_WORDS) and first.column.numeric and first.more_follow and first.next_are_alike
    )


@example("edge,read,sort / edge,log,write")
def a_keyword(first: FirstColumn) -> bool:
    """DIMACS starts an arc with a, which is a likely name too."""
    if first.heading is not None or len(first.column.values) > 1 or not first.stands_apart:
        return False
    word = first.column.texts[0].lower()
    is_keyword = word in _KEYWORDS or (word == "a" and first.more_follow and first.a.whole)
    return is_keyword and (first.a.wordy or first.next_share_names or first.more_follow)


@example(",x,y / 0,1,2 / 1,3,4 / 2,5,6")
def no_heading_of_its_own(first: FirstColumn) -> bool:
    return first.heading in ("", "#") and bool(first.a.heading and first.b.heading)


@example("id,x,y / 7,1,2 / 8,2,3 / 9,3,4 / 5,4,1")
def headed_like_an_identifier(first: FirstColumn) -> bool:
    if first.heading in (None, "", "#") or not first.words <= _ROW_LABELS or not first.column.distinct:
        return False
    are_ends = first.stands_apart or first.next_share_names or first.more_follow
    return first.next_are_alike and not first.b.is_weight and are_ends


@example("main(),a,b,5 / solve(),c,d,3 / main(),e,f,3")
def periods_or_functions(first: FirstColumn) -> bool:
    """In a call graph, the next column has functions too."""
    return first.stands_apart and are_remarks(first.column.texts) and not are_remarks(first.a.texts)


@example("port,x,y,flow / 80,0,1,6 / 8080,0,4,8 / 8080,1,2,2")
def well_known_ports(first: FirstColumn) -> bool:
    return first.stands_apart and first.more_follow and are_ports(first.column.texts)
