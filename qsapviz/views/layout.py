"""Where processes and processors are drawn. Points are in units of about one arc, y downwards."""

import math
from collections.abc import Iterable
from typing import Any

import numpy as np

from qsapviz.model import Floats, Instance, Ints
from qsapviz.model.topology import Point, mesh_shape, preset

#: Past this many nodes a component is set out on a grid, as a stress layout would take seconds.
_MOST_FOR_STRESS = 200
_STRESS_ROUNDS = 100


def positions_of(instance: Instance) -> tuple[Point, ...]:
    return instance.positions or auto_layout(instance.n, instance.graph.ends.tolist())


def processor_drawing(instance: Instance) -> dict[str, Any]:
    """The processors as the browser draws them. With no topology, links join nearest processors if few."""
    if instance.topology is not None:
        points, links = instance.topology.positions, [link[:2] for link in instance.topology.links]
    else:
        grid = preset("mesh", mesh_shape(instance.p))
        links = _nearest_pairs(instance.distance)
        if links == [link[:2] for link in grid.links]:
            points = grid.positions
        elif instance.p - 1 <= len(links) <= 3 * instance.p:
            points = auto_layout(instance.p, links)
        else:
            columns = 2 if instance.p <= 4 else math.ceil(math.sqrt(2 * instance.p))
            points, links = tuple((r % columns, r // columns) for r in range(instance.p)), []
    return {"names": list(instance.processors), "points": points, "links": links[:1100]}


def _nearest_pairs(distance: Floats | None) -> list[tuple[int, int]]:
    if distance is None or len(distance) == 1:
        return []
    rows, columns = np.triu_indices(len(distance), 1)
    lengths = distance[rows, columns]
    # Processors at no distance, such as groups or time slots, are not a network.
    nearest = (lengths == lengths.min()) & np.isfinite(lengths) & (lengths > 0)
    return list(zip(rows[nearest].tolist(), columns[nearest].tolist(), strict=True))


def auto_layout(n: int, pairs: Iterable[Iterable[int]]) -> tuple[Point, ...]:
    """A deterministic drawing, wider than tall, with components side by side and no two nodes touching."""
    import networkx as nx

    graph = nx.empty_graph(n)
    graph.add_edges_from((i, j) for i, j in pairs if i != j)
    drawn = []
    for component in sorted(nx.connected_components(graph), key=len, reverse=True):
        nodes = list(nx.bfs_tree(graph, min(component)))
        drawn.append((nodes, _component_layout(graph.subgraph(nodes), nodes, tries=8 if n <= 24 else 1)))

    points = np.zeros((n, 2))
    width = math.sqrt(1.5 * sum(float(np.prod(part.max(axis=0) + 1)) for _, part in drawn))
    x = y = bottom = 0.0
    for nodes, part in drawn:
        if x > 0 and x + part[:, 0].max() > width:
            x, y = 0.0, bottom
        points[nodes] = part + np.array([x, y])
        x, bottom = x + part[:, 0].max() + 1, max(bottom, y + part[:, 1].max() + 1)
    return tuple((x, y) for x, y in points.round(3).tolist())


def _component_layout(graph: Any, nodes: list[int], tries: int) -> Floats:
    import networkx as nx

    if len(nodes) <= 2 or len(nodes) > _MOST_FOR_STRESS:
        columns = math.ceil(math.sqrt(1.5 * len(nodes)))
        return np.array([(k % columns, k // columns) for k in range(len(nodes))], dtype=np.float64)
    number = {node: k for k, node in enumerate(nodes)}
    arcs = np.array([(number[i], number[j]) for i, j in graph.edges])
    candidates = _least_stress(nx.floyd_warshall_numpy(graph, nodes), tries)
    points = min(candidates, key=lambda c: _crossings(c, arcs)) if tries > 1 else candidates[0]
    points -= points.mean(axis=0)
    points = points @ np.linalg.svd(points, full_matrices=False)[2].T
    points *= math.sqrt(len(nodes)) * 1.15 / math.sqrt(np.prod(np.ptp(points, axis=0) + 0.3))
    for _ in range(40):  # push apart what is closer than one unit
        apart = points[:, None] - points[None]
        gap = np.hypot(apart[..., 0], apart[..., 1])[..., None] + 1e-9
        points += 0.3 * (apart / gap * np.maximum(0, 1 - gap)).sum(axis=1)
    return points - points.min(axis=0)


def _least_stress(hops: Floats, tries: int) -> Floats:
    """Drawings whose distances resemble ``hops``, the best first.

    This is Kamada and Kawai's objective. Stress majorisation improves every try at once, which makes it quick
    enough for a whole class to arrive together.
    """
    n = len(hops)
    pull = np.divide(1, hops, out=np.zeros_like(hops), where=hops > 0)
    inverse = np.linalg.inv(np.diag((pull**2).sum(axis=1)) - pull**2 + 1 / n)
    points = np.random.default_rng(0).random((tries, n, 2)) @ [1, 1j]
    points[0] = np.exp(2j * np.pi * np.arange(n) / n) + 0.1 * points[0]
    for _ in range(_STRESS_ROUNDS):
        apart = points[:, :, None] - points[:, None]
        lengths = np.abs(apart)
        points = (apart * (pull / (lengths + 1e-9))).sum(axis=2) @ inverse
    points = points[np.argsort((((lengths - hops) * pull) ** 2).sum(axis=(1, 2)), kind="stable")]
    return np.stack([points.real, points.imag], axis=-1)


def _crossings(points: Floats, arcs: Ints) -> int:
    start, along = points[arcs[:, 0]], points[arcs[:, 1]] - points[arcs[:, 0]]

    def side(ends: Floats) -> Floats:
        offset = ends[None] - start[:, None]
        return along[:, None, 0] * offset[..., 1] - along[:, None, 1] * offset[..., 0]

    straddles = side(start) * side(points[arcs[:, 1]]) < -1e-12
    return int((straddles & straddles.T).sum())
