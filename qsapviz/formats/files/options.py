"""What the user can say about a file, and what the readers say back."""

# ruff: noqa: RUF009 (_option returns a dataclass field)

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from qsapviz.formats.files.source import Source
from qsapviz.model import InputError, Instance


def _option(help_text: str) -> Any:
    return field(default=None, metadata={"help": help_text})


@dataclass(frozen=True)
class ReadOptions:
    """Each field is also a command-line flag of the same name. None always means "work it out"."""

    processors: str | Source | None = _option(
        "A preset such as mesh:2x4 (the default), torus:4x4, ring:6 or hypercube:3, or a processor file."
    )
    execution: Source | None = _option("A table of execution costs: a row for each process.")
    same_processor_distance: float | str | None = _option(
        "A number, or max. Default: max for presets and link lists; a distance matrix stays as it is."
    )
    format: str | None = _option(
        "json, table, graphml, gml, gexf, dot, mtx, metis, scotch, wcsp, uai or qaplib. Default: detected."
    )
    layout: str | None = _option("How to read a table that could be several things: edges, matrix or long.")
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


def flag(option: str) -> str:
    return "--" + option.replace("_", "-")


class Ambiguous(InputError):
    """A file can be read in several ways. ``choices`` maps each value of ``option`` to what it means."""

    def __init__(self, question: str, option: str, choices: Mapping[str, str]) -> None:
        answers = " or ".join(
            f"{flag(option)} {value}" + (f" ({meaning})" if meaning != value else "")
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


@dataclass(frozen=True)
class Reading:
    """An instance, with plain sentences on how it was read."""

    instance: Instance
    notes: tuple[str, ...] = ()
    alternatives: tuple[Alternative, ...] = ()


@dataclass(frozen=True)
class Preview:
    """A reading or the reason why there is none. A changed decision may mend either."""

    outcome: Reading | InputError
    alternatives: tuple[Alternative, ...]
