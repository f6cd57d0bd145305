"""Teach: prepare and present a lecture, set homework, and mark it."""

import importlib

import streamlit as st

from qsapviz.ui.frame.bar import instance_bar
from qsapviz.ui.homework import draft as drafts
from qsapviz.ui.lecture import desk as lectures
from qsapviz.ui.session import keeping

#: Each tab, and the module under ``ui`` whose ``show`` draws it. Only the open tab runs.
_TABS = {"Lecture": "lecture.page", "Set homework": "homework.setting", "Mark": "homework.marking"}


def _turn_to_chosen_work() -> None:
    """Mark works with the assignment too, so it stays open."""
    if keeping.is_chosen(lectures.KIND):
        st.session_state["tab"] = "Lecture"
    elif drafts.is_chosen() and st.session_state.get("tab") != "Mark":
        st.session_state["tab"] = "Set homework"


def show() -> None:
    _turn_to_chosen_work()
    tabs = st.tabs(list(_TABS), key="tab", on_change="rerun", bind="query-params")
    for tab, (title, module) in zip(tabs, _TABS.items(), strict=True):
        if tab.open:
            with tab:
                if title == "Set homework":
                    instance_bar(choosing_only=True)
                importlib.import_module(f"qsapviz.ui.{module}").show()
