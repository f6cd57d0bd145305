"""Is the first row of a table of execution costs, loads or capacities a heading?"""

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import PROCESS_WORDS
from qsapviz.formats.tables.matching import Names, by_number
from qsapviz.formats.text.meaning import is_count, words_of
from qsapviz.formats.text.numerals import is_number
from qsapviz.formats.text.units import are_amounts


class CostsTop:
    """The first row as a ``corner`` and ``heads``. The table has ``spare_rows`` more than there are owners."""

    def __init__(self, body: Body, owners: Names, processors: Names | None) -> None:
        self.corner, *self.heads = map(body.top.name, range(max(body.top.width, 1)))
        self.processors = processors
        self.spare_rows = len(body.rows) - len(owners.names)
        self.names_no_owner = not owners.count_in([self.corner])
        is_word = not is_number(self.corner) and set(words_of(self.corner)) <= PROCESS_WORDS | {"id"}
        self.starts_like_a_heading = is_word and self.spare_rows > 0


@example("cpu,gpu / 1,2 / 3,4 / 5,6", role="execution")
def holds_no_number(top: CostsTop) -> bool:
    """``600 MB`` is one too, unless there is a row to spare."""
    texts = top.heads or [top.corner]
    is_strange = (
        top.names_no_owner and not are_amounts(texts) and not are_amounts([f"{top.corner} {texts[0]}"])
    )
    return not any(map(is_number, texts)) and (top.spare_rows > 0 or is_strange)


@example("0,1 / 1,2 / 3,4 / 5,6", role="execution")
def a_spare_row_numbers_the_processors(top: CostsTop) -> bool:
    if not top.processors or top.spare_rows != 1 or not is_number(top.corner):
        return False
    return by_number([top.corner, *top.heads], len(top.heads) + 1) is not None


@example("Aufgabe,0,1 / a,1,2 / b,3,4 / c,5,6", role="execution")
def a_corner_and_numbered_columns(top: CostsTop) -> bool:
    """The last column may be a total."""
    if is_number(top.corner) or not top.names_no_owner or (top.corner and not top.processors):
        return False
    return bool(by_number(top.heads, len(top.heads))) or is_count(top.heads[:-1])


@example("task,7,9 / a,1,2 / b,3,4 / c,5,6", role="execution")
def starts_with_a_word_for_process(top: CostsTop) -> bool:
    return top.starts_like_a_heading and top.names_no_owner


@example("task,7,9 / task,1,2 / b,3,4", role="execution", processes="task b", processors="7 9")
def names_every_processor(top: CostsTop) -> bool:
    return (
        top.starts_like_a_heading
        and top.processors is not None
        and sorted(top.heads) == sorted(top.processors.names)
    )
