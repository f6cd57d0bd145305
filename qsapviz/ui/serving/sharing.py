"""Results that follow from an instance and settings alone, computed once for all visitors.

A result lives for as long as some visitor holds it, and each holds one under each name. So sharing never takes
more memory than not sharing would, apart from one shelf of small results that were used lately.
"""

import gc
import sys
import threading
import time
from collections import OrderedDict
from collections.abc import Callable, Hashable
from types import FunctionType, ModuleType
from typing import Any, NamedTuple, TypeVar
from weakref import WeakValueDictionary

import numpy as np
import streamlit as st

T = TypeVar("T")

#: Room for every frame and bound of a lecture's instances, and little beside the libraries' own 300 MB.
_SHELF_BYTES = 64_000_000
#: No one result may push more than an eighth of the others off the shelf.
_LARGEST_SHARE = 1 / 8
#: A class that comes back to an instance within this many seconds finds its results still there.
_SHELF_SECONDS = 600.0

_ABSENT: Any = object()


class Entry:
    """The place of one result. Whoever fills it holds the lock, and the others wait."""

    def __init__(self, key: Hashable) -> None:
        self.key, self.value, self.lock = key, _ABSENT, threading.Lock()

    @property
    def empty(self) -> bool:
        return self.value is _ABSENT


class _Shelved(NamedTuple):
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
                self._shelf[entry] = _Shelved(self._shelf.pop(entry).size, time.monotonic())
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
        size = bytes_of((entry.key, value), int(self.shelf_bytes * _LARGEST_SHARE))
        if size is None:
            return
        with self._lock:
            self._shelf.pop(entry, None)
            self._shelf[entry] = _Shelved(size, time.monotonic())
            excess = sum(shelved.size for shelved in self._shelf.values()) - self.shelf_bytes
            while excess > 0:
                excess -= self._shelf.popitem(last=False)[1].size

    def expire(self, seconds: float = _SHELF_SECONDS) -> None:
        """Take off the shelf what nobody has asked for in so long."""
        with self._lock:
            oldest = time.monotonic() - seconds
            for entry in [entry for entry, shelved in self._shelf.items() if shelved.used <= oldest]:
                del self._shelf[entry]

    def clear(self) -> None:
        with self._lock:
            self._entries.clear()
            self._shelf.clear()


def bytes_of(value: object, most: int) -> int | None:
    """The memory that a value and all its parts take; None, without looking further, once it passes ``most``."""
    total, seen, unseen = 0, set(), [value]
    while unseen:
        part = unseen.pop()
        if id(part) in seen or isinstance(part, (type, ModuleType)):
            continue
        seen.add(id(part))
        if (total := total + sys.getsizeof(part)) > most:
            return None
        if isinstance(part, FunctionType):
            unseen += part.__closure__ or ()
        elif isinstance(part, np.ndarray):
            unseen.append(part.base)
        else:
            unseen += gc.get_referents(part)
    return total


STORE = Store(_SHELF_BYTES)


def share(name: str, key: Hashable, compute: Callable[[], T]) -> T:
    """``compute()``, done once for all visitors who ask with this name and key. Nobody may change the value."""
    held: dict[str, Entry] = st.session_state.setdefault("shared", {})
    entry = held[name] = STORE.entry((name, key))
    return STORE.fill(entry, compute)
