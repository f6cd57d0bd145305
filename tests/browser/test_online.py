"""The app as a lecturer puts it online: behind the shipped proxy, in Community Cloud's frame, and on plain http."""

import contextlib
import json
import re
import shlex
import shutil
import subprocess
import sys

import pytest
from playwright.sync_api import Error, expect

from qsapviz.formats import instance_from_dict, write_json
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.views import link
from tests.browser.harness import go_to, link_to, running_app, settle
from tests.browser.opening import GRAPH, bar, give, open_dialog, use
from tests.browser.proxy import is_before_2_8, needs_caddy, running_caddy
from tests.browser.stepping import expect_step, press, saved
from tools.app import ROOT, free_port

PASSWORD = {"username": "class", "password": "tail, series, parallel"}


@pytest.fixture(scope="module")
def service(tmp_path_factory):
    """The command of the shipped service, on a free port."""
    unit = (ROOT / "deploy" / "qsapviz.service").read_text()
    _, *words, _ = shlex.split(re.search("^ExecStart=(.*)", unit, re.M)[1])
    with running_app([sys.executable, "-m", "qsapviz", *words], env={"QSAPVIZ_VISITORS": "2"}) as process:
        yield process
        assert "Traceback" not in process.log.read_text()


@pytest.fixture
def site(service, tmp_path):
    """The shipped Caddyfile with a class password. Streamlit trusts "localhost", but not this name under it."""
    shipped = (ROOT / "deploy" / "Caddyfile").read_text()
    if is_before_2_8():
        shipped = shipped.replace("basic_auth", "basicauth").replace(
            "args[0]", "args.0"
        )  # as docs/serving.md says
    (tmp_path / "Caddyfile").write_text(shipped)
    hashed = subprocess.check_output(
        ["caddy", "hash-password", "--plaintext", PASSWORD["password"]], text=True
    )
    (tmp_path / "class-password").write_text(f"import password {hashed}")
    name = f"qsap.localhost:{(port := free_port())}"
    with running_caddy(tmp_path, port, QSAPVIZ_SITE=name, QSAPVIZ_APP=f"127.0.0.1:{service.port}"):
        yield f"https://{name}"


@needs_caddy
def test_a_class_works_through_the_shipped_proxy(site, new_page, tmp_path):
    def browser(**options):
        return new_page(base_url=site, ignore_https_errors=True, **options)

    intruder = browser(http_credentials=PASSWORD | {"password": "guess"})
    for path in ("/qsap/", "/qsap/_stcore/stream"):
        with intruder.expect_response(site + path) as answer, contextlib.suppress(Error):
            intruder.goto(path)
        assert answer.value.status == 401
    assert not intruder.context.cookies()

    page = browser(http_credentials=PASSWORD)
    page.goto("/qsap")
    expect_step(page, "Step 0 of")
    expect(page.get_by_text("plain http")).to_have_count(0)
    dialog = open_dialog(page)
    give(page, GRAPH, "path.txt", "".join(f"{k} {k + 1} 1\n" for k in range(1, 1002)))
    expect(dialog).to_contain_text("1,002 processes; the limit is 1,000. This is a public server")
    instance = generate("mesh", 50, 200, 8)
    give(page, GRAPH, "mesh.json", write_json(instance))
    use(page)
    press(page, "Next")
    expect_step(page, "Step 1 of")
    press(page, "Share")
    address = page.get_by_label("Link to this step").input_value()
    assert address.startswith(f"{site}/qsap/?s=") and len(address) > 3000

    # With the cookie and no password, as on Safari's WebSocket.
    student = browser(storage_state={"cookies": page.context.cookies()})
    student.goto(address)
    expect_step(student, "Step 1 of")
    go_to(student, "Build")
    student.reload()
    expect(bar(student)).to_contain_text(instance.name)
    assert student.url == f"{site}/qsap/build"
    settle(student)
    bar(student).get_by_role("button", name="Save").click()
    file = saved(student, "JSON", tmp_path)
    assert instance_from_dict(json.loads(file.read_bytes())).fingerprint == instance.fingerprint

    late = browser(http_credentials=PASSWORD)
    late.goto(address)
    expect(late.get_by_text("This server is full: it takes 2 visitors at a time")).to_be_visible()
    student.close()
    while late.get_by_text("This server is full").count():
        press(late, "Continue")
        settle(late)
    expect_step(late, "Step 1 of")


