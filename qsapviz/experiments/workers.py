"""Work in processes that belong to one run.

Plans are made in Python, so threads would take turns with each other and with the server's pages.
``joblib.Parallel`` shares one pool among all callers and cannot be stopped in mid-task, so each run has its
own pool of joblib's workers and kills it at the end.
"""

import ctypes
import os
import signal
import sys
import threading
import time
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import FIRST_COMPLETED, Future, wait
from contextlib import contextmanager
from itertools import islice
from multiprocessing import resource_tracker
from typing import TypeVar

from joblib.externals.loky import BrokenProcessPool, ProcessPoolExecutor

from qsapviz.model import InputError

Task = TypeVar("Task")
Outcome = TypeVar("Outcome")

_POLL_SECONDS = 0.1
_ONE_THREAD = dict.fromkeys(
    ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS", "VECLIB_MAXIMUM_THREADS"), "1"
)
#: Windows waits for at most 63 things at once, and the pool needs three of them itself.
_MOST_ON_WINDOWS = 60


def in_processes(
    work: Callable[[Task], Outcome],
    tasks: Iterable[Task],
    workers: int,
    stop: Callable[[], bool],
    cores: Callable[[], int] | None = None,
) -> Iterator[Outcome]:
    """Outcomes as they are ready. No worker outlives a stop, an error or the closing of the iterator.

    ``cores`` says how many of the workers may be busy just now.
    """
    if sys.platform == "win32":
        workers = min(workers, _MOST_ON_WINDOWS)
    pool = ProcessPoolExecutor(workers, initializer=_begin, initargs=(os.getpid(),), env=_ONE_THREAD)
    waiting = iter(tasks)
    running: set[Future[Outcome]] = set()
    try:
        while not stop():
            # With every worker in use, each has its next task waiting.
            allowed = min(cores(), workers) if cores else workers
            room = (2 * workers if allowed == workers else allowed) - len(running)
            with _ctrl_c_held():
                running |= {pool.submit(work, task) for task in islice(waiting, max(0, room))}
            if not running:
                return
            ready, running = wait(running, _POLL_SECONDS, FIRST_COMPLETED)
            for future in ready:
                yield future.result()
    except BrokenProcessPool:
        raise InputError(
            "A worker process ended unexpectedly, perhaps for lack of memory. Try smaller instances."
        ) from None
    finally:
        pool.shutdown(kill_workers=True)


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
    """Leave Ctrl-C to the parent, and do not outlive a parent that was killed."""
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
