"""Do work now or as a job, once for all who ask for the same, and show its progress on the page."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import partial
from typing import Any, TypeVar

import streamlit as st

from qsapviz.model import Instance
from qsapviz.ui.serving import memory, sessions
from qsapviz.ui.serving.job_queue import Job, JobQueue, Lane, Visitor, Work
from qsapviz.ui.serving.settings import SETTINGS
from qsapviz.ui.serving.sharing import STORE, Entry
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error
from qsapviz.words.wording import counted

T = TypeVar("T")

#: Seconds. Work this short is done while the page waits.
NOW = 0.25
#: Seconds. A job this short does not queue behind long ones.
BRIEF = 3.0
#: Seconds. A page waits this long for a new brief job, so that one that ends early shows no progress bar.
PATIENCE = 0.4
#: Processes × processors. An instance this small is nearly always solved in a fraction of a second.
_SMALL = 160
#: A second's worth of operations on label entries, and what planning one arc costs in them.
_OPERATIONS_A_SECOND, _PLANNING = 1e9, 30_000


QUEUE = JobQueue(SETTINGS.jobs, SETTINGS.job_seconds)
#: The bytes that one job's methods may take together.
JOB_MEMORY = SETTINGS.job_bytes


def seconds_for(instance: Instance) -> float:
    """About how long a few passes of reductions take, as in the five bounds."""
    return (instance.n + len(instance.arcs)) * (instance.p**3 + _PLANNING) / _OPERATIONS_A_SECOND


def is_quick(instance: Instance) -> bool:
    """Whether a bound of it can be computed while the page waits."""
    return seconds_for(instance) <= NOW


@dataclass
class _Asked:
    """The latest job that a visitor has under one name."""

    key: Hashable
    job: Job
    restart: Callable[[], object]
    #: How long it should take.
    seconds: float | None = None
    #: The visitor's current instance when it was asked for, if it is about an instance.
    about: str | None = None
    #: Holding this lets other visitors find the job.
    entry: Entry | None = None


def _mine() -> dict[str, _Asked]:
    mine: dict[str, _Asked] = st.session_state.setdefault("jobs", {})
    current = state.current().fingerprint
    for name in [name for name, asked in mine.items() if asked.about not in (None, current)]:
        mine.pop(name).job.stop()
    return mine


def _visitor() -> Visitor:
    session = sessions.current()
    return Visitor(session, partial(sessions.is_connected, session))


def result(
    name: str,
    instance: Instance | None,
    settings: Hashable,
    work: Callable[[Job], T],
    label: str,
    seconds: float | None = None,
    patience: float = PATIENCE,
) -> T | None:
    """What ``work`` returns; until it has, None, with its progress on the page. The arguments are ``ask``'s."""
    job = ask(name, instance, settings, work, seconds, patience)
    if job.status == "done":
        return job.result
    watch(job, label, again=True)
    return None


def ask(
    name: str,
    instance: Instance | None,
    settings: Hashable,
    work: Work,
    seconds: float | None = None,
    patience: float = PATIENCE,
    again: bool = False,
) -> Job:
    """The job that all visitors share who ask with this name, instance and settings, started if there is none.

    ``work`` must depend on those alone, and make no Streamlit call. ``seconds`` is its time limit or its rough
    length, by default ``seconds_for(instance)``, and decides whether it is done now or in which lane it waits.
    With ``again``, a job that was stopped or has failed starts anew.
    """
    key = (instance and instance.fingerprint, settings)
    job = find(name, key)
    if job is not None and not (again and (job.task.ending or job.task.abandoned)):
        return job
    # Streamlit may end a run at any use of its session state, so there is none between a claim and its record.
    mine, visitor, about = _mine(), _visitor(), state.current().fingerprint if instance else None
    seconds = max(seconds or 0.0, seconds_for(instance) if instance else 0.0)
    lane = Lane(brief=seconds <= BRIEF, small=instance is not None and instance.n * instance.p <= _SMALL)
    entry = STORE.entry(("job", name, key))

    def work_and_shelve(job: Job) -> Any:
        value = work(job)
        if not job.task.ending:
            STORE.shelve(entry, value)
        return value

    with memory.turn(), entry.lock:
        job = None if entry.empty else QUEUE.join(visitor, entry.value)
        if job is None:
            job = (
                QUEUE.run_now(work_and_shelve)
                if seconds <= NOW
                else QUEUE.submit(visitor, work_and_shelve, lane)
            )
            entry.value = job.task
    restart = partial(ask, name, instance, settings, work, seconds, patience, again=True)
    mine[name] = _Asked(key, job, restart, seconds, about, entry)
    job.wait(patience if lane.brief or lane.small else 0.0)
    return job


