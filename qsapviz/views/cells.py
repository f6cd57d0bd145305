"""A file's own cells for ``web/upload/cells.js``, and what a click on them says about the reading."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import Any, TypedDict

from qsapviz.formats.cells.rows import column_of, letters
from qsapviz.formats.cells.table import Table, aligned
from qsapviz.formats.tables.roles import AXES, HEADINGS, LEFT_OUT, TableReading
from qsapviz.formats.text.document import Role
from qsapviz.words.wording import counted, printable

#: How many rows and columns are shown from the start and from the end, and rows on each side of an error.
_ROWS, _COLUMNS, _AROUND = (120, 20), (36, 4), 3
_LONGEST = 40

LAYOUT_WORDS = {
    "list": "List",
    "matrix": "Matrix",
    "adjacency": "Neighbours",
    "plan": "Plan",
    "triangle": "Half a matrix",
    "sequence": "Sequence",
}
_ROW_WORDS = {
    "data": "Data",
    "heading": "Heading",
    "shifted": "Heading from B",
    "counts": "Counts",
    "node": "Lone node",
    "total": "Cost",
    "out": "Left out",
}
_LEFT_OUT_WORDS = {"comment": "Comment", "title": "Title", "remark": "Remark", "summary": "Summary"}
_LIST = {
    "source": "Source",
    "target": "Target",
    "value": "Flow",
    "ends": "Both ends",
    "grouped": "Source, filled down",
}
#: For each file and layout, the roles that a column may have.
_COLUMN_WORDS: dict[Role, dict[str, dict[str, str]]] = {
    "graph": {
        "list": _LIST,
        "matrix": {"label": "Label", "value": "Flow"},
        "adjacency": {"source": "Source", "target": "Target"},
        "plan": {
            "source": "Task",
            "sources": "Predecessors",
            "targets": "Successors",
            "label": "Name",
            "value": "Flow",
            "duration": "Cost",
        },
    },
    "processors": {
        "list": _LIST | {"value": "Distance"},
        "matrix": {"label": "Label", "value": "Distance"},
        "adjacency": {"source": "Source", "target": "Target"},
    },
    "execution": {
        "matrix": {"label": "Process", "value": "Cost"},
        "list": {
            "source": "Process",
            "target": "Processor",
            "value": "Cost",
            "grouped": "Process, filled down",
        },
    },
    "loads": {"matrix": {"label": "Process", "value": "Load"}},
    "capacity": {"matrix": {"label": "Processor", "value": "Capacity"}},
    "mapping": {
        "list": {
            "source": "Process",
            "target": "Processor",
            "sources": "Processes",
            "ends": "Both",
            "y": "Grid row",
            "x": "Grid column",
            "z": "Grid layer",
            "value": "0 or 1",
        },
        "matrix": {"label": "Process", "value": "0 or 1"},
        "sequence": {"source": "Process", "target": "Processor"},
    },
}
_TONES = {
    **dict.fromkeys(("source", "grouped", "ends", "node"), "source"),
    **dict.fromkeys(("target", "sources", "targets", *AXES), "target"),
    **dict.fromkeys(("value", "duration", "attributes", "total"), "value"),
    **dict.fromkeys(("label", "counts", *HEADINGS), "heading"),
    **dict.fromkeys(LEFT_OUT, "out"),
}
_ENDS = {
    "source": {"grouped", "ends"},
    "grouped": {"source", "ends"},
    "target": {"ends", *AXES},
    "ends": {"source", "grouped", "target", "sources", *AXES},
}
#: What gives the same side of a mapping in another way.
_IN_PLACE_OF = {"source": {"sources"}, "sources": {"source", "ends"}} | {x: {"target", "ends"} for x in AXES}


class Choice(TypedDict):
    role: str
    words: str
    tone: str


class Line(Choice):
    """A row or a column. ``afterGap`` says that those before it are not shown."""

    at: int
    name: str
    afterGap: bool
    cells: list[str]


class Cells(TypedDict):
    label: str
    hint: str
    layout: str
    transposed: bool
    corrected: bool
    fault: int | None
    #: None if every cell is shown.
    sought: str | None
    rows: list[Line]
    columns: list[Line]
    layouts: list[Choice]
    rowRoles: list[Choice]
    columnRoles: list[Choice]


def _choices(words: Mapping[str, str]) -> list[Choice]:
    return [{"role": role, "words": x, "tone": _TONES.get(role, "data")} for role, x in words.items()]


def _window(count: int, ends: tuple[int, int], more: Sequence[int] = ()) -> list[int]:
    return sorted(k for k in {*range(ends[0]), *range(count - ends[1], count), *more} if 0 <= k < count)


def _line(at: int, name: str, role: str, words: Mapping[str, str], after_gap: bool, cells: list[str]) -> Line:
    text = (
        words.get(role)
        or _LEFT_OUT_WORDS.get(role)
        or ("Left out" if role in LEFT_OUT else role.capitalize() or "?")
    )
    tone = _TONES.get(role, "data")
    return {
        "at": at,
        "name": name,
        "role": role,
        "words": text,
        "tone": tone,
        "afterGap": after_gap,
        "cells": cells,
    }


def cells_of(table: Table, reading: TableReading, fault: int | None = None, sought: str = "") -> Cells:
    """``fault`` is the line that an error names, and ``sought`` a row's number or a column's letter to show too.

    The reading may have gaps, if a question stopped it.
    """
    document, layouts = table.document, _COLUMN_WORDS[table.document.role]
    words = layouts.get(reading.layout) or (
        layouts.get("matrix", {}) if reading.layout else _any_layout(layouts)
    )
    marked = [i for i, row in enumerate(table.rows) if row.line in reading.rows][: _ROWS[1]]
    wanted = [i for i, row in enumerate(table.rows) if row.line == fault or str(row.line) == sought]
    near = [i + step for i in wanted for step in range(-_AROUND, _AROUND + 1)]
    rows = {
        i: aligned(table.rows[i], reading.rows.get(table.rows[i].line, ""), table.rows[-1])
        for i in _window(len(table.rows), _ROWS, marked + near)
    }
    width = max(len(row.cells) for row in rows.values())
    columns = _window(width, _COLUMNS, [column_of(sought)] if sought.isalpha() else [])
    is_offered = {"node": document.holds_graph, "total": document.role == "mapping"}
    row_words = {role: x for role, x in _ROW_WORDS.items() if is_offered.get(role, True)}
    is_cut = len(rows) < len(table.rows) or len(columns) < width
    hint = "Click a row's or a column's role to change it."
    if is_cut:
        hint += (
            f" Only part of the {counted(len(table.rows), 'row')} and {counted(width, 'column')} is shown."
        )
    return {
        "label": f"The cells of {document.name}",
        "hint": hint,
        "layout": reading.layout,
        "transposed": reading.transposed,
        "corrected": document.answer("roles") is not None,
        "fault": fault,
        "sought": sought if is_cut else None,
        "rows": [
            _line(
                row.line,
                str(row.line),
                reading.rows.get(row.line, "data"),
                row_words,
                i > 0 and i - 1 not in rows,
                [printable(row.at(k)[:_LONGEST]) for k in columns],
            )
            for i, row in rows.items()
        ],
        "columns": [
            _line(
                k,
                letters(k),
                reading.columns.get(k, "out" if reading.layout else ""),
                words,
                k > 0 and k - 1 not in columns,
                [],
            )
            for k in columns
        ],
        "layouts": _choices(
            {x: text for x, text in LAYOUT_WORDS.items() if x in layouts or x == reading.layout}
        ),
        "rowRoles": _choices(row_words),
        "columnRoles": _choices(words | {"out": "Left out"}),
    }


def _any_layout(layouts: Mapping[str, dict[str, str]]) -> dict[str, str]:
    return layouts.get("list", {}) | layouts.get("matrix", {})


def corrected(said: TableReading, shown: Cells, role: Role, click: Mapping[str, Any]) -> TableReading:
    """What the user has said, after one more click. The layout and the ends stay as shown, unless it moves them."""
    kind, at, new = click["kind"], click.get("at", 0), click.get("role", "")
    if kind == "reset":
        return TableReading()
    if kind == "transpose":
        is_guessed = shown["transposed"] and not said.transposed
        return TableReading(shown["layout"] if is_guessed else "", transposed=not shown["transposed"])
    if kind == "layout":
        return TableReading(new, said.rows, transposed=shown["transposed"])
    said = replace(said, transposed=shown["transposed"])
    if kind == "row":
        rows = {line: old for line, old in said.rows.items() if not (old in HEADINGS and new in HEADINGS)}
        return replace(said, rows=rows | {at: new})
    layout = shown["layout"]
    if layout == "sequence" and new != "out":
        return replace(said, layout=layout, columns={at: new})
    columns = {
        x["at"]: x["role"] for x in shown["columns"] if layout == "list" and x["role"] in _ENDS
    } | dict(said.columns)
    # Costs of a list add up, and a matrix has many columns of values. Any other role moves to its new column.
    is_shared = new == "out" or (layout, new) == ("adjacency", "target")
    is_shared |= new == "value" and (
        role == "execution" or (layout not in ("list", "plan") and role in ("graph", "processors", "mapping"))
    )
    displaced = set() if is_shared else {new, *_ENDS.get(new, ())}
    if role == "mapping":
        displaced |= _IN_PLACE_OF.get(new, set())
    if {columns.get(at), new} == {"source", "target"} and not is_shared:
        columns = {k: columns[at] if x == new else x for k, x in columns.items()}
    return replace(
        said, layout=layout, columns={k: x for k, x in columns.items() if x not in displaced} | {at: new}
    )
