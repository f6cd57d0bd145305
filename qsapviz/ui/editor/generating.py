"""The Generate section: a seeded random instance, previewed before it replaces the current one."""

import streamlit as st

from qsapviz.model import InputError, Instance, editing
from qsapviz.model.capacity import why_impossible
from qsapviz.model.editing import Limit
from qsapviz.model.generators import FAMILIES, check_parameters, generate
from qsapviz.ui.components import mount
from qsapviz.ui.editor import capacities, channel
from qsapviz.ui.editor.widgets import kept
from qsapviz.ui.number_box import number_box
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
#: The generator has lower limits on sizes, and the preview explains them.
_LARGEST_TYPED = 10**15
_MOST_PREVIEWED_ENTRIES = 1_000_000


def _settings() -> tuple[str, int, int, int, int]:
    n, m, p, seed = (st.session_state[f"build-{name}"] for name, *_ in _NUMBERS)
    return st.session_state["build-family"], n, m, p, seed


def show() -> None:
    form, preview = st.columns([2, 3], gap="medium")
    with form:
        family = st.selectbox(
            "Family", list(FAMILIES), format_func=str.capitalize, width=220, **kept("build-family", "mesh")
        )
        st.caption(plain(FAMILIES[family]))
        with st.container(horizontal=True):
            for name, label, least, default in _NUMBERS:
                number_box(label, least, _LARGEST_TYPED, default, key=f"build-{name}", width=110)
        now = capacities.current_limit()
        table = "As they are now" if now.way == "table" else None
        key = f"build-new-limit-{state.revision()}"
        limit = capacities.limit_control(key, now, table=table)
        st.button(
            "Generate instance", type="primary", on_click=lambda: _generate(capacities.limit_in(key, now))
        )
        st.caption("It replaces the current instance; Undo brings that back.")
    with preview:
        _preview(limit)
    channel.show_editor()


def _generated(limit: Limit) -> Instance:
    instance = generate(*_settings())
    if limit.way == "table":
        return editing.with_capacities_of(instance, state.current())
    return editing.with_limit(instance, limit)


def _preview(limit: Limit) -> None:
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

    def draw() -> tuple[dict, dict, str]:
        instance = _generated(limit)
        return picture(instance, positions_of(instance)), reducibility(instance), why_impossible(instance)

    drawing, badge, misfit = state.remember("generated", (settings, limit, state.revision()), draw)
    mount("picture", drawing, "build-preview")
    if misfit:
        st.warning(f"**No mapping fits:** {plain(misfit)}.", icon=":material/warning:")
    else:
        st.markdown(f"**{badge['headline']}.** {plain(badge['text'])}")


def _generate(limit: Limit) -> None:
    try:
        state.replace(_generated(limit))
    except InputError:
        return  # The preview names the cause.
    st.session_state["build-what"] = "Graph"
