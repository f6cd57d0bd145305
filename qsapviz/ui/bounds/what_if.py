"""What if one number were different, or the subgraph were of one's own choosing?"""

import heapq
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qsapviz.model import InputError, Instance, format_number
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.parametric import KINDS, Communication, Execution, Flow, Number, Variation, vary
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.subgraph import own_subgraph_view
from qsapviz.ui.bounds.widgets import menu, own_key, so_far, write
from qsapviz.ui.components import mount
from qsapviz.ui.number_box import number_box
from qsapviz.ui.serving.job_queue import Job
from qsapviz.ui.session import address, state
from qsapviz.ui.text import plain, show_error
from qsapviz.views.bounds.markup import callout
from qsapviz.views.bounds.varying import varying_data
from qsapviz.views.variation import summary

#: A list of flows offers the heaviest so many.
_MOST_FLOWS = 1000


def what_if(record: Record, running: bool) -> None:
    instance = state.current()
    kinds = {key: kind.title for key, kind in KINDS.items() if not kind.refusal(instance)}
    kinds |= {"subgraph": "The subgraph that a bound keeps"} if instance.graph.m else {}
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        address.choice("change", list(kinds), "bounds-change")
        kind = menu("Change", kinds, "bounds-change", 290)
    if kind == "subgraph":
        own_subgraph_view(record)
        return
    with controls:
        name, number = _number(instance, kind)
        start, end = (
            number_box(
                label, -MAX_MAGNITUDE, MAX_MAGNITUDE, float(usual), key=own_key(f"{label}-{name}"), width=110
            )
            for label, usual in zip(("From", "To"), number.usual_range, strict=True)
        )
    if start >= end:
        show_error("From must be less than To.")
    elif running:
        write(callout("The curves are drawn when the solver has finished or is stopped."))
    else:
        _watch(record, name, number, (start, end), controls)


def _number(instance: Instance, kind: str) -> tuple[str, Number]:
    """The number of this kind that is chosen, and a name that tells it from the others."""
    names = instance.processes
    if KINDS[kind] is Flow:
        flows = ((k, arc) for k, arc in enumerate(instance.arcs) if arc.flow is not None)
        heaviest = heapq.nlargest(_MOST_FLOWS, flows, key=lambda each: abs(each[1].flow or 0.0))
        arcs = {k: f"{names[arc.source]} → {names[arc.target]}" for k, arc in heaviest}
        arc = menu("Flow", arcs, own_key("flow"))
        return f"{kind}-{arc}", Flow(instance, arc)
    if KINDS[kind] is Execution:
        i = menu("Of", dict(enumerate(names)), own_key("process"), 220)
        # Where the process runs now, a higher cost moves it; elsewhere the curve may well be flat.
        if (best := known.record().mapping) is not None:
            st.session_state.setdefault(own_key(f"processor-{i}"), int(best[i]))
        r = menu("On", dict(enumerate(instance.processors)), own_key(f"processor-{i}"), 160)
        return f"{kind}-{i}-{r}", Execution(instance, i, r)
    return kind, KINDS[kind](instance)


def _watch(
    record: Record, name: str, number: Number, span: tuple[float, float], controls: DeltaGenerator
) -> None:
    instance, seconds = state.current(), known.seconds_aside()
    # The curves start again from a better mapping, unless it is one that they found themselves.
    begun: dict[str, Any] = state.remember("bounds-varied", (instance.fingerprint, name), dict)
    if begun.get("cost") != record.cost:
        begun.update(cost=record.cost, mappings=[] if record.mapping is None else [record.mapping])
    mappings = begun["mappings"]

    def work(job: Job) -> Variation:
        return vary(number, *span, seconds, mappings=mappings, stop=job.should_stop, report=job.report)

    def learn(before: Record, variation: Variation) -> Record:
        if number.value is None or not (piece := variation.piece_at(number.value)):
            return before
        begun["cost"] = min(begun["cost"], before.cost_of(piece.mapping))
        return before.offered(piece.mapping, piece.line.at(number.value) if piece.proved else None, "search")

    settings = name, span, seconds, *(mapping.tobytes() for mapping in mappings)
    with controls:
        variation = so_far("vary", settings, work, "Following the optimum", seconds, learn)
    if variation is None:
        return
    if variation.status == "infeasible":
        write(callout(f"{summary(variation)} There is no curve to draw.", data_testid="stays"))
        return

    latest = known.record()
    begun["cost"] = latest.cost
    key = variation, latest.lower_bound, latest.cost
    data = state.remember("bounds-varying", key, lambda: varying_data(variation, latest))
    mount("bounds/varying", data, "bounds-varying", lambda event: _take(number, float(event["value"])))


def _take(number: Number, value: float) -> None:
    try:
        state.edit(number.at(value))
        anew = ", which counts as 1 from here on" if isinstance(number, Communication) else ""
        notice = f"Now {number.label} is {format_number(value)}{anew}. Undo takes it back."
    except InputError as error:
        notice = str(error)
    st.session_state["notice"] = plain(notice)
