"""An instance's graph laid out for paper."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from qsapviz.model import Floats, Instance
from qsapviz.views.layout import positions_of
from qsapviz.views.worksheet.content import HEIGHT, WIDTH, Drawing, Stroke

#: Where along an arc its number may stand, the best first, and the centimetres that it needs around it.
_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7)
_CLEARANCE = 0.3
#: In centimetres.
_LETTER = 0.21


class Easel:
    """Draws any state of one graph, with each process always in the same place."""

    def __init__(
        self, instance: Instance, names: Sequence[str], size: tuple[float, float] = (WIDTH, HEIGHT)
    ) -> None:
        self.names, self.size = names, size
        points = np.array(positions_of(instance))
        points -= (points.min(axis=0) + points.max(axis=0)) / 2
        margins = max(1.4, 0.3 + _LETTER * max(map(len, names))), 0.7
        scale = np.subtract(size, margins) / np.maximum(np.ptp(points, axis=0), 1e-9)
        self.points: Floats = points * np.minimum(scale, 1.5 * scale.min()) + np.array(size) / 2

    @property
    def is_crowded(self) -> bool:
        """Whether one process's name would cover another's."""
        halves = np.array([_LETTER * len(name) / 2 for name in self.names])
        across, down = np.abs(self.points[:, None] - self.points).transpose(2, 0, 1)
        return bool(np.triu((across < halves[:, None] + halves + 0.2) & (down < 0.6), 1).any())

    def draw(
        self,
        nodes: Sequence[int],
        ends: Mapping[int, Sequence[int]],
        texts: Mapping[int, str],
        marked_arcs: Collection[int] = (),
        marked_node: int = -1,
        colour: str = "#000000",
    ) -> Drawing:
        """``ends`` and ``texts`` are by arc."""
        bundles = defaultdict(list)
        for arc, pair in ends.items():
            bundles[min(pair), max(pair)].append(arc)
        strokes, standing = [], self.points[list(nodes)]
        for (j, k), arcs in bundles.items():
            start, end = self.points[j], self.points[k]
            across = np.array([start[1] - end[1], end[0] - start[0]]) / (np.hypot(*(end - start)) or 1)
            dodge = _dodge(start, end, across, standing)
            for slot, arc in enumerate(arcs):
                bend = dodge + 0.4 * (np.sign(dodge) * slot if dodge else slot - (len(arcs) - 1) / 2)
                control = (start + end) / 2 + 2 * bend * across
                text = texts.get(arc, "")
                strokes.append(Stroke(tuple(start), tuple(control), tuple(end), text, arc in marked_arcs))
        drawn = [(self.names[i], tuple(self.points[i]), i == marked_node) for i in nodes]
        return Drawing(drawn, _with_clear_texts(strokes), colour, self.size)


def _dodge(start: Floats, end: Floats, across: Floats, nodes: Floats) -> float:
    """A bend that takes an arc round a node that lies on its way."""
    offsets = nodes - start
    along, aside = offsets @ (end - start) / (np.sum((end - start) ** 2) or 1), offsets @ across
    hit = (along > 0.05) & (along < 0.95) & (np.abs(aside) < 0.3)
    return float(-np.copysign(0.5, aside[hit][0])) if hit.any() else 0.0


def _with_clear_texts(strokes: list[Stroke]) -> list[Stroke]:
    """A number where two arcs cross could be either's, so each moves along its arc to where no other passes."""
    courses = [[stroke.at(share) for share in np.linspace(0, 1, 30)] for stroke in strokes]

    def moved(k: int, stroke: Stroke) -> Stroke:
        others = np.reshape(courses[:k] + courses[k + 1 :], (-1, 2))
        room = [np.hypot(*(others - stroke.at(share)).T).min(initial=_CLEARANCE) for share in _PLACES]
        return stroke._replace(text_at=_PLACES[int(np.argmax(room))])

    return [moved(k, stroke) if stroke.text else stroke for k, stroke in enumerate(strokes)]
