"""What a person who works on a mapping needs: the effect of every single move, and the problem under their pins."""

from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.model import CostGraph, Floats, Instance, Ints

#: A process and a processor, by index.
Place = tuple[int, int]


class Rules(NamedTuple):
    """``pins`` are places that a mapping must use, and ``bans`` places that it must not."""

    pins: tuple[Place, ...] = ()
    bans: tuple[Place, ...] = ()

    def __bool__(self) -> bool:
        return bool(self.pins or self.bans)

    def allow(self, mapping: Ints) -> bool:
        return all(mapping[i] == r for i, r in self.pins) and all(mapping[i] != r for i, r in self.bans)

    def forced_on(self, mapping: Ints, p: int) -> Ints:
        """The mapping with each process where the rules want it, whatever that costs, if they leave it a place."""
        forced = mapping.copy()
        for i in {i for i, r in self.bans if mapping[i] == r}:
            forced[i] = next((r for r in range(p) if (i, r) not in self.bans), mapping[i])
        for i, r in self.pins:
            forced[i] = r
        return forced

    def imposed_on(self, instance: Instance) -> Instance:
        """The instance with an execution cost of ∞ for each choice that the rules leave out."""
        execution = instance.execution.copy()
        for i, r in self.pins:
            execution[i, np.arange(instance.p) != r] = np.inf
        for i, r in self.bans:
            execution[i, r] = np.inf
        return replace(instance, execution=execution)


def repaired(graph: CostGraph, mapping: Ints) -> Ints:
    """The mapping with each process that is forbidden its processor moved to where it runs cheapest."""
    forbidden = graph.u[np.arange(graph.n), mapping] == np.inf
    return np.where(forbidden, graph.u.argmin(axis=1), mapping)


def local_costs(graph: CostGraph, mapping: Ints, measure: Callable[[Floats], Floats] = np.array) -> Floats:
    """What each process and its arcs would cost on each processor, with the others where the mapping has them.

    ``measure`` makes a new array of what is summed from one of costs.
    """
    costs = measure(graph.u)
    for arc, (i, j) in enumerate(graph.ends.tolist()):
        table = graph.table(arc)
        costs[i] += measure(table[:, mapping[j]])
        costs[j] += measure(table[mapping[i]])
    return costs


def swap_changes(graph: CostGraph, mapping: Ints) -> dict[tuple[int, int], float]:
    """What swapping two neighbours i < j would add to an allowed mapping. Any other swap adds its two moves."""
    # Forbidden choices are counted apart from the costs, since a swap may be allowed where neither move is.
    costs = _swap_sums(graph, mapping, lambda table: np.where(table == np.inf, 0.0, table))
    forbidden = _swap_sums(graph, mapping, lambda table: 1.0 * (table == np.inf))
    return {pair: np.inf if forbidden[pair] else change for pair, change in costs.items()}


def _swap_sums(
    graph: CostGraph, mapping: Ints, measure: Callable[[Floats], Floats]
) -> dict[tuple[int, int], float]:
    local = local_costs(graph, mapping, measure)
    changes: dict[tuple[int, int], float] = {}
    for arc, (i, j) in enumerate(graph.ends.tolist()):
        r, s = mapping[i], mapping[j]
        (rr, rs), (sr, ss) = measure(graph.table(arc)[np.ix_([r, s], [r, s])])
        pair = min(i, j), max(i, j)
        changes.setdefault(pair, local[i, s] - local[i, r] + local[j, r] - local[j, s])
        # Each of the two moves alone would put both ends of this arc on one processor.
        changes[pair] += rs + sr - rr - ss
    return changes
