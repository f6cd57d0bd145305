"""The two bounds from beyond the paper, for those who want to see them even where ``solve`` had no need."""

from collections.abc import Callable
from dataclasses import replace
from typing import TypeVar

from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import CostGraph
from qsapviz.search.bounds.semidefinite import Semidefinite, semidefinite_bound
from qsapviz.search.bounds.semidefinite.lifting import lifted_size
from qsapviz.search.bounds.wide import Wide, wide_bound
from qsapviz.search.budget import MEMORY
from qsapviz.search.results import Solution

Found = TypeVar("Found", Semidefinite, Wide)

#: A matrix of up to so many rows would settle between two proofs, which leaves no rise to draw.
_SMALL = 300


def semidefinite_for_show(
    graph: CostGraph,
    time_limit: float,
    memory: int = MEMORY,
    stop: Stop | None = None,
    report: Callable[[Semidefinite], None] | None = None,
) -> Semidefinite:
    """``semidefinite_bound``, with enough history for a curve."""
    small = lifted_size(graph) <= _SMALL
    return semidefinite_bound(
        graph, time_limit=time_limit, memory=memory, stop=stop, report=report, every_round=small
    )


def with_beyond(
    graph: CostGraph, solution: Solution, time_limit: float, memory: int = MEMORY, stop: Stop | None = None
) -> Solution:
    """The solution with ``wide`` and ``semidefinite`` run alone, for ``time_limit`` each, where it lacks them.

    One that a proof cut short is run again too, since its value would make the method look weak. The interval,
    the mapping and ``bounds`` stay the solver's own.
    """
    if solution.stopped:
        return solution
    wide, sdp = solution.wide, solution.semidefinite
    if wide is None or (solution.settled and not (wide.exact or wide.reason)):
        wide = _higher(wide, wide_bound(graph, time_limit=time_limit, memory=memory, stop=stop))
    if sdp is None or (solution.settled and not (sdp.converged or sdp.reason)):
        sdp = _higher(sdp, semidefinite_for_show(graph, time_limit, memory, stop))
    return replace(solution, wide=wide, semidefinite=sdp)


def _higher(old: Found | None, new: Found) -> Found:
    if old is None or old.value is None:
        return new
    return old if new.value is None or new.value < old.value else new
