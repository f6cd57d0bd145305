"""A mapping to try moves on."""

import math
from collections.abc import Sequence
from typing import Any

import numpy as np
import plotly.graph_objects as go

from qsapviz.model import Floats, Instance, Ints
from qsapviz.model.numbers import brief
from qsapviz.model.topology import Point
from qsapviz.search.bounds.rounding import difference
from qsapviz.views.bounds.figures import GREY, figure, finite, named_ticks
from qsapviz.views.bounds.markup import signed
from qsapviz.views.bounds.parts import drawn_whole, uncluttered
from qsapviz.views.charts import chart_text
from qsapviz.views.palette import processor_colour
from qsapviz.views.picture import MOST_ARC_TEXTS, picture


def mapping_picture(
    instance: Instance, positions: Sequence[Point], mapping: Ints, best: Ints, chosen: int
) -> dict[str, Any]:
    """Processes to pick, and on each arc what it costs. A dense graph has only the chosen process's arcs."""
    graph = instance.graph
    near = np.flatnonzero((graph.ends == chosen).any(axis=1)).tolist()
    data = picture(instance, positions, mapping, None if drawn_whole(instance) else near)
    costs, few = graph.arc_costs(mapping), len(data["arcs"]) <= MOST_ARC_TEXTS
    for arc in data["arcs"]:
        cost = brief(costs[arc["id"]])
        arc.update(text=cost if few else "", title=f"{arc['title']} costs {cost}")
        arc.update(
            {"colour": "var(--accent)", "width": 3 if few else 2} if arc["id"] in near else {"width": 1}
        )
    for i, node in enumerate(data["nodes"]):
        node.update(pickable=True, look="picked" if i == chosen else "")
        if mapping[i] != best[i]:
            node["badge"] = "≠"
    return uncluttered(data) | {"label": "The mapping"}


def move_chart(instance: Instance, costs: Floats, here: int) -> go.Figure:
    """What moving a process to each processor adds; from a forbidden mapping, the cost that it leads to."""
    feasible = costs[here] < math.inf
    values = [difference(cost, costs[here]) if feasible else cost for cost in costs.tolist()]
    texts = [
        "here" if r == here else "forbidden" if x == math.inf else signed(x) if feasible else brief(x)
        for r, x in enumerate(values)
    ]
    bars = go.Bar(
        y=[value or 0.0 for value in finite(values)],
        text=[text if instance.p <= 8 else "▼" * (r == here) for r, text in enumerate(texts)],
        textposition="outside",
        textfont={"size": 14},
        constraintext="none",
        cliponaxis=False,
        marker={"color": list(map(processor_colour, range(instance.p))), "line": {"color": GREY, "width": 1}},
        hovertext=[
            chart_text(f"{name}: {text}") for name, text in zip(instance.processors, texts, strict=True)
        ],
        hoverinfo="text",
        customdata=[[r] for r in range(instance.p)],
    )
    chart = figure(
        [bars], 230, y="Change in cost" if feasible else "Cost", margin_t=22, hovermode="x", dragmode=False
    )
    return chart.update_xaxes(named_ticks(instance.processors, 8))


def mapping_columns(instance: Instance, mapping: Ints) -> dict[str, Any]:
    return {
        "Process": instance.processes,
        "Processor": [instance.processors[r] for r in mapping.tolist()],
        "Execution": instance.execution[np.arange(instance.n), mapping],
    }
