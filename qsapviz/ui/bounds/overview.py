"""How good is each bound here?"""

from collections.abc import Callable
from typing import Any

import streamlit as st

from qsapviz.formats.samples import sample
from qsapviz.search.record import Record
from qsapviz.teaching.remarks import idle_note
from qsapviz.ui.bounds.widgets import MAPPING, METHOD_KEY, TAB_KEY, WHY, write
from qsapviz.ui.charts import chart
from qsapviz.ui.editor.spreading import spread_load
from qsapviz.ui.frame import navigation
from qsapviz.ui.player.embedding import follow_step_buttons
from qsapviz.ui.serving import jobs
from qsapviz.ui.serving.sharing import share
from qsapviz.ui.session import state
from qsapviz.views.bounds.bars import overview_chart
from qsapviz.views.bounds.markup import Html, aside, callout
from qsapviz.views.bounds.overview import (
    alike_note,
    all_meet,
    capacity_note,
    infeasible_note,
    notes,
    overview_table,
    rows,
    search_show,
)
from qsapviz.views.terms import term

#: The sample on which all five bounds differ.
_HARDER = "partition-wins"
_TERMS = (
    "No mapping costs less than a ",
    Html(term("lower bound")),
    ", and its ",
    Html(term("gap")),
    " is how far it lies below the best mapping. Click a bar to see why, or ▶ to step through it.",
)


def overview(record: Record, running: bool) -> None:
    instance, alike = state.current(), alike_note(record)
    if alike:
        _offer(alike, "alike", "Try a harder sample", lambda: state.replace(sample(_HARDER)))
    elif ignored := capacity_note(record):
        write(callout(ignored, tone="small"))
    if record.mapping is not None and (idle := idle_note(instance, record.mapping)):
        _offer(idle, "idle", "Spread the load", spread_load)
    search = _search_show(record) if record.settled and not running and jobs.is_quick(instance) else ""
    listed = rows(record, running, all_meet(record) and not instance.capacitated, search)
    if infeasible := infeasible_note(record):
        write(callout(infeasible, tone="small", data_testid="infeasible"))
        st.html(overview_table(listed))
    else:
        interval = record.lower_bound, record.cost
        left, right = st.columns([4, 7])
        with left:
            figure = share("bounds-chart", (listed, interval), lambda: overview_chart(listed, *interval))
            chart(figure, "bounds-overview", "Each bound beside the optimum", _explain)
        right.html(overview_table(listed))
    with st.container(horizontal=True, vertical_alignment="center"):
        if not infeasible:
            write(aside(*_TERMS))
        st.page_link(
            navigation.page("experiments"),
            label="Which bound beats which?",
            icon=":material/account_tree:",
            query_params={"tab": "order"},
        )
    write(*(callout(note, tone="small") for note in notes(instance, record)))
    follow_step_buttons()


def _search_show(record: Record) -> str:
    instance = state.current()
    return share("bounds-search", (instance.fingerprint, record.cost), lambda: search_show(instance, record))


def _offer(words: str, test_id: str, label: str, action: Callable[[], None]) -> None:
    with st.container(horizontal=True, vertical_alignment="center"):
        write(callout(words, tone="small", data_testid=test_id))
        st.button(label, on_click=action)


def _explain(point: dict[str, Any]) -> None:
    key = point["customdata"][0]
    st.session_state.update({TAB_KEY: MAPPING} if key == "annealing" else {TAB_KEY: WHY, METHOD_KEY: key})
