"""A linear program handed to HiGHS. The library is loaded when the first one is."""

import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import Any

import numpy as np

from qsapviz.model import Floats, Ints

Entries = tuple[Ints, Ints, Floats]


def highs_with(costs: Floats, entries: Entries, least: Floats, most: Floats) -> Any:
    """A silent solver, ready to minimise ``costs · z`` over z ≥ 0 with ``least ≤ matrix · z ≤ most``.

    ``entries`` are the matrix's rows, columns and factors, column by column. A column that costs ∞ stays at 0.
    It uses the dual simplex method with no presolve, so that it can be paused and has multipliers at every pause.
    """
    import highspy

    solver = highspy.Highs()
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("solver", "simplex")
    solver.setOptionValue("presolve", "off")
    rows, columns, factors = entries
    count, forbidden, nothing = len(costs), np.isinf(costs), np.zeros(0, np.int32)
    starts = np.searchsorted(columns, np.arange(count)).astype(np.int32)
    solver.addRows(len(least), least, most, 0, nothing, nothing, np.zeros(0))
    limits = np.zeros(count), np.where(forbidden, 0.0, np.inf)
    solver.addCols(
        count, np.where(forbidden, 0.0, costs), *limits, len(rows), starts, rows.astype(np.int32), factors
    )
    return solver


def run_interior_point(solver: Any, stop: Callable[[], bool]) -> None:
    """Solve afresh by the interior point method. It cannot pause, but ends once ``stop()``, and at Ctrl+C."""

    def poll(event: Any) -> None:
        if interrupted.is_set() or stop():
            event.interrupt()

    solver.setOptionValue("solver", "ipm")
    solver.setOptionValue("simplex_iteration_limit", np.iinfo(np.int32).max)
    solver.cbIpmInterrupt.subscribe(poll)
    with _ctrl_c_held() as interrupted:
        solver.run()


@contextmanager
def _ctrl_c_held() -> Iterator[threading.Event]:
    """Note Ctrl+C, and act on it at the end. HiGHS would swallow a ``KeyboardInterrupt`` raised in its callback."""
    pressed, usual = threading.Event(), signal.getsignal(signal.SIGINT)
    if threading.current_thread() is not threading.main_thread() or not callable(usual):
        yield pressed
        return
    signal.signal(signal.SIGINT, lambda *_: pressed.set())
    try:
        yield pressed
    finally:
        signal.signal(signal.SIGINT, usual)
    if pressed.is_set():
        usual(signal.SIGINT, None)
