"""How good is each bound here?"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from qsapviz.formats.samples import sample
from qsapviz.search.record import Record
from qsapviz.teaching.remarks import idle_note
from qsapviz.ui.bounds.widgets import MAPPING, METHOD_KEY, TAB_KEY, WHY, write
from qsapviz.ui.charts import chart
from qsapviz.ui.editor.capacities import spread_load
from qsapviz.ui.player.embedding import follow_step_buttons
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import state
from qsapviz.views.bounds.bars import overview_chart
from qsapviz.views.bounds.markup import aside, callout
from qsapviz.views.bounds.overview import alike_note, capacity_note, notes, overview_table, rows

#: The sample on which all five bounds differ.
_HARDER = "partition-wins"
_TERMS = (
    "No mapping costs less than a lower bound; its gap is how far it lies below the best mapping's cost. "
    "Click a bar to see why, or ▶ to step through it."
)


def overview(record: Record, running: bool) -> None:
    instance, alike = state.current(), alike_note(record)
    if alike:
        _offer(alike, "alike", "Try a harder sample", lambda: state.replace(sample(_HARDER)))
    elif ignored := capacity_note(record):
        write(callout(ignored, tone="small"))
    if record.mapping is not None and (idle := idle_note(instance, record.mapping)):
        _offer(idle, "idle", "Spread the load", spread_load)
    listed = rows(record, running, brief_list=bool(alike) and not instance.capacitated)
    interval = record.lower_bound, record.cost
    left, right = st.columns([4, 7])
    with left:
        figure = share("bounds-chart", (listed, interval), lambda: overview_chart(listed, *interval))
        chart(figure, "bounds-overview", "Each bound beside the optimum", _explain)
    right.html(overview_table(listed))
    write(aside(_TERMS), *(callout(note, tone="small") for note in notes(instance, record)))
    follow_step_buttons()


def _offer(words: str, test_id: str, label: str, action: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        write(callout(words, tone="small", data_testid=test_id))
        st.button(label, on_click=action)


def _explain(point: dict[str, Any]) -> None:
    key = point["customdata"][0]
    st.session_state.update({TAB_KEY: MAPPING} if key == "annealing" else {TAB_KEY: WHY, METHOD_KEY: key})
