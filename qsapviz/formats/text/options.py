"""What the user can say about a file, and what the readers ask and offer."""

# ruff: noqa: RUF009 (_option returns a dataclass field)

import shlex
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qsapviz.model import InputError

LAYOUTS = ("edges", "matrix", "long", "adjacency", "triangle", "columns")


def _option(help_text: str) -> Any:
    return field(default=None, metadata={"help": help_text})


@dataclass(frozen=True)
class ReadOptions:
    """Each field is also a command-line flag of the same name. None always means "work it out".

    ``processors``, ``execution``, ``capacity`` and ``loads`` take whatever ``load`` does. Text for ``processors``
    is a preset, unless ``with_files`` has opened the file that it names.
    """

    processors: Any = _option(
        "A preset such as mesh:2x4 (the default), torus:4x4, ring:6 or hypercube:3, or a processor file."
    )
    execution: Any = _option("A table of execution costs: a row for each process.")
    same_processor_distance: float | str | None = _option(
        "A number, or max. Default: max for presets and link lists; a distance matrix stays as it is."
    )
    format: str | None = _option("One of {formats}. Default: detected.")
    layout: str | None = _option(
        "How to read a table that could be several things: edges (or long), matrix, adjacency, triangle "
        "(half a matrix, without its diagonal) or columns (a matrix listed by columns)."
    )
    header: str | None = _option("Whether a table's first row is a heading and not data: yes or no.")
    weight: str | None = _option("The edge attribute or column that holds the flow, or none for 1 each.")
    node_weight: str | None = _option("The node attribute that holds the execution cost, or none.")
    two_way: str | None = _option(
        "Equal flows listed in both directions: both (the default) counts each, once counts one."
    )
    flow_matrix: str | None = _option("Which matrix of a QAPLIB file holds the flows: first or second.")
    old_costs: str | None = _option(
        "A whole problem's execution costs, when --processors changes their number: drop or keep."
    )
    sheet: str | None = _option("The sheet of a workbook that holds the graph.")
    processors_layout: str | None = _option("Like --layout, for the processor file: edges, matrix or long.")
    processors_header: str | None = _option("Like --header, for the processor file.")
    processors_weight: str | None = _option("The attribute or column that holds a link's length.")
    processors_sheet: str | None = _option("The sheet of a workbook that holds the processors.")
    execution_layout: str | None = _option(
        "How to read the execution table: matrix (costs only), named (a name starts each row) or long."
    )
    execution_sheet: str | None = _option("The sheet of a workbook that holds the execution costs.")
    encoding: str | None = _option("The text encoding of files that are not Unicode, such as cp1252.")
    comments: str | None = _option("Whether table rows such as #a,b,3 are comments: yes or no.")
    decimal: str | None = _option("The decimal mark in tables, where 1,234 could be either: point or comma.")
    from_column: str | None = _option("The column of an edge list where arcs start: its heading or number.")
    to_column: str | None = _option("The column of an edge list where arcs end.")
    processors_from_column: str | None = _option("Like --from-column, for the processor file.")
    processors_to_column: str | None = _option("Like --to-column, for the processor file.")
    no_arc: str | None = _option("The entry that a matrix of flows has for no arc, such as -1; or none.")
    capacity: Any = _option(
        "The most load on a processor: a number for all (1 is one process a processor), even to spread the "
        "load evenly, none, or a table with a row for each processor."
    )
    loads: Any = _option(
        "Each process's load: a table with a row for each, or weight for the graph's node weights. Default: 1."
    )
    capacity_sheet: str | None = _option("The sheet of a workbook that holds the capacities.")
    loads_sheet: str | None = _option("The sheet of a workbook that holds the loads.")
    mapping_sheet: str | None = _option("The sheet of a workbook that holds the mapping to score.")
    roles: str | None = _option(
        "Correct how the graph's table is read, with rows by number and columns by letter, as in "
        "1=heading,A=source,B=target,D=flow,7=out or matrix,transposed."
    )
    processors_roles: str | None = _option("Like --roles, for the processor file.")
    execution_roles: str | None = _option(
        "Like --roles, for the execution table. Several costs in a list add up."
    )
    loads_roles: str | None = _option("Like --roles, for the table of loads.")
    capacity_roles: str | None = _option("Like --roles, for the table of capacities.")
    mapping_roles: str | None = _option("Like --roles, for the mapping to score: A=process,C=processor.")
    processors_values: str | None = _option(
        "What the processor file's values are: distances; or speeds, made distances as relative (the fastest "
        "divided by each) or inverse (1 divided by each)."
    )
    mapping_first: str | None = _option("The number that the mapping gives to the first processor: 0 or 1.")


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


class Ambiguous(InputError):
    """A file can be read in several ways. ``choices`` maps each value of ``option`` to what it means."""

    def __init__(self, question: str, option: str, choices: Mapping[str, str]) -> None:
        answers = " or ".join(
            f"{flag(option)} {shlex.quote(value)}" + (f" ({meaning})" if meaning != value else "")
            for value, meaning in choices.items()
        )
        super().__init__(f"{question} Choose with {answers}.")
        self.question = question
        self.option = option
        self.choices = dict(choices)


@dataclass(frozen=True)
class Alternative:
    """A decision the user may change, by setting ``option`` to another key of ``choices``."""

    option: str
    title: str
    choices: dict[str, str]
    chosen: str
