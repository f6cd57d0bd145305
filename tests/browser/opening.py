"""Actions in the Open dialog."""

from playwright.sync_api import expect

from qsapviz.formats import write_json
from tests.browser.harness import settle

GRAPH, PROCESSORS, EXECUTION = "graph", "processors", "execution"


def bar(page):
    return page.locator(".st-key-instance-bar")


def open_dialog(page):
    if page.url == "about:blank":
        page.goto("/")
        expect(page.get_by_test_id("step-status")).to_be_visible()
    settle(page)
    bar(page).get_by_role("button", name="Open").click()
    dialog = page.get_by_role("dialog")
    expect(dialog).to_contain_text("Execution table")
    return dialog


def give(page, role, name, content):
    data = content.encode() if isinstance(content, str) else content
    uploader = page.locator(f'[class*="st-key-open-{role}-"]').get_by_test_id("stFileUploader")
    with page.expect_response(lambda response: response.request.method == "PUT"):
        uploader.locator("input[type=file]").set_input_files(
            {"name": name, "mimeType": "application/octet-stream", "buffer": data}
        )
    settle(page)


def pick(page, label, option):
    box = page.get_by_role("dialog").get_by_role("combobox", name=label)
    # A scroll that arrives after the click closes the list again.
    box.scroll_into_view_if_needed()
    settle(page)
    box.click()
    page.get_by_role("option", name=option, exact=True).click()
    settle(page)


def give_role(page, file, line, words):
    """Click a row's or a column's role among a file's cells, and choose another."""
    cells = page.locator(f".st-key-file-{file} .cells")
    cells.get_by_role("button", name=f"{line}:").click()
    cells.locator(".chooser").get_by_role("button", name=words, exact=True).click()
    settle(page)


def use_button(page):
    return page.get_by_role("button", name="Use this instance")


def use(page):
    use_button(page).click()
    expect(page.get_by_role("dialog")).to_have_count(0)
    settle(page)


def upload(page, instance):
    """Make an instance current that is too large for a link."""
    open_dialog(page)
    give(page, GRAPH, "instance.json", write_json(instance))
    use(page)
