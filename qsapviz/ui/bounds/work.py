"""What the page computes: at once where that is quick, and otherwise as a job. Nothing is done twice."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import Any, TypeVar

import streamlit as st

from qsapviz.model import Ints
from qsapviz.search import Solution
from qsapviz.search.entrant import Found
from qsapviz.search.solving.best_known import Survey, first_look, solve_for_show
from qsapviz.search.solving.showing import with_beyond
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state

T = TypeVar("T")

_SOLVER = "bounds"

#: A page waits this many seconds for a new job, so that a small one never shows a progress bar.
_PATIENCE = 0.4
#: Seconds. A job this short does not queue behind long ones.
_BRIEF = 3.0
#: The share of a run's time limit that SDP and Wide each get afterwards, where the solver did without them.
_BEYOND_SHARE = 1 / 6
#: In operations on label entries, planning an arc counted as 30,000. This many take a few tenths of a second.
_QUICK_WORK = 250_000_000


def is_quick() -> bool:
    """Whether a bound of the current instance can be computed while the page waits."""
    graph = state.current().graph
    return (graph.n + graph.m) * (graph.p**3 + 30_000) <= _QUICK_WORK


def short_run() -> float:
    """The time limit of work that starts with no click. A large instance needs seconds for one bound."""
    return _BRIEF if is_quick() else 15.0


def _key(settings: Hashable) -> Hashable:
    return state.current().fingerprint, settings


def _started() -> dict[str, Job]:
    """The latest job of each name."""
    return st.session_state.setdefault("bounds-jobs", {})


def _start(name: str, settings: Hashable, work: Callable[[Job], Any], seconds: float) -> None:
    _started()[name] = job = jobs.start(name, _key(settings), work, brief=seconds <= _BRIEF and is_quick())
    job.wait(_PATIENCE)


def _background(name: str, settings: Hashable, work: Callable[[Job], Any], seconds: float) -> Job:
    """The job for the current instance and these settings, started if there is none."""
    if jobs.find(name, _key(settings)) is None:
        _start(name, settings, work, seconds)
    return _started()[name]


def watched(
    name: str,
    settings: Hashable,
    work: Callable[[Job], Any],
    label: str,
    seconds: float,
    show: Callable[[Job], None] | None = None,
) -> Job:
    """A background job of about so many seconds, with its progress on the page and a way to restart it.

    ``show`` draws its result, again and again while it runs.
    """
    job = _background(name, settings, work, seconds)
    if job.status == "waiting" and _started()[_SOLVER].active:
        st.caption("This starts when the solver has finished or is stopped.")
    elif job.status != "done":
        with st.container(horizontal=True, vertical_alignment="center"):
            jobs.watch(job, label, show, lambda job: job.seconds / seconds, every=2.0 if show else 0.7)
            if job.status in ("stopped", "timed out", "failed"):
                st.button(
                    "Start again", key=f"again-{name}", on_click=_start, args=(name, settings, work, seconds)
                )
        return job
    if show:
        show(job)
    return job


def computed(name: str, settings: Hashable, compute: Callable[[], T]) -> T | None:
    """``compute()``; for a large instance, None while a job is working on it."""
    if is_quick():
        return state.remember(name, _key(settings), compute)
    return watched(name, settings, lambda _: compute(), "Computing", 10).result


@dataclass(frozen=True)
class Run:
    """The solver's settings."""

    time_limit: float
    seed: int = 0
    engine: str = "builtin"


@dataclass
class _Findings:
    survey: Survey
    run: Run
    counted: Solution | None = None


def _findings() -> _Findings:
    def begin() -> _Findings:
        # A visitor has one job at a time, so those about the last instance would hold up this one's.
        for name in _started():
            jobs.find(name, None)
        _started().clear()
        graph = state.current().graph
        return _Findings(first_look(graph) if is_quick() else Survey(graph), Run(short_run()))

    return state.remember("bounds-findings", _key(None), begin)


def survey(job: Job) -> Survey:
    """Everything known about the current instance, with the solver's latest report."""
    findings, latest = _findings(), job.result
    if latest is not None and latest is not findings.counted:
        findings.survey, findings.counted = findings.survey.with_solution(latest), latest
    return findings.survey


def known() -> Survey:
    """Everything known about the current instance so far. This starts no job."""
    findings = _findings()
    return survey(_started()[_SOLVER]) if _SOLVER in _started() else findings.survey


def learn(found: Survey) -> None:
    """Add what another page has found out about the current instance."""
    findings = _findings()
    survey = findings.survey.with_five(found.five)
    survey = survey.with_solution(found.solution) if found.solution and not survey.solution else survey
    findings.survey = survey.offered(found.mapping, found.lower_bound)


def offer(mapping: Ints | None, bound: float | None = None) -> None:
    """Let the verdict profit from a mapping or a lower bound found in one of the tabs."""
    findings = _findings()
    findings.survey = findings.survey.offered(mapping, bound)


def include(key: str, found: Found | None) -> Survey:
    """Everything known, once a run of one further bound alone has been added to it."""
    findings = _findings()
    if found:
        findings.survey = findings.survey.with_further({key: found})
    return findings.survey


def solver() -> tuple[Job, Run]:
    """The current instance's latest run; at first, a short one that starts by itself."""
    run = _findings().run
    return _background(_SOLVER, run, _solving(run), run.time_limit), run


def run_again(run: Run) -> None:
    _findings().run = run
    for job in _started().values():
        job.stop()
    _start(_SOLVER, run, _solving(run), run.time_limit)


def _solving(run: Run) -> Callable[[Job], Solution]:
    instance = state.current()

    def solving(job: Job) -> Solution:
        stop, memory = job.should_stop, jobs.JOB_MEMORY
        solution = solve_for_show(instance, run.time_limit, run.seed, run.engine, stop, job.report, memory)
        job.report(solution)
        return with_beyond(instance.graph, solution, _BEYOND_SHARE * run.time_limit, memory // 2, stop)

    return solving
