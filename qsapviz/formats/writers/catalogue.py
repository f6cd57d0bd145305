"""The files that an instance can be saved as, each with what it holds and what it cannot."""

from collections.abc import Callable
from typing import NamedTuple

from qsapviz.formats.problems.instance_file import write_json
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.formats.writers.graphml import check_names, write_graphml
from qsapviz.formats.writers.linear import check_model, write_lp, write_mps
from qsapviz.formats.writers.tables import (
    check_distance,
    check_flows,
    write_csv,
    write_distance_csv,
    write_execution_csv,
)
from qsapviz.formats.writers.wcsp import check_entries, write_wcsp
from qsapviz.model import InputError, Instance
from qsapviz.words.wording import printable


class SaveFormat(NamedTuple):
    label: str
    ending: str
    mime: str
    holds: str
    write: Callable[[Instance], str]
    check: Callable[[Instance], None] | None = None
    holds_capacities: bool = False

    def loss(self, instance: Instance) -> str:
        """What to say when the file leaves out the instance's loads or capacities; otherwise empty."""
        lost = [key for key in ("loads", "capacities") if getattr(instance, key) is not None]
        if self.holds_capacities or not lost:
            return ""
        return f"The {' and '.join(lost)} are left out: this format cannot hold them."

    def refusal(self, instance: Instance) -> str | None:
        """Why the instance cannot be saved this way, found without writing it."""
        try:
            if self.check:
                self.check(instance)
        except InputError as error:
            return str(error)
        return None

    def encode(self, instance: Instance) -> bytes:
        text = self.write(instance)
        return (with_byte_order_mark(text) if self.mime == "text/csv" else text).encode()


SAVE_FORMATS = (
    SaveFormat(
        "JSON",
        ".json",
        "application/json",
        "Everything, the drawing included.",
        write_json,
        holds_capacities=True,
    ),
    SaveFormat(
        "GraphML",
        ".graphml",
        "application/graphml+xml",
        "For graph editors. They see names, positions and flows; opened here, it has everything.",
        write_graphml,
        check_names,
        holds_capacities=True,
    ),
    SaveFormat(
        "WCSP",
        ".wcsp",
        "text/plain",
        "For toulbar2: costs only, no names. Fractional or negative costs are scaled, shifted and rounded "
        "to whole numbers; the first line says how.",
        write_wcsp,
        check_entries,
    ),
    SaveFormat(
        "CSV edge list",
        ".csv",
        "text/csv",
        "The flows only: no distances, execution costs, constant or drawing.",
        write_csv,
        check_flows,
    ),
    SaveFormat(
        "CSV distances",
        "-distances.csv",
        "text/csv",
        "Opens as a processor file.",
        write_distance_csv,
        check_distance,
    ),
    SaveFormat(
        "CSV execution costs",
        "-execution.csv",
        "text/csv",
        "Opens as an execution table.",
        write_execution_csv,
    ),
    SaveFormat(
        "LP",
        ".lp",
        "text/plain",
        "The 0-1 linear model, for HiGHS, SCIP, Gurobi or CPLEX. It cannot be opened here.",
        write_lp,
        check_model,
        holds_capacities=True,
    ),
    SaveFormat(
        "MPS",
        ".mps",
        "text/plain",
        "The same model as free MPS.",
        write_mps,
        check_model,
        holds_capacities=True,
    ),
)


def format_for(name: str) -> SaveFormat:
    """The format that a file's name asks for, by the longest ending that fits."""
    # With the hyphen, distances.csv is a table of distances too.
    fitting = [kind for kind in SAVE_FORMATS if f"-{name.lower()}".endswith(kind.ending)]
    if not fitting:
        endings = ", ".join(kind.ending for kind in SAVE_FORMATS)
        raise InputError(f"{printable(name)}: The name must end in one of {endings}.")
    return max(fitting, key=lambda kind: len(kind.ending))
