"""A claim such as ``tree > li_red``: reading it, and judging it on one instance."""

import math
import re
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field, replace
from threading import Thread

from qsapviz.experiments.dominance.exact import ITERATED, ExactValues
from qsapviz.experiments.dominance.laws import NAMES
from qsapviz.experiments.own_bounds import NoValue, OwnBound, value_of
from qsapviz.lower_bounds import lagrangean
from qsapviz.lower_bounds.clock import Clock, Interrupted
from qsapviz.model import Floats, InputError, Instance
from qsapviz.model.capacity import can_overflow

#: A difference counts from this size up. Below it lies rounding error, or the last steps of an iteration.
_LEAST_MARGIN, _LEAST_OWN_MARGIN = 0.02, 2e-5
#: The ascent with the usual settings must come this close to the exact value, so that both read the same.
_CLOSE_ENOUGH = 0.004
#: For a bound that is slow to compute, a quick one that it never falls below.
_QUICK_FLOOR = {"lp": "tree_p", "ld_prime": "red_p", "ld": "red_p"}
#: Seconds between two looks at the clock while a user's function runs.
_WAIT = 0.05


@dataclass(eq=False)
class Claim:
    """``higher`` exceeds ``lower``. Each is a key of ``NAMES``, or of ``own``, the user's functions.

    ``failures`` counts the instances on which a function gave no number, and ``failure`` says why on the first.
    """

    higher: str
    lower: str
    own: Mapping[str, OwnBound] = field(default_factory=dict)
    clock: Clock = field(default_factory=Clock)
    judged: int = 0
    failures: int = 0
    failure: str = ""

    @classmethod
    def read(cls, text: str, own: Mapping[str, OwnBound]) -> "Claim":
        match = re.fullmatch(r"([^<>=]+)([<>])([^<>=]+)", str(text))
        if match is None:
            raise InputError(
                f"'{text}' is not a claim. Write two bounds with > between them, in quotes: \"tree > li_red\"."
            )
        left, right = (_key(name.strip(), own) for name in (match[1], match[3]))
        higher, lower = (left, right) if match[2] == ">" else (right, left)
        return cls(higher, lower, {name: own[name] for name in (higher, lower) if name in own})

    def __str__(self) -> str:
        return f"{self.higher} > {self.lower}"

    @property
    def keys(self) -> tuple[str, str]:
        return self.higher, self.lower

    def is_clear(self, margin: float) -> bool:
        return margin >= (_LEAST_OWN_MARGIN if self.own else _LEAST_MARGIN)

    def progress(self, instance: Instance) -> tuple[bool, float]:
        """Whether the quick bounds leave room for the claim, and its margin: the exact one if so, else the most."""
        exact = ExactValues(instance.graph)
        if (most := self._most_margin(exact)) <= 0:
            self.judged += 1
            return False, most
        if (pair := self.values(instance, exact)) is None:
            return False, -math.inf
        return True, pair[0] - pair[1] if pair[0] != pair[1] else 0.0

    def _most_margin(self, exact: ExactValues) -> float:
        """What the quick bounds allow, where that spares a linear program."""
        if self.own or not _QUICK_FLOOR.keys() & set(self.keys):
            return math.inf
        ceiling = exact["optimum" if self.higher in _QUICK_FLOOR else self.higher]
        floor = exact[_QUICK_FLOOR.get(self.lower, self.lower)]
        return math.inf if ceiling is None or floor is None else ceiling - floor

    def values(self, instance: Instance, exact: ExactValues | None = None) -> tuple[float, float] | None:
        """Of the higher and the lower. None if one has none, or if its capacities are trivial."""
        exact = exact or ExactValues(instance.graph)
        self.judged += 1
        if instance.capacities is not None and not _capacities_matter(instance.capacities, exact):
            return None
        values = []
        for key in self.keys:
            if (value := self._own_value(key, instance) if key in self.own else exact[key]) is None:
                return None
            values.append(value)
        return values[0], values[1]

    def borne_out(self, instance: Instance) -> tuple[float, float] | None:
        """The two values, if they bear out the claim and the Bounds page would show it."""
        exact = ExactValues(instance.graph)
        values = self.values(instance, exact) if self._most_margin(exact) > 0 else None
        if values is None or not self.is_clear(values[0] - values[1]):
            return None
        # These runs stop once their value, rounded up, proves the optimum. Stopping there is not losing.
        if self.lower in ITERATED and values[0] <= math.ceil(values[1]):
            return None
        return values if self._ascent_reaches(exact) else None

    def _ascent_reaches(self, exact: ExactValues) -> bool:
        """The page has LD′ and LD by ascent, which may stop short of the exact values."""
        if not (keys := {"ld", "ld_prime"} & set(self.keys)):
            return True
        ascent = lagrangean(exact.graph, exact.bound("red_p").parts)
        reached = {"ld": ascent.ld.value, "ld_prime": ascent.ld_prime.value}
        return all((exact[key] or 0.0) - reached[key] <= _CLOSE_ENOUGH for key in keys)

    def _own_value(self, name: str, instance: Instance) -> float | None:
        """It gets its own copy of the instance, and a thread that is left behind if it outlasts the clock."""
        answer: Future[float] = Future()

        def call() -> None:
            try:
                answer.set_result(value_of(self.own[name], replace(instance)))
            except BaseException as error:
                answer.set_exception(error)

        thread = Thread(target=call, daemon=True)
        thread.start()
        thread.join(_WAIT)
        while thread.is_alive() and not self.clock.expired():
            thread.join(_WAIT)
        if not answer.done():
            self.failure = self.failure or f"{name} had not returned when the search ended"
            self.failures += 1
            raise Interrupted
        try:
            return answer.result()
        except NoValue as error:
            self.failure = self.failure or f"{name} {error}"
            self.failures += 1
            return None


def _capacities_matter(capacities: Floats, exact: ExactValues) -> bool:
    """Whether every processor has some room, and some mappings fit but not all."""
    return capacities.min() >= 1 and can_overflow(exact.graph) and exact["optimum"] != math.inf


def _key(name: str, own: Mapping[str, OwnBound]) -> str:
    """A function's name, or a bound's key or the name that the pages give it."""
    if name in own:
        return name
    key = re.sub("['′]$", "_prime", name.lower())
    if key not in NAMES:
        raise InputError(
            f"Unknown bound '{name}'. Choose from {', '.join([*NAMES, *own])}, or give a function of that name as "
            "a bound of your own."
        )
    return key
