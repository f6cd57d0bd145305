"""Tabu search: always make the best move of one process, even uphill, but do not go straight back.

Where groups must stay about equal in size, a process can only leave if another takes its place. Annealing is
then either frozen or too hot to tell good exchanges from bad, and this is neither.
"""

from collections.abc import Generator

import numpy as np

from qsapviz.lower_bounds.clock import SLICE
from qsapviz.model import Ints
from qsapviz.reduction.compiling import kernel
from qsapviz.reduction.lanes import WIDTH, least, lesser, load, splat
from qsapviz.search.mappings.annealing_kernels import Walk, begin, shift, uniform
from qsapviz.search.mappings.walking import Mover
from qsapviz.search.method import Steps
from qsapviz.search.neighbours import Neighbours

#: A run makes so many moves for each process, within so much work.
MOVES, MOST_WORK = (20, 200), 50_000_000


class TabuSearch(Mover):
    stream = 3

    def steps(self) -> Steps:
        walker = self.walker
        while True:
            self.offer((yield from tabu_search(walker.near, walker.walk, self.incumbent, walker.rng)))
            yield 50_000


def tabu_search(
    near: Neighbours, walk: Walk, start: Ints, rng: np.random.Generator
) -> Generator[int, None, Ints]:
    """The best mapping on one walk from ``start``. Yields its work."""
    n, width = near.u.shape
    move_work = 50 + n * (5 + width // 4) + len(near.other) * (2 + width // 4) // n
    moves = min(n * int(rng.integers(*MOVES)), 1 + MOST_WORK // move_work)
    tenure, resting = 3 + rng.uniform(0.05, 0.4) * min(n, 200), np.zeros(n, np.int64)
    walk.best[:] = start
    begin(near, walk)
    for first in range(0, moves, chunk := 1 + SLICE // move_work):
        _walk(near, walk, resting, tenure, first, min(first + chunk, moves))
        yield min(chunk, moves - first) * move_work
    return walk.best.copy()


@kernel
def _walk(near: Neighbours, walk: Walk, resting: Ints, tenure: float, first: int, end: int) -> None:
    """A process that has moved rests for up to ``tenure`` moves, unless moving it would beat the best."""
    mapping, fields = walk.mapping, walk.fields
    n, width = fields.shape
    for now in range(first, end):
        chosen, change = -1, np.inf
        for i in range(n):
            here, fields[i, mapping[i]] = fields[i, mapping[i]], np.inf
            lowest = splat(np.inf)
            for s in range(0, near.extent[i], WIDTH):
                lowest = lesser(load(fields, i * width + s), lowest)
            fields[i, mapping[i]], rise = here, least(lowest) - here
            if rise < change and (resting[i] <= now or walk.excess[0] + rise < -1e-9 * abs(here)):
                chosen, change = i, rise
        if chosen < 0:
            continue
        old, new = mapping[chosen], -1
        for r in range(min(walk.options.shape[0], near.extent[chosen])):
            if r != old and (new < 0 or fields[chosen, r] < fields[chosen, new]):
                new = r
        if new < 0:
            resting[chosen] = end
            continue
        walk.excess[0] += fields[chosen, new] - fields[chosen, old]
        mapping[chosen], resting[chosen] = new, now + 2 + int(uniform(walk) * tenure)
        shift(near, chosen, old, new, fields)
        if walk.excess[0] < 0:
            walk.excess[0] = 0.0
            for i in range(n):
                walk.best[i] = mapping[i]
