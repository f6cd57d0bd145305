"""An instance from a bare graph, with defaults for whatever else is not given."""

import numpy as np

from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.opening.capacities import with_capacities
from qsapviz.formats.opening.flows import processes_of
from qsapviz.formats.opening.processors import Processors, of_topology, settled
from qsapviz.formats.opening.readers import given_execution, given_processors
from qsapviz.formats.tables.costs import Execution
from qsapviz.formats.tables.matching import Names, by_name
from qsapviz.formats.text.document import Document, Report
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.limits import check_size
from qsapviz.model.topology import DEFAULT_PROCESSORS, mesh_shape, parse_preset, preset
from qsapviz.words.wording import counted


def assembled(document: Document, graph: Network | Matrix) -> Instance:
    report = document.report
    with document.blamed():
        processes = processes_of(document, graph)
    own = graph.execution if isinstance(graph, Network) else {}
    processors = given_processors(report) or _default_processors(report, tuple(own))
    processors = settled(processors, report.options.same_processor_distance, report.notes)
    n, p = len(processes.names), len(processors.names)
    with document.blamed():
        check_size(n, len(processes.arcs), p)

    if isinstance(graph, Matrix):
        execution = given_execution(report, Names(processes.names, graph.names is None), processors, False)
    else:
        names = Names(processes.names, ids=tuple(graph.index))
        execution = given_execution(report, names, processors, may_add=graph.open_ended)
    if execution is None and own:
        with document.blamed():
            execution = _own_execution(document, own, processes.names, processors)
    elif execution is None:
        if processes.costs is None:
            report.notes.append("No execution costs were given, so they are all 0.")
        costs = np.zeros(n) if processes.costs is None else processes.costs
        execution = Execution(np.tile(costs[:, None], p), processes.names, processors.names)
    elif processes.costs is not None or own:
        report.notes.append("The execution table replaces the graph's node weights.")
    with document.blamed():
        instance = Instance(
            execution.processes,
            execution.processors,
            execution.costs,
            processes.arcs,
            processors.distance,
            name=document.stem,
            positions=processes.positions if len(execution.processes) == n else None,
            topology=processors.topology,
        )
    unnamed = isinstance(graph, Matrix) and graph.names is None and execution.processes == processes.names
    known = Names(instance.processes, unnamed, tuple(graph.index) if isinstance(graph, Network) else ())
    return with_capacities(document, instance, known, processes.costs)


def _default_processors(report: Report, names: tuple[str, ...]) -> Processors:
    """``names`` are those for which the graph's file has execution costs."""
    if len(names) < 2:
        report.notes.append(f"No processors were given, so they are the default, {DEFAULT_PROCESSORS}.")
        return of_topology(parse_preset(DEFAULT_PROCESSORS))
    topology = preset("mesh", mesh_shape(len(names)))
    report.notes.append(f"The file gives no distances, so its processors are set out as {topology.spec}.")
    return of_topology(topology, names)


def _own_execution(
    document: Document, own: dict[str, Floats], processes: tuple[str, ...], processors: Processors
) -> Execution:
    """The costs that the graph's file has for each of its processors, on those that are used."""
    costs, names, p = np.column_stack(list(own.values())), tuple(own), len(processors.names)
    if len(own) == 1:
        document.note("There is one processor table, so its costs hold on every processor.")
        return Execution(np.tile(costs, p), processes, processors.names)
    if len(own) != p:
        rows, columns = mesh_shape(len(own))
        raise InputError(
            f"The file has costs for {counted(len(own), 'processor')}, but there are {p}. Give processors to "
            f"match, such as mesh:{rows}x{columns}, or {document.advice('node_weight', 'none')}."
        )
    if len(found := by_name(processors.names, names)) == p:
        costs = costs[:, list(found.values())]
    return Execution(costs, processes, names if processors.made_up_names else processors.names)
