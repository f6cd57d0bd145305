"""The editor's tables (``web/editor/grid.js``): a window of each, and what typing in them does.

Rows and columns are keyed by name, and ``table`` says which table a cell is in. None stands for ∞, and ``infinite``
says what that means where it is allowed. ``empty`` is what an emptied cell reads as, and ``room`` how many rows and
columns the whole table has from the window's first cell on.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from qsapviz.model import Arc, Floats, InputError, Instance, editing
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.words.wording import quoted

#: The most rows and columns on screen at once.
ROWS = 50
COLUMNS = 32

Data = dict[str, Any]
#: Two processes and k: the k-th flow each way between them.
FlowRow = tuple[int, int, int]


def _matrix(
    table: list[Any], values: Floats, rows: Sequence[str], columns: Sequence[str], start: tuple[int, int]
) -> Data:
    down, across = slice(start[0], start[0] + ROWS), slice(start[1], start[1] + COLUMNS)
    return {
        "table": table,
        "rows": [{"key": name, "name": name} for name in rows[down]],
        "columns": [{"key": name, "name": name} for name in columns[across]],
        "values": [[None if math.isinf(x) else x for x in row] for row in values[down, across].tolist()],
        "room": [len(rows) - start[0], len(columns) - start[1]],
        "infinite": "a forbidden choice",
        "empty": "",
    }


def execution_grid(instance: Instance, start: tuple[int, int] = (0, 0)) -> Data:
    grid = _matrix(["execution"], instance.execution, instance.processes, instance.processors, start)
    return grid | {"label": "Execution costs", "corner": "Process", "joint": "on"}


def distance_grid(instance: Instance, mirror: bool, start: tuple[int, int] = (0, 0)) -> Data:
    """With ``mirror``, a distance typed one way is set both ways."""
    names = instance.processors
    grid = _matrix(["distance", mirror], editing.distances(instance), names, names, start)
    return grid | {"label": "Distances", "corner": "From ↓ to →", "joint": "to"}


def arc_grid(instance: Instance, index: int, start: tuple[int, int] = (0, 0)) -> Data:
    arc, names = instance.arcs[index], instance.processors
    a, b = instance.processes[arc.source], instance.processes[arc.target]
    k = sum(other[:2] == arc[:2] for other in instance.arcs[:index])
    grid = _matrix(["arc", a, b, k], instance.arc_table(arc), names, names, start)
    return grid | {"label": "Arc table", "corner": f"{a} on ↓, {b} on →", "joint": "and"}


def load_grid(instance: Instance, start: int = 0) -> Data:
    grid = _matrix(["loads"], loads_of(instance)[:, None], instance.processes, ["Load"], (start, 0))
    return grid | {"label": "Loads", "corner": "Process", "joint": "·", "infinite": None}


def capacity_grid(instance: Instance, start: int = 0) -> Data:
    values = capacities_of(instance)[:, None]
    grid = _matrix(["capacities"], values, instance.processors, ["Capacity"], (start, 0))
    return grid | {
        "label": "Capacities",
        "corner": "Processor",
        "joint": "·",
        "infinite": "no limit",
        "empty": "inf",
    }


def _flow_arcs(instance: Instance) -> dict[tuple[int, int], list[int]]:
    found = defaultdict(list)
    for index, arc in enumerate(instance.arcs):
        if arc.flow is not None:
            found[arc.source, arc.target].append(index)
    return found


def flow_rows(instance: Instance) -> list[FlowRow]:
    """A row for each flow, shared with the flow in the opposite direction."""
    rows: dict[FlowRow, None] = {}
    for (i, j), indices in _flow_arcs(instance).items():
        rows.update({(i, j, k): None for k in range(len(indices)) if (j, i, k) not in rows})
    return list(rows)


def flow_grid(instance: Instance, all_rows: Sequence[FlowRow], start: int = 0) -> Data:
    names, found, rows = instance.processes, _flow_arcs(instance), all_rows[start : start + ROWS]

    def flow(i: int, j: int, k: int) -> float | None:
        return instance.arcs[found[i, j][k]].flow if k < len(found[i, j]) else 0.0

    def title(i: int, j: int, k: int) -> str:
        return f"{names[i]} → {'itself' if i == j else names[j]}" + (f" (parallel arc {k + 1})" if k else "")

    return {
        "table": ["flows"],
        "rows": [{"key": [names[i], names[j], k], "name": title(i, j, k)} for i, j, k in rows],
        "columns": [{"key": "forward", "name": "Flow this way"}, {"key": "back", "name": "Flow back"}],
        # A self-flow has no way back, so its row is one cell short.
        "values": [[flow(i, j, k)] + [flow(j, i, k)] * (i != j) for i, j, k in rows],
        "room": [len(all_rows) - start, 2],
        "infinite": None,
        "empty": "0",
        "label": "Flows",
        "corner": "Arc",
        "joint": "·",
    }


class _Index(dict[str, int]):
    def __init__(self, names: Sequence[str]) -> None:
        super().__init__((name, k) for k, name in enumerate(names))

    def __missing__(self, name: str) -> int:
        raise InputError(f"{quoted(name)} is no longer in the instance, so that edit was left out.")


def block_cells(instance: Instance, table: Any, first: list[Any], block: list[list[Any]]) -> list[list[Any]]:
    """The cells of a pasted block that runs past the window, from its ``first`` cell on."""
    processes, processors = list(instance.processes), list(instance.processors)
    rows: list[Any]
    match table[0]:
        case "execution":
            rows, columns = processes, processors
        case "loads":
            rows, columns = processes, ["Load"]
        case "capacities":
            rows, columns = processors, ["Capacity"]
        case "flows":
            rows = [[processes[i], processes[j], k] for i, j, k in flow_rows(instance)]
            columns = ["forward", "back"]
        case _:
            rows, columns = processors, processors
    top, left = rows.index(first[0]), columns.index(first[1])
    return [[rows[top + r], columns[left + c], x] for r, line in enumerate(block) for c, x in enumerate(line)]


def with_typed_cells(instance: Instance, table: Any, typed: list[list[Any]]) -> Instance:
    """``typed`` lists each cell's row key, column key and value."""
    process, processor = _Index(instance.processes), _Index(instance.processors)

    def cells(rows: _Index) -> list[editing.Cell]:
        return [(rows[row], processor[column], math.inf if x is None else x) for row, column, x in typed]

    def column(values: Floats, rows: _Index) -> Floats:
        changes = [(rows[row], 0, math.inf if x is None else x) for row, _, x in typed]
        return editing.with_cells(values[:, None], changes)[:, 0]

    match table:
        case ["loads"]:
            return replace(instance, loads=column(loads_of(instance), process))
        case ["capacities"]:
            return replace(instance, capacities=column(capacities_of(instance), processor))
        case ["execution"]:
            return replace(instance, execution=editing.with_cells(instance.execution, cells(process)))
        case ["distance", mirror]:
            # Mirrored cells go first, so that a pasted matrix is taken as it stands.
            mirrored = [(s, r, value) for r, s, value in cells(processor) if mirror]
            return editing.with_distances(instance, mirrored + cells(processor))
        case ["arc", a, b, k]:
            ends = process[a], process[b]
            found = [index for index, arc in enumerate(instance.arcs) if arc[:2] == ends]
            if k >= len(found):
                raise InputError(f"The arc from {quoted(a)} to {quoted(b)} is no longer in the instance.")
            cost = editing.with_cells(instance.arc_table(instance.arcs[found[k]]), cells(processor))
            return editing.with_arc(instance, found[k], Arc(*ends, None, cost))
        case ["flows"]:
            return _with_flows(instance, process, typed)
    raise InputError("The editor sent a table that is not known. Reload the page.")


def _with_flows(instance: Instance, process: _Index, typed: list[list[Any]]) -> Instance:
    arcs, found = list(instance.arcs), _flow_arcs(instance)
    for (a, b, k), direction, flow in typed:
        i, j = (process[a], process[b]) if direction == "forward" else (process[b], process[a])
        if i == j and direction == "back":
            if flow:
                raise InputError(f"{quoted(a)}'s flow to itself has no flow back. Nothing was pasted.")
            continue
        if flow:
            # Flows back pair up with parallel arcs in order, so the earlier ones need theirs first.
            for _ in range(len(found[i, j]), k + 1):
                found[i, j].append(len(arcs))
                arcs.append(Arc(i, j, 0.0))
        if k < len(found[i, j]):
            arcs[found[i, j][k]] = Arc(i, j, flow)
    # A flow back that is set to 0 goes; the row's own arc stays, so that the row does.
    cleared = {
        index
        for (a, b, k), direction, flow in typed
        if direction == "back" and not flow
        for index in found[process[b], process[a]][k:]
        if len(found[process[b], process[a]]) == k + 1 <= len(found[process[a], process[b]])
    }
    return replace(instance, arcs=tuple(arc for index, arc in enumerate(arcs) if index not in cleared))
