"""Other orders of reduction for the same graph, and what comparing two of them shows."""

import random

from qsapviz.model import CostGraph
from qsapviz.model.numbers import brief
from qsapviz.reduction import Kind, Move, ShrinkingGraph
from qsapviz.reduction.trace import Trace
from qsapviz.teaching.narration import the_optimum


def random_order(graph: CostGraph, seed: int) -> tuple[Move, ...]:
    """A random exact reduction while there is one, and otherwise a random L-I at a node of least degree."""
    rng, state = random.Random(seed), ShrinkingGraph(graph)
    while state.ends:
        if exact := list(state.exact_moves()):
            state.apply(rng.choice(exact))
        else:
            state.apply(Move(Kind.LI, -1, *rng.sample(list(state.incident[state.least_degree_node()]), 2)))
    return tuple(step.move for step in state.steps)


def comparison(first: Trace, second: Trace) -> str:
    a, b = brief(first.value), brief(second.value)
    if first.steps == second.steps:
        return f"These two orders are the same, and end at {a}. Choose another to compare."
    if first.plan.exact and second.plan.exact:
        return (
            f"Both orders end at {a}, {the_optimum(first.instance)}. With exact reductions alone the order "
            "never matters: that is called confluence."
        )
    if a == b:
        return f"Both orders end at {a}. With L-I steps, this is not guaranteed: other pairs may give another bound."
    better = "first" if first.value > second.value else "second"
    return (
        f"The first order ends at {a} and the second at {b}. Each L-I pair gives up something different, so "
        f"the choice changes the bound. Both are valid lower bounds; the {better}, being higher, says more."
    )
