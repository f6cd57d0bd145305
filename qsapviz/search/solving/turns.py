"""Whose turn it is. The methods that raise the lower bound compete, and the most promising gets most work.

A search's bound rises about evenly with the logarithm of its work, so each one's own record says where it
would be if it had much more. Only estimated work counts, never the clock, so a seed repeats.
"""

import math
from bisect import bisect_right
from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

#: The first contender runs alone for this much work: it proves most small instances in less.
HEAD_START = 100_000_000
#: Promise is judged at this many times all the work so far.
HORIZON = 4
#: Weights beside the leader's 1: for one that promises a proof, one that would pass the bound, and the rest.
PROVING, PASSING, TRAILING = 0.5, 0.2, 0.03


@dataclass(eq=False)
class Contender:
    """``steps`` yields work. It is not judged before it has had ``youth`` of it.

    ``bound`` is None for the one that looks for mappings. ``certain`` says that a proof is only a matter of time.
    """

    key: str
    steps: Iterator[int]
    bound: Callable[[], float] | None = None
    youth: int = 0
    certain: Callable[[], bool] = lambda: False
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

    def promise(self, horizon: float) -> float:
        """Its bound after that much work, if it keeps rising as it has since a quarter of its work."""
        if self.certain():
            return math.inf
        if not self._record:
            return -math.inf
        now = self._record[-1][1]
        then = self._record[max(0, bisect_right(self._record, (self.work // 4, math.inf)) - 1)][1]
        return now + (now - then) * math.log(horizon / (self.work + 1), 4) if now < math.inf else now


def weights(contenders: list[Contender], lower_bound: float, cost: float, fresh: bool) -> list[float]:
    """Each one's share of the work. ``fresh`` says that the best mapping is a recent find."""
    total = sum(each.work for each in contenders)
    bounding = [each for each in contenders if each.bound]
    young = [each for each in bounding if each.work < each.youth]
    promises = {each: each.promise(HORIZON * (total + HEAD_START)) for each in bounding if each not in young}
    leader = max(promises, key=promises.__getitem__, default=None)
    proving = leader is not None and promises[leader] >= cost
    rising = leader is not None and promises[leader] - lower_bound > 0.05 * (cost - lower_bound)

    def weight(each: Contender) -> float:
        if not each.bound:
            return (0.4 if fresh else 0.1) if young or rising else 1.0
        if total < HEAD_START:
            return float(each is bounding[0])
        if each in young:
            return 0.0 if each is not young[0] else PASSING if proving else 1.0
        if each is leader and (proving or not young):
            return 1.0
        if young or promises[each] <= lower_bound:
            return TRAILING
        return PROVING if promises[each] >= cost else PASSING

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
