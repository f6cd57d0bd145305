"""Processors that cannot be told apart. A mesh with no execution costs is the same mirrored, for one.

Every mapping then has equally cheap images, so one process need only be tried on one processor of each kind.
Processors of different capacities are never alike.
"""

from dataclasses import replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.model.capacity import capacities_of

#: The search for symmetries gives up after so many entries have been compared; missing one only costs time.
MOST_WORK = 30_000_000


class Symmetry:
    """``graph`` has the given graph's optimum, with fewer choices for its most heavily joined process."""

    def __init__(self, graph: CostGraph, clock: Clock) -> None:
        self.graph, self.kept = graph, np.arange(graph.n)
        weight = np.bincount(graph.ends.ravel(), np.repeat(np.abs(graph.weights), 2), graph.n)
        self._process = int(weight.argmax())
        self._images = _images(graph)
        if self._images:
            u = graph.u.copy()
            u[self._process, list(self._images)] = np.inf
            self.graph = replace(graph, u=u)

    def restricted(self, mapping: Ints) -> Ints:
        """A mapping of the same cost that ``graph`` allows."""
        image = self._images.get(int(mapping[self._process]))
        return mapping if image is None else image[mapping]

    def extended(self, mapping: Ints) -> Ints:
        return mapping


def _images(graph: CostGraph) -> dict[int, Ints]:
    """For each processor that is like an earlier one, a renumbering that takes it there and changes nothing."""
    own = _colours(np.vstack([graph.u, capacities_of(graph)]))
    if len(set(own.tolist())) == graph.p:
        return {}
    pairs = _colours(graph.tables) + _colours(graph.distance[None]) + np.diag(own)
    kinds = np.sort(pairs, axis=1)
    alike = (kinds[:, None] == kinds).all(axis=2) & (pairs.diagonal()[:, None] == pairs.diagonal())
    images: dict[int, Ints] = {}
    steps = [MOST_WORK // (graph.p**2 + 5000)]
    for r in range(graph.p):
        for s in (s for s in range(r) if alike[r, s] and s not in images):
            image = _extended(pairs, alike, r, s, steps)
            if image is not None and _changes_nothing(graph, image):
                images[r] = image
                break
    return images


def _colours(labels: np.ndarray) -> np.ndarray:
    """A hash along the first axis: places that agree in every label get the same number."""
    bits = np.ascontiguousarray(labels).view(np.uint64)
    odd = np.random.default_rng(labels.shape).integers(2**62, size=len(labels), dtype=np.uint64) * 2 + 1
    total = np.zeros(labels.shape[1:], np.uint64)
    for k in range(0, len(labels), 256):
        some = bits[k : k + 256]
        total += np.einsum("k,k...->...", odd[k : k + 256], some ^ (some >> np.uint64(32)))
    return total


def _extended(pairs: np.ndarray, possible: np.ndarray, r: int, s: int, steps: list[int]) -> Ints | None:
    """A renumbering within ``possible`` that takes r to s, by backtracking while ``steps`` last."""
    steps[0] -= 1
    if steps[0] < 0:
        return None
    possible = possible & (pairs[r, :, None] == pairs[s]) & (pairs[:, r, None] == pairs[:, s])
    possible[r], possible[:, s], possible[r, s] = False, False, True
    counts = possible.sum(axis=1)
    if counts.max() == 1 or counts.min() == 0:
        image = possible.argmax(axis=1)
        whole = counts.min() and len(set(image.tolist())) == len(image)
        return image if whole and np.array_equal(pairs[image[:, None], image], pairs) else None
    r = int(counts.argmax())
    for s in np.flatnonzero(possible[r]).tolist():
        if (found := _extended(pairs, possible, r, s, steps)) is not None:
            return found
    return None


def _changes_nothing(graph: CostGraph, image: Ints) -> bool:
    tables = (graph.distance[None], *np.array_split(graph.tables, 1 + len(graph.tables) // 256))
    own = np.vstack([graph.u, capacities_of(graph)])
    return np.array_equal(own[:, image], own) and all(
        np.array_equal(some[:, image[:, None], image], some) for some in tables
    )
