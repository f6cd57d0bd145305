"""The exercises on bounds, and exercises on other people's instances."""

import itertools
import json
from dataclasses import replace

import numpy as np
import pytest

from qsapviz.formats.samples import sample
from qsapviz.lower_bounds import five_bounds
from qsapviz.model import Arc, InputError, Instance, cost_of
from qsapviz.teaching.bounds.intervals import FALSE, OPEN, TRUE, JudgeClaim, Tightest, claims
from qsapviz.teaching.bounds.multipliers import BestBound, LabelsOfCopies, UpdateMultipliers
from qsapviz.teaching.bounds.picking import PickSubgraph, SplitArcs
from qsapviz.teaching.bounds.values import BoundsFromParts, PartValue
from qsapviz.teaching.exercises import LEVELS, TOPICS, exercise, exercise_on, obstacle, with_other_numbers
from qsapviz.teaching.practice import Attempt
from qsapviz.teaching.questions import Unwind
from qsapviz.views.practice import question_data
from tests.support import awkward_instance, brute_force, is_reducible, minimise


def weighted(*arcs):
    names = tuple(sorted({name for pair, _ in arcs for name in pair}))
    arcs = tuple(Arc(names.index(a), names.index(b), flow) for (a, b), flow in arcs)
    return Instance(names, ("P0", "P1"), np.zeros((len(names), 2)), arcs, np.ones((2, 2)))


#: K4 on a to d, and a light arc to e.
KITE = weighted(("ad", 3), ("ab", 9), ("bc", 8), ("ac", 7), ("cd", 6), ("bd", 2), ("de", 1))
#: Part 1 is a–b and b–c, and part 2 is a–c.
TRIANGLE = Instance(
    tuple("abc"),
    ("P0", "P1"),
    [[1, 2], [5, 1], [1, 4]],
    (Arc(0, 1, None, [[1, 9], [4, 2]]), Arc(1, 2, None, [[1, 6], [8, 3]]), Arc(0, 2, None, [[7, 2], [3, 5]])),
)
PARTS = ((0, 1), (2,))
PRICES = np.array([[1.0, 0], [0, -1], [2, 1]])
TREE, RED, FORESTS = PickSubgraph(KITE, True), PickSubgraph(KITE, False), SplitArcs(KITE, True)
FIRST, SECOND = PartValue(TRIANGLE, PARTS, 0), PartValue(TRIANGLE, PARTS, 1)
SUM = BoundsFromParts(TRIANGLE, PARTS, (9, 2))
UPDATE = UpdateMultipliers(TRIANGLE, PARTS, PRICES, [(0, 1, 0), (0, 0, 1)], 2)
LABELS = LabelsOfCopies(TRIANGLE, PARTS, PRICES, 2)
BEST = BestBound(TRIANGLE, PARTS, PRICES, [10, 2], [8, 3])
NARROW = Tightest(TRIANGLE, {"Tree": 9, "Tree_P": 11}, [20, 16])


@pytest.mark.parametrize(
    ("question", "answer", "slip"),
    [
        (TREE, [0, 1, 1, 0, 1, 0, 1], ""),
        (TREE, [0, 1, 1, 1, 1, 0, 1], "kept a cycle"),
        (TREE, [1, 0, 0, 0, 1, 1, 1], "took the lightest first"),
        (TREE, [1, 1, 1, 0, 0, 0, 1], "ignored the weights"),
        (TREE, [0, 1, 1, 0, 0, 0, 0], "stopped at the first refusal"),
        (TREE, [0, 1, 1, 0, 1, 0, 0], "left out an arc that fits"),
        (TREE, [0, 1, 0, 1, 1, 0, 1], "not heaviest first"),
        (RED, [1, 1, 1, 1, 1, 0, 1], ""),
        (RED, [1, 1, 1, 1, 1, 1, 1], "kept an irreducible subgraph"),
        (RED, [0, 1, 1, 0, 1, 0, 1], "stopped at the tree"),
        (FORESTS, [2, 1, 1, 2, 1, 2, 1], ""),
        (FORESTS, [1, 2, 2, 1, 2, 1, 2], "numbered the parts backwards"),
        (FORESTS, [2, 1, 1, 2, 1, 3, 1], "left out an arc that fits"),
        (FIRST, [[9]], ""),
        (FIRST, [[2]], "forgot the execution costs"),
        (FIRST, [[5]], "minimised each table alone"),
        (FIRST, [[21]], "took the largest"),
        (FIRST, [[20]], "placed by execution cost alone"),
        (FIRST, [[10]], "arithmetic"),
        (SECOND, [[2]], ""),
        (SECOND, [[7]], "counted the execution costs again"),
        (SUM, [[9, 11]], ""),
        (SUM, [[11, 9]], "swapped the bounds"),
        (SUM, [[9, 9]], "did not add the parts"),
        (SUM, [[2, 11]], "took the wrong subgraph"),
        (UPDATE, [[1, 0], ["−2", "+1"], [4, -1]], ""),
        (UPDATE, [[1, 0], [2, -3], [0, 3]], "stepped the wrong way"),
        (UPDATE, [[1, 0], [-1, 0], [3, 0]], "forgot the step length"),
        (UPDATE, [[0, 0], [-2, 2], [2, -2]], "forgot the old multipliers"),
        (UPDATE, [[1, 0], [0, 1], [4, 1]], "moved for one part only"),
        (UPDATE, [[1, 0], [2, 1], [4, 3]], "raised both choices"),
        (UPDATE, [[3, 0], [-2, 1], [4, -1]], "moved where the parts agree"),
        (LABELS, [[3, 5], [-2, -1]], ""),
        (LABELS, [[3, 5], [-1, 3]], "counted the execution costs again"),
        (LABELS, [[3, 5], [2, 1]], "used one sign in both parts"),
        (LABELS, [[-1, 3], [2, 1]], "swapped the signs"),
        (BEST, [[11, 12]], ""),
        (BEST, [[11, 11]], "kept the latest bound"),
        (BEST, [[5, 12]], "subtracted the second part"),
        (NARROW, [[11, 16]], ""),
        (NARROW, [[9, 16]], "kept the weaker bound"),
        (NARROW, [[11, 20]], "kept a dearer mapping"),
        (NARROW, [[9, 11]], "took the bound for a cost"),
    ],
)
def test_an_answer_is_marked_and_its_slip_named(question, answer, slip):
    feedback = question.mark(answer)
    assert (feedback.right, feedback.slip) == (not slip, slip)


