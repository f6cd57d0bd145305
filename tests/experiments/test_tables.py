import re
import statistics

import numpy as np
import pytest

from qsapviz.experiments.cases import build
from qsapviz.experiments.claims import FAILS, HOLDS, MOSTLY, UNTESTED, Tally, judge
from qsapviz.experiments.tables import GAP_CLOSED, PRINTED, Entry, agreements, compare, lines, paper_tables
from qsapviz.experiments.trials import Spread, measure
from qsapviz.model import InputError
from qsapviz.views.experiments.reports import tables_report
from qsapviz.views.experiments.tables import table_html
from tests.support import is_reducible, shared


def rerun(table, wanted, **settings):
    return [measure(trial) for trial in paper_tables([table], **settings).trials if wanted(trial.case)]


@pytest.fixture(scope="module")
def table_3_p32():
    return rerun(3, lambda case: case.p == 32)


def test_partition_and_li_bounds_are_within_8_per_cent_of_print(table_3_p32):
    laid = lines(compare(table_3_p32), 3)
    for m in (200, 350, 625):
        for key in ("tree_p", "red_p", "li_red"):
            entry = laid[m, 32][key]
            assert entry.computed.instances == 10
            assert entry.computed.mean == pytest.approx(entry.printed, rel=0.08)


def test_a_comparison_has_the_mean_the_spread_and_the_relative_difference(table_3_p32):
    values = [result.values["red"] for result in table_3_p32 if result.trial.case.m == 200]
    comparison = compare(table_3_p32)
    entry = lines(comparison, 3)[200, 32]["red"]
    assert entry.computed == pytest.approx((statistics.mean(values), statistics.stdev(values), 10))
    assert entry.difference == pytest.approx(100 * (statistics.mean(values) - 366) / 366)
    assert lines(comparison, 3)[200, 8]["red"] == Entry(310.6, None)
    assert agreements(comparison)[3]["red_p"][2:] == (3, 3)
    assert compare(reversed(table_3_p32)) == comparison


def test_the_page_and_the_terminal_show_computed_beside_printed(table_3_p32):
    comparison = compare(table_3_p32)
    mean = f"{lines(comparison, 3)[200, 32]['red_p'].computed.mean:.1f}"
    html, text = table_html(comparison, 3), "\n".join(tables_report(table_3_p32))
    assert all(figure in shown for figure in (mean, "1263.8") for shown in (html, text))
    assert html.count("✓") == 9 and "9 of 15" in text
    assert "Table 4" not in text


def test_lightest_first_brings_tree_and_red_nearer_to_print(table_3_p32):
    lightest = rerun(3, lambda case: (case.m, case.p) == (200, 32), order="lightest")
    heavy, light = (lines(compare(results), 3)[200, 32] for results in (table_3_p32, lightest))
    assert all(abs(light[key].difference) < 20 < heavy[key].difference for key in ("tree", "red"))
    assert light["li_red"] == heavy["li_red"]


def test_the_pairing_rule_changes_only_li_red():
    first, triangle = (
        rerun(3, lambda case: (case.m, case.p) == (625, 8), instances=1, pairing=rule)[0].values
        for rule in ("first", "triangle")
    )
    assert [key for key in first if first[key] != triangle[key]] == ["li_red"]


def test_the_printed_figures_are_the_papers():
    text = shared("paper.txt").read_text()
    rows = [line.split("\t") for line in text.splitlines() if re.match(r"\d+\t[\d.]+[\t%]", line)]
    comparison = compare([])
    ours = [
        [*sizes, *(entry.printed for entry in entries.values())]
        for table in range(1, 9)
        for sizes, entries in lines(comparison, table).items()
    ]
    assert ours == [[float(cell.rstrip("%")) for cell in row] for row in rows]


def test_the_tables_have_the_papers_sizes():
    assert len(paper_tables(range(1, 7)).trials) == 540
    cases = [trial.case for trial in paper_tables([8], instances=1).trials]
    assert [case[1:4] for case in cases[3:6]] == [(30, 30, 12), (30, 90, 12), (30, 225, 12)]
    assert not set(paper_tables([1], seed=0).trials) & set(paper_tables([1], seed=1).trials)


