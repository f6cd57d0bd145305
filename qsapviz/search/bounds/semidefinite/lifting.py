"""A problem as one matrix Q over all pairs of choices."""

import math
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.search.bounds.semidefinite import kernels
from qsapviz.search.bounds.semidefinite.lapack import Singles

#: Costs are cut off at this many typical ones, so that a penalty does not swamp single precision.
DEAREST = 1e4


@dataclass(frozen=True, eq=False)
class Lifted:
    """A mapping is a vector x with ``weights[i]`` at process i's choice, and it costs at least
    ``constant + scale · xᵀ·costs·x``. Row k is process ``processes[owner[k]]`` on ``processors[k]``.

    The weights favour processes with heavy arcs, which evens out the blocks so that one step length suits
    them all. Their squares add up to the number of processes. A process with no arc is in ``constant``.
    """

    costs: Singles
    processes: Ints
    processors: Ints
    starts: Ints
    weights: Floats
    scale: float
    constant: float

    @property
    def size(self) -> int:
        return len(self.costs)

    @property
    def folded_size(self) -> int:
        """The dimension of the vectors whose blocks' sums agree."""
        return self.size - len(self.weights) + 1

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

    def fold(self, matrix: Singles, precision: type = np.float32) -> np.ndarray:
        """The columns in an orthonormal basis of the vectors whose blocks' sums agree."""
        out: np.ndarray = np.empty((self.folded_size, matrix.shape[1]), precision)
        kernels.fold_rows(matrix, self.starts, self._mean, out, np.empty(matrix.shape[1], precision))
        return out

    def fold_both(self, symmetric: Singles, precision: type = np.float32) -> np.ndarray:
        """P·Z·P in that basis."""
        out = self.fold(symmetric, precision)
        kernels.fold_columns(out, self.starts, self._mean, np.sqrt(np.diff(self.starts)))
        return out[:, : len(out)]

    def unfold(self, folded: Singles) -> Singles:
        out = np.empty((self.size, folded.shape[1]), np.float32)
        kernels.unfold_rows(folded, self.starts, self._mean, out, np.empty(folded.shape[1], np.float32))
        return out


def lifted_size(graph: CostGraph) -> int:
    """The number of rows: the allowed choices of the processes that have an arc."""
    return int((graph.u[np.unique(graph.ends)] < np.inf).sum())


def lift(graph: CostGraph) -> Lifted:
    """``graph`` has an arc, and every label has an allowed entry."""
    processes = np.unique(graph.ends)
    ends, allowed = np.searchsorted(processes, graph.ends).tolist(), graph.u[processes] < np.inf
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
    heaviness = np.bincount(np.ravel(ends), np.repeat(spreads[: graph.m], 2)) / sizes
    weights = (heaviness / (heaviness.mean() or 1.0) + 0.01) ** 0.25
    weights /= np.sqrt(np.mean(weights**2))
    shares = np.concatenate([2 * weights[ends].prod(axis=1), weights**2])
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
    return Lifted(costs, processes, processors, starts, weights, unit * typical, constant)
