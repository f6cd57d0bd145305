"""The least of a sum of labels, a block at a time: the sum itself is too large to hold."""

import math
from collections.abc import Iterator, Sequence
from itertools import product
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.search.bounds.wide.planning import LABEL_WORK, Scope

BLOCK = 16_384  # entries: with its indices a block stays in the processor's cache
Argmin = NDArray[np.uint8]


class Label(NamedTuple):
    """Axis k of ``values`` runs over the allowed processors of process ``scope[k]``."""

    scope: Scope
    values: Floats


def least_into(
    out: Label, labels: Sequence[Label], scope: Scope, shape: tuple[int, ...], argmin: Argmin | None = None
) -> Iterator[int]:
    """Fill ``out`` with the least of the labels' sum over the processes that it lacks. Yields its work.

    ``scope`` and ``shape`` are the sum's. With ``argmin``, ``out`` must lack the first process alone.
    """
    cut = 1
    while cut < len(scope) - 1 and shape[0] * math.prod(shape[cut:]) > BLOCK:
        cut += 1
    outer, inner, block_shape = scope[1:cut], (scope[0], *scope[cut:]), (shape[0], *shape[cut:])
    steady, varying = np.zeros(block_shape), []
    for label in labels:
        if set(label.scope).isdisjoint(outer):
            steady += label.values.reshape(_spread(label, inner))
        else:
            varying.append(label)
    work = LABEL_WORK * (2 + len(labels))
    if not outer:
        out.values[...] = steady.min(axis=tuple(k for k, i in enumerate(scope) if i not in out.scope))
        if argmin is not None:
            argmin[...] = steady.argmin(axis=0)
        yield work + 2 * steady.size
        return

    # Labels that are the same along a block's rows add one number to each.
    by_row = np.zeros((*shape[1:cut], shape[0]))
    gathered = []
    for label in varying:
        if set(label.scope).isdisjoint(inner[1:]):
            by_row += np.moveaxis(label.values.reshape(_spread(label, scope[:cut])), 0, -1)
        else:
            gathered.append(_Reader(label, outer, shape[1:cut], inner, block_shape))
    target = _Reader(out, outer, shape[1:cut], inner, block_shape)
    steady, block = steady.reshape(shape[0], -1), np.empty((shape[0], steady.size // shape[0]))
    choices = np.empty(block.shape[1], np.uint8) if argmin is None else argmin.reshape(-1)
    if out.scope != scope[1:]:
        out.values.fill(np.inf)
    for k, index in enumerate(product(*map(range, shape[1:cut]))):
        _begin(block, steady, by_row[index])
        for reader in gathered:
            _add(block, reader.values, reader.starts[k], reader.row_step, reader.columns)
        start = target.starts[k]
        if out.scope == scope[1:]:
            _least_of_rows(block, target.values[start:], choices if argmin is None else choices[start:])
        else:
            _least_scattered(block, target.values, start, target.row_step, target.columns)
        work += block.size * (2 + len(gathered)) * 2 // 3
        if work > 5_000_000:
            yield work
            work = 0
    yield work


def _spread(label: Label, scope: Scope) -> list[int]:
    """The shape that lines a label up with a wider scope."""
    sizes = dict(zip(label.scope, label.values.shape, strict=True))
    return [sizes.get(i, 1) for i in scope]


class _Reader:
    """Entry (r, c) of block k is ``values[starts[k] + r * row_step + columns[c]]``."""

    def __init__(
        self, label: Label, outer: Scope, outer_shape: tuple[int, ...], inner: Scope, shape: tuple[int, ...]
    ) -> None:
        steps = {i: math.prod(label.values.shape[k + 1 :]) for k, i in enumerate(label.scope)}

        def offsets(scope: Scope, sizes: tuple[int, ...]) -> Ints:
            found = np.zeros(1, np.int64)
            for i, size in zip(scope, sizes, strict=True):
                found = (found[:, None] + steps.get(i, 0) * np.arange(size)).ravel()
            return found

        self.values, self.row_step = label.values.reshape(-1), steps.get(inner[0], 0)
        self.starts: list[int] = offsets(outer, outer_shape).tolist()
        self.columns = offsets(inner[1:], shape[1:]).astype(np.uint32)


@kernel
def _begin(block: Floats, steady: Floats, by_row: Floats) -> None:
    for r in range(block.shape[0]):
        extra = by_row[r]
        for c in range(block.shape[1]):
            block[r, c] = steady[r, c] + extra


@kernel
def _add(block: Floats, values: Floats, start: int, row_step: int, columns: NDArray[np.uint32]) -> None:
    for r in range(block.shape[0]):
        row = values[start + r * row_step :]
        if columns[-1] == block.shape[1] - 1:
            for c in range(block.shape[1]):
                block[r, c] += row[c]
        else:
            for c in range(block.shape[1]):
                block[r, c] += row[columns[c]]


@kernel
def _least_of_rows(block: Floats, out: Floats, argmin: Argmin) -> None:
    for c in range(block.shape[1]):
        out[c], argmin[c] = block[0, c], 0
    for r in range(1, block.shape[0]):
        for c in range(block.shape[1]):
            lower = block[r, c] < out[c]
            out[c] = block[r, c] if lower else out[c]
            argmin[c] = np.uint8(r) if lower else argmin[c]


@kernel
def _least_scattered(
    block: Floats, out: Floats, start: int, row_step: int, columns: NDArray[np.uint32]
) -> None:
    for r in range(block.shape[0]):
        row = out[start + r * row_step :]
        for c in range(block.shape[1]):
            if block[r, c] < row[columns[c]]:
                row[columns[c]] = block[r, c]


def compile_sums() -> None:
    shape = (2, 2, BLOCK)
    labels = [Label((0, 1, 2), np.zeros(shape))]
    for out in (Label((1, 2), np.zeros(shape[1:])), Label((0,), np.zeros(2))):
        list(least_into(out, labels, (0, 1, 2), shape))
