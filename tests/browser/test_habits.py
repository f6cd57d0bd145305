"""Back, Forward, a reload, another page and a restart, in the running app."""

import re
from dataclasses import replace

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.teaching.exercises import exercise
from qsapviz.teaching.homework.assignment import ready_assignment
from qsapviz.teaching.homework.submission import Homework
from qsapviz.teaching.practice import Attempt
from qsapviz.views.homework.link import token_of
from tests.browser.answering import answer, expect_question, go_on
from tests.browser.harness import go_to, kept, link_to, settle
from tests.browser.stepping import expect_step, press, saved

#: Notes every text that the instance bar shows from the page's first moment.
WATCH_BAR = """window.bars = new Set();
new MutationObserver(() => bars.add(document.querySelector(".st-key-instance-bar strong")?.textContent))
  .observe(document, { childList: true, subtree: true, characterData: true });"""


def expect_tab(page, name):
    expect(page.get_by_role("tab", name=name)).to_have_attribute("aria-selected", "true")
    settle(page)


def test_back_forward_and_reload_return_to_the_exercise_the_tab_and_the_step(page):
    page.add_init_script(WATCH_BAR)
    page.goto("/practice?level=2&seed=7")
    attempt = Attempt(exercise(2, 7))
    answer(page, attempt)
    go_on(page, attempt)
    expect_question(page, attempt)
    go_to(page, "Teach")
    page.get_by_role("tab", name="Mark").click()
    expect(page).to_have_url(re.compile(r"/teach\?tab=Mark$"))
    page.go_back()
    expect_question(page, attempt)
    expect(page).to_have_url(re.compile(r"/practice\?level=2&seed=7$"))
    page.go_forward()
    expect_tab(page, "Mark")

    page.goto(link_to(replace(sample("k4"), name="mine")) + "&show=red&step=1")
    expect_step(page, "Step 1 of")
    page.keyboard.press("ArrowRight")
    expect(page).to_have_url(re.compile(r"/\?show=red&step=2$"))
    go_to(page, "Bounds")
    page.get_by_role("tab", name="Mapping").click()
    expect(page).to_have_url(re.compile(r"/bounds\?tab=mapping$"))
    kept(page, "drawing")
    page.reload()
    expect_tab(page, "Mapping")
    assert page.evaluate("[...bars].filter(Boolean)") == ["mine"]
    page.go_back()
    expect_step(page, "Step 2 of")
    expect(page.get_by_role("button", name="Method: Red")).to_be_visible()


def test_an_experiment_that_ends_behind_another_page_is_kept(page):
    page.goto("/experiments?tab=sweep")
    page.get_by_role("button", name="More").click()
    for label, text in (("Processes (n)", "8"), ("Instances a point", "2")):
        page.get_by_label(label, exact=True).fill(text)
        page.get_by_label(label, exact=True).press("Enter")
        settle(page)
    page.keyboard.press("Escape")
    page.get_by_role("button", name=re.compile("(^| )Run$")).click()
    expect(page.get_by_role("button", name="CSV")).to_be_visible()
    settle(page)
    go_to(page, "Practice")
    page.wait_for_function("!JSON.parse(sessionStorage['qsapviz:running']).names.length")
    page.reload()
    go_to(page, "Experiments")
    page.get_by_role("tab", name="Your own sweep").click()
    expect(page.get_by_role("button", name="Open in Bounds")).to_be_visible()
    expect(page.get_by_text("instances so far")).to_have_count(0)
    expect(page.get_by_text("ended the sweep")).to_have_count(0)


def test_homework_that_is_saved_can_be_forgotten_in_every_tab(page, tmp_path):
    assignment = ready_assignment()
    other = page.context.new_page()
    for tab in (page, other):
        tab.goto(f"/practice?homework={token_of(assignment)}")
        tab.get_by_label("Your identifier").fill("s123")
        press(tab, "Start")
    answer(page, Homework(assignment, "s123").attempts[0])
    expect(other.get_by_text("1 of", exact=False).filter(has_text="answered")).to_be_visible()
    expect(page.get_by_role("button", name="Shared computer?")).to_have_count(0)
    saved(page, "Hand in", tmp_path)
    page.get_by_role("button", name="Shared computer?").click()
    press(page, "Forget my answers here")
    for tab in (page, other):
        expect(tab.get_by_label("Your identifier")).to_have_value("")
        settle(tab)
        assert "s123" not in tab.evaluate("JSON.stringify(sessionStorage)")
    press(page, "Recent")
    expect(page.get_by_role("region", name="Recent work")).to_contain_text("Nothing yet")
    page.get_by_label("Your identifier").fill("s123")
    press(page, "Start")
    settle(page)
    expect(page.get_by_text(re.compile(r"s123 · 0 of \d+ answered"))).to_be_visible()
