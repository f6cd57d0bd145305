"""The Open dialog and the Save menu, as a visitor uses them."""

import json
import re
from pathlib import Path

import pytest
from playwright.sync_api import expect

from qsapviz.formats import SAVE_FORMATS, ReadOptions, Source, instance_to_dict, load
from tests.browser.harness import choose_sample, settle
from tests.browser.opening import (
    EXECUTION,
    GRAPH,
    PROCESSORS,
    bar,
    give,
    give_role,
    open_dialog,
    pick,
    use,
    use_button,
)
from tests.support import shared

EDGES = "from,to,flow,bytes\na,b,3,300\nb,c,2,200\n"
DISTANCES = ",fast,slow\nfast,0,2\nslow,2,0\n"
COSTS = "process,slow,fast\nc,1,9\nb,4,3\na,8,1\n"


def download(page, label):
    button = page.get_by_role("button", name=label, exact=True)
    if not button.is_visible():
        bar(page).get_by_role("button", name="Save").click()
    with page.expect_download() as started:
        button.click()
    return Source(started.value.suggested_filename, Path(started.value.path()).read_bytes())


def current(page):
    data = json.loads(download(page, "JSON").data)
    page.keyboard.press("Escape")
    return data


def expect_optimum(page, cost):
    page.get_by_role("button", name="Last", exact=True).click()
    expect(page.get_by_test_id("total-cost")).to_have_text(cost)
    expect(page.get_by_test_id("verdict")).to_contain_text("optimal", ignore_case=True)


@pytest.mark.parametrize(
    ("name", "size", "optimum"),
    [("vopd", "16 processes, 20 arcs", "3993"), ("pip", "8 processes, 8 arcs", "640")],
)
def test_a_real_edge_list_with_the_defaults_plays_to_its_optimum(page, name, size, optimum):
    content = shared(f"public/edge_csv/{name}.csv").read_bytes()
    dialog = open_dialog(page)
    give(page, GRAPH, f"{name}.csv", content)
    for words in (size, "mesh:2x4", "same-processor distance is 4", "No execution costs were given"):
        expect(dialog).to_contain_text(words)
    expect(bar(page)).not_to_contain_text(name)
    use(page)
    expect(bar(page)).to_contain_text(name)
    expect_optimum(page, optimum)


def test_settings_and_another_weight_column_reach_the_instance(page):
    dialog = open_dialog(page)
    give(page, GRAPH, "chain.csv", EDGES)
    expect(dialog).to_contain_text("The column 'flow' is the flow")
    give_role(page, GRAPH, "Column D", "Flow")
    expect(dialog).to_contain_text("'a' → 'b' 300")
    dialog.get_by_role("textbox", name="Rows").fill("3")
    page.keyboard.press("Enter")
    expect(dialog).to_contain_text("12 processors")
    pick(page, "Processors", "Hypercube")
    expect(dialog).to_contain_text("hypercube:3")
    dialog.get_by_text("Number", exact=True).click()
    expect(dialog).to_contain_text("same-processor distance is 0, as chosen")
    use(page)
    data = current(page)
    assert [arc["flow"] for arc in data["arcs"]] == [300, 200]
    assert data["distance"][0] == [0, 1, 1, 2, 1, 2, 2, 3]


def test_the_preview_shows_the_graph_and_what_was_left_out_and_can_be_corrected(page):
    dialog = open_dialog(page)
    text = "Measured today\nid,who,whom,n,note\n7,ЦП,ОЗУ,5,x\n8,ОЗУ,диск,3,y\n"
    give(page, GRAPH, "bus.csv", text.encode("cp1251"))
    picture = dialog.get_by_label("The graph as it was read")
    expect(picture).to_contain_text("диск")
    for words in ("'ЦП' → 'ОЗУ' 5", "Skipped 1 line above the table: 'Measured today'", "'id', 'note'"):
        expect(dialog).to_contain_text(words)
    pick(page, "Text encoding", "cp1252 (Western European), which gives 'ÖÏ', 'ÎÇÓ'")
    expect(picture).to_contain_text("äèñê")
    give_role(page, GRAPH, "Column C", "Source")
    expect(dialog).to_contain_text("'ÎÇÓ' → 'ÖÏ' 5")
    use(page)
    assert current(page)["arcs"][0] == {"from": "ÎÇÓ", "to": "ÖÏ", "flow": 5}


