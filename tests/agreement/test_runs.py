"""Each figure on the Bounds page comes from the run that it describes, also where there is no mapping."""

import json
import math
import re

import pytest

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search import wide_bound
from qsapviz.search.record import Record
from qsapviz.search.solving.solver import solve
from qsapviz.search.verdict import gap_words
from qsapviz.views.bounds.beyond_words import width_words
from qsapviz.views.bounds.overview import rerun_words, rows, search_show
from qsapviz.views.player import playback_for
from tests.agreement.cases import CASES, INFEASIBLE, record_of
from tests.support import close
from tests.ui.test_bounds_tabs import VIEWS, WHY, shown, visit


def charts_of(app):
    return [json.loads(chart.proto.spec) for chart in app.get("plotly_chart")]


@pytest.mark.parametrize(("key", "name"), [("ld", "LD"), ("ld_prime", "LD′")])
def test_the_climb_is_that_of_the_chosen_parts(key, name):
    instance = sample("partition-wins")
    app = visit(instance)
    for parts in ("red_p", "tree_p"):
        shown(app, **WHY, method=key, parts=parts)
        (chart,) = charts_of(app)
        lines = {trace["name"]: trace["y"] for trace in chart["data"]}
        assert close(lines[name][-1], playback_for(instance, f"{key},parts={parts}").value)
        assert lines["Partition"][0] == record_of("partition-wins").value(parts)


def test_wide_counts_its_splits_alike_on_the_page_and_in_the_player():
    instance = generate("mesh", 20, 70, 3, seed=1)
    for result in wide_bound(instance.graph, most_width=3).widths:
        run = playback_for(instance, f"wide,width={result.width}")
        frames = [frame for index in range(run.windows) for frame in run.window(index)["frames"]]
        splits = f" {sum(frame['kind'] == 'split' for frame in frames)} process"
        assert splits in frames[-1]["sentence"] and splits in width_words(result)


@pytest.mark.parametrize("name", ["k4", "prices", "paper-size", *INFEASIBLE])
def test_the_optimum_is_played_only_by_a_search_that_ends_on_it(name):
    instance, record = CASES[name], record_of(name)
    optimum = rows(record, search=search_show(instance, record))[-1]
    assert bool(optimum.show) == (name != "paper-size")
    assert not optimum.show or playback_for(instance, optimum.show).value == record.cost


@pytest.mark.parametrize("name", INFEASIBLE)
def test_an_infeasible_instance_gets_words_in_place_of_empty_charts(name):
    app = visit(CASES[name])
    for view in VIEWS[:-1]:
        text = shown(app, **view)
        assert "Infeasible" in text and not re.search("∞|not known", text), view
        for chart in charts_of(app):
            assert any(value is not None for trace in chart["data"] for value in trace.get("y", ())), view


def test_a_gap_has_no_exponent_unless_its_costs_have():
    assert gap_words(85, 85 - 7.701e-8) == gap_words(0, -7.701e-8) == "less than 0.0001"
    assert gap_words(85, 84.5) == "0.5 (0.6%)"
    assert gap_words(4e-8, 3e-8) == "1e-08 (25.0%)"
    assert gap_words(math.inf, math.inf) == "0"


def test_another_run_says_what_it_added():
    instance = sample("k4")
    solution = solve(instance)
    first = rerun_words(2, Record(instance.graph), solution, repeated=False)
    assert first.endswith("It found a mapping that costs 26 and finished the proof.")
    assert re.fullmatch(
        r"Run 3 took .*\. Nothing was left to find\.", rerun_words(3, solution.record, solution, True)
    )
