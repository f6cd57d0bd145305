import re
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from PIL import Image
from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from tests.browser.harness import go_to, link_to, serious_violations, settle
from tests.browser.stepping import expect_step
from tests.support import brute_force

SMALL = sample("partition-wins")
FIVE = five_bounds(SMALL.graph)


def open_bounds(page, instance=SMALL):
    page.goto(link_to(instance, "bounds"))
    expect(page.get_by_test_id("verdict")).to_contain_text("Optimal")
    expect(page.get_by_role("button", name="Run again")).to_be_visible()
    settle(page)


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    settle(page)


def press(page, name):
    page.get_by_role("radio", name=name, exact=True).click()
    settle(page)


def choose(page, label, option):
    page.get_by_role("combobox", name=label).click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def click_bar(page, k):
    box = page.locator(".barlayer .point").nth(k).locator("path").bounding_box()
    page.mouse.move(box["x"] + box["width"] / 2 - 2, box["y"] + box["height"] / 2)
    expect(page.locator(".hoverlayer .hovertext")).to_be_visible()
    page.mouse.down()
    page.mouse.up()


def run_longer(page, seconds):
    page.get_by_role("button", name=re.compile("Run (longer|again)")).click()
    page.get_by_role("textbox", name="Time limit in seconds").fill(str(seconds))
    page.get_by_role("button", name="Run", exact=True).click()


def test_a_small_instance_is_proved_with_no_click_and_fits_the_screen(page):
    open_bounds(page)
    expect(page.get_by_test_id("best-cost")).to_have_text(f"{brute_force(SMALL):g}")
    table = page.get_by_role("region", name="Every bound")
    values = table.locator("tbody td:first-of-type").all_inner_texts()
    tree, red, tree_p, red_p, li_red, ld_prime, ld, lp, sdp, wide, annealing, optimum = map(float, values)
    assert [tree, red, tree_p, red_p, li_red] == list(FIVE.values())
    assert red_p <= ld_prime <= ld <= optimum <= annealing
    assert tree_p <= lp <= ld
    assert sdp <= wide == optimum
    expect(page.locator(".barlayer .point")).to_have_count(11)
    for element in (page.get_by_test_id("verdict"), table, page.get_by_test_id("stPlotlyChart")):
        expect(element).to_be_in_viewport(ratio=0.99)
    assert serious_violations(page) == []
    for number in (2, 3):
        run_longer(page, 20)
        expect(page.get_by_test_id("rerun")).to_contain_text(f"Run {number} took")
        page.keyboard.press("Escape")
        settle(page)
    page.get_by_role("button", name="Step through Tree_P").click()
    expect(page.get_by_role("button", name="Method: Tree_P")).to_be_visible()
    expect_step(page, "Step 0 of")


def test_a_bar_leads_to_its_parts_and_on_to_the_stepper(page):
    open_bounds(page)
    click_bar(page, 3)
    headline = page.get_by_test_id("bound")
    expect_step(page, f"Red_P = {FIVE['red_p']:g}")
    expect(page.locator(".losses [data-arc]")).to_have_count(SMALL.graph.m)
    choose(page, "What if arcs are taken", "lightest first")
    lightest = five_bounds(SMALL.graph, "lightest")["red_p"]
    expect(headline).to_have_text(f"The usual choices give {FIVE['red_p']:g}.")
    expect(page.get_by_test_id("losses")).to_contain_text(f"the gap, {brute_force(SMALL):g} − {lightest:g}")
    page.get_by_role("button", name="Back", exact=True).click()
    expect_step(page, "Part 2 adds")
    page.get_by_role("button", name="Open in the stepper").click()
    page.wait_for_url("**/?*show=red_p*lightest*")
    expect(page.get_by_role("button", name="Method: Red_P")).to_be_visible()
    expect_step(page, "Part 2 adds")
    settle(page)
    go_to(page, "Bounds")
    expect(headline).to_contain_text("The usual choices")

    press(page, "LI_Red")
    expect(page.get_by_test_id("losses")).to_contain_text(f"{brute_force(SMALL) - FIVE['li_red']:g} the gap")
    choose(page, "What if L-I pairs these arcs", "the heaviest two")
    expect(headline).to_have_text(f"The usual choices give {FIVE['li_red']:g}.")
    expect(page.locator(".explain")).to_contain_text(
        f"{five_bounds(SMALL.graph, pairing='heaviest')['li_red']:g}"
    )


def test_a_loss_of_ones_own_mapping_plays_its_step_and_leads_back(page):
    open_bounds(page)
    open_tab(page, "Mapping")
    page.get_by_role("button", name="Open a mapping").click()
    text = "process,processor\n" + "".join(f"{name},P0\n" for name in SMALL.processes)
    page.locator("input[type=file]").set_input_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": text.encode()}
    )
    cost = SMALL.graph.cost(np.zeros(SMALL.n, int))
    expect(page.get_by_test_id("score")).to_contain_text(f"{cost:g}")
    page.keyboard.press("Escape")
    open_tab(page, "Why?")
    press(page, "Red_P")
    losses = page.get_by_test_id("losses")
    expect(losses).to_contain_text(f"the gap, {cost:g} − {FIVE['red_p']:g}")
    *amounts, gap = map(float, losses.locator(".amount").all_inner_texts())
    assert sum(amounts) == gap == cost - FIVE["red_p"]
    row = losses.get_by_role("button").filter(has_text="Series").first
    row.hover()
    expect(page.locator(".halo.pointed")).to_have_count(1)
    expect(page.locator(".piece.lit")).to_have_count(1)
    assert serious_violations(page) == []
    name = row.locator("bdi").inner_text()
    row.press("Enter")
    expect_step(page, re.compile(rf"Series\(\w, {name}, \w\)"))
    page.get_by_role("button", name="Return to Red_P").click()
    page.get_by_role("button", name="Optimum", exact=True).click()
    expect(losses).to_contain_text(f"the gap, {brute_force(SMALL):g} − {FIVE['red_p']:g}")


