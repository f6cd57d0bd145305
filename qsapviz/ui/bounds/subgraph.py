"""The user's own choice of subgraph."""

from collections.abc import Iterable

import numpy as np
import streamlit as st

from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.what_if import Subgraph, own_subgraph
from qsapviz.model.numbers import brief
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import menu, own_key, write
from qsapviz.ui.components import Event, mount
from qsapviz.ui.serving import jobs
from qsapviz.ui.session import state
from qsapviz.views.bounds import parts
from qsapviz.views.bounds.markup import aside, callout, table, tag
from qsapviz.views.obstacle import obstacle_data
from qsapviz.views.picture import MOST_ARC_TEXTS, MOST_NODES
from qsapviz.words.wording import counted


def own_subgraph_view(record: Record) -> None:
    instance, graph, five = state.current(), record.graph, record.detail("red_p")
    if five is None or not five.details["tree_p"].parts:
        write(aside("The bounds are not ready yet."))
        return
    tree = five.details["tree_p"].parts[0].tolist()
    kept: set[int] = state.remember("bounds-kept", instance.fingerprint, lambda: set(tree))

    def keep(arcs: Iterable[int]) -> None:
        kept.clear()
        kept.update(arcs)

    def toggle(event: Event) -> None:
        if event.get("kind") == "arc" and event.get("id") in range(graph.m):
            kept.symmetric_difference_update({int(event["id"])})

    drawable = instance.n <= MOST_NODES
    left, right = st.columns([6, 5]) if drawable else (None, st.container(width=700))
    with right:
        how = (
            "Click an arc to keep or drop it." if parts.drawn_whole(instance) else "Keep or drop arcs below."
        )
        write(tag("p", f"{how} Can you beat Red's greedy choice?"))
        arcs = frozenset(kept)
        outcome = jobs.result("subgraph", instance, arcs, lambda _: own_subgraph(graph, arcs), "Computing")
        if outcome:
            known.offer(None, outcome.partition_bound)
            _outcome(record, len(kept), outcome)
        with st.container(horizontal=True):
            room = outcome.room if outcome else ()
            st.button("Fill up", on_click=kept.update, args=(room,), disabled=not room)
            st.button("Back to Tree's arcs", on_click=keep, args=(tree,))
        if graph.m > MOST_ARC_TEXTS or not drawable:
            _by_name(kept)
    if left:
        with left:
            data = parts.choice_picture(instance, state.positions(), kept, outcome)
            mount("bounds/subgraph", data, "bounds-choice", toggle)


def _outcome(record: Record, count: int, outcome: Subgraph) -> None:
    chosen = f"{count:,} of {counted(record.graph.m, 'arc')}"
    if outcome.obstacle:
        words = f" with {chosen}. Drop an arc from one of the six paths that are lit."
        write(callout(tag("strong", "Not reducible"), words, tone="bad", data_testid="subgraph"))
        st.html("<style>.st-key-bounds-obstacle { --obstacle-height: 13em; }</style>")
        mount("obstacle", dict(obstacle_data(state.current(), outcome.obstacle, (), None)), "bounds-obstacle")
        return
    room = f"{len(outcome.room):,} more would fit." if outcome.room else "It is maximal: no other arc fits."
    values = {
        "Yours": (outcome.subgraph_bound, outcome.partition_bound),
        "Tree": (record.value("tree"), record.value("tree_p")),
        "Red": (record.value("red"), record.value("red_p")),
    }
    rows = [[name, *map(_value, pair)] for name, pair in values.items()]
    negative = f" There is no subgraph bound here. {NEGATIVE_COSTS}" if outcome.subgraph_bound is None else ""
    write(
        callout(tag("strong", "Reducible"), f" with {chosen}. {room}", tone="good", data_testid="subgraph"),
        table("Your bounds", ("Subgraph", "Subgraph bound", "Partition bound"), rows, marked=0),
        aside(
            f"The subgraph bound drops the other arcs; the partition bound solves them in further "
            f"parts, which for Tree are trees.{negative}"
        ),
    )


def _value(bound: float | None) -> str:
    if bound is None:
        return "–"
    return "no mapping" if bound == np.inf else brief(bound)


def _by_name(kept: set[int]) -> None:
    """For graphs in which an arc is hard to hit, or is not drawn."""
    instance = state.current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        i = menu("Process", dict(enumerate(instance.processes)), own_key("arcs-of"), 130)
        near = np.flatnonzero((instance.graph.ends == i).any(axis=1)).tolist()
        names = {arc: parts.arc_name(instance, arc) for arc in near}
        key = f"bounds-arcs-{state.revision()}-{i}"

        def chosen() -> None:
            kept.difference_update(near)
            kept.update(names.keys() & st.session_state[key])

        st.session_state[key] = [arc for arc in near if arc in kept]
        st.multiselect(
            "Its arcs that are kept", near, format_func=names.__getitem__, key=key, on_change=chosen
        )
