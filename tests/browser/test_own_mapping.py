"""Opening a mapping that could mean two things."""

from playwright.sync_api import expect

from qsapviz.formats import ReadOptions, Source, load
from tests.browser.harness import link_to, settle

RING = Source("ring.csv", b"source,target,bytes\n0,1,10\n1,2,20\n2,3,30\n3,0,5\n")


def test_the_page_asks_and_says_what_it_renumbered_and_left_out(page):
    instance = load(RING, ReadOptions("line:4", same_processor_distance=0)).instance
    page.goto(link_to(instance, "bounds"))
    expect(page.get_by_test_id("verdict")).to_contain_text("Optimal")
    page.get_by_role("tab", name="Mapping").click()
    settle(page)
    page.get_by_role("button", name="Open a mapping").click()
    text = b"node,rank,note\n0,2,x\n1,0,y\n2,1,x\n3,3,z\n"
    page.locator("input[type=file]").set_input_files(
        {"name": "mine.csv", "mimeType": "text/csv", "buffer": text}
    )
    expect(page.get_by_text("fits the instance in more than one way")).to_be_visible()
    page.get_by_text("'rank' is the process and 'node' its processor").click()
    expect(page.get_by_test_id("score")).to_contain_text("150")
    expect(page.get_by_text("processors are taken as numbered from 0")).to_contain_text(
        "Not used: the column 'note'"
    )
