"""Choosing between readings. Each is as good as the strongest rule that speaks for it, and a tie is a question."""

from collections.abc import Hashable, Iterable
from typing import Any, NamedTuple


class Rule(NamedTuple):
    """If it ``holds``, it speaks for the ``choice``.

    ``example`` is a file on which it decides, with ``/`` between the lines. A test holds it to that.
    """

    choice: Hashable
    strength: int
    example: str
    holds: object


def best(rules: Iterable[Rule]) -> list[Any]:
    """The choices that the strongest rules speak for: one, several that tie, or none."""
    holding = [rule for rule in rules if rule.holds]
    most = max((rule.strength for rule in holding), default=0)
    return list(dict.fromkeys(rule.choice for rule in holding if rule.strength == most))
