"""What ``solve`` returns: the record, with names for its mapping and the facts of the run."""

import math
from dataclasses import dataclass, field
from typing import Any

from qsapviz.lower_bounds import Bounds, Lagrangean
from qsapviz.model import Instance, Ints, cost_of
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.linear import LinearBound
from qsapviz.search.bounds.semidefinite import Semidefinite
from qsapviz.search.bounds.wide import Wide
from qsapviz.search.mappings.annealing import Annealing
from qsapviz.search.record import Interval, Record
from qsapviz.search.results import Progress, SearchResult
from qsapviz.search.solving.registry import ALL_BOUND_NAMES, BEYOND, bound_keys
from qsapviz.search.verdict import verdict


@dataclass(frozen=True, eq=False)
class Solution(Interval):
    """The best mapping found and the proof of how good it is. All of it is read from ``record``.

    ``bounds`` has the keys of ``ALL_BOUND_NAMES``, with None for one that does not apply, was not asked for
    or was not reached. ``mapping`` takes names to names and ``indices`` is the same as an array; without a feasible
    mapping both are None and ``cost`` is ∞. ``five`` to ``search``, ``linear``, ``semidefinite`` and ``wide`` are None
    for a method that did not run, and ``skipped`` says, by key, why a method was ruled out.
    """

    bounds: dict[str, float | None]
    lower_bound: float
    cost: float
    mapping: dict[str, str] | None
    indices: Ints | None = field(repr=False)
    reducible: bool
    seconds: float
    engine: str = "builtin"
    stage: str = "done"  # a key of STAGES
    stopped: bool = False
    history: tuple[Progress, ...] = field(default=(), repr=False)
    five: Bounds | None = field(default=None, repr=False)
    lagrangean: Lagrangean | None = field(default=None, repr=False)
    annealing: Annealing | None = field(default=None, repr=False)
    search: SearchResult | None = field(default=None, repr=False)
    further: dict[str, Any] = field(default_factory=dict, repr=False)
    skipped: dict[str, str] = field(default_factory=dict, repr=False)
    record: Record = field(default=None, repr=False)  # type: ignore[assignment]

    @property
    def linear(self) -> LinearBound | None:
        return self.further.get("lp")

    @property
    def semidefinite(self) -> Semidefinite | None:
        return self.further.get("sdp")

    @property
    def wide(self) -> Wide | None:
        return self.further.get("wide")

    @property
    def listed_bounds(self) -> dict[str, float | None]:
        """``bounds``, without those that have nothing to do with such an instance."""
        return {key: self.bounds[key] for key in bound_keys(self.record.graph)}

    @property
    def bound_seconds(self) -> dict[str, float]:
        """What each bound that has a value took."""
        return {
            key: self.record.results[key].seconds for key, value in self.bounds.items() if value is not None
        }

    def __str__(self) -> str:
        known = (f"{ALL_BOUND_NAMES[k]} {brief(x)}" for k, x in self.bounds.items() if x is not None)
        return f"{verdict(self.record)} ({self.seconds:.2f} s)\n{', '.join(known)}".rstrip()


def read_from(record: Record, instance: Instance) -> dict[str, Any]:
    """The fields of a ``Solution`` that follow from a record."""
    indices, names, cost = record.mapping, None, math.inf
    if indices is not None:
        names = dict(zip(instance.processes, (instance.processors[r] for r in indices.tolist()), strict=True))
        cost = cost_of(instance, indices).total  # from the instance as given, and not from any label

    def first_detail(*keys: str) -> Any:
        return next(filter(None, map(record.detail, keys)), None)

    return {
        "bounds": {
            key: None if (x := record.value(key)) is None else min(x, cost) for key in ALL_BOUND_NAMES
        },
        "lower_bound": cost if record.settled else min(record.lower_bound, math.nextafter(cost, -math.inf)),
        "cost": cost,
        "mapping": names,
        "indices": None if indices is None else indices.copy(),
        "five": first_detail("red_p", "red", "tree_p", "tree", "li_red"),
        "lagrangean": first_detail("ld", "ld_prime"),
        "annealing": record.detail("annealing"),
        "search": record.detail("search"),
        "further": {key: record.detail(key) for key in BEYOND if record.detail(key)},
        "skipped": record.skipped,
        "record": record,
    }
