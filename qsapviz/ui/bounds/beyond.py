"""The charts of the semidefinite bound and of the wider reductions."""

import math
from typing import Any

import streamlit as st

from qsapviz.search.record import Record
from qsapviz.search.solving.solver import run_alone
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import so_far, write
from qsapviz.ui.charts import chart
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds import beyond as figures
from qsapviz.views.bounds import beyond_words as words
from qsapviz.views.bounds.markup import aside
from qsapviz.views.bounds.overview import NAMES, headline, skipped_line, stopped_at_proof


def _run_alone(key: str) -> tuple[Record, Any]:
    """The record once the method has run by itself, and its own account if there is one to draw.

    Inside the solver a method passes over widths and proves seldom, which leaves too little to draw.
    """
    graph, seconds = state.current().graph, known.seconds_aside()

    def work(job: Job) -> Record:
        return run_alone(
            key, graph, seconds, memory=jobs.JOB_MEMORY // 2, stop=job.should_stop, report=job.report
        )

    # In a container of its own, so that the charts stay in place when the progress bar goes.
    with st.container():
        so_far(key, seconds, work, f"Running {NAMES[key]} alone", seconds, Record.merged)
    record = known.record()
    value = record.value(key)
    if value is not None:
        write(headline(record, key, value))
    elif key in record.skipped:
        write(skipped_line(record, key))
    return record, record.detail(key) if value is not None and value < math.inf else None


def semidefinite(_: Record) -> None:
    record, found = _run_alone("sdp")
    if found is None or found.leaning is None:
        return
    left, right = st.columns([2, 3], gap="medium")
    with left:
        rise = figures.rise_chart(found, record.value("ld"), record.cost)
        chart(rise, "bounds-rise", "The semidefinite bound over time")
        write(aside(words.rise_words(found, stopped_at_proof(record, "sdp"))))
    with right:
        leaning = figures.leaning_chart(state.current(), found.leaning, record.mapping)
        chart(leaning, "bounds-leaning", "How much each process leans to each processor")
        write(aside(words.leaning_words(found.leaning)))


def widths(_: Record) -> None:
    record, found = _run_alone("wide")
    if found is None or not found.widths:
        return
    width = record.results["wide"].settings.get("width")
    best = next((result for result in found.widths if result.width == width), found.widths[-1])
    left, right = st.columns(2, gap="medium")
    with left:
        bounds = figures.width_chart(found, record.value("ld"), record.cost, best.width)
        chart(bounds, "bounds-widths", "The bound at each width")
        write(aside(words.WIDTH, " ", words.width_words(best)))
    with right:
        chart(
            figures.width_cost_chart(found, best.width),
            "bounds-width-costs",
            "The memory and time of each width",
        )
        write(aside("Both scales are logarithmic. ", words.widening_words(found)))
