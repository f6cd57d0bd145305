"""Heavy work for many visitors on one server: a few tasks run at a time and the rest wait their turn.

A ``Task`` is one computation. A ``Job`` is one visitor's claim on a task, which ends when nobody claims it.
"""

import logging
import threading
import time
from collections.abc import Callable, Hashable
from typing import Any, NamedTuple

from qsapviz.lower_bounds.clock import Interrupted
from qsapviz.model import InputError
from qsapviz.priority import lower_thread
from qsapviz.search.solving.precompiling import CompileProgress, Waiting, compiled_aside

_log = logging.getLogger(__name__)

Work = Callable[["Job"], Any]


class Lane(NamedTuple):
    """A task waits only for others in its own lane."""

    #: It takes a few seconds at most.
    brief: bool = False
    #: It is about a small instance, and will most likely end long before its time limit.
    small: bool = False


class Visitor(NamedTuple):
    id: Hashable
    present: Callable[[], bool]


class Task:
    """``status`` goes from "waiting" through "running" to "done", "stopped", "timed out" or "failed"."""

    def __init__(self, work: Work, lane: Lane) -> None:
        self.work: Work | None = work
        self.lane, self.status = lane, "waiting"
        self.result: Any = None
        self.error = ""
        #: Whether nobody wants it any more.
        self.abandoned = False
        #: The status that it will end with, once the work has been told to stop or has failed.
        self.ending = ""
        self.started: float | None = None
        self.ended: float | None = None
        self.finished = threading.Event()
        #: Its waits for the solver to be compiled, which do not count as its time.
        self.compiling = Waiting()
        #: Each claim, with when its visitor was last seen.
        self.claims: dict[Job, float] = {}

    @property
    def seconds(self) -> float:
        if self.started is None:
            return 0.0
        return (self.ended or time.monotonic()) - self.started - self.compiling.seconds

    def end(self) -> None:
        self.work, self.claims = None, {}
        self.ended, self.status = time.monotonic(), self.ending or "done"
        self.finished.set()

    def stopped_copy(self) -> "Task":
        """What is left to a visitor who stops while others go on."""
        copy = Task(lambda _: None, self.lane)
        copy.result, copy.started, copy.ending = self.result, self.started, "stopped"
        copy.end()
        return copy


class Job:
    """A task as a visitor sees it. The work gets one too: it polls ``should_stop`` and may ``report``."""

    def __init__(self, queue: "JobQueue", task: Task, visitor: Visitor | None = None) -> None:
        self.task, self.visitor, self._queue = task, visitor, queue

    @property
    def status(self) -> str:
        return self.task.status

    @property
    def active(self) -> bool:
        return self.status in ("waiting", "running")

    @property
    def result(self) -> Any:
        """The latest report, and in the end what the work returned. Other visitors may hold the same object."""
        return self.task.result

    @property
    def error(self) -> str:
        return self.task.error

    @property
    def seconds(self) -> float:
        """How long it has run."""
        return self.task.seconds

    @property
    def compiling(self) -> CompileProgress | None:
        """How far the compiling is that it waits for, if it does."""
        return self.task.compiling.progress

    @property
    def ahead(self) -> int:
        """How many tasks are waiting in front of this one."""
        return self._queue.ahead_of(self.task)

    @property
    def behind_own(self) -> bool:
        """Whether it waits for another job of the same visitor."""
        return self._queue.behind_own(self)

    @property
    def cores(self) -> int:
        """How many cores it may use now: its own slot, and its share of those that are idle."""
        return self._queue.share_of(self.task)

    def report(self, result: Any) -> None:
        self.task.result = result

    def should_stop(self) -> bool:
        """True once it has used up its time, or everybody who wanted it has stopped or left."""
        task = self.task
        if not task.ending and (task.abandoned or task.seconds > self._queue.most_seconds):
            task.ending = "stopped" if task.abandoned else "timed out"
        return bool(task.ending)

    def stop(self) -> None:
        """End it for this visitor, who keeps what it has reported."""
        self._queue.withdraw(self)

    def wait(self, timeout: float) -> bool:
        """Whether it has ended, after waiting at most this long for that."""
        return self.task.finished.wait(timeout)


