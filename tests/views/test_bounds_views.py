import math
import re

import numpy as np

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search.bounds.wide import wide_bound
from qsapviz.search.record import Record, Result
from qsapviz.search.solving.solver import run_alone
from qsapviz.search.solving.survey import first_look
from qsapviz.views.bounds import beyond
from qsapviz.views.bounds.bars import overview_chart
from qsapviz.views.bounds.beyond_words import leaning_words, widening_words
from qsapviz.views.bounds.markup import table, tag
from qsapviz.views.bounds.overview import rows
from tests.support import brute_force

SMALL = sample("partition-wins")


def test_the_chart_has_each_bound_and_the_remaining_interval():
    record = first_look(SMALL.graph)
    bars, interval = overview_chart(rows(record, running=True), record.lower_bound, record.cost).data
    assert [bars.base + x for x in bars.x] == list(record.detail("red").values())
    assert interval.x == (record.lower_bound, record.cost)


def test_a_bound_that_runs_away_does_not_flatten_the_others():
    record = Record(SMALL.graph).reported(Result("tree", 10.0), Result("sdp", 1e9))
    chart = overview_chart(rows(record), record.lower_bound, record.cost)
    assert chart.layout.xaxis.range[1] < 50 and chart.data[0].text == ("10", "1000000000")


def test_a_row_names_its_settings_and_says_when_it_was_cut_short():
    results = (
        Result("wide", 70.0, settings={"width": 2}),
        Result("ld", 80.0, settings={"iterations": 12}, cut_short=True),
    )
    listed = {row.key: row.settings for row in rows(Record(SMALL.graph).reported(*results))}
    assert (listed["wide"], listed["ld"]) == ("width 2", "12 iterations, cut short")


def test_equal_values_are_drawn_level():
    found = wide_bound(sample("tree").graph)
    low, high = beyond.width_chart(found, found.value - 1e-9, found.value).layout.yaxis.range
    assert low < found.value - 0.5 and high > found.value + 0.5


def test_the_figures_hold_the_runs():
    record, optimum = run_alone(["sdp", "wide"], SMALL.graph, None), brute_force(SMALL)
    sdp, wide = run_alone("sdp", SMALL.graph, None).detail("sdp"), wide_bound(SMALL.graph)
    rise, ld, best = beyond.rise_chart(sdp, 80.0, optimum).data
    assert len(rise.y) > 5 and list(rise.y) == sorted(rise.y) and rise.y[-1] == sdp.value <= optimum
    assert (ld.y[0], best.y[0]) == (80, optimum)
    heat, _, rings = beyond.leaning_chart(SMALL, sdp.leaning, record.mapping).data
    assert np.allclose(heat.z, 100 * sdp.leaning.T, atol=0.06) and list(rings.y) == list(record.mapping)
    (bounds,) = beyond.width_chart(wide, None, math.inf).data
    assert bounds.x == (1, 2, 3) and bounds.y[-1] == optimum and bounds.marker.symbol[-1] == "diamond"
    assert list(beyond.width_cost_chart(wide).data[0].y) == [result.memory for result in wide.widths]


def test_the_leaning_shows_the_least_decided_of_those_that_took_part():
    leaning = np.tile([1.0, 0.0], (300, 1))
    leaning[:10], leaning[299] = np.nan, 0.5
    drawn = beyond.leaning_processes(leaning)
    assert (len(drawn), drawn[0], drawn[-1]) == (200, 10, 299)
    assert "10 processes" in leaning_words(leaning) and "200 least decided" in leaning_words(leaning)


def test_the_widths_end_with_their_reason():
    found = wide_bound(generate("mesh", 12, 66, 6, 0).graph, time_limit=None, memory=2_000_000)
    assert re.fullmatch(r"Width \d would take .* Width 11 would be exact\.", widening_words(found))


def test_markup_escapes_text_and_attributes():
    markup = tag("p", "<b>", table('"><i>', ["<b>"], [["<b>", "&"]]))
    assert "<b>" not in markup and "<i>" not in markup and markup.count("&lt;b&gt;") == 3
