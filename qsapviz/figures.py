"""The Bounds page's charts as Plotly figures.

Each takes a solution, or else whatever ``solve`` takes, which is then solved: for 2 s unless ``time_limit`` says.
"""

import re
from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from qsapviz import api
from qsapviz.formats.wording import quoted
from qsapviz.model import InputError
from qsapviz.notebook.origin import origin_of

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from qsapviz.notebook.results import InstanceSolution

_SECONDS = 2.0


def bounds(result: api.Readable, **options: Any) -> "Figure":
    """Every bound beside the best mapping's cost. It also takes what ``qsapviz.bounds`` returns."""
    from qsapviz.notebook.results import survey_of
    from qsapviz.views.bounds.overview import overview_chart

    survey = (None if options else survey_of(result)) or survey_of(_solved(result, options))
    assert survey is not None
    chart = overview_chart(survey, running=False)
    # On the page, a click on a bar opens its tab.
    chart.for_each_trace(lambda x: x.update(hovertemplate=_without_click(x.hovertemplate)))
    return _alone(chart)


def convergence(result: api.Readable, **options: Any) -> "Figure":
    """LD′ and LD climbing from the partition bound."""
    from qsapviz.views.bounds.ascent import convergence_chart

    solution = _solved(result, options)
    ascent = solution.lagrangean
    if ascent is None:  # the solution was proved before LD's turn
        from qsapviz.lower_bounds import lagrangean

        parts = api.bounds(solution.instance).details["red_p"].parts
        ascent = lagrangean(solution.instance.graph, parts, time_limit=_SECONDS)
    return _alone(convergence_chart(ascent, solution.cost).update_yaxes(title_text="Lower bound"))


def progress(result: api.Readable, **options: Any) -> "Figure":
    """The best mapping's cost coming down and the lower bound going up."""
    from qsapviz.views.bounds.search import progress_chart

    return _alone(progress_chart(_solved(result, options).history))


def pruning(result: api.Readable, seconds_each: float | None = 1.0, **options: Any) -> "Figure":
    """How many nodes a search needs under each pruning bound. It runs those searches."""
    from qsapviz.search.exact.pruning_comparison import compare_pruning
    from qsapviz.views.bounds.search import node_chart

    solution = _solved(result, options)
    return _alone(node_chart(compare_pruning(solution.instance.graph, solution.indices, seconds_each)))


def li_losses(
    instance: api.Readable, pairing: str = "first", time_limit: float | None = _SECONDS, **options: Any
) -> "Figure":
    """What each L-I step of LI_Red lost. Steps are measured from the last backwards, for as long as there is time."""
    from qsapviz.search.bounds.li_losses import measure, unmeasured
    from qsapviz.views.bounds.li import loss_chart

    instance = api.instance_of(instance, options)
    losses = measure(instance.graph, unmeasured(instance.graph, pairing), time_limit)
    if not losses.numbers:
        raise InputError("The graph is reducible, so LI_Red takes no L-I step and loses nothing.")
    if losses.unknown == len(losses.numbers):
        raise InputError("No L-I step could be measured in time. Give a longer time_limit.")
    return _alone(loss_chart(instance, losses, shown=-1))


def moves(result: api.Readable, process: Hashable, **options: Any) -> "Figure":
    """What it would cost to move one process, a node or a name, from where the best mapping has it."""
    from qsapviz.search.mappings.single_moves import move_costs
    from qsapviz.views.bounds.mapping import move_chart

    solution = _solved(result, options)
    instance, mapping = solution.instance, solution.indices
    if mapping is None:
        raise InputError("There is no mapping to move a process in.")
    among = next((x for x in (origin_of(instance).nodes, instance.processes) if process in x), None)
    if among is None:
        raise InputError(f"There is no process {quoted(process)}.")
    i = list(among).index(process)
    return _alone(move_chart(instance, move_costs(instance.graph, mapping, i), int(mapping[i])))


def _solved(given: api.Readable, options: dict[str, Any]) -> "InstanceSolution":
    from qsapviz.notebook.results import InstanceSolution

    if isinstance(given, InstanceSolution) and not options:
        return given
    return api.solve(given, **{"time_limit": _SECONDS} | options)


def _without_click(template: str | None) -> str | None:
    return template and re.sub(r"<br>Click[^<]*", "", template)


def _alone(chart: "Figure") -> "Figure":
    """Off the page, a chart has no theme and no room around it."""
    margin = chart.layout.margin
    return chart.update_layout(
        template="plotly_white",
        height=max(chart.layout.height + 40, 300),
        margin={"l": margin.l + 12, "r": margin.r + 16, "t": margin.t + 28, "b": margin.b + 12},
    )
