"""Capacities in the semidefinite bound.

The vector x gets one more block, with a *slack* for each processor: the room that the mapping leaves there. Then

- each capacity is an equation, and narrows the subspace of set B;
- the slacks add up to the total spare room, as a process's choices add up to 1, so their blocks are in set A like any
  other, except that their own block is not diagonal;
- two processes that are too large to share a processor are a forbidden entry, whether or not an arc joins them;
- the trace is no longer known, only bounded.

With no room to spare, as in the quadratic assignment problem, there are no slacks.
"""

import numpy as np

from qsapviz.model import Floats

#: An equation is dropped if it differs from a combination of the others by less than this share. Dropping one is safe.
INDEPENDENT = 1e-4


def slack_weight(loads: Floats, spare: float) -> float:
    """What the slacks add up to in x. Any number is valid, and the iteration is quickest near this one."""
    return float(np.clip(np.sqrt(spare / np.sqrt(np.mean(loads**2))), 0.3, np.sqrt(len(loads))))


def squared_slacks(room: Floats, spare: float, whole: bool) -> tuple[float, float]:
    """The least and the most that the slacks' squares can add up to: when they are even, and when they are heaped."""
    each, more = divmod(spare, len(room)) if whole else (spare / len(room), 0)
    heaped = np.diff(np.minimum(np.cumsum(np.sort(room)[::-1]), spare), prepend=0.0)
    return more * (each + 1) ** 2 + (len(room) - more) * each**2, float(heaped @ heaped)


def reflector(equations: Floats, size: float) -> Floats:
    """W with k columns, such that I − W·Wᵀ is orthogonal and takes the equations' span to the first k coordinates.

    The equations are columns, of about this ``size`` before terms cancelled.
    """
    basis, strengths, _ = np.linalg.svd(equations, full_matrices=False)
    basis = basis[:, strengths > INDEPENDENT * size]
    left, cosines, right = np.linalg.svd(basis[: basis.shape[1]])
    turned = basis @ right.T
    turned[: len(left)] += left
    return turned / np.sqrt(1 + cosines)
