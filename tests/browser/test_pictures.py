"""Dots and lines, and copies, in an offline file: what they show, their handles, and how they fit."""

import json
import re
from itertools import combinations

import pytest
from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.views.offline import offline_page
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import packed, player_html
from tests.browser.harness import serious_violations
from tests.browser.stepping import expect_step, press
from tests.support import brute_force

FIRST, K4 = sample("three-reductions"), sample("k4")


@pytest.fixture
def play(new_page, tmp_path):
    def open_at(instance, step, show="reductions", **options):
        run = playback_for(instance, show)
        path = tmp_path / "player.html"
        path.write_text(player_html(run, known=solve(instance, 0.2).record), encoding="utf-8")
        page = new_page(offline=True, reduced_motion="reduce", **options)
        page.goto(path.as_uri())
        expect_step(page, "Step 0 of")
        for key in ["End"] if step < 0 else ["ArrowRight"] * step:
            page.keyboard.press(key)
        return page

    return open_at


def test_cells_and_ways_light_each_other_and_the_plain_graph_is_remembered(play):
    page = play(FIRST, 3)
    sums, arithmetic = page.locator('.opening [data-note^="sum"] text'), page.get_by_test_id("arithmetic")
    # Series(c, e, d) with c and d on P0: e's label is 10 6 6 5, and its flows of 3 and 1 both travel 0 1 1 2.
    page.locator('.explain [data-role="result"] td[tabindex]').first.hover()
    expect(sums).to_have_text(["sum 10 ✓", "sum 10", "sum 10", "sum 13"])
    page.get_by_role("button", name="d on P3").press("Enter")
    expect(arithmetic).to_contain_text("[P0, P3] = 10")
    page.get_by_role("button", name="The way through e on P3").hover()
    expect(page.locator(".explain .group").first.locator("td.lit")).to_have_text(["6", "5", "0"])
    page.locator('.explain [data-role="first"] td[tabindex]').nth(4).hover()
    expect(page.locator(".opening .claim")).to_contain_text("From c on P1 to d on P3")
    press(page, "Plain graph")
    page.reload()
    expect_step(page, "Step 3 of")
    expect(page.locator(".opening")).to_be_hidden()


def test_with_many_processors_only_the_chosen_cells_ways_are_drawn(play):
    page = play(generate("mesh", 4, 6, 6), 1)
    expect(page.locator('.opening [data-arc^="first"]')).to_have_count(6)
    expect(page.locator('.opening [data-arc^="result"]')).to_have_count(1)


def test_the_costs_that_recovery_lights_add_up_to_the_optimum(play):
    page = play(FIRST, 12)
    dots = page.locator(".stage .dot.lit .name").all_text_contents()
    lines = page.locator(".stage .note.lit text").all_text_contents()
    assert (len(dots), len(lines)) == (6, 6)
    assert sum(map(float, dots + lines)) == brute_force(FIRST)


@pytest.mark.parametrize(("show", "bound"), [("li_red", 24), ("red_p", 25)])
def test_gluing_the_copies_raises_the_bound_to_the_optimum(play, show, bound):
    page = play(K4, -1, show, has_touch=True)
    values = page.get_by_test_id("glued-bounds").locator("b")
    page.get_by_role("button", name=re.compile(r"^Glue \w on")).first.tap()
    expect(values).to_have_count(2)
    assert serious_violations(page) == []
    page.get_by_role("button", name=re.compile(r"^Unglue \w on")).first.press("Enter")
    expect(values).to_have_text([str(bound)])
    press(page, "Glue all")
    expect(page.get_by_test_id("copies-claim")).to_contain_text(f"{brute_force(K4):g} is the optimum")


def test_a_step_fits_a_small_projector_and_a_sheet_of_paper_and_shows_in_forced_colours(play):
    page = play(FIRST, 3, viewport={"width": 1024, "height": 700}, forced_colors="active")
    assert page.locator(".explain").evaluate("panel => panel.scrollHeight - panel.clientHeight") <= 1
    fills = {
        page.locator(f".explain td{cell}").last.evaluate("cell => getComputedStyle(cell).backgroundColor")
        for cell in (".lit", ":not(.lit)")
    }
    assert len(fills) == 2
    page.evaluate("dispatchEvent(new Event('beforeprint'))")
    page.emulate_media(media="print")
    page.set_viewport_size({"width": 700, "height": 1000})
    stage = page.locator(".stage").bounding_box()
    for node in page.locator(".stage .node").all():
        box = node.bounding_box()
        assert stage["x"] <= box["x"] and box["x"] + box["width"] <= stage["x"] + stage["width"] < 700


def test_no_text_of_a_crowded_result_covers_another(play):
    page = play(generate("mesh", 18, 30, 4, seed=2), -1)
    boxes = page.locator(".stage :is(.arc text, .node .tag):not(:empty)").evaluate_all(
        "texts => texts.map((text) => text.getBoundingClientRect().toJSON())"
    )
    assert len(boxes) > 30
    # A text's box is taller than its letters.
    for a, b in combinations(boxes, 2):
        across = min(a["right"], b["right"]) - max(a["left"], b["left"])
        down = min(a["bottom"], b["bottom"]) - max(a["top"], b["top"])
        assert across < 2 or down < 4


def test_a_figure_has_only_its_picture_its_sums_and_its_range_of_steps(new_page, tmp_path):
    run = json.dumps(packed(playback_for(FIRST), known=solve(FIRST, 0.2).record))
    options = "{ figure: true, range: [3, 4] }"
    script = f'modules["player/offline"].mount(document.querySelector("main"), {run}, {options});'
    path = tmp_path / "figure.html"
    path.write_text(offline_page("Figure", "player/offline", "<main></main>", script), encoding="utf-8")
    page = new_page(offline=True, viewport={"width": 340, "height": 800})
    page.goto(path.as_uri())
    expect(page.locator("button:visible")).to_have_count(3)
    expect(page.locator(".cheapest")).to_have_attribute("data-moving", "false")
    replay = "button => { button.click(); return document.querySelector('.cheapest').dataset.moving }"
    assert page.get_by_role("button", name="Replay").evaluate(replay) == "true"
    expect(page.get_by_test_id("arithmetic")).to_be_in_viewport()
    for _ in range(2):
        press(page, "Next")
    expect_step(page, "2 of 2: Series")
    assert page.evaluate("document.documentElement.scrollWidth") <= 340
