"""The same text reads the same in Build, whose readers are in the browser, and in Open."""

import json
import math
import shutil
import subprocess
from pathlib import Path

import pytest

from qsapviz.formats.text.numerals import read_number
from qsapviz.model import InputError
from qsapviz.views.bundle import bundle
from tests.formats.helpers import flows, read
from tests.formats.test_kinds import ARROWS, NAMED, ROWS, each

pytestmark = pytest.mark.skipif(not shutil.which("node"), reason="needs Node.js")

CASES = json.loads(Path(__file__).with_name("typed_cases.json").read_text(encoding="utf-8"))
ARCS = '(text) => withoutZeroFlows(readEdges(text, "graph").arcs).map(({ a, b, value }) => [a, b, value])'


def in_build(function, inputs):
    """The results of a JavaScript function, with None where it refuses."""
    script = f"""{bundle("editor/edgetext").js}
      const all = Object.assign({{}}, ...Object.values(modules));
      const {{ readEdges, withoutZeroFlows, toText, fromText, readNumber, blockReadings, mistakeIn }} = all;
      const attempt = (input, result = null) => (mistakeIn(() => (result = ({function})(input))), result);
      const results = {json.dumps(inputs)}.map((input) => attempt(input));
      console.log(JSON.stringify(results, (_, x) => (x === Infinity ? "inf" : x)));"""
    return json.loads(subprocess.run(["node"], input=script.encode(), capture_output=True, check=True).stdout)


def in_open(function, inputs):
    def attempt(text):
        try:
            result = function(text)
        except InputError:
            return None
        return "inf" if result == math.inf else result

    return list(map(attempt, inputs))


def test_numbers():
    texts, meant = map(list, zip(*CASES["numbers"], strict=True))
    assert in_build("(text) => readNumber(text, true)", texts) == meant
    assert in_open(read_number, texts) == meant


def test_edge_lists():
    texts, meant = map(list, zip(*CASES["edges"], strict=True))
    assert in_build(ARCS, texts) == meant
    assert in_open(lambda text: list(map(list, flows(read(text, "file.txt")))), texts) == meant


def test_build_takes_a_block_that_does_not_look_like_a_matrix_as_open_does_once_told_so():
    texts = ["1 2 5\n2 3 4\n3 1 7", "0 1 5\n1 2 4\n2 0 7", "1.0 2.0\n2.0 3.0"]
    as_edges = in_open(lambda text: list(map(list, flows(read(text, "file.txt", layout="edges")))), texts)
    assert all(as_edges) and in_build(ARCS, texts) == as_edges


@pytest.mark.parametrize(
    ("text", "arcs"),
    [
        ("a b 2\nb c 0\nc d", [["a", "b", 2], ["b", "c", 0], ["c", "d", 1]]),
        ("a b 0\nb x 0\nx a 0", [["a", "b", 0], ["b", "x", 0]]),
    ],
)
def test_what_is_drawn_already_stays_and_raises_no_doubt(text, arcs):
    typed = """(text) => {
      const { names, arcs } = readEdges("a b 2\\nb c 0", "graph");
      const before = { arcs, nodes: [...names].map((name, k) => ({ name, point: [k, 0] })) };
      const [, , after] = fromText(text, { sheet: "graph", before, shown: before, centre: [0, 0], gap: 1 }).steps[0];
      return after.map(({ a, b, value }) => [a, b, value]);
    }"""
    assert in_build(typed, [text]) == [arcs]


def test_whatever_else_open_reads_is_read_alike_or_refused():
    patterns = ARROWS + ROWS
    found = dict(zip(patterns, in_build(ARCS, list(map(each, patterns))), strict=True))
    assert [pattern for pattern, arcs in found.items() if arcs and list(map(tuple, arcs)) != NAMED] == []
    assert all(found[pattern] for pattern in ARROWS if "MB" not in pattern and "label" not in pattern)


def test_pasted_blocks_have_every_reading_that_they_could_be_meant_in():
    texts, meant = map(list, zip(*CASES["blocks"], strict=True))
    values = "(text) => blockReadings(text).map(({ cells, mark }) => cells.map((row) => row.map(mark)))"
    assert in_build(values, texts) == meant


def test_any_names_come_back_from_the_list_that_build_writes():
    names = [
        "a-b",
        "1-2",
        "5",
        "1.",
        "from",
        "to",
        "table",
        "->",
        "-",
        "a b",
        "a:",
        "#x",
        "%",
        "'q'",
        'q"\\',
        "(a,b)",
    ]
    names += [
        "1.0",
        "a\r\nb",
        "a\\",
        '\\"',
        '"',
        "e\u0301",
        "任务",
        "a;b",
        "x=1",
        "Task 1",
        "a//b",
        "inf",
        "\U000f0000",
    ]
    drawings = [
        {"nodes": [{"name": name} for name in (a, b, lone)], "arcs": [{"a": a, "b": b, "value": value}]}
        for a in names
        for b in names
        for lone, value in (("c-d", 2.5), ("7", None), (f"{a}-{b}", -1e-7))
        if a != b and lone not in names
    ]
    reread = """(drawing) => {
      const { names, arcs } = readEdges(toText(drawing), "graph");
      return { nodes: [...names].map((name) => ({ name })), arcs: arcs.map(({ a, b, value }) => ({ a, b, value })) };
    }"""
    assert [x for x, y in zip(drawings, in_build(reread, drawings), strict=True) if x != y] == []


@pytest.mark.parametrize(
    ("text", "renamed"),
    [
        ("a b 2\nb c 1\nb x 2\nx e 1\ne g 7\nlone", {"x": "d"}),
        ("e g 7\nx e 9\nb x 2\nb c 1\na b 2\nx g 1\nlone", {"x": "d"}),
        ("a y 2\ny c 1\ny x 2\nx e 1\nalone", {"x": "d", "y": "b", "alone": "lone"}),
        ("a b 2\nb c 1\nc g 5\ne\nlone", {}),
        ("p q 2\nq r 8", {}),
    ],
)
def test_a_renamed_process_keeps_its_costs_whatever_else_was_typed(text, renamed):
    was = """(text) => {
      const { names, arcs } = readEdges("a b 2\\nb c 1\\nb d 2\\nd e 1\\nlone", "graph");
      const before = { arcs, nodes: [...names].map((name, k) => ({ name, point: [k, 0] })) };
      const [, nodes] = fromText(text, { sheet: "graph", before, shown: before, centre: [0, 0], gap: 1 }).steps[0];
      return Object.fromEntries(nodes.filter(({ name, was }) => name !== was).map(({ name, was }) => [name, was]));
    }"""
    assert in_build(was, [text]) == [renamed]
