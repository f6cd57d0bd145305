"""The whole round of homework, and exercises and homework that outlive the tab and the server."""

import csv
import random

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.teaching.asking import texts_of
from qsapviz.teaching.exercises import exercise, exercise_on
from qsapviz.teaching.homework.assignment import Assignment, Task, read_assignment
from qsapviz.teaching.homework.submission import Homework, read_submission
from qsapviz.teaching.practice import Attempt
from qsapviz.views.homework.link import from_address, token_of
from tests.browser.answering import answer, enter, expect_question, finish, go_on
from tests.browser.harness import PATIENCE, go_to, kept, link_to, running_app, serious_violations, settle
from tests.browser.stepping import press, saved
from tests.teaching.classes import handed_in, work_through, zipped


def click(page, name):
    """For Streamlit's buttons, whose names begin with their icon's."""
    page.get_by_role("button", name=name).first.click()


def upload(page, key, files):
    page.locator(f'[class*="st-key-{key}"] input[type="file"]').set_input_files(files)


def change(page, number, action):
    click(page, f"Change exercise {number}")
    page.get_by_role("menuitem", name=action).click()


def go_on_from(page, file):
    click(page, "Go on from a file")
    upload(page, "homework-answers", file)
    expect(page.get_by_test_id("stPopoverBody")).to_be_hidden()


def start(page, student):
    page.get_by_label("Your identifier").fill(student)
    press(page, "Start")
    expect(page.get_by_test_id("question")).to_be_visible()


def slip_named(question, name):
    return next(texts_of(values) for slip, values, _ in question.slips() if slip == name)


def set_homework(page, folder):
    page.goto(link_to(sample("k4"), "teach") + "&tab=Set+homework")
    page.get_by_role("textbox", name="Title").fill("Week *3*")
    page.get_by_role("textbox", name="Instructions").fill("Due soon.")
    # The box has not been left, and there is no exercise yet.
    assert any((kept(page, "assignment") or {}).get("instructions") == "Due soon." for _ in range(200))
    page.reload()
    expect(page.get_by_role("textbox", name="Title")).to_have_value("Week *3*")
    for number, (source, topic) in enumerate(
        (("current instance", "Pick the subgraphs"), ("generated", "Update the")), 1
    ):
        settle(page)
        click(page, source)
        page.get_by_role("menuitem", name=topic).click()
        expect(page.get_by_text(f"{number}. {topic}")).to_be_visible()
    kept(page, "assignment")
    page.reload()
    click(page, "Preview as a student")
    expect(page.get_by_role("heading", name="Week *3*")).to_be_visible()
    press(page, "Start")
    expect(page.get_by_test_id("question")).to_have_text("Pick Tree's subgraph")
    click(page, "End the preview")
    page.get_by_role("textbox", name="Instructions").fill("Due on Friday.")
    click(page, "Hand out")
    link, file = page.get_by_label("Link for students").input_value(), saved(page, "Assignment file", folder)
    assert (
        from_address(link).instructions == read_assignment(file.read_bytes()).instructions == "Due on Friday."
    )
    page.keyboard.press("Escape")

    # A slip of the hand can be undone, and the version that was handed out outlives it.
    change(page, 2, "Remove")
    expect(page.get_by_text("no longer the version that you handed out")).to_be_visible()
    click(page, "Undo")
    expect(page.get_by_text("no longer the version that you handed out")).to_have_count(0)
    change(page, 2, "Draw other numbers")
    expect(page.get_by_text("no longer the version that you handed out")).to_be_visible()
    page.get_by_label("Points for exercise 2").fill("20")
    page.keyboard.press("Enter")
    expect(page.get_by_text("30 points")).to_be_visible()
    kept(page, "assignment")
    page.reload()
    click(page, "Back to the version handed out")
    expect(page.get_by_text("no longer the version that you handed out")).to_have_count(0)
    expect(page.get_by_text("30 points")).to_be_visible()
    click(page, "Print")
    sheets, key = (
        saved(page, name, folder).read_text("utf-8") for name in ("sheets as HTML", "Key as LaTeX")
    )
    assert "variant B" in sheets and "Answer key" not in sheets and "Answer key" in key
    page.keyboard.press("Escape")
    press(page, "Recent")
    page.get_by_role("button", name="Handout ·").click()
    expect(page.get_by_text("20 points")).to_be_visible()
    return link, file


