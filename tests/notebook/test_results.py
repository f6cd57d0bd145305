"""Results going back to NetworkX and pandas, and what a cell shows of them."""

import base64
import dataclasses
import gc
import pickle
import re
import subprocess
import sys
import weakref
from html.parser import HTMLParser
from xml.etree import ElementTree

import networkx as nx
import numpy as np
import pytest

import qsapviz
from qsapviz import figures
from qsapviz.model.generators import generate
from qsapviz.resources import SAMPLES
from qsapviz.views.player import METHODS
from tests.support import ROOT, brute_force

K4 = SAMPLES / "04-k4.json"
HOSTILE = '</td><img src=x onerror="alert(1)">$x$ %{y}\x00\x1b'


def awkward():
    """Directed and multi, with a loop, a lone node, and nodes that print alike."""
    graph = nx.MultiDiGraph()
    edges = [(1, "1", 3), ("1", 1, 2), (1, (0, 1), 4), (1, (0, 1), 1), ((0, 1), (0, 1), 2), ("1", 2.5, 6)]
    graph.add_weighted_edges_from(edges)
    graph.add_node(frozenset([7]))
    return graph


@pytest.fixture(scope="module")
def k4():
    return qsapviz.solve(K4)


def test_the_mapping_returns_to_the_nodes_and_costs_what_was_said():
    graph, machine = awkward(), nx.grid_2d_graph(2, 2)
    costs = np.random.default_rng(0).integers(0, 20, (5, 4))
    solution = qsapviz.solve(graph, processors=machine, execution=costs, same_processor_distance=0)
    place = dict(solution.to_networkx(graph, "core").nodes(data="core"))
    assert place == solution.assignment and not any(data for _, data in graph.nodes(data=True))
    sent = dict.fromkeys(graph, 0)
    for a, b, flow in graph.edges(data="weight"):
        sent[a] += flow * nx.shortest_path_length(machine, place[a], place[b])
    run = [costs[i, list(machine).index(place[node])] for i, node in enumerate(graph)]
    assert sum(sent.values()) + sum(run) == solution.cost == brute_force(solution.instance)

    frame = solution.mapping_frame()
    assert list(frame.index) == list(graph)
    assert frame.to_dict("list") == {
        "processor": list(place.values()),
        "execution": run,
        "communication": list(sent.values()),
    }


def test_nodes_are_remembered_through_an_instance_and_new_options():
    graph = awkward()
    instance = qsapviz.read(graph, processors=nx.path_graph(3))
    assert list(qsapviz.solve(instance).assignment) == list(graph)
    changed = qsapviz.solve(instance, execution=np.ones((5, 3))).assignment
    assert list(changed) == list(graph) and set(changed.values()) <= {0, 1, 2}
    # A copy has only names, which still find the graph's nodes.
    copied = qsapviz.solve(dataclasses.replace(instance, name="copy"))
    names = qsapviz.formats.node_names(graph)
    assert dict(copied.to_networkx(graph).nodes(data="processor")) == {
        node: copied.mapping[name] for node, name in names.items()
    }
    del copied
    gone, instance = weakref.ref(instance), None
    gc.collect()
    assert gone() is None


def test_a_file_gives_a_graph_of_its_own_and_another_graph_is_refused(k4):
    graph = k4.to_networkx()
    assert dict(graph.nodes(data="processor")) == k4.mapping
    assert sorted(flow for *_, flow in graph.edges(data="flow")) == sorted(a.flow for a in k4.instance.arcs)
    with pytest.raises(qsapviz.InputError, match="no process for '0', '1'"):
        k4.to_networkx(nx.path_graph(2))


def test_bounds_and_history_as_frames(k4):
    five, frame = qsapviz.bounds(K4), k4.bounds_frame()
    assert five.to_frame()["value"].to_dict() == dict(five)
    assert frame["value"].dropna().to_dict() == {k: x for k, x in k4.bounds.items() if x is not None}
    assert (frame.loc["li_red", "name"], frame.loc["li_red", "gap"]) == ("LI_Red", 2)
    history = k4.history_frame()
    assert history["lower_bound"].is_monotonic_increasing and history["cost"].is_monotonic_decreasing
    assert history.iloc[-1][["lower_bound", "cost"]].tolist() == [26, 26]
    assert pickle.loads(pickle.dumps(k4)).mapping == k4.mapping


def test_an_infeasible_instance_displays_and_says_why_it_has_no_mapping(k4):
    instance = dataclasses.replace(k4.instance, execution=np.full_like(k4.instance.execution, np.inf))
    solution = qsapviz.solve(instance)
    for result in (solution, qsapviz.bounds(instance)):
        assert "Infeasible: every mapping makes a forbidden choice" in result._repr_html_()
    assert solution.bounds_frame()["gap"].isna().all()
    for convert in (solution.mapping_frame, solution.to_networkx):
        with pytest.raises(qsapviz.InputError, match="no mapping"):
            convert()


class Parsed(HTMLParser):
    def __init__(self, html):
        super().__init__()
        self.tags, self.text = [], ""
        self.feed(html)

    def handle_starttag(self, tag, attributes):
        self.tags.append((tag, dict(attributes)))

    def handle_data(self, data):
        self.text += data


