"""Where the bound of a search's root stands among the bounds that the Bounds page lists."""

from qsapviz.lower_bounds import BOUND_NAMES, five_bounds
from qsapviz.model import CostGraph
from qsapviz.model.linear import variable_count
from qsapviz.model.numbers import brief
from qsapviz.search import PRUNING_BOUNDS
from qsapviz.search.bounds.linear import QUICK_VARIABLES, linear_bound
from qsapviz.views.player import blocks
from qsapviz.views.player.playable import Data


def first_bound(graph: CostGraph, pruning: str, value: float, remaining: int) -> list[Data]:
    """The root's ``value`` beside the listed bounds. The exact reductions left ``remaining`` processes to search."""
    listed = {BOUND_NAMES[key]: bound for key, bound in five_bounds(graph).items() if bound is not None}
    if variable_count(graph) <= QUICK_VARIABLES:
        listed["LP"] = linear_bound(graph).value
    row = [brief(value), *map(brief, listed.values())]
    return [
        blocks.sheet(["This bound", *listed], [row]),
        blocks.text(_origin(graph, pruning, value, listed, shrunk=remaining < graph.n)),
    ]


def _origin(graph: CostGraph, pruning: str, value: float, listed: dict[str, float], shrunk: bool) -> str:
    name = "LP" if pruning == "dual" else PRUNING_BOUNDS[pruning]
    is_equal = name in listed and brief(listed[name]) == brief(value)
    if pruning != "dual":
        if is_equal:
            return f"This bound is {name}."
        where = "what the exact reductions left" if shrunk else "the graph as the search has prepared it"
        return f"This bound is {name} of {where}, so it can differ from that of the whole instance."
    method = "It comes from dual ascent, a quick climb towards LP that each node takes over from its parent."
    if name not in listed:
        return method
    if is_equal:
        return f"{method} Here it reaches LP."
    if value < listed[name]:
        return f"{method} Here it stops short of LP."
    head_start = "it also forbids clashes" if graph.capacitated else "the exact reductions came first"
    return f"{method} Here it passes LP, since {head_start}."
