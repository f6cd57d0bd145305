"""Experiments: rerun the paper's tables, test its claims, and sweep one parameter."""

import streamlit as st

from qsapviz.ui.experiments.paper import claims_tab, differences_tab, tables_tab
from qsapviz.ui.experiments.sweep import sweep_tab

_TABS = {
    "The paper's tables": tables_tab,
    "Differences from print": differences_tab,
    "The paper's claims": claims_tab,
    "Your own sweep": sweep_tab,
}


def show() -> None:
    # Tabs forget which is open when the page is left, and a sweep sends its visitor to other pages.
    if "experiments-tab" not in st.session_state and "experiments-last-tab" in st.session_state:
        st.session_state["experiments-tab"] = st.session_state["experiments-last-tab"]
    tabs = st.tabs(list(_TABS), key="experiments-tab", on_change="rerun")
    for tab, (title, draw) in zip(tabs, _TABS.items(), strict=True):
        if tab.open:
            st.session_state["experiments-last-tab"] = title
            with tab:
                draw()
