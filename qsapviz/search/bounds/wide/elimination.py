"""Carry a plan out on labels, and recover a mapping."""

import math
from collections.abc import Callable, Generator, Iterator
from dataclasses import dataclass

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.search.bounds.wide.planning import Bucket, WidePlan
from qsapviz.search.bounds.wide.sums import Argmin, Label, least_into

__all__ = ["Label", "WideRun", "WideStep"]


@dataclass(frozen=True, eq=False)
class WideStep:
    """One removal. ``results[g]`` is the least, over the process's choices, of the sum of ``groups[g]``.

    Where there are several groups, the last label of each is its shift; the shifts add up to nothing.
    """

    process: int
    groups: tuple[tuple[Label, ...], ...]
    results: tuple[Label, ...]


class WideRun:
    """A plan's labels. ``choices[i]`` are the processors along process i's axis of any label.

    An exact step keeps its argmin table and lets its labels go. The other steps' labels stay, side by side
    in ``pool``, for recovering a mapping and for guiding the search.
    """

    def __init__(self, graph: CostGraph, plan: WidePlan) -> None:
        self.graph, self.plan = graph, plan
        self.choices = [np.flatnonzero(row < np.inf) for row in graph.u]
        self.starts: dict[int, int] = {}
        size = 0
        for bucket in plan.buckets:
            for label in () if bucket.exact else self.labels_of(bucket):
                self.starts[label] = size
                size += math.prod(plan.shape(plan.scopes[label]))
        self.pool = np.empty(size)
        self.labels: dict[int, Label] = {}
        self._argmins: dict[int, Argmin] = {}
        self._constants = [graph.constant]

    @staticmethod
    def labels_of(bucket: Bucket) -> list[int]:
        return [label for group in bucket.groups for label in group.labels]

    @property
    def value(self) -> float:
        """After all the steps: the optimum if the plan is exact, and otherwise a lower bound."""
        return math.fsum(self._constants)

    def steps(self, record: Callable[[WideStep], None] | None = None) -> Iterator[int]:
        """Remove every process. Yields its work."""
        for bucket in self.plan.buckets:
            groups = [[self._label(label) for label in group.labels] for group in bucket.groups]
            scopes = [(bucket.process, *self.plan.scopes[group.result]) for group in bucket.groups]
            if len(groups) > 1:
                for labels, shift in zip(groups, (yield from self._shifts(groups, scopes)), strict=True):
                    labels.append(shift)
            results = []
            for labels, scope, group in zip(groups, scopes, bucket.groups, strict=True):
                results.append(result := self._new(group.result))
                argmin = None
                if bucket.exact:
                    argmin = self._argmins[bucket.process] = np.empty(result.values.shape, np.uint8)
                yield from least_into(result, labels, scope, self.plan.shape(scope), argmin)
                if not result.scope:
                    self._constants.append(float(result.values))
            if record:
                record(WideStep(bucket.process, tuple(map(tuple, groups)), tuple(results)))
            for label in self.labels_of(bucket) if bucket.exact else ():
                del self.labels[label]

    def mapping(self, placed: Ints | None = None) -> Ints:
        """Go back through the steps, giving each process its best processor after those placed before it.

        ``placed`` may give, as places in ``choices``, the processors of the steps that are not exact.
        """
        at = [0] * self.graph.n if placed is None else placed.tolist()
        for bucket in reversed(self.plan.buckets):
            if bucket.exact:
                scope = self.plan.scopes[bucket.groups[0].result]
                at[bucket.process] = int(self._argmins[bucket.process][tuple(at[i] for i in scope)])
            elif placed is None:
                labels = (self.labels[label] for label in self.labels_of(bucket))
                rows = [values[(slice(None), *(at[i] for i in scope[1:]))] for scope, values in labels]
                at[bucket.process] = int(np.sum(rows, axis=0).argmin())
        return np.array([choices[k] for choices, k in zip(self.choices, at, strict=True)], dtype=np.int64)

    def _shifts(
        self, groups: list[list[Label]], scopes: list[tuple[int, ...]]
    ) -> Generator[int, None, list[Label]]:
        """What each group must add for all to agree on the least cost of each choice that they share."""
        common = set(scopes[0]).intersection(*scopes)
        shared = tuple(i for i in scopes[0] if i in common)
        lows: list[Floats] = []
        for labels, scope in zip(groups, scopes, strict=True):
            lows.append(np.empty(self.plan.shape(shared)))
            yield from least_into(Label(shared, lows[-1]), labels, scope, self.plan.shape(scope))
        mean = sum(lows[1:], lows[0]) / len(lows)
        forbidden = mean == np.inf
        for low in lows:
            low[forbidden] = 0.0
            np.subtract(mean, low, out=low)
        return [Label(shared, low) for low in lows]

    def _new(self, label: int) -> Label:
        scope = self.plan.scopes[label]
        shape, start = self.plan.shape(scope), self.starts.get(label)
        values = np.empty(shape) if start is None else self.pool[start : start + math.prod(shape)]
        self.labels[label] = Label(scope, values.reshape(shape))
        return self.labels[label]

    def _label(self, label: int) -> Label:
        """An earlier step's result, or one of the graph's own labels cut down to the allowed choices."""
        if label in self.labels:
            return self.labels[label]
        graph, (scope, values) = self.graph, self._new(label)
        if label < graph.n:
            values[...] = graph.u[label, self.choices[label]]
        else:
            table = graph.table(label - graph.n)
            table = table if graph.ends[label - graph.n, 0] == scope[0] else table.T
            values[...] = table[self.choices[scope[0]]][:, self.choices[scope[1]]]
        return self.labels[label]
