"""The exact search: its interval over time, the top of its tree, and its size under each pruning bound."""

import math
from collections.abc import Sequence

import plotly.graph_objects as go

from qsapviz.formats.wording import counted
from qsapviz.model import Instance
from qsapviz.search import OUTCOMES, PRUNING_BOUNDS, Progress, SearchResult, TreeNode
from qsapviz.search.exact.pruning_comparison import Comparison
from qsapviz.views.bounds.figures import GREY, clipped, figure, finite
from qsapviz.views.bounds.markup import duration, short
from qsapviz.views.palette import BOUNDS, PARTS

HEIGHT = 380
#: For each of ``OUTCOMES``: its name in the legend, its symbol and its colour.
_LOOKS = {
    "branched": ("Split", "circle", PARTS[0]),
    "searched": ("Searched further down", "triangle-down", PARTS[4]),
    "pruned": ("Pruned", "x", PARTS[5]),
    "solved": ("Solved by reductions", "diamond", BOUNDS["optimum"]),
    "open": ("Not searched yet", "circle-open", GREY),
}
#: How many full labels, and how many bare bounds, fit side by side.
_LABELS_ACROSS, _BOUNDS_ACROSS = 13, 38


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
        traces, HEIGHT, unit, "Cost", showlegend=True, hovermode="x unified", xaxis_rangemode="tozero"
    )


def search_size(result: SearchResult) -> str:
    ending = "" if result.settled else f", unfinished at a lower bound of {short(result.lower_bound)}"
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
        type="log", dtick=1, range=[-0.2, 1.55 * math.log10(max(counts, default=1)) + 0.4]
    )


def tree_places(top: Sequence[TreeNode]) -> list[tuple[float, int]]:
    """Each node's place and depth: leaves one apart from left to right, and a parent over its children."""
    children: list[list[int]] = [[] for _ in top]
    for k, node in enumerate(top[1:], 1):
        children[node.parent].append(k)
    places, leaves = [(0.0, 0)] * len(top), 0

    def place(k: int, depth: int) -> float:
        nonlocal leaves
        below = [place(child, depth + 1) for child in sorted(children[k], key=lambda c: top[c].processor)]
        places[k] = ((below[0] + below[-1]) / 2 if below else leaves, depth)
        leaves += not below
        return places[k][0]

    place(0, 0)
    return places


def _label(instance: Instance, node: TreeNode) -> str:
    choice = "Nothing fixed"
    if node.parent >= 0:
        process, processor = instance.processes[node.process], instance.processors[node.processor]
        choice = f"{clipped(process, 8)} on {clipped(processor, 8)}"
    return f"{choice}<br>bound {short(node.bound)}"


def _links(top: Sequence[TreeNode], places: list[tuple[float, int]]) -> go.Scatter:
    """Lines with right angles, which leave the sides of the nodes free for text."""
    x: list[float | None] = []
    y: list[float | None] = []
    for node, (across, depth) in zip(top[1:], places[1:], strict=True):
        x += [places[node.parent][0], places[node.parent][0], across, across, None]
        y += [depth - 1, depth - 0.4, depth - 0.4, depth, None]
    line = {"color": GREY, "width": 1}
    return go.Scatter(x=x, y=y, mode="lines", line=line, hoverinfo="skip", showlegend=False)


def tree_chart(instance: Instance, top: Sequence[TreeNode]) -> go.Figure:
    """The first levels of the tree. A node has its choice and bound written where there is room."""
    places = tree_places(top)
    width, deepest = max(x for x, _ in places) + 1, max(depth for _, depth in places)

    def text(k: int) -> str:
        x, depth = places[k]
        beside = (abs(x - other) for j, (other, level) in enumerate(places) if level == depth and j != k)
        across, bound = width / min(beside, default=width), short(top[k].bound)
        if across <= _LABELS_ACROSS:
            return _label(instance, top[k])
        return bound if across * max(3, len(bound)) <= 3 * _BOUNDS_ACROSS else ""

    traces = [_links(top, places)]
    for outcome, (name, symbol, colour) in _LOOKS.items():
        chosen = [k for k, node in enumerate(top) if node.outcome == outcome]
        traces.append(
            go.Scatter(
                x=[places[k][0] for k in chosen],
                y=[places[k][1] for k in chosen],
                name=name,
                mode="markers+text",
                marker={"symbol": symbol, "color": colour, "size": 16 if width <= 60 else 9},
                text=list(map(text, chosen)),
                textposition="middle right" if outcome == "branched" else "bottom center",
                cliponaxis=False,
                hovertext=[f"{_label(instance, top[k])}: {OUTCOMES[outcome]}" for k in chosen],
                hoverinfo="text",
            )
        )
    chart = figure(traces, HEIGHT, showlegend=True)
    chart.update_xaxes(visible=False, range=[-0.5 - width / 40, width - 0.5 + width / 40])
    return chart.update_yaxes(visible=False, range=[deepest + 0.45, -0.3])
