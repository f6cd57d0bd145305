"""A person's own mapping, in every layout: read as it was meant, or asked about, and never as another one."""

import csv
import random
import shlex
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

import qsapviz
from qsapviz.api import reading
from qsapviz.formats import Ambiguous, ReadOptions, read_mapping, write_mapping_csv
from qsapviz.formats.opening.loading import preview_mapping
from qsapviz.formats.tables.roles import TableReading
from qsapviz.model import InputError
from qsapviz.model.cost import cost_of
from qsapviz.views.cells import cells_of, corrected
from tests.formats.helpers import read, source
from tests.formats.test_fuzz import damaged

HERE = Path(__file__).parent / "mappings"
with (HERE / "expected.tsv").open() as stream:
    EXPECTED = list(csv.DictReader(stream, delimiter="\t"))
NAMED = "from,to,flow\na,b,10\nb,c,20\nc,d,30\nd,a,5\n"
NUMBERED = "from,to,flow\n0,1,10\n1,2,20\n2,3,30\n3,0,5\n"


def mapped(text, graph=NAMED, processors="mesh:2x3", name="mine.txt", **options):
    instance = read(graph, processors=processors).instance
    return read_mapping(source(text.replace(" / ", "\n") + "\n", name), instance, ReadOptions(**options))


def answers(text, *context, **more):
    """The mapping that each answer to the question gives."""
    with pytest.raises(Ambiguous) as caught:
        mapped(text, *context, **more)
    question = caught.value
    return [mapped(text, *context, **more, **{question.option: x}).mapping.tolist() for x in question.choices]


@pytest.mark.parametrize("row", EXPECTED, ids=lambda row: row["arguments"].split()[1])
def test_the_examples(row, monkeypatch):
    monkeypatch.chdir(HERE)
    graph, file, *flags = shlex.split(row["arguments"])
    options = {flag[2:].replace("-", "_"): value for flag, value in zip(flags[::2], flags[1::2], strict=True)}
    instance = reading(graph, **options).instance
    try:
        found = [read_mapping(file, instance)]
    except Ambiguous as question:
        assert row["outcome"] == "read or ask"
        found = [read_mapping(file, instance, ReadOptions(mapping_roles=x)) for x in question.choices]
    assert not row["cost"] or float(row["cost"]) in [cost_of(instance, x.mapping).total for x in found]


LAYOUTS = [
    "task,x,y / a,2,0 / b,0,0 / c,1,1 / d,2,0",
    "task,x,y / a,0,2 / b,0,0 / c,1,1 / d,0,2",
    "col;row;job / 3;1;a / 1;1;b / 2;2;c / 3;1;d",
    "x,y / 2,0 / 0,0 / 1,1 / 2,0",
    'task,place / a,"(0, 2)" / b,"(0, 0)" / c,"(1, 1)" / d,"(0, 2)"',
    ",P0,P1,P2,P3,P4,P5 / a,0,0,1,0,0,0 / b,1,0,0,0,0,0 / c,0,0,0,0,1,0 / d,0,0,1,0,0,0",
    "task,P0,P2,P4,note / a,,x,,fast / b,x,,, / c,,,x, / d,,X,,",
    "0 0 1 0 0 0 / 1 0 0 0 0 0 / 0 0 0 0 1 0 / 0 0 1.0 0 -0.0 0",
    "core,a,b,c,d / P0,0,1,0,0 / P2,1,0,0,1 / P4,0,0,1,0",
    "0 1 0 0 / 0 0 0 0 / 1 0 0 1 / 0 0 0 0 / 0 0 1 0 / 0 0 0 0",
    "  P0 P2 P4 / a 0 1 0 / b 1 0 0 / c 0 0 1 / d 0 1 0",
    "task,core,value / a,P0,0 / a,P2,1 / b,P0,1 / b,P2,0 / c,P4,1 / d,P2,1",
    "P0: b / P2: a d / P4: c",
    "P0: b / P1: / P2: a, d / P4: c",
    "core,tasks / 0,b / 2,a d / 4,c",
    "P0,b / P2,a,d / P4,c",
    '{"P0": ["b"], "P2": ["a", "d"], "P4": ["c"]}',
    "2,a / 0,b / 4,c / 2,d",
    "a=P2 / b=P0 / c=P4 / d=P2",
    "rank a=P2 slot=0 / rank b=+P0 slot=0 / rank c=P4 slot=0:1 / rank d=P2 slot=1",
    "task,load,core / a,1,2 / b,3,0 / c,2,4 / d,1,2",
    ",task,where / 0,a,2 / 1,b,0 / 2,c,4 / 3,d,2",
    "a,core 2 / b,core 0 / c,core 4 / d,core 2",
    "mapper 1.2, 4 tasks on 6 cores / Solving... done / task core / a 2 / b 0 / c 4 / d 2 / Time: 0.2 s / Bye",
    "a 2 / b 0 / c 4 / d 2 / dtype: int64",
    "   core / a 2 / b 0 / c 4 / d 2",
    "0,1 / a,2 / b,0 / c,4 / d,2",
    "0 / 2 / 0 / 4 / 2",
    "task,core / -,- / a,2 / b,0 / c,4 / d,2",
    "155.0 / a 2 / b 0 / c 4 / d 2",
    "x,y / a,2 / b,0 / c,4 / d,2",
]


