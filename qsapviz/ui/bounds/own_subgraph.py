"""The user's own choice of subgraph."""

from collections.abc import Iterable

import numpy as np
import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.what_if import Subgraph, as_instance, own_subgraph, solve_parts
from qsapviz.model.numbers import brief
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import drawable, menu, open_in_stepper, usual_places, write
from qsapviz.ui.components import Event, mount
from qsapviz.ui.session import state
from qsapviz.views.bounds import parts
from qsapviz.views.bounds.markup import aside, callout, table, tag
from qsapviz.views.picture import MOST_ARC_TEXTS


def your_subgraph(survey: Survey) -> None:
    instance, graph = state.current(), survey.graph
    if graph.m == 0 or survey.five is None:
        write(aside("There are no arcs to choose from." if graph.m == 0 else "The bounds are not ready yet."))
        return
    theirs = {key: bound.parts[0].tolist() for key, bound in survey.five.details.items() if bound.parts}
    kept: set[int] = state.remember("bounds-kept", instance.fingerprint, lambda: set(theirs.get("tree", ())))

    def keep(arcs: Iterable[int]) -> None:
        kept.clear()
        kept.update(arcs)

    def toggle(event: Event) -> None:
        if event.get("kind") == "arc" and event.get("id") in range(graph.m):
            kept.symmetric_difference_update({int(event["id"])})

    left, right = st.columns([6, 5]) if drawable() else (None, st.container(width=700))
    with right:
        how = (
            "Click an arc to keep or drop it." if parts.drawn_whole(instance) else "Keep or drop arcs below."
        )
        write(
            tag(
                "p", f"{how} Can you beat Red? Its greedy choice, heaviest arc first, is not always the best."
            )
        )
        arcs = frozenset(kept)
        outcome = work.computed("bounds-own", arcs, lambda: own_subgraph(graph, arcs))
        if outcome:
            work.offer(None, outcome.partition_bound)
            _outcome(survey, len(kept), outcome)
        with st.container(horizontal=True):
            for key, name in (("tree", "Tree's arcs"), ("red", "Red's arcs")):
                st.button(name, on_click=keep, args=(theirs.get(key, ()),), disabled=key not in theirs)
            st.button("No arcs", on_click=keep, args=((),))
            room = outcome.room if outcome else ()
            st.button("Fill up", on_click=kept.update, args=(room,), disabled=not room)
            if st.button("Open in the stepper", icon=":material/play_circle:"):
                (part,) = solve_parts(graph, [np.array(sorted(kept), dtype=np.int64)]).parts
                open_in_stepper(
                    as_instance(instance, f"Your subgraph: {instance.name}", part), usual_places()
                )
        if graph.m > MOST_ARC_TEXTS or not drawable():
            _by_name(kept)
    if left:
        with left:
            data = parts.choice_picture(instance, state.positions(), kept, outcome)
            mount("picture", data | {"height": 500}, "bounds-choice", toggle)


def _outcome(survey: Survey, count: int, outcome: Subgraph) -> None:
    chosen = f"{count:,} of {counted(survey.graph.m, 'arc')}"
    if outcome.stuck:
        names = parts.some_names([state.current().processes[i] for i in outcome.stuck])
        words = [f" with {chosen}: Tail, Series and Parallel get stuck on ", names, ". Drop an arc."]
        write(callout(tag("strong", "Not reducible"), *words, tone="bad", data_testid="subgraph"))
        return
    room = f"{len(outcome.room):,} more would fit." if outcome.room else "It is maximal: no other arc fits."
    bounds = survey.bounds
    values = {
        "Yours": (outcome.subgraph_bound, outcome.partition_bound),
        "Tree": (bounds["tree"], bounds["tree_p"]),
        "Red": (bounds["red"], bounds["red_p"]),
    }
    rows = [[name, *("–" if x is None else brief(x) for x in pair)] for name, pair in values.items()]
    negative = f" There is no subgraph bound here. {NEGATIVE_COSTS}" if outcome.subgraph_bound is None else ""
    write(
        callout(tag("strong", "Reducible"), f" with {chosen}. {room}", tone="good", data_testid="subgraph"),
        table("Your bounds", ("Subgraph", "Subgraph bound", "Partition bound"), rows, marked=0),
        aside(
            "The subgraph bound drops the other arcs. The partition bound solves them in further parts: "
            f"reducible ones for you and for Red, trees for Tree.{negative}"
        ),
    )


def _by_name(kept: set[int]) -> None:
    """For graphs in which an arc is hard to hit, or is not drawn."""
    instance = state.current()
    with st.container(horizontal=True, vertical_alignment="bottom"):
        i = menu("Process", dict(enumerate(instance.processes)), "bounds-arcs-of", 130)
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
