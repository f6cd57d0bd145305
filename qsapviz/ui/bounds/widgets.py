"""Small pieces that the tabs share."""

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

import plotly.graph_objects as go
import streamlit as st

from qsapviz.model import Instance
from qsapviz.model.topology import Point
from qsapviz.reduction import Move
from qsapviz.ui import charts
from qsapviz.ui.frame import navigation
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import block
from qsapviz.views.picture import MOST_NODES

T = TypeVar("T")


def write(*markup: str) -> None:
    st.html(block(*markup))


def chart(figure: go.Figure, name: str, alt: str, on_pick: Callable[[Any], None] | None = None) -> None:
    """``on_pick`` gets the first item of the ``customdata`` of a point that is clicked."""
    charts.chart(figure, name, alt, on_pick and (lambda point: on_pick(point["customdata"][0])))


def _choice(widget: Callable[..., Any], label: str, names: Mapping[T, str], key: str, **options: Any) -> T:
    """One of ``names``, at first the first. It survives a visit to another tab or page."""
    if st.session_state.get(key) not in names:
        st.session_state[key] = next(iter(names))
    return widget(
        label, list(names), format_func=names.__getitem__, key=key, persist_state="session", **options
    )


def switch(label: str, names: Mapping[T, str], key: str, **options: Any) -> T:
    """A row of buttons, one of them always on."""
    return _choice(st.segmented_control, label, names, key, required=True, **options)


def menu(label: str, names: Mapping[T, str], key: str, width: int = 200, **options: Any) -> T:
    """A drop-down list. Its entries are plain text, so they may be users' names."""
    return _choice(st.selectbox, label, names, key, width=width, **options)


def drawable() -> bool:
    return state.current().n <= MOST_NODES


def usual_places() -> tuple[Point, ...] | None:
    return state.positions() if drawable() else state.current().positions


def open_in_stepper(
    part: Instance, places: tuple[Point, ...] | None, order: tuple[Move, ...] = (), step: int | None = None
) -> None:
    """Show a problem with its processes where they were on this page."""
    state.show_part(replace(part, positions=places))
    state.workspace().order, state.workspace().start = order, step
    st.switch_page(navigation.page("stepper"))
