"""Run a comparison. Each bound on each file is a task of its own, so that whatever goes wrong costs one cell."""

import math
import time
from collections.abc import Callable, Generator, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from joblib import cpu_count
from joblib.externals.loky import BrokenProcessPool

from qsapviz.experiments.beyond import BEYOND
from qsapviz.experiments.cases import GIVEN, Case, build
from qsapviz.experiments.comparison import TOLERANCE, Best, Cell, Comparison, FileRow
from qsapviz.experiments.own_bounds import FileBound, NoValue, OwnBound, value_of
from qsapviz.experiments.running import check_workers
from qsapviz.experiments.trials import FIVE, LAGRANGEAN, Trial, measure_graph
from qsapviz.experiments.workers import Guard, in_processes
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.model import CostGraph, InputError, Instance
from qsapviz.model.graph import CONSTANT_ULPS
from qsapviz.search import solve
from qsapviz.words.wording import quoted

BUILT_IN = (*FIVE, *LAGRANGEAN, *BEYOND)
USUAL = (*FIVE, *LAGRANGEAN, "lp")
#: Seconds: for one bound on one file, and for the search for a file's best mapping.
TIME_LIMIT, SEARCH_LIMIT = 20.0, 2.0
#: A built-in bound's kernels are loaded on this, before its clock starts.
_WARM_UP = Case("general", 4, 6, 2, 0)

#: A file's name, and a function that reads it: it gives the instance and any notes, or raises an ``InputError``.
Given = tuple[str, Callable[[], tuple[Instance, Sequence[str]]]]


@dataclass(frozen=True, eq=False)
class _Task:
    """The built-in bounds with these ``keys``, or one ``function``; with neither, the search for the best mapping."""

    row: int
    instance: Instance
    seconds: float
    keys: tuple[str, ...] = ()
    function: OwnBound | None = None


class _Outcome(NamedTuple):
    row: int
    cells: dict[str, Cell]
    best: Best | None = None


def chosen_methods(methods: str | Iterable[str] | None) -> tuple[str, ...]:
    """Keys of built-in bounds, from a list or a text with commas."""
    if methods is None:
        return USUAL
    keys = [str(key).strip().lower() for key in (methods.split(",") if isinstance(methods, str) else methods)]
    for key in keys:
        if key and key not in BUILT_IN:
            raise InputError(f"{quoted(key)} is no built-in bound. Choose from {', '.join(BUILT_IN)}.")
    return tuple(key for key in BUILT_IN if key in keys)


def comparing(
    files: Sequence[Given],
    methods: Sequence[str] = USUAL,
    functions: Mapping[str, OwnBound] | None = None,
    *,
    time_limit: float = TIME_LIMIT,
    search_limit: float = SEARCH_LIMIT,
    workers: int | None = None,
    stop: Callable[[], bool] = lambda: False,
    cores: Callable[[], int] | None = None,
) -> Generator[Comparison, None, None]:
    """The comparison so far, whenever it has grown. A function gets ``time_limit`` on each file.

    A built-in bound gets at least the usual limit, so that a short one for a function does not empty its column.
    """
    functions = functions or {}
    keys = (*methods, *functions)
    _check(files, keys, time_limit, search_limit)
    check_workers(workers)
    rows = [FileRow(name, cells=dict.fromkeys(keys, Cell(reason="was not reached"))) for name, _ in files]
    tasks: list[_Task] = []
    for k, (_, read) in enumerate(files):
        yield Comparison(keys, tuple(rows), 0.0)
        if stop():
            return
        try:
            instance, notes = read()
        except InputError as error:
            rows[k] = replace(rows[k], cells=dict.fromkeys(keys, Cell()), error=str(error))
            continue
        rows[k] = replace(rows[k], size=(instance.n, instance.graph.m, instance.p), notes=tuple(notes))
        tasks.append(_Task(k, instance, search_limit))
        tasks += [_Task(k, instance, max(time_limit, TIME_LIMIT), group) for group in _groups(methods)]
        tasks += [_Task(k, instance, time_limit, (name,), function) for name, function in functions.items()]
    yield Comparison(keys, tuple(rows), 0.0 if tasks else 1.0)
    count, guard = min(workers or cpu_count(), len(tasks)), Guard(_prepare, _seconds, _lost)
    for done, (k, cells, best) in enumerate(in_processes(_work, tasks, count, stop, cores, guard), 1):
        rows[k] = replace(rows[k], cells=rows[k].cells | cells, best=best or rows[k].best)
        yield Comparison(keys, tuple(rows), done / len(tasks))


