"""``qsapviz find``."""

import json

import qsapviz
from tests.support import brute_force


def test_what_is_found_is_written_and_has_those_values(qsapviz_command, tmp_path):
    target = tmp_path / "found.json"
    status, out, _ = qsapviz_command(
        "find", "tree > li_red", "--output", target, "--json", "--time-limit", "inf"
    )
    answer, instance = json.loads(out), qsapviz.read(target)
    assert status == 0 and answer["found"] and not answer["impossible"]
    assert answer["values"].items() >= {**qsapviz.bounds(instance), "optimum": brute_force(instance)}.items()
    assert answer["values"]["tree"] > answer["values"]["li_red"]


def test_the_exit_status_tells_a_proof_from_none_found(qsapviz_command, tmp_path):
    target = tmp_path / "found.json"
    status, out, _ = qsapviz_command("find", "tree > red", "--output", target, "--json")
    assert status == 0 and json.loads(out)["impossible"] and not json.loads(out)["found"]
    status, out, _ = qsapviz_command("find", "red > tree", "--output", target, "--time-limit", "0")
    assert status == 1 and out.startswith("None found") and not target.exists()
    status, _, error = qsapviz_command("find", "red > tree", "--output", tmp_path / "found.doc")
    assert status == 2 and "found.doc" in error


def test_a_bound_in_a_file_may_print(qsapviz_command, tmp_path):
    (tmp_path / "mine.py").write_text(
        "print('loading')\ndef mine(x):\n    print(x.n)\n    return x.execution.sum()"
    )
    given = "find", "mine > optimum", "--bound", f"{tmp_path / 'mine.py'}:mine", "--time-limit", "inf"
    status, out, _ = qsapviz_command(*given, "--json")
    assert status == 0 and json.loads(out)["values"]["mine"] == 1
    assert "mine is not a lower bound" in qsapviz_command(*given)[1]
