"""What a kept mapping and a kept bound are trusted for."""

import json
import math
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.search.record import Record
from qsapviz.ui.session import results
from tests.support import all_mappings

K4 = sample("k4")
KEY = results.problem_key(K4.graph)
BY_COST = sorted(map(np.array, all_mappings(K4)), key=K4.graph.cost)
BEST, WORST, OPTIMUM = BY_COST[0], BY_COST[-1], K4.graph.cost(BY_COST[0])


def returned(payload, record=None, key=KEY):
    record = record or Record(K4.graph)
    return results.joined(record, *results.from_payload(json.loads(json.dumps(payload)), key, record.graph))


def test_version_1_comes_back_as_a_proof_under_its_own_name():
    payload = {"version": 1, "mapping": [0, 1, 0, 1], "bound": "26.0", "seal": "73e795ddb5cf78b9"}
    record = returned(payload)
    assert (record.status, record.cost, record.bound_by) == ("optimal", OPTIMUM, results.KEPT)
    assert returned(results.to_payload(KEY, None, math.inf)).status == "infeasible"


def test_a_bound_lapses_when_it_is_altered_misplaced_or_undercut():
    payload = results.to_payload(KEY, WORST, OPTIMUM + 1)
    assert returned(payload).lower_bound == OPTIMUM + 1
    for record in (
        returned(payload | {"bound": "1e9"}),
        returned(payload, key="another problem"),
        returned(payload, Record(K4.graph).offered(BEST)),
    ):
        assert (record.status, record.lower_bound) == ("feasible", -math.inf)


@pytest.mark.parametrize("mapping", [[0, 0], [0, 0, 0, 99], [0, 0, 0, -1], [0, 0, 0, "1"], "abcd", None])
def test_a_damaged_mapping_is_left_out(mapping):
    assert returned({"version": 1, "mapping": mapping}).mapping is None


def test_a_mapping_is_costed_again_and_must_fit():
    payload = results.to_payload(KEY, np.zeros(4, dtype=int), -math.inf) | {"cost": 0}
    assert returned(payload).cost == K4.graph.cost(np.zeros(4, dtype=int)) > 0
    assert returned(payload, Record(replace(K4, capacities=[2] * K4.p).graph)).mapping is None


def test_the_key_follows_the_numbers_alone():
    def key(**changes):
        return results.problem_key(replace(K4, **changes).graph)

    assert key(name="other", positions=None, processes=tuple("wxyz")) == KEY
    others = [key(constant=1), key(execution=K4.execution + 1), key(distance=K4.distance * 2)]
    others += [key(arcs=K4.arcs[1:]), key(capacities=[3] * K4.p), key(loads=[2, 1, 1, 1])]
    assert len({KEY, *others}) == 7
