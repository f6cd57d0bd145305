"""What is written reads back the same, today and from the saved files in ``saved/``."""

import csv
import io
import math
import random
import subprocess
import sys
from dataclasses import replace
from pathlib import Path

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from qsapviz import formats
from qsapviz.formats import SAVE_FORMATS, ReadOptions, Source, load
from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.model.topology import parse_preset
from qsapviz.views import link
from tests.formats.helpers import read, source
from tests.support import all_mappings, awkward_instance, brute_force, instances

SAVED = Path(__file__).parent / "saved"
TRICKY = ["=1+1", "'=x", "-a", "@b", "#c", "% d", "a,b", "a;b", 'q"q', "<b>x</b>", "**m**", "0", "1", "007"]
TRICKY += [
    "source",
    "target",
    "flow",
    "inf",
    "Total",
    "a\nb",
    "é",
    "日本",
    "x y",
    "->",
    "-",
    "P0",
    "process",
    "1.5",
]
NAMES = st.sampled_from(TRICKY) | st.text(
    st.characters(exclude_categories=("C", "Z")), min_size=1, max_size=4
)


@st.composite
def named_instances(draw, names=NAMES):
    instance = draw(instances())
    n, p = instance.n, instance.p
    point = st.tuples(st.floats(-9, 9), st.floats(-9, 9))
    return replace(
        instance,
        processes=tuple(draw(st.lists(names, min_size=n, max_size=n, unique=True))),
        processors=tuple(draw(st.lists(names, min_size=p, max_size=p, unique=True))),
        name=draw(names),
        description=draw(st.text(max_size=5)),
        loads=draw(st.none() | st.lists(st.floats(0, 9), min_size=n, max_size=n)),
        capacities=draw(st.none() | st.lists(st.none() | st.floats(0, 9), min_size=p, max_size=p)),
        positions=draw(st.none() | st.tuples(*[point] * n)),
        topology=draw(
            st.sampled_from([None, *(parse_preset(f"ring:{p}", d) for d in (None, 0.5, math.inf))])
        ),
    )


def assert_same(a, b):
    for field in ("processes", "processors", "name", "description", "constant", "positions", "topology"):
        assert getattr(a, field) == getattr(b, field)
    for field in ("execution", "distance", "loads", "capacities"):
        assert np.array_equal(getattr(a, field), getattr(b, field))
    assert [arc[:3] for arc in a.arcs] == [arc[:3] for arc in b.arcs]
    assert all(np.array_equal(x.cost, y.cost) for x, y in zip(a.arcs, b.arcs, strict=True))


def costs(instance):
    return [cost_of(instance, mapping).total for mapping in all_mappings(instance)]


@pytest.mark.parametrize("write", [formats.write_json, formats.write_graphml])
@settings(max_examples=80)
@given(instance=named_instances(NAMES | st.sampled_from([" a ", "a\r\nb", "]]>", "a\n\ufeff"])))
def test_json_and_graphml_are_lossless(write, instance):
    assert_same(read(write(instance), "saved").instance, instance)


def test_three_csv_files_hold_a_problem_of_flows():
    for seed in range(300):
        instance, rng = awkward_instance(seed), random.Random(seed)
        names = {"processes": rng.sample(TRICKY, instance.n), "processors": rng.sample(TRICKY, instance.p)}
        assert_three_csv_files_hold(replace(instance, **names))


def test_names_that_look_like_a_gap_or_a_total_survive_the_three_csv_files():
    arcs = (Arc(0, 1, 2.0), Arc(1, 2, -2.0), Arc(0, 2, 0.0))
    assert_three_csv_files_hold(
        Instance(("a", "b", "c", "Total"), ("0", "1", "-"), np.ones((4, 3)), arcs, np.eye(3))
    )


