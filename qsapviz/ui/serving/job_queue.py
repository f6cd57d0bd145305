"""Heavy work for many visitors on one server: a few jobs run at a time and the rest wait their turn."""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any

from qsapviz.model import InputError
from qsapviz.priority import lower_thread

_log = logging.getLogger(__name__)


class Job:
    """One piece of work. The work polls ``should_stop`` and may ``report`` what it has so far.

    ``status`` goes from "waiting" through "running" to "done", "stopped", "timed out" or "failed".
    ``result`` is the latest report, and in the end what the work returned.
    """

    def __init__(self, queue: "JobQueue", owner: Hashable, present: Callable[[], bool], brief: bool) -> None:
        self.owner, self.brief = owner, brief
        self.status = "waiting"
        self.result: Any = None
        self.error = ""
        self._queue, self._present = queue, present
        self._started: float | None = None
        self._ended: float | None = None
        self._last_seen = time.monotonic()
        self._ending = ""
        self._finished = threading.Event()

    @property
    def active(self) -> bool:
        return self.status in ("waiting", "running")

    @property
    def seconds(self) -> float:
        """How long it has run."""
        return 0.0 if self._started is None else (self._ended or time.monotonic()) - self._started

    @property
    def ahead(self) -> int:
        """How many jobs are waiting in front of this one."""
        return self._queue.ahead_of(self)

    @property
    def cores(self) -> int:
        """How many cores it may use now: its own slot, and its share of those that are idle."""
        return self._queue.share_of(self)

    def report(self, result: Any) -> None:
        self.result = result

    def stop(self) -> None:
        self._ending = self._ending or "stopped"

    def should_stop(self) -> bool:
        """True once it was stopped, has used up its time, or its visitor has been gone for a while."""
        now = time.monotonic()
        if self._present():
            self._last_seen = now
        elif now - self._last_seen > self._queue.grace:
            self.stop()
        if self.seconds > self._queue.most_seconds:
            self._ending = self._ending or "timed out"
        return bool(self._ending)

    def wait(self, timeout: float) -> bool:
        """Whether it has ended, after waiting at most this long for that."""
        return self._finished.wait(timeout)

    def _run(self, work: Callable[["Job"], Any]) -> None:
        try:
            if self._queue.admit(self):
                self._started, self.status = time.monotonic(), "running"
                lower_thread()
                self.result = work(self)
        except InputError as error:
            self._ending, self.error = "failed", str(error)
        except Exception as error:
            _log.exception("a job failed")
            self._ending, self.error = "failed", f"The computation failed ({type(error).__name__})."
        finally:
            self._queue.leave(self)
            self._ended, self.status = time.monotonic(), self._ending or "done"
            self._finished.set()


class JobQueue:
    """First come, first served, except that no visitor runs two jobs at once.

    Brief jobs, of a few seconds at most, have half as many slots again to themselves, so that they never wait
    for a long search. ``grace`` is how long a visitor may be gone, as in a reconnection, before their jobs end.
    """

    def __init__(self, slots: int, most_seconds: float, grace: float = 5.0) -> None:
        self.slots, self.most_seconds, self.grace = slots, most_seconds, grace
        self._waiting: list[Job] = []
        self._running: list[Job] = []
        self._changed = threading.Condition()

    def submit(
        self, owner: Hashable, work: Callable[[Job], Any], present: Callable[[], bool], brief: bool = False
    ) -> Job:
        job = Job(self, owner, present, brief)
        with self._changed:
            self._waiting.append(job)
        threading.Thread(target=job._run, args=(work,), name="qsapviz-job", daemon=True).start()
        return job

    def ahead_of(self, job: Job) -> int:
        with self._changed:
            line = _alike(job, self._waiting)
            return line.index(job) if job in line else 0

    def share_of(self, job: Job) -> int:
        with self._changed:
            return max(1, self.slots // max(1, len(_alike(job, self._running))))

    def admit(self, job: Job) -> bool:
        """Block until it is the job's turn; False if it was stopped first."""
        with self._changed:
            while not job.should_stop():
                busy = {other.owner for other in self._running}
                first = next((other for other in _alike(job, self._waiting) if other.owner not in busy), None)
                slots = -(-self.slots // 2) if job.brief else self.slots
                if first is job and len(_alike(job, self._running)) < slots:
                    self._waiting.remove(job)
                    self._running.append(job)
                    self._changed.notify_all()
                    return True
                self._changed.wait(0.2)
            return False

    def leave(self, job: Job) -> None:
        with self._changed:
            (self._running if job in self._running else self._waiting).remove(job)
            self._changed.notify_all()


def _alike(job: Job, jobs: list[Job]) -> list[Job]:
    return [other for other in jobs if other.brief == job.brief]
