"""Is each row a node and its neighbours?"""

import re
from functools import cached_property

from qsapviz.formats.cells.table import is_staircase
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.text.names import oddity
from qsapviz.formats.text.numerals import is_number, is_whole, is_zero


class Lists:
    """The table as an adjacency list. It is ``closed`` if every neighbour has a row of its own."""

    def __init__(self, body: Body) -> None:
        self.rows = body.rows
        self.nodes = {row.cells[0] for row in self.rows}
        self.lists = [row.cells[1 : row.width] for row in self.rows]
        self.neighbours = {name for names in self.lists for name in names}
        self.lengths = set(map(len, self.lists)) - {0}
        self.longest = max(self.lengths, default=0)
        self.closed = self.neighbours <= self.nodes

    @property
    def are_possible(self) -> bool:
        """No list has a gap or a name twice, and some list is too long for an edge."""
        if self.longest < 2 or "" in self.neighbours:
            return False
        return all(len(set(names)) == len(names) for names in self.lists)

    @cached_property
    def has_words(self) -> bool:
        return not all(map(is_whole, self.nodes | self.neighbours))

    @cached_property
    def has_numbers(self) -> bool:
        return any(map(is_whole, self.nodes | self.neighbours))


@example("1.5 2 3 / 2 1.5 / 3")
def a_neighbour_is_a_fraction(table: Lists) -> bool:
    return any(is_number(name) and not is_whole(name) for name in table.neighbours)


@example("a b 5 / b c 3 / c a")
def numbers_among_names(table: Lists) -> bool:
    return not table.closed and table.has_words and table.has_numbers


@example("ab,cd,(slow / cd,ef / ef,ab")
def a_neighbour_is_notation(table: Lists) -> bool:
    return not table.closed and any(map(oddity, table.neighbours))


@example("0 / 1 0 / 2 1 0")
def half_a_matrix(table: Lists) -> bool:
    return is_staircase(table.rows) and all(is_zero(row.texts[-1]) for row in table.rows)


@example("1 2 3 / 2 3 / 3")
def a_neighbour_has_an_empty_row(table: Lists) -> bool:
    """An edge list has no reason to give a row of its own to a node that has edges."""
    return table.closed and any(row.width == 1 and row.cells[0] in table.neighbours for row in table.rows[1:])


@example("read filter write / filter write / write read")
def words_that_all_have_rows(table: Lists) -> bool:
    return table.closed and not table.has_numbers


@example("1 2 3 4 / 2 3 / 3 4 / 4 1")
def long_and_short_lists(table: Lists) -> bool:
    return table.closed and len(table.lengths) > 1 and table.longest > 2


@example("1 2 5 / 2 3 4 / 3 1 7 / 4 1 2")
def rows_are_equally_long(table: Lists) -> bool:
    return len(table.lengths) == 1 and not (table.closed and table.longest > 2)


@example("3 3 / 1 2 3 / 2 3 8 / 4 1 9")
def equally_long_below_a_title(table: Lists) -> bool:
    first, second = table.lists[:2]
    has_title = len(first) < len(second) or (len(table.rows) > 3 and table.has_words)
    return has_title and len(set(map(len, table.lists[1:]))) == 1 and not table.closed


@example("1 7 5 / 2 8 / 3 9 4 / 6 7")
def few_nodes_are_listed(table: Lists) -> bool:
    return 2 * len(table.nodes & table.neighbours) < len(table.nodes) - 1


@example("a b c / b c / c d")
def names_are_short(table: Lists) -> bool:
    """Letters, or names like t1, cannot be the words of a longer name."""
    return all(re.fullmatch(r"[^\W\d]|[^\W\d]+\d+", name) for name in table.nodes | table.neighbours)
