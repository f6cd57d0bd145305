"""Browsers that translate, block cookies or force their colours."""

from playwright.sync_api import expect

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from tests.browser.drawing import open_build, synced
from tests.browser.harness import go_to, settle
from tests.browser.opening import bar, open_dialog

#: As Chrome does it: each text, now and later, is replaced by a <font>. Here the translation is in capitals.
TRANSLATOR = """() => {
  const translate = () => {
    const [walker, texts] = [document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT), []];
    while (walker.nextNode()) texts.push(walker.currentNode);
    for (const text of texts) {
      if (!text.data.trim() || text.parentElement.closest("font, style, script, textarea, [translate=no]")) continue;
      text.replaceWith(Object.assign(document.createElement("font"), { textContent: text.data.toUpperCase() }));
    }
  };
  setInterval(translate, 50);
}"""


def test_a_translated_page_goes_on_changing_and_being_translated(page):
    first = sample(FIRST_SAMPLE)
    open_build(page, first)
    page.evaluate(TRANSLATOR)
    expect(bar(page)).to_contain_text(f"{first.n} PROCESSES")
    page.get_by_test_id("canvas").press("n")
    synced(page)
    expect(bar(page)).to_contain_text(f"{first.n + 1} PROCESSES")

    for tab in ("Capacities", "Execution costs", "Generate"):
        page.locator(".st-key-build-section").get_by_text(tab).click()
        settle(page)
    page.get_by_role("textbox", name="Arcs, m").fill("9")
    page.keyboard.press("Enter")
    expect(page.get_by_test_id("stMain")).to_contain_text("REDUCIBLE.")
    for title in ("Bounds", "Practice", "Lesson"):
        go_to(page, title)
        expect(page.get_by_test_id("stMain")).not_to_contain_text("NotFoundError", ignore_case=True)


def test_without_cookies_open_says_what_to_do(page, app):
    dialog = open_dialog(page)
    expect(dialog).not_to_contain_text("Files cannot be opened")

    page.add_init_script("Object.defineProperty(document, 'cookie', { get: () => '', set() {} })")
    page.reload()
    expect(open_dialog(page)).to_contain_text("Allow cookies for this site")


def test_in_forced_colours_what_is_chosen_is_outlined(new_page):
    page = new_page(forced_colors="active")
    for address, role in (("/bounds", "tab"), ("/build", "radio")):
        page.goto(address)
        settle(page)
        chosen, other = (page.get_by_role(role).nth(k) for k in (0, 1))
        expect(chosen).to_have_css("outline-style", "solid")
        expect(other).to_have_css("outline-style", "none")
