"""Is a table of flows or distances a matrix or an edge list?"""

from functools import cached_property
from itertools import pairwise

from qsapviz.formats.cells.rows import Row
from qsapviz.formats.cells.table import is_nothing, is_staircase, mostly_values
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.columns import Column
from qsapviz.formats.tables.guessing.frame import Frame
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    end_columns,
)
from qsapviz.formats.text.meaning import (
    is_count,
    is_run,
    names_weight,
)
from qsapviz.formats.text.numerals import as_index, is_number, is_whole, is_zero, rough_value


class Block:
    """The table's block of numbers, ``height`` by ``width``, and the labels that it would have as a matrix."""

    def __init__(self, body: Body, frame: Frame) -> None:
        self.body = body
        self.frame = frame
        self.heads = frame.heads
        self.sides = frame.sides
        self.corner = body.top.cells[0]
        self.rows = frame.rows[:200]
        self.height = len(frame.rows)
        self.width = len(frame.columns)
        self.is_square = self.height == self.width
        self.is_labelled = bool(self.heads and self.sides)
        self.heading_names_ends = end_columns(body.top.cells) is not None

    @cached_property
    def weight_headings(self) -> list[bool]:
        """For each column of numbers, whether it is headed like "flow" or "distance"."""
        return list(map(names_weight, self.heads[:200]))

    @cached_property
    def whole_columns(self) -> list[bool]:
        """For each of the table's first three columns, whether it holds whole numbers."""
        return [all(is_whole(as_index(row.at(k))) for row in self.rows) for k in range(3)]

    @cached_property
    def is_numeric(self) -> bool:
        return all(mostly_values([row.at(k) for row in self.rows]) for k in {1, *self.frame.columns[:3]})

    @cached_property
    def has_zero_diagonal(self) -> bool:
        diagonal = (row.at(k) for row, k in zip(self.rows, self.frame.columns, strict=False))
        return self.is_square and not self.heading_names_ends and all(map(is_zero, diagonal))

    @cached_property
    def has_index(self) -> bool:
        """Whether the rows are numbered below an empty corner, as pandas does."""
        return self.is_labelled and not self.corner and self.whole_columns[0]

    @cached_property
    def starts_with_ends(self) -> bool:
        """Whether the first two columns could be the ends of arcs between numbered nodes."""
        return self.whole_columns[1] and (self.whole_columns[0] or bool(self.sides))

    @cached_property
    def has_ends_after_one_column(self) -> bool:
        return self.whole_columns[1] and self.whole_columns[2]

    @cached_property
    def shares_labels(self) -> bool:
        """Whether some heads are sides too, and are not just the numbers that pandas gives to columns."""
        is_numbering = not self.corner and is_count(self.heads)
        return not set(self.heads).isdisjoint(self.sides) and not is_numbering and self.is_numeric

    @cached_property
    def may_be_headed_list(self) -> bool:
        """Whether there is a heading over numbered ends, and no sign of a matrix."""
        if not self.heads or self.shares_labels or self.has_zero_diagonal:
            return False
        return self.has_ends_after_one_column or (self.starts_with_ends and not self.sides)


@example("[(0, 1, 5), (1, 2, 3), (2, 0, 4)]")
def rows_are_tuples(block: Block) -> bool:
    return block.body.table.listed


@example("0 1 7 {} / 1 2 7 {} / 2 3 7 {} / 0 3 7 {}")
def rows_end_in_attributes(block: Block) -> bool:
    return block.body.rows[-1].cells[-1][:1] == "{"


@example("a 0 5 2 / b 0 3 / c 0")
def rows_form_a_staircase(block: Block) -> bool:
    if block.sides and block.is_square and block.width > 2:
        return is_staircase([Row(row.line, row.cells[1:] or [""]) for row in block.frame.rows])
    return is_staircase(block.body.rows)


@example("0: 10 21 / 1: 21 10")
def square_with_colons(block: Block) -> bool:
    return block.is_square and all(row.cells[0][-1:] == ":" for row in block.rows)


@example(",source,sink / source,0,5 / sink,0,0")
def rows_and_columns_have_the_same_labels(block: Block) -> bool:
    """A matrix with a slip among its numbers is still a matrix, whose error should be given."""
    if not block.frame.agrees:
        return False
    has_numbers = any(is_number(x) or x.lower() == "false" for row in block.rows for x in row.cells[1:])
    return block.is_numeric or (has_numbers and not block.has_index)


@example(",V1,V2,V3 / 1,0,5,0 / 2,0,0,3 / 3,2,0,0")
def numbered_rows_and_zero_diagonal(block: Block) -> bool:
    return is_count(block.sides) and block.has_zero_diagonal and not any(block.weight_headings)


