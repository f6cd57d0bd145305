"""The Bounds page: how good is each bound here, and why?"""

from collections.abc import Callable

import streamlit as st

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.arising import BOUND_KEY, arising
from qsapviz.ui.bounds.beyond import BEYOND_KEY, beyond
from qsapviz.ui.bounds.decomposition import METHOD_KEY, decomposition
from qsapviz.ui.bounds.header import header
from qsapviz.ui.bounds.moving import moving
from qsapviz.ui.bounds.overview import overview
from qsapviz.ui.bounds.own_subgraph import your_subgraph
from qsapviz.ui.bounds.searching import over_time, searching
from qsapviz.ui.player.embedding import follow_step_buttons
from qsapviz.views.bounds.markup import style

_TABS = (
    "All bounds",
    "How a bound arises",
    "Your own subgraph",
    "Lagrangean",
    "Beyond the paper",
    "Search",
    "Best mapping",
)
_ALL, _ARISING, _OWN, _LAGRANGEAN, _BEYOND, _SEARCH, _MAPPING = _TABS
_TAB_KEY, _LAST_TAB = "bounds-tab", "bounds-last-tab"


def show() -> None:
    st.html(style())
    with st.spinner("Computing the bounds"):
        job, run = work.solver()
    running = job.active
    survey = work.survey(job)
    top = st.container()
    # Tabs forget their state on another page, and the way back from the stepper should end where it began.
    st.session_state.setdefault(_TAB_KEY, st.session_state.get(_LAST_TAB, _ALL))
    tabs = dict(zip(_TABS, st.tabs(_TABS, key=_TAB_KEY, on_change="rerun"), strict=True))
    name = st.session_state[_LAST_TAB] = st.session_state[_TAB_KEY]
    follow: Callable[[Survey], None] | None = None
    with tabs[name]:
        if name == _ARISING:
            arising(survey)
        elif name == _OWN:
            your_subgraph(survey)
        elif name == _LAGRANGEAN:
            decomposition(survey, running)
        elif name == _BEYOND:
            follow = beyond(survey, running)
        elif name == _SEARCH:
            follow = over_time if searching(survey, running) else None
        elif name == _MAPPING:
            moving(survey)
        else:
            follow_step_buttons()
        live = st.container()

    def refresh(survey: Survey, running: bool) -> None:
        # A click on the chart may have rerun only the header's fragment.
        if st.session_state[_TAB_KEY] != name:
            st.rerun()
        with live:
            if name == _ALL:
                overview(survey, running, _explain)
            elif follow:
                follow(survey)

    # Last, so that the verdict counts what the tab has found.
    with top:
        header(job, run, refresh)
    if running and not job.active:
        st.rerun()


def _explain(method: str) -> None:
    """Go to the tab about a bar of the chart."""
    if method in BOUND_NAMES:
        st.session_state.update({_TAB_KEY: _ARISING, BOUND_KEY: method})
    elif method in ("ld", "ld_prime"):
        st.session_state.update({_TAB_KEY: _LAGRANGEAN, METHOD_KEY: method})
    elif method in ("sdp", "wide"):
        st.session_state.update({_TAB_KEY: _BEYOND, BEYOND_KEY: method})
    else:
        st.session_state[_TAB_KEY] = _SEARCH if method == "optimum" else _MAPPING
