"""Each figure and claim on the Bounds page, read back from what is drawn, against the record and enumeration."""

import html
import math
import re

import numpy as np
import pytest

from qsapviz.model import cost_of, format_number
from qsapviz.model.capacity import fits
from qsapviz.parametric import Execution, vary
from qsapviz.parametric.lines import height
from qsapviz.search.mappings.by_hand import Rules
from qsapviz.search.verdict import gap_words, verdict
from qsapviz.views.bounds.bars import overview_chart
from qsapviz.views.bounds.mapping import Board, any_mapping
from qsapviz.views.bounds.overview import (
    NAMES,
    alike_note,
    overview_table,
    rows,
    verdict_line,
)
from qsapviz.views.bounds.varying import varying_data
from qsapviz.views.player import playback_for
from tests.agreement.cases import CASES, record_of, true_optimum
from tests.support import at_most, close

every_case = pytest.mark.parametrize("name", CASES)


def text_of(markup):
    return html.unescape(re.sub(r"<[^>]*>", "", markup))


def reads_as(text, value):
    """Whether a number as it is shown is this value, rounded."""
    return math.isclose(float(text.replace("∞", "inf")), value, rel_tol=6e-4, abs_tol=1e-9)


@every_case
def test_the_verdict_is_the_records_and_is_true(name):
    instance, record = CASES[name], record_of(name)
    assert text_of(verdict_line(record, instance)) == str(verdict(record, processes=instance.processes))
    if (optimum := true_optimum(instance)) is not None:
        assert record.settled and close(record.cost, optimum)
    if "Every bound equals" in alike_note(record):
        assert all(close(value, record.cost) for value in record.detail("red").values())


@every_case
def test_the_table_and_the_chart_show_the_records_values(name):
    record = record_of(name)
    listed = rows(record)
    lines = re.findall(r"<tr>(.*?)</tr>", overview_table(listed))[1:]
    bars = overview_chart(listed, record.lower_bound, record.cost).data[0]
    drawn = {key: bars.base + x for (key, *_), x in zip(bars.customdata or (), bars.x or (), strict=True)}
    for row, line in zip(listed, lines, strict=True):
        method, value, gap = map(text_of, re.findall(r"<t[hd][^>]*>(.*?)</t[hd]>", line)[:3])
        assert NAMES[row.key] in method
        if row.key == "optimum":
            assert record.mapping is None or value.endswith(format_number(record.cost))
        elif (bound := record.value(row.key)) is not None:
            result = record.results[row.key]
            assert value == "no mapping" if bound == math.inf else reads_as(value, bound)
            assert at_most(bound, record.lower_bound)
            assert ("cut short" in method) == result.cut_short
            assert not result.settings.get("width") or f"width {result.settings['width']}" in method
            if record.mapping is not None:
                assert gap == gap_words(record.cost, bound) and close(drawn[row.key], bound)
        elif row.key in record.skipped:
            assert record.skipped[row.key] in text_of(line) and value in ("skipped", "not applicable")
        elif row.key != "annealing":
            assert value == "not computed" and not record.settled


@every_case
def test_a_rows_play_button_ends_on_its_value(name):
    instance, record = CASES[name], record_of(name)
    for row in rows(record)[:-1]:
        # Where time ran out, a method may have had no run of its own to play.
        if record.optimal:
            assert bool(row.show) == (row.value is not None and row.key not in ("lp", "sdp", "annealing")), (
                row
            )
        if row.show:
            assert close(min(playback_for(instance, row.show).value, record.cost), row.value), row


@every_case
def test_the_mapping_tab_speaks_of_the_mapping_that_it_draws(name):
    instance, record = CASES[name], record_of(name)
    board = Board(instance, None)
    others = np.random.default_rng(0).integers(0, instance.p, (3, instance.n))
    for mapping in (any_mapping(record) if record.mapping is None else record.mapping, *others):
        data, cost = board.data(record, mapping, Rules(), own=True), cost_of(instance, mapping).total
        allowed = cost < math.inf and fits(instance, mapping)
        assert data["mapped"]["mapping"]["listed"] == mapping.tolist() and reads_as(data["rows"][0][1], cost)
        assert data["verdict"].startswith("Optimal") == (
            record.settled and allowed and close(cost, record.cost)
        )
        assert bool(data["mapped"]["over"]) != fits(instance, mapping)
        if data["best"]:
            best = np.array(data["best"]["mapping"]["listed"])
            assert close(record.cost_of(best), record.cost)
            assert data["differing"] == np.flatnonzero(best != mapping).tolist()


@every_case
def test_the_curves_pass_through_todays_figures(name):
    instance, record = CASES[name], record_of(name)
    if record.mapping is None:
        return
    number = Execution(instance, 0, int(record.mapping[0]))
    variation = vary(number, number.value - 2, number.value + 2, 0.2, mappings=[record.mapping])
    data = varying_data(variation, record)
    floor, ceiling = (height(data[key], number.value) for key in ("floor", "ceiling"))
    assert at_most(record.lower_bound, floor) and at_most(floor, ceiling) and at_most(ceiling, record.cost)
    for key, curve in variation.bounds.items():
        if (value := curve.at(number.value)) is not None:
            assert math.isclose(value, record.value(key), rel_tol=1e-3, abs_tol=1e-3)
