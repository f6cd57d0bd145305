"""Teach: prepare and present a lecture, set homework, and mark it."""

import importlib

import streamlit as st

from qsapviz.ui.frame.bar import instance_bar
from qsapviz.ui.homework import draft as drafts
from qsapviz.ui.lecture import desk as lectures
from qsapviz.ui.session import address, keeping

#: Each tab, and the module under ``ui`` whose ``show`` draws it. Only the open tab runs.
_TABS = {"Lecture": "lecture.page", "Set homework": "homework.setting", "Mark": "homework.marking"}
_TAB_KEY = "teach-tab"


def _turn_to_chosen_work() -> None:
    """Mark works with the assignment too, so it stays open."""
    if keeping.is_chosen(lectures.KIND):
        st.session_state[_TAB_KEY] = "Lecture"
    elif drafts.is_chosen() and st.session_state.get(_TAB_KEY) != "Mark":
        st.session_state[_TAB_KEY] = "Set homework"


def show() -> None:
    _turn_to_chosen_work()
    address.choice("tab", list(_TABS), _TAB_KEY)
    tabs = st.tabs(list(_TABS), key=_TAB_KEY, on_change="rerun")
    for tab, (title, module) in zip(tabs, _TABS.items(), strict=True):
        if tab.open:
            with tab:
                if title == "Set homework":
                    instance_bar(choosing_only=True)
                importlib.import_module(f"qsapviz.ui.{module}").show()
