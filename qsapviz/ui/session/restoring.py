"""Bring the current instance back from a link, or with its history from the browser.

A kept drawing is ``{"token": ..., "past": [[key, token], ...], "future": [...]}``, with link tokens.
"""

from functools import partial
from itertools import accumulate
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from qsapviz.model import InputError, Instance, editing
from qsapviz.reduction import Move
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import keeping, state
from qsapviz.ui.session.history import UNTOUCHED, Version, key_for
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views import link
from qsapviz.views.picture import MOST_NODES
from qsapviz.views.thumbnail import thumbnail

_KIND = "drawing"
#: Characters of tokens kept for Undo, and as many for Redo. The nearest step is always kept.
_MOST_HISTORY = 200_000


def restore() -> None:
    """Apply a link, and a drawing that has come back from the browser."""
    _open_link()
    try:
        if work := keeping.chosen(_KIND):
            state.workspace().take_up(*_read(work))
        elif work := keeping.recall(_KIND):
            _resume(*_read(work))
    except InputError:
        st.session_state["restore-error"] = (
            "The drawing that this browser kept is damaged, or from a later release. The current instance is unchanged."
        )
    keeping.confirm(_KIND)
    # Kept until dismissed: the keeper's answer causes a rerun straight after the first.
    show_until_dismissed("restore-error", show_error)


def _open_link() -> None:
    """Apply ``?s=TOKEN&step=N`` once, then drop it from the address so that a reload keeps later work."""
    if "s" not in st.query_params:
        return
    token, step = st.query_params.pop("s"), st.query_params.pop("step", "0")
    try:
        instance, order = share("linked", token, lambda: link.decode(token))
    except InputError as error:
        st.session_state["restore-error"] = f"{error} The current instance is unchanged."
        return
    state.replace(instance)
    space = state.workspace()
    space.order, space.start = order, int(step) if step.isdecimal() and len(step) < 9 else 0
    st.session_state["linked"] = True


def _resume(version: Version, past: list[Version], future: list[Version]) -> None:
    """Carry on after a reload. If a link or the visitor was quicker, Undo leads to the drawing."""
    space = state.workspace()
    if space.revision == 0:
        space.switch(version)
        space.past, space.future, space.reloaded = past, future, space.revision
    elif version.instance.fingerprint == space.instance.fingerprint:
        space.key, space.past = version.key, past
    else:
        space.past[:1] = [*past, version]
        if "linked" in st.session_state:
            st.toast("The link replaced your instance. Undo brings it back.", icon=":material/undo:")
    space.trim()


def _read(work: keeping.Work) -> tuple[Version, list[Version], list[Version]]:
    payload = work.payload
    try:
        past, future = ([_version(*entry) for entry in payload[side]] for side in ("past", "future"))
        return _version(work.key, payload["token"]), past, future
    except (TypeError, KeyError, ValueError) as error:
        raise InputError("Not a drawing.") from error


def _version(key: str, token: str) -> Version:
    instance, order = link.decode(token, link.STORAGE_LIMIT)
    _tokens()[instance] = order, token
    # The first release gave samples keys of their own.
    is_sample = key_for(instance) == UNTOUCHED and not editing.is_blank(instance)
    return Version(UNTOUCHED if is_sample else str(key), instance, order)


def keep_drawings(page: str) -> None:
    """Recent leads back to ``page`` if that shows the instance, and otherwise to Build."""
    space = state.workspace()
    back = (page, st.query_params.to_dict()) if page in ("stepper", "bounds") else ("build", {})
    for key, (*past, last) in list(space.left.items()):
        _keep(last, past, [], back)
        del space.left[key]
    if space.spared:
        st.toast(f"Redo has ended. The drawing with the {space.spared} steps that you undid is under Recent.")
        space.spared = 0
    # Once something has been kept, going back to the first sample as it was must be kept too.
    if space.revision or space.order or space.instance in _tokens():
        _keep(space.present, space.past, space.future, back)


def _keep(
    version: Version, past: list[Version], future: list[Version], back: tuple[str, dict[str, str]]
) -> None:
    key, instance, _ = version

    def picture() -> dict[str, Any]:
        drawn = instance is state.current() and instance.n <= MOST_NODES
        return thumbnail(instance, state.positions() if drawn else None)

    token = _token(version)
    keeping.keep(
        _KIND,
        key,
        instance.name,
        token and {"token": token, "past": _history(past), "future": _history(future)},
        share("thumbnail", instance.fingerprint, picture),
        state.counts(instance),
        key != UNTOUCHED,
        *back,
        identity=instance.fingerprint,
    )


def _tokens() -> WeakKeyDictionary[Instance, tuple[tuple[Move, ...], str | None]]:
    """For each instance, the order with which it was last encoded, and the token."""
    return st.session_state.setdefault("tokens", WeakKeyDictionary())


def _token(version: Version) -> str | None:
    tokens, (_, instance, order) = _tokens(), version
    if instance not in tokens or tokens[instance][0] != order:
        encode = partial(link.encode, instance, order, link.STORAGE_LIMIT)
        tokens[instance] = order, share("kept-token", (instance.fingerprint, order), encode)
    return tokens[instance][1]


def _history(versions: list[Version]) -> list[tuple[str, str]]:
    entries = [(version.key, token) for version in versions if (token := _token(version))]
    sizes = accumulate(len(token) for _, token in reversed(entries))
    return entries[-max(1, sum(size <= _MOST_HISTORY for size in sizes)) :]
