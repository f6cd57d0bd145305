"""A problem as one matrix Q over all pairs of choices."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.model.packing import Packing, packing
from qsapviz.search.bounds.semidefinite import equations, kernels
from qsapviz.search.bounds.semidefinite.lapack import Singles

#: Costs are cut off at this many typical ones, so that a penalty does not swamp single precision.
DEAREST = 1e4
ROWS_AT_ONCE = 512


@dataclass(frozen=True, eq=False)
class Lifted:
    """A mapping is a vector x with ``weights[i]`` at process i's choice, and it costs at least
    ``constant + scale · xᵀ·costs·x``. Row k is process ``processes[owner[k]]`` on ``processors[k]``.

    The weights favour processes with heavy arcs, which evens out the blocks so that one step length suits
    them all. Their squares add up to the number of processes. A process with no arc is in ``constant``.
    With a ``packing`` every process takes part, and the slacks, if there are any, are a last block with its own weight.
    """

    costs: Singles
    processes: Ints
    processors: Ints
    starts: Ints
    weights: Floats
    scale: float
    constant: float
    packing: Packing | None = None

    @property
    def size(self) -> int:
        return len(self.costs)

    @property
    def choices(self) -> int:
        """The number of rows before the slacks'."""
        return int(self.starts[len(self.processes)])

    @property
    def folded_size(self) -> int:
        """The dimension of the vectors whose blocks' sums agree and that meet the capacities. With 0, nothing fits."""
        return self.size - len(self.weights) + 1 - self._reflector.shape[1]

    @cached_property
    def traces(self) -> tuple[float, float]:
        """The least and the most that xᵀ·x can be."""
        own = float(self.weights[: len(self.processes)] @ self.weights[: len(self.processes)])
        if self.choices == self.size or self.packing is None:
            return own, own
        loads, room, _ = self.packing
        spare, whole = room.sum() - loads.sum(), not (np.concatenate([loads, room]) % 1).any()
        least, most = equations.squared_slacks(room[room > 0], spare, whole)
        return own + least * (self.weights[-1] / spare) ** 2, own + most * (self.weights[-1] / spare) ** 2

    @cached_property
    def _reflector(self) -> Floats:
        """Equation r is Σ load·x[i, r] + slack[r] = room[r]·t, where t is any block's sum over its weight."""
        if self.packing is None:
            return np.zeros((0, 0))
        loads, room, _ = self.packing
        amounts = np.append(loads, room.sum() - loads.sum())[self.owner] / self.weights[self.owner]
        columns = -np.outer(self.weights[self.owner] / (self.weights @ self.weights), room)
        columns[np.arange(self.size), self.processors] += amounts
        columns /= np.maximum(np.linalg.norm(columns, axis=0), 1e-3 * amounts.max() or 1.0)
        return equations.reflector(self._fold_blocks(columns, np.float64), 1.0)

    @cached_property
    def owner(self) -> Ints:
        return np.repeat(np.arange(len(self.weights)), np.diff(self.starts))

    @cached_property
    def _mean(self) -> Floats:
        mean = self.weights / np.sqrt(np.diff(self.starts))
        return mean / np.linalg.norm(mean)

    def only(self, rows: Ints) -> "Lifted":
        """The problem with these rows' choices alone. Every process must keep one."""
        starts = np.searchsorted(rows, self.starts)
        return replace(
            self, costs=self.costs[rows].take(rows, 1), processors=self.processors[rows], starts=starts
        )

    def fitting(self, kept: np.ndarray) -> np.ndarray | None:
        """These rows, less those that the processes with one row leave no room for; None if that leaves no mapping."""
        while (counts := np.add.reduceat(kept, self.starts[:-1], dtype=int)).all():
            if self.packing is None:
                return kept
            loads, placed = np.append(self.packing.loads, 0.0)[self.owner], counts[self.owner] == 1
            used = np.bincount(self.processors, loads * (placed & kept), len(self.packing.room))
            too_large = kept & (np.where(placed, 0.0, loads) > (self.packing.room - used)[self.processors])
            if not too_large.any():
                return kept
            kept = kept & ~too_large
        return None

    def fold(self, matrix: Singles) -> Singles:
        """The columns in an orthonormal basis of set B's subspace."""
        out, w = self._fold_blocks(matrix, np.float32), self._reflector.astype(np.float32)
        k = w.shape[1]
        return out[k:] - w[k:] @ (w.T @ out) if k else out

    def fold_both(self, symmetric: Singles, precision: type = np.float32) -> np.ndarray:
        """P·Z·P in that basis."""
        out = self._fold_blocks(symmetric, precision)
        w = self._reflector.astype(out.dtype)
        kernels.fold_columns(out, self.starts, self._mean, np.sqrt(np.diff(self.starts)))
        out, k = out[:, : len(out)], w.shape[1]
        if k:
            half = out @ w
            half -= w @ (w.T @ half) / 2
            left, right = np.hstack([w, half]), np.hstack([half, w])
            for first in range(k, len(out), ROWS_AT_ONCE):
                out[first : first + ROWS_AT_ONCE] -= left[first : first + ROWS_AT_ONCE] @ right.T
        return out[k:, k:]

    def unfold(self, folded: Singles) -> Singles:
        w = self._reflector.astype(np.float32)
        if k := w.shape[1]:
            whole = w @ -(w[k:].T @ folded)
            whole[k:] += folded
            folded = whole
        out = np.empty((self.size, folded.shape[1]), np.float32)
        kernels.unfold_rows(folded, self.starts, self._mean, out, np.empty(folded.shape[1], np.float32))
        return out

    def _fold_blocks(self, matrix: np.ndarray, precision: type) -> np.ndarray:
        """The columns in an orthonormal basis of the vectors whose blocks' sums agree."""
        out: np.ndarray = np.empty((self.size - len(self.weights) + 1, matrix.shape[1]), precision)
        kernels.fold_rows(matrix, self.starts, self._mean, out, np.empty(matrix.shape[1], precision))
        return out


