"""A linear program handed to HiGHS. The library is loaded when the first one is."""

from collections.abc import Callable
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


def use_interior_point(solver: Any, stop: Callable[[], bool]) -> None:
    """Have the next run start afresh by the interior point method. It cannot pause, but ends once ``stop()``."""

    def poll(event: Any) -> None:
        if stop():
            event.interrupt()

    solver.setOptionValue("solver", "ipm")
    solver.setOptionValue("simplex_iteration_limit", np.iinfo(np.int32).max)
    solver.cbIpmInterrupt.subscribe(poll)
