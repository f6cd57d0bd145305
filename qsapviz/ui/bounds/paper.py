"""Charts under the runs of the paper's bounds: what each L-I step lost, and how LD′ and LD climb."""

import streamlit as st

from qsapviz.search.bounds.li_losses import Losses, measure, unmeasured
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import own_key, so_far, write
from qsapviz.ui.charts import chart
from qsapviz.ui.player.place import open_in_stepper
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds import li
from qsapviz.views.bounds.ascent import convergence_chart
from qsapviz.views.bounds.markup import aside
from qsapviz.views.player.choices import Show


def li_losses(record: Record, show: Show) -> None:
    instance, seconds = state.current(), known.seconds_aside()
    if record.reducible:
        return
    if not jobs.is_quick(instance):
        write(aside("The instance is too large to measure what each step lost: that needs exact optima."))
        return

    def work(job: Job) -> Losses:
        fresh = unmeasured(instance.graph, show.pairing)
        return measure(instance.graph, fresh, seconds, job.should_stop, job.report)

    losses = so_far("losses", (show.pairing, seconds), work, "Measuring the losses", seconds)
    if losses is None:
        return
    if losses.unknown == len(losses.numbers):
        write(li.loss_summary(losses))
        return
    key = own_key(f"step-{show.pairing}-{state.revision()}")
    k = st.session_state.get(key, losses.worst)
    left, right = st.columns([6, 5])
    with left:
        figure, alt = li.loss_chart(instance, losses, k), "What each L-I step lost"
        chart(
            figure,
            "bounds-losses",
            alt,
            lambda point: st.session_state.update({key: int(point["customdata"][0])}),
        )
    with right:
        write(li.loss_summary(losses), li.step_note(instance, losses, k))
        if st.button("Watch this step", icon=":material/play_circle:"):
            open_in_stepper(str(show), moment=losses.numbers[k] + 1)


def convergence(record: Record) -> None:
    if (found := record.detail("ld")) and len(found.ld.values) > 1:
        chart(
            convergence_chart(found, record.cost),
            "bounds-convergence",
            "LD′ and LD rising from the partition bound",
        )