@pytest.mark.parametrize("text", LAYOUTS)
def test_layouts(text):
    assert mapped(text).mapping.tolist() == [2, 0, 4, 2]


@pytest.mark.parametrize(
    ("text", "name"),
    [
        ("core,rank / 0,2 / 1,0 / 2,1 / 3,3", "mine.csv"),
        ("Node,Thread / 0,2 / 1,0 / 2,1 / 3,3", "mine.csv"),
        ("task / 2 / 0 / 1 / 3", "mine.csv"),
        ("cpu / 1 / 2 / 0 / 3", "mine.csv"),
        ("P0 2 / P1 0 / P2 1 / P3 3", "mine.txt"),
        ("# core rank / 0 2 / 1 0 / 2 1 / 3 3", "mine.txt"),
        ("core 0: task 2 / core 1: task 0 / core 2: task 1 / core 3: task 3", "mine.txt"),
        ("2,0-1,3", "MPICH_RANK_ORDER"),
        ("2,0 / 1,3", "MPICH_RANK_ORDER.Grid"),
        ("1 / 2 / 0 / 3", "g.graph.part.4"),
        ("4 / 0 1 / 1 2 / 2 0 / 3 3", "g.map"),
        ("task,core / 1,1 / 2,2 / 3,0 / 4,3", "mine.csv"),
    ],
)
def test_something_shows_which_side_is_which(text, name):
    assert mapped(text, NUMBERED, "line:4", name).mapping.tolist() == [1, 2, 0, 3]


@pytest.mark.parametrize(
    "text",
    [
        "0,1 / 1,2 / 2,0 / 3,3",
        "node,rank / 0,2 / 1,0 / 2,1 / 3,3",
        ",rank / 0,1 / 1,2 / 2,0 / 3,3",
        "wer,wo / 0,1 / 1,2 / 2,0 / 3,3",
        "2 0 1 3",
        "rank / 2 / 0 / 1 / 3",
        "[2, 0, 1, 3]",
        "0 1 0 0 / 0 0 1 0 / 1 0 0 0 / 0 0 0 1",
    ],
)
def test_a_permutation_that_could_be_its_inverse_is_asked_about(text):
    assert sorted(answers(text, NUMBERED, "line:4")) == [[1, 2, 0, 3], [2, 0, 1, 3]]


def test_other_doubts():
    assert answers("task,node,core / a,0,1 / b,0,0 / c,1,1 / d,1,0") == [[1, 0, 1, 0], [0, 0, 1, 1]]
    assert [2, 0, 4, 2] in answers("a 0 2 / b 0 0 / c 1 1 / d 0 2")
    assert answers("2 0 3 1", NUMBERED, "line:2") == [[0, 1, 0, 1]]
    machine = source("from,to,length\ncpu,gpu,1\ngpu,dsp,5\n")
    assert answers("a,1 / b,2 / c,2 / d,1", NAMED, machine) == [[1, 2, 2, 1], [0, 1, 1, 0]]
    assert answers("1,1 / 2,3 / 3,3 / 4,2") == [[1, 3, 3, 2], [0, 2, 2, 1]]


def test_x_and_y_are_asked_about_only_where_their_order_changes_the_cost():
    text = "task,x,y\na,0,0\nb,1,0\nc,1,1\nd,0,1\n"
    assert mapped(text, processors="mesh:2x2").mapping.tolist() == [0, 1, 3, 2]
    uneven = read(NAMED, processors="mesh:2x2", execution=np.arange(16).reshape(4, 4) ** 2).instance
    with pytest.raises(Ambiguous):
        read_mapping(source(text), uneven)


def test_data_in_memory_is_indexed_by_process():
    instance, meant = read(NUMBERED, processors="line:4").instance, [1, 2, 0, 3]
    forms = [
        meant,
        np.array(meant),
        dict(enumerate(meant)),
        pd.Series(meant),
        list(enumerate(meant)),
        np.eye(4)[meant],
    ]
    for form in (*forms, source(write_mapping_csv(instance, meant))):
        assert read_mapping(form, instance).mapping.tolist() == meant


