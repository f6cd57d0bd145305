"""Two orders of reduction side by side."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from qsapviz.reduction import PAIRINGS, Move, make_plan, remainder
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.orders import comparison, random_order
from qsapviz.ui.player.requests import StepperState
from qsapviz.ui.player.runs import ending_of, known_now
from qsapviz.ui.player.showing import show_player
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.player import Playback

Order = tuple[Move, ...]


def _orders(stepper: StepperState) -> dict[str, Callable[[], Order]]:
    graph, yours = stepper.instance.multigraph, state.workspace().order
    orders: dict[str, Callable[[], Order]] = {"Automatic order": tuple}
    if yours:
        orders["Your order"] = lambda: yours
    if stepper.kept:
        orders["The order you put aside"] = lambda: stepper.kept
    for seed in (1, 2, 3):
        orders[f"Random order {seed}"] = partial(random_order, graph, seed)
    if not remainder(graph).reducible:
        for rule, meaning in list(PAIRINGS.items())[1:]:
            orders[f"L-I on {meaning}"] = partial(lambda rule: make_plan(graph, pairing=rule).moves, rule)
    return orders


def _put_aside(stepper: StepperState) -> None:
    space = state.workspace()
    stepper.kept = space.order
    stepper.comparing = False
    state.reorder(())
    space.start = None
    stepper.go(0, choose=True)


def compare_orders(stepper: StepperState) -> None:
    instance, yours, orders = stepper.instance, state.workspace().order, _orders(stepper)
    names = list(orders)
    summary, side_by = st.columns([3, 2] if yours else [5, 1], vertical_alignment="center")
    buttons = side_by.container(horizontal=True, horizontal_alignment="right")
    defaults = (names.index("The order you put aside") if stepper.kept and yours else 0, 1)
    columns, runs = dict(zip(("First", "Second"), st.columns(2), strict=True)), {}
    for (side, column), default in zip(columns.items(), defaults, strict=True):
        chosen = column.selectbox(f"{side} order", names, index=default, label_visibility="collapsed")
        runs[side] = state.remember(
            f"compare-{side}",
            (instance.fingerprint, chosen, yours, stepper.kept),
            partial(lambda order: Playback(Trace(instance, order())), orders[chosen]),
        )
    record, pending = known_now(*runs.values())
    for side, run in runs.items():
        with columns[side]:
            result = ending_of(side, run, record, pending)
            show_player(f"compare-{side}-player", run, embedded=True, result=result, polls=pending)
    summary.info(plain(comparison(*(run.trace for run in runs.values()))), icon=":material/compare_arrows:")
    if yours:
        buttons.button("Put your order aside and try another", on_click=_put_aside, args=(stepper,))
    buttons.button("Back to one order", type="primary", on_click=setattr, args=(stepper, "comparing", False))
