"""The Build page: draw, type or generate the current instance."""

import streamlit as st

from qsapviz.ui.editor import capacities, channel, costs, details, generating, graph, processors
from qsapviz.ui.session import address

_SECTIONS = {
    "Graph": graph.show,
    "Processors": processors.show,
    "Capacities": capacities.show,
    "Execution costs": costs.show_execution,
    "Flows": costs.show_flows,
    "Arc tables": costs.show_arc_tables,
    "Generate": generating.show,
}

_STYLE = """<style>
div:has(> .st-key-build-refusal-box):not(:has([data-testid="stAlert"])) { display: none; }
.st-key-build-processors > div:has(> .st-key-build-main) { flex: 1 1 36rem; min-width: 0; }
body:has(.st-key-build-refusal-box [data-testid="stAlert"]) { --message-height: 4.2rem; }
.st-key-build-side { gap: 0.5rem; }
</style>"""


def show() -> None:
    st.html(_STYLE)
    with st.container(
        horizontal=True, horizontal_alignment="distribute", vertical_alignment="center", key="build-section"
    ):
        address.choice("section", list(_SECTIONS), "build-what")
        section = st.segmented_control(
            "What to edit",
            list(_SECTIONS),
            required=True,
            wrap=True,
            key="build-what",
            label_visibility="collapsed",
        )
        details.show()
    channel.show_messages()
    _SECTIONS[section or "Graph"]()
