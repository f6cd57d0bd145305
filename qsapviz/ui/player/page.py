"""The stepper: watch an instance reduce, step by step, and see its mapping recovered."""

from functools import partial
from typing import Any

import streamlit as st

from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Instance
from qsapviz.reduction.trace import Trace
from qsapviz.ui.frame import navigation
from qsapviz.ui.player.compare import compare_orders
from qsapviz.ui.player.desk import Desk, desk_for
from qsapviz.ui.player.handouts import handouts_dialog
from qsapviz.ui.player.showing import look_at, show_player
from qsapviz.ui.serving import jobs
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views import link
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.views.player import Playback
from qsapviz.views.player.landmarks import result

_KEY = "player"


def show() -> None:
    space = state.workspace()
    instance = space.part or space.instance
    desk = desk_for(instance)
    with st.container():
        if space.part is not None:
            _part_notice(instance)
    if desk.comparing:
        compare_orders(desk)
        return

    order, heavy = space.order, _heavy(instance)
    positions = state.positions() if space.part is None and instance.n <= MOST_NODES else None
    playback = jobs.quick_or_queued(
        "playback",
        (instance.fingerprint, order),
        lambda: Playback(Trace(instance, order), positions),
        heavy,
        "Reducing the graph",
    )
    if playback is None:
        return
    if space.start is not None:
        desk.go(space.start)
        space.start = None
    if desk.wanted is not None:
        look_at(_KEY, playback, desk.wanted)
        desk.wanted = None

    # The first picture does not wait for the five bounds: they follow in a second run.
    bounded, bounds = st.session_state.get("stepper-bounds", (None, None))
    ready = bounded == instance.fingerprint
    show_player(
        _KEY,
        playback,
        partial(desk.receive, playback),
        result=state.remember("result", playback.id, lambda: result(playback.trace, bounds))
        if ready
        else None,
        reply=desk.reply,
        resume=space.reloaded == space.revision,
        tools=_tools(desk, playback),
    )
    if not ready:
        compute = partial(five_bounds, instance.graph)
        if found := jobs.quick_or_queued("stepper-five", instance.fingerprint, compute, heavy, "Five bounds"):
            st.session_state["stepper-bounds"] = (instance.fingerprint, found)
            st.rerun()

    request, desk.request = desk.request, ""
    if request == "search":
        st.switch_page(navigation.page("bounds"))
    elif request == "handouts":
        handouts_dialog(playback)


def _heavy(instance: Instance) -> bool:
    """Whether reducing it takes more than about half a second."""
    return len(instance.arcs) > 10_000 or len(instance.arcs) * instance.p**3 > 2e9


def _tools(desk: Desk, playback: Playback) -> dict[str, Any]:
    instance, trace = playback.instance, playback.trace
    drawn_whole = playback.steps > 0 and instance.n <= MOST_NODES and trace.graph.m <= MOST_ARCS
    return {
        "choose": drawn_whole and not _heavy(instance),
        "compare": drawn_whole and not _heavy(instance),
        "canUndo": bool(desk.earlier),
        "search": state.workspace().part is None,
        "share": True,
        "handouts": True,
        "present": True,
        # A link spells out the whole order, so it shows the same steps whatever the automatic order becomes.
        "token": state.remember("link", playback.id, lambda: link.encode(instance, trace.plan.moves)),
    }


def _part_notice(part: Instance) -> None:
    st.html("<style>.st-key-player { --around: 176px; }</style>")
    with st.container(horizontal=True, vertical_alignment="center"):
        st.markdown(f"Showing one part of the instance: **{plain(part.name)}**", width="stretch")
        st.button("Show the whole instance", on_click=state.show_part, args=(None,))
        if st.button("Back to the bounds"):
            state.show_part(None)
            st.switch_page(navigation.page("bounds"))
