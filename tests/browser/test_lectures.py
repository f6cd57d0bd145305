"""Lectures: prepared, kept, saved, presented with a clicker, and exported."""

import re

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.views.lecture.export import lecture_html
from qsapviz.views.lecture.file import read_lecture, ready_lecture
from qsapviz.views.player import playback_for
from tests.browser.harness import kept, link_to, serious_violations, settle
from tests.support import ROOT

AWKWARD = "</script><img src=x> **R** and C"
FITS_IN_LARGE_TYPE = """(room) => room.scrollHeight <= room.clientHeight
  && room.innerText && parseFloat(room.firstChild.style.fontSize) >= 16"""


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def titles(page):
    return page.locator(".slides strong")


def download(page, name, path):
    expect(page.locator('.lecture[data-synced="true"]')).to_have_count(1)
    settle(page)
    with page.expect_download() as started:
        press(page, name)
    started.value.save_as(path)
    return path


def route(lecture):
    """Every stop of a clicker, as (slide's number, step or None, whether it has a note)."""
    stops = []
    for number, slide in enumerate(lecture.slides, 1):
        if slide.subject is None or slide.chart:
            stops.append((number, None, False))
            continue
        steps = range(playback_for(slide.subject.instance, slide.show, slide.subject.order).count)
        first, last = (steps[k] for k in slide.steps)
        noted = {steps[k] for k, _ in slide.notes}
        visited = [k for k in range(first, last + 1) if not slide.skip or k in {first, last, *noted}]
        stops += [(number, k, k in noted) for k in visited]
    return stops


def click_through(page, key, stops):
    """From the first of these stops to the last, and one press more, which must go nowhere."""
    for number, step, noted in [*stops, stops[-1]]:
        page.wait_for_function(
            """([deck, number, step, noted]) => {
              const text = (id) => deck.querySelector(`[data-testid=${id}]`)?.textContent ?? "";
              const playing = !deck.querySelector(".screen").hidden;
              return text("slide-number").startsWith(`${number} /`) && playing === (step !== null)
                && (!playing || (!deck.ariaBusy && text("step-status").startsWith(`Step ${step} of`)))
                && noted === Boolean(deck.querySelector(".notes .now"));
            }""",
            arg=[page.query_selector(".deck.whole"), number, step, noted],
        )
        page.keyboard.press(key)


def test_the_ready_lecture_is_presented_from_end_to_end_online_and_offline(new_page, tmp_path):
    stops, page = route(ready_lecture()), new_page(reduced_motion="reduce")
    page.goto("/teach")
    press(page, "Ready lecture")
    expect(page.get_by_test_id("lecture-total")).to_contain_text("45 minutes")
    expect(page.get_by_role("button", name="Export HTML")).to_be_enabled()
    exported = download(page, "Export HTML", tmp_path / "lecture.html")
    press(page, "Present")
    click_through(page, "PageDown", stops)
    page.keyboard.press("Escape")
    expect(page.locator(".deck.whole")).to_have_count(0)
    page.close()

    hall = new_page(offline=True, color_scheme="dark", reduced_motion="reduce")
    hall.goto(exported.as_uri())
    expect(hall.get_by_test_id("slide-number")).to_contain_text("1 /")
    hall.keyboard.press("End")
    click_through(hall, "PageUp", stops[::-1])
    # On a 4:3 projector every figure fits, in type that the back of a room can read.
    hall.set_viewport_size({"width": 1024, "height": 768})
    for slide in ready_lecture().slides:
        if slide.figure:
            hall.wait_for_function(FITS_IN_LARGE_TYPE, arg=hall.query_selector(".exhibit"))
        hall.keyboard.press("]")
    # A handle that was clicked leaves the arrows to the clicker, and one that was reached by Tab keeps them.
    hall.goto(f"{exported.as_uri()}#2")
    hall.locator(".exhibit [tabindex]").first.click()
    hall.keyboard.press("Shift+Tab")
    hall.keyboard.press("Tab")
    hall.keyboard.press("ArrowRight")
    expect(hall.get_by_test_id("slide-number")).to_contain_text("2 /")
    hall.locator(".exhibit [tabindex]").first.click()
    hall.keyboard.press("ArrowLeft")
    expect(hall.get_by_test_id("slide-number")).to_contain_text("1 /")
    # An impatient thumb loses no press, and a reload keeps the place.
    for _ in range(10):
        hall.keyboard.press("PageDown")
    hall.reload()
    number, step, _ = stops[10]
    expect(hall.get_by_test_id("slide-number")).to_contain_text(f"{number} /")
    expect(hall.get_by_test_id("step-status")).to_contain_text(f"Step {step} of")
    assert serious_violations(hall) == []


