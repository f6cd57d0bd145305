"""One iteration of the Lagrangean decomposition over two parts, with the paper's signs.

Part 1 has the labels e + λ and part 2 has −λ. The subgradient is g = x − y, where x[i, r] is 1 if part 1 puts
process i on processor r, and y says the same of part 2.
"""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from qsapviz.model import Floats, Instance
from qsapviz.teaching.asking import Grid, Slip, added, shown, texts_of
from qsapviz.teaching.bounds.parts import Parts, process_grid, solved
from qsapviz.teaching.bounds.values import OnParts
from qsapviz.teaching.dice import Dice
from qsapviz.teaching.narration import Maths, named, short
from qsapviz.teaching.questions import Questions

Mapping = tuple[int, ...]


def solve_parts(instance: Instance, parts: Parts, multipliers: Floats) -> tuple[list[float], list[Mapping]]:
    """Both parts' values and mappings at these multipliers."""
    graph = instance.graph
    (first, x), (second, y) = (
        solved(graph, parts[0], graph.u + multipliers),
        solved(graph, parts[1], -multipliers),
    )
    return [first + graph.constant, second], [x, y]


def starting_multipliers(instance: Instance, parts: Parts, dice: Dice) -> Floats:
    """Small multipliers, at which the parts disagree if a few tries can find such."""
    for size in range(2, 22):
        multipliers = dice.table(instance.n, instance.p, -size, size)
        x, y = solve_parts(instance, parts, multipliers)[1]
        if x != y:
            break
    return multipliers


@dataclass
class OnMultipliers(OnParts):
    multipliers: Floats

    may_be_forbidden = False


@dataclass
class UpdateMultipliers(OnMultipliers):
    mappings: list[Mapping]
    step: int

    kind = "table"
    title = "Update the multipliers"
    advice = "Go process by process: where did part 1 put it, and where did part 2?"

    @property
    def prompt(self) -> str:
        return (
            "Part 1 was solved with the labels u = e + λ, where e are the execution costs, and part 2 with u = −λ. "
            "Make one subgradient step of size "
            f"t = {self.step}. x[i,r] is 1 if part 1 put process i on processor r, and 0 otherwise; y is for part 2."
        )

    @property
    def formula(self) -> Maths:
        return ["λ[i,r] ← λ[i,r] + t · ( x[i,r] − y[i,r] )"]

    def given(self) -> list[Grid]:
        places = [[self.instance.processors[r] for r in pair] for pair in zip(*self.mappings, strict=True)]
        return [
            process_grid(self.instance, "λ", "before", self.multipliers),
            Grid(["Mappings"], "", "", "", places, self.instance.processes, ["Part 1", "Part 2"]),
        ]

    @property
    def blank(self) -> Grid:
        grid = process_grid(self.instance, "λ", "after", self.multipliers)
        return grid._replace(texts=[[""] * self.instance.p for _ in grid.texts])

    @property
    def _indicators(self) -> list[Floats]:
        return [np.eye(self.instance.p)[list(mapping)] for mapping in self.mappings]

    @property
    def expected(self) -> Floats:
        x, y = self._indicators
        return self.multipliers + self.step * (x - y)

    @property
    def working(self) -> str:
        processes, processors = self.instance.processes, self.instance.processors
        changes = [
            f"For {named(processes[i])}, λ rises by {self.step} at {short(processors[r])} "
            f"and falls by {self.step} at {short(processors[s])}."
            for i, (r, s) in enumerate(zip(*self.mappings, strict=True))
            if r != s
        ]
        return " ".join([*changes, "Everywhere else x − y is 0."])

    def slips(self) -> Iterator[Slip]:
        (x, y), old, t = self._indicators, self.multipliers, self.step
        disputed = (x != y).any(axis=1)[:, None]
        yield (
            "stepped the wrong way",
            old - t * (x - y),
            "It looks as if you stepped the wrong way. The bound is maximised, so each part's own choice must "
            "become dearer for it.",
        )
        yield (
            "forgot the step length",
            old + x - y,
            "It looks as if you moved by 1. Multiply by the step size t.",
        )
        yield (
            "forgot the old multipliers",
            t * (x - y),
            "It looks as if you wrote the change alone. It is added to the old multipliers.",
        )
        for half in (x * disputed, -y * disputed, x, -y):
            yield (
                "moved for one part only",
                old + t * half,
                "It looks as if you used one part's mapping only. A disputed process changes two multipliers.",
            )
        for both in ((x + y) * disputed, x + y):
            yield (
                "raised both choices",
                old + t * both,
                "It looks as if you raised both parts' choices. Part 2 pays −λ, so its choice goes the other way.",
            )
        yield (
            "moved where the parts agree",
            old + t * (x - y * disputed),
            "It looks as if you also moved processes on which the parts agree. There x − y is 0.",
        )


