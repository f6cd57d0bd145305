"""Is the first row of an edge list a heading?"""

import re
from functools import cached_property

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    end_columns,
)
from qsapviz.formats.text.meaning import (
    is_run,
    names_weight,
)
from qsapviz.formats.text.names import shape
from qsapviz.formats.text.numerals import is_number
from qsapviz.formats.text.units import are_amounts


class ListTop:
    """The first row's ``texts``, and the ``names`` of the nodes in the ``rest``."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.row = top = body.top
        self.texts = top.cells[: top.width] or [""]
        self.rest = [row for row in body.rows[1:1000] if row.cells != top.cells]
        # pandas heads a column that has no name 0.
        named = self.texts[:-1] if self.texts[-1] == "0" else []
        self.named_ends = end_columns(top.cells) or end_columns(named)
        ends = self.named_ends or (0, 1)
        self.names = {row.at(k) for row in self.rest for k in ends} - {""}
        self.recurs = any(top.at(k) in self.names for k in ends)
        self.counts_from_zero = (
            bool(self.rest) and is_run(self.texts[not self.texts[0] :]) and top.texts[0] == "0"
        )

    @cached_property
    def numeric_columns(self) -> set[int]:
        columns = range(min(len(self.texts), 50))
        return {k for k in columns if all(is_number(row.at(k)) for row in self.rest[:20])}


@example("0,1,2 / a,b,5 / b,c,3")
def column_numbers_above_names(top: ListTop) -> bool:
    return top.counts_from_zero and not (top.texts[0] and any(map(is_number, top.names)))


@example("source,target,0 / a,b,5")
def unnamed_column_of_values(top: ListTop) -> bool:
    return top.texts[2:] == ["0"] and not top.recurs and bool(top.named_ends or not any(top.texts[:2]))


@example("0,1,2 / 1,2,5 / 2,3,3 / 1,3,2")
def column_numbers_start_a_csv_file(top: ListTop) -> bool:
    """``0,1`` is a likely edge too, unless that edge comes again."""
    table = top.body.table
    if not top.counts_from_zero or table.spaced or table.exact or top.row.line != table.rows[0].line:
        return False
    return len(top.texts) > 2 or any(row.cells[:2] == top.texts for row in top.body.rows[1:1000])


@example("5,a,b / 3,b,c")
def holds_a_number(top: ListTop) -> bool:
    return any(map(is_number, top.texts))


@example("from,to,5 MB / a,b,3 MB")
def holds_an_amount_or_attributes(top: ListTop) -> bool:
    return any(text[:1] == "{" or are_amounts([text]) for text in top.texts[2:])


@example("a,b,weight / a,c,5")
def names_a_weight(top: ListTop) -> bool:
    weights = {k for k, text in enumerate(top.texts) if k > 1 and names_weight(text)}
    return bool(weights) and bool(top.named_ends or not top.recurs or weights & top.numeric_columns)


@example("source,sink / sink,log")
def a_name_recurs_below(top: ListTop) -> bool:
    return top.recurs


@example("who,whom,n / a,b,5")
def words_above_numbers(top: ListTop) -> bool:
    return bool(top.rest and top.numeric_columns) and not re.match(r"\W?\d", top.row.at(2))


@example("from,to / a,b")
def names_the_ends(top: ListTop) -> bool:
    """Above "Task C", "Task A" and "Task B" are names like it."""
    if top.named_ends is None:
        return False
    stem = top.texts[top.named_ends[0]][:-1]
    return not (len(top.texts) < 3 and stem and any(name[:-1] == stem for name in top.names))


@example("left,right / t1,t2 / t2,t3")
def unlike_the_names_below(top: ListTop) -> bool:
    shapes = set(map(shape, top.names))
    return (
        len(top.rest) > 1
        and len(shapes) == 1
        and all(x.isalpha() and shape(x) not in shapes for x in top.texts)
    )


@example("edge,x,y / e0,read,sort / e1,read,log / e2,sort,write")
def words_above_a_numbered_column(top: ListTop) -> bool:
    """A column of names like e0, e1 and e2, beside others."""
    if len(top.texts) < 3 or len(top.rest) < 2 or not all(text.isalpha() for text in top.texts):
        return False
    return any(all(row.at(k)[-1:].isdigit() for row in top.rest) for k in range(min(len(top.texts), 12)))
