"""Dragging a multiplier in an offline file: the page's processor time for each move, script, layout and paint."""

import json
import math
import statistics
import tempfile
from itertools import pairwise
from pathlib import Path

from playwright.sync_api import Page, sync_playwright

from benchmarks.common import hardware, heading, p95, row, verdict
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.views.offline import offline_page
from qsapviz.views.player.multiplier import multiplier_data
from tools.app import launch

#: In milliseconds, at 60 frames a second.
FRAME = 1000 / 60
MOVES = 80
_PAINTED = "() => new Promise((resolve) => requestAnimationFrame(() => setTimeout(resolve)))"


def drag(page: Page, handle: str) -> tuple[list[float], float]:
    """The milliseconds of each move along the handle's diagonal and back, and those of letting go."""
    box = page.locator(f"{handle}:visible").last.bounding_box()
    assert box is not None
    session = page.context.new_cdp_session(page)
    session.send("Performance.enable", {"timeDomain": "threadTicks"})

    def busy() -> float:
        page.evaluate(_PAINTED)
        metrics = session.send("Performance.getMetrics")["metrics"]
        return next(1000 * metric["value"] for metric in metrics if metric["name"] == "TaskDuration")

    page.mouse.move(box["x"] + box["width"] / 2, box["y"] + box["height"] / 2)
    page.mouse.down()
    clock = [busy()]
    for move in range(MOVES):
        share = 0.5 + 0.48 * math.sin(2 * math.pi * move / MOVES)
        page.mouse.move(box["x"] + share * box["width"], box["y"] + share * box["height"])
        clock.append(busy())
    page.mouse.up()
    return [after - before for before, after in pairwise(clock)], busy() - clock[-1]


def main() -> None:
    heading(
        "Dragging a multiplier",
        "Instance",
        "Handle",
        "Median (ms)",
        "95th percentile (ms)",
        "Letting go (ms)",
    )
    met = True
    with sync_playwright() as playwright, tempfile.TemporaryDirectory() as folder:
        browser, path = launch(playwright), Path(folder, "climb.html")
        for instance in (sample("k4"), sample("paper-size"), generate("mesh", 100, 2500, 32)):
            data = json.dumps(multiplier_data(instance))
            script = f'modules["multiplier/main"].create(document.querySelector("main")).update({data});'
            body = '<main style="height:560px"></main>'
            path.write_text(offline_page("Climb", "multiplier/main", body, script), encoding="utf-8")
            for name, handle in (
                ("map" if instance.p == 3 else "curve", ".field > .reach"),
                ("bar", ".bar > .reach"),
            ):
                with browser.new_page(viewport={"width": 1366, "height": 768}) as page:
                    page.goto(path.as_uri())
                    page.wait_for_selector(".knob[transform]")
                    moves, letting_go = drag(page, handle)
                figures = (statistics.median(moves), p95(moves), letting_go)
                row(instance.name, name, *(f"{figure:.1f}" for figure in figures))
                met &= p95(moves) <= FRAME
    verdict("no server, and within one frame (16.7 ms) at the 95th percentile", met)


if __name__ == "__main__":
    print(f"Measured on {hardware()}.")
    main()
