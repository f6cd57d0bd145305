"""Start the app and a browser, and the few actions that every browser test needs."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from pathlib import Path

import psutil
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from qsapviz.views import link
from tests.support import ROOT

# A first visit may compile kernels on a busy machine.
PATIENCE = 90_000
expect.set_options(timeout=PATIENCE)
#: ``qsapviz app``, up to the port's number.
APP_COMMAND = [sys.executable, "-m", "qsapviz", "app", "--port"]


@contextlib.contextmanager
def running_app(command=None, cwd=ROOT, env=None, port=None):
    """Serve the app on a free loopback port; yields the process, with its address as ``url`` and ``port``."""
    if port is None:
        with socket.socket() as probe:
            probe.bind(("127.0.0.1", 0))
            port = probe.getsockname()[1]
    command = command or [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port"]
    environment = {**os.environ, "STREAMLIT_SERVER_HEADLESS": "true", **(env or {})}
    with tempfile.TemporaryDirectory() as folder, open(Path(folder, "log"), "w") as log:
        process = subprocess.Popen([*command, str(port)], cwd=cwd, env=environment, stdout=log, stderr=log)
        process.port, process.url, process.log = port, f"http://127.0.0.1:{port}", Path(log.name)
        try:
            _await_health(process)
            yield process
        finally:
            for child in (
                psutil.Process(process.pid).children(recursive=True) if process.poll() is None else ()
            ):
                with contextlib.suppress(psutil.NoSuchProcess):
                    child.kill()
            process.kill()
            process.wait()


def _await_health(process):
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(1200):
        with contextlib.suppress(OSError):
            direct.open(f"{process.url}/_stcore/health", timeout=2)
            return
        if process.poll() is not None:
            break
        time.sleep(0.05)
    raise RuntimeError(f"the app did not start:\n{process.log.read_text()}")


def launch(playwright):
    """The Chromium on PATH, or else Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None))


def link_to(instance, path="", order=()):
    """The address, relative to the app's, of a page with this instance."""
    return f"/{path}?s={link.encode(instance, order)}"


def settle(page):
    """Wait until Streamlit has finished running the page."""
    page.wait_for_timeout(250)
    expect(page.get_by_test_id("stApp")).to_have_attribute("data-test-script-state", "notRunning")


def kept(page, kind):
    """The payload of the work of this kind that a reload of the tab would bring back, once it is stored."""
    settle(page)
    expect(page.locator('.keeper[data-kept="true"]')).to_have_count(1)
    return page.evaluate(
        """async (kind) => {
          const done = (request) => new Promise((resolve) => (request.onsuccess = () => resolve(request.result)));
          const database = await done(indexedDB.open("qsapviz"));
          const id = sessionStorage[`qsapviz:open:${kind}`] ?? "";
          const text = await done(database.transaction("texts").objectStore("texts").get(id));
          database.close();
          return JSON.parse(text ?? "null");
        }""",
        kind,
    )


def go_to(page, title):
    page.get_by_test_id("stTopNavLink").filter(has_text=title).first.click()
    settle(page)


def choose_sample(page, title):
    page.get_by_role("button", name="Samples").click()
    page.get_by_role("menuitem", name=title).click()
    expect(page.locator(".st-key-instance-bar")).to_contain_text(title)
    kept(page, "drawing")


def serious_violations(page):
    """axe-core's serious and critical findings inside the parts that we draw."""
    page.evaluate(Axe().axe_script)
    return page.evaluate(
        """async () => {
          const hosts = [...document.querySelectorAll("*")].filter((e) => e.shadowRoot?.querySelector(".qv"));
          const { violations } = await axe.run({ include: [...hosts, ...document.querySelectorAll(".qv")] });
          return violations
            .filter((v) => ["serious", "critical"].includes(v.impact))
            .map((v) => `${v.id}: ${v.nodes.slice(0, 3).map((n) => n.html + n.failureSummary).join(" | ")}`);
        }"""
    )
