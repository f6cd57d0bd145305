"""Choosing between readings. Each is as good as the strongest rule that speaks for it, and a tie is a question."""

from collections.abc import Callable, Mapping
from typing import Generic, NamedTuple, TypeVar

from qsapviz.formats.files.document import Document

Evidence = TypeVar("Evidence")
Key = TypeVar("Key")
Test = Callable[[Evidence], object]


class Rule(NamedTuple):
    """``example`` is a file on which the rule decides, with ``/`` between its lines; a test holds it to that."""

    choice: str
    strength: int
    example: str
    holds: Callable[..., object]


class Rules(list[Rule], Generic[Evidence]):
    """The rules for one decision."""

    def rule(self, choice: str, strength: int, example: str) -> Callable[[Test[Evidence]], Test[Evidence]]:
        def add(holds: Test[Evidence]) -> Test[Evidence]:
            self.append(Rule(choice, strength, example, holds))
            return holds

        return add

    def strength(self, choice: str, evidence: Evidence) -> int:
        rules = sorted((rule for rule in self if rule.choice == choice), key=lambda rule: -rule.strength)
        return next((rule.strength for rule in rules if rule.holds(evidence)), 0)

    def decide(
        self, document: Document, evidence: Evidence, option: str, question: str, choices: Mapping[str, str]
    ) -> str:
        """The best of the choices, which are the option's values. With no rule for any, it is the first."""
        best = leaders({choice: self.strength(choice, evidence) for choice in choices})
        if len(best) > 1 and document.answer(option) in (None, *best):
            return document.ask(option, question, {choice: choices[choice] for choice in best})
        return best[0]


def leaders(strengths: Mapping[Key, int]) -> list[Key]:
    most = max(strengths.values())
    return [key for key, strength in strengths.items() if strength == most][: None if most else 1]
