"""The Open dialog's settings for processors: a preset, the same-processor distance, and capacities."""

from typing import Any

import streamlit as st

from qsapviz.formats import Source
from qsapviz.formats.text.document import Role
from qsapviz.model.editing import Limit
from qsapviz.model.limits import MAX_MAGNITUDE, MAX_PROCESSORS
from qsapviz.model.topology import PRESETS
from qsapviz.ui.editor.capacities import limit_control
from qsapviz.ui.number_box import number_box
from qsapviz.ui.upload.form import Form

_OWN = "its own"
_OWN_OR_TABLE = "Its own, or a table"
_AS_GIVEN, _LARGEST, _NUMBER = "As given", "Largest", "Number"


def preset_setting(form: Form, has_own: bool) -> str | None:
    """The chosen preset, such as ``mesh:2x4``; None keeps the processors of a whole problem."""

    def size(label: str, usual: int, most: int = MAX_PROCESSORS) -> int:
        return number_box(label, 1, most, usual, key=form.key(label), width=72)

    kinds = [_OWN] * has_own + list(PRESETS)
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        kind = st.selectbox(
            "Processors", kinds, format_func=str.capitalize, key=form.key(f"kind-{has_own}"), width=130
        )
        if kind == _OWN:
            return None
        if kind in ("mesh", "torus"):
            rows, columns, layers = size("Rows", 2), size("Columns", 4), size("Layers", 1)
            shape = [layers, rows, columns] if layers > 1 else [rows, columns]
        else:
            shape = [size("Dimension", 3, most=8) if kind == "hypercube" else size("How many", 8)]
    return f"{kind}:{'x'.join(map(str, shape))}"


def same_processor_setting(form: Form, may_be_given: bool) -> float | str | None:
    """The value for ``ReadOptions``. ``may_be_given`` says that a file may have distances of its own."""
    ways = [_AS_GIVEN] * may_be_given + [_LARGEST, _NUMBER]
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        way = st.segmented_control(
            "Same-processor distance",
            ways,
            default=ways[0],
            required=True,
            key=form.key(f"same-{may_be_given}"),
            help="The distance between two processes on one processor. At 0 they talk for free, and one "
            "processor may take everything. The paper uses the largest distance in the network, and so "
            "does a file that gives none.",
        )
        if way == _NUMBER:
            return number_box("Distance", 0.0, MAX_MAGNITUDE, 0.0, key=form.key("distance"), width=96)
    return None if way == ways[0] else "max"


def capacity_setting(
    form: Form, is_qaplib: bool, has_own: bool
) -> tuple[float | str | Source | None, str | Source | None]:
    """The capacity and the loads for ``ReadOptions``. ``has_own`` says that the problem has capacities."""
    initial = Limit("one" if is_qaplib else "table" if has_own else "none")
    with st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall"):
        limit = limit_control(
            form.key(f"limit-{initial.way}"), initial, table=_OWN_OR_TABLE if has_own else "A table"
        )
        ways = {None: "Its own" if has_own else "1 each", "weight": "Node weights", "table": "A table"}
        has_loads = limit.way not in ("none", "one")
        loads = (
            st.selectbox("Loads", ways, format_func=ways.__getitem__, key=form.key("loaded"), width=150)
            if has_loads
            else None
        )
    tables: list[tuple[Role, bool, str]] = [
        ("capacity", limit.way == "table", "A row for each processor, with the most load that it takes."),
        ("loads", loads == "table", "A row for each process, with its load."),
    ]
    for role, wanted, help_text in tables:
        if wanted:
            form.uploader(role, f"{role.capitalize()} table", help_text)
        else:
            form.take(role, None)
    capacities = {"none": "none" if has_own else None, "one": 1.0, "even": "even", "most": limit.most}
    capacity: Any = capacities.get(limit.way, form.files.get("capacity"))
    return capacity, "none" if limit.way == "one" else form.files.get("loads") if loads == "table" else loads
