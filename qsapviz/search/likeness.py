"""A mapping mirrored, turned or shifted, at no cost, to lie as near as it can to another."""

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import CostGraph, Ints
from qsapviz.model.capacity import capacities_of

#: The search takes the best that it has after so many steps. Meshes need far fewer.
MOST_STEPS = 600


def nearest_image(graph: CostGraph, mapping: Ints, other: Ints) -> Ints:
    """``mapping`` with its processors exchanged for like ones, so that it agrees with ``other`` on most processes."""
    mapping, p = np.asarray(mapping), graph.p
    alone = _kinds(np.vstack([graph.u, capacities_of(graph)]))
    if len(set(alone.tolist())) == p:
        return mapping
    pairs = _kinds(np.concatenate([graph.distance[None], graph.tables]).reshape(-1, p * p)).reshape(p, p)
    used, place = np.unique(mapping, return_inverse=True)
    agreeing = np.zeros((len(used), p), dtype=np.int64)
    np.add.at(agreeing, (place, other), 1)
    best, most, steps = used, int((mapping == other).sum()), 0

    def extend(possible: NDArray[np.bool_], left: list[int]) -> None:
        """Backtracking. ``possible[k, s]`` says whether ``used[k]`` may still become s."""
        nonlocal best, most, steps
        steps += 1
        if not possible.any(axis=1).all() or (agreeing * possible).max(axis=1).sum() <= most:
            return
        if not left:
            best, most = possible.argmax(axis=1), int(agreeing[possible].sum())
            return
        k, r = left[0], used[left[0]]
        for s in sorted(np.flatnonzero(possible[k]), key=lambda s: -agreeing[k, s]):
            if steps < MOST_STEPS:
                narrowed = (
                    possible & (pairs[r, used, None] == pairs[s]) & (pairs[used, r, None] == pairs[:, s])
                )
                narrowed[k], narrowed[:, s], narrowed[k, s] = False, False, True
                extend(narrowed, left[1:])

    alike = (alone[used, None] == alone) & (pairs[used, used, None] == pairs.diagonal())
    extend(alike, np.argsort(-agreeing.max(axis=1), kind="stable").tolist())
    return best[place]


def _kinds(table: NDArray[np.float64]) -> Ints:
    """A number for each column, the same for equal columns."""
    seen: dict[int, int] = {}
    return np.array([seen.setdefault(hash(column.tobytes()), len(seen)) for column in table.T])
