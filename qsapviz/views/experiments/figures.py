"""Plotly figures of experiments. A sweep's markers carry, as ``customdata``, the index of their point and
of a result in it: what a click opens."""

from collections.abc import Sequence
from typing import Any

import plotly.graph_objects as go

from qsapviz.experiments.summaries import Point
from qsapviz.experiments.sweeps import MAP, PARAMETERS, SWEEP
from qsapviz.experiments.tables import CLOSE, GAP_CLOSED, TABLES, Comparison
from qsapviz.experiments.trials import FIVE, NAMES
from qsapviz.model.numbers import brief
from qsapviz.views.experiments.words import point_name, quality_name, winner_text, with_spread
from qsapviz.views.palette import bound_colour

#: Colour is never the only sign of a bound.
_SYMBOLS = {
    "tree": "triangle-down",
    "red": "square",
    "tree_p": "triangle-up",
    "red_p": "diamond",
    "li_red": "circle",
    "ld_prime": "x",
    "ld": "star",
    "lp": "hourglass",
    "sdp": "hexagon",
    "wide": "cross",
    "priced": "pentagon",
}
_DASHES = {"tree": "dot", "red": "dot", "ld_prime": "dash", "wide": "dashdot"}
#: A click only picks an instance, so the other markers do not fade.
_UNFADED = {"unselected": {"marker": {"opacity": 0.85}}}


def experiment_figure(traces: list[Any], **layout: Any) -> go.Figure:
    shared = {
        "height": 370,
        "margin": {"l": 10, "r": 10, "t": 30, "b": 10},
        "legend": {"orientation": "h", "x": 0, "y": 1, "yanchor": "bottom", "font": {"size": 14}},
        "hovermode": "closest",
        "dragmode": False,
    }
    return go.Figure(traces, {**shared, **layout})


def _tint(key: str, opacity: float) -> str:
    red, green, blue = bytes.fromhex(bound_colour(key)[1:])
    return f"rgba({red}, {green}, {blue}, {opacity})"


def _pale(key: str) -> str:
    """Light enough to carry dark text, on a dark page too."""
    return "#" + bytes(255 - round(0.6 * (255 - c)) for c in bytes.fromhex(bound_colour(key)[1:])).hex()


def _markers(key: str, size: int, **trace: Any) -> go.Scatter:
    marker = {"color": bound_colour(key), "symbol": _SYMBOLS[key], "size": size, "opacity": 0.85}
    shared = {"mode": "markers", "name": NAMES[key], "legendgroup": key, "hoverinfo": "text"}
    return go.Scatter({**shared, **_UNFADED, **trace}, marker=marker)


def _swept(points: Sequence[Point]) -> list[tuple[int, Point]]:
    return [(k, point) for k, point in enumerate(points) if point.part == SWEEP]


def _quality_axis(points: Sequence[Point]) -> dict[str, Any]:
    return {"title": quality_name(points[0]), "ticksuffix": points[0].unit, "zeroline": False}


def share_figure(points: Sequence[Point], vary: str) -> go.Figure:
    """Each bound's mean share, in a band of one standard deviation. A marker opens a typical instance."""
    swept, bands, means = _swept(points), [], []
    for key in swept[0][1].bounds if swept else ():
        known = [(k, point, share) for k, point in swept if (share := point.quality(key))]
        x = [point.x for _, point, _ in known]
        upper, lower = ([s.mean + side * s.deviation for _, _, s in known] for side in (1, -1))
        band = {"fill": "toself", "fillcolor": _tint(key, 0.16), "line": {"width": 0}, "legendgroup": key}
        bands.append(
            go.Scatter(
                band, x=x + x[::-1], y=upper + lower[::-1], mode="lines", hoverinfo="skip", showlegend=False
            )
        )
        means.append(
            _markers(
                key,
                11,
                mode="lines+markers",
                line={"color": bound_colour(key), "dash": _DASHES.get(key, "solid")},
                x=x,
                y=[share.mean for _, _, share in known],
                customdata=[[k, point.typical(key)] for k, point, _ in known],
                hovertext=[
                    f"{NAMES[key]}, {point_name(p, vary)}<br>{with_spread(s, p.unit)}" for _, p, s in known
                ],
            )
        )
    values = [point.x for _, point in swept]
    logarithmic = bool(values) and 0 < 30 * values[0] <= values[-1]
    axis = {"title": PARAMETERS[vary].title, "type": "log" if logarithmic else "linear", "zeroline": False}
    ticks = {"tickvals": values, "ticktext": list(map(brief, values))}
    return experiment_figure(bands + means, xaxis=axis | ticks, yaxis=_quality_axis(points))


