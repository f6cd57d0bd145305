"""A graph laid out for the search kernels: each process's arcs in a row, with labels facing away from it."""

from typing import NamedTuple
from zlib import crc32

import numpy as np

from qsapviz.model import CostGraph, Floats, Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.reduction.lanes import WIDTH, load, plus, save, splat, times

#: The most entries spent on giving arcs with flows both ways, over unequal distances, a table each.
TWO_WAY_ENTRIES = 8_000_000


class Neighbours(NamedTuple):
    """Process i's links are ``first[i]`` up to ``first[i + 1]``; an arc is a link at each of its ends.

    With i on r and ``other[h]`` on s, link h costs ``scale[h] * tables[table[h], r, s]``. Rows are padded
    to whole vectors, and the padding processors are forbidden in ``u``. Process i's allowed processors all
    lie before ``extent[i]``, and its rows are not worked on past that.
    """

    u: Floats
    first: Ints
    other: Ints
    arc: Ints
    table: Ints
    scale: Floats
    tables: Floats
    extent: Ints


def neighbours_bytes(graph: CostGraph) -> int:
    """About the most memory that ``neighbours`` takes for the arcs with tables."""
    return 16 * len(graph.tables) * graph.p * -(-graph.p // WIDTH) * WIDTH


def neighbours(graph: CostGraph) -> Neighbours:
    """Arcs with a flow share the distance matrix, which keeps even large instances in the fastest cache."""
    p, width = graph.p, -(-graph.p // WIDTH) * WIDTH
    flows = np.where(graph.table_of[:, None] < 0, graph.flows, 0.0)
    if np.array_equal(graph.distance, graph.distance.T):
        flows = flows.sum(axis=1, keepdims=True) * [1.0, 0.0]
    own_table = graph.table_of >= 0
    two_way = (flows != 0).all(axis=1)
    if 2 * two_way.sum() * p * width <= TWO_WAY_ENTRIES:
        own_table |= two_way
    tabled = np.flatnonzero(own_table)
    flowing, backwards = np.nonzero((flows != 0) & ~own_table[:, None])

    # Equal tables are kept once, and each is followed by its transpose.
    alike: dict[int, int] = {}
    twins = np.zeros(len(tabled), np.int64)
    for k, arc in enumerate(tabled.tolist()):
        label = graph.table(arc)
        twin = alike.setdefault(crc32(np.ascontiguousarray(label).data), arc)
        twins[k] = twin if twin == arc or np.array_equal(label, graph.table(twin)) else arc
    distinct, places = np.unique(twins, return_inverse=True)
    tables = aligned((1 + len(distinct), 2, p, width))
    tables[0, 0, :, :p] = graph.distance
    for k, arc in enumerate(distinct.tolist(), 1):
        tables[k, 0, :, :p] = graph.table(arc)
    tables[:, 1, :, :p] = tables[:, 0, :, :p].transpose(0, 2, 1)
    ends = graph.ends[np.concatenate([tabled, flowing])]
    table = np.concatenate([2 + 2 * places, backwards])
    scale = np.concatenate([np.ones(len(tabled)), flows[flowing, backwards]])

    owner, other = ends.T.ravel(), ends[:, ::-1].T.ravel()
    order = np.lexsort((other, owner))
    u = aligned((graph.n, width))
    u[:, :p], u[:, p:] = graph.u, np.inf
    return Neighbours(
        u=u,
        first=np.searchsorted(owner[order], np.arange(graph.n + 1)),
        other=other[order],
        arc=np.tile(np.arange(len(ends)), 2)[order],
        table=np.concatenate([table, table ^ 1])[order],
        scale=np.tile(scale, 2)[order],
        tables=tables.reshape(-1, p, width),
        extent=-(((u < np.inf)[:, ::-1].argmax(axis=1) - width) // WIDTH) * WIDTH,
    )


def aligned(shape: tuple[int, ...]) -> Floats:
    """Zeros that start on a vector boundary, so that no load straddles two cache lines."""
    size = int(np.prod(shape))
    buffer = np.zeros(size + WIDTH)
    skip = -buffer.ctypes.data // buffer.itemsize % WIDTH
    return buffer[skip : skip + size].reshape(shape)


@kernel
def charge_neighbours(near: Neighbours, i: int, r: int, labels: Floats) -> None:
    """Add to the labels of i's neighbours what their arcs to i cost when i is on processor r."""
    _, p, width = near.tables.shape
    for h in range(near.first[i], near.first[i + 1]):
        row, at, scale = (near.table[h] * p + r) * width, near.other[h] * width, splat(near.scale[h])
        for s in range(0, near.extent[near.other[h]], WIDTH):
            save(labels, at + s, plus(load(labels, at + s), times(scale, load(near.tables, row + s))))


@kernel
def copy_rows(source: Floats, target: Floats) -> None:
    for at in range(0, source.size, WIDTH):
        save(target, at, load(source, at))
