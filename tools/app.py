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
from typing import TYPE_CHECKING, Any

import psutil

if TYPE_CHECKING:
    from playwright.sync_api import Browser, Page, Playwright

ROOT = Path(__file__).resolve().parent.parent
#: In milliseconds. A first visit may compile kernels on a busy machine.
PATIENCE = 90_000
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
    """The Chromium on PATH, or else Playwright's own."""
    names = ("chromium", "chromium-browser", "google-chrome")
    return playwright.chromium.launch(executable_path=next(filter(None, map(shutil.which, names)), None))


def settle(page: "Page") -> None:
    """Wait until Streamlit has finished running the page."""
    page.wait_for_timeout(250)
    finished = page.locator('[data-testid="stApp"][data-test-script-state="notRunning"]')
    finished.wait_for(state="attached", timeout=PATIENCE)
