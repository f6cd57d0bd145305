"""What the player is sent: decoded here as the browser does, and checked with plain arithmetic."""

import base64
import json

import numpy as np
import pytest
from hypothesis import given, settings

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model.generators import generate
from qsapviz.views.player import Playback
from tests.support import instances


def frames_of(playback):
    windows = json.loads(json.dumps([playback.window(k) for k in range(playback.windows)], allow_nan=False))
    return [frame for window in windows for frame in window["frames"]]


def tables_of(frame, p):
    def unpack(text):
        return np.frombuffer(base64.b64decode(text[2:]), f"<{text[:2]}").astype(float).reshape(-1, p)

    return {table["role"]: unpack(table["values"]) for table in frame["tables"]}


@settings(max_examples=60)
@given(instances())
def test_each_frames_result_follows_from_its_inputs(instance):
    playback = Playback(qsapviz.trace(instance))
    frames = frames_of(playback)
    assert len(frames) == playback.count == len(playback.outline["timeline"])
    for frame in frames[1 : playback.steps + 1]:
        t = tables_of(frame, instance.p)
        if frame["kind"] == "parallel":
            assert np.allclose(t["result"], t["first"] + t["second"])
            continue
        own = t.get("own", np.zeros((1, instance.p))).T
        sums = (
            (own + t["first"])[None]
            if frame["kind"] == "tail"
            else t["first"][:, :, None] + own + t["second"]
        )
        assert ("own" in t) == (frame["kind"] != "li")
        assert np.allclose(t["result"], t.get("before", 0) + sums.min(axis=1))
        assert np.allclose(
            np.take_along_axis(sums, t["choice"].astype(int)[:, None], 1)[:, 0], sums.min(axis=1)
        )


def test_each_pop_looks_up_the_processor_that_the_mapping_has():
    trace = qsapviz.trace(sample("paper-size"))
    pops = [frame for frame in frames_of(Playback(trace)) if frame["kind"] == "pop"]
    assert len(pops) == 49
    for frame in pops:
        looked_up = tables_of(frame, trace.instance.p)["choice"][tuple(frame["lookup"])]
        assert looked_up == trace.mapping[frame["step"]["i"]]


@pytest.mark.parametrize("size", [("mesh", 100, 2500, 32), ("general", 60, 300, 40), ("mesh", 2000, 4000, 2)])
def test_no_window_is_larger_than_2_mb(size):
    playback = Playback(qsapviz.trace(generate(*size, 0)))
    assert playback.windows > 1
    for index in (0, playback.windows // 2, playback.windows - 1):
        assert len(json.dumps({**playback.outline, "window": playback.window(index)})) < 2_000_000


def test_frames_do_not_depend_on_how_they_are_cut_into_windows():
    whole, cut = (Playback(qsapviz.trace(sample("li-wins"))) for _ in range(2))
    cut.per_window, cut.windows = 4, -(-cut.count // 4)
    assert frames_of(cut) == frames_of(whole)
