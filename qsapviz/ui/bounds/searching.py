"""The exact search: over time, node by node, and under each pruning bound."""

import streamlit as st

from qsapviz.formats.wording import counted
from qsapviz.search import PRUNING_BOUNDS
from qsapviz.search.exact.pruning_comparison import Comparison, compare_pruning
from qsapviz.search.solving.best_known import Survey
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.widgets import chart, menu, switch, write
from qsapviz.ui.player.embedding import embed_run
from qsapviz.views.bounds import search
from qsapviz.views.bounds.markup import aside, callout
from qsapviz.views.player.choices import Show

_VIEWS = {"time": "Over time", "tree": "Node by node", "nodes": "Pruning bounds compared"}
_SECONDS = {0.5: "0.5 s", 2.0: "2 s", 10.0: "10 s"}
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
    if view == "tree":
        with controls:
            st.session_state.setdefault("bounds-pruning", "dual")
            pruning = menu("Pruned with", PRUNING_BOUNDS, "bounds-pruning", help=_DUAL)
        if run := embed_run(str(Show("search", pruning=pruning)), survey, step=0):
            work.offer(run.mapping, run.value)
        return False
    with controls:
        seconds = menu("Time for each bound", _SECONDS, "bounds-seconds", 150)
        warm = st.toggle("Start from the best mapping", True, key="bounds-warm", persist_state="session")
    if running:
        # The comparison starts from the mapping that the solver ends with.
        write(callout("The pruning bounds are compared when the solver has finished."), aside(_IDEA))
        return False
    if comparison := _comparison(survey, seconds, warm):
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
    nodes = counted(solution.history[-1].nodes, "node")
    if solution.engine == "toulbar2" and solution.search:
        stages += f", and a search by toulbar2 of {nodes}"
    elif solution.search:
        stages += (
            ". Then, as far as needed, SDP, Wide, larger moves and up to three searches take turns: "
            f"{nodes} in all"
        )
    write(aside(f"{stages}. Where the lines meet, the mapping is proved to be the cheapest. {_IDEA}"))
