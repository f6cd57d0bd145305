"""A bound is the exact optimum of one reducible graph with copies."""

import numpy as np
from hypothesis import given, settings
from hypothesis import strategies as st

from qsapviz.lower_bounds.copies import li_copies, part_copies
from qsapviz.lower_bounds.what_if import PLACES, split_for
from qsapviz.reduction import PAIRINGS, execute, make_plan
from qsapviz.reduction.trace import Trace
from tests.support import close, instances


def check(graph, copies, bound):
    plan = make_plan(copies.graph, pairing=None)
    assert plan.exact
    assert close(execute(copies.graph, plan).value + graph.constant, bound)
    for mapping in np.random.default_rng(0).integers(graph.p, size=(5, graph.n)):
        assert close(copies.graph.cost(mapping[copies.owner]), graph.cost(mapping))


@settings(max_examples=80)
@given(instances(), st.sampled_from(list(PAIRINGS)))
def test_li_steps_split_off_copies(instance, pairing):
    trace = Trace(instance, pairing=pairing)
    check(trace.graph, li_copies(trace.graph, trace.plan), trace.value)


@settings(max_examples=80)
@given(instances(), st.sampled_from(["tree_p", "red_p"]), st.sampled_from(list(PLACES)))
def test_each_part_has_its_own_copies(instance, bound, place):
    split = split_for(instance.graph, bound, place=place)
    check(instance.graph, part_copies(instance.graph, split), split.value)
