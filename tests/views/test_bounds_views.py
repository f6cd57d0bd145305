import math

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds.what_if import split_for
from qsapviz.model.generators import generate
from qsapviz.search import TreeNode
from qsapviz.search.bounds.li_losses import unmeasured
from qsapviz.search.solving.best_known import Survey, first_look
from qsapviz.views.bounds.li import step_picture
from qsapviz.views.bounds.markup import table, tag
from qsapviz.views.bounds.overview import gap_text, overview_chart, verdict
from qsapviz.views.bounds.parts import split_picture
from qsapviz.views.bounds.search import tree_places
from qsapviz.views.picture import MOST_ARCS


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


def test_a_dense_graph_is_drawn_a_little_at_a_time():
    instance = generate("mesh", 40, 2 * MOST_ARCS, 4)
    places = [(i, 0) for i in range(instance.n)]
    split = split_for(instance.graph, "red_p")
    drawn = split_picture(instance, places, split, 2, np.zeros(instance.n, np.int64))
    assert [arc["id"] for arc in drawn["arcs"]] == split.parts[2].arcs.tolist()
    losses = unmeasured(instance.graph)
    step, arcs = losses.plan.steps[0], step_picture(instance, places, losses, 0)["arcs"]
    assert {arc["id"] for arc in arcs if "colour" in arc} == {step.a, step.b, step.out}
    assert len(arcs) <= instance.n


def test_a_tree_has_its_leaves_in_processor_order_under_their_parents():
    links = [(-1, -1), (0, 1), (0, 0), (1, 2), (1, 0)]
    top = [TreeNode(parent, 0, processor, 0.0, "open") for parent, processor in links]
    assert tree_places(top) == [(0.75, 0), (1.5, 1), (0, 1), (2, 2), (1, 2)]
