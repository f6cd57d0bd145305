"""Bring an instance back from a link, or from the browser after a reload. The server stores neither."""

import streamlit as st

from qsapviz.model import InputError
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views import link


def open_link() -> None:
    """Apply ``?s=TOKEN&step=N`` once, then drop it from the address so that a reload keeps later work."""
    if "s" in st.query_params:
        token, step = st.query_params["s"], st.query_params.get("step", "0")
        st.query_params.clear()
        if _restore(token, link.LINK_LIMIT):
            st.session_state["linked"] = True
            state.workspace().start = int(step) if step.isdecimal() and len(step) < 9 else 0
    # Kept until dismissed: the keeper's answer causes a rerun straight after the first.
    show_until_dismissed("restore-error", show_error)


def keep_in_browser() -> None:
    space = state.workspace()
    order = () if space.part else space.order
    token = None
    # Once something has been kept, going back to the first sample as it was must be kept too.
    if space.revision or order or "kept-token" in space.kept:
        token = state.remember(
            "kept-token",
            (space.revision, order),
            lambda: link.encode(space.instance, order, link.STORAGE_LIMIT) or "",
        )
    # The keeper has nothing to show unless it fails, so it is kept out of the page's flow.
    st.html("<style>.st-key-keeper { position: fixed; bottom: 0.5rem; z-index: 9; width: auto; }</style>")
    mount("keeper", {"token": token, "linked": "linked" in st.session_state}, "keeper", _returned)


def _returned(event: Event) -> None:
    space = state.workspace()
    if event.get("token") and space.revision == 0 and _restore(str(event["token"]), link.STORAGE_LIMIT):
        space.past.clear()
        space.reloaded = space.revision
    if event.get("earlier") and space.revision == 1:
        _offer_undo(str(event["earlier"]), just_replaced=event.get("token") is False)


def _offer_undo(token: str, just_replaced: bool) -> None:
    """Let Undo lead to the instance that a link replaced."""
    try:
        earlier = link.decode(token, link.STORAGE_LIMIT)[0]
    except InputError:
        return
    if earlier.fingerprint != state.current().fingerprint:
        state.workspace().past[:] = [earlier]
        if just_replaced:
            st.toast("The link replaced your instance. Undo brings it back.", icon=":material/undo:")


def _restore(token: str, limit: int) -> bool:
    try:
        instance, order = link.decode(token, limit)
    except InputError as error:
        st.session_state["restore-error"] = f"{error} The current instance is unchanged."
        return False
    state.replace(instance)
    state.workspace().order = order
    return True
