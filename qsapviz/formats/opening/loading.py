"""From a graph file, processors and execution costs to one instance and a report on how it came about."""

from dataclasses import fields

import numpy as np

from qsapviz.formats.content.flows import processes_of
from qsapviz.formats.content.network import Matrix, Network
from qsapviz.formats.content.processors import of_topology, settled
from qsapviz.formats.files.document import Document, Report
from qsapviz.formats.files.options import Preview, Reading, ReadOptions, flag
from qsapviz.formats.files.source import Source
from qsapviz.formats.graphs.graphml import INSTANCE_KEY
from qsapviz.formats.opening.detection import FORMATS, detect
from qsapviz.formats.opening.overrides import INPUTS, with_overrides
from qsapviz.formats.opening.readers import READERS, given_execution, given_processors
from qsapviz.formats.tables.execution import Execution
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.wording import counted
from qsapviz.model import InputError, Instance, Topology
from qsapviz.model.limits import check_size
from qsapviz.model.topology import DEFAULT_PROCESSORS, parse_preset


def load(source: Source, options: ReadOptions | None = None) -> Reading:
    """Read a graph or a whole problem.

    Raises ``InputError``, naming the file, the place and the cause, or its subclass ``Ambiguous``.
    """
    return _read(source, Report(options or ReadOptions()))


def preview(base: Source | Instance, options: ReadOptions) -> Preview:
    """Like ``load``, but a refusal is returned, with the decisions that were made on the way to it.

    An instance in place of the file gets the processors or the execution costs that the options give.
    """
    report = Report(options)
    outcome: Reading | InputError
    try:
        outcome = _read(base, report)
    except InputError as error:
        # Tracebacks would keep the readers' working memory alive.
        outcome = error.with_traceback(None)
        outcome.__cause__ = outcome.__context__ = None
    return Preview(outcome, tuple(report.alternatives.values()))


def is_whole_problem(source: Source, options: ReadOptions) -> bool:
    """Whether the file brings its own processors, judged without reading it through."""
    document = Document(source, "graph", Report(options))
    try:
        with document.blamed():
            kind = detect(document)
            saved_here = kind == "graphml" and f'attr.name="{INSTANCE_KEY}"' in document.text
    except InputError:
        return False
    return saved_here or kind in ("json", "wcsp", "uai", "qaplib")


def _read(base: Source | Instance, report: Report) -> Reading:
    if isinstance(base, Instance):
        instance = with_overrides(Document(Source(base.name, b""), "graph", report), base, "json")
        origin = "The current graph stays"
    else:
        document = Document(base, "graph", report)
        with document.blamed():
            kind = detect(document)
            content = READERS[kind](document)
            if isinstance(content, Topology) or kind == "tgt":
                raise InputError(
                    "This file describes processors, not processes. Give it as the processor file."
                )
        instance = (
            with_overrides(document, content, kind)
            if isinstance(content, Instance)
            else _assembled(document, content)
        )
        origin = f"Read as {FORMATS[kind]}"

    for option in fields(ReadOptions):
        if getattr(report.options, option.name) is not None and option.name not in (
            *report.consulted,
            *INPUTS,
        ):
            report.notes.append(f"The option {flag(option.name)} has no effect on these files.")
    notes = (_summary(instance, origin), *report.notes, *_warnings(instance))
    return Reading(instance, notes, tuple(report.alternatives.values()))


def _assembled(document: Document, graph: Network | Matrix) -> Instance:
    """An instance from a bare graph, with defaults for whatever else is not given."""
    report = document.report
    with document.blamed():
        processes = processes_of(document, graph)
    processors = given_processors(report)
    if processors is None:
        report.notes.append(f"No processors were given, so they are the default, {DEFAULT_PROCESSORS}.")
        processors = of_topology(parse_preset(DEFAULT_PROCESSORS))
    processors = settled(processors, report.options.same_processor_distance, report.notes)
    n, p = len(processes.names), len(processors.names)
    with document.blamed():
        check_size(n, len(processes.arcs), p)

    unnamed = isinstance(graph, Matrix) and graph.names is None
    edge_list = isinstance(graph, Network) and graph.separator is not None
    execution = given_execution(report, Names(processes.names, unnamed), processors, may_add=edge_list)
    if execution is None:
        if processes.costs is None:
            report.notes.append("No execution costs were given, so they are all 0.")
        costs = np.zeros(n) if processes.costs is None else processes.costs
        execution = Execution(np.tile(costs[:, None], p), processes.names, processors.names)
    elif processes.costs is not None:
        report.notes.append("The execution table replaces the graph's node weights.")
    with document.blamed():
        return Instance(
            execution.processes,
            execution.processors,
            execution.costs,
            processes.arcs,
            processors.distance,
            name=document.stem,
            positions=processes.positions,
            topology=processors.topology,
        )


def _summary(instance: Instance, origin: str) -> str:
    pairs = {frozenset(arc[:2]) for arc in instance.arcs if arc.source != arc.target and arc.flow != 0}
    return (
        f"{origin}: {counted(instance.n, 'process')}, {counted(len(pairs), 'arc')} and "
        f"{counted(instance.p, 'processor')}."
    )


def _warnings(instance: Instance) -> list[str]:
    distance, execution = instance.distance, instance.execution
    if (
        distance is None
        or not instance.arcs
        or instance.p == 1
        or distance.diagonal().any()
        or distance.min() < 0
    ):
        return []
    if (execution != execution[:, :1]).any() or any(
        arc.flow is None or arc.flow < 0 for arc in instance.arcs
    ):
        return []
    return [
        "The same-processor distance is 0 and no process prefers a processor, so putting everything on one "
        "processor is optimal. Set the same-processor distance to max for a problem worth solving."
    ]
