"""Working on a mapping, and changing one number, on the Bounds page."""

import csv
from dataclasses import replace
from xml.etree import ElementTree

import numpy as np
from playwright.sync_api import expect

from qsapviz.experiments.parametric import Communication
from qsapviz.model import cost_of
from tests.browser.harness import kept, serious_violations, settle
from tests.browser.test_bounds import SMALL, open_bounds, open_tab
from tests.support import brute_force

OPTIMUM = brute_force(SMALL)


def downloaded(page, name, **options):
    with page.expect_download() as download:
        page.get_by_role("button", name=name, **options).click()
    return download.value.path().read_bytes()


def drawn(page, instance=SMALL):
    """The mapping on the mesh."""
    places = page.locator(".editable [data-guest]").evaluate_all(
        "chips => chips.map(chip => [+chip.dataset.guest, +chip.closest('[data-processor]').dataset.processor])"
    )
    return [dict(places)[i] for i in range(instance.n)]


def expect_cost(page, mapping, instance=SMALL):
    expect(page.locator(".board")).not_to_have_attribute("aria-busy", "true")
    expect(page.get_by_test_id("score").locator("tbody td").first).to_have_text(
        f"{cost_of(instance, mapping).total:g}"
    )
    assert drawn(page, instance) == mapping


def chip(page, i):
    return page.locator(f'.editable [data-guest="{i}"]')


def spot(locator, edge=False):
    box = locator.bounding_box()
    return box["x"] + box["width"] / 2, box["y"] + (6 if edge else box["height"] / 2)


def drag(page, start, end):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=4)
    page.mouse.up()


def test_moving_swapping_and_pinning_by_mouse_and_keyboard(page):
    open_bounds(page)
    open_tab(page, "Mapping")
    expect(chip(page, 0)).to_be_visible()
    best = drawn(page)
    assert cost_of(SMALL, best).total == OPTIMUM
    expect(page.locator(".board")).to_be_in_viewport(ratio=0.99)

    mapping = [(best[0] + 1) % SMALL.p, *best[1:]]
    drag(
        page,
        spot(page.locator('[data-node="0"] rect')),
        spot(page.locator(f'[data-processor="{mapping[0]}"]'), True),
    )
    expect_cost(page, mapping)
    expect(page.get_by_test_id("moved")).to_contain_text(f"more than the optimum, {OPTIMUM:g}")
    other = next(i for i, r in enumerate(mapping) if r != mapping[1])
    before = list(mapping)
    mapping[1], mapping[other] = mapping[other], mapping[1]
    page.mouse.move(*spot(chip(page, 1)))
    page.mouse.down()
    page.mouse.move(*spot(chip(page, other)), steps=4)
    change = cost_of(SMALL, mapping).total - cost_of(SMALL, before).total
    expect(page.locator(".change.swap")).to_have_text(f"swap {change:+g}")
    page.mouse.up()
    expect_cost(page, mapping)
    page.get_by_role("button", name="Undo").click()
    expect_cost(page, before)
    page.keyboard.press("Control+y")
    expect_cost(page, mapping)

    chip(page, 2).press("Enter")
    assert serious_violations(page) == []
    page.keyboard.press("ArrowLeft" if mapping[2] % 2 else "ArrowRight")
    page.keyboard.press("Enter")
    mapping[2] ^= 1
    expect_cost(page, mapping)
    expect(chip(page, 2)).to_be_focused()
    rows = csv.DictReader(downloaded(page, "Download this mapping").decode("utf-8-sig").splitlines())
    assert [SMALL.processors.index(row["processor"]) for row in rows] == mapping
    words = "".join(ElementTree.fromstring(downloaded(page, "SVG")).itertext())
    assert all(
        x in words for x in ("Your mapping", "Busiest link", f"costs {cost_of(SMALL, mapping).total:g}", "P3")
    )

    page.get_by_role("button", name="Pin to").click()
    execution = SMALL.execution.copy()
    execution[2, np.arange(SMALL.p) != mapping[2]] = np.inf
    pinned = brute_force(replace(SMALL, execution=execution))
    price = f"This pin costs {pinned - OPTIMUM:g}: the optimum rises from {OPTIMUM:g} to {pinned:g}."
    expect(page.get_by_test_id("rules-cost")).to_have_text(price)
    expect_cost(page, mapping)
    marks = ElementTree.fromstring(downloaded(page, "SVG")).findall(
        ".//{*}rect[@fill='none'][@stroke-width='2']"
    )
    assert any(abs(float(x.get("width")) - chip(page, 2).bounding_box()["width"] - 2) < 0.1 for x in marks)
    assert kept(page, "drawing")["wishes"]["mapping"] == mapping
    page.reload()
    expect_cost(page, mapping)
    page.get_by_role("button", name="Show the best with your rules").click()
    expect(page.locator(".editable h3")).to_have_text("With your rules")
    expect(page.get_by_test_id("rules-cost")).to_have_text(price)
    assert cost_of(SMALL, drawn(page)).total == pinned and drawn(page)[2] == mapping[2]
    page.get_by_title("Lift this").click()
    expect(page.get_by_test_id("rules-cost")).to_have_count(0)
    assert cost_of(SMALL, drawn(page)).total == OPTIMUM


