"""What a person who works on a mapping needs: the effect of every single move, and the problem under their pins."""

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


def local_costs(graph: CostGraph, mapping: Ints) -> Floats:
    """What each process and its arcs would cost on each processor, with the others where the mapping has them."""
    costs = graph.u.copy()
    for arc, (i, j) in enumerate(graph.ends.tolist()):
        table = graph.table(arc)
        costs[i] += table[:, mapping[j]]
        costs[j] += table[mapping[i]]
    return costs
