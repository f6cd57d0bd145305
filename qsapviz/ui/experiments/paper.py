"""The three tabs about the paper: its tables, how a rerun differs from them, and its claims."""

from collections.abc import Callable, Iterable
from functools import lru_cache

import streamlit as st

from qsapviz.experiments import claims
from qsapviz.experiments.running import remaining
from qsapviz.experiments.tables import (
    CAPTIONS,
    CLOSE,
    GAP_TABLES,
    TABLES,
    Comparison,
    compare,
    paper_tables,
)
from qsapviz.experiments.trials import MOST_SEED, Experiment
from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import ORDERS
from qsapviz.reduction import PAIRINGS
from qsapviz.ui.experiments import runs
from qsapviz.ui.session import state
from qsapviz.ui.text import plain
from qsapviz.views.experiments import words
from qsapviz.views.experiments.figures import difference_figure
from qsapviz.views.experiments.tables import table_html

_JOB = runs.TABLES_JOB
#: Two runs of everything at the most instances.
_MOST_KEPT = 5000
_PAIRINGS_HELP = "Which two arcs of a node LI_Red replaces by one. The paper does not say.\n\n" + "\n".join(
    f"- **{rule}**: {plain(meaning)}" for rule, meaning in PAIRINGS.items()
)
_BADGES = {
    claims.HOLDS: ":green-badge[:material/check: {}]",
    claims.MOSTLY: ":blue-badge[:material/done: {}]",
    claims.FAILS: ":red-badge[:material/close: {}]",
    claims.UNTESTED: ":gray-badge[{}]",
}

# The recipes hold nothing of a visitor's, so all may share them.
_recipe = lru_cache(maxsize=32)(paper_tables)


def tables_tab() -> None:
    with _row():
        table = (
            st.segmented_control("Table", TABLES, default=3, required=True, **runs.kept("paper-table")) or 3
        )
        experiment = _controls(table)
    st.markdown(f"**Table {table}:** {plain(CAPTIONS[table])}.")
    _watch(experiment, lambda comparison: _table(comparison, table))


def differences_tab() -> None:
    with _row():
        experiment = _controls()
    figure, reasons = st.columns([2, 3], gap="medium")
    with figure:
        _watch(experiment, _differences)
    for heading, text in words.DIFFERENCES.items():
        reasons.markdown(f"**{plain(heading)}.** {plain(text)}")


def claims_tab() -> None:
    with _row():
        experiment = _controls()
    _watch(experiment, _claims)


def _row() -> st.delta_generator.DeltaGenerator:
    return st.container(horizontal=True, vertical_alignment="bottom", gap="xsmall")


def _controls(table: int | None = None) -> Experiment:
    """The settings and buttons. Returns all eight tables under those settings."""
    order = st.selectbox(
        "Arcs are taken",
        list(ORDERS),
        format_func=ORDERS.__getitem__,
        width=150,
        help="The order in which a subgraph considers the arcs. The paper's text says heaviest first.",
        **runs.kept("paper-order"),
    )
    pairing = st.selectbox(
        "L-I pairs", list(PAIRINGS), width=115, help=_PAIRINGS_HELP, **runs.kept("paper-pairing")
    )
    instances = st.number_input(
        "Instances a row", 1, runs.MOST_INSTANCES, 10, width=125, **runs.kept("paper-instances")
    )
    seed = st.number_input(
        "Seed",
        0,
        MOST_SEED,
        0,
        width=125,
        help="The same seed gives the same instances.",
        **runs.kept("paper-seed"),
    )
    everything, found = _recipe(TABLES, instances, seed, order, pairing), runs.results(_JOB)

    def run_button(label: str, tables: tuple[int, ...], primary: bool) -> None:
        experiment = _recipe(tables, instances, seed, order, pairing)
        st.button(
            label,
            type="primary" if primary else "secondary",
            icon=":material/play_arrow:",
            disabled=not remaining(experiment, found),
            on_click=_start,
            args=(experiment,),
        )

    if table is not None:
        run_button(f"Run table {table}", (table,), primary=True)
    run_button("Run all eight" if table else "Run all eight tables", TABLES, primary=table is None)
    runs.download_button(_JOB, everything)
    return everything


def _start(experiment: Experiment) -> None:
    """Recent results for other tables and settings are kept, to go back and compare with."""
    runs.start(_JOB, experiment, runs.results(_JOB)[-_MOST_KEPT:])


def _watch(experiment: Experiment, show: Callable[[Comparison], None]) -> None:
    def draw() -> None:
        wanted = set(experiment.trials)
        found = [result for result in runs.results(_JOB) if result.trial in wanted]
        key = (experiment.settings, tuple(result.trial for result in found))
        show(state.remember("paper-comparison", key, lambda: compare(found)))

    runs.watch(_JOB, "Running the tables", draw)


def _instances_so_far(comparison: Comparison, tables: Iterable[int] = TABLES) -> str:
    counts = [
        entry.computed.instances if entry.computed else 0
        for row, entries in comparison.items()
        if row.table in tables
        for entry in entries.values()
    ]
    most = counted(max(counts), "instance")
    return most if min(counts) == max(counts) else f"{min(counts)} to {most}"


def _has_results(comparison: Comparison, tables: Iterable[int] = TABLES) -> bool:
    return any(
        e.computed for row, entries in comparison.items() if row.table in tables for e in entries.values()
    )


def _table(comparison: Comparison, table: int) -> None:
    st.html(table_html(comparison, table))
    computed = "Run the table to fill in the computed figures from the paper's recipe."
    if _has_results(comparison, [table]):
        computed = (
            f"Computed is the mean of {_instances_so_far(comparison, [table])} ± the standard deviation. "
            f"Difference is relative to the printed figure; ✓ marks those within {CLOSE}%, and the next tab "
            "explains the others."
        )
    terms = (
        words.GAP_MEANS
        if table in GAP_TABLES
        else f"m counts the arcs and p the processors. {words.BOUNDS_MEAN}"
    )
    st.caption(f"{computed} Printed figures are from Malucelli and Pretolani.  \n{plain(terms)}")


def _differences(comparison: Comparison) -> None:
    if not _has_results(comparison):
        st.info(
            "Run the tables to see every computed figure against the printed one.", icon=":material/info:"
        )
        return
    about = "Computed divided by printed figures, by table and bound"
    st.plotly_chart(
        difference_figure(comparison), key="paper-differences", config=runs.CHART_CONFIG, alt=about
    )
    st.caption(
        f"A marker for each printed figure, from {_instances_so_far(comparison)} a row. In the green band a "
        f"rerun is within {CLOSE}% of print. Tables 7 and 8 compare the gap that Red_P closes."
    )


def _claims(comparison: Comparison) -> None:
    def badge(tally: claims.Tally) -> str:
        return _BADGES[tally.verdict].format(str(tally).capitalize())

    rows = [
        f"| **{plain(claim.statement)}** | {badge(computed)} | {badge(printed)} | {plain(claim.test)} |"
        for claim, computed, printed in claims.judge(comparison)
    ]
    st.markdown("\n".join(["| Claim | In this run | In print | What is compared |", "|-|-|-|-|", *rows]))
    basis = "Run the tables to test the claims."
    if _has_results(comparison):
        basis = (
            f"From the means of {_instances_so_far(comparison)} a row; the tab before says why some differ."
        )
    st.caption(
        f"{basis} {claims.VERDICT_RULE} Quadratic costs are those of communication. {plain(words.GAP_MEANS)}"
    )
