"""The search for the optimum: over time, and under each pruning bound."""

import streamlit as st

from qsapviz.search import PRUNING_BOUNDS
from qsapviz.search.exact.pruning_comparison import Comparison, compare_pruning
from qsapviz.search.record import Record
from qsapviz.ui import known
from qsapviz.ui.bounds.widgets import own_key, so_far, write
from qsapviz.ui.charts import chart
from qsapviz.ui.player.embedding import follow_step_buttons
from qsapviz.ui.serving.job_queue import Job
from qsapviz.views.bounds.markup import callout, step_button, tag
from qsapviz.views.bounds.search import node_chart, progress_chart

_IDEA = (
    "Branch and bound fixes one process after another. Each choice is a node, and is pruned if its lower bound "
    "cannot beat the best mapping. A stronger bound needs fewer nodes, but longer for each."
)


def search(record: Record) -> None:
    if record.reducible and not record.graph.capacitated:
        write(callout("This graph is reducible, so there is nothing to search."))
        return
    write(callout(_IDEA))
    left, right = st.columns(2, gap="medium")
    if (solution := known.solution()) and solution.history:
        with left:
            chart(progress_chart(solution.history), "bounds-progress", "The latest run over time")
    with right:
        bars = st.container()
        warm = st.toggle("Start from the best mapping", True, key=own_key("warm"), persist_state="session")
        if comparison := _compared(record, warm):
            with bars:
                chart(node_chart(comparison), "bounds-nodes", "The nodes searched with each pruning bound")
    with left:
        ways = (
            step_button(f"search,pruning={key}", f"a search pruned with {name}", name)
            for key, name in PRUNING_BOUNDS.items()
        )
        write(tag("p", "Watch it prune with", *ways, class_="row small"))
    follow_step_buttons()


def _compared(record: Record, warm: bool) -> Comparison | None:
    seconds, graph = known.seconds_aside(), record.graph
    # The solver's own mapping, since what these searches find would otherwise start them again.
    solution = known.solution()
    incumbent = solution.indices if warm and solution else None

    def work(job: Job) -> Comparison:
        return compare_pruning(graph, incumbent, seconds / len(PRUNING_BOUNDS), job.should_stop, job.report)

    settings = seconds, None if incumbent is None else incumbent.tobytes()
    return so_far("pruning", settings, work, "Searching with each bound", seconds, _with_searches)


def _with_searches(record: Record, comparison: Comparison) -> Record:
    for result in comparison.values():
        record = record.offered(result.mapping, result.lower_bound, "search")
    return record