def start(name: str, key: Hashable, work: Work, brief: bool = False) -> Job:
    """Queue work on a visitor's own material, which nobody shares, in place of the last ``name``."""
    mine = _mine()
    if name in mine:
        mine[name].job.stop()
    job = QUEUE.submit(_visitor(), work, Lane(brief))
    mine[name] = _Asked(key, job, partial(start, name, key, work, brief))
    return job


def start_button(label: str, name: str, key: Hashable, work: Work) -> None:
    def clicked() -> None:
        start(name, key, work)

    st.button(label, key=f"start-{name}", on_click=clicked)


def find(name: str, key: Hashable) -> Job | None:
    """This visitor's job with this name and key. One with another key is out of date: it is dropped."""
    mine = _mine()
    if name in mine and mine[name].key != key:
        mine.pop(name).job.stop()
    return latest(name)


def latest(name: str) -> Job | None:
    """This visitor's job with this name, whatever its settings."""
    asked = _mine().get(name)
    return asked.job if asked else None


def stop_all(whatever_about: bool = False) -> None:
    """Stop this visitor's jobs about the current instance, or else every one."""
    for asked in _mine().values():
        if whatever_about or asked.about is not None:
            asked.job.stop()


def watch(
    job: Job,
    label: str,
    show: Callable[[Job], None] | None = None,
    share: Callable[[Job], float] | None = None,
    every: float | None = 0.7,
    refresh_page: bool = True,
    again: bool = False,
) -> None:
    """Show a job's place in the queue or its progress, with a Stop button, and then ``show(job)``.

    While the job is active only this part of the page refreshes; when it ends the whole page does,
    unless ``refresh_page`` is off (that would close a dialog). ``share`` gives the fraction done.
    With ``again``, one that did not finish gets a button that restarts it.
    """
    was_active = job.active
    asked = next((asked for asked in _mine().values() if asked.job is job), None)
    expected = min(QUEUE.most_seconds, (asked and asked.seconds) or QUEUE.most_seconds)

    @st.fragment(run_every=every if was_active else None)
    def panel() -> None:
        if was_active and not job.active and refresh_page:
            st.rerun()
        if job.active:
            done = share(job) if share and job.status == "running" else job.seconds / expected
            if compiling := job.compiling:
                done = compiling.share
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(min(1.0, max(0.0, done)), progress_text(job, label))
                st.button("Stop", key=f"stop-{label}", icon=":material/stop:", on_click=job.stop)
        elif job.status != "done":
            with st.container(horizontal=True, vertical_alignment="center"):
                _say_why_it_ended(job, kept=job.result is not None or not again)
                if again and asked and st.button("Start again", key=f"again-{label}"):
                    asked.restart()
                    st.rerun()
        if show is not None:
            show(job)

    panel()


def _say_why_it_ended(job: Job, kept: bool) -> None:
    if job.status == "failed":
        show_error(job.error)
        return
    limit = f" at this server's limit of {QUEUE.most_seconds:g} s" if job.status == "timed out" else ""
    st.caption(f"Stopped{limit}." + " What had been found is kept." * kept)


def progress_text(job: Job, label: str) -> str:
    if compiling := job.compiling:
        return str(compiling)
    if job.status != "waiting":
        return f"{plain(label)}: {job.seconds:.0f} s"
    if job.behind_own:
        return "This starts when your other job ends or is stopped."
    if ahead := job.ahead:
        return f"Waiting for a turn, behind {counted(ahead, 'other job')}."
    return "Next in line: this starts when a running job ends."
