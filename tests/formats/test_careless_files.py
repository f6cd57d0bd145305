"""Files that were pasted, patched or annotated on their way here."""

import pytest

from qsapviz.formats import write_json
from tests.formats.helpers import flows, read, refusal, said

EDGES = "from,to,flow\nnoë,zoë,3\nzoë,chloé,2\n"


def graph(reading):
    return reading.instance.processes, flows(reading)


@pytest.mark.parametrize(
    "text", [EDGES, "a\tb\t1\nb\tc\t2\n", "graph { a -- b }\n", write_json(read(EDGES).instance)]
)
def test_a_markdown_fence_is_not_content(text):
    assert graph(read(f"```text\n{text}```\n")) == graph(read(text))


def test_a_stray_byte_in_utf8_is_reported_and_garbles_no_name():
    damaged = EDGES.encode() + b"caf\xe9,x,1\n"
    assert "Line 4: these bytes are not utf-8" in refusal(damaged)
    assert "café" in read(damaged, encoding="cp1252").instance.processes


def test_a_weight_column_is_never_taken_for_the_targets():
    assert "'flow' is a weight, so the source or the target" in refusal("target,flow\nb,3\nc,2\nd,7\n")


def test_a_matrix_with_capital_headings_and_a_column_of_notes():
    reading = read(",A,B,C,Notes\na,0,1,0,first\nb,0,0,2,\nc,4,0,0,last one\n")
    assert graph(reading) == (("a", "b", "c"), [("a", "b", 1), ("b", "c", 2), ("c", "a", 4)])
    assert "Not used: the column 'Notes'" in said(reading)
