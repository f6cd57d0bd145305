"""Actions on the Build page."""

from playwright.sync_api import expect

from qsapviz.views import link
from tests.browser.harness import kept, link_to, settle


def open_build(page, instance=None):
    page.goto("/build" if instance is None else link_to(instance, "build"))
    synced(page)


def synced(page):
    """Wait until every edit has reached the instance and the page shows the result."""
    expect(page.locator('.editor[data-synced="true"]')).to_have_count(1)
    settle(page)


def current(page):
    """The current instance, as the browser keeps it for a reload."""
    synced(page)
    return link.decode(kept(page, "drawing")["token"], link.STORAGE_LIMIT)[0]


def flows(instance):
    return [(instance.processes[i], instance.processes[j], flow) for i, j, flow, _ in instance.arcs]


def section(page, title, shows):
    """Open a section, and wait for the element with the label that it ``shows``."""
    page.locator(".st-key-build-section").get_by_text(title, exact=True).click()
    expect(page.get_by_label(shows, exact=True).first).to_be_visible()
    synced(page)


def press(page, name):
    page.get_by_role("button", name=name).first.click()


def spot(page, across, down):
    """The pixel at these fractions of the canvas."""
    box = page.get_by_test_id("canvas").bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def middle(locator):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + box["height"] / 2


def node(page, name):
    return middle(page.locator(f'[data-node="{name}"] rect'))


def arc(page, a, b):
    return middle(page.locator(f'.arc[aria-label*=" {a} to {b},"] text').first)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=2)
    page.mouse.up()


def edge_list(page):
    return page.locator("#edge-list")


def cell(page, label):
    return page.get_by_label(label, exact=True)


def type_in(page, label, text):
    cell(page, label).fill(text)
    page.keyboard.press("Enter")
