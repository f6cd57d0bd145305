"""The figures of the two bounds from beyond the paper: the semidefinite bound, and wider reductions."""

import math
from collections.abc import Sequence

import numpy as np
import plotly.graph_objects as go
from plotly.subplots import make_subplots

from qsapviz.model import Floats, Instance, Ints
from qsapviz.model.capacity import processor_loads
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide
from qsapviz.views.bounds.figures import GREY, figure, finite, named_ticks
from qsapviz.views.bounds.markup import duration, size
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import BOUNDS

HEIGHT = 320
MOST_PROCESSES = 200
_RING = "#e0662b"


def _levels(x: Sequence[float], ld: float | None, cost: float) -> list[go.Scatter]:
    """What a bound is judged against: the paper's best, and a cost that it cannot pass."""
    return [
        go.Scatter(
            x=x,
            y=[level] * len(x),
            name=f"{name} {brief(level)}",
            mode="lines",
            line={"color": BOUNDS[key], "dash": dash, "width": 2},
            hoverinfo="name",
        )
        for name, key, level, dash in (("LD", "ld", ld, "dot"), ("Best mapping", "optimum", cost, "dash"))
        if level is not None and math.isfinite(level)
    ]


def rise_chart(
    found: Semidefinite, ld: float | None = None, cost: float = math.inf, marked: int | None = None
) -> go.Figure:
    """The bound over its own time, or with an iteration ``marked`` over those, against LD and a mapping's cost."""
    history = found.history
    if marked is not None:
        x, unit = [float(point.iterations) for point in history], "Iterations"
    elif history and history[-1].seconds >= 1:
        x, unit = [point.seconds for point in history], "Seconds"
    else:
        x, unit = [1000 * point.seconds for point in history], "Milliseconds"
    rise = go.Scatter(
        x=x,
        y=finite(point.value for point in history),
        name="SDP",
        mode="lines+markers" if len(history) <= 40 else "lines",
        line={"color": BOUNDS["sdp"], "width": 3},
        hovertext=[f"{brief(point.value)} after iteration {point.iterations:,}" for point in history],
        hoverinfo="text",
    )
    traces = [rise, *_levels([0, 1.03 * max(x, default=0) or 1], ld, cost)]
    chart = figure(traces, HEIGHT, unit, "Cost", showlegend=True, xaxis_rangemode="tozero")
    if marked is not None:
        chart.add_vline(marked, line={"color": BOUNDS["sdp"], "width": 12}, opacity=0.25)
    return chart


def leaning_processes(leaning: Floats) -> Ints:
    """The processes to draw: those that took part, or of very many the least decided."""
    taking = np.flatnonzero(~np.isnan(leaning).any(axis=1))
    return np.sort(taking[np.argsort(leaning[taking].max(axis=1), kind="stable")[:MOST_PROCESSES]])


