"""What a Lagrangean decomposition found, and how it got there."""

from dataclasses import dataclass

import numpy as np

from qsapviz.model import Floats, Ints, format_number


def disagreeing(mappings: Ints) -> Ints:
    """The processes that the parts' mappings do not all put on the same processor; -1 is no choice."""
    return np.flatnonzero(((mappings != mappings[0]) & (mappings >= 0)).any(axis=0))


@dataclass(frozen=True, eq=False)
class Iterate:
    """One iteration, counted from 0.

    ``multipliers`` are what each part adds to its linear costs (the graph's in the first part, none in the
    others), and sum to zero over the parts: λ as parts × n × p for LD, μ as parts × n for LD′, which adds
    r·μ on processor r. ``mappings`` is parts × n, with -1 where a later part has no arc at the process.
    """

    iteration: int
    value: float
    multipliers: Floats
    mappings: Ints

    @property
    def disagreeing(self) -> Ints:
        return disagreeing(self.mappings)


@dataclass(frozen=True, eq=False)
class Ascent:
    """The climb towards LD or LD′: each iteration's value, and a selection of the iterations in full.

    ``value`` is the best bound seen, counting ``start``: the partition bound for LD′, and LD′ for LD.
    It is ``cut_short`` if time or a stop ended it.
    """

    start: float
    values: Floats
    iterates: tuple[Iterate, ...] = ()
    seconds: float = 0.0
    cut_short: bool = False

    @property
    def value(self) -> float:
        return float(self.values.max(initial=self.start))

    @property
    def best_values(self) -> Floats:
        """The bound after each iteration."""
        return np.maximum.accumulate(np.maximum(self.values, self.start))


@dataclass(frozen=True, eq=False)
class Lagrangean:
    """``partition_bound ≤ ld_prime.value ≤ ld.value``. ``mapping`` is None until one that fits is met."""

    parts: tuple[Ints, ...]
    partition_bound: float
    ld_prime: Ascent
    ld: Ascent
    mapping: Ints | None
    cost: float
    seconds: float

    def __str__(self) -> str:
        return (
            f"{len(self.parts)} parts: partition bound {format_number(self.partition_bound)}, "
            f"LD′ {format_number(self.ld_prime.value)}, LD {format_number(self.ld.value)}"
        )
