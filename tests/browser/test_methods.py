"""The other methods in the player, the camera, and the result on the mesh."""

import re
import subprocess
import sys
from xml.etree import ElementTree

from playwright.sync_api import expect

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model.numbers import brief
from qsapviz.views.player import METHODS, playback_for
from qsapviz.views.player.export import player_html
from tests.browser.harness import choose_sample, go_to, kept, link_to, serious_violations, settle
from tests.browser.stepping import expect_step, open_stepper, press, saved
from tests.support import ROOT, brute_force

SMALL = sample("li-wins")


def test_a_method_is_chosen_entered_linked_and_reloaded(page, new_page):
    open_stepper(page, SMALL)
    page.get_by_label("Speed").select_option("4")
    press(page, "Method: Reductions")
    page.get_by_role("button", name="Red a bound: keep as many").click()
    expect_step(page, "Step 0 of 12: The idea")
    page.locator('.timeline [data-kind="drop"]').first.click(force=True)
    expect(page.locator(".explain .sentence")).to_contain_text("corners of a K4")
    page.locator('.timeline [data-kind="reduce"]').click(force=True)
    page.get_by_role("button", name="Watch the reductions").click()
    expect_step(page, "The kept arcs")
    press(page, "Next")
    expect(page.get_by_test_id("arithmetic")).to_be_visible()
    inner = page.get_by_test_id("step-status").inner_text()
    press(page, "Share")
    other = new_page()
    other.goto(page.get_by_label("Link to this step").input_value())
    expect_step(other, inner)
    settle(other)
    other.reload()
    expect_step(other, inner)
    other.get_by_role("button", name="Return to Red").click()
    expect_step(other, "Step 11 of 12: Reduce what is kept")

    go_to(page, "Lesson")
    go_to(page, "Stepper")
    expect_step(page, inner)
    expect(page.get_by_label("Speed")).to_have_value("4")
    for key in ("End", "ArrowRight", "End"):
        page.keyboard.press(key)
    expect_step(page, f"Red = {qsapviz.bounds(SMALL)['red']:g}")
    expect(page.get_by_test_id("meter")).to_contain_text(f"best mapping {brute_force(SMALL):g}")


def test_a_choice_survives_a_reload_but_not_another_instance(page):
    page.goto(link_to(SMALL) + "&show=tree,order=lightest")
    method = page.locator(".methods > button")
    expect(method).to_contain_text("lightest arcs first")
    kept(page, "drawing")
    page.reload()
    expect(page.locator(".st-key-instance-bar")).to_contain_text(SMALL.name)
    expect(method).to_contain_text("lightest arcs first")
    choose_sample(page, "K4")
    expect(method).to_have_text("Method: Tree")


def test_prices_without_capacities_say_so_and_offer_a_sample(page):
    page.goto("/?show=priced")
    expect(page.locator(".explain .warn")).to_contain_text("no capacities")
    settle(page)
    press(page, "Try a sample with capacities")
    expect_step(page, "The idea")
    press(page, "Last")
    expect(page.get_by_test_id("verdict")).to_contain_text("Optimal: this mapping costs 21. Priced meets")


def test_a_rows_play_button_shows_its_run_and_back_returns_at_once(page, tmp_path):
    page.goto(link_to(sample("k4"), "bounds"))
    page.locator('button[data-show^="wide,width="]').click()
    expect_step(page, "The idea")
    press(page, "Next")
    press(page, "Share")
    picture = ElementTree.parse(saved(page, "Step as SVG", tmp_path)).getroot()
    cells = page.locator(".explain td").all_inner_texts()
    assert len(cells) > 27 and set(filter(str.isdecimal, cells)) <= set(picture.itertext())
    page.go_back()
    expect(page.locator("button[data-show]").first).to_be_visible()


