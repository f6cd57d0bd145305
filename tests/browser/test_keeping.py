"""Work survives a reload, a closed tab, a second tab and a restarted server, or the visitor is told."""

from dataclasses import replace

import numpy as np
import pytest
from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from qsapviz.teaching.exercises import exercise
from qsapviz.teaching.practice import Attempt
from qsapviz.ui.session import results
from qsapviz.views import link
from tests.browser.answering import answer
from tests.browser.drawing import current, open_build, press, synced
from tests.browser.harness import choose_sample, kept, link_to, running_app, serious_violations, settle

MINE = replace(sample("k4"), name="<b>mine</b>", description="")
REFUSE = "Object.defineProperty(window, '%s', { get() { throw new DOMException('no', 'SecurityError'); } });"


def bar(page):
    return page.locator(".st-key-instance-bar")


def recent(page):
    return page.get_by_role("region", name="Recent work")


def add_process(page, total):
    press(page, "Add process")
    expect(bar(page)).to_contain_text(f"{total} processes")
    assert current(page).n == total


def warns_before_leaving(page):
    return page.evaluate("!dispatchEvent(new Event('beforeunload', { cancelable: true }))")


def test_a_drawing_and_its_history_outlive_reloads_and_tabs_until_all_is_forgotten(page):
    open_build(page, MINE)
    add_process(page, 5)
    add_process(page, 6)
    press(page, "Undo")
    expect(bar(page)).to_contain_text("5 processes")
    assert current(page).n == 5 and not warns_before_leaving(page)
    page.reload()
    expect(bar(page)).to_contain_text("5 processes")
    press(page, "Redo")
    expect(bar(page)).to_contain_text("6 processes")
    choose_sample(page, "A tree")
    assert current(page).name == "A tree"

    # The tab closes. The drawing is offered, though a sample had taken its place.
    first = page.context.new_page()
    page.close()
    first.goto("/stepper")
    expect(recent(first).get_by_role("listitem")).to_have_count(1)
    expect(recent(first).locator("circle")).to_have_count(6)
    expect(first.get_by_test_id("step-status")).to_be_visible()
    assert "not found" not in first.locator("body").inner_text()
    assert serious_violations(first) == []
    press(first, "<b>mine</b>")
    expect(bar(first)).to_contain_text("6 processes")
    assert current(first).n == 6

    # Two tabs take the same drawing different ways.
    second = first.context.new_page()
    second.goto("/build")
    expect(recent(second).get_by_role("listitem")).to_have_count(1)
    press(second, "<b>mine</b>")
    expect(bar(second)).to_contain_text("6 processes")
    synced(second)
    add_process(second, 7)
    first.reload()
    expect(bar(first)).to_contain_text("6 processes")
    press(first, "Undo")
    expect(bar(first)).to_contain_text("5 processes")
    assert current(first).n == 5
    assert current(second).n == 7

    # Opening the other tab's version loses neither, nor the step that was undone.
    press(first, "Recent")
    expect(recent(first).get_by_role("listitem")).to_have_count(2)
    press(first, "7 processes")
    expect(bar(first)).to_contain_text("7 processes")
    assert current(first).n == 7
    press(first, "Recent")
    expect(recent(first).get_by_role("listitem")).to_have_count(3)
    expect(recent(first)).to_contain_text("5 processes")

    press(first, "Forget everything")
    press(first, "Yes, forget everything")
    for tab in (first, second):
        expect(bar(tab)).to_contain_text("Tail, Series and Parallel")
        expect(bar(tab).get_by_role("button", name="Undo")).to_be_disabled()
    press(second, "Recent")
    expect(recent(second)).to_contain_text("Nothing yet")


def test_the_best_mapping_and_bound_come_back_in_another_tab(page):
    large = sample("paper-size")
    page.goto(link_to(large, "bounds"))
    expect(page.get_by_role("button", name="Run longer")).to_be_visible()
    mapping = np.array(kept(page, "result")["mapping"])
    cost = large.graph.cost(mapping)
    expect(page.get_by_test_id("best-cost")).to_have_text(f"{cost:g}")

    # As if a long run had proved it, which the short one of the next visit cannot.
    page.evaluate(
        """async (payload) => {
          const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
          const texts = (await done(indexedDB.open("qsapviz"))).transaction("texts", "readwrite").objectStore("texts");
          await done(texts.put(JSON.stringify(payload), sessionStorage["qsapviz:open:result"]));
        }""",
        results.to_payload(results.problem_key(large.graph), mapping, cost),
    )
    other = page.context.new_page()
    other.goto(link_to(large, "bounds"))
    expect(other.get_by_test_id("verdict")).to_contain_text("An earlier run")


