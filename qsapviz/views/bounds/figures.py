"""The layout that the page's figures share. Text and grid colours are left to the page's theme."""

import math
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from qsapviz.views.charts import chart_text
from qsapviz.words.shortening import short_names

GREY = "#8a93a1"
#: Values that differ by less than this share of their size are drawn as equal.
_NOISE = 1e-4


def figure(traces: Iterable[Any], height: int, x: str = "", y: str = "", **layout: Any) -> go.Figure:
    """A figure with text large enough for a projector. ``layout`` is Plotly's, and overrides."""

    def axis(title: str) -> dict[str, Any]:
        return {
            "title": {"text": title, "font": {"size": 14}, "standoff": 12},
            "tickfont": {"size": 14},
            "automargin": True,
        }

    result = go.Figure(
        list(traces),
        {
            "height": height,
            "margin": {"l": 4, "r": 8, "t": 8, "b": 4},
            "font": {"size": 14},
            "showlegend": False,
            "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 14}},
            "xaxis": axis(x),
            "yaxis": axis(y),
        },
    )
    if (lines := [trace for trace in result.data if trace.type == "scatter"]) and len(lines) == len(
        result.data
    ):
        result.layout.yaxis.range = level_range(y for trace in lines for y in trace.y)
    return result.update_layout(layout)


def finite(values: Iterable[float | None]) -> list[float | None]:
    """The values with a break in place of each ∞."""
    return [float(x) if x is not None and math.isfinite(x) else None for x in values]


def level_range(values: Iterable[float | None]) -> list[float] | None:
    """An axis for values that are equal but for rounding error, which Plotly's own would magnify; otherwise None."""
    known = [x for x in finite(values) if x is not None]
    if not known or max(known) - min(known) > _NOISE * max(1e-3, *map(abs, known)):
        return None
    room = 0.05 * abs(known[0]) if abs(known[0]) > _NOISE else 1.0
    return [known[0] - room, known[0] + room]


def named_ticks(names: Iterable[str], most: int = 16) -> dict[str, Any]:
    """An axis of positions 0, 1, … that shows at most so many of these names."""
    texts = [chart_text(name) for name in short_names(tuple(names), 14)]
    step = math.ceil(len(texts) / most)
    return {"tickvals": list(range(0, len(texts), step)), "ticktext": texts[::step], "zeroline": False}
