"""Random graphs, written by NetworkX, pandas and NumPy in their usual ways, come back the same or are refused."""

import io
import json
import os
import random
from collections import Counter

import networkx as nx
import numpy as np
import pandas as pd
import pytest
import scipy.io

from qsapviz.formats import ReadOptions, load
from qsapviz.model import InputError
from tests.formats.helpers import flows, source

ROUNDS = int(os.environ.get("QSAPVIZ_ROUNDS", "25"))
WORDS = ["read", "filter", "write", "log", "e", "p", "c", "a", "Zoë", "cache", "x_1", "n2", "data", "sink"]


def random_graph(rng):
    n = rng.randint(2, 9)
    names = rng.choice(
        [
            list(range(n)),
            list(range(1, n + 1)),
            rng.sample(range(100), n),
            rng.sample(WORDS, n),
            [f"t{k}" for k in range(n)],
            [f"Task {k}" for k in range(n)],
            [divmod(k, 3) for k in range(n)],
        ]
    )
    graph = rng.choice([nx.Graph, nx.DiGraph, nx.MultiDiGraph])()
    graph.add_nodes_from(names)
    weight = rng.choice([lambda: rng.randint(1, 9), lambda: round(rng.uniform(0.1, 99), 2), None])
    for _ in range(rng.randint(1, 2 * n)):
        graph.add_edge(*rng.sample(names, 2), **({"weight": weight()} if weight else {}))
    return graph


def saved(write, **options):
    def to_bytes(value):
        stream = io.BytesIO()
        write(value, stream, **options)
        return stream.getvalue()

    return to_bytes


def lines(generate):
    return lambda graph: "\n".join(generate(graph)) + "\n"


def dumped(convert):
    return lambda graph: json.dumps(convert(graph))


def edges(graph):
    return nx.to_pandas_edgelist(graph)


def unnamed(graph):
    return pd.DataFrame(list(graph.edges(data="weight", default=1)))


def as_text(graph):
    return nx.relabel_nodes(graph, str)


adjacency, array = nx.to_pandas_adjacency, nx.to_numpy_array
savetxt = saved(lambda values, stream, **options: np.savetxt(stream, values, **options))
# What a way of writing keeps: w weights, l lone nodes, n names. With b, an undirected edge goes both ways;
# with s, parallel edges are one; with u, so are opposite ones.
WRITERS = {
    "g.edgelist": ("wn", saved(nx.write_edgelist)),
    "commas.edgelist": ("wn", saved(nx.write_edgelist, delimiter=",")),
    "tabs.edgelist": ("wn", saved(nx.write_edgelist, delimiter="\t")),
    "bare.edgelist": ("n", saved(nx.write_edgelist, data=False)),
    "weighted.edgelist": ("wn", saved(nx.write_weighted_edgelist)),
    "g.adjlist": ("ln", saved(nx.write_adjlist)),
    "adjlist.txt": ("ln", saved(nx.write_adjlist, delimiter=",")),
    "multiline.adjlist": ("wln", saved(nx.write_multiline_adjlist)),
    "multiline.txt": ("wln", lines(nx.generate_multiline_adjlist)),
    "g.gml": ("wln", lambda graph: saved(nx.write_gml)(as_text(graph))),
    "g.graphml": ("wln", saved(nx.write_graphml)),
    "g.gexf": ("wln", saved(nx.write_gexf)),
    "g.net": ("wln", lambda graph: saved(nx.write_pajek)(as_text(graph))),
    "g.g6": ("lu", lambda graph: nx.to_graph6_bytes(nx.Graph(graph))),
    "g.s6": ("lu", lambda graph: nx.to_sparse6_bytes(nx.convert_node_labels_to_integers(nx.Graph(graph)))),
    "node-link.json": ("wln", dumped(nx.node_link_data)),
    "adjacency.json": ("wln", dumped(nx.adjacency_data)),
    "cytoscape.json": ("wln", dumped(nx.cytoscape_data)),
    "lists.txt": ("lnbs", lambda graph: repr(nx.to_dict_of_lists(graph))),
    "dictionaries.txt": ("wlnb", lambda graph: repr(nx.to_dict_of_dicts(graph))),
    "edges.txt": ("wn", lambda graph: str(graph.edges(data=True))),
    "pairs.txt": ("n", lambda graph: str(graph.edges())),
    "frame.csv": ("wn", lambda graph: edges(graph).to_csv()),
    "no-index.csv": ("wn", lambda graph: edges(graph).to_csv(index=False)),
    "frame.tsv": ("wn", lambda graph: edges(graph).to_csv(sep="\t")),
    "european.csv": ("wn", lambda graph: edges(graph).to_csv(sep=";", decimal=",")),
    "no-header.csv": ("wn", lambda graph: edges(graph).to_csv(index=False, header=False)),
    "printed.txt": ("wn", lambda graph: edges(graph).to_string()),
    "frame.xlsx": (
        "wn",
        saved(lambda graph, stream: edges(graph).astype({"source": str, "target": str}).to_excel(stream)),
    ),
    "unnamed.csv": ("wn", lambda graph: unnamed(graph).to_csv()),
    "unnamed-no-index.csv": ("wn", lambda graph: unnamed(graph).to_csv(index=False)),
    **{
        f"{orient}.json": ("wn", lambda graph, orient=orient: edges(graph).to_json(orient=orient))
        for orient in ("columns", "records", "split", "index", "values", "table")
    },
    "frame.jsonl": ("wn", lambda graph: edges(as_text(graph)).to_json(orient="records", lines=True)),
    "adjacency.csv": ("wlnb", lambda graph: adjacency(as_text(graph)).to_csv()),
    "adjacency.txt": ("wlnb", lambda graph: adjacency(as_text(graph)).to_string()),
    "matrix.json": ("wlnb", lambda graph: adjacency(as_text(graph)).to_json()),
    "array.txt": ("wlb", lambda graph: savetxt(array(graph))),
    "array.csv": ("wlb", saved(lambda graph, stream: np.savetxt(stream, array(graph), "%g", ","))),
    "array.npy": ("wlb", saved(lambda graph, stream: np.save(stream, array(graph)))),
    "print.txt": ("wlb", lambda graph: str(array(graph))),
    "repr.txt": ("wlb", lambda graph: repr(array(graph))),
    "rows.json": ("wlb", lambda graph: json.dumps(array(graph).tolist())),
    "g.mtx": ("wlb", saved(lambda graph, stream: scipy.io.mmwrite(stream, nx.to_scipy_sparse_array(graph)))),
    "graph in memory": ("wln", lambda graph: graph),
    "edges in memory": ("wn", lambda graph: graph.edges(data=True)),
    "frame in memory": ("wn", edges),
    "unnamed frame in memory": ("wn", unnamed),
    "adjacency in memory": ("wlnb", lambda graph: adjacency(as_text(graph))),
    "array in memory": ("wlb", array),
    "sparse in memory": ("wlb", nx.to_scipy_sparse_array),
}