def leaning_chart(instance: Instance, leaning: Floats, mapping: Ints | None = None) -> go.Figure:
    """How much each process leans to each processor, with a ring where ``mapping`` puts it."""
    drawn = leaning_processes(leaning)
    shares, names = 100 * leaning[drawn].T, [instance.processes[i] for i in drawn]
    written = len(drawn) <= 12 and instance.p <= 6
    red, green, blue = bytes.fromhex(BOUNDS["sdp"][1:])
    processes, processors = (
        [chart_text(name[:40]) for name in each] for each in (names, instance.processors)
    )
    gap = 2 if written else int(len(drawn) <= 60 and instance.p <= 32)
    traces = [
        go.Heatmap(
            z=shares.round(1),
            zmin=0,
            # Symmetric processors share a process evenly, which on a scale up to 100% would look blank.
            zmax=100 if written else max(10, 10 * math.ceil(shares.max(initial=0) / 10 - 1e-6)),
            colorscale=[[end, f"rgba({red}, {green}, {blue}, {0.04 + 0.96 * end})"] for end in (0, 1)],
            colorbar={
                "title": {"text": "Leaning", "font": {"size": 14}},
                "ticksuffix": "%",
                "thickness": 14,
                "outlinewidth": 0,
            },
            xgap=gap,
            ygap=gap,
            hovertext=[
                [f"{name} leans {share:.0f}% to {to}" for name, share in zip(processes, row, strict=True)]
                for to, row in zip(processors, shares.tolist(), strict=True)
            ],
            hoverinfo="text",
        )
    ]
    if written:
        y, x = np.nonzero(shares >= 0.5)
        texts = [f"{share:.0f}" for share in shares[y, x]]
        traces.append(go.Scatter(x=x, y=y, text=texts, mode="text", hoverinfo="skip", showlegend=False))
    if mapping is not None:
        across = 30 if written else max(4, min(16, 400 // max(1, len(drawn)), 200 // instance.p))
        ring = {"symbol": "circle-open", "size": across, "color": _RING, "line": {"width": 1 + (across > 6)}}
        traces.append(
            go.Scatter(y=mapping[drawn], name="Best mapping", mode="markers", marker=ring, hoverinfo="skip")
        )
    chart = figure(traces, HEIGHT, "Process", "Processor", showlegend=True, dragmode=False)
    chart.update_xaxes(named_ticks(names or [""], 20), range=[-0.5, len(drawn) - 0.5], showgrid=False)
    ticks = named_ticks(instance.processors)
    if mapping is not None and instance.capacities is not None:
        used = processor_loads(instance, mapping)
        ticks["ticktext"] = [
            f"{name} ({brief(used[r])}/{brief(instance.capacities[r])})"
            for r, name in zip(ticks["tickvals"], ticks["ticktext"], strict=True)
        ]
    return chart.update_yaxes(ticks, range=[instance.p - 0.5, -0.5], showgrid=False)


def _by_width(chart: go.Figure, found: Wide, chosen: int | None) -> go.Figure:
    widths = [result.width for result in found.widths] or [1]
    if chosen is not None:
        chart.add_vrect(chosen - 0.4, chosen + 0.4, fillcolor=BOUNDS["wide"], opacity=0.15, line_width=0)
    return chart.update_xaxes(
        range=[widths[0] - 0.5, widths[-1] + 0.5], tick0=0, dtick=math.ceil(widths[-1] / 14) or 1
    )


def width_chart(
    found: Wide, ld: float | None = None, cost: float = math.inf, chosen: int | None = None
) -> go.Figure:
    """The bound at each width, against LD and the best mapping's cost. A diamond is exact."""
    widths = [result.width for result in found.widths]
    bounds = go.Scatter(
        x=widths,
        y=finite(result.value for result in found.widths),
        name="Wide",
        mode="lines+markers",
        line={"color": BOUNDS["wide"], "width": 3},
        marker={
            "symbol": ["diamond" if result.exact else "circle" for result in found.widths],
            "size": [16 if result.exact else 10 for result in found.widths],
            "opacity": 1,
        },
        hovertext=[f"Width {r.width}: {brief(r.value)}{', exact' * r.exact}" for r in found.widths],
        hoverinfo="text",
    )
    traces = [bounds, *_levels([0, max(widths, default=0) + 1], ld, cost)]
    return _by_width(figure(traces, HEIGHT, "Width", "Cost", showlegend=True, dragmode=False), found, chosen)


def width_cost_chart(found: Wide, chosen: int | None = None) -> go.Figure:
    """The memory and the time that each width took, on logarithmic scales."""
    chart = make_subplots(2, 1, shared_xaxes=True, vertical_spacing=0.07, figure=figure([], HEIGHT))
    costs = (
        ("Memory", [max(1.0, result.memory) for result in found.widths], size),
        ("Time", [max(1e-5, result.seconds) for result in found.widths], _time),
    )
    for row, (name, values, written) in enumerate(costs, start=1):
        line = go.Scatter(
            x=[result.width for result in found.widths],
            y=values,
            name=name,
            mode="lines+markers",
            line={"color": BOUNDS["wide"] if row == 1 else GREY, "width": 3},
            marker={"size": 9},
            hovertext=list(map(written, values)),
            hoverinfo="text",
        )
        low = math.floor(math.log10(min(values, default=1)))
        high = max(low + 1, math.ceil(math.log10(max(values, default=1))))
        ticks = [10.0**power for power in range(low, high + 1, math.ceil((high - low) / 5))]
        chart.add_trace(line, row, 1).update_yaxes(
            title={"text": name, "font": {"size": 14}},
            type="log",
            range=[low - 0.1, high + 0.1],
            tickvals=ticks,
            ticktext=list(map(written, ticks)),
            tickfont_size=14,
            automargin=True,
            row=row,
        )
    chart.update_xaxes(
        title={"text": "Width", "font": {"size": 14}}, tickfont_size=14, automargin=True, row=2
    )
    return _by_width(chart.update_layout(dragmode=False), found, chosen)


def _time(seconds: float) -> str:
    return duration(seconds) if seconds >= 0.001 else f"{1000 * seconds:.1g} ms"
