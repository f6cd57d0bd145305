"""The Generate section: a seeded random instance, previewed before it replaces the current one."""

import streamlit as st

from qsapviz.model import InputError
from qsapviz.model.generators import FAMILIES, check_parameters, generate
from qsapviz.ui.components import mount
from qsapviz.ui.editor import channel
from qsapviz.ui.editor.widgets import kept
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error
from qsapviz.views.editor.boards import reducibility
from qsapviz.views.layout import positions_of
from qsapviz.views.picture import MOST_ARCS, MOST_NODES, picture

#: Each number's name, label, least value and default.
_NUMBERS = (
    ("n", "Processes, n", 1, 10),
    ("m", "Arcs, m", 0, 16),
    ("p", "Processors, p", 1, 4),
    ("seed", "Seed", 0, 0),
)
_MOST_PREVIEWED_ENTRIES = 1_000_000


def _settings() -> tuple[str, int, int, int, int]:
    n, m, p, seed = (st.session_state[f"build-{name}"] for name, *_ in _NUMBERS)
    return st.session_state["build-family"], n, m, p, seed


def show() -> None:
    form, preview = st.columns([2, 3], gap="medium")
    with form:
        st.radio(
            "Family",
            list(FAMILIES),
            format_func=str.capitalize,
            captions=[plain(text) for text in FAMILIES.values()],
            **kept("build-family", "mesh"),
        )
        with st.container(horizontal=True):
            for name, label, least, default in _NUMBERS:
                st.number_input(label, least, width=110, **kept(f"build-{name}", default))
        st.button("Generate instance", type="primary", on_click=_generate)
        st.caption(
            "It replaces the current instance; Undo brings that back. The same seed gives the same instance."
        )
    with preview:
        _preview()
    channel.show_editor()


def _preview() -> None:
    settings = _, n, m, p, _ = _settings()
    try:
        check_parameters(*settings)
    except InputError as error:
        show_error(error)
        return
    if n > MOST_NODES or m > MOST_ARCS or m * p * p > _MOST_PREVIEWED_ENTRIES:
        st.info(
            "This instance is too large to preview. It can still be generated, stepped through and bounded."
        )
        return

    def draw() -> tuple[dict, dict]:
        instance = generate(*settings)
        return picture(instance, positions_of(instance)), reducibility(instance)

    drawing, badge = state.remember("generated", settings, draw)
    mount("picture", drawing, "build-preview")
    st.markdown(f"**{badge['headline']}.** {plain(badge['text'])}")


def _generate() -> None:
    try:
        state.replace(generate(*_settings()))
    except InputError:
        return  # The preview names the cause.
    st.session_state["build-section"] = "Graph"
