"""Taking files and assignments from the visitor once, and not again on every rerun."""

from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.teaching.homework.assignment import Assignment, read_assignment
from qsapviz.views.homework.link import from_address


def closing_popover(label: str, name: str, icon: str | None = None) -> DeltaGenerator:
    """For the uploader with this ``name``. It closes once that has taken something, which it would cover."""
    return st.popover(label, icon=icon, key=f"popover-{name}", on_change="rerun")


def _close(name: str) -> None:
    st.session_state[f"popover-{name}"] = False


def take_files(label: str, name: str, use: Callable[[list[Source]], None], **options: Any) -> None:
    """An uploader that hands its files to ``use`` before the rerun, and is then empty again."""
    turn = f"{name}-turn"
    key = f"{name}-{st.session_state.get(turn, 0)}"

    def arrived() -> None:
        given = st.session_state.get(key) or []
        files = given if isinstance(given, list) else [given]
        if files:
            st.session_state[turn] = st.session_state.get(turn, 0) + 1
            _close(name)
            use([Source(file.name, file.getvalue()) for file in files])

    st.file_uploader(label, key=key, on_change=arrived, **options)


def take_assignment(name: str, use: Callable[[Assignment], None], error_key: str) -> None:
    """Ask for an assignment's file or link. What is wrong with one is left in the session's ``error_key``."""
    link = f"{name}-link"

    def read(files: list[Source] | None = None) -> None:
        st.session_state.pop(error_key, None)
        try:
            if files:
                use(read_assignment(files[0].data))
            elif address := st.session_state[link].strip():
                st.session_state[link] = ""
                _close(name)
                use(from_address(address))
        except InputError as error:
            st.session_state[error_key] = f"{files[0].name}: {error}" if files else str(error)

    take_files("The assignment's file", name, read)
    st.text_input("Or its link", key=link, on_change=read)
