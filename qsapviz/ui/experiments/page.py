"""Experiments: rerun the paper's tables and test its claims, or sweep one parameter."""

import streamlit as st

from qsapviz.ui.experiments.paper import tables_tab
from qsapviz.ui.experiments.sweep import sweep_tab

_TABS = {"tables": ("The paper's tables", tables_tab), "sweep": ("Your own sweep", sweep_tab)}
_OPEN, _ADDRESSED = "experiments-tab", "experiments-addressed"


def show() -> None:
    # The address keeps the tab through a reload, and the session while a sweep's point is open on another page.
    last = st.session_state.get(_ADDRESSED, "tables")
    wanted = st.query_params.get("tab", last)
    if wanted in _TABS and (wanted != last or _OPEN not in st.session_state):
        st.session_state[_OPEN] = _TABS[wanted][0]
    tabs = st.tabs([title for title, _ in _TABS.values()], key=_OPEN, on_change="rerun")
    for tab, (name, (_, draw)) in zip(tabs, _TABS.items(), strict=True):
        if tab.open:
            st.session_state[_ADDRESSED] = name
            if name != st.query_params.get("tab", "tables"):
                st.query_params["tab"] = name
            with tab:
                draw()
