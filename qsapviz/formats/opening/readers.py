"""Each of the three files to its reader."""

from collections.abc import Callable

from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.content.processors import Processors, of_topology, processors_of
from qsapviz.formats.files.document import Document, Report
from qsapviz.formats.graphs.dot import read_dot
from qsapviz.formats.graphs.gexf import read_gexf
from qsapviz.formats.graphs.gml import read_gml
from qsapviz.formats.graphs.graphml import read_graphml
from qsapviz.formats.graphs.matrix_market import read_matrix_market
from qsapviz.formats.graphs.metis import read_metis
from qsapviz.formats.graphs.scotch import read_scotch
from qsapviz.formats.graphs.scotch_target import read_target
from qsapviz.formats.opening.detection import FORMATS, detect
from qsapviz.formats.problems.instance_file import instance_from_dict, parse_json, unused_keys
from qsapviz.formats.problems.qaplib import read_qaplib
from qsapviz.formats.problems.uai import read_uai
from qsapviz.formats.problems.wcsp import read_wcsp
from qsapviz.formats.tables.execution import Execution, read_execution
from qsapviz.formats.tables.layout import read_graph_table
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.wording import listed
from qsapviz.model import InputError, Instance, Topology
from qsapviz.model.topology import parse_preset

Content = Instance | Network | Matrix | Topology


def _read_json(document: Document) -> Instance:
    data = parse_json(document.text)
    instance = instance_from_dict(data)
    if unused := unused_keys(data):
        document.note(f"Not used: the keys {listed(unused)}.")
    return instance


READERS: dict[str, Callable[[Document], Content]] = {
    "json": _read_json,
    "table": read_graph_table,
    "graphml": read_graphml,
    "gml": read_gml,
    "gexf": read_gexf,
    "dot": read_dot,
    "mtx": read_matrix_market,
    "metis": read_metis,
    "scotch": read_scotch,
    "tgt": read_target,
    "wcsp": read_wcsp,
    "uai": read_uai,
    "qaplib": read_qaplib,
}


def given_processors(report: Report) -> Processors | None:
    given = report.options.processors
    if given is None:
        return None
    if isinstance(given, str):
        topology = parse_preset(given)
        report.notes.append(f"The processors are {topology.spec}.")
        return of_topology(topology)
    with Document(given, "processors", report).blamed() as document:
        content = READERS[detect(document)](document)
        if not isinstance(content, Instance):
            return processors_of(document, content)
        if content.distance is None:
            raise InputError("This is a whole problem with no distances, so it cannot give the processors.")
        document.note("Only its processors and their distances are used.")
        return Processors(content.processors, content.distance, content.topology)


def given_execution(
    report: Report, processes: Names, processors: Processors, may_add: bool
) -> Execution | None:
    if report.options.execution is None:
        return None
    with Document(report.options.execution, "execution", report).blamed() as document:
        if (kind := detect(document)) != "table":
            raise InputError(f"Execution costs must be a table, but this is {FORMATS[kind]}.")
        return read_execution(document, processes, Names(processors.names, processors.made_up_names), may_add)
