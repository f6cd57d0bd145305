"""What a worksheet says, free of any markup."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from qsapviz.model.topology import Point
from qsapviz.teaching.narration import Maths

#: A drawing's extent, in centimetres.
WIDTH, HEIGHT = 6.0, 3.2


class Grid(NamedTuple):
    """A table of text; the first row and the first column are its headings."""

    title: Maths
    cells: list[list[str]]


class Stroke(NamedTuple):
    """An arc as a quadratic Bézier curve."""

    start: Point
    control: Point
    end: Point
    text: str
    marked: bool

    @property
    def middle(self) -> Point:
        x, y = (np.array(self.start) + 2 * np.array(self.control) + np.array(self.end)) / 4
        return x, y


class Drawing(NamedTuple):
    """Nodes as (name, point, marked), y downwards. What is marked is drawn heavy and in ``colour``."""

    nodes: list[tuple[str, Point, bool]]
    strokes: list[Stroke]
    colour: str


@dataclass
class Section:
    heading: str
    paragraphs: list[Maths]
    grids: list[Grid] = field(default_factory=list)
    drawing: Drawing | None = None


@dataclass
class Worksheet:
    title: str
    questions: list[Section]
    answers: list[Section]
