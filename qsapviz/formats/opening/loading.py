"""From a graph file, processors and execution costs to one instance and a report on how it came about."""

import os
from collections.abc import Hashable
from dataclasses import fields
from typing import Any

from qsapviz.formats.content.names import composed, lookalikes
from qsapviz.formats.files.document import Document, Report, Role
from qsapviz.formats.files.numerals import is_whole
from qsapviz.formats.files.options import Alternative, Preview, Reading, ReadOptions, flag
from qsapviz.formats.files.source import Source, as_source
from qsapviz.formats.opening.assembly import assembled
from qsapviz.formats.opening.catalogue import brings_processors
from qsapviz.formats.opening.detection import detect
from qsapviz.formats.opening.overrides import INPUTS, with_overrides
from qsapviz.formats.opening.readers import read_graph
from qsapviz.formats.wording import counted
from qsapviz.model import InputError, Instance, Topology


def load(source: Any, options: ReadOptions | None = None) -> Reading:
    """Read a graph or a whole problem: a ``Source``, a path, or data in memory.

    That is a NetworkX graph, a DataFrame, an array, plain lists and dictionaries, or an ``Instance``.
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
    return Preview(outcome, _alternatives(report))


def is_whole_problem(source: Source, options: ReadOptions) -> bool:
    """Whether the file brings its own processors, judged without reading it through."""
    document = Document(source, "graph", Report(options))
    try:
        with document.blamed():
            return brings_processors(document, detect(document))
    except InputError:
        return False


def _read(base: Any, report: Report) -> Reading:
    if isinstance(base, Instance):
        document = Document(Source(base.name, b""), "graph", report)
        instance, origin = with_overrides(document, base, "json"), "The current graph stays"
    else:
        document = Document(as_source(base), "graph", report)
        with document.blamed():
            content, kind = read_graph(document)
            if isinstance(content, Topology) or kind == "tgt":
                raise InputError(
                    "This file describes processors, not processes. Give it as the processor file."
                )
        instance = (
            with_overrides(document, content, kind)
            if isinstance(content, Instance)
            else assembled(document, content)
        )
        origin = f"Read as {document.read_as}"

    for option in fields(ReadOptions):
        if getattr(report.options, option.name) is not None and option.name not in (
            *report.consulted,
            *INPUTS,
        ):
            document.warn(f"The option {flag(option.name)} has no effect on these files.")
    doubts = (lookalikes(instance.processes, "processes"), lookalikes(instance.processors, "processors"))
    for doubt in filter(None, (*doubts, _triviality(instance))):
        document.warn(doubt)
    processors = report.options.processors
    return Reading(
        instance,
        (_summary(instance, origin), *report.notes),
        _alternatives(report),
        tuple(note for note in report.notes if note in report.warnings),
        tuple(note for note in report.notes if note in report.left_out),
        _originals(report, "graph", base, instance.processes),
        _originals(report, "processors", processors, instance.processors),
    )


def _alternatives(report: Report) -> tuple[Alternative, ...]:
    """The decisions that were really open come before the columns, which every edge list offers."""
    return tuple(sorted(report.alternatives.values(), key=lambda x: x.option.endswith("_column")))


def _originals(report: Report, role: Role, given: Any, names: tuple[str, ...]) -> dict[str, Hashable]:
    """What each name stands for. An array's rows are numbers; a file's names stand for themselves."""
    if given is None or isinstance(given, Source | Instance | str | os.PathLike):
        return {name: name for name in names}
    known = {composed(name): node for name, node in report.originals.get(role, {}).items()}
    if role == "processors" and not set(names) <= known.keys():
        return dict(zip(names, range(len(names)), strict=True))
    return {name: known.get(name, int(name) if is_whole(name) else name) for name in names}


def _summary(instance: Instance, origin: str) -> str:
    pairs = {frozenset(arc[:2]) for arc in instance.arcs if arc.source != arc.target and arc.flow != 0}
    return (
        f"{origin}: {counted(instance.n, 'process')}, {counted(len(pairs), 'arc')} and "
        f"{counted(instance.p, 'processor')}."
    )


def _triviality(instance: Instance) -> str:
    distance, execution = instance.distance, instance.execution
    if (
        distance is None
        or not instance.arcs
        or instance.p == 1
        or distance.diagonal().any()
        or distance.min() < 0
    ):
        return ""
    if (execution != execution[:, :1]).any() or any(
        arc.flow is None or arc.flow < 0 for arc in instance.arcs
    ):
        return ""
    return (
        "The same-processor distance is 0 and no process prefers a processor, so putting everything on one "
        "processor is optimal. Set the same-processor distance to max for a problem worth solving."
    )
