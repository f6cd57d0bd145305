"""Compute a bound from its parts: each part's value, and then the bounds that the values give."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from qsapviz.model import Floats, Instance, format_number
from qsapviz.teaching.asking import Grid, Numbers, Slip, added, arc_name, shown, texts_of
from qsapviz.teaching.bounds.parts import Parts, arc_grid, every_cost, part_value, process_grid, solved
from qsapviz.teaching.narration import named, short
from qsapviz.teaching.questions import Questions


@dataclass
class OnParts(Numbers):
    """A question on a graph that is drawn with its arcs split into ``parts``."""

    kind = "fields"
    parts: Parts


@dataclass
class PartValue(OnParts):
    k: int

    advice = "Reduce the part on paper, one process at a time, and take the least entry of each last label."

    @property
    def title(self) -> str:
        return f"Solve part {self.k + 1}"

    @property
    def skill(self) -> str:
        return "Solve a later part" if self.k else "Solve the first part"

    @property
    def prompt(self) -> str:
        constant = self.instance.constant
        return (
            f"The arcs are split into {len(self.parts)} parts for a partition bound. What does part {self.k + 1} "
            "add to it? A table's corner names the process on its rows first."
        ) + f" The constant cost, {format_number(constant)}, goes with the execution costs." * bool(constant)

    @property
    def fields(self) -> Sequence[str]:
        return [f"Value of part {self.k + 1}"]

    def given(self) -> list[Grid]:
        execution = process_grid(self.instance, "e", "execution", self.instance.graph.u)
        return [execution, *(arc_grid(self.instance, arc) for arc in self.parts[self.k])]

    @cached_property
    def expected(self) -> Floats:
        return np.array([[part_value(self.instance.graph, self.parts, self.k)]])

    @property
    def working(self) -> str:
        instance, graph, part = self.instance, self.instance.graph, self.parts[self.k]
        mapping = solved(graph, part, np.zeros_like(graph.u) if self.k else graph.u)[1]
        inside = np.unique(graph.ends[list(part)]).tolist() if self.k else range(graph.n)
        places = ", ".join(
            f"{named(instance.processes[i])} on {short(instance.processors[mapping[i]])}" for i in inside
        )
        costs = graph.arc_costs(np.array(mapping))
        paid = [f"{arc_name(instance, arc)} costs {shown(costs[arc])}" for arc in part]
        if not self.k:
            paid.append(f"execution costs {added([graph.u[i, r] for i, r in enumerate(mapping)])}")
            paid += [f"the constant is {shown(graph.constant)}"] * bool(graph.constant)
        total = shown(self.expected[0, 0])
        return f"A cheapest mapping has {places}. Then {', '.join(paid)}. That is {total} in all."

    def slips(self) -> Iterator[Slip]:
        graph, part = self.instance.graph, self.parts[self.k]
        bare, loaded = (np.zeros_like(graph.u), 0.0), (graph.u, graph.constant)
        (u, constant), (other, other_constant) = (bare, loaded) if self.k else (loaded, bare)
        swapped = every_cost(graph, part, other).min() + other_constant
        if self.k:
            yield (
                "counted the execution costs again",
                swapped,
                "It looks as if you included the execution costs. Part 1 has paid them, so they would count twice.",
            )
        else:
            yield (
                "forgot the execution costs",
                swapped,
                "It looks as if you left out the execution costs. They belong to part 1.",
            )
        yield (
            "minimised each table alone",
            constant + u.min(axis=1).sum() + sum(graph.table(arc).min() for arc in part),
            "It looks as if you added each table's least entry. Within a part, a process is on one processor "
            "in all of its tables.",
        )
        costs = every_cost(graph, part, u) + constant
        yield "forgot the constant", costs.min() - constant, "It looks as if you left out the constant cost."
        yield (
            "took the largest",
            costs.max(),
            "It looks as if you found the dearest mapping. A part's value is its least cost.",
        )
        if self.k == 0:
            yield (
                "placed by execution cost alone",
                costs[tuple(u.argmin(axis=1))],
                "It looks as if you put each process where it runs cheapest. The arcs may make another place better.",
            )


@dataclass
class BoundsFromParts(OnParts):
    """``worth`` is each part's value as the student gave it."""

    worth: tuple[float, ...]

    title = "Compute the bounds from the parts"
    advice = "One bound drops arcs and the other pays for every arc. Which parts does each use?"

    @property
    def _drops_arcs(self) -> bool:
        return self.instance.graph.negative_arc is None

    @property
    def prompt(self) -> str:
        if self._drops_arcs:
            return (
                "From your values of the parts, what is the subgraph bound (as in Tree or Red), and what "
                "is the partition bound (as in Tree_P or Red_P)?"
            )
        return (
            "From your values of the parts, what is the partition bound? "
            "An arc has a negative cost, so there is no subgraph bound."
        )

    @property
    def fields(self) -> Sequence[str]:
        return ["Subgraph bound", "Partition bound"][not self._drops_arcs :]

    def given(self) -> list[Grid]:
        names = [f"Part {k + 1}" for k in range(len(self.parts))]
        return [Grid(["Values"], "", None, "", texts_of(self.worth), None, names, carried=True)]

    def _row(self, subgraph: float, whole: float) -> Floats:
        return np.array([[subgraph, whole][not self._drops_arcs :]])

    @property
    def expected(self) -> Floats:
        return self._row(self.worth[0], sum(self.worth))

    @property
    def working(self) -> str:
        alone = "The subgraph bound is part 1 alone. " * self._drops_arcs
        return f"{alone}The partition bound adds up all the parts: {added(self.worth)}."

    def slips(self) -> Iterator[Slip]:
        first, total = self.worth[0], sum(self.worth)
        adding = "No arc is in two parts, so the values add up."
        yield (
            "swapped the bounds",
            self._row(total, first),
            "It looks as if you swapped the two. A subgraph bound drops arcs; a partition bound keeps them all.",
        )
        for extreme in (max, min):
            text = f"It looks as if you kept one part's value for the partition bound. {adding}"
            yield "did not add the parts", self._row(first, extreme(self.worth)), text
        yield (
            "left out the first part",
            self._row(first, sum(self.worth[1:])),
            f"It looks as if you left part 1 out of the partition bound. {adding}",
        )
        yield "averaged the parts", self._row(first, total / len(self.worth)), f"That is the mean. {adding}"
        for value in (total, *self.worth[1:]):
            yield (
                "took the wrong subgraph",
                self._row(value, total),
                "The subgraph bound solves one part alone: the one that has the execution costs.",
            )


def bound_questions(instance: Instance, parts: Parts) -> Questions:
    worth = []
    for k in range(len(parts)):
        question = PartValue(instance, parts, k)
        worth.append(float(question.values((yield question))[0, 0]))
    yield BoundsFromParts(instance, parts, tuple(worth))
