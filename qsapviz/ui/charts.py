"""The one way that a Plotly figure gets on a page: with its alternative text, and buttons that download it."""

from collections.abc import Callable
from typing import Any

import plotly.graph_objects as go
import streamlit as st

from qsapviz.ui.components import mount

_STYLE = """<style>
[class*="st-key-saved-chart"] { gap: 0; }
[class*="st-key-chart-buttons"] { text-align: right; }
/* The theme's grey is too faint for a projector. */
.stPlotlyChart :is(:is(.xtick, .ytick, .infolayer, .textpoint) text, .bartext-outside) {
  fill: currentColor !important;
  fill-opacity: 1 !important;
}
/* A downloaded chart is on white, whatever the theme. */
.js-plotly-plot[data-saving] { color: #1d2330; }
.js-plotly-plot[data-saving] .bg { fill: none !important; }
.js-plotly-plot[data-saving] :is(.xgrid, .ygrid, .zl) { stroke: #dde1e8 !important; stroke-opacity: 1 !important; }
</style>"""


def chart(
    figure: go.Figure, key: str, alt: str, on_pick: Callable[[dict[str, Any]], None] | None = None
) -> None:
    """``alt`` also names the downloaded file. ``on_pick`` gets a point that is clicked, with its ``customdata``."""
    # A chart keeps its selection, so after each click it is replaced by a new one.
    own = f"{key}-{st.session_state.setdefault('chart-picks', 0)}" if on_pick else key

    def picked() -> None:
        st.session_state["chart-picks"] += 1
        if on_pick and (points := st.session_state[own].selection.points):
            on_pick(points[0])

    options: dict[str, Any] = {"on_select": picked, "selection_mode": "points"} if on_pick else {}
    st.html(_STYLE)
    with st.container(key=f"saved-chart-{key}"):
        st.plotly_chart(figure, key=own, alt=alt, config={"displayModeBar": False}, **options)
        mount("snapshot", {"name": alt}, f"chart-buttons-{key}")
