"""Moves, pins and bans on the Mapping tab, without a browser."""

import json
import math
from dataclasses import replace
from itertools import product

import numpy as np
import pytest
import streamlit as st

from qsapviz.formats.samples import sample
from qsapviz.model import cost_of
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.search.mappings.single_moves import moved
from qsapviz.ui import known
from qsapviz.ui.serving import jobs
from qsapviz.ui.session import keeping
from qsapviz.ui.session.wishes import Wishes, read_wishes
from tests.support import brute_force
from tests.ui.test_bounds_tabs import MAPPING, SMALL, shown, visit


@pytest.fixture(autouse=True)
def board(monkeypatch):
    """The component's latest "data". An "event" that is put here reaches the page in its next run."""
    board = {}

    def mount(module, data, key, listener):
        board["data"] = json.loads(json.dumps(data, allow_nan=False))
        if event := board.pop("event", None):
            listener(event)
            st.rerun()

    monkeypatch.setattr("qsapviz.ui.bounds.mapping.mount", mount)
    monkeypatch.setattr(jobs, "BRIEF", 30.0)
    return board


def wish(app, board, mapping=None, pins=(), bans=()):
    """Make a change, and give what is drawn then."""
    data = board["data"]
    board["event"] = {
        "instance": data["instance"],
        "serial": data["serial"] + 1,
        "mapping": mapping,
        "pins": pins,
        "bans": bans,
    }
    shown(app, **MAPPING)
    return board["data"]


def test_a_student_can_beat_the_solver(monkeypatch, board):
    instance = generate("mesh", 12, 40, 4, seed=1)
    first = solve(instance, None, methods="tree")
    monkeypatch.setattr(known, "survey", lambda *_: first)
    app = visit(instance)
    shown(app, **MAPPING)
    data = board["data"]
    start = np.array(data["mapping"])
    costs = {move: cost_of(instance, moved(start, *move)).total for move in product(range(12), range(4))}
    before, (i, r) = cost_of(instance, start).total, min(costs, key=costs.get)
    assert all(data["changes"][i][r] == cost - before for (i, r), cost in costs.items())
    assert (
        f"You beat the solver by {before - costs[i, r]:g}."
        in wish(app, board, moved(start, i, r).tolist())["verdict"]
    )
    assert f"The best mapping found costs {costs[i, r]:g} " in shown(app)


def test_pins_and_bans_cost_what_enumeration_says(board):
    app = visit(SMALL)
    shown(app, **MAPPING)
    best, optimum = board["data"]["mapping"], brute_force(SMALL)
    assert (
        wish(app, board, pins=[[0, best[0]]])["rules_cost"]
        == f"This pin costs nothing: the optimum is still {optimum:g}."
    )
    execution = SMALL.execution.copy()
    execution[0, 1:] = execution[2, best[2]] = math.inf
    ruled = brute_force(replace(SMALL, execution=execution))
    data = wish(app, board, pins=[[0, 0]], bans=[[2, best[2]]])
    assert data["rules_cost"].startswith(f"These rules cost {ruled - optimum:g}: ")
    assert cost_of(SMALL, data["mapping"]).total == ruled and data["mapping"][0] == 0
    assert "No mapping meets" in wish(app, board, bans=[[1, r] for r in range(SMALL.p)])["verdict"]
    assert wish(app, board, mapping=[99] * SMALL.n, pins=[[0, 0]])["pins"] == []
    assert f"Optimal: the best mapping costs {optimum:g}." in shown(app)


def test_a_pin_holds_before_the_rest_is_solved_again(monkeypatch, board):
    monkeypatch.setattr("qsapviz.ui.bounds.mapping.solve", lambda *_, **__: None)
    app = visit(SMALL)
    shown(app, **MAPPING)
    best = board["data"]["mapping"]
    other = (best[0] + 1) % SMALL.p
    assert wish(app, board, pins=[[0, other]])["mapping"] == [other, *best[1:]]


def test_a_kept_mapping_of_version_1_opens_and_a_damaged_one_is_ignored():
    kept = json.loads('{"version": 1, "mapping": [0, 1, 2, 0], "pins": [[1, 1]], "bans": [[3, 2]]}')
    assert json.loads(json.dumps(read_wishes(kept, sample("k4")).to_dict())) == kept
    for payload in (None, "x", kept | {"version": 2}, kept | {"mapping": [0]}, kept | {"pins": [[1, 9]]}):
        assert read_wishes(payload, sample("k4")) is None


def test_a_mapping_that_was_kept_apart_from_its_drawing_joins_the_history(monkeypatch, board):
    k4, payload = sample("k4"), {"version": 1, "mapping": [0, 1, 2, 0], "pins": [[1, 1]], "bans": [[3, 2]]}
    kept = {("mapping", k4.fingerprint): keeping.Work(k4.fingerprint, payload)}
    monkeypatch.setattr(keeping, "recall", lambda *slot: kept.pop(slot, None))
    shown(app := visit(k4), **MAPPING)
    assert [board["data"][name] for name in ("mapping", "pins", "bans")] == [[0, 1, 2, 0], [[1, 1]], [[3, 2]]]
    assert [version.wishes for version in app.session_state["workspace"].past] == [Wishes()]
