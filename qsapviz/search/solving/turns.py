"""Whose turn it is. The methods that raise the lower bound compete, and the most promising gets most work.

A search's bound rises about evenly with the logarithm of its work, so each one's own record says where it is
heading. The one heading highest leads, and another gets more the faster it is closing its own gap, since it
may yet end in a proof. Only estimated work counts, never the clock, so a seed repeats.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

#: The least weight, beside the leader's 1.
TRAILING = 0.015


@dataclass(eq=False)
class Contender:
    """``steps`` yields work. It is not judged before it has had ``youth`` of it; the young lead in their order.

    ``bound`` is None for the one that looks for mappings. ``certain`` says that a proof is only a matter of time.
    A ``slowing`` one gains less with each doubling of its work, and is judged by the last alone.
    """

    key: str
    steps: Iterator[int]
    bound: Callable[[], float] | None = None
    youth: Callable[[], int] = lambda: 0
    certain: Callable[[], bool] = lambda: False
    slowing: bool = False
    work: int = 0
    credit: float = 0.0
    _record: list[tuple[int, float]] = field(default_factory=list)

    def take_turn(self) -> int | None:
        """The work of one step, or None if it has ended."""
        work = next(self.steps, None)
        self.work += work or 0
        if self.bound and (bound := self.bound()) > (self._record[-1][1] if self._record else -math.inf):
            self._record.append((self.work, bound))
        return work

    def outlook(self) -> tuple[float, float]:
        """Its bound, and how much that is likely to rise with four times the work."""
        if not self._record:
            return -math.inf, 0.0
        now = self._record[-1][1]
        then = self._record[
            max(0, bisect_right(self._record, (self.work // (2 if self.slowing else 4), math.inf)) - 1)
        ][1]
        return now, (now - then) * (0.5 if self.slowing else 1.0) if now < math.inf else 0.0


def weights(contenders: list[Contender], lower_bound: float, cost: float, mappings: float) -> list[float]:
    """Each one's share of the work. ``mappings`` is the least weight of the one that looks for them."""
    bounding = [each for each in contenders if each.bound]
    if certain := [each for each in bounding if each.certain()]:
        return [1.0 if each in certain else TRAILING * 3 for each in contenders]
    outlooks = {each: each.outlook() for each in bounding}
    young = next((each for each in bounding if each.work < each.youth()), None)
    leader = young or max(bounding, key=lambda each: sum(outlooks[each]), default=None)
    # Where even the leader would close little of the gap, a better mapping is the likelier gain.
    stalled = not young and (
        leader is None or sum(outlooks[leader]) - lower_bound < 0.01 * (cost - lower_bound)
    )

    def weight(each: Contender) -> float:
        if not each.bound:
            return 1.0 if stalled else mappings
        if each is leader:
            return 1.0
        if each.work < each.youth():
            return 0.0
        bound, rise = outlooks[each]
        pace = rise / (cost - bound) if rise and bound < cost else 0.0
        return min(1.0, max(TRAILING, 6 * pace**2))

    return [weight(each) for each in contenders]


def next_turn(contenders: list[Contender], shares: list[float]) -> tuple[Contender, int]:
    """Run one step of the contender that is owed most, and give its work. One that ends is taken off the list."""
    chosen = max(
        (each for each, share in zip(contenders, shares, strict=True) if share), key=lambda x: x.credit
    )
    work = chosen.take_turn()
    for each, share in zip(contenders, shares, strict=True):
        each.credit += ((work or 0) + 20_000) * (share / sum(shares) - (each is chosen))
    if work is None:
        contenders.remove(chosen)
    return chosen, work or 0
