"""One trial, its result, and how the result is measured."""

import math
import statistics
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from qsapviz.experiments.beyond import BEYOND, LD_ITERATIONS
from qsapviz.experiments.cases import Case, build
from qsapviz.lower_bounds import BOUND_NAMES, five_bounds, lagrangean
from qsapviz.model import CostGraph, InputError, Instance
from qsapviz.search import ALL_BOUND_NAMES, anneal
from qsapviz.search.record import Record

FIVE = tuple(BOUND_NAMES)
LAGRANGEAN = ("ld_prime", "ld")
#: The two upper bounds: annealing's cost, and the least cost of any mapping that the trial met.
ANNEALING, BEST = "annealing", "best"
NAMES = ALL_BOUND_NAMES

ANNEALING_SWEEPS = 20_000
MOST_INSTANCES = 1000
MOST_SEED = 999_999


class Trial(NamedTuple):
    """``part`` is "table 3", "sweep" or "map", and ``x`` the value swept, or on the map the density."""

    part: str
    case: Case
    methods: tuple[str, ...] = FIVE
    order: str = "heaviest"
    pairing: str = "first"
    x: float | None = None


@dataclass(frozen=True, eq=False)
class Experiment:
    """``settings`` says in one line everything that decides the figures."""

    settings: str
    trials: tuple[Trial, ...]
    given: Instance | None = None


@dataclass(frozen=True)
class Result:
    """A value (None where the bound does not apply, or is too large) and a time for each of the trial's methods."""

    trial: Trial
    values: dict[str, float | None]
    seconds: dict[str, float]
    #: The methods that would have gone on to a higher value. A file of results does not record them.
    stopped_early: frozenset[str] = field(default=frozenset(), compare=False)

    def share(self, method: str) -> float | None:
        """The value as a percentage of the best known cost; None unless that is positive or both are 0."""
        value, best = self.values[method], self.values.get(BEST)
        if value is None or best is None or not math.isfinite(value):
            return None
        if 0 < best < math.inf:
            return 100 * value / best
        return 100.0 if value == best == 0 else None

    def difference(self, method: str) -> float | None:
        """The value less the best known cost; None unless both are finite."""
        value, best = self.values[method], self.values.get(BEST)
        return None if value is None or best is None or math.inf in (value, best) else value - best

    def gap_closed(self, method: str) -> float | None:
        """The percentage of the way from Tree to annealing's cost that the value lies at."""
        value, tree, cost = self.values[method], self.values["tree"], self.values.get(ANNEALING)
        if value is None or tree is None or cost is None or not tree < cost < math.inf:
            return None
        return 100 * (value - tree) / (cost - tree)


class Spread(NamedTuple):
    """A mean with the standard deviation of the instances about it, which is 0 for a single one."""

    mean: float
    deviation: float
    instances: int


def spread(values: Iterable[float | None]) -> Spread | None:
    """Of the finite values, whatever their order; None if there are none."""
    known = [value for value in values if value is not None and math.isfinite(value)]
    if not known:
        return None
    mean = statistics.fmean(known)
    squares = math.fsum((value - mean) ** 2 for value in known)
    return Spread(mean, math.sqrt(squares / max(1, len(known) - 1)), len(known))


def instance_seeds(seed: int, instances: int) -> range:
    """The generator's seeds for one row or point. Two runs with different seeds share none."""
    if not 0 <= seed <= MOST_SEED:
        raise InputError(f"The seed must lie between 0 and {MOST_SEED:,}, not {seed}.")
    if not 1 <= instances <= MOST_INSTANCES:
        raise InputError(
            f"The number of instances must lie between 1 and {MOST_INSTANCES:,}, not {instances}."
        )
    return range(seed * MOST_INSTANCES, seed * MOST_INSTANCES + instances)


def measure(trial: Trial, given: Instance | None = None) -> Result:
    """Run a trial. No clock affects a value."""
    _load_kernels()
    return measure_graph(trial, build(trial.case, given).graph)


def measure_graph(trial: Trial, graph: CostGraph, iterations: int = LD_ITERATIONS) -> Result:
    """The trial's methods on this graph, with so many ``iterations`` for LD."""
    bounds = five_bounds(graph, trial.order, trial.pairing, trial.case.seed)
    values = dict(bounds)
    seconds = {key: bound.seconds for key, bound in bounds.details.items()}
    record = Record(graph)
    for bound in bounds.details.values():
        record = record.offered(bound.mapping)
    if any(key in trial.methods for key in LAGRANGEAN):
        red_p = bounds.details["red_p"]
        found = lagrangean(graph, red_p.parts, iterations=iterations, partition_bound=red_p.value)
        values.update(ld_prime=found.ld_prime.value, ld=found.ld.value)
        seconds.update(ld_prime=red_p.seconds + found.ld_prime.seconds, ld=red_p.seconds + found.seconds)
        record = record.offered(found.mapping)
    outcomes = {key: method(graph, trial.case.seed) for key, method in BEYOND.items() if key in trial.methods}
    for key, outcome in outcomes.items():
        values[key], seconds[key] = outcome.value, outcome.seconds
        record = record.offered(outcome.mapping)
    if ANNEALING in trial.methods:
        annealed = anneal(graph, seed=trial.case.seed, sweeps=ANNEALING_SWEEPS)
        record = record.offered(annealed.mapping)
        # Rounding error never shows a bound above the best cost.
        values = {key: value if value is None else min(value, record.cost) for key, value in values.items()}
        values[ANNEALING], seconds[ANNEALING] = record.cost_of(annealed.mapping), annealed.seconds
        values[BEST], seconds[BEST] = record.cost, bounds.seconds + annealed.seconds
    return Result(
        trial,
        {key: values[key] for key in trial.methods},
        {key: seconds[key] for key in trial.methods},
        frozenset(key for key, outcome in outcomes.items() if outcome.stopped_early),
    )


@cache
def _load_kernels() -> None:
    """Keep loading and compiling out of the first trial's times."""
    five_bounds(build(Case("mesh", 4, 6, 2, 0)).graph)
