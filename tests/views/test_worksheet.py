import math
import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser
from itertools import product

import numpy as np
import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.teaching.exercises import exercise
from qsapviz.views.worksheet import latex_warning, worksheet, worksheet_html, worksheet_latex

NAMES = ("<b>x</b>", r"\input{a}", "50% $_^~#&", "é日本*[")
LATIN = "ı ș € ą đ þ œ «ő» ñ Ω 5°"
AWKWARD = replace(sample("k4"), processes=NAMES, name=r"</title><script>\end{document} Задание " + LATIN)


def sheet(instance):
    return worksheet(qsapviz.trace(instance))


def test_the_key_fills_in_exactly_what_the_sheet_leaves_blank():
    trace = qsapviz.trace(sample("three-reductions"))
    made = worksheet(trace)
    for record, question, answer in zip(trace.records(), made.questions[1:], made.answers, strict=False):
        blanks = [grid.title for grid in question.grids if grid.cells[1][1] == ""]
        assert blanks == [grid.title for grid in answer.grids]
        assert [
            float(x) for row in answer.grids[0].cells[1:] for x in row[1:]
        ] == record.result.ravel().tolist()
    assert "costs 21, which meets the bound" in made.answers[-1].paragraphs[-1][0]


def test_names_stay_text_in_html():
    tags, texts = set(), []
    parser = HTMLParser()
    parser.handle_starttag, parser.handle_data = lambda tag, _: tags.add(tag), texts.append
    parser.feed(worksheet_html(sheet(AWKWARD)))
    assert "script" not in tags
    assert {AWKWARD.name, *NAMES} <= set(texts)


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")
@pytest.mark.parametrize(
    "instance", [sample("three-reductions"), sample("cost-tables"), sample("li-wins"), AWKWARD]
)
def test_the_latex_compiles_and_fits_the_page(instance, tmp_path):
    (tmp_path / "sheet.tex").write_text(worksheet_latex(sheet(instance)), encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "sheet.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, errors="replace").stdout
    assert "Output written on sheet.pdf" in log, log[-1500:]
    assert "Overfull" not in log


def test_a_run_too_long_for_paper_is_refused():
    with pytest.raises(InputError, match="200 steps; a worksheet takes at most 40"):
        sheet(sample("paper-size"))


def listed_mappings(made, instance):
    """The key's mappings, each with its cost and whether it is proved optimal."""
    rows = made.answers[-1].grids[0].cells[1:]
    return {tuple(map(instance.processors.index, row[1 : instance.n + 1])): row[-2:] for row in rows}


@pytest.mark.parametrize("seed", range(26))
def test_the_key_has_every_mapping_that_ties_allow_and_claims_only_what_the_sheet_shows(seed):
    instance = exercise(2 + seed % 2, seed).instance
    trace = qsapviz.trace(instance)
    made, records = worksheet(trace), list(trace.records())

    def takes_a_least_entry(record, x):
        step, own = record.step, record.own
        if record.second is None:
            sums = own + record.first[:, x[step.j]]
        else:
            sums = record.first[x[step.j]] + own + record.second[:, x[step.k]]
        return sums[x[step.i]] == sums.min()

    (root,) = trace.plan.roots
    right = {
        x: [f"{cost:g}", "yes" if cost == trace.value else "no"]
        for x in product(range(instance.p), repeat=instance.n)
        if trace.final_u[root][x[root]] == trace.value
        and all(takes_a_least_entry(records[k], x) for k in trace.stack)
        for cost in [cost_of(instance, x).total]
    }
    assert listed_mappings(made, instance) == right


def test_too_many_ties_are_settled_on_the_sheet():
    instance = exercise(3, 1).instance
    flat = replace(
        instance,
        execution=0 * instance.execution,
        arcs=tuple(arc._replace(cost=0 * arc.cost) for arc in instance.arcs),
    )
    made = sheet(flat)
    assert "take the first processor" in made.questions[0].paragraphs[0][0]
    assert list(listed_mappings(made, flat)) == [(0, 0, 0, 0)]


def test_each_flow_stands_by_the_arrowhead_at_its_target():
    arcs = (Arc(1, 0, 7), Arc(0, 1, 3), Arc(2, 1, 5))
    instance = Instance(("a", "b", "c"), ("P", "Q"), np.ones((3, 2)), arcs, np.array([[0, 1], [4, 0]]))
    drawing = sheet(instance).questions[0].drawing

    def nearest(point):
        return min(drawing.nodes, key=lambda node: math.dist(node[1], point))[0]

    heads = zip(drawing.numbers, drawing.arrowheads, strict=True)
    assert {text: nearest(corners[0]) for (_, text), corners in heads} == {"7": "a", "3": "b", "5": "b"}
    assert {text: nearest(point) for point, text in drawing.numbers if text != "5"} == {"7": "a", "3": "b"}
    assert not sheet(sample("k4")).questions[0].drawing.arrowheads


@pytest.mark.parametrize(
    ("name", "warning"),
    [(LATIN, ""), ("Задание", "'Задние' as code points. Compile with LuaLaTeX"), ("日本", "Print the HTML")],
)
def test_letters_that_latex_cannot_print_are_warned_of(name, warning):
    found = latex_warning(worksheet_latex(sheet(replace(sample("k4"), name=name))))
    assert warning in found and bool(found) == bool(warning)
