"""A short guided lesson, a section at a time."""

import streamlit as st

from qsapviz.teaching.lesson import SECTIONS
from qsapviz.ui.frame import navigation
from qsapviz.ui.lesson.examples import EXAMPLES

# The text, the example and Continue follow one another. Where there is room, the example stands beside the others.
_STYLE = """<style>@media (width >= 940px) {
  .st-key-lesson { display: grid; grid-template: auto 1fr / minmax(0, 3fr) minmax(0, 8fr); column-gap: 2rem; }
  .st-key-lesson > :nth-child(2) { grid-area: 1 / 2 / 3; }
}</style>"""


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
    st.html(_STYLE)
    with st.container(key="lesson"):
        with st.container():
            st.subheader(f"{number + 1}\\. {section.title}", anchor=False)
            st.markdown(section.text)
        with st.container():
            st.markdown(f":primary[**Try it.**] {section.task}")
            EXAMPLES[name]()
        with st.container():
            _way_on(names[number + 1 :])


def _way_on(later: list[str]) -> None:
    if later:
        following = {"section": later[0]}
        st.button(f"Continue: {later[0]}", type="primary", on_click=st.session_state.update, kwargs=following)
    elif st.button("Continue: Practice", type="primary"):
        st.switch_page(navigation.page("practice"))
