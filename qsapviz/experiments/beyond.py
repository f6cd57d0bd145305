"""The bounds from beyond the paper as a trial runs them: capped by work and memory, never by a clock."""

import math
from collections.abc import Callable
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.lower_bounds.prices import priced_bound
from qsapviz.model import CostGraph, Ints
from qsapviz.search.bounds.linear import LinearRelaxation, linear_bound, too_large
from qsapviz.search.bounds.rounding import difference, rounded_up
from qsapviz.search.bounds.semidefinite.lapack import one_thread
from qsapviz.search.bounds.semidefinite.rising import BYTES_AN_ENTRY, SemidefiniteAscent, compile_semidefinite
from qsapviz.search.bounds.wide import Widener
from qsapviz.search.bounds.wide.widening import compile_wide

#: In bytes. It is modest because every core runs a trial.
MEMORY = 100_000_000
MOST_CHOICES = math.isqrt(MEMORY // BYTES_AN_ENTRY)
SDP_ITERATIONS = 100
#: Of LD, LD′ and the prices.
LD_ITERATIONS = 300
LP_ITERATIONS = 20_000  # of the simplex method
WIDE_WORK = 1_000_000_000  # rough nanoseconds


class Outcome(NamedTuple):
    """``value`` is None if the instance is too large; ``mapping`` is the best that was met.

    If it ``stopped_early``, the method would have gone on to a higher value.
    """

    value: float | None
    mapping: Ints | None
    seconds: float
    stopped_early: bool = False


def _linear(graph: CostGraph, seed: int) -> Outcome:
    if too_large(graph):
        return Outcome(None, None, 0.0)
    LinearRelaxation.compile(graph)
    found = linear_bound(graph, LP_ITERATIONS)
    return Outcome(found.value, found.mapping, found.seconds, found.cut_short)


def _semidefinite(graph: CostGraph, seed: int) -> Outcome:
    compile_semidefinite()
    clock = Clock()
    ascent = SemidefiniteAscent(graph, MEMORY, clock, seed)
    with one_thread():
        for _ in ascent.steps():
            if ascent.history and ascent.history[-1].iterations >= SDP_ITERATIONS:
                break
    found = ascent.result()
    if found.value is None:
        return Outcome(None, found.mapping, clock.seconds)
    # It also ends once its value, rounded up, proves a mapping optimal.
    at_proof = difference(ascent.cost, found.value) > 0 and rounded_up(graph, found.value) >= ascent.cost
    return Outcome(found.value, found.mapping, clock.seconds, at_proof or not found.converged)


def _wide(graph: CostGraph, seed: int) -> Outcome:
    compile_wide()
    clock, done = Clock(), 0
    widener = Widener(graph, MEMORY, clock)
    for work in widener.steps():
        done += work
        if done >= WIDE_WORK and widener.widths:
            break
    return Outcome(widener.result().value, widener.result().mapping, clock.seconds)


def _priced(graph: CostGraph, seed: int) -> Outcome:
    if not graph.capacitated:  # a variant that kept only processors with no limit
        graph = replace(graph, capacities=np.full(graph.p, np.inf))
    found = priced_bound(graph, until=(LD_ITERATIONS, LD_ITERATIONS))
    return Outcome(found.value, found.mapping, found.seconds)


BEYOND: dict[str, Callable[[CostGraph, int], Outcome]] = {
    "lp": _linear,
    "priced": _priced,
    "sdp": _semidefinite,
    "wide": _wide,
}