def expected(graph, keeps, first):
    """The names, and the total flow from each to each; an undirected edge's ends are sorted."""
    name = {node: str(node) if "n" in keeps else str(k + first) for k, node in enumerate(graph)}
    if "u" in keeps or "s" in keeps:
        graph = nx.DiGraph(graph) if "s" in keeps and graph.is_directed() else nx.Graph(graph)
    total = Counter()
    for a, b, weight in graph.edges(data="weight", default=1):
        total[name[a], name[b]] += weight if "w" in keeps else 1
        if "b" in keeps and not graph.is_directed():
            total[name[b], name[a]] += weight if "w" in keeps else 1
    return {name[node] for node in graph if "l" in keeps or graph.degree(node)}, total, graph.is_directed()


def undirected(total):
    return sum((Counter({tuple(sorted(pair)): flow}) for pair, flow in total.items()), Counter())


@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("name", WRITERS)
def test_a_graph_comes_back_the_same_or_is_refused(name):
    keeps, write = WRITERS[name]
    rng, refused = random.Random(name), 0
    for _ in range(ROUNDS):
        graph = random_graph(rng)
        written = write(graph)
        try:
            reading = load(
                written if "memory" in name else source(written, name),
                ReadOptions(layout="columns" if name == "matrix.json" else None),
            )
        except InputError as error:
            assert error.__cause__ is None, written
            refused += 1
            continue
        names, total, directed = expected(graph, keeps, first=name.endswith(".mtx"))
        found = sum((Counter({(a, b): flow}) for a, b, flow in flows(reading)), Counter())
        assert set(reading.instance.processes) == names, written
        if not directed:
            found, total = undirected(found), undirected(total)
        assert dict(found) == pytest.approx(dict(total)), written
    assert refused <= (0.7 if name.startswith("unnamed-no") else 0.4) * ROUNDS


@pytest.mark.parametrize(
    "write", [lines(nx.generate_network_text), nx.to_latex, lambda graph: edges(graph).to_html()]
)
def test_pictures_of_a_graph_are_refused_by_name(write):
    for graph in (nx.path_graph(4), nx.path_graph(4, nx.DiGraph)):
        with pytest.raises(InputError, match=r"This is (a graph drawn in text|LaTeX|an HTML table)"):
            load(source(write(graph), "g.txt"))
