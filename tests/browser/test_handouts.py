"""Links, reloads, pictures and the offline player."""

import struct
from dataclasses import replace
from xml.etree import ElementTree

import pytest
from playwright.sync_api import expect

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from tests.browser.harness import choose_sample, link_to, serious_violations, settle
from tests.browser.opening import bar, upload
from tests.browser.stepping import expect_step, open_stepper, pick_node, press, saved
from tests.support import brute_force

NAMES = ("<i>a</i>", "</script>", "**c**", "=d&")
AWKWARD = replace(sample("k4"), processes=NAMES, name="<b>K4</b>")


def test_a_link_restores_instance_order_and_step_in_a_fresh_browser(page, new_page):
    open_stepper(page)
    press(page, "Do it yourself")
    pick_node(page, "d")
    expect_step(page, "Series(b, d, e)")
    press(page, "Share")
    address = page.get_by_label("Link to this step").input_value()
    other = new_page()
    other.goto(address)
    expect_step(other, "Step 1 of 13: Series(b, d, e)")
    settle(other)
    other.reload()
    expect_step(other, "Step 1 of 13: Series(b, d, e)")


def test_a_damaged_link_is_explained_and_loses_nothing(page):
    open_stepper(page)
    choose_sample(page, "K4")
    page.goto(link_to(sample("tree"))[:-20])
    expect(page.get_by_role("alert")).to_contain_text("This link is damaged")
    expect(bar(page)).to_contain_text("K4")


def test_undo_brings_back_what_a_link_replaced_even_after_a_reload(page):
    open_stepper(page)
    choose_sample(page, "K4")
    open_stepper(page, sample("tree"))
    expect(page.get_by_text("The link replaced your instance")).to_be_visible()
    page.reload()
    expect(bar(page)).to_contain_text("A tree")
    bar(page).get_by_role("button", name="Undo").click()
    expect(bar(page)).to_contain_text("K4")


def test_visitors_do_not_see_each_others_work(page, new_page):
    open_stepper(page, AWKWARD)
    other = new_page()
    open_stepper(other)
    expect(bar(other)).to_contain_text(sample("three-reductions").name)
    expect(bar(page)).to_contain_text("K4")


def test_an_instance_too_large_for_a_link_is_offered_as_a_file(page, tmp_path):
    instance = generate("general", 20, 60, 12, 0)
    upload(page, instance)
    press(page, "Share")
    expect(page.get_by_text("too large for a link")).to_be_visible()
    press(page, "Get the instance file")
    assert qsapviz.read(saved(page, "Instance as JSON", tmp_path)).fingerprint == instance.fingerprint


def test_a_step_is_saved_as_svg_and_png(page, tmp_path):
    open_stepper(page, AWKWARD)
    press(page, "Next")
    press(page, "Share")
    drawing = ElementTree.parse(saved(page, "Step as SVG", tmp_path)).getroot()
    assert set(NAMES) <= set(drawing.itertext())
    size = struct.unpack(">II", saved(page, "Step as PNG", tmp_path).read_bytes()[16:24])
    assert size == (2 * int(drawing.get("width")), 2 * int(drawing.get("height")))


def test_the_exported_player_works_from_disk_with_no_network(page, new_page, tmp_path):
    open_stepper(page, AWKWARD)
    press(page, "Share")
    press(page, "Offline player and worksheets")
    player, sheet = (saved(page, f"{name} as HTML", tmp_path) for name in ("Player", "Worksheet"))
    offline, requests = new_page(offline=True), []
    offline.on("request", lambda request: requests.append(request.url))
    offline.goto(player.as_uri())
    expect(offline.get_by_role("heading", level=1)).to_have_text(AWKWARD.name)
    press(offline, "Next")
    expect_step(offline, f"L-I({NAMES[1]}, {NAMES[0]}, {NAMES[2]})")
    press(offline, "Last")
    expect(offline.get_by_test_id("total-cost")).to_have_text(f"{brute_force(AWKWARD):g}")
    assert serious_violations(offline) == []
    offline.goto(sheet.as_uri())
    expect(offline.get_by_role("heading", name="Answer key")).to_be_visible()
    assert requests == [player.as_uri(), sheet.as_uri()]


@pytest.mark.parametrize(
    ("openers", "label"), [(["Share", "Offline player and"], "Worksheet as HTML"), (["Save"], "GraphML")]
)
def test_a_download_keeps_the_keyboard_in_its_dialog_or_menu(page, openers, label):
    open_stepper(page)
    for opener in openers:
        page.get_by_role("button", name=opener).first.click()
    settle(page)
    button = page.get_by_role("button", name=label)
    # The file takes long enough for the browser to notice that its button is disabled meanwhile.
    page.evaluate(
        """() => {
          const send = WebSocket.prototype.send;
          WebSocket.prototype.send = function (data) { setTimeout(() => send.call(this, data), 500); };
        }"""
    )
    with page.expect_download():
        button.press("Enter")
    expect(button).to_be_focused()

    # Escape works while the file is being made, too.
    button.press("Enter")
    page.keyboard.press("Escape")
    expect(button).to_be_hidden()
