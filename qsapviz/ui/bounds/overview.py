"""The first tab: how good each bound is here."""

from collections.abc import Callable

import streamlit as st

from qsapviz.search.solving.best_known import Survey
from qsapviz.teaching.remarks import remarks
from qsapviz.ui.bounds.widgets import chart, write
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import aside, callout
from qsapviz.views.bounds.overview import overview_chart, overview_table, skipped_notes

_TERMS = (
    "Click a bar to see how it arises, or ▶ to step through it. "
    "A mapping puts every process on a processor; none costs less than a "
    "lower bound. The gap is how far a bound lies below the best mapping's cost. A graph is reducible if the "
    "exact reductions (Tail, Series, Parallel) remove all its arcs; an L-I step replaces two arcs by one and "
    "may lower the optimum."
)
_RISING = (
    "SDP had not settled when the run ended. Run longer, or click its bar and run it alone, to raise it."
)


def overview(survey: Survey, running: bool, on_pick: Callable[[str], None]) -> None:
    """``on_pick`` gets the key of a bar that is clicked."""
    figure, table, notes = state.remember(
        "bounds-overview",
        (survey, running),
        lambda: (overview_chart(survey, running), overview_table(survey, running), _notes(survey, running)),
    )
    left, right = st.columns([4, 7])
    with left:
        alt = "Each bound beside the optimum; the table has the same values"
        chart(figure, "bounds-overview", alt, on_pick)
    right.html(table)
    ruled_out = (callout(note, tone="warn small", data_testid="skipped") for note in skipped_notes(survey))
    write(*ruled_out, aside(_TERMS), *(callout(note, tone="small") for note in notes))


def _notes(survey: Survey, running: bool) -> list[str]:
    five = survey.five
    if five is None or (five["tree"] is None and survey.graph.negative_arc is None):
        return []
    sdp = survey.semidefinite
    rising = sdp is not None and sdp.value is not None and not (sdp.converged or survey.settled or running)
    return [_RISING] * rising + remarks(state.current(), five, survey.mapping)
