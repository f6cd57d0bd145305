"""Edits carry loads and capacities with the processes and processors that they belong to."""

import math
from dataclasses import replace

from qsapviz.formats.samples import FIRST_SAMPLE, sample
from qsapviz.model import editing
from qsapviz.model.editing import Limit
from qsapviz.model.topology import parse_preset
from qsapviz.views.editor.edits import edited, side_effects

LOADED = replace(sample(FIRST_SAMPLE), loads=[1, 2, 3, 4, 5, 6], capacities=[7, 8, 10, 9])


def test_loads_follow_their_processes():
    steps = [["remove", "b"], ["rename", "c", "x"], ["add", "new", 0, 0]]
    changed = edited(LOADED, {"sheet": "graph", "steps": steps})
    assert (" ".join(changed.processes), changed.loads.tolist()) == ("a x d e f new", [1, 3, 4, 5, 6, 1])
    assert changed.capacities.tolist() == editing.blank(LOADED).capacities.tolist() == [7, 8, 10, 9]


def test_capacities_follow_their_processors_and_a_new_one_gets_the_largest():
    changed = edited(LOADED, {"sheet": "network", "steps": [["remove", "P1"], ["add", "new", 5, 5]]})
    assert (changed.capacities.tolist(), changed.loads.tolist()) == ([7, 10, 9, 10], LOADED.loads.tolist())
    larger, smaller = (editing.with_preset(LOADED, parse_preset(spec)) for spec in ("ring:5", "line:2"))
    assert (larger.capacities.tolist(), smaller.capacities.tolist()) == ([7, 8, 10, 9, 10], [7, 8])
    assert side_effects(LOADED, smaller).startswith("Removed with their costs and capacities: P2, P3. Undo")
    assert side_effects(LOADED, larger).startswith("New, with costs of 0: P4. Undo")
    assert editing.with_processor_count(sample(FIRST_SAMPLE), 6).capacities is None


def test_each_limit_is_recognised_again():
    for limit, capacity in ((Limit("one"), 1), (Limit("even"), 6), (Limit("most", 2.5), 2.5)):
        changed = editing.with_limit(LOADED, limit)
        assert (changed.capacities.tolist(), editing.limit_of(changed).way) == ([capacity] * 4, limit.way)
        assert ("Every load is now 1" in side_effects(LOADED, changed)) == (limit.way == "one")
    assert editing.limit_of(LOADED).way == "table"
    assert not editing.with_limit(LOADED, Limit("none")).capacitated


def test_a_block_runs_on_from_its_first_cell():
    edit = {"table": ["capacities"], "cells": [["P1", "Capacity", 3]], "block": [[3], [None], [0.5]]}
    assert edited(LOADED, edit).capacities.tolist() == [7, 3, math.inf, 0.5]
