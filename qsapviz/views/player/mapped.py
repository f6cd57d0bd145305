"""A mapping as ``web/player/machine.js`` draws it: what is on each processor, and the traffic between them."""

import math
from typing import Any, TypedDict

import numpy as np

from qsapviz.model import Instance, Ints, cost_of, format_number
from qsapviz.model.capacity import loads_of, room_of
from qsapviz.views.layout import processor_drawing
from qsapviz.views.player.traffic import Network
from qsapviz.words.shortening import short_names

#: Processes that are listed by name under a result, and named inside their processors.
MOST_LISTED = 2000


class Occupancy(TypedDict):
    """For each processor the ``count`` of its processes and their ``load``; ``over`` lists those that overflow."""

    count: list[int]
    load: list[float]
    over: list[int]


def processors_data(instance: Instance) -> dict[str, Any]:
    """The processors' ``names``, ``points``, ``links`` and, if any has one, ``capacities`` (None: unlimited)."""
    limits = instance.capacities
    return processor_drawing(instance) | {
        "names": short_names(instance.processors),
        "capacities": None if limits is None else [x if x < math.inf else None for x in limits.tolist()],
    }


def occupancy(instance: Instance, mapping: Ints) -> Occupancy:
    """A process whose processor is -1 is not placed yet."""
    placed = mapping >= 0
    load = np.bincount(mapping[placed], loads_of(instance)[placed], instance.p)
    return {
        "count": np.bincount(mapping[placed], minlength=instance.p).tolist(),
        "load": load.tolist(),
        "over": np.flatnonzero(load > room_of(instance)).tolist(),
    }


def mapped(
    instance: Instance, network: Network, panel: dict[str, Any], label: str, mapping: Ints
) -> dict[str, Any]:
    """A mapping with its cost, loads and traffic, and what to say of each process and arc that ``panel`` draws."""
    graph, cost = instance.graph, cost_of(instance, mapping)
    parts = {"execution": cost.execution, "communication": cost.communication, "constant": cost.constant}
    arc_costs, drawn = graph.arc_costs(mapping), [node[0] for node in panel["nodes"]]
    talk = np.bincount(graph.ends.ravel(), np.repeat(arc_costs, 2), graph.n)
    return {
        "label": label,
        "total": format_number(cost.total),
        "parts": [[name, format_number(x)] for name, x in parts.items() if x or name != "constant"],
        "mapping": {
            "listed": mapping[:MOST_LISTED].tolist(),
            "drawn": mapping[drawn].tolist(),
            "own": [format_number(graph.u[i, mapping[i]]) for i in drawn],
            "talk": [format_number(talk[i]) for i in drawn],
        },
        **occupancy(instance, mapping),
        "traffic": network.loads(mapping),
        "arcs": {arc[0]: network.arc(arc[0], mapping, arc_costs[arc[0]]) for arc in panel["arcs"]},
    }