def test_choosing_a_subgraph_by_its_arcs(page):
    open_bounds(page, sample("k4"))
    open_tab(page, "What if?")
    choose(page, "Change", "The subgraph that a bound keeps")
    outcome = page.get_by_test_id("subgraph")
    expect(outcome).to_contain_text("3 of 6 arcs. 2 more would fit")
    page.get_by_role("button", name="Fill up").click()
    expect(outcome).to_contain_text("maximal")
    expect(page.get_by_role("button", name="Keep arc")).to_have_count(1)
    page.get_by_role("button", name="Keep arc").press("Enter")
    expect(outcome).to_contain_text("Not reducible")
    expect(page.get_by_test_id("obstacle")).to_contain_text("a, b, c and d are the corners of a K4")
    expect(page.locator(".node.corner:visible")).to_have_count(8)
    assert serious_violations(page) == []
    expect(page.get_by_role("button", name="Drop arc")).to_have_count(6)
    page.get_by_role("button", name="Drop arc").first.dispatch_event("click")
    expect(outcome).to_contain_text("Reducible with 5 of 6 arcs")


def test_the_iterations_and_the_search(page):
    open_bounds(page)
    open_tab(page, "Why?")
    press(page, "LD′")
    expect_step(page, "LD′ =")
    expect(page.get_by_test_id("stPlotlyChart")).to_contain_text("Partition")
    choose(page, "What if the parts are", "trees (Tree_P's)")
    expect(page.locator(".explain")).to_contain_text(f"from {FIVE['tree_p']:g}, which is Tree_P")

    press(page, "Search")
    expect(page.locator(".legend")).to_contain_text("Lower bound")
    expect(page.locator(".bartext")).to_have_text([re.compile(r"\d+ nodes? in")] * 6)
    page.get_by_role("button", name="Step through a search pruned with Tree_P").click()
    page.wait_for_url("**/?show=search*tree_p")


def test_a_chart_downloads_as_it_is_shown(new_page):
    page = new_page(color_scheme="dark")
    open_bounds(page)
    with page.expect_download() as download:
        page.get_by_role("button", name="SVG").click()
    words = set(ElementTree.parse(download.value.path()).getroot().itertext())
    assert {"Tree_P", "Optimum", *(f"{value:g}" for value in FIVE.values())} <= words
    with page.expect_download() as download:
        page.get_by_role("button", name="PNG").click()
    assert download.value.suggested_filename == "Each-bound-beside-the-optimum.png"
    assert Image.open(download.value.path()).convert("RGB").getpixel((1, 1)) == (255, 255, 255)


def test_stop_keeps_what_was_found(page):
    page.goto(link_to(sample("paper-size"), "bounds"))
    verdict, cost = page.get_by_test_id("verdict"), page.get_by_test_id("best-cost")
    expect(verdict).to_contain_text("a gap of")
    expect(page.get_by_role("button", name="Run longer")).to_be_visible()
    before = float(cost.inner_text())
    run_longer(page, 120)
    page.get_by_test_id("stMain").get_by_role("button", name="Stop").click()
    expect(page.get_by_text("Stopped. What had been found is kept.")).to_be_visible()
    expect(verdict).not_to_contain_text("optimal", ignore_case=True)
    stopped = verdict.inner_text()
    assert float(cost.inner_text()) <= before
    open_tab(page, "Mapping")
    expect(page.get_by_test_id("score").locator("tbody td").first).to_have_text(cost.inner_text())
    open_tab(page, "How good?")
    expect(page.get_by_text("Stopped. What had been found is kept.")).to_be_visible()
    expect(verdict).to_have_text(stopped)
    click_bar(page, 6)
    expect_step(page, ": LD = ")


def test_every_tab_is_accessible_in_the_dark_and_shows_names_as_text(new_page):
    page = new_page(color_scheme="dark")
    names = tuple(f"<u>{k}</u> %{{x}} **$" for k in range(SMALL.n))
    open_bounds(page, replace(SMALL, processes=names, processors=names[: SMALL.p]))
    landmarks = {
        "How good?": ".barlayer .point",
        "Why?": ".losses [data-arc]",
        "What if?": ".curves",
        "Mapping": "[data-guest]",
    }
    for tab, landmark in landmarks.items():
        open_tab(page, tab)
        expect(page.locator(landmark).first).to_be_attached()
        assert serious_violations(page) == []
        expect(page.locator("u, tspan[style*=underline]")).to_have_count(0)
    expect(page.get_by_role("button", name="Pin to")).to_contain_text("</u> %{x}")
