"""The app under a Streamlit whose private address look-ups have changed."""

import sys

import pytest
from websockets.exceptions import InvalidStatus
from websockets.sync.client import connect

from tests.browser.harness import running_app
from tests.browser.stepping import expect_step

#: Starts the command with another ``net_util``, which announces a request and makes none.
CHANGED = """
import sys, types

def look_up():
    try:
        sys.audit("socket.getaddrinfo", "service.invalid", 80, 0, 0, 0)
        print("look-up allowed", flush=True)
    except OSError:
        print("look-up refused", flush=True)

class Changed(types.ModuleType):
    def __getattr__(self, name):
        if name.startswith("get_"):
            return look_up
        raise AttributeError(name)

    def __setattr__(self, name, value):
        raise AttributeError("read-only")

sys.modules["streamlit.net_util"] = Changed("streamlit.net_util")
from qsapviz.cli import main
main()
"""


def test_it_starts_and_refuses_a_page_of_another_origin_without_asking_anyone(browser):
    with running_app([sys.executable, "-c", CHANGED, "app", "--port"]) as app, browser.new_page() as page:
        page.goto(app.url)
        expect_step(page, "Step 0 of")
        script = page.request.get(f"{app.url}/{page.locator('script[src]').first.get_attribute('src')}")
        assert script.headers["content-encoding"] == "gzip"
        assert "look-up" not in app.log.read_text()
        with pytest.raises(InvalidStatus):
            connect(f"ws://127.0.0.1:{app.port}/_stcore/stream", origin="http://other.invalid", proxy=None)
        said = app.log.read_text()
        assert "look-up refused" in said and "look-up allowed" not in said
