"""Things worth pointing out about an instance's result, which would otherwise look like faults."""

from collections.abc import Mapping, Sequence

import numpy as np

from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.model import Instance, Ints, cost_of, format_number
from qsapviz.model.cost import upper_bound_note


def remarks(
    instance: Instance, bounds: Mapping[str, float | None], mapping: Sequence[int] | Ints | None = None
) -> list[str]:
    """Plain sentences, given the five bounds and the best mapping known."""
    said: list[str] = []
    if np.inf in bounds.values():
        return said
    if mapping is not None and instance.upper_bound is not None:
        said += filter(None, [upper_bound_note(instance, cost_of(instance, mapping).total)])
    graph, distance = instance.graph, instance.distance
    in_flows = graph.m > 0 and all(arc.cost is None for arc in instance.arcs)
    diagonal = np.diag(distance) if in_flows and distance is not None else None
    free_sharing = diagonal is not None and not diagonal.any()

    if graph.negative_arc is not None:
        said.append(f"Tree and Red do not apply. {NEGATIVE_COSTS} The other bounds hold.")
    elif free_sharing and None not in (bounds["tree"], bounds["red_p"]):
        said.append(
            "Tree_P equals Tree and Red_P equals Red because the same-processor distance is 0: every part "
            "after the first puts all its processes on one processor, at no cost."
        )
    if mapping is not None and graph.m > 0 and instance.p > 1 and len(set(mapping)) == 1 and free_sharing:
        why = "With no execution costs that costs nothing, so the optimum is trivial. " * (not graph.u.any())
        said.append(
            f"Everything runs on one processor, where communication is free. {why}"
            "A larger same-processor distance spreads the processes out."
        )
    if not instance.execution.any() and (note := sharing_note(instance)):
        said.append(note)
    return said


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
        not instance.execution.any()
    )