def assert_three_csv_files_hold(instance):
    instance = replace(instance, arcs=tuple(arc for arc in instance.arcs if arc.cost is None))
    back = read(
        formats.write_csv(instance),
        processors=source(formats.write_distance_csv(instance)),
        execution=source(formats.write_execution_csv(instance)),
    ).instance
    assert sorted(back.processes) == sorted(instance.processes) and back.processors == instance.processors
    order = [back.processes.index(name) for name in instance.processes]
    assert np.array_equal(back.execution[order], instance.execution)
    assert np.array_equal(back.distance, instance.distance)
    assert [arc[:3] for arc in back.arcs] == [(order[i], order[j], f) for i, j, f, _ in instance.arcs if f]


@settings(max_examples=80)
@given(instances(max_n=4))
def test_wcsp_keeps_the_cost_of_every_mapping(instance):
    text = formats.write_wcsp(instance)
    assert all(word.isdigit() for word in text.split()[1:])
    assert costs(read(text, "p.wcsp").instance) == pytest.approx(costs(instance), abs=1e-9)


def test_wcsp_is_scaled_only_where_it_must_be():
    def header(row):
        return formats.write_wcsp(Instance(("a",), ("p", "q"), np.array([row]), name="my demo")).split()[0]

    assert header([3, 40]) == "my_demo"
    assert header([0.25, -1.5]) == "my_demo:cost=wcsp*1e-2-1.5"


def test_toulbar2_finds_the_same_optimum_in_a_written_wcsp(tmp_path):
    pytest.importorskip("pytoulbar2")
    feasible = [x for x in map(awkward_instance, range(8)) if brute_force(x) < math.inf and x.arcs][:3]
    script = "import sys, pytoulbar2; m = pytoulbar2.CFN(); m.Read(sys.argv[1]); print(*m.Solve()[0])"
    assert feasible
    for instance in feasible:
        (tmp_path / "p.wcsp").write_text(formats.write_wcsp(instance))
        done = subprocess.run(
            [sys.executable, "-c", script, tmp_path / "p.wcsp"], capture_output=True, check=True
        )
        mapping = list(map(int, done.stdout.splitlines()[-1].split()))
        assert cost_of(instance, mapping).total == pytest.approx(brute_force(instance))


def test_graphml_edited_in_networkx_keeps_its_processors():
    graph = nx.parse_graphml(formats.write_graphml(read("a,b,2\n", processors="ring:3").instance))
    assert graph.nodes["n0"]["label"] == "a" and graph.edges["n0", "n1"]["weight"] == 2
    graph.add_edge("n1", "new", weight=5.0)
    instance = read("\n".join(nx.generate_graphml(graph)), "g.graphml").instance
    assert (instance.processes, instance.p, instance.arcs[1]) == (("a", "b", "new"), 3, Arc(1, 2, 5))


def test_graphml_that_lost_its_graph_level_data_opens_as_a_plain_graph():
    graph = nx.parse_graphml(formats.write_graphml(saved_instance()))
    graph.graph.clear()
    text = "\n".join(nx.generate_graphml(graph))
    reading = read(text, "g.graphml")
    assert reading.instance.processes == saved_instance().processes
    assert [arc.flow for arc in reading.instance.arcs] == [3, -1.25, 1]
    assert "plain graph" in reading.warnings[0]
    assert not formats.is_whole_problem(source(text), ReadOptions())


def test_no_name_reaches_a_spreadsheet_as_a_formula():
    instance = Instance(("=cmd|x", " +1", "@a"), ("-p",), np.zeros((3, 1)), (Arc(0, 1, 2),), np.ones((1, 1)))
    texts = [x.write(instance) for x in SAVE_FORMATS if x.mime == "text/csv"]
    mapping = formats.write_mapping_csv(instance, [0, 0, 0])
    for row in csv.reader(io.StringIO("".join([*texts, mapping]))):
        assert not any(cell.lstrip().startswith(tuple("=+-@")) for cell in row)
    assert list(csv.reader(io.StringIO(mapping)))[:2] == [["process", "processor"], ["'=cmd|x", "'-p"]]


