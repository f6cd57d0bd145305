"""The built wheel, run far from the checkout."""

import os
import subprocess
import sys

import psutil
from playwright.sync_api import expect

from tests.browser.harness import choose_sample, go_to, running_app
from tests.browser.stepping import expect_step, press
from tests.support import ROOT


def test_the_installed_command_serves_its_samples_and_browser_files_on_loopback(browser, tmp_path):
    site = tmp_path / "site"
    subprocess.run(
        [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True
    )
    install = ["install", "--quiet", "--no-deps", "--no-index", "--target", site, *tmp_path.glob("*.whl")]
    subprocess.run([sys.executable, "-m", "pip", *install], check=True)
    where = [sys.executable, "-c", "import qsapviz; print(qsapviz.__file__)"]
    outside = {"cwd": tmp_path, "env": os.environ | {"PYTHONPATH": str(site)}}
    assert subprocess.check_output(where, text=True, **outside).startswith(str(site))

    with (
        running_app(
            [next(site.glob("*/qsapviz.exe"), site / "bin" / "qsapviz"), "app", "--port"], **outside
        ) as app,
        browser.new_page() as page,
    ):
        server = psutil.Process(app.pid)
        assert {c.laddr.ip for c in server.net_connections() if c.status == "LISTEN"} == {"127.0.0.1"}
        hosts = set()
        page.on("request", lambda request: hosts.add(request.url.split("/")[2]))
        page.goto(app.url)
        expect_step(page, "Step 0 of 13")
        choose_sample(page, "K4")
        press(page, "Last")
        expect(page.get_by_test_id("verdict")).to_contain_text("costs 26")
        go_to(page, "Build")
        expect(page.get_by_test_id("canvas")).to_be_visible()
        assert hosts == {app.url.split("/")[2]}
        assert {c.raddr.ip for c in server.net_connections() if c.raddr} == {"127.0.0.1"}
