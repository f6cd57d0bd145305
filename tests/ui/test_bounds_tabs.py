"""Every tab of the Bounds page on awkward instances, without a browser."""

import html
import math
import re
from dataclasses import replace
from itertools import combinations, product

import numpy as np
import pytest
from streamlit.testing.v1 import AppTest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Arc, Instance, cost_of, format_number
from qsapviz.model.generators import generate
from qsapviz.search import toulbar2_available
from qsapviz.search.mappings.single_moves import moved
from qsapviz.search.solving.best_known import first_look
from qsapviz.ui.bounds import work
from qsapviz.ui.session.state import Workspace
from tests.support import brute_force

ARISING = {"tab": "How a bound arises"}
VIEWS = [
    {"tab": "All bounds"},
    ARISING | {"bound": "red"},
    ARISING | {"bound": "tree_p", "place": "spread", "order": "random"},
    ARISING | {"bound": "li_red"},
    {"tab": "Your own subgraph"},
    {"tab": "Lagrangean"},
    {"tab": "Lagrangean", "method": "ld_prime", "partition": "tree_p", "start": "first"},
    {"tab": "Search"},
    {"tab": "Search", "search-view": "tree"},
    {"tab": "Search", "search-view": "nodes"},
    {"tab": "Best mapping"},
]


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
    view.setdefault("tab", "All bounds")
    for _ in range(2):
        for key, value in view.items():
            app.session_state[f"bounds-{key}"] = value
        app.run()
        assert not app.exception and not app.error
        waiting = [job for job in app.session_state["bounds-jobs"].values() if job.active]
        assert all(job.wait(120) for job in waiting)
        if not waiting:
            break
    markup = " ".join(element.proto.body for element in app.get("html"))
    return html.unescape(re.sub(r"<style>.*?</style>|<[^>]*>", "", markup, flags=re.DOTALL))


@pytest.fixture(autouse=True)
def unhurried(monkeypatch):
    """The page waits for its jobs and they have time, so that no test depends on how long they take."""
    monkeypatch.setattr(work, "short_run", lambda: 100)
    monkeypatch.setattr(work, "_PATIENCE", 120)


@pytest.mark.parametrize("name", AWKWARD)
def test_every_view_gives_the_true_verdict(name):
    optimum = brute_force(AWKWARD[name])
    verdict = (
        f"Optimal: the best mapping costs {format_number(optimum)}." if optimum < math.inf else "Infeasible"
    )
    app = visit(AWKWARD[name])
    for view in VIEWS:
        text = shown(app, **view)
        assert verdict in text
        assert not re.search(r"\b(nan|inf|None)\b", text), text


def test_negative_costs_rule_out_the_subgraph_bounds():
    app = visit(AWKWARD["negative optimum"])
    assert "Treenot applicable" in shown(app)
    assert "Red is not applicable" in shown(app, **ARISING, bound="red")


def test_free_sharing_of_a_processor_is_explained():
    instance = sample("k4")
    text = shown(visit(replace(instance, execution=np.zeros((4, 3)), distance=1 - np.eye(3))))
    assert "Tree_P equals Tree" in text and "the optimum is trivial" in text


def test_a_rerun_starts_no_job_and_a_hidden_tab_computes_nothing():
    app = visit(sample("partition-wins"))
    shown(app)
    started = dict(app.session_state["bounds-jobs"])
    shown(app)
    assert app.session_state["bounds-jobs"] == started and len(started) == 1
    assert not {"run-tree", "bounds-li", "bounds-own"} & set(app.session_state["workspace"].kept)


def test_a_large_instance_is_computed_in_jobs_and_shown_as_tables(monkeypatch):
    monkeypatch.setattr(work, "_QUICK_WORK", 0)
    instance = generate("general", 130, 170, 2, seed=1)
    app = visit(instance)
    red_p = five_bounds(instance.graph)["red_p"]
    assert f"Red_P = {red_p:g}." in shown(app, **ARISING, bound="red_p")
    assert "too large to measure" in shown(app, **ARISING, bound="li_red")
    before = re.search(r"with (\d+) of 170 arcs", shown(app, tab="Your own subgraph"))
    dropped = len(app.multiselect[0].value)
    app.multiselect[0].set_value([])
    assert dropped and f"with {int(before[1]) - dropped} of 170 arcs" in shown(app, tab="Your own subgraph")
    shown(app, tab="Best mapping")
    assert list(app.dataframe[0].value["Process"]) == list(instance.processes)


def test_a_part_goes_to_the_stepper_and_the_instance_stays(monkeypatch):
    pages = []
    monkeypatch.setattr("streamlit.switch_page", pages.append)
    instance = sample("partition-wins")
    app = visit(instance)
    shown(app, tab="Your own subgraph")
    next(button for button in app.button if button.label == "Open in the stepper").click()
    shown(app, tab="Your own subgraph")
    space = app.session_state["workspace"]
    assert len(pages) == 1 and space.instance is instance
    assert brute_force(space.part) == five_bounds(instance.graph)["tree"]


def test_a_better_mapping_of_the_users_can_be_kept(monkeypatch):
    instance = generate("mesh", 12, 40, 4, seed=1)
    monkeypatch.setattr(work, "solve_for_show", lambda *_: None)
    monkeypatch.setattr(work, "with_beyond", lambda *_: None)
    first = first_look(instance.graph)
    process, processor = min(
        product(range(instance.n), range(instance.p)),
        key=lambda move: cost_of(instance, moved(first.mapping, *move)).total,
    )
    cost = cost_of(instance, moved(first.mapping, process, processor)).total
    app = visit(instance)
    shown(app, tab="Best mapping", process=process)
    next(box for box in app.selectbox if box.label == "To processor").set_value(processor)
    assert f"{first.cost - cost:g} less than the best" in shown(app, tab="Best mapping")
    next(button for button in app.button if button.label == "Keep as the best").click()
    assert f"The best mapping found costs {cost:g} " in shown(app, tab="Best mapping")


@pytest.mark.skipif(not toulbar2_available(), reason="needs the toulbar2 extra")
def test_the_settings_reach_the_solver():
    app = visit(sample("partition-wins"))
    shown(app)
    app.number_input("bounds-limit").set_value(100)
    app.number_input("bounds-seed").set_value(7)
    app.toggle("bounds-toulbar2").set_value(True)
    next(button for button in app.button if button.label == "Run").click()
    assert "a search by toulbar2" in shown(app, tab="Search")
    assert app.session_state["jobs"]["bounds"].key[1] == work.Run(100, 7, "toulbar2")


def test_another_instance_stops_the_last_ones_jobs(monkeypatch):
    app = visit(generate("mesh", 40, 200, 8))
    monkeypatch.setattr(work, "_PATIENCE", 0)
    app.session_state["bounds-tab"], app.session_state["bounds-bound"] = "How a bound arises", "li_red"
    app.run()
    old = list(app.session_state["bounds-jobs"].values())
    app.session_state["workspace"].instance = sample("k4")
    assert "Optimal" in shown(app)
    assert [job.wait(120) and job.status for job in old] == ["stopped", "stopped"]
