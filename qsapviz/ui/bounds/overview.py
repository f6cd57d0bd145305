"""The first tab: how good each bound is here."""

from collections.abc import Callable

import streamlit as st

from qsapviz.search.solving.best_known import Survey
from qsapviz.teaching.remarks import remarks
from qsapviz.ui.bounds.widgets import chart, write
from qsapviz.ui.session import state
from qsapviz.views.bounds.markup import aside, callout
from qsapviz.views.bounds.overview import overview_chart, overview_table

_TERMS = (
    "Click a bar to see how it arises, or ▶ to step through it. "
    "A mapping puts every process on a processor; none costs less than a "
    "lower bound. The gap is how far a bound lies below the best mapping's cost. A graph is reducible if the "
    "exact reductions (Tail, Series, Parallel) remove all its arcs; an L-I step replaces two arcs by one and "
    "may lower the optimum."
)


def overview(survey: Survey, running: bool, on_pick: Callable[[str], None]) -> None:
    """``on_pick`` gets the key of a bar that is clicked."""
    figure, table, notes = state.remember(
        "bounds-overview",
        (survey, running),
        lambda: (overview_chart(survey, running), overview_table(survey, running), _notes(survey)),
    )
    left, right = st.columns([4, 7])
    with left:
        alt = "Each bound beside the optimum; the table has the same values"
        chart(figure, "bounds-overview", alt, on_pick)
    right.html(table)
    write(aside(_TERMS), *(callout(note, tone="small") for note in notes))


def _notes(survey: Survey) -> list[str]:
    five = survey.five
    if five is None or (five["tree"] is None and survey.graph.negative_arc is None):
        return []
    return remarks(state.current(), five, survey.mapping)
