"""How soon the Lesson shows a chapter's text and its figures, beside how soon Build shows its canvas."""

import time
from collections.abc import Callable

from playwright.sync_api import Page, sync_playwright

from benchmarks.common import hardware, heading, row, verdict
from qsapviz.views.lesson.chapters import chapters
from tools.app import APP_COMMAND, PATIENCE, launch, running_app, settle

_OPEN = "article:not(.closed)"


def seconds(page: Page, act: Callable[[], object], *awaited: str) -> list[float]:
    """From the action until each of these elements is there."""
    start, times = time.perf_counter(), []
    act()
    for selector in awaited:
        page.locator(selector).first.wait_for(timeout=PATIENCE)
        times.append(time.perf_counter() - start)
    settle(page)
    return times


def main() -> None:
    print(f"Measured on {hardware()}.")
    heading("The Lesson", "Click on", "Text (s)", "Figures (s)", "Text, over Build's canvas")
    with running_app(APP_COMMAND) as app, sync_playwright() as playwright:
        page = launch(playwright).new_page()
        page.goto(app.url)
        settle(page)
        menu = page.get_by_test_id("stTopNavLink")
        (build,) = seconds(page, menu.filter(has_text="Build").click, ".board [data-node]")
        slowest = 0.0
        for chapter in chapters():
            name, title = chapter.outline["id"], chapter.outline["title"]
            link = page.locator(f'.contents [data-section="{name}"]')
            click = menu.filter(has_text="Lesson").click if chapter.number == 1 else link.click
            text, figures = seconds(page, click, f"#{name} h1", f"{_OPEN}:not(:has(.drawn:empty))")
            row(title, f"{text:.2f}", f"{figures:.2f}", f"{text / build:.2f}")
            slowest = max(slowest, text)
    verdict("A chapter shows its text within a second", slowest < 1)


if __name__ == "__main__":
    main()
