"""One number changed: the optimum's pieces in words, and with the bounds as a chart."""

from typing import TYPE_CHECKING, Any

import numpy as np

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.model import Instance, Ints, format_number
from qsapviz.model.capacity import why_impossible
from qsapviz.model.numbers import brief
from qsapviz.parametric import Curve, Variation
from qsapviz.parametric.lines import Line, height
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import BOUNDS
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

_MOST_NAMED = 10


def summary(variation: Variation) -> str:
    """What is proved over the whole range."""
    pieces, span = variation.pieces, _span(variation.start, variation.end)
    if variation.status == "infeasible":
        why = (
            why_impossible(variation.number.instance) or "every mapping is forbidden or overloads a processor"
        )
        return f"The instance is infeasible, whatever {variation.number.label} is: {why}."
    if not pieces:
        return "No mapping that is allowed has been found yet; one may exist."
    if variation.status == "optimal":
        if len(pieces) == 1:
            return f"One mapping is optimal all the way {span}."
        return f"The optimal mapping changes {_times(len(pieces) - 1)} {span}. Each piece is proved."
    widest = max(y - height(variation.floor, x) for x, y in variation.ceiling)
    proved = sum(piece.proved for piece in pieces)
    exact = variation.lowered or variation
    if not any(piece.line.exceeds(height(exact.floor, x), x) for piece in exact.pieces for x in piece[:2]):
        return (
            "The largest costs drown the smallest in rounding error, so the pieces may hide others that are a "
            f"little cheaper. Proved: {proved} of {counted(len(pieces), 'piece')}."
        )
    return (
        f"The optimum lies in a band, at most {brief(widest)} below the cheapest mapping found. "
        f"Proved: {proved} of {counted(len(pieces), 'piece')}."
    )


def stays_optimal(variation: Variation, mapping: Ints, subject: str = "The present mapping") -> str:
    """Over what range a mapping is optimal. The range's own ends limit what can be said."""
    found, label = variation.optimal_range(mapping), variation.number.label
    if found is None:
        return f"{subject} is not optimal anywhere {_span(variation.start, variation.end)}."
    low, high = found
    covering = [piece for piece in variation.pieces if piece.start <= low and high <= piece.end]
    claim = "optimal" if any(piece.proved for piece in covering) else "the cheapest known"
    if low == high:
        return f"{subject} is {claim} only where {label} is {format_number(low)}, in this range."
    ends = {variation.start: "lower", variation.end: "higher"}
    beyond = " or ".join(word for x, word in ends.items() if x in found)
    return f"{subject} stays {claim} while {label} goes {_span(low, high)}{f', and perhaps {beyond}' * bool(beyond)}."


def findings(variation: Variation) -> list[str]:
    """What x is, and then all that there is to say beside the table of pieces."""
    number, value = variation.number, variation.number.value
    said = [f"x is {number.label}" + ("." if value is None else f", which is now {format_number(value)}.")]
    if value is not None and (piece := variation.piece_at(value)):
        said.append(stays_optimal(variation, piece.mapping, f"The mapping for x = {format_number(value)}"))
    return [*said, *jump_notes(variation), summary(variation)]


def line_text(line: Line) -> str:
    """As in "12 + 3x"."""
    if not line.slope:
        return format_number(line.intercept)
    slope = "" if abs(line.slope) == 1 else format_number(abs(line.slope))
    return f"{format_number(line.intercept)} {'+' if line.slope > 0 else '−'} {slope}x"


def placements(instance: Instance, mapping: Ints, before: Ints | None = None) -> str:
    """Where the processes are; or, after another mapping, those that have moved."""
    processes, processors = short_names(instance.processes), short_names(instance.processors)
    moved = np.arange(instance.n) if before is None else np.flatnonzero(mapping != before)
    named = ", ".join(f"{processes[i]} → {processors[mapping[i]]}" for i in moved[:_MOST_NAMED])
    return named + f" and {len(moved) - _MOST_NAMED:,} more" * (len(moved) > _MOST_NAMED)


def piece_rows(variation: Variation) -> list[list[str]]:
    """A table with its head: a row for each piece."""
    instance, mappings = variation.number.instance, [None, *(piece.mapping for piece in variation.pieces)]
    return [["From", "To", "Cost at x", "Proved", "Mapping, then what moves"]] + [
        [
            *map(format_number, (piece.start, piece.end)),
            line_text(piece.line),
            "yes" if piece.proved else "no",
            placements(instance, piece.mapping, before),
        ]
        for piece, before in zip(variation.pieces, mappings, strict=False)
    ]


def jump_notes(variation: Variation) -> list[str]:
    """A sentence for each bound that jumps."""
    return [
        f"{BOUND_NAMES[key]} jumps at {', '.join(format_number(jump.at) for jump in curve.jumps)}, where its "
        f"{'graph' if key == 'li_red' else 'subgraph'} changes."
        for key, curve in variation.bounds.items()
        if curve.jumps
    ]


def variation_chart(variation: Variation) -> "Figure":
    """The optimum, or the band that holds it, above the five bounds. Circles mark jumps."""
    import plotly.graph_objects as go

    from qsapviz.views.bounds.figures import GREY, figure

    def trace(points: Any, **style: Any) -> go.Scatter:
        return go.Scatter(x=[x for x, _ in points], y=[y for _, y in points], **style)

    colour, proved, number = BOUNDS["optimum"], variation.status == "optimal", variation.number
    traces = []
    if variation.pieces and not proved:
        band = {"fill": "toself", "fillcolor": colour, "opacity": 0.2, "mode": "none", "hoverinfo": "skip"}
        traces.append(trace(variation.ceiling + variation.floor[::-1], name="The optimum lies here", **band))
    traces.append(
        trace(
            variation.ceiling,
            name="Optimum" if proved else "Cheapest mapping found",
            mode="lines+markers",
            line={"color": colour, "width": 5},
            marker={"size": 10},
            hovertext=[chart_text(row[-1]) for row in piece_rows(variation)[1:]],
        )
    )
    for (key, curve), dash in zip(
        variation.bounds.items(), ("dot", "dot", "dash", "solid", "dashdot"), strict=True
    ):
        shared = {"name": BOUND_NAMES[key], "legendgroup": key}
        broken = [point for stretch in curve.stretches for point in (*stretch, (None, None))]
        traces.append(trace(broken, mode="lines", line={"color": BOUNDS[key], "dash": dash}, **shared))
        marker = {"color": BOUNDS[key], "symbol": "circle-open", "size": 9}
        traces.append(trace(_jump_points(curve), mode="markers", marker=marker, showlegend=False, **shared))
    title = number.label[0].upper() + number.label[1:]
    chart = figure(traces, 400, chart_text(title), "Cost", showlegend=True)
    if number.value is not None and variation.start <= number.value <= variation.end:
        chart.add_vline(number.value, line={"color": GREY, "dash": "dot"}, annotation_text="as it stands")
    return chart


def _jump_points(curve: Curve) -> list[tuple[float, float]]:
    return [(jump.at, y) for jump in curve.jumps for y in jump[1:] if y is not None]


def _span(start: float, end: float) -> str:
    return f"from {format_number(start)} to {format_number(end)}"


def _times(count: int) -> str:
    return {1: "once", 2: "twice"}.get(count, f"{count} times")
