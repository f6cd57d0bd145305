"""One tab's line of versions, along which Undo and Redo move. There is no Streamlit here.

The line is cut into *drawings*: runs of versions with one key, each a row under Recent. Undo may empty a drawing
on its way to the one before, so whatever the tab leaves is put in ``left``, whole, for the browser to keep.
"""

import secrets
from dataclasses import dataclass, field
from itertools import accumulate
from typing import NamedTuple

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import Instance, editing
from qsapviz.reduction import Move

#: The key of a sample or a cleared canvas, which nobody made. Its first edit starts a drawing.
UNTOUCHED = "untouched"
#: When Redo loses this many steps of a drawing, their end becomes a drawing of its own. Fewer are a slip.
LONG_REDO = 4

_MOST_UNDONE = 100
_MOST_ENTRIES = 5_000_000  # about 40 MB of numbers


def new_key() -> str:
    """A key for work that has no natural one."""
    return secrets.token_hex(6)


def key_for(instance: Instance) -> str:
    """The key under which an instance starts."""
    stock = any(instance.fingerprint == sample(name).fingerprint for name in sample_titles())
    return UNTOUCHED if stock or editing.is_blank(instance) else new_key()


class Version(NamedTuple):
    key: str
    instance: Instance
    order: tuple[Move, ...] = ()


@dataclass
class History:
    """Streamlit may end a run at any use of its session state. This makes none, so a change is whole or absent."""

    instance: Instance
    key: str = UNTOUCHED
    #: The reductions that the visitor chose, from the first step; the automatic order finishes.
    order: tuple[Move, ...] = ()
    revision: int = 0
    #: The last revision that did not come from an edit.
    opened: int = 0
    #: The nearest version is last in both.
    past: list[Version] = field(default_factory=list)
    future: list[Version] = field(default_factory=list)
    #: By key, the versions of each drawing that the tab has left and the browser has yet to get, oldest first.
    left: dict[str, list[Version]] = field(default_factory=dict)
    #: How many undone steps have just become a drawing, of which the visitor has yet to be told.
    spared: int = 0

    @property
    def present(self) -> Version:
        return Version(self.key, self.instance, self.order)

    def switch(self, version: Version, edit: bool = False) -> None:
        self.key, self.instance, self.order = version
        self.left.pop(self.key, None)
        self.revision += 1
        self.opened = self.opened if edit else self.revision

    def push(self, version: Version, edit: bool = False) -> None:
        """One step that Undo takes back."""
        self._end_redo()
        if version.key != self.key:
            self._leave()
        self.past.append(self.present)
        self.trim()
        self.switch(version, edit)

    def edited(self, instance: Instance) -> Version:
        """The instance as a version of the present drawing."""
        return Version(new_key() if self.key == UNTOUCHED else self.key, instance)

    def travel(self, source: list[Version], target: list[Version]) -> None:
        if source:
            if source[-1].key != self.key:
                self._leave()
            target.append(self.present)
            self.switch(source.pop())

    def take_up(self, version: Version, past: list[Version], future: list[Version]) -> None:
        """Open a kept drawing, as one step. Only a tab with no steps of its own takes on the drawing's."""
        if (version.key, version.instance.fingerprint) == (self.key, self.instance.fingerprint):
            return
        past, future = ([old for old in side if old.key == version.key] for side in (past, future))
        if not (self.past or self.future) and self.key == UNTOUCHED:
            self.past, self.future = past, future
            self.switch(version)
            return
        self._set_aside(version.key)
        self.push(version)
        self.future = future
        self._end_redo()

    def trim(self) -> None:
        sizes = accumulate(_entries(version.instance) for version in reversed(self.past[-_MOST_UNDONE:]))
        del self.past[: -max(1, sum(size <= _MOST_ENTRIES for size in sizes))]

    def _drawing(self) -> list[Version]:
        return [old for old in (*self.past, self.present, *reversed(self.future)) if old.key == self.key]

    def _leave(self) -> None:
        if self.key != UNTOUCHED:
            self.left[self.key] = self._drawing()

    def _end_redo(self) -> None:
        undone = sum(old.key == self.key for old in self.future)
        if self.key != UNTOUCHED and undone >= LONG_REDO:
            key, self.spared = new_key(), undone
            self.left[key] = [old._replace(key=key) for old in self._drawing()]
        self.future = []

    def _set_aside(self, key: str) -> None:
        """Give this line's versions of a drawing another key, so that undoing them leaves that drawing alone."""
        other = new_key()
        for side in (self.past, self.future):
            side[:] = [old._replace(key=other) if old.key == key else old for old in side]
        self.key = other if self.key == key else self.key


def _entries(instance: Instance) -> int:
    tables = sum(arc.cost is not None for arc in instance.arcs)
    return instance.execution.size + 20 * len(instance.arcs) + 2 * tables * instance.p**2
