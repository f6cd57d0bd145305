"""Opening a mapping of one's own."""

from typing import Any

import streamlit as st

from qsapviz.formats import MappingReading, ReadOptions
from qsapviz.formats.opening.loading import preview_mapping
from qsapviz.model import Instance
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error
from qsapviz.ui.upload.form import Form


def own_mapping(instance: Instance) -> MappingReading | None:
    """Ask for a file and show how it is read. None until there is one that fits the instance."""
    form = st.session_state.setdefault("mapping-form", Form())
    form.uploader(
        "mapping",
        "Your mapping",
        "Rows of process and processor under any headings, a Scotch .map, or one processor a line.",
    )
    if (file := form.files.get("mapping")) is None:
        return None
    answers: dict[str, Any] = form.answers
    key = (file, instance.fingerprint, options := ReadOptions(**answers))
    outcome = state.remember("upload-mapping", key, lambda: preview_mapping(file, instance, options)).outcome
    if isinstance(outcome, MappingReading):
        for warning in outcome.warnings:
            st.warning(plain(warning), icon=":material/warning:")
        return outcome
    show_error(str(outcome))
    return None
