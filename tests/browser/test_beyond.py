"""The semidefinite bound and wider reductions on the Bounds page."""

from dataclasses import replace

from playwright.sync_api import expect

from tests.browser.harness import serious_violations
from tests.browser.test_bounds import SMALL, click_bar, open_bounds, press
from tests.support import brute_force


def test_each_row_leads_to_its_pictures(page):
    names = tuple(f"<u>{k}</u> %{{x}}" for k in range(SMALL.n))
    open_bounds(page, replace(SMALL, processes=names, processors=names[: SMALL.p]))
    table = page.get_by_role("region", name="Every bound")
    expect(table.get_by_text("Not from the paper")).to_have_count(3)
    expect(table).to_be_in_viewport(ratio=0.99)
    expect(page.locator(".barlayer .point")).to_have_count(11)
    click_bar(page, 8)
    headline, charts = page.get_by_test_id("bound"), page.get_by_test_id("stPlotlyChart")
    expect(headline).to_contain_text("SDP = ")
    expect(charts.first).to_contain_text(f"Best mapping {brute_force(SMALL):g}")
    for words in ("Process", "Processor", "Leaning", "100%", names[0]):
        expect(charts.last).to_contain_text(words)
    expect(charts.last).to_be_in_viewport(ratio=0.99)
    assert serious_violations(page) == []

    press(page, "Wide")
    expect(headline).to_contain_text(f"Wide = {brute_force(SMALL):g} (width 3).")
    expect(charts.last).to_contain_text("Memory")
    expect(charts.last).to_be_in_viewport(ratio=0.99)
