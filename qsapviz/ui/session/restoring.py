"""Bring the current instance back from a link, or with its history from the browser.

A kept drawing is ``{"token": ..., "past": [[key, token], ...], "future": [...]}``, with link tokens.
"""

from itertools import accumulate
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import InputError, Instance, editing
from qsapviz.ui.session import keeping, state
from qsapviz.ui.session.state import Version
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
            _take_up(work)
        elif work := keeping.recall(_KIND):
            _resume(work)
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
        instance, order = link.decode(token)
    except InputError as error:
        st.session_state["restore-error"] = f"{error} The current instance is unchanged."
        return
    state.replace(instance)
    space = state.workspace()
    space.order, space.start = order, int(step) if step.isdecimal() and len(step) < 9 else 0
    st.session_state["linked"] = True


def _take_up(work: keeping.Work) -> None:
    """Open a drawing from Recent. Undo goes through its own history, and then to what this tab had."""
    instance, order, past, future = _read(work.payload)
    space = state.workspace()
    before = [*space.past, Version(space.key, space.instance)] if space.revision else []
    state.replace(instance, work.key)
    space.order, space.future = order, future
    space.past = [version for version in before if version.key != work.key]
    space.past += [version for version in past if version.key == work.key]
    space.trim_history()


def _resume(work: keeping.Work) -> None:
    """Carry on after a reload. If a link or the visitor was quicker, Undo leads to the drawing."""
    instance, order, past, future = _read(work.payload)
    space = state.workspace()
    if space.revision == 0:
        state.replace(instance, work.key)
        space.order, space.past, space.future, space.reloaded = order, past, future, space.revision
    elif instance.fingerprint == space.instance.fingerprint:
        space.key, space.past = work.key, past
    else:
        space.past[:1] = [*past, Version(work.key, instance)]
        if "linked" in st.session_state:
            st.toast("The link replaced your instance. Undo brings it back.", icon=":material/undo:")
    space.trim_history()


def _read(payload: Any) -> tuple[Instance, Any, list[Version], list[Version]]:
    try:
        instance, order = link.decode(payload["token"], link.STORAGE_LIMIT)
        past, future = ([_version(*entry) for entry in payload[side]] for side in ("past", "future"))
    except (TypeError, KeyError, ValueError) as error:
        raise InputError("Not a drawing.") from error
    return instance, order, past, future


def _version(key: str, token: str) -> Version:
    instance = link.decode(token, link.STORAGE_LIMIT)[0]
    _tokens()[instance] = token
    return Version(str(key), instance)


def keep_drawing(page: str) -> None:
    """Recent leads back to ``page`` if that shows the instance, and otherwise to Build."""
    space = state.workspace()
    instance, order = space.instance, () if space.part else space.order
    # Once something has been kept, going back to the first sample as it was must be kept too.
    if not (space.revision or order or "kept-token" in space.kept):
        return
    token = state.remember(
        "kept-token",
        (space.revision, order),
        lambda: link.encode(instance, order, link.STORAGE_LIMIT) if order else _token(instance),
    )
    picture = state.remember(
        "thumbnail",
        space.revision,
        lambda: thumbnail(instance, state.positions() if instance.n <= MOST_NODES else None),
    )
    payload = token and {"token": token, "past": _history(space.past), "future": _history(space.future)}
    stock = any(instance.fingerprint == sample(key).fingerprint for key in sample_titles())
    listed = not stock and not editing.is_blank(instance)
    back = (page, st.query_params.to_dict()) if page in ("stepper", "bounds") else ("build", {})
    keeping.keep(_KIND, space.key, instance.name, payload, picture, state.counts(instance), listed, *back)


def _tokens() -> WeakKeyDictionary[Instance, str | None]:
    return st.session_state.setdefault("tokens", WeakKeyDictionary())


def _token(instance: Instance) -> str | None:
    tokens = _tokens()
    if instance not in tokens:
        tokens[instance] = link.encode(instance, (), link.STORAGE_LIMIT)
    return tokens[instance]


def _history(versions: list[Version]) -> list[tuple[str, str]]:
    entries = [(key, token) for key, instance in versions if (token := _token(instance))]
    sizes = accumulate(len(token) for _, token in reversed(entries))
    return entries[-max(1, sum(size <= _MOST_HISTORY for size in sizes)) :]
