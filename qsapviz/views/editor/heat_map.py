"""The distance matrix as a heat map."""

from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go

from qsapviz.model import Floats
from qsapviz.views.charts import chart_text
from qsapviz.words.shortening import short_names

#: Up to this many processors each cell has its number written in it.
_MOST_WRITTEN = 12
_MOST_NAMED = 16


def distance_heat_map(names: Sequence[str], distance: Floats, height: int) -> go.Figure:
    """Rows are "from". A cell at distance ∞ is left uncoloured."""
    count, finite = len(names), np.isfinite(distance)
    labels = [chart_text(name) for name in names]
    cells = go.Heatmap(
        z=np.where(finite, distance, np.nan),
        x=labels,
        y=labels,
        colorscale=[[0, "#eef4fc"], [1, "#5b9bea"]],
        showscale=count > _MOST_WRITTEN,
        colorbar={"thickness": 10},
        hovertemplate="%{y} to %{x}: %{z}<extra></extra>",
        hoverongaps=False,
    )
    figure = go.Figure(cells)
    if count <= _MOST_WRITTEN:
        font = {"color": "#14181f", "size": 14 if count <= 8 else 10}
        text = [[f"{value:.3g}" if np.isfinite(value) else "" for value in row] for row in distance]
        figure.update_traces(text=text, texttemplate="%{text}", textfont=font, xgap=1, ygap=1)
        gaps = [{"x": s, "y": r, "text": "∞", "showarrow": False} for r, s in np.argwhere(~finite).tolist()]
        figure.update_layout(annotations=gaps)
    ticks = list(range(0, count, -(-count // _MOST_NAMED)))
    axis = {
        "type": "category",
        "tickvals": ticks,
        "ticktext": [chart_text(short_names(names, 8)[r]) for r in ticks],
        "showgrid": False,
        "fixedrange": True,
    }
    return figure.update_layout(
        height=height,
        margin={"l": 0, "r": 0, "t": 0, "b": 0},
        xaxis=axis | {"side": "top"},
        yaxis=axis | {"autorange": "reversed"},
    )
