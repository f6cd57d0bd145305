"""Mount a player, and serve it the windows of frames that it asks for."""

from collections.abc import Callable
from typing import Any

import streamlit as st

from qsapviz.ui.components import Encoded, Event, mount
from qsapviz.ui.serving.sharing import share
from qsapviz.views.player import Playable


def look_at(key: str, playback: Playable, frame: int) -> None:
    """Send the window with this frame next."""
    frame = max(0, min(playback.count - 1, frame))
    st.session_state[f"{key}-window"] = (playback.id, None, frame // playback.per_window)


def show_player(
    key: str, playback: Playable, on_event: Callable[[Event], None] | None = None, **data: Any
) -> None:
    """``data`` is what ``web/player/player.js`` takes beside the outline and the window."""

    def receive(event: Event) -> None:
        if event.get("trace") != playback.id or event.get("type") == "poll":
            return
        run, index = event.get("run"), event.get("index")
        if event.get("type") != "window":
            if on_event is not None:
                on_event(event)
        elif isinstance(index, int) and (run is None or run in range(playback.inners)):
            st.session_state[f"{key}-window"] = (playback.id, run, index)

    def window() -> dict[str, Any]:
        shown = playback
        if run is not None:
            shown = share("inner-run", (playback.id, run), lambda: playback.inner(run))
        inside = {} if run is None else {"run": run, "outline": shown.outline}
        return shown.window(max(0, min(shown.windows - 1, index))) | inside

    if st.session_state.get(f"{key}-window", (None,))[0] != playback.id:
        look_at(key, playback, data.get("start") or 0)
    _, run, index = st.session_state[f"{key}-window"]
    frames = share("frames", (playback.id, run, index), lambda: Encoded(window()))
    mount("player/player", {**playback.outline, "window": frames, "tools": {}, **data}, key, receive)
