"""The Bounds page's charts as Plotly figures.

Each takes a solution, or else whatever ``solve`` takes, which is then solved: for 2 s unless ``time_limit`` says.
"""

from collections.abc import Hashable
from typing import TYPE_CHECKING, Any

from qsapviz import api
from qsapviz.model import InputError, Instance
from qsapviz.notebook.origin import origin_of
from qsapviz.words.wording import quoted

if TYPE_CHECKING:
    from plotly.graph_objects import Figure

    from qsapviz.notebook.results import InstanceSolution
    from qsapviz.parametric import Variation
    from qsapviz.search import Semidefinite, Wide

_SECONDS = 2.0


def bounds(result: api.Readable, **options: Any) -> "Figure":
    """Every bound beside the best mapping's cost. It also takes what ``qsapviz.bounds`` returns."""
    from qsapviz.notebook.results import InstanceBounds
    from qsapviz.search.solving.survey import completed
    from qsapviz.views.bounds.bars import overview_chart
    from qsapviz.views.bounds.overview import rows

    if options or not isinstance(result, InstanceBounds):
        record = _solved(result, options).record
        if record.settled:  # a proof may have come before some methods' turn
            record = completed(record, _SECONDS)
    else:
        record = result.record
    return _alone(overview_chart(rows(record), record.lower_bound, record.cost))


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
    """How far each L-I step of LI_Red lowered the optimum.

    That takes a search a step, so steps are measured from the last backwards, for as long as there is time.
    """
    from qsapviz.search.bounds.li_losses import measure, unmeasured
    from qsapviz.views.bounds.li import loss_chart

    instance = api.instance_of(instance, options)
    losses = measure(instance.graph, unmeasured(instance.graph, pairing), time_limit)
    if not losses.numbers:
        raise InputError("The graph is reducible, so LI_Red takes no L-I step and loses nothing.")
    if losses.unknown == len(losses.numbers):
        raise InputError("No L-I step could be measured in time. Give a longer time_limit.")
    return _alone(loss_chart(instance, losses))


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
    from qsapviz.views.bounds.beyond import rise_chart

    solution = _solved(result, options)
    return _alone(rise_chart(_semidefinite(solution), solution.bounds["ld"], solution.cost))


def leaning(result: api.Readable, **options: Any) -> "Figure":
    """How much each process leans to each processor in the semidefinite bound, beside the best mapping."""
    from qsapviz.views.bounds.beyond import leaning_chart

    solution = _solved(result, options)
    shares = _semidefinite(solution).leaning
    if shares is None:
        raise InputError("The semidefinite bound had nothing left to decide.")
    return _alone(leaning_chart(solution.instance, shares, solution.indices))


def widths(result: api.Readable, **options: Any) -> "Figure":
    """The bound of the wider reductions at each width, against LD and the best mapping's cost."""
    from qsapviz.views.bounds.beyond import width_chart

    solution = _solved(result, options)
    return _alone(width_chart(_every_width(solution.instance), solution.bounds["ld"], solution.cost))


def width_costs(instance: api.Readable, **options: Any) -> "Figure":
    """The memory and the time that each width takes."""
    from qsapviz.views.bounds.beyond import width_cost_chart

    return _alone(width_cost_chart(_every_width(api.instance_of(instance, options))))


def variation(result: "Variation") -> "Figure":
    """What ``qsapviz.vary`` returns: the optimum, or the band that holds it, and the five bounds over one number."""
    from qsapviz.views.variation import variation_chart

    return _alone(variation_chart(result))


def _semidefinite(solution: "InstanceSolution") -> "Semidefinite":
    """The solution's own, unless a proof came first or cut it short."""
    from qsapviz.search.solving.solver import run_alone

    found = solution.semidefinite
    if found is None or not found.history or (solution.settled and not found.converged):
        record = run_alone("sdp", solution.instance.graph, _SECONDS)
        if (found := record.detail("sdp")) is None:
            raise InputError(
                f"There is no semidefinite bound to draw. {record.skipped.get('sdp', '')}".rstrip()
            )
    if not found.history:
        raise InputError(f"There is no semidefinite bound to draw. {found.reason}".rstrip())
    return found


def _every_width(instance: Instance) -> "Wide":
    from qsapviz.search import wide_bound

    found = wide_bound(instance.graph, time_limit=_SECONDS)
    if not found.widths:
        raise InputError(f"There is no width to draw. {found.reason}".rstrip())
    return found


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
