"""Streamlit ends a run whenever a newer event arrives. That must lose no returned work and no edit."""

from types import SimpleNamespace

import pytest
import streamlit as st

from qsapviz.ui.session import keeper, keeping
from qsapviz.ui.session.inbox import Inbox


class CutShort(BaseException):
    pass


@pytest.fixture(autouse=True)
def session(monkeypatch):
    monkeypatch.setattr(st, "session_state", {})


def test_returned_work_is_handed_over_until_a_run_ends(monkeypatch):
    work = {"kind": "drawing", "key": "k", "digest": "", "text": "[1]"}
    greeting = {"query": "", "open": [work], "running": None}
    monkeypatch.setattr(keeper, "mount", lambda *arguments: arguments[-1]({"greeting": greeting}))
    assert keeping.recall("drawing") is None
    keeper.show_keeper(offer=False)
    for _ in range(2):
        keeper.begin("build")
        assert [keeping.recall("drawing"), keeping.recall("drawing")] == [("k", [1]), None]
    keeper.show_keeper(offer=False)
    keeper.begin("build")
    assert keeping.recall("drawing") is None


@pytest.mark.parametrize("applied", [0, 1])
def test_an_interrupted_edit_counts_once(applied):
    inbox, work = Inbox(), SimpleNamespace(revision=0)
    event = {"session": keeping.session(), "client": "c", "edits": [{"number": 1}]}

    def apply(_):
        work.revision += 1

    def interrupted(_):
        work.revision += applied
        raise CutShort

    with pytest.raises(CutShort):
        inbox.receive(event, interrupted, work)
    inbox.receive(event, apply, work)
    assert (work.revision, inbox.number) == (1, 1)
