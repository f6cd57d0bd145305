"""From a start with no kernel compiled to the final verdict on the sample of the paper's size, and Ctrl+C meanwhile."""

import os
import signal
import subprocess
import sys
import tempfile
import time

import psutil
from playwright.sync_api import Browser, expect, sync_playwright

from benchmarks.common import hardware, heading, row, verdict
from qsapviz import read
from qsapviz.resources import SAMPLES
from qsapviz.views import link
from tools.app import APP_COMMAND, launch, running_app

_SAMPLE = SAMPLES / "09-paper-size.json"
#: In milliseconds.
_PATIENCE = 600_000
#: The most that a cold start may take, in warm starts: half of 33 s, against 5.
_TARGET = 3.3


def seconds_to_verdict(browser: Browser, cache: str) -> tuple[float, float]:
    """From the command until the Bounds page's own run has ended: on the clock, and the server's CPU time."""
    address = f"/bounds?s={link.encode(read(_SAMPLE))}"
    began = time.perf_counter()
    with (
        running_app(APP_COMMAND, env={"NUMBA_CACHE_DIR": cache}) as app,
        browser.new_page(base_url=app.url) as page,
    ):
        page.goto(address)
        expect(page.get_by_role("button", name="Run longer")).to_be_visible(timeout=_PATIENCE)
        seconds = time.perf_counter() - began
        # The warm start should find every kernel.
        server = psutil.Process(app.pid)
        while server.children():
            time.sleep(0.2)
        used = server.cpu_times()
    return seconds, used.user + used.system + used.children_user + used.children_system


def seconds_to_answer_ctrl_c(cache: str) -> float:
    """Pressed once ``solve`` has shown its first progress in compiling."""
    command = [sys.executable, "-m", "qsapviz", "solve", str(_SAMPLE)]
    environment = os.environ | {"NUMBA_CACHE_DIR": cache}
    with subprocess.Popen(
        command, env=environment, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True
    ) as solver:
        assert solver.stderr
        next(line for line in solver.stderr if line.startswith("Compiling the solver:"))
        pressed = time.perf_counter()
        solver.send_signal(signal.SIGINT)
        solver.communicate()
    return time.perf_counter() - pressed


def main() -> None:
    print(f"Measured on {hardware()}.")
    heading("From `qsapviz app` to the final verdict", "Start", "Seconds", "CPU seconds")
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as cache:
        browser = launch(playwright)
        cold, warm = (seconds_to_verdict(browser, cache) for _ in range(2))
    for name, (seconds, cpu_seconds) in (("No kernel compiled", cold), ("All compiled", warm)):
        row(name, f"{seconds:.1f}", f"{cpu_seconds:.1f}")
    verdict(
        f"a cold start within {_TARGET} warm ones; it took {cold[0] / warm[0]:.1f}",
        cold[0] <= _TARGET * warm[0],
    )
    if sys.platform != "win32":
        with tempfile.TemporaryDirectory() as cache:
            answer = seconds_to_answer_ctrl_c(cache)
        verdict(f"Ctrl+C answered within 1 s while compiling; it took {answer:.1f} s", answer < 1)


if __name__ == "__main__":
    main()