@example(",0,1,2 / 0,0,1,5 / 1,1,2,3 / 2,2,0,4")
def tiny_data_frame(block: Block) -> bool:
    """pandas numbers its rows, and its columns too if they have no names. Three edges then look like a matrix."""
    is_tiny = block.frame.agrees and block.has_index and block.sides[0] == "0" and 1 < block.height < 4
    return is_tiny and block.has_ends_after_one_column and not block.has_zero_diagonal


@example("from,b,c / a,5,4 / b,0,3")
def pivot_table(block: Block) -> bool:
    return block.shares_labels and not block.heading_names_ends


@example("[[0, 1, 4], [2, 0, 1], [4, 1, 0]]")
def array_with_zero_diagonal(block: Block) -> bool:
    return block.body.table.exact and block.has_zero_diagonal


@example("u,v,n / 0,1,5 / 1,2,6 / 2,0,7")
def heading_names_the_ends(block: Block) -> bool:
    return block.heading_names_ends


@example(",x,y,n / 0,1,2,5 / 1,2,3,4")
def data_frame(block: Block) -> bool:
    has_shape_of_list = 1 < block.width < 4 or block.height > block.width + 1
    return block.has_index and has_shape_of_list and not rows_and_columns_have_the_same_labels(block)


@example("x,y,flow / 0,1,5 / 1,2,6 / 2,0,7")
def last_heading_is_a_weight(block: Block) -> bool:
    return block.may_be_headed_list and block.weight_headings[-1]


@example("0,1,2 / 1,2,5 / 2,3,3 / 1,3,2")
def few_columns_headed_by_numbers(block: Block) -> bool:
    return (
        not block.sides and block.width < 4 and all(map(is_whole, block.heads)) and block.may_be_headed_list
    )


@example("0.1 0 1 7 10 / 0.2 1 2 7 20 / 0.3 2 0 7 30")
def rising_times_before_the_ends(block: Block) -> bool:
    if block.sides or block.is_square or block.whole_columns[0] or not block.has_ends_after_one_column:
        return False
    return all(a <= b for a, b in pairwise(rough_value(row.cells[0]) for row in block.rows))


@example("0,1.5,2 / 1,0,2 / 1,1,0")
def square_of_numbers(block: Block) -> bool:
    is_short_list = block.is_labelled and block.height < 3 and block.starts_with_ends
    return block.is_square and block.is_numeric and not is_short_list


@example("x,p,q,r / a,1,0,2 / b,0,3,0")
def wide_and_labelled(block: Block) -> bool:
    if not (block.is_labelled and block.width > 2 and block.is_numeric):
        return False
    return block.height <= 2 * block.width or not any(block.weight_headings)


@example("0,1,0,0,2 / 0,0,1,0,0 / 1,0,0,0,0")
def wide_and_unlabelled(block: Block) -> bool:
    """It may be a matrix that has lost a row, whose error should be given."""
    if block.is_labelled or block.width < 4 or not block.is_numeric or any(block.weight_headings):
        return False
    return block.starts_with_ends or (block.height < 2 * block.width and not block.heads and not block.sides)


@example("0,1,5 / 1,2,6 / 2,0,0")
def starts_with_two_whole_numbers(block: Block) -> bool:
    """Four or five columns that are square need more: a first column that numbers the rows."""
    if block.is_labelled or not block.starts_with_ends:
        return False
    if block.width < 4 or not block.is_square:
        return True
    return (
        block.width < 6 and is_run([row.cells[0] for row in block.rows[:9]]) and not block.has_zero_diagonal
    )


@example("id,x,y,n / 1,0,1,5 / 2,1,2,6 / 3,2,0,7")
def few_columns_of_whole_numbers(block: Block) -> bool:
    return block.is_labelled and block.width < 6 and all(block.whole_columns)


@example("send,0,1,5 / put,1,2,3 / send,2,0,3")
def a_word_repeats_before_the_ends(block: Block) -> bool:
    """The rows of a matrix have different labels."""
    repeats = len(set(block.sides)) < len(block.sides) and not block.whole_columns[0]
    return repeats and block.width < 5 and block.has_ends_after_one_column and not block.shares_labels


@example("1,2,200,443 / 2,3,500,443 / 3,1,700,8080 / 3,2,600,80")
def small_square_with_two_columns_like_ends(block: Block) -> bool:
    """A matrix of flows is nearly always symmetric, or has nothing on its diagonal."""
    if block.sides or not block.is_square or block.width > 5 or block.body.document.role != "graph":
        return False
    if any(row.width != block.width for row in block.rows):
        return False
    is_symmetric = all(
        row.at(k) == other.at(i) for i, row in enumerate(block.rows) for k, other in enumerate(block.rows)
    )
    if is_symmetric or sum(is_nothing(row.at(k)) for k, row in enumerate(block.rows)) > 1:
        return False
    columns = [Column(None, [row.at(k) for row in block.rows]) for k in range(block.width)]
    return any(x.whole and y.whole and x.shares(y) and not x.loops(y) for x, y in pairwise(columns))
