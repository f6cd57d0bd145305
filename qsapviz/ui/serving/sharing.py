"""Results that follow from an instance and settings alone, computed once for all visitors.

A result lives for as long as some visitor holds it, and each holds one under each name. So sharing never takes
more memory than not sharing would, apart from one shelf of small results that were used lately.
"""

import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import streamlit as st

from qsapviz.ui.serving import memory

T = TypeVar("T")

#: Room for every frame and bound of a lecture's instances, and little beside the libraries' own 300 MB.
_SHELF_BYTES = 64_000_000
#: No one result may push more than an eighth of the others off the shelf.
_LARGEST_SHARE = 1 / 8

_ABSENT: Any = object()


class Entry:
    """The place of one result. Whoever fills it holds the lock, and the others wait."""

    def __init__(self, key: Hashable) -> None:
        self.key, self.value, self.lock = key, _ABSENT, threading.Lock()

    @property
    def empty(self) -> bool:
        return self.value is _ABSENT


class _Shelved(NamedTuple):
    value: object
    size: int
    used: float


class Store:
    def __init__(self, shelf_bytes: int) -> None:
        self.shelf_bytes = shelf_bytes
        self._entries: WeakValueDictionary[Hashable, Entry] = WeakValueDictionary()
        #: The least recently used first.
        self._shelf: OrderedDict[Entry, _Shelved] = OrderedDict()
        self._lock = threading.Lock()

    def entry(self, key: Hashable) -> Entry:
        """The entry that everybody with this key gets, for as long as it is held or on the shelf."""
        with self._lock:
            entry = self._entries.setdefault(key, Entry(key))
            if entry in self._shelf:
                self._shelf[entry] = self._shelf.pop(entry)._replace(used=time.monotonic())
            return entry

    def fill(self, entry: Entry, compute: Callable[[], T]) -> T:
        """The entry's value. If ``compute`` raises, the entry stays empty and the next caller tries."""
        with entry.lock:
            if entry.empty:
                entry.value = compute()
                self.shelve(entry, entry.value)
            return entry.value

    def shelve(self, entry: Entry, value: object) -> None:
        """Keep the entry for a while after its last holder has gone, if its value is small."""
        size = memory.bytes_of((entry.key, value), int(self.shelf_bytes * _LARGEST_SHARE))
        if size is None:
            return
        with self._lock:
            self._shelf.pop(entry, None)
            self._shelf[entry] = _Shelved(value, size, time.monotonic())
            excess = sum(shelved.size for shelved in self._shelf.values()) - self.shelf_bytes
            while excess > 0:
                excess -= self._shelf.popitem(last=False)[1].size

    def expire(self, seconds: float) -> bool:
        """Take off the shelf what nobody has asked for in so long, and say whether there was any."""
        with self._lock:
            oldest = time.monotonic() - seconds
            stale = [entry for entry, shelved in self._shelf.items() if shelved.used <= oldest]
            for entry in stale:
                del self._shelf[entry]
            return bool(stale)

    def shelved(self) -> list[object]:
        """The values on the shelf, for which no visitor is charged."""
        with self._lock:
            return [shelved.value for shelved in self._shelf.values()]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._shelf.clear()


STORE = Store(_SHELF_BYTES)


def share(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """``compute()``, done once for all visitors who ask with this name and key. Nobody may change the value."""
    held: dict[str, Entry] = st.session_state.setdefault("shared", {})
    entry = held[name] = STORE.entry((name, key))
    if not entry.empty:
        return entry.value
    with memory.turn():
        return STORE.fill(entry, compute)
