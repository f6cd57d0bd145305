"""A short guided lesson, a section at a time."""

import streamlit as st

from qsapviz.teaching.lesson import SECTIONS
from qsapviz.ui.frame import navigation
from qsapviz.ui.lesson.examples import EXAMPLES


def show() -> None:
    names = list(SECTIONS)
    name = st.segmented_control(
        "Section",
        names,
        default=names[0],
        required=True,
        key="section",
        label_visibility="collapsed",
        width="stretch",
        bind="query-params",
        persist_state="session",
    )
    section, number = SECTIONS[name], names.index(name)
    words, example = st.columns([3, 8], gap="medium")
    with words:
        st.subheader(f"{number + 1}\\. {section.title}", anchor=False)
        st.markdown(section.text)
        if number + 1 < len(names):
            following = {"section": names[number + 1]}
            st.button(
                f"Continue: {names[number + 1]}",
                type="primary",
                on_click=st.session_state.update,
                kwargs=following,
            )
        elif st.button("Continue: Practice", type="primary"):
            st.switch_page(navigation.page("practice"))
    with example:
        st.markdown(f":primary[**Try it.**] {section.task}")
        EXAMPLES[name]()
