"""Assignments on paper."""

import shutil
import subprocess
from dataclasses import replace

import pytest

from qsapviz.formats.samples import sample
from qsapviz.teaching.bounds.search_questions import FATE_WORDS
from qsapviz.teaching.exercises import LEVELS, TOPICS
from qsapviz.teaching.homework.assignment import Assignment, Task, ready_assignment, write_assignment
from qsapviz.teaching.practice import Attempt
from qsapviz.views.worksheet import booklet_html, booklet_latex, latex_warning
from qsapviz.views.worksheet.assignment import exercises_of, variants

NAMES = ("payment-service-eu", "payment-service-us", r"<script>\input{a}", "50% $_^~#&")
OWN = replace(sample("k4"), processes=NAMES, loads=[2, 1, 1, 1.5], capacities=[3, 2, None])
EVERYTHING = Assignment(
    r"</title>\end{document} 100%",
    tuple(Task(topic, level, 1, instance=own) for topic in TOPICS for level, own in ((3, None), (1, OWN))),
    "<script>\n\\bye",
)


def is_form(grid):
    return not grid.cells[-1][-1]


@pytest.mark.parametrize("topic", [topic for topic in TOPICS if topic != "reductions"])
@pytest.mark.parametrize("level", LEVELS)
def test_the_key_earns_full_marks_in_practice_and_the_sheet_holds_no_earlier_answer(topic, level):
    assignment = Assignment("Exam", (Task(topic, level, 5),))
    sheet, attempt = variants(assignment, 2)[1], Attempt(exercises_of(assignment, "B")[0])
    for asked, key in zip(sheet.questions, sheet.answers, strict=True):
        question, last = attempt.current.question, [x for grid in key.grids for x in grid.cells[-1][1:]]
        assert [grid.cells[0] for grid in asked.grids if is_form(grid)] == [
            grid.cells[0] for grid in key.grids
        ]
        assert not any(word in str(asked) for word in ("Click", "click", "yours", "your loads'"))
        if question.kind == "options":
            attempt.answer(last.index("×"))
        elif question.kind == "tree":
            attempt.answer([list(FATE_WORDS.values()).index(row[-1]) for row in key.grids[0].cells[1:]])
        elif question.kind == "arcs":
            attempt.answer([{"": 0, "×": 1}.get(x) if not x.isdigit() else int(x) for x in last])
        else:
            attempt.answer([row[1:] for row in key.grids[0].cells[1:]])
        attempt.advance()
    assert attempt.finished and attempt.score == (attempt.total, attempt.total)


def test_variants_have_their_own_numbers_and_repeat():
    first, second, third = (
        booklet_html([sheet.key_part._replace(title="")]) for sheet in variants(EVERYTHING, 3)
    )
    assert len({first, second, third}) == 3
    assert variants(EVERYTHING, 2)[1].answers == variants(EVERYTHING, 3)[1].answers
    common = replace(EVERYTHING, personal=False)
    assert [exercises_of(common, letter)[1].instance is OWN for letter in "AB"] == [True, False]


def test_users_text_stays_text_and_names_differ():
    page = booklet_html([variants(EVERYTHING)[0].question_part])
    assert "<script>" not in page and "ignores the instance&#x27;s capacities" in page
    assert "payme…ice-eu" in page and "payment-ser…" not in page


def test_crowded_names_become_letters():
    crowded = replace(OWN, positions=((0, 0), (0.1, 0), (3, 3), (0, 3)))
    (sheet,) = variants(Assignment("Exam", (Task("subgraphs", 1, 1, instance=crowded),)))
    assert [name for name, *_ in sheet.questions[0].drawing.nodes] == list("abcd")
    assert "=\xa0payment-service-us," in sheet.questions[0].paragraphs[0][0]


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs pdflatex with TikZ")
def test_the_latex_compiles_and_fits_the_page(tmp_path):
    (sheet,) = variants(EVERYTHING)
    text = booklet_latex([sheet.question_part, sheet.key_part])
    (tmp_path / "exam.tex").write_text(text, encoding="ascii")
    command = ["pdflatex", "-halt-on-error", "-no-shell-escape", "-interaction=nonstopmode", "exam.tex"]
    log = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout
    assert "Output written on exam.pdf" in log, log[-1500:]
    assert "Overfull" not in log and not latex_warning(text)


def test_the_command(qsapviz_command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "week.json").write_text(write_assignment(ready_assignment()))
    assert qsapviz_command("paper", "week.json", "-o", "exam.html", "--variants", "2")[0] == 0
    sheets, keys = ((tmp_path / name).read_text(encoding="utf-8") for name in ("exam.html", "exam-key.html"))
    assert (sheets.count("Name: "), sheets.count("Answer key"), keys.count("<h1>Answer key")) == (2, 0, 2)
    for words, cause in {
        "-o x.pdf": "must end in .html or .tex",
        "-o x.tex --key x.tex": "a file of its own",
        "-o x.tex --variants 27": "from 1 to 26",
    }.items():
        status, _, error = qsapviz_command("paper", "week.json", *words.split())
        assert status == 2 and cause in error and not (tmp_path / "x.tex").exists()
