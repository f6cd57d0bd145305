"""From a point of a sweep to its instance, by a click on the chart or from the keyboard."""

from typing import Any

import streamlit as st

from qsapviz.experiments.beyond import BEYOND
from qsapviz.experiments.cases import build
from qsapviz.experiments.summaries import Point
from qsapviz.experiments.sweeps import Sweep
from qsapviz.experiments.trials import BEST, NAMES, Result
from qsapviz.model import Instance
from qsapviz.model.numbers import brief
from qsapviz.ui.experiments.runs import kept
from qsapviz.ui.experiments.sweep_settings import stay_with
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.experiments.words import point_name

_POINT, _INSTANCE, _OPENED = "sweep-point", "sweep-instance", "sweep-opened"
_PAGES = {"bounds": "Open in Bounds", "stepper": "Open in the Stepper"}


def forget() -> None:
    """Drop the choice, which is about the last run's points."""
    st.session_state.update({_POINT: 0, _INSTANCE: 0, _OPENED: None})


def clicked(points: list[Point], sweep: Sweep, marker: dict[str, Any]) -> None:
    """Make the instance behind a chart's marker the current one."""
    if "customdata" in marker:
        point, instance = marker["customdata"][:2]
        st.session_state.update({_POINT: point, _INSTANCE: instance})
        _make_current(points[point].results[instance], sweep.given)


def panel(points: list[Point], sweep: Sweep) -> None:
    names = [point_name(point, sweep.vary) for point in points]
    with st.container(horizontal=True):
        place = st.selectbox("Point", range(len(points)), format_func=names.__getitem__, **kept(_POINT))
        point = points[place]
        number = st.selectbox(
            "Instance seed",
            range(len(point.results)),
            format_func=lambda k: str(point.seeds[k]),
            width=100,
            **kept(_INSTANCE),
        )
    result = point.results[number]
    st.table(_figures(result), border="horizontal", hide_index=True, hide_header=True)
    if st.session_state.get(_OPENED) == (result.trial, state.revision()):
        st.markdown(":green-badge[:material/check: This is now the current instance]")
    else:
        st.caption("Click a point, or choose one here.")
    with st.container(horizontal=True, gap="xsmall"):
        for page, label in _PAGES.items():
            if st.button(label, width="stretch", on_click=_make_current, args=(result, sweep.given)):
                st.switch_page(navigation.page(page))


def _make_current(result: Result, given: Instance | None) -> None:
    instance = build(result.trial.case, given)
    if instance.fingerprint != state.current().fingerprint:
        state.replace(instance)
    if given is not None:
        stay_with(given)
    st.session_state[_OPENED] = (result.trial, state.revision())


def _figures(result: Result) -> dict[str, list[str]]:
    names = {key: name for key, name in {**NAMES, BEST: "Best known cost"}.items() if key in result.values}

    def text(key: str) -> str:
        if (value := result.values[key]) is None:
            return "too large to run" if key in BEYOND else "not applicable"
        return plain(brief(value))

    return {"Bound": [plain(name) for name in names.values()], "Value": list(map(text, names))}
