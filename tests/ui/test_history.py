"""Undo and Redo over edits, orders and mappings, and what Spread the load changes."""

from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import Instance
from qsapviz.model.capacity import even_capacity, fits
from qsapviz.reduction import make_plan
from qsapviz.ui.editor.spreading import spread_capacities
from qsapviz.ui.session.history import History, Version
from qsapviz.ui.session.state import Workspace
from qsapviz.ui.session.wishes import Wishes
from tests.support import all_mappings

K4 = sample("k4")


def bare(processes, processors):
    execution = np.ones((len(processes), len(processors)))
    execution[:, -1] = 0
    return Instance(tuple(processes), tuple(processors), execution)


@pytest.mark.parametrize(
    ("processes", "processors", "expected"),
    [
        ("abc", "PQR", Wishes((0, 1, 0), ((1, 1),), ((2, 2),))),
        ("axc", "PYR", Wishes((0, 1, 0), ((1, 1),), ((2, 2),))),
        ("cab", "PQR", Wishes((0, 0, 1), ((2, 1),), ((0, 2),))),
        ("bc", "PQR", Wishes((1, 0), ((0, 1),), ((1, 2),))),
        ("abcd", "PQR", Wishes((0, 1, 0, 2), ((1, 1),), ((2, 2),))),
        ("abc", "PR", Wishes((0, 1, 0), (), ((2, 1),))),
        ("x", "PQR", Wishes()),
    ],
)
def test_a_mapping_and_its_rules_follow_an_edit(processes, processors, expected):
    wishes = Wishes((0, 1, 0), ((1, 1),), ((2, 2),))
    history = History(bare("abc", "PQR"), "mine", wishes=wishes)
    history.push(history.edited(bare(processes, processors)), edit=True)
    assert history.wishes == expected
    history.travel(history.past, history.future)
    assert history.wishes == wishes


def test_a_step_undone_in_a_drawing_outlives_opening_another():
    first, last, other = (Version(key, replace(K4, constant=k)) for k, key in enumerate("aab", 1))
    history = History(K4)
    history.take_up(last, [first], [])
    history.travel(history.past, history.future)
    history.take_up(other, [], [])
    assert {versions[-1].instance.constant for versions in history.left.values()} == {1, 2}


def test_undoing_a_reduction_returns_to_the_step_before_it():
    instance = sample("tree")
    space, moves = Workspace(instance), make_plan(instance.graph).moves
    for count in (1, 3):
        space.push(space.changed(order=moves[:count]), edit=True)
    assert (space.start, space.opened) == (3, 0)
    space.travel(space.past, space.future)
    assert (space.order, space.start, space.opened) == (moves[:1], 2, 0)


@pytest.mark.parametrize("seed", range(30))
def test_spreading_the_load_raises_no_capacity_and_leaves_a_mapping(seed):
    rng = np.random.default_rng(seed)
    free = replace(K4, loads=rng.integers(1, 5, 4))
    assert (spread_capacities(free) == even_capacity(free)).all()
    instance = replace(free, capacities=[20, *rng.integers(0, 6, 2)])
    spread = replace(instance, capacities=spread_capacities(instance))
    assert (spread.capacities <= instance.capacities).all() and spread.capacities[0] < 20
    assert any(fits(spread, mapping) for mapping in all_mappings(spread))
