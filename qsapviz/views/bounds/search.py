"""The exact search: its interval over time, and its size under each pruning bound."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from qsapviz.model.numbers import brief
from qsapviz.search import PRUNING_BOUNDS, Progress, SearchResult
from qsapviz.search.exact.pruning_comparison import Comparison
from qsapviz.views.bounds.figures import figure, finite
from qsapviz.views.bounds.markup import duration
from qsapviz.views.palette import BOUNDS
from qsapviz.words.wording import counted

HEIGHT = 310


def progress_chart(history: Sequence[Progress]) -> go.Figure:
    """The best mapping's cost coming down and the lower bound going up."""
    scale, unit = (1000, "Milliseconds") if history[-1].seconds < 1 else (1, "Seconds")
    seconds = [scale * point.seconds for point in history]
    lines = (
        (
            "Best mapping so far (the incumbent)",
            [point.cost for point in history],
            BOUNDS["optimum"],
            "solid",
        ),
        ("Lower bound", [point.lower_bound for point in history], BOUNDS["ld"], "dash"),
    )
    traces = [
        go.Scatter(
            x=seconds,
            y=finite(values),
            name=name,
            mode="lines+markers" if len(history) <= 30 else "lines",
            line={"shape": "hv", "color": colour, "width": 3, "dash": dash},
        )
        for name, values, colour, dash in lines
    ]
    return figure(
        traces,
        HEIGHT,
        f"{unit} of the latest run",
        "Cost",
        showlegend=True,
        hovermode="x unified",
        xaxis_rangemode="tozero",
    )


def search_size(result: SearchResult) -> str:
    ending = "" if result.settled else f"<br>unfinished at {brief(result.lower_bound)}"
    return f"{counted(result.nodes, 'node')} in {duration(result.seconds)}{ending}"


def node_chart(comparison: Comparison) -> go.Figure:
    """Nodes on a logarithmic scale. A search that ran out of time is hatched: it needs more than it shows."""
    results = comparison.values()
    counts = [max(1, result.nodes) for result in results]
    bars = go.Bar(
        orientation="h",
        y=[PRUNING_BOUNDS[key] for key in comparison],
        x=counts,
        text=list(map(search_size, results)),
        textposition="outside",
        textfont={"size": 14},
        cliponaxis=False,
        marker={
            "color": [BOUNDS.get(key, BOUNDS["ld"]) for key in comparison],
            "pattern": {"shape": ["" if result.settled else "/" for result in results]},
        },
        hoverinfo="skip",
    )
    chart = figure([bars], HEIGHT, "Nodes (logarithmic scale)", yaxis_autorange="reversed")
    return chart.update_xaxes(
        type="log", dtick=1, range=[-0.2, 1.7 * math.log10(max(counts, default=1)) + 0.4]
    )