def test_a_finger_moves_a_process_and_overloads_a_processor(new_page):
    page = new_page(viewport={"width": 390, "height": 1000}, has_touch=True, is_mobile=True)
    instance = replace(SMALL, capacities=[2] * SMALL.p)
    open_bounds(page, instance)
    assert page.get_by_role("region", name="Every bound").evaluate(
        "table => table.scrollWidth <= table.clientWidth"
    )
    open_tab(page, "Mapping")
    expect(chip(page, 0)).to_be_visible()
    mapping = drawn(page)
    full, free = (next(r for r in range(SMALL.p) if mapping.count(r) == count) for count in (2, 1))
    mover = mapping.index(free)
    chip(page, mover).tap()
    page.touchscreen.tap(*spot(page.locator(f'[data-processor="{full}"]'), True))
    mapping[mover] = full
    expect_cost(page, mapping)
    expect(page.get_by_test_id("moved")).to_contain_text("Does not fit")
    expect(page.locator(".editable .processor.over")).to_contain_text("3/2")

    touch = page.context.new_cdp_session(page)
    start, end = spot(chip(page, mover)), spot(page.locator(f'[data-processor="{free}"]'), True)
    for kind, points in (
        ("touchStart", [start]),
        ("touchMove", [(start[0] + 20, start[1])]),
        ("touchMove", [end]),
        ("touchEnd", []),
    ):
        touch.send(
            "Input.dispatchTouchEvent", {"type": kind, "touchPoints": [{"x": x, "y": y} for x, y in points]}
        )
    expect(page.get_by_test_id("moved")).to_contain_text("Optimal")


def test_ones_own_file_stands_beside_the_best(page):
    open_bounds(page)
    open_tab(page, "Mapping")
    page.get_by_role("button", name="Open a mapping").click()
    mapping = [i % SMALL.p for i in range(SMALL.n)]
    text = "task,core\n" + "".join(f"{name},P{r}\n" for name, r in zip(SMALL.processes, mapping, strict=True))
    file = {"name": "mine.csv", "mimeType": "text/csv", "buffer": text.encode()}
    page.locator("input[type=file]").set_input_files(file)
    expect(page.get_by_test_id("differences")).to_contain_text("The best differs in")
    expect_cost(page, mapping)
    expect(page.locator(".machine h3:visible")).to_have_text(["The best mapping", "Your mapping"])
    page.get_by_role("button", name="Back to the best").click()
    expect(page.get_by_test_id("differences")).to_have_count(0)
    page.get_by_role("button", name="Open a mapping").click()
    page.locator("input[type=file]").set_input_files(file)
    expect_cost(page, mapping)


def test_the_slider_needs_no_server_and_its_value_can_be_taken(page):
    sent = []
    page.on("websocket", lambda socket: socket.on("framesent", sent.append))
    open_bounds(page)
    open_tab(page, "What if?")
    reading, slider = page.get_by_test_id("reading"), page.get_by_role("slider")
    expect(reading).to_have_text(f"At 1 the optimum is {OPTIMUM:g}.")
    expect(page.get_by_test_id("stays")).to_contain_text("stays optimal while")
    expect(slider).to_be_in_viewport()
    assert serious_violations(page) == []
    settle(page)
    sent.clear()
    slider.press("End")
    heavy = Communication(SMALL).at(3)
    expect(reading).to_have_text(f"At 3 the optimum is {brute_force(heavy):g}.")
    places = page.locator(".processor").evaluate_all(
        "boxes => boxes.map(box => [...box.querySelectorAll('b')].map(b => b.textContent))"
    )
    mapping = [next(r for r, names in enumerate(places) if name in names) for name in SMALL.processes]
    assert cost_of(heavy, mapping).total == brute_force(heavy) and not sent
    assert downloaded(page, "PNG").startswith(b"\x89PNG")
    page.get_by_role("button", name="Use 3").click()
    expect(page.get_by_test_id("best-cost")).to_have_text(f"{brute_force(heavy):g}")
