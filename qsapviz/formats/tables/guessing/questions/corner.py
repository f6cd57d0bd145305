"""Is a first row that is one cell short a heading without a corner, as in a printed table?"""

from qsapviz.formats.cells.table import as_labels, mostly_values
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    end_columns,
)
from qsapviz.formats.text.meaning import (
    is_count,
    is_run,
)
from qsapviz.formats.text.numerals import is_number, is_whole


class ShortRow:
    """The first row, and the longer rows below it."""

    def __init__(self, body: Body) -> None:
        self.body = body
        self.heads = body.top.cells
        self.rows = body.rows[1 : len(self.heads) + 200]
        self.sides = as_labels([row.cells[0] for row in self.rows])
        self.second_column = [row.cells[1] for row in self.rows[:9]]
        self.is_words = not mostly_values(self.heads[1:])
        self.heads_a_list = bool(end_columns(self.heads)) or is_count(self.heads)
        self.sides_are_numbers = all(map(is_whole, self.sides)) and len(set(self.sides)) == len(self.sides)


@example("Flows of May / x c b a / a 0 1 2 / b 3 0 0 / c 4 0 0")
def next_row_is_words_over_numbers(top: ShortRow) -> bool:
    rows = top.rows
    return len(rows) > 1 and not mostly_values(rows[0].cells[1:]) and mostly_values(rows[1].cells[1:])


@example("node distances: / node 0 1 / 0: 10 21 / 1: 21 10")
def next_row_labels_a_matrix(top: ShortRow) -> bool:
    return top.rows[0].cells[1:] == as_labels([row.cells[0] for row in top.rows[1:]])


@example("7 8 9 / 7 0 5 0 / 8 0 0 3 / 9 2 0 0")
def same_labels_as_the_rows(top: ShortRow) -> bool:
    return set(top.sides) == set(top.heads)


@example("B A / a 0 5 / b 3 0")
def headings_over_named_rows(top: ShortRow) -> bool:
    has_names = not mostly_values(top.sides) and mostly_values(top.second_column)
    return (top.is_words or top.heads_a_list) and has_names


@example("from to n / 1 a b 5 / 2 b c 3")
def list_heading_over_row_numbers(top: ShortRow) -> bool:
    if not (top.heads_a_list and top.sides_are_numbers and len(top.heads) > 2):
        return False
    return is_run(top.sides) or not any(map(is_number, top.second_column))


@example('"x" "y" / "1" 0 5 / "2" 3 0')
def printed_over_row_numbers(top: ShortRow) -> bool:
    return top.sides_are_numbers and (top.is_words or top.heads_a_list) and top.body.is_printed(top.body.top)
