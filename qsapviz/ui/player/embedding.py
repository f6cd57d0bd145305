"""Runs on other pages: a player in the page, and buttons in plain markup that lead to the stepper."""

from contextlib import suppress
from typing import TYPE_CHECKING

import streamlit as st

from qsapviz.model import InputError, Ints
from qsapviz.ui.components import Event, mount
from qsapviz.ui.player.place import open_in_stepper
from qsapviz.ui.player.runs import ending_of, run_of
from qsapviz.ui.player.showing import show_player
from qsapviz.ui.session import state
from qsapviz.views.player import Playable, parse_show
from qsapviz.views.player.ending import LOSSES, with_losses
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import Story

if TYPE_CHECKING:
    from qsapviz.search.record import Record

_LEAVING = "leaving-for-stepper"


def _leave_if_asked() -> None:
    if _LEAVING in st.session_state:
        open_in_stepper(*st.session_state.pop(_LEAVING))


def embed_run(show: str, known: "Record", step: int = -1, own: Ints | None = None) -> Playable | None:
    """Play a method on the current instance, from this step; -1 is the last. None while it is being recorded.

    A bound ends on its losses, against one's ``own`` mapping as well as the best.
    """
    _leave_if_asked()
    run = run_of(state.current(), show)
    if run is None:
        return None

    def receive(event: Event) -> None:
        if event.get("type") == "open":
            st.session_state[_LEAVING] = (show, int(event.get("step", 0)))

    st.html("<style>.st-key-embedded-run { --height: max(28em, 100vh - 308px); }</style>")
    show_player(
        "embedded-run",
        run,
        receive,
        embedded=True,
        start=step % run.count,
        result=_beside_the_verdict(_ending(run, known, own)),
        picture=LOSSES,
        tools={"open": True, "present": True},
    )
    return run


def _beside_the_verdict(ending: Data | None) -> Data | None:
    """A bound's ending leaves the verdict and the other bounds to the page, and their room to its losses."""
    if ending is None or ending["mappings"]:
        return ending
    return ending | {"verdict": "", "blocks": []}


def _ending(run: Playable, known: "Record", own: Ints | None) -> Data | None:
    ending = ending_of("embedded", run, known)
    if ending is None or own is None or not isinstance(run, Story):
        return ending
    serial = f"{ending['serial']} {hash(own.tobytes())}"
    return state.remember(
        "embedded-ending",
        serial,
        lambda: (
            with_losses(ending, run.canvas, run.relaxation, run.counted_in(known), own) | {"serial": serial}
        ),
    )


def follow_step_buttons() -> None:
    """Make every ``<button data-show="SHOW">`` on the page open the stepper on that run."""

    def receive(event: Event) -> None:
        with suppress(InputError):
            st.session_state[_LEAVING] = (str(parse_show(str(event.get("show")))), 0)

    _leave_if_asked()
    st.html("<style>.st-key-step-buttons { position: absolute; }</style>")
    mount("relay", {}, "step-buttons", receive)