@pytest.mark.parametrize("forests", [True, False])
def test_exactly_the_subgraphs_of_some_order_of_the_ties_are_right(forests):
    instance = weighted(("ab", 2), ("bc", 2), ("ac", 2), ("ad", 1), ("bd", 1), ("cd", 1), ("de", 2))
    ends = instance.graph.ends.tolist()

    def is_forest(arcs):
        return all(
            len(some) < len({node for arc in some for node in ends[arc]})
            for size in range(1, len(arcs) + 1)
            for some in itertools.combinations(arcs, size)
        )

    reachable = set()
    for heavy, light in itertools.product(
        itertools.permutations((0, 1, 2, 6)), itertools.permutations((3, 4, 5))
    ):
        kept = []
        for arc in heavy + light:
            if is_forest([*kept, arc]) if forests else is_reducible(5, [ends[a] for a in [*kept, arc]]):
                kept.append(arc)
        reachable.add(tuple(int(arc in kept) for arc in range(7)))
    question, answers = PickSubgraph(instance, forests), list(itertools.product((0, 1), repeat=7))[1:]
    assert {answer for answer in answers if question.mark(answer).right} == reachable
    assert len(reachable) == (9 if forests else 3)


@pytest.mark.parametrize(("low", "high"), [(4, 7), (5, 5)])
def test_each_verdict_is_what_the_possible_worlds_say(low, high):
    """A world is the set of costs that mappings have. The mapping found is in it, and the bound holds."""
    others = [cost for cost in range(low, high + 3) if cost != high]
    worlds = [
        {high, *some} for size in range(len(others) + 1) for some in itertools.combinations(others, size)
    ]
    meanings = [
        lambda costs: min(costs) == high,
        lambda costs: min(costs) < high,
        lambda costs: low in costs,
        lambda costs: min(costs) >= low,
        lambda costs: low - 1 in costs,
        lambda costs: high - min(costs) <= high - low,
        lambda costs: min(costs) >= high + 1,
        lambda costs: min(costs) < high + 1,
        lambda costs: max(costs) <= high,
    ]
    for claim, holds in zip(claims(low, high), meanings, strict=True):
        truths = {holds(world) for world in worlds}
        assert claim.verdict == (OPEN if len(truths) == 2 else TRUE if True in truths else FALSE), claim.text


def test_a_shown_answer_comes_with_its_working():
    def plainly(text):
        return text.replace("\u2068", "").replace("\u2069", "")

    assert plainly(FIRST.working) == (
        "A cheapest mapping has a on P0, b on P0, c on P0. "
        "Then a–b costs 1, b–c costs 1, execution costs 1 + 5 + 1 = 7. That is 9 in all."
    )
    assert plainly(SECOND.working).startswith("A cheapest mapping has a on P0, c on P1. Then a–c costs 2.")
    assert plainly(UPDATE.working).startswith("For b, λ rises by 2 at P1 and falls by 2 at P0. For c,")
    assert "9 + 2 = 11" in SUM.working and "8 + 3 = 11" in BEST.working
    attempt = Attempt(exercise(1, 1, "bound"))
    attempt.reveal()
    assert "That is 17 in all." in question_data(attempt, [(0, 0)] * 4, "")["feedback"]["text"]


def test_the_hint_on_a_cycle_names_an_arc_of_it():
    # a–b, the heaviest, is missing too; the cycle is b–c, c–d and b–d.
    assert "\u2068b\u2069–\u2068d\u2069" in TREE.mark([0, 0, 1, 0, 1, 1, 1]).hint


