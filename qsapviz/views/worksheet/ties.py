"""Every right way to fill in a run's argmin tables, and every mapping that they lead to."""

from collections.abc import Iterator, Sequence

import numpy as np
from numpy.typing import NDArray

from qsapviz.model import Floats, Ints
from qsapviz.reduction.trace import Record, Trace
from qsapviz.teaching.labels import bypass

#: Sums that differ by less than this share of the largest are equal but for rounding error.
_ROUNDING = 1e-11


def least(costs: Floats) -> NDArray[np.bool_]:
    """Which entries along the last axis are least."""
    tolerance = _ROUNDING * np.abs(costs[np.isfinite(costs)]).max(initial=0)
    return costs <= costs.min(axis=-1, keepdims=True) + tolerance


def best_processors(record: Record) -> NDArray[np.bool_]:
    """Indexed by the processors of the step's j, of its k if it has one, and then of its i."""
    own = np.zeros(len(record.first)) if record.own is None else record.own
    if record.second is None:
        return least(record.first.T + own)
    return least(bypass(record.first, own, record.second).transpose(0, 2, 1))


def unwindings(trace: Trace, records: Sequence[Record]) -> Iterator[Ints]:
    """The mappings that unwinding can end in. The first takes the first processor on every tie."""
    choices = [(root, list[int](), least(trace.final_u[root])) for root in trace.plan.roots]
    for record in (records[number] for number in reversed(trace.stack)):
        step = record.step
        choices.append((step.i, [node for node in (step.j, step.k) if node >= 0], best_processors(record)))
    mapping = np.zeros(trace.instance.n, np.int64)

    def from_choice(number: int) -> Iterator[Ints]:
        if number == len(choices):
            yield mapping.copy()
            return
        node, neighbours, best = choices[number]
        for processor in np.flatnonzero(best[tuple(mapping[neighbours])]):
            mapping[node] = processor
            yield from from_choice(number + 1)

    return from_choice(0)
