"""The lesson's live examples of the two bounds from beyond the paper, on one small dense instance."""

from functools import cache
from typing import NamedTuple

import plotly.graph_objects as go
import streamlit as st

from qsapviz.lower_bounds import five_bounds, lagrangean
from qsapviz.model import Instance, Ints
from qsapviz.model.generators import generate
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.semidefinite import Semidefinite, semidefinite_bound
from qsapviz.search.bounds.wide import Wide, wide_bound
from qsapviz.ui.charts import chart
from qsapviz.views.bounds import beyond as figures
from qsapviz.views.bounds.beyond_words import width_words
from qsapviz.views.bounds.markup import style


class _Example(NamedTuple):
    instance: Instance
    ld: float
    wide: Wide
    optimum: float
    mapping: Ints


@cache
def _example() -> _Example:
    instance = generate("mesh", 8, 24, 6, seed=1)
    graph = instance.graph
    five, wide = five_bounds(graph), wide_bound(graph, time_limit=None)
    assert wide.mapping is not None
    ld = lagrangean(graph, five.details["red_p"].parts, iterations=300).ld.value
    return _Example(instance, ld, wide, graph.cost(wide.mapping), wide.mapping)


@cache
def _rounds() -> dict[int, Semidefinite]:
    """The run as it stood after each round, by the number of iterations."""
    heard: list[Semidefinite] = []
    last = semidefinite_bound(
        _example().instance.graph, time_limit=None, report=heard.append, every_round=True
    )
    return {found.history[-1].iterations: found for found in (*heard, last) if found.leaning is not None}


def _show(*charts: tuple[go.Figure, str]) -> None:
    st.html(style())
    for column, (figure, alt) in zip(st.columns(len(charts)), charts, strict=True):
        with column:
            chart(figure, f"lesson-{alt}", alt)


def _sizes(instance: Instance) -> str:
    return f"{instance.n} processes, {instance.graph.m} arcs and {instance.p} processors"


def widths() -> None:
    with st.spinner("Preparing the example"):
        example = _example()
    results = {result.width: result for result in example.wide.widths}
    result = results[st.select_slider("Width", list(results))]
    _show(
        (
            figures.width_chart(example.wide, example.ld, example.optimum, result.width),
            "The bound at each width",
        ),
        (figures.width_cost_chart(example.wide, result.width), "The memory and time that each width took"),
    )
    st.info(
        f"On a graph of {_sizes(example.instance)}, width {result.width} gives **{brief(result.value)}**. "
        f"{width_words(result)}"
    )


def leanings() -> None:
    with st.spinner("Preparing the example"):
        example, rounds = _example(), _rounds()
    iterations = st.select_slider("Iterations", list(rounds))
    found, whole = rounds[iterations], rounds[max(rounds)]
    assert found.leaning is not None
    _show(
        (figures.rise_chart(whole, example.ld, example.optimum, iterations), "The bound at each iteration"),
        (
            figures.leaning_chart(example.instance, found.leaning, example.mapping),
            "How much each process leans to each processor",
        ),
    )
    value, decided = found.history[-1].value, int((found.leaning.max(axis=1) >= 0.9).sum())
    st.info(
        f"On the same graph the bound is now **{brief(value)}**, {'above' if value > example.ld else 'below'} LD's "
        f"{brief(example.ld)}; the optimum is {brief(example.optimum)}. Processes that lean at least 90% to one "
        f"processor: {decided} of {example.instance.n}."
    )