def test_the_instances_follow_the_recipe():
    balanced, mesh, general = (build(paper_tables([table]).trials[0].case) for table in (1, 3, 5))
    one_to_ten = set(range(1, 11))
    assert {(i.n, i.graph.m, i.p) for i in (balanced, mesh, general)} == {(50, 200, 8)}
    assert {arc.flow for arc in mesh.arcs} == {arc.flow for arc in balanced.arcs} == one_to_ten
    assert set(mesh.execution.flat) == set((balanced.execution / (200 * 8 / (4 * 50))).flat) == one_to_ten
    assert mesh.distance[0].tolist() == [4, 1, 2, 3, 1, 2, 3, 4]
    assert ((balanced.distance.diagonal() >= 0) & (balanced.distance.diagonal() <= 1)).all()
    assert set(np.ravel([arc.cost for arc in general.arcs])) == set(general.execution.flat) == set(range(11))


def test_the_gap_closed_is_the_papers_formula():
    results = rerun(7, lambda case: case.n == 20, instances=2)
    dense = [result.values for result in results if result.trial.case.m == 100]
    gaps = [100 * (v["red_p"] - v["tree"]) / (v["annealing"] - v["tree"]) for v in dense]
    assert lines(compare(results), 7)[(20,)]["dense"].computed.mean == pytest.approx(statistics.mean(gaps))
    assert all(0 < gap < 100 for gap in gaps)
    sparse = build(results[0].trial.case)
    assert is_reducible(sparse.n, sparse.graph.ends.tolist())


def as_a_run(change):
    """A comparison whose computed means are the printed ones, changed."""
    return {
        row: {key: Entry(value, Spread(change(row, key, value), 0, 1)) for key, value in figures.items()}
        for row, figures in PRINTED.items()
    }


def test_every_claim_holds_in_print_and_is_untested_without_a_run():
    findings = judge(compare([]))
    assert [finding.printed for finding in findings] == [(k, k) for k in (54, 18, 18, 18, 16, 8)]
    assert {finding.computed.verdict for finding in findings} == {UNTESTED}


@pytest.mark.parametrize(
    ("change", "failing"),
    [
        (lambda row, key, value: value, []),
        (lambda row, key, value: 9 * value if key == "tree" else value, [0]),
        (lambda row, key, value: value * 99 if key == "red" and row.table in (3, 4) else value, [1]),
        (lambda row, key, value: value * 99 / row.m**0.5 if key == "li_red" else value, [2]),
        (lambda row, key, value: value / 2 if key == "li_red" else value, [3]),
        (lambda row, key, value: value / row.m if key == GAP_CLOSED else value, [4]),
        (lambda row, key, value: value * row.p if key == GAP_CLOSED else value, [5]),
    ],
)
def test_a_claim_fails_when_the_run_contradicts_it(change, failing):
    findings = judge(as_a_run(change))
    assert [k for k, finding in enumerate(findings) if finding.computed.verdict == FAILS] == failing


def test_verdicts():
    assert [Tally(k, 18).verdict for k in (18, 13, 12)] == [HOLDS, MOSTLY, FAILS]


@pytest.mark.parametrize(
    ("settings", "message"),
    [
        ({"tables": [9]}, "no table 9"),
        ({"tables": []}, "at least one"),
        ({"instances": 0}, "between 1 and"),
        ({"seed": -1}, "seed"),
        ({"order": "best"}, "arc order"),
        ({"pairing": "best"}, "pairing rule"),
    ],
)
def test_impossible_settings_are_refused(settings, message):
    with pytest.raises(InputError, match=message):
        paper_tables(**settings)


def test_the_inferred_recipe_gives_the_rows_with_few_processors_and_says_that_it_is_inferred():
    results = rerun(3, lambda case: case.p == 8, recipe="inferred")
    for (_, p), line in lines(compare(results), 3).items():
        assert p != 8 or all(abs(line[key].difference) < 5 for key in ("tree_p", "red_p", "li_red"))
    assert "Table 3, inferred recipe" in "\n".join(tables_report(results, "inferred"))
    trials = paper_tables(instances=1, recipe="inferred").trials
    largest = {(t.part, t.case.p, max(arc.flow for arc in build(t.case).arcs)) for t in trials}
    assert largest == {(f"table {k}", p, 10 if p == 32 else 6) for k in (3, 4) for p in (8, 16, 32)}
    with pytest.raises(InputError, match="tables 3 and 4 only"):
        paper_tables([1, 3], recipe="inferred")
