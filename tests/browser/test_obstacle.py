"""The K4 in an offline player: where Red refuses an arc, and where the reductions are stuck."""

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.search import solve
from qsapviz.views.player import playback_for
from qsapviz.views.player.export import player_html
from tests.browser.harness import serious_violations
from tests.browser.stepping import expect_step, press

WHEEL = sample("partition-wins")


def open_offline(page, folder, show):
    path = folder / "run.html"
    record = solve(WHEEL).record
    path.write_text(player_html(playback_for(WHEEL, show), known=record), encoding="utf-8")
    page.goto(path.as_uri())
    expect_step(page, "Step 0 of")


def test_a_dropped_arcs_loss_leads_to_its_k4_which_pulls_straight(page, tmp_path):
    open_offline(page, tmp_path, "red")
    page.keyboard.press("End")
    page.get_by_test_id("losses").get_by_role("button", name="e–f dropped arc").click()
    expect_step(page, "Drop e–f")
    graph = page.get_by_role("group", name="The K4 in its graph")
    expect(graph.locator(".corner .name")).to_have_text(["a", "e", "f", "g"])
    expect(graph.locator(".arc.refused")).to_have_count(1)
    page.get_by_role("group", name="The K4, pulled straight").locator(".bead").first.hover()
    expect(graph.locator(".arc.path:not(.aside)")).to_have_count(4)
    assert serious_violations(page) == []
    page.get_by_role("slider", name="Pull it straight").press("End")
    expect(graph.locator(".arc:not(.path, .refused)")).to_have_count(0)
    expect_step(page, "Drop e–f")


def test_an_li_step_shows_the_k4_that_forced_it(page, tmp_path):
    open_offline(page, tmp_path, "reductions")
    press(page, "Next")
    expect_step(page, "L-I(")
    press(page, "Stuck: see the K4")
    expect(page.get_by_test_id("obstacle")).to_contain_text("are the corners of a K4")
    expect(page.locator(".node.corner")).to_have_count(8)
