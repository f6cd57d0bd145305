"""Every tab of the Bounds page on awkward instances, without a browser."""

import html
import json
import math
import re
from dataclasses import replace
from itertools import combinations

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from qsapviz.experiments.dominance.examples import examples
from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Arc, Instance, format_number
from qsapviz.model.generators import generate
from qsapviz.search import toulbar2_available
from qsapviz.ui import known
from qsapviz.ui.number_box import text_key_of
from qsapviz.ui.serving import jobs
from qsapviz.ui.session.history import UNTOUCHED, Version
from qsapviz.ui.session.state import Workspace
from tests.agreement.cases import true_optimum

WHY, WHAT_IF, MAPPING = ({"tab": name} for name in ("Why?", "What if?", "Mapping"))
VIEWS = [
    {"tab": "How good?"},
    *(WHY | {"method": key} for key in ("red", "li_red", "ld", "priced", "sdp", "wide", "optimum")),
    WHY | {"method": "tree_p", "place": "spread", "order": "random"},
    WHY | {"method": "ld_prime", "parts": "tree_p", "start": "first"},
    *(WHAT_IF | {"change": kind} for kind in ("communication", "execution", "subgraph")),
    MAPPING,
]
SMALL = sample("partition-wins")


def k4(table, **changes):
    """Four processes, all joined by arcs with this table."""
    arcs = tuple(Arc(i, j, None, np.array(table, float)) for i, j in combinations(range(4), 2))
    return replace(
        Instance(tuple("abcd"), tuple("PQR"[: len(table)]), np.zeros((4, len(table))), arcs), **changes
    )


AWKWARD = {
    "a lone process": Instance(("a",), ("P",), np.array([[2.5]])),
    "zero optimum": k4([[0, 1], [1, 0]]),
    "negative optimum": k4([[-1, -3.5], [-2, 4]]),
    "infeasible in one part": k4([[math.inf, 0], [0, math.inf]]),
    "infeasible only as a whole": k4(np.diag([math.inf] * 3)),
    "infeasible process": k4([[1, 0], [0, 1]], execution=np.array([[math.inf] * 2, *[[0, 1]] * 3])),
    "forbidden choices": k4([[math.inf, 1], [2, 3]], constant=-4),
    "tight capacities": k4([[0, 2], [1, 0]], capacities=[2, 2]),
    "too few places": k4([[0, 2], [1, 0]], capacities=[1, 2]),
}


def script():
    from qsapviz.ui.bounds.page import show

    show()


def visit(instance):
    app = AppTest.from_function(script, default_timeout=120)
    app.session_state["workspace"] = Workspace(instance)
    return app


def shown(app, **view):
    """The text of a view, once its jobs have ended."""
    view.setdefault("tab", "How good?")
    for _ in range(5):
        for key, value in view.items():
            own = "" if key in ("tab", "method", "change") else f"-{app.session_state['workspace'].opened}"
            app.session_state[f"bounds-{key}{own}"] = value
        ended = (
            {asked.job for asked in app.session_state["jobs"].values() if not asked.job.active}
            if "jobs" in app.session_state
            else set()
        )
        app.run()
        assert not app.exception and not app.error
        assert all(asked.job.wait(120) for asked in app.session_state["jobs"].values())
        if not app.get("progress") and app.session_state["jobs"]["solver"].job in ended:
            break
    markup = " ".join(element.proto.body for element in app.get("html"))
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", markup, flags=re.DOTALL))


def press(app, label):
    next(button for button in app.button if button.label == label).click()


@pytest.fixture(autouse=True)
def components(monkeypatch):
    """The data and the listener of each of the page's own components. No test depends on how long a job takes."""
    mounted = {}

    def mount(module, data, key, listener=None):
        mounted[module.removeprefix("bounds/")] = json.loads(json.dumps(data, allow_nan=False)), listener

    for tab in ("mapping", "what_if", "subgraph"):
        monkeypatch.setattr(f"qsapviz.ui.bounds.{tab}.mount", mount)
    monkeypatch.setattr(jobs, "BRIEF", 30.0)
    return mounted


@pytest.mark.parametrize("name", AWKWARD)
def test_every_view_gives_the_true_verdict(name):
    optimum = true_optimum(AWKWARD[name])
    verdict = (
        f"Optimal: the best mapping costs {format_number(optimum)}." if optimum < math.inf else "Infeasible"
    )
    app = visit(AWKWARD[name])
    for view in VIEWS if AWKWARD[name].arcs else [x for x in VIEWS if x.get("change") in (None, "execution")]:
        text = shown(app, **view)
        assert verdict in text
        assert not re.search(r"\b(nan|inf|None)\b", text), text


