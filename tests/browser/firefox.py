"""Drive the installed Firefox over WebDriver BiDi. Playwright can drive only a Firefox of its own making."""

import contextlib
import itertools
import json
import os
import shutil
import subprocess
import time
from pathlib import Path

from websockets.sync.client import connect

from tests.browser.harness import PATIENCE
from tools.app import end, free_port

_PLACES = (
    "firefox",
    "firefox-esr",
    "/Applications/Firefox.app/Contents/MacOS/firefox",
    os.path.expandvars(r"%ProgramFiles%\Mozilla Firefox\firefox.exe"),
)
FIREFOX = next(filter(None, map(shutil.which, _PLACES)), None)

#: Keep Firefox's own services from calling out. The app's address needs no look-up.
_SETTINGS = {
    "network.dns.disabled": True,
    "network.captive-portal-service.enabled": False,
    "network.connectivity-service.enabled": False,
    "app.update.enabled": False,
    "datareporting.policy.dataSubmissionEnabled": False,
    "toolkit.telemetry.enabled": False,
}
#: Defines ``all(selector)``, which also looks inside components' shadow roots.
_ALL = """const all = (selector, root = document) => [
  ...root.querySelectorAll(selector),
  ...[...root.querySelectorAll("*")].flatMap((x) => (x.shadowRoot ? all(selector, x.shadowRoot) : [])),
];"""
RIGHT, END = "\ue014", "\ue010"


class Firefox:
    """One tab. ``faults`` collects its uncaught script errors."""

    def __init__(self, socket):
        self._socket, self._numbers, self.faults = socket, itertools.count(), []
        self._send("session.new", capabilities={})
        self._send("session.subscribe", events=["log.entryAdded"])
        self._tab = self._send("browsingContext.create", type="tab")["context"]
        self._send("browsingContext.setViewport", context=self._tab, viewport={"width": 1366, "height": 768})

    def _send(self, method, **params):
        number = next(self._numbers)
        self._socket.send(json.dumps({"id": number, "method": method, "params": params}))
        while (message := json.loads(self._socket.recv(PATIENCE / 1000))).get("id") != number:
            if message.get("params", {}).get("type") == "javascript":
                self.faults.append(message["params"]["text"])
        assert message["type"] == "success", message
        return message["result"]

    def goto(self, url):
        self._send("browsingContext.navigate", context=self._tab, url=url, wait="interactive")

    def evaluate(self, expression):
        script = f"(() => {{ {_ALL} return JSON.stringify(({expression}) ?? null); }})()"
        done = self._send(
            "script.evaluate", expression=script, target={"context": self._tab}, awaitPromise=False
        )
        assert done["type"] == "success", done["exceptionDetails"]["text"]
        return json.loads(done["result"]["value"])

    def until(self, expression):
        deadline = time.monotonic() + PATIENCE / 1000
        while not (value := self.evaluate(expression)):
            assert time.monotonic() < deadline, f"never true: {expression}; script errors: {self.faults}"
            time.sleep(0.2)
        return value

    def find(self, selector, text=""):
        """Wait for a visible element that has this text, and return its middle."""
        return self.until(
            f"""all({json.dumps(selector)})
              .filter((x) => x.textContent.includes({json.dumps(text)}))
              .map((x) => x.getBoundingClientRect())
              .filter((box) => box.width && box.height)
              .map((box) => ({{ x: Math.round(box.x + box.width / 2), y: Math.round(box.y + box.height / 2) }}))[0]"""
        )

    def click(self, selector, text=""):
        buttons = [{"type": kind, "button": 0} for kind in ("pointerDown", "pointerUp")]
        self._act("pointer", [{"type": "pointerMove", **self.find(selector, text)}, *buttons])

    def press(self, key):
        self._act("key", [{"type": kind, "value": key} for kind in ("keyDown", "keyUp")])

    def _act(self, kind, actions):
        self._send(
            "input.performActions",
            context=self._tab,
            actions=[{"type": kind, "id": kind, "actions": actions}],
        )


@contextlib.contextmanager
def running_firefox(profile: Path):
    settings = (f"user_pref({json.dumps(name)}, {json.dumps(value)});\n" for name, value in _SETTINGS.items())
    (profile / "user.js").write_text("".join(settings), encoding="utf-8")
    port, quiet = free_port(), subprocess.DEVNULL
    command = [FIREFOX, "--headless", "--no-remote", "--profile", profile, f"--remote-debugging-port={port}"]
    process = subprocess.Popen(command, stdout=quiet, stderr=quiet)
    try:
        deadline = time.monotonic() + PATIENCE / 1000
        while not (profile / "WebDriverBiDiServer.json").exists():
            assert process.poll() is None and time.monotonic() < deadline, "Firefox did not start"
            time.sleep(0.1)
        address = f"ws://127.0.0.1:{port}/session"
        with connect(
            address, proxy=None, max_size=None, open_timeout=PATIENCE / 1000, ping_interval=None
        ) as socket:
            yield Firefox(socket)
    finally:
        end(process)
