import math
from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

from qsapviz.model import InputError, capacity, cost_of
from qsapviz.model.generators import generate
from tests.support import all_mappings

PLAIN = generate("mesh", 4, 5, 3, 0)


def test_the_defaults_are_no_data_at_all():
    same = replace(PLAIN, loads=[1, 1, 1, 1], capacities=[None, math.inf, None])
    assert (same.loads, same.capacities, same.fingerprint) == (None, None, PLAIN.fingerprint)
    assert replace(PLAIN, capacities=[None, 2, 0]).fingerprint != PLAIN.fingerprint


@pytest.mark.parametrize(
    ("given", "cause"),
    [
        ({"loads": [1, 2, 3]}, "one load for each of the 4 processes, not 3"),
        ({"loads": [1, None, 1, 1]}, "is missing"),
        ({"loads": [1, math.inf, 1, 1]}, "must lie between 0"),
        ({"loads": [1, "2", 1, 1]}, "must be a number"),
        ({"capacities": [1, -1, 1]}, "must lie between 0"),
        ({"capacities": [1, math.nan, 1]}, "is missing"),
        ({"capacities": 2}, "must be a list"),
    ],
)
def test_bad_values_are_named(given, cause):
    with pytest.raises(InputError, match=cause):
        replace(PLAIN, **given)


def test_decimal_loads_fit_their_sum():
    instance = replace(PLAIN, loads=[0.1, 0.2, 0, 0.4], capacities=[0.3, 0.3, None])
    assert capacity.fits(instance, [0, 0, 0, 2]) and not capacity.fits(instance, [0, 0, 0, 1])
    assert capacity.overloads(instance, [0, 0, 0, 1]) == pytest.approx([0, 0.1, 0])


@pytest.mark.parametrize(
    ("loads", "capacities", "reason"),
    [
        (None, [1, 1, 1.5], "4 processes, 3 places"),
        ([1, 5, 1, 1], [4, 4, 4], f"{PLAIN.processes[1]} is larger than every processor"),
        ([2, 2, 2, 1], [2, 2, 2], "add up to 7, and the capacities to 6"),
        ([3, 3, 4, 4], [5, 5, 5], "room for only 3"),
    ],
)
def test_simple_reasons_why_nothing_fits(loads, capacities, reason):
    assert reason in capacity.why_impossible(replace(PLAIN, loads=loads, capacities=capacities))


def test_a_reason_is_never_given_wrongly_and_the_even_capacity_always_fits():
    rng = np.random.default_rng(0)
    for _ in range(100):
        instance = replace(PLAIN, loads=rng.integers(0, 6, 4) / 10, capacities=rng.integers(0, 9, 3) / 10)
        if capacity.why_impossible(instance):
            assert not any(capacity.fits(instance, mapping) for mapping in all_mappings(instance))
        even = replace(instance, capacities=[capacity.even_capacity(instance)] * 3)
        assert any(capacity.fits(even, mapping) for mapping in all_mappings(even))


def test_a_mapping_may_be_given_by_name():
    indices = [2, 0, 1, 1]
    named = {
        name: PLAIN.processors[r] for name, r in reversed(list(zip(PLAIN.processes, indices, strict=True)))
    }
    for mapping in (named, pd.Series(named), pd.Series(indices), [PLAIN.processors[r] for r in indices]):
        assert cost_of(PLAIN, mapping) == cost_of(PLAIN, indices)
    numbered = replace(PLAIN, processes=tuple("1230"), processors=tuple("210"))
    assert cost_of(numbered, {0: "1", 1: "0", 2: "2", 3: "1"}) == cost_of(PLAIN, indices)
    for wrong, cause in (({**named, "x": "P0"}, "'x'"), ({}, "no processor"), (["Q"] * 4, "'Q'")):
        with pytest.raises(InputError, match=cause):
            cost_of(PLAIN, wrong)
