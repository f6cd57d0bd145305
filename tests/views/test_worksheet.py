import shutil
import subprocess
from dataclasses import replace
from html.parser import HTMLParser

import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model import InputError
from qsapviz.views.worksheet import worksheet, worksheet_html, worksheet_latex

NAMES = ("<b>x</b>", r"\input{a}", "50% $_^~#&", "é日本*[")
AWKWARD = replace(sample("k4"), processes=NAMES, name=r"</title><script>\end{document}")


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
    assert "Optimal: this mapping costs 21" in made.answers[-1].paragraphs[-1][0]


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
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Output written on sheet.pdf" in log, log[-1500:]
    assert "Overfull" not in log


def test_a_run_too_long_for_paper_is_refused():
    with pytest.raises(InputError, match="200 steps; a worksheet takes at most 40"):
        sheet(sample("paper-size"))
