"""Processor files, execution tables, and giving them with a whole problem."""

import math

import numpy as np
import pytest

from qsapviz.formats import write_json
from tests.formats.helpers import question, read, refusal, said, source

GRAPH = "a,b,1\nb,c,2\n"
LINE = [[2, 1, 2], [1, 2, 1], [2, 1, 2]]


def distances(text, name="p.csv", **options):
    return read(GRAPH, processors=source(text, name), **options).instance.distance.tolist()


def test_the_defaults_are_the_papers():
    instance = read(GRAPH).instance
    assert (instance.topology.spec, instance.distance[0].tolist()) == ("mesh:2x4", [4, 1, 2, 3, 1, 2, 3, 4])
    assert not instance.execution.any()


@pytest.mark.parametrize(
    ("text", "name", "expected"),
    [
        ("p,q\nq,r\n", "p.csv", LINE),
        ("from,to,bandwidth,length\np,q,9,1\nq,r,9,1\nq,p,9,1\n", "p.csv", LINE),
        ("graph { p -- q -- r }", "p.dot", LINE),
        ("mesh2D 3 1", "p.tgt", LINE),
        ("p,q,1\nq,r,1\np,r,5\n", "p.csv", [[5, 1, 5], [1, 5, 1], [5, 1, 5]]),
        ("1 1 0\n1 2 3\n2 1 4\n2 2 7\n", "p.txt", [[0, 3], [4, 7]]),
        (",p,q\np,0,3\nq,forbidden,7\n", "p.csv", [[0, 3], [math.inf, 7]]),
        (",p,q,r\np,,1,2\nq,,,1\nr,,,\n", "p.csv", LINE),
        ("0\n1 0\n2 1 0\n", "p.txt", [[0, 1, 2], [1, 0, 1], [2, 1, 0]]),
        ("p,q,1\nq,p,3\nq,r,1\n", "p.csv", [[4, 1, 2], [3, 4, 1], [4, 1, 4]]),
        ("tleaf 2 2 8 2 1", "p.tgt", [[9, 1, 9, 9], [1, 9, 9, 9], [9, 9, 9, 1], [9, 9, 1, 9]]),
        ("deco 0\n3 7\n0 1 2\n1 1 6\n2 1 7\n1\n2 1\n", "p.tgt", LINE),
        ("cmpltw 2 5 7", "p.tgt", [[1, 1], [1, 1]]),
    ],
)
def test_processor_files(text, name, expected):
    assert distances(text, name) == expected


def test_a_tree_of_processors_adds_up_the_costs_below_the_level_at_which_they_part():
    assert distances("tleaf 3 2 20 2 5 2 2", "p.tgt")[0][1:] == [2, 7, 7, 27, 27, 27, 27]


def test_a_compiled_decomposition_gives_its_terminals_distances():
    # Part 1 is the machine, 2 is processor 2, and 3 splits into 6 and 7; parts 4 and 5 are unused.
    parts = "0 3 3  2 1 1  0 2 2  -1 0 0  -1 0 0  0 1 1  1 1 1"
    lower = "9  9 9  0 0 0  0 0 0 0  9 2 9 0 0  9 1 9 0 0 1"
    assert distances(f"deco\n1\n3 7\n{parts}\n{lower}\n", "p.tgt") == LINE
    assert "coarsenings" in refusal(GRAPH, processors=source("deco 2 4 2 4", "p.tgt"))


def test_an_execution_table_may_use_a_labelled_graphs_ids():
    graph = 'digraph { a [label="Read"]; b [label="Write"]; a -> b }'
    for costs in ("b,3,4\na,1,2\n", "Write,3,4\nRead,1,2\n"):
        instance = read(graph, "g.dot", processors="line:2", execution=source(costs)).instance
        assert (instance.processes, instance.execution.tolist()) == (("Read", "Write"), [[1, 2], [3, 4]])


