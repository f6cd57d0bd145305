"""LD′ and LD, iteration by iteration."""

import math

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import LINEAR_COSTS, Iterate, Lagrangean, arc_order, lagrangean, partition
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, menu, switch, write
from qsapviz.ui.components import mount
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds import ascent
from qsapviz.views.bounds.markup import aside, callout, short, tag
from qsapviz.views.bounds.parts import MOST_ANNOTATED

METHOD_KEY = "bounds-method"
_PARTITIONS = {"red_p": "reducible (Red_P's)", "tree_p": "trees (Tree_P's)"}
_STARTS = {"spread": "shared evenly", "first": "in the first part"}
_IDEA = (
    "The parts of a partition may put a process on different processors. Multipliers are prices, added to "
    "its costs in some parts and taken off in others, that push the parts to agree. Any prices give a lower "
    "bound (thin lines; thick ones are the best so far). LD gives a process a price λ for each processor; "
    "LD′ gives it one price μ, times the processor's number."
)


def decomposition(survey: Survey, running: bool) -> None:
    if survey.reducible:
        write(aside(_IDEA), callout("This graph is reducible: with one part, LD′ and LD are the optimum."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom", gap="medium"):
        method = switch("Bound", {key: ALL_BOUND_NAMES[key] for key in ("ld", "ld_prime")}, METHOD_KEY)
        slider = st.container()
        kind = menu("What if the parts are", _PARTITIONS, "bounds-partition")
        starts = "\n".join(f"- {_STARTS[key].capitalize()}: {words}." for key, words in LINEAR_COSTS.items())
        start = menu("What if linear costs start", _STARTS, "bounds-start", help=starts)
    result = survey.lagrangean
    if (kind, start) != ("red_p", "spread"):
        job = _variant(survey, kind, start)
        result, running = job.result, job.active
    if result is None or not len(result.ld.values) + len(result.ld_prime.values):
        if survey.bounds["red_p"] == math.inf:
            write(
                callout("One part alone has no mapping without a forbidden choice, so no prices are needed.")
            )
        else:
            write(
                callout(
                    "No iteration has finished" + (" yet." if running else ". A longer run may get further.")
                )
            )
        write(aside(_IDEA))
        return

    iterates = {x.iteration + 1: x for x in (result.ld if method == "ld" else result.ld_prime).iterates}
    number = min(iterates, default=0)
    if len(iterates) > 1:
        key = f"bounds-iteration-{state.revision()}-{method}-{kind}-{start}"
        number = slider.select_slider("Iteration", list(iterates), key=key)
    iterate = iterates.get(number)
    write(_summary(result, ALL_BOUND_NAMES[method], iterate))
    curves, graph, prices = st.columns([9, 10, 8])
    with curves:
        figure = ascent.convergence_chart(result, survey.cost, method, iterate)
        chart(figure, "bounds-convergence", "LD′ and LD rising from the partition bound")
    if iterate:
        with graph:
            _disagreement(iterate)
        with prices:
            _multipliers(iterate)
    write(aside(_IDEA))


def _variant(survey: Survey, kind: str, start: str) -> Job:
    graph, seconds = survey.graph, work.short_run()

    def climb(job: Job) -> Lagrangean:
        parts = partition(graph, arc_order(graph), forests=kind == "tree_p")
        return lagrangean(
            graph, parts, linear_costs=start, time_limit=seconds, stop=job.should_stop, report=job.report
        )

    job = work.watched("bounds-variant", (kind, start), climb, "Raising LD′ and LD", seconds)
    if result := job.result:
        work.offer(result.mapping, result.ld.value)
    return job


def _summary(result: Lagrangean, name: str, iterate: Iterate | None) -> str:
    reached = (
        f"From {short(result.partition_bound)}, the bound of {len(result.parts)} parts, LD′ reaches "
        f"{short(result.ld_prime.value)} and LD {short(result.ld.value)}. "
    )
    if iterate is None:
        return callout(reached, f"No iteration of {name} was recorded.", data_testid="iteration")
    count = len(iterate.disagreeing)
    agreement = f"disagree on {counted(count, 'process')}" if count else "agree on every process"
    now = (
        f"Iteration {iterate.iteration + 1:,} of {name} gives {short(iterate.value)}; the parts {agreement}."
    )
    return callout(reached, tag("strong", now), data_testid="iteration")


def _disagreement(iterate: Iterate) -> None:
    instance = state.current()
    if instance.n <= MOST_ANNOTATED:
        mount(
            "picture",
            ascent.disagreement_picture(instance, state.positions(), iterate),
            "bounds-disagreement",
        )
    else:
        st.dataframe(
            ascent.disagreement_columns(instance, iterate),
            height=ascent.HEIGHT,
            alt="Where the parts disagree",
        )


def _multipliers(iterate: Iterate) -> None:
    part = 0
    if iterate.multipliers.ndim == 3:
        names = {k: f"Multipliers λ of part {k + 1}" for k in range(len(iterate.multipliers))}
        part = menu("Multipliers", names, "bounds-priced", 260, label_visibility="collapsed")
    else:
        write(tag("p", "Multipliers μ"))
    figure = ascent.multiplier_chart(state.current(), iterate, part)
    chart(figure.update_layout(height=ascent.HEIGHT - 50), "bounds-multipliers", "The multipliers")
