"""The tab for the visitor's own sweep."""

from dataclasses import replace
from functools import partial
from typing import Any

import streamlit as st

from qsapviz.experiments.kept import sweep_from_dict, sweep_to_dict
from qsapviz.experiments.summaries import Point, points
from qsapviz.experiments.sweeps import MAP, PARAMETERS, SWEEP, Sweep, sweep_experiment
from qsapviz.experiments.trials import NAMES, Experiment
from qsapviz.model import InputError
from qsapviz.ui.charts import chart
from qsapviz.ui.experiments import opening
from qsapviz.ui.experiments.runs import MOST_INSTANCES, Run, Runs, check_given, check_modest, kept
from qsapviz.ui.experiments.sweep_settings import read_values, show_settings_of, sweep_controls
from qsapviz.ui.session import address, state
from qsapviz.ui.text import plain, show_error
from qsapviz.views.experiments import figures, words

_SHOWN = "sweep-shown"
_SHARE, _TIME, _WINNERS = "How tight", "Time against quality", "Which bound wins"
_EXPLAINED = {
    _SHARE: "Higher is tighter. Lines are means, and bands one standard deviation.",
    _TIME: "A marker for each instance and bound: higher is tighter, and further left is quicker.",
    _WINNERS: "The highest of the paper's five bounds on average, and its lead. A tie goes to the simplest.",
}


def _planned(sweep: Sweep) -> tuple[Sweep, Experiment]:
    check_given(sweep.given)
    experiment = sweep_experiment(replace(sweep, instances=min(sweep.instances, MOST_INSTANCES)))
    check_modest(experiment)
    return sweep, experiment


def _title(sweep: Sweep) -> str:
    return f"{PARAMETERS[sweep.vary].title} over {sweep.described()}"


_RUNS = Runs("sweep", "sweep", _title, sweep_to_dict, lambda data: _planned(sweep_from_dict(data)))


def sweep_tab() -> None:
    if returned := _RUNS.returned():
        show_settings_of(returned.settings)
        _show(returned)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        sweep, values = sweep_controls()
        pressed = st.button("Run", type="primary", icon=":material/play_arrow:")
        if shown := st.session_state.get(_SHOWN):
            _RUNS.download_button(shown)
    if pressed:
        try:
            if sweep.given is state.current() and (missing := state.missing()):
                raise InputError(f"There is no {missing} yet. Draw one on the Build page.")
            # The same sweep again goes on from where it was stopped.
            run = _RUNS.of(*_planned(replace(sweep, values=read_values(values))))
        except InputError as error:
            show_error(error)
        else:
            _RUNS.start(run)
            _show(run)
            st.rerun()
    if shown is None:
        st.info(
            "A sweep varies one thing, draws random instances at each value, and shows how close each lower "
            "bound comes to the cheapest mapping found."
        )
        st.caption(plain(f"From {sweep.described()}. {PARAMETERS[sweep.vary].meaning}"))
    else:
        _RUNS.watch(_RUNS.of(shown.settings, shown.experiment), "Running the sweep", partial(_results, shown))


def _show(run: Run) -> None:
    st.session_state[_SHOWN] = run
    opening.forget()


def _results(run: Run) -> None:
    found = run.results
    shown = state.remember("sweep-points", (run.key, len(found)), lambda: points(found))
    if not shown:
        return
    left, side = st.columns([3, 1], gap="medium")
    with left:
        views = [view for view in _EXPLAINED if view != _WINNERS or run.settings.with_map]
        address.choice("chart", views, "sweep-view", default=_SHARE)
        options: dict[str, Any] = {"required": True, "label_visibility": "collapsed", **kept("sweep-view")}
        _chart(run, st.segmented_control("Chart", views, **options) or _SHARE, shown)
    with side:
        if run.active:
            st.caption("When the run ends or is stopped, click a point to open its instance.")
        else:
            opening.panel(shown, run.settings)


def _chart(run: Run, view: str, shown: list[Point]) -> None:
    sweep, part = run.settings, MAP if view == _WINNERS else SWEEP
    done, total = sum(len(point.results) for point in shown), len(run.experiment.trials)
    notes = [
        f"From {sweep.described(part)}" + ("." if done == total else f"; {done} of {total} instances so far.")
    ]
    if part == SWEEP:
        if names := [NAMES[key] for key in sweep.beyond]:
            notes.append(f"Not from the paper: {', '.join(names)}.")
        notes += words.sweep_notes(sweep, shown)
    if any(point.part == part and (part == MAP or point.quality("red_p")) for point in shown):
        draw = {_SHARE: figures.share_figure, _TIME: figures.time_figure}.get(view)
        figure = state.remember(
            "sweep-figure",
            (run.key, done, view),
            lambda: draw(shown, sweep.vary) if draw else figures.map_figure(shown),
        )
        chart(figure, "sweep", view, None if run.active else partial(opening.clicked, shown, sweep))
        notes.insert(0, _EXPLAINED[view])
    elif part == MAP:
        st.info(
            "The map is computed after the sweep"
            + ("." if run.active else ", which was stopped. Run goes on.")
        )
    else:
        st.info("There is nothing to draw: no instance has a mapping to set its bounds against.")
    st.caption(plain(" ".join(notes)), help=plain(words.BOUNDS_MEAN))
