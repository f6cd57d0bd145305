"""A whole problem, with processors or execution costs from elsewhere in place of its own."""

from dataclasses import replace

import numpy as np

from qsapviz.formats.content.processors import Processors, reordered, settled
from qsapviz.formats.files.document import Document
from qsapviz.formats.opening.readers import given_execution, given_processors
from qsapviz.formats.tables.execution import Execution
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.wording import counted
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.limits import check_size
from qsapviz.model.topology import processor_names

INPUTS = ("processors", "execution", "same_processor_distance")


def with_overrides(document: Document, instance: Instance, kind: str) -> Instance:
    report, options = document.report, document.report.options
    if all(getattr(options, name) is None for name in INPUTS):
        return instance
    tables = any(arc.cost is not None for arc in instance.arcs)
    needs_distance = options.processors is not None or options.same_processor_distance is not None
    with document.blamed():
        if kind in ("wcsp", "uai", "cfn"):
            raise InputError(
                "This file holds all its costs as tables, so processors, execution costs and a "
                "same-processor distance cannot be given with it."
            )
        if needs_distance and tables and all(arc.flow is None for arc in instance.arcs):
            raise InputError(
                "Its arcs have cost tables and no flows, so other distances would change nothing."
            )

    given = given_processors(report)
    own = np.full((instance.p, instance.p), 0.0) if instance.distance is None else instance.distance
    made_up = instance.processors == processor_names(instance.p)
    processors = Processors(instance.processors, own, instance.topology, made_up)
    costs = instance.execution
    if given is not None:
        with document.blamed():
            processors, costs = _moved(document, instance, given, tables)
        report.notes.append("The processors given replace the instance's own.")
    processors = settled(processors, options.same_processor_distance, report.notes)
    execution = given_execution(
        report, Names(instance.processes, kind == "qaplib"), processors, may_add=False
    )
    if execution is not None:
        report.notes.append("The execution table replaces the instance's own execution costs.")
    execution = execution or Execution(costs, instance.processes, processors.names)
    with document.blamed():
        return replace(
            instance,
            processes=execution.processes,
            processors=execution.processors,
            execution=execution.costs,
            distance=processors.distance if needs_distance else instance.distance,
            topology=processors.topology,
        )


def _moved(
    document: Document, instance: Instance, given: Processors, tables: bool
) -> tuple[Processors, Floats]:
    """The instance's costs on other processors: matched by name if the names agree, else in order."""
    p = len(given.names)
    if p == instance.p:
        if given.made_up_names:
            made_up = instance.processors == processor_names(p)
            return given._replace(names=instance.processors, made_up_names=made_up), instance.execution
        if set(given.names) == set(instance.processors) and given.names != instance.processors:
            return reordered(given, instance.processors), instance.execution
        return given, instance.execution
    before = counted(instance.p, "processor")
    if tables:
        raise InputError(f"Its cost tables are for {before}, not {p}.")
    check_size(instance.n, len(instance.arcs), p)
    own = instance.execution
    if document.report.options.execution is not None or (own == own[:, :1]).all():
        return given, np.tile(own[:, :1], p)
    choices = {
        "drop": "set them all to 0",
        "keep": "keep them on the first processors" + ", with 0 on the new ones" * (p > instance.p),
    }
    question = f"Its execution costs are for {before}, not {p}, and no execution table replaces them."
    costs = np.zeros((instance.n, p))
    if document.ask("old_costs", question, choices) == "keep":
        costs[:, : instance.p] = own[:, :p]
        document.note(
            f"The execution costs on the first {counted(min(p, instance.p), 'processor')} are kept."
        )
    else:
        document.note("The execution costs are now all 0.")
    return given, costs
