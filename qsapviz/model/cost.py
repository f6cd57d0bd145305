"""The cost of a mapping, recomputed from the instance as given and not from any label."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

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


#: A processor for each process, by index or by name: in the processes' order, or under the processes' names.
AnyMapping = Sequence[int] | Sequence[str] | Ints | Mapping[str, str] | Mapping[str, int]


def indices_of(instance: Instance, mapping: AnyMapping) -> Ints:
    """The index of each process's processor."""
    places: list[Any]
    if hasattr(mapping, "items"):  # a dictionary, or a Series
        given = {key if isinstance(key, str) else str(key): value for key, value in mapping.items()}
        if given.keys() != set(instance.processes) and list(given) == list(map(str, range(instance.n))):
            given = dict(zip(instance.processes, given.values(), strict=True))
        if unknown := given.keys() - instance.processes:
            raise InputError(f"The mapping names '{min(unknown)}', which is not a process.")
        if missing := [name for name in instance.processes if name not in given]:
            raise InputError(f"The mapping gives the process '{missing[0]}' no processor.")
        places = [given[name] for name in instance.processes]
    else:
        places = list(mapping)
    index = {name: r for r, name in enumerate(instance.processors)}
    try:
        result = np.array([index[r] if r in index else int(r) for r in places], dtype=np.int64)
    except (TypeError, ValueError, OverflowError):
        name = next((r for r in places if str(r) not in index), "")
        raise InputError(f"The mapping names '{name}', which is not a processor.") from None
    if len(result) != instance.n or result.min() < 0 or result.max() >= instance.p:
        raise InputError(
            f"A mapping gives each of the {instance.n} processes one of {instance.p} processors."
        )
    return result


def cost_of(instance: Instance, mapping: AnyMapping) -> Cost:
    """What a mapping costs, whether or not it fits the capacities.

    Parameters
    ----------
    instance : Instance
        The problem.
    mapping : sequence or dict
        A processor for each process, by name or by index: in the processes' order, or under their names.

    Returns
    -------
    Cost
        Its ``execution``, ``communication`` and ``constant``, and their ``total``: ``inf`` for a forbidden choice.

    Examples
    --------
    >>> import qsapviz
    >>> pair = qsapviz.read([("a", "b", 2)], processors="line:2", execution=[[1, 4], [5, 1]])
    >>> qsapviz.cost_of(pair, {"a": "P0", "b": "P1"})
    Cost(execution=2.0, communication=2.0, constant=0.0)
    >>> qsapviz.cost_of(pair, [0, 0]).total
    8.0
    """
    place = indices_of(instance, mapping).tolist()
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
