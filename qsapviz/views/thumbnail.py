"""A small picture by which to know a piece of work again (``web/thumbnail.js``)."""

from collections.abc import Sequence
from typing import Any

import numpy as np

from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.views.layout import auto_layout, positions_of

_MOST_NODES = 120
_MOST_ARCS = 200
#: A larger graph is shown by this many of its processes.
_EXCERPT = 30


def thumbnail(instance: Instance, positions: Sequence[Point] | None = None) -> dict[str, Any]:
    """The graph as points in a box of 100 × 60, and pairs of them. Laying it out takes time: pass ``positions``."""
    ends = instance.graph.ends
    if instance.n > _MOST_NODES:
        kept, ends = np.unique(ends[:_EXCERPT], return_inverse=True)
        ends = ends.reshape(-1, 2)
        positions = auto_layout(len(kept) or _EXCERPT, ends.tolist())
    points = np.array(positions or positions_of(instance))
    points -= (points.min(axis=0) + points.max(axis=0)) / 2
    points /= max(*(np.ptp(points, axis=0) / (100, 60)), 1e-9)
    return {
        "points": (points + np.array([50, 30])).round().astype(int).tolist(),
        "arcs": ends[:_MOST_ARCS].tolist(),
    }
