"""Smaller and larger relatives of a given instance, made only of its own costs."""

from dataclasses import replace

import numpy as np

from qsapviz.model import Arc, Instance
from qsapviz.model.generators import Pair, random_pairs


def resized(given: Instance, n: int, m: int, p: int, seed: int) -> Instance:
    """An instance with n processes, m joined pairs and p processors, p being at most the given one's.

    What there is too much of is dropped at random. A further process or arc copies the costs of a random one.
    """
    if (n, m, p) == (given.n, given.graph.m, given.p):
        return given
    rng = np.random.default_rng(seed)
    kept = _some(given.n, n, rng)
    copied = rng.integers(given.n, size=n - len(kept)).tolist()
    arcs = _arcs(given, kept, n, m, rng)
    processors = _some(given.p, p, rng)
    block = np.ix_(processors, processors)
    return replace(
        given,
        name=f"{given.name}-n{n}-m{m}-p{p}-seed{seed}",
        description=f"A random variant of '{given.name}'.",
        processes=_names(given, kept, copied),
        processors=tuple(given.processors[r] for r in processors),
        execution=given.execution[np.ix_(kept + copied, processors)],
        arcs=tuple(arc if arc.cost is None else arc._replace(cost=arc.cost[block]) for arc in arcs),
        distance=None if given.distance is None else given.distance[block],
        loads=None if given.loads is None else given.loads[kept + copied],
        capacities=None if given.capacities is None else given.capacities[processors],
        positions=given.positions if n == given.n else None,
        topology=given.topology if p == given.p else None,
    )


def _some(count: int, most: int, rng: np.random.Generator) -> list[int]:
    return sorted(rng.permutation(count)[:most].tolist())


def _arcs(given: Instance, kept: list[int], n: int, m: int, rng: np.random.Generator) -> list[Arc]:
    """Arcs between the same two processes are dropped or copied together; self-flows stay."""
    number = {old: new for new, old in enumerate(kept)}
    groups: dict[Pair, list[Arc]] = {}
    for arc in given.arcs:
        if arc.flow != 0:
            groups.setdefault((min(arc[:2]), max(arc[:2])), []).append(arc)
    surviving = {(number[i], number[j]): group for (i, j), group in groups.items() if {i, j} <= number.keys()}
    loops = [(pair, group) for pair, group in surviving.items() if pair[0] == pair[1]]
    joins = [(pair, group) for pair, group in surviving.items() if pair[0] != pair[1]]
    joins = [joins[k] for k in _some(len(joins), m, rng)]
    if len(joins) < m:
        free = [pair for pair in random_pairs(n, m, rng) if pair not in surviving]
        models = [group for (i, j), group in groups.items() if i != j]
        joins += [(free[k], models[rng.integers(len(models))]) for k in _some(len(free), m - len(joins), rng)]
    return [
        Arc(i, j, arc.flow, arc.cost) if arc.source < arc.target else Arc(j, i, arc.flow, arc.cost)
        for (i, j), group in joins + loops
        for arc in group
    ]


def _names(given: Instance, kept: list[int], copied: list[int]) -> tuple[str, ...]:
    names = dict.fromkeys(given.processes[i] for i in kept)
    for i in copied:
        copy = 2
        while (name := f"{given.processes[i]}.{copy}") in names:
            copy += 1
        names[name] = None
    return tuple(names)
