"""The row above the tabs: the verdict, and the solver's progress or its settings."""

from collections.abc import Callable

import streamlit as st

from qsapviz.search import toulbar2_available
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.views.bounds.overview import verdict


def header(job: Job, run: work.Run, refresh: Callable[[Survey, bool], None]) -> None:
    """While the solver runs, the verdict is drawn again every second, and ``refresh`` is called with it."""
    running = job.active
    left, right = st.columns([6, 1] if job.status == "done" else [2, 1], vertical_alignment="center")

    def show(job: Job) -> None:
        survey = work.survey(job)
        left.html(verdict(survey))
        refresh(survey, running)

    with right, st.container(horizontal=True, vertical_alignment="center", horizontal_alignment="right"):
        if job.status == "done":
            show(job)
        else:
            jobs.watch(job, "Solving", show, lambda job: job.seconds / run.time_limit, every=1.0)
        if not running:
            _settings(run, work.survey(job).settled)


def _settings(last: work.Run, settled: bool) -> None:
    most = jobs.QUEUE.most_seconds
    with st.popover("Run again" if settled else "Run longer"), st.form("bounds-settings", border=False):
        limit = min(most, max(last.time_limit, 20))
        st.number_input("Time limit in seconds", 1, int(most), int(limit), 5, key="bounds-limit")
        st.number_input(
            "Seed",
            0,
            2**31 - 1,
            last.seed,
            key="bounds-seed",
            help="Decides the random moves that find mappings.",
        )
        if toulbar2_available():
            st.toggle(
                "Search with toulbar2",
                last.engine == "toulbar2",
                key="bounds-toulbar2",
                help="An outside exact solver takes the place of the built-in searches.",
            )
        st.caption("The best mapping and the best bound so far are kept.")
        st.form_submit_button("Run", type="primary", on_click=_run)


def _run() -> None:
    values = st.session_state
    engine = "toulbar2" if values.get("bounds-toulbar2") else "builtin"
    work.run_again(work.Run(values["bounds-limit"], values["bounds-seed"], engine))
