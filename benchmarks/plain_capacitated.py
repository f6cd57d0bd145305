"""The plain semidefinite bound with capacities: a slack for each processor, and clashes forbidden for all pairs."""

import time

import numpy as np
import scipy.linalg
from threadpoolctl import threadpool_limits

from benchmarks.plain_semidefinite import BETA, STEP, centred_matrix, in_blocks, on_simplex
from qsapviz.model import CostGraph
from qsapviz.model.capacity import capacities_of, loads_of
from qsapviz.model.packing import without_oversized


def plain_capacitated(graph: CostGraph, seconds: float) -> float:
    """The bound after so many seconds on one core; evaluating it is not timed."""
    n, p, began = graph.n, graph.p, time.perf_counter()
    unit = np.sqrt(np.mean(loads_of(graph) ** 2))
    loads, room = loads_of(graph) / unit, np.minimum(capacities_of(graph), loads_of(graph).sum()) / unit
    spare = max(0.0, room.sum() - loads.sum())
    clash = (loads[:, None, None] + loads[:, None] > room * (1 + 1e-9)) & ~np.eye(n, dtype=bool)[:, :, None]
    q, allowed, offset, scale = centred_matrix(
        without_oversized(graph), np.einsum("ijr,rs->irjs", clash, np.eye(p, dtype=bool))
    )
    q, allowed = np.pad(q, (0, p)), np.pad(allowed, (0, p), constant_values=True)
    sums = np.append(np.ones(n), spare)
    masses = np.outer(sums, sums).reshape(-1, 1)
    most = np.minimum(room, spare)
    trace = n + min(most @ most, spare * most.max())

    first = np.arange((n + 1) * p) < p  # its sum stands for the constant 1
    equal_sums = np.kron(np.eye(n + 1), np.ones(p)) - np.outer(sums, first)
    capacities = np.kron(np.append(loads, 1.0), np.eye(p)) - np.outer(room, first)
    basis = scipy.linalg.null_space(np.vstack([equal_sums, capacities]))
    single, thin = q.astype(np.float32), basis.astype(np.float32)

    def nearest_in_a(matrix: np.ndarray) -> np.ndarray:
        rows = on_simplex(in_blocks(np.where(allowed, matrix, -np.inf), p), masses.astype(np.float32))
        return rows.reshape(n + 1, n + 1, p, p).transpose(0, 2, 1, 3).reshape(matrix.shape)

    z = np.zeros_like(single)
    y = nearest_in_a(z)
    with threadpool_limits(1):
        while time.perf_counter() - began < seconds:
            values, vectors = scipy.linalg.eigh(thin.T @ (y + z / BETA) @ thin, driver="evd")
            values = on_simplex(
                values[None], np.clip(np.maximum(values, 0).sum(), n, trace).astype(np.float32)
            )[0]
            kept = thin @ vectors[:, values > 0]
            r = (kept * values[values > 0]) @ kept.T
            z += STEP * BETA * (y - r)
            y = nearest_in_a(r - (single + z) / BETA)
            z += STEP * BETA * (y - r)
        exact = (z.astype(float) + z.T) / 2
        top = scipy.linalg.eigvalsh(basis.T @ exact @ basis)[-1]
    lows = in_blocks(np.where(allowed, q + exact, np.inf), p).min(axis=1)
    return float(offset + scale * (lows @ masses.ravel() - (trace if top > 0 else n) * top))
