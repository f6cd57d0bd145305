"""Things worth pointing out about an instance's result, which would otherwise look like faults."""

import math
from collections.abc import Mapping, Sequence
from typing import TYPE_CHECKING

import numpy as np

from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.model import Instance, Ints, cost_of, format_number
from qsapviz.model.capacity import TOLERANCE, even_capacity, processor_loads
from qsapviz.model.cost import upper_bound_note

if TYPE_CHECKING:
    from qsapviz.search.record import Record


def remarks(
    instance: Instance, bounds: Mapping[str, float | None], mapping: Sequence[int] | Ints | None = None
) -> list[str]:
    """Plain sentences, given the five bounds and the best mapping known."""
    said: list[str] = []
    if np.inf in bounds.values():
        return said
    if mapping is not None and instance.upper_bound is not None:
        said += filter(None, [upper_bound_note(instance, cost_of(instance, mapping).total)])
    if instance.graph.negative_arc is not None:
        said.append(f"Tree and Red do not apply. {NEGATIVE_COSTS} The other bounds hold.")
    elif _shares_freely(instance) and None not in (bounds["tree"], bounds["red_p"]):
        said.append(
            "Tree_P equals Tree and Red_P equals Red because the same-processor distance is 0: every part "
            "after the first puts all its processes on one processor, at no cost."
        )
    if mapping is not None and (note := idle_note(instance, mapping)):
        said.append(note)
    if not (instance.execution.any() or instance.capacitated) and (note := sharing_note(instance)):
        said.append(note)
    return said


def _shares_freely(instance: Instance) -> bool:
    """Whether all communication is flow, and costs nothing inside a processor."""
    in_flows = instance.graph.m > 0 and all(arc.cost is None for arc in instance.arcs)
    return in_flows and instance.distance is not None and not np.diag(instance.distance).any()


def idle_note(instance: Instance, mapping: Sequence[int] | Ints) -> str:
    """Why a mapping leaves most processors idle, if it does and spreading the load would change that."""
    used = len(set(mapping))
    crowded = instance.graph.m > 0 and (used == 1 < instance.p or 2 * used < instance.p)
    if not crowded or processor_loads(instance, mapping).max() <= even_capacity(instance) * (1 + TOLERANCE):
        return ""
    fact = (
        "Everything runs on one processor"
        if used == 1
        else f"Only {used} of {instance.p} processors are used"
    )
    limit = "the capacities allow that" if instance.capacitated else "nothing limits a processor's load"
    if not _shares_freely(instance):
        return f"{fact}: {limit}, so the processes crowd onto the cheapest or closest ones."
    trivial = " With no execution costs, the optimum is trivial." * (used == 1 and not instance.graph.u.any())
    return f"{fact}: communication inside a processor is free, and {limit}.{trivial}"


def prices_note(record: "Record") -> str:
    """What to say when the prices have gained nothing."""
    found = record.detail("priced")
    if found is None or found.gained or not math.isfinite(found.value) or record.results["priced"].cut_short:
        return ""
    if record.mapping is not None and record.graph.meets(record.mapping, found.value):
        why = "the bound reaches the optimum without them"
    elif (record.graph.u == record.graph.u[:, :1]).all():
        why = "no process prefers a processor, so when one gets dearer the crowd just moves to another"
    else:
        why = "every price that was tried took as much from the bound as it added, or more"
    note = f"The prices gain nothing here: {why}."
    if found.clashes:
        note += " Priced still forbids two processes to share a processor that is too small for both."
    return note


def sharing_note(instance: Instance) -> str:
    """Why sharing a processor is the dearest choice, where it is."""
    distance = instance.distance
    if distance is None or instance.p == 1 or not instance.graph.flows.any():
        return ""
    largest = distance[np.isfinite(distance) & ~np.eye(instance.p, dtype=bool)].max(initial=0)
    if largest == 0 or not (np.diag(distance) == largest).all():
        return ""
    return (
        f"Two processes on one processor count as being at the largest distance, {format_number(largest)}, "
        "as in the paper."
    ) + " At distance 0, with no execution costs, one processor would run all for free." * (
        not (instance.execution.any() or instance.capacitated)
    )
