"""The two bounds from beyond the paper as a trial runs them: capped by work and memory, never by a clock."""

import math
from collections.abc import Callable
from typing import NamedTuple

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph
from qsapviz.search.bounds.semidefinite import Riser
from qsapviz.search.bounds.semidefinite.lapack import one_thread
from qsapviz.search.bounds.semidefinite.rising import BYTES_AN_ENTRY, compile_semidefinite
from qsapviz.search.bounds.wide import Widener
from qsapviz.search.bounds.wide.widening import compile_wide

#: In bytes. It is modest because every core runs a trial.
MEMORY = 100_000_000
MOST_CHOICES = math.isqrt(MEMORY // BYTES_AN_ENTRY)
SDP_ITERATIONS = 100
WIDE_WORK = 1_000_000_000  # rough nanoseconds


class Outcome(NamedTuple):
    """``value`` is None if the instance is too large; ``cost`` is that of the best mapping met."""

    value: float | None
    cost: float
    seconds: float


def _semidefinite(graph: CostGraph, seed: int) -> Outcome:
    compile_semidefinite()
    clock = Clock()
    riser = Riser(graph, MEMORY, clock, seed)
    with one_thread():
        for _ in riser.steps():
            if riser.history and riser.history[-1].iterations >= SDP_ITERATIONS:
                break
    return Outcome(riser.result().value, riser.cost, clock.seconds)


def _wide(graph: CostGraph, seed: int) -> Outcome:
    compile_wide()
    clock, done = Clock(), 0
    widener = Widener(graph, MEMORY, clock)
    for work in widener.steps():
        done += work
        if done >= WIDE_WORK and widener.widths:
            break
    return Outcome(widener.result().value, widener.cost, clock.seconds)


BEYOND: dict[str, Callable[[CostGraph, int], Outcome]] = {"sdp": _semidefinite, "wide": _wide}
