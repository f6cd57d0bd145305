"""The bar above the pages: which instance is current, and the ways to change or save it."""

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.ui.upload import save_panel, upload_panel


def instance_bar(choosing_only: bool = False) -> None:
    """``choosing_only`` suits a page about something else, to which Save and Undo would seem to apply."""
    space, instance = state.workspace(), state.current()
    with st.container(horizontal=True, vertical_alignment="center", key="instance-bar"):
        name = instance.name if len(instance.name) <= 48 else f"{instance.name[:47]}…"
        st.markdown(
            "Current instance: " * choosing_only
            + f"**{plain(name).strip() or 'untitled'}** &ensp; {state.counts(instance)}",
            width="stretch",
        )
        titles = sample_titles()
        chosen = st.menu_button(
            "Samples", list(titles), format_func=titles.__getitem__, icon=":material/category:"
        )
        if chosen is not None:
            state.replace(sample(chosen))
            st.rerun()
        if st.button("Open", icon=":material/upload:"):
            _open_dialog()
        if choosing_only:
            return
        with st.popover("Save", icon=":material/download:"):
            save_panel()
        st.button("Undo", icon=":material/undo:", on_click=state.undo, disabled=not space.past)
        st.button("Redo", icon=":material/redo:", on_click=state.redo, disabled=not space.future)


@st.dialog("Open your own files", width="large")
def _open_dialog() -> None:
    upload_panel()
