"""The finder's answer as plain JSON data, which the visitor's browser keeps for a reload."""

from typing import Any

from qsapviz.experiments.dominance.finder import Finding
from qsapviz.experiments.dominance.laws import MAPPED
from qsapviz.formats import instance_from_dict, instance_to_dict
from qsapviz.model import InputError

VERSION = 1


def to_payload(finding: Finding) -> dict[str, Any]:
    return {
        "version": VERSION,
        "higher": finding.higher,
        "lower": finding.lower,
        "reason": finding.reason,
        "impossible": finding.impossible,
        "instance": None if finding.instance is None else instance_to_dict(finding.instance),
    }


def from_payload(payload: Any) -> Finding | None:
    """The answer without its figures, which follow from the instance. None if it is damaged: Find gives it again."""
    try:
        if payload["version"] != VERSION or not {payload["higher"], payload["lower"]} <= set(MAPPED):
            return None
        instance = None if payload["instance"] is None else instance_from_dict(payload["instance"])
        reason, impossible = str(payload["reason"]), bool(payload["impossible"])
        return Finding(payload["higher"], payload["lower"], reason, instance, impossible)
    except (InputError, TypeError, LookupError):
        return None
