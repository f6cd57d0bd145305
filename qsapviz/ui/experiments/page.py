"""Experiments: rerun the paper's tables and test its claims, sweep one parameter, or compare files."""

import streamlit as st

from qsapviz.ui.experiments.compare import compare_tab
from qsapviz.ui.experiments.dominance import dominance_tab
from qsapviz.ui.experiments.paper import tables_tab
from qsapviz.ui.experiments.sweep import sweep_tab
from qsapviz.ui.session import address

_TABS = {
    "tables": ("The paper's tables", tables_tab),
    "sweep": ("Your own sweep", sweep_tab),
    "order": ("Which bound beats which", dominance_tab),
    "compare": ("Compare files", compare_tab),
}
_OPEN = "experiments-tab"


def show() -> None:
    chosen = address.choice("tab", {name: title for name, (title, _) in _TABS.items()}, _OPEN)
    tabs = st.tabs([title for title, _ in _TABS.values()], key=_OPEN, on_change="rerun")
    for tab, (title, draw) in zip(tabs, _TABS.values(), strict=True):
        if title == chosen:
            with tab:
                draw()
