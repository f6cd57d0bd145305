"""A whole problem, with processors, execution costs or capacities from elsewhere in place of its own."""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from qsapviz.formats.opening.capacities import with_capacities
from qsapviz.formats.opening.processors import Processors, reordered, settled
from qsapviz.formats.opening.readers import given_execution, given_processors
from qsapviz.formats.tables.costs import Execution
from qsapviz.formats.tables.matching import Names, by_name, by_number
from qsapviz.formats.text.document import Document
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.limits import check_size
from qsapviz.model.topology import processor_names
from qsapviz.words.wording import counted, listed

_COSTS = ("processors", "execution", "same_processor_distance")
INPUTS = (*_COSTS, "capacity", "loads")


def with_overrides(document: Document, instance: Instance, kind: str) -> Instance:
    own = instance
    if any(getattr(document.report.options, name) is not None for name in _COSTS):
        instance = _with_costs(document, instance, kind)
    # A graph's node weights became the same execution cost on every processor.
    weighted = own.execution.any() and (own.execution == own.execution[:, :1]).all()
    processes = Names(instance.processes, kind == "qaplib" and instance.processes == own.processes)
    return with_capacities(document, instance, processes, own.execution[:, 0] if weighted else None)


def _with_costs(document: Document, instance: Instance, kind: str) -> Instance:
    report, options = document.report, document.report.options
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
    costs, capacities = instance.execution, instance.capacities
    if given is not None:
        with document.blamed():
            processors, old = _moved(document, instance, given)
            if tables and len(old) != instance.p:
                raise InputError(
                    f"Its cost tables are for {counted(instance.p, 'processor')}, not {len(old)}."
                )
            if tables and list(old) != list(range(instance.p)):
                raise InputError(f"Its cost tables are for the processors {listed(instance.processors)}.")
            check_size(instance.n, len(instance.arcs), len(old))
            costs = _moved_costs(document, instance, processors.names, old)
            capacities = _moved_capacities(document, instance, processors.names, old)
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
            capacities=capacities,
        )


def _moved(
    document: Document, instance: Instance, given: Processors
) -> tuple[Processors, Sequence[int | None]]:
    """The other processors, and for each the old one whose costs it takes: by name if any agree, else in order."""
    p, made_up = len(given.names), instance.processors == processor_names(instance.p)
    found = {} if given.made_up_names else by_name(given.names, instance.processors)
    if p == instance.p and given.made_up_names:
        return given._replace(names=instance.processors, made_up_names=made_up), range(p)
    if set(given.names) == set(instance.processors):
        return given if given.names == instance.processors else reordered(given, instance.processors), range(
            p
        )
    # P1 to P4 in place of P0 to P3 are the same four, counted from 1.
    if found and not (made_up and p == instance.p and by_number(given.names, p)):
        return given, [found.get(name) for name in given.names]
    if p == instance.p:
        document.note(
            f"In order, {listed(given.names, 3)} take the place of {listed(instance.processors, 3)}."
        )
    return given, [r if r < instance.p else None for r in range(p)]


def _moved_costs(
    document: Document, instance: Instance, names: tuple[str, ...], old: Sequence[int | None]
) -> Floats:
    own = instance.execution
    if document.report.options.execution is not None or (own == own[:, :1]).all():
        return np.tile(own[:, :1], len(names))
    costs = np.column_stack([np.zeros(instance.n) if r is None else own[:, r] for r in old])
    new = [name for name, r in zip(names, old, strict=True) if r is None]
    dropped = [name for r, name in enumerate(instance.processors) if r not in old]
    if by_name(names, instance.processors) and names != processor_names(len(names)):
        document.note("Execution costs are matched to the processors by name.")
    elif new or dropped:
        choices = {
            "drop": "set them all to 0",
            "keep": "keep them on the first processors" + ", with 0 on the new ones" * bool(new),
        }
        question = (
            f"Its execution costs are for {counted(instance.p, 'processor')}, not {len(names)}, "
            "and no execution table replaces them."
        )
        document.ask("old_costs", question, choices)
    if (new or dropped) and document.answer("old_costs", ("drop", "keep")) == "drop":
        document.note("The execution costs are now all 0.")
        return np.zeros_like(costs)
    if dropped:
        document.warn(f"The execution costs on {listed(dropped)} are dropped.")
    if new:
        document.warn(f"There are no execution costs for {listed(new)}, so they are 0 there.")
    return costs


def _moved_capacities(
    document: Document, instance: Instance, names: tuple[str, ...], old: Sequence[int | None]
) -> Floats | None:
    own = instance.capacities
    if own is None or document.report.options.capacity is not None:
        return None
    if (own == own[0]).all():
        return np.full(len(names), own[0])
    if dropped := [name for r, name in enumerate(instance.processors) if r not in old]:
        document.warn(f"The capacities of {listed(dropped)} are dropped.")
    if new := [name for name, r in zip(names, old, strict=True) if r is None]:
        document.warn(f"There are no capacities for {listed(new)}, so they have no limit.")
    return np.array([np.inf if r is None else own[r] for r in old])
