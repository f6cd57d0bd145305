"""The execution costs, loads or capacities in a table."""

from typing import NamedTuple

import numpy as np

from qsapviz.formats.cells.rows import name_of
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.tables.matching import Grid, Names, columns_for, rows_for
from qsapviz.model import Floats, InputError
from qsapviz.model.limits import check_size
from qsapviz.words.wording import counted, listed, quoted

_NO_LIMIT = frozenset({"unlimited", "Unlimited", "none", "None", "no limit", "No limit"})


class Execution(NamedTuple):
    """The costs, and the names as the table leaves them: it may add processes or replace made-up names."""

    costs: Floats
    processes: tuple[str, ...]
    processors: tuple[str, ...]


def of_costs(data: Data, processes: Names, processors: Names, may_add: bool) -> Execution:
    """With ``may_add``, rows for unknown processes add them: an edge list cannot name a lone process."""
    grid = _long_grid(data) if data.reading.layout == "list" else _grid(data, processes)
    rows, process_names = rows_for(data.document, grid, processes, may_add)
    columns, processor_names = columns_for(data.document, grid, processors)
    check_size(len(rows), 0, len(columns))
    costs = grid.values[np.ix_(rows, columns)]
    if forbidden := int(np.isinf(costs).sum()):
        data.document.note(f"{counted(forbidden, 'choice')} forbidden.")
    return Execution(costs, process_names, processor_names)


def of_amounts(data: Data, owners: Names) -> Floats:
    """A load for each process, or a capacity for each processor. In memory, None is no limit."""
    no_limit = _NO_LIMIT | ({""} if data.table.exact else set())
    grid = _grid(data, owners, no_limit if data.document.role == "capacity" else frozenset())
    rows, _ = rows_for(data.document, grid, owners, may_add=False)
    return np.nan_to_num(_added(data, grid.values)[rows], nan=np.inf, posinf=np.inf)


def _added(data: Data, values: Floats) -> Floats:
    if values.shape[1] > 1:
        data.document.note(
            f"The columns {listed(data.titles[k] for k in data.reading.having('value'))} are added up."
        )
    return values.sum(axis=1)


def _grid(data: Data, owners: Names, blanks: frozenset[str] = frozenset()) -> Grid:
    rows, labels, seen = data.rows["data"], data.cells("label"), set()
    shape = len(rows), len(data.reading.having("value"))
    if max(shape) > len(owners.names):
        check_size(shape[0], 0, min(shape) - 10)
    sides = labels and list(map(name_of, labels))
    for row, name in zip(rows, sides or (), strict=False):
        if name in seen or not name:
            raise data.document.error(
                row.line, f"{quoted(name)} has a row already." if name else "the name is missing."
            )
        seen.add(name)
    if (
        data.table.numbered
        and sides is None
        and set(numbers := list(map(str, range(len(rows))))) == set(owners.names)
    ):
        sides = numbers
    return Grid(data.values(blanks), sides, data.heads())


def _long_grid(data: Data) -> Grid:
    who, where = (
        list(map(name_of, data.cells(*roles) or ())) for roles in (("source", "grouped"), ("target",))
    )
    if not who or not where:
        raise InputError("A list of costs needs a column of processes and a column of processors.")
    sides, heads = ({name: k for k, name in enumerate(dict.fromkeys(names))} for names in (who, where))
    check_size(len(sides), 0, len(heads))
    values = np.full((len(sides), len(heads)), np.nan)
    for row, i, r, cost in zip(data.rows["data"], who, where, _added(data, data.values()), strict=True):
        if values[sides[i], heads[r]] != cost and not np.isnan(values[sides[i], heads[r]]):
            raise data.document.error(row.line, f"{quoted(i)} on {quoted(r)} already has another cost.")
        values[sides[i], heads[r]] = cost
    for a, b in np.argwhere(np.isnan(values))[:1].tolist():
        raise InputError(
            f"There is no cost for {quoted(list(sides)[a])} on {quoted(list(heads)[b])}. "
            "List every pair; the word forbidden rules one out."
        )
    data.document.note("Each row is a process, a processor and a cost.")
    return Grid(values, list(sides), list(heads))
