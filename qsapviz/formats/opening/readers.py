"""Each of the three files to its reader."""

from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.content.processors import Processors, of_topology, processors_of
from qsapviz.formats.data.memory import read_value
from qsapviz.formats.files.document import Document, Report
from qsapviz.formats.files.source import InMemory, as_source
from qsapviz.formats.opening.catalogue import FORMATS, Content
from qsapviz.formats.opening.detection import detect
from qsapviz.formats.tables.execution import Execution, read_execution
from qsapviz.formats.tables.layout import graph_of_table
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.tables.table import Table
from qsapviz.model import InputError, Instance, Topology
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
    return graph_of_table(content) if isinstance(content, Table) else content, kind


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
        table = table_in(document, "Execution costs")
        return read_execution(table, processes, Names(processors.names, processors.made_up_names), may_add)


def table_in(document: Document, what: str) -> Table:
    table, _ = _content(document)
    if not isinstance(table, Table):
        raise InputError(f"{what} must be a table, but this is {document.read_as}.")
    return table
