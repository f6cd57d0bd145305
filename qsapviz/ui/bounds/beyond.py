"""The two bounds that are not from the paper, each with its own pictures."""

import math
from collections.abc import Callable
from functools import partial

import streamlit as st

from qsapviz.model.numbers import brief
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide, wide_bound
from qsapviz.search.budget import OUT_OF_TIME
from qsapviz.search.solving.best_known import Survey
from qsapviz.search.solving.showing import semidefinite_for_show
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, switch, write
from qsapviz.ui.player.place import open_in_stepper
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import state
from qsapviz.views.bounds import beyond as figures
from qsapviz.views.bounds import beyond_words as words
from qsapviz.views.bounds.markup import aside, callout, tag
from qsapviz.views.bounds.overview import NAMES

BEYOND_KEY = "bounds-beyond"
_TITLES = {"sdp": "Semidefinite (SDP)", "wide": "Wider reductions"}
_LONGER = 30
_IDEAS = {
    "sdp": "The semidefinite bound lets a process lean to several processors at once, but all pairs of "
    "processes, joined or not, must fit together in one matrix. It suits dense graphs.",
    "wide": "Removing a process with k neighbours is exact, and leaves a label with k indices. The width is the "
    "most indices allowed; a larger label is split, which can only lower the value. It suits sparse graphs.",
}


def beyond(survey: Survey, running: bool) -> Callable[[Survey], None] | None:
    """While the solver runs, this returns what draws its latest report."""
    row = st.container(horizontal=True, vertical_alignment="center", gap="medium")
    with row:
        key = switch("Bound", _TITLES, BEYOND_KEY, label_visibility="collapsed")
        if key == "wide" and st.button("Step through", icon=":material/play_arrow:"):
            open_in_stepper("wide")
    if running:
        return lambda latest: _draw(key, _known(key, latest), latest, True)

    asked: dict[str, float] = state.remember("bounds-alone", state.current().fingerprint, dict)
    found, job = _known(key, survey), None
    if not _complete(found):
        asked.setdefault(key, work.short_run())
    below = st.container()

    def show(job: Job) -> None:
        with below:
            _draw(key, job.result or found, work.include(key, job.result), job.active)

    with row:
        if key in asked:
            label = f"Running {NAMES[key]} alone"
            job = work.watched(f"bounds-{key}", asked[key], _alone(key, asked[key]), label, asked[key], show)
        longer = min(jobs.QUEUE.most_seconds, max(_LONGER, 4 * asked.get(key, 0)))
        latest = job.result if job and job.result else found
        if not (job and job.active) and not _finished(latest) and longer > asked.get(key, 0):
            st.button(f"Run alone for {longer:g} s", on_click=asked.update, args=({key: longer},))
    if job is None:
        with below:
            _draw(key, found, survey, False)
    return None


def _known(key: str, survey: Survey) -> Semidefinite | Wide | None:
    return survey.semidefinite if key == "sdp" else survey.wide


def _complete(found: Semidefinite | Wide | None) -> bool:
    """Whether it makes a whole picture. The solver passes over widths, and proves a small matrix seldom."""
    if isinstance(found, Wide):
        return bool(found.widths) and found.widths[-1].width <= len(found.widths)
    return found is not None and len(found.history) > 3


def _finished(found: Semidefinite | Wide | None) -> bool:
    """Whether more time would change nothing: it has its last value, or what it lacks is not time."""
    if found is None:
        return False
    if found.value == math.inf or (found.exact if isinstance(found, Wide) else found.converged):
        return True
    return bool(found.reason) and not found.reason.endswith(OUT_OF_TIME)


def _alone(key: str, seconds: float) -> Callable[[Job], Semidefinite | Wide]:
    graph, memory = state.current().graph, jobs.JOB_MEMORY // 2
    method = partial(semidefinite_for_show if key == "sdp" else wide_bound, graph, memory=memory)
    return lambda job: method(time_limit=seconds, stop=job.should_stop, report=job.report)


def _draw(key: str, found: Semidefinite | Wide | None, survey: Survey, running: bool) -> None:
    if found is None or found.value is None:
        why = "has no value yet." if running else "ended before it had a value."
        why = f"was skipped. {found.reason}" if found and found.reason else why
        write(callout(f"{NAMES[key]} {why}", data_testid="bound"), aside(_IDEAS[key]))
    elif isinstance(found, Wide):
        _widths(found, survey, running)
    else:
        _rise(found, survey, running)


def _elsewhere(key: str, value: float | None, survey: Survey) -> str:
    best = survey.bounds[key]
    if best is None or value is None or best <= value or brief(best) == brief(value):
        return ""
    return f" Another run reached {brief(best)}."


def _rise(found: Semidefinite, survey: Survey, running: bool) -> None:
    value = min(found.history[-1].value, survey.cost)
    said = words.rise_words(found, survey, running) + _elsewhere("sdp", value, survey)
    write(callout(tag("strong", f"SDP = {brief(value)}."), " ", said, data_testid="bound"))
    if found.leaning is None or value == math.inf:
        write(aside(_IDEAS["sdp"]))
        return
    left, right = st.columns([2, 3], gap="medium")
    with left:
        rise = figures.rise_chart(found, survey.bounds["ld"], survey.cost)
        chart(rise, "bounds-rise", "The semidefinite bound over time, against LD and the best mapping")
        write(aside(_IDEAS["sdp"]))
    with right:
        leaning = figures.leaning_chart(state.current(), found.leaning, survey.mapping)
        chart(leaning, "bounds-leaning", "How much each process leans to each processor")
        write(aside(words.leaning_words(found.leaning)))


def _widths(found: Wide, survey: Survey, running: bool) -> None:
    results = {result.width: result for result in found.widths}
    result = max(found.widths, key=lambda result: (result.value, result.width))
    left, right = st.columns([1, 3], gap="medium", vertical_alignment="center")
    if len(results) > 1:
        # A run with other widths gets a slider of its own, which starts at its best.
        key = f"bounds-width-{state.revision()}-{tuple(results)}"
        result = results[left.select_slider("Width", list(results), result.width, key=key)]
    with right if len(results) > 1 else st.container():
        value = tag("strong", f"Width {max(1, result.width)} gives {brief(min(result.value, survey.cost))}.")
        write(callout(value, " ", words.width_words(result), data_testid="bound"))
    if found.value == math.inf:
        write(aside(_IDEAS["wide"]))
        return
    left, right = st.columns(2, gap="medium")
    with left:
        bounds = figures.width_chart(found, survey.bounds["ld"], survey.cost, result.width)
        chart(bounds, "bounds-widths", "The bound at each width, against LD and the best mapping")
        write(aside(_IDEAS["wide"]))
    with right:
        costs = figures.width_cost_chart(found, result.width)
        chart(costs, "bounds-width-costs", "The memory and time that each width took")
        ending = words.widening_words(found, running) + _elsewhere("wide", found.value, survey)
        write(aside("Both scales are logarithmic. ", ending))
