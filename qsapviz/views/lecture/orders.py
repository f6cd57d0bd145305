"""An order of reductions as plain data."""

from collections.abc import Sequence
from typing import Any

from qsapviz.model import InputError, Instance
from qsapviz.reduction import Kind, Move, ShrinkingGraph
from qsapviz.views.link import _move


def order_to_list(order: Sequence[Move]) -> list[list[int]]:
    return [[m.kind, m.node] if m.kind <= Kind.SERIES else [m.kind, m.a, m.b] for m in order]


def order_from_list(data: Any, instance: Instance) -> tuple[Move, ...]:
    try:
        order = tuple(_move(*fields) for fields in data)
    except (ValueError, TypeError):
        raise InputError("The order is damaged.") from None
    state = ShrinkingGraph(instance.multigraph)
    for number, move in enumerate(order, 1):
        if reason := state.objection(move, instance.processes):
            raise InputError(f"Step {number} of the order is not legal. {reason}")
        state.apply(move)
    return order
