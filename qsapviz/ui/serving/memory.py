"""Weigh what the server holds, limit how many computations add to it at once, and give it back to the system."""

import contextlib
import ctypes
import gc
import sys
import threading
from collections.abc import Iterable, Iterator
from functools import cache
from types import FrameType, FunctionType, ModuleType
from typing import Any

import numpy as np
import psutil
import streamlit as st

from qsapviz.ui.serving import sessions
from qsapviz.ui.serving.job_queue import JobQueue
from qsapviz.ui.serving.settings import SETTINGS

#: Python runs one thread at a time, so more would add memory and no speed. With two, one slow file stops nobody.
#: Visitors with a small instance and no upload have turns of their own.
_TURNS = {light: threading.Semaphore(2) for light in (True, False)}
#: Processes and arcs together.
_LIGHT = 300
_mine = threading.local()
#: The sessions that have run or computed something since they were last weighed.
UNWEIGHED: set[str] = set()


def bytes_of(value: object, most: int, without: Iterable[object] = ()) -> int | None:
    """The memory that a value and all its parts take; None, without looking further, once it passes ``most``."""
    total, seen, unseen = 0, set(map(id, without)), [value]
    while unseen:
        part = unseen.pop()
        kind: Any = type(part)
        if id(part) in seen or _belongs_to_the_server(kind):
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


@cache
def _belongs_to_the_server(kind: Any) -> bool:
    """Objects of these kinds lead on to code, or to everybody else's data."""
    library = str(kind.__module__).partition(".")[0]
    return library in ("streamlit", "numba", "_plotly_utils") or issubclass(
        kind, (type, ModuleType, FrameType, JobQueue)
    )


def resident() -> int:
    """The bytes that this process holds."""
    return psutil.Process().memory_info().rss


def resident_in_workers() -> int:
    total = 0
    for worker in psutil.Process().children(recursive=True):
        with contextlib.suppress(psutil.Error):
            total += worker.memory_info().rss
    return total


def give_back() -> None:
    """Free what only refers to itself, as an ended session does. glibc then keeps the pages unless it is told."""
    gc.collect()
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)


def _is_light() -> bool:
    space = st.session_state.get("workspace")
    small = space is None or space.instance.n + len(space.instance.arcs) <= _LIGHT
    return small and not (sessions.is_served() and sessions.uploaded_bytes(sessions.current()))


@contextlib.contextmanager
def turn() -> Iterator[None]:
    """For a page's own computations. On a public server, a few run at once and the others wait."""
    if not SETTINGS.public or getattr(_mine, "turn", False):
        yield
        return
    with _TURNS[_is_light()]:
        _mine.turn = True
        try:
            # Any use of the session state ends a run that was overtaken or dismissed while it waited.
            st.session_state.get("workspace")
            yield
        finally:
            _mine.turn = False
            UNWEIGHED.add(sessions.current())
