"""The Build page's tables, processor settings and generators."""

import numpy as np
from playwright.sync_api import expect

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model.generators import generate
from tests.browser.drawing import cell, current, flows, open_build, press, section, synced, type_in
from tests.browser.harness import serious_violations

PASTE = """(input, text) => {
  const clipboardData = new DataTransfer();
  clipboardData.setData("text/plain", text);
  input.dispatchEvent(new ClipboardEvent("paste", { clipboardData, bubbles: true, cancelable: true }));
}"""


def test_cost_tables(page):
    open_build(page)
    expected = sample(FIRST_SAMPLE).execution.copy()
    section(page, "Execution costs", "a on P0")
    cell(page, "a on P0").click()
    page.keyboard.type("11\n1,5\ninf\nmany\n")
    expect(page.get_by_test_id("grid-mistake")).to_contain_text("d on P0: “many” is not a number")
    page.keyboard.press("Escape")
    cell(page, "e on P2").evaluate(PASTE, "20\t21\r\n22\t23\r\n")
    cell(page, "f on P3").evaluate(PASTE, "1\t2")
    expect(page.get_by_test_id("grid-mistake")).to_contain_text("does not fit")
    expected[:3, 0], expected[4:, 2:] = [11, 1.5, np.inf], [[20, 21], [22, 23]]
    assert np.array_equal(current(page).execution, expected)
    assert not serious_violations(page)
    press(page, "Fill")
    press(page, "Fill with the constant")
    page.keyboard.press("Escape")
    expect(cell(page, "a on P0")).to_have_value("0")
    expect(cell(page, "c on P0")).to_have_value("∞")
    expect(page.get_by_test_id("note")).to_contain_text("The optimum is trivial")

    section(page, "Flows", "a → b · Flow back")
    type_in(page, "a → b · Flow back", "9")
    assert flows(current(page))[-1] == ("b", "a", 9)

    section(page, "Arc tables", "P0 and P1")
    type_in(page, "P0 and P1", "40")
    edited = current(page)
    assert edited.arcs[0].cost[:2, :2].tolist() == [[0, 40], [2, 0]]
    assert (edited.name, edited.description) == (f"{sample(FIRST_SAMPLE).name} (edited)", "")


def test_presets_and_typed_distances(page):
    open_build(page)
    section(page, "Processors", "Processor network")
    size = page.get_by_label("Size", exact=True)
    type_in(page, "Size", "20x20")
    press(page, "Apply")
    expect(page.get_by_test_id("stAlert")).to_contain_text("400 processors; the limit is 256")
    size.fill("2x2x2")
    press(page, "Apply")
    expect(page.locator(".node")).to_have_count(8)
    type_in(page, "Same-processor distance", "0,5")
    expect(page.locator(".heatmaplayer text").first).to_have_text("0.5")
    cube = current(page)
    assert cube.distance[0].tolist() == [0.5, 1, 1, 2, 1, 2, 2, 3]
    assert np.array_equal(cube.execution[:, :4], sample(FIRST_SAMPLE).execution)

    page.get_by_text("Type the distance matrix").click()
    type_in(page, "P0 to P7", "50")
    expect(page.get_by_test_id("note")).to_contain_text("No network gives these distances")
    expect(cell(page, "P7 to P0")).to_have_value("50")
    press(page, "Undo")
    expect(cell(page, "P7 to P0")).to_have_value("3")
    assert current(page).fingerprint == cube.fingerprint


def test_generating_an_instance_too_large_to_draw(page):
    open_build(page)
    section(page, "Generate", "Arcs, m")
    type_in(page, "Arcs, m", "600")
    expect(page.get_by_test_id("stAlert")).to_contain_text("at most 45 arcs, not 600")
    type_in(page, "Processes, n", "400")
    expect(page.get_by_test_id("stAlert")).to_contain_text("too large to preview")
    press(page, "Generate instance")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Too large to draw: 400 processes")
    made = generate("mesh", 400, 600, 4)
    assert current(page).fingerprint == made.fingerprint
    a, b, _ = flows(made)[0]
    type_in(page, f"{a} → {b} · Flow this way", "77")
    assert flows(current(page)) == [(a, b, 77), *flows(made)[1:]]
    press(page, "New graph")
    expect(page.get_by_test_id("badge")).to_have_text("Empty graph")
    synced(page)


def test_pasting_and_what_a_reload_keeps(page):
    page.on("dialog", lambda dialog: dialog.accept())
    open_build(page, generate("mesh", 60, 70, 4))
    section(page, "Execution costs", "t0 on P0")
    expected = np.arange(240.0).reshape(60, 4)
    cell(page, "t0 on P0").evaluate(PASTE, "\n".join("\t".join(map(str, row)) for row in expected))
    cell(page, "t0 on P0").evaluate(PASTE, "1,200,000\n2,000,000\n")
    cell(page, "t0 on P1").evaluate(PASTE, "1,2\n3,4")
    press(page, "2 columns: 1 | 2")
    expected[:2, :3] = [[1_200_000, 1, 2], [2_000_000, 3, 4]]
    assert np.array_equal(current(page).execution, expected)

    cell(page, "t5 on P3").fill("77")
    page.reload()
    expect(cell(page, "t5 on P3")).to_have_value("77")
    expected[5, 3] = 77
    assert np.array_equal(current(page).execution, expected)


def test_capacities_in_plain_words_go_with_presets_generators_undo_and_reloads(page):
    def expect_bar(text):
        expect(page.locator(".st-key-instance-bar")).to_contain_text(text)
        synced(page)

    open_build(page)
    section(page, "Capacities", "a · Load")
    page.get_by_text("One process a processor").click()
    expect(page.get_by_test_id("stAlert")).to_contain_text("No mapping fits: 6 processes, 4 places.")
    type_in(page, "a · Load", "-1")
    expect(page.get_by_test_id("grid-mistake")).to_contain_text("The load of a must lie between 0")
    type_in(page, "a · Load", "2,5")
    synced(page)
    page.get_by_text("Spread evenly").click()
    expect_bar("4 processors of capacity 2.5")
    page.get_by_text("A table").click()
    type_in(page, "P1 · Capacity", "inf")
    expect_bar("4 processors with capacities")

    section(page, "Processors", "Processor network")
    type_in(page, "Size", "1x3")
    press(page, "Apply")
    expect(page.get_by_test_id("stAlert")).to_contain_text("Removed with their costs and capacities: P3.")
    section(page, "Generate", "Arcs, m")
    press(page, "Generate instance")
    expect_bar("10 processes")
    assert current(page).capacities.tolist() == [2.5, np.inf, 2.5, np.inf]
    page.reload()
    expect_bar("10 processes")
    press(page, "Undo")
    expect_bar("6 processes")
    back = current(page)
    assert (back.loads.tolist(), back.capacities.tolist()) == ([2.5, 1, 1, 1, 1, 1], [2.5, np.inf, 2.5])
