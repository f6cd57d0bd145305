"""The cost of a mapping, recomputed from the instance as given and not from any label."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from qsapviz.model.errors import InputError
from qsapviz.model.instance import Instance
from qsapviz.model.numbers import Floats, Ints, format_number


@dataclass(frozen=True)
class Cost:
    """A mapping's cost by kind; self-flows count as communication. ``inf`` if it makes a forbidden choice."""

    execution: float
    communication: float
    constant: float = 0.0

    @property
    def total(self) -> float:
        return self.execution + self.communication + self.constant


def cost_of(instance: Instance, mapping: Sequence[int] | Ints) -> Cost:
    """The cost when process i runs on processor ``mapping[i]``."""
    place = [int(r) for r in mapping]
    if len(place) != instance.n or not all(0 <= r < instance.p for r in place):
        raise InputError(
            f"A mapping gives each of the {instance.n} processes one of {instance.p} processors."
        )
    terms = []
    for source, target, flow, table in instance.arcs:
        if table is not None:
            terms.append(table[place[source], place[target]])
        elif flow and instance.distance is not None:
            distance = instance.distance[place[source], place[target]]
            terms.append(math.inf if distance == math.inf else flow * distance)
    execution = math.fsum(instance.execution[np.arange(instance.n), place])
    return Cost(execution, math.fsum(terms), instance.constant)


def upper_bound_note(instance: Instance, cost: float) -> str:
    """What to say of a mapping that the instance's file would not count as a solution; otherwise empty."""
    bound = instance.upper_bound
    # Decimal costs that add up to the bound exactly may fall short of it in floating point.
    if bound is None or cost == math.inf or cost < bound - 4 * math.ulp(bound) * bool(cost % 1):
        return ""
    return (
        f"This mapping costs {format_number(cost)}, which reaches the file's upper bound of "
        f"{format_number(bound)}, so for toulbar2 it is no solution. If it is optimal, the file has none."
    )


def traffic(instance: Instance, mapping: Sequence[int] | Ints) -> Floats:
    """Flow from processor to processor. With any arc in form (1.2) there is no flow, so it is the cost."""
    in_flows = all(arc.cost is None for arc in instance.arcs)
    result = np.zeros((instance.p, instance.p))
    for arc in instance.arcs:
        r, s = mapping[arc.source], mapping[arc.target]
        result[r, s] += arc.flow if in_flows else instance.arc_table(arc)[r, s]
    return result
