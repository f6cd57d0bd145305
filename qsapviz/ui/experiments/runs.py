"""A visitor's experiments as jobs, and the results that they have produced."""

from collections.abc import Callable, Iterable
from typing import Any

import streamlit as st

from qsapviz.experiments.records import to_csv
from qsapviz.experiments.running import remaining, run
from qsapviz.experiments.sweeps import MAP
from qsapviz.experiments.trials import Experiment, Result
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.model import InputError, Instance
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job

TABLES_JOB, SWEEP_JOB = "tables", "sweep"
MOST_INSTANCES = 30
_MOST_WORKERS = 8
_MOST_PROCESSES, _MOST_ARCS, _MOST_ENTRIES = 1000, 5000, 6_000_000
_COMMAND = "the command qsapviz experiment sweep"
#: Results stay when the settings or the current instance change, so a job's key says nothing of either.
_KEY = "latest"

CHART_CONFIG = {"displayModeBar": False}


def kept(key: str) -> dict[str, Any]:
    """The arguments that keep a widget's value while its tab or page is hidden."""
    return {"key": key, "persist_state": "session"}


def results(name: str) -> list[Result]:
    """A copy, since the job may be adding to them."""
    return list(st.session_state.get(f"{name}-results", ()))


def active(name: str) -> bool:
    job = jobs.find(name, _KEY)
    return job is not None and job.active


def start(name: str, experiment: Experiment, keep: Iterable[Result] = ()) -> None:
    """Run the trials that have no result to ``keep``, on the job's share of the server's cores."""
    _check_modest(experiment)
    found = list(keep)
    before, missing = len(found), len(remaining(experiment, found))
    workers = min(jobs.QUEUE.slots, _MOST_WORKERS)

    def work(job: Job) -> float:
        for result in run(experiment, tuple(found), workers, job.should_stop, lambda: job.cores):
            found.append(result)
            job.report((len(found) - before) / missing)
        return 1.0

    st.session_state[f"{name}-results"] = found
    jobs.start(name, _KEY, work)


def watch(name: str, label: str, show: Callable[[], None]) -> None:
    """The job's progress, and ``show()``, which is repeated as results arrive."""
    job = jobs.find(name, _KEY)
    if job is not None and job.active:
        if job.status == "waiting" and any(
            active(other) for other in (TABLES_JOB, SWEEP_JOB) if other != name
        ):
            st.caption("You have one run at a time: this one starts when the other ends or is stopped.")
        jobs.watch(job, label, lambda _: show(), lambda job: job.result or 0.0, every=1.0)
        return
    if job is not None and job.status != "done":
        jobs.watch(job, label)
    show()


def download_button(name: str, experiment: Experiment) -> None:
    found, wanted = st.session_state.get(f"{name}-results", []), set(experiment.trials)
    st.download_button(
        "CSV",
        lambda: with_byte_order_mark(to_csv(experiment, list(found))),
        file_name=f"qsapviz-{name}.csv",
        mime="text/csv",
        icon=":material/download:",
        on_click="ignore",
        disabled=not (active(name) or any(result.trial in wanted for result in found)),
        help="Every figure so far, a row for each instance and bound.",
    )


def check_given(given: Instance | None) -> None:
    """Refuse an instance that is itself too large, which no setting of the sweep would mend."""
    if given is not None:
        advice = f"Sweep a smaller instance, or save this one and give it to {_COMMAND}."
        _check_size("The current instance", (given.n, len(given.arcs), given.p), advice)


def _check_modest(experiment: Experiment) -> None:
    """A click rebuilds an instance in the server, which the whole class shares."""
    for on_map, subject, advice in (
        (False, "An instance of the sweep", "Choose smaller values"),
        (True, "On the map, an instance", "Leave out the map (under More)"),
    ):
        for size in sorted({t.case[1:4] for t in experiment.trials if (t.part == MAP) == on_map}):
            _check_size(subject, size, f"{advice}, or use {_COMMAND}.")


def _check_size(subject: str, size: tuple[int, int, int], advice: str) -> None:
    n, m, p = size
    for count, most, what in (
        (n, _MOST_PROCESSES, "processes"),
        (m, _MOST_ARCS, "arcs"),
        (m * p * p, _MOST_ENTRIES, f"label entries ({m:,} arcs × {p}² for its processors)"),
    ):
        if count > most:
            raise InputError(
                f"{subject} is too large for this page: it has {count:,} {what}, and the most is {most:,}. {advice}"
            )
