"""The four kinds of number that can be changed. Whatever is forbidden stays so, even at a weight or a flow of 0."""

import math
import re
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import ClassVar

import numpy as np

from qsapviz.model import Arc, Floats, InputError, Instance, Ints, cost_of
from qsapviz.model.topology import with_same_processor
from qsapviz.parametric.lines import Line
from qsapviz.words.wording import listed, quoted


@dataclass(frozen=True)
class Number(ABC):
    """One number of an instance."""

    instance: Instance
    title: ClassVar[str]

    def __post_init__(self) -> None:
        if reason := self.refusal(self.instance):
            raise InputError(reason)

    @staticmethod
    def refusal(instance: Instance) -> str:
        """Why the instance has no number of this kind; otherwise empty."""
        return "" if _flows(instance) else "The instance has no flows: its arcs, if any, have cost tables."

    @property
    @abstractmethod
    def label(self) -> str:
        """Its name within a sentence."""

    @property
    @abstractmethod
    def value(self) -> float | None:
        """What it is in the instance as it stands; None if that is not one finite number."""

    @abstractmethod
    def at(self, x: float) -> Instance:
        """The instance in which it is x."""

    @abstractmethod
    def _slope(self, mapping: Ints) -> float: ...

    @abstractmethod
    def _usual_most(self) -> float: ...

    @property
    def usual_range(self) -> tuple[float, float]:
        """From 0, or below if the number is negative, to a round number well past its like in the instance."""
        value = self.value or 0.0
        return 2 * min(value, 0.0), _round_up(max(self._usual_most(), 2 * value) or 1.0)

    def reorderings(self) -> list[float]:
        """The values at which "heaviest first" may take the arcs in another order."""
        return [0.0]

    def line(self, mapping: Ints) -> Line:
        intercept = cost_of(self._at_zero, mapping).total
        return Line(intercept, self._slope(np.asarray(mapping)) if intercept < math.inf else 0.0)

    @cached_property
    def _at_zero(self) -> Instance:
        return self.at(0.0)


@dataclass(frozen=True)
class Communication(Number):
    """A factor on every flow and cost table."""

    title = "The weight of communication"
    label = "the weight of communication"
    value = 1.0

    @staticmethod
    def refusal(instance: Instance) -> str:
        return (
            ""
            if any(arc.flow != 0 for arc in instance.arcs)
            else "The instance has no communication to weigh."
        )

    def at(self, x: float) -> Instance:
        def weighed(arc: Arc) -> Arc:
            if arc.cost is not None:
                return arc._replace(cost=_times(arc.cost, x))
            # Fifteen digits, so that 3 × 0.1 is shown as 0.3.
            return _with_flow(self.instance, arc, float(f"{arc.flow * x:.15g}")) if arc.flow else arc

        return (
            self.instance if x == 1 else replace(self.instance, arcs=tuple(map(weighed, self.instance.arcs)))
        )

    def _slope(self, mapping: Ints) -> float:
        return cost_of(self.instance, mapping).communication

    def _usual_most(self) -> float:
        return 3.0


@dataclass(frozen=True)
class Flow(Number):
    """The flow of ``instance.arcs[arc]``."""

    arc: int
    title = "One flow"

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.value is None:
            raise InputError(f"The arc {self._ends} has a cost table, and no flow.")

    @property
    def _ends(self) -> str:
        return " → ".join(self.instance.processes[i] for i in self.instance.arcs[self.arc][:2])

    @property
    def label(self) -> str:
        arcs = self.instance.arcs
        alike = [k for k, arc in enumerate(arcs) if arc[:2] == arcs[self.arc][:2]]
        which = f" (arc {alike.index(self.arc) + 1} of {len(alike)})" if len(alike) > 1 else ""
        return f"the flow {self._ends}{which}"

    @property
    def value(self) -> float | None:
        return self.instance.arcs[self.arc].flow

    def at(self, x: float) -> Instance:
        arcs = list(self.instance.arcs)
        arcs[self.arc] = _with_flow(self.instance, arcs[self.arc], x)
        return replace(self.instance, arcs=tuple(arcs))

    def reorderings(self) -> list[float]:
        """Also where the arc weighs as much as another, or nothing."""
        one, two = self.at(1.0).graph, self.at(2.0).graph
        ends = sorted(self.instance.arcs[self.arc][:2])
        own = (np.sort(one.ends, axis=1) == ends).all(axis=1)
        if not (two.weights[own] != one.weights[own]).any():
            return [0.0]
        others = np.unique([0.0, *one.weights[~own]])
        return [0.0, *(1 + (others - one.weights[own]) / (two.weights[own] - one.weights[own])).tolist()]

    def _slope(self, mapping: Ints) -> float:
        source, target = self.instance.arcs[self.arc][:2]
        return float(_distance(self.instance)[mapping[source], mapping[target]])

    def _usual_most(self) -> float:
        return 2 * max(abs(arc.flow or 0.0) for arc in self.instance.arcs)


