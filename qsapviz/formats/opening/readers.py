"""Each of the three files to its reader."""

from qsapviz.formats.cells.table import Table
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.data.memory import read_value
from qsapviz.formats.files.source import InMemory, as_source
from qsapviz.formats.opening.catalogue import FORMATS, Content
from qsapviz.formats.opening.detection import detect
from qsapviz.formats.opening.processors import Processors, of_topology, processors_of
from qsapviz.formats.tables.applying import apply
from qsapviz.formats.tables.costs import Execution, of_amounts, of_costs
from qsapviz.formats.tables.guessing.costs import guess_costs
from qsapviz.formats.tables.guessing.graphs import guess_graph
from qsapviz.formats.tables.guessing.mappings.choosing import guess_mapping
from qsapviz.formats.tables.mapping import of_mapping
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.tables.matrix import of_matrix
from qsapviz.formats.tables.network import of_adjacency, of_list, of_plan
from qsapviz.formats.text.document import Document, Report
from qsapviz.model import Floats, InputError, Instance, Ints, Topology
from qsapviz.model.topology import parse_preset


def _content(document: Document) -> tuple[Content, str]:
    if isinstance(document.source, InMemory):
        return read_value(document, document.source.value), ""
    kind = detect(document)
    document.read_as = FORMATS[kind].title
    return FORMATS[kind].read(document), kind


def read_graph(document: Document) -> tuple[Instance | Network | Matrix | Topology, str]:
    """What a graph file or a processor file holds, and its key in ``FORMATS``."""
    content, kind = _content(document)
    if not isinstance(content, Table):
        return content, kind
    data = apply(content, guess_graph(content))
    readers = {"list": of_list, "adjacency": of_adjacency, "plan": of_plan}
    return readers[data.reading.layout](data) if data.reading.layout in readers else of_matrix(data), kind


def given_processors(report: Report) -> Processors | None:
    given = report.options.processors
    if given is None:
        return None
    if isinstance(given, str):
        topology = parse_preset(given)
        report.notes.append(f"The processors are {topology.spec}.")
        return of_topology(topology)
    with Document(as_source(given), "processors", report).blamed() as document:
        content, _ = read_graph(document)
        if not isinstance(content, Instance):
            return processors_of(document, content)
        if content.distance is None:
            raise InputError("This is a whole problem with no distances, so it cannot give the processors.")
        document.leave_out("Only its processors and their distances are used.")
        return Processors(content.processors, content.distance, content.topology)


def given_execution(
    report: Report, processes: Names, processors: Processors, may_add: bool
) -> Execution | None:
    if report.options.execution is None:
        return None
    with Document(as_source(report.options.execution), "execution", report).blamed() as document:
        table, names = _table(document, "Execution costs"), Names(processors.names, processors.made_up_names)
        return of_costs(apply(table, guess_costs(table, processes, names)), processes, names, may_add)


def read_amounts(document: Document, owners: Names) -> Floats:
    """The loads of processes, or the capacities of processors."""
    table = _table(document, "Loads and capacities")
    return of_amounts(apply(table, guess_costs(table, owners)), owners)


def read_processors_of(document: Document, instance: Instance) -> Ints:
    """A mapping."""
    table = _table(document, "A mapping")
    return of_mapping(apply(table, guess_mapping(table, instance)), instance)


def _table(document: Document, what: str) -> Table:
    table, _ = _content(document)
    if not isinstance(table, Table):
        raise InputError(f"{what} must be a table, but this is {document.read_as}.")
    return table
