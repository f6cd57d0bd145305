"""A visitor's experiments: run as jobs, and kept in the browser as their results arrive."""

import hashlib
import math
from collections.abc import Callable, Iterable
from dataclasses import dataclass, field, replace
from functools import partial
from typing import Any, NamedTuple

import streamlit as st

from qsapviz.experiments.kept import from_payload, to_payload
from qsapviz.experiments.records import to_csv
from qsapviz.experiments.running import remaining, run
from qsapviz.experiments.sweeps import MAP
from qsapviz.experiments.trials import Experiment, Result, Trial
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.model import InputError, Instance
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import keeping, state
from qsapviz.ui.text import show_error
from qsapviz.words.wording import counted

MOST_INSTANCES = 30
MOST_WORKERS = 8
#: Of each kind, in the session. The browser has the older ones, and hands them back when their settings return.
_MOST_RUNS = 6
_MOST_PROCESSES, _MOST_ARCS, _MOST_ENTRIES = 1000, 5000, 6_000_000
_COMMAND = "the command qsapviz experiment sweep"


def kept(key: str) -> dict[str, Any]:
    """The arguments that keep a widget's value while its tab or page is hidden."""
    return {"key": key, "persist_state": "session"}


class _Progress(NamedTuple):
    """What a job reports: its results so far, and their share of those that it will have."""

    results: tuple[Result, ...] = ()
    share: float = 0.0


@dataclass(eq=False)
class Run:
    """An experiment with its results so far, to which a job may be adding."""

    settings: Any
    experiment: Experiment
    job: Job | None = None
    _results: dict[Trial, Result] = field(default_factory=dict)

    @property
    def results(self) -> list[Result]:
        return list(self._merged(self._reported()).values())

    def add(self, results: Iterable[Result]) -> None:
        self._results = self._merged((*self._reported(), *results))

    def _reported(self) -> tuple[Result, ...]:
        return self.job.result.results if self.job and self.job.result else ()

    def _merged(self, results: Iterable[Result]) -> dict[Trial, Result]:
        """The browser's results and a job's may overlap."""
        return self._results | {x.trial: x for x in results if x.trial not in self._results}

    @property
    def key(self) -> str:
        return hashlib.sha256(self.experiment.settings.encode()).hexdigest()[:16]

    @property
    def active(self) -> bool:
        return self.job is not None and self.job.active


@dataclass(frozen=True)
class Runs:
    """The runs of one tab. ``kind`` is what Recent calls them.

    ``to_data`` makes a run's settings into JSON data, and ``plan`` makes that into the settings and the experiment.
    """

    tab: str
    kind: str
    title: Callable[[Any], str]
    to_data: Callable[[Any], dict[str, Any]]
    plan: Callable[[Any], tuple[Any, Experiment]]

    def of(self, settings: Any, experiment: Experiment) -> Run:
        """The session's run of this experiment, with whatever the browser has kept of it."""
        found = self._held(settings, experiment)
        self._restored(keeping.recall(self.kind, found.key))
        return found

    def returned(self) -> Run | None:
        """The run that has just come back after a reload, or was chosen under Recent."""
        return self._restored(keeping.recall(self.kind))

    def start(self, found: Run, part: Experiment | None = None) -> None:
        """Run the trials, or those of a part, that have no result. Visitors who lack the same share one job."""
        experiment, workers = part or found.experiment, min(jobs.QUEUE.slots, MOST_WORKERS)
        missing = replace(experiment, trials=tuple(remaining(experiment, found.results)))

        def work(job: Job) -> _Progress:
            progress = _Progress()
            for done, result in enumerate(run(missing, (), workers, job.should_stop, lambda: job.cores), 1):
                job.report(progress := _Progress((*progress.results, result), done / len(missing.trials)))
            return progress

        found.add(())  # what the last job reported
        key = (missing.settings, missing.given and missing.given.fingerprint, missing.trials)
        found.job = jobs.ask(self.kind, None, key, work, math.inf, again=True) if missing.trials else None
        keeping.keep_growing(f"{self.kind}-{found.key}", partial(self._keep, found), f"the {self.kind}")

    def watch(self, found: Run, label: str, show: Callable[[], None]) -> None:
        """The job's progress, and ``show()``, which is repeated as results arrive."""

        def keep_and_show(_: Job | None = None) -> None:
            self._keep(found)
            show()

        job = jobs.latest(self.kind)
        if job is not None and job.active:
            jobs.watch(job, label, keep_and_show, lambda job: (job.result or _Progress()).share, every=1.0)
            return
        if job is not None and job is found.job and job.status != "done":
            jobs.watch(job, label)
        keep_and_show()

    def download_button(self, found: Run) -> None:
        if found.results or found.active:
            st.download_button(
                "CSV",
                lambda: with_byte_order_mark(to_csv(found.experiment, found.results)),
                file_name=f"qsapviz-{self.tab}.csv",
                mime="text/csv",
                icon=":material/download:",
                on_click="ignore",
                help="Every figure so far, a row for each instance and bound.",
            )

    def _runs(self) -> dict[str, Run]:
        return st.session_state.setdefault(f"{self.kind}-runs", {})

    def _held(self, settings: Any, experiment: Experiment) -> Run:
        runs, fresh = self._runs(), Run(settings, experiment)
        found = runs[fresh.key] = runs.pop(fresh.key, fresh)
        for key in [key for key, other in runs.items() if not other.active][:-_MOST_RUNS]:
            del runs[key]
            keeping.release(self.kind, key)
        return found

    def _restored(self, work: keeping.Work | None) -> Run | None:
        if work is None:
            return None
        try:
            settings, experiment, results = from_payload(work.payload, self.plan)
        except InputError as error:
            show_error(error)
            return None
        found = self._held(settings, experiment)
        found.add(results)
        return found

    def _keep(self, found: Run) -> bool:
        """Returns whether more results are to come."""
        active = found.active
        if not (results := found.results) and not active:
            return False
        payload = state.remember(
            f"{self.kind}-kept",
            (found.key, len(results)),
            lambda: to_payload(self.to_data(found.settings), found.experiment, results),
        )
        title, note = self.title(found.settings), counted(len(results), "instance")
        keeping.keep(
            self.kind, found.key, title, payload, note=note, page="experiments", query={"tab": self.tab}
        )
        return active


def check_given(given: Instance | None) -> None:
    """Refuse an instance that is itself too large, which no setting of the sweep would mend."""
    if given is not None:
        advice = f"Sweep a smaller instance, or save this one and give it to {_COMMAND}."
        check_size("The current instance", (given.n, len(given.arcs), given.p), advice)


def check_modest(experiment: Experiment) -> None:
    """A click rebuilds an instance in the server, which the whole class shares."""
    for on_map, subject, advice in (
        (False, "An instance of the sweep", "Choose smaller values"),
        (True, "On the map, an instance", "Leave out the map (under More)"),
    ):
        for size in sorted({t.case[1:4] for t in experiment.trials if (t.part == MAP) == on_map}):
            check_size(subject, size, f"{advice}, or use {_COMMAND}.")


def check_size(subject: str, size: tuple[int, int, int], advice: str) -> None:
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