def test_an_ambiguous_file_asks_and_the_next_file_asks_again(page):
    dialog = open_dialog(page)
    give(page, GRAPH, "block.txt", "0 1 5\n1 2 7\n2 3 4\n")
    expect(dialog).to_contain_text("could be a matrix or an edge list")
    expect(use_button(page)).to_be_disabled()
    dialog.get_by_text("an edge list, one row for each edge").click()
    expect(dialog).to_contain_text("4 processes, 3 arcs")
    pick(page, "could be a matrix", "a square matrix")
    expect(dialog).to_contain_text("3 processes, 3 arcs")
    give(page, GRAPH, "other.txt", "0 1 2\n1 2 7\n2 3 4\n")
    expect(dialog).to_contain_text("other.txt: This 3 × 3 block")
    expect(use_button(page)).to_be_disabled()


def test_a_bad_file_names_cause_and_place_and_leaves_the_instance(page):
    dialog = open_dialog(page)
    before = bar(page).inner_text()
    give(page, GRAPH, "bad.csv", "from,to,flow,bytes\na,b,3,30\nb,c,lots,20\n")
    expect(dialog.get_by_role("alert")).to_contain_text("bad.csv: Line 3, 'flow': 'lots' is not a number.")
    expect(use_button(page)).to_be_disabled()
    give_role(page, GRAPH, "Column D", "Flow")
    expect(use_button(page)).to_be_enabled()
    give(page, GRAPH, "picture.png", b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR" + bytes(range(256)))
    expect(dialog.get_by_role("alert")).to_contain_text("binary data")
    page.keyboard.press("Escape")
    settle(page)
    assert bar(page).inner_text() == before
    expect(bar(page).get_by_role("button", name="Undo")).to_be_disabled()


def test_three_files_together_and_then_one_for_the_current_graph(page, new_page):
    dialog = open_dialog(page)
    give(page, GRAPH, "chain.csv", EDGES)
    give(page, PROCESSORS, "machine.csv", DISTANCES)
    give(page, EXECUTION, "costs.csv", COSTS)
    expect(dialog).to_contain_text("3 processes, 2 arcs and 2 processors")
    expect(dialog).to_contain_text("matched to processes by name")
    other = new_page()
    expect(open_dialog(other)).not_to_contain_text("chain.csv")
    use(page)
    # a and b on fast, c on slow: 1 + 3 + 1, and a flow of 2 over a distance of 2.
    expect_optimum(page, "9")

    dialog = open_dialog(page)
    expect(dialog).not_to_contain_text("machine.csv")
    give(page, EXECUTION, "new.csv", "process,fast,slow\na,1,2\nb,3,4\nc,5,6\n")
    expect(dialog).to_contain_text("The current graph stays")
    use(page)
    data = current(page)
    assert (data["execution"], data["distance"]) == ([[1, 2], [3, 4], [5, 6]], [[0, 2], [2, 0]])

    dialog = open_dialog(page)
    give(page, PROCESSORS, "square.tgt", "mesh2D 2 2\n")
    expect(dialog).to_contain_text("execution costs are for 2 processors, not 4")
    dialog.get_by_text("keep them on the first processors").click()
    use(page)
    assert current(page)["execution"][0] == [1, 2, 0, 0]


def test_clicks_put_a_table_right_and_messages_name_the_pages_controls(page):
    dialog = open_dialog(page)
    give(page, GRAPH, "net.csv", "src,dst,port\na,b,5432\nb,c,443\nc,a,oops\n")
    expect(dialog).to_contain_text("If it is the flow, click the role above that column")
    expect(dialog).not_to_contain_text("--")
    give_role(page, GRAPH, "Column C", "Flow")
    expect(dialog.locator(".fault")).to_contain_text("oops")
    give_role(page, GRAPH, "Row 4", "Left out")
    expect(dialog).to_contain_text("Skipped 1 line: 'c a oops'")

    give(page, PROCESSORS, "links.csv", "from,to,bandwidth\ncpu,gpu,100\ngpu,dsp,25\n")
    dialog.get_by_text("the fastest divided by each").click()
    expect(dialog.get_by_role("table", name="Distances").get_by_role("row").nth(1)).to_have_text("cpu515")
    give(page, EXECUTION, "costs.csv", "1,2,3\n4,5,6\n7,8,9\n")
    dialog.locator(".st-key-file-execution").get_by_role("button", name="Transpose").click()
    expect(dialog.get_by_role("table", name="Execution costs").get_by_role("row").nth(1)).to_have_text("a147")
    pick(page, "Capacity", "Spread evenly")
    pick(page, "Loads", "A table")
    give(page, "loads", "loads.csv", "task,load\nc,3\nb,2\na,1\n")
    expect(dialog).to_contain_text("load of at most 3")
    use(page)
    data = current(page)
    assert [arc["flow"] for arc in data["arcs"]] == [5432, 443]
    assert (data["execution"][0], data["loads"], data["capacities"]) == ([1, 4, 7], [1, 2, 3], [3, 3, 3])

    dialog = open_dialog(page)
    give(page, GRAPH, "q.dat", "3\n0 1 2\n1 0 1\n2 1 0\n\n0 9 0\n9 0 1\n0 1 0\n")
    expect(dialog).to_contain_text("choose the second under “The flows are in”")
    use(page)
    assert current(page)["capacities"] == [1, 1, 1]


def test_downloads_open_again(page):
    open_dialog(page)
    page.keyboard.press("Escape")
    saved = {kind.label: download(page, kind.label) for kind in SAVE_FORMATS}
    page.keyboard.press("Escape")
    original = load(saved["JSON"]).instance
    assert instance_to_dict(load(saved["GraphML"]).instance) == instance_to_dict(original)
    assert (load(saved["WCSP"]).instance.execution == original.execution).all()
    parts = ReadOptions(processors=saved["CSV distances"], execution=saved["CSV execution costs"])
    assert (load(saved["CSV edge list"], parts).instance.distance == original.distance).all()

    choose_sample(page, "K4")
    for label in ("JSON", "GraphML"):
        dialog = open_dialog(page)
        give(page, GRAPH, saved[label].name, saved[label].data)
        expect(dialog).to_contain_text(f"{original.p} processors")
        use(page)
        assert current(page) == instance_to_dict(original)


def test_a_format_that_cannot_hold_the_instance_says_why(page):
    open_dialog(page)
    give(page, GRAPH, "pair.uai", "MARKOV\n2\n2 2\n1\n2 0 1\n4\n1 2 3 4\n")
    use(page)
    bar(page).get_by_role("button", name="Save").click()
    expect(page.get_by_role("button", name="CSV edge list")).to_be_disabled()
    expect(page.get_by_text("An edge list cannot hold")).to_be_visible()


def test_names_stay_text(page):
    names = ["<img src=x onerror=a()>", "**b** [c](d) $x$", "=SUM(A1:A2)", ":smile: :red[e]"]
    heading = "<b>flow</b> *f*"
    rows = [f'from,to,"{heading}"', *(f'"{names[k]}","{names[k + 1]}",{k + 1}' for k in range(3))]
    dialog = open_dialog(page)
    give(page, GRAPH, "*name* <i>.csv", "\n".join(rows))
    expect(dialog).to_contain_text("4 processes")
    shown = dialog.inner_text().replace("\u2060", "")
    assert all(text in shown for text in (*names, heading))
    expect(dialog.locator(":is(li, p) :is(img, em, b, a, .katex)")).to_have_count(0)
    expect(dialog.locator("strong")).to_have_text(
        [re.compile(r"\*name\* <i>"), "First arcs", "Left out", "How it was read"]
    )
    use(page)
    expect(bar(page)).to_contain_text("*name* <i>")
    saved = download(page, "CSV edge list")
    assert b'"\'=SUM(A1:A2)"' in saved.data
    assert list(load(saved).instance.processes) == names
