"""Edits of an instance. Each returns a new instance and keeps every cost that still applies.

Where processes or processors come and go, ``origins`` gives each new index its old one, or None for a
newcomer. A newcomer's execution costs and table entries are 0, its load is 1, and its capacity is the largest.
"""

import itertools
from collections.abc import Iterable, Sequence
from dataclasses import replace
from typing import Literal, NamedTuple

import numpy as np

from qsapviz.model.capacity import capacities_of, even_capacity, loads_of
from qsapviz.model.instance import Arc, Instance
from qsapviz.model.limits import MAX_MAGNITUDE, check_size
from qsapviz.model.numbers import Floats
from qsapviz.model.topology import (
    DEFAULT_PROCESSORS,
    Link,
    Point,
    Topology,
    mesh_shape,
    parse_preset,
    preset,
    processor_names,
    with_same_processor,
)

Origins = Sequence[int | None]
#: A row, a column and the new value.
Cell = tuple[int, int, float]

# An instance cannot be empty, so an empty canvas is held as one placeholder with such a name.
NO_PROCESS = "(no process yet)"
NO_PROCESSOR = "(no processor yet)"


def is_blank(instance: Instance) -> bool:
    return instance.processes == (NO_PROCESS,)


def has_no_processor(instance: Instance) -> bool:
    return instance.processors == (NO_PROCESSOR,)


def blank(instance: Instance) -> Instance:
    """An empty graph on the instance's processors, set out as a mesh if they have no distances.

    With no execution costs, d_rr = 0 would make one processor free for everything, so d_rr is the largest.
    """
    instance = with_default_distances(instance)
    processors, distance, topology = instance.processors, instance.distance, instance.topology
    capacities = instance.capacities
    if has_no_processor(instance):
        topology, capacities = parse_preset(DEFAULT_PROCESSORS), None
        processors, distance = processor_names(topology.size), topology.distances()
    empty = Instance((NO_PROCESS,), processors, np.zeros((1, len(processors))), (), distance)
    return with_diagonal(replace(empty, topology=topology, capacities=capacities), None)


def with_graph(
    instance: Instance,
    names: Sequence[str],
    origins: Origins,
    arcs: Sequence[Arc],
    positions: Sequence[Point],
) -> Instance:
    """Other processes and arcs; the arcs join the new indices."""
    if not names:
        names, origins, positions = [NO_PROCESS], [None], [(0.0, 0.0)]
    check_size(len(names), len(arcs), instance.p)
    if any(arc.cost is None for arc in arcs):
        instance = with_default_distances(instance)
    return replace(
        instance,
        processes=tuple(names),
        execution=_carried(instance.execution, origins, axes=[0]),
        loads=_carried(loads_of(instance), origins, axes=[0], newcomer=1.0),
        arcs=tuple(arcs),
        positions=tuple(positions),
    )


def with_default_distances(instance: Instance) -> Instance:
    """The instance, its processors set out as a mesh if they have no distances."""
    if instance.distance is not None:
        return instance
    return with_preset(instance, instance.topology or preset("mesh", mesh_shape(instance.p)))


def with_network(instance: Instance, names: Sequence[str], origins: Origins, topology: Topology) -> Instance:
    """Other processors, at the distances that this network gives. The same-processor setting stays."""
    return with_processors(instance, names, origins, topology.distances(), topology)


def with_preset(instance: Instance, topology: Topology) -> Instance:
    """Another network, whose first processors are the instance's."""
    return with_network(instance, *_first_processors(instance, topology.size), topology)


def with_processor_count(instance: Instance, count: int) -> Instance:
    """A smaller or larger distance matrix. A new processor is at the largest distance from the others."""
    check_size(instance.n, len(instance.arcs), count)
    old, kept = distances(instance), min(count, instance.p)
    distance = np.full((count, count), largest_distance(old) or 1.0)
    distance[:kept, :kept] = old[:kept, :kept]
    return with_processors(instance, *_first_processors(instance, count), distance, None)


