"""TGFF, DIMACS and PACE, Pajek and node-link JSON, against the corners of their specifications."""

import json
import math

import pytest

from qsapviz.formats import ReadOptions, is_whole_problem, load
from tests.formats.helpers import flows, read, refusal, said, source
from tests.support import shared

TGFF = """@HYPERPERIOD 9
@COMMUN_QUANT 0 {
0 4E3
1 8
}
@TASK_GRAPH 0 {
PERIOD 9
TASK src TYPE 1 HOST 0
TASK fft TYPE 0
ARC a0 FROM src to fft TYPE 1
HARD_DEADLINE d0 ON fft AT 9
}
@TASK_GRAPH 1 {
TASK src TYPE 1
TASK out TYPE 1
ARC a0 FROM src TO out TYPE 0
}
# A processor
@PROC 0 {
# price buffered
  33 1
#-----------
# type version valid task_time preempt_time task_power
# Fourier transform
0 0 1 7 150E-6 1.5
0 1 1 6 150E-6 2.5
1 0 1 1 150E-6 1.5
}
@PROC 1 {
# type version valid task_time preempt_time task_power
0 0 0 0 150E-6 9
1 0 1 2 150E-6 9
}
@LINK 0 {
# use_price bit_time
0 2.27E-9
}
@MEMORY 8388608 1
"""


def test_tgff_quantities_versions_and_invalid_tasks():
    reading = read(TGFF, "no ending")
    assert flows(reading) == [("src (TASK_GRAPH 0)", "fft", 8), ("src (TASK_GRAPH 1)", "out", 4000)]
    assert reading.instance.processors == ("PROC 0", "PROC 1")
    assert reading.instance.execution.tolist() == [[1, 2], [6, math.inf], [1, 2], [1, 2]]
    assert "'LINK 0'" in " ".join(reading.left_out) and is_whole_problem(source(TGFF), ReadOptions())
    assert read(TGFF, node_weight="task_power").instance.execution[1].tolist() == [1.5, math.inf]


def test_tgff_with_other_processors():
    assert read(TGFF, processors=source("a,b,7\n")).instance.distance[0, 1] == 7
    assert "costs for 2 processors, but there are 4" in refusal(TGFF, processors="ring:4")
    assert read(TGFF, processors="ring:4", node_weight="none").instance.p == 4
    assert read(TGFF[: TGFF.index("@PROC 1")]).instance.execution[1].tolist() == [6] * 8


def test_a_real_tgff_file():
    instance = load(shared("public/tgff/002_040.tgff")).instance
    assert (instance.n, instance.graph.m, {arc.flow for arc in instance.arcs}) == (40, 52, {1})
    assert instance.execution[:2].tolist() == [[0.015, 0.021], [0.028, 0.03]]


def node_link(nodes, edges, **more):
    return json.dumps({"nodes": nodes, "links": edges, **more})


AB = [{"id": "a"}, {"id": "b"}]


