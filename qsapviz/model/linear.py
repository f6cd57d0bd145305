"""The 0-1 linear model, as arrays. ``convert`` writes it to a file, and the LP bound solves its relaxation.

``x[i, r]`` is 1 if process i runs on processor r. For an arc (i, j), ``y[r, s]`` stands for the product of ``x[i, r]``
and ``x[j, s]``: the arc's y add up to ``x[i, r]`` over s, and to ``x[j, s]`` over r. That is Frieze and Yadegar's
linearisation, on the pairs that have an arc.
"""

from dataclasses import dataclass

import numpy as np

from qsapviz.model.capacity import capacities_of, loads_of, room_of
from qsapviz.model.graph import CostGraph
from qsapviz.model.numbers import Floats, Ints


@dataclass(frozen=True, eq=False)
class LinearModel:
    """Minimise ``costs · z`` over z ≥ 0, where ``matrix · z`` equals ``right``, or is at most that in a room row.

    The columns are every x, process by process, and then the y in ``pairs``. A forbidden x costs ∞, and a pair that
    is forbidden, or too heavy for the processor that it would share, has no column. The rows are one for each
    process, a room row for each processor in ``limited``, and for each arc p for either end.
    """

    graph: CostGraph
    costs: Floats
    pairs: Ints  # k × 3: an arc, and the processors of its two ends
    limited: Ints
    right: Floats
    #: The matrix's entries: ``factors[k]`` stands in row ``rows[k]`` and column ``columns[k]``. Column by column.
    rows: Ints
    columns: Ints
    factors: Floats

    @property
    def room_rows(self) -> slice:
        return slice(self.graph.n, self.graph.n + len(self.limited))


def variable_count(graph: CostGraph) -> int:
    """The x and y of a graph's model, if nothing is forbidden."""
    return graph.u.size + graph.m * graph.p**2


def pair_costs(graph: CostGraph) -> Floats:
    """The arcs' tables, m × p × p, with ∞ where two processes are too heavy to share a processor."""
    tables = np.array([graph.table(arc) for arc in range(graph.m)]).reshape(graph.m, graph.p, graph.p)
    too_heavy = loads_of(graph)[graph.ends].sum(axis=1)[:, None, None] > room_of(graph)
    return np.where(too_heavy & np.eye(graph.p, dtype=bool), np.inf, tables)


def linear_model(graph: CostGraph) -> LinearModel:
    n, m, p = graph.n, graph.m, graph.p
    loads, room = loads_of(graph), room_of(graph)
    limited = np.flatnonzero((room < np.inf) & loads.any())
    x = np.arange(n * p).reshape(n, p)
    arc_rows = n + len(limited) + np.arange(2 * m * p).reshape(m, 2, p)

    tables = pair_costs(graph)
    allowed = tables < np.inf
    pairs = np.argwhere(allowed)
    arc, r, s = pairs.T
    y = n * p + np.arange(len(pairs))

    blocks: list[tuple[Ints, Ints, Floats | float]] = [  # rows, columns and factors
        (np.arange(n)[:, None], x, 1.0),
        (n + np.arange(len(limited)), x[:, limited], loads[:, None]),
        (arc_rows, x[graph.ends], -1.0),
        (arc_rows[arc, 0, r], y, 1.0),
        (arc_rows[arc, 1, s], y, 1.0),
    ]
    spelled_out = [[part.ravel() for part in np.broadcast_arrays(*block)] for block in blocks]
    rows, columns, factors = map(np.concatenate, zip(*spelled_out, strict=True))
    order = np.argsort(columns, kind="stable")
    order = order[factors[order] != 0]
    return LinearModel(
        graph,
        costs=np.concatenate([graph.u.ravel(), tables[allowed]]),
        pairs=pairs,
        limited=limited,
        right=np.concatenate([np.ones(n), capacities_of(graph)[limited], np.zeros(2 * m * p)]),
        rows=rows[order],
        columns=columns[order],
        factors=factors[order],
    )
