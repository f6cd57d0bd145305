"""The Practice page."""

import csv

from playwright.sync_api import expect

from qsapviz.teaching.exercises import exercise
from tests.browser.harness import go_to, serious_violations
from tests.browser.stepping import pick_node, press, saved


def fill_in(page, values):
    for field, value in zip(page.locator(".question input").all(), values, strict=True):
        field.fill(f"{value:g}")
    press(page, "Check")


def test_a_graded_exercise_with_wrong_right_and_revealed_answers(page, tmp_path):
    instance = exercise(1, 1).instance
    ends = instance.graph.ends.ravel().tolist()
    arc = next(arc for arc in instance.arcs if ends.count(arc.source) == 1)
    leaf, own = instance.processes[arc.source], instance.execution[arc.source][:, None]
    before = instance.execution[arc.target]

    page.goto("/practice?level=1&seed=1")
    feedback = page.get_by_test_id("feedback")
    pick_node(page, leaf)
    press(page, "Series")
    expect(feedback).to_contain_text(f"Not yet. {leaf} has degree 1; Series needs 2")
    press(page, "Tail")
    expect(feedback).to_contain_text("Right.")
    press(page, "Next question")
    expect(page.get_by_test_id("question")).to_contain_text(f"Tail({leaf})")
    fill_in(page, before + arc.cost.min(axis=0))
    expect(feedback).to_contain_text(f"forgot the label of {leaf}")
    assert serious_violations(page) == []
    go_to(page, "Lesson")
    go_to(page, "Practice")
    expect(page.locator(".question input").first).to_have_value(f"{before[0] + arc.cost[:, 0].min():g}")
    fill_in(page, before + (own + arc.cost).min(axis=0))
    expect(feedback).to_contain_text("Right.")
    for number in range(3, 13):
        press(page, "Next question")
        expect(page.get_by_role("heading", name=f"Question {number} of 12")).to_be_visible()
        press(page, "Show the answer")
        expect(feedback).to_contain_text("Model answer.")
    press(page, "See the result")
    expect(page.get_by_text("Finished: 1 of 12 points")).to_be_visible()
    with open(saved(page, "Result", tmp_path), encoding="utf-8-sig") as file:
        assert [row["points"] for row in csv.DictReader(file)] == ["0.5", "0.5"] + ["0"] * 10


def test_a_mistyped_class_link_is_pointed_out(page):
    page.goto("/practice?level=9&seed=4")
    expect(page.get_by_text("The link's level, '9', is not from 1 to 3.")).to_be_visible()
