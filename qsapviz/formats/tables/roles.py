"""A reading of a table as plain data, and its spelling in ``--roles``: ``list,1=heading,B=source,7=out``."""

import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from qsapviz.formats.cells.rows import column_of, letters
from qsapviz.model import InputError
from qsapviz.words.wording import listed, quoted

#: A ``sequence`` is a mapping whose cells are one list, wherever its lines break.
LAYOUTS = ("list", "matrix", "triangle", "columns", "adjacency", "plan", "sequence")
#: A ``shifted`` heading has no cell over the first column. A ``node`` row names one that may have no arc.
#: A ``total`` ends in the cost of a mapping.
ROW_ROLES = ("data", "heading", "shifted", "counts", "node", "total", "out")
HEADINGS = ("heading", "shifted")
#: A processor's place in a grid: its layer, its row and its column.
AXES = ("z", "y", "x")
#: ``ends`` holds source and target in one cell, and ``sources`` and ``targets`` hold lists. In a ``grouped``
#: column of sources, an empty cell repeats the one above. A ``duration`` belongs to the row's own node.
COLUMN_ROLES = (
    *("label", "source", "target", "value", "out"),
    *("ends", "grouped", "sources", "targets", "duration", "attributes"),
    *AXES,
)
#: The user leaves things ``out``; a guess says why.
LEFT_OUT = ("out", "empty", "comment", "title", "remark", "summary", "end", "repeat")
_SYNONYMS = {"process": "source", "processes": "sources", "processor": "target"} | dict.fromkeys(
    ("flow", "distance", "cost", "load", "capacity"), "value"
)


@dataclass(frozen=True)
class TableReading:
    """Rows go by their line in the file and are data unless listed; columns count from 0.

    What the user says is a reading with gaps, which guessing fills.
    """

    layout: str = ""
    rows: Mapping[int, str] = field(default_factory=dict)
    columns: Mapping[int, str] = field(default_factory=dict)
    transposed: bool = False

    @property
    def implied_layout(self) -> str:
        """The layout, or else the one that the roles of the columns belong to."""
        telling = {
            "plan": ("sources", "targets"),
            "list": ("source", "target", "ends", "grouped"),
            "matrix": ("label",),
        }
        return self.layout or next((layout for layout, roles in telling.items() if self.having(*roles)), "")

    def having(self, *roles: str) -> list[int]:
        return sorted(k for k, role in self.columns.items() if role in roles)

    def completed(
        self, layout: str = "", rows: Mapping[int, str] = {}, columns: Mapping[int, str] = {}
    ) -> "TableReading":
        """With these in its gaps."""
        return TableReading(
            self.layout or layout, {**rows, **self.rows}, {**columns, **self.columns}, self.transposed
        )

    def __str__(self) -> str:
        rows = (f"{line}={role}" for line, role in sorted(self.rows.items()))
        columns = (f"{letters(k)}={role}" for k, role in sorted(self.columns.items()))
        return ",".join(filter(None, (self.layout, "transposed" * self.transposed, *rows, *columns)))


def parse_roles(text: str) -> TableReading:
    words, rows, columns = [], {}, {}
    for item in re.findall(r"[^\s,;]+", re.sub(r"\s*=\s*", "=", text.lower())):
        place, _, role = item.partition("=")
        role = _SYNONYMS.get(role, role)
        if item in (*LAYOUTS, "transposed"):
            words.append(item)
        elif re.fullmatch("[0-9]{1,9}", place) and role in ROW_ROLES:
            rows[int(place)] = role
        elif re.fullmatch("[a-z]{1,4}", place) and role in COLUMN_ROLES:
            columns[column_of(place)] = role
        else:
            raise InputError(
                f"{quoted(item)} gives no role. Write them like list,1=heading,A=source,B=target,D=flow,7=out. "
                f"A row may be {listed(ROW_ROLES, 9)}, and a column {listed(COLUMN_ROLES, 20)}."
            )
    return TableReading(next((x for x in words if x in LAYOUTS), ""), rows, columns, "transposed" in words)
