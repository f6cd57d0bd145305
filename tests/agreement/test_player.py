"""The player's endings, Compare and the worksheet's key say what the record says."""

import json
import math
import re

import numpy as np
import pytest

import qsapviz
from qsapviz.formats.samples import sample
from qsapviz.model import InputError, format_number
from qsapviz.model.numbers import brief
from qsapviz.reduction import Kind, Move
from qsapviz.search.verdict import gap_words, verdict
from qsapviz.teaching.orders import comparison, random_order
from qsapviz.views.player import METHODS, Playback, playback_for
from qsapviz.views.player.methods import show_for
from qsapviz.views.worksheet import worksheet
from tests.agreement.cases import CASES, record_of, true_optimum
from tests.support import close


def check_ending(run, record):
    instance, record = run.instance, run.counted_in(record)
    ending = run.ending(record)
    assert ending["verdict"] == str(verdict(record, None, instance.processes))
    assert ending["best"] == (record.cost if record.mapping is not None else None)
    assert all(
        value in ("n/a", brief(record.value(key) or 0)) for key, _, value, _ in ending.get("bounds", ())
    )
    for drawn in ending["mappings"]:
        mapping = np.array(drawn["mapping"]["listed"])
        load = np.bincount(mapping, instance.loads, instance.p)
        over = np.flatnonzero(load > instance.capacities).tolist() if instance.capacitated else []
        cost = math.inf if over else qsapviz.cost_of(instance, mapping).total
        assert (drawn["load"], drawn["over"]) == (load.tolist(), over)
        assert drawn["verdict"] == str(verdict(record, mapping, instance.processes))
        assert drawn["best"] == (cost < math.inf and close(cost, record.cost))
        assert ("Optimal" in drawn["verdict"]) == (drawn["best"] and record.optimal)
    return ending


@pytest.mark.parametrize("name", CASES)
def test_every_method_ends_on_the_records_value_and_verdict(name):
    instance, record = CASES[name], record_of(name)
    optimum = true_optimum(instance)
    for key in METHODS:
        try:
            run = playback_for(instance, show_for(record, key))
        except InputError:
            assert record.value(key) in (None, math.inf)
            continue
        frames = [frame for index in range(run.windows) for frame in run.window(index)["frames"]]
        text = json.dumps([frames, check_ending(run, record)], allow_nan=False)
        assert not re.search(r"\b(nan|inf|None(?! costs))\b", text)
        if key in record.results and record.results[key].replayable:
            assert close(min(run.value, record.cost), record.value(key))
        assert optimum is None or run.value <= optimum or close(run.value, optimum)
        if instance.capacitated and optimum is not None and not close(run.value, optimum):
            assert not re.search(r"is the optimum\.|Optimum =|is optimal", json.dumps(frames))


@pytest.mark.parametrize("name", [name for name in CASES if name != "paper-size"])
def test_two_orders_and_the_worksheet_state_their_own_bounds(name):
    instance, record = CASES[name], record_of(name)
    traces = [qsapviz.trace(instance), qsapviz.trace(instance, random_order(instance.multigraph, 1))]
    for trace in traces:
        ending = check_ending(Playback(trace), record)
        if not trace.plan.exact and trace.value < math.inf:
            assert brief(trace.value) in ending["own"] and brief(trace.value) in comparison(*traces)
    if instance.p <= 8:
        conclusion = worksheet(trace).answers[-1].paragraphs[-1][0]
        assert format_number(trace.value) in conclusion
        assert not conclusion.startswith("Optimal") or (record.optimal and close(trace.value, record.cost))


def test_an_li_pair_of_ones_own_states_its_bound_and_its_loss():
    trace = qsapviz.trace(sample("k4"), [Move(Kind.LI, -1, 0, 3)])  # a–b and b–c
    own = Playback(trace).ending(record_of("k4"))["own"]
    assert own.startswith(f"This run's bound is 25: its 1 L-I step lost {gap_words(26, 25)}.")
