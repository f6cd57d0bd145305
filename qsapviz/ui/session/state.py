"""One visitor's state: the current instance with its undo history, and results worth keeping.

Nothing here is shared between visitors, and all of it is bounded.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, NamedTuple, TypeVar

import streamlit as st

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.formats.wording import counted
from qsapviz.model import Instance, editing
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.ui.session.keeping import new_key
from qsapviz.views.layout import positions_of

T = TypeVar("T")

_MOST_UNDONE = 100
_MOST_HISTORY_ENTRIES = 5_000_000  # about 40 MB of numbers


class Version(NamedTuple):
    """A step of the history. Edits keep the ``key``: Recent lists one drawing for each."""

    key: str
    instance: Instance


@dataclass
class Workspace:
    instance: Instance
    key: str = field(default_factory=new_key)
    #: The reductions that the visitor chose, from the first step; the automatic order finishes.
    order: tuple[Move, ...] = ()
    #: The step that a link asked the stepper to open at.
    start: int | None = None
    #: The revision that came back from the browser after a reload; the stepper resumes it where it was.
    reloaded: int | None = None
    #: A subproblem that the stepper shows in place of the instance.
    part: Instance | None = None
    revision: int = 0
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)
    kept: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)

    # Streamlit may end a run at any use of its session state. These make none, so a change is whole or absent.

    def switch(self, key: str, instance: Instance) -> None:
        self.key, self.instance, self.order, self.start, self.part = key, instance, (), None, None
        self.revision += 1

    def travel(self, source: list[Version], target: list[Version]) -> None:
        if source:
            target.append(Version(self.key, self.instance))
            self.switch(*source.pop())

    def trim_history(self) -> None:
        sizes = accumulate(_entries(version.instance) for version in reversed(self.past[-_MOST_UNDONE:]))
        del self.past[: -max(1, sum(size <= _MOST_HISTORY_ENTRIES for size in sizes))]


def workspace() -> Workspace:
    if "workspace" not in st.session_state:
        st.session_state.workspace = Workspace(sample(FIRST_SAMPLE))
    return st.session_state.workspace


def current() -> Instance:
    return workspace().instance


def revision() -> int:
    """A number that changes whenever the current instance does: part of the key of widgets that edit it."""
    return workspace().revision


def replace(instance: Instance, key: str | None = None) -> None:
    """Make this the current instance, as a new drawing. Undo brings the last one back."""
    space = workspace()
    space.past.append(Version(space.key, space.instance))
    space.future.clear()
    space.trim_history()
    space.switch(key or new_key(), instance)


def edit(instance: Instance) -> None:
    """Like ``replace``, but as the next version of the same drawing."""
    replace(instance, workspace().key)


def amend(instance: Instance) -> None:
    """Like ``edit``, but part of the same step of the history as the last change."""
    workspace().switch(workspace().key, instance)


def undo() -> None:
    workspace().travel(workspace().past, workspace().future)


def redo() -> None:
    workspace().travel(workspace().future, workspace().past)


def _entries(instance: Instance) -> int:
    tables = sum(arc.cost is not None for arc in instance.arcs)
    return instance.execution.size + 20 * len(instance.arcs) + 2 * tables * instance.p**2


def show_part(part: Instance | None) -> None:
    """Have the stepper show a subproblem, leaving the current instance as it is; None goes back."""
    space = workspace()
    space.part, space.order, space.start = part, (), None


def remember(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """``compute()``, done again only when ``key`` changes. One value is kept under each name."""
    kept = workspace().kept
    if name not in kept or kept[name][0] != key:
        kept.pop(name, None)
        kept[name] = (key, compute())
    return kept[name][1]


def counts(instance: Instance) -> str:
    """How large an instance is, in words."""
    processes = counted(0 if editing.is_blank(instance) else instance.n, "process")
    processors = counted(0 if editing.has_no_processor(instance) else instance.p, "processor")
    return f"{processes} · {counted(instance.graph.m, 'arc')} · {processors}"


def positions() -> tuple[Point, ...]:
    """Where the current instance's processes are drawn: the same on every page."""
    return remember("positions", current().fingerprint, lambda: positions_of(current()))
