"""The Bounds page's charts as Plotly figures.

Each takes a solution, or else whatever ``solve`` takes, which is then solved: for 2 s unless ``time_limit`` says.
"""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from qsapviz import api
from qsapviz.model import InputError
from qsapviz.notebook.origin import origin_of
from qsapviz.words.wording import quoted

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from qsapviz.notebook.results import InstanceSolution
    from qsapviz.parametric import Variation

_SECONDS = 2.0


def bounds(result: api.Readable, **options: Any) -> "Figure":
    """Every bound beside the best mapping's cost. It also takes what ``qsapviz.bounds`` returns."""
    from qsapviz.notebook.results import InstanceBounds
    from qsapviz.search.solving.survey import completed
    from qsapviz.views.bounds import standalone

    if options or not isinstance(result, InstanceBounds):
        record = _solved(result, options).record
        if record.settled:  # a proof may have come before some methods' turn
            record = completed(record, _SECONDS)
    else:
        record = result.record
    return _alone(standalone.bounds(record))


def convergence(result: api.Readable, **options: Any) -> "Figure":
    """LD′ and LD climbing from the partition bound."""
    from qsapviz.views.bounds import standalone

    return _alone(standalone.convergence(_solved(result, options).record))


def progress(result: api.Readable, **options: Any) -> "Figure":
    """The best mapping's cost coming down and the lower bound going up."""
    from qsapviz.views.bounds.search import progress_chart

    return _alone(progress_chart(_solved(result, options).history))


def pruning(result: api.Readable, seconds_each: float | None = 1.0, **options: Any) -> "Figure":
    """How many nodes a search needs under each pruning bound. It runs those searches."""
    from qsapviz.views.bounds import standalone

    return _alone(standalone.pruning(_solved(result, options).record, seconds_each))


def li_losses(
    instance: api.Readable, pairing: str = "first", time_limit: float | None = _SECONDS, **options: Any
) -> "Figure":
    """How far each L-I step of LI_Red lowered the optimum.

    That takes a search a step, so steps are measured from the last backwards, for as long as there is time.
    """
    from qsapviz.views.bounds import standalone

    return _alone(standalone.li_losses(api.instance_of(instance, options), pairing, time_limit))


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


def semidefinite(result: api.Readable, **options: Any) -> "Figure":
    """The semidefinite bound rising, against LD and the best mapping's cost."""
    from qsapviz.views.bounds import standalone

    return _alone(standalone.semidefinite(_solved(result, options).record))


def leaning(result: api.Readable, **options: Any) -> "Figure":
    """How much each process leans to each processor in the semidefinite bound, beside the best mapping."""
    from qsapviz.views.bounds import standalone

    solution = _solved(result, options)
    return _alone(standalone.leaning(solution.instance, solution.record))


def widths(result: api.Readable, **options: Any) -> "Figure":
    """The bound of the wider reductions at each width, against LD and the best mapping's cost."""
    from qsapviz.views.bounds import standalone

    return _alone(standalone.widths(_solved(result, options).record))


def width_costs(instance: api.Readable, **options: Any) -> "Figure":
    """The memory and the time that each width takes."""
    from qsapviz.views.bounds import standalone

    return _alone(standalone.width_costs(api.instance_of(instance, options).graph))


def variation(result: "Variation") -> "Figure":
    """What ``qsapviz.vary`` returns: the optimum, or the band that holds it, and the five bounds over one number."""
    from qsapviz.views.variation import variation_chart

    return _alone(variation_chart(result))


def _solved(given: api.Readable, options: dict[str, Any]) -> "InstanceSolution":
    from qsapviz.notebook.results import InstanceSolution

    if isinstance(given, InstanceSolution) and not options:
        return given
    options.setdefault("time_limit", _SECONDS)
    return api.solve(given, **options)


def _alone(chart: "Figure") -> "Figure":
    """Off the page, a chart has no theme and no room around it."""
    margin = chart.layout.margin
    return chart.update_yaxes(ticklabelstandoff=6).update_layout(
        template="plotly_white",
        height=max(chart.layout.height + 40, 300),
        margin={"l": margin.l + 12, "r": margin.r + 16, "t": margin.t + 28, "b": margin.b + 12},
    )