def test_every_method_plays_offline_fits_and_passes_axe(new_page, tmp_path):
    page = new_page(offline=True, reduced_motion="reduce", color_scheme="dark")
    for key in list(METHODS)[1:]:
        run, path, seen = (
            playback_for(sample("prices") if key == "priced" else SMALL, key),
            tmp_path / f"{key}.html",
            set(),
        )
        path.write_text(player_html(run), encoding="utf-8")
        page.goto(path.as_uri())
        for number, kind in enumerate(run.outline["timeline"]):
            expect_step(page, f"Step {number} of {run.count - 1}")
            if kind not in seen:
                assert page.locator(".explain").evaluate("x => x.scrollHeight - x.clientHeight") <= 1
            if kind not in seen and (key, kind) in [
                ("red", "drop"),
                ("ld", "update"),
                ("priced", "price"),
                ("wide", "remove"),
                ("search", "result"),
            ]:
                assert serious_violations(page) == []
                names = (
                    "axe.run({ runOnly: ['label-content-name-mismatch'] }).then((found) => found.violations)"
                )
                assert page.evaluate(names) == []
                press(page, "Share")
                assert saved(page, "Step as SVG", tmp_path).stat().st_size > 3000
            seen.add(kind)
            page.keyboard.press("ArrowRight")
        expect_step(page, f"= {brief(run.value)}")


def test_the_command_exports_a_method_and_refuses_an_unknown_one(new_page, tmp_path):
    def export(key):
        command = ["export", ROOT / "sample_instances/04-k4.json", "--show", key, "-o", tmp_path / "k4.html"]
        return subprocess.run(
            [sys.executable, "-m", "qsapviz", *command], cwd=ROOT, capture_output=True, text=True
        )

    refused = export("trees")
    assert refused.returncode and "Choose from reductions, tree" in refused.stderr
    assert export("red_p").returncode == 0
    page = new_page(offline=True)
    page.goto((tmp_path / "k4.html").as_uri())
    press(page, "Last")
    expect_step(page, f"Red_P = {qsapviz.bounds(sample('k4'))['red_p']:g}")


def test_the_papers_size_is_followed_zoomed_and_drawn_on_the_mesh(new_page):
    page, instance = new_page(reduced_motion="reduce", has_touch=True), sample("paper-size")
    open_stepper(page, instance)
    stage = page.locator(".stage")

    def zoom():
        return float(stage.get_attribute("data-zoom"))

    for _ in range(12):
        page.keyboard.press("ArrowRight")
    expect_step(page, "Step 12 of")
    assert zoom() > 1 and page.locator(".node.dim").count() > 35
    box = stage.bounding_box()
    for node in page.locator(".node.active, .node.ghost").all():
        assert 0 < node.bounding_box()["x"] - box["x"] < box["width"]
    expect(page.locator('.explain [data-role="first"]')).to_contain_text(
        re.compile("processor of.*P7.*processor of.*P7")
    )
    page.keyboard.press("0")
    assert zoom() == 1
    page.keyboard.press("+")
    assert zoom() == 1.4
    x, y = box["x"] + 200, box["y"] + 200
    page.mouse.move(x, y)
    page.mouse.wheel(0, -100)
    expect(stage).not_to_have_attribute("data-zoom", "1.40")
    node = page.locator(".node.active").first
    before, wheeled = node.bounding_box()["x"], zoom()
    page.mouse.down()
    page.mouse.move(x - 40, y, steps=4)
    page.mouse.up()
    assert round(before - node.bounding_box()["x"]) == 40
    touch = page.context.new_cdp_session(page)
    for kind, spread in (("touchStart", 20), ("touchMove", 30), ("touchMove", 60), ("touchEnd", 0)):
        points = [{"x": x + side * spread, "y": y} for side in (-1, 1) if spread]
        touch.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    assert zoom() > 2 * wheeled

    press(page, "Last")
    expect(page.get_by_role("button", name="Search for the optimum")).to_be_visible()
    stack = qsapviz.trace(instance)
    expect(page.get_by_test_id("own-cost")).to_have_text(f"{stack.cost.total:g}")
    best = float(page.get_by_test_id("total-cost").inner_text())
    assert best < stack.cost.total
    page.get_by_role("button", name="From the stack").click()
    arc = int(instance.graph.arc_costs(stack.mapping).argmax())
    page.locator(f'[data-arc="{arc}"]').focus()
    expect(page.get_by_test_id("route")).to_contain_text(
        f"= {instance.graph.arc_costs(stack.mapping)[arc]:g},"
    )
    expect(page.locator(".machine .guests .lit")).to_have_count(2)
    go_to(page, "Bounds")
    assert float(page.get_by_test_id("best-cost").inner_text()) <= best
