"""An instance's graph laid out for paper."""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

import numpy as np

from qsapviz.model import Floats, Instance
from qsapviz.model.topology import Point
from qsapviz.views.layout import positions_of
from qsapviz.views.worksheet.content import HEIGHT, WIDTH, Drawing, Stroke

#: Where along an arc its number may stand, the best first, and the centimetres that it needs around it.
_PLACES = (0.5, 0.4, 0.6, 0.3, 0.7)
_CLEARANCE = 0.3
#: The same for each of an arc's two flows, which stands by the arrowhead that it goes with.
_PLACES_BY_HEAD = (0.66, 0.62, 0.7)
#: In centimetres.
_LETTER = 0.21
_NODE_RADIUS = 0.3
_HEAD_LENGTH = 0.22
_HEAD_WIDTH = 0.18

#: What is written on an arc: one text, or the flow from its first end and the flow back, each with an arrow.
ArcText = str | tuple[str, str]


class PaperGraph:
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
        texts: Mapping[int, ArcText],
        marked_arcs: Collection[int] = (),
        marked_node: int = -1,
        colour: str = "#000000",
    ) -> Drawing:
        """``ends`` and ``texts`` are by arc."""
        bundles = defaultdict(list)
        for arc, pair in ends.items():
            bundles[min(pair), max(pair)].append(arc)
        strokes = {}
        standing = self.points[list(nodes)]
        for (j, k), arcs in bundles.items():
            start, end = self.points[j], self.points[k]
            across = np.array([start[1] - end[1], end[0] - start[0]]) / (np.hypot(*(end - start)) or 1)
            dodge = _dodge(start, end, across, standing)
            for slot, arc in enumerate(arcs):
                bend = dodge + 0.4 * (np.sign(dodge) * slot if dodge else slot - (len(arcs) - 1) / 2)
                control = (start + end) / 2 + 2 * bend * across
                first, second = (tuple(self.points[node]) for node in ends[arc])
                strokes[arc] = Stroke(first, tuple(control), second, arc in marked_arcs)
        drawn = [(self.names[i], tuple(self.points[i]), i == marked_node) for i in nodes]
        drawing = Drawing(drawn, list(strokes.values()), colour, self.size, [], [])
        courses = {arc: [stroke.at(x) for x in np.linspace(0, 1, 30)] for arc, stroke in strokes.items()}
        for arc, text in texts.items():
            others = np.reshape([course for other, course in courses.items() if other != arc], (-1, 2))
            self._write(drawing, strokes[arc], ends[arc], text, others)
        return drawing

    def _write(
        self, drawing: Drawing, stroke: Stroke, ends: Sequence[int], text: ArcText, others: Floats
    ) -> None:
        if isinstance(text, str):
            if text:
                drawing.numbers.append((_clear_place(stroke, _PLACES, others), text))
            return
        back = stroke._replace(start=stroke.end, end=stroke.start)
        for course, target, flow in zip((stroke, back), reversed(ends), text, strict=True):
            if flow:
                places = _PLACES_BY_HEAD if all(text) else _PLACES
                drawing.numbers.append((_clear_place(course, places, others), flow))
                drawing.arrowheads.append(_arrowhead(course, self.names[target]))


def _dodge(start: Floats, end: Floats, across: Floats, nodes: Floats) -> float:
    """A bend that takes an arc round a node that lies on its way."""
    offsets = nodes - start
    along, aside = offsets @ (end - start) / (np.sum((end - start) ** 2) or 1), offsets @ across
    hit = (along > 0.05) & (along < 0.95) & (np.abs(aside) < 0.3)
    return float(-np.copysign(0.5, aside[hit][0])) if hit.any() else 0.0


def _clear_place(stroke: Stroke, shares: Sequence[float], others: Floats) -> Point:
    """A number where two arcs cross could be either's, so it moves along its arc to where no other passes."""
    places = map(stroke.at, shares)
    return max(places, key=lambda place: np.hypot(*(others - place).T).min(initial=_CLEARANCE))


def _arrowhead(stroke: Stroke, name: str) -> list[Point]:
    """Where the arc meets the outline of the node at its end, which has this name."""
    course = np.array([stroke.at(share) for share in np.linspace(1, 0, 100)])
    across, down = np.abs(course - stroke.end).T
    straight = max(0, _LETTER * len(name) / 2 + 0.1 - _NODE_RADIUS)
    outside = max(1, int(np.argmax(np.hypot(np.maximum(across - straight, 0), down) >= _NODE_RADIUS)))
    tip = course[outside]
    along = course[outside - 1] - tip
    along /= np.hypot(*along) or 1
    aside = np.array([-along[1], along[0]]) * _HEAD_WIDTH / 2
    return [tuple(tip), tuple(tip - _HEAD_LENGTH * along + aside), tuple(tip - _HEAD_LENGTH * along - aside)]
