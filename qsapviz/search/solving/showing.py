"""The two bounds from beyond the paper, for those who want to see them even where ``solve`` had no need."""

from collections.abc import Callable
from dataclasses import replace

from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import CostGraph
from qsapviz.search.bounds.semidefinite import Semidefinite, semidefinite_bound
from qsapviz.search.bounds.semidefinite.lifting import lifted_size
from qsapviz.search.bounds.wide import wide_bound
from qsapviz.search.budget import MEMORY
from qsapviz.search.entrant import Found
from qsapviz.search.solving.best_known import merit
from qsapviz.search.solving.solution import Solution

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
    wide, sdp, further = solution.wide, solution.semidefinite, dict(solution.further)

    def keep(key: str, found: Found) -> None:
        further[key] = max(found, further.get(key, found), key=merit)

    if wide is None or (solution.settled and not (wide.exact or wide.reason)):
        keep("wide", wide_bound(graph, time_limit=time_limit, memory=memory, stop=stop))
    if sdp is None or (solution.settled and not (sdp.converged or sdp.reason)):
        keep("sdp", semidefinite_for_show(graph, time_limit, memory, stop))
    return replace(solution, further=further)