class JobQueue:
    """First come, first served in each lane, except that a visitor runs one brief and one long job at a time.

    Long work has ``slots``, and each other lane half as many. ``grace`` is how long a visitor may be gone, as
    in a reconnection, before their claims lapse.
    """

    def __init__(self, slots: int, most_seconds: float, grace: float = 5.0) -> None:
        self.slots, self.most_seconds, self.grace = slots, most_seconds, grace
        self._waiting: list[Task] = []
        self._running: list[Task] = []
        self._lock = threading.RLock()
        self._watching = False

    def submit(self, visitor: Visitor, work: Work, lane: Lane) -> Job:
        with self._lock:
            self._waiting.append(task := Task(work, lane))
            if not self._watching:
                self._watching = True
                threading.Thread(target=self._watch_visitors, name="qsapviz-queue", daemon=True).start()
            return self._claim(visitor, task)

    def join(self, visitor: Visitor, task: Task) -> Job | None:
        """A claim on somebody else's task; None if that was, or is being, cut short."""
        with self._lock:
            if task.ending:
                return None
            task.abandoned = False
            return Job(self, task) if task.status == "done" else self._claim(visitor, task)

    def run_now(self, work: Work) -> Job:
        """Do quick work in the caller's thread."""
        task = Task(work, Lane(brief=True))
        task.started = time.monotonic()
        self._perform(task)
        task.end()
        return Job(self, task)

    def withdraw(self, job: Job) -> None:
        with self._lock:
            task = job.task
            if task.claims.pop(job, None) is None:
                return
            if task.claims:
                job.task = task.stopped_copy()
            else:
                task.abandoned = True
                if task in self._waiting:
                    self._waiting.remove(task)
                    task.ending = "stopped"
                    task.end()
            self._start_next()

    def ahead_of(self, task: Task) -> int:
        with self._lock:
            line = _in_lane(task.lane, self._waiting)
            return line.index(task) if task in line else 0

    def behind_own(self, job: Job) -> bool:
        with self._lock:
            return job.visitor is not None and job.visitor.id in self._busy(job.task.lane)

    def share_of(self, task: Task) -> int:
        with self._lock:
            return max(1, self.slots // max(1, len(_in_lane(task.lane, self._running))))

    def _claim(self, visitor: Visitor, task: Task) -> Job:
        job = Job(self, task, visitor)
        task.claims[job] = time.monotonic()
        self._start_next()
        return job

    def _busy(self, lane: Lane) -> set[Hashable]:
        """The visitors who have a job of this length running."""
        return {who for task in self._running if task.lane.brief == lane.brief for who in _visitors(task)}

    def _start_next(self) -> None:
        for task in list(self._waiting):
            slots = self.slots if task.lane == Lane() else -(-self.slots // 2)
            if len(_in_lane(task.lane, self._running)) < slots and _visitors(task) - self._busy(task.lane):
                self._waiting.remove(task)
                self._running.append(task)
                task.started, task.status = time.monotonic(), "running"
                threading.Thread(target=self._run, args=(task,), name="qsapviz-job", daemon=True).start()

    def _run(self, task: Task) -> None:
        try:
            lower_thread()
            self._perform(task)
        finally:
            with self._lock:
                self._running.remove(task)
                task.end()
                self._start_next()

    def _perform(self, task: Task) -> None:
        assert task.work is not None
        job = Job(self, task)
        try:
            with compiled_aside(job.should_stop) as task.compiling:
                task.result = task.work(job)
        except Interrupted:
            task.ending = task.ending or "stopped"
        except InputError as error:
            task.ending, task.error = "failed", str(error)
        except Exception as error:
            _log.exception("a job failed")
            task.ending, task.error = "failed", f"The computation failed ({type(error).__name__})."

    def _watch_visitors(self) -> None:
        """While there are tasks, withdraw the claims of those who have left."""
        while self._drop_absent():
            time.sleep(min(1.0, self.grace / 5 + 0.01))

    def _drop_absent(self) -> bool:
        with self._lock:
            now = time.monotonic()
            for task in (*self._waiting, *self._running):
                for job, seen in list(task.claims.items()):
                    if job.visitor is not None and job.visitor.present():
                        task.claims[job] = now
                    elif now - seen >= self.grace:
                        self.withdraw(job)
            self._watching = bool(self._waiting or self._running)
            return self._watching


def _in_lane(lane: Lane, tasks: list[Task]) -> list[Task]:
    return [task for task in tasks if task.lane == lane]


def _visitors(task: Task) -> set[Hashable]:
    return {job.visitor.id for job in task.claims if job.visitor is not None}
