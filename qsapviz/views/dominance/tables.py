"""All the numbers of a small instance, as tables of text for a terminal, a notebook or the map."""

from collections.abc import Sequence
from typing import TypedDict

from qsapviz.model import Floats, Instance, format_number


class NumberTable(TypedDict):
    """The first cell of each row names it."""

    title: str
    head: list[str]
    rows: list[list[str]]


def number_tables(instance: Instance) -> list[NumberTable]:
    processes, processors = instance.processes, instance.processors
    tables = [_table("Execution costs", processes, processors, instance.execution)]
    if instance.capacities is not None:
        tables.append(_table("Capacities", ["room"], processors, instance.capacities[None]))
    if flows := [arc for arc in instance.arcs if arc.flow]:
        assert instance.distance is not None
        tables.append(_table("Distances", processors, processors, instance.distance))
        head = [f"{processes[arc.source]}→{processes[arc.target]}" for arc in flows]
        amounts = [format_number(arc.flow or 0.0) for arc in flows]
        tables.append({"title": "Flows", "head": ["", *head], "rows": [["f", *amounts]]})
    for i, j, _, cost in instance.arcs:
        if cost is not None:
            table = _table(f"Arc {processes[i]}–{processes[j]}", processors, processors, cost)
            table["head"][0] = f"{processes[i]}\\{processes[j]}"
            tables.append(table)
    return tables


def _table(title: str, rows: Sequence[str], columns: Sequence[str], values: Floats) -> NumberTable:
    body = [[name, *map(format_number, row)] for name, row in zip(rows, values.tolist(), strict=True)]
    return {"title": title, "head": ["", *columns], "rows": body}
