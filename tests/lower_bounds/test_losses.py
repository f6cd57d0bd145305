"""No loss is negative, and the losses of any mapping add up to its cost less the bound."""

import math

import numpy as np
from hypothesis import given
from hypothesis import strategies as st

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.lower_bounds.losses import bound_losses, split_losses
from qsapviz.lower_bounds.what_if import PLACES, as_instance, solve_parts, split_for
from qsapviz.model import cost_of
from qsapviz.reduction import Kind
from qsapviz.reduction.trace import Trace
from tests.support import close, instances

SEEDS = st.integers(0, 99)


def allowed_mapping(instance, seed):
    tries = np.random.default_rng(seed).integers(instance.p, size=(30, instance.n))
    return next((x for x in tries if cost_of(instance, x).total < math.inf), None)


@given(instances(), SEEDS)
def test_the_losses_of_the_five_bounds_add_up_to_the_gap(instance, seed):
    if (mapping := allowed_mapping(instance, seed)) is None:
        return
    for key, value in five_bounds(instance.graph).items():
        if value is not None:
            amounts = [loss.amount for loss in bound_losses(instance.graph, key, mapping)]
            assert amounts == sorted(amounts, reverse=True) and all(amount > 0 for amount in amounts)
            assert close(value + sum(amounts), cost_of(instance, mapping).total)


@given(instances(), st.sampled_from(list(PLACES)), SEEDS)
def test_multipliers_cancel_and_each_loss_can_be_read_from_the_step_that_is_played(instance, place, seed):
    graph = instance.graph
    if (mapping := allowed_mapping(instance, seed)) is None:
        return
    parts = [part.arcs for part in split_for(graph, "tree_p").parts]
    added = np.random.default_rng(seed).normal(size=(len(parts), graph.n, graph.p))
    split = solve_parts(graph, parts, place, added - added.mean(axis=0))
    losses = split_losses(graph, split, mapping)
    assert close(split.value + losses.amounts.sum(), cost_of(instance, mapping).total)
    traces = [Trace(as_instance(instance, "part", part)) for part in split.parts]
    for loss in losses:
        trace = traces[loss.part]
        if loss.step is None:
            assert loss.number == len(trace.steps) and loss.process in trace.plan.roots
            sums = trace.final_u[loss.process]
        else:
            (record,) = trace.records([loss.number])
            step = record.step
            assert step[:4] == loss.step[:4] and step.i == loss.process
            if step.kind == Kind.TAIL:
                sums = record.own + record.first[:, mapping[step.j]]
            else:
                sums = record.first[mapping[step.j]] + record.own + record.second[:, mapping[step.k]]
        assert close(loss.paid, sums[mapping[loss.process]])
        assert close(loss.least, sums.min()) and close(loss.least, sums[loss.best])


@given(instances(reducible=True))
def test_an_optimal_mapping_of_a_reducible_graph_loses_nothing(instance):
    trace = Trace(instance)
    if trace.value < math.inf:
        assert bound_losses(instance.graph, "li_red", trace.mapping).amounts.sum() < 1e-12


def test_a_dropped_arc_loses_its_cost():
    graph = sample("k4").graph
    mapping = np.zeros(graph.n, np.int64)
    dropped = {
        loss.arc: loss.amount for loss in bound_losses(graph, "tree", mapping) if loss.kind == "dropped"
    }
    assert dropped == {arc: graph.table(arc)[0, 0] for arc in split_for(graph, "tree").dropped.tolist()}
