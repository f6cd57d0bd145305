"""The semidefinite bound and wider reductions on the Bounds page, without a browser."""

import math
import re

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.search.bounds.wide import wide_bound
from qsapviz.search.solving.best_known import Survey
from qsapviz.search.solving.showing import semidefinite_for_show, with_beyond
from qsapviz.ui.bounds import work
from qsapviz.ui.bounds.beyond import _finished
from qsapviz.ui.serving import jobs
from qsapviz.views.bounds import beyond
from qsapviz.views.bounds.beyond_words import leaning_words, widening_words
from qsapviz.views.bounds.overview import rows, skipped_notes
from tests.support import at_most, brute_force
from tests.ui.test_bounds_tabs import AWKWARD, shown, unhurried, visit  # noqa: F401

TAB = {"tab": "Beyond the paper"}
SMALL = sample("partition-wins")


@pytest.mark.parametrize("name", AWKWARD)
def test_both_have_a_valid_row_and_a_tab_on_awkward_instances(name):
    app = visit(AWKWARD[name])
    assert shown(app).count("Not from the paper") == 2
    bounds = app.session_state["workspace"].kept["bounds-findings"][1].survey.bounds
    for key, headline in (("sdp", "SDP = "), ("wide", "Width ")):
        assert at_most(bounds[key], brute_force(AWKWARD[name]))
        text = shown(app, **TAB, beyond=key)
        assert headline in text and not re.search(r"\b(nan|inf|None)\b", text), text


def test_the_slider_goes_through_the_widths():
    app = visit(SMALL)
    assert f"gives {brute_force(SMALL):g}. No label was split" in shown(app, **TAB, beyond="wide")
    app.select_slider[0].set_value(1)
    first = wide_bound(SMALL.graph).widths[0]
    expected = f"Width 1 gives {first.value:g}. The labels of {first.split} processes were split"
    assert expected in shown(app, **TAB, beyond="wide")


def test_a_method_that_lacks_memory_is_skipped_with_its_reason(monkeypatch):
    monkeypatch.setattr(jobs, "JOB_MEMORY", 4_000_000)
    app = visit(generate("reducible", 60, 80, 8, seed=1))
    text = shown(app)
    assert "SDPskipped" in text and re.search(r"Skipped: SDP\. Its matrix .* 2 MB are allowed", text)
    assert "SDP was skipped. Its matrix" in shown(app, **TAB, beyond="sdp")
    assert not [button for button in app.button if "Run alone" in button.label]


def test_a_method_that_lacks_time_can_run_alone_for_longer(monkeypatch):
    monkeypatch.setattr(work, "short_run", lambda: 0)
    app = visit(SMALL)
    assert "Optimal" not in shown(app, **TAB, beyond="wide")
    next(button for button in app.button if button.label == "Run alone for 30 s").click()
    assert f"Optimal: the best mapping costs {brute_force(SMALL):g}." in shown(app, **TAB, beyond="wide")


def test_more_time_is_offered_only_where_time_was_lacking(monkeypatch):
    graph = generate("mesh", 12, 66, 6, 0).graph
    assert _finished(wide_bound(graph, time_limit=None, memory=2_000_000))
    monkeypatch.setattr("qsapviz.lower_bounds.clock.Clock.remaining", 0.0)
    for found in (wide_bound(graph, time_limit=None), semidefinite_for_show(graph, 60)):
        assert found.reason and not _finished(found)


def test_the_solvers_own_reasons_are_shown_until_a_run_has_a_value():
    solution = solve(generate("mesh", 30, 90, 8, 0), None, methods="sdp", memory=1_000_000)
    survey = Survey(generate("mesh", 30, 90, 8, 0).graph).with_solution(solution)
    assert skipped_notes(survey) == [f"Skipped: SDP. {solution.skipped['sdp']}"]
    survey = survey.with_further({"sdp": semidefinite_for_show(survey.graph, 60)})
    assert not skipped_notes(survey) and next(row for row in rows(survey, False) if row.key == "sdp").value


def test_the_figures_hold_the_runs():
    solution = with_beyond(SMALL.graph, solve(SMALL, None), 60)
    sdp, wide, optimum = solution.semidefinite, solution.wide, brute_force(SMALL)
    rise, ld, best = beyond.rise_chart(sdp, 80.0, optimum).data
    assert len(rise.y) > 5 and list(rise.y) == sorted(rise.y) and rise.y[-1] == sdp.value <= optimum
    assert (ld.y[0], best.y[0]) == (80, optimum)
    heat, _, rings = beyond.leaning_chart(SMALL, sdp.leaning, solution.indices).data
    assert np.allclose(heat.z, 100 * sdp.leaning.T, atol=0.06) and list(rings.y) == list(solution.indices)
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
    assert re.fullmatch(r"Width \d would take .* Width 11 would be exact\.", widening_words(found, False))
