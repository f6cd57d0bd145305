"""How one of the five bounds arises, with the paper's choices or with others."""

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import BOUND_NAMES, ORDERS
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.what_if import PLACES, Part, Split, as_instance, split_for
from qsapviz.model.topology import Point
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.li_steps import li_steps
from qsapviz.ui.bounds.widgets import drawable, menu, open_in_stepper, switch, usual_places, write
from qsapviz.ui.components import mount
from qsapviz.ui.session import state
from qsapviz.views.bounds import parts
from qsapviz.views.bounds.markup import aside, callout
from qsapviz.views.bounds.overview import headline

BOUND_KEY = "bounds-bound"
_HEIGHT = 430
_ALL = -1


def arising(survey: Survey) -> None:
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        bound = switch("Bound", BOUND_NAMES, BOUND_KEY)
        st.space("stretch")
    if bound == "li_red":
        li_steps(survey, controls)
        return

    with controls:
        order = menu("What if arcs are taken", ORDERS, "bounds-order")
        seed, place = 0, "first"
        if order == "random":
            seed = st.number_input(
                "Shuffle", 0, 2**31 - 1, key="bounds-shuffle", width=130, persist_state="session"
            )
        if bound.endswith("_p"):
            meaning = "The linear costs are the execution costs: they depend on one process's place alone."
            place = menu("What if linear costs are", PLACES, "bounds-place", 210, help=meaning)
    graph, settings = survey.graph, (bound, order, seed, place)
    if graph.negative_arc is not None and not bound.endswith("_p"):
        name = BOUND_NAMES[bound]
        write(
            callout(
                f"{name} is not applicable. {NEGATIVE_COSTS} {name}_P drops no arc and holds.", tone="warn"
            )
        )
    elif split := work.computed("bounds-split", settings, lambda: split_for(graph, *settings)):
        work.offer(None, split.value)
        _split(survey, bound, split, usual=(order, place) == ("heaviest", "first"))


def _split(survey: Survey, bound: str, split: Split, usual: bool) -> None:
    instance, best, several = state.current(), survey.mapping, len(split.parts) > 1
    left, right = st.columns([6, 5])
    with right:
        write(headline(survey, bound, split.value, usual))
        row = st.container(horizontal=True, vertical_alignment="center")
        with row:
            shown = _choose_part(len(split.parts), parts.drawn_whole(instance)) if several else 0
        write(parts.split_table(instance, split, shown, best), parts.split_note(instance, split, shown, best))
        k = shown or 0
        label = f"part {k + 1}" if several else "the subgraph"
        if (row if several else right).button(f"Open {label} in the stepper", icon=":material/play_circle:"):
            name = f"{BOUND_NAMES[bound]}, {label}: {instance.name}"
            open_in_stepper(as_instance(instance, name, split.parts[k]), _places(split.parts[k]))
    with left:
        if drawable():
            data = parts.split_picture(instance, _places(split.parts[k]) or (), split, shown, best)
            mount("picture", data | {"height": _HEIGHT}, "bounds-parts")
        else:
            write(aside(f"{counted(instance.n, 'process')} are too many to draw. The arcs of {label}:"))
            st.dataframe(
                parts.arc_columns(instance, split.parts[k].arcs, best), height=_HEIGHT - 40, hide_index=True
            )


def _places(part: Part) -> tuple[Point, ...] | None:
    instance = state.current()
    if parts.drawn_whole(instance) or not drawable():
        return usual_places()
    return state.remember("bounds-places", part, lambda: parts.part_positions(instance, part))


def _choose_part(count: int, together: bool) -> int | None:
    """A part, or None for all of them where they can be drawn ``together``."""
    few = count <= 5
    names = {_ALL: "All parts"} if together else {}
    names |= {k: str(k + 1) if few else f"Part {k + 1}" for k in range(count)}
    choose = switch if few else menu
    chosen = choose(
        "Part", names, "bounds-part-buttons" if few else "bounds-part-list", label_visibility="collapsed"
    )
    return None if chosen == _ALL else chosen
