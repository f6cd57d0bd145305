"""A short visit in Firefox: the player, the kept work, the other pages and an exported file."""

import pytest

import qsapviz
from qsapviz.resources import SAMPLES
from tests.browser.firefox import END, FIREFOX, RIGHT, running_firefox
from tests.browser.harness import link_to

STATUS = '[data-testid="step-status"]'
LINK = '[data-testid="stTopNavLink"]'


@pytest.mark.skipif(FIREFOX is None, reason="needs Firefox")
def test_a_visit(app, tmp_path):
    k4, exported = qsapviz.read(SAMPLES / "04-k4.json"), tmp_path / "player.html"
    qsapviz.show(k4, "li_red").save(exported)
    (profile := tmp_path / "profile").mkdir()
    with running_firefox(profile) as firefox:
        firefox.goto(app.url + link_to(k4))
        firefox.find(STATUS, "Step 0 of")
        firefox.until('all(".stage [data-node]").length === 4')
        firefox.until("""all('[data-test-script-state="notRunning"]').length""")
        firefox.click(".transport button", "Next")
        firefox.find(STATUS, "Step 1 of")
        firefox.press(RIGHT)
        firefox.find(STATUS, "Step 2 of")
        firefox.press(END)
        firefox.find('[data-testid="own"]', "L-I step")
        firefox.until("""all('.keeper[data-kept="true"]').length""")

        firefox.click(LINK, "Build")
        firefox.until("""all('[data-testid="canvas"] [data-node]').length === 4""")
        firefox.click(LINK, "Bounds")
        firefox.find('[data-testid="best-cost"]', "26")
        firefox.find(".stPlotlyChart svg")
        assert firefox.evaluate("""all('[data-testid="stException"]').length""") == 0

        firefox.goto(exported.as_uri())
        firefox.find(STATUS, "Step 0 of")
        firefox.press(RIGHT)
        firefox.find(STATUS, "Step 1 of")
        assert not firefox.faults
