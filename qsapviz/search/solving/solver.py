"""``solve``: choose the methods, let the scheduler run them, and report."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.model import CostGraph, InputError, Instance
from qsapviz.model.capacity import can_overflow, why_impossible
from qsapviz.reduction import remainder
from qsapviz.search.bounds.rounding import least_labels
from qsapviz.search.budget import MEMORY, SOLVE_MEMORY
from qsapviz.search.exact.toulbar2 import MISSING, toulbar2_available
from qsapviz.search.irreducible import Core
from qsapviz.search.method import Task
from qsapviz.search.record import Record, Result
from qsapviz.search.results import History, Progress
from qsapviz.search.solving.precompiling import COMPILERS, compiled_aside
from qsapviz.search.solving.registry import ENGINES, ROWS, chosen_methods
from qsapviz.search.solving.scheduler import Scheduler
from qsapviz.search.solving.solution import Solution, read_from
from qsapviz.search.symmetry import Symmetry
from qsapviz.search.ties import Untied
from qsapviz.search.workers import Workers

SIMPLIFICATIONS = (Symmetry, Untied, Core)


def solve(
    instance: Instance,
    time_limit: float | None = 10.0,
    seed: int = 0,
    engine: str = "builtin",
    *,
    stop: Stop | None = None,
    report: Callable[[Solution], None] | None = None,
    methods: str | Iterable[str] | None = None,
    memory: int = SOLVE_MEMORY,
    workers: int = 1,
) -> Solution:
    """The best mapping and lower bound found within ``time_limit`` seconds (None for no limit).

    ``stop`` is polled often and ends the run with what it has. ``report`` gets the solution so far at each
    stage and a few times a second. Compiling, on first use, counts neither in the limit nor in ``seconds``.
    ``methods`` are keys of ``METHODS`` to run alone, ``memory`` is the bytes that they may take together, and
    ``workers`` the cores. The same seed and workers repeat a run, unless the time limit cuts it short.
    """
    if engine not in ENGINES:
        raise InputError(f"Unknown engine '{engine}'. Choose from {', '.join(ENGINES)}.")
    if engine == "toulbar2" and not toulbar2_available():
        raise InputError(MISSING)
    if seed < 0:
        raise InputError("The seed must be at least 0.")
    if not memory > 0:
        raise InputError("The memory must be a number of bytes above 0.")
    if not isinstance(workers, int | np.integer) or workers < 1:
        raise InputError(f"The number of workers must be a whole number from 1 up, not {workers}.")
    keys, clock, history = chosen_methods(methods), Clock(time_limit, stop), History()
    # Capacities that no mapping can pass would only keep the reductions from being used.
    graph = instance.graph
    if graph.capacitated and not can_overflow(graph):
        graph = replace(graph, capacities=None)
    # Only the two bounds that go on to branch take much memory, so each may have half.
    task = Task(graph, clock, seed, int(memory) // 2, "search" in keys, SIMPLIFICATIONS, Workers(workers))
    scheduler = scheduler_for(task, keys, engine if task.searching else "builtin")

    def solution(stage: str) -> Solution:
        record = replace(scheduler.full_record(), graph=instance.graph)
        fields = read_from(record, instance)
        reducible = fields["five"].reducible if fields["five"] else task.once(remainder).reducible
        now = Progress(clock.seconds, scheduler.nodes, fields["lower_bound"], fields["cost"])
        fields |= {"engine": engine, "stage": stage, "stopped": clock.stopped, "history": history.until(now)}
        return Solution(**fields, reducible=reducible, seconds=now.seconds)

    announced = set()
    with closing(scheduler.run()) as stages:
        for stage in stages:
            record = scheduler.record
            history.note(Progress(clock.seconds, scheduler.nodes, record.lower_bound, record.cost))
            if report and (stage not in announced or clock.report_due()):
                announced.add(stage)
                report(solution(stage))
    return solution("done")


def run_alone(
    methods: str | Iterable[str],
    graph: CostGraph,
    time_limit: float | None = 10.0,
    *,
    work: float = math.inf,
    seed: int = 0,
    memory: int = MEMORY,
    stop: Stop | None = None,
    report: Callable[[Record], None] | None = None,
) -> Record:
    """What these methods find with no help: on the graph as it is, with no incumbent and no branching.

    ``work``, in rough nanoseconds, limits their turns once each has a result. Unlike a time limit, it repeats.
    """
    keys, clock = chosen_methods(methods), Clock(time_limit, stop)
    scheduler = scheduler_for(Task(graph, clock, seed, memory, searching=False), keys)
    with closing(scheduler.run()) as stages:
        for _ in stages:
            if scheduler.work >= work and keys <= scheduler.full_record().results.keys():
                break
            if report and clock.report_due():
                report(scheduler.full_record())
    return scheduler.full_record()


def scheduler_for(task: Task, keys: frozenset[str], engine: str = "builtin") -> Scheduler:
    """With the rows that the keys choose, and a record that has why the others of them cannot run."""
    graph, rows = task.graph, []
    record = Record(graph).offered(None, math.inf if why_impossible(graph) else least_labels(graph))
    for row in (row for row in ROWS if keys & row.names.keys() and (row.opening or row.engine == engine)):
        if reason := row.obstacle(graph, task.memory):
            record = record.reported(*(Result(key, reason=reason) for key in row.names))
        elif row.applies(graph):
            rows.append(replace(row, turns=row.turns and row.engine == engine))
    return Scheduler(task, rows, keys, record)


def compile_solver() -> None:
    """Compile every kernel into Numba's cache on disk, those that are needed soonest first."""
    with compiled_aside():
        for compile_kernels in COMPILERS.values():
            compile_kernels()
