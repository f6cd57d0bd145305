"""The instance's name and description."""

from dataclasses import replace

import streamlit as st

from qsapviz.ui.session import state


def show() -> None:
    instance, opened = state.current(), state.workspace().opened
    # Streamlit sends a box's text when it is left, so there is no button to forget.
    keys = {
        field: f"build-{field}-{opened}-{hash(getattr(instance, field))}" for field in ("name", "description")
    }

    def rename() -> None:
        name, description = (st.session_state[key].strip() for key in keys.values())
        changed = replace(state.current(), name=name or "untitled", description=description)
        if changed.fingerprint != state.current().fingerprint:
            state.edit(changed)

    with st.popover("Name", type="tertiary", icon=":material/label:"), st.container(width=380):
        st.text_input("Instance name", instance.name, key=keys["name"], on_change=rename)
        st.text_area(
            "Description, shown at the stepper's start",
            instance.description,
            key=keys["description"],
            on_change=rename,
        )
