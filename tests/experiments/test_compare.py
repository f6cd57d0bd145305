"""Several bounds on several files: the command, the function, and the Gilmore-Lawler example."""

import csv
import itertools
import json
import math
import os
import shutil
import subprocess
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
import pytest

import qsapviz
from qsapviz.experiments.comparing import _built_in
from qsapviz.experiments.comparison import Best, Cell, Comparison, FileRow
from qsapviz.experiments.kept_comparison import from_payload, to_payload
from qsapviz.experiments.own_bounds import load_bound
from qsapviz.formats.samples import sample
from qsapviz.model import InputError, cost_of
from qsapviz.model.generators import generate
from qsapviz.views.experiments import comparison as words
from qsapviz.views.experiments import profiles
from tests.support import ROOT, awkward_instance, brute_force, shared

K4, LI_WINS = (ROOT / "sample_instances" / name for name in ("04-k4.json", "08-li-wins.json"))
GILMORE_LAWLER = f"{ROOT / 'examples' / 'gilmore_lawler.py'}:gilmore_lawler"
MINE = """
print("loading")

def cheapest(instance):
    print("working")
    return instance.execution.min(axis=1).sum()

def thirty(instance):
    return 30

def raises(instance):
    return {5: 1}[instance.n]

def hangs(instance):
    while instance.n == 4:
        pass
    return 2

def text(instance):
    return "3" if instance.n == 4 else 3
"""


def by_hand():
    def row(file, cost, *values):
        cells = {key: Cell(x, 0.001 * (k + 1)) for k, (key, x) in enumerate(zip(keys, values, strict=True))}
        return FileRow(file, (4, 6, 3), cells, Best(cost, True, 1e-9))

    keys = ("tree", "red", "ld")
    unread = FileRow("=c.json", cells=dict.fromkeys(keys, Cell()), error="Not JSON.")
    return Comparison(keys, (row("a_1 & <b>é.json", 100, 50, 90, 90), row("b", -10, -12, -11, -9), unread))


@pytest.mark.parametrize(
    ("ld", "lp", "level"),
    [(-27.0000001, -27, True), (13.49994, 13.5, True), (1.001, 1.004, False), (1e13, 1e13 + 1, False)],
)
def test_an_ascent_that_ends_a_hair_short_shares_the_win(ld, lp, level):
    row = FileRow("a", (4, 6, 3), {"ld": Cell(ld), "lp": Cell(lp)})
    assert row.winners == (["ld", "lp"] if level else ["lp"])


def test_gaps_wins_and_profiles_are_those_worked_out_by_hand():
    found = by_hand()
    assert found.invalid == ["ld"] and [row.winners for row in found.rows] == [["red", "ld"], ["red"], []]
    assert {key: (x.files, x.mean_gap, x.wins, x.sole_wins) for key, x in found.summary.items()} == {
        "tree": (2, 35, 0, 0),
        "red": (2, 10, 2, 1),
        "ld": (1, 10, 1, 0),
    }
    assert found.quality_profile("tree") == [(10, 50), (40, 100)]
    assert (found.quality_profile("red"), found.quality_profile("ld")) == ([(0, 100)], [(0, 50)])
    assert found.time_profile("red") == [(2, 100)]


def test_names_stay_text_in_every_file(tmp_path):
    found = by_hand()
    assert [row["file"] for row in csv.DictReader(words.as_csv(found).splitlines())][2] == "'=c.json"
    renamed = Comparison(("<i>&",), (replace(found.rows[0], cells={"<i>&": Cell(1.0, 1.0)}),))
    assert "<i>&" in [text.text for text in ElementTree.fromstring(profiles.profiles_svg(renamed)).iter()]
    assert "<i>" not in profiles.profile_figure(profiles.quality_profile(renamed)).data[0].name
    if not shutil.which("pdflatex"):
        pytest.skip("needs pdflatex")
    (tmp_path / "table.tex").write_text(words.as_latex(found))
    rules = r"\let\toprule\hline\let\midrule\hline\let\bottomrule\hline\let\addlinespace\relax"
    preamble = (
        rf"\documentclass{{article}}\IfFileExists{{booktabs.sty}}{{\usepackage{{booktabs}}}}{{{rules}}}"
    )
    (tmp_path / "paper.tex").write_text(preamble + r"\begin{document}\input{table}\end{document}")
    subprocess.run(["pdflatex", "-halt-on-error", "paper"], cwd=tmp_path, check=True, capture_output=True)


def test_a_kept_comparison_opens_whole():
    saved = json.loads((ROOT / "tests/experiments/saved/kept-comparison-v1.json").read_text(encoding="utf-8"))
    found = from_payload(saved)
    assert found.rows[0].bounds["ld"] == pytest.approx(25.5, abs=0.01) and found.rows[0].best.cost == 26
    assert found.rows[1].error and found.rows[2].bounds["red_p"] == math.inf
    assert json.loads(json.dumps(to_payload(found), allow_nan=False)) == saved
    for damaged in (None, saved | {"keys": ["mine"]}, saved | {"rows": [[1]]}):
        with pytest.raises(InputError, match="damaged"):
            from_payload(damaged)


