"""The record of a search, against brute force on each node's subproblem."""

from dataclasses import replace

import numpy as np
import pytest

from qsapviz.model.generators import generate
from qsapviz.search.exact.recording import record_search
from tests.search.helpers import tangled
from tests.support import at_most, awkward_instance, brute_force, close


@pytest.mark.parametrize("pruning", ["dual", "red", "li_red"])
@pytest.mark.parametrize("most_nodes", [5, 300])
def test_a_record_ends_on_the_optimum_and_holds_it_throughout(pruning, most_nodes):
    for seed in range(25):
        for instance in (tangled(seed), awkward_instance(seed)):
            optimum, record = brute_force(instance), record_search(instance.graph, pruning, None, most_nodes)
            assert close(record.cost, optimum) and close(record.lower_bound, optimum)
            for visit in record.visits:
                assert at_most(visit.lower_bound, optimum) and at_most(optimum, visit.cost)
                assert visit.mapping is None or close(instance.graph.cost(visit.mapping), visit.cost)


def test_every_node_is_accounted_for_with_a_bound_that_holds_below_it():
    instance = generate("general", 7, 19, 3, 4)
    record = record_search(instance.graph, "red", np.zeros(7, int))
    costs, waiting = {0: instance.execution}, {0}
    for visit in record.visits:
        assert at_most(visit.bound, brute_force(replace(instance, execution=costs[visit.node])))
        waiting.remove(visit.node)
        for k, child in visit.children.items():
            costs[k] = costs[visit.node].copy()
            costs[k][child.process, np.arange(3) != child.processor] = np.inf
            waiting |= {k} if child.outcome == "open" else set()
        waiting -= set(visit.overtaken)
    assert len(costs) > 10 and not waiting
