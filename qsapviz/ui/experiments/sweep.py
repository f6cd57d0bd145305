"""The tab for the visitor's own sweep."""

from dataclasses import replace
from functools import partial
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from qsapviz.experiments.summaries import Point, points
from qsapviz.experiments.sweeps import MAP, PARAMETERS, SWEEP, Sweep, parse_values, sweep_experiment
from qsapviz.experiments.trials import NAMES, Experiment
from qsapviz.model import InputError
from qsapviz.ui.experiments import opening, runs
from qsapviz.ui.experiments.sweep_settings import sweep_controls
from qsapviz.ui.session import state
from qsapviz.ui.text import plain, show_error
from qsapviz.views.experiments import figures, words

_JOB = runs.SWEEP_JOB
_SHARE, _TIME, _WINNERS = "Share of the best known cost", "Time against quality", "Which bound wins"
_EXPLAINED = {
    _SHARE: "The best known cost is that of the cheapest mapping found, so a bound at 100% proves it "
    "optimal. Lines are means, and bands one standard deviation.",
    _TIME: "A marker for each instance and bound: higher is tighter, and further left is quicker. Times vary "
    "from run to run; values do not.",
    _WINNERS: "The highest of the paper's five bounds on average, and its lead over the next. A tie "
    "goes to the simplest bound. LD, LD′, SDP and Wide are not run for this map.",
}


class _Run(NamedTuple):
    number: int
    sweep: Sweep
    experiment: Experiment


def sweep_tab() -> None:
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sweep, values = sweep_controls()
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:")
        last: _Run | None = st.session_state.get("sweep-run")
        if last is not None:
            runs.download_button(_JOB, last.experiment)
    if pressed:
        try:
            _start(replace(sweep, values=parse_values(values)), last)
        except InputError as error:
            show_error(error)
        else:
            st.rerun()
    if last is None:
        st.info(
            "A sweep varies one thing, draws random instances at each value, and shows how close each lower "
            "bound comes to the cheapest mapping found. Press **Run** to start.",
            icon=":material/info:",
        )
        st.caption(f"{plain(PARAMETERS[sweep.vary].meaning)}  \n{plain(words.BOUNDS_MEAN)}")
    else:
        runs.watch(_JOB, "Running the sweep", partial(_results, last))


def _start(sweep: Sweep, last: _Run | None) -> None:
    """The same sweep again goes on from where it was stopped."""
    runs.check_given(sweep.given)
    experiment = sweep_experiment(sweep)
    same = last is not None and last.experiment.settings == experiment.settings
    runs.start(_JOB, experiment, runs.results(_JOB) if same else ())
    st.session_state["sweep-run"] = _Run(last.number + 1 if last else 0, sweep, experiment)
    opening.forget()


def _results(run: _Run) -> None:
    found, busy = runs.results(_JOB), runs.active(_JOB)
    version = (run.number, len(found))
    shown = state.remember("sweep-points", version, lambda: points(found))
    if not shown:
        return
    chart, side = st.columns([3, 1], gap="medium")
    with chart:
        view = (
            st.segmented_control(
                "Chart",
                list(_EXPLAINED),
                default=_SHARE,
                required=True,
                label_visibility="collapsed",
                **runs.kept("sweep-view"),
            )
            or _SHARE
        )
        if not any(point.part == (MAP if view == _WINNERS else SWEEP) for point in shown):
            when = "." if busy else ", which was stopped. Press Run to go on."
            st.info(
                f"The map is computed after the sweep{when}"
                if run.sweep.with_map
                else "This run has no map: see More."
            )
        else:
            figure = state.remember(
                "sweep-figure", (version, view), lambda: _figure(view, shown, run.sweep.vary)
            )
            # The key changes with each click, so that clicking the same marker again is noticed too.
            key = f"sweep-chart-{opening.clicks()}"
            clicked = partial(opening.clicked, key, shown, run.experiment.given)
            st.plotly_chart(
                figure,
                key=key,
                on_select="ignore" if busy else clicked,
                selection_mode="points",
                config=runs.CHART_CONFIG,
                alt=view,
            )
            st.caption(_caption(run, view, shown, len(found)))
    with side:
        if busy:
            st.caption("When the run ends or is stopped, click a point to open its instance.")
        else:
            opening.panel(shown, run.sweep)


def _figure(view: str, shown: list[Point], vary: str) -> go.Figure:
    if view == _WINNERS:
        return figures.map_figure(shown)
    return figures.share_figure(shown, vary) if view == _SHARE else figures.time_figure(shown, vary)


def _caption(run: _Run, view: str, shown: list[Point], done: int) -> str:
    about = run.sweep.described(MAP if view == _WINNERS else SWEEP)
    total = len(run.experiment.trials)
    notes = [
        _EXPLAINED[view],
        f"From {about}" + ("." if done == total else f"; {done} of {total} instances so far."),
    ]
    if view != _WINNERS:
        if names := [NAMES[key] for key in run.sweep.beyond]:
            notes.append(f"Not from the paper: {' and '.join(names)}.")
        notes += words.left_out(shown)
    return plain(" ".join(notes))
