"""Whatever the bytes, the answer is an instance or a plain refusal."""

import gzip
import io
import subprocess
import sys
import tracemalloc
import zipfile

import pytest

from qsapviz.formats import Source
from qsapviz.model import InputError
from qsapviz.model.limits import MAX_ARCS, MAX_FILE_BYTES, MAX_PROCESSES
from tests.formats.helpers import read, refusal, source
from tests.support import ROOT

ENTITY = (
    '<?xml version="1.0"?><!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><graph><node id="&a;"/></graph></graphml>'
)
MANY = " ".join(map(str, range(600)))


@pytest.mark.parametrize(
    ("name", "text", "message"),
    [
        ("g.graph", "1000000000 1\n", "the limit is 20,000"),
        ("g.graph", "10 1000000000\n", "the limit is 200,000"),
        ("g.grf", "0\n10 1000000000\n0 000\n", "the limit is 200,000"),
        (
            "m.mtx",
            "%%MatrixMarket matrix coordinate real general\n9999999 9999999 0\n",
            "the limit is 20,000",
        ),
        ("m.mtx", "%%MatrixMarket matrix array real general\n20000 20000\n1\n", "the file ends"),
        ("p.wcsp", "p 2 100000 1 9\n100000 2\n2 0 1 0 0\n", "the limit is 256"),
        ("p.wcsp", "p 2 256 4000 9\n256 256\n" + "2 0 1 0 0\n" * 4000, "label entries"),
        ("p.uai", "MARKOV\n2\n256 256\n4000\n" + "2 0 1\n" * 4000, "label entries"),
        ("p.uai", "MARKOV\n99999999999\n2\n", "the limit is 20,000"),
        ("q.dat", "100000\n1 2 3 4\n", "Too large"),
        ("g.dot", f"digraph {{ {{{MANY}}} -> {{{MANY}}} }}", "the limit is 200,000"),
        ("g.graphml", ENTITY, "entities are refused"),
        (
            "g.gexf",
            ENTITY.replace('"aaaa"', 'SYSTEM "other.txt"').replace("graphml", "gexf"),
            "entities are refused",
        ),
        ("g.graphml", "<graphml>" + "<graph><node>" * 5000, "nested more than 100 deep"),
        ("g.gml", "graph [ " + "a [ " * 5000, "nested more than 100 deep"),
        ("g.dot", "graph " + "{" * 5000, "nested more than 100 deep"),
        ("g.col", "p edge 1000000000 1\n", "the limit is 20,000"),
        ("g.col", "p edge 9 1000000000\n", "the limit is 200,000"),
        ("g.net", "*Vertices 1000000000\n", "the limit is 20,000"),
        ("g.s6", ":~~??????", "Too large"),
        (
            "g.mmd",
            f"graph LR\n{MANY.replace(' ', ' & ')} --> {MANY.replace(' ', ' & ')}",
            "the limit is 200,000",
        ),
        (
            "p.cfn",
            "{problem {p <9} variables [256 256] functions ["
            + "{scope [0 1] defaultcost 0 costs []}" * 4000
            + "]}",
            "label entries",
        ),
        ("p.tgt", "deco 1 2 99999999", "cannot fit"),
        ("g.txt", "x = " + "(" * 5000, "nested more than 100 deep"),
        ("i.json", '{"a":' * 50_000, "nested too deeply"),
    ],
    ids=lambda value: value[:12],
)
def test_small_files_that_promise_too_much_are_refused_before_allocating(name, text, message):
    tracemalloc.start()
    try:
        assert message in refusal(text, name)
        assert tracemalloc.get_traced_memory()[1] < 20e6
    finally:
        tracemalloc.stop()


def test_long_files_are_refused_at_the_limits():
    chain = [f"t{i},t{i + 1},1\n" for i in range(MAX_PROCESSES)]
    assert read("".join(chain[:-1])).instance.n == MAX_PROCESSES
    assert "the limit is 20,000" in refusal("".join(chain))
    assert "the limit is 200,000" in refusal("a,b,1\n" * (MAX_ARCS + 1))
    assert "the limit is 200,000" in refusal(("1," * 499 + "1\n") * 500)
    assert "label entries" in refusal("".join(chain[:4000]), processors="mesh:16x16")
    assert "the limit is 256" in refusal("a,b,1\n", processors=source("".join(chain[:300])))


def test_too_many_processes_are_refused_before_the_rest_is_parsed():
    def records(n):
        return "[" + ", ".join(f"('t{k}', 't{k + 1}', {{'weight': 5}})" for k in range(n - 1))

    def variables(n):
        return "{problem {p <9} variables {" + " ".join(f"v{k} 2" for k in range(n)) + "} functions ["

    assert read(records(MAX_PROCESSES) + "]", "g.txt").instance.n == MAX_PROCESSES
    assert "the limit is 20,000" in refusal(records(MAX_PROCESSES + 1), "g.txt")
    assert "ends before its brackets" in refusal(variables(MAX_PROCESSES), "p.cfn")
    assert "the limit is 20,000" in refusal(variables(MAX_PROCESSES + 1), "p.cfn")


def test_a_column_of_zeros_does_not_put_off_the_refusal():
    message = refusal("from,to,kind,flow\n" + "a,b,0,3\n" * (2 * MAX_ARCS))
    assert f"at least {MAX_ARCS + MAX_PROCESSES + 1:,} arcs" in message


def test_what_only_looks_like_too_much_is_read():
    numbered = "id,flow,from,to\n" + "".join(f"{k},1,a{k % 7},b\n" for k in range(MAX_PROCESSES + 50))
    assert read(numbered).instance.n == 8
    exactly = "A title, with commas, 3\nfrom,to,flow\n" + "a,b,1\n" * MAX_ARCS + "a,b,0\n# a,b,1\nTotal,,9\n"
    assert len(read(exactly).instance.arcs) == MAX_ARCS


def test_the_size_limit_holds_for_files_and_for_what_they_unpack_to(tmp_path):
    with (tmp_path / "big.csv").open("wb") as stream:
        stream.truncate(MAX_FILE_BYTES + 1)
    with pytest.raises(InputError, match=r"big\.csv: Too large.*50 MB"):
        Source.from_path(tmp_path / "big.csv")
    spaces, packed = b" " * (MAX_FILE_BYTES + 1), io.BytesIO()
    with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        archive.writestr("xl/workbook.xml", spaces)
    for data in (spaces, gzip.compress(spaces, 1), packed.getvalue()):
        assert "50 MB" in refusal(data)


def test_paths_that_are_not_files(tmp_path):
    with pytest.raises(InputError, match="is a folder"):
        Source.from_path(tmp_path)
    with pytest.raises(InputError, match=r"absent\.csv: No such file"):
        Source.from_path(tmp_path / "absent.csv")


def test_importing_the_readers_loads_no_heavy_library():
    heavy = "{'pandas', 'networkx', 'scipy', 'numba', 'python_calamine'}"
    script = f"import sys, qsapviz.formats; print(sorted({heavy} & set(sys.modules)))"
    done = subprocess.run(
        [sys.executable, "-c", script], cwd=ROOT, capture_output=True, text=True, check=True
    )
    assert done.stdout.strip() == "[]"
