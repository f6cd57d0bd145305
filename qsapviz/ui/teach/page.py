"""Teach: prepare and present a lecture, set homework, and mark it."""

import importlib

import streamlit as st

from qsapviz.ui.frame.bar import instance_bar

#: Each tab, and the module under ``ui`` whose ``show`` draws it. Only the open tab runs.
_TABS = {"Lecture": "lecture.page", "Set homework": "homework.setting", "Mark": "homework.marking"}


def show() -> None:
    tabs = st.tabs(list(_TABS), key="tab", on_change="rerun", bind="query-params")
    for tab, (title, module) in zip(tabs, _TABS.items(), strict=True):
        if tab.open:
            with tab:
                if title == "Set homework":
                    instance_bar()
                importlib.import_module(f"qsapviz.ui.{module}").show()
