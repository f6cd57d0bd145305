"""The sweeps of simulated annealing, compiled.

``fields[i, r]`` is what process i and its arcs would cost on processor r with the others where they are, so
a move is costed by one subtraction and only a move that is made touches the neighbours.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel, subkernel
from qsapviz.reduction.lanes import WIDTH, load, minus, plus, save, splat, times
from qsapviz.search.neighbours import Neighbours, charge_neighbours, copy_rows

_MULTIPLIER, _INCREMENT = np.uint64(6364136223846793005), np.uint64(1442695040888963407)  # Knuth's MMIX
_HALF = np.uint64(32)


class Walk(NamedTuple):
    mapping: Ints
    fields: Floats
    best: Ints  # the cheapest mapping since ``begin``
    excess: Floats  # one number: how much more ``mapping`` costs than ``best``
    random: NDArray[np.uint64]  # one number: the generator's state
    options: Ints  # scratch, p


@kernel
def begin(near: Neighbours, walk: Walk) -> None:
    """Start from ``walk.best``, with fresh fields."""
    copy_rows(near.u, walk.fields)
    for i in range(walk.mapping.shape[0]):
        walk.mapping[i] = walk.best[i]
        charge_neighbours(near, i, walk.mapping[i], walk.fields)
    walk.excess[0] = 0.0


@subkernel
def uniform(walk: Walk) -> float:
    walk.random[0] = walk.random[0] * _MULTIPLIER + _INCREMENT
    return ((walk.random[0] >> _HALF) + 0.5) / 2.0**32


@kernel
def sweep(near: Neighbours, walk: Walk, temperatures: Floats) -> int:
    """Visit every process once at each temperature, and return the number of moves in the last sweep.

    A visit draws an allowance, exponential with the temperature as its mean, and picks evenly among the
    processors that cost at most that much more than the present one. At temperature 0 it takes the cheapest.
    """
    mapping, fields, options = walk.mapping, walk.fields, walk.options
    moves = 0
    for k in range(temperatures.shape[0]):
        temperature, moves = temperatures[k], 0
        for i in range(mapping.shape[0]):
            old = new = mapping[i]
            p = min(options.shape[0], near.extent[i])
            if temperature > 0:
                ceiling, count = fields[i, old] - temperature * np.log(uniform(walk)), 0
                for r in range(p):
                    options[count] = r
                    count += fields[i, r] <= ceiling
                if count > (old < p):
                    new = options[int(uniform(walk) * count)]
            else:
                for r in range(p):
                    if fields[i, r] < fields[i, new]:
                        new = r
            if new != old:
                walk.excess[0] += fields[i, new] - fields[i, old]
                mapping[i] = new
                moves += 1
                shift(near, i, old, new, fields)
        if walk.excess[0] < 0:
            walk.excess[0] = 0.0
            for i in range(mapping.shape[0]):
                walk.best[i] = mapping[i]
    return moves


@subkernel
def shift(near: Neighbours, i: int, old: int, new: int, fields: Floats) -> None:
    _, p, width = near.tables.shape
    for h in range(near.first[i], near.first[i + 1]):
        rows, at, scale = near.table[h] * p * width, near.other[h] * width, splat(near.scale[h])
        for s in range(0, near.extent[near.other[h]], WIDTH):
            change = minus(
                load(near.tables, rows + new * width + s), load(near.tables, rows + old * width + s)
            )
            save(fields, at + s, plus(load(fields, at + s), times(scale, change)))


@kernel
def charge_fixed(near: Neighbours, fixed: Ints, mapping: Ints, labels: Floats) -> None:
    """Add to every label what its arcs to the ``fixed`` processes cost."""
    for i in fixed:
        charge_neighbours(near, i, mapping[i], labels)
