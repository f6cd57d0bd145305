"""Watching a run: the controls, the tables, the result, and how the page fits its window."""

from dataclasses import replace
from itertools import combinations
from xml.etree import ElementTree

import numpy as np
import pytest
from playwright.sync_api import expect

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from tests.browser.harness import choose_sample, go_to, link_to, serious_violations
from tests.browser.opening import upload
from tests.browser.stepping import at_rest, expect_step, open_stepper, pick_node, press, saved
from tests.support import brute_force

FIRST = sample("three-reductions")


def test_the_first_sample_plays_to_its_optimum(page):
    open_stepper(page)
    page.get_by_label("Speed").select_option("16")
    press(page, "Play")
    expect_step(page, "Step 13 of 13: Result")
    expect(page.get_by_test_id("verdict")).to_contain_text("Optimal")
    expect(page.get_by_test_id("total-cost")).to_have_text(f"{brute_force(FIRST):g}")
    rows = [row.split() for row in page.get_by_test_id("mapping").locator("tr").all_inner_texts()]
    assert qsapviz.cost_of(FIRST, [FIRST.processors.index(r) for _, r in rows]).total == brute_force(FIRST)
    expect(page.get_by_role("button", name="Play", exact=True)).to_be_visible()


def test_the_first_screen_names_the_problem_and_leads_to_the_lesson(page):
    open_stepper(page)
    expect(page.locator(".explain .sentence")).to_contain_text("Put 6 processes on 4 processors")
    expect(page.locator(".transport .primary")).to_have_text("Next")
    expect(page.locator(".code:visible, .stack:visible, .label:visible")).to_have_count(0)
    press(page, "Take the Lesson")
    page.wait_for_url("**/lesson*")


def test_the_verdict_and_its_picture_are_about_the_mapping_that_is_drawn(page, tmp_path):
    open_stepper(page, sample("k4"))
    press(page, "Last")
    verdict = page.get_by_test_id("verdict")
    expect(verdict).to_contain_text("Optimal: this mapping costs 26")
    page.get_by_role("button", name="From the stack").click()
    expect(verdict).to_contain_text("This mapping costs 29, which is 3 more than the optimum")
    press(page, "Share")
    written = " ".join(ElementTree.parse(saved(page, "Step as SVG", tmp_path)).getroot().itertext())
    assert "costs 29" in written and "The mapping on the processors" in written and "Optimal" not in written
    choose_sample(page, "LI_Red beats")
    press(page, "Last")
    expect(page.get_by_role("button", name="Best known")).to_have_attribute("aria-pressed", "true")


def test_a_crowded_result_spreads_its_load_and_offers_prices_only_where_they_gain(page):
    open_stepper(page, replace(sample("chip"), capacities=None))
    press(page, "Last")
    expect(page.get_by_test_id("idle")).to_contain_text("Everything runs on one processor")
    press(page, "Spread the load")
    expect(page.locator(".machine .use")).to_have_text(["1/1"] * 9)
    page.get_by_role("button", name="From the stack").click()
    expect(page.locator(".machine .processor.over .use")).to_have_text("▲9/1")
    expect(page.get_by_test_id("own")).to_contain_text("ignore capacities")
    assert serious_violations(page) == []
    prices = page.get_by_role("button", name="Put prices on the processors")
    expect(prices).to_have_count(0)
    choose_sample(page, "Prices close the gap")
    press(page, "Last")
    prices.click()
    expect_step(page, "The idea")


