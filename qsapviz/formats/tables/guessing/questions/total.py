"""Does the last row of a table of flows sum up the others?"""

from functools import cached_property

from qsapviz.formats.cells.table import BLANKS
from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.guessing.summaries import is_summary_word, is_total, summarises
from qsapviz.formats.tables.headings import end_columns
from qsapviz.formats.text.numerals import is_number, is_zero


class LastRow:
    def __init__(self, body: Body) -> None:
        *self.others, self.row = body.rows
        self.named_ends = end_columns(body.top.cells)
        self.end_columns = self.named_ends or (0, 1)
        self.source, self.target = map(self.row.at, self.end_columns)

    @cached_property
    def adds_up(self) -> bool:
        """Whether it has a word, in any language, and then the sums or the means of the others."""
        return not is_number(self.source) and bool(summarises(self.row.cells, [x.cells for x in self.others]))


@example("a,b,5 / b,c,3 / Total,,9")
def says_total_and_has_no_target(last: LastRow) -> bool:
    return is_total(last.source) and (
        last.target in BLANKS or (is_number(last.target) and not last.named_ends)
    )


@example("rank,dest,flow / 1,2,26 / 1,3,27 / Razem,,53")
def adds_up_and_lacks_an_end(last: LastRow) -> bool:
    lacking = [k for k in last.end_columns if last.row.at(k) in BLANKS]
    return any(all(row.at(k) not in BLANKS for row in last.others[1:]) for k in lacking) and last.adds_up


@example("a,b,5 / b,c,3 / Razem,Razem,8")
def adds_up_from_a_new_name_to_itself(last: LastRow) -> bool:
    """A flow of 0 to itself is how a process with no arc is written."""
    if last.source != last.target or is_zero(last.row.at(2)):
        return False
    return all(last.source not in row.cells for row in last.others) and last.adds_up


@example("a,b,5 / b,c,3 / Total,all links,8")
def adds_up_between_new_names_for_a_sum(last: LastRow) -> bool:
    ends = last.source, last.target
    if last.source == last.target or not any(map(is_summary_word, ends)):
        return False
    return all(end not in row.cells for end in ends for row in last.others) and last.adds_up
