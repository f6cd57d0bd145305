"""Start the app and a browser, for the tests, the benchmarks and the tools."""

import contextlib
import os
import shutil
import socket
import subprocess
import sys
import tempfile
import time
import urllib.request
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING, Any, Literal, cast
from weakref import WeakKeyDictionary

import psutil
from streamlit.proto.BackMsg_pb2 import BackMsg
from streamlit.proto.ForwardMsg_pb2 import ForwardMsg

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page, Playwright, WebSocket

ROOT = Path(__file__).resolve().parent.parent
#: In milliseconds. A first visit may compile kernels on a busy machine.
PATIENCE = 90_000
#: In milliseconds. Widgets and components wait up to 200 before they ask for a run.
_QUIET, _POLL = 250, 30
#: ``qsapviz app``, up to the port's number.
APP_COMMAND = [sys.executable, "-m", "qsapviz", "app", "--port"]


def free_port() -> int:
    with socket.socket() as probe:
        probe.bind(("127.0.0.1", 0))
        return probe.getsockname()[1]


@contextlib.contextmanager
def running_app(
    command: Sequence[Any] | None = None,
    cwd: Path = ROOT,
    env: Mapping[str, str] | None = None,
    port: int | None = None,
) -> Iterator[Any]:
    """Serve the app on a free loopback port; yields the process, with its address as ``url`` and ``port``."""
    if port is None:
        port = free_port()
    command = command or [sys.executable, "-m", "streamlit", "run", "app.py", "--server.port"]
    environment = {**os.environ, "STREAMLIT_SERVER_HEADLESS": "true", **(env or {})}
    with (
        tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as folder,
        open(Path(folder, "log"), "w") as log,
    ):
        process: Any = subprocess.Popen(
            [*command, str(port)], cwd=cwd, env=environment, stdout=log, stderr=log
        )
        process.port, process.url, process.log = port, f"http://127.0.0.1:{port}", Path(log.name)
        try:
            _await_health(process)
            yield process
        finally:
            end(process)


def end(process: "subprocess.Popen[Any]") -> None:
    """Kill a process that we started, and all that it started."""
    for child in psutil.Process(process.pid).children(recursive=True) if process.poll() is None else ():
        with contextlib.suppress(psutil.NoSuchProcess):
            child.kill()
    process.kill()
    process.wait()


def _await_health(process: Any) -> None:
    direct = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    for _ in range(1200):
        with contextlib.suppress(OSError):
            direct.open(f"{process.url}/_stcore/health", timeout=2)
            return
        if process.poll() is not None:
            break
        time.sleep(0.05)
    raise RuntimeError(f"the app did not start:\n{process.log.read_text()}")


def launch(playwright: "Playwright") -> "Browser":
    """The Chromium on PATH, or else Playwright's own. Its pages are watched for ``settle``."""
    names = ("chromium", "chromium-browser", "google-chrome")
    browser = playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None))
    browser.on("context", lambda context: context.on("page", _watch))
    return browser


class _Runs:
    """The runs that a page has asked its server for, read from their connection."""

    def __init__(self, connection: "WebSocket") -> None:
        self.asked = 0
        self.state: Literal["asked", "running", "finished"] = "asked"
        connection.on("framesent", self._sent)
        connection.on("framereceived", self._received)
        connection.on("close", lambda _: setattr(self, "state", "finished"))

    def _sent(self, frame: bytes | str) -> None:
        message = BackMsg.FromString(cast(bytes, frame))
        if message.HasField("rerun_script") and not message.rerun_script.is_auto_rerun:
            self.asked, self.state = self.asked + 1, "asked"

    def _received(self, frame: bytes | str) -> None:
        message = ForwardMsg.FromString(cast(bytes, frame))
        if message.HasField("new_session") and self.state == "asked":
            self.state = "running"
        elif message.HasField("script_finished") and self.state == "running":
            cut_short = message.script_finished == ForwardMsg.FINISHED_EARLY_FOR_RERUN
            self.state = "running" if cut_short else "finished"


_RUNS: "WeakKeyDictionary[Page, _Runs]" = WeakKeyDictionary()


def _watch(page: "Page") -> None:
    def connected(connection: "WebSocket") -> None:
        if connection.url.endswith("_stcore/stream"):
            _RUNS[page] = _Runs(connection)

    page.on("websocket", connected)


def settle(page: "Page") -> None:
    """Wait until every run that the page has asked for has finished and is drawn, however late it started.

    This cannot foresee what a timer or a background job will ask for: wait for that with ``expect``.
    """
    drawn = page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
    keeping = page.locator('.keeper[data-kept="false"]')
    deadline = time.monotonic() + PATIENCE / 1000
    while time.monotonic() < deadline:
        before = _finished_runs(page)
        drawn.wait_for(state="attached", timeout=PATIENCE)
        keeping.wait_for(state="detached", timeout=PATIENCE)
        page.wait_for_timeout(_POLL if before is None else _QUIET)
        if before is not None and before == _finished_runs(page):
            return
    raise TimeoutError(f"the page was still running after {PATIENCE / 1000:g} s")


def _finished_runs(page: "Page") -> int | None:
    """How many runs the page has asked for; None while one is outstanding."""
    if (runs := _RUNS.get(page)) is None:
        return 0
    return runs.asked if runs.state == "finished" else None
