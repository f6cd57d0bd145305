"""Capacities in plain words: the control that Build and Open share, and Build's Capacities section."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
import streamlit as st

from qsapviz.model import Instance, editing, format_number
from qsapviz.model.capacity import can_overflow, capacities_of, loads_of, why_impossible
from qsapviz.model.editing import Limit
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.ui.editor import channel
from qsapviz.ui.editor.widgets import page_start
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.editor import tables

_WAYS = {
    "none": "No limit",
    "one": "One process a processor",
    "even": "Spread evenly",
    "most": "At most…",
    "table": "A table",
}
_CHOSEN = "build-limit"


def limit_control(
    key: str,
    initial: Limit,
    on_change: Callable[[Limit], None] | None = None,
    table: str | None = _WAYS["table"],
    spread_out: bool = False,
) -> Limit:
    """Ask for capacities. ``table`` names that choice, or None leaves it out; ``spread_out`` shows all at once."""
    ways: dict[str, Any] = {way: words for way, words in (_WAYS | {"table": table}).items() if words}

    def changed() -> None:
        if on_change:
            on_change(limit_in(key, initial))

    choose: Any = st.radio if spread_out else partial(st.selectbox, width=220)
    with st.container(horizontal=not spread_out, vertical_alignment="top" if spread_out else "bottom"):
        index = list(ways).index(initial.way)
        way = choose("Capacity", list(ways), index, ways.get, key=f"{key}-way", on_change=changed)
        if way == "most":
            options: dict[str, Any] = {"key": f"{key}-most", "on_change": changed, "width": 150}
            number_box("Load on a processor", 0.0, MAX_MAGNITUDE, float(initial.most), **options)
    return limit_in(key, initial)


def limit_in(key: str, initial: Limit) -> Limit:
    """What the control with this key holds: for a callback, which runs before the control is drawn again."""
    return Limit(st.session_state[f"{key}-way"], st.session_state.get(f"{key}-most", initial.most))


def current_limit() -> Limit:
    """The current capacities in words: the visitor's own, for as long as those are true."""
    instance, plainest = state.current(), editing.limit_of(state.current())
    revision, chosen = st.session_state.get(_CHOSEN, (None, plainest))
    if revision is None or revision < state.workspace().opened:
        return plainest
    if editing.with_limit(instance, chosen).fingerprint != instance.fingerprint:
        return plainest
    return chosen if chosen.way == "most" else plainest._replace(way=chosen.way)


def _choose(limit: Limit) -> None:
    channel.change(partial(editing.with_limit, limit=limit))
    st.session_state[_CHOSEN] = state.revision(), limit


def show_fit(instance: Instance) -> None:
    """Say what the capacities leave of the mappings."""
    if reason := why_impossible(instance):
        st.warning(f"**No mapping fits:** {plain(reason)}.", icon=":material/warning:")
    elif can_overflow(instance):
        capacities, total = capacities_of(instance), format_number(loads_of(instance).sum())
        room = f"the capacities to {format_number(capacities.sum())}"
        if np.isinf(capacities).any():
            room = "not every processor has a limit"
        elif (capacities == capacities[0]).all():
            room = f"each of the {instance.p} processors takes at most {format_number(capacities[0])}"
        st.info(f"The loads add up to {total}, and {room}.")
    else:
        st.info("Any one processor has room for all the processes.")


def show() -> None:
    instance = state.current()
    limit = state.remember("limit", (state.revision(), st.session_state.get(_CHOSEN)), current_limit)
    st.markdown("A mapping fits when the loads on each processor add up to no more than its capacity.")
    choice, numbers = st.columns([1, 2], gap="large")
    with choice:
        limit_control(f"build-limit-{state.revision()}", limit, _choose, spread_out=True)
        if not state.missing():
            show_fit(instance)
    grids = []
    with numbers:
        with st.container(horizontal=True):
            if not editing.is_blank(instance):
                start = page_start("Processes", instance.n, tables.ROWS, "build-loads", instance.processes)
                grids.append(tables.load_grid(instance, start))
            if limit.way == "table" and not editing.has_no_processor(instance):
                start = page_start("Processors", instance.p, tables.ROWS, "build-room", instance.processors)
                grids.append(tables.capacity_grid(instance, start))
        channel.show_grids(*grids)
