"""LD′ and LD: their run in the player, and both climbs on one chart."""

import math

import streamlit as st

from qsapviz.lower_bounds import LINEAR_COSTS, Lagrangean
from qsapviz.model.numbers import brief
from qsapviz.search import ALL_BOUND_NAMES
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, menu, switch, write
from qsapviz.ui.player.embedding import embed_run
from qsapviz.views.bounds import ascent
from qsapviz.views.bounds.markup import aside, callout, tag
from qsapviz.views.player.choices import Show

METHOD_KEY = "bounds-method"
_PARTITIONS = {"red_p": "reducible (Red_P's)", "tree_p": "trees (Tree_P's)"}
_STARTS = {"spread": "shared evenly", "first": "in the first part"}
_IDEA = (
    "The parts of a partition may put a process on different processors. Multipliers are prices, added to "
    "its costs in some parts and taken off in others, that push the parts to agree. Any prices give a lower "
    "bound. LD gives a process a price λ for each processor; LD′ gives it one price μ, times the processor's "
    "number."
)


def decomposition(survey: Survey, running: bool) -> None:
    if survey.reducible:
        write(aside(_IDEA), callout("This graph is reducible: with one part, LD′ and LD are the optimum."))
        return
    with st.container(horizontal=True, vertical_alignment="bottom"):
        method = switch("Bound", {key: ALL_BOUND_NAMES[key] for key in ("ld", "ld_prime")}, METHOD_KEY)
        summary = st.container()
        kind = menu("What if the parts are", _PARTITIONS, "bounds-partition")
        starts = "\n".join(f"- {_STARTS[key].capitalize()}: {words}." for key, words in LINEAR_COSTS.items())
        start = menu("What if linear costs start", _STARTS, "bounds-start", help=starts)
    run = embed_run(str(Show(method, parts=kind, start=start)), survey)
    if run and run.value > -math.inf:
        work.offer(run.mapping, run.value)
        with summary:
            value = tag("strong", f"{run.title} = {brief(run.value)}.")
            write(callout(value, " Press Play to watch it rise.", data_testid="bound"))
    if not running and (result := survey.lagrangean) and len(result.ld.values):
        _both(result, survey.cost)


def _both(result: Lagrangean, cost: float) -> None:
    left, right = st.columns([3, 2], vertical_alignment="center")
    with left:
        figure = ascent.convergence_chart(result, cost)
        chart(figure, "bounds-convergence", "LD′ and LD rising from the partition bound")
    with right:
        reached = (
            f"In the solver's run, from {brief(result.partition_bound)}, the bound of {len(result.parts)} parts, "
            f"LD′ reached {brief(result.ld_prime.value)} and LD {brief(result.ld.value)}."
        )
        write(
            callout(reached), aside(_IDEA, " Thin lines are each iteration, and thick ones the best so far.")
        )
