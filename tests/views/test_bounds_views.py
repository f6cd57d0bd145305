import math

import pytest

from qsapviz.formats.samples import sample
from qsapviz.search.solving.best_known import Survey, first_look
from qsapviz.views.bounds.markup import table, tag
from qsapviz.views.bounds.overview import gap_text, overview_chart, verdict


@pytest.mark.parametrize(
    ("cost", "bound", "text"),
    [
        (200, 150, "50 (25.0%)"),
        (-8, -10, "2 (25.0%)"),
        (0, -3, "3"),
        (7, 7, "0"),
        (85, 85 - 1e-7, "almost 0"),
        (1e9, 1e9 - 5, "5 (< 0.1%)"),
    ],
)
def test_gap_text(cost, bound, text):
    assert gap_text(cost, bound) == text


def test_only_a_proof_is_called_optimal():
    graph = sample("partition-wins").graph
    first = first_look(graph)
    for unproved in (Survey(graph), first, Survey(graph, 5.0, five=first.five)):
        assert "optimal" not in verdict(unproved).lower() and "Infeasible" not in verdict(unproved)
    assert "Optimal" in verdict(first.offered(None, first.cost))
    assert "Infeasible" in verdict(Survey(graph, math.inf))


def test_the_chart_has_each_bound_and_the_remaining_interval():
    survey = first_look(sample("partition-wins").graph)
    bars, interval = overview_chart(survey, running=True).data
    assert [bars.base + x for x in bars.x] == list(survey.five.values())
    assert interval.x == (survey.lower_bound, survey.cost)


def test_markup_escapes_text_and_attributes():
    markup = tag("p", "<b>", table('"><i>', ["<b>"], [["<b>", "&"]]))
    assert "<b>" not in markup and "<i>" not in markup and markup.count("&lt;b&gt;") == 3
