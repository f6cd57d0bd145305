"""Exercises: a topic on a generated instance, or on any instance that is small enough to do by hand.

The same topic, level and seed give the same exercise on any machine and in every release.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from qsapviz.model import InputError, Instance
from qsapviz.model.capacity import can_overflow, loads_of, why_impossible
from qsapviz.reduction import remainder
from qsapviz.teaching.bounds.branching import BRANCH_QUESTIONS, branch_questions, is_instructive
from qsapviz.teaching.bounds.intervals import STATEMENTS, interval_questions
from qsapviz.teaching.bounds.multipliers import multiplier_questions
from qsapviz.teaching.bounds.parts import Parts, fits, fitting_costs, greedy_parts, heaviest_first, solved
from qsapviz.teaching.bounds.picking import PickSubgraph, SplitArcs, picking_questions
from qsapviz.teaching.bounds.prices import PRICE_QUESTIONS, limits, price_questions
from qsapviz.teaching.bounds.values import bound_questions
from qsapviz.teaching.dice import Dice
from qsapviz.teaching.questions import Questions, reduction_questions
from qsapviz.words.shortening import with_short_names
from qsapviz.words.wording import counted

LEVELS = (1, 2, 3)
LARGEST_SEED = 999_999
_LARGEST_COST = 99_999
#: Loads and capacities are multiplied by prices that are made of them, so they must be shorter than costs.
_LARGEST_LOAD = 999

#: Processes, arcs and processors.
Size = tuple[int, int, int]


class Topic(NamedTuple):
    title: str
    #: For each level, its description and the size of a generated instance.
    levels: dict[int, tuple[str, Size]]
    #: The most that can be done by hand; 0 processors where no cost is looked at. Saved assignments may be
    #: this large, so it must never be lowered.
    most: Size
    #: What the levels mean on an instance that is not generated, if they differ there.
    aids: tuple[str, str, str] | None = None
    uses_capacities: bool = False


TOPICS = {
    "reductions": Topic(
        "Reduce a graph",
        {
            1: ("a tree", (4, 3, 2)),
            2: ("Series and Parallel", (5, 6, 2)),
            3: ("L-I, three processors", (4, 6, 3)),
        },
        (10, 15, 4),
        ("tables turned to fit", "formula shown", "formula hidden"),
    ),
    "subgraphs": Topic(
        "Pick the subgraphs",
        {
            1: ("8 arcs", (5, 8, 2)),
            2: ("11 arcs, with ties", (6, 11, 2)),
            3: ("14 arcs, with ties", (7, 14, 2)),
        },
        (12, 20, 0),
    ),
    "parts": Topic(
        "Split into parts",
        {
            1: ("8 arcs", (5, 8, 2)),
            2: ("11 arcs, with ties", (6, 11, 2)),
            3: ("13 arcs, with ties", (6, 13, 2)),
        },
        (12, 20, 0),
    ),
    "bound": Topic(
        "Compute a bound",
        {
            1: ("two forests", (4, 5, 2)),
            2: ("three processors", (4, 5, 3)),
            3: ("reducible parts", (5, 9, 2)),
        },
        (8, 15, 4),
        ("forests", "forests", "reducible parts"),
    ),
    "multipliers": Topic(
        "Update the multipliers",
        {
            1: ("three processes", (3, 3, 2)),
            2: ("four processes", (4, 6, 2)),
            3: ("three processors", (4, 6, 3)),
        },
        (8, 15, 4),
        ("formula shown", "formula shown", "formula hidden"),
    ),
    "interval": Topic(
        "Read an interval",
        {
            1: ("a small graph", (4, 6, 2)),
            2: ("a denser graph", (5, 9, 3)),
            3: ("whole-number costs", (5, 9, 3)),
        },
        (8, 15, 4),
        ("no rounding", "no rounding", "bound to round up"),
        uses_capacities=True,
    ),
    "branch": Topic(
        "Branch and bound",
        {
            1: ("two processors", (4, 5, 2)),
            2: ("three processors", (4, 5, 3)),
            3: ("lowest bound first", (5, 7, 2)),
        },
        (8, 15, 4),
        ("children from the top", "children from the top", "lowest bound first"),
    ),
    "prices": Topic(
        "Price the processors",
        {
            1: ("two processors", (5, 4, 2)),
            2: ("unequal loads", (5, 5, 3)),
            3: ("four processors", (6, 6, 4)),
        },
        (8, 15, 4),
        ("formula shown", "formula shown", "formula hidden"),
        uses_capacities=True,
    ),
}
#: The processes and arcs of the graphs to be judged reducible or not, by level.
_PUZZLES = {1: (5, 7), 2: (6, 9), 3: (8, 12)}


@dataclass(frozen=True)
class Exercise:
    """``puzzles`` are further graphs to judge, and ``parts`` is a split of the arcs that is given."""

    topic: str
    level: int
    seed: int | str
    instance: Instance
    puzzles: tuple[Instance, ...] = ()
    parts: Parts = ()

    @property
    def total(self) -> int:
        """The number of questions, which no answer changes."""
        if self.topic == "reductions":
            return 2 * self.instance.multigraph.m + self.instance.n + len(self.puzzles)
        counts = {"bound": len(self.parts) + 1, "multipliers": 3, "interval": STATEMENTS + 1}
        return (counts | {"prices": PRICE_QUESTIONS, "branch": BRANCH_QUESTIONS}).get(self.topic, 2)

    @property
    def shows_formulas(self) -> bool:
        """The top level has to remember them: that is where L-I and Series get mixed up."""
        return self.level < max(LEVELS)

    @property
    def caveat(self) -> str:
        """What to say with each question, if the instance has capacities."""
        if self.instance.capacities is None or self.topic == "prices":
            return ""
        if TOPICS[self.topic].uses_capacities:
            return "The instance has capacities, so only the mappings that fit them count."
        return (
            "This topic ignores the instance's capacities. Its bounds still hold, but a mapping may not fit."
        )

    def questions(self) -> Questions:
        dice = Dice(f"questions:{self.topic}:{self.level}:{self.seed}")
        instance = with_short_names(self.instance)
        match self.topic:
            case "reductions":
                return reduction_questions(instance, self.puzzles, as_stored=self.level > 1)
            case "subgraphs":
                return picking_questions(PickSubgraph, instance)
            case "parts":
                return picking_questions(SplitArcs, instance)
            case "bound":
                return bound_questions(instance, self.parts)
            case "multipliers":
                return multiplier_questions(instance, self.parts, dice)
            case "branch":
                return branch_questions(instance, lowest_first=self.level == 3)
            case "prices":
                return price_questions(instance, dice)
        return interval_questions(instance, dice, rounding=self.level == 3)


def exercise(level: int, seed: int | str, topic: str = "reductions") -> Exercise:
    """A generated exercise."""
    _check(topic, level)
    key = f"{level}:{seed}" if topic == "reductions" else f"{topic}:{level}:{seed}"
    dice, (n, m, p) = Dice(key), TOPICS[topic].levels[level][1]
    if topic == "reductions":
        instance = dice.instance(n, m, p, 4 if level == 1 else 6)
        while level == 2 and not _reducible(instance):
            instance = dice.instance(n, m, p, 6)
        puzzles = []
        for wanted in (dice.below(2) == 0, dice.below(2) == 0):
            while _reducible(puzzle := dice.instance(*_PUZZLES[level], 1, 0)) != wanted:
                pass
            puzzles.append(puzzle)
        return Exercise(topic, level, seed, instance, tuple(puzzles))
    if topic in ("subgraphs", "parts"):
        while _reducible(instance := dice.weighted(n, m, ties=level > 1)):
            pass
        return Exercise(topic, level, seed, instance)
    if topic == "branch":
        while not is_instructive(instance := dice.instance(n, m, p, 6, least=1), lowest_first=level == 3):
            pass
        return Exercise(topic, level, seed, instance)
    if topic == "prices":
        while obstacle(
            instance := dice.loaded(dice.instance(n, m, p, 9, least=1), 1 + 2 * (level > 1)), topic
        ):
            pass
        return Exercise(topic, level, seed, instance)
    while True:
        instance = dice.instance(n, m, p, 6, least=1)
        parts = _parts(instance, topic, level, heaviest_first(instance.graph))
        if topic == "interval" or len(parts) == 2:
            return Exercise(topic, level, seed, instance, parts=parts)


def exercise_on(
    instance: Instance, level: int, seed: int | str, topic: str, homework: bool = False
) -> Exercise:
    """An exercise on somebody's instance.

    In ``homework`` a given split takes the arcs lightest first: the usual one is another exercise's answer.
    """
    _check(topic, level)
    if reason := obstacle(instance, topic):
        raise InputError(reason)
    order = heaviest_first(instance.graph)
    parts = _parts(instance, topic, level, order[::-1] if homework else order)
    return Exercise(topic, level, seed, instance, parts=parts)


def with_other_numbers(task: Exercise, seed: str) -> Exercise:
    """The same graph and the same parts, and so as many questions."""
    return replace(task, seed=seed, instance=Dice(f"{task.topic}:{task.level}:{seed}").varied(task.instance))


def obstacle(instance: Instance, topic: str) -> str:
    """What must change before this topic can be practised on this instance; empty if nothing."""
    most = TOPICS[topic].most
    # The size is looked at before any graph is built: the instance may be huge.
    arcs = len(instance.arcs)
    if arcs <= 1000:
        arcs = (instance.multigraph if topic == "reductions" else instance.graph).m
    sizes = zip((instance.n, arcs, instance.p), most, ("process", "arc", "processor"), strict=True)
    excess = [
        f"{counted(size - limit, noun)} (it has {size:,}; the most is {limit})"
        for size, limit, noun in sizes
        if 0 < limit < size
    ]
    if excess:
        return f"The instance is too large to do this by hand. Remove {'; '.join(excess)}."
    graph = instance.graph
    if graph.m == 0:
        return "The instance has no arc. Join some processes."
    if topic in ("parts", "bound", "multipliers") and fits(graph, range(graph.m), forests=True):
        return "The graph has no cycle, so all its arcs fit in one part. Add an arc that closes a cycle."
    if topic == "branch" and graph.n < 3:
        return "With two processes, one branching leaves nothing to bound. Add a process."
    if not most[2]:
        return ""
    if instance.p == 1:
        return "The instance has one processor, so there is nothing to choose. Add a processor."
    tables = [
        graph.u,
        np.array(graph.constant),
        *map(instance.multigraph.table, range(instance.multigraph.m)),
    ]
    if instance.distance is not None and any(arc.flow for arc in instance.arcs):
        tables.append(instance.distance)
    costs = np.concatenate([np.ravel(table) for table in tables])
    costs = costs[np.isfinite(costs)]
    awkward = costs[(np.abs(costs) > _LARGEST_COST) | (np.abs(costs - costs.round(3)) > 1e-9)]
    if len(awkward):
        return (
            f"A number such as {awkward[0]:.8g} is too long to work with by hand. Round or rescale the costs, "
            f"flows and distances, so that no cost is above {_LARGEST_COST:,} or has more than three decimals."
        )
    if topic != "reductions" and solved(graph, range(graph.m), graph.u)[0] == np.inf:
        return "Every mapping makes a forbidden choice, so there is no optimum to bound. Allow more choices."
    if TOPICS[topic].uses_capacities and (reason := _obstacle_in_capacities(instance, topic)):
        return reason
    if topic == "multipliers":
        order = heaviest_first(graph)
        if any(len(_parts(instance, topic, 1, arcs)) != 2 for arcs in (order, order[::-1])):
            return "The graph is too dense to split into two reducible parts. Remove some arcs."
    return ""


def _obstacle_in_capacities(instance: Instance, topic: str) -> str:
    if not can_overflow(instance):
        state = "has no capacities" if instance.capacities is None else "can never overfill a processor"
        return f"The instance {state}, so there is nothing to price. Limit a processor." * (topic == "prices")
    if not len(fitting_costs(instance)):
        cause = why_impossible(instance)
        return f"No mapping fits the capacities{f': {cause}' if cause else ''}. Raise a capacity."
    sizes = np.concatenate([loads_of(instance), limits(instance)])
    awkward = sizes[(sizes > _LARGEST_LOAD) | (np.abs(sizes - sizes.round(1)) > 1e-9)]
    if topic == "prices" and len(awkward):
        return (
            f"A load or capacity such as {awkward[0]:.8g} is too long to work with by hand. Round or rescale them, "
            f"so that none is above {_LARGEST_LOAD} or has more than one decimal."
        )
    return ""


def _check(topic: str, level: int) -> None:
    if topic not in TOPICS:
        raise InputError(f"There is no topic '{topic}'; the topics are {', '.join(TOPICS)}.")
    if level not in LEVELS:
        raise InputError(f"There is no level {level}; the levels are {', '.join(map(str, LEVELS))}.")


def _reducible(instance: Instance) -> bool:
    return remainder(instance.graph).reducible


def _parts(instance: Instance, topic: str, level: int, order: list[int]) -> Parts:
    """The split that a topic gives the student, taking the arcs in this order."""
    graph = instance.graph
    if topic == "bound":
        return greedy_parts(graph, order, forests=level < 3 or _reducible(instance))
    if topic != "multipliers":
        return ()
    forest, *others = greedy_parts(graph, order, forests=True)
    rest = tuple(sorted(arc for part in others for arc in part))
    return (forest, rest) if fits(graph, rest, forests=False) else greedy_parts(graph, order, forests=False)
