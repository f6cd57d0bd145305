"""Generated instances of kinds that the paper's families lack."""

from dataclasses import replace
from itertools import combinations

import networkx as nx
import numpy as np

from qsapviz.model import Arc, Instance
from qsapviz.model.generators import generate


def chip(n: int, m: int, p: int, seed: int) -> Instance:
    """One task a tile of a mesh, with no execution costs and flows of very different sizes."""
    base, rng = generate("mesh", n, m, p, seed), np.random.default_rng(seed)
    arcs = tuple(arc._replace(flow=float(np.ceil(rng.lognormal(3, 1.2)))) for arc in base.arcs)
    distance = base.distance * (1 - np.eye(p))
    changes = {"execution": np.zeros((n, p)), "arcs": arcs, "distance": distance, "capacities": [1] * p}
    return replace(base, **changes, name=f"chip-n{n}-m{m}-p{p}-seed{seed}")


def assignment(n: int, seed: int) -> Instance:
    """A quadratic assignment problem with flows and distances drawn evenly from 0 to 99, the hardest kind."""
    rng = np.random.default_rng(seed)
    distance = np.triu(rng.integers(100, size=(n, n)), 1)
    arcs = tuple(Arc(i, j, float(rng.integers(100))) for i, j in combinations(range(n), 2))
    return _named(
        f"qap-n{n}-seed{seed}", np.zeros((n, n)), arcs, distance=distance + distance.T, capacities=[1] * n
    )


def unequal(n: int, p: int, fullness: float, seed: int) -> Instance:
    """Unequal loads and capacities, every pair joined, and execution costs that matter, as Cordeau and others have."""
    rng = np.random.default_rng(seed)
    loads, places = rng.integers(1, 101, n), rng.random((p, 2)) * 100
    shares = rng.uniform(0.4, 1.6, p)
    capacities = np.ceil(shares / shares.sum() * loads.sum() / fullness)
    distance = np.rint(np.linalg.norm(places[:, None] - places, axis=2))
    arcs = tuple(Arc(i, j, float(rng.integers(200))) for i, j in combinations(range(n), 2))
    name, execution = f"unequal-n{n}-p{p}-{fullness:.0%}-seed{seed}", rng.integers(10_000 * n, size=(n, p))
    return _named(name, execution, arcs, distance=distance, loads=loads, capacities=capacities)


def spread(n: int, m: int, p: int, seed: int) -> Instance:
    """The paper's mesh family with free sharing of a processor, and the processes spread evenly."""
    base = generate("mesh", n, m, p, seed)
    distance = base.distance * (1 - np.eye(p))
    return replace(
        base, distance=distance, capacities=[-(-n // p)] * p, name=f"spread-n{n}-m{m}-p{p}-seed{seed}"
    )


def spin_glass(side: int, seed: int) -> Instance:
    """A grid with two processors and strong couplings of either sign."""
    rng, grid = np.random.default_rng(seed), nx.convert_node_labels_to_integers(nx.grid_2d_graph(side, side))
    arcs = tuple(Arc(i, j, None, rng.integers(-50, 51) * (2 * np.eye(2) - 1)) for i, j in grid.edges)
    return _named(f"grid-{side}x{side}-seed{seed}", rng.integers(-5, 6, (side**2, 2)), arcs)


def _named(name: str, execution: np.ndarray, arcs: tuple[Arc, ...], **more: object) -> Instance:
    n, p = execution.shape
    return Instance(
        tuple(f"t{i}" for i in range(n)), tuple(f"P{r}" for r in range(p)), execution, arcs, name=name, **more
    )
