"""What a job finds is kept although its own tab is never drawn again."""

import json
from types import SimpleNamespace

import numpy as np
import pytest
import streamlit as st

from qsapviz.experiments.dominance import kept_finding
from qsapviz.model.generators import generate
from qsapviz.search import solve
from qsapviz.ui import known
from qsapviz.ui.serving import jobs
from qsapviz.ui.session import keeper, state
from qsapviz.ui.session.keeper_state import this_keeper
from tests.support import ROOT, brute_force


def test_a_result_that_comes_on_another_page_reaches_the_browser(monkeypatch):
    instance = generate("general", 6, 12, 3)
    monkeypatch.setattr(st, "session_state", {})
    workspace = state.Workspace(instance)
    monkeypatch.setattr(state, "workspace", lambda: workspace)
    monkeypatch.setattr(jobs, "is_quick", lambda _: False)
    job = SimpleNamespace(active=True, result=None)
    known.follow("pins", job, lambda record, solution: record.offered(solution.indices))

    job.active, job.result = False, solve(instance)
    keeper.begin("lesson")
    (work,) = this_keeper().works.values()
    assert instance.graph.cost(np.array(json.loads(work["text"])["mapping"])) == pytest.approx(
        brute_force(instance)
    )
    assert not this_keeper().growing


def test_a_kept_finding_opens_whole():
    saved = json.loads((ROOT / "tests/experiments/saved/kept-finding-v1.json").read_text(encoding="utf-8"))
    finding = kept_finding.from_payload(saved)
    assert (finding.claim, finding.instance.n, brute_force(finding.instance)) == ("red > lp", 3, 1)
    assert json.loads(json.dumps(kept_finding.to_payload(finding))) == saved
    for damaged in (None, saved | {"higher": "mine"}, saved | {"instance": []}, saved | {"version": 2}):
        assert kept_finding.from_payload(damaged) is None
