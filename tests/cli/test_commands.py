"""The ``qsapviz`` command and the Python functions."""

import csv
import io
import json
import re
import socket
import subprocess
import sys
from dataclasses import replace

import pytest

import qsapviz
from qsapviz.resources import SAMPLES
from qsapviz.search import METHODS
from tests.support import brute_force, shared

K4 = SAMPLES / "04-k4.json"
FIVE = ["tree", "red", "tree_p", "red_p", "li_red"]


@pytest.fixture
def run(qsapviz_command, monkeypatch, tmp_path):
    """The command, in a folder of its own."""
    monkeypatch.chdir(tmp_path)
    (tmp_path / "chain.csv").write_text("from,to,flow\na,b,3\nb,c,2\nc,b,1\n")
    return qsapviz_command


def test_solve_prints_one_json_object(run):
    status, out, _ = run("solve", K4, "--json")
    found, instance = json.loads(out), qsapviz.read(K4)
    assert status == 0
    assert [found[key] for key in ("processes", "arcs", "processors", "reducible")] == [
        4,
        6,
        instance.p,
        False,
    ]
    assert list(found["bounds"]) == [*FIVE, "ld_prime", "ld", "lp", "sdp", "wide"]
    assert (found["cost"], found["lower_bound"], found["optimal"]) == (brute_force(instance),) * 2 + (True,)
    indices = [instance.processors.index(found["mapping"][name]) for name in instance.processes]
    assert qsapviz.cost_of(instance, indices).total == found["cost"]


def test_bounds_prints_the_five_alone(run):
    found = json.loads(run("bounds", K4, "--json")[1])
    assert list(found) == ["processes", "arcs", "processors", "reducible", "bounds", "seconds"]
    assert found["bounds"] == dict(qsapviz.bounds(K4))
    assert "LI_Red  24" in run("bounds", K4)[1]


@pytest.mark.parametrize(("name", "optimum"), [("vopd", 3993), ("pip", 640)])
def test_real_edge_lists_with_the_defaults(run, name, optimum):
    found = json.loads(run("solve", shared(f"public/edge_csv/{name}.csv"), "--json")[1])
    assert (found["cost"], found["optimal"], found["processors"]) == (optimum, True, 8)


def test_the_input_options_and_the_mapping_file(run, tmp_path):
    (tmp_path / "costs.csv").write_text("process,P0,P1\nc,9,1\nb,3,4\na,1,8\n")
    options = ["--processors", "line:2", "--execution", "costs.csv", "--same-processor-distance", "0"]
    status, out, notes = run("solve", "chain.csv", *options, "--mapping-csv", "mapping.csv")
    assert (status, "Cost 8, lower bound 8" in out, "matched to processes by name" in notes) == (
        0,
        True,
        True,
    )
    with open(tmp_path / "mapping.csv", encoding="utf-8-sig") as file:
        assert [row[:2] for row in csv.reader(file)][1:] == [["a", "P0"], ["b", "P0"], ["c", "P1"]]


def test_what_is_infeasible_or_does_not_apply_is_null(run, tmp_path):
    data = json.loads(K4.read_text())
    data["arcs"][0]["flow"] = -1
    (tmp_path / "negative.json").write_text(json.dumps(data))
    bounds = json.loads(run("bounds", "negative.json", "--json")[1])["bounds"]
    assert [key for key in FIVE if bounds[key] is None] == ["tree", "red"]
    data["execution"][0] = [None] * len(data["processors"])
    (tmp_path / "none.json").write_text(json.dumps(data))
    found = json.loads(run("solve", "none.json", "--json")[1])
    assert [found[key] for key in ("status", "cost", "mapping", "optimal")] == [
        "infeasible",
        None,
        None,
        False,
    ]