def time_figure(points: Sequence[Point], vary: str) -> go.Figure:
    """A marker for each instance and bound: up is tighter, and left is quicker."""
    swept, traces = _swept(points), []
    for key in swept[0][1].bounds if swept else ():
        known = [
            (k, i, point, 1000 * result.seconds[key], share)
            for k, point in swept
            for i, (result, share) in enumerate(zip(point.results, point.qualities(key), strict=True))
            if share is not None
        ]
        traces.append(
            _markers(
                key,
                8,
                x=[time for *_, time, _ in known],
                y=[share for *_, share in known],
                customdata=[[k, i] for k, i, *_ in known],
                hovertext=[
                    f"{NAMES[key]}, {point_name(point, vary)}, instance seed {point.seeds[i]}<br>"
                    f"{brief(share)}{point.unit} in {time:.2f} ms"
                    for _, i, point, time, share in known
                ],
            )
        )
    axis = {"title": "Time (ms, logarithmic)", "type": "log", "dtick": "D2", "minorloglabels": "complete"}
    return experiment_figure(traces, xaxis=axis, yaxis=_quality_axis(points))


def map_figure(points: Sequence[Point]) -> go.Figure:
    """The bound with the highest mean in each cell of density × p."""
    cells = [(k, point, point.winner) for k, point in enumerate(points) if point.part == MAP]
    densities, processors = sorted({p.x for _, p, _ in cells}), sorted({p.p for _, p, _ in cells})
    colour = {(point.x, point.p): FIVE.index(winner.bounds[0]) for _, point, winner in cells if winner}
    scale = [((k + side) / len(FIVE), _pale(key)) for k, key in enumerate(FIVE) for side in (0, 1)]
    tiles = go.Heatmap(
        z=[[colour.get((x, p)) for x in densities] for p in processors],
        zmin=-0.5,
        zmax=len(FIVE) - 0.5,
        colorscale=scale,
        showscale=False,
        xgap=3,
        ygap=3,
        hoverinfo="skip",
    )
    # A heat map's tiles cannot be selected, so an invisible marker lies over each.
    labels = go.Scatter(
        x=[densities.index(point.x) for _, point, _ in cells],
        y=[processors.index(point.p) for _, point, _ in cells],
        mode="markers+text",
        marker={"symbol": "square", "size": 52, "color": "rgba(0, 0, 0, 0)"},
        text=[winner_text(point, "<br>") for _, point, _ in cells],
        textfont={"size": 14, "color": "#14181f"},
        customdata=[[k, point.typical(winner.bounds[0]) if winner else 0] for k, point, winner in cells],
        hovertext=[
            " = ".join(NAMES[key] for key in w.bounds) if w else "no mapping exists" for *_, w in cells
        ],
        hoverinfo="text",
        showlegend=False,
    )
    return experiment_figure(
        [tiles, labels], xaxis=_tile_axis("density", densities), yaxis=_tile_axis("p", processors)
    )


def _tile_axis(parameter: str, values: Sequence[float]) -> dict[str, Any]:
    return {
        "title": PARAMETERS[parameter].title,
        "tickvals": list(range(len(values))),
        "ticktext": [f"{value:g}" for value in values],
        "range": [-0.5, len(values) - 0.5],
        "showgrid": False,
        "zeroline": False,
    }


def difference_figure(comparison: Comparison) -> go.Figure:
    """Computed ÷ printed for every figure of the paper, table by table."""
    traces = []
    for place, key in enumerate(FIVE):
        known = [
            (row, entry.printed, entry.computed.mean)
            for row, entries in comparison.items()
            if (entry := entries.get(key) or (entries.get(GAP_CLOSED) if key == "red_p" else None))
            and entry.computed
        ]
        traces.append(
            _markers(
                key,
                8,
                x=[
                    row.table + (0 if GAP_CLOSED in comparison[row] else 0.15 * (place - 2))
                    for row, *_ in known
                ],
                y=[mean / printed for _, printed, mean in known],
                hovertext=[
                    f"{NAMES[key]}, table {row.table}: n = {row.n}, m = {row.m}, p = {row.p}<br>"
                    f"computed {mean:.1f}, printed {printed:.1f}"
                    for row, printed, mean in known
                ],
            )
        )
    close = {"type": "rect", "xref": "paper", "x0": 0, "x1": 1, "y0": 1 - CLOSE / 100, "y1": 1 + CLOSE / 100}
    ratios = [0.5, 0.75, 1, 1.5, 2, 3, 4, 6]
    return experiment_figure(
        traces,
        shapes=[{**close, "fillcolor": _tint("optimum", 0.2), "line": {"width": 0}, "layer": "below"}],
        xaxis={"title": "Table", "tickvals": TABLES, "range": [0.5, 8.5]},
        yaxis={"title": "Computed ÷ printed", "type": "log", "tickvals": ratios},
    )