def test_a_lecture_is_written_reordered_kept_saved_and_opened(page, tmp_path):
    page.goto("/teach")
    page.get_by_label("Lecture title").fill("Week 1")
    press(page, "Add slide")
    page.get_by_role("button", name="K4").click()
    page.locator(".deck").get_by_role("button", name="Next").click()
    page.get_by_label("Note on step 1").press_sequentially(AWKWARD)
    press(page, "Start here")
    press(page, "Add slide")
    page.get_by_role("button", name="Text", exact=True).click()
    page.keyboard.type("Opening")
    page.get_by_label("Text", exact=True).fill(f"- {AWKWARD}\n  u_{{ir}}")
    expect(page.locator(".prose li")).to_have_text(AWKWARD.replace("*", ""))
    expect(page.locator(".prose sub")).to_have_text("ir")
    titles(page).last.drag_to(titles(page).first)
    expect(titles(page)).to_have_text(["1. Opening", "2. K4: the smallest stuck graph"])
    assert serious_violations(page) == []

    press(page, "Delete")
    expect(page.locator('.lecture[data-synced="true"]')).to_have_count(1)
    assert len(kept(page, "lecture")["versions"][-1][1]) == 1
    page.reload()
    expect(titles(page)).to_have_count(1)
    press(page, "Undo")
    expect(titles(page)).to_have_count(2)

    saved = download(page, "Save", tmp_path / "week.json")
    lecture = read_lecture(saved.read_bytes())
    assert (lecture.title, lecture.slides[0].title) == ("Week 1", "Opening")
    assert (lecture.slides[1].steps, lecture.slides[1].notes) == ((1, -1), ((1, AWKWARD),))

    # A damaged file is explained, and costs nothing.
    press(page, "Open")
    picker = page.get_by_role("dialog").locator("input[type=file]")
    picker.set_input_files({"name": "cut.json", "mimeType": "text/plain", "buffer": saved.read_bytes()[:300]})
    expect(page.get_by_role("dialog").get_by_role("alert")).to_contain_text("not valid JSON")
    expect(titles(page)).to_have_count(2)
    renamed = saved.read_bytes().replace(b"Week 1", b"Week 2")
    picker.set_input_files({"name": "week.json", "mimeType": "text/plain", "buffer": renamed})
    expect(page.get_by_label("Lecture title")).to_have_value("Week 2")
    assert kept(page, "lecture")["versions"][0][0] == "Week 2"

    later = page.context.new_page()
    page.close()
    later.goto("/")
    later.get_by_role("button", name="Week 1").click()
    expect(later.get_by_label("Lecture title")).to_have_value("Week 1")
    exported = download(later, "Export HTML", tmp_path / "week.html")
    later.goto(exported.as_uri() + "#2")
    expect(later.locator(".notes .now")).to_have_text(AWKWARD.replace("*", ""))


def test_the_stepper_adds_its_run_at_the_step_shown_and_a_clicker_follows_a_detour(page):
    def add(note, button, choice=None):
        press(page, "Share")
        press(page, "Add to a lecture")
        dialog = page.get_by_role("dialog")
        if choice:
            dialog.get_by_text(choice).click()
        dialog.get_by_label("Note on step").fill(note)
        dialog.get_by_label("Note on step").blur()
        settle(page)
        dialog.get_by_role("button", name=button, exact=True).click()
        expect(dialog).to_have_count(0)

    status = page.get_by_test_id("step-status")
    page.goto(link_to(sample("k4")) + "&step=2&show=red_p")
    expect(status).to_contain_text("Step 2")
    settle(page)
    add("Before the reload.", "Add")
    assert len(kept(page, "lecture")["slides"]) == 1
    page.reload()
    expect(status).to_contain_text("Part 1 adds 24")
    settle(page)
    press(page, "Next")
    add("After it.", "Add and go to the lecture", "Slide 1, which has this run")
    expect(titles(page)).to_have_text(["1. Red_P: K4: the smallest stuck graph"])
    expect(page.get_by_label("Note on step 2")).to_have_value("Before the reload.")

    press(page, "Present")
    page.locator(".explain").get_by_role("button", name="reductions").click()
    expect(status).to_contain_text("Step 0")
    page.keyboard.press("PageDown")
    expect(status).to_contain_text("Step 1")
    for _ in range(2):
        page.keyboard.press("PageUp")
    expect(status).to_contain_text("Part 1 adds 24")
    page.keyboard.press("PageDown")
    expect(page.locator(".notes .now")).to_have_text("After it.")


def test_figures_charts_and_formulas_work_offline_and_print_a_page_for_each_stop(new_page, tmp_path):
    lecture = read_lecture((ROOT / "tests" / "views" / "saved" / "lecture-v2.json").read_bytes())
    (file := tmp_path / "lecture.html").write_text(lecture_html(lecture), encoding="utf-8")
    hall = new_page(offline=True, reduced_motion="reduce")
    hall.goto(file.as_uri())
    expect(hall.locator(".prose math")).to_have_count(3)
    expect(hall.locator(".prose")).to_contain_text("costs $5")
    hall.keyboard.press("PageDown")
    expect(hall.locator(".exhibit svg").first).to_be_visible()
    hall.keyboard.press("PageDown")
    expect(hall.get_by_role("img", name="Chart: The bounds")).to_be_visible()
    expect(hall.locator(".qv-paper")).to_have_count(0)
    pages = re.findall(rb"/Type /Page\b", hall.pdf(prefer_css_page_size=True))
    assert len(pages) == len(route(lecture)) == 6
