"""What a lower bound and a mapping's cost do and do not prove, and the interval that several of them give."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np

from qsapviz.model import Floats, Instance
from qsapviz.search.verdict import STATUSES, gap_words
from qsapviz.teaching.asking import Feedback, Grid, Numbers, Options, Slip, shown, texts_of
from qsapviz.teaching.bounds.parts import fitting_costs, greedy_parts, heaviest_first, part_value
from qsapviz.teaching.dice import Dice
from qsapviz.teaching.questions import Questions

TRUE, FALSE, OPEN = range(3)
STATEMENTS = 5

_MISSED_BOUND = "missed what the bound proves", "A lower bound holds for every mapping, found or not."
_MISSED_MAPPING = "missed what the mapping proves", "The mapping exists, so the optimum is at most its cost."
_BOUND_AS_COST = (
    "took the bound for a cost",
    "A bound comes from an easier problem. No mapping need reach it.",
)
_AS_OPTIMAL = "took the mapping for optimal", "A mapping that was found need not be the best that there is."
_GAP_AS_PROOF = (
    "took the gap for proof",
    "A gap may be the bound's fault: the mapping could still be optimal.",
)
_RULED_OUT = "ruled out the bound", "The interval includes its ends: the optimum may equal the bound."
_MISSED_PROOF = "missed the proof of optimality", "Compare the two ends. Is there room for a cheaper mapping?"
_CAPS_ALL = "bounded every mapping from above", "The upper end limits the optimum, and no other mapping."
_ASSUMED_DEARER = (
    "assumed a dearer mapping",
    "A dearer mapping is likely, but these two numbers do not show that there is one.",
)
_WHOLE = "forgot that costs are whole", "Every mapping costs a whole number, so the bound can be rounded up."


class Claim(NamedTuple):
    """A statement, what the interval says of it and why, and the slip behind each wrong verdict."""

    skill: str
    text: str
    verdict: int
    why: str
    slips: dict[int, tuple[str, str]]
    #: Whether a slightly lower bound would leave it open.
    tight: bool = False


def claims(low: float, high: float) -> list[Claim]:
    """The statements on an optimum that is known to lie from ``low`` to ``high``."""
    closed = low == high
    lower, upper, below, above, gap = map(shown, (low, high, low - 1, high + 1, high - low))
    anywhere = f"The optimum may be anywhere from {lower} to {upper}."
    met = "The mapping's cost meets the bound."
    within = (
        f"The optimum is {lower}." if closed else f"The mapping costs at most {gap} more than the optimum."
    )
    floor, ceiling = f"Every mapping costs at least {lower}.", f"The optimum is at most {upper}."

    def settled(skill: str, text: str, verdict: int, why: str, slip: tuple[str, str]) -> Claim:
        tight = slip == _MISSED_PROOF or (slip == _MISSED_BOUND and verdict == TRUE)
        return Claim(skill, text, verdict, why, dict.fromkeys((TRUE, FALSE, OPEN), slip), tight)

    def needs_proof(skill: str, text: str, once_closed: int, slips: dict[int, tuple[str, str]]) -> Claim:
        if closed:
            return settled(skill, text, once_closed, met, _MISSED_PROOF)
        return Claim(skill, text, OPEN, anywhere, slips)

    return [
        needs_proof("optimality", "The mapping is optimal.", TRUE, {TRUE: _AS_OPTIMAL, FALSE: _GAP_AS_PROOF}),
        needs_proof(
            "optimality", "A cheaper mapping exists.", FALSE, {TRUE: _GAP_AS_PROOF, FALSE: _AS_OPTIMAL}
        ),
        needs_proof(
            "the bound",
            f"Some mapping costs exactly {lower}.",
            TRUE,
            {TRUE: _BOUND_AS_COST, FALSE: _RULED_OUT},
        ),
        settled("the bound", f"No mapping costs less than {lower}.", TRUE, floor, _MISSED_BOUND),
        settled(
            "the bound",
            f"A longer search could find a mapping that costs {below}.",
            FALSE,
            floor,
            _MISSED_BOUND,
        ),
        settled("the gap", within, TRUE, floor, _MISSED_BOUND),
        settled(
            "the mapping",
            f"A better method could prove a lower bound of {above}.",
            FALSE,
            ceiling,
            _MISSED_MAPPING,
        ),
        settled("the mapping", f"The optimum is less than {above}.", TRUE, ceiling, _MISSED_MAPPING),
        Claim(
            "the mapping",
            f"No mapping costs more than {upper}.",
            OPEN,
            "The interval is about the optimum. It says nothing of how dear other mappings are.",
            {TRUE: _CAPS_ALL, FALSE: _ASSUMED_DEARER},
        ),
    ]


@dataclass
class JudgeClaim(Options):
    """``low`` is the bound as it is shown: with ``whole`` costs it may be rounded up."""

    low: float
    high: float
    whole: bool
    claim: Claim

    second_chance = False
    options = ("Proved", "Disproved", "Not settled")

    @property
    def title(self) -> str:
        return f"“{self.claim.text}”"

    @property
    def skill(self) -> str:
        return f"Judge a statement on {self.claim.skill}"

    @property
    def prompt(self) -> str:
        return (
            f"A lower bound is {shown(self.low)}, and a mapping has been found that costs {shown(self.high)}. "
            + "All costs are whole numbers. " * self.whole
            + "From this alone, is the statement proved, disproved or not settled?"
        )

    @property
    def printed_prompt(self) -> str:
        return super().printed_prompt.replace("the statement", f"each of the statements 1 to {STATEMENTS}")

    def mark(self, answer: Any) -> Feedback:
        chosen, rounds = self.read(answer), self.whole and self.claim.tight
        if chosen == self.claim.verdict:
            return Feedback(True, f"The bound rounds up to {math.ceil(self.low)}. " * rounds + self.claim.why)
        slip, text = self.claim.slips[chosen]
        if rounds and chosen == OPEN:
            slip, text = _WHOLE
        return Feedback(False, text, slip)

    def model_answer(self) -> int:
        return self.claim.verdict


@dataclass
class Tightest(Numbers):
    bounds: dict[str, float]
    costs: list[float]

    kind = "fields"
    title = "Narrow the interval"
    prompt = (
        "Start afresh from these lower bounds, and from mappings with these costs. "
        "What is the narrowest interval that they prove to hold the optimum?"
    )
    fields = ("From", "To")
    working = (
        "All the bounds hold, so the highest counts, whichever method gave it. The optimum is at most the "
        "cheapest mapping's cost."
    )
    advice = "Every bound holds, and every mapping exists. Which of each says most?"

    def given(self) -> list[Grid]:
        numbers = [str(k + 1) for k in range(len(self.costs))]
        return [
            Grid(
                ["Lower bounds"], "", None, "", texts_of(list(self.bounds.values())), None, list(self.bounds)
            ),
            Grid(["Mappings"], "cost", None, "", texts_of(self.costs), None, numbers),
        ]

    @property
    def expected(self) -> Floats:
        return np.array([[max(self.bounds.values()), min(self.costs)]])

    def conclusion(self, answer: Any) -> str:
        low, high = self.expected[0]
        return STATUSES["optimal"] if low == high else f"That leaves a gap of {gap_words(high, low)}."

    def slips(self) -> Iterator[Slip]:
        (low, high), bounds = self.expected[0], list(self.bounds.values())
        yield (
            "swapped the ends",
            [high, low],
            "It looks as if you swapped the ends. Bounds lie below the optimum.",
        )
        weaker = "It looks as if you kept a weaker bound. They all hold, and the highest says most."
        dearer = "It looks as if you kept a dearer mapping. The optimum is at most the cheapest one's cost."
        for cost in self.costs:
            yield "kept a dearer mapping", [low, cost], dearer
            both = weaker + " Likewise, the cheapest mapping says most." * bool(cost > high)
            yield from (("kept the weaker bound", [bound, cost], both) for bound in bounds)
        yield (
            "added the bounds",
            [sum(bounds), high],
            "It looks as if you added the bounds. They count the same costs, so they cannot be added.",
        )
        yield (
            "took the bound for a cost",
            [min(bounds), low],
            "It looks as if you took both ends from the bounds. Only a mapping limits the optimum from above.",
        )


def interval_questions(instance: Instance, dice: Dice, rounding: bool) -> Questions:
    """The bounds and the costs are the instance's own. ``rounding`` makes the first bound fractional."""
    graph, bounds = instance.graph, {}
    for name, forests in (("Tree", True), ("Red", False)):
        parts = greedy_parts(graph, heaviest_first(graph), forests)
        values = [part_value(graph, parts, k) for k in range(len(parts))]
        if graph.negative_arc is None:
            bounds[name] = round(values[0], 6)
        bounds[f"{name}_P"] = round(sum(values), 6)
    cheapest = fitting_costs(instance)[:8].tolist()
    costs = dice.shuffled(cheapest)[:3]

    # The statements come first and use the weakest figures, so that they do not give away the last answer.
    low, high = min(bounds.values()), max(costs)
    rounding = rounding and graph.integral
    if rounding and dice.below(2):
        low = high = cheapest[0]  # a closed interval, which only rounding shows
    given = low - (1 + dice.below(8)) / 10 if rounding else low
    pool = dice.shuffled(claims(low, high))
    one_of_each = list({claim.verdict: claim for claim in pool}.values())
    chosen = [*one_of_each, *(claim for claim in pool if claim not in one_of_each)][:STATEMENTS]
    for claim in dice.shuffled(chosen):
        yield JudgeClaim(instance, given, high, rounding, claim)
    yield Tightest(instance, {name: bounds[name] for name in dice.shuffled(bounds)}, costs)