def test_set_solve_hand_in_and_mark(new_page, tmp_path):
    lecturer = new_page()
    link, file = set_homework(lecturer, tmp_path)
    assignment = read_assignment(file.read_bytes())

    # The first student follows the link, keeps a cycle, and puts that right.
    page, (picking, updating) = new_page(), Homework(assignment, "s001").attempts
    page.goto(link)
    start(page, "S001")
    answer(page, picking, [1] * 6)
    expect(page.get_by_test_id("feedback")).to_have_text(
        "Not yet. These arcs hold a cycle. Refuse each arc that would close one."
    )
    expect(page.get_by_role("button", name="Show the answer")).to_have_count(0)
    assert serious_violations(page) == []
    finish(page, picking)
    press(page, "Next exercise")
    finish(page, updating)
    first = saved(page, "Save the file to hand in", tmp_path)
    page.close()

    # The second opens the file, does one exercise only, and goes on from a step in the wrong direction.
    page, (_, updating) = new_page(color_scheme="dark"), Homework(assignment, "=s002").attempts
    page.goto("/practice")
    click(page, "Homework")
    upload(page, "homework-file", file)
    start(page, "=s002")
    click(page, "2. Update the multipliers")
    answer(page, updating, slip_named(updating.current.question, "stepped the wrong way"))
    expect(page.get_by_test_id("feedback")).to_contain_text("stepped the wrong way")
    assert serious_violations(page) == []
    go_on(page, updating)
    finish(page, updating)
    expect(page.get_by_text("Exercise 2 is done")).to_be_visible()
    second = saved(page, "Hand in", tmp_path)
    expect(page.get_by_text("It leaves 2 questions unanswered")).to_be_visible()
    page.close()

    archive = tmp_path / "class.zip"
    files = {
        "Student 1_11_assignsubmission_file_/a.json": first.read_bytes(),
        "<b>cut</b>": second.read_bytes()[:99],
    }
    archive.write_bytes(zipped(files))
    lecturer.get_by_role("tab", name="Mark").click()
    upload(lecturer, "marking-files", [archive, second])
    expect(lecturer.get_by_text("2 students marked")).to_be_visible()
    with open(saved(lecturer, "Gradebook as CSV", tmp_path), encoding="utf-8-sig", newline="") as gradebook:
        rows = [(row["student"], row["points"], row["slips"]) for row in csv.DictReader(gradebook)]
    assert rows == [("'=s002", "6.67", "stepped the wrong way"), ("S001", "17.5", "kept a cycle")]

    lecturer.get_by_role("tab", name="Questions and slips").click()
    for slip in ("stepped the wrong way", "kept a cycle"):
        expect(lecturer.get_by_test_id("stPlotlyChart").last).to_contain_text(slip)
    lecturer.get_by_role("tab", name="Replay").click()
    expect(lecturer.get_by_test_id("feedback")).to_contain_text("Slip: stepped the wrong way.")
    press(lecturer, "Next")
    expect(lecturer.get_by_test_id("question")).to_contain_text("Label both copies")
    assert serious_violations(lecturer) == []
    lecturer.get_by_role("tab", name="Course platform").click()
    sheet = 'Identifier,Full name,Grade\nParticipant 11,Student 1,{}\nParticipant 12,"*Li*",\n'.format
    upload(lecturer, "marking-sheet", {"name": "a.csv", "mimeType": "text/csv", "buffer": sheet("").encode()})
    expect(lecturer.get_by_text("*Li* (Participant 12)")).to_be_visible()
    assert saved(lecturer, "Sheet with 1 mark", tmp_path).read_text() == sheet(17.5)
    maximum = lecturer.get_by_role("textbox", name="does not show that column's maximum")
    for typed, shown in (("1,000", "is not a maximum"), ("2,5", "*Li* (Participant 12)")):
        maximum.fill(typed)
        maximum.press("Enter")
        expect(lecturer.get_by_text(shown)).to_be_visible()
    assert saved(lecturer, "Sheet with 1 mark", tmp_path).read_text() == sheet(2.19)
    lecturer.get_by_role("tab", name="Not marked (1)").click()
    expect(lecturer.get_by_role("row").filter(has_text="cut")).to_contain_text("The file is damaged")


