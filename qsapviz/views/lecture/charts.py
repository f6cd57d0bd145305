"""The Bounds page's charts for a slide's own instance, and the library that draws them in the browser."""

import base64
import gzip
import json
from functools import cache
from typing import TYPE_CHECKING, Any

from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import InputError, Instance

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

#: Each chart's title. Lecture files hold these names, which are those of ``qsapviz.figures``.
CHARTS = {
    "bounds": "Each bound beside the optimum",
    "convergence": "The ascent of LD′ and LD",
    "li_losses": "What each L-I step lost",
    "progress": "The interval closing over time",
    "pruning": "Nodes searched with each bound",
    "semidefinite": "The semidefinite bound rising",
    "leaning": "The semidefinite bound's shares",
    "widths": "The bound at each width",
    "width_costs": "Memory and time at each width",
}


def _chart(name: str, instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.search import solve
    from qsapviz.search.solving.survey import completed
    from qsapviz.views.bounds import standalone
    from qsapviz.views.bounds.search import progress_chart

    if name == "li_losses":
        return standalone.li_losses(instance)
    if name == "width_costs":
        return standalone.width_costs(instance.graph, stop)
    solution = solve(instance, standalone.SECONDS, stop=stop)
    if name == "progress":
        if not solution.history:
            raise InputError("The solver had nothing to do, so there is no progress to draw.")
        return progress_chart(solution.history)
    if name == "pruning":
        return standalone.pruning(solution.record, standalone.SECONDS / 2, stop)
    # A proof may have come before some methods' turn.
    record = completed(solution.record, standalone.SECONDS, stop=stop)
    if name == "bounds":
        return standalone.bounds(record)
    if name == "leaning":
        return standalone.leaning(instance, record, stop)
    draw = {
        "convergence": standalone.convergence,
        "semidefinite": standalone.semidefinite,
        "widths": standalone.widths,
    }
    return draw[name](record, stop)


def chart_data(name: str, instance: Instance, stop: Stop) -> dict[str, Any]:
    """Plotly's ``data`` and ``layout``. The browser gives it the slide's size and colours."""
    chart = _chart(name, instance, stop).update_layout(template="none")
    return json.loads(chart.to_json())


@cache
def packed_library() -> str:
    """The installed Plotly's script, compressed."""
    from plotly.offline import get_plotlyjs

    return base64.b64encode(gzip.compress(get_plotlyjs().encode(), 6, mtime=0)).decode()
