"""The semidefinite bound as one would first write it: Peaceman–Rachford with a full decomposition each time."""

import time

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits

from qsapviz.model import CostGraph

BETA, STEP = np.float32(0.5), np.float32(0.9)


def plain_semidefinite(graph: CostGraph, iterations: int, seconds: float = np.inf) -> tuple[float, float]:
    """The bound after so many iterations or seconds on one core, and the seconds; evaluating it is not timed."""
    n, p = graph.n, graph.p
    began = time.perf_counter()
    q, allowed, offset, scale = centred_matrix(graph)
    single = q.astype(np.float32)
    z = np.zeros_like(single)
    y = (allowed / in_blocks(allowed, p).sum(axis=1).reshape(n, n).repeat(p, 0).repeat(p, 1)).astype(
        np.float32
    )
    with threadpool_limits(1):
        for _ in range(iterations):
            # Divide and conquer is the quickest of SciPy's drivers for a whole decomposition.
            values, vectors = scipy.linalg.eigh(_projected(y + z / BETA, p), driver="evd")
            values = on_simplex(values[None], n)[0]
            kept = vectors[:, values > 0]
            r = (kept * values[values > 0]) @ kept.T
            z += STEP * BETA * (y - r)
            rows = on_simplex(in_blocks(np.where(allowed, r - (single + z) / BETA, -np.inf), p), 1)
            y = rows.reshape(n, n, p, p).transpose(0, 2, 1, 3).reshape(z.shape)
            z += STEP * BETA * (y - r)
            if time.perf_counter() - began >= seconds:
                break
        elapsed = time.perf_counter() - began
        exact = (z.astype(float) + z.T) / 2
        top = scipy.linalg.eigvalsh(_projected(exact, p))[-1]
    lows = in_blocks(np.where(allowed, q + exact, np.inf), p).min(axis=1)
    return float(offset + scale * (lows.sum() - n * top)), elapsed


def centred_matrix(
    graph: CostGraph, forbidden: np.ndarray | bool = False
) -> tuple[np.ndarray, np.ndarray, float, float]:
    """Q, centred and scaled; its allowed entries; and what undoes the centring and the scaling."""
    n, p = graph.n, graph.p
    q = np.zeros((n, p, n, p))
    for i in range(n):
        q[i, :, i] = np.where(np.eye(p, dtype=bool), graph.u[i], np.inf)
    for arc, (i, j) in enumerate(graph.ends):
        q[i, :, j], q[j, :, i] = graph.table(arc) / 2, graph.table(arc).T / 2
    q[forbidden] = np.inf
    live = graph.u < np.inf
    allowed = (q < np.inf) & live[:, :, None, None] & live
    means = q.mean(axis=(1, 3), where=allowed, keepdims=True)
    q = np.where(allowed, q - means, 0.0).reshape(n * p, n * p)
    scale = float(np.linalg.norm(q)) / n or 1.0
    return q / scale, allowed.reshape(q.shape), graph.constant + float(means.sum()), scale


def in_blocks(matrix: np.ndarray, p: int) -> np.ndarray:
    """A row for each block."""
    n = len(matrix) // p
    return matrix.reshape(n, p, n, p).transpose(0, 2, 1, 3).reshape(n * n, p * p)


def _projected(matrix: np.ndarray, p: int) -> np.ndarray:
    """P·matrix·P, where P gives each group of p entries the overall mean in place of its own."""
    for _ in range(2):
        groups = matrix.reshape(-1, p, len(matrix))
        matrix = (groups - groups.mean(axis=1, keepdims=True) + matrix.mean(axis=0)).reshape(matrix.shape).T
    return matrix


def on_simplex(rows: np.ndarray, total: float | np.ndarray) -> np.ndarray:
    """The nearest non-negative rows that add up to ``total``."""
    falling = -np.sort(-rows, axis=1)
    levels = (falling.cumsum(axis=1) - total) / np.arange(1, rows.shape[1] + 1, dtype=rows.dtype)
    return np.maximum(rows - levels.max(axis=1, keepdims=True), 0)