def test_the_slips_on_an_interval():
    capped = JudgeClaim(TRIANGLE, 4, 7, False, claims(4, 7)[-1])
    assert [capped.mark(verdict).slip for verdict in (TRUE, FALSE)] == [
        "bounded every mapping from above",
        "assumed a dearer mapping",
    ]
    optimal = JudgeClaim(TRIANGLE, 4, 7, False, claims(4, 7)[0])
    assert [optimal.mark(verdict).slip for verdict in (TRUE, FALSE, OPEN)] == [
        "took the mapping for optimal",
        "took the gap for proof",
        "",
    ]
    assert (
        JudgeClaim(TRIANGLE, 6.4, 7, True, claims(7, 7)[0]).mark(OPEN).slip == "forgot that costs are whole"
    )


def solved(task):
    """Every question answered rightly, and shown on the way."""
    attempt = Attempt(task)
    while not attempt.finished:
        question = attempt.current.question
        json.dumps(question_data(attempt, [(0, 0)] * question.instance.n, ""), allow_nan=False)
        attempt.answer(question.model_answer())
        assert attempt.current.closed, attempt.feedback
        attempt.advance()
    assert attempt.score == (task.total, task.total)
    return attempt.marks


def check_against_the_optimum(task):
    marks, instance = solved(task), task.instance
    last, optimum = marks[-1].question, brute_force(instance)
    if task.topic == "reductions" and is_reducible(instance.n, instance.graph.ends.tolist()):
        placed = {m.question.node: m.answer for m in marks if isinstance(m.question, Unwind)}
        assert cost_of(instance, [placed[i] for i in range(instance.n)]).total == pytest.approx(optimum)
    elif task.topic == "bound":
        name = (
            "red"
            if task.level == 3 and not is_reducible(instance.n, instance.graph.ends.tolist())
            else "tree"
        )
        bounds = five_bounds(instance.graph)
        wanted = [value for value in (bounds[name], bounds[f"{name}_p"]) if value is not None]
        assert last.expected[0].tolist() == pytest.approx(wanted)
    elif task.topic == "multipliers":
        graph = instance.graph
        labels = (graph.u + last.multipliers, -last.multipliers)
        values = [
            minimise(dict(enumerate(u)), [(*graph.ends[arc], graph.table(arc)) for arc in part])
            for u, part in zip(labels, task.parts, strict=True)
        ]
        assert last.expected[0, 0] == pytest.approx(sum(values) + instance.constant)
        assert last.expected[0, 1] <= optimum + 1e-6
    elif task.topic == "interval":
        assert last.expected[0, 0] - 1e-6 <= optimum <= last.expected[0, 1] + 1e-6
        assert marks[0].question.low - 1e-6 <= optimum <= marks[0].question.high + 1e-6


@pytest.mark.parametrize("topic", list(TOPICS)[1:])
def test_generated_exercises(topic):
    for level, seed in itertools.product(LEVELS, range(1, 7)):
        task = exercise(level, seed, topic)
        assert task.total == exercise(level, 1, topic).total
        check_against_the_optimum(task)


@pytest.mark.parametrize("topic", list(TOPICS))
def test_awkward_instances_are_practised_or_refused_with_a_cause(topic):
    practised = 0
    for seed in range(60):
        instance = awkward_instance(seed, max_n=6)
        if topic == "prices":
            instance = replace(instance, capacities=[(instance.n + 1) // 2] * instance.p)
        if reason := obstacle(instance, topic):
            with pytest.raises(InputError) as refusal:
                exercise_on(instance, 1, 1, topic)
            assert str(refusal.value) == reason
            continue
        practised += 1
        check_against_the_optimum(exercise_on(instance, 1 + seed % 3, seed, topic))
        common = exercise_on(instance, 1 + seed % 3, seed, topic, homework=True)
        assert len(solved(with_other_numbers(common, "s001"))) == common.total
    assert practised >= 8


@pytest.mark.parametrize(
    ("instance", "topic", "advice"),
    [
        (sample("paper-size"), "reductions", "Remove 40 processes (it has 50; the most is 10); 185 arcs"),
        (sample("tree"), "parts", "Add an arc that closes a cycle"),
        (replace(TRIANGLE, arcs=()), "subgraphs", "no arc"),
        (replace(TRIANGLE, execution=TRIANGLE.execution / 3), "bound", "such as 0.33333333 is too long"),
        (replace(TRIANGLE, execution=np.full((3, 2), np.inf)), "interval", "Every mapping makes a forbidden"),
    ],
)
def test_what_to_change_is_said(instance, topic, advice):
    assert advice in obstacle(instance, topic)


def test_forbidden_cells_are_typed_as_inf_only_where_they_can_occur():
    forbidding = replace(TRIANGLE, execution=[[1, 2], [5, 1], [np.inf, 4]])
    assert LabelsOfCopies(forbidding, PARTS, PRICES, 2).mark([["Inf", 5], [-2, -1]]).right
    with pytest.raises(InputError, match="Value of part 1: nothing here is forbidden"):
        FIRST.mark([["∞"]])
    with pytest.raises(InputError, match="'nan' is not a number"):
        FIRST.mark([["nan"]])
