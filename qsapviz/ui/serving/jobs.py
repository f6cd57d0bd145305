"""A visitor's background jobs, and their progress on the page."""

import os
from collections.abc import Callable, Hashable
from typing import Any, TypeVar

import streamlit as st
from streamlit import runtime
from streamlit.runtime.scriptrunner import get_script_run_ctx

from qsapviz.formats.wording import counted
from qsapviz.model import InputError
from qsapviz.ui.serving.job_queue import Job, JobQueue
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error

T = TypeVar("T")


def _setting(name: str, default: int) -> int:
    text = os.environ.get(name, str(default)).strip()
    if not text.isdecimal() or int(text) < 1:
        raise InputError(f"{name} must be a whole number of at least 1, not '{text}'.")
    return int(text)


QUEUE = JobQueue(_setting("QSAPVIZ_JOBS", os.cpu_count() or 1), _setting("QSAPVIZ_JOB_SECONDS", 120))
#: The bytes that one job's methods may take together.
JOB_MEMORY = _setting("QSAPVIZ_JOB_MB", 800) * 1_000_000


def _mine() -> dict[str, tuple[Hashable, Job]]:
    return st.session_state.setdefault("jobs", {})


def start(name: str, key: Hashable, work: Callable[[Job], Any], brief: bool = False) -> Job:
    """Queue ``work`` in place of the last ``name``. It runs in another thread: no Streamlit calls.

    ``key`` says what the job is about: the instance's fingerprint and the settings, say.
    """
    if name in _mine():
        _mine()[name][1].stop()
    context = get_script_run_ctx()
    session = context.session_id if context else ""
    server = runtime.get_instance() if runtime.exists() else None
    job = QUEUE.submit(
        session, work, lambda: server is None or bool(server.is_active_session(session)), brief
    )
    _mine()[name] = (key, job)
    return job


def find(name: str, key: Hashable) -> Job | None:
    """This visitor's job with this name and key. One with another key is out of date: it is dropped."""
    if name in _mine() and _mine()[name][0] != key:
        _mine().pop(name)[1].stop()
    return _mine()[name][1] if name in _mine() else None


def quick_or_queued(name: str, key: Hashable, compute: Callable[[], T], heavy: bool, label: str) -> T | None:
    """``compute()``, kept until ``key`` changes. Heavy work takes its turn, and until then this is None."""
    if not heavy:
        return state.remember(name, key, compute)
    job = find(name, key) or start(name, key, lambda _: compute())
    if job.result is None:
        watch(job, label)
        if not job.active:
            start_button("Try again", name, key, lambda _: compute())
    return job.result


def start_button(label: str, name: str, key: Hashable, work: Callable[[Job], Any]) -> None:
    def clicked() -> None:
        start(name, key, work)

    st.button(label, key=f"start-{name}", on_click=clicked)


def watch(
    job: Job,
    label: str,
    show: Callable[[Job], None] | None = None,
    share: Callable[[Job], float] | None = None,
    every: float = 0.7,
    refresh_page: bool = True,
) -> None:
    """Show a job's place in the queue or its progress, with a Stop button, and then ``show(job)``.

    While the job is active only this part of the page refreshes; when it ends the whole page does,
    unless ``refresh_page`` is off (that would close a dialog). ``share`` gives the fraction done.
    """
    was_active = job.active

    @st.fragment(run_every=every if was_active else None)
    def panel() -> None:
        if was_active and not job.active and refresh_page:
            st.rerun()
        if job.active:
            with st.container(horizontal=True, vertical_alignment="center"):
                st.progress(*_progress(job, label, share))
                st.button("Stop", key=f"stop-{label}", icon=":material/stop:", on_click=job.stop)
        elif job.status == "failed":
            show_error(job.error)
        elif job.status == "stopped":
            st.caption("Stopped. What had been found is kept.")
        elif job.status == "timed out":
            st.caption(
                f"Stopped at this server's limit of {QUEUE.most_seconds:g} s. What had been found is kept."
            )
        if show is not None:
            show(job)

    panel()


def _progress(job: Job, label: str, share: Callable[[Job], float] | None) -> tuple[float, str]:
    if job.status == "waiting":
        return (
            0.0,
            f"Waiting for a turn: the server is busy, with {counted(job.ahead, 'job')} waiting before yours.",
        )
    done = share(job) if share else job.seconds / QUEUE.most_seconds
    return min(1.0, max(0.0, done)), f"{plain(label)}: {job.seconds:.0f} s"
