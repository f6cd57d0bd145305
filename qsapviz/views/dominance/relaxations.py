"""How each bound gets its value on a small instance, as graphs with what every process and arc pays.

One form serves them all: parts, each with a mixture of whole mappings. Only LD and LD′ mix more than one. LP has
shares and no mappings, and LI_Red has one part in which some processes have copies.
"""

from collections.abc import Callable, Sequence
from typing import TypedDict

import numpy as np

from qsapviz.experiments.dominance.exact import (
    ExactValues,
    Mixture,
    best_mapping,
    decomposition,
    every_mapping,
    part_costs,
)
from qsapviz.lower_bounds.copies import li_copies
from qsapviz.model import CostGraph, Floats, Instance, Ints
from qsapviz.reduction import execute, make_plan
from qsapviz.search.bounds.linear import linear_bound


class PaidNode(TypedDict):
    """A process, or its ``copy``-th copy in one part. ``terms`` are a processor, its share, and its cost here."""

    process: int
    copy: int
    terms: list[tuple[int, float, float]]
    disputed: bool


class PaidArc(TypedDict):
    """Between two of the part's nodes. ``terms`` are two processors, their share and cost; a dropped arc has none."""

    a: int
    b: int
    terms: list[tuple[int, int, float, float]]


class Part(TypedDict):
    """Only the first part pays for its processes."""

    nodes: list[PaidNode]
    arcs: list[PaidArc]


class Relaxation(TypedDict):
    sentence: str
    parts: list[Part]


def relaxation(instance: Instance, key: str) -> Relaxation:
    sentence, parts = _RELAXATIONS[key]
    if key in _EXACT_IF_REDUCIBLE and make_plan(instance.graph).exact:
        sentence = "The graph is reducible, so it is solved whole and exactly."
    return {"sentence": sentence, "parts": _with_disputes(parts(instance.graph, key))}


def _subgraph(graph: CostGraph, key: str) -> list[Part]:
    (kept,) = ExactValues(graph).bound(key).parts
    part = _part(graph, kept, _cheapest(graph, kept, first=True), first=True)
    dropped = np.delete(graph.ends, kept, axis=0).tolist()
    part["arcs"] += [{"a": i, "b": j, "terms": []} for i, j in dropped]
    return [part]


def _partition(graph: CostGraph, key: str) -> list[Part]:
    head, *rest = ExactValues(graph).bound(key).parts
    first = _cheapest(graph, head, first=True)
    later = (
        _part(graph, arcs, _cheapest(graph, arcs, False, first.mappings[0]), first=False) for arcs in rest
    )
    return [_part(graph, head, first, first=True), *later]


def _decomposition(graph: CostGraph, key: str) -> list[Part]:
    parts = ExactValues(graph).bound("red_p").parts
    value, mixtures = decomposition(graph, parts, prime=key == "ld_prime")
    if value == best_mapping(graph)[0]:  # then one mapping does as well as any mixture, and is easier to read
        mixtures = [_whole(best_mapping(graph)[1])] * len(parts)
    return [_part(graph, arcs, mixtures[k], first=k == 0) for k, arcs in enumerate(parts)]


def _li(graph: CostGraph, _: str) -> list[Part]:
    copies = li_copies(graph, make_plan(graph))
    mapping = execute(copies.graph, make_plan(copies.graph)).mapping()
    part = _part(copies.graph, range(graph.m), _whole(mapping), first=True)
    owners = copies.owner.tolist()
    for k, node in enumerate(part["nodes"]):
        node["process"], node["copy"] = owners[k], owners[:k].count(owners[k])
    return [part]


def _linear(graph: CostGraph, key: str) -> list[Part]:
    found = linear_bound(graph)
    if found.shares is None or found.pair_shares is None or found.value == best_mapping(graph)[0]:
        return _optimum(graph, key)
    return [_paid(graph, range(graph.m), found.shares, found.pair_shares, first=True)]


def _optimum(graph: CostGraph, _: str) -> list[Part]:
    return [_part(graph, range(graph.m), _whole(best_mapping(graph)[1]), first=True)]


_RELAXATIONS: dict[str, tuple[str, Callable[[CostGraph, str], list[Part]]]] = {
    "tree": ("Keeps a spanning tree. A dropped arc is free.", _subgraph),
    "red": ("Keeps a reducible subgraph. A dropped arc is free.", _subgraph),
    "tree_p": ("Splits the arcs into forests. Each places its own copies.", _partition),
    "red_p": ("Splits the arcs into reducible parts. Each places its own copies.", _partition),
    "li_red": ("Where the reductions are stuck, L-I splits off a copy with two arcs.", _li),
    "ld_prime": ("Parts mix mappings; copies agree in mean processor number.", _decomposition),
    "ld": ("Parts mix mappings; copies agree in every share.", _decomposition),
    "lp": ("Processes may be split in shares, which each arc pairs up as it likes.", _linear),
    "optimum": ("The best mapping. Every process is in one place, and every arc counts.", _optimum),
}


_EXACT_IF_REDUCIBLE = ("red", "red_p", "li_red", "ld_prime", "ld")


def _whole(mapping: Ints) -> Mixture:
    return Mixture(np.ones(1), mapping[None])


def _cheapest(graph: CostGraph, arcs: Ints, first: bool, like: Ints | None = None) -> Mixture:
    """A part's best mapping. Of several, the nearest to another, so that copies differ only where that gains."""
    mappings, costs = every_mapping(graph.n, graph.p), part_costs(graph, arcs, first)
    best = mappings[costs == costs.min()]
    like = best_mapping(graph)[1] if like is None else like
    return _whole(best[(best != like).sum(axis=1).argmin()])


def _part(graph: CostGraph, arcs: Sequence[int] | Ints, mixture: Mixture, first: bool) -> Part:
    chosen = (mixture.mappings[:, :, None] == np.arange(graph.p)).astype(
        float
    )  # mapping × process × processor
    shares = np.einsum("k,kir->ir", mixture.weights, chosen)
    ends = chosen[:, graph.ends[:, 0]], chosen[:, graph.ends[:, 1]]
    return _paid(graph, arcs, shares, np.einsum("k,kar,kas->ars", mixture.weights, *ends), first)


def _paid(
    graph: CostGraph, arcs: Sequence[int] | Ints, shares: Floats, pair_shares: Floats, first: bool
) -> Part:
    members = list(range(graph.n)) if first else np.unique(graph.ends[arcs]).tolist()

    def node(i: int) -> PaidNode:
        costs = graph.u[i] if first else np.zeros(graph.p)
        terms = [(r, float(shares[i, r]), float(costs[r])) for r in np.flatnonzero(shares[i]).tolist()]
        return {"process": i, "copy": 0, "terms": terms, "disputed": False}

    def arc(k: int) -> PaidArc:
        a, b = (members.index(i) for i in graph.ends[k])
        used = np.argwhere(pair_shares[k]).tolist()
        terms = [(r, s, float(pair_shares[k, r, s]), float(graph.table(k)[r, s])) for r, s in used]
        return {"a": a, "b": b, "terms": terms}

    return {"nodes": list(map(node, members)), "arcs": list(map(arc, arcs))}


def _with_disputes(parts: list[Part]) -> list[Part]:
    nodes = [node for part in parts for node in part["nodes"]]
    places: dict[int, set[tuple[tuple[int, float], ...]]] = {}
    for node in nodes:
        places.setdefault(node["process"], set()).add(tuple((r, round(x, 6)) for r, x, _ in node["terms"]))
    for node in nodes:
        node["disputed"] = len(places[node["process"]]) > 1
    return parts
