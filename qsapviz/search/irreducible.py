"""What there is to search: the components that exact reductions leave, and which processes to fix in each."""

import heapq
from dataclasses import dataclass, replace

import numpy as np
from scipy.sparse import coo_array
from scipy.sparse.csgraph import connected_components

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.graph import table_weights
from qsapviz.reduction import Run, make_plan
from qsapviz.reduction.execute import step_work


@dataclass(frozen=True, eq=False)
class Component:
    """An irreducible connected graph; its node k is process ``processes[k]`` of the whole."""

    graph: CostGraph
    processes: Ints


class Core:
    """What Tail, Series and Parallel leave, as a ``graph`` with the same optimum. Its node k is process ``kept[k]``.

    Capacities join every process to every other, so with them nothing is removed.
    """

    def __init__(self, graph: CostGraph, clock: Clock) -> None:
        self.graph, self.kept, self._run = graph, np.arange(graph.n), None
        if not graph.capacitated and np.bincount(graph.ends.ravel(), minlength=graph.n).min() <= 2:
            self._run = advance(Run(graph, make_plan(graph, pairing=None)), clock)
            self.graph, self.kept = _rest(self._run), np.array(self._run.plan.roots)

    def restricted(self, mapping: Ints) -> Ints:
        return mapping[self.kept]

    def extended(self, mapping: Ints) -> Ints:
        """The best whole mapping that extends a mapping of ``graph``."""
        return self._run.mapping(mapping) if self._run else mapping


def components(graph: CostGraph, clock: Clock) -> tuple[list[Component], float]:
    """The parts that can be searched apart, and the least that the constant and the processes with no arc cost."""
    if graph.capacitated:
        return [Component(replace(graph, constant=0.0), np.arange(graph.n))], graph.constant
    joined = coo_array((np.ones(graph.m), tuple(graph.ends.T)), shape=(graph.n, graph.n))
    label = connected_components(joined, directed=False)[1]
    alone, found = np.bincount(label)[label] == 1, []
    for k in np.unique(label[~alone]):
        clock.check()
        nodes = np.flatnonzero(label == k)
        found.append(Component(_induced(graph, nodes, label[graph.ends[:, 0]] == k), nodes))
    return found, graph.constant + float(graph.u[alone].min(axis=1).sum())


def advance(run: Run, clock: Clock) -> Run:
    """Take a run to its end, in slices between which the clock may interrupt it."""
    steps, total = max(1, 50_000_000 // step_work(run.graph.p)), len(run.plan.steps)
    while run.advance(min(run.done + steps, total)).done < total:
        clock.check()
    return run


def _rest(run: Run) -> CostGraph:
    """As ``Run.rest``, but arcs that no step touched stay as they are, so that a flow needs no table."""
    graph, roots, left = run.graph, list(run.plan.roots), run.plan.left
    number = np.zeros(graph.n, np.int64)
    number[roots] = np.arange(len(roots))
    old = np.array([arc for arc in left if arc < graph.m], dtype=np.int64)
    new = [arc for arc in left if arc >= graph.m]
    labels = np.array([run.label(arc, left[arc][0]) for arc in new]).reshape(-1, graph.p, graph.p)
    ends = np.array([left[arc] for arc in new], dtype=np.int64).reshape(-1, 2)
    # Weights of flows and of tables are in different units; the mean distance converts.
    unit = np.abs(graph.distance).mean() if graph.flows.any() else 0.0
    return replace(
        graph,
        u=run.u[roots],
        ends=number[np.concatenate([graph.ends[old], ends])],
        flows=np.concatenate([graph.flows[old], np.zeros((len(new), 2))]),
        table_of=np.concatenate([graph.table_of[old], len(graph.tables) + np.arange(len(new))]),
        tables=np.concatenate([graph.tables, labels]) if new else graph.tables,
        weights=np.concatenate([graph.weights[old], table_weights(labels) / (unit or 1.0)]),
    )


def _induced(graph: CostGraph, nodes: Ints, arcs: np.ndarray) -> CostGraph:
    if len(nodes) == graph.n:
        return replace(graph, constant=0.0)
    table_of = graph.table_of[arcs]
    tabled = table_of >= 0
    return CostGraph(
        u=graph.u[nodes],
        ends=np.searchsorted(nodes, graph.ends[arcs]),
        flows=graph.flows[arcs],
        table_of=np.where(tabled, np.cumsum(tabled) - 1, -1),
        tables=graph.tables[table_of[tabled]],
        distance=graph.distance,
        weights=graph.weights[arcs],
    )


def detached(
    graph: CostGraph, fixed: np.ndarray, mapping: Ints, allowed: np.ndarray | None = None
) -> CostGraph:
    """The problem with the ``fixed`` processes where ``mapping`` has them, and only ``allowed`` choices.

    Their arcs go into their neighbours' labels, and they stay on as processes with one choice and no arc.
    """
    u = graph.u.copy() if allowed is None else np.where(allowed, graph.u, np.inf)
    u[fixed[:, None] & (np.arange(graph.p) != mapping[:, None])] = np.inf
    at_first, at_second = fixed[graph.ends].T
    for arcs, end in ((np.flatnonzero(at_first), 0), (np.flatnonzero(at_second & ~at_first), 1)):
        places, table_of = mapping[graph.ends[arcs, end]], graph.table_of[arcs]
        rows = graph.flows[arcs, end, None] * graph.distance[places]
        rows += graph.flows[arcs, 1 - end, None] * graph.distance.T[places]
        tables, tabled = graph.tables.transpose(0, 2, 1) if end else graph.tables, table_of >= 0
        rows[tabled] = tables[table_of[tabled], places[tabled]]
        np.add.at(u, graph.ends[arcs, 1 - end], rows)
    kept = ~(at_first | at_second)
    return replace(
        graph,
        u=u,
        ends=graph.ends[kept],
        flows=graph.flows[kept],
        table_of=graph.table_of[kept],
        weights=graph.weights[kept],
    )


def cutset(graph: CostGraph, clock: Clock, bias: Floats | None = None) -> Ints:
    """Processes without which the graph is reducible: reduce, take one of greatest degree, and repeat.

    With a ``bias``, each process's degree counts that many times.
    """
    near: list[set[int]] = [set() for _ in range(graph.n)]
    for i, j in graph.ends.tolist():
        near[i].add(j)
        near[j].add(i)
    weight = np.bincount(graph.ends.ravel(), np.repeat(graph.weights, 2), graph.n).tolist()
    times = [1.0] * graph.n if bias is None else bias.tolist()
    _reduce(near, list(range(graph.n)))
    queue = sorted((-times[i] * len(around), -weight[i], i) for i, around in enumerate(near) if around)
    chosen = []
    while queue:
        degree, tie, i = heapq.heappop(queue)
        if times[i] * len(near[i]) < -degree:
            if near[i]:
                heapq.heappush(queue, (-times[i] * len(near[i]), tie, i))
            continue
        clock.check()
        chosen.append(i)
        _remove(near, i)
    return np.array(chosen, dtype=np.int64)


def _remove(near: list[set[int]], fixed: int) -> None:
    """Delete a node, and then every node that Tail or Series can take."""
    waiting = list(near[fixed])
    for j in waiting:
        near[j].remove(fixed)
    near[fixed] = set()
    _reduce(near, waiting)


def _reduce(near: list[set[int]], waiting: list[int]) -> None:
    while waiting:
        i = waiting.pop()
        if len(around := near[i]) <= 2:
            near[i] = set()
            for j in around:
                near[j] |= around
                near[j] -= {i, j}
                waiting.append(j)
