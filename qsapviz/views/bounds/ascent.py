"""The Lagrangean decomposition: LD′ and LD climbing from the partition bound."""

import numpy as np
import plotly.graph_objects as go

from qsapviz.lower_bounds import Lagrangean
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.views.bounds.figures import GREY, figure, finite
from qsapviz.views.palette import BOUNDS

HEIGHT = 315


def convergence_chart(result: Lagrangean, cost: float, key: str = "ld") -> go.Figure:
    """Each iteration's value and the best so far, between the partition bound and the best mapping's cost.

    With the ``key`` "ld_prime" it is of a run that ended with LD′.
    """
    ascents = {"ld_prime": result.ld_prime} | ({"ld": result.ld} if key == "ld" else {})
    traces, longest = [], max(2, *(len(ascent.values) for ascent in ascents.values()))
    for name, ascent in ascents.items():
        label, line = (
            ALL_BOUND_NAMES[name],
            {"color": BOUNDS[name], "dash": "solid" if name == "ld" else "dot"},
        )
        common = {"x0": 1, "dx": 1, "mode": "lines", "legendgroup": name}
        each = {"name": f"{label}, this iteration", "opacity": 0.45, "showlegend": False}
        traces.append(
            go.Scatter(y=finite(ascent.values), line={"color": BOUNDS[name], "width": 1}, **each, **common)
        )
        traces.append(
            go.Scatter(y=finite(ascent.best_values), name=label, line=line | {"width": 3}, **common)
        )
    for label, level, colour in (
        ("Partition", result.partition_bound, GREY),
        ("Best mapping", cost, BOUNDS["optimum"]),
    ):
        flat = {"color": colour, "dash": "dash", "width": 2}
        traces.append(go.Scatter(x=[1, longest], y=finite([level] * 2), name=label, mode="lines", line=flat))
    chart = figure(traces, HEIGHT, "Iteration (logarithmic scale)", showlegend=True, legend_font_size=13)
    low, rise = result.partition_bound, ascents[key].value - result.partition_bound
    if 0 < rise < np.inf:
        # Early iterations can dip, and the best mapping can lie, so far off that the climb would look flat.
        high = cost if cost - low <= 4 * rise else ascents[key].value
        low = low - 0.4 * rise
        chart.update_yaxes(range=[low - 0.05 * (high - low), high + 0.05 * (high - low)])
        chart.update_traces(visible=bool(high == cost), selector={"name": "Best mapping"})
    return chart.update_xaxes(type="log", tickvals=[1, 2, 5, 10, 20] if longest < 50 else [1, 10, 100, 1000])