def test_negative_costs_rule_out_the_subgraph_bounds():
    app = visit(AWKWARD["negative optimum"])
    assert "Treenot applicable" in shown(app)
    assert "Red has no value here" in shown(app, **WHY, method="red")


def test_equal_bounds_are_explained_and_lead_to_a_sample_on_which_they_differ():
    app = visit(sample("tree"))
    text = shown(app)
    assert "Every bound equals the optimum: the graph is reducible" in text and "SDP" not in text
    press(app, "Try a harder sample")
    assert "SDP" in shown(app)
    assert len(set(five_bounds(app.session_state["workspace"].instance.graph).values())) == 5


def test_one_click_spreads_a_crowded_mapping_and_the_notes_follow():
    app = visit(replace(sample("k4"), execution=np.zeros((4, 3)), distance=1 - np.eye(3)))
    text = shown(app)
    assert "Everything runs on one processor" in text and "Priced" not in text
    press(app, "Spread the load")
    text = shown(app)
    assert f"costs {true_optimum(app.session_state['workspace'].instance):g}." in text
    assert all(
        words in text
        for words in (
            "Priced",
            "ignore the capacities",
            "WideskippedNot from the paper Capacities",
            "The prices gain nothing",
        )
    )


def test_an_instance_that_cannot_fit_says_why():
    assert "Infeasible: 4 processes, 3 places." in shown(visit(AWKWARD["too few places"]))


def test_a_method_that_lacks_memory_is_skipped_with_its_reason(monkeypatch):
    monkeypatch.setattr(jobs, "JOB_MEMORY", 4_000_000)
    app = visit(generate("mesh", 60, 95, 8, seed=1))
    text = shown(app)
    assert re.search(r"SDPskippedNot from the paper Its matrix .* MB are allowed", text)
    assert "SDP has no value here. Its matrix" in shown(app, **WHY, method="sdp")


def test_a_rerun_starts_no_job_and_a_hidden_tab_computes_nothing():
    app = visit(SMALL)
    shown(app)
    job = app.session_state["jobs"]["solver"].job
    shown(app)
    assert [asked.job for asked in app.session_state["jobs"].values()] == [job]


def test_a_what_if_does_not_follow_to_another_instance():
    app = visit(SMALL)
    assert "The usual choices give" in shown(app, **WHY, method="tree", order="lightest")
    app.session_state["workspace"].push(Version(UNTOUCHED, sample("k4")))
    assert "The usual choices" not in shown(app, **WHY) and app.selectbox[0].value == "heaviest"


def test_a_large_instance_is_computed_in_jobs_and_picked_from_lists(monkeypatch, components):
    monkeypatch.setattr(jobs, "NOW", 0)
    instance = generate("general", 130, 170, 2, seed=1)
    app = visit(instance)
    assert f"Red_P{five_bounds(instance.graph)['red_p']:g}" in shown(app)
    before = re.search(r"with (\d+) of 170 arcs", shown(app, **WHAT_IF, change="subgraph"))
    dropped = len(app.multiselect[0].value)
    app.multiselect[0].set_value([])
    assert dropped and f"with {int(before[1]) - dropped} of 170 arcs" in shown(app, **WHAT_IF)
    shown(app, **MAPPING)
    assert components["mapping"][0]["names"] == list(instance.processes)


def test_a_range_that_runs_backwards_is_refused():
    app = visit(SMALL)
    shown(app, **WHAT_IF)
    next(box for box in app.text_input if box.label == "From").set_value("5")
    assert "From must be less than To" in app.run().error[0].value


@pytest.mark.skipif(not toulbar2_available(), reason="needs the toulbar2 extra")
def test_the_settings_reach_the_solver():
    app = visit(SMALL)
    shown(app)
    app.text_input(text_key_of("bounds-limit")).set_value("100")
    app.text_input(text_key_of("bounds-seed")).set_value("7")
    app.toggle("bounds-toulbar2").set_value(True)
    press(app, "Run")
    shown(app)
    asked = app.session_state["jobs"]["solver"]
    assert asked.key[1] == known.Run(100, 7, "toulbar2") and asked.job.result.engine == "toulbar2"


def test_sdp_says_that_it_stopped_at_a_proof():
    app = visit(examples()["red", "lp"].instance)
    assert "so SDP did not go on to raise it" in shown(app, tab="Why?", method="sdp")
    assert "It has settled" not in shown(app, tab="Why?", method="sdp")
