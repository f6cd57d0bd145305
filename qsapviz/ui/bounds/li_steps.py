"""How LI_Red arises: its L-I steps, and what each lost."""

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qsapviz.lower_bounds.what_if import as_instance
from qsapviz.reduction import PAIRINGS
from qsapviz.search.bounds.li_losses import Losses, measure, unmeasured
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, menu, open_in_stepper, usual_places, write
from qsapviz.ui.player.embedding import embed_run
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds import li
from qsapviz.views.bounds.markup import aside
from qsapviz.views.bounds.overview import headline
from qsapviz.views.player.choices import Show

_RULES = {
    "first": "the first two",
    "heaviest": "the heaviest two",
    "lightest": "the lightest two",
    "triangle": "two that close a triangle",
}
_LONGER = 30.0  # seconds


def li_steps(survey: Survey, controls: DeltaGenerator, summary: DeltaGenerator) -> None:
    graph = survey.graph
    with controls:
        rules = "\n".join(f"- {_RULES[rule].capitalize()}: {words}." for rule, words in PAIRINGS.items())
        pairing = menu("What if L-I pairs these arcs", _RULES, "bounds-pairing", 240, help=rules)
    fresh = work.computed("bounds-li", pairing, lambda: unmeasured(graph, pairing))
    if fresh is None:
        return
    work.offer(None, fresh.bound)
    with summary:
        write(headline(survey, "li_red", fresh.bound, usual=pairing == "first"))
    player = st.container()
    if not fresh.numbers:
        write(aside("This graph is reducible, so no L-I step is needed and nothing is lost."))
    else:
        left, right = st.columns([6, 5])
        with right:
            losses = _measured(survey, fresh, pairing)
        with left:
            k = _steps(losses, pairing)
        with right:
            write(li.step_note(state.current(), losses, k))
            if st.button("Watch this step in the stepper", icon=":material/play_circle:"):
                moves = () if pairing == "first" else losses.plan.moves
                whole = as_instance(state.current(), f"LI_Red: {state.current().name}")
                open_in_stepper(whole, usual_places(), moves, losses.numbers[k] + 1)
    with player:
        embed_run(str(Show("li_red", pairing=pairing)), survey)


def _measured(survey: Survey, fresh: Losses, pairing: str) -> Losses:
    if not work.is_quick():
        write(aside("The instance is too large to measure what each step lost: that needs exact optima."))
        return fresh
    settings = state.revision(), pairing
    seconds = _LONGER if st.session_state.get("bounds-longer") == settings else work.short_run()

    def run(job: Job) -> Losses:
        return measure(survey.graph, fresh, seconds, job.should_stop, job.report)

    job = work.watched("bounds-measuring", (pairing, seconds), run, "Measuring the losses", seconds)
    losses: Losses = job.result or fresh
    if not job.active:
        with st.container(horizontal=True, vertical_alignment="center"):
            write(li.loss_summary(losses))
            if losses.unknown and seconds < _LONGER and job.status == "done":
                st.button(
                    "Measure longer", on_click=st.session_state.update, args=({"bounds-longer": settings},)
                )
    return losses


def _steps(losses: Losses, pairing: str) -> int:
    """The chart of losses and the controls under it. Returns the step that is chosen."""
    instance, count, bars = state.current(), len(losses.numbers), st.container()
    key = f"bounds-step-{state.revision()}-{pairing}"
    st.session_state.setdefault(key, losses.worst + 1)
    k = st.slider("L-I step", 1, count, key=key) - 1 if count > 1 else 0
    if losses.unknown < count:
        with bars:
            figure, alt = li.loss_chart(instance, losses, k), "What each L-I step lost"
            chart(figure, "bounds-losses", alt, lambda k: st.session_state.update({key: int(k) + 1}))
    return k
