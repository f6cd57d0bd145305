"""Do it yourself, and comparing two orders."""

from playwright.sync_api import expect

from qsapviz.formats.samples import sample
from tests.browser.harness import serious_violations, settle
from tests.browser.stepping import at_rest, expect_step, open_stepper, pick_arc, pick_node, press


def compare(page):
    press(page, "Method: Reductions")
    page.get_by_role("button", name="Compare orders").click()


def test_a_manual_run_with_a_refusal_an_undo_and_a_hint(new_page):
    page = new_page(reduced_motion="reduce")
    open_stepper(page)
    press(page, "Do it yourself")
    message = page.get_by_test_id("move-message")
    pick_node(page, "b")
    expect(message).to_contain_text("b has degree 3")
    assert serious_violations(page) == []
    pick_node(page, "d")
    expect_step(page, "Step 1 of 13: Series(b, d, e)")
    press(page, "Undo move")
    settle(page)
    expect_step(page, "Step 0 of")
    expect(page.get_by_role("button", name="Undo move")).to_be_disabled()
    for number, name in enumerate("cd", 1):
        settle(page)
        pick_node(page, name)
        expect_step(page, f"Step {number} of 13: Series(")
    pick_arc(page, "b", "e", 0)
    pick_arc(page, "b", "e", 1)
    expect_step(page, "Step 3 of 13: Parallel(")
    press(page, "Hint")
    expect(message).to_contain_text("Try Tail(")
    page.get_by_label("Speed").select_option("16")
    press(page, "Finish automatically")
    expect(page.get_by_test_id("total-cost")).to_have_text("21")

    compare(page)
    expect(page.get_by_text("Both orders end at 21, the optimum")).to_be_visible()
    expect(page.get_by_test_id("step-status")).to_have_count(2)
    press(page, "Back to one order")
    expect(page.get_by_test_id("step-status")).to_have_count(1)


def test_an_li_pair_is_the_users_to_choose(page):
    open_stepper(page, sample("k4"))
    press(page, "Do it yourself")
    at_rest(page)
    pick_arc(page, "a", "b")
    pick_arc(page, "c", "d")
    expect(page.locator(".chooser.bad")).to_contain_text("L-I")
    pick_arc(page, "b", "d")
    pick_arc(page, "c", "d")
    expect_step(page, "Step 1 of 11: L-I(b, d, c)")
    compare(page)
    press(page, "Put your order aside and try another")
    expect(page.get_by_test_id("move-message")).to_have_count(1)
    expect(page.get_by_test_id("move-message")).to_be_visible()
    expect_step(page, "Step 0 of")
