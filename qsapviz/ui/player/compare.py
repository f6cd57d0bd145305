"""Two orders of reduction side by side."""

from collections.abc import Callable
from functools import partial

import streamlit as st

from qsapviz.reduction import PAIRINGS, Move, make_plan, remainder
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.orders import comparison, random_order
from qsapviz.ui.player.desk import Desk
from qsapviz.ui.player.runs import ending_of, known_now
from qsapviz.ui.player.showing import show_player
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.player import Playback

Order = tuple[Move, ...]


def _orders(desk: Desk) -> dict[str, Callable[[], Order]]:
    graph, yours = desk.instance.multigraph, state.workspace().order
    orders: dict[str, Callable[[], Order]] = {"Automatic order": tuple}
    if yours:
        orders["Your order"] = lambda: yours
    if desk.kept:
        orders["The order you put aside"] = lambda: desk.kept
    for seed in (1, 2, 3):
        orders[f"Random order {seed}"] = partial(random_order, graph, seed)
    if not remainder(graph).reducible:
        for rule, meaning in list(PAIRINGS.items())[1:]:
            orders[f"L-I on {meaning}"] = partial(lambda rule: make_plan(graph, pairing=rule).moves, rule)
    return orders


def _put_aside(desk: Desk) -> None:
    space = state.workspace()
    desk.earlier.append((space.order, 0))
    desk.kept, space.order, desk.comparing = space.order, (), False
    desk.go(0, choose=True)


def compare_orders(desk: Desk) -> None:
    instance, yours, orders = desk.instance, state.workspace().order, _orders(desk)
    names = list(orders)
    summary, side_by = st.columns([3, 2] if yours else [5, 1], vertical_alignment="center")
    buttons = side_by.container(horizontal=True, horizontal_alignment="right")
    defaults = (names.index("The order you put aside") if desk.kept and yours else 0, 1)
    columns, runs = dict(zip(("First", "Second"), st.columns(2), strict=True)), {}
    for (side, column), default in zip(columns.items(), defaults, strict=True):
        chosen = column.selectbox(f"{side} order", names, index=default, label_visibility="collapsed")
        runs[side] = state.remember(
            f"compare-{side}",
            (instance.fingerprint, chosen, yours, desk.kept),
            partial(lambda order: Playback(Trace(instance, order())), orders[chosen]),
        )
    record, pending = known_now(*runs.values())
    for side, run in runs.items():
        with columns[side]:
            result = ending_of(side, run, record, pending)
            show_player(f"compare-{side}-player", run, embedded=True, result=result, polls=pending)
    summary.info(plain(comparison(*(run.trace for run in runs.values()))), icon=":material/compare_arrows:")
    if yours:
        buttons.button("Put your order aside and try another", on_click=_put_aside, args=(desk,))
    buttons.button("Back to one order", type="primary", on_click=setattr, args=(desk, "comparing", False))
