"""Do the execution costs have a row for each pair of process and processor?"""

from functools import cached_property

from qsapviz.formats.tables.guessing.body import Body
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    PROCESS_WORDS,
    PROCESSOR_WORDS,
    VALUE_WORDS,
)
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.text.meaning import (
    rank,
)


class CostRows:
    """The table's ``height`` rows of data, for ``n`` processes on ``p`` processors."""

    def __init__(self, body: Body, processes: Names, processors: Names) -> None:
        self.body = body
        self.processes = processes
        self.n = len(processes.names)
        self.p = len(processors.names)
        self.height = len(body.data)

    @cached_property
    def repeating_columns(self) -> dict[int, set[str]]:
        """The texts in each of the first columns that has far fewer than rows, if those are not one a process."""
        if self.body.width < 3 or self.height - self.n in (0, 1):
            return {}
        texts = {k: {row.at(k) for row in self.body.data} for k in range(4)}
        return {k: names for k, names in texts.items() if self.height >= 1.5 * len(names)}


@example("task,core,time / a,0,1 / b,0,2 / c,0,3", role="execution")
def headed_process_processor_and_cost(table: CostRows) -> bool:
    body = table.body
    where = body.headed_by(PROCESSOR_WORDS)[:1]
    has_cost = any(rank(text, VALUE_WORDS["execution"]) is not None for text in body.top.cells[:300])
    return bool(where and has_cost and set(body.headed_by(PROCESS_WORDS)) - set(where))


@example("1,P0,a,1 / 2,P1,a,2 / 3,P0,b,3 / 4,P1,b,4 / 5,P0,c,5 / 6,P1,c,6", role="execution")
def every_process_repeats(table: CostRows) -> bool:
    return any(table.processes.count_in(names) == table.n for names in table.repeating_columns.values())


@example("a 1 1 / a 2 2 / b 1 3 / b 2 4 / x 1 5 / x 2 6", role="execution")
def first_of_three_columns_repeats(table: CostRows) -> bool:
    return table.body.width == 3 and 0 in table.repeating_columns


@example("a,P0,1 / b,P0,2 / c,P0,3", role="execution", processors="P0")
def too_wide_for_the_processors(table: CostRows) -> bool:
    """Three columns are too many for one processor, and two rows too many for one process."""
    return table.body.width == 3 and (table.p == 1 or table.height == table.n * table.p == 2)