@dataclass
class LabelsOfCopies(OnMultipliers):
    node: int

    kind = "table"
    skill = "Label both copies of a process"
    advice = "The two labels must add up to the execution costs, so that a real mapping's cost is unchanged."

    @property
    def may_be_forbidden(self) -> bool:  # type: ignore[override]
        return bool(np.isinf(self.instance.graph.u).any())

    @property
    def title(self) -> str:
        return f"Label both copies of {self.instance.processes[self.node]}"

    @property
    def prompt(self) -> str:
        name = named(self.instance.processes[self.node])
        return f"Both parts are now solved again, with your new multipliers. How is each copy of {name} labelled?"

    def given(self) -> list[Grid]:
        return [
            process_grid(self.instance, "e", "execution", self.instance.graph.u),
            process_grid(self.instance, "λ", "yours", self.multipliers)._replace(carried=True),
        ]

    @property
    def blank(self) -> Grid:
        name, empty = short(self.instance.processes[self.node]), [[""] * self.instance.p] * 2
        return Grid([("u", name)], "with multipliers", "", name, empty, ["Part 1", "Part 2"])

    @property
    def expected(self) -> Floats:
        return np.array(
            [self.instance.graph.u[self.node] + self.multipliers[self.node], -self.multipliers[self.node]]
        )

    @property
    def working(self) -> str:
        name = named(self.instance.processes[self.node])
        return f"Part 1 adds row {name} of λ to that row of e. Part 2 has no execution costs, and gets the row of −λ."

    def slips(self) -> Iterator[Slip]:
        u, moved = self.instance.graph.u[self.node], self.multipliers[self.node]
        yield (
            "counted the execution costs again",
            [u + moved, u - moved],
            "It looks as if you gave part 2 the execution costs too. Part 1 pays them, so they would count twice.",
        )
        for second in (moved, u + moved):
            yield (
                "used one sign in both parts",
                [u + moved, second],
                "It looks as if you added λ in both parts. It must cancel when the parts agree.",
            )
        yield "swapped the signs", [u - moved, moved], "It looks as if you swapped the signs: part 1 adds λ."
        yield (
            "forgot the execution costs",
            [moved, -moved],
            "It looks as if you left out the execution costs. They belong to part 1.",
        )


@dataclass
class BestBound(OnMultipliers):
    """``before`` and ``after`` are the parts' values at the old and at the new multipliers."""

    before: list[float]
    after: list[float]

    title = "Read off the bound"
    fields = ("Bound at the new multipliers", "Best bound so far")
    advice = "Any multipliers give a valid lower bound: the sum of the parts' values."

    @property
    def prompt(self) -> str:
        return (
            f"The old multipliers gave the bound {shown(sum(self.before))}. These are the parts' values "
            "with the new ones. What bound do they give, and what is the best bound known now?"
        )

    def given(self) -> list[Grid]:
        return [Grid(["Values"], "", None, "", texts_of(self.after), None, ["Part 1", "Part 2"])]

    @property
    def expected(self) -> Floats:
        return np.array([[sum(self.after), max(sum(self.before), sum(self.after))]])

    @property
    def working(self) -> str:
        old = shown(sum(self.before))
        return f"The parts add up: {added(self.after)}. The best bound is the higher of that and {old}."

    def slips(self) -> Iterator[Slip]:
        old, new, (first, second) = sum(self.before), sum(self.after), self.after
        yield from best_bound_slips(old, new)
        yield (
            "subtracted the second part",
            [first - second, max(old, first - second)],
            "It looks as if you subtracted part 2. The minus sign is already in its labels.",
        )
        for value in self.after:
            text = "It looks as if you kept one part's value. No arc is in two parts, so the values add up."
            yield "did not add the parts", [value, max(old, value)], text


def best_bound_slips(old: float, new: float) -> Iterator[Slip]:
    """For the answer: the bound after a step, and the best so far."""
    if new < old:
        text = "It looks as if you kept the latest bound. A step can overshoot, and the earlier bound still holds."
        yield "kept the latest bound", [new, new], text
    else:
        text = "It looks as if you kept the smaller bound. Both hold, and the higher one says more."
        yield "kept the weaker bound", [new, old], text
    yield (
        "added the iterations",
        [new, old + new],
        "It looks as if you added the two bounds. Each already pays for every arc, so they cannot be added.",
    )


def multiplier_questions(instance: Instance, parts: Parts, dice: Dice) -> Questions:
    old = starting_multipliers(instance, parts, dice)
    before, (x, y) = solve_parts(instance, parts, old)
    update = UpdateMultipliers(instance, parts, old, [x, y], 2 + dice.below(2))
    new = update.values((yield update))
    yield LabelsOfCopies(instance, parts, new, next((i for i in range(instance.n) if x[i] != y[i]), 0))
    yield BestBound(instance, parts, new, before, solve_parts(instance, parts, new)[0])
