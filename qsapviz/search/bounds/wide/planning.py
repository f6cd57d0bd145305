"""Which labels are added up at each step. That depends on the graph alone, so the cost is known beforehand."""

import math
from collections.abc import Generator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from qsapviz.model import CostGraph, Ints

#: The processes that index a label, in the order of their removal.
Scope = tuple[int, ...]

LABEL_WORK = 12_000  # rough nanoseconds of Python for each label that a step takes in
#: A label looks for room in this many of the latest groups, so that a hub takes linear time.
NEAREST_GROUPS = 64


class Group(NamedTuple):
    """Labels that are added up, and the label that is left when the process is taken out of their sum."""

    labels: tuple[int, ...]
    result: int


class Bucket(NamedTuple):
    """One process's removal. It is ``exact`` if neither it nor any step that it builds on was split."""

    process: int
    groups: tuple[Group, ...]
    exact: bool


@dataclass(frozen=True, eq=False)
class WidePlan:
    """Labels are numbered: the processes', the arcs', and then the results. ``sizes`` counts choices.

    ``memory`` is the most bytes held at once, and ``work`` is in rough nanoseconds.
    """

    buckets: list[Bucket]
    scopes: list[Scope]
    sizes: list[int]
    width: int
    memory: int
    work: int

    @property
    def exact(self) -> bool:
        return all(bucket.exact for bucket in self.buckets)

    def shape(self, scope: Scope) -> tuple[int, ...]:
        return tuple(self.sizes[i] for i in scope)


def make_wide_plan(graph: CostGraph, order: Ints, width: int) -> Generator[int, None, WidePlan]:
    """Remove the processes in this order, leaving no label with more than ``width`` indices."""
    sizes, rank = (graph.u < np.inf).sum(axis=1).tolist(), np.argsort(order).tolist()
    scopes: list[Scope] = [(i,) for i in range(graph.n)]
    scopes += [(i, j) if rank[i] < rank[j] else (j, i) for i, j in graph.ends.tolist()]
    waiting: list[list[int]] = [[] for _ in range(graph.n)]
    for arc in np.argsort(-graph.weights, kind="stable").tolist():
        waiting[scopes[graph.n + arc][0]].append(graph.n + arc)
    entries = [math.prod(sizes[i] for i in scope) for scope in scopes]
    inexact: set[int] = set()
    buckets = []
    held = memory = 8 * sum(entries)
    work = planned = 0
    for process in order.tolist():
        labels = sorted([*waiting[process], process], key=lambda label: -len(scopes[label]))
        split = _split(labels, scopes, width)
        exact = len(split) == 1 and process not in inexact
        groups = []
        for members, around in split:
            scope = tuple(sorted(around - {process}, key=rank.__getitem__))
            groups.append(Group(tuple(members), len(scopes)))
            if scope:
                waiting[scope[0]].append(len(scopes))
            if scope and not exact:
                inexact.add(scope[0])
            scopes.append(scope)
            entries.append(math.prod(sizes[i] for i in scope))
            wide = sum(len(scopes[label]) > 2 for label in members)
            sums = entries[-1] * sizes[process] * (2 + wide) * 2 // 3
            work += (sums + LABEL_WORK * (2 + len(members))) * min(2, len(split))
            held += (9 if exact else 8) * entries[-1]
        memory = max(memory, held)
        # An exact step keeps only its argmin table, a byte an entry.
        held -= 8 * sum(entries[label] for label in labels) * exact
        buckets.append(Bucket(process, tuple(groups), exact))
        planned += len(labels) * (3000 + 200 * min(len(split), NEAREST_GROUPS))
        if planned > 5_000_000:
            yield planned
            planned = 0
    yield planned
    widest = max(map(len, scopes[graph.n + graph.m :]))
    return WidePlan(buckets, scopes, sizes, widest, memory, work)


def _split(labels: list[int], scopes: list[Scope], width: int) -> list[tuple[list[int], set[int]]]:
    """Each label joins the group that it widens least, or begins a new one if none has room."""
    groups: list[tuple[list[int], set[int]]] = []
    for label in labels:
        scope, best, least = set(scopes[label]), None, math.inf
        for group in groups[-NEAREST_GROUPS:]:
            added = len(scope - group[1])
            if added < least and len(group[1]) + added <= width + 1:
                best, least = group, added
        if best is None:
            groups.append(([label], scope))
        else:
            best[0].append(label)
            best[1].update(scope)
    return groups
