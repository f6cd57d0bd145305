"""The Bounds page: how good is each bound, why, and what if? And a place to work on a mapping."""

from collections.abc import Callable

import streamlit as st

from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.mapping import mapping
from qsapviz.ui.bounds.overview import overview
from qsapviz.ui.bounds.running import run_controls
from qsapviz.ui.bounds.what_if import what_if
from qsapviz.ui.bounds.why import why
from qsapviz.ui.bounds.widgets import HOW_GOOD, MAPPING, TAB_KEY, WHAT_IF, WHY, WORKING_KEY
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import address, state
from qsapviz.views.bounds.markup import style
from qsapviz.views.bounds.overview import verdict_line

#: Each tab is drawn from the record, and is told whether the solver is still running.
_TABS: dict[str, Callable[[Record, bool], None]] = {
    HOW_GOOD: overview,
    WHY: why,
    WHAT_IF: what_if,
    MAPPING: mapping,
}
_TAB_WORDS = {"how-good": HOW_GOOD, "why": WHY, "what-if": WHAT_IF, "mapping": MAPPING}
_REFRESH_SECONDS = 1.0
#: While another instance is computed, the last one's figures must not stand under its name.
_HIDE_STALE = """<style>
[data-testid="stMain"]:has([data-testid="stSpinner"]) .st-key-bounds-page [data-stale="true"] { visibility: hidden; }
</style>"""


def show() -> None:
    st.html(style())
    st.html(_HIDE_STALE)
    with st.spinner("Computing the bounds"):
        live = known.solver().active or st.session_state.get(WORKING_KEY, False)
    revision = state.revision()

    def page() -> None:
        # A step of the history concerns the bar and the keeper too, which stand outside a fragment.
        if state.revision() != revision:
            st.rerun()
        job = known.solver()
        st.session_state[WORKING_KEY] = running = job.active
        _draw(job, running)
        if st.session_state[WORKING_KEY] != live or state.revision() != revision:
            st.rerun()

    # While a job runs, all of the page follows it; being a fragment, it leaves an open dialog alone.
    with st.container(key="bounds-page"):
        if live:
            st.fragment(page, run_every=_REFRESH_SECONDS)()
        else:
            with st.container():
                page()


def _draw(job: Job, running: bool) -> None:
    top = st.container(horizontal=True, vertical_alignment="center")
    line = top.html(verdict_line(known.record(), state.current()))
    name = address.choice("tab", _TAB_WORDS, TAB_KEY)
    tabs = dict(zip(_TABS, st.tabs(list(_TABS), key=TAB_KEY, on_change="rerun"), strict=True))
    with tabs[name]:
        _TABS[name](known.record(), running)

    # Again, so that the verdict counts what the tab has found.
    record = known.record()
    line.html(verdict_line(record, state.current()))
    with top:
        if job.status != "done":
            with st.container(width=300):
                jobs.watch(job, "Solving", every=None)
        if not running:
            run_controls(job, record)
