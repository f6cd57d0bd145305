from hypothesis import given
from hypothesis import strategies as st

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model.generators import generate
from qsapviz.reduction import PAIRINGS, execute
from qsapviz.search.bounds.li_losses import measure, prefix, unmeasured
from tests.support import brute_force, close, instances, minimise


def optimum_after(graph, plan, done):
    start = prefix(graph, plan, done)
    run = execute(graph, start)
    arcs = [(j, k, run.label(arc, j)) for arc, (j, k) in start.left.items()]
    return graph.constant + minimise({node: run.u[node] for node in start.roots}, arcs)


@given(instances(), st.sampled_from(list(PAIRINGS)))
def test_each_loss_is_the_drop_in_the_enumerated_optimum(instance, pairing):
    graph = instance.graph
    losses = measure(graph, unmeasured(graph, pairing))
    assert close(losses.optima[0], brute_force(instance))
    assert close(losses.bound, five_bounds(graph, pairing=pairing)["li_red"])
    for k, number in enumerate(losses.numbers):
        assert close(losses.optima[k], optimum_after(graph, losses.plan, number))
        assert close(losses.optima[k + 1], optimum_after(graph, losses.plan, number + 1))
        assert losses.loss(k) >= 0


def test_the_losses_add_up_to_the_gap():
    instance = sample("partition-wins")
    losses = measure(instance.graph, unmeasured(instance.graph))
    assert sum(map(losses.loss, range(len(losses.numbers)))) == brute_force(instance) - losses.bound > 0


def test_a_stop_keeps_the_last_steps_and_measuring_can_go_on():
    graph, reports = generate("mesh", 8, 22, 4, seed=2).graph, []
    some = measure(graph, unmeasured(graph), stop=lambda: len(reports) == 2, report=reports.append)
    assert some.unknown == len(some.numbers) - 2 > 0
    assert some.loss(0) is None and some.loss(some.unknown) is not None
    assert measure(graph, some).optima == measure(graph, unmeasured(graph)).optima
