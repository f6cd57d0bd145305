"""Each graph format against the corners of its specification, and against NetworkX's and SciPy's writers."""

import io

import networkx as nx
import numpy as np
import pytest
import scipy.io
import scipy.sparse

from tests.formats.helpers import flows, question, read, refusal, said


def node_costs(reading):
    return dict(zip(reading.instance.processes, reading.instance.execution[:, 0].tolist(), strict=True))


@pytest.mark.parametrize("write", [nx.write_graphml, nx.write_gml, nx.write_gexf])
@pytest.mark.parametrize("kind", [nx.MultiGraph, nx.MultiDiGraph])
def test_files_that_networkx_writes(write, kind):
    graph, stream = kind(), io.BytesIO()
    costs = {"a & <b>": 1.0, 'é "c"': 2.5, "lone": 3.0}
    graph.add_nodes_from((name, {"weight": cost}) for name, cost in costs.items())
    edges = [("a & <b>", 'é "c"', 1.234), ("a & <b>", 'é "c"', 1e-7), ('é "c"', 'é "c"', 4.0)]
    graph.add_weighted_edges_from(edges)
    write(graph, stream)
    reading = read(stream.getvalue(), "no ending")
    assert (flows(reading), node_costs(reading)) == (edges, costs)


GRAPHML = """<?xml version="1.0" encoding="ISO-8859-1"?>
<!DOCTYPE graphml SYSTEM "graphml.dtd">
<graphml xmlns="http://graphml.graphdrawing.org/xmlns" xmlns:y="http://www.yworks.com/xml/graphml">
 <key id="w" for="edge" attr.name="Traffic"><default>7</default></key>
 <key id="s" for="node" attr.name="size"/>
 <key id="g" for="node" yfiles.type="nodegraphics"/>
 <graph edgedefault="undirected">
  <edge source="n0" target="n1::n0"><data key="w"> 2.5 </data></edge>
  <node id="n0"><data key="s">10</data>
   <data key="g"><y:ShapeNode><y:NodeLabel>Zoë<y:LabelModel/></y:NodeLabel></y:ShapeNode></data></node>
  <node id="n1"><graph><node id="n1::n0"/><edge source="n1::n0" target="n1"/></graph></node>
 </graph>
</graphml>"""


def test_graphml_defaults_nesting_and_drawn_labels():
    reading = read(GRAPHML.encode("latin-1"), "g.xml")
    assert flows(reading) == [("Zoë", "n1::n0", 2.5), ("n1::n0", "n1", 7)]
    assert not reading.instance.execution.any()
    assert node_costs(read(GRAPHML, "g.xml", node_weight="size")) == {"Zoë": 10, "n1": 0, "n1::n0": 0}


def test_gexf_defaults_mutual_edges_and_positions():
    text = """<gexf xmlns="http://gexf.net/1.3" xmlns:viz="http://gexf.net/1.3/viz"><graph>
    <attributes class="node"><attribute id="0" title="load"><default>2</default></attribute></attributes>
    <nodes><node id="0" label="x"><viz:position x="0" y="50"/></node>
    <node id="1" label="x"><attvalues><attvalue for="0" value="5"/></attvalues>
    <viz:position x="0" y="0"/></node>
    </nodes><edges><edge source="0" target="1" weight="3" type="mutual"/><edge source="0" target="1"/></edges>
    </graph></gexf>"""
    reading = read(text, "g.gexf")
    assert flows(reading) == [("x (0)", "x (1)", 3), ("x (1)", "x (0)", 3), ("x (0)", "x (1)", 1)]
    assert list(node_costs(reading).values()) == [2, 5]
    assert reading.instance.positions == ((0, -1), (0, 0))


