"""One visitor's state: the current instance with its undo history, and results worth keeping.

Nothing here is shared between visitors, and all of it is bounded.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field
from itertools import accumulate
from typing import Any, TypeVar

import streamlit as st

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.views.layout import positions_of

T = TypeVar("T")

_MOST_UNDONE = 100
_MOST_HISTORY_ENTRIES = 5_000_000  # about 40 MB of numbers


@dataclass
class Workspace:
    instance: Instance
    #: The reductions that the visitor chose, from the first step; the automatic order finishes.
    order: tuple[Move, ...] = ()
    #: The step that a link asked the stepper to open at.
    start: int | None = None
    #: The revision that came back from the browser after a reload; the stepper resumes it where it was.
    reloaded: int | None = None
    #: A subproblem that the stepper shows in place of the instance.
    part: Instance | None = None
    revision: int = 0
    past: list[Instance] = field(default_factory=list)
    future: list[Instance] = field(default_factory=list)
    kept: dict[str, tuple[Hashable, Any]] = field(default_factory=dict)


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
    """Make this the current instance. Undo brings the last one back."""
    space = workspace()
    space.past.append(space.instance)
    space.future.clear()
    sizes = accumulate(map(_entries, reversed(space.past[-_MOST_UNDONE:])))
    del space.past[: -max(1, sum(size <= _MOST_HISTORY_ENTRIES for size in sizes))]
    _switch(instance)


def amend(instance: Instance) -> None:
    """Like ``replace``, but part of the same step of the history as the last change."""
    _switch(instance)


def undo() -> None:
    _travel(workspace().past, workspace().future)


def redo() -> None:
    _travel(workspace().future, workspace().past)


def _travel(source: list[Instance], target: list[Instance]) -> None:
    if source:
        target.append(current())
        _switch(source.pop())


def _switch(instance: Instance) -> None:
    space = workspace()
    space.instance, space.order, space.start, space.part = instance, (), None, None
    space.revision += 1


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


def positions() -> tuple[Point, ...]:
    """Where the current instance's processes are drawn: the same on every page."""
    return remember("positions", current().fingerprint, lambda: positions_of(current()))
