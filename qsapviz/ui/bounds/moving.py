"""The best mapping, and what moving a process does to its cost."""

import math

import numpy as np
import streamlit as st

from qsapviz.formats import write_mapping_csv
from qsapviz.formats.spreadsheet import with_byte_order_mark
from qsapviz.formats.wording import counted
from qsapviz.model import Cost, Ints, cost_of, format_number
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import difference
from qsapviz.search.mappings.single_moves import move_costs
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, drawable, menu, write
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.views.bounds.mapping import mapping_columns, mapping_picture, move_chart
from qsapviz.views.bounds.markup import Html, aside, callout, tag

_PROCESS = "bounds-process"


def moving(survey: Survey) -> None:
    instance, best = state.current(), survey.mapping
    if best is None:
        words = (
            "Every mapping makes a forbidden choice." if survey.settled else "No mapping has been found yet."
        )
        write(callout(words))
        return
    moves: dict[int, int] = state.remember("bounds-moves", (instance.fingerprint, best.tobytes()), dict)
    mapping = best.copy()
    mapping[list(moves)] = list(moves.values())

    def pick(event: Event) -> None:
        if event.get("kind") == "node" and event.get("id") in range(instance.n):
            st.session_state[_PROCESS] = int(event["id"])

    *left, middle, right = st.columns([8, 7, 5] if drawable() else [7, 5])
    with middle:
        chosen = _try_moves(survey, best, mapping, moves)
    with right:
        st.dataframe(
            mapping_columns(instance, best), height=min(440, 38 + 35 * instance.n), alt="The best mapping"
        )
        st.download_button(
            "Download the best mapping",
            lambda: with_byte_order_mark(write_mapping_csv(instance, best)),
            "mapping.csv",
            "text/csv",
            on_click="ignore",
            icon=":material/download:",
        )
    for column in left:
        with column:
            data = mapping_picture(instance, state.positions(), mapping, best, chosen)
            mount("picture", data | {"height": 465}, "bounds-mapping", pick)
            write(aside("Click a process, then a bar, to move it. A number on an arc is what it costs."))


def _try_moves(survey: Survey, best: Ints, mapping: Ints, moves: dict[int, int]) -> int:
    """Returns the process that is chosen."""
    instance = state.current()
    cost = state.remember(
        "bounds-cost", (instance.fingerprint, mapping.tobytes()), lambda: cost_of(instance, mapping)
    )
    write(_cost_note(cost, survey.cost, int(np.count_nonzero(mapping != best))))
    with st.container(horizontal=True):
        chosen = menu("Move process", dict(enumerate(instance.processes)), _PROCESS, 180)
        key = f"bounds-processor-{state.revision()}-{chosen}"
        st.session_state[key] = int(mapping[chosen])
        st.selectbox(
            "To processor",
            range(instance.p),
            format_func=instance.processors.__getitem__,
            key=key,
            on_change=lambda: moves.update({chosen: st.session_state[key]}),
            width=180,
        )
    figure = move_chart(instance, move_costs(survey.graph, mapping, chosen), int(mapping[chosen]))
    alt = "What moving the process to each processor would do to the cost"
    chart(figure, "bounds-move", alt, lambda r: moves.update({chosen: int(r)}))
    with st.container(horizontal=True):
        st.button("Back to the best mapping", on_click=moves.clear, disabled=bool((mapping == best).all()))
        if difference(survey.cost, cost.total) > 0:
            st.button("Keep as the best", type="primary", on_click=work.offer, args=(mapping,))
    return chosen


def _cost_note(cost: Cost, best: float, moved: int) -> Html:
    if cost.total == math.inf:
        return callout(
            tag("strong", "This mapping makes a forbidden choice."), tone="bad", data_testid="moved"
        )
    change = difference(cost.total, best)
    terms = f"{brief(cost.execution)} execution + {brief(cost.communication)} communication"
    terms += f" + {brief(cost.constant)} constant" if cost.constant else ""
    versus = f"{brief(abs(change))} {'more' if change > 0 else 'less'} than" if change else "the same as"
    words = (
        f"With {counted(moved, 'process')} moved, {versus} the best."
        if moved
        else "This is the best mapping found."
    )
    total = tag("strong", f"Cost {format_number(cost.total)}")
    tone = "warn" if change > 0 else "good"
    return callout(total, f" = {terms}.", tag("span", words, class_="line"), tone=tone, data_testid="moved")
