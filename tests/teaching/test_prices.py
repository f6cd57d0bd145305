"""The exercise on prices, and what the other topics do with capacities."""

import itertools
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import cost_of
from qsapviz.model.capacity import fits, loads_of
from qsapviz.teaching.asking import texts_of
from qsapviz.teaching.exercises import LEVELS, TOPICS, exercise, exercise_on, obstacle
from qsapviz.teaching.homework.assignment import Assignment, Task, read_assignment, write_assignment
from qsapviz.teaching.practice import Attempt
from qsapviz.views.practice import question_data, sheet_data

LIMITED = replace(sample("k4"), loads=[2, 1, 1, 1.5], capacities=[1.5, 2, None])


def questions_of(task):
    attempt = Attempt(task)
    while not attempt.finished:
        attempt.reveal()
        attempt.advance()
    return [mark.question for mark in attempt.marks]


def mappings(instance):
    return list(itertools.product(range(instance.p), repeat=instance.n))


def bound_by_definition(instance, prices):
    """The least of: a mapping's cost, plus each limited processor's price times its excess."""
    limited, loads = np.isfinite(instance.capacities), loads_of(instance)
    return min(
        cost_of(instance, x).total
        + prices[limited] @ (np.bincount(x, loads, instance.p) - instance.capacities)[limited]
        for x in mappings(instance)
    )


@pytest.mark.parametrize("seed", range(1, 7))
def test_a_step_against_brute_force(seed):
    for task in (
        exercise(1, seed, "prices"),
        exercise(2, seed, "prices"),
        exercise_on(LIMITED, 1, seed, "prices"),
    ):
        instance, (adding, update, _, reading) = task.instance, questions_of(task)
        old, new = (bound_by_definition(instance, prices) for prices in (update.prices, update.expected[0]))
        assert reading.expected[0].tolist() == pytest.approx([new, max(old, new)])
        assert (
            max(old, new)
            <= min(cost_of(instance, x).total for x in mappings(instance) if fits(instance, x)) + 1e-9
        )
        over = adding.expected[0] > instance.capacities
        assert over.any() and ((update.expected[0] > update.prices) == over).all()


def test_every_slip_is_named_somewhere_and_a_slip_costs_once():
    named, possible = set(), set()
    for level, seed in itertools.product(LEVELS, range(1, 9)):
        for question in questions_of(exercise(level, seed, "prices")):
            for name, values, _ in question.slips():
                possible.add(name)
                named.add(question.mark(texts_of(values)).slip)
    assert possible <= named and "kept the latest bound" in named
    attempt = Attempt(exercise(2, 1, "prices"), tries=1)
    attempt.answer([[9, 0, 1]])
    while attempt.advance() or not attempt.finished:
        attempt.answer(attempt.current.question.model_answer())
    assert attempt.score == (3, 4)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"capacities": None}, "has no capacities"),
        ({"capacities": [9, 9, 9]}, "can never overfill"),
        ({"capacities": [1.5, 1.5, 1.5]}, "is larger than every processor"),
        ({"loads": [1, 1, 1, 0.125]}, "such as 0.125"),
    ],
)
def test_an_instance_that_does_not_suit(changes, cause):
    assert cause in obstacle(replace(LIMITED, **changes), "prices")


def test_an_interval_has_only_mappings_that_fit():
    fitting = {cost_of(LIMITED, x).total for x in mappings(LIMITED) if fits(LIMITED, x)}
    assert min(fitting) > min(cost_of(LIMITED, x).total for x in mappings(LIMITED))
    for seed in range(1, 9):
        first, *_, last = questions_of(exercise_on(LIMITED, 3, seed, "interval"))
        assert {first.high, *last.costs} <= fitting


@pytest.mark.parametrize("topic", TOPICS)
def test_a_topic_that_ignores_capacities_says_so(topic):
    data = question_data(Attempt(exercise_on(LIMITED, 1, 1, topic)), [(0, 0)] * 4, "")
    assert ("ignores the instance's capacities" in data["caveat"]) == (topic not in ("prices", "interval"))
    assert not exercise(1, 1, topic).caveat


def test_unwinding_shows_each_processors_load_so_far():
    unwinding = [q for q in questions_of(exercise_on(LIMITED, 1, 1, "reductions")) if q.kind == "options"]
    before = sheet_data(unwinding[0], [(0, 0)] * 4, None, locked=False)["loads"]
    assert [load["text"] for load in before] == ["0 of 1.5", "0 of 2", "0"]
    after = sheet_data(unwinding[-1], [(0, 0)] * 4, 0, locked=True)["loads"]
    assert sum(float(load["text"].split()[0]) for load in after) == 5.5


def test_an_assignment_carries_capacities_and_its_code_depends_on_them():
    def assignment(**changes):
        return Assignment("Week", (Task("prices", 1, 1, instance=replace(LIMITED, **changes)),))

    again = read_assignment(write_assignment(assignment()).encode())
    instance = again.exercise(0, "s1").instance
    assert (instance.loads.tolist(), instance.capacities.tolist()) == ([2, 1, 1, 1.5], [1.5, 2, np.inf])
    codes = [x.code for x in (again, assignment(), assignment(loads=None), assignment(capacities=[3, 3, 3]))]
    assert codes[0] == codes[1] and len(set(codes)) == 3


@pytest.mark.parametrize("seed", range(1, 9))
def test_the_unwinding_ends_on_a_verdict_about_the_students_own_mapping(seed):
    for task in (exercise(2, seed), exercise(3, seed), exercise_on(LIMITED, 1, 1, "reductions")):
        instance, last = task.instance, [q for q in questions_of(task) if q.skill == "Unwind the stack"][-1]
        placed = last.placed | {last.node: last.model_answer()}
        mapping = [placed[i] for i in range(instance.n)]
        cost, text = cost_of(instance, mapping).total, last.conclusion(last.model_answer())
        assert f"his mapping costs {cost:g}" in text
        assert last.value <= min(cost_of(instance, x).total for x in mappings(instance))
        assert text.startswith("Does not fit") != fits(instance, mapping)
        assert text.startswith("Optimal") == (cost == last.value and fits(instance, mapping))