def test_gml_as_igraph_and_yed_write_it():
    text = """Creator "igraph [0.10]"\nVersion 1\n# remark\ngraph\n[
    edge [ source 2 target 1 value 4 ] node [ id 1 name "a # b" value 9 ]
    node [ id 2 LabelGraphics [ text "R&amp;D" ] ] edge [ source 1 target 2 ] ]"""
    reading = read(text, "g.txt", node_weight="none")
    assert flows(reading) == [("R&D", "a # b", 4), ("a # b", "R&D", 1)]
    assert "'value' is missing on 1 edge" in said(reading)


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("digraph { a -> b -> c [weight=2] }", "ab2 bc2"),
        ("graph{{a b}--{c;d}[weight=3]}", "ac3 ad3 bc3 bd3"),
        ("digraph { a, b -> c }", "ac1 bc1"),
        ("digraph { a->b; edge [weight=2]; subgraph s { edge [weight=5] b->c } c->d }", "ab1 bc5 cd2"),
        ("digraph { subgraph s { a } subgraph s { b } subgraph s {} -> c }", "ac1 bc1"),
        ("STRICT Graph G { a -- b [weight=2]; b -- a [weight=7]; a -- b }", "ab7"),
        ("graph { a -- b; a -- b }", "ab1 ab1"),
        ('digraph { a:p:ne -> "b":s [color=red; label="4"][penwidth=9] }', "ab4"),
        (
            '/* x -> y */ digraph { // z\n# 1 "cpp"\n k=v; a [label=<<b>-</b>>] "" + "a" -> "\\\nb" }',
            "ab1",
        ),
        ("digraph { 1->2 [Weight=3, label=9] 2->3 [weight=4] }", "123 234"),
        (
            "digraph { a -> b [key=x, weight=2]; a -> b [key=y]; a -> b [key=x, weight=5]; a -> b }",
            "ab5 ab1 ab1",
        ),
        ("graph { a -- b [key=0, weight=2]; b -- a [key=0] }", "ab2"),
        ("digraph { subgraph s { a } edge [weight=2]; subgraph s { a -> b } }", "ab2"),
        (
            "digraph { subgraph s { edge [weight=5] } edge [weight=2]; subgraph s { a -> b } b -> c }",
            "ab5 bc2",
        ),
        ('digraph { node [label="\\N"]; 1 [label="x\\ny"]; 3 [label=""]; 1 -> 2 -> 3 }', "x y21 231"),
        ('digraph { a -> b [size ="8"] }', "ab8"),
    ],
)
def test_dot_grammar(text, expected):
    assert " ".join(f"{a}{b}{flow:g}" for a, b, flow in flows(read(text, "g"))) == expected


def test_dot_node_defaults_apply_only_to_later_nodes():
    reading = read('digraph { a; node [weight=2]; a -> b; "node" [weight=5]; -1.5 }', "g.gv")
    assert node_costs(reading) == {"a": 0, "b": 2, "node": 5, "-1.5": 2}


@pytest.mark.parametrize("symmetry", ["general", "symmetric", "skew-symmetric"])
@pytest.mark.parametrize("storage", [np.array, scipy.sparse.coo_array])
def test_matrix_market_files_that_scipy_writes(symmetry, storage):
    values = np.random.default_rng(1).integers(0, 4, (5, 5)) / 4
    values = {"general": values, "symmetric": values + values.T, "skew-symmetric": values - values.T}[
        symmetry
    ]
    stream = io.BytesIO()
    scipy.io.mmwrite(stream, storage(values), symmetry=symmetry)
    expected = [(str(i + 1), str(j + 1), values[i, j]) for i, j in np.argwhere(values)]
    assert sorted(flows(read(stream.getvalue(), "m"))) == expected


def test_matrix_market_patterns_keep_lone_nodes():
    reading = read(
        "%%MatrixMarket matrix coordinate pattern symmetric\n%c\n\n3 3 1\n2 1\n", "m.mtx", two_way="once"
    )
    assert (reading.instance.n, flows(reading)) == (3, [("1", "2", 1)])


@pytest.mark.parametrize(
    ("text", "weight", "costs"),
    [
        ("% c\n4 1\n3\n\n1\n\n", 1, [0, 0, 0, 0]),
        ("4 1\r\n3\r\n\r\n% c\r\n1", 1, [0, 0, 0, 0]),
        ("4 1 1\n3 7\n\n1 7\n\n\n", 7, [0, 0, 0, 0]),
        ("4 1 10\n5 3\n6\n7 1\n8\n", 1, [5, 6, 7, 8]),
        ("4 1 100\n9 3\n9\n9 1\n9\n", 1, [0, 0, 0, 0]),
        ("4 1 111 2\n9 5 0 3 7\n9 6 0\n9 7 0 1 7\n9 8 0\n", 7, [5, 6, 7, 8]),
    ],
)
def test_metis_formats(text, weight, costs):
    reading = read(text, "g.graph")
    assert (flows(reading), list(node_costs(reading).values())) == ([("1", "3", weight)], costs)


