"""Pick Tree's and Red's subgraphs, and split the arcs into parts. Any way of breaking ties is right."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any, ClassVar

from qsapviz.model import InputError, Instance
from qsapviz.teaching.asking import Feedback, Question, arc_name, whole_numbers
from qsapviz.teaching.bounds.parts import greedy, greedy_parts, heaviest_first, weights
from qsapviz.teaching.questions import Questions

#: Enough for 20 arcs: a sixth greedy forest needs 21.
MOST_PARTS = 5


@dataclass
class Picking(Question):
    """The answer gives each arc the number of its part, from 1, or 0 if it is in none."""

    kind = "arcs"
    #: How the answer is given on the screen, and on paper.
    how: ClassVar[tuple[str, str]]
    forests: bool

    @property
    def parts(self) -> int:
        """How many parts are on offer."""
        raise NotImplementedError

    @property
    def _rule(self) -> str:
        raise NotImplementedError

    @property
    def prompt(self) -> str:
        return f"{self._rule} {self.how[0]}"

    @property
    def printed_prompt(self) -> str:
        """Ties are settled, so that the key has the only right answer."""
        weight = weights(self.instance.graph)
        ties = " Take equal weights in the table's order." * (len(set(weight)) < len(weight))
        return f"{self._rule}{ties} {self.how[1]}"

    def read(self, answer: Any) -> list[int]:
        return whole_numbers(answer, range(self.parts + 1), self.instance.graph.m)

    def model_answer(self) -> list[int]:
        graph = self.instance.graph
        parts = greedy_parts(graph, heaviest_first(graph), self.forests)[: self.parts]
        number = {arc: k for k, part in enumerate(parts, 1) for arc in part}
        return [number.get(arc, 0) for arc in range(graph.m)]

    def describe(self, answer: Any) -> str:
        return " / ".join(self._listed(part) for part in _parts_of(answer))

    def _listed(self, arcs: Sequence[int]) -> str:
        return ", ".join(arc_name(self.instance, arc) for arc in arcs)

    def _fault(self, chosen: Sequence[int], among: Sequence[int]) -> Feedback | None:
        """Why ``chosen`` is not what taking ``among`` heaviest first keeps, if it is not."""
        graph, forests, kept = self.instance.graph, self.forests, set(chosen)
        # If any order of the ties gives these arcs, the order that tries them first does.
        favouring = [*chosen, *(arc for arc in among if arc not in kept)]
        order = heaviest_first(graph, favouring)
        right = greedy(graph, order, forests)
        if kept == right:
            return None
        own = heaviest_first(graph, chosen)
        fitting = greedy(graph, own, forests)
        if breaking := [arc for arc in own if arc not in fitting]:
            first = breaking[0]
            verb = f"{'closes one' if forests else 'does not fit'} with the arcs that you kept before it"
        else:
            first = next(arc for arc in order if (arc in kept) != (arc in right))
            verb = "must be refused" if first in kept else "fits when its turn comes"
        hint = f"Look at {arc_name(self.instance, first)}, which {verb}."

        def slip(name: str, text: str) -> Feedback:
            return Feedback(False, text, name, hint=hint)

        if breaking:
            if forests:
                return slip("kept a cycle", "These arcs hold a cycle. Refuse each arc that would close one.")
            return slip(
                "kept an irreducible subgraph",
                "These arcs are not reducible: Tail, Series and Parallel get stuck on them.",
            )
        if not forests and kept == greedy(graph, order, True):
            return slip(
                "stopped at the tree",
                "It looks as if you refused every cycle. Cycles may stay, as long as the subgraph is reducible.",
            )
        weight = weights(graph)
        if kept == greedy(graph, sorted(favouring, key=weight.__getitem__), forests):
            return slip(
                "took the lightest first",
                "It looks as if you began with the lightest arcs. Heavy arcs cost most, so keep those first.",
            )
        if kept == greedy(graph, sorted(among), forests):
            return slip(
                "ignored the weights", "It looks as if you took the arcs as listed. Go by their weights."
            )
        if kept == set(order[: len(kept)]) and order[len(kept)] not in right:
            return slip(
                "stopped at the first refusal",
                "It looks as if you stopped at the first arc that did not fit. Lighter ones may still fit.",
            )
        if greedy(graph, favouring, forests) != kept:
            return slip(
                "left out an arc that fits", "Another arc still fits. Try every arc, down to the lightest."
            )
        return slip(
            "not heaviest first",
            "No further arc fits, but a lighter arc has taken the place of a heavier one. Go strictly by weight.",
        )


class PickSubgraph(Picking):
    parts = 1
    how = (
        "Click the arcs to keep. The number on an arc is its weight; equal weights may come in any order.",
        "Put a cross under each arc that you keep.",
    )

    @property
    def title(self) -> str:
        return f"Pick {'Tree' if self.forests else 'Red'}'s subgraph"

    @property
    def _rule(self) -> str:
        rule = "closes no cycle with those kept" if self.forests else "leaves the kept arcs reducible"
        return f"Take the arcs heaviest first, and keep each one that {rule}."

    def read(self, answer: Any) -> list[int]:
        if not any(numbers := super().read(answer)):
            raise InputError("Click the arcs to keep first.")
        return numbers

    def mark(self, answer: Any) -> Feedback:
        (chosen,), every = _parts_of(self.read(answer)), range(self.instance.graph.m)
        dropped = self._listed([arc for arc in every if arc not in chosen])
        praise = f"The bound drops {dropped}, and solves the rest exactly." if dropped else "Every arc fits."
        return self._fault(chosen, every) or Feedback(True, praise)


class SplitArcs(Picking):
    parts = MOST_PARTS
    how = (
        "Choose a part, then click its arcs. You may not need every part.",
        "Write each arc's part under it.",
    )

    @property
    def title(self) -> str:
        return f"Split the arcs for {'Tree_P' if self.forests else 'Red_P'}"

    @property
    def _rule(self) -> str:
        rule = "closes no cycle in it" if self.forests else "leaves it reducible"
        return (
            f"Part 1 takes the arcs heaviest first, and keeps each one that {rule}. Part 2 does the same with "
            "the arcs left, and so on."
        )

    def read(self, answer: Any) -> list[int]:
        numbers = super().read(answer)
        if missing := [arc for arc, number in enumerate(numbers) if not number]:
            raise InputError(f"Every arc belongs to a part. Still without one: {self._listed(missing)}.")
        return numbers

    def mark(self, answer: Any) -> Feedback:
        numbers = self.read(answer)
        parts = _parts_of(numbers)
        found = self._first_fault(parts)
        if found is None:
            return Feedback(True, "Each part can be solved exactly, and every arc is paid for once.")
        if len(parts) > 1 and self._first_fault(parts[::-1]) is None:
            text = "It looks as if you numbered the parts backwards. Part 1 is the one that chooses first."
            return Feedback(False, text, "numbered the parts backwards")
        part, fault = found
        return replace(fault, text=f"Part {numbers[part[0]]}: {fault.text}")

    def _first_fault(self, parts: list[list[int]]) -> tuple[list[int], Feedback] | None:
        for k, part in enumerate(parts):
            if fault := self._fault(part, [arc for later in parts[k:] for arc in later]):
                return part, fault
        return None


def _parts_of(numbers: Sequence[int]) -> list[list[int]]:
    return [[arc for arc, own in enumerate(numbers) if own == k] for k in sorted(set(numbers) - {0})]


def picking_questions(kind: type[Picking], instance: Instance) -> Questions:
    yield kind(instance, True)
    yield kind(instance, False)