def test_scotch_numbers_grids_with_x_fastest():
    assert distances("mesh2D 3 2", "p.tgt")[0][1:] == [1, 2, 1, 2, 3]
    assert (
        distances("torus3D 4 1 2", "p.tgt")[0][1:]
        == distances("torusXD 2 4 2", "p")[0][1:]
        == [1, 2, 1, 1, 2, 3, 2]
    )


def test_a_table_of_every_pair_can_be_read_as_links_instead():
    assert distances("p,q,1\nq,r,1\np,r,5\n", processors_layout="edges") == LINE


def test_a_matrix_of_zeros_and_ones_may_be_links():
    text = ",p,q,r\np,0,1,0\nq,1,0,1\nr,0,1,0\n"
    assert question(GRAPH, processors=source(text)).option == "processors_layout"
    assert distances(text, processors_layout="edges") == LINE
    assert distances(text, processors_layout="matrix")[0] == [0, 1, 0]


def test_the_same_processor_distance_overrides_a_matrix_and_a_trivial_optimum_is_explained():
    text = ",p,q\np,0,3\nq,4,0\n"
    assert distances(text, same_processor_distance="max") == [[4, 3], [4, 4]]
    assert distances(text, same_processor_distance="0.5") == [[0.5, 3], [4, 0.5]]
    assert "everything on one processor" in said(read(GRAPH, processors=source(text)))
    assert "a number or max" in refusal(GRAPH, same_processor_distance="nan")


def test_disconnected_processors_are_explained():
    reading = read(GRAPH, processors=source("p,q\nr,s\n"))
    assert reading.instance.distance[0, 2] == math.inf
    assert "nothing leads from 'p' to 'r', 's'" in said(reading)


@pytest.mark.parametrize(
    ("text", "name", "message"),
    [
        ("p,q,-1\nq,r,1\n", "p.csv", "p.csv: Line 1: a link's length cannot be negative"),
        (",p,q,r\np,0,,2\nq,,0,1\nr,2,1,0\n", "p.csv", "from 'p' to 'q' is missing"),
        ("p,q,1\np,q,2\n", "p.csv", "Line 2: 'p' to 'q' has another distance"),
        ("varhcub", "p.tgt", "'varhcub' is not supported"),
        ("mesh2D 4", "p.tgt", "the file ends where a size should follow"),
        ("hcub 9", "p.tgt", "Too large"),
    ],
)
def test_bad_processor_files(text, name, message):
    assert message in refusal(GRAPH, processors=source(text, name))


COSTS = [[1, 2], [3, 4.5], [5, math.inf]]


@pytest.mark.parametrize(
    "text",
    [
        "process,P0,P1\na,1,2\nb,3,4.5\nc,5,forbidden\n",
        "Costs in ms\n\nTask; p1 ;P0\nc;inf;5\nB;4,5;3\na;2;1\n",
        "process,P1,P2\na,1,2\nb,3,4.5\nc,5,inf\n",
        "process,CPU,GPU\na,1,2\nb,3,4.5\nc,5,inf\n",
        "no,name,P0,P1,note\n1,a,1,2,x\n2,b,3,4.5,\n3,c,5,inf,y\n",
        ",0,1\na,1,2\nb,3,4.5\nc,5,inf\n",
        "task,2,1\na,2,1\nb,4.5,3\nc,inf,5\n",
        "P0 P1\na 1 2\nb 3 4.5\nc 5 inf\n",
        "0 1\na 1 2\nb 3 4.5\nc 5 inf\n",
        "P0,P1\n1,2\n3,4.5\n5,inf\n",
        "c,5,inf\na,1,2\nb,3,4.5\n",
        "1,2\n3,4.5\n5,inf\n",
        ",a,b,c\nP0,1,3,5\nP1,2,4.5,inf\n",
        "a 1 1\na 2 2\nb 1 3\nb 2 4.5\nc 1 5\nc 2 inf\n",
        "Cost,Processor,Process\n1,P0,a\n2,P1,a\n3,P0,b\n4.5,P1,b\ninf,P1,c\n5,P0,c\n",
    ],
)
def test_execution_tables(text):
    instance = read(GRAPH, processors="line:2", execution=source(text)).instance
    assert (instance.processes, instance.execution.tolist()) == (("a", "b", "c"), COSTS)


