"""Time limits, stop requests and the pace of progress reports, for everything that runs long."""

import math
import time
from collections.abc import Callable

from qsapviz.model import InputError

Stop = Callable[[], bool]

#: The work, in rough nanoseconds, that a kernel does before Python looks at the clock again.
SLICE = 10_000_000
REPORT_SECONDS = 0.2


class Interrupted(Exception):
    """Time ran out, or a stop was asked for, in the middle of work that has no partial result."""


class Clock:
    """Counts from its creation. A stop request is remembered, so ``stop`` need only say it once."""

    def __init__(self, time_limit: float | None = None, stop: Stop | None = None) -> None:
        if time_limit is not None and not time_limit >= 0:
            raise InputError(f"The time limit must be 0 seconds or more, not {time_limit}.")
        self.limit = math.inf if time_limit is None else time_limit
        self.stopped = False
        self._stop = stop
        self._start = time.perf_counter()
        self._reported = 0.0

    @property
    def seconds(self) -> float:
        return time.perf_counter() - self._start

    @property
    def remaining(self) -> float:
        return max(0.0, self.limit - self.seconds)

    def expired(self) -> bool:
        self.stopped = self.stopped or (self._stop is not None and bool(self._stop()))
        return self.stopped or self.seconds >= self.limit

    def check(self) -> None:
        if self.expired():
            raise Interrupted

    def report_due(self) -> bool:
        due = self.seconds >= self._reported + REPORT_SECONDS
        if due:
            self._reported = self.seconds
        return due

    def excluding(self, action: Callable[[], object]) -> None:
        """Do something, such as compiling, with the clock held."""
        before = time.perf_counter()
        try:
            action()
        finally:
            self._start += time.perf_counter() - before
