"""The map of the bounds, its finder, and LP's shares."""

from dataclasses import replace

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from tests.browser.harness import link_to, serious_violations, settle


def bound(page, key):
    return page.locator(f'.order-diagram [data-node="{key}"]')


def test_from_the_map_to_a_proof_an_example_and_the_stepper(page):
    page.goto(link_to(sample("k4"), "experiments") + "&tab=order")
    expect(bound(page, "lp")).to_contain_text("23.5")
    bound(page, "lp").click()
    expect(page.locator(".answer")).to_contain_text("wins and loses against")
    bound(page, "ld").press("Enter")
    expect(page.locator(".answer h2")).to_have_text("LP ≤ LD whenever there are no capacities")

    page.locator('[data-bound="lp"] [data-arc="0"]').focus()
    expect(page.locator(".told")).to_have_text("Arc a–b pays ½ × 0 on P0–P1 + ½ × 0 on P1–P0 = 0.")
    expect(page.locator(".numbers td.lit")).to_have_count(3)
    assert not serious_violations(page)

    page.get_by_role("button", name="Step through: LD").click()
    expect(page.locator(".st-key-instance-bar")).to_contain_text("LD > LP")
    expect(page.locator(".player")).to_be_visible()
    settle(page)
    page.go_back()
    expect(page.locator(".answer h2")).to_contain_text("LP ≤ LD")
    expect(bound(page, "ld")).to_contain_text("1")


def test_from_the_finder_to_the_shares(page):
    page.goto("/experiments?tab=order&pair=red-lp")
    page.get_by_role("button", name="Find").click()
    expect(page.get_by_text("Found Red = 1 > LP = 0")).to_be_visible()
    settle(page)
    page.reload()
    expect(page.get_by_text("Found Red = 1 > LP = 0")).to_be_visible()
    page.locator(".st-key-order-found").get_by_role("button", name="Open in Bounds").click()
    expect(page.locator(".shares .summary")).to_contain_text("LP = 0: the processes pay 0 and the arcs 0.")
    page.locator('.shares [data-node="1"]').click()
    expect(page.locator(".shares .panel")).to_contain_text("Process b")
    assert not serious_violations(page)


def test_long_names_stay_apart_in_the_table_of_shares(page):
    racks = tuple(f"The rack in the cellar, number {r}" for r in range(3))
    page.goto(link_to(replace(sample("k4"), processors=racks), "bounds") + "&tab=why&method=lp")
    heads = page.locator('.shares th[scope="col"] .chip')
    expect(heads).to_have_count(3)
    assert len(set(heads.all_inner_texts())) == 3
