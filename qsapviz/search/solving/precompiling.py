"""Compile the solver in other processes, so that this one can show progress, serve pages and be stopped.

Nothing happens until a kernel is missing from the cache inside ``compiled_aside``. Then child processes compile all
of the methods, and whoever needs a kernel waits until it is in the cache. What they fail to supply is compiled here.
"""

import atexit
import gc
import multiprocessing
import subprocess
import sys
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from contextvars import ContextVar
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds.clock import Interrupted, Stop
from qsapviz.lower_bounds.losses import compile_losses
from qsapviz.model import CostGraph
from qsapviz.reduction import compiling
from qsapviz.search.solving.registry import ROWS, Row
from qsapviz.search.workers import every_core

#: Branch and bound takes as long to compile as all the others together, so a third process would gain nothing.
_LONGEST = "search"
_MOST_CHILDREN = 2
_POLL_SECONDS = 0.1
#: At Python's usual 700, collecting garbage takes a twelfth of the compiler's time.
_ALLOCATIONS_A_COLLECTION = 100_000
_CHILD = "from qsapviz.search.solving.precompiling import compile_as_asked; compile_as_asked()"


class CompileProgress(NamedTuple):
    """So many of the methods are compiled, after so many seconds."""

    done: int
    total: int
    seconds: float

    @property
    def share(self) -> float:
        return self.done / self.total

    def __str__(self) -> str:
        return f"Compiling the solver: {self.done} of {self.total}, {self.seconds:.0f} s"


@dataclass
class Waiting:
    """``progress`` is None unless a kernel is being waited for, and ``seconds`` is how long all such waits took."""

    stop: Stop | None = None
    show: Callable[[CompileProgress], object] | None = None
    progress: CompileProgress | None = None
    seconds: float = 0.0


_waiting: ContextVar[tuple[Waiting, ...]] = ContextVar("waiting", default=())


@contextmanager
def compiled_aside(
    stop: Stop | None = None, show: Callable[[CompileProgress], object] | None = None, first: str = ""
) -> Iterator[Waiting]:
    """While this thread waits for a kernel, ``show`` hears the progress, and ``stop`` raises ``Interrupted``.

    ``first`` is the id of the method that is needed now. These may be nested, and then all of them count.
    """
    _CHILDREN.put_first(first)
    waiting = Waiting(stop, show)
    token = _waiting.set((*_waiting.get(), waiting))
    try:
        yield waiting
    finally:
        _waiting.reset(token)


def _compile_method(row: Row) -> None:
    plain = CostGraph.from_tables(np.zeros((1, 1)), np.zeros((0, 2), np.int64), np.zeros(0))
    for graph in (plain, replace(plain, capacities=np.ones(1))):
        if row.applies(graph):
            row.method.compile(graph)


_FIVE, *_LATER = ((row.id, partial(_compile_method, row)) for row in ROWS if row.engine == "builtin")
#: Between them these reach every kernel, and compile or load it. They stand in the order in which pages need them.
COMPILERS: dict[str, Callable[[], None]] = dict([_FIVE, ("losses", compile_losses), *_LATER])


def compile_as_asked() -> None:
    """A child's work: a key of ``COMPILERS`` on each line of its input, and an empty line in answer."""
    gc.set_threshold(_ALLOCATIONS_A_COLLECTION)
    for line in sys.stdin:
        COMPILERS[line.strip()]()
        print(flush=True)


class _Children:
    """The child processes, which are started at most once, and the methods that they have yet to begin."""

    def __init__(self) -> None:
        self.count = min(_MOST_CHILDREN, every_core())
        self._line = list(COMPILERS)
        self._total = len(self._line)
        self._done = 0
        self._began = 0.0
        self._feeders: list[threading.Thread] = []
        self._lock = threading.Lock()

    @property
    def working(self) -> bool:
        return any(feeder.is_alive() for feeder in self._feeders)

    @property
    def progress(self) -> CompileProgress:
        return CompileProgress(self._done, self._total, time.monotonic() - self._began)

    def put_first(self, id: str) -> None:
        with self._lock:
            self._line.sort(key=lambda other: other != id)

    def start(self) -> None:
        with self._lock:
            if self._feeders:
                return
            self._began = time.monotonic()
            if self.count > 1:
                self._line[1:] = sorted(self._line[1:], key=lambda id: id != _LONGEST)
            self._feeders = [
                threading.Thread(target=self._feed, name="qsapviz-compiling", daemon=True)
                for _ in range(self.count)
            ]
            for feeder in self._feeders:
                feeder.start()

    def _next(self) -> str | None:
        with self._lock:
            return self._line.pop(0) if self._line else None

    def _feed(self) -> None:
        """Start a child, and give it one method after another."""
        with suppress(OSError), _child() as child:
            assert child.stdin and child.stdout
            atexit.register(child.kill)
            for id in iter(self._next, None):
                print(id, file=child.stdin, flush=True)
                if not child.stdout.readline():
                    return
                with self._lock:
                    self._done += 1


def _child() -> "subprocess.Popen[str]":
    return subprocess.Popen(
        [sys.executable, "-c", _CHILD],
        # Started beside the package, it finds that even where it is not installed.
        cwd=Path(__file__).resolve().parents[3],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.DEVNULL,
        text=True,
        # Ctrl+C is for the parent to answer.
        start_new_session=True,
    )


_CHILDREN = _Children()


def compile_in_one_child() -> None:
    """Where memory is short: each child takes up to 400 MB."""
    _CHILDREN.count = 1


def _wait_for_children(loads: Callable[[], bool]) -> None:
    waits = _waiting.get()
    # An experiment's workers already fill the cores, and share the kernels out among themselves.
    if waits and multiprocessing.parent_process() is None:
        _CHILDREN.start()
    try:
        while _CHILDREN.working and not loads():
            _pause(waits)
    finally:
        for waiting in waits:
            waiting.progress = None


def _pause(waits: tuple[Waiting, ...]) -> None:
    before, progress = time.monotonic(), _CHILDREN.progress
    for waiting in waits:
        if waiting.stop and waiting.stop():
            raise Interrupted
        waiting.progress = progress
        if waiting.show:
            waiting.show(progress)
    time.sleep(_POLL_SECONDS)
    for waiting in waits:
        waiting.seconds += time.monotonic() - before


compiling.before_compiling.append(_wait_for_children)
