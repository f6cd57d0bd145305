"""The topic "Branch and bound", against brute force."""

import hashlib
import json
from dataclasses import replace
from itertools import product

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.model import InputError, cost_of
from qsapviz.teaching.bounds.search_questions import SearchTheTree
from qsapviz.teaching.bounds.search_tree import Fate, SearchTree
from qsapviz.teaching.dice import Dice
from qsapviz.teaching.exercises import LEVELS, exercise, exercise_on
from qsapviz.teaching.homework.assignment import Assignment, Task
from qsapviz.teaching.practice import Attempt
from qsapviz.views.worksheet.assignment import variants

#: Bounds 8.5 and 9.5, over mappings that cost 11, 10, 10 and 12.
TREE = SearchTree((0, 1), {(0,): 8.5, (0, 0): 11, (0, 1): 10, (1,): 9.5, (1, 0): 10, (1, 1): 12}, True, False)
SEARCH = SearchTheTree(sample("k4"), TREE, (0,), 12)


def questions_of(task):
    attempt = Attempt(task)
    while not attempt.finished:
        attempt.answer(attempt.current.question.model_answer())
        attempt.advance()
    assert attempt.score == (4, 4) == (attempt.total, attempt.total)
    return [mark.question for mark in attempt.marks]


@pytest.mark.parametrize("seed", range(12))
def test_every_bound_holds_and_the_search_ends_at_the_optimum(seed):
    dice = Dice(str(seed))
    instance = dice.instance(3 + seed % 3, 3 + seed % 3, 2 + seed // 4, 6, least=-2)
    execution = instance.execution / (1 + 3 * (seed % 2))
    execution[dice.below(3), 0] = np.inf
    instance = replace(instance, execution=execution, constant=2.0)
    _, known, search, last = questions_of(exercise_on(instance, 1 + seed % 3, 1, "branch"))
    costs = {x: cost_of(instance, x).total for x in product(range(instance.p), repeat=instance.n)}
    tree = search.tree
    for node, value in tree.values.items():
        least = min(cost for x, cost in costs.items() if tuple(x[i] for i in tree.order)[: len(node)] == node)
        assert value == least if tree.is_leaf(node) else tree.least_cost(node) <= least
    found = [tree.values[x.node] for x in tree.search(search.incumbent) if x.fate == Fate.INCUMBENT]
    assert [search.incumbent, *found][-1] == last.expected[0, 0] == min(costs.values())
    assert known.expected[0, 0] <= min(costs.values()) and known.expected[0, 1] in costs.values()


@pytest.mark.parametrize(
    ("answer", "slip"),
    [
        ([1, 3, 3, 2, 0, 0], ""),
        ([1, 3, 3, 2, 3, 2], ""),
        ([1, 3, 3, 1, 2, 2], "forgot that costs are whole"),
        ([1, 3, 3, 1, 3, 2], "kept the first incumbent"),
        ([2, 0, 0, 2, 0, 0], "pruned too much"),
    ],
)
def test_a_search_is_marked(answer, slip):
    feedback = SEARCH.mark(answer)
    assert (feedback.right, feedback.slip) == (not slip, slip)


def test_a_node_that_is_left_open_costs_no_try():
    with pytest.raises(InputError, match="Still open"):
        SEARCH.read([1, 3, 0, 2, 0, 0])


def test_generated_exercises_prune_by_rounding_and_never_change():
    numbers = []
    for level, seed in product(LEVELS, range(1, 4)):
        first, _, search, _ = questions_of(exercise(level, seed, "branch"))
        assert first.expected[0, 0] % 1 and "no whole number" in search.mark(search.model_answer()).text
        numbers.append([search.incumbent, list(search.tree.values.values()), search.model_answer()])
    assert hashlib.sha256(json.dumps(numbers).encode()).hexdigest()[:16] == "30d336bf1e4beb61"


def test_the_first_answer_is_carried_in_homework_and_left_off_paper():
    assignment = Assignment("Exam", (Task("branch", 1, 1),), personal=False)
    attempt = Attempt(assignment.tasks[0].common, tries=1)
    attempt.answer([["3", "3"]])
    attempt.advance()
    assert attempt.current.question.expected[0, 0] == 3
    assert str(variants(assignment)[0].questions).count("from 1.") == 2
