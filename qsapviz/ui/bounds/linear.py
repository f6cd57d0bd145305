"""Why? for LP: its shares."""

import math

import streamlit as st

from qsapviz.search.record import Record
from qsapviz.search.solving.solver import run_alone
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import so_far, write
from qsapviz.ui.components import Encoded, mount
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import callout
from qsapviz.views.bounds.overview import headline, skipped_line
from qsapviz.views.bounds.shares import shares_data

#: Seconds. A run that is asked for here gets at least this long, as it has no shares to show before it ends.
_LEAST_SECONDS = 20.0
_HEIGHT = 430  # pixels
_UNFINISHED = (
    "The run ended before LP was reached. This value is a lower bound all the same, but there are no shares yet. "
    "Run longer gives it more time."
)
_NO_SHARES = "Even with processes split in shares, a forbidden choice or an overload cannot be avoided."


def shares(record: Record) -> None:
    found = record.detail("lp")
    if found is None or found.cut_short:
        if not _run_to_the_end():
            return
        record = known.record()
        found = record.detail("lp")
    if (value := record.value("lp")) is None or found is None:
        if "lp" in record.skipped:
            write(skipped_line(record, "lp"))
    elif found.shares is None:
        write(
            headline(record, "lp", value),
            callout(_UNFINISHED if value < math.inf else _NO_SHARES, tone="small"),
        )
    else:
        instance, positions = state.current(), state.positions()

        def encoded() -> dict[str, Encoded]:
            return {name: Encoded(x) for name, x in shares_data(instance, found, positions).items()}

        mount(
            "bounds/shares", {**share("shares", instance.fingerprint, encoded), "height": _HEIGHT}, "shares"
        )


def _run_to_the_end() -> bool:
    """Start or follow a run of LP alone. Returns whether it has reported anything."""
    graph, seconds = state.current().graph, max(known.settings().time_limit, _LEAST_SECONDS)

    def work(job: Job) -> Record:
        return run_alone("lp", graph, seconds, memory=jobs.JOB_MEMORY, stop=job.should_stop)

    with st.container():
        alone = so_far("lp", seconds, work, "Running LP", seconds, Record.merged)
    return alone is not None
