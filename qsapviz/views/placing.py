"""Data for placing an instance's processes by hand (``web/placing.js``)."""

from itertools import combinations
from typing import TypedDict

import numpy as np

from qsapviz.model import Instance, Ints
from qsapviz.views.dots import Dots, dots

#: The picture has a row for each process and a column for each processor, and stays legible up to so many.
MOST_PROCESSES, MOST_PROCESSORS = 8, 4


class Optimal(TypedDict):
    mapping: list[int]
    cost: float


class Placing(Dots):
    constant: float
    #: By arc; None for one with a table of its own.
    flows: list[float | None]
    #: The pairs of processors that are nearest to each other, with their distance.
    links: list[tuple[int, int, float]]
    #: What the arcs' cost is called.
    pairsPay: str
    start: list[int]
    #: Hidden until it is asked for.
    optimal: Optimal | None


def placing(instance: Instance, optimal: Ints | None = None, start: Ints | None = None) -> Placing:
    """The processes begin at ``start``, or else all on the first processor. Capacities are not shown."""
    graph = instance.multigraph
    in_flows = (graph.table_of < 0) & bool((graph.distance == graph.distance.T).all())
    links = _links(instance)
    return {
        **dots(instance),
        "constant": graph.constant,
        "flows": [
            float(pair.sum()) if plain else None for pair, plain in zip(graph.flows, in_flows, strict=True)
        ],
        "links": links,
        "pairsPay": "communication" if links else "pairs",
        "start": [0] * instance.n if start is None else start.tolist(),
        "optimal": None if optimal is None else {"mapping": optimal.tolist(), "cost": graph.cost(optimal)},
    }


def _links(instance: Instance) -> list[tuple[int, int, float]]:
    if instance.distance is None:
        return []
    distance = instance.distance
    pairs = [
        (r, s, float(distance[r, s]))
        for r, s in combinations(range(instance.p), 2)
        if 0 < distance[r, s] == distance[s, r] < np.inf
    ]
    return [link for link in pairs if link[2] == min(length for *_, length in pairs)]
