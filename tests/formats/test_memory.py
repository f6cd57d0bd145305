"""Graphs, frames and arrays in memory, read like files."""

import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import qsapviz
from qsapviz.api import reading
from qsapviz.formats import node_names
from tests.formats.helpers import flows, read
from tests.support import brute_force

EDGES = pd.DataFrame({"source": ["a", "b"], "target": ["b", "c"], "weight": [3, 2.5]})
COSTS = [[1, 2], [3, 4], [5, math.inf]]


def test_any_hashable_is_a_node_and_is_found_again():
    nodes = [1, "1", "1 (2)", (0, "x"), frozenset([2]), "", 2.5, "e\u0301", "\u00e9"]
    graph = nx.MultiDiGraph(name="odd")
    nx.add_path(graph, nodes, weight=np.float32(0.1))
    graph.add_edge(1, "1", weight=np.int64(7), seen=True)
    result = reading(graph)
    assert result.instance.name == "odd" and list(result.nodes.values()) == nodes
    assert node_names(graph) == {node: name for name, node in result.nodes.items()}
    assert flows(result)[:3] == [("1", "1 (3)", 0.1), ("1", "1 (3)", 7), ("1 (3)", "1 (2)", 0.1)]


def test_a_graph_has_the_options_and_the_notes_of_its_file():
    graph = nx.Graph()
    graph.add_nodes_from("ab", load=2)
    graph.add_edge("a", "b", size=4, SUID=811)
    text = "\n".join(nx.generate_graphml(graph))
    for options in ({}, {"weight": "SUID", "node_weight": "none", "processors": "ring:3"}):
        assert reading(graph, **options).notes[1:] == read(text, **options).notes[1:]
    assert reading(EDGES).notes[1:] == read(EDGES.to_csv(index=False)).notes[1:]


@pytest.mark.parametrize(
    "data",
    [
        EDGES,
        EDGES.set_index([[7, 3]]),
        EDGES.set_index("source"),
        EDGES.set_index(["source", "target"]),
        EDGES.set_index(["source", "target"])["weight"],
        EDGES.convert_dtypes().assign(at=pd.Timestamp("2024-01-01"), ok=True),
        EDGES.to_numpy(),
        EDGES.to_records(index=False),
        EDGES.to_dict("list"),
        EDGES.itertuples(index=False),
        pd.DataFrame([[0, 3, None], [2.5, 0, 0], [0, 0, 0]], list("abc"), list("cba")),
        nx.from_pandas_edgelist(EDGES, edge_attr=True).edges,
        nx.from_pandas_edgelist(EDGES, edge_attr=True, create_using=nx.DiGraph).adj,
    ],
    ids=lambda data: type(data).__name__,
)
def test_shapes_of_the_same_edges(data):
    assert flows(reading(data)) == [("a", "b", 3), ("b", "c", 2.5)]


def test_names_lead_back_to_the_frames_and_arrays_values():
    assert reading(pd.DataFrame({"u": [10, 20], "v": [20, 30]})).nodes == {"10": 10, "20": 20, "30": 30}
    assert reading(pd.DataFrame({"u": ["1"], "v": ["2"]})).nodes == {"1": "1", "2": "2"}
    assert list(reading(np.ones((4, 4))).nodes.values()) == [0, 1, 2, 3]
    assert reading(EDGES, processors=nx.grid_2d_graph(1, 2)).processor_nodes == {
        "(0, 0)": (0, 0),
        "(0, 1)": (0, 1),
    }


@pytest.mark.parametrize(
    "execution",
    [
        np.array(COSTS),
        COSTS,
        pd.DataFrame(COSTS),
        pd.DataFrame(COSTS, columns=["p", "q"]),
        pd.DataFrame(COSTS, list("abc"), ["p", "q"]).iloc[::-1, ::-1],
        pd.DataFrame(COSTS, list("abc"), ["p", "q"]).T,
        pd.DataFrame(COSTS, list("abc"), ["p", "q"]).stack(),
        pd.DataFrame(COSTS, list("abc"), ["p", "q"]).reset_index(names="task"),
        dict(zip("cab", [COSTS[2], *COSTS[:2]], strict=True)),
        {name: {"q": q, "p": p} for name, (p, q) in zip("abc", COSTS, strict=True)},
    ],
)
def test_execution_costs(execution):
    instance = qsapviz.read(EDGES, processors=nx.path_graph("pq"), execution=execution)
    assert (instance.processors, instance.execution.tolist()) == (("p", "q"), COSTS)


def test_a_frames_row_labels_are_names_and_an_arrays_rows_are_in_the_graphs_order():
    graph, costs = nx.path_graph([2, 0, 1]), np.array([[10, 10], [11, 11], [12, 12]])
    for given, first in (
        (costs, 10),
        (pd.DataFrame(costs), 12),
        (costs[:, 0], 10),
        (pd.Series(costs[:, 0]), 12),
    ):
        assert qsapviz.read(graph, processors="line:2", execution=given).execution[0].tolist() == [first] * 2


@pytest.mark.parametrize(
    "wrap", [np.array, list, pd.DataFrame, lambda x: pd.DataFrame(x, list("pqr"), list("pqr"))]
)
def test_distances(wrap):
    distance = [[0, 1, 4], [2, 0, 1], [4, 1, 0]]
    assert qsapviz.read(EDGES, processors=wrap(distance)).distance.tolist() == distance


def test_the_solver_takes_data_and_options():
    graph, options = nx.cycle_graph(4), {"processors": "line:2", "same_processor_distance": 3}
    optimum = brute_force(qsapviz.read(graph, **options))
    assert optimum == 4 == qsapviz.solve(graph, **options).cost == qsapviz.trace(graph, **options).value
    assert qsapviz.bounds(qsapviz.read(graph), **options)["red"] == optimum


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (nx.Graph(), "no nodes"),
        (nx.Graph([("a", "b", {"weight": math.nan})]), "'nan' is not a number"),
        (nx.empty_graph(20_001), "the limit is 20,000"),
        (EDGES.assign(weight=[1, None]), "Row 2, 'weight': the number is missing"),
        (EDGES.iloc[:0], "empty"),
        (np.zeros(3), "two dimensions"),
        (np.full((4, 4), -np.inf), "beyond the limit"),
        (7, "'int' cannot be read"),
    ],
)
def test_bad_data(data, message):
    with pytest.raises(qsapviz.InputError, match=message):
        qsapviz.read(data)
