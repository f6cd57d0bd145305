import os
from pathlib import Path

import pytest
from playwright.sync_api import sync_playwright

from tests.browser.harness import PATIENCE, launch, running_app


def pytest_collection_modifyitems(items):
    """In CI a browser test that fails gets one more try, and the summary lists it as a rerun."""
    for item in items:
        if os.environ.get("CI") and Path(__file__).parent in item.path.parents:
            item.add_marker(pytest.mark.flaky(reruns=1))


@pytest.fixture(scope="session")
def app():
    with running_app() as process:
        yield process


@pytest.fixture(scope="session")
def browser():
    with sync_playwright() as playwright:
        yield launch(playwright)


@pytest.fixture
def new_page(app, browser):
    """Opens pages, each as a new visitor. Afterwards: no script error, traceback or outside request."""
    contexts, servers, faults = [], [app.url], []
    logged = len(app.log.read_text())

    def check_request(request):
        if not request.url.startswith((*servers, "blob:", "data:", "file:")):
            faults.append(f"outside request: {request.url}")

    def open_page(**options):
        servers.append(options.get("base_url", app.url))
        context = browser.new_context(
            **{"base_url": app.url, "viewport": {"width": 1366, "height": 768}, **options}
        )
        context.set_default_timeout(PATIENCE)
        context.on("weberror", lambda failure: faults.append(failure.error.stack))
        context.on("request", check_request)
        contexts.append(context)
        return context.new_page()

    yield open_page
    for context in contexts:
        for page in context.pages:
            faults += page.get_by_test_id("stException").all_inner_texts()
        context.close()
    assert not faults
    log = app.log.read_text()[logged:]
    assert "Traceback" not in log, log


@pytest.fixture
def page(new_page):
    return new_page()