@pytest.mark.parametrize(
    ("options", "start"),
    [
        (["out.html"], "<!doctype html>"),
        (["out.html", "--handout", "worksheet"], "<!doctype html>"),
        (["out.tex"], r"\documentclass"),
    ],
)
def test_export_writes_the_hand_out(run, tmp_path, options, start):
    assert run("export", K4, "--output", *options)[0] == 0
    text = (tmp_path / options[0]).read_text(encoding="utf-8")
    assert text.startswith(start)
    assert ("Answer key" in text) == (options != ["out.html"])


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["solve", "absent.csv"], "absent.csv"),
        (["solve", "."], "folder"),
        (["solve", "chain.csv", "--processors", "mesh:0x4"], "at least 1"),
        (["solve", "chain.csv", "--processors", "mesh:99x99"], "256"),
        (["solve", "chain.csv", "--same-processor-distance", "far"], "'far'"),
        (["solve", "chain.csv", "--time-limit", "-1"], "--time-limit must be at least 0"),
        (["solve", "chain.csv", "--engine", "cplex"], "Unknown engine"),
        (["solve", "chain.csv", "--methods", "sdp,magic"], "Unknown method 'magic'"),
        (["solve", "chain.csv", "--mapping-csv", "no/where.csv"], "folder does not exist"),
        (["solve", "chain.csv", "--mapping-csv", "chain.csv"], "is an input"),
        (["solve", "chain.csv", "--workers", "0"], "number of workers"),
        (["convert", "chain.csv", "--output", "out.pdf"], "must end in one of .json"),
        (["convert", "chain.csv", "--output", "chain.csv"], "is an input"),
        (["vary", "chain.csv", "--over", "speed"], "flow:FROM,TO"),
        (["vary", "chain.csv", "--from", "2", "--to", "1"], "must start below its end"),
        (["vary", "chain.csv", "--to", "nan"], "not nan"),
        (["export", "chain.csv", "--output", "out.pdf"], "must end in .html"),
    ],
)
def test_bad_input_is_one_message_and_status_2(run, words, cause):
    status, out, message = run(*words)
    assert (status, out, message.count("\n")) == (2, "", 1)
    assert cause in message


def test_a_port_in_use_is_named(run):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        status, _, message = run("app", "--port", taken.getsockname()[1])
    assert (status, "Cannot listen on 127.0.0.1" in message) == (2, True)


def test_the_python_functions_need_no_streamlit_and_are_not_shadowed():
    script = (
        "import sys, qsapviz\n"
        "for _ in range(2):\n"
        "    i = qsapviz.read(sys.argv[1])\n"
        "    print(qsapviz.bounds(i)['li_red'], qsapviz.trace(i).value, qsapviz.solve(i).cost)\n"
        "print('streamlit' in sys.modules)"
    )
    out = subprocess.check_output([sys.executable, "-c", script, K4], text=True)
    assert out.split() == ["24.0", "24.0", "26.0"] * 2 + ["False"]


def test_the_mapping_file_tells_a_spreadsheet_its_encoding(run, tmp_path):
    (tmp_path / "names.csv").write_text("from,to,flow\nŁódź,東京,3\n", encoding="utf-8")
    assert run("solve", "names.csv", "--mapping-csv", "mapping.csv")[0] == 0
    written = (tmp_path / "mapping.csv").read_text(encoding="utf-8")
    assert written.startswith("\ufeff") and "東京" in written


@pytest.mark.parametrize("flags", [[], ["--json"]])
def test_a_cost_that_reaches_the_upper_bound_of_a_file_is_said_once(run, tmp_path, flags):
    (tmp_path / "p.wcsp").write_text("p 2 2 2 10\n2 2\n1 0 6 0\n1 1 6 0\n")
    status, out, notes = run("solve", "p.wcsp", *flags)
    assert (status, (out + notes).count("reaches the file's upper bound")) == (0, 1)
    assert not flags or json.loads(out)["cost"] == 12


@pytest.mark.parametrize("methods", ["sdp", "sdp,wide"])
def test_methods_run_alone(run, methods):
    found = json.loads(run("solve", K4, "--methods", methods, "--time-limit", 300, "--json")[1])["bounds"]
    computed = {key: value for key, value in found.items() if value is not None}
    assert list(computed) == methods.split(",")
    assert max(computed.values()) <= brute_force(qsapviz.read(K4))


def test_a_bound_that_was_not_computed_is_told_from_one_that_does_not_apply(run):
    out = run("solve", K4, "--methods", ",".join([*FIVE, "ld_prime", "ld"]))[1]
    assert "Not computed in this run: SDP, Wide." in out


@pytest.mark.parametrize("encoding", ["cp1252", "cp437", "ascii"])
def test_output_that_is_not_unicode_spells_our_signs_and_keeps_names_apart(
    run, monkeypatch, tmp_path, encoding
):
    def printed(*words):
        stream = io.TextIOWrapper(io.BytesIO(), encoding, write_through=True)
        with monkeypatch.context() as patch:
            patch.setattr(sys, "stdout", stream)
            patch.setattr(sys, "stderr", stream)
            run(*words)
        return stream.buffer.getvalue().decode(encoding)

    solved = printed("solve", K4)
    assert "LD'" in solved
    for text in (solved, printed("experiment", "--help"), printed("solve", "--help")):
        assert text and not re.search(r"\\[ux]", text)
    (tmp_path / "names.csv").write_text("from,to,flow\n東,京,3\n京,λρ,1\n", encoding="utf-8")
    assert {"\\u6771", "\\u4eac", "\\u03bb\\u03c1"} <= set(printed("solve", "names.csv").split())


