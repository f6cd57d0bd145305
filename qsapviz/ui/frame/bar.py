"""The bar above the pages: which instance is current, and the ways to change or save it."""

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.ui.upload import save_panel, upload_panel
from qsapviz.words.shortening import short


def instance_bar(choosing_only: bool = False) -> None:
    """``choosing_only`` suits a page about something else, to which Save and Undo would seem to apply."""
    space, instance = state.workspace(), state.current()
    with st.container(horizontal=True, vertical_alignment="center", key="instance-bar"):
        name = short(instance.name, 48)
        st.markdown(
            "Current instance: " * choosing_only
            + f"**{plain(name).strip() or 'untitled'}** &ensp; {state.counts(instance)}",
            width="stretch",
        )
        titles = sample_titles()
        chosen = st.menu_button(
            "Samples",
            list(titles),
            format_func=titles.__getitem__,
            icon=":material/category:",
            type="tertiary",
        )
        if chosen is not None:
            state.replace(sample(chosen))
            st.rerun()
        if st.button("Open", icon=":material/upload:", type="tertiary"):
            _open_dialog()
        if choosing_only:
            return
        menu = st.popover(
            "Save", icon=":material/download:", type="tertiary", key="save-menu", on_change="rerun"
        )
        if missing := state.missing():
            menu.markdown(f"There is no {missing} yet, so there is no instance to save.")
        elif menu.open:
            with menu:
                save_panel()
        for label, travel, steps in (("Undo", state.undo, space.past), ("Redo", state.redo, space.future)):
            icon = f":material/{label.lower()}:"
            st.button(label, label.lower(), icon=icon, type="tertiary", on_click=travel, disabled=not steps)


@st.dialog("Open your own files", width="large")
def _open_dialog() -> None:
    upload_panel()
