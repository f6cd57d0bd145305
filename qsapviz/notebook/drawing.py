"""A still picture for a cell. It is an image with no script, which a notebook shows before it is trusted."""

import base64
from typing import Any

import numpy as np

from qsapviz.model import Floats, Instance, Ints
from qsapviz.views.bounds.markup import Html, tag
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import MOST_ARCS, MOST_NODES, picture
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import printable

# An image does not know the notebook's theme, so all text is on a fill of its own.
_INK, _LINE, _PLAIN = "#14181f", "#8a93a1", "#e9edf3"
_WIDTH, _HEIGHT, _ARC, _MARGIN = 520, 340, 105, 44  # pixels: the most room, and the longest unit
_FEW_ARCS = 60


def drawable(instance: Instance) -> bool:
    return instance.n <= MOST_NODES and instance.graph.m <= MOST_ARCS


def graph_image(instance: Instance, mapping: Ints | None = None) -> Html:
    """The graph with its flows, and its processes in their processors' colours if there is a mapping."""
    points = np.array(positions_of(instance), dtype=float)
    points -= points.min(axis=0)
    scale = min(_ARC, *(np.array([_WIDTH, _HEIGHT]) / np.maximum(points.max(axis=0), 1e-9)))
    points = (points * scale + (_MARGIN, _MARGIN / 2)).round(1)
    width, height = (points.max(axis=0) + np.array([_MARGIN, _MARGIN / 2])).round()
    data = picture(instance, [(x, y) for x, y in points.tolist()], mapping)
    size = float(np.clip(scale / 5, 8, 14))
    lines, labels = [], []
    for arc in data["arcs"]:
        a, b = points[arc["a"]], points[arc["b"]]
        bend = _bend(a, b, points, 1.6 * size) if len(data["arcs"]) <= _FEW_ARCS else np.zeros(2)
        x, y = ((a + b) / 2 + 2 * bend).round(1)
        lines.append(f"M{a[0]} {a[1]}Q{x} {y} {b[0]} {b[1]}")
        if arc["text"] and np.hypot(*(b - a)) > 4 * size:
            # Off the middle, where the diagonals of a square would meet.
            labels.append(_label(0.58 * a + 0.42 * b + bend, arc["text"], 0.85 * size, "#ffffff", 0.65))
    names = short_names(tuple(map(printable, instance.processes)), 10 if instance.n <= 30 else 4)
    nodes = [
        _label(node["point"], name, size, node.get("fill", _PLAIN), 1, _LINE)
        for node, name in zip(data["nodes"], names, strict=True)
    ]
    svg = _element(
        "svg",
        _element(
            "path", d="".join(lines), stroke=_LINE, stroke_width=1.5 if len(lines) <= _FEW_ARCS else 0.7
        ),
        *labels,
        *nodes,
        xmlns="http://www.w3.org/2000/svg",
        viewBox=f"0 0 {width} {height}",
        font_family="system-ui, sans-serif",
        text_anchor="middle",
    )
    source = f"data:image/svg+xml;base64,{base64.b64encode(svg.encode()).decode()}"
    alt = "The graph" + ("" if mapping is None else ", coloured by processor")
    return Html(f'<img src="{source}" alt="{alt}" width="{width:.0f}" style="max-width:100%">')


def _bend(a: Floats, b: Floats, points: Floats, clearance: float) -> Floats:
    """How far an arc's middle moves aside, so that it does not seem to end at a process that it passes."""
    length = max(float(np.hypot(*(b - a))), 1e-9)
    along = (b - a) / length
    normal = np.array([-along[1], along[0]])
    forward, aside = (points - a) @ along, (points - a) @ normal
    passed = aside[(forward > clearance) & (forward < length - clearance) & (abs(aside) < clearance)]
    if not len(passed):
        return np.zeros(2)
    nearest = passed[abs(passed).argmin()]
    return normal * (nearest - np.copysign(1.7 * clearance, nearest))


def _label(point: Any, text: str, size: float, fill: str, room: float, line: str = "") -> Html:
    x, y = point
    half = room * size
    reach = max(half, 0.3 * size * len(text) + 0.45 * half)
    box = {"x": x - reach, "y": y - half, "width": 2 * reach, "height": 2 * half, "rx": half}
    return _element(
        "g",
        _element("rect", fill=fill, stroke=line, **box),
        _element("text", text, x=x, y=y + 0.35 * size, font_size=size, fill=_INK),
    )


def _element(name: str, *children: str, **attributes: Any) -> Html:
    return tag(
        name, *children, **{k: f"{x:.1f}" if isinstance(x, float) else x for k, x in attributes.items()}
    )
