"""Loads, capacities, a person's own mapping, and other processors for an instance that has costs."""

import json
import math

import networkx as nx
import numpy as np
import pandas as pd
import pytest

import qsapviz
from qsapviz.api import reading
from qsapviz.formats import ReadOptions, read_mapping, write_json, write_mapping_csv
from qsapviz.model import InputError
from tests.formats.helpers import question, read, refusal, said, source

GRAPH = "a,b,1\nb,c,2\n"
MACHINE = source("CPU,GPU\nGPU,DSP\n")
COSTS = source("task,CPU,GPU,DSP\na,1,2,3\nb,4,5,7\nc,9,8,6\n")
INSTANCE = read(GRAPH, processors=MACHINE, execution=COSTS).instance


def given(value):
    return source(value, "given.csv") if isinstance(value, str) and "\n" in value else value


@pytest.mark.parametrize(
    "loads",
    [
        "process,load\nc,0\na,2\nb,1.5\n",
        "Aufgabe;Last\nc;0\nA;2\nb;1,5\nSumme;3,5\n",
        "id,task,memory,load\n1,a,7,2\n2,b,7,1.5\n3,c,9,0\n",
        "a 2\nb 1.5\nc 0\n",
        "2\n1.5\n0\n",
        "load\n2\n1.5\n0\n",
        "2,1.5,0\n",
        "c,a,b\n0,2,1.5\n",
        [2, 1.5, 0],
        (2, 1.5, 0),
        np.array([2, 1.5, 0]),
        {"c": 0, "a": 2, "b": 1.5},
        pd.Series({"c": 0, "a": 2, "b": 1.5}),
        pd.DataFrame({"task": list("cab"), "load": [0, 2, 1.5]}),
    ],
)
def test_loads(loads):
    assert read(GRAPH, loads=given(loads), capacity=3).instance.loads.tolist() == [2, 1.5, 0]


@pytest.mark.parametrize(
    "capacity",
    [
        "processor,capacity\nDSP,unlimited\nCPU,2\nGPU,0.5\n",
        "2\n0.5\ninf\n",
        [2, 0.5, None],
        {"DSP": math.inf, "CPU": 2, "GPU": 0.5},
    ],
)
def test_capacities(capacity):
    assert read(GRAPH, processors=MACHINE, capacity=given(capacity)).instance.capacities.tolist() == [
        2,
        0.5,
        math.inf,
    ]


def test_a_presets_processors_may_be_named_or_numbered():
    for text in ("P1,5\nP0,4\n", "core,capacity\n1,5\n0,4\n", "2,5\n1,4\n", "P2,5\nP1,4\n"):
        assert read(GRAPH, processors="line:2", capacity=source(text)).instance.capacities.tolist() == [4, 5]


def test_one_capacity_for_all_and_node_weights_as_loads(tmp_path):
    graph = nx.path_graph(3)
    nx.set_node_attributes(graph, {0: 4, 1: 3, 2: 2}, "weight")
    for capacity, limit in ((2, 2), ("0,5", 0.5), (np.int64(7), 7), ("even", 5)):
        instance = qsapviz.read(graph, processors="line:2", loads="weight", capacity=capacity)
        assert (instance.loads.tolist(), instance.capacities.tolist()) == ([4, 3, 2], [limit] * 2)
    assert not qsapviz.read(instance, capacity="none", loads="none").capacitated
    assert qsapviz.read(instance, processors="line:3").capacities.tolist() == [5] * 3
    (tmp_path / "c.csv").write_text("1\n8\n")
    assert qsapviz.read(instance, capacity=str(tmp_path / "c.csv")).capacities.tolist() == [1, 8]
    assert "--capacity even" in reading(graph, loads="weight").warnings[0]
    assert "3 processes, 2 places" in reading(graph, processors="line:2", capacity=1).warnings[0]


@pytest.mark.parametrize(
    ("option", "value", "message"),
    [
        ("capacity", "-1", "between 0 and"),
        ("capacity", math.nan, "between 0 and"),
        ("capacity", "lots", "a number, even, none or a table"),
        ("capacity", [1, 2], "2 rows of capacities for 3 processors"),
        ("capacity", "CPU,1\nGPU,1\nFPGA,1\n", "no row for the processor 'DSP'"),
        ("capacity", "CPU,1\nGPU,\nDSP,1\n", "Line 2, column 2: the number is missing"),
        ("loads", "weight", "no node weights"),
        ("loads", "a,1\nb,-2\nc,1\n", "given.csv: The load of b must lie between"),
        ("loads", "a,1\nb,inf\nc,1\n", "The load of b must lie between"),
        ("loads", "a,1\nb,2\n", "no row for the process 'c'"),
        ("loads", "a,1\nb,2\nc,1\nz,1\n", "no process 'z'"),
        ("loads", "a,1\nb,2\nb,2\nc,1\n", "'b' has a row already"),
        ("loads", "1\n1\n1\n1\n", "4 rows of loads for 3 processes"),
        ("loads", [1, 2, 3, 6], "4 rows of loads for 3 processes"),
        ("loads", [1, None, 1], "the number is missing"),
    ],
)
def test_bad_loads_and_capacities(option, value, message):
    assert message in refusal(GRAPH, processors=MACHINE, **{option: given(value)})


