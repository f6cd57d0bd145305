"""Loads and capacities. A mapping *fits* when the loads on every processor add up to at most its capacity.

The functions take an ``Instance`` or its ``CostGraph``.
"""

import math
from collections.abc import Sequence
from typing import Any, Protocol

import numpy as np

from qsapviz.model.errors import InputError
from qsapviz.model.limits import MAX_MAGNITUDE
from qsapviz.model.numbers import Floats, Ints, format_number

#: A load may pass a capacity by this share of it, so that 0.1 + 0.2 fits 0.3.
TOLERANCE = 1e-11


class Loaded(Protocol):
    @property
    def n(self) -> int: ...
    @property
    def p(self) -> int: ...
    @property
    def loads(self) -> Floats | None: ...
    @property
    def capacities(self) -> Floats | None: ...


def loads_of(problem: Loaded) -> Floats:
    """Each process's load."""
    return np.ones(problem.n) if problem.loads is None else problem.loads


def capacities_of(problem: Loaded) -> Floats:
    """Each processor's capacity, ∞ where it has no limit."""
    return np.full(problem.p, np.inf) if problem.capacities is None else problem.capacities


def room_of(problem: Loaded) -> Floats:
    """The most load that counts as fitting each processor: its capacity and the tolerance."""
    return capacities_of(problem) * (1 + TOLERANCE)


def processor_loads(problem: Loaded, mapping: Sequence[int] | Ints) -> Floats:
    """The load on each processor."""
    return np.bincount(mapping, loads_of(problem), problem.p).astype(float)


def overloads(problem: Loaded, mapping: Sequence[int] | Ints) -> Floats:
    """By how much each processor's load passes its capacity; 0 where it fits."""
    used = processor_loads(problem, mapping)
    return np.where(used > room_of(problem), used - capacities_of(problem), 0.0)


def fits(problem: Loaded, mapping: Sequence[int] | Ints) -> bool:
    return problem.capacities is None or bool((processor_loads(problem, mapping) <= room_of(problem)).all())


def can_overflow(problem: Loaded) -> bool:
    """Whether some mapping does not fit. If none does, the capacities can be ignored."""
    return problem.capacities is not None and bool(loads_of(problem).sum() > room_of(problem).min())


def even_capacity(problem: Loaded) -> float:
    """The capacity that spreads the load evenly and is sure to leave a mapping that fits.

    It is the fullest processor's load when each process, heaviest first, goes to the emptiest one (Graham's rule).
    """
    used = np.zeros(problem.p)
    for load in np.sort(loads_of(problem))[::-1]:
        used[used.argmin()] += load
    return float(f"{used.max():.14g}")


def why_impossible(problem: Loaded, names: Sequence[str] | None = None) -> str:
    """Why no mapping fits, as a clause, where counting shows it. Otherwise empty: a mapping may or may not exist.

    ``names`` are the processes'; an instance has its own.
    """
    if problem.capacities is None:
        return ""
    loads, room = loads_of(problem), room_of(problem)
    if loads.max() > room.max():
        i, names = int(loads.argmax()), names or getattr(problem, "processes", None)
        largest = (
            f"load {format_number(loads[i])}, capacity at most {format_number(problem.capacities.max())}"
        )
        return f"{names[i] if names else f'process {i + 1}'} is larger than every processor ({largest})"
    if loads.min() == loads.max() > 0 and (places := _places(room, loads[0])) < problem.n:
        return f"{problem.n:,} processes, {places:,.0f} place{'s' * bool(places != 1)}"
    if math.fsum(loads) > room.sum():
        total, available = format_number(math.fsum(loads)), format_number(problem.capacities.sum())
        return f"the loads add up to {total}, and the capacities to {available}"
    sizes, counts = np.unique(loads[loads > 0], return_counts=True)
    for load, count in zip(sizes[::-1], counts[::-1].cumsum(), strict=True):
        if (places := _places(room, load)) < count:
            heavy = f"{count:,} processes have a load of {format_number(load)} or more"
            return f"{heavy}, and there is room for only {places:,.0f} of them"
    return ""


def _places(room: Floats, load: float) -> float:
    with np.errstate(over="ignore"):
        return float(np.floor(room / load).sum())


def checked_loads(values: Any, processes: Sequence[str]) -> Floats | None:
    """A read-only array; None if every load is 1."""
    return _checked(values, processes, "load", "loads", "process", "processes", default=1.0)


def checked_capacities(values: Any, processors: Sequence[str]) -> Floats | None:
    """A read-only array, with ∞ for an entry that is None; None if there is no limit."""
    return _checked(values, processors, "capacity", "capacities", "processor", "processors", default=math.inf)


def _checked(
    values: Any, names: Sequence[str], one: str, many: str, owner: str, owners: str, default: float
) -> Floats | None:
    if values is None:
        return None
    if not isinstance(values, list | tuple | np.ndarray) or getattr(values, "ndim", 1) != 1:
        raise InputError(f"The {many} must be a list with one number for each {owner}.")
    if len(values) != len(names):
        raise InputError(
            f"There must be one {one} for each of the {len(names):,} {owners}, not {len(values):,}."
        )
    array = np.zeros(len(names))
    for k, (name, value) in enumerate(zip(names, values, strict=True)):
        if value is None and default == math.inf:
            value = default
        if value is None or value != value:
            raise InputError(f"The {one} of {name} is missing.")
        if isinstance(value, bool) or not isinstance(value, int | float | np.integer | np.floating):
            raise InputError(f"The {one} of {name} must be a number, not {value!r:.40}.")
        if not (0 <= value <= MAX_MAGNITUDE or value == default):
            raise InputError(f"The {one} of {name} must lie between 0 and {MAX_MAGNITUDE:g}, not {value}.")
        array[k] += value
    array.flags.writeable = False
    return None if (array == default).all() else array
