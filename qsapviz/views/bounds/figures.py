"""The layout that the page's figures share. Text and grid colours are left to the page's theme."""

import math
from collections.abc import Iterable
from typing import Any

import plotly.graph_objects as go

from qsapviz.formats.shortening import short_names
from qsapviz.views.charts import chart_text

GREY = "#8a93a1"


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
    return result.update_layout(layout)


def finite(values: Iterable[float | None]) -> list[float | None]:
    """The values with a break in place of each ∞."""
    return [float(x) if x is not None and math.isfinite(x) else None for x in values]


def named_ticks(names: Iterable[str], most: int = 16) -> dict[str, Any]:
    """An axis of positions 0, 1, … that shows at most so many of these names."""
    texts = [chart_text(name) for name in short_names(tuple(names), 14)]
    step = math.ceil(len(texts) / most)
    return {"tickvals": list(range(0, len(texts), step)), "ticktext": texts[::step], "zeroline": False}
