"""Why does a method give what it gives? Its run, with the paper's choices or with others, and its charts."""

import math
from collections.abc import Callable
from typing import Any

import streamlit as st
from streamlit.delta_generator import DeltaGenerator

from qsapviz.lower_bounds import ORDERS
from qsapviz.lower_bounds.what_if import PLACES
from qsapviz.search.record import Record
from qsapviz.search.solving.registry import bound_keys
from qsapviz.search.verdict import bound_words
from qsapviz.ui import known
from qsapviz.ui.bounds import beyond, linear, searching
from qsapviz.ui.bounds.widgets import METHOD_KEY, menu, own_key, switch, write
from qsapviz.ui.charts import chart
from qsapviz.ui.number_box import number_box
from qsapviz.ui.player.embedding import embed_run, follow_step_buttons
from qsapviz.ui.session import address, state
from qsapviz.views.bounds.ascent import convergence_chart
from qsapviz.views.bounds.markup import callout
from qsapviz.views.bounds.overview import NAMES, headline, infeasible_line, skipped_line
from qsapviz.views.player import METHODS, parse_show
from qsapviz.views.player.methods import show_for
from qsapviz.views.player.stories.lagrangean import Decomposition

#: The player's choices that can be changed here: a label, and the options with the usual one first.
_WHAT_IFS: dict[str, tuple[str, dict[str, str]]] = {
    "order": ("arcs are taken", dict(ORDERS)),
    "place": ("execution costs go", PLACES),
    "pairing": (
        "L-I pairs these arcs",
        {
            "first": "the first two",
            "heaviest": "the heaviest two",
            "lightest": "the lightest two",
            "triangle": "two that close a triangle",
        },
    ),
    "parts": ("the parts are", {"red_p": "reducible (Red_P's)", "tree_p": "trees (Tree_P's)"}),
    "start": ("execution costs start", {"spread": "shared evenly", "first": "in the first part"}),
}
#: Methods that charts explain better than a run does. The stepper plays them.
_CHARTED: dict[str, Callable[[Record], None]] = {
    "lp": linear.shares,
    "sdp": beyond.semidefinite,
    "wide": beyond.widths,
    "optimum": searching.search,
}


def why(record: Record, running: bool) -> None:
    names = {key: NAMES[key] for key in bound_keys(record.graph)} | {"optimum": "Search"}
    controls = st.container(horizontal=True, vertical_alignment="bottom")
    with controls:
        explained = next((key for key in names if key not in record.skipped), None)
        address.choice("method", list(names), METHOD_KEY, explained)
        key = switch("Method", names, METHOD_KEY)
    result = record.results.get(key)
    if key in record.skipped and not (key in _CHARTED and result and result.cut_short):
        write(skipped_line(record, key))
    elif running and (key in _CHARTED or result is None or result.cut_short):
        write(callout(f"{names[key]} is explained when the solver has finished or is stopped."))
    elif key in _CHARTED and record.status == "infeasible" and record.value(key) in (None, math.inf):
        write(infeasible_line(record, key))
        follow_step_buttons()
    elif key in _CHARTED:
        _CHARTED[key](record)
    elif key not in METHODS:
        if (value := record.value(key)) is not None:
            write(headline(record, key, value))
    else:
        _played(record, key, controls)


def _played(record: Record, key: str, controls: DeltaGenerator) -> None:
    """A bound's run with the choices that are made here. Every figure is that run's own."""
    usual = parse_show(show_for(record, key))
    with controls:
        chosen = usual._replace(**_what_ifs(METHODS[key].choices))
    run = embed_run(str(chosen), record, own=state.own_mapping())
    if run is None or run.value == -math.inf:
        return
    known.offer(run.mapping, run.value, key)
    if chosen != usual and (value := record.value(key)) is not None and value < math.inf:
        with controls:
            words = f"The usual choices give {bound_words(value, record.cost)}."
            write(callout(words, tone="small", data_testid="bound"))
    if isinstance(run, Decomposition) and run.value < math.inf and len(run.ascent.values) > 1:
        climb = convergence_chart(run.result, known.record().cost, key)
        chart(climb, "bounds-convergence", f"{NAMES[key]} rising from the partition bound")


def _what_ifs(offered: tuple[str, ...]) -> dict[str, Any]:
    chosen: dict[str, Any] = {
        name: menu(f"What if {label}", options, own_key(name), 205)
        for name, (label, options) in _WHAT_IFS.items()
        if name in offered
    }
    if chosen.get("order") == "random":
        chosen["seed"] = number_box("Shuffle", 0, 2**31 - 1, 0, key=own_key("shuffle"), width=120)
    return chosen
