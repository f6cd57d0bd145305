"""The exact search: over time, as a tree, and under each pruning bound."""

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.search import PRUNING_BOUNDS, SearchResult
from qsapviz.search.exact.pruning_comparison import Comparison, compare_pruning
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, menu, switch, write
from qsapviz.ui.session import state
from qsapviz.views.bounds import search
from qsapviz.views.bounds.markup import aside, callout, short

_VIEWS = {"time": "Over time", "tree": "The top of the tree", "nodes": "Pruning bounds compared"}
_SECONDS = {0.5: "0.5 s", 2.0: "2 s", 10.0: "10 s"}
_SOLVER = "solver"
_TREES = PRUNING_BOUNDS | {_SOLVER: "The solver's own run"}
_IDEA = (
    "Branch and bound shrinks the graph exactly, then fixes one process after another until what remains is "
    "reducible. Each such choice is a node of a tree. A node is pruned, with all below it, if its lower "
    "bound shows that it cannot beat the best mapping so far."
)
_DUAL = (
    " Dual ascent, the solver's own pruning bound, is LD with every arc a part of its own, started from "
    "the multipliers of the node above."
)


def searching(survey: Survey, running: bool) -> bool:
    """True if the view is the one that ``over_time`` draws."""
    if survey.reducible:
        write(aside(_IDEA), callout("This graph is reducible, so there is nothing to search."))
        return False
    controls = st.container(horizontal=True, vertical_alignment="bottom", gap="medium")
    with controls:
        view = switch("View", _VIEWS, "bounds-search-view")
        st.space("stretch")
        if view == "time":
            return True
        st.session_state.setdefault("bounds-pruning", "tree_p")
        pruning = menu("Pruned with", _TREES, "bounds-pruning") if view == "tree" else ""
    if pruning == _SOLVER:
        _tree(survey.solution.search if survey.solution else None)
        return False
    with controls:
        seconds = menu("Time for each bound", _SECONDS, "bounds-seconds", 150)
        warm = st.toggle("Start from the best mapping", True, key="bounds-warm", persist_state="session")
    if running:
        # The comparison starts from the mapping that the solver ends with.
        write(callout("The pruning bounds are compared when the solver has finished."), aside(_IDEA))
        return False
    comparison = _comparison(survey, seconds, warm)
    if pruning in comparison:
        _tree(comparison[pruning])
    elif pruning:
        write(aside(_IDEA))
    elif comparison:
        chart(search.node_chart(comparison), "bounds-nodes", "The nodes searched with each pruning bound")
        unfinished = not all(result.settled for result in comparison.values())
        hatched = " A hatched search ran out of time and would need more nodes than it shows." * unfinished
        write(aside("A stronger bound needs fewer nodes, but may spend longer on each.", hatched, _DUAL))
    return False


def _comparison(survey: Survey, seconds: float, warm: bool) -> Comparison:
    graph, incumbent = survey.graph, survey.mapping if warm else None
    comparison: Comparison | None = work.watched(
        "bounds-comparison",
        (seconds, warm),
        lambda job: compare_pruning(graph, incumbent, seconds, job.should_stop, job.report),
        "Searching with each bound",
        seconds * len(PRUNING_BOUNDS),
    ).result
    for result in (comparison or {}).values():
        work.offer(result.mapping, result.lower_bound)
    return comparison or {}


def _tree(result: SearchResult | None) -> None:
    if result is None or not result.top:
        write(callout("There is no tree: this search has not run, or did not need one."), aside(_IDEA))
        return
    chart(
        search.tree_chart(state.current(), result.top), "bounds-tree", "The first levels of the search tree"
    )
    best = f"; its best mapping costs {short(result.cost)}" * (result.mapping is not None)
    write(aside(f"{search.search_size(result)}{best}. {_IDEA} Point at a node to read it."))


def over_time(survey: Survey) -> None:
    solution = survey.solution
    if solution is None or not solution.history:
        write(callout("The solver has not started."), aside(_IDEA))
        return
    chart(
        search.progress_chart(solution.history),
        "bounds-progress",
        "The best cost and the lower bound over time",
    )
    stages = "The latest run: the five bounds, annealing, LD′ and LD"
    if solution.search:
        by = " by toulbar2" * (solution.engine == "toulbar2")
        stages += f", and a search{by} of {counted(solution.search.nodes, 'node')}"
    write(aside(f"{stages}. Where the lines meet, the mapping is proved to be the cheapest. {_IDEA}"))