def test_metis_without_its_ending():
    assert "METIS" in said(read("3 2\n2\n1 3\n2\n", "g.txt"))
    assert question("4 4\n2 4\n1 3\n2 4\n1 3\n", "g.txt").option == "format"


@pytest.mark.parametrize(
    ("text", "expected", "costs"),
    [
        ("0\n3 2\n0 000\n1 2\n0\n1 0\n", ("0", "2", 1), [0, 0, 0]),
        ("0 3 2 1 010 1 7 3 0 1 7 1", ("1", "3", 7), [0, 0, 0]),
        ("0\n3 2\n0 001\n4 1 2\n5 0\n6 1 0\n", ("0", "2", 1), [4, 5, 6]),
        ("0\n2 2\n1 111\n30 4 1 7 0\n0 5 1 7 30\n", ("30", "0", 7), [4, 5]),
    ],
)
def test_scotch_flags(text, expected, costs):
    reading = read(text, "g.grf")
    assert (flows(reading), list(node_costs(reading).values())) == ([expected], costs)


MTX = "%%MatrixMarket matrix coordinate real general\n"


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graphml", GRAPHML.replace('target="n1"', 'target="n9"'), "Line 11: an edge ends at 'n9'"),
        ("g.graphml", GRAPHML.replace(" 2.5 ", "fast"), "Line 8, 'Traffic': 'fast' is not a number"),
        ("g.graphml", GRAPHML[:-30], "Line 11, column"),
        ("g.graphml", "<graphml><graph><hyperedge/></graph></graphml>", "hyperedge"),
        ("g.graphml", "<graphml><graph/><graph/></graphml>", "one graph, not 2"),
        ("g.graphml", "<graphml><graph/></graphml>", "no nodes"),
        ("g.xml", "<svg/>", "not GraphML or GEXF"),
        ("g.gml", "graph [\nnode [ id 1 ]\nnode [ id 1 ] ]", "Line 3: the node '1' is defined twice"),
        ("g.gml", "graph [\nnode [ id 1 ]", "Line 1: the list 'graph' is never closed"),
        ("g.gml", 'graph [\nnode [ label "a ] ]', "Line 2: a quotation mark"),
        ("g.dot", "graph {\n a -> b }", "Line 2: a graph joins nodes with '--'"),
        ("g.dot", "digraph {\n a -> b", "Line 2: the file ends"),
        ("g.dot", "digraph { a }\ndigraph { b }", "Line 2: more follows"),
        ("g.dot", "digraph {\n a -> b [weight=heavy] }", "Line 2, 'weight': 'heavy'"),
        ("m.mtx", MTX + "2 3 0\n", "Line 2: the matrix is 2 × 3"),
        ("m.mtx", MTX + "2 2 1\n0 1 5\n", "Line 3: a row must be between 1 and 2"),
        ("m.mtx", MTX + "2 2 2\n1 2 5\n", "the file ends"),
        ("m.mtx", MTX + "2 2 1\n1 2 5\n2 1 5\n", "Line 4: '2' follows"),
        ("m.mtx", MTX.replace("real", "complex") + "1 1 0\n", "'complex' cannot be read"),
        ("m.mtx", MTX.replace("general", "symmetric") + "2 2 2\n1 2 5\n2 1 5\n", "both given"),
        ("g.graph", "3 1\n2\n3\n\n", "Line 2: node 1 lists 2, but 2 does not list 1"),
        ("g.graph", "2 1 1\n2 5\n1 6\n", "with the same weight"),
        ("g.graph", "2 1\n1\n0\n", "'0' is not a node"),
        ("g.graph", "2 2\n2\n1\n", "announces 2 edges, not 1"),
        ("g.graph", "3 2\n2\n", "ends after 1 of its 3 nodes"),
        ("g.graph", "2 1 1\n2\n1 5\n", "Line 2: a number is missing"),
        ("g.grf", "0\n2 4\n0 000\n1 1\n1 0\n", "announces 4 arcs"),
        ("g.tgt", "hcub 3", "Give it as the processor file"),
    ],
)
def test_malformed_graphs_are_refused_with_their_place(name, text, message):
    assert message in refusal(text, name)
