"""The semidefinite bound's passes over its matrices, compiled.

Rows ``starts[i]`` up to ``starts[i + 1]`` are process i's choices, and block (i, j) is where two processes'
rows and columns cross. Symmetric matrices are kept as their lower triangle.
"""

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.search.bounds.semidefinite.lapack import Singles

ZERO, ONE = np.float32(0), np.float32(1)
TOLERANCE, MOST_PASSES = 2e-3, 40


@kernel
def reflect_in_blocks(
    x: Singles,
    w: Singles,
    costs: Singles,
    starts: Ints,
    weights: Floats,
    levels: Singles,
    scratch: Singles,
    owed: np.float32,
    ease: np.float32,
) -> None:
    """Take ``owed·w`` off x, find Y, the nearest point of set A to ``x − ease·costs``, and set ``w = 2Y − x``.

    In each block Y is what stands above a level, chosen so that it adds up to the two weights' product.
    Newton's method finds a whole row of blocks' ``levels`` together, starting from the last ones.
    """
    level, above, count = scratch[0], scratch[1], scratch[2]
    for i in range(starts.shape[0] - 1):
        first, end = starts[i], starts[i + 1]
        for r in range(first, end):
            xr, wr, cr = x[r], w[r], costs[r]
            for c in range(r + 1):
                xr[c] -= owed * wr[c]
                wr[c] = xr[c] - ease * cr[c]
        for _ in range(MOST_PASSES):
            _spread(levels[i], starts, i, level)
            for c in range(end):
                above[c] = count[c] = ZERO
            for r in range(first, end):
                wr = w[r]
                for c in range(r + 1):
                    excess = wr[c] - level[c]
                    above[c] += excess if excess > ZERO else ZERO
                    count[c] += ONE if excess > ZERO else ZERO
            if (
                i + 2 == starts.shape[0]
            ):  # the slacks' own block has entries off the diagonal, which count twice
                for r in range(first, end):
                    for c in range(first, r):
                        if w[r, c] > level[c]:
                            above[c] += w[r, c] - level[c]
                            count[c] += ONE
            settled = True
            for j in range(i + 1):
                total, entries, mass = ZERO, ZERO, weights[i] * weights[j]
                for c in range(np.uint64(starts[j]), np.uint64(starts[j + 1])):
                    total += above[c]
                    entries += count[c]
                settled &= abs(total - mass) <= TOLERANCE * mass
                if entries:
                    levels[i, j] += (total - mass) / entries
                else:
                    top = -np.inf
                    for r in range(first, end):
                        for c in range(starts[j], min(starts[j + 1], r + 1)):
                            top = max(top, w[r, c])
                    levels[i, j] = top - mass
            if settled:
                break
        _spread(levels[i], starts, i, level)
        for r in range(first, end):
            xr, wr = x[r], w[r]
            for c in range(r + 1):
                excess = wr[c] - level[c]
                wr[c] = (excess + excess if excess > ZERO else ZERO) - xr[c]


@kernel
def _spread(values: Singles, starts: Ints, last: int, out: Singles) -> None:
    for j in range(last + 1):
        for c in range(np.uint64(starts[j]), np.uint64(starts[j + 1])):
            out[c] = values[j]


@kernel
def mirror(matrix: Singles) -> None:
    """Copy the lower triangle to the upper, in tiles that fit the cache."""
    size = matrix.shape[0]
    for top in range(0, size, 32):
        for left in range(0, top + 1, 32):
            for c in range(left, min(left + 32, size)):
                for r in range(max(top, c + 1), min(top + 32, size)):
                    matrix[c, r] = matrix[r, c]


@kernel
def least_in_blocks(costs: Singles, z: Singles, starts: Ints, out: Floats, column: Floats) -> None:
    """``out[i, c]`` is the least of ``costs + z`` over process i's rows in column c, in double precision."""
    for i in range(starts.shape[0] - 1):
        for c in range(column.shape[0]):
            column[c] = np.inf
        for r in range(starts[i], starts[i + 1]):
            cr, zr = costs[r], z[r]
            for c in range(column.shape[0]):
                entry = np.float64(cr[c]) + np.float64(zr[c])
                column[c] = entry if entry < column[c] else column[c]
        for c in range(column.shape[0]):
            out[i, c] = column[c]


@kernel
def fold_rows(matrix: np.ndarray, starts: Ints, mean: Floats, out: np.ndarray, shift: np.ndarray) -> None:
    """Write each column in an orthonormal basis of the vectors whose blocks' sums agree.

    A reflection takes a process's d choices to their sum and d − 1 differences. The last row of ``out`` is
    the one direction, ``mean``, that the sums may take.
    """
    width, last = matrix.shape[1], out[out.shape[0] - 1]
    for c in range(width):
        last[c] = 0
    for i in range(starts.shape[0] - 1):
        first, end = starts[i], starts[i + 1]
        root = np.sqrt(end - first)
        for c in range(width):
            shift[c] = 0
        for r in range(first, end):
            for c in range(width):
                shift[c] += matrix[r, c]
        for c in range(width):
            last[c] += shift[c] * (mean[i] / root)
            shift[c] = (matrix[first, c] + shift[c] * (1 / root)) * (1 / (root + 1))
        for r in range(first + 1, end):
            source, target = matrix[r], out[r - i - 1]
            for c in range(width):
                target[c] = source[c] - shift[c]


@kernel
def fold_columns(matrix: np.ndarray, starts: Ints, mean: Floats, roots: Floats) -> None:
    """The same for each row, in place: the result is the leading square."""
    for k in range(matrix.shape[0]):
        row, last = matrix[k], 0.0
        for i in range(starts.shape[0] - 1):
            first, end, total = np.uint64(starts[i]), np.uint64(starts[i + 1]), 0.0
            for c in range(first, end):
                total += row[c]
            total /= roots[i]
            last += total * mean[i]
            shift, back = (row[first] + total) / (roots[i] + 1), np.uint64(i + 1)
            for c in range(first + np.uint64(1), end):
                row[c - back] = row[c] - shift
        row[matrix.shape[0] - 1] = last


@kernel
def unfold_rows(folded: Singles, starts: Ints, mean: Floats, out: Singles, shift: Singles) -> None:
    """The inverse of ``fold_rows`` on its range."""
    width, last = folded.shape[1], folded[folded.shape[0] - 1]
    for i in range(starts.shape[0] - 1):
        first, end = starts[i], starts[i + 1]
        root = np.sqrt(end - first)
        level, own, others = (
            np.float32(mean[i] / root),
            np.float32(1 / root),
            np.float32(1 / (root * (root + 1))),
        )
        for c in range(width):
            shift[c] = 0
        for r in range(first + 1, end):
            source = folded[r - i - 1]
            for c in range(width):
                shift[c] += source[c]
        for c in range(width):
            out[first, c] = level * last[c] - own * shift[c]
            shift[c] = level * last[c] - others * shift[c]
        for r in range(first + 1, end):
            source, target = folded[r - i - 1], out[r]
            for c in range(width):
                target[c] = source[c] + shift[c]
