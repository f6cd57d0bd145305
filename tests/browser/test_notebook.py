"""The example notebook, executed by a real kernel, with its outputs on one page."""

import ast
import os

import nbformat
from nbclient import NotebookClient
from playwright.sync_api import expect

from tests.browser.harness import PATIENCE
from tests.browser.stepping import expect_step, press
from tests.support import ROOT

#: Shown as they are made, and once each, although the last is also the cell's value.
SEVERAL = """for key in ("tree", "li_red"):
    qsapviz.show(solution, key)
qsapviz.show(solution, step=-1, theme="dark")"""


def test_the_example_runs_and_its_players_step_offline_and_apart(browser, tmp_path):
    notebook = nbformat.read(ROOT / "examples" / "networkx.ipynb", as_version=4)
    assert not any(cell.get("outputs") for cell in notebook.cells)
    notebook.cells.append(nbformat.v4.new_code_cell(SEVERAL))
    own = {"PYTHONPATH": str(ROOT), "IPYTHONDIR": str(tmp_path)}
    NotebookClient(notebook, timeout=600, startup_timeout=300).execute(cwd=tmp_path, env=os.environ | own)
    outputs = [output for cell in notebook.cells for output in cell.get("outputs", ())]
    assert [output for output in outputs if "data" not in output] == []
    shown = [output.data for output in outputs]
    assert sum("application/vnd.plotly.v1+json" in data for data in shown) == 1
    mapping = ast.literal_eval(shown[-4]["text/plain"])
    assert len(mapping) == 8 and len(set(mapping.values())) > 1

    faults = []
    with browser.new_context(offline=True, viewport={"width": 820, "height": 700}) as context:
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda failure: faults.append(failure.error.stack))
        context.on("request", lambda request: request.url.startswith("http") and faults.append(request.url))
        page = context.new_page()
        page.set_content("".join(data.get("text/html", "") for data in shown if "text/plain" in data))
        expect(page.locator("iframe")).to_have_count(5)
        expect(page.get_by_text("Optimal: the best mapping costs")).to_be_visible()
        assert page.locator("img").evaluate_all("all => all.map((x) => x.naturalWidth > 0)") == [True, True]

        first, second, *_, last = (page.frame_locator("iframe").nth(k) for k in range(5))
        press(first, "Next")
        expect_step(first, "Step 1 of")
        page.keyboard.press("ArrowRight")
        expect_step(first, "Step 2 of")
        expect_step(second, "Step 0 of")
        press(second, "Next")
        expect_step(second, "Step 1 of")
        expect_step(first, "Step 2 of")
        expect(last.get_by_test_id("verdict")).to_contain_text("Optimal: this mapping costs")
        # A narrow cell neither folds the player nor cuts it off.
        expect(first.locator(".narrow")).to_have_count(0)
        assert first.locator("html").evaluate("(x) => x.scrollHeight <= x.clientHeight")
    assert not faults
