"""Teach: prepare and present a lecture, set homework, and mark it."""

import importlib

import streamlit as st

#: Each tab, and the module under ``ui`` whose ``show`` draws it. Only the open tab runs.
_TABS = {"Lecture": "lecture.page", "Set homework": "homework.setting", "Mark": "homework.marking"}


def show() -> None:
    tabs = st.tabs(list(_TABS), key="tab", on_change="rerun", bind="query-params")
    for tab, module in zip(tabs, _TABS.values(), strict=True):
        if tab.open:
            with tab:
                importlib.import_module(f"qsapviz.ui.{module}").show()