def test_solve_shows_loads_against_capacities_or_says_why_nothing_fits(run):
    options = ["chain.csv", "--processors", "line:3", "--same-processor-distance", "0"]
    found = json.loads(run("solve", *options, "--capacity", 2, "--workers", 1, "--json")[1])
    assert (found["cost"], sorted(found["loads"].values()), found["notes"][-1][:4]) == (3, [0, 1, 2], "Wide")
    assert found["capacities"] == {"P0": 2, "P1": 2, "P2": 2}
    assert re.search(r"P\d  2 of 2", run("solve", *options, "--capacity", 2)[1])
    assert (
        "Infeasible: 3 processes, 2 places."
        in run("solve", "chain.csv", "--processors", "line:2", "--capacity", 1)[1]
    )
    for flags in ([], ["--json"]):
        assert re.search(
            "Everything runs on one processor.* --capacity even", run("solve", *options, *flags)[1]
        )


def test_help_has_a_commands_own_options_first_and_every_method(run):
    text = run("solve", "--help")[1]
    places = [
        text.index(x)
        for x in ("--workers", "--help", "Processors and costs:", "--capacity", "Reading the files:")
    ]
    assert places == sorted(places) and text.index("--layout") > places[-1]
    assert ", ".join(METHODS) in " ".join(text.split())


def test_score_costs_a_mapping_beside_the_best(run, tmp_path):
    (tmp_path / "mine.csv").write_text("task,core\nc,P1\na,P0\nb,P2\n")
    words = ["score", "chain.csv", "mine.csv", "--processors", "line:3"]
    found = json.loads(run(*words, "--json")[1])
    # a-b sends 3 over both links, and b-c 3 over the second. At best every flow goes one link.
    assert [found[key] for key in ("cost", "communication", "gap", "optimal")] == [9, 9, 3, False]
    assert found["busiest_link"] == {"between": ["P1", "P2"], "flow": 6}
    assert found["best"]["cost"] == found["lower_bound"] == 6
    assert found["differing"] == [i for i in "abc" if found["mapping"][i] != found["best"]["mapping"][i]]
    assert "This mapping costs 9, which is 3 more than the optimum, 6." in run(*words)[1]

    (tmp_path / "mine.csv").write_text("task,core\nc,P1\na,P1\nb,P2\n")
    found = json.loads(run(*words, "--capacity", 1, "--json")[1])
    assert [found[key] for key in ("cost", "fits", "overloaded", "optimal")] == [6, False, ["P1"], False]
    (tmp_path / "mine.csv").write_text("task,core\nc,P1\na,P1\nz,P2\n")
    status, out, message = run(*words)
    assert (status, out) == (2, "") and "'z'" in message and "'b'" in message


def test_vary_gives_pieces_whose_mappings_are_optimal(run):
    path = SAMPLES / "01-three-reductions.json"
    found = json.loads(run("vary", path, "--over", "communication", "--from", 0, "--to", 3, "--json")[1])
    instance, pieces = qsapviz.read(path), found["pieces"]
    assert [x["from"] for x in pieces] == [0, *(x["to"] for x in pieces[:-1])] and pieces[-1]["to"] == 3
    for piece in pieces:
        cost = qsapviz.cost_of(instance, piece["mapping"])
        for x in (piece["from"], piece["to"]):
            weighed = replace(instance, arcs=tuple(arc._replace(flow=arc.flow * x) for arc in instance.arcs))
            assert cost.execution + x * cost.communication == pytest.approx(brute_force(weighed))
    assert f"changes {len(pieces) - 1} times from 0 to 3" in run("vary", path)[1]


def test_convert_writes_by_the_ending_and_says_what_is_left_out(run, tmp_path):
    for name in ("a.json", "a.GraphML", "a.wcsp"):
        status, _, notes = run("convert", K4, "--capacity", 2, "--output", name)
        back = qsapviz.read(tmp_path / name)
        assert (status, brute_force(back)) == (0, 26)
        assert back.capacitated == ("capacities are left out" not in notes) == (name != "a.wcsp")
    for name, start in (
        ("a.csv", "source,"),
        ("distances.csv", "distance,"),
        ("a-execution.csv", "process,"),
    ):
        run("convert", K4, "-o", name)
        assert (tmp_path / name).read_text().startswith(start)
