"""Each sample shows what its sentence promises."""

from itertools import permutations

import numpy as np
import pytest

import qsapviz
from qsapviz.formats.samples import sample, sample_titles
from qsapviz.lower_bounds.prices import priced_bound
from qsapviz.model.capacity import fits
from qsapviz.reduction import Kind
from tests.agreement.cases import true_optimum
from tests.support import brute_force


def kinds(key):
    return {step.kind for step in qsapviz.trace(sample(key)).steps}


@pytest.mark.parametrize(
    "key", [key for key in sample_titles() if key not in ("paper-size", "prices", "chip")]
)
def test_a_small_sample_has_a_sentence_and_an_optimum_that_uses_several_processors(key):
    instance = sample(key)
    solution = qsapviz.solve(instance)
    assert instance.description.endswith(".")
    assert (solution.optimal, solution.cost) == (True, brute_force(instance))
    assert len(set(solution.mapping.values())) > 1


def test_the_reductions_that_each_needs():
    assert kinds("tree") == {Kind.TAIL}
    assert kinds("three-reductions") == kinds("series-parallel") == {Kind.TAIL, Kind.SERIES, Kind.PARALLEL}
    assert Kind.LI in kinds("k4")


def test_neither_of_red_p_and_li_red_always_wins():
    partition, li = qsapviz.bounds(sample("partition-wins")), qsapviz.bounds(sample("li-wins"))
    assert partition["red_p"] > partition["li_red"]
    assert li["li_red"] > li["red_p"]


def groups(key):
    mapping = qsapviz.solve(sample(key)).mapping
    return {r: {i for i in mapping if mapping[i] == r} for r in mapping.values()}


@pytest.mark.parametrize("key", ["clustering", "departments", "scheduling", "video-pipeline"])
def test_a_story_says_what_things_mean_and_is_not_solved_by_each_process_choosing_alone(key):
    instance = sample(key)
    assert all(word in instance.description for word in ("Processes are", "processors are", "flow", "cost"))
    alone = instance.execution.argmin(axis=1)
    talk = sum(instance.arc_table(arc)[alone[arc.source], alone[arc.target]] for arc in instance.arcs)
    assert instance.execution.min(axis=1).sum() + talk > qsapviz.solve(instance).cost


def test_the_stories_end_sensibly():
    animals = sorted(map(sorted, groups("clustering").values()))
    assert animals == [["bat", "fox", "otter"], ["duck", "owl"], ["frog", "trout"]]
    assert groups("departments")["Bio"] == {"genes", "soils", "stats"}
    exams = sample("scheduling")
    for together in groups("scheduling").values():
        assert not any({exams.processes[i], exams.processes[j]} <= together for i, j, *_ in exams.arcs)
    assert Kind.LI not in kinds("video-pipeline")
    assert sample("video-pipeline").topology.spec == "mesh:2x3"


def test_prices_close_the_gap_that_the_reductions_leave():
    instance = sample("prices")
    ignoring, priced = qsapviz.trace(instance), priced_bound(instance.graph)
    assert not fits(instance, ignoring.mapping) and ignoring.value == priced.unpriced.value == 17
    assert (
        priced.value == pytest.approx(21)
        and instance.graph.cost(priced.mapping) == true_optimum(instance) == 21
    )


def test_on_the_chip_prices_gain_nothing_and_a_search_finds_the_best_permutation():
    instance, places = sample("chip"), np.array(list(permutations(range(9))))
    least = sum(
        arc.flow * instance.distance[places[:, arc.source], places[:, arc.target]] for arc in instance.arcs
    ).min()
    priced, solution = priced_bound(instance.graph), qsapviz.solve(instance)
    assert not priced.gained and priced.value < least
    assert (solution.optimal, solution.cost) == (True, least)


def test_the_forms_and_the_size():
    distance = sample("asymmetric").distance
    assert (distance != distance.T).any()
    assert all(arc.cost is not None for arc in sample("cost-tables").arcs)
    assert (sample("paper-size").n, sample("paper-size").graph.m) == (50, 200)
