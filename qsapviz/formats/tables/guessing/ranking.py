"""Choosing between answers. Each is as good as the strongest rule that speaks for it, and a tie is a question."""

from collections.abc import Callable, Sequence
from typing import Any, NamedTuple, TypeVar

Facts = TypeVar("Facts")
Condition = TypeVar("Condition", bound=Callable[..., object])

#: For each rule's condition, a file on which the rule decides, and what else is said about that file.
EXAMPLES: dict[Callable[..., object], tuple[str, dict[str, str]]] = {}


def example(text: str, **context: str) -> Callable[[Condition], Condition]:
    """A file, with ``/`` between its lines, that is read otherwise without this rule. A test holds it to that.

    It is a graph, unless ``role`` says otherwise. The other tables are about the ``processes`` a, b and c on two
    ``processors``, unless those are given. Other keywords answer earlier questions.
    """

    def noted(condition: Condition) -> Condition:
        EXAMPLES[condition] = text, context
        return condition

    return noted


class Rule(NamedTuple):
    """If it ``holds`` of the facts, it speaks for the ``answer``."""

    strength: int
    answer: str
    holds: Callable[[Any], object]


class Question(NamedTuple):
    """``facts`` is the class that measures what the rules need. They are listed from the strongest down."""

    text: str
    facts: type
    rules: Sequence[Rule]

    def answers(self, facts: object) -> list[str]:
        """Those that the strongest rules speak for: one, several that tie, or none."""
        found: list[str] = []
        strength = 0
        for rule in self.rules:
            if rule.strength < strength:
                break
            if rule.answer not in found and rule.holds(facts):
                found.append(rule.answer)
                strength = rule.strength
        return found

    def favourites(self, readings: Sequence[Facts]) -> list[Facts]:
        """Where the facts are those of several readings: each rule in turn keeps those that it holds of, if any."""
        for rule in self.rules:
            readings = [facts for facts in readings if rule.holds(facts)] or readings
        return list(readings)