@pytest.mark.parametrize("flow_matrix", ["first", "second"])
@pytest.mark.parametrize(
    "solution", [" 5  90\n 3  1  2  5  4\n", "5 90\n3 1 2\n5 4\n", "5 90\n2 3 1 5 4\n", "5 90\n3,1,2,\n5,4\n"]
)
def test_a_qaplib_solution_has_the_cost_that_it_states(flow_matrix, solution):
    instance = qsapviz.read(HERE / "five.dat", capacity=1, flow_matrix=flow_matrix)
    given = read_mapping(source(solution, "five.sln"), instance)
    assert (cost_of(instance, given.mapping).total, given.warnings) == (90, ())


def test_a_qaplib_solution_with_another_cost_follows_the_matrices():
    instance = qsapviz.read(HERE / "five.dat", capacity=1, flow_matrix="second")
    given = read_mapping(source("5 45\n3 1 2 5 4\n"), instance, ReadOptions(flow_matrix="second"))
    assert cost_of(instance, given.mapping).total == 90
    assert "gives its cost as 45, but on this instance it costs 90" in given.warnings[0]


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("task,core,n / a,0,1 / b,9,1 / c,1,2 / d,1,0", "Unknown processors: '9'"),
        ("a,P0,1 / b,P1,1 / c,Q1,2 / d,P1,0", "Unknown processors: 'Q1'"),
        (
            "task,P0,P1 / a,1,0 / b,1,1 / c,0,1 / d,0,1",
            "Line 3: a process needs a 1 for one processor, not for 2",
        ),
        ("task,P0,P1 / a,1,3 / b,2,1 / c,0,1 / d,4,1", "Line 2: '3' is neither 0 nor 1"),
        ("task,x,y / a,0,0 / b,1,0 / c,7,1 / d,0,1", r"'\(1, 7\)'. The processors are mesh:2x3"),
        (
            "rank a=n9 slot=0 / rank b=P0 slot=0 / rank c=P4 slot=0 / rank d=P2 slot=1",
            "Unknown processors: 'n9'",
        ),
        ("z,0 / a,0 / b,1 / c,1 / d,0", "Unknown processes: 'z'"),
        ("a,0 / b,1 / c,1 / d,0 / z,0", "Unknown processes: 'z'"),
        ("task,x,y / a,0, / b,1, / c,1, / d,0,", "Unknown processors"),
        ("w,0 / x,1 / y,1 / z,0", "Missing processes"),
        ("P0: a b / P1: c", "Missing processes: 'd'"),
        ("0 1 / 1 0", "Missing processes"),
    ],
)
def test_a_slip_is_an_error_and_not_another_mapping(text, message):
    with pytest.raises(InputError, match=message):
        mapped(text)


def test_what_is_left_out_or_renumbered_is_said():
    given = mapped("task,load,core / 1,7,1 / 2,7,6 / 3,7,2 / 4,7,2")
    assert given.left_out == ("mine.txt: Not used: the column 'load'.",)
    assert "processes are taken as numbered from 1, so 1 is 'a'" in " ".join(given.notes)
    assert "processors are taken as numbered from 1, so 1 is 'P0'" in " ".join(given.notes)
    assert "not from 'host'" in mapped("task,host,core / a,n1,0 / b,n1,1 / c,n2,0 / d,n2,1").warnings[0]


@pytest.mark.parametrize("seed", range(2))
def test_damage_and_clicks_give_a_mapping_a_question_or_a_plain_refusal(seed):
    rng = random.Random(seed)
    instance = read(NAMED, processors="mesh:2x3").instance
    for text in LAYOUTS:
        text = text.replace(" / ", "\n")
        file, roles = source(damaged(text, rng) if seed else text, "mine.txt"), TableReading()
        for _ in range(4):
            result = preview_mapping(file, instance, ReadOptions(mapping_roles=str(roles) or None))
            assert "cannot be read (" not in str(result.outcome), (file.data, str(roles))
            if not result.tables:
                break
            cells = cells_of(*result.tables["mapping"])
            kind = rng.choice(["row", "column", "column", "layout", "transpose"])
            lines, choices = cells.get(f"{kind}s", [{}]), cells.get(f"{kind}Roles", cells["layouts"])
            click = {"kind": kind, "at": rng.choice(lines).get("at"), "role": rng.choice(choices)["role"]}
            roles = corrected(roles, cells, "mapping", click)