def test_two_columns_of_loads_are_asked_about():
    assert question(GRAPH, loads=source("task,ram,cpu\na,1,2\nb,1,2\nc,1,3\n")).option == "loads_roles"


def test_qaplibs_warnings_name_their_flags():
    distances, flows = "0 1 2\n1 0 1\n2 1 0\n", "0 9 0\n9 0 1\n0 1 0\n"
    assert "--capacity 1" in said(read(f"3\n{flows}{distances}", "q.dat"))
    assert not read(f"3\n{flows}{distances}", "q.dat", capacity=1).warnings
    assert "--flow-matrix second" in read(f"3\n{distances}{flows}", "q.dat", capacity=1).warnings[0]
    assert not read(f"3\n{distances}{flows}", "q.dat", capacity=1, flow_matrix="second").warnings


def test_other_processors_take_their_costs_and_capacities_by_name():
    saved = write_json(qsapviz.read(INSTANCE, capacity=[1, 2, 3]))
    fewer = read(saved, processors=source("DSP,CPU\n"))
    assert (fewer.instance.execution[0].tolist(), fewer.instance.capacities.tolist()) == ([3, 1], [3, 1])
    assert "costs on 'GPU' are dropped" in fewer.warnings[0]
    changed = read(saved, processors=source("CPU,dsp\ndsp,FPGA\n"))
    assert changed.instance.execution[0].tolist() == [1, 3, 0]
    assert "no execution costs for 'FPGA'" in said(changed)
    assert "take the place of" in said(read(saved, processors=source("x,y\ny,z\n")))


@pytest.mark.parametrize(
    "mapping",
    [
        write_mapping_csv(INSTANCE, [2, 0, 2]),
        "Aufgabe;Kern\nc;DSP\nA;dsp\nb;CPU\n",
        "My best try\nwhere,what,why\nDSP,a,fast\nCPU,b,\nDSP,c,near a\n",
        "a DSP\nb CPU\nc DSP\n",
        "a -> DSP\nb -> CPU\nc -> DSP\n",
        "a: 2\nb: 0\nc: 2\n",
        "core,task\n2,a\n0,b\n2,c\n",
        "3\n0\t2\n1\t0\n2\t2\n",
        "3\n3 2\n1 2\n2 0\n",
        "2\n0\n2\n",
        "3\n1\n3\n",
        "3\n2\n0\n2\n",
        "processor\nDSP\nCPU\nDSP\n",
        "2 0 2\n",
        "a,b,c\nDSP,CPU,DSP\n",
        json.dumps({"cost": 5, "mapping": {"a": "DSP", "b": "CPU", "c": "DSP"}}) + "\n",
        {"c": "DSP", "a": "DSP", "b": "CPU"},
        [2, 0, 2],
        np.array([2, 0, 2]),
        pd.Series({"c": "DSP", "a": "DSP", "b": "CPU"}),
    ],
)
def test_mappings(mapping):
    assert read_mapping(given(mapping), INSTANCE).mapping.tolist() == [2, 0, 2]


def test_numbered_processes_go_by_name_and_a_doubtful_numbering_is_said():
    instance = read("1,2,1\n2,3,1\n", processors=MACHINE).instance
    assert read_mapping(source("3\n3 0\n1 2\n2 1\n", "m.map"), instance).mapping.tolist() == [2, 1, 0]
    assert "numbered from 0" in read_mapping([1, 2, 2], instance).warnings[0]
    turned = ReadOptions(mapping_roles="B=process,A=processor")
    assert read_mapping(source("1,2\n2,3\n3,1\n"), instance, turned).mapping.tolist() == [2, 0, 1]


def test_what_is_wrong_with_a_mapping_is_listed():
    with pytest.raises(InputError) as caught:
        read_mapping(source("task,cpu\na,CPU\na,GPU\nz,CPU\nb,TPU\n", "mine.csv"), INSTANCE)
    assert str(caught.value) == (
        "mine.csv: Missing processes: 'c'. Listed more than once: 'a'. Unknown processes: 'z'. "
        "Unknown processors: 'TPU'. The processors are 'CPU', 'GPU', 'DSP'."
    )
    with pytest.raises(InputError, match="2 processors for 3 processes"):
        read_mapping([0, 1], INSTANCE)
    with pytest.raises(InputError, match="Unknown processors: '7'"):
        read_mapping([0, 1, 7], INSTANCE)
