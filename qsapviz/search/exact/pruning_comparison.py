"""The same search with each pruning bound in turn."""

from collections.abc import Callable

from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import CostGraph, Ints
from qsapviz.search.exact.branching import branch_and_bound
from qsapviz.search.exact.pruning import PRUNING_BOUNDS
from qsapviz.search.results import SearchResult

Comparison = dict[str, SearchResult]


def compare_pruning(
    graph: CostGraph,
    incumbent: Ints | None,
    seconds_each: float | None,
    stop: Stop | None = None,
    report: Callable[[Comparison], None] | None = None,
) -> Comparison:
    """A search for each of ``PRUNING_BOUNDS``, from the same mapping. A stop leaves the later ones out."""
    clock = Clock(stop=stop)
    results: Comparison = {}
    for pruning in PRUNING_BOUNDS:
        if clock.expired():
            break
        results[pruning] = branch_and_bound(
            graph, pruning=pruning, incumbent=incumbent, time_limit=seconds_each, stop=clock.expired
        )
        if report:
            report(dict(results))
    return results
