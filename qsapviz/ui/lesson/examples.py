"""The lesson's live examples. They use the samples, never the visitor's instance."""

from collections.abc import Callable
from functools import cache, partial

import numpy as np
import pandas as pd
import streamlit as st

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.lower_bounds import BOUND_NAMES, Bounds, five_bounds
from qsapviz.model import cost_of, format_number
from qsapviz.reduction import Kind, execute, make_plan
from qsapviz.reduction.trace import Trace
from qsapviz.ui.components import Event, mount
from qsapviz.ui.lesson.beyond import leanings, widths
from qsapviz.ui.player.showing import show_player
from qsapviz.views.layout import positions_of
from qsapviz.views.lesson import part_picture
from qsapviz.views.picture import picture
from qsapviz.views.player import DEFAULT, Playable, Playback, playback_for
from qsapviz.views.player.export import best_known
from qsapviz.views.player.playable import Data

_STUCK_SAMPLE, _DENSE_SAMPLE, _LIMITED_SAMPLE = "k4", "li-wins", "prices"

# What is cached here depends on the samples alone, so all visitors may share it.


@cache
def _playback(key: str) -> Playback:
    return Playback(Trace(sample(key)))


@cache
def _bounds(key: str) -> Bounds:
    return five_bounds(sample(key).graph)


@cache
def _ended(key: str, show: str) -> tuple[Playable, Data]:
    run = playback_for(sample(key), show)
    return run, run.ending(best_known(run.instance))


def _play(name: str, key: str, first: int, last: int) -> None:
    playback = _playback(key)
    # Most ranges stop before the result, and need not wait for the solver.
    ending = _ended(key, DEFAULT)[1] if last == playback.count - 1 else None
    show_player(f"lesson-{name}", playback, embedded=True, range=[first, last], result=ending)


def _reduction(kind: Kind) -> None:
    """The first two steps of the first sample from this kind on."""
    before = [step.kind for step in _playback(FIRST_SAMPLE).trace.steps].index(kind)
    _play(kind.label, FIRST_SAMPLE, before, before + 2)


def _recovery() -> None:
    playback = _playback(FIRST_SAMPLE)
    _play("recovery", FIRST_SAMPLE, playback.steps + 1, playback.count - 1)


def _stuck() -> None:
    _play("stuck", _STUCK_SAMPLE, 0, _playback(_STUCK_SAMPLE).count - 1)


def _problem() -> None:
    instance = sample(FIRST_SAMPLE)
    mapping = st.session_state.setdefault("lesson-mapping", [0] * instance.n)

    def move(event: Event) -> None:
        mapping[event["id"]] = (mapping[event["id"]] + 1) % instance.p

    drawing = picture(instance, positions_of(instance), mapping)
    drawing["height"] = 400
    for node in drawing["nodes"]:
        node["pickable"] = True
    left, right = st.columns([3, 2])
    with left:
        mount("picture", drawing, "lesson-problem", move)
        cost, optimum = cost_of(instance, mapping), _playback(FIRST_SAMPLE).trace.value
        split = (
            f"{format_number(cost.execution)} execution + {format_number(cost.communication)} communication"
        )
        if cost.total == optimum:
            st.success(f"Cost **{format_number(cost.total)}** = {split}. That is the optimum.")
        else:
            st.info(
                f"Cost **{format_number(cost.total)}** = {split}. The optimum is {format_number(optimum)}."
            )
    with right:
        cells = [
            [f":blue-background[**{x:g}**]" if r == mapping[i] else f"{x:g}" for r, x in enumerate(row)]
            for i, row in enumerate(instance.execution)
        ]
        st.caption("Execution costs; yours are marked")
        st.table(pd.DataFrame(cells, instance.processes, instance.processors))
        st.caption("Distances")
        st.table(pd.DataFrame(instance.distance, instance.processors, instance.processors).map(format_number))


def _parts() -> None:
    instance, bounds = sample(_DENSE_SAMPLE), _bounds(_DENSE_SAMPLE)
    graph = instance.graph
    key = st.segmented_control(
        "Bound",
        ["tree", "red", "tree_p", "red_p"],
        default="red_p",
        required=True,
        format_func=lambda key: f"{BOUND_NAMES[key]} = {format_number(bounds[key] or 0)}",
        label_visibility="collapsed",
    )
    bound = bounds.details[key]
    for k, (column, arcs) in enumerate(zip(st.columns(max(2, len(bound.parts))), bound.parts, strict=False)):
        run = execute(graph, make_plan(graph, arcs.tolist()), np.zeros_like(graph.u) if k else None)
        with column:
            st.markdown(f"**Part {k + 1}:** optimum {format_number(bound.values[k])}")
            mount("picture", part_picture(instance, arcs, run.mapping(), k == 0), f"lesson-part-{k}")
    kept = sum(map(len, bound.parts))
    total = " + ".join(map(format_number, bound.values))
    st.info(
        f"{BOUND_NAMES[key]} counts {kept} of the {graph.m} arcs: "
        f"no mapping of the whole graph costs less than {total}."
    )


def _ascent(key: str, show: str) -> None:
    with st.spinner("Preparing the example"):
        run, ending = _ended(key, show)
    show_player(f"lesson-{show}", run, embedded=True, start=1, result=ending)


EXAMPLES: dict[str, Callable[[], None]] = {
    "Problem": _problem,
    "Tail": partial(_reduction, Kind.TAIL),
    "Series": partial(_reduction, Kind.SERIES),
    "Parallel": partial(_reduction, Kind.PARALLEL),
    "Recovery": _recovery,
    "L-I": _stuck,
    "Bounds": _parts,
    "Lagrange": partial(_ascent, _DENSE_SAMPLE, "ld"),
    "Capacities": partial(_ascent, _LIMITED_SAMPLE, "priced"),
    "Wide": widths,
    "SDP": leanings,
}
