"""Charts for notebooks and slides. Each runs what the record lacks, or says why it cannot be drawn."""

from plotly.graph_objects import Figure

from qsapviz.lower_bounds import five_bounds, lagrangean
from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import CostGraph, InputError, Instance
from qsapviz.search import Record, Semidefinite, Wide, wide_bound
from qsapviz.search.bounds.li_losses import measure, unmeasured
from qsapviz.search.exact.pruning_comparison import compare_pruning
from qsapviz.search.solving.solver import run_alone
from qsapviz.views.bounds.ascent import convergence_chart
from qsapviz.views.bounds.bars import overview_chart
from qsapviz.views.bounds.beyond import leaning_chart, rise_chart, width_chart, width_cost_chart
from qsapviz.views.bounds.li import loss_chart
from qsapviz.views.bounds.overview import rows
from qsapviz.views.bounds.search import node_chart

#: For each run that a chart needs.
SECONDS = 2.0


def bounds(record: Record) -> Figure:
    return overview_chart(rows(record), record.lower_bound, record.cost)


def convergence(record: Record, stop: Stop | None = None) -> Figure:
    if (ascent := record.detail("ld")) is None:  # a proof came before LD's turn
        parts = five_bounds(record.graph).details["red_p"].parts
        ascent = lagrangean(record.graph, parts, time_limit=SECONDS, stop=stop)
    return convergence_chart(ascent, record.cost).update_yaxes(title_text="Lower bound")


def pruning(record: Record, seconds_each: float | None, stop: Stop | None = None) -> Figure:
    return node_chart(compare_pruning(record.graph, record.mapping, seconds_each, stop))


def li_losses(instance: Instance, pairing: str = "first", time_limit: float | None = SECONDS) -> Figure:
    losses = measure(instance.graph, unmeasured(instance.graph, pairing), time_limit)
    if not losses.numbers:
        raise InputError("The graph is reducible, so LI_Red takes no L-I step and loses nothing.")
    if losses.unknown == len(losses.numbers):
        raise InputError(f"No L-I step could be measured within the time_limit of {time_limit:g} s.")
    return loss_chart(instance, losses)


def semidefinite(record: Record, stop: Stop | None = None) -> Figure:
    return rise_chart(_semidefinite(record, stop), record.value("ld"), record.cost)


def leaning(instance: Instance, record: Record, stop: Stop | None = None) -> Figure:
    if (shares := _semidefinite(record, stop).leaning) is None:
        raise InputError("The semidefinite bound had nothing left to decide.")
    return leaning_chart(instance, shares, record.mapping)


def widths(record: Record, stop: Stop | None = None) -> Figure:
    return width_chart(_every_width(record.graph, stop), record.value("ld"), record.cost)


def width_costs(graph: CostGraph, stop: Stop | None = None) -> Figure:
    return width_cost_chart(_every_width(graph, stop))


def _semidefinite(record: Record, stop: Stop | None) -> Semidefinite:
    """The record's own, unless a proof came first or cut it short."""
    found: Semidefinite | None = record.detail("sdp")
    if found is None or not found.history or (record.settled and not found.converged):
        record = run_alone("sdp", record.graph, SECONDS, stop=stop)
        found = record.detail("sdp")
    if found is None or not found.history:
        raise InputError(f"There is no semidefinite bound to draw. {record.skipped.get('sdp', '')}".rstrip())
    return found


def _every_width(graph: CostGraph, stop: Stop | None) -> Wide:
    found = wide_bound(graph, time_limit=SECONDS, stop=stop)
    if not found.widths:
        raise InputError(f"There is no width to draw. {found.reason}".rstrip())
    return found
