"""A smallest instance for each pair of bounds that has one. ``python -m tools.counterexamples`` writes the file."""

import json
from functools import cache
from itertools import permutations
from pathlib import Path
from typing import NamedTuple

from qsapviz.experiments.dominance.laws import MAPPED, general_proof
from qsapviz.formats import instance_from_dict
from qsapviz.model import Instance

FILE = Path(__file__).with_name("examples.json")


class Example(NamedTuple):
    """What the finder gives for a claim with this ``seed``, and no restriction."""

    seed: int
    instance: Instance


def possible_pairs() -> list[tuple[str, str]]:
    """The ordered pairs of the map in which no general law keeps the first from exceeding the second."""
    return [pair for pair in permutations(MAPPED, 2) if general_proof(*pair) is None]


@cache
def examples() -> dict[tuple[str, str], Example]:
    """By the higher and the lower bound."""
    return {
        (each["higher"], each["lower"]): Example(each["seed"], instance_from_dict(each["instance"]))
        for each in json.loads(FILE.read_text(encoding="utf-8"))
    }
