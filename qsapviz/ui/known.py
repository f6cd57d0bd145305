"""The visitor's record of the current instance, and the solver's run that feeds it. Every page reads it here."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple, TypeVar

from qsapviz.model import Instance, Ints
from qsapviz.search import Solution
from qsapviz.search.record import Record
from qsapviz.search.solving.survey import first_look, survey
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import keeping, results, state

T = TypeVar("T")

#: Seconds for work that starts with no click, on an instance so large that one bound takes seconds.
_LARGE_RUN = 15.0
#: Seconds. A picture or a what-if gets the solver's time limit, up to this.
_MOST_ASIDE = 30.0


class Run(NamedTuple):
    """The solver's settings. Visitors with equal ones share a run."""

    time_limit: float
    seed: int = 0
    engine: str = "builtin"


@dataclass
class _Known:
    record: Record
    run: Run
    #: The solver's latest report, which the record holds already.
    solution: Solution | None = None
    #: Whether the visitor asked for the run, which otherwise started by itself.
    is_requested: bool = False

    def take_in(self, job: Job | None) -> None:
        if job and (latest := job.result) and latest is not self.solution:
            self.record, self.solution = self.record.merged(latest.record), latest


def _known() -> _Known:
    instance = state.current()

    def begin() -> _Known:
        if not jobs.is_quick(instance):
            return _Known(Record(instance.graph), Run(_LARGE_RUN))
        return _Known(
            share("first-look", instance.fingerprint, lambda: first_look(instance.graph)), Run(jobs.BRIEF)
        )

    known = state.remember("known", instance.fingerprint, begin)
    known.take_in(jobs.latest("solver"))
    return known


def record() -> Record:
    """All that is known so far, with what the browser has kept from earlier visits. This starts no job."""
    return results.with_kept(state.current(), _known().record)


def offer(mapping: Ints | None, bound: float | None = None, by: str = "") -> None:
    """Add a mapping or a lower bound that a page has come upon."""
    known = _known()
    known.record = known.record.offered(mapping, bound, by)


def add(other: Record) -> None:
    known = _known()
    known.record = known.record.merged(other)


def follow(name: str, job: Job, learn: Callable[[Record, T], Record], told_as: str = "") -> None:
    """Add what a job about the current instance finds to the record, and keep it, on whichever page is open.

    ``learn`` gives the record with the job's latest result. For ``told_as``, see ``keeping.keep_growing``.
    """
    instance, known = state.current(), _known()

    def keep() -> bool:
        active = job.active
        if (found := job.result) is not None:
            known.record = learn(known.record, found)
        results.with_kept(instance, known.record)
        return active

    keeping.keep_growing(f"{name}-{instance.fingerprint}", keep, told_as)


def solution() -> Solution | None:
    """The latest run's own account."""
    return _known().solution


def settings() -> Run:
    return _known().run


def seconds_aside() -> float:
    return min(settings().time_limit, _MOST_ASIDE)


def solver(again: bool = False) -> Job:
    """The latest run on the current instance; at first, a short one that starts by itself."""
    instance, known = state.current(), _known()
    run = known.run
    job = jobs.ask("solver", instance, run, partial(_solve, instance, run), run.time_limit, again=again)
    if job.active:
        follow("solver", job, _with_solution, "the solver's run" if known.is_requested else "")
    return job


def run_again(run: Run) -> None:
    known = _known()
    known.run, known.is_requested = run, True
    jobs.stop_all()
    solver(again=True)


def _with_solution(record: Record, solution: Solution) -> Record:
    return record.merged(solution.record)


def _solve(instance: Instance, run: Run, job: Job) -> Solution:
    return survey(instance, *run, job.should_stop, job.report, jobs.JOB_MEMORY)