def _first_processors(instance: Instance, count: int) -> tuple[list[str], Origins]:
    names = [name for name in instance.processors[:count] if name != NO_PROCESSOR]
    origins = [r if r < len(names) else None for r in range(count)]
    unused = (f"P{r}" for r in itertools.count(len(names)) if f"P{r}" not in instance.processors)
    return names + list(itertools.islice(unused, count - len(names))), origins


def with_processors(
    instance: Instance, names: Sequence[str], origins: Origins, distance: Floats, topology: Topology | None
) -> Instance:
    """Other processors at these distances, but for the same-processor setting, which stays."""
    check_size(instance.n, len(instance.arcs), len(names))
    arcs = (
        arc if arc.cost is None else arc._replace(cost=_carried(arc.cost, origins, axes=[0, 1]))
        for arc in instance.arcs
    )
    capacities = capacities_of(instance)
    moved = replace(
        instance,
        processors=tuple(names),
        execution=_carried(instance.execution, origins, axes=[1]),
        capacities=_carried(capacities, origins, axes=[0], newcomer=capacities.max()),
        arcs=tuple(arcs),
        distance=distance,
        topology=topology,
    )
    if follows_largest(instance):
        return with_diagonal(moved, None)
    old = np.zeros(instance.p) if instance.distance is None else np.diag(instance.distance)
    return with_diagonal(moved, np.array([old.max() if r is None else old[r] for r in origins]))


def _carried(table: Floats, origins: Origins, axes: Iterable[int], newcomer: float = 0.0) -> Floats:
    new = [k for k, origin in enumerate(origins) if origin is None]
    for axis in axes:
        table = table.take([origin or 0 for origin in origins], axis)
        table.swapaxes(0, axis)[new] = newcomer
    return table


def distances(instance: Instance) -> Floats:
    """The instance's distances, or those it would get with its first flow."""
    distance = with_default_distances(instance).distance
    assert distance is not None
    return distance


def largest_distance(distance: Floats) -> float:
    return float(with_same_processor(distance, None)[0, 0])


def follows_largest(instance: Instance) -> bool:
    """Whether d_rr is set to "the largest distance", and so changes with the other distances."""
    if instance.distance is None:
        return not instance.execution.any()
    largest = largest_distance(instance.distance)
    chosen = instance.topology.same_processor is None if instance.topology else largest > 0
    return chosen and bool((np.diag(instance.distance) == largest).all())


def with_diagonal(instance: Instance, same_processor: float | Floats | None) -> Instance:
    """Set d_rr: to one number, to one for each processor, or with None to the largest distance."""
    instance = with_default_distances(instance)
    distance = with_same_processor(distances(instance), None)
    if same_processor is not None:
        np.fill_diagonal(distance, same_processor)
    setting = None if same_processor is None else float(np.max(same_processor))
    topology = instance.topology and replace(instance.topology, same_processor=setting)
    return replace(instance, distance=distance, topology=topology)


def with_distances(instance: Instance, cells: Sequence[Cell]) -> Instance:
    """Typed distances. The drawing stays for as long as some network gives the matrix."""
    instance = with_default_distances(instance)
    distance = with_cells(distances(instance), cells)
    typed = replace(instance, distance=distance)
    if (topology := instance.topology) is not None and (links := links_of(typed)) != topology.links:
        typed = replace(typed, topology=None if links is None else Topology(topology.positions, links))
    follows = follows_largest(instance) and all(r != s for r, s, _ in cells)
    return with_diagonal(typed, None if follows else np.diag(distance))


def with_cells(table: Floats, cells: Iterable[Cell]) -> Floats:
    changed = np.array(table)
    for row, column, value in cells:
        changed[row, column] = value
    return changed


def with_random_execution(instance: Instance, low: int, high: int, seed: int) -> Instance:
    """Whole execution costs from low to high. A forbidden choice stays forbidden."""
    low, high = sorted((low, high))
    return with_execution(
        instance, np.random.default_rng(seed).integers(low, high + 1, instance.execution.shape)
    )


