"""Opening a mapping of one's own."""

from collections.abc import Callable, Hashable
from typing import Any

import streamlit as st

from qsapviz.formats import MappingReading, ReadOptions
from qsapviz.formats.opening.loading import preview_mapping
from qsapviz.model import Instance
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.ui.upload import decisions, report
from qsapviz.ui.upload.form import Form

_USED = "mapping-used"


def own_mapping(
    instance: Instance, use: Callable[[MappingReading], None] | None = None
) -> MappingReading | None:
    """Ask for a file and show how it is read. None until there is one that fits the instance.

    Each upload or answer that gives a mapping is handed to ``use``, once.
    """
    form = state.remember("mapping-form", instance.fingerprint, Form)
    form.uploader(
        "mapping",
        "Your mapping",
        "Rows of process and processor, coordinates, a matrix of 0 and 1, or a list of processors or of ranks.",
    )
    if (file := form.files.get("mapping")) is None:
        return None
    answers: dict[str, Any] = form.answers
    key = (
        form.file_ids["mapping"],
        instance.fingerprint,
        options := ReadOptions(**answers),
        *form.sought.items(),
    )
    result = state.remember(
        "upload-mapping", key, lambda: report.shown(preview_mapping(file, instance, options), form)
    )
    reading = result.outcome if isinstance(result.outcome, MappingReading) else None
    if reading:
        if use:
            _hand_over(reading, (form.file_ids["mapping"], options), use)
        report.show_warnings(reading.warnings, result.cells)
        notes = [
            note.removeprefix(f"{file.name}: ") for note in reading.notes if note not in reading.warnings
        ]
        st.caption(" ".join(map(plain, notes)))
    else:
        decisions.show_problem(form, result)
    decisions.show_alternatives(form, result.alternatives)
    for role, cells in result.cells.items():
        report.show_cells(form, role, cells)
    return reading


def _hand_over(reading: MappingReading, upload: Hashable, use: Callable[[MappingReading], None]) -> None:
    if st.session_state.get(_USED) != upload:
        use(reading)
        st.session_state[_USED] = upload
    if tuple(reading.mapping.tolist()) != state.workspace().wishes.mapping:
        st.button("Use this file again", on_click=use, args=(reading,))
