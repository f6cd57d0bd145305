"""How edits reach the current instance: from the editor's outbox (``web/editor/outbox.js``) or a widget."""

from collections.abc import Callable
from dataclasses import replace
from typing import Any

import streamlit as st

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import InputError, Instance, editing
from qsapviz.model.generators import FAMILIES
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.ui.session.inbox import Inbox
from qsapviz.ui.text import plain, show_error
from qsapviz.views.editor.edits import edited, only_moves, side_effects


def _inbox() -> Inbox:
    return st.session_state.setdefault("build-inbox", Inbox())


def show_editor(data: dict[str, Any] | None = None) -> None:
    """Show a board or tables. With no data it shows nothing, but still delivers edits that are under way."""
    space = state.workspace()
    receipt = _inbox().receipt("drawing", space.key, space.instance.fingerprint, space.revision)
    mount(
        "editor/main",
        {**(data or {}), **receipt},
        "editor",
        lambda event: _inbox().receive(event, _apply, space),
    )


def show_grids(*grids: dict[str, Any], note: str = "") -> None:
    show_editor({"view": "grids", "grids": grids, "note": note} if grids else None)


def _apply(edit: Event) -> None:
    if "travel" in edit:
        (state.undo if edit["travel"] == "undo" else state.redo)()
        return
    inbox, spell = _inbox(), edit.get("spell")
    continues = spell is not None and inbox.spell == (spell, state.revision())
    # A retyped list is read against the instance as it was before the typing, which still has every cost.
    retyped = continues and not only_moves(edit)
    changed = edited(state.workspace().past[-1].instance if retyped else state.current(), edit)
    changed = changed if only_moves(edit) else _own(changed)
    if changed.fingerprint != state.current().fingerprint:
        (state.amend if continues else _step)(changed)
        inbox.spell = (spell, state.revision())


def _step(changed: Instance) -> None:
    """A cleared canvas starts a new drawing, so that the last one stays under Recent."""
    cleared = editing.is_blank(changed) and not editing.is_blank(state.current())
    (state.replace if cleared else state.edit)(changed)


def _own(instance: Instance) -> Instance:
    """What a sample or a generator says of an instance stops being true when it is edited."""
    stock = {*FAMILIES.values(), *(sample(key).description for key in sample_titles())}
    if instance.description in stock:
        return replace(instance, name=f"{instance.name} (edited)", description="")
    return instance


def change(edit: Callable[[Instance], Instance]) -> None:
    """A widget's callback: edit the current instance, or leave it and say why not."""
    before = state.current()
    try:
        changed = edit(before)
    except InputError as error:
        st.session_state["build-refusal"] = f"{error} The instance is unchanged."
        return
    if changed.fingerprint != before.fingerprint:
        _step(_own(changed))
        st.session_state["build-effects"] = state.revision(), side_effects(before, changed)


def show_messages() -> None:
    """Why a widget's change was refused, or what else it did."""
    revision, effects = st.session_state.get("build-effects", (None, ""))
    with st.container(key="build-refusal-box"):
        if message := st.session_state.pop("build-refusal", None):
            show_error(message)
        elif effects and revision == state.revision():
            st.warning(plain(effects), icon=":material/undo:")
