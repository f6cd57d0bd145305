"""The Bounds page's charts for a slide's own instance, and the library that draws them in the browser."""

import base64
import gzip
import json
from collections.abc import Callable
from functools import cache
from typing import TYPE_CHECKING, Any, NamedTuple

from qsapviz.model import InputError, Instance

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from qsapviz.search import Semidefinite, Wide
    from qsapviz.search.record import Record

#: For each run that a chart needs.
_SECONDS = 2.0

Stop = Callable[[], bool]


def _record(instance: Instance, stop: Stop) -> "Record":
    """With every method's result, although a proof may have come before its turn."""
    from qsapviz.search import solve
    from qsapviz.search.solving.survey import completed

    return completed(solve(instance, _SECONDS, stop=stop).record, _SECONDS, stop=stop)


def _detail(record: "Record", method: str, name: str) -> Any:
    if (found := record.detail(method)) is None:
        raise InputError(f"There is no {name} to draw. {record.skipped.get(method, '')}".rstrip())
    return found


def _bounds(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.bars import overview_chart
    from qsapviz.views.bounds.overview import rows

    record = _record(instance, stop)
    return overview_chart(rows(record), record.lower_bound, record.cost)


def _convergence(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.ascent import convergence_chart

    record = _record(instance, stop)
    chart = convergence_chart(_detail(record, "ld", "Lagrangean decomposition"), record.cost)
    return chart.update_yaxes(title_text="Lower bound")


def _li_losses(instance: Instance, _: Stop) -> "Figure":
    from qsapviz.search.bounds.li_losses import measure, unmeasured
    from qsapviz.views.bounds.li import loss_chart

    losses = measure(instance.graph, unmeasured(instance.graph, "first"), _SECONDS)
    if losses.unknown == len(losses.numbers):
        cause = "The graph is too large to measure one." if losses.numbers else "The graph is reducible."
        raise InputError(f"There is no L-I step to draw. {cause}")
    return loss_chart(instance, losses)


def _progress(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.search import solve
    from qsapviz.views.bounds.search import progress_chart

    if not (history := solve(instance, _SECONDS, stop=stop).history):
        raise InputError("The solver had nothing to do, so there is no progress to draw.")
    return progress_chart(history)


def _pruning(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.search import solve
    from qsapviz.search.exact.pruning_comparison import compare_pruning
    from qsapviz.views.bounds.search import node_chart

    mapping = solve(instance, _SECONDS, stop=stop).indices
    return node_chart(compare_pruning(instance.graph, mapping, _SECONDS / 2))


def _semidefinite(record: "Record") -> "Semidefinite":
    found: Semidefinite = _detail(record, "sdp", "semidefinite bound")
    if not found.history:
        raise InputError(f"There is no semidefinite bound to draw. {found.reason}".rstrip())
    return found


def _rise(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.beyond import rise_chart

    record = _record(instance, stop)
    return rise_chart(_semidefinite(record), record.value("ld"), record.cost)


def _leaning(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.beyond import leaning_chart

    record = _record(instance, stop)
    if (shares := _semidefinite(record).leaning) is None:
        raise InputError("The semidefinite bound had nothing left to decide.")
    return leaning_chart(instance, shares, record.mapping)


def _wide(record: "Record") -> "Wide":
    found: Wide = _detail(record, "wide", "width")
    if not found.widths:
        raise InputError(f"There is no width to draw. {found.reason}".rstrip())
    return found


def _widths(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.beyond import width_chart

    record = _record(instance, stop)
    return width_chart(_wide(record), record.value("ld"), record.cost)


def _width_costs(instance: Instance, stop: Stop) -> "Figure":
    from qsapviz.views.bounds.beyond import width_cost_chart

    return width_cost_chart(_wide(_record(instance, stop)))


class Chart(NamedTuple):
    title: str
    draw: Callable[[Instance, Stop], "Figure"]


#: Lecture files hold these names, which are those of ``qsapviz.figures``.
CHARTS = {
    "bounds": Chart("Each bound beside the optimum", _bounds),
    "convergence": Chart("The ascent of LD′ and LD", _convergence),
    "li_losses": Chart("What each L-I step lost", _li_losses),
    "progress": Chart("The interval closing over time", _progress),
    "pruning": Chart("Nodes searched with each bound", _pruning),
    "semidefinite": Chart("The semidefinite bound rising", _rise),
    "leaning": Chart("The semidefinite bound's shares", _leaning),
    "widths": Chart("The bound at each width", _widths),
    "width_costs": Chart("Memory and time at each width", _width_costs),
}


def chart_data(name: str, instance: Instance, stop: Stop) -> dict[str, Any]:
    """Plotly's ``data`` and ``layout``. The browser gives it the slide's size and colours."""
    chart = CHARTS[name].draw(instance, stop).update_layout(template="none")
    return json.loads(chart.to_json())


@cache
def packed_library() -> str:
    """The installed Plotly's script, compressed."""
    from plotly.offline import get_plotlyjs

    return base64.b64encode(gzip.compress(get_plotlyjs().encode(), 6, mtime=0)).decode()
