"""Subgraph and partition bounds taken apart, and with other choices than the paper's."""

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from qsapviz.lower_bounds.obstacles import K4, find_k4
from qsapviz.lower_bounds.subgraphs import arc_order, partition
from qsapviz.model import Arc, CostGraph, Floats, InputError, Instance, Ints
from qsapviz.reduction import execute, make_plan

#: Which parts of a partition pay the execution costs.
PLACES = {"first": "in the first part", "spread": "shared evenly", "last": "in the last part"}


@dataclass(frozen=True, eq=False)
class Part:
    """A reducible subproblem and its optimum. It pays ``share[i]`` of process i's execution costs.

    In a Lagrangean decomposition its multipliers, n × p, are ``added`` to those.
    """

    arcs: Ints
    share: Floats
    constant: float
    value: float
    mapping: Ints
    added: Floats | None = None

    def labels(self, graph: CostGraph) -> Floats:
        """The labels u with which its reductions begin."""
        return _labels(graph, self.share, self.added)


@dataclass(frozen=True, eq=False)
class Split:
    """Parts solved separately, and the arcs ``dropped`` from all of them."""

    parts: tuple[Part, ...]
    dropped: Ints

    @property
    def value(self) -> float:
        return sum(part.value for part in self.parts)


@dataclass(frozen=True, eq=False)
class Subgraph:
    """What comes of a choice of arcs.

    If it is not reducible, ``obstacle`` is a K4 that is to blame, and there is no bound.
    ``room`` holds further arcs that together make it maximal.
    """

    obstacle: K4 | None = None
    subgraph_bound: float | None = None
    partition_bound: float | None = None
    room: tuple[int, ...] = ()


def _labels(graph: CostGraph, share: Floats, added: Floats | None) -> Floats:
    shared = np.where(share[:, None] > 0, graph.u, 0.0) * share[:, None]
    return shared if added is None else shared + added


def _shares(graph: CostGraph, parts: Sequence[Ints], place: str) -> Iterator[Floats]:
    if place not in PLACES:
        raise InputError(f"Unknown place '{place}' for the execution costs. Choose from {', '.join(PLACES)}.")
    if place != "spread":
        payer = 0 if place == "first" else len(parts) - 1
        yield from (np.full(graph.n, float(k == payer)) for k in range(len(parts)))
        return
    members = [np.arange(graph.n), *(np.unique(graph.ends[part]) for part in parts[1:])]
    payers = np.bincount(np.concatenate(members))
    yield from (np.bincount(nodes, minlength=graph.n) / payers for nodes in members)


def solve_parts(
    graph: CostGraph, parts: Sequence[Ints], place: str = "first", added: Floats | None = None
) -> Split:
    """Solve each of these reducible sets of arcs. The first part has the constant.

    Execution costs that are spread go to the first part and to every other that has an arc at the process.
    ``added`` holds multipliers, parts × n × p, which sum to zero over the parts.
    """
    solved = []
    for k, (arcs, share) in enumerate(zip(parts, _shares(graph, parts, place), strict=True)):
        own = None if added is None else added[k]
        run = execute(graph, make_plan(graph, arcs.tolist()), _labels(graph, share, own))
        constant = 0.0 if k else graph.constant
        solved.append(Part(arcs, share, constant, run.value + constant, run.mapping(), own))
    return Split(tuple(solved), np.setdiff1d(np.arange(graph.m), np.concatenate(parts)))


def parts_for(graph: CostGraph, bound: str, order: str = "heaviest", seed: int = 0) -> list[Ints]:
    """The arcs of each part behind ``bound``: "tree", "red", "tree_p" or "red_p"."""
    parts = partition(graph, arc_order(graph, order, seed), forests=bound.startswith("tree"))
    return list(parts) if bound.endswith("_p") else [next(parts)]


def split_for(
    graph: CostGraph, bound: str, order: str = "heaviest", seed: int = 0, place: str = "first"
) -> Split:
    """The parts behind ``bound``, solved."""
    return solve_parts(graph, parts_for(graph, bound, order, seed), place)


def own_subgraph(graph: CostGraph, arcs: Collection[int]) -> Subgraph:
    """The bounds with these arcs as the subgraph. The other parts take the other arcs heaviest first."""
    if obstacle := find_k4(graph, sorted(arcs)):
        return Subgraph(obstacle)
    kept, order = np.array(sorted(arcs), dtype=np.int64), arc_order(graph)
    others = order[~np.isin(order, kept)]
    split = solve_parts(graph, [kept, *partition(graph, others)])
    filled = next(partition(graph, np.concatenate([kept, others])))
    alone = split.parts[0].value if graph.negative_arc is None else None
    return Subgraph(None, alone, split.value, tuple(filled[len(kept) :].tolist()))


def as_instance(instance: Instance, name: str, part: Part | None = None) -> Instance:
    """A part as a problem of its own, with the same optimum.

    With no part it is the whole of ``instance.graph``, arc for arc, so a plan for that graph fits it.
    """
    graph = instance.graph
    arcs = []
    for a in range(graph.m) if part is None else np.sort(part.arcs).tolist():
        (i, j), (forwards, backwards) = graph.ends[a].tolist(), graph.flows[a].tolist()
        if graph.table_of[a] >= 0 or not forwards:
            arcs.append(Arc(i, j, None, graph.table(a)))
        else:
            arcs += [arc for arc in (Arc(i, j, forwards), Arc(j, i, backwards)) if arc.flow]
    return replace(
        instance,
        name=name,
        description="",
        arcs=tuple(arcs),
        execution=graph.u if part is None else part.labels(graph),
        constant=graph.constant if part is None else part.constant,
    )
