"""Time and memory. A long method is a generator that yields the work it has done, in rough nanoseconds."""

from collections.abc import Generator
from typing import TypeVar

from qsapviz.lower_bounds.clock import Clock

T = TypeVar("T")

#: The bytes that one method may hold, and that ``solve`` shares among its methods.
MEMORY = 600_000_000
SOLVE_MEMORY = 2 * MEMORY
#: How a method's reason for stopping ends when more time would help.
OUT_OF_TIME = "longer than the time that was left."


def finish(steps: Generator[int, None, T]) -> T:
    """Run a method to its end, and return its result."""
    while True:
        try:
            next(steps)
        except StopIteration as end:
            return end.value


def too_slow(work: float, clock: Clock) -> bool:
    """Whether so much work would not end in the time that is left."""
    return 1e-9 * work > clock.remaining


def over_budget(what: str, needed: float, allowed: float) -> str:
    return f"{what} would take {_megabytes(needed)}, and {_megabytes(allowed)} are allowed."


def _megabytes(size: float) -> str:
    return f"{size / 1e6:,.0f} MB" if size < 1e10 else f"{size / 1e9:,.0f} GB"
