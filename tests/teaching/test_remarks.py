from dataclasses import replace

import numpy as np

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model import Arc, Instance
from qsapviz.teaching.orders import comparison, random_order
from qsapviz.teaching.remarks import idle_note, remarks


def said(distance, flow=1.0, execution=0.0):
    arcs = (Arc(0, 1, flow), Arc(1, 2, 2.0))
    instance = Instance(tuple("abc"), ("P0", "P1"), np.full((3, 2), execution), arcs, np.array(distance))
    return " ".join(remarks(instance, qsapviz.bounds(instance), qsapviz.trace(instance).mapping))


def test_results_that_look_like_faults_are_explained():
    assert "the optimum is trivial" in said([[0, 1], [1, 0]])
    assert "Tree_P equals Tree" in said([[0, 1], [1, 0]])
    assert "largest distance, 1" in said([[1, 1], [1, 1]])
    assert "Tree and Red do not apply" in said([[2, 1], [1, 2]], flow=-1.0)
    assert said([[2, 1], [1, 2]], execution=1.0) == ""


def test_an_infeasible_instance_has_no_mapping_to_remark_on():
    assert said([[0, 1], [1, 0]], execution=np.inf) == ""


def test_orders_agree_when_exact_and_differ_with_li():
    def traces(key):
        instance = sample(key)
        return [qsapviz.trace(instance, random_order(instance.multigraph, seed)) for seed in range(6)]

    exact, inexact = traces("three-reductions"), sorted(traces("li-wins"), key=lambda trace: trace.value)
    assert {trace.value for trace in exact} == {21}
    assert "confluence" in comparison(*exact[:2])
    assert "the second, being higher" in comparison(inexact[0], inexact[-1])


def test_idle_processors_are_explained_only_where_spreading_would_fill_them():
    arcs = tuple(Arc(i, i + 1, 1.0) for i in range(3))
    instance = Instance(tuple("abcd"), tuple("PQRSTUVWX"), np.ones((4, 9)), arcs, 1 - np.eye(9))
    assert idle_note(instance, [0, 0, 1, 1]).startswith(
        "Only 2 of 9 processors are used: communication inside"
    )
    assert "the capacities allow" in idle_note(replace(instance, capacities=[2] * 9), [0, 0, 1, 1])
    assert "cheapest or closest" in idle_note(replace(instance, distance=np.ones((9, 9))), [0, 0, 1, 1])
    assert idle_note(instance, [0, 1, 2, 3]) == ""