@dataclass(frozen=True)
class Execution(Number):
    """What one process costs on one processor."""

    process: int
    processor: int
    title = "One execution cost"

    @staticmethod
    def refusal(instance: Instance) -> str:
        return ""

    @property
    def label(self) -> str:
        return f"the cost of {self.instance.processes[self.process]} on {self.instance.processors[self.processor]}"

    @property
    def value(self) -> float | None:
        cost = float(self.instance.execution[self.process, self.processor])
        return cost if cost < math.inf else None

    def at(self, x: float) -> Instance:
        execution = self.instance.execution.copy()
        execution[self.process, self.processor] = x
        return replace(self.instance, execution=execution)

    def _slope(self, mapping: Ints) -> float:
        return float(mapping[self.process] == self.processor)

    def _usual_most(self) -> float:
        """The process's dearest place, and about what its arcs would add if it moved."""
        graph = self.instance.graph
        own = np.flatnonzero((graph.ends == self.process).any(axis=1))
        arcs = sum(_finite(graph.table(int(arc))).std() for arc in own)
        return float(np.abs(_finite(self.instance.execution[self.process])).max() + arcs)


@dataclass(frozen=True)
class SameProcessor(Number):
    """The distance from every processor to itself."""

    title = "The same-processor distance"
    label = "the same-processor distance"

    @property
    def value(self) -> float | None:
        diagonal = np.diag(_distance(self.instance))
        return float(diagonal[0]) if diagonal.min() == diagonal.max() < math.inf else None

    def at(self, x: float) -> Instance:
        topology = self.instance.topology and replace(self.instance.topology, same_processor=x)
        return replace(
            self.instance, distance=with_same_processor(_distance(self.instance), x), topology=topology
        )

    def _slope(self, mapping: Ints) -> float:
        return math.fsum(
            arc.flow or 0.0 for arc in self.instance.arcs if mapping[arc.source] == mapping[arc.target]
        )

    def _usual_most(self) -> float:
        return 2 * float(np.abs(_finite(_distance(self.instance))).max())


KINDS: dict[str, type[Number]] = {
    "communication": Communication,
    "flow": Flow,
    "execution": Execution,
    "same-processor": SameProcessor,
}
HOW_TO_NAME = "communication, same-processor, flow:FROM,TO or execution:PROCESS,PROCESSOR"


def number_named(instance: Instance, name: str | Sequence[object]) -> Number:
    """The number that a text such as ``flow:a,b`` names, or a tuple such as ``("flow", "a", "b")``."""
    if isinstance(name, str):
        word, _, rest = name.partition(":")
        # Names may hold the separator, so every place for it is tried.
        marks = re.finditer(r"->|→|[,:@]", rest)
        pairs = [(rest[: mark.start()].strip(), rest[mark.end() :].strip()) for mark in marks]
    else:
        word, *names = map(str, name or [""])
        rest, pairs = ",".join(names), [(names[0], names[1])] if len(names) == 2 else []
    kind = KINDS.get(re.sub("[_ ]", "-", word.strip().lower()).removesuffix("-distance"))
    if kind in (Communication, SameProcessor) and not rest:
        return kind(instance)
    if kind not in (Flow, Execution) or not pairs:
        raise InputError(f"{quoted(name)} names no number that can be varied. Write {HOW_TO_NAME}.")
    seconds, noun = (instance.processes, "process") if kind is Flow else (instance.processors, "processor")
    a, b = max(pairs, key=lambda pair: (pair[0] in instance.processes) + (pair[1] in seconds))
    for given, known, what in ((a, instance.processes, "process"), (b, seconds, noun)):
        if given not in known:
            raise InputError(f"There is no {what} {quoted(given)}. There are {listed(known)}.")
    i, j = instance.processes.index(a), seconds.index(b)
    if kind is Execution:
        return Execution(instance, i, j)
    joining = [k for ends in ((i, j), (j, i)) for k, arc in enumerate(instance.arcs) if arc[:2] == ends]
    if not joining:
        raise InputError(f"No arc joins {quoted(a)} and {quoted(b)}.")
    return Flow(instance, min(joining, key=lambda k: instance.arcs[k].flow is None))


def _flows(instance: Instance) -> bool:
    return any(arc.flow is not None for arc in instance.arcs)


def _distance(instance: Instance) -> Floats:
    assert instance.distance is not None
    return instance.distance


def _finite(values: Floats) -> Floats:
    return values[np.isfinite(values)] if np.isfinite(values).any() else np.zeros(1)


def _times(table: Floats, factor: float) -> Floats:
    return np.multiply(table, factor, out=table.copy(), where=table < np.inf) + 0.0


def _with_flow(instance: Instance, arc: Arc, flow: float) -> Arc:
    """A flow of 0 is no arc at all, so where a distance is ∞ a table has to keep that forbidden."""
    if flow == 0 and np.isinf(_distance(instance)).any():
        return arc._replace(flow=None, cost=_times(_distance(instance), 0.0))
    return arc._replace(flow=flow + 0.0)


def _round_up(value: float) -> float:
    """The next number with one significant figure."""
    unit = 10.0 ** math.floor(math.log10(value))
    return float(f"{math.ceil(value / unit - 1e-9) * unit:.1g}")
