"""Of several readings of a mapping that fit the instance, which is meant?"""

import re
from functools import cached_property

from qsapviz.formats.files.source import InMemory
from qsapviz.formats.tables.applying import Data
from qsapviz.formats.tables.guessing.ranking import example
from qsapviz.formats.tables.headings import (
    side_of,
)
from qsapviz.formats.tables.listing import listing_of
from qsapviz.formats.tables.mapping import costs, placements, stated_cost
from qsapviz.model import Instance
from qsapviz.model.cost import cost_of


class Fit:
    """A reading that fits, and the ``mapping`` that it gives. Measuring one that does not raises its error."""

    def __init__(self, data: Data, instance: Instance) -> None:
        self.data = data
        self.instance = instance
        self.reading = reading = data.reading
        self.placements = placements(listing_of(data, instance), instance)
        self.mapping = self.placements[0].mapping
        self.processes = reading.having("source", "label")
        self.processors = reading.having("target")
        self.is_upright = not reading.transposed and not reading.having("sources")
        self.lists_processors = self.is_upright and bool(self.processors) and not self.processes
        self.lists_processes = self.is_upright and set(reading.columns.values()) == {"source"}
        self.starts_with_processes = (
            self.is_upright and self.processes[:1] == [0] and not self.lists_processes
        )
        self.corner = data.heading.at(0) if data.heading else None
        self.file_name = data.document.name.lower()
        self.has_swapped_matrices = str(data.document.report.options.flow_matrix).strip().lower() == "second"

    @cached_property
    def cost(self) -> float:
        return cost_of(self.instance, self.mapping).total


@example("a 0 1 / b 1 0 / c 0 1", role="mapping")
def one_mark_in_every_row(fit: Fit) -> bool:
    return fit.reading.layout == "matrix"


@example("task,0,1,2 / 0,0,1,0 / 1,0,0,1 / 2,1,0,0", role="mapping", processes="0 1 2", processors="P0 P1 P2")
def corner_names_the_rows(fit: Fit) -> bool:
    rows = "processor" if fit.reading.transposed else "process"
    return fit.reading.layout == "matrix" and side_of(fit.corner or "") == rows


@example("1 2 / 2 3 / 3 1 / Cost: 3", role="mapping", processes="1 2 3", processors="P0 P1 P2")
def gives_the_stated_cost(fit: Fit) -> bool:
    stated = stated_cost(fit.data)
    return stated is not None and any(costs(fit.instance, x.mapping, stated) for x in fit.placements)


@example("3 99 / 2 3 1", role="mapping", processes="1 2 3", processors="P0 P1 P2")
def as_qaplib_lists_a_solution(fit: Fit) -> bool:
    """It gives each row of the first matrix a row of the second, whichever of them holds the flows."""
    has_header = any(re.fullmatch(r"\d+ +\S+", " ".join(row.texts)) for row in fit.data.rows["total"])
    return has_header and (fit.lists_processes if fit.has_swapped_matrices else fit.lists_processors)


@example("3 / 0 1 / 1 2 / 2 0", role="mapping", processes="0 1 2", processors="P0 P1 P2")
def as_scotch_lists_a_mapping(fit: Fit) -> bool:
    return bool(fit.data.sizes) and fit.starts_with_processes and not fit.has_swapped_matrices


@example("1,2,0", role="mapping", processes="0 1 2", processors="P0 P1 P2", name="MPICH_RANK_ORDER")
def named_like_an_order_of_ranks(fit: Fit) -> bool:
    return fit.lists_processes and bool(re.search(r"rank.?order", fit.file_name))


@example("1 / 2 / 0", role="mapping", processors="P0 P1 P2", name="graph.part.3")
def named_like_a_partition_by_metis(fit: Fit) -> bool:
    return fit.lists_processors and bool(re.search(r"\.part\b", fit.file_name))


@example('{"0": 1, "1": 2, "2": 0}', role="mapping", processes="0 1 2", processors="P0 P1 P2")
def as_python_would_index_it(fit: Fit) -> bool:
    """A dictionary's keys are processes, and so are the positions in a list or an array."""
    is_data = fit.data.table.named or isinstance(fit.data.document.source, InMemory)
    is_plain = fit.data.heading is None or len(fit.reading.columns) == 1 or fit.corner == ""
    is_matrix = fit.reading.layout == "matrix" and fit.is_upright
    return is_data and is_plain and (fit.starts_with_processes or fit.lists_processors or is_matrix)


@example("1,1 / 2,2 / 3,0", role="mapping", processes="1 2 3", processors="P0 P1 P2")
def processes_have_their_own_numbers(fit: Fit) -> bool:
    """Another column would have to be renumbered. A lone list is as likely to be of processors."""
    is_list = fit.lists_processes or fit.lists_processors
    return not is_list and bool(fit.processes) and fit.placements[0].processes.first is None