def test_work_from_a_file_and_from_two_tabs_is_joined_and_the_next_student_starts_afresh(page, tmp_path):
    assignment = Assignment("Week 5", (Task("subgraphs", 1, 1), Task("prices", 2, 2), Task("bound", 1, 3)))
    link, file = f"/practice?homework={token_of(assignment)}", tmp_path / "elsewhere.json"
    here, elsewhere = Homework(assignment, "s1"), Homework(assignment, "s1")
    elsewhere.attempts[0].answer([1] * 8)
    work_through(elsewhere.attempts[2], random.Random(1), 0)
    file.write_bytes(handed_in(elsewhere))

    page.goto(link)
    start(page, "s1")
    finish(page, here.attempts[0])
    expect(page.get_by_text("save a file with Hand in")).to_be_visible()
    saved(page, "Hand in", tmp_path)
    expect(page.get_by_text("Saved Week-5-s1.json")).to_be_visible()
    go_on_from(page, file)
    expect(page.get_by_text("Taken from the file: exercise 3.")).to_be_visible()
    expect(page.get_by_text("Your file is out of date")).to_be_visible()
    expect_question(page, here.attempts[1])
    kept(page, "homework")
    page.reload()
    click(page, "Take those from the file (1 of 2)")
    expect(page.get_by_text("4 of 9 answered")).to_be_visible()
    click(page, "Undo")
    click(page, "Keep those here (2 of 2)")
    expect(page.get_by_text("5 of 9 answered")).to_be_visible()
    kept(page, "homework")

    tab = page.context.new_page()
    tab.goto(link)
    start(tab, "s1")
    answer(tab, here.attempts[1])
    expect(page.get_by_text("6 of 9 answered")).to_be_visible()
    expect(tab.get_by_text("Which do you want?")).to_have_count(0)
    tab.close()
    expected = [here.answers[0], here.answers[1], elsewhere.answers[2]]
    assert read_submission(saved(page, "Hand in", tmp_path).read_bytes()).answers == expected

    page.goto(link)
    expect(page.get_by_label("Your identifier")).to_have_value("")
    assert "student" not in kept(page, "homework")
    start(page, "s2")
    expect(page.get_by_text("0 of 9 answered")).to_be_visible()
    go_on_from(page, file)
    expect(page.get_by_text("you are working as 's2'")).to_be_visible()


def test_answers_outlive_a_reload_the_tab_and_the_server(browser):
    assignment = Assignment("Week 4", (Task("interval", 1, 1), Task("bound", 1, 2)))
    link = f"/practice?homework={token_of(assignment)}"
    homework, practice = (
        Homework(assignment, "s001").attempts[1],
        Attempt(exercise_on(sample("k4"), 1, 1, "parts")),
    )
    with running_app() as first:
        context = browser.new_context(base_url=first.url, viewport={"width": 1366, "height": 768})
        context.set_default_timeout(PATIENCE)
        page = context.new_page()
        page.goto(link_to(sample("k4"), "practice") + "&topic=parts&instance=current")
        answer(page, practice)
        go_on(page, practice)
        expect_question(page, practice)
        kept(page, "exercise")
        page.reload()
        expect_question(page, practice)

        page.goto(link)
        start(page, "s001")
        click(page, "2. Compute a bound")
        answer(page, homework, [[999]])
        kept(page, "homework")
        page.close()

        page = context.new_page()
        page.goto(link)
        start(page, "S 001")
        expect(page.locator(".question h3")).to_contain_text("try 2 of 3")
        go_to(page, "Lesson")
        go_to(page, "Practice")
        expect(page.locator(".question input")).to_have_value("999")
        right = homework.current.question.model_answer()
        enter(page, homework.current.question, right)
        kept(page, "homework")
        page.reload()
        expect(page.locator(".question input")).to_have_value(right[0][0])
        kept(page, "homework")
    page.locator(".actions .primary").dispatch_event("click")
    homework.answer(right)
    expect(page.get_by_test_id("feedback")).to_contain_text("Waiting for the server")
    with running_app(port=first.port) as second:
        expect(page.get_by_test_id("feedback")).to_contain_text("Right.")
        expect(page.get_by_text("1 of 9 answered")).to_be_visible()
        assert kept(page, "homework")["answers"][1] == homework.log
        assert "Traceback" not in second.log.read_text()
        context.close()


def test_a_search_tree_is_branched_and_pruned_by_clicking(page):
    attempt = Attempt(exercise(1, 1, "branch"))
    page.goto("/practice?topic=branch&level=1&seed=1")
    for _ in range(2):
        expect(page.get_by_test_id("question")).to_have_text(attempt.current.question.title)
        attempt.reveal()
        attempt.advance()
        press(page, "Show the answer")
        press(page, "Next question")
    question = attempt.current.question
    for node, fate, _ in question.tree.search(question.incumbent):
        card = page.get_by_role("group", name=question.path(node), exact=True)
        card.get_by_role("button", name=fate.name.title()).click()
    press(page, "Check")
    expect(page.get_by_test_id("feedback")).to_contain_text("Right. The incumbent goes 22 → 18.")
    assert serious_violations(page) == []
