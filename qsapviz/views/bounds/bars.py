"""The rows of the table of bounds as a chart, line for line beside it."""

import math
from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search.solving.registry import BEYOND
from qsapviz.views.bounds.figures import GREY, figure
from qsapviz.views.bounds.overview import NAMES, Row
from qsapviz.views.palette import BOUNDS, bound_colour

ROW, HEAD = 38, 28  # pixels
#: With no mapping to stop it a bound can grow far past the others. The axis ends at this multiple of the paper's best.
_RUNAWAY = 4


def overview_chart(listed: Sequence[Row], lower_bound: float, cost: float) -> go.Figure:
    """A bar a method, and a line at the optimum or a band where it can still be."""
    *methods, optimum = listed
    known = {
        k: row.value for k, row in enumerate(methods) if row.value is not None and math.isfinite(row.value)
    }
    ends = [x for x in (lower_bound, cost) if math.isfinite(x)]
    least, most = min([*known.values(), *ends], default=0.0), max([*known.values(), *ends], default=0.0)
    if cost == math.inf and (
        papers := max((abs(x) for k, x in known.items() if methods[k].key in BOUND_NAMES), default=0)
    ):
        most = min(most, _RUNAWAY * papers)
    # A bar is what its bound rules out, so with negative costs it starts left of them all and not at 0.
    start = 0.0 if least >= 0 else least - (0.3 * (most - least) or abs(least))
    end = start + 1.04 * (most - start or 1.0)
    drawn = [methods[k] for k in known]
    bars = go.Bar(
        orientation="h",
        y=list(known),
        x=[min(value, end) - start for value in known.values()],
        base=start,
        width=0.66,
        customdata=[[row.key, NAMES[row.key], row.text] for row in drawn],
        text=[row.text for row in drawn],
        textposition="auto",
        textangle=0,
        textfont={"size": 15},
        constraintext="none",
        marker={"color": [bound_colour(row.key) for row in drawn]},
        unselected={"marker": {"opacity": 1}},
        hovertemplate="%{customdata[1]}: %{customdata[2]}<extra></extra>",
    )
    green, last = BOUNDS["optimum"], len(methods)
    reach = [min(x, end) for x in ([*ends, end] if len(ends) == 1 else ends)]
    marks = go.Scatter(
        x=reach,
        y=[last] * len(reach),
        mode="lines+markers",
        line={"color": green, "width": 8},
        marker={"color": green, "symbol": "diamond", "size": [16] * len(ends) + [0], "opacity": 1},
        customdata=[["optimum"]] * len(reach),
        hovertemplate=f"Optimum: {optimum.text}<extra></extra>",
    )
    # Shapes go into the layout as they are: Plotly's add_hline and its like take ten times as long.
    rule = {"type": "line", "xref": "paper", "x0": 0, "x1": 1, "line": {"color": GREY, "width": 1}}
    groups = [(row.key in BEYOND, row.key in ALL_BOUND_NAMES) for row in listed]
    shapes: list[dict[str, Any]] = [
        rule | {"y0": k + 0.5, "y1": k + 0.5} for k in range(last) if groups[k] != groups[k + 1]
    ]
    written = [(k, row.text, start, True) for k, row in enumerate(methods) if known.get(k, start) == start]
    if reach:
        upright = {"yref": "paper", "y0": 0, "y1": 1, "x0": reach[0], "layer": "below"}
        shapes += [
            upright
            | {"type": "rect", "x1": reach[1], "fillcolor": green, "opacity": 0.14, "line": {"width": 0}},
            upright | {"type": "line", "x1": reach[0], "line": {"color": green, "width": 2, "dash": "dash"}},
        ]
    cramped = not reach or reach[0] < (start + end) / 2 > reach[1]
    written.append((last, optimum.text, (reach or [start])[-cramped], cramped))
    return figure(
        [bars, marks],
        HEAD + ROW * (last + 1),
        dragmode=False,
        shapes=shapes,
        annotations=[
            {
                "x": x,
                "y": k,
                "text": text,
                "xanchor": "left" if after else "right",
                "xshift": 10 if after else -10,
                "showarrow": False,
            }
            for k, text, x, after in written
        ],
        margin={"l": 80, "r": 8, "t": HEAD, "b": 0},
        xaxis={
            "range": [start, end],
            "side": "top",
            "showgrid": True,
            "automargin": False,
            "fixedrange": True,
        },
        yaxis={
            "range": [last + 0.5, -0.5],
            "tickvals": list(range(last + 1)),
            "ticktext": [NAMES[row.key] for row in listed],
            "showgrid": False,
            "zeroline": False,
            "fixedrange": True,
        },
    )
