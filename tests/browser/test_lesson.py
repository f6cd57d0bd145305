"""The Lesson, on its page and as one file."""

import re

import pytest
from playwright.sync_api import expect

from qsapviz.views.lesson.chapters import chapters
from qsapviz.views.lesson.export import lesson_html
from tests.browser.harness import go_to, serious_violations, settle


@pytest.fixture(scope="module")
def book(tmp_path_factory):
    file = tmp_path_factory.mktemp("lesson") / "lesson.html"
    file.write_text(lesson_html(), encoding="utf-8")
    return file.as_uri()


def figure(page, name):
    """Turn to the chapter that has this figure."""
    chapter = next(chapter for chapter in chapters() if name in chapter.figures)
    page.locator(f'.contents a[data-section="{chapter.outline["id"]}"]').click()
    return page.locator(f'figure[data-figure="{name}"]')


def click_arc(shown, arc):
    shown.locator(f'[data-arc="{arc}"]').press("Enter")


def test_the_page_keeps_the_reader_s_place_and_leads_into_the_app(page):
    page.goto("/lesson?section=Series")
    series = page.get_by_role("heading", name="Series", exact=True)
    expect(page.locator('[data-figure="invariant"] [data-node]').first).to_be_attached()
    expect(series).to_be_in_viewport()
    page.get_by_role("link", name="Next Which graphs reduce").click()
    expect(page.get_by_role("heading", name="Which graphs reduce")).to_be_in_viewport()
    page.get_by_role("link", name="Get stuck in the stepper").click()
    expect(page.locator(".st-key-instance-bar")).to_contain_text("A hidden K4")
    settle(page)
    page.go_back()
    expect(page.get_by_role("heading", name="How many arcs fit")).to_be_in_viewport()
    go_to(page, "Practice")
    go_to(page, "Lesson")
    expect(page).to_have_url(re.compile("section=sparse"))


def test_every_handle_does_what_its_caption_says(new_page, book):
    page = new_page(reduced_motion="reduce")
    page.goto(book)
    shown = figure(page, "place")
    expect(shown).not_to_contain_text("optimum")
    shown.locator('[data-node="2"]').drag_to(shown.locator('[data-note="2:2"]'), force=True)
    expect(shown.get_by_role("status")).to_contain_text("Execution 11 + communication 6 = 17")
    shown.locator('[data-node="0"]').press("ArrowRight")
    expect(shown.get_by_role("status")).to_contain_text("Your best so far: 17")
    shown.get_by_role("button", name="Show the best").click()
    expect(shown.get_by_role("status")).to_contain_text("= 16 The optimum is 16")

    shown = figure(page, "by-hand")
    shown.locator('[data-node="1:1"]').click()
    expect(shown).to_contain_text("That way costs 9 + 2 + 7 = 18; try the other")
    for dot in ("1:0", "1:0", "2:1", "2:1", "3:1"):
        shown.locator(f'[data-node="{dot}"]').click()
    expect(shown).to_contain_text("The optimum is 13")

    shown = figure(page, "invariant")
    shown.locator('[data-node="1:1"]').last.click()
    assert [title.rpartition("= ")[2] for title in shown.locator(".panel-title").all_inner_texts()] == [
        "11",
        "11",
    ]

    shown = figure(page, "stuck")
    for name in "faibhe":
        shown.get_by_role("button", name=f"Remove {name}").click()
    expect(shown).to_contain_text("Stuck at c, d, f and g")

    shown = figure(page, "add-arcs")
    for arc in range(10):
        click_arc(shown, arc)
    expect(shown).to_contain_text("7 arcs. That arc would complete a K4")

    shown = figure(page, "branch")
    for move in ("Prune", "Branch on a", "Branch on b", "Branch on c", "Branch on d"):
        shown.get_by_role("button", name=move, exact=True).click()
    expect(shown).to_contain_text("A whole mapping that costs 33 is the new incumbent")
    for _ in range(12):
        shown.get_by_role("button", name="Prune").click(force=True)
        if "may hold a better" in shown.inner_text():
            shown.locator(".moves button:not([aria-disabled])").first.click()
    expect(shown).to_contain_text("33 is optimal")

    shown = figure(page, "drop")
    for arc, words in ((3, "it costs"), (4, "it costs 30"), (5, "does not reduce")):
        click_arc(shown, arc)
        expect(shown).to_contain_text(words)

    shown = figure(page, "two-places")
    for process in (4, 1):
        shown.locator(f'[data-node="{process}"]').click()
    expect(shown).to_contain_text("= 31. Now a is in two places, and the total is below the optimum of 33")

    shown = figure(page, "prices")
    shown.get_by_role("slider").fill("8")
    expect(shown).to_contain_text("The bound is 19 − 2 × 4 = 11")
    shown = figure(page, "arrows")
    shown.get_by_role("slider").fill("24")
    expect(shown).to_contain_text("0.25 + 0.25 + 0.25 = 0.75")


def test_words_light_what_they_name_and_terms_are_defined(new_page, book):
    page = new_page(color_scheme="dark", reduced_motion="reduce", bypass_csp=True)
    page.goto(book)
    expect(page.locator(".drawn:empty")).to_have_count(0)
    page.locator("[data-term=mapping]").first.focus()
    page.wait_for_timeout(100)  # scrolling hides a definition
    page.locator("[data-term=mapping]").first.hover()
    expect(page.get_by_role("tooltip")).to_contain_text("one processor for every process")
    assert serious_violations(page) == []
    for chapter in chapters():
        figure(page, chapter.figures[0])
        lights_nothing = page.evaluate(
            """() => [...document.querySelectorAll("article:not(.closed) [data-lit]")].filter((words) => {
                words.dispatchEvent(new FocusEvent("focusin", { bubbles: true }));
                return !words.closest("article").querySelector(".graph [data-lighted]");
            }).map((words) => words.textContent)"""
        )
        assert lights_nothing == []


def test_on_a_phone_it_opens_at_the_top_and_on_paper_it_is_whole(new_page, book):
    page = new_page(viewport={"width": 360, "height": 700}, has_touch=True, reduced_motion="reduce")
    page.goto(book)
    expect(page.locator(".drawn:empty")).to_have_count(0)
    expect(page.get_by_role("heading", name="The problem")).to_be_in_viewport()
    for _ in chapters()[1:]:
        page.locator(".onward a").last.tap()
        assert page.evaluate("document.documentElement.scrollWidth") <= 360
    page.emulate_media(media="print")
    expect(page.get_by_role("heading", level=1)).to_have_count(len(chapters()))