def test_recent_leads_back_from_pages_whose_choices_are_in_the_address(page):
    def choose(name):
        press(page, "Recent")
        recent(page).get_by_role("button", name=name).first.click()
        settle(page)

    def expect_tab(name):
        expect(page.get_by_role("tab", name=name)).to_have_attribute("aria-selected", "true")

    for address, task in (("", exercise(1, 1)), ("?topic=bound&level=2&seed=7", exercise(2, 7, "bound"))):
        page.goto(f"/practice{address}")
        answer(page, Attempt(task))
        kept(page, "exercise")
    for name, seed in (("level 1, seed 1", "1"), ("level 2, seed 7", "7")):
        choose(name)
        expect(page.get_by_test_id("stMarkdown").filter(has_text=f", seed {seed}")).to_be_visible()
        expect(page.get_by_test_id("feedback")).to_contain_text("Right.")

    page.goto("/teach")
    press(page, "Add slide")
    page.get_by_role("button", name="A tree").click()
    kept(page, "lecture")
    page.get_by_role("tab", name="Set homework").click()
    press(page, "Ready assignment")
    kept(page, "assignment")
    choose("Lecture ·")
    expect_tab("Lecture")
    choose("Assignment ·")
    expect_tab("Set homework")
    choose("level 1, seed 1")
    expect(page.get_by_test_id("stMarkdown").filter(has_text=", seed 1")).to_be_visible()
    choose("Assignment ·")
    expect_tab("Set homework")


def test_edits_wait_for_a_restarted_server_and_a_lecture_goes_on_without_it(new_page):
    with running_app() as server:
        page = new_page(base_url=server.url)
        open_build(page, MINE)
        add_process(page, 5)
        hall = page.context.new_page()
        hall.goto("/teach")
        press(hall, "Add slide")
        hall.get_by_role("button", name="A tree").click()
        expect(hall.get_by_test_id("step-status")).to_contain_text("Step 0")
        assert len(kept(hall, "lecture")["versions"]) == 2
    expect(page.get_by_test_id("waiting")).to_contain_text("The server cannot be reached")
    for _ in range(2):
        press(page, "Add process")
    expect(page.get_by_test_id("waiting")).to_contain_text("2 edits are waiting")
    assert warns_before_leaving(page)
    hall.get_by_role("button", name="Copy", include_hidden=True).dispatch_event("click")
    hall.get_by_role("button", name="Present", include_hidden=True).first.dispatch_event("click")
    hall.keyboard.press("PageDown")
    expect(hall.get_by_test_id("step-status")).to_contain_text("Step 1")

    with running_app(port=server.port) as again:
        expect(bar(page)).to_contain_text("7 processes")
        assert current(page).name == MINE.name
        expect(page.get_by_test_id("waiting")).to_be_empty()
        for total in (6, 5, 4):
            press(page, "Undo")
            expect(bar(page)).to_contain_text(f"{total} processes")
        expect(hall.locator('.lecture[data-synced="true"]')).to_have_count(1)
        hall.keyboard.press("PageDown")
        expect(hall.locator(".deck.whole").get_by_test_id("step-status")).to_contain_text("Step 2")
        assert len(kept(hall, "lecture")["versions"][-1][1]) == 2
        assert "Traceback" not in again.log.read_text()


@pytest.mark.parametrize("cause", ["switched off", "full"])
def test_a_browser_that_cannot_store_says_so_and_warns_before_leaving(page, app, cause):
    if cause == "full":
        tools = page.context.new_cdp_session(page)
        tools.send("Storage.overrideQuotaForOrigin", {"origin": app.url, "quotaSize": 1})
    else:
        page.add_init_script(
            "".join(REFUSE % name for name in ("indexedDB", "sessionStorage", "localStorage"))
        )
    open_build(page)
    assert not warns_before_leaving(page)
    press(page, "Add process")
    expect(page.get_by_role("alert").filter(has_text="cannot keep the drawing")).to_contain_text(cause)
    synced(page)
    assert warns_before_leaving(page)
    expect(bar(page)).to_contain_text("7 processes")


def test_what_the_first_release_stored_comes_back_and_damage_is_explained(page):
    page.goto("/_stcore/health")
    store = "(tokens) => Object.assign(sessionStorage, tokens)"
    page.evaluate(
        store, {"qsapviz:instance": link.encode(MINE), "qsapviz:earlier": link.encode(sample("tree"))}
    )
    page.goto("/build")
    expect(bar(page)).to_contain_text(MINE.name)
    assert current(page).fingerprint == MINE.fingerprint
    page.reload()
    expect(bar(page)).to_contain_text(MINE.name)
    press(page, "Undo")
    expect(bar(page)).to_contain_text("A tree")

    other = page.context.new_page()
    page.close()
    other.goto("/_stcore/health")
    other.evaluate(store, {"qsapviz:instance": link.encode(MINE)[:-30]})
    other.goto("/build")
    expect(other.get_by_role("alert").filter(has_text="kept is damaged")).to_be_visible()


def test_a_link_to_the_stepper_by_name_keeps_its_step_and_the_header_names_the_product(page):
    page.goto(link_to(sample("k4"), "stepper") + "&step=1")
    expect(page.get_by_test_id("step-status")).to_contain_text("Step 1 of 11")
    name = page.get_by_test_id("stToolbar").evaluate(
        "e => getComputedStyle(e.firstChild, '::before').content"
    )
    assert name == '"qsapviz"'
