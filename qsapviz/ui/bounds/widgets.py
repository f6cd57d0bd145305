"""Small pieces that the tabs share."""

from collections.abc import Callable, Hashable, Mapping
from typing import Any, TypeVar

import streamlit as st

from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import block

T = TypeVar("T")

HOW_GOOD, WHY, WHAT_IF, MAPPING = "How good?", "Why?", "What if?", "Mapping"
#: Where the session holds the open tab, and the method that "Why?" is about.
TAB_KEY, METHOD_KEY = "bounds-tab", "bounds-method"
#: Whether the page, as it was last drawn, shows a job in progress.
WORKING_KEY = "bounds-working"


def write(*markup: str) -> None:
    st.html(block(*markup))


def _choice(widget: Callable[..., Any], label: str, names: Mapping[T, str], key: str, **options: Any) -> T:
    """One of ``names``, at first the first. It survives a visit to another tab or page."""
    if st.session_state.get(key) not in names:
        st.session_state[key] = next(iter(names))
    return widget(
        label, list(names), format_func=names.__getitem__, key=key, persist_state="session", **options
    )


def switch(label: str, names: Mapping[T, str], key: str, **options: Any) -> T:
    """A row of buttons, one of them always on."""
    return _choice(st.segmented_control, label, names, key, required=True, **options)


def menu(label: str, names: Mapping[T, str], key: str, width: int = 200, **options: Any) -> T:
    """A drop-down list. Its entries are plain text, so they may be users' names."""
    return _choice(st.selectbox, label, names, key, width=width, **options)


def own_key(name: str) -> str:
    """The key of a widget whose choice is about this instance, and so does not follow to the next."""
    return f"bounds-{name}-{state.workspace().opened}"


def so_far(
    name: str,
    settings: Hashable,
    work: Callable[[Job], T],
    label: str,
    seconds: float,
    learn: Callable[[Record, T], Record] | None = None,
) -> T | None:
    """What a job about the current instance has found, also if it was stopped. Its progress goes on the page.

    ``learn`` adds that to the visitor's record, even if this tab is never drawn again.
    """
    job = jobs.ask(name, state.current(), settings, work, seconds)
    if learn:
        known.follow(name, job, learn)
    if job.status != "done":
        st.session_state[WORKING_KEY] |= job.active
        jobs.watch(job, label, every=None, again=True)
    return job.result
