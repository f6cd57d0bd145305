"""What a worksheet says, free of any markup."""

import math
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from qsapviz.model.topology import Point
from qsapviz.teaching.narration import Maths

#: A drawing's usual extent, in centimetres.
WIDTH, HEIGHT = 6.0, 3.2
#: The width of a page's text, in centimetres.
TEXT_WIDTH = 17.4


class Grid(NamedTuple):
    """A table of text; the first row and the first column are its headings."""

    title: Maths
    cells: list[list[str]]

    @property
    def width(self) -> float:
        """In centimetres, roughly and rather too much."""
        columns = zip(*self.cells, strict=True)
        return sum(0.25 + max(0.65, 0.19 * max(map(len, column))) for column in columns)

    def pieces(self) -> list["Grid"]:
        """The table cut into as few as fit the page, each with the rows' headings."""
        columns = len(self.cells[0]) - 1
        for count in range(1, columns + 1):
            size = math.ceil(columns / count)
            starts = range(1, columns + 1, size)
            pieces = [Grid(self.title, [[row[0], *row[k : k + size]] for row in self.cells]) for k in starts]
            if all(piece.width <= TEXT_WIDTH for piece in pieces):
                break
        return pieces


class Stroke(NamedTuple):
    """An arc as a quadratic Bézier curve."""

    start: Point
    control: Point
    end: Point
    marked: bool

    def at(self, share: float) -> Point:
        shares = np.array([(1 - share) ** 2, 2 * share * (1 - share), share**2])
        x, y = shares @ np.array([self.start, self.control, self.end])
        return x, y


class Drawing(NamedTuple):
    """Nodes as (name, point, marked), y downwards. What is marked is drawn heavy and in ``colour``."""

    nodes: list[tuple[str, Point, bool]]
    strokes: list[Stroke]
    colour: str
    size: tuple[float, float]
    #: What is written on the arcs, and where.
    numbers: list[tuple[Point, str]]
    #: Triangles, by their corners.
    arrowheads: list[list[Point]]


@dataclass
class Section:
    heading: str
    paragraphs: list[Maths]
    grids: list[Grid] = field(default_factory=list)
    drawing: Drawing | None = None
    #: A larger heading above it, where it begins an exercise.
    chapter: str = ""
    #: Centimetres left blank under it, to work in.
    space: float = 0


class Part(NamedTuple):
    """What starts on a new page of a booklet: one sheet's questions, or its key."""

    title: str
    preface: list[Maths]
    sections: list[Section]
    asks_for_name: bool


@dataclass
class Worksheet:
    title: str
    questions: list[Section]
    answers: list[Section]
    instructions: list[Maths] = field(default_factory=list)

    @property
    def question_part(self) -> Part:
        return Part(self.title, self.instructions, self.questions, asks_for_name=True)

    @property
    def key_part(self) -> Part:
        return Part(f"Answer key: {self.title}", [], self.answers, asks_for_name=False)
