import csv
import os
import re
from dataclasses import replace

import psutil
from playwright.sync_api import expect

from qsapviz.formats import write_json
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from tests.browser.harness import go_to, kept, link_to, settle
from tests.browser.stepping import saved


def open_tab(page, name):
    page.get_by_role("tab", name=name).click()
    expect(page.get_by_role("tab", name=name)).to_have_attribute("aria-selected", "true")
    settle(page)


def button(page, name):
    return page.get_by_role("button", name=re.compile(f"(^| ){name}$"))


def enter(page, label, text):
    field = page.get_by_label(label, exact=True)
    field.fill(text)
    field.press("Enter")
    settle(page)


def choose(page, label, option):
    """From the keyboard."""
    page.get_by_role("combobox", name=label).focus()
    page.keyboard.press("ControlOrMeta+a")
    page.keyboard.type(option)
    expect(page.get_by_role("option").first).to_have_text(option)
    page.keyboard.press("ArrowDown")
    page.keyboard.press("Enter")
    expect(page.get_by_role("combobox", name=label)).to_have_value(option)
    settle(page)


def under_more(page, label, text):
    page.get_by_role("button", name="More").click()
    enter(page, label, text)
    page.keyboard.press("Escape")
    expect(page.get_by_label(label, exact=True)).to_be_hidden()


def pick(page, name):
    page.get_by_role("radio", name=name, exact=True).click()
    settle(page)


def click_marker(page, k):
    """Plotly takes clicks on a layer above its markers."""
    page.locator(".scatterlayer .point").nth(k).click(force=True)


def workers(app):
    return [
        child for child in psutil.Process(app.pid).children() if "LokyProcess" in " ".join(child.cmdline())
    ]


def test_a_small_sweep_opens_one_of_its_points(page):
    page.goto("/experiments")
    open_tab(page, "Your own sweep")
    enter(page, "Values (%)", "50, 150")
    button(page, "Run").click()
    expect(page.get_by_test_id("stAlertContentError")).to_contain_text("at most 100, not 150")

    enter(page, "Values (%)", "50, 100")
    under_more(page, "Processes (n)", "8")
    under_more(page, "Instances a point", "2")
    button(page, "Run").click()
    expect(button(page, "Open in Bounds")).to_be_visible()
    expect(page.locator(".scatterlayer .point")).to_have_count(10)
    settle(page)
    click_marker(page, 1)
    bar = page.locator(".st-key-instance-bar")
    expect(bar).to_contain_text("mesh-n8-m28-p8-seed")
    expect(page.get_by_text("This is now the current instance")).to_be_visible()
    button(page, "Open in Bounds").click()
    expect(page).to_have_url(re.compile("/bounds$"))
    expect(bar).to_contain_text("8 processes · 28 arcs")

    go_to(page, "Experiments")
    choose(page, "Point", "map: density 50%, p = 4")
    button(page, "Open in the Stepper").press("Enter")
    expect(page).not_to_have_url(re.compile("/experiments"))
    expect(bar).to_contain_text("mesh-n8-m14-p4-seed")


def test_a_sweep_of_the_current_instance_survives_opening_its_points(page):
    name = "**a** <b>:red[x]"
    page.goto(link_to(replace(generate("mesh", 6, 12, 3), name=name), "experiments"))
    open_tab(page, "Your own sweep")
    choose(page, "Instances from", "The current instance")
    under_more(page, "Instances a point", "2")
    button(page, "Run").click()
    expect(button(page, "Open in Bounds")).to_be_visible()
    page.get_by_text("Which bound wins", exact=True).click()
    expect(page.locator(".scatterlayer .point")).to_have_count(12)
    for marker, size in ((11, "15 arcs · 3 processors"), (2, "3 arcs · 2 processors")):
        settle(page)
        click_marker(page, marker)
        expect(page.locator(".st-key-instance-bar")).to_contain_text(size)
    expect(page.get_by_role("combobox", name="Instances from")).to_have_value("The instance last swept")

    # Neither the clicks nor a reload change what Run sweeps.
    kept(page, "sweep")
    page.reload()
    expect(button(page, "Open in Bounds")).to_be_visible()
    expect(page.locator(".st-key-instance-bar")).to_contain_text(size)
    expect(page.get_by_role("radio", name="Which bound wins")).to_be_checked()
    page.get_by_role("radio", name="How tight").click()
    enter(page, "Values (%)", "100")
    button(page, "Run").click()
    expect(page.locator(".scatterlayer .point")).to_have_count(5)
    assert f"From '{name}', n = 6, p = 3" in page.get_by_role("tabpanel").inner_text().replace("\u2060", "")


def test_a_stopped_table_keeps_its_results_and_leaves_no_worker(page, app):
    page.goto("/experiments")
    table = page.get_by_role("table", name="Table 3")
    expect(table).to_contain_text("1263.8")
    under_more(page, "Instances a row", "30")
    pick(page, "All")
    button(page, "Run all eight").click()
    page.get_by_role("radio", name="3", exact=True).click()
    expect(table).to_contain_text("%")
    assert len(workers(app)) == min(os.cpu_count(), 8)
    button(page.get_by_test_id("stMain"), "Stop").click()
    expect(page.get_by_text("Stopped. What had been found is kept.")).to_be_visible()
    assert not workers(app)

    with page.expect_download() as download:
        button(page, "CSV").click()
    with open(download.value.path(), newline="") as file:
        rows = list(csv.DictReader(file))
    assert {"table 1", "table 2", "table 3"} <= {row["part"] for row in rows}
    # A reload loses neither the results nor their settings.
    kept(page, "experiment")
    page.reload()
    expect(table).to_contain_text("%")
    pick(page, "All")
    expect(page.get_by_role("row", name="Red beats Tree").get_by_role("cell").nth(1)).to_contain_text("Holds")
    expect(page.locator(".scatterlayer .point")).to_have_count(
        sum(row["printed"] != "" and row["instance_seed"] == "0" for row in rows)
    )


def test_uploaded_files_are_compared_and_the_result_outlasts_a_reload(page, tmp_path):
    files = {
        "k4.json": write_json(sample("k4")),
        "<b>mine.py": "print(1)",
        "li.json": write_json(sample("li-wins")),
    }
    page.goto("/experiments?tab=compare")
    settle(page)
    page.locator('[class*="st-key-compare-upload"] input[type=file]').set_input_files(
        [{"name": name, "mimeType": "text/plain", "buffer": text.encode()} for name, text in files.items()]
    )
    expect(page.get_by_text("3 files:")).to_be_visible()
    button(page, "Compare").click()
    rows = page.get_by_role("region", name="By file").get_by_role("row")
    expect(rows.nth(3)).to_contain_text("71*")
    expect(button(page, "Stop")).to_have_count(0)
    assert kept(page, "comparison")["share"] == 1
    page.reload()
    expect(rows.nth(1).get_by_role("cell")).to_have_text(
        ["26*", "20", "24", "23", "25", "24", "25", "25.5", "23.5"]
    )
    expect(rows.nth(2)).to_contain_text("<b>mine.py")
    assert r"\toprule" in saved(page, "LaTeX", tmp_path).read_text()
