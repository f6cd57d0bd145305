"""The bound that any symmetric Z proves, in double precision and with a margin for rounding.

    bound(Z) = Σ over all blocks of the least allowed entry of (Q + Z)  −  n · λmax(P·Z·P)

A mapping's x·xᵀ takes one entry from each block, which gives the first term, and ⟨Z, x·xᵀ⟩ is at most the
second (with slacks, a bound on the trace stands for n). Nothing here trusts the iteration that found Z.
"""

from collections.abc import Generator
from typing import NamedTuple

import numpy as np
from scipy.linalg import eigvalsh_tridiagonal

from qsapviz.model import Floats
from qsapviz.search.bounds.semidefinite import kernels
from qsapviz.search.bounds.semidefinite.lapack import FLOP, Singles, is_positive_definite
from qsapviz.search.bounds.semidefinite.lifting import Lifted

EPSILON = float(np.finfo(float).eps)
LANCZOS_STEPS, MOST_TRIES = 64, 8


class Proof(NamedTuple):
    """``forced[k]`` bounds the mappings that make row k's choice."""

    value: float
    forced: Floats


def proof_work(size: int) -> int:
    return int(1_500_000 + 14 * size**2 + 1.2 * FLOP * size**3)


def prove(lifted: Lifted, z: Singles, start: Singles) -> Generator[int, None, Proof]:
    """``start`` is a guess at the eigenvector of λmax. Yields its work."""
    top = yield from _above_eigenvalues(lifted, z, start)
    if not np.isfinite(top):
        return Proof(-np.inf, np.full(lifted.size, -np.inf))
    weights, owner = lifted.weights, lifted.owner
    by_column = np.empty((len(weights), lifted.size))
    kernels.least_in_blocks(lifted.costs, z, lifted.starts, by_column, np.empty(lifted.size))
    by_column *= weights[:, None] * weights[owner]
    lows = np.minimum.reduceat(by_column, lifted.starts[:-1], axis=1)
    if (lows == np.inf).any():
        return Proof(np.inf, np.full(lifted.size, np.inf))
    trace = lifted.traces[1 if top > 0 else 0]
    error = 2 * EPSILON * abs(lifted.constant) + 1e-13 * lifted.scale * (
        np.abs(lows).sum() + trace * abs(top)
    )
    value = float(lifted.constant + lifted.scale * (lows.sum() - trace * top) - error)
    # Making a choice confines its process's column of blocks, and its row, to that choice.
    excess = by_column - lows[:, owner]
    own = excess[owner, np.arange(lifted.size)]
    excess[owner, np.arange(lifted.size)] = 0.0
    forced = value + (1 - 1e-12) * lifted.scale * (own + 2 * excess.sum(axis=0))
    forced[lifted.choices :] = -np.inf  # a slack is no choice
    return Proof(value, forced)


def _above_eigenvalues(lifted: Lifted, z: Singles, start: Singles) -> Generator[int, None, float]:
    """A number above λmax(P·Z·P), or ∞.

    An iterative estimate is always too small. It is raised until the Cholesky factorisation of
    top·I − P·Z·P succeeds, which shows that no eigenvalue is higher.
    """
    norm, work = float(np.sqrt(np.einsum("ij,ij->i", z, z).sum(dtype=float))), proof_work(lifted.size)
    if not np.isfinite(norm):
        return np.inf
    estimate, slack = _lanczos(lifted.fold_both(z), lifted.fold(start[:, None])[:, 0])
    slack += 1e-6 * (abs(estimate) + norm / np.sqrt(lifted.size)) + 1e-12
    yield work // 2
    for _ in range(MOST_TRIES):
        top, folded = estimate + slack, lifted.fold_both(z, np.float64)
        np.negative(folded, out=folded)
        np.einsum("ii->i", folded)[...] += top
        definite = is_positive_definite(folded)
        del folded
        yield work // 2
        if definite:
            # Success in floating point is exact for a matrix at most this far away.
            # The capacities' subspace has a rounding error of its own.
            error = 4 * EPSILON * lifted.size**2 + (1e-10 if lifted.packing else 0.0)
            return top + error * (abs(top) + norm)
        slack *= 5
    return np.inf


def _lanczos(matrix: Singles, start: Singles) -> tuple[float, float]:
    """An estimate of the largest eigenvalue, and how much the second half of the steps added to it."""
    vector = start + np.float32(1e-3) * np.cos(np.arange(len(start), dtype=np.float32) ** 2)
    vector /= np.linalg.norm(vector)
    last, diagonal, beside = np.zeros_like(vector), [], [0.0]
    for _ in range(LANCZOS_STEPS):
        ahead = matrix @ vector - np.float32(beside[-1]) * last
        diagonal.append(float(ahead @ vector))
        ahead -= np.float32(diagonal[-1]) * vector
        beside.append(float(np.sqrt(ahead @ ahead)))
        if beside[-1] <= 1e-6 * abs(diagonal[-1]) + 1e-20:
            break
        last, vector = vector, ahead / np.float32(beside[-1])
    early, late = (
        float(eigvalsh_tridiagonal(diagonal[:k], beside[1:k])[-1]) if k > 1 else diagonal[0]
        for k in (min(len(diagonal), LANCZOS_STEPS // 2), len(diagonal))
    )
    return late, max(0.0, late - early) / 2
