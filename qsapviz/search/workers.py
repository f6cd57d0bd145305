"""Several cores, with a result that repeats.

Pieces of work run on threads, since the kernels release the interpreter lock. Each touches only its own data, and
their results are taken in the order in which they were started, never in that in which they end.
"""

import os
import sys
import threading
from collections import deque
from collections.abc import Generator
from concurrent.futures import Future, ThreadPoolExecutor, wait
from typing import Generic, TypeVar

from qsapviz.lower_bounds.clock import Clock, Interrupted

T = TypeVar("T")

#: Pieces in hand for each worker. With only one, a worker would idle whenever it finished out of turn.
PIECES = 2
#: More than this would wait for the interpreter lock, and search nodes that a better mapping then prunes.
MOST_PIECES = 32
POLL_SECONDS = 0.02
#: A thread that comes back from a kernel waits so many seconds for one that is running Python. The interpreter's own
#: 5 ms would be most of the time of a method that makes many short calls.
SWITCH_INTERVAL = 1e-4


def every_core() -> int:
    """The number of cores that this process may use."""
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


class Workers:
    """A pool of threads. Closing it abandons each piece at its next pause."""

    def __init__(self, count: int = 1) -> None:
        self.count = count
        self._pool, self._closed = ThreadPoolExecutor(count, "qsapviz-worker"), threading.Event()
        self._usual_interval = 0.0

    def start(self, steps: Generator[int, None, T]) -> Future[tuple[int, T]]:
        """The future has the work that was done, and the result."""
        if sys.getswitchinterval() > 2 * SWITCH_INTERVAL:
            self._usual_interval = sys.getswitchinterval()
            sys.setswitchinterval(SWITCH_INTERVAL)
        return self._pool.submit(self._finish, steps)

    def close(self) -> None:
        self._closed.set()
        self._pool.shutdown(cancel_futures=True)
        if self._usual_interval:
            sys.setswitchinterval(self._usual_interval)

    def _finish(self, steps: Generator[int, None, T]) -> tuple[int, T]:
        work = 0
        while not self._closed.is_set():
            try:
                work += next(steps)
            except StopIteration as end:
                return work, end.value
        raise Interrupted


def awaited(future: Future[T], clock: Clock) -> T:
    """Its result, unless the clock interrupts first."""
    while not wait([future], POLL_SECONDS).done:
        clock.check()
    return future.result()


class Pipeline(Generic[T]):
    """One search's pieces, first in and first out. Until it is widened, it holds one and needs no thread."""

    def __init__(self, workers: Workers, clock: Clock) -> None:
        self.workers, self.clock, self.width = workers, clock, 1
        self._pieces: deque[Generator[int, None, T] | Future[tuple[int, T]]] = deque()

    def __len__(self) -> int:
        return len(self._pieces)

    def widen(self, piece_bytes: int, memory: int) -> None:
        """Hold enough pieces to keep the workers busy, as far as the memory allows."""
        if self.workers.count > 1:
            self.width = max(1, min(PIECES * self.workers.count, MOST_PIECES, memory // piece_bytes))

    def put(self, steps: Generator[int, None, T]) -> None:
        self._pieces.append(self.workers.start(steps) if self.width > 1 else steps)

    def take(self) -> Generator[int, None, T]:
        """The oldest piece's result. Yields its work."""
        piece = self._pieces.popleft()
        if not isinstance(piece, Future):
            return (yield from piece)
        work, result = awaited(piece, self.clock)
        yield work
        return result
