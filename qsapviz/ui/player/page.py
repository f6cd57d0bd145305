"""The stepper: watch any method run on the current instance, step by step."""

from functools import partial
from typing import Any

import streamlit as st

from qsapviz.ui.frame import navigation
from qsapviz.ui.player import place
from qsapviz.ui.player.compare import compare_orders
from qsapviz.ui.player.handouts import handouts_dialog
from qsapviz.ui.player.requests import StepperState, stepper_state
from qsapviz.ui.player.runs import ending_of, has_slow_ending, is_heavy, known_now, run_of
from qsapviz.ui.player.showing import look_at, show_player
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import state
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views import link
from qsapviz.views.picture import MOST_ARCS, MOST_NODES
from qsapviz.views.player import DEFAULT, METHODS, Playable, Playback

_KEY = "player"
#: The page to which each of the player's buttons leads, and the place on it.
_PAGES = {"search": ("bounds", {}), "place": ("bounds", {"tab": "mapping"}), "lesson": ("lesson", {})}


def show() -> None:
    space = state.workspace()
    instance = space.instance
    stepper = stepper_state(instance)
    with st.container():
        if complaint := place.follow_address():
            st.session_state["show-error"] = complaint
        show_until_dismissed("show-error", show_error)
    method = place.shown()
    if stepper.comparing and method == DEFAULT:
        compare_orders(stepper)
        return

    playback = run_of(instance, method, space.order)
    if playback is None:
        if method != DEFAULT:
            st.button("Back to the reductions", on_click=place.choose, args=(DEFAULT,))
        return
    if space.start is not None:
        stepper.go(space.start, inner=place.inner_step())
        space.start = None
    if stepper.wanted is not None:
        look_at(_KEY, playback, stepper.wanted)
        stepper.wanted = None

    # The first picture waits for no bound and no search: the ending follows in a second run.
    ready = st.session_state.get("stepper-drawn") == instance.fingerprint
    known, result, pending = None, None, False
    if ready:
        known, pending = known_now(playback)
        if not (pending and has_slow_ending(playback)):
            result = ending_of(_KEY, playback, known, pending)
    show_player(
        _KEY,
        playback,
        partial(stepper.receive, playback),
        result=result,
        polls=pending,
        reply=stepper.reply,
        addressed=True,
        tools=_tools(stepper, playback),
    )
    if not ready:
        known_now(playback)
        st.session_state["stepper-drawn"] = instance.fingerprint
        st.rerun()

    request, stepper.request = stepper.request, {}
    if request.get("type") in _PAGES:
        page, query = _PAGES[request["type"]]
        st.switch_page(navigation.page(page), query_params=query)
    elif request.get("type") == "handouts":
        handouts_dialog(playback, known)
    elif request.get("type") == "lecture":
        from qsapviz.ui.lecture.adding import add_to_lecture

        add_to_lecture(
            instance, playback.show, space.order if method == DEFAULT else (), int(request.get("step", 0))
        )


def _tools(stepper: StepperState, playback: Playable) -> dict[str, Any]:
    instance, by_hand = playback.instance, False
    if isinstance(playback, Playback):
        drawn_whole = instance.n <= MOST_NODES and playback.trace.graph.m <= MOST_ARCS
        by_hand = playback.steps > 0 and drawn_whole and not is_heavy(instance)

    def token() -> str | None:
        # A link spells out the whole order, so it shows the same steps whatever the automatic order becomes.
        return link.encode(instance, playback.trace.plan.moves if isinstance(playback, Playback) else ())

    return {
        "methods": [[key, method.title, method.idea] for key, method in METHODS.items()],
        "choose": by_hand,
        "compare": by_hand,
        "canUndo": state.can_undo_order(),
        "search": True,
        "spread": True,
        "place": True,
        "lesson": True,
        "share": True,
        "handouts": True,
        "lecture": True,
        "present": True,
        "token": share("link", playback.id, token),
    }
