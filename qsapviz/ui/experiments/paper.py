"""The tab about the paper: each table beside its print, and under All the differences and the claims."""

from functools import lru_cache
from typing import Any, NamedTuple

import streamlit as st

from qsapviz.experiments import claims
from qsapviz.experiments.running import remaining
from qsapviz.experiments.tables import (
    CAPTIONS,
    CLOSE,
    GAP_TABLES,
    INFERRED_TABLES,
    RECIPES,
    TABLES,
    Comparison,
    compare,
    paper_tables,
)
from qsapviz.experiments.trials import MOST_SEED, Experiment
from qsapviz.lower_bounds import ORDERS
from qsapviz.reduction import PAIRINGS
from qsapviz.ui.charts import chart
from qsapviz.ui.experiments.runs import MOST_INSTANCES, Run, Runs, kept
from qsapviz.ui.number_box import number_box
from qsapviz.ui.session import address, state
from qsapviz.ui.text import plain
from qsapviz.views.experiments import words
from qsapviz.views.experiments.figures import difference_figure
from qsapviz.views.experiments.tables import table_html
from qsapviz.words.wording import counted

_ALL = "All"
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
_planned = lru_cache(maxsize=32)(paper_tables)


class _Settings(NamedTuple):
    """The arguments of ``paper_tables`` after the tables. Each has a widget, whose key is "paper-" and its name."""

    instances: int = 10
    seed: int = 0
    order: str | None = None
    pairing: str = "first"
    recipe: str = "written"

    def __str__(self) -> str:
        changed = [
            f"{name} {value}" for name, value in self._asdict().items() if value != self._field_defaults[name]
        ]
        return ", ".join(["The paper's tables", *changed])


def _plan(data: Any) -> tuple[_Settings, Experiment]:
    settings = _Settings(**data)
    return settings, _planned(None, *settings._replace(instances=min(settings.instances, MOST_INSTANCES)))


_RUNS = Runs("tables", "experiment", str, _Settings._asdict, _plan)


def tables_tab() -> None:
    for name, value in _Settings()._asdict().items():
        st.session_state.setdefault(f"paper-{name}", value)
    st.session_state.setdefault("paper-table", 3)
    if returned := _RUNS.returned():
        _show_settings_of(returned)
    address.choice("table", [*TABLES, _ALL], "paper-table", default=3)
    with st.container(horizontal=True, vertical_alignment="bottom"):
        table = st.segmented_control("Table", [*TABLES, _ALL], required=True, **kept("paper-table"))
        chosen = table if isinstance(table, int) else None
        settings = _settings(chosen)
        run = _RUNS.of(settings, _planned(None, *settings))
        part = _planned((chosen,), *settings) if chosen else run.experiment
        st.button(
            f"Run table {chosen}" if chosen else "Run all eight",
            type="primary",
            icon=":material/play_arrow:",
            disabled=not remaining(part, run.results),
            on_click=_RUNS.start,
            args=(run, part),
        )
        _RUNS.download_button(run)

    def draw() -> None:
        results = run.results
        comparison = state.remember("paper-comparison", (run.key, len(results)), lambda: compare(results))
        if chosen:
            _table(comparison, chosen, settings.recipe)
        else:
            _overview(comparison)

    _RUNS.watch(run, "Running the tables", draw)


def _show_settings_of(run: Run) -> None:
    st.session_state.update({f"paper-{name}": value for name, value in run.settings._asdict().items()})
    tables = {int(result.trial.part.split()[1]) for result in run.results}
    if tables and (run.settings.recipe == "inferred" or st.session_state["paper-table"] not in tables):
        st.session_state["paper-table"] = min(tables)


def _settings(table: int | None) -> _Settings:
    recipe, order = "written", None
    if table in INFERRED_TABLES:
        recipe = (
            st.segmented_control(
                "Recipe",
                list(RECIPES),
                format_func=RECIPES.__getitem__,
                required=True,
                **kept("paper-recipe"),
            )
            or recipe
        )
    with st.popover("More", icon=":material/tune:"):
        if recipe == "written":
            names = {None: "heaviest first, as written"} | {
                k: x for k, x in ORDERS.items() if k != "heaviest"
            }
            order = st.radio(
                "Arcs are taken", list(names), format_func=names.__getitem__, **kept("paper-order")
            )
        pairing = st.selectbox("L-I pairs", list(PAIRINGS), help=_PAIRINGS_HELP, **kept("paper-pairing"))
        instances = number_box("Instances a row", 1, MOST_INSTANCES, 1, key="paper-instances")
        seed = number_box("Seed", 0, MOST_SEED, 0, key="paper-seed")
    return _Settings(instances, seed, order, pairing, recipe)


def _instances_so_far(comparison: Comparison, tables: tuple[int, ...] = TABLES) -> str:
    """How many each row has; empty if none has any."""
    counts = [
        entry.computed.instances if entry.computed else 0
        for row, entries in comparison.items()
        if row.table in tables
        for entry in entries.values()
    ]
    most = counted(max(counts), "instance")
    return "" if not max(counts) else most if min(counts) == max(counts) else f"{min(counts)} to {most}"


def _table(comparison: Comparison, table: int, recipe: str) -> None:
    inferred = recipe == "inferred"
    st.markdown(f"**Table {table}{', inferred recipe' * inferred}:** {plain(CAPTIONS[table])}.")
    st.html(table_html(comparison, table))
    terms = "m counts the arcs and p the processors. Each figure is a lower bound, so higher is better."
    notes = [words.GAP_MEANS if table in GAP_TABLES else terms, "The print is Malucelli and Pretolani's."]
    if so_far := _instances_so_far(comparison, (table,)):
        notes.append(
            f"Computed is the mean of {so_far} ± the standard deviation; ✓ is within {CLOSE}% of print."
        )
    if inferred or so_far:
        why = next(text for tables, text in words.DIFFERENCES.items() if table in tables)
        st.markdown(plain(words.INFERRED if inferred else why))
    st.caption(plain(" ".join(notes)), help=plain(words.BOUNDS_MEAN))


def _overview(comparison: Comparison) -> None:
    def badge(tally: claims.Tally) -> str:
        return _BADGES[tally.verdict].format(str(tally).capitalize())

    left, right = st.columns([3, 2], gap="medium")
    rows = [
        f"| **{plain(claim.statement)}.** :small[{plain(claim.test)}] | {badge(computed)} | {badge(printed)} |"
        for claim, computed, printed in claims.judge(comparison)
    ]
    left.markdown("\n".join(["| The paper's claim | In this run | In print |", "|-|-|-|", *rows]))
    left.caption(claims.VERDICT_RULE)
    with right:
        if so_far := _instances_so_far(comparison):
            chart(difference_figure(comparison), "paper-differences", "Computed divided by printed figures")
            st.caption(
                f"From {so_far} a row. The green band is within {CLOSE}% of print; each table says why it differs."
            )
        else:
            st.info("Run the tables to test the claims, and to set every figure against its print.")
