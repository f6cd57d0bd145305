"""What ``solve`` asks of a bound from beyond the paper. ``further.py`` lists those that there are."""

import math
from abc import ABC, abstractmethod
from collections.abc import Callable, Generator
from typing import Protocol

from qsapviz.model import CostGraph, Ints
from qsapviz.search.irreducible import Core

#: The work that any method gets before it is judged.
YOUTH = 80_000_000


class Found(Protocol):
    """A snapshot of a bound. With no ``value``, ``reason`` says what ruled the method out."""

    @property
    def value(self) -> float | None: ...
    @property
    def seconds(self) -> float: ...
    @property
    def mapping(self) -> Ints | None: ...
    @property
    def reason(self) -> str: ...


class Entrant(ABC):
    """Works on what the exact reductions leave. Its bound and mapping are valid whenever ``steps`` pauses."""

    graph: CostGraph
    mapping: Ints | None = None
    cost = math.inf
    nodes = 0
    #: Called, off the clock, before its first turn.
    compilers: tuple[Callable[[], None], ...] = ()
    #: Whether it gains less with each doubling of its work.
    slowing = False

    @property
    @abstractmethod
    def lower_bound(self) -> float: ...

    @abstractmethod
    def steps(self, search: bool = True) -> Generator[int, None, None]:
        """Yields its work, every 10 ms or so. It may branch only if told to ``search``."""

    @abstractmethod
    def result(self, core: Core) -> Found | None:
        """What it has so far, for the whole graph; None before it has begun."""

    def offer(self, mapping: Ints) -> None:
        if (cost := self.graph.cost(mapping)) < self.cost:
            self.mapping, self.cost = mapping, cost
            self.improved(mapping)

    def improved(self, mapping: Ints) -> None:  # noqa: B027 (a bound that prunes nothing needs no mapping)
        """Hears of each better mapping."""

    def youth(self, needed: bool) -> int:
        """The work that it gets before it is judged; it is ``needed`` where no dense bound can be had."""
        return YOUTH

    def certain(self) -> bool:
        """Whether a proof is only a matter of time."""
        return False

    def starts(self) -> list[Ints]:
        """Mappings worth improving that it has not handed over yet."""
        return []
