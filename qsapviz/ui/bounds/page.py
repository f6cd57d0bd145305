"""The Bounds page: how good is each bound, why, and what if? And a place to work on a mapping."""

from collections.abc import Callable

import streamlit as st

from qsapviz.search import toulbar2_available
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.mapping import mapping
from qsapviz.ui.bounds.overview import overview
from qsapviz.ui.bounds.what_if import what_if
from qsapviz.ui.bounds.why import why
from qsapviz.ui.bounds.widgets import HOW_GOOD, MAPPING, TAB_KEY, WHAT_IF, WHY, WORKING_KEY
from qsapviz.ui.number_box import number_box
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
#: Seconds. The time limit that "Run longer" suggests.
_LONGER = 20


def show() -> None:
    st.html(style())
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
    if live:
        st.fragment(page, run_every=_REFRESH_SECONDS)()
    else:
        with st.container():
            page()


def _draw(job: Job, running: bool) -> None:
    top = st.container(horizontal=True, vertical_alignment="center")
    name = address.choice("tab", _TAB_WORDS, TAB_KEY)
    tabs = dict(zip(_TABS, st.tabs(list(_TABS), key=TAB_KEY, on_change="rerun"), strict=True))
    with tabs[name]:
        _TABS[name](known.record(), running)

    # Last, so that the verdict counts what the tab has found.
    record = known.record()
    with top:
        st.html(verdict_line(record, state.current()))
        if job.status != "done":
            with st.container(width=300):
                jobs.watch(job, "Solving", every=None)
        if not running:
            _settings("Run again" if record.settled else "Run longer")


def _settings(label: str) -> None:
    last, most = known.settings(), int(jobs.QUEUE.most_seconds)
    with st.popover(label):
        limit = min(most, max(int(last.time_limit), _LONGER))
        limit = number_box("Time limit in seconds", 1, most, limit, key="bounds-limit")
        seed = number_box("Seed of the random moves", 0, 2**31 - 1, last.seed, key="bounds-seed")
        outside = toulbar2_available() and st.toggle(
            "Search with toulbar2, an outside solver", last.engine == "toulbar2", key="bounds-toulbar2"
        )
        st.caption("The best mapping and the best bound so far are kept.")
        if st.button("Run", type="primary"):
            known.run_again(known.Run(limit, seed, "toulbar2" if outside else "builtin"))
            st.rerun()