def _check(files: Sequence[Given], keys: Sequence[str], *limits: float) -> None:
    if not files:
        raise InputError("There is no file to compare the bounds on.")
    if not keys:
        raise InputError("There is no bound to compare. Name a built-in one, or give a function.")
    for limit in limits:
        if not limit > 0:
            raise InputError(f"A time limit must be more than 0 seconds, not {limit:g}.")


def _groups(methods: Sequence[str]) -> list[tuple[str, ...]]:
    """The methods that one run gives together."""
    together = [FIVE, LAGRANGEAN, *((key,) for key in BEYOND)]
    return [wanted for group in together if (wanted := tuple(key for key in group if key in methods))]


def _seconds(task: _Task) -> float:
    """The search keeps to its limit by itself, and its clock leaves out compiling."""
    return task.seconds if task.keys else math.inf


def _lost(task: _Task, error: BaseException) -> _Outcome:
    if isinstance(error, TimeoutError):
        reason = f"took more than {task.seconds:g} s"
    elif isinstance(error, BrokenProcessPool):
        reason = "ended its process, by a crash or for lack of memory"
    else:
        reason = f"could not be run ({type(error).__name__}: {' '.join(str(error).split())[:200]})"
    return _Outcome(task.row, dict.fromkeys(task.keys, Cell(reason=reason)))


def _prepare(task: _Task) -> None:
    """Keep imports and compiling out of a cell's time."""
    if isinstance(task.function, FileBound):
        task.function.function()
    elif task.keys and task.function is None:
        _built_in(build(_WARM_UP).graph, task.keys, iterations=1)


def _work(task: _Task) -> _Outcome:
    if task.function is not None:
        return _Outcome(task.row, {task.keys[0]: _own(task.function, task.instance)})
    if task.keys:
        return _Outcome(task.row, _built_in(task.instance.graph, task.keys, ITERATIONS))
    return _Outcome(task.row, {}, _best(task.instance, task.seconds))


def _own(function: OwnBound, instance: Instance) -> Cell:
    start = time.perf_counter()
    try:
        return Cell(value_of(function, instance), time.perf_counter() - start)
    except NoValue as error:
        return Cell(reason=str(error))


def _built_in(graph: CostGraph, keys: tuple[str, ...], iterations: int) -> dict[str, Cell]:
    trial = Trial("compare", Case(GIVEN, graph.n, graph.m, graph.p, seed=0), keys)
    result = measure_graph(trial, graph, iterations)
    cells = {}
    for key, value in result.values.items():
        if value is not None:
            cells[key] = Cell(value, result.seconds[key], stopped_early=key in result.stopped_early)
        elif key in FIVE:
            cells[key] = Cell(reason="does not hold with negative arc costs")
        else:
            cells[key] = Cell(reason="was skipped, as too large")
    return cells


def _best(instance: Instance, seconds: float) -> Best:
    solution, graph = solve(instance, seconds, workers=1), instance.graph
    if (mapping := solution.indices) is None:
        return Best()
    tolerance = TOLERANCE * (graph.size(mapping) or 1.0) + CONSTANT_ULPS * math.ulp(graph.constant)
    return Best(solution.cost, solution.optimal, tolerance)
