"""The roles in a mapping."""

from qsapviz.formats.cells.table import Table
from qsapviz.formats.tables.guessing.costs import _pair, _read_as, upright
from qsapviz.formats.tables.headings import PROCESS_WORDS
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.tables.roles import TableReading
from qsapviz.formats.text.numerals import is_number


def guess_mapping(table: Table, processes: Names, processors: Names) -> TableReading:
    body = upright(table, processes)
    heads, spare = body.top.texts, len(body.rows) == len(processes.names) + 1
    if spare and heads == [str(len(processes.names))]:
        body = body.then({body.top.line: "counts"}).then({body.rows[1].line: "data"})
    is_data = any(map(is_number, heads[1:] or heads)) or processors.count_in(heads)
    is_heading = not is_data and (spare or not processes.count_in(heads))
    is_heading |= not processes.count_in(heads) and len(heads) > 1 and heads[0].lower() in PROCESS_WORDS
    headed = is_heading if body.headed is None else body.headed
    body = body.then({body.top.line: "heading" if headed else "data"})
    return _read_as(body, "list", {0: "target"} if body.width == 1 else _pair(body, processes, processors))
