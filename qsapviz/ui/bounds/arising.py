"""How one of the five bounds arises, with the paper's choices or with others."""

import streamlit as st

from qsapviz.lower_bounds import BOUND_NAMES, ORDERS
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.what_if import PLACES
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.li_steps import li_steps
from qsapviz.ui.bounds.widgets import menu, switch, write
from qsapviz.ui.player.embedding import embed_run
from qsapviz.views.bounds.markup import callout
from qsapviz.views.bounds.overview import headline
from qsapviz.views.player.choices import Show

BOUND_KEY = "bounds-bound"


def arising(survey: Survey) -> None:
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        bound = switch("Bound", BOUND_NAMES, BOUND_KEY)
        summary = st.container()
    if bound == "li_red":
        li_steps(survey, controls, summary)
        return

    with controls:
        order = menu("What if arcs are taken", ORDERS, "bounds-order")
        seed, place = 0, "first"
        if order == "random":
            seed = st.number_input(
                "Shuffle", 0, 2**31 - 1, key="bounds-shuffle", width=130, persist_state="session"
            )
        if bound.endswith("_p"):
            meaning = "The linear costs are the execution costs: they depend on one process's place alone."
            place = menu("What if linear costs are", PLACES, "bounds-place", 210, help=meaning)
    chosen = Show(bound, order, seed, place)
    if survey.graph.negative_arc is not None and not bound.endswith("_p"):
        name = BOUND_NAMES[bound]
        reason = f"{name} is not applicable. {NEGATIVE_COSTS} {name}_P drops no arc and holds."
        write(callout(reason, tone="warn"))
    elif run := embed_run(str(chosen), survey):
        work.offer(run.mapping, run.value)
        with summary:
            write(headline(survey, bound, run.value, usual=not chosen.unusual))
