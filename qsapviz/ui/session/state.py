"""One visitor's state: the current instance with its undo history, and results worth keeping.

Nothing here is shared between visitors, and all of it is bounded.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from typing import Any, TypeVar

import numpy as np
import streamlit as st

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model import Instance, Ints, editing, format_number
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.ui.serving import memory
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session.history import History, Version, key_for
from qsapviz.ui.session.wishes import Wishes
from qsapviz.views.layout import positions_of
from qsapviz.words.wording import counted

T = TypeVar("T")


@dataclass
class Workspace(History):
    #: The step that the stepper is to open at.
    start: int | None = None
    kept: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    def switch(self, version: Version, edit: bool = False) -> None:
        before = self.present
        super().switch(version, edit)
        reordered = before.order != self.order and before.instance.fingerprint == self.instance.fingerprint
        self.start = _step_of_change(before.order, self.order) if edit and reordered else None


def _step_of_change(before: tuple[Move, ...], after: tuple[Move, ...]) -> int:
    """Where the stepper shows that the order has changed: just after a new move, or before one taken back."""
    shared = next((k for k, (a, b) in enumerate(zip(before, after, strict=False)) if a != b), None)
    if shared is None and len(after) < len(before):
        return len(before) - 1
    return len(after)


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = Workspace(sample(FIRST_SAMPLE))
    return st.session_state.workspace


def current() -> Instance:
    return workspace().instance


def revision() -> int:
    """A number that changes whenever the current instance does: part of the key of widgets that edit it."""
    return workspace().revision


def replace(instance: Instance) -> None:
    """Make this the current instance, as a new drawing. Undo brings the last one back."""
    workspace().push(Version(key_for(instance), instance))


def edit(instance: Instance) -> None:
    """Like ``replace``, but as the next version of the same drawing."""
    workspace().push(workspace().edited(instance), edit=True)


def amend(instance: Instance) -> None:
    """Like ``edit``, but part of the same step of the history as the last change."""
    space = workspace()
    space.switch(space.edited(instance, space.past[-1] if space.past else None), edit=True)


def wish(wishes: Wishes) -> None:
    """Change the visitor's own mapping, pins or bans, as a step of the history."""
    if wishes != (space := workspace()).wishes:
        space.push(space.changed(wishes=wishes), edit=True)


def own_mapping() -> Ints | None:
    """The mapping of the current instance that the visitor has made by hand or opened, if there is one."""
    mapping = workspace().wishes.mapping
    return None if mapping is None else np.array(mapping, np.int64)


def reorder(order: tuple[Move, ...]) -> None:
    """Change the visitor's order of reductions, as a step of the history."""
    if order != (space := workspace()).order:
        space.push(space.changed(order=order), edit=True)


def can_undo_order() -> bool:
    """Whether the last step was one of ``reorder``."""
    space = workspace()
    return any(
        last.order != space.order and last.instance.fingerprint == space.instance.fingerprint
        for last in space.past[-1:]
    )


def undo() -> None:
    workspace().travel(workspace().past, workspace().future)


def redo() -> None:
    workspace().travel(workspace().future, workspace().past)


def missing() -> str:
    """The word "process" or "processor" while Build's canvas for them is empty, and otherwise nothing."""
    if editing.is_blank(current()):
        return "process"
    return "processor" if editing.has_no_processor(current()) else ""


def remember(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """``compute()``, done again only when ``key`` changes. One value is kept under each name."""
    kept = workspace().kept
    if name not in kept or kept[name][0] != key:
        kept.pop(name, None)
        with memory.turn():
            kept[name] = (key, compute())
    return kept[name][1]


def counts(instance: Instance) -> str:
    """How large an instance is, in words."""
    processes = counted(0 if editing.is_blank(instance) else instance.n, "process")
    processors = counted(0 if editing.has_no_processor(instance) else instance.p, "processor")
    if instance.capacities is not None:
        low, high = instance.capacities.min(), instance.capacities.max()
        processors += f" of capacity {format_number(low)}" if low == high else " with capacities"
    return f"{processes} · {counted(instance.graph.m, 'arc')} · {processors}"


def positions() -> tuple[Point, ...]:
    """Where the current instance's processes are drawn: the same on every page."""
    instance = current()
    return share("positions", instance.fingerprint, lambda: positions_of(instance))
