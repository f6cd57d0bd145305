"""Does the first column name the owners of the rows, although it holds few of their names?"""

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import PROCESS_WORDS, PROCESSOR_WORDS
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.text.meaning import words_of
from qsapviz.formats.text.numerals import is_number, is_whole
from qsapviz.formats.text.units import MEASURE, are_amounts


class CostsSide:
    """The first column's ``texts``, in a table that needs ``p`` columns of numbers."""

    def __init__(self, body: Body, owners: Names, p: int) -> None:
        self.body = body
        self.p = p
        self.texts = body.names_in(0)
        self.are_known = owners.count_in(self.texts) == len(self.texts)


@example("a,1,2 / x,3,4 / y,5,6", role="execution")
def mostly_words(side: CostsSide) -> bool:
    return 2 * sum(is_number(text) or are_amounts([text]) for text in side.texts) < len(side.texts)


@example("task,P0,P1 / 0,1,2 / 1,3,4 / 7,5,6", role="execution", processes="0 1 2")
def headed_by_a_word_for_the_owners(side: CostsSide) -> bool:
    body = side.body
    words = PROCESS_WORDS | {"id"} | (PROCESSOR_WORDS if body.document.role == "capacity" else set())
    return bool(body.headed) and set(words_of(body.top.cells[0])) <= words


@example("Aufgabe,P0,P1 / 3,1,2 / 1,3,4 / 2,5,6", role="execution", processes="1 2 3")
def one_column_more_of_known_numbers(side: CostsSide) -> bool:
    body = side.body
    return bool(body.headed) and body.width == side.p + 1 and side.are_known and not body.table.numbered


@example("1,1,2 / 2,3,4 / 3,5,6", role="execution", processes="1 2 3")
def a_spare_column_of_different_numbers(side: CostsSide) -> bool:
    """The others are one for each processor, or one for all."""
    is_spare = side.body.width in {2, side.p + 1} - {side.p} and not MEASURE.fullmatch(side.body.top.at(1))
    are_numbers = all(map(is_whole, side.texts)) and len(set(side.texts)) == len(side.texts)
    return not side.body.headed and is_spare and are_numbers
