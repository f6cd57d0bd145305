"""A record with a result from every method, for pages that show them side by side.

``solve`` ends as soon as it has a proof, and helps its methods along. Here each bound also gets a run of its own.
"""

from collections.abc import Callable
from dataclasses import replace

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.lower_bounds.clock import Stop
from qsapviz.model import CostGraph, Instance
from qsapviz.search.budget import SOLVE_MEMORY
from qsapviz.search.record import Record, Result
from qsapviz.search.solving.registry import BEYOND, bound_keys
from qsapviz.search.solving.solution import Solution, read_from
from qsapviz.search.solving.solver import run_alone, solve

#: A method's own run gets this share of the solver's time limit, counted as work so that it repeats, and is stopped
#: at this many times that on the clock.
OWN_SHARE, OVERTIME = 0.1, 3
ANNEALING_WORK = 5_000_000


def first_look(graph: CostGraph) -> Record:
    """The five bounds, and the best of their mappings."""
    return run_alone(BOUND_NAMES, graph, None)


def survey(
    instance: Instance,
    time_limit: float,
    seed: int = 0,
    engine: str = "builtin",
    stop: Stop | None = None,
    report: Callable[[Solution], None] | None = None,
    memory: int = SOLVE_MEMORY,
    workers: int = 1,
) -> Solution:
    """``solve``, and then ``completed``."""
    solution = solve(
        instance, time_limit, seed, engine, stop=stop, report=report, memory=memory, workers=workers
    )
    if solution.stopped:
        return solution
    if report:
        report(solution)
    record = completed(solution.record, OWN_SHARE * time_limit, seed, memory // 2, stop)
    return replace(solution, **read_from(record, instance))


def completed(
    record: Record, seconds: float, seed: int = 0, memory: int = SOLVE_MEMORY // 2, stop: Stop | None = None
) -> Record:
    """With a run of about so many seconds of each method that has no result, or none that shows it fairly.

    A result is unfair to its method if a proof cut it short, and to the reader if it names a width but cannot be
    played again. A bound that would not be quick gets the reason, and waits to be asked for.
    """
    for key in (*bound_keys(record.graph), "annealing"):
        result = record.results.get(key)
        unfair = key in BEYOND and result and result.value is not None and not result.replayable
        if result is None and key in BEYOND and (reason := BEYOND[key].not_quick(record.graph)):
            record = record.reported(Result(key, reason=reason, cut_short=True))
        elif result is None or (
            unfair and ("width" in result.settings or (result.cut_short and record.settled))
        ):
            work = ANNEALING_WORK if key == "annealing" else 1e9 * seconds
            own = run_alone(
                key, record.graph, OVERTIME * seconds, work=work, seed=seed, memory=memory, stop=stop
            )
            record = record.merged(own)
    return record
