"""The instance's name and description."""

from dataclasses import replace

import streamlit as st

from qsapviz.ui.session import state


def show() -> None:
    instance, revision = state.current(), state.revision()

    def rename() -> None:
        name, description = (
            st.session_state[f"build-{field}-{revision}"] for field in ("name", "description")
        )
        state.edit(replace(state.current(), name=name.strip() or "untitled", description=description.strip()))

    with (
        st.popover("Name and description", type="tertiary", icon=":material/label:"),
        st.form("build-details", border=False, width=380),
    ):
        st.text_input("Instance name", instance.name, key=f"build-name-{revision}")
        st.text_area(
            "Description, shown at the stepper's start",
            instance.description,
            key=f"build-description-{revision}",
        )
        st.form_submit_button("Keep these", on_click=rename)