def test_a_format_that_cannot_hold_an_instance_says_so_before_and_when_writing():
    instance = Instance(("a\x01", "b"), ("p",), np.zeros((2, 1)), (Arc(0, 1, None, np.ones((1, 1))),))
    refused = [x for x in SAVE_FORMATS if x.refusal(instance)]
    assert [x.label for x in refused] == ["GraphML", "CSV edge list", "CSV distances"]
    for kind in refused:
        with pytest.raises(InputError) as caught:
            kind.write(instance)
        assert str(caught.value) == kind.refusal(instance)


def saved_instance():
    """What the files in ``saved/`` were written from. Never rewrite them: users hold their like."""
    topology = parse_preset("line:2", 0.5)
    arcs = (Arc(0, 1, 3), Arc(1, 0, -1.25), Arc(1, 2, None, np.array([[0, 2], [math.inf, 1]])))
    execution = np.array([[1, 4], [2, math.inf], [5, 1]])
    positions = ((0, 0), (1, 0.5), (2, 0))
    names = ("=a", "b, é", "<c>")
    return Instance(
        names, ("P0", "P1"), execution, arcs, topology.distances(), "demo", "Kept.", 7, positions, topology
    )


def test_files_saved_by_the_first_release_still_open():
    expected = saved_instance()
    saved = {file.name: Source.from_path(file) for file in SAVED.iterdir()}
    assert_same(load(saved["v1.json"]).instance, expected)
    assert_same(load(saved["v1.graphml"]).instance, expected)
    assert costs(load(saved["v1.wcsp"]).instance) == pytest.approx(costs(expected))
    options = ReadOptions(processors=saved["v1-distances.csv"], execution=saved["v1-execution.csv"])
    tables = load(saved["v1.csv"], options).instance
    assert tables.processes == expected.processes
    assert costs(tables) == costs(replace(expected, arcs=expected.arcs[:2], constant=0))


def capacitated_instance():
    """What ``saved/v2.*`` were written from."""
    return replace(saved_instance(), loads=[0.5, 2, 0], capacities=[None, 1.5])


@pytest.mark.parametrize("name", ["v2.json", "v2.graphml"])
def test_files_saved_with_loads_and_capacities_open(name):
    reading = load(Source.from_path(SAVED / name))
    assert_same(reading.instance, capacitated_instance())
    assert not reading.left_out


def test_an_instance_without_them_is_saved_as_by_the_first_release():
    defaults = replace(saved_instance(), loads=[1, 1, 1], capacities=[None, None])
    for kind in SAVE_FORMATS[:3]:
        assert kind.encode(defaults) == (SAVED / f"v1{kind.ending}").read_bytes()


def test_a_link_carries_loads_and_capacities():
    assert_same(link.decode(link.encode(capacitated_instance()))[0], capacitated_instance())


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"loads": [1, 2]}, "one load for each of the 3 processes, not 2"),
        ({"loads": [1, None, 2]}, "load of b, é is missing"),
        ({"loads": [1, 1, "2"]}, "must be a number"),
        ({"capacities": [-1, 2]}, "capacity of P0 must lie between 0"),
        ({"capacities": 2}, "must be a list"),
        ({"version": 3}, "reads 1 to 2"),
    ],
)
def test_bad_loads_and_capacities_are_named(change, cause):
    with pytest.raises(InputError, match=cause):
        formats.instance_from_dict(formats.instance_to_dict(capacitated_instance()) | change)


def test_a_format_that_leaves_out_capacities_says_so():
    silent = [kind.label for kind in SAVE_FORMATS if not kind.loss(capacitated_instance())]
    assert silent == ["JSON", "GraphML", "LP", "MPS"]
    assert not any(kind.loss(saved_instance()) for kind in SAVE_FORMATS)
