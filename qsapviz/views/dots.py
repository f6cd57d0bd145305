"""An instance's labels as dots and lines, for ``web/dots.js``."""

import math
from collections.abc import Sequence
from typing import TypedDict

from qsapviz.model import Floats, Instance
from qsapviz.model.topology import Point
from qsapviz.views.layout import positions_of

#: With more processors than this, a process shows only the dots that matter. ``web/dots.js`` has the same.
MOST_OPENED = 4

#: None is a forbidden choice, since JSON has no ∞.
Costs = list[float | None]


class Process(TypedDict):
    id: int
    name: str
    point: Point
    costs: Costs


class Lines(TypedDict):
    """An arc from process ``a`` to ``b``. Its ``costs`` have a row for each of ``a``'s dots."""

    id: int
    a: int
    b: int
    costs: list[Costs]


class Dots(TypedDict):
    processors: list[str]
    processes: list[Process]
    arcs: list[Lines]


def costs_of(label: Floats) -> Costs:
    return [cost if math.isfinite(cost) else None for cost in label.tolist()]


def dots(instance: Instance, positions: Sequence[Point] | None = None) -> Dots:
    """The labels with which the reductions start. The instance's constant is not among them."""
    graph = instance.multigraph
    points = positions or positions_of(instance)
    return {
        "processors": list(instance.processors),
        "processes": [
            {"id": i, "name": name, "point": points[i], "costs": costs_of(graph.u[i])}
            for i, name in enumerate(instance.processes)
        ],
        "arcs": [
            {"id": arc, "a": a, "b": b, "costs": [costs_of(row) for row in graph.table(arc)]}
            for arc, (a, b) in enumerate(graph.ends.tolist())
        ],
    }
