"""Mount a player, and serve it the windows of frames that it asks for."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.views.player import Playback


def look_at(key: str, playback: Playback, frame: int) -> None:
    """Send the window with this frame next."""
    frame = max(0, min(playback.count - 1, frame))
    st.session_state[f"{key}-window"] = (playback.id, frame // playback.per_window)


def show_player(
    key: str, playback: Playback, on_event: Callable[[Event], None] | None = None, **data: Any
) -> None:
    """``data`` is what ``web/player/player.js`` takes beside the outline and the window."""

    def receive(event: Event) -> None:
        if event.get("trace") != playback.id:
            return
        if event.get("type") == "window" and isinstance(event.get("index"), int):
            look_at(key, playback, event["index"] * playback.per_window)
        elif on_event is not None:
            on_event(event)

    trace, index = st.session_state.get(f"{key}-window", (None, 0))
    index = index if trace == playback.id else 0
    window = state.remember(f"{key}-frames", (playback.id, index), lambda: playback.window(index))
    mount("player/player", {**playback.outline, "window": window, "tools": {}, **data}, key, receive)
