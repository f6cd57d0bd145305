"""The sections with cost tables: execution costs, flows, and the arc tables of form (1.2)."""

from functools import partial

import streamlit as st

from qsapviz.model import Arc, Instance, editing, format_number
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.ui.components import Event, mount
from qsapviz.ui.editor import channel
from qsapviz.ui.editor.widgets import page_start, window
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import state
from qsapviz.views.editor import boards, tables
from qsapviz.views.picture import MOST_ARCS, MOST_NODES

#: The most arcs offered in one drop-down list.
_MOST_LISTED = 500
_LARGEST_RANDOM = 10**9


def _nothing_to_edit(message: str) -> None:
    st.info(message)
    channel.show_editor()


def show_execution() -> None:
    instance = state.current()
    if editing.is_blank(instance):
        _nothing_to_edit("There is no process yet. Draw one under Graph.")
        return
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(
            "What it costs to run each process (a row) on each processor (a column).", width="content"
        )
        with st.popover("Fill"):
            _fillers()
    with st.container(horizontal=True):
        start = window(instance.processes, instance.processors, "build-execution")
    channel.show_grids(tables.execution_grid(instance, start), note=boards.note(instance))


def _fillers() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom", width=520):
        number_box("Constant", -MAX_MAGNITUDE, MAX_MAGNITUDE, 0.0, key="build-constant", width=110)
        st.button("Fill with the constant", on_click=channel.change, args=(_filled,))
    with st.container(horizontal=True, vertical_alignment="bottom", width=520):
        for label, default in (("Least", 1), ("Most", 10), ("Seed", 0)):
            least = 0 if label == "Seed" else -_LARGEST_RANDOM
            number_box(label, least, _LARGEST_RANDOM, default, key=f"build-fill-{label}", width=110)
        st.button("Fill at random", on_click=channel.change, args=(_filled_at_random,))


def _filled(instance: Instance) -> Instance:
    return editing.with_execution(instance, st.session_state["build-constant"])


def _filled_at_random(instance: Instance) -> Instance:
    least, most, seed = (st.session_state[f"build-fill-{label}"] for label in ("Least", "Most", "Seed"))
    return editing.with_random_execution(instance, least, most, seed)


def _legible(instance: Instance) -> bool:
    return instance.n <= MOST_NODES // 3 and len(instance.arcs) <= MOST_ARCS // 4


def show_flows() -> None:
    instance = state.current()
    st.markdown("A flow is the data that one process sends another. It costs its size times their distance.")
    table, drawing = st.columns([2, 3])
    with table:
        show_flow_table()
    if _legible(instance) and instance.arcs:
        with drawing:
            mount("picture", boards.arcs_picture(instance, state.positions()), "build-flows-picture")


def show_flow_table() -> None:
    instance = state.current()
    rows = state.remember("flow-rows", instance.fingerprint, lambda: tables.flow_rows(instance))
    if not rows:
        _nothing_to_edit(
            "Every arc has a cost table in place of a flow: see Arc tables."
            if instance.arcs
            else "There is no arc yet. Join two processes under Graph."
        )
        return
    start = page_start("Rows", len(rows), tables.ROWS, "build-flow-rows")
    channel.show_grids(tables.flow_grid(instance, rows, start))


def show_arc_tables() -> None:
    instance = state.current()
    if not instance.arcs:
        _nothing_to_edit("There is no arc yet. Join two processes under Graph.")
        return
    st.markdown("An arc can have its own cost for every pair of processors: the paper's form (1.2).")
    table, drawing = st.columns([3, 2]) if _legible(instance) else (st.container(), None)
    with table:
        with st.container(horizontal=True, vertical_alignment="bottom"):
            index = _chosen_arc(instance)
            start = window(instance.processors, instance.processors, "build-arc-table")
            arc = instance.arcs[index]
            if arc.cost is not None:
                as_flow = partial(editing.with_arc, index=index, arc=Arc(arc.source, arc.target, 1.0))
                st.button("Replace with a flow of 1", on_click=channel.change, args=(as_flow,))
        note = ""
        if arc.flow is not None:
            note = (
                f"This is the arc's flow, {format_number(arc.flow)}, times the distances. "
                "Change a cell and the table replaces the flow."
            )
        channel.show_grids(tables.arc_grid(instance, index, start), note=note)
    if drawing is not None:
        with drawing:
            mount(
                "picture",
                boards.arcs_picture(instance, state.positions(), index),
                "build-arcs-picture",
                _pick,
            )


def _chosen_arc(instance: Instance) -> int:
    def title(index: int) -> str:
        i, j, flow, _ = instance.arcs[index]
        kind = "table" if flow is None else "flow"
        return f"{index + 1}: {instance.processes[i]} → {instance.processes[j]} ({kind})"

    count = len(instance.arcs)
    first = page_start("Among arcs", count, _MOST_LISTED, "build-arc-page")
    listed = range(first, min(first + _MOST_LISTED, count))
    if st.session_state.get("build-arc-index") not in listed:
        st.session_state["build-arc-index"] = first
    index = st.session_state["build-arc-index"]
    # The list knows its choice by its title, which an edit changes, so each revision has its own.
    key = f"build-arc-{state.revision()}-{index}"
    st.selectbox(
        "Arc",
        listed,
        index - first,
        format_func=title,
        key=key,
        width=260,
        on_change=lambda: _pick({"id": st.session_state[key]}),
    )
    return index


def _pick(event: Event) -> None:
    st.session_state["build-arc-index"] = event.get("id")
