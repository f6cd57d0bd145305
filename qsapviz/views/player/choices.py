"""A method's key with the what-if choices that it is run with."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple

from qsapviz.lower_bounds import BOUND_NAMES
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.model import InputError

#: What each choice may be. Saved links hold these words.
_ALLOWED: dict[str, Collection[Any]] = {
    "order": ("heaviest", "lightest", "random"),
    "seed": range(2**31),
    "place": ("first", "spread", "last"),
    "pairing": ("first", "heaviest", "lightest", "triangle"),
    "parts": ("red_p", "tree_p"),
    "start": ("spread", "first"),
    "pruning": ("dual", "tree", "red", "tree_p", "red_p", "li_red"),
    "width": range(1, 41),
    **dict.fromkeys(("iterations", "prime_iterations", "unpriced_iterations"), range(ITERATIONS + 1)),
}
_WORDS = {
    "order": "{} arcs first",
    "place": "linear costs: {}",
    "pairing": "L-I pairs: {}",
    "parts": "{}'s parts",
    "start": "linear costs: {}",
    "pruning": "pruned by {}",
    "width": "width {}",
    "iterations": "{} iterations",
}
_SPELT = BOUND_NAMES | {"first": "first part", "last": "last part", "spread": "shared"}


class Show(NamedTuple):
    key: str
    order: str = "heaviest"  # of the arcs
    seed: int = 0  # of a random order
    place: str = "first"  # of the linear costs in a partition
    pairing: str = "first"  # of L-I steps
    parts: str = "red_p"  # of a Lagrangean decomposition
    start: str = "spread"  # of its linear costs
    pruning: str = "dual"
    # None leaves each of these to a fixed budget of work.
    width: int | None = None
    iterations: int | None = None
    prime_iterations: int | None = None  # of LD′, before LD
    unpriced_iterations: int | None = None  # of LD, before the prices move

    @classmethod
    def parse(cls, key: str, pairs: Iterable[str], offered: Collection[str]) -> "Show":
        chosen: dict[str, Any] = {}
        for name, _, text in (pair.partition("=") for pair in pairs):
            if name not in offered:
                takes = f"only {', '.join(offered)}" if offered else "none"
                raise InputError(f"'{name[:40]}' is not a choice of {key}, which takes {takes}.")
            allowed = _ALLOWED[name]
            if isinstance(allowed, range):
                chosen[name] = int(text) if text.isdecimal() and len(text) < 11 else -1
                hint = f"a whole number from {allowed[0]} to {allowed[-1]}"
            else:
                chosen[name], hint = text, f"one of {', '.join(allowed)}"
            if chosen[name] not in allowed:
                raise InputError(f"The {name} of {key} must be {hint}, not '{text[:40]}'.")
        return cls(key, **chosen)

    @property
    def until(self) -> tuple[int, int] | None:
        """The iterations of an ascent's two stages, if they are chosen."""
        if self.iterations is None:
            return None
        first = self.unpriced_iterations if self.key == "priced" else self.prime_iterations
        return self.iterations if first is None else first, self.iterations

    @property
    def unusual(self) -> list[str]:
        """The choices that differ from the usual ones, as ``name=value``."""
        usual = self._field_defaults
        return [f"{name}={getattr(self, name)}" for name in usual if getattr(self, name) != usual[name]]

    @property
    def in_words(self) -> str:
        """The unusual choices, for a heading."""
        chosen = [pair.split("=") for pair in self.unusual if pair != f"iterations={ITERATIONS}"]
        return ", ".join(
            _WORDS[name].format(_SPELT.get(value, value)) for name, value in chosen if name in _WORDS
        )

    def __str__(self) -> str:
        return ",".join([self.key, *self.unusual])
