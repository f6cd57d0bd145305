"""Work in processes that belong to one run.

Plans are made in Python, so threads would take turns with each other and with the server's pages.
``joblib.Parallel`` shares one pool among all callers and cannot be stopped in mid-task, so each run has its
own workers, and kills them at the end. Each is a pool of one, so that it can be replaced alone.
"""

import ctypes
import math
import os
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from multiprocessing import resource_tracker
from typing import Any, Generic, TypeVar

from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from qsapviz.model import InputError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.1
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)


@dataclass(frozen=True)
class Guard(Generic[Task, Outcome]):
    """Keeps a task that hangs, raises or ends its worker from costing more than its own outcome.

    The worker first does ``prepare(task)``, which is not timed, and then has ``seconds(task)`` for the work.
    ``lost(task, error)`` is the outcome of one that failed: by a ``TimeoutError``, a ``BrokenProcessPool`` or its own.
    """

    prepare: Callable[[Task], object]
    seconds: Callable[[Task], float]
    lost: Callable[[Task, BaseException], Outcome]


def in_processes(
    work: Callable[[Task], Outcome],
    tasks: Iterable[Task],
    workers: int,
    stop: Callable[[], bool],
    cores: Callable[[], int] | None = None,
    guard: Guard[Task, Outcome] | None = None,
) -> Iterator[Outcome]:
    """Outcomes as they are ready. No worker outlives a stop, an error or the closing of the iterator.

    ``cores`` says how many of the workers may be busy just now.
    """
    team = [_Worker(work, guard) for _ in range(workers)]
    waiting = deque(tasks)
    ready: list[Outcome] = []
    try:
        while not stop():
            # The next tasks go out first, so that the workers do not wait for whoever takes the outcomes.
            idle = [worker for worker in team if worker.future is None]
            room = (min(cores(), workers) if cores else workers) - (workers - len(idle))
            for worker in idle[: max(0, min(room, len(waiting)))]:
                worker.begin(waiting.popleft())
            yield from ready
            futures = [worker.future for worker in team if worker.future is not None]
            if not futures:
                return
            wait(futures, _POLL_SECONDS, FIRST_COMPLETED)
            ready = [outcome for worker in team for outcome in worker.finished()]
        yield from ready
    except BrokenProcessPool:
        raise InputError(
            "A worker process ended unexpectedly, perhaps for lack of memory. Try smaller instances."
        ) from None
    finally:
        for worker in team:
            worker.kill()


class _Worker(Generic[Task, Outcome]):
    """One process, which is started when it is first needed and again after it was killed."""

    def __init__(self, work: Callable[[Task], Outcome], guard: Guard[Task, Outcome] | None) -> None:
        self.work, self.guard = work, guard
        self.pool: ProcessPoolExecutor | None = None
        self.future: Future[Any] | None = None
        self.preparing, self.deadline = False, math.inf

    def begin(self, task: Task) -> None:
        self.task, self.preparing, self.deadline = task, self.guard is not None, math.inf
        self._submit(self.guard.prepare if self.guard else self.work)

    def _submit(self, function: Callable[[Task], object]) -> None:
        with _ctrl_c_held():
            if self.pool is None:
                self.pool = ProcessPoolExecutor(
                    1, initializer=_begin, initargs=(os.getpid(),), env=_ONE_THREAD
                )
            self.future = self.pool.submit(function, self.task)

    def finished(self) -> list[Outcome]:
        """The task's outcome, if it has one by now."""
        future, guard = self.future, self.guard
        if future is None or not (future.done() or time.monotonic() > self.deadline):
            return []
        error = future.exception() if future.done() else TimeoutError()
        self.future = None
        if guard and error:
            self.kill()
            return [guard.lost(self.task, error)]
        if guard and self.preparing:
            self.preparing, self.deadline = False, time.monotonic() + guard.seconds(self.task)
            self._submit(self.work)
            return []
        return [future.result()]

    def kill(self) -> None:
        if self.pool is not None:
            self.pool.shutdown(kill_workers=True)
        self.pool = None


@contextmanager
def _ctrl_c_held() -> Iterator[None]:
    """A worker that starts meanwhile inherits this, so Ctrl-C cannot break into its imports before ``_begin``."""
    if sys.platform == "win32":
        yield
        return
    resource_tracker.ensure_running()  # which the first worker would start, and that ends the hold
    before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, before)


def _begin(parent: int) -> None:
    """Leave Ctrl-C to the parent, and do not outlive a parent that was killed.

    Standard output is the parent's too, and may be JSON, so whatever a task prints goes with the errors.
    """
    sys.stdout = sys.stderr
    with suppress(OSError):
        os.dup2(2, 1)
    signal.signal(signal.SIGINT, signal.SIG_IGN)

    def watch() -> None:
        if _outlived(parent):
            os._exit(1)

    threading.Thread(target=watch, daemon=True).start()


def _outlived(parent: int) -> bool:
    """Block until that process has ended. False, at once, if it cannot be watched."""
    if sys.platform == "win32":
        # There a process keeps its first parent's number, which may be a launcher's.
        synchronize, forever, kernel = 0x00100000, -1, ctypes.WinDLL("kernel32")
        kernel.OpenProcess.restype = ctypes.c_void_p
        handle = kernel.OpenProcess(synchronize, False, parent)
        return bool(handle) and kernel.WaitForSingleObject(ctypes.c_void_p(handle), forever) == 0
    while os.getppid() == parent:
        time.sleep(5 * _POLL_SECONDS)
    return True
