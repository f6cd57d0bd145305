"""Does a matrix's first row label its columns, although the rows' labels do not agree with it?"""

from qsapviz.formats.cells.table import as_labels, has_empty_diagonal, is_value, mostly_values
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.text.meaning import is_count
from qsapviz.formats.text.numerals import is_whole


class MatrixTop:
    """The first row as a ``corner`` and ``heads``, and the first column as ``sides``."""

    def __init__(self, body: Body, label_columns: list[int]) -> None:
        self.row = body.top
        self.rows = body.rows[1:201]
        self.height = len(body.rows) - 1
        cells = [x for k, x in enumerate(self.row.cells[: self.row.width]) if k == 0 or [k] != label_columns]
        self.corner, *self.heads = cells or [""]
        self.sides = as_labels([row.cells[0] for row in self.rows])


@example("a,b,c / 0,5,0 / 0,0,2.5 / 1,0,0")
def mostly_words(top: MatrixTop) -> bool:
    return bool(top.row.texts) and not mostly_values(top.heads or [top.corner])


@example("1,2,3 / 0.5,5,0 / 0,9,2.5 / 1,0,9")
def counts_the_rows_below(top: MatrixTop) -> bool:
    return is_count(top.row.texts) and top.row.width == top.height


@example(",1,2,3 / 0,7,8,5 / 4,8,9,2 / 6,7,9,3")
def only_the_corner_is_empty(top: MatrixTop) -> bool:
    return not top.corner and all(top.row.cells[1:] + top.sides) and all(row.at(1) for row in top.rows)


@example("from,1,2,3 / 0,5,4,0 / 1,0,3,0 / 2,0,0,2")
def pivot_of_numbered_nodes(top: MatrixTop) -> bool:
    are_numbers = all(map(is_whole, top.heads + top.sides)) and len(set(top.heads)) == len(top.heads) > 1
    return not is_value(top.corner) and are_numbers and not set(top.heads).isdisjoint(top.sides)


@example("3,7,12,15 / 0,8,4,0 / 0,0,0,2 / 0,1,0,0 / 0,0,0,0")
def different_numbers_above_an_empty_diagonal(top: MatrixTop) -> bool:
    labels = top.row.cells
    return (
        all(map(is_whole, labels))
        and len(set(labels)) == len(labels) == top.height
        and has_empty_diagonal(top.rows)
    )
