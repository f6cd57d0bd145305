"""The stepper in a real browser: the first picture, the response to a step, and the size of messages."""

import statistics
import tempfile
import time

import psutil
from playwright.sync_api import Browser, Page, expect, sync_playwright

from benchmarks.common import hardware, heading, p95, row, verdict
from qsapviz.formats import write_json
from qsapviz.formats.samples import sample
from qsapviz.model import Instance
from qsapviz.model.generators import generate
from qsapviz.reduction.trace import Trace
from qsapviz.views.player import METHODS, Playback
from qsapviz.views.player.export import player_html
from tools.app import APP_COMMAND, PATIENCE, launch, running_app, settle

_WINDOW = {"width": 1366, "height": 768}
#: Open and plain labels are each timed so many times, over at most so many steps.
_ROUNDS, _MOST_STEPS = 3, 12
#: Milliseconds from a click on Next to the end of the first frame that shows the new step.
_STEP = """async (button) => {
  const status = button.getRootNode().querySelector('[data-testid="step-status"]');
  const start = performance.now();
  button.click();
  if (status.textContent.startsWith("Loading")) return null;
  await new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)));
  return performance.now() - start;
}"""


def expect_step(page: Page, text: str) -> None:
    expect(page.get_by_test_id("step-status")).to_contain_text(text, timeout=PATIENCE)


def upload(page: Page, instance: Instance) -> None:
    """Make an instance current that is too large for a link."""
    settle(page)
    page.locator(".st-key-instance-bar").get_by_role("button", name="Open").click()
    with page.expect_response(lambda response: response.request.method == "PUT"):
        page.locator('[class*="st-key-open-graph-"] input[type=file]').set_input_files(
            {"name": "instance.json", "mimeType": "application/json", "buffer": write_json(instance).encode()}
        )
    settle(page)
    page.get_by_role("button", name="Use this instance").click()
    expect(page.get_by_role("dialog")).to_have_count(0, timeout=PATIENCE)
    settle(page)


def _seconds_to_picture(page: Page, since: float | None = None) -> float:
    began = since or time.perf_counter()
    page.goto("/", wait_until="commit")
    while not page.locator(".stage [data-node]").count():
        page.wait_for_timeout(30)
    return time.perf_counter() - began


def first_picture(browser: Browser) -> None:
    heading("The first picture", "From", "Seconds")
    with tempfile.TemporaryDirectory() as cache:
        began = time.perf_counter()
        with running_app(APP_COMMAND, env={"NUMBA_CACHE_DIR": cache}) as app:
            with browser.new_page(base_url=app.url, viewport=_WINDOW) as page:
                first = _seconds_to_picture(page, began)
            # The server goes on to compile the other kernels in a child process.
            time.sleep(5)
            while psutil.Process(app.pid).children():
                time.sleep(0.5)
            new, returning = [], []
            for _ in range(7):
                with browser.new_page(base_url=app.url, viewport=_WINDOW) as page:
                    page.wait_for_timeout(500)
                    new.append(_seconds_to_picture(page))
                    settle(page)
                    returning.append(_seconds_to_picture(page))
    row("The very first `qsapviz app`, with no kernel compiled", f"{first:.1f}")
    row("A later visit from a new browser, slowest of 7", f"{max(new):.1f}")
    row("A later visit from the same browser, slowest of 7", f"{max(returning):.1f}")
    verdict(
        "within 10 s of the very first start and 2 s on later visits", first < 10 and max(new + returning) < 2
    )


def _step_times(page: Page, count: int) -> list[float]:
    times, button = [], page.get_by_role("button", name="Next", exact=True).element_handle()
    for number in range(1, count + 1):
        times.append(button.evaluate(_STEP))
        expect_step(page, f"Step {number} of")
        page.wait_for_timeout(300)
    return [milliseconds for milliseconds in times if milliseconds is not None]


def _other_methods(page: Page) -> list[float]:
    """Every step of every method but the reductions."""
    times = []
    for k, method in list(enumerate(METHODS.values()))[1:]:
        page.get_by_role("button", name="Method:").click()
        page.locator(".methods .menu button").nth(k).click()
        expect(page.get_by_role("button", name=f"Method: {method.title}", exact=True)).to_be_visible(
            timeout=PATIENCE
        )
        settle(page)
        times += _step_times(page, int(page.get_by_role("slider").get_attribute("aria-valuemax") or 0))
    return times


def steps(browser: Browser) -> None:
    heading(
        "A click on Next", "Instance", "Steps", "Median (ms)", "95th percentile (ms)", "Largest message (MB)"
    )
    met = True
    with running_app() as app:
        for instance in (None, generate("mesh", 50, 200, 8), generate("mesh", 100, 2500, 32)):
            sizes: list[int] = []
            with browser.new_page(base_url=app.url, viewport=_WINDOW) as page:
                page.on(
                    "websocket", lambda s, sizes=sizes: s.on("framereceived", lambda x: sizes.append(len(x)))
                )
                page.goto("/")
                expect_step(page, "Step 0 of")
                if instance is not None:
                    upload(page, instance)
                page.wait_for_timeout(1500)
                runs = {"": _step_times(page, 100 if instance else 13)}
                if instance is not None:
                    runs[", the other methods"] = _other_methods(page)
            for which, times in runs.items():
                slow, name = p95(times), (instance.name if instance else "the first sample") + which
                row(
                    name,
                    len(times),
                    f"{statistics.median(times):.0f}",
                    f"{slow:.0f}",
                    f"{max(sizes) / 1e6:.2f}",
                )
                met &= slow < 50 and max(sizes) <= 2_000_000
    verdict("a response within 50 ms, and at most 2 MB at a time", met)


def _step_work(page: Page, count: int) -> list[float]:
    """For each step from the first, the CPU milliseconds of the page's thread until the step is drawn."""
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        metrics = session.send("Performance.getMetrics")["metrics"]
        return 1000 * next(metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    page.keyboard.press("Home")
    button = page.get_by_role("button", name="Next", exact=True).element_handle()
    times = []
    for _ in range(count):
        before = busy()
        button.evaluate(_STEP)
        times.append(busy() - before)
    session.detach()
    return times


def labels(browser: Browser) -> None:
    """The same steps of one offline player, with their labels open and as a plain graph, turn about.

    With motion reduced, a step draws its whole picture at once.
    """
    heading("A step with its labels open", "Instance", "Open (CPU ms)", "Plain (CPU ms)", "Ratio")
    met = True
    for instance in (
        sample("three-reductions"),
        sample("k4"),
        sample("paper-size"),
        generate("mesh", 30, 60, 32),
    ):
        run = Playback(Trace(instance))
        times: dict[bool, list[float]] = {False: [], True: []}
        with browser.new_page(viewport=_WINDOW, reduced_motion="reduce") as page:
            page.set_content(player_html(run))
            expect_step(page, "Step 0 of")
            for plain in (False, True) * _ROUNDS:
                times[plain] += _step_work(page, min(run.steps, _MOST_STEPS))
                page.get_by_role("button", name="Plain graph").click()
        opened, closed = statistics.median(times[False]), statistics.median(times[True])
        row(instance.name, f"{opened:.0f}", f"{closed:.0f}", f"{opened / closed:.2f}")
        met &= opened <= 2 * closed
    verdict("no slower than twice a plain step", met)


if __name__ == "__main__":
    print(f"Measured on {hardware()}.")
    with sync_playwright() as playwright:
        chromium = launch(playwright)
        first_picture(chromium)
        steps(chromium)
        labels(chromium)
