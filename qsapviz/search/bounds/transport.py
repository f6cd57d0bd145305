"""The best prices for processes that have labels but no arcs, compiled: a transportation problem.

Each process ships its load to processors with room, and a last source with no costs fills what room is left. The dual
solution is a price for each processor. With one process a processor this is the assignment problem, and the method,
successive shortest paths, is the Hungarian one.
"""

from typing import NamedTuple

import numpy as np

from qsapviz.model import Floats, Ints
from qsapviz.reduction.compiling import kernel

#: A call looks at about so many entries at most. Any prices give a valid bound, so it may end early.
MOST_WORK = 3_000_000


class Transport(NamedTuple):
    """``costs[k, r]`` is for a unit of source k's ``supply``, and ``shipped[r, k]`` is the solution."""

    costs: Floats
    supply: Floats
    shipped: Floats
    prices: Floats
    left: Floats  # the room that is not used yet
    distance: Floats  # scratch, p
    reached: Floats  # scratch, p: the distance of a processor that the path search has finished with, or ∞
    via: Ints  # scratch, p × 2: the source and the processor before it on the path


def new_transport(n: int, p: int) -> Transport:
    """With room for n processes and the last source."""
    costs, shipped, via = np.zeros((n + 1, p)), np.zeros((p, n + 1)), np.zeros((p, 2), np.int64)
    prices, left, distance, reached = np.zeros((4, p))
    return Transport(costs, np.zeros(n + 1), shipped, prices, left, distance, reached, via)


@kernel
def ship(problem: Transport, sources: int) -> int:
    """Ship the first so many sources' supply into ``left``, from prices of 0. Returns its work, or −1 if it cannot."""
    costs, supply, shipped, prices, left, distance, reached, via = problem
    p, work = prices.shape[0], 0
    for r in range(p):
        prices[r] = 0.0
        for k in range(sources):
            shipped[r, k] = 0.0
    for source in range(sources):
        waiting = supply[source]
        while waiting > 1e-13 * supply[source] and work < MOST_WORK:
            end, nearest = -1, np.inf
            for r in range(p):
                distance[r], reached[r], via[r, 0] = costs[source, r] + prices[r], np.inf, -1
                if distance[r] < nearest or (distance[r] == nearest and left[r] > 0):
                    end, nearest = r, distance[r]
            work += p
            # Dijkstra's search: from a full processor, on to wherever one of its sources could go instead.
            while nearest < np.inf and left[end] <= 0:
                reached[end], distance[end] = nearest, np.inf
                for k in range(source + 1):
                    if shipped[end, k] > 0:
                        base = nearest - costs[k, end] - prices[end]
                        for r in range(p):
                            further = base + costs[k, r] + prices[r]
                            if further < distance[r] and reached[r] == np.inf:
                                distance[r], via[r, 0], via[r, 1] = max(further, nearest), k, end
                        work += p
                nearest = np.inf
                for r in range(p):
                    if distance[r] < nearest or (distance[r] == nearest and left[r] > 0):
                        end, nearest = r, distance[r]
                work += p + source
            if nearest == np.inf:
                # The last source only fills up, so what is left of it is rounding error.
                return -1 if source < sources - 1 else work
            amount, r = min(waiting, left[end]), end
            while via[r, 0] >= 0:
                amount = min(amount, shipped[via[r, 1], via[r, 0]])
                r = via[r, 1]
            r = end
            while via[r, 0] >= 0:
                shipped[r, via[r, 0]] += amount
                shipped[via[r, 1], via[r, 0]] -= amount
                r = via[r, 1]
            shipped[r, source] += amount
            left[end] -= amount
            waiting -= amount
            for r in range(p):
                if reached[r] < np.inf:
                    prices[r] += nearest - reached[r]
    return work
