"""The Graph section: the canvas, or the flows as a table where a drawing would not be legible."""

import streamlit as st

from qsapviz.model import editing
from qsapviz.ui.editor import channel, costs
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.editor import boards
from qsapviz.words.wording import counted


def show() -> None:
    instance = state.current()
    if boards.can_draw(instance.n, len(instance.arcs)):
        channel.show_editor(boards.graph_board(instance, state.positions()))
        return
    badge = state.remember("reducibility", instance.fingerprint, lambda: boards.reducibility(instance))
    with st.container(horizontal=True, vertical_alignment="center"):
        st.info(
            f"Too large to draw: {counted(instance.n, 'process')} and {counted(len(instance.arcs), 'arc')}; the "
            f"canvas takes up to {boards.MOST_NODES} and {boards.MOST_ARCS:,}. The tables still edit it, and the "
            f"stepper shows the part around each step.\n\n**{badge['headline']}.** {plain(badge['text'])}"
        )
        st.button("New graph", on_click=channel.change, args=(editing.blank,))
    costs.show_flow_table()
