"""The kind of instance among which the finder looks, and the shapes that it tries within that kind."""

import math
from dataclasses import dataclass
from functools import cached_property
from itertools import product
from numbers import Integral
from typing import Literal, NamedTuple

import numpy as np

from qsapviz.experiments.dominance.exact import MOST_MAPPINGS
from qsapviz.experiments.dominance.laws import Condition
from qsapviz.model import Floats, InputError, Topology
from qsapviz.model.topology import parse_preset, with_same_processor

COSTS = ("flows", "tables")
#: The sizes that are tried where none is given.
PROCESSES, PROCESSORS = range(2, 7), range(2, 5)
MOST_PROCESSES = 8
_LARGEST_DISTANCE = 1e6


class Shape(NamedTuple):
    """``skew`` flows go both ways and from a process to itself, over distances that need not be symmetric."""

    n: int
    p: int
    costs: Literal["flows", "skew", "tables"]


@dataclass(frozen=True)
class Kind:
    """What is None is left open. Costs are whole numbers from 0 to 9, and distances too unless they are given.

    ``processors`` is a count or a preset such as ``"line:3"``, and ``same_processor`` a number or ``"max"``. A preset
    or a same-processor distance means flows. ``capacitated`` gives each processor room for some of the processes.
    """

    costs: str | None = None
    processes: int | None = None
    processors: int | str | None = None
    same_processor: float | str | None = None
    capacitated: bool = False

    def __post_init__(self) -> None:
        if isinstance(self.processors, str) and self.processors.strip().lstrip("+-").isdecimal():
            object.__setattr__(self, "processors", int(self.processors))
        object.__setattr__(self, "same_processor", _same_processor(self.same_processor))
        if self.costs not in (None, *COSTS):
            raise InputError(f"Unknown kind of costs '{self.costs}'. Choose flows or tables.")
        if self.costs == "tables" and self._has_distances:
            raise InputError(
                "Cost tables have no distances, so they go with neither a network of processors nor a "
                "same-processor distance. Give the number of processors alone, or choose flows."
            )
        for name, count, most in (("processes", self.processes, MOST_PROCESSES), ("processors", self.p, 9)):
            if count is not None and not (isinstance(count, Integral) and 1 <= count <= most):
                raise InputError(f"The finder takes from 1 to {most} {name}, not {count}.")
        if not self.shapes():
            raise InputError(
                f"{self.processes} processes have {(self.p or 2) ** (self.processes or 2):,} mappings on {self.p} "
                f"processors. The finder lists them all, and takes at most {MOST_MAPPINGS:,}."
            )

    @cached_property
    def network(self) -> Topology | None:
        return parse_preset(self.processors) if isinstance(self.processors, str) else None

    @property
    def p(self) -> int | None:
        return self.network.size if self.network else self.processors  # type: ignore[return-value]

    @property
    def _has_distances(self) -> bool:
        return self.network is not None or self.same_processor is not None

    @property
    def flows_only(self) -> bool:
        return self.costs == "flows" or self._has_distances

    def shapes(self) -> list[Shape]:
        """The smallest first."""
        costs = [] if self.costs == "tables" else ["flows", "skew"]
        if not self.flows_only:
            costs.insert(1, "tables")
        sizes = product([self.processes] if self.processes else PROCESSES, [self.p] if self.p else PROCESSORS)
        listable = sorted((p**n, n, p) for n, p in sizes if p**n <= MOST_MAPPINGS)
        return [Shape(n, p, each) for _, n, p in listable for each in costs]  # type: ignore[arg-type]

    def restricted(self, distance: Floats) -> Floats:
        """These distances, but with the network's and the same-processor distance where those are given."""
        if self.network:
            distance = with_same_processor(self._network_distances, distance[0, 0])
        if self.same_processor is None:
            return distance
        return with_same_processor(
            distance, None if self.same_processor == "max" else float(self.same_processor)
        )

    @cached_property
    def _network_distances(self) -> Floats:
        assert self.network is not None
        return self.network.distances()

    def conditions(self, n: float = math.inf, p: float = math.inf) -> set[Condition]:
        """What holds for every instance of this kind that has at most n processes and p processors."""
        n, p = min(n, self.processes or n), min(p, self.p or p)
        fixed = self.restricted(self._network_distances) if self.network else None
        all_fixed = fixed is not None and self.same_processor is not None
        holds = {
            Condition.NO_NEGATIVE_ARC: not isinstance(self.same_processor, float) or self.same_processor >= 0,
            Condition.NO_CAPACITIES: not self.capacitated,
            Condition.TWO_PROCESSORS: p <= 2,
            Condition.TWO_PROCESSES: n <= 2,
            Condition.THREE_PROCESSES: n <= 3,
            Condition.FREE_SHARING: self.same_processor == 0,
            Condition.LINE: p <= 2 or (self.network is not None and _is_line(self._network_distances)),
            Condition.EQUAL_DISTANCES: p == 1 or (all_fixed and np.ptp(fixed) == 0),  # type: ignore[arg-type]
        }
        return {condition for condition, true in holds.items() if true}


def _is_line(distance: Floats) -> bool:
    """Whether the processors can be put on a line so that these are their distances."""
    distance = with_same_processor(distance, 0.0)
    from_an_end = distance[distance.max(axis=1).argmax()]
    return bool(np.array_equal(distance, np.abs(from_an_end[:, None] - from_an_end)))


def _same_processor(given: float | str | None) -> float | str | None:
    if given is None or str(given).strip().lower() == "max":
        return None if given is None else "max"
    try:
        value = float(given)
    except (TypeError, ValueError):
        value = math.nan
    if not abs(value) <= _LARGEST_DISTANCE:
        raise InputError(
            f"The same-processor distance must be max or a number up to {_LARGEST_DISTANCE:,.0f}, not '{given}'."
        )
    return value