def test_buttons_keys_and_timeline_step_without_the_server(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    open_stepper(page)
    before = len(sent)
    for button, step in [("Next", "1 of 13: Tail(a)"), ("Last", "13"), ("Back", "12"), ("First", "0")]:
        press(page, button)
        expect_step(page, f"Step {step}")
    for key, step in [("ArrowRight", 1), ("ArrowRight", 2), ("ArrowLeft", 1), ("End", 13), ("Home", 0)]:
        page.keyboard.press(key)
        expect_step(page, f"Step {step} of")
    page.locator('.timeline [data-kind="parallel"]').click(force=True)
    expect_step(page, "Parallel(c, d)")
    page.keyboard.press("Space")
    expect(page.get_by_role("button", name="Pause")).to_be_visible()
    assert len(sent) == before
    go_to(page, "Lesson")
    go_to(page, "Stepper")
    expect(page.get_by_test_id("step-status")).not_to_contain_text("Step 0")


@pytest.mark.parametrize(("motion", "moving"), [("no-preference", "true"), ("reduce", "false")])
def test_a_step_moves_unless_motion_is_reduced(new_page, motion, moving):
    page = new_page(reduced_motion=motion)
    open_stepper(page)
    step = "button => { button.click(); return button.getRootNode().querySelector('.stage').dataset.moving }"
    assert page.get_by_role("button", name="Next", exact=True).evaluate(step) == moving


def test_a_result_cell_shows_its_arithmetic_and_a_node_its_label(page):
    open_stepper(page)
    press(page, "Next")
    # Tail(a), with b on P1: a's costs are 6 4 1 7, and its flow of 2 travels 1 0 2 1.
    page.locator('.explain [data-role="result"] td[tabindex]').nth(1).focus()
    arithmetic = page.get_by_test_id("arithmetic")
    expect(arithmetic.locator("li")).to_have_text(
        ["P0: 6 + 2 = 8", "P1: 4 + 0 = 4 ✓", "P2: 1 + 4 = 5", "P3: 7 + 2 = 9"]
    )
    expect(page.locator('.explain [data-role="first"] .lit')).to_have_count(4)
    at_rest(page)
    pick_node(page, "b")
    expect(page.get_by_test_id("inspector").locator("td:not(.corner)")).to_have_text(["6", "9", "4", "7"])


def test_an_li_step_warns_and_the_verdict_gives_the_gap(page):
    open_stepper(page, sample("k4"))
    press(page, "Next")
    expect(page.locator(".explain .warn")).to_contain_text("xactness")
    expect(page.locator(".stage .caption")).to_contain_text("degree")
    choose_sample(page, "The paper's size")
    press(page, "Last")
    expect(page.get_by_test_id("verdict")).to_contain_text("a gap of")
    press(page, "Search for the optimum")
    page.wait_for_url("**/bounds")


def test_an_infeasible_instance_shows_no_mapping(page):
    open_stepper(
        page, replace(FIRST, execution=np.where(np.arange(6)[:, None] == 2, np.inf, FIRST.execution))
    )
    press(page, "Last")
    expect(page.get_by_test_id("verdict")).to_contain_text("Infeasible")
    expect(page.get_by_test_id("mapping")).to_have_count(0)


def test_a_long_run_travels_in_windows_of_at_most_2_mb(page):
    sizes = []
    page.on("websocket", lambda socket: socket.on("framereceived", lambda data: sizes.append(len(data))))
    instance = generate("mesh", 100, 2500, 32, 0)
    upload(page, instance)
    expect_step(page, "Step 0 of 2601")
    for number in range(1, 41):
        page.keyboard.press("ArrowRight")
        expect_step(page, f"Step {number} of")
    expect(page.locator(".explain .heat").first).to_be_visible()
    press(page, "Last")
    expect(page.get_by_test_id("own-cost")).to_have_text(
        qsapviz.model.format_number(qsapviz.trace(instance).cost.total)
    )
    assert 50_000 < max(sizes) <= 2_000_000


@pytest.mark.parametrize("scheme", ["light", "dark"])
def test_every_step_fits_a_projector_and_passes_axe(new_page, scheme):
    page = new_page(color_scheme=scheme, reduced_motion="reduce")
    open_stepper(page)
    for number in range(14):
        expect_step(page, f"Step {number} of")
        box = page.locator(".player").bounding_box()
        assert box["y"] + box["height"] <= 768
        assert page.locator(".explain").evaluate("panel => panel.scrollHeight - panel.clientHeight") <= 1
        if number in (0, 1, 3, 5, 7, 8, 13):
            assert serious_violations(page) == []
        page.keyboard.press("ArrowRight")


@pytest.mark.parametrize("width", [390, 820])
def test_phones_and_tablets_need_no_sideways_scrolling(new_page, width):
    page = new_page(viewport={"width": width, "height": 844}, has_touch=True)
    open_stepper(page)
    for _ in range(3):
        page.get_by_role("button", name="Next", exact=True).tap()
    expect_step(page, "Series(c, e, d)")
    expect(page.locator(".stage")).to_be_in_viewport(ratio=0.9)
    for table in (page.get_by_test_id("arithmetic"), page.locator(".code")):
        table.scroll_into_view_if_needed()
        expect(page.get_by_role("button", name="Next", exact=True)).to_be_in_viewport(ratio=1)
    for part in (page.get_by_test_id("stMain"), page.locator(".player"), page.locator(".explain")):
        assert part.evaluate("part => part.scrollWidth - part.clientWidth") <= 1


def test_on_a_phone_nothing_covers_anything(new_page):
    page = new_page(viewport={"width": 390, "height": 844}, reduced_motion="reduce")

    def apart(parts):
        boxes = [part.bounding_box() for part in parts]
        sides = (("x", "width"), ("y", "height"))
        return all(
            any(a[at] + a[size] <= b[at] or b[at] + b[size] <= a[at] for at, size in sides)
            for a, b in combinations(boxes, 2)
        )

    open_stepper(page)
    press(page, "Next")
    pick_node(page, "b")
    assert apart([page.get_by_test_id("inspector"), page.locator(".explain")])
    page.goto(link_to(generate("mesh", 9, 24, 8, seed=1)) + "&show=search&step=3")
    expect_step(page, "Step 3 of")
    named = page.locator(".stage .node:not(.bare) > rect").all()
    assert len(named) > 3 and apart(named)


def test_a_clicker_drives_the_presentation(page):
    open_stepper(page)
    size = "status => parseFloat(getComputedStyle(status).fontSize)"
    usual = page.get_by_test_id("step-status").evaluate(size)
    press(page, "Present")
    for key, step in [("PageDown", 1), ("PageDown", 2), ("PageUp", 1)]:
        page.keyboard.press(key)
        expect_step(page, f"Step {step} of")
    assert page.get_by_test_id("step-status").evaluate(size) > 1.2 * usual
    page.keyboard.press("b")
    expect(page.locator(".player.presenting.blank")).to_have_count(1)
    page.keyboard.press("Escape")
    expect(page.locator(".player.presenting")).to_have_count(0)