def test_numbered_processes_are_matched_by_name_not_by_row():
    instance = read(
        "1,2,1\n2,3,1\n", processors="line:2", execution=source("3,5,inf\n1,1,2\n2,3,4.5\n")
    ).instance
    assert instance.execution.tolist() == COSTS


def test_one_cost_a_process_holds_on_every_processor():
    for text in ("task,time\nb,2\na,1\nc,3\n", "1\n2\n3\n"):
        assert read(GRAPH, execution=source(text)).instance.execution.tolist() == [[k] * 8 for k in (1, 2, 3)]


def test_a_first_column_that_could_be_names_or_costs_is_asked_about():
    options = {"processors": "line:2", "execution": source("2,7\n1,8\n")}
    assert question("1,2,5\n", **options).option == "execution_layout"
    assert read("1,2,5\n", execution_layout="named", **options).instance.execution.tolist() == [
        [8, 8],
        [7, 7],
    ]


def test_an_execution_table_adds_lone_processes_to_an_edge_list_only():
    options = {"processors": "line:2", "execution": source("a,1,2\nz,3,4\nb,5,6\n")}
    reading = read("a,b,1\n", **options)
    assert (reading.instance.processes, reading.instance.execution[2].tolist()) == (("a", "b", "z"), [3, 4])
    assert "lone processes: 'z'" in said(reading)
    assert "no process 'z'" in refusal("graph { a -- b }", "g.dot", **options)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("a,1,2\nb,3,4\nx,5,6\n", "e.csv: There is no row for the process 'c'. The table has 'x' instead."),
        ("a,1,2\nb,3,4\nb,3,4\nc,5,6\n", "Line 3: 'b' has a row already"),
        ("a,1,2\nb,3,\nc,5,6\n", "Line 2, column 3: the number is missing"),
        ("a,1,2\nb,3,four\nc,5,6\n", "Line 2, column 3: 'four' is not a number"),
        (",P0,P1,P2\na,1,2,3\nb,1,2,3\nc,1,2,3\n", "3 processors, but there are 2"),
        (",P0,GPU\na,1,2\nb,3,4\nc,5,6\n", "no column for the processor 'P1'"),
        ("1,2\n3,4\n", "2 rows of costs for 3 processes"),
        ("a 1 1\na 2 2\nb 1 3\nb 2 4\nc 1 5\n", "no cost for 'c' on '2'"),
    ],
)
def test_bad_execution_tables(text, message):
    assert message in refusal(GRAPH, processors="line:2", execution=source(text, "e.csv"))


def test_options_replace_the_parts_of_a_saved_instance():
    costs = source("process,x,y\na,1,2\nb,3,4\nc,5,6\n")
    saved = write_json(read(GRAPH, processors=source("x,y,3\n"), execution=costs).instance)
    changed = read(saved, same_processor_distance=1).instance
    assert changed.distance.tolist() == [[1, 3], [3, 1]] and changed.topology is None
    swapped = read(saved, processors=source(",y,x\ny,0,7\nx,8,0\n")).instance
    assert (swapped.processors, swapped.distance.tolist()) == (("x", "y"), [[0, 8], [7, 0]])
    assert np.array_equal(swapped.execution, changed.execution)
    assert "for 2 processors, not 4" in str(question(saved, processors="mesh:2x2"))
    assert read(saved, processors="mesh:2x2", old_costs="keep").instance.execution[0].tolist() == [1, 2, 0, 0]
    assert read(write_json(read(GRAPH).instance), processors="ring:5").instance.topology.spec == "ring:5"
    assert "--weight has no effect" in said(read(saved, weight="size"))
    assert "cannot be given with it" in refusal("p 1 2 0 9\n2\n", "p.wcsp", processors="ring:2")
