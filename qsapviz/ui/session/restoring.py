"""Bring the current instance back from a link, or with its history from the browser.

A kept drawing is ``{"version": 2, "token": ..., "wishes": ..., "past": [[key, token, wishes], ...], "future": [...]}``,
with link tokens. Version 1 names no version and has no wishes.
"""

import hashlib
from functools import cache, partial
from itertools import accumulate
from typing import Any
from weakref import WeakKeyDictionary

import streamlit as st

from qsapviz.model import InputError, Instance, editing
from qsapviz.reduction import Move
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import address, keeping, state
from qsapviz.ui.session.history import UNTOUCHED, Version, key_for
from qsapviz.ui.session.wishes import NO_WISHES, read_wishes
from qsapviz.ui.text import show_error, show_until_dismissed
from qsapviz.views import link
from qsapviz.views.picture import MOST_NODES
from qsapviz.views.thumbnail import thumbnail
from qsapviz.words.wording import counted

_KIND, _VERSION = "drawing", 2
#: Characters of tokens kept for Undo, and as many for Redo. The nearest step is always kept.
_MOST_HISTORY = 200_000


def restore() -> None:
    """Apply a drawing that has come back from the browser, and then a link."""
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
    _open_link()
    # Kept until dismissed: the keeper's answer causes a rerun straight after the first.
    show_until_dismissed("restore-error", show_error)


def _open_link() -> None:
    """Apply ``?s=TOKEN&step=N`` once, then drop it from the address so that a reload keeps later work."""
    if not (token := address.get("s")):
        return
    try:
        instance, order = share("linked", token, lambda: link.decode(token))
    except InputError as error:
        st.session_state["restore-error"] = f"{error} The current instance is unchanged."
        address.put("s", None)
        return
    space, step = state.workspace(), address.whole(address.get("step")) or 0
    version = Version(key_for(instance), instance, order)
    if version.content[:2] != space.present.content[:2]:
        was_chosen = space.key != UNTOUCHED or bool(space.past)
        space.push(version)
        if was_chosen:
            st.session_state["notice"] = "The link replaced your instance. Undo brings it back."
    space.start = step
    address.put("s", None)


def _resume(version: Version, past: list[Version], future: list[Version]) -> None:
    """Carry on after a reload. If the browser was so slow that the visitor has begun, Undo leads to the drawing."""
    space = state.workspace()
    if space.revision == 0:
        space.switch(version)
        space.past, space.future = past, future
    else:
        space.past[:1] = [*past, version]
    space.trim()


def _read(work: keeping.Work) -> tuple[Version, list[Version], list[Version]]:
    payload, decoded = work.payload, cache(partial(link.decode, limit=link.STORAGE_LIMIT))

    def version(key: str, token: str, wishes: Any = None) -> Version:
        instance, order = decoded(token)
        _tokens()[instance] = {order: token}
        # The first release gave samples keys of their own.
        if "version" not in payload and key_for(instance) == UNTOUCHED and not editing.is_blank(instance):
            key = UNTOUCHED
        return Version(str(key), instance, order, read_wishes(wishes, instance) or NO_WISHES)

    try:
        if payload.get("version", _VERSION) != _VERSION:
            raise ValueError("a later version")
        past, future = ([version(*entry) for entry in payload[side]] for side in ("past", "future"))
        return version(work.key, payload["token"], payload.get("wishes")), past, future
    except (AttributeError, TypeError, KeyError, ValueError) as error:
        raise InputError("Not a drawing.") from error


def keep_drawings(page: str) -> None:
    """Recent leads back to ``page`` if that shows the instance, and otherwise to where the work was made."""
    space = state.workspace()
    back = (page, address.query()) if page in ("stepper", "bounds") else None
    for key, (*past, last) in list(space.left.items()):
        _keep(last, past, [], back)
        del space.left[key]
    if space.spared:
        st.toast(f"The version with the {counted(space.spared, 'step')} that you undid is under Recent.")
        space.spared = 0
    # Once something has been kept, going back to the first sample as it was must be kept too.
    if space.revision or space.order or space.instance in _tokens():
        _keep(space.present, space.past, space.future, back)


def _keep(
    version: Version, past: list[Version], future: list[Version], back: tuple[str, dict[str, str]] | None
) -> None:
    key, instance, order, wishes = version

    def picture() -> dict[str, Any]:
        drawn = instance is state.current() and instance.n <= MOST_NODES
        return thumbnail(instance, state.positions() if drawn else None)

    token = _token(version)
    payload = {"version": _VERSION, "token": token, "wishes": _wishes(version)}
    made = [wishes.summary(), state.counts(instance), "a chosen order" if order else ""]
    keeping.keep(
        _KIND,
        key,
        instance.name,
        token and payload | {"past": _history(past), "future": _history(future)},
        share("thumbnail", instance.fingerprint, picture),
        " · ".join(filter(None, made)),
        key != UNTOUCHED,
        *(back or (("bounds", {"tab": "mapping"}) if wishes else ("build", {}))),
        identity=_identity(version),
    )


def _identity(version: Version) -> str:
    if version.order or version.wishes:
        return hashlib.sha256(repr(version.content).encode()).hexdigest()[:20]
    return version.instance.fingerprint


def _wishes(version: Version) -> dict[str, Any] | None:
    return version.wishes.to_dict() if version.wishes else None


def _tokens() -> WeakKeyDictionary[Instance, dict[tuple[Move, ...], str | None]]:
    """For each instance, its token with each order."""
    return st.session_state.setdefault("tokens", WeakKeyDictionary())


def _token(version: Version) -> str | None:
    instance, order = version.instance, version.order
    tokens = _tokens().setdefault(instance, {})
    if order not in tokens:
        encode = partial(link.encode, instance, order, link.STORAGE_LIMIT)
        tokens[order] = share("kept-token", (instance.fingerprint, order), encode)
    return tokens[order]


def _history(versions: list[Version]) -> list[tuple[str, str, dict[str, Any] | None]]:
    entries = [(version.key, token, _wishes(version)) for version in versions if (token := _token(version))]
    sizes = accumulate(len(token) + len(str(wishes)) for _, token, wishes in reversed(entries))
    return entries[-max(1, sum(size <= _MOST_HISTORY for size in sizes)) :]
