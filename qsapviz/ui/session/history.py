"""One tab's line of versions, along which Undo and Redo move. There is no Streamlit here.

The line is cut into *drawings*: runs of versions with one key, each a row under Recent. Undo may empty a drawing
on its way to the one before, so whatever the tab leaves is put in ``left``, whole, for the browser to keep.
"""

import secrets
from dataclasses import dataclass, field
from itertools import accumulate, pairwise
from typing import Any, NamedTuple

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import Instance, editing
from qsapviz.reduction import Move
from qsapviz.ui.session.wishes import NO_WISHES, Wishes

#: The key of a sample or a cleared canvas, which nobody made. Its first edit starts a drawing.
UNTOUCHED = "untouched"
#: When an edit costs Redo this many steps of a drawing, their end becomes a drawing of its own. Fewer were a slip.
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
    """All that a person makes of an instance: the instance, an order of reductions, a mapping and its pins."""

    key: str
    instance: Instance
    order: tuple[Move, ...] = ()
    wishes: Wishes = NO_WISHES

    @property
    def content(self) -> tuple[str, tuple[Move, ...], Wishes]:
        """What tells it from other versions, whichever drawing they are of."""
        return self.instance.fingerprint, self.order, self.wishes


@dataclass
class History:
    """Streamlit may end a run at any use of its session state. This makes none, so a change is whole or absent."""

    instance: Instance
    key: str = UNTOUCHED
    #: The reductions that the visitor chose, from the first step; the automatic order finishes.
    order: tuple[Move, ...] = ()
    wishes: Wishes = NO_WISHES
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
        return Version(self.key, self.instance, self.order, self.wishes)

    def switch(self, version: Version, edit: bool = False) -> None:
        self.key, self.instance, self.order, self.wishes = version
        self.left.pop(self.key, None)
        self.revision += 1
        self.opened = self.opened if edit else self.revision

    def push(self, version: Version, edit: bool = False) -> None:
        """One step that Undo takes back."""
        self._end_redo(LONG_REDO if version.key == self.key else 1)
        if version.key != self.key:
            self._leave()
        self.past.append(self.present)
        self.trim()
        self.switch(version, edit)

    def changed(self, **changes: Any) -> Version:
        """The next version of the present drawing."""
        return self.present._replace(key=new_key() if self.key == UNTOUCHED else self.key, **changes)

    def edited(self, instance: Instance, base: Version | None = None) -> Version:
        """With this instance, and the wishes that the present version or ``base`` had."""
        base = base or self.present
        return self.changed(instance=instance, order=(), wishes=base.wishes.carried(base.instance, instance))

    def travel(self, source: list[Version], target: list[Version]) -> None:
        if source:
            if source[-1].key != self.key:
                self._leave()
            target.append(self.present)
            version = source.pop()
            self.switch(version, edit=version.instance.fingerprint == self.instance.fingerprint)

    def take_up(self, version: Version, past: list[Version], future: list[Version]) -> None:
        """Open a kept drawing, as one step. Only a tab with no steps of its own takes on the drawing's."""
        if (version.key, version.content) == (self.key, self.present.content):
            return
        past, future = ([old for old in side if old.key == version.key] for side in (past, future))
        if not (self.past or self.future) and self.key == UNTOUCHED:
            self.past, self.future = past, future
            self.switch(version)
            return
        self._set_aside(version.key)
        self.push(version)
        self.future = future
        self._end_redo(1)

    def trim(self) -> None:
        """A step that only changes a mapping or an order shares its instance with the next."""
        line = [self.present, *reversed(self.past[-_MOST_UNDONE:])]
        sizes = accumulate(
            0 if old.instance is new.instance else _entries(old.instance) for new, old in pairwise(line)
        )
        del self.past[: -max(1, sum(size <= _MOST_ENTRIES for size in sizes))]

    def _drawing(self) -> list[Version]:
        return [old for old in (*self.past, self.present, *reversed(self.future)) if old.key == self.key]

    def _leave(self) -> None:
        if self.key != UNTOUCHED:
            self.left[self.key] = self._drawing()

    def _end_redo(self, least: int) -> None:
        """If it had at least so many steps of this drawing, the version that they led to stays as another."""
        undone = sum(old.key == self.key for old in self.future)
        if self.key != UNTOUCHED and undone >= least:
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
