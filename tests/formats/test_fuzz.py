"""Our own test files, damaged at random: the only outcomes are an instance or a deliberate refusal."""

import os
import random
import re
from pathlib import Path

import numpy as np
import pytest

from qsapviz.model import InputError
from tests.formats.helpers import read, source
from tests.formats.test_cfn import cfn
from tests.formats.test_containers import PACKERS, cells, npy, ods
from tests.formats.test_kinds import SAME_AS_NAMED
from tests.formats.test_task_graphs import TGFF

ROUNDS = int(os.environ.get("QSAPVIZ_ROUNDS", "40"))
SEEDS = {
    **{file.name: file.read_text("utf-8") for file in sorted(Path(__file__).parent.glob("[cs]a[sv]e?/*"))},
    **SAME_AS_NAMED,
    "e.txt": "# c\n3 2\n1 2 5\n2 3 6\n",
    "m.csv": "0,1,2,3\n1,0,1,2\n2,1,0,1\n3,2,1,0\n",
    "long.txt": "a 1 1\na 2 2\nb 1 3\nb 2 4\n",
    "g.gml": 'graph [ node [ id 1 label "a" graphics [ x 1 y 2 ] ] node [ id 2 ]'
    " edge [ source 1 target 2 value 3 ] ]",
    "g.dot": 'strict digraph g { node [weight=2, pos="1,2"] a -> { b c } [weight=3]; subgraph s { d } }',
    "g.gexf": '<gexf><graph><nodes><node id="a"/></nodes>'
    '<edges><edge source="a" target="a"/></edges></graph></gexf>',
    "m.mtx": "%%MatrixMarket matrix array real symmetric\n2 2\n1\n2\n3\n",
    "g.graph": "3 2 11\n1 2 5\n1 1 5 3 6\n1 2 6\n",
    "g.grf": "0\n2 2\n1 111\n30 4 1 7 0\n0 5 1 7 30\n",
    "p.tgt": "tleaf 2 2 9 2 1",
    "p.uai": "MARKOV\n2\n2 2\n2\n1 0\n2 0 1\n2\n1 2\n4\n1 2 3 0\n",
    "q.dat": "2\n0 1\n1 0\n0 2 2 0\n",
    "d.tgt": "deco 1 2 3 0 2 2 0 1 1 1 1 1 9 9 1",
    "e.tgff": TGFF,
    "p.cfn": cfn(
        "f {scope [x y] costs g} g {scope [1 0] defaultcost 1 costs [0 1 7]} {scope [x y] type = params [0 1]}"
    ),
    "g.g6": ">>graph6<<DhC",
    "g.s6": ":Fa@x^",
    "m.net": "*Vertices 3 1\n*Matrix\n4 5\n*Arcslist\n1 2 3\n",
    "m.adjlist": "#x\n# GMT now\n#\na 1\nb {'weight': 2}\nb 0\n",
    "split.json": '{"columns": ["from", "to"], "index": [0], "data": [["a", "b"]]}',
    "columns.json": '{"from": {"0": "a", "1": "b"}, "to": {"0": "b", "1": "c"}}',
    "adjacency.json": '{"directed": false, "nodes": [{"id": 0}, {"id": 1}], "adjacency": [[{"id": 1}], [{"id": 0}]]}',
    "cytoscape.json": '{"elements": [{"data": {"id": "a"}}, {"data": {"source": "a", "target": "a"}}]}',
}
BINARY = {
    "a.npy": npy(np.eye(4)),
    "t.npy": npy(np.array([["a", "b"], ["b", "c"]])),
    "b.ods": ods(cells("a", "b", 2), (cells(2, times=3), 2)),
    **{f"e.{ending}": pack(b"a,b,1\n") for ending, pack in PACKERS.items()},
}
NOISE = [
    "",
    " ",
    "\n",
    "\t",
    *[
        ",",
        ";",
        '"',
        "'",
        "#",
        "-",
        "0",
        "1",
        "-1",
        "1e999",
        "inf",
        "nan",
        "x",
        "[",
        "]",
        "{",
        "}",
        "(",
        ")",
        "[]",
        "{}",
        "null",
        ":",
        "->",
        "²",
        "é",
        "\\",
        "999999999999999999999999999999",
    ],
]


def damaged(text, rng):
    """With a piece of noise put in, or a word or a line dropped, doubled or swapped."""
    for _ in range(rng.randint(1, 3)):
        if rng.random() < 0.5:
            at = rng.randrange(len(text) + 1)
            text = text[:at] + rng.choice(NOISE) + text[at + rng.choice([0, 1, 1, 3, 20, 999]) :]
        else:
            parts = re.split(rng.choice([r'("[^"]*"|[\w.]+)', r"(?<=\n)"]), text)
            parts[rng.randrange(len(parts))] = rng.choice([*parts, *NOISE])
            text = "".join(parts)
    return text


def check(file):
    for graph, options in (
        (file, {}),
        (source("a,b,1\n"), {"processors": file}),
        (source("a,b,1\n"), {"processors": "line:2", "execution": file}),
    ):
        try:
            assert read(graph.data, graph.name, **options).notes
        except InputError as error:
            assert error.__cause__ is None, (file.data, options)
            assert "\n" not in str(error)


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", SEEDS)
def test_damaged_text_never_crashes_a_reader(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        check(source(damaged(SEEDS[name], rng), name))


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("name", BINARY)
def test_damaged_bytes_never_crash_a_reader(name):
    rng = random.Random(name)
    for _ in range(ROUNDS):
        data = bytearray(BINARY[name])
        data[rng.randrange(len(data))] = rng.choice([0, 255, ord("9"), rng.randrange(256)])
        check(source(bytes(data[: rng.choice([None, None, rng.randrange(len(data))])]), name))
