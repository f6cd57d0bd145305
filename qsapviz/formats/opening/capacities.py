"""The loads and capacities that the options give."""

import numbers
import os
from dataclasses import replace
from typing import Any

import numpy as np

from qsapviz.formats.files.source import as_source
from qsapviz.formats.opening.readers import read_amounts
from qsapviz.formats.tables.matching import Names
from qsapviz.formats.text.document import Document
from qsapviz.formats.text.numerals import is_number, read_number
from qsapviz.formats.text.units import are_amounts, without_unit
from qsapviz.model import Floats, InputError, Instance, format_number
from qsapviz.model.capacity import even_capacity, loads_of, why_impossible
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.model.topology import processor_names
from qsapviz.words.wording import quoted


def with_capacities(
    document: Document, instance: Instance, processes: Names, weights: Floats | None
) -> Instance:
    """``weights`` are the graph's node weights, if it has any."""
    options = document.report.options
    if options.loads is not None:
        instance = _with_loads(document, instance, processes, weights)
    if options.capacity is not None:
        instance = _with_capacity(document, instance)
    elif options.loads is not None and instance.capacities is None:
        document.warn(
            f"Loads change nothing until processors have a limit: {document.advice('capacity', 'even')}."
        )
    loads, capacity = (document.report.units.get(role, "") for role in ("loads", "capacity"))
    if loads and capacity and loads.casefold() != capacity.casefold():
        raise InputError(
            f"The loads are in {quoted(loads)} and the capacities in {quoted(capacity)}. Give both in one unit."
        )
    if cause := why_impossible(instance):
        document.warn(f"No mapping fits: {cause}.")
    return instance


def _with_loads(document: Document, instance: Instance, processes: Names, weights: Floats | None) -> Instance:
    given = document.report.options.loads
    if _word(given) == "weight":
        with document.blamed():
            if weights is None:
                raise InputError("The graph has no node weights to take as loads. Give the loads as a table.")
            # Processes that only an execution table names have no weight.
            loads = np.append(weights, np.ones(instance.n - len(weights)))
            document.note(f"The node weights are the loads, {format_number(loads.sum())} in all.")
            return replace(instance, loads=loads)
    if _word(given) == "none":
        return replace(instance, loads=None)
    if (load := _number(given, "load", "The loads must be a table, or weight")) is not None:
        return replace(instance, loads=np.full(instance.n, load))
    with Document(as_source(given), "loads", document.report).blamed() as file:
        instance = replace(instance, loads=read_amounts(file, processes))
        file.note(f"The loads add up to {format_number(loads_of(instance).sum())}.")
        return instance


def _with_capacity(document: Document, instance: Instance) -> Instance:
    given = document.report.options.capacity
    if _word(given) == "none":
        return replace(instance, capacities=None)
    if isinstance(given, str) and are_amounts([given.strip()]) and not os.path.exists(given):
        (given,), document.report.units["capacity"] = without_unit([given.strip()], str)
    forms = "The capacity must be a number, even, none or a table"
    limit = even_capacity(instance) if _word(given) == "even" else _number(given, "capacity", forms)
    if limit is not None:
        document.note(f"Each processor takes a load of at most {format_number(limit)}.")
        return replace(instance, capacities=np.full(instance.p, limit))
    processors = Names(instance.processors, instance.processors == processor_names(instance.p))
    with Document(as_source(given), "capacity", document.report).blamed() as file:
        return replace(instance, capacities=read_amounts(file, processors))


def _word(given: Any) -> str:
    return given.strip().lower() if isinstance(given, str) else ""


def _number(given: Any, what: str, forms: str) -> float | None:
    """The one number for all; None if a table is given."""
    if isinstance(given, str) and is_number(given.strip()):
        given = read_number(given)
    elif isinstance(given, bool) or (isinstance(given, str) and not os.path.exists(given)):
        raise InputError(f"{forms}. {quoted(given)} is none of these: there is no such file.")
    if not isinstance(given, numbers.Real):
        return None
    if not (0 <= given <= MAX_MAGNITUDE or given == np.inf):  # type: ignore[operator]
        raise InputError(
            f"A {what} must lie between 0 and {MAX_MAGNITUDE:g}, not {format_number(float(given))}."
        )
    return float(given)
