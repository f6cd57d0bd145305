"""How far each L-I step lowered the optimum, as a chart."""

import math

import plotly.graph_objects as go

from qsapviz.model import Instance
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.li_losses import Losses
from qsapviz.views.bounds.figures import figure, finite
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import BOUNDS


def loss_chart(instance: Instance, losses: Losses) -> go.Figure:
    steps = range(losses.unknown, len(losses.numbers))
    lost = [losses.loss(k) or 0.0 for k in steps]
    calls = [chart_text(losses.plan.steps[losses.numbers[k]].call(instance.processes)) for k in steps]
    bars = go.Bar(
        x=[k + 1 for k in steps],
        y=[value or 0.0 for value in finite(lost)],
        text=[brief(value) if len(steps) <= 20 or value == math.inf else "" for value in lost],
        textposition="outside",
        cliponaxis=False,
        customdata=list(zip(steps, calls, map(brief, lost), strict=True)),
        marker_color=BOUNDS["li_red"],
        hovertemplate="Step %{x}, %{customdata[1]}, lost %{customdata[2]}<extra></extra>",
    )
    chart = figure(
        [bars],
        190,
        "L-I step",
        "Loss",
        margin_t=20,
        yaxis_rangemode="nonnegative",
        hovermode="x",
        dragmode=False,
    )
    return chart.update_xaxes(tickformat="d", dtick=1 if len(steps) <= 20 else None)