#: What Community Cloud's documentation says that it sets, whatever the app's own settings are.
CLOUD_SETTINGS = (
    "--client.showErrorDetails=false",
    "--runner.fastReruns=true",
    "--server.runOnSave=true",
    "--server.enableXsrfProtection=true",
    "--browser.gatherUsageStats=true",
)
#: Its page holds the app in a frame, and mirrors the address that the app reports.
CLOUD_PAGE = """<!doctype html><body style="margin:0">
<iframe style="position:fixed;width:100%;height:100%;border:0"
  sandbox="allow-forms allow-modals allow-popups allow-same-origin allow-scripts allow-downloads"></iframe>
<script>
document.querySelector("iframe").src = "/~/+" + location.pathname + location.search;
addEventListener("message", ({ data }) => {
  const show = (address) => history.replaceState(null, "", address);
  if (data.type === "SET_QUERY_PARAM") show(location.pathname + data.queryParams);
  if (data.type === "SET_CURRENT_PAGE_NAME") show("/" + data.currentPageName + location.search);
});
</script>"""
CLOUD_PROXY = """http://cloud.localhost:{$PORT} {
    handle_path /~/+/* {
        reverse_proxy 127.0.0.1:{$APP}
    }
    handle {
        rewrite * /page.html
        file_server
    }
}"""


@pytest.fixture
def cloud(tmp_path):
    secrets = tmp_path / "secrets.toml"
    secrets.write_text('QSAPVIZ_PUBLIC = "1"')
    (tmp_path / "page.html").write_text(CLOUD_PAGE)
    (tmp_path / "Caddyfile").write_text(CLOUD_PROXY)
    command = [
        sys.executable,
        "-m",
        "streamlit",
        "run",
        "app.py",
        *CLOUD_SETTINGS,
        f"--secrets.files={secrets}",
    ]
    with (
        running_app([*command, "--server.port"]) as app,
        running_caddy(tmp_path, port := free_port(), PORT=str(port), APP=str(app.port)),
    ):
        yield f"http://cloud.localhost:{port}"
        assert "Traceback" not in app.log.read_text()


@needs_caddy
def test_an_imitation_of_community_cloud(cloud, browser, tmp_path):
    with browser.new_context(viewport={"width": 1366, "height": 768}) as context:
        # The usage statistics that Community Cloud forces on go nowhere.
        context.route(lambda url: not url.startswith(cloud), lambda route: route.abort())
        page = context.new_page()
        app = page.frame_locator("iframe")
        page.goto(f"{cloud}{link_to(sample('k4'))}&step=2")
        expect_step(app, "Step 2 of")
        expect(page).to_have_url(f"{cloud}/?step=2")
        press(app, "Share")
        address = app.get_by_label("Link to this step").input_value()
        assert address.startswith(f"{cloud}/?s=")
        assert link.decode(re.search("s=([^&]*)", address)[1])[0].name == sample("k4").name

        app.get_by_test_id("stTopNavLink").filter(has_text="Bounds").first.click()
        expect(page).to_have_url(f"{cloud}/bounds")
        expect(app.locator('.keeper[data-kept="true"]')).to_have_count(1)
        page.reload()
        expect(bar(app)).to_contain_text("K4")
        expect(app.get_by_test_id("verdict")).to_contain_text("Optimal")
        bar(app).get_by_role("button", name="Save").click()
        with page.expect_download() as download:
            app.get_by_role("button", name="JSON").click()
        assert json.loads(download.value.path().read_bytes())["name"] == sample("k4").name

        page.keyboard.press("Escape")
        bar(app).get_by_role("button", name="Open").click()
        expect(app.get_by_role("dialog")).to_contain_text("5MB")
        file = {"name": "many.txt", "mimeType": "text/plain", "buffer": b"p edge 1001 1\ne 1 2\n"}
        app.locator("input[type=file]").first.set_input_files(file)
        expect(app.get_by_role("dialog")).to_contain_text("This is a public server")


def test_plain_http_from_another_computer_warns_of_held_downloads(app, browser):
    on_loopback = ["--host-resolver-rules=MAP classroom.test 127.0.0.1"]
    with browser.browser_type.launch(executable_path=shutil.which("chromium"), args=on_loopback) as elsewhere:
        page = elsewhere.new_page()
        page.goto(f"http://classroom.test:{app.port}")
        expect(page.get_by_text("may hold downloads back")).to_be_visible()
        press(page, "Dismiss")
        expect(page.get_by_text("may hold downloads back")).to_have_count(0)
