"""From a graph file, processors and execution costs to one instance and a report on how it came about."""

import os
from collections.abc import Callable, Hashable
from dataclasses import fields, replace
from functools import partial
from typing import Any

from qsapviz.formats.files.source import Source, as_source
from qsapviz.formats.opening.assembly import assembled
from qsapviz.formats.opening.catalogue import brings_processors
from qsapviz.formats.opening.detection import detect
from qsapviz.formats.opening.overrides import INPUTS, with_overrides
from qsapviz.formats.opening.readers import read_graph, read_processors_of
from qsapviz.formats.opening.results import MappingReading, Preview, Reading
from qsapviz.formats.text.document import Document, Report, Role, role_of
from qsapviz.formats.text.names import composed, lookalikes
from qsapviz.formats.text.numerals import is_whole
from qsapviz.formats.text.options import Alternative, ReadOptions, flag
from qsapviz.model import InputError, Instance, Topology
from qsapviz.model.capacity import can_overflow
from qsapviz.model.topology import PRESETS
from qsapviz.words.wording import counted


def load(source: Any, options: ReadOptions | None = None) -> Reading:
    """Read a graph or a whole problem: a ``Source``, a path, or data in memory.

    That is a NetworkX graph, a DataFrame, an array, plain lists and dictionaries, or an ``Instance``.
    Raises ``InputError``, naming the file, the place and the cause, or its subclass ``Ambiguous``.
    """
    return _read(source, Report(options or ReadOptions()))


def read_mapping(source: Any, instance: Instance, options: ReadOptions | None = None) -> MappingReading:
    """Read a mapping of the instance's processes: a file, or data in memory.

    It may pair processes with processors or coordinates, be a matrix of 0 and 1, or list either side in the order of
    the other. If two readings fit the instance, ``Ambiguous`` asks which is meant. If none does, the ``InputError``
    lists the names that are missing, repeated or unknown.
    """
    return _read_mapping(source, instance, Report(options or ReadOptions()))


def _read_mapping(source: Any, instance: Instance, report: Report) -> MappingReading:
    with Document(as_source(source), "mapping", report).blamed() as document:
        mapping = read_processors_of(document, instance)
    return MappingReading(
        mapping,
        tuple(report.notes),
        tuple(note for note in report.notes if note in report.warnings),
        tuple(note for note in report.notes if note in report.left_out),
    )


def with_files(options: ReadOptions) -> ReadOptions:
    """Open the processor file that the options name. Text that is a preset, and no file, stays."""
    text = options.processors
    if not isinstance(text, str):
        return options
    is_preset = text.split(":")[0].strip().lower() in PRESETS or ":" in text[2:]
    return (
        options
        if is_preset and not os.path.isfile(text)
        else replace(options, processors=Source.from_path(text))
    )


def preview(base: Source | Instance, options: ReadOptions) -> Preview:
    """Like ``load``, but a refusal is returned, with the decisions that were made on the way to it.

    An instance in place of the file gets the processors or the execution costs that the options give.
    """
    return _previewed(partial(_read, base), Report(options))


def preview_mapping(source: Source, instance: Instance, options: ReadOptions) -> Preview:
    return _previewed(partial(_read_mapping, source, instance), Report(options))


def _previewed(read: Callable[[Report], Reading | MappingReading], report: Report) -> Preview:
    outcome: Reading | MappingReading | InputError
    try:
        outcome = read(report)
    except InputError as error:
        # Tracebacks would keep the readers' working memory alive.
        outcome = error.with_traceback(None)
        outcome.__cause__ = outcome.__context__ = None
    return Preview(outcome, _alternatives(report), report.tables)


def is_whole_problem(source: Source, options: ReadOptions) -> bool:
    """Whether the file brings its own processors, judged without reading it through."""
    return bool(whole_format(source, options))


def whole_format(source: Source, options: ReadOptions) -> str:
    """The file's key in ``FORMATS`` if it is a whole problem, and otherwise empty."""
    document = Document(source, "graph", Report(options))
    try:
        with document.blamed():
            return kind if brings_processors(document, kind := detect(document)) else ""
    except InputError:
        return ""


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
        unused = option.name not in (*report.consulted, *INPUTS) and role_of(option.name) != "mapping"
        if unused and getattr(report.options, option.name) is not None:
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
        report.options,
    )


def _alternatives(report: Report) -> tuple[Alternative, ...]:
    """The decisions that were really open come before the columns, which every edge list offers."""
    return tuple(sorted(report.alternatives.values(), key=lambda x: x.option.endswith(("_column", "header"))))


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
        or can_overflow(instance)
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
        "processor is optimal. Set the same-processor distance to max, or give a capacity, for a problem worth solving."
    )
