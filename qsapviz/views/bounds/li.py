"""Where LI_Red falls short: what each L-I step lost."""

import math

import plotly.graph_objects as go

from qsapviz.formats.wording import counted
from qsapviz.model import Instance
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.li_losses import Losses
from qsapviz.search.bounds.rounding import difference
from qsapviz.views.bounds.figures import figure, finite
from qsapviz.views.bounds.markup import Html, aside, tag
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import BOUNDS


def step_note(instance: Instance, losses: Losses, k: int) -> Html:
    step = losses.plan.steps[losses.numbers[k]]
    j, i, far = (tag("var", instance.processes[node]) for node in (step.j, step.i, step.k))
    before, after = losses.optima[k : k + 2]
    if before is None or after is None:
        outcome = "Its loss has not been measured."
    elif losses.loss(k):
        outcome = f"The optimum falls from {brief(before)} to {brief(after)}."
    else:
        outcome = f"The optimum stays at {brief(after)}: nothing is lost."
    return aside(
        Html(
            f"Step {k + 1} replaces {j}–{i} and {i}–{far} by a new arc {j}–{far}. Its label has {i} on "
            f"whichever processor suits those two arcs, wherever {i} really runs. "
        ),
        outcome,
    )


def loss_summary(losses: Losses) -> Html:
    steps, known = len(losses.numbers), len(losses.numbers) - losses.unknown
    if not known:
        return aside("Measuring a step's loss needs the exact optimum before it and after it.")
    lost = brief(difference(losses.optima[losses.unknown] or 0.0, losses.bound))
    if losses.unknown:
        return aside(
            f"The last {counted(known, 'step')} of {steps:,} lost {lost} in all. The earlier ones are not "
            "measured: that needs the exact optimum of ever larger problems."
        )
    losing = sum(bool(losses.loss(k)) for k in range(steps))
    return aside(f"{losing:,} of {counted(steps, 'L-I step')} lost something: {lost} in all, the whole gap.")


def loss_chart(instance: Instance, losses: Losses, shown: int) -> go.Figure:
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
    chart.update_xaxes(tickformat="d", dtick=1 if len(steps) <= 20 else None)
    if shown in steps:
        chart.add_vrect(shown + 0.5, shown + 1.5, fillcolor=BOUNDS["li_red"], opacity=0.18, line_width=0)
    return chart
