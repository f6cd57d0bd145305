"""Files that hold a whole problem: JSON, WCSP, UAI and QAPLIB."""

import json
import math

import numpy as np
import pytest

from qsapviz.formats import load, write_graphml, write_json, write_wcsp
from qsapviz.model import cost_of
from qsapviz.teaching.remarks import remarks
from tests.formats.helpers import flows, read, refusal, said
from tests.support import all_mappings, brute_force

INF = math.inf
DEMO = {
    "format": "qsapviz-instance",
    "version": 1,
    "processes": ["a", "b"],
    "processors": ["P0", "P1"],
    "execution": [[1, None], [2, 2]],
    "distance": [[0, 1], [3, 0]],
    "arcs": [{"from": "b", "to": "a", "flow": 3}, {"from": "a", "to": "b", "cost": [[9, 2], [None, 1]]}],
}


def demo(**changes):
    return json.dumps(DEMO | changes)


def test_an_instance_file_stays_as_it_stands():
    reading = read(demo(colour="red").encode("utf-16"), "no ending")
    assert [cost_of(reading.instance, m).total for m in all_mappings(reading.instance)] == [12, 14, INF, INF]
    assert "Not used: the keys 'colour'" in said(reading)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (demo()[:-1], "Line 1, column"),
        ("[1, 2]", "not an instance file"),
        (demo(version=3), "version 3"),
        (demo(processes=["a", "a"]), "'a' 2 times"),
        (demo(processes=["a", 1]), 'Entry 2 of "processes" must be text'),
        (demo(processes=["a", "\ud800"]), "surrogate"),
        (demo(execution=[[1, 2]]), '"execution" must have 2 rows, not 1'),
        (demo(execution=[[1, 2], [3]]), '"execution", row 2 must have 2 entries'),
        (demo(execution=[[1, "2"], [3, 4]]), "row 1, column 2 must be a number"),
        (demo(execution=[[1, True], [3, 4]]), "must be a number, not true"),
        (demo(distance=[[0, math.nan], [1, 0]]), "not NaN"),
        (demo(distance=[[0, 10**400], [1, 0]]), "must be a finite number"),
        (demo(distance=None), "needs distances"),
        (demo(arcs=[{"from": "a", "to": "z", "flow": 1}]), "Arc 1: \"to\" is 'z'"),
        (demo(arcs=[{"from": "a", "to": "b"}]), 'either a "flow" or a "cost"'),
        (demo(topology={"positions": [[0, 0], [1, 0]], "links": [[0, 2, 1]]}), "A link must join"),
        (demo()[:-1] + ', "arcs": []}', "'arcs' appears twice"),
    ],
)
def test_bad_instance_files(text, message):
    assert message in refusal(text, "i.json")


def test_wcsp_defaults_sharing_constants_and_unequal_domains():
    text = """demo 3 3 5 50\n2 3 2
    0 4 0
    1 1 1 1  2 50
    -2 0 1 6 2  0 2 0  1 0 99
    2 2 1 6 -1
    1 1 0 1  0 3"""
    instance = read(text, "p.wcsp").instance
    assert instance.constant == 4
    assert instance.execution.tolist() == [[0, 0, INF], [4, 1, INF], [0, 0, INF]]
    assert [arc[:2] for arc in instance.arcs] == [(0, 1), (2, 1)]
    assert all(arc.cost[:2].tolist() == [[6, 6, 0], [INF, 6, 6]] for arc in instance.arcs)
    assert read(text, "p.txt").instance.fingerprint == instance.fingerprint


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        (">= 0 1", [[0, 1, INF], [0, 0, 1], [0, 0, 0]]),
        ("> 0 0", [[INF, INF, INF], [0, INF, INF], [0, 0, INF]]),
        ("<= 1 5", [[0, 0, 0], [0, 0, 0], [1, 0, 0]]),
        ("< 0 1", [[1, 0, 0], [INF, 1, 0], [INF, INF, 1]]),
        ("= 1 1", [[1, INF, INF], [0, 1, INF], [1, 0, 1]]),
        ("disj 1 2 7", [[7, 0, 0], [7, 7, 0], [0, 7, 7]]),
    ],
)
def test_wcsp_arithmetic_functions(formula, expected):
    assert read(f"p 2 3 1 99 3 -3 2 0 1 -1 {formula}", "p.wcsp").instance.arcs[0].cost.tolist() == expected


def test_wcsp_compares_huge_costs_with_the_bound_exactly():
    top = 2**62
    instance = read(f"p 1 2 1 {top} 2 1 0 {top - 1} 1 1 {top}", "p.wcsp").instance
    assert instance.execution.tolist() == [[float(top), INF]]


def test_uai_costs_are_minus_logarithms_with_the_last_variable_fastest():
    text = "MARKOV # kind\n2\n2 3\n3\n2 1 0\n1 0\n0\n\n6\n1 2\n3 0\n5e0 6\n2 0.5 1\n1 4\n"
    instance = read(text, "network").instance
    assert brute_force(instance) == pytest.approx(-math.log(6 * 1 * 4))
    assert cost_of(instance, [0, 1]).total == pytest.approx(-math.log(3 * 0.5 * 4))
    assert cost_of(instance, [1, 1]).total == cost_of(instance, [2, 0]).total == INF


