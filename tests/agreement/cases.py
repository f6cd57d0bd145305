"""Instances on which every screen is compared with the record: each sample, and random ones of every awkward kind."""

import math
from dataclasses import replace
from functools import cache
from itertools import combinations

import numpy as np

from qsapviz.formats.samples import sample, sample_titles
from qsapviz.model import Arc, Instance, cost_of
from qsapviz.search.solving.survey import survey
from tests.support import all_mappings, awkward_instance, brute_force

#: A larger instance is given so many seconds, so that its record is open and has results that were cut short.
_SMALL, _CUT_SHORT = 160, 1.0


def _with_capacities(seed):
    instance, rng = awkward_instance(seed, max_n=6), np.random.default_rng(seed)
    loads = rng.integers(0, 4, instance.n)
    capacities = np.ceil(loads.sum() / instance.p) + rng.integers(-1, 3, instance.p)
    return replace(instance, loads=loads, capacities=capacities.clip(0))


def _apart(p, **changes):
    """Four processes of which no two may share one of p processors."""
    arcs = tuple(Arc(i, j, None, np.diag([math.inf] * p)) for i, j in combinations(range(4), 2))
    return replace(Instance(tuple("abcd"), tuple("PQRS"[:p]), np.eye(4, p), arcs), **changes)


INFEASIBLE = {
    "infeasible in a triangle": _apart(2),
    "infeasible only as a whole": _apart(3),
    "infeasible process": _apart(4, execution=np.array([[math.inf] * 4, *np.eye(3, 4)])),
    "too few places": replace(sample("k4"), capacities=np.ones(sample("k4").p)),
}
CASES = (
    {key: sample(key) for key in sample_titles()}
    | {f"random {seed}": awkward_instance(seed) for seed in range(12)}
    | {f"capacities {seed}": _with_capacities(seed) for seed in range(100, 108)}
    | INFEASIBLE
)


@cache
def record_of(name):
    """What the Bounds page knows once its solver has finished."""
    instance = CASES[name]
    return survey(instance, 60 if instance.n * instance.p <= _SMALL else _CUT_SHORT).record


def true_optimum(instance):
    """By enumeration; None where that would take too long."""
    if not instance.capacitated:
        return brute_force(instance) if instance.p**instance.n <= 2_000_000 else None
    if instance.p**instance.n > 20_000:
        return None
    loads = np.ones(instance.n) if instance.loads is None else instance.loads
    fitting = (
        x for x in all_mappings(instance) if (np.bincount(x, loads, instance.p) <= instance.capacities).all()
    )
    return min((cost_of(instance, mapping).total for mapping in fitting), default=math.inf)