def with_execution(instance: Instance, costs: object) -> Instance:
    """One cost, or a table of them, for every choice that is not forbidden."""
    filled = np.where(np.isinf(instance.execution), np.inf, np.asarray(costs, dtype=np.float64))
    return replace(instance, execution=filled)


def with_arc(instance: Instance, index: int, arc: Arc) -> Instance:
    if arc.cost is None:
        instance = with_default_distances(instance)
    return replace(instance, arcs=(*instance.arcs[:index], arc, *instance.arcs[index + 1 :]))


class Limit(NamedTuple):
    """Capacities as people put them. ``most`` is the number in "at most"; a table is whatever the instance has."""

    way: Literal["none", "one", "even", "most", "table"]
    most: float = 2.0


def with_limit(instance: Instance, limit: Limit) -> Instance:
    """One process a processor makes every load 1. The other ways leave the loads alone."""
    match limit.way:
        case "none":
            return replace(instance, capacities=None)
        case "one":
            return replace(instance, capacities=np.ones(instance.p), loads=None)
        case "even":
            return replace(instance, capacities=np.full(instance.p, even_capacity(instance)))
        case "most":
            return replace(instance, capacities=np.full(instance.p, limit.most))
    return instance


def with_capacities_of(instance: Instance, other: Instance) -> Instance:
    """The other instance's capacities, on the first processors."""
    capacities, origins = capacities_of(other), [r if r < other.p else None for r in range(instance.p)]
    return replace(instance, capacities=_carried(capacities, origins, axes=[0], newcomer=capacities.max()))


def limit_of(instance: Instance) -> Limit:
    """The simplest way to put the instance's capacities. Where they give no ``most``, it is the even one."""
    capacities, even = instance.capacities, even_capacity(instance)
    if capacities is None or (capacities != capacities[0]).any():
        return Limit("none" if capacities is None else "table", even)
    most = float(capacities[0])
    return Limit("one" if most == 1 and instance.loads is None else "even" if most == even else "most", most)


def links_of(instance: Instance) -> tuple[Link, ...] | None:
    """Links whose shortest paths are the distances between different processors; None if none are."""
    instance = with_default_distances(instance)
    distance = with_same_processor(distances(instance), 0.0)

    def gives_distances(links: tuple[Link, ...]) -> bool:
        paths = Topology(((0.0, 0.0),) * instance.p, links, same_processor=0.0).distances()
        return np.allclose(paths, distance, rtol=1e-12, atol=0.0)

    if instance.topology is not None and gives_distances(instance.topology.links):
        return instance.topology.links
    if distance.min() < 0:
        return None
    legs = np.where(distance > 0, distance, np.inf)
    needed = distance <= MAX_MAGNITUDE
    for via in range(instance.p):
        needed &= legs[:, via, None] + legs[via] > distance * (1 + 1e-13)
    links = tuple(Link(r, s, float(distance[r, s])) for r, s in np.argwhere(np.triu(needed, 1)).tolist())
    return links if gives_distances(links) else None


def islands(distance: Floats) -> list[list[int]]:
    """The groups of processors with no finite distance to any other group, largest first."""
    near = np.isfinite(distance) | np.isfinite(distance.T)
    groups, left = [], set(range(len(distance)))
    while left:
        group = [min(left)]
        left.remove(group[0])
        for r in group:
            reached = left.intersection(np.flatnonzero(near[r]).tolist())
            left -= reached
            group += reached
        groups.append(sorted(group))
    return sorted(groups, key=len, reverse=True)


def has_trivial_optimum(instance: Instance) -> bool:
    """Whether one processor can run everything for nothing, and no mapping costs less."""
    if instance.distance is None or instance.graph.m == 0 or any(a.cost is not None for a in instance.arcs):
        return False
    free = (np.diag(instance.distance) == 0) & ~instance.execution.any(axis=0)
    return bool(free.any() and instance.graph.u.min() >= 0 and instance.graph.negative_arc is None)