def test_uai_entries_beyond_floats_keep_their_logarithms():
    costs = read("MARKOV 1 5 1 1 0 5 1e-400 2.5E+400 0.00e-400 0.0 3e-320", "p.uai").instance.execution[0]
    ten = math.log(10)
    assert costs.tolist() == pytest.approx(
        [400 * ten, -400 * ten - math.log(2.5), INF, INF, 320 * ten - math.log(3)], rel=1e-12
    )
    for entry in ("-1e-400", "inf"):
        assert "at least 0" in refusal(f"MARKOV 1 1 1 1 0 1 {entry}", "p.uai")


@pytest.mark.parametrize("name", ["p.uai.evid", "p.evid"])
def test_evidence_beside_a_uai_model_is_reported(tmp_path, name):
    (tmp_path / "p.uai").write_text("MARKOV 1 2 1 1 0 2 1 2")
    assert not load(tmp_path / "p.uai").warnings
    (tmp_path / name).write_text("1 0 0")
    assert f"'{name}' is not used" in load(tmp_path / "p.uai").warnings[0]
    assert "UAI evidence" in refusal("1 0 0", name)


def test_a_total_that_reaches_the_upper_bound_is_remarked_on_and_survives_saving():
    instance = read("p 2 2 2 10  2 2  1 0 5 1 1 6  1 1 4 1 1 5", "p.wcsp").instance
    for write in (write_json, write_graphml, write_wcsp):
        assert read(write(instance), "saved").instance.upper_bound == 10
    assert not remarks(instance, {"tree": 9}, [0, 0])
    assert "costs 10, which reaches the file's upper bound of 10" in remarks(instance, {"tree": 9}, [0, 1])[0]
    assert read("p 1 2 1 10  2  1 0 5 1 1 10", "p.wcsp").instance.upper_bound is None


QAP = "3\n\n0 1 2\n0 0 3\n0 0 0\n\n0 5 6 5\n0 7 6 7 0\n"


def test_qaplib_with_either_matrix_as_the_flows():
    reading = read(QAP, "q.dat")
    assert flows(reading) == [("1", "2", 1), ("1", "3", 2), ("2", "3", 3)]
    assert reading.instance.distance.tolist() == [[0, 5, 6], [5, 0, 7], [6, 7, 0]]
    assert "may share a processor" in said(reading) and "everything on one processor" in said(reading)
    assert read(QAP, "q.dat", flow_matrix="second").instance.distance[0].tolist() == [0, 1, 2]
    assert np.diag(read(QAP, "q.dat", same_processor_distance="max").instance.distance).tolist() == [7, 7, 7]
    assert flows(read(QAP.replace("3", "3 38", 1), "q.dat")) == flows(read(QAP, "q.txt")) == flows(reading)


def test_an_edge_list_named_dat_is_still_an_edge_list():
    assert flows(read("1 2 5\n2 3 6\n", "edges.dat")) == [("1", "2", 5), ("2", "3", 6)]


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("p.wcsp", "p 3 2 1 9\n2 2 2\n3 0 1 2 0 0\n", "Line 3: a cost function joins 3 variables"),
        ("p.wcsp", "p 2 2 1 9\n2 2\n2 0 2 0 0\n", "Line 3: a variable's index must be between 0 and 1"),
        ("p.wcsp", "p 1 2 1 9\n2\n1 0 0 1\n2 5\n", "Line 4: a variable's value"),
        ("p.wcsp", "p 1 2 1 9\n2\n1 0 0 1\n1 -5\n", "a cost must be at least 0"),
        ("p.wcsp", "p 1 2 1 9\n2\n1 0 0 -1\n", "the number of tuples"),
        ("p.wcsp", "p 2 2 1 9\n2 2\n2 0 1 -1 salldiff var 1\n", "'salldiff' is not supported"),
        ("p.wcsp", "p 1 2 2 9\n2\n1 0 0 0\n", "the file ends"),
        ("p.wcsp", "p 1 2 0 9\n2\n1 0 0 0\n", "where the file should end"),
        ("p.uai", "MARKOV\n1\n2\n1\n1 0\n3\n1 1 1\n", "Line 6: factor 1 needs 2 entries"),
        ("p.uai", "MARKOV\n1\n2\n1\n1 0\n2\n1\n-1\n", "Line 8: a factor's entry must lie between 0"),
        ("p.uai", "MARKOV\n1\n2\n1\n1 0\n2\n1 nan\n", "'nan'"),
        ("q.dat", QAP[:-4], "the file ends"),
        ("q.dat", QAP + "9", "follows the second matrix"),
    ],
)
def test_malformed_problems_are_refused_with_their_place(name, text, message):
    assert message in refusal(text, name)
