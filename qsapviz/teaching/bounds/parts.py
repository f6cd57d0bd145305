"""Parts of a graph that is small enough to do by hand, and their optima.

The optima come from enumeration. It settles ties by a rule, the first mapping in dictionary order, so that
what a question shows cannot change with the solver.
"""

from collections.abc import Iterable, Sequence

import numpy as np

from qsapviz.lower_bounds import partition
from qsapviz.model import CostGraph, Floats, Instance
from qsapviz.model.capacity import loads_of, room_of
from qsapviz.teaching.asking import Grid, same, texts_of
from qsapviz.teaching.narration import short

Part = tuple[int, ...]
Parts = tuple[Part, ...]


def weights(graph: CostGraph) -> list[float]:
    """The arcs' weights as questions show them. Those that look equal count as equal."""
    return [round(float(weight), 3) for weight in graph.weights]


def heaviest_first(graph: CostGraph, arcs: Iterable[int] | None = None) -> list[int]:
    """Ties stay in the order given."""
    weight = weights(graph)
    return sorted(range(graph.m) if arcs is None else arcs, key=lambda arc: -weight[arc])


def greedy_parts(graph: CostGraph, order: Sequence[int], forests: bool) -> Parts:
    return tuple(
        tuple(sorted(part.tolist())) for part in partition(graph, np.array(order, np.int64), forests)
    )


def greedy(graph: CostGraph, order: Sequence[int], forests: bool) -> set[int]:
    return set(next(partition(graph, np.array(order, np.int64), forests)).tolist())


def fits(graph: CostGraph, arcs: Iterable[int], forests: bool) -> bool:
    """Whether these arcs are a forest, or reducible."""
    order = list(arcs)
    return len(greedy(graph, order, forests)) == len(order)


def every_cost(graph: CostGraph, part: Iterable[int], u: Floats) -> Floats:
    """What each mapping costs with these arcs and node labels: an axis for each process."""
    places = np.indices([graph.p] * graph.n, sparse=True)
    ends = {arc: graph.ends[arc].tolist() for arc in part}
    total = np.zeros(())
    # One process at a time, so that most sums are over small arrays.
    for node in range(graph.n):
        more = u[node][places[node]]
        for arc, (i, j) in ends.items():
            if max(i, j) == node:
                more = more + graph.table(arc)[places[i], places[j]]
        total = total + more
    return total


def fitting_costs(instance: Instance) -> Floats:
    """The different costs of the mappings that are allowed and fit the capacities, cheapest first."""
    graph = instance.graph
    costs = every_cost(graph, range(graph.m), graph.u) + graph.constant
    places = np.indices(costs.shape, sparse=True)
    for r, room in enumerate(room_of(instance)):
        used = sum(load * (places[i] == r) for i, load in enumerate(loads_of(instance)))
        costs = np.where(used <= room, costs, np.inf)
    return np.unique(costs[np.isfinite(costs)].round(6))


def solved(graph: CostGraph, part: Iterable[int], u: Floats) -> tuple[float, tuple[int, ...]]:
    """A part's optimum, without the graph's constant, and its first optimal mapping."""
    costs = every_cost(graph, part, u)
    least = float(costs.min())
    return least, tuple(map(int, np.unravel_index(same(costs, least).argmax(), costs.shape)))


def part_value(graph: CostGraph, parts: Parts, k: int) -> float:
    """As in a partition bound: the first part has the execution costs and the constant."""
    if k == 0:
        return solved(graph, parts[0], graph.u)[0] + graph.constant
    return solved(graph, parts[k], np.zeros_like(graph.u))[0]


def process_grid(instance: Instance, title: str, note: str, values: Floats) -> Grid:
    return Grid([title], note, "", "", texts_of(values), instance.processes)


def arc_grid(instance: Instance, arc: int) -> Grid:
    rows, columns = (short(instance.processes[node]) for node in instance.graph.ends[arc])
    return Grid([("v", f"{rows},{columns}")], "arc", rows, columns, texts_of(instance.graph.table(arc)))
