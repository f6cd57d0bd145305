"""Could the first row of an edge list be the numbers of its nodes and edges?"""

from functools import cached_property

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.text.numerals import is_number, is_whole


class FirstNumbers:
    """A first row of two or three whole numbers, and what lies below it."""

    def __init__(self, body: Body) -> None:
        self.numbers = list(map(int, body.top.texts))
        self.arcs = len(body.rows) - 1
        self.rows = body.rows[1:1001]
        self.names = {text for row in self.rows for text in row.cells[:2]}
        self.are_numbered = all(map(is_whole, self.names))

    @cached_property
    def largest_ends(self) -> list[int]:
        """The largest source and the largest target, where the nodes are numbered."""
        return [max(int(row.at(k) or 0) for row in self.rows) for k in (0, 1)]


@example("4 3 / 1 2 / 2 3 / 3 4")
def nodes_and_edges(top: FirstNumbers) -> bool:
    nodes, edges, *rest = top.numbers
    return not rest and nodes >= len(top.names) and edges == top.arcs > 2


@example("3 5 / a b / b c")
def two_numbers_above_names(top: FirstNumbers) -> bool:
    return len(top.numbers) == 2 and top.numbers[0] >= len(top.names) and not any(map(is_number, top.names))


@example("4 4 3 / 1 2 7 / 2 3 5 / 3 4 9")
def size_of_a_sparse_matrix(top: FirstNumbers) -> bool:
    if len(top.numbers) < 3 or not top.are_numbered:
        return False
    rows, columns, entries = top.numbers
    source, target = top.largest_ends
    return rows >= source and columns >= target and (rows == columns or entries == top.arcs > 2)


@example("5 3 1 / 1 2 7 / 2 3 5 / 3 5 9")
def nodes_edges_and_a_flag(top: FirstNumbers) -> bool:
    if len(top.numbers) < 3 or not top.are_numbered:
        return False
    nodes, edges, flag = top.numbers
    is_flag = flag < 2 and top.rows[0].at(2) != str(flag)
    return is_flag and nodes >= max(top.largest_ends) and edges == top.arcs > 2