def test_names_stay_text():
    graph = nx.complete_graph([HOSTILE, "<b>&", "c", "d"])
    graph.name = HOSTILE
    instance = qsapviz.read(graph, processors=nx.path_graph([HOSTILE, "q"]))
    for result in (instance, qsapviz.bounds(instance), qsapviz.solve(instance)):
        page = Parsed(result._repr_html_())
        assert "</td><img src=x" in page.text and "\x1b" not in page.text
        assert "tex2jax_ignore" in page.tags[0][1]["class"]
        for tag, attributes in page.tags:
            assert tag != "b" and "onerror" not in attributes
            if tag == "img":
                svg = ElementTree.fromstring(base64.b64decode(attributes["src"].split(",")[1]))
                assert "<b>&" in svg.itertext()
    assert [tag for tag, _ in Parsed(qsapviz.show(instance)._repr_html_()).tags] == ["iframe"]


def test_a_cell_gives_the_notes_on_reading():
    graph = nx.Graph([("Node", "node"), ("node", "other")])
    reading = qsapviz.reading(graph)
    assert reading.warnings
    assert all(note in Parsed(reading.instance._repr_html_()).text for note in reading.notes)
    assert reading.warnings[0] in Parsed(qsapviz.bounds(graph)._repr_html_()).text


def test_a_large_instance_makes_a_small_cell():
    instance = generate("mesh", 400, 399, 32)
    for result in (instance, qsapviz.solve(instance, 0.2)):
        assert "400 processes" in (html := result._repr_html_()) and len(html) < 20_000


@pytest.mark.parametrize("method", METHODS)
def test_every_method_has_a_player_that_needs_nothing_else(k4, method):
    player = qsapviz.show(k4, method, step=-1, **({"capacity": 2} if method == "priced" else {}))
    page = Parsed(player._repr_html_()).tags[-1][1]["srcdoc"]
    assert player.value <= k4.cost and f"step: {player.steps} " in page
    assert not [tag for tag, attributes in Parsed(page).tags if {"src", "href"} & set(attributes)]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"method": "magic"}, "no method 'magic'"),
        ({"step": 999}, "steps 0 to"),
        ({"step": "1);alert(1"}, "steps 0 to"),
        ({"height": "tall"}, "height"),
        ({"theme": "pink"}, "theme"),
    ],
)
def test_show_names_a_bad_argument(k4, options, cause):
    with pytest.raises(qsapviz.InputError, match=cause):
        qsapviz.show(k4, **options)


def test_the_figures_hold_the_results(k4):
    five = qsapviz.bounds(K4)
    for result in (K4, k4, five):
        chart = figures.bounds(result)
        assert list(chart.data[0].x[:5]) == list(five.values())
        assert "Click" not in chart.to_json()
    assert [line.y[-1] for line in figures.progress(k4).data] == [26, 26]
    best = next(line for line in figures.convergence(k4).data if line.name == "LD")
    assert five["red_p"] <= best.y[-1] <= 26 + 1e-9
    assert sum(figures.li_losses(K4).data[0].y) == 26 - five["li_red"]
    assert min(figures.pruning(k4, None).data[0].x) >= 1
    assert figures.moves(k4, "a").data
    for draw in (figures.semidefinite, figures.widths):
        assert max(y for line in draw(k4).data for y in line.y if y is not None) == 26
    assert np.allclose(np.sum(figures.leaning(k4).data[0].z, axis=0), 100, atol=1)
    assert figures.width_costs(k4).data
    with pytest.raises(qsapviz.InputError, match="no process 'z'"):
        figures.moves(k4, "z")


def test_the_figures_of_a_reducible_graph():
    solution = qsapviz.solve(nx.path_graph(4))
    for draw in (figures.bounds, figures.convergence, figures.progress, figures.pruning):
        assert draw(solution).data
    with pytest.raises(qsapviz.InputError, match="reducible"):
        figures.li_losses(solution)


def test_importing_the_package_stays_light():
    script = "import sys, qsapviz; qsapviz.figures.bounds; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], cwd=ROOT, text=True)
    assert not re.findall(r"(?:^| )(numba|pandas|networkx|plotly|scipy|streamlit|IPython)\b", loaded)


def test_a_solution_shows_loads_against_capacities_and_why_processors_are_idle():
    options = {"processors": "line:4", "same_processor_distance": 0}
    assert "Everything runs on one processor" in qsapviz.solve(nx.path_graph(4), **options)._repr_html_()
    solution = qsapviz.solve(nx.path_graph(4), capacity=2, **options)
    assert "2 of 2" in solution._repr_html_() and "Capacity" in solution.instance._repr_html_()
    assert sorted(solution.loads_frame()["load"]) == [0, 0, 2, 2]
    assert "Optimal" not in qsapviz.bounds(solution)._repr_html_()


def test_a_mapping_is_scored_and_a_number_varied_by_the_nodes_that_were_read():
    solution = qsapviz.solve(nx.grid_2d_graph(2, 2), processors="mesh:2x2", capacity=1)
    mirrored = {
        node: {"P0": "P1", "P1": "P0", "P2": "P3", "P3": "P2"}[r] for node, r in solution.assignment.items()
    }
    score = qsapviz.score(solution, mirrored)
    assert (score.cost.total, score.optimal, score.differing) == (4, True, [])
    assert "Busiest link" in score._repr_html_()
    varied = qsapviz.vary(solution, ("flow", (0, 0), (0, 1)), -3, 3)
    # Stretching that arc stretches one other, which a flow below -1 pays for.
    assert varied.breakpoints == (-1,)
    assert varied.to_frame()["mapping"].iloc[-1] == solution.assignment
    assert "stays optimal" in varied._repr_html_()