def _taking_part(graph: CostGraph) -> Ints:
    return np.arange(graph.n) if graph.capacitated else np.unique(graph.ends)


def lifted_size(graph: CostGraph) -> int:
    """The number of rows: the allowed choices of the processes that take part, and the slacks."""
    return int((graph.u[_taking_part(graph)] < np.inf).sum()) + graph.p * graph.capacitated


def lift(graph: CostGraph) -> Lifted:
    """``graph`` has an arc or capacities that hold its total load, and every label has an allowed entry."""
    processes = _taking_part(graph)
    joined, allowed = np.searchsorted(processes, graph.ends), graph.u[processes] < np.inf
    ends = joined.tolist()
    owner, processors = np.nonzero(allowed)
    starts = np.searchsorted(owner, np.arange(len(processes) + 1))
    rows = [slice(*pair) for pair in zip(starts[:-1].tolist(), starts[1:].tolist(), strict=True)]
    labels = [graph.table(arc)[allowed[i]][:, allowed[j]] for arc, (i, j) in enumerate(ends)]
    labels += [graph.u[i, row] for i, row in zip(processes, allowed, strict=True)]

    lows = [float(label.min()) for label in labels]
    labels = [label - low for label, low in zip(labels, lows, strict=True)]
    sample = np.concatenate([label.ravel()[:: 1 + label.size // 37] for label in labels])
    sample = sample[(sample > 0) & (sample < np.inf)]
    typical = float(np.median(sample)) if len(sample) else 1.0
    spreads = np.zeros(len(labels))
    for k, label in enumerate(labels):
        finite = label < np.inf
        label /= typical
        np.minimum(label, DEAREST, out=label, where=finite)
        entries = label[finite]
        entries -= entries.sum() / entries.size
        spreads[k] = entries @ entries * label.size / entries.size

    sizes = np.diff(starts)
    heaviness = np.bincount(joined.ravel(), np.repeat(spreads[: graph.m], 2), len(sizes)) / sizes
    weights = (heaviness / (heaviness.mean() or 1.0) + 0.01) ** 0.25
    weights /= np.sqrt(np.mean(weights**2))
    shares = np.concatenate([2 * weights[joined].prod(axis=1), weights**2])
    norm = float(np.sqrt((spreads / shares**2) @ np.repeat([2, 1], [graph.m, len(processes)])))
    unit = norm / len(processes) or 1.0

    costs = np.zeros((len(owner), len(owner)), np.float32)
    for k, label in enumerate(labels):
        label *= (1 - 2.0**-22) / (shares[k] * unit)  # so that single precision never rounds a cost up
        label[label < 1e-30] = 0.0
        if k < graph.m:
            i, j = ends[k]
            costs[rows[i], rows[j]], costs[rows[j], rows[i]] = label, label.T
        else:
            block = costs[rows[k - graph.m], rows[k - graph.m]]
            block.fill(np.inf)
            np.fill_diagonal(block, label)
    alone = np.delete(graph.u, processes, axis=0).min(axis=1).tolist()
    constant = math.fsum([graph.constant, *lows, *alone])
    lifted = Lifted(costs, processes, processors, starts, weights, unit * typical, constant)
    return _with_capacities(lifted, packing(graph)) if graph.capacitated else lifted


def _with_capacities(lifted: Lifted, packed: Packing) -> Lifted:
    loads, room, _ = packed
    for r in range(len(room)):
        rows = np.flatnonzero(lifted.processors == r)
        own = loads[lifted.owner[rows]]
        first, second = np.nonzero((own[:, None] + own > room[r]) & (rows[:, None] != rows))
        lifted.costs[rows[first], rows[second]] = np.inf
    if (spare := room.sum() - loads.sum()) <= 0:
        return replace(lifted, packing=packed)
    slacks = np.flatnonzero(room > 0)
    return replace(
        lifted,
        costs=np.pad(lifted.costs, (0, len(slacks))),
        processors=np.append(lifted.processors, slacks),
        starts=np.append(lifted.starts, lifted.size + len(slacks)),
        weights=np.append(lifted.weights, equations.slack_weight(loads, spare)),
        packing=packed,
    )
