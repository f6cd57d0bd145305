"""The few actions that every browser test needs."""

from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

from qsapviz.views import link
from tools.app import APP_COMMAND, PATIENCE, launch, running_app, settle  # noqa: F401 (for the tests)

expect.set_options(timeout=PATIENCE)


def link_to(instance, path="", order=()):
    """The address, relative to the app's, of a page with this instance."""
    return f"/{path}?s={link.encode(instance, order)}"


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
