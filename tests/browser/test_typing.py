"""What was typed is what is used, once."""

from playwright.sync_api import expect

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model.generators import generate
from tests.browser.drawing import current, middle, open_build, press, section, synced
from tests.browser.harness import go_to, link_to, settle


def type_in(page, label, text):
    """With no Enter, so the focus stays in the box."""
    box = page.get_by_role("textbox", name=label)
    box.click()
    box.press("Control+a")
    box.press_sequentially(text)
    return box


def slow_double_click(page, button):
    """The page has answered the first click by the time of the second."""
    page.mouse.move(*middle(button))
    for count in (1, 2):
        page.mouse.down(click_count=count)
        page.mouse.up(click_count=count)
        settle(page)


def test_a_button_pressed_straight_after_typing_acts_on_that_text_and_once(page):
    page.goto("/teach")
    page.get_by_role("tab", name="Set homework").click()
    press(page, "Ready assignment")
    settle(page)
    points = type_in(page, "Points for exercise 1", "2,5")
    press(page, "Print")
    expect(points).to_have_value("2.5")

    downloads = []
    page.on("download", lambda download: downloads.append(download))
    type_in(page, "Variants", "3")
    with page.expect_download() as sheets:
        page.get_by_role("button", name="Question sheets as HTML").dblclick(delay=60)
    assert "variant C" in sheets.value.path().read_text(encoding="utf-8")

    variants = type_in(page, "Variants", "2,5")
    press(page, "Key as HTML")
    expect(page.get_by_test_id("stToast")).to_contain_text("is not a whole number")
    expect(variants).to_have_value("3")
    settle(page)
    assert len(downloads) == 1


def test_numbers_keys_and_pasting_in_build(page):
    first = sample(FIRST_SAMPLE)
    open_build(page, first)
    keyboard = page.context.new_cdp_session(page)

    page.get_by_test_id("canvas").focus()
    page.keyboard.press("ArrowRight")
    page.keyboard.press("F2")
    keyboard.send("Input.imeSetComposition", {"text": "にん", "selectionStart": 2, "selectionEnd": 2})
    keyboard.send("Input.dispatchKeyEvent", {"type": "keyDown", "key": "Escape", "code": "Escape"})
    keyboard.send("Input.insertText", {"text": "任務"})
    page.keyboard.press("Enter")
    assert current(page).processes[0] == "任務"
    control = 2
    keyboard.send(
        "Input.dispatchKeyEvent", {"type": "keyDown", "key": "я", "code": "KeyZ", "modifiers": control}
    )
    assert current(page).processes == first.processes

    cell = f"{first.processes[0]} on {first.processors[0]}"
    section(page, "Execution costs", cell)
    page.get_by_label(cell, exact=True).evaluate(
        """(input) => {
          const clipboardData = new DataTransfer();
          clipboardData.setData("text/plain", "1.200");
          input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
        }"""
    )
    page.get_by_test_id("grid-mistake").get_by_role("button", name="1200").click()
    assert current(page).execution[0, 0] == 1200

    section(page, "Generate", "Seed")
    seed = page.get_by_role("textbox", name="Seed")
    seed.press("ArrowUp")
    synced(page)
    type_in(page, "Processes, n", "12")
    press(page, "Generate instance")
    expect(page.get_by_test_id("canvas")).to_be_visible()
    assert current(page).fingerprint == generate("mesh", 12, 16, 4, 1).fingerprint


def test_a_box_in_a_popover_opens_with_its_number(page):
    page.goto("/experiments")
    settle(page)
    page.get_by_role("radio", name="4", exact=True).click()  # a second run, before the box has been on show
    settle(page)
    press(page, "More")
    expect(page.get_by_role("textbox", name="Seed")).to_have_value("0")
    seed = type_in(page, "Seed", "1.000")
    seed.press("Enter")
    expect(seed).to_have_value("1000")
    expect(page.get_by_test_id("stToast")).to_have_count(0)


def test_a_double_click_counts_once_except_on_buttons_that_step(page):
    k4 = sample("k4")
    page.goto(link_to(k4, "bounds"))
    page.get_by_role("tab", name="What if?").click()
    slider = page.get_by_role("slider")
    expect(page.get_by_role("button", name="Use 1")).to_be_visible()
    settle(page)
    slider.fill("2")
    slow_double_click(page, page.get_by_role("button", name="Use 2"))
    go_to(page, "Build")
    assert [arc.flow for arc in current(page).arcs] == [2 * arc.flow for arc in k4.arcs]

    page.get_by_role("button", name="Add process").dblclick()
    assert current(page).n == k4.n + 2
    slow_double_click(page, page.get_by_role("button", name="Undo"))
    assert current(page).n == k4.n
