"""Running the solver again: its settings, and what came of it."""

from dataclasses import dataclass

import streamlit as st

from qsapviz.search import toulbar2_available
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import write
from qsapviz.ui.number_box import number_box
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import tag
from qsapviz.views.bounds.overview import rerun_words

#: Seconds. The time limit that "Run longer" suggests.
_LONGER = 20


@dataclass
class _Runs:
    """How many runs the instance has had, what was known ``before`` the latest, and if that repeats the one before."""

    count: int = 1
    before: Record | None = None
    repeated: bool = False


def run_controls(job: Job, record: Record) -> None:
    """For when the solver is not running."""
    runs = state.remember("bounds-runs", state.current().fingerprint, _Runs)
    if runs.before is not None and job.status == "done" and (solution := known.solution()):
        words = rerun_words(runs.count, runs.before, solution, runs.repeated)
        with st.container(width=290):
            write(tag("p", words, class_="muted small", role="status", data_testid="rerun"))
    if run := _asked_for("Run again" if record.settled else "Run longer"):
        runs.count += 1
        runs.before = record
        runs.repeated = run == known.settings()
        known.run_again(run)
        st.rerun()


def _asked_for(label: str) -> known.Run | None:
    last, most = known.settings(), int(jobs.QUEUE.most_seconds)
    with st.popover(label):
        limit = min(most, max(int(last.time_limit), _LONGER))
        limit = number_box("Time limit in seconds", 1, most, limit, key="bounds-limit")
        seed = number_box("Seed of the random moves", 0, 2**31 - 1, last.seed, key="bounds-seed")
        outside = toulbar2_available() and st.toggle(
            "Search with toulbar2, an outside solver", last.engine == "toulbar2", key="bounds-toulbar2"
        )
        st.caption("The best mapping and the best bound so far are kept.")
        if st.button("Run", type="primary"):
            return known.Run(limit, seed, "toulbar2" if outside else "builtin")
    return None
