"""The instance behind each point of an experiment, rebuilt from a few numbers whenever it is wanted."""

from dataclasses import replace
from typing import Any, NamedTuple

import numpy as np

from qsapviz.experiments.resizing import resized
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.generators import generate
from qsapviz.model.topology import with_same_processor

#: In place of a family: the case is a variant of an instance that the user gave.
GIVEN = "given"


class Case(NamedTuple):
    """The last four are left alone where None: linear ÷ quadratic cost, d_rr, every capacity, the largest flow."""

    family: str
    n: int
    m: int
    p: int
    seed: int
    ratio: float | None = None
    same_processor: float | None = None
    capacity: float | None = None
    most_flow: int | None = None


def build(case: Case, given: Instance | None = None) -> Instance:
    if case.family == GIVEN:
        assert given is not None
        instance = resized(given, case.n, case.m, case.p, case.seed)
    else:
        instance = generate(case.family, case.n, case.m, case.p, case.seed)
    if case.most_flow is not None:
        flows = np.random.default_rng([case.seed, case.most_flow]).integers(1, case.most_flow + 1, case.m)
        arcs = tuple(arc._replace(flow=flow) for arc, flow in zip(instance.arcs, flows.tolist(), strict=True))
        instance = _changed(instance, "flows", case.most_flow, "the flows are 1 to", arcs=arcs)
    if case.capacity is not None:
        capacities = np.full(instance.p, case.capacity)
        instance = _changed(instance, "capacity", case.capacity, "every capacity is", capacities=capacities)
    if case.same_processor is not None:
        instance = _with_same_processor(instance, case.same_processor)
    if case.ratio is not None:
        instance = _with_ratio(instance, case.ratio)
    return instance


def cost_sizes(instance: Instance) -> tuple[float, float]:
    """The linear and the quadratic cost of an average mapping, signs and forbidden choices apart."""
    quadratic = sum(_size(instance.arc_table(arc)) for arc in instance.arcs)
    return sum(map(_size, instance.execution)), quadratic


def _size(costs: Floats) -> float:
    finite = np.abs(costs[costs < np.inf])
    return float(finite.mean()) if finite.size else 0.0


def _changed(instance: Instance, tag: str, value: float, clause: str, **changes: Any) -> Instance:
    """With a change, which its name and its description own up to."""
    description = f"{instance.description} Changed: {clause} {value:g}.".strip()
    return replace(instance, name=f"{instance.name}-{tag}{value:g}", description=description, **changes)


def _with_same_processor(instance: Instance, distance: float) -> Instance:
    assert instance.distance is not None
    return _changed(
        instance,
        "same",
        distance,
        "the same-processor distance is",
        distance=with_same_processor(instance.distance, distance),
        topology=instance.topology and replace(instance.topology, same_processor=distance),
    )


def _with_ratio(instance: Instance, ratio: float) -> Instance:
    linear, quadratic = cost_sizes(instance)
    if linear == 0 or quadratic == 0:
        missing = "execution" if linear == 0 else "communication"
        raise InputError(f"The ratio of linear to quadratic cost cannot be set: every {missing} cost is 0.")
    # Four digits keep the labels readable in the stepper.
    factor = float(f"{ratio * quadratic / linear:.4g}")
    execution = instance.execution.copy()
    execution[execution < np.inf] *= factor
    clause = f"execution costs are multiplied by {factor:g}, for a ratio of"
    return _changed(instance, "ratio", ratio, clause, execution=execution)