@pytest.mark.parametrize(
    ("text", "expected", "n"),
    [
        ("c x\n\np col 3 1\nc y\ne 1 3\n", "131", 3),
        ("p edge 3 4\ne 1 2\ne 2 1\ne 3 2\ne 2 3\n", "121 231", 3),
        ("p edge 2 1\ne 1 2 7\ne 2 1 7\n", "127", 2),
        ("p sp 2 2\na 1 2 7\na 2 1 7\n", "127 217", 2),
        ("p max 2 1\nn 1 s\nn 2 t\na 1 2 9\n", "129", 2),
        ("p min 2 1\nn 1 4\nn 2 -4\na 1 2 0 4 2\n", "124", 2),
        ("p cep 3 1\n3 1\n", "311", 3),
        ("p ocr 2 2 1 1\n1\n3\n2\n4\n1 4\n", "141", 4),
        ("% x\n*vertices 3\n3 z\n*Arcslist\n1 2 3\n*Edgeslist\n2 3\n", "121 1z1 2z1", 3),
        ('*Vertices 2\n*Arcs :1 "likes"\n1 2 3 c Blue w 9\n*Arcs\n2: 2 1\n', "123 211", 2),
        ("*Vertices 2\n1 a\n2 b\n*Edges\na b 2.5\n*Partition p\n*Vertices 2\n1\n2\n", "ab2.5", 2),
        ("*Vertices 3\n*Matrix\n0 4 0\n0 0 5\n0 0 0\n", "124 235", 3),
        ("*Vertices 3 1\n*Matrix\n4 5\n", "124 135", 3),
        (node_link(AB, [{"source": 1, "target": 0, "key": 7}]), "ba1", 2),
        (node_link([{"id": 1}, {"id": 0}], [{"source": 0, "target": 1}]), "011", 2),
        (node_link(AB, [{"source": AB[0], "target": AB[1], "index": 4}]), "ab1", 2),
        (node_link([{"id": 1, "label": "a"}, {"id": 2}], [{"from": 1, "to": 2, "value": 3}]), "a23", 2),
        (node_link(["a", "b", "c"], [["a", "b", 2]]), "ab2", 3),
        (json.dumps({"edges": [{"src": "a", "dst": "b", "size": 2}]}), "ab2", 2),
        (
            json.dumps(
                {
                    "graph": {
                        "nodes": {"a": {}, "b": {}},
                        "edges": [{"source": "a", "target": "b", "metadata": {"weight": 2}}],
                    }
                }
            ),
            "ab2",
            2,
        ),
        (
            json.dumps([*({"data": x} for x in AB), {"data": {"id": "9", "source": "a", "target": "b"}}]),
            "ab1",
            2,
        ),
    ],
)
def test_graphs(text, expected, n):
    reading = read(text, "no ending")
    assert (" ".join(f"{a}{b}{flow:g}" for a, b, flow in flows(reading)), reading.instance.n) == (expected, n)


def test_node_weights_and_positions():
    assert read("p edge 2 1\nn 2 7\ne 1 2\n").instance.execution[:, 0].tolist() == [0, 7]
    assert read('*Vertices 2\n1 "a" 0 0 0\n2 "b" 0 0.5 0\n*Edges\n1 2\n').instance.positions == (
        (0, 0),
        (0, 1),
    )
    nodes = [{"id": "a", "x": 0, "y": 0, "load": 2}, {"id": "b", "x": 9, "y": 0, "load": 3}]
    reading = read(node_link(nodes, [{"source": "a", "target": "b"}], title="x"))
    assert (reading.instance.positions, reading.instance.execution[1, 0]) == (((0, 0), (1, 0)), 3)
    assert "Not used: the keys 'title'" in said(reading)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (TGFF.replace("1 8\n", ""), "Line 9: 'COMMUN_QUANT 0' has no row for type 1"),
        (TGFF.replace("fft TYPE 0", "fft TYPE 5"), "Line 9: 'PROC 0' has no row for type 5"),
        (TGFF.replace("TO out", "TO fft9"), "Line 16: an edge ends at 'fft9'"),
        (TGFF.replace("PERIOD 9\nTASK", "TASK\nTASK"), "Line 7: 'TASK' is neither"),
        (TGFF[:60], "never closed"),
        ("p edge 3 2\ne 1 2\n", "Line 1: the header announces 2 edges, not 1"),
        ("p edge 3 1\ne 1 2\ne 2 3\n", "announces 1 edge, not 2"),
        ("p tw 3 1\n0 1\n", "Line 2: the nodes are numbered from 1 to 3"),
        ("p edge 3 1\ne 1 2\nq 1\n", "Line 3: DIMACS has no line"),
        ("*Vertices 2\n*Arcs\n1 3\n", "Line 3: '3' is none of the 2 nodes"),
        ("*Vertices 2\n*Matrix\n0 1\n", "needs 2 × 2 numbers"),
        ("*Vertices 2\n*Arcs\n1 2 x\n", "not two vertices and a weight"),
        ("*Vertices 1\n*Network b\n*Vertices 1\n", "a second network"),
        (node_link(AB, [{"source": "a", "target": "z"}]), "Entry 1: an edge ends at 'z'"),
        (node_link([{"id": 1}, {"id": 5}], [{"source": 1, "target": 2}]), "an edge ends at '2'"),
        (node_link(AB + AB, []), "'a' is defined twice"),
        (node_link(AB, [{"source": "a"}]), 'needs a "source" and a "target"'),
    ],
    ids=lambda value: value[:20],
)
def test_refusals(text, message):
    assert message in refusal(text, "no ending")