def test_whatever_goes_wrong_costs_its_own_cell_only(tmp_path, qsapviz_command):
    (mine := tmp_path / "mine.py").write_text(MINE)
    (broken := tmp_path / "broken.json").write_text("{")
    bounds = [f"--bound={mine}:{name}" for name in ("cheapest", "thirty", "raises", "hangs", "text")]
    outputs = [f"--output={tmp_path / name}" for name in ("all.csv", "table.tex", "chart.svg")]
    status, out, err = qsapviz_command(
        "compare", K4, broken, LI_WINS, *bounds, *outputs, "--time-limit=1", "--workers=1", "--json"
    )
    found = json.loads(out)
    k4, unread, other = found["rows"]
    assert status == 0 and found["invalid"] == k4["invalid"] == ["thirty"] and other["invalid"] == []
    expected = {"tree": 20, "red": 24, "tree_p": 23, "red_p": 25, "li_red": 24, "ld_prime": 25, "ld": 25.5}
    expected |= {"lp": 23.5, "cheapest": 13, "thirty": 30, "raises": None, "hangs": None, "text": None}
    assert k4["bounds"] == pytest.approx(expected, abs=1e-3) and (k4["cost"], k4["gaps"]["cheapest"]) == (
        26,
        50,
    )
    assert k4["errors"] == {
        "raises": "raised KeyError: 4",
        "hangs": "took more than 1 s",
        "text": "returned '3', which is not a number",
    }
    assert "not valid JSON" in unread["error"] and set(unread["bounds"].values()) == {None}
    assert [other["bounds"][key] for key in ("raises", "hangs", "text")] == [1, 2, 3]
    assert found["summary"]["ld"]["wins"] == 2 and "thirty is not a lower bound" in err
    rows = list(csv.DictReader((tmp_path / "all.csv").read_text(encoding="utf-8").splitlines()))
    assert [row["red_p"] for row in rows] == ["25", "", "64"]
    assert r"\toprule" in (tmp_path / "table.tex").read_text() and (tmp_path / "chart.svg").stat().st_size


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["--output", "table.xlsx"], ".tex for a booktabs table"),
        (["--methods", "tree,best"], "'best' is no built-in bound"),
        (["--time-limit", "0"], "more than 0 seconds"),
        (["--bound", "absent.py:f"], "no such file"),
    ],
)
def test_a_wrong_option_is_refused_before_any_work(qsapviz_command, words, cause):
    status, out, err = qsapviz_command("compare", K4, *words)
    assert status != 0 and cause in err and not out


def test_an_input_is_not_written_over(tmp_path, qsapviz_command):
    (flows := tmp_path / "flows.csv").write_text("from,to,flow\na,b,1\n")
    status, _, err = qsapviz_command("compare", tmp_path / "*.csv", "--output", flows)
    assert status != 0 and "is an input" in err and flows.read_text().startswith("from")


def test_the_function_takes_functions_and_outlives_one_that_crashes():
    bounds = {"crashes": lambda instance: os._exit(1) if instance.n == 4 else 7, "<b>": lambda _: 1}
    found = qsapviz.compare([sample("k4"), LI_WINS], bounds, methods=[], workers=1)
    assert [row.bounds for row in found.rows] == [{"crashes": None, "<b>": 1}, {"crashes": 7, "<b>": 1}]
    assert "ended its process" in repr(found)
    assert "<b>" not in found._repr_html_() and "Performance profiles" in found._repr_html_()
    assert found.to_frame()["cost"].tolist() == [26, 71]


def test_gilmore_lawler_never_exceeds_the_optimum():
    bound = load_bound(GILMORE_LAWLER)
    for seed in range(40):
        instance = awkward_instance(seed)
        assert bound(instance) <= brute_force(instance) + 1e-9
    for seed in range(10):
        instance = replace(generate("general", 4, 6, 4 + seed % 2, seed), capacities=np.ones(4 + seed % 2))
        best = min(cost_of(instance, x).total for x in itertools.permutations(range(instance.p), 4))
        assert bound(replace(instance, capacities=None)) <= bound(instance) <= best


def test_gilmore_lawler_gives_the_published_value_on_nug12():
    nug12 = shared("public/capacities/nug12.dat")
    assert load_bound(GILMORE_LAWLER)(qsapviz.read(nug12, capacity="1")) == 493


def test_a_cell_says_when_its_method_stopped_early(monkeypatch):
    monkeypatch.setattr("qsapviz.search.bounds.linear._INTERIOR_VARIABLES", 0)
    monkeypatch.setattr("qsapviz.experiments.beyond.LP_ITERATIONS", 1)
    sizes = {"short": (20, 80, 5), "whole": (3, 3, 2)}
    rows = [
        FileRow(name, size, _built_in(generate("general", *size).graph, ("lp",), 1), Best(1e6))
        for name, size in sizes.items()
    ]
    found = from_payload(json.loads(json.dumps(to_payload(Comparison(("lp",), tuple(rows))))))
    assert [row["stopped_early"] for row in words.as_json(found)["rows"]] == [["lp"], []]
    assert [row[-1].endswith(" +") for row in words.figure_table(found, "value")[1:]] == [True, False]
    assert "+ stopped early" in words.marks(found) and words.as_latex(found).count("$^+$") == 1
