"""The files that an instance can be saved as, each with what it holds and what it cannot."""

from collections.abc import Callable
from typing import NamedTuple

from qsapviz.formats.problems.instance_file import write_json
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.formats.writers.graphml import check_names, write_graphml
from qsapviz.formats.writers.tables import (
    check_distance,
    check_flows,
    write_csv,
    write_distance_csv,
    write_execution_csv,
)
from qsapviz.formats.writers.wcsp import check_entries, write_wcsp
from qsapviz.model import InputError, Instance


class SaveFormat(NamedTuple):
    label: str
    ending: str
    mime: str
    holds: str
    write: Callable[[Instance], str]
    check: Callable[[Instance], None] | None = None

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
    SaveFormat("JSON", ".json", "application/json", "Everything, the drawing included.", write_json),
    SaveFormat(
        "GraphML",
        ".graphml",
        "application/graphml+xml",
        "For graph editors. They see names, positions and flows; opened here, it has everything.",
        write_graphml,
        check_names,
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
)
