"""The interface of every method that ``solve`` runs. ``solving/registry.py`` has a row for each."""

from collections.abc import Callable, Generator, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import combinations, islice
from typing import Any, TypeVar

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.search.budget import MEMORY
from qsapviz.search.presolve import Presolved, Simplification
from qsapviz.search.record import Record, Result
from qsapviz.search.tuning import TUNING
from qsapviz.search.workers import Workers

T = TypeVar("T")
#: A long computation. It yields its work, in rough nanoseconds, every 10 ms or so.
Steps = Generator[int, None, None]


@dataclass(eq=False)
class Task:
    """What the methods of one run share. ``memory`` is the bytes that one of them may hold.

    ``searching`` lets a bound go on to branch. ``simplifications`` make ``presolved``.
    """

    graph: CostGraph
    clock: Clock = field(default_factory=Clock)
    seed: int = 0
    memory: int = MEMORY
    searching: bool = True
    simplifications: tuple[Simplification, ...] = ()
    workers: Workers = field(default_factory=Workers)
    _made: dict[Hashable, Any] = field(default_factory=dict)

    def once(self, make: Callable[[CostGraph], T]) -> T:
        """``make(graph)``, computed when a method first needs it. None of them may change it."""
        if make not in self._made:
            self._made[make] = make(self.graph)
        return self._made[make]

    @property
    def presolved(self) -> Presolved:
        return self.once(self._presolve)

    def _presolve(self, graph: CostGraph) -> Presolved:
        return Presolved(graph, self.simplifications, self.clock)


class Method:
    """Offers what it finds to its own ``record``, which is valid whenever it pauses.

    Between turns the scheduler passes that on to the instance's record, and passes the incumbent back. So methods
    share nothing while they work, and may do so at the same time. Making one must do no long work.
    """

    #: Whether its record is of ``task.presolved.graph``, and not of the whole graph.
    presolves = False
    #: Whether it gains less with each doubling of its work, where a search gains about the same.
    diminishing = False
    #: Set once it is known to be small enough to stand a chance of a proof, and once that is only a matter of time.
    hopeful = certain = False
    #: Set while it keeps all the workers busy by itself.
    parallel = False

    def __init__(self, task: Task) -> None:
        self.task, self.clock = task, task.clock
        self.graph = task.presolved.graph if self.presolves else task.graph
        self.record = Record(self.graph)
        self.nodes = 0

    @classmethod
    def compile(cls, graph: CostGraph) -> None:
        """Compile the kernels that it needs for such a graph, or load them from the cache."""
        _rehearse(cls, graph.capacitated)  # type: ignore[arg-type]  # a class is hashable

    def rehearsal(self) -> Iterator[object]:
        """On a tiny graph: steps that reach all of its kernels."""
        return islice(self.steps(), 8)

    def opening(self, clock: Clock, known: Record) -> Steps:
        """Work that is done once, before the methods take turns. ``known`` is what earlier openings found."""
        yield from ()

    def steps(self) -> Steps:
        """Its turns."""
        yield from ()

    def results(self) -> list[Result]:
        """What it has to show so far, for the whole graph."""
        return []

    def trial_work(self) -> int:
        """The work that it gets before it is judged."""
        return TUNING.trial_work * (TUNING.long_trial if self.hopeful else 1)

    def offer(self, mapping: Ints | None = None, bound: float | None = None) -> None:
        """Take in a mapping, its own or the incumbent, and a lower bound."""
        self.record = self.record.offered(mapping, bound)

    def whole(self, mapping: Ints | None) -> Ints | None:
        """A mapping of its own graph as one of the whole."""
        return self.task.presolved.extended(mapping) if self.presolves and mapping is not None else mapping


@cache
def _rehearse(method: type[Method], capacitated: bool) -> None:
    ends = np.array(list(combinations(range(4), 2)))
    graph = CostGraph.from_tables(np.zeros((4, 2)), ends, np.tile(np.eye(2), (6, 1, 1)))
    list(method(Task(replace(graph, capacities=np.full(2, 3.0)) if capacitated else graph)).rehearsal())
