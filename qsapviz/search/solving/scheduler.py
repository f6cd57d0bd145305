"""Runs a portfolio of methods on one record: first each one's opening, and then all of them in turns.

The methods that raise the lower bound compete. A search's bound rises about evenly with the logarithm of its work, so
each one's own history says where it is heading. The one heading highest leads, and another gets more the faster it is
closing its own gap, since it may yet end in a proof. The movers, which look for mappings, get a share beside them.

Only estimated work counts, never the clock, so a seed repeats. The numbers are in ``tuning.py``.
"""

import math
from bisect import bisect_right
from collections.abc import Generator, Iterator, Sequence
from contextlib import suppress

from qsapviz.lower_bounds.clock import Clock, Interrupted
from qsapviz.model import Ints
from qsapviz.search.budget import finish
from qsapviz.search.method import Steps, Task
from qsapviz.search.record import Record, Result
from qsapviz.search.solving.precompiling import compiled_aside
from qsapviz.search.solving.registry import Row
from qsapviz.search.tuning import TUNING
from qsapviz.search.workers import awaited


class Scheduler:
    """``record`` is valid whenever ``run`` pauses. ``full_record`` adds the results that are under way."""

    def __init__(self, task: Task, rows: Sequence[Row], keys: frozenset[str], record: Record) -> None:
        self.task, self.clock, self.rows, self.keys, self.record = task, task.clock, rows, keys, record
        self.work = 0
        self._started: dict[Row, _Running] = {}

    @property
    def nodes(self) -> int:
        return sum(each.method.nodes for each in self._started.values())

    def full_record(self) -> Record:
        return self.record.reported(
            *(result for each in self._started.values() for result in self._results(each))
        )

    def run(self) -> Generator[str, None, None]:
        """Yields the stage: that of the method which has most of the work."""
        try:
            with suppress(Interrupted):
                yield from self._openings()
                yield from self._turns()
        finally:
            self.task.workers.close()
            for each in self._started.values():
                each.steps.close()

    def _start(self, row: Row) -> "_Running":
        if row not in self._started:
            self._started[row] = _Running(row, self.task)
        return self._started[row]

    def _results(self, running: "_Running") -> list[Result]:
        return [result for result in running.method.results() if result.key in self.keys]

    def _openings(self) -> Iterator[str]:
        others_bound = any(row.turns and row.bounds for row in self.rows)
        for k, row in enumerate(row for row in self.rows if row.opening):
            # The first gives a mapping even with no time at all, and a bound is shown even after a proof.
            if k and (self.clock.expired() or (self.record.settled and not row.bounds)):
                continue
            yield row.stage
            running = self._start(row)
            self._prepare(running)
            share = row.opening if others_bound or not row.bounds else 1.0
            clock = Clock(share * self.clock.remaining, self.clock.expired)
            for _ in running.method.opening(clock, self.record):
                self._collect(running)
                yield row.stage
            self.record = self.record.reported(*self._results(running))

    def _turns(self) -> Iterator[str]:
        rows = [row for row in self.rows if row.turns]
        if self._finished(rows) or self.clock.expired():
            return
        running = [self._start(row) for row in rows]
        while not (self._finished([each.row for each in running]) or self.clock.expired()):
            weights = self._weights(running)
            yield max(running, key=weights.__getitem__).row.stage
            owed = sorted(running, key=lambda each: (weights[each] > 0, each.credit), reverse=True)
            done = self._round(self._team(owed, weights))
            total = sum(done.values())
            self.work += total
            for each in running:
                each.credit += total * weights[each] / sum(weights.values()) - done.get(each, 0)
                if (
                    each in done and each is not owed[0]
                ):  # a core that would have been idle puts nobody in debt
                    each.credit = max(each.credit, -done[each])
            running = [each for each in running if not each.ended]

    def _finished(self, rows: list[Row]) -> bool:
        """A proof ends a search. With no search, bounds were asked for by name, and each runs to its end."""
        if any(row.bounds for row in rows):
            return self.record.settled and self.task.searching
        endless = self.clock.limit == math.inf
        return not rows or self.record.settled or (endless and self.work >= TUNING.last_work)

    def _team(self, owed: list["_Running"], weights: dict["_Running", float]) -> dict["_Running", float]:
        """Who works in the next round, and for how much work at least. The first stays on this thread."""
        chosen, spare = owed[0], self.task.workers.count - 1
        if not spare or self.work < TUNING.serial_work or chosen.method.parallel:
            return {chosen: 0}
        search = max((each for each in owed if each.method.parallel), key=weights.__getitem__, default=None)
        if search and weights[search] >= TUNING.hopeful_weight * weights[chosen]:
            return {search: spare * TUNING.round_work, chosen: TUNING.round_work}
        beside = [each for each in owed[1:] if not each.method.parallel][:spare]
        return {chosen: TUNING.round_work} | dict.fromkeys(beside, TUNING.spare_share * TUNING.round_work)

    def _round(self, team: dict["_Running", float]) -> dict["_Running", int]:
        """Give each its turn, all at the same time. Returns their work."""
        before, (first, *others) = {each: each.work for each in team}, team
        for each in team:
            self._prepare(each)
        futures = [self.task.workers.start(each.turn(team[each])) for each in others]
        finish(first.turn(team[first]))
        for future in futures:
            awaited(future, self.clock)
        for each in team:
            self._collect(each)
        return {each: each.work - before[each] + TUNING.turn_work for each in team}

    def _prepare(self, running: "_Running") -> None:
        """Kernels are compiled when their method's first turn comes, which on most instances it never does."""
        method, mapping = running.method, self.record.mapping
        if not running.compiled:
            with compiled_aside(lambda: self.clock.expired() and self.clock.stopped, first=running.row.id):
                self.clock.excluding(lambda: method.compile(method.graph))
            running.compiled = True
        if mapping is not None and mapping is not running.given:
            running.given = mapping
            method.offer(self.task.presolved.restricted(mapping) if method.presolves else mapping)
            # The reductions may have improved it, and then it is worth taking back.
            running.taken = method.record.mapping if method.record.cost >= self.record.cost else None

    def _collect(self, running: "_Running") -> None:
        """Take what a method has found into the record."""
        method, own = running.method, running.method.record
        found = None if own.mapping is running.taken else method.whole(own.mapping)
        running.taken, self.record = own.mapping, self.record.offered(found, own.lower_bound, running.row.id)
        # A proof on the presolved graph is one for the whole, however the two sums were rounded.
        if own.settled:
            self.record = self.record.proved(running.row.id)

    def _weights(self, running: list["_Running"]) -> dict["_Running", float]:
        """Each one's share of the work, beside the leader's 1."""
        bounding, record = [each for each in running if each.row.bounds], self.record
        # Where a bound is ruled out the instance is large. Its time goes to the movers, and to the other bounds
        # until each has shown where it is heading.
        ruled_out = any(each.ended and not each.rises for each in self._started.values() if each.row.bounds)
        on_trial = [each for each in bounding if each.on_trial or (ruled_out and len(each.rises) < 2)]
        certain = [each for each in bounding if each.method.certain]
        weights = {each: 0.0 if each in on_trial else each.weight_behind(record.cost) for each in bounding}
        movers = 1.0 if ruled_out else TUNING.movers_weight
        if certain or on_trial:
            weights[(certain or on_trial)[0]] = 1.0
        elif bounding:
            leader = max(bounding, key=lambda each: sum(each.outlook()))
            weights[leader] = 1.0
            gain, gap = sum(leader.outlook()) - record.lower_bound, record.cost - record.lower_bound
            if gain < TUNING.stalled_gain * gap:
                movers = 1.0
        return {each: weights.get(each, movers * each.row.weight) for each in running}


class _Running:
    """A method, with the work that it has had and the ``credit`` that it is owed."""

    def __init__(self, row: Row, task: Task) -> None:
        self.row, self.method = row, row.method(task)
        self.steps, self.compiled = self.method.steps(), False
        self.work, self.credit, self.ended = 0, 0.0, False
        #: The incumbent that it was last given, and its own mapping that was last taken.
        self.given: Ints | None = None
        self.taken: Ints | None = None
        #: Its work and its bound, each time that rose.
        self.rises: list[tuple[int, float]] = []

    @property
    def on_trial(self) -> bool:
        return self.work < self.method.trial_work()

    def turn(self, least_work: float) -> Steps:
        """One step, or as many as make up this work."""
        goal = self.work + least_work
        while True:
            work = next(self.steps, None)
            self.work, self.ended = self.work + (work or 0), work is None
            if (bound := self.method.record.lower_bound) > (self.rises[-1][1] if self.rises else -math.inf):
                self.rises.append((self.work, bound))
            yield work or 0
            if self.ended or self.work >= goal or self.method.record.settled:
                return
            goal -= TUNING.turn_work

    def outlook(self) -> tuple[float, float]:
        """Its bound, and how much that is expected to rise. A diminishing one is judged by its last doubling alone."""
        if not self.rises or self.rises[-1][1] == math.inf:
            return self.method.record.lower_bound, 0.0
        span, share = (2, 0.5) if self.method.diminishing else (TUNING.horizon, 1.0)
        earlier = self.rises[max(0, bisect_right(self.rises, (self.work // span, math.inf)) - 1)]
        return self.rises[-1][1], share * (self.rises[-1][1] - earlier[1])

    def weight_behind(self, cost: float) -> float:
        bound, rise = self.outlook()
        pace = rise / (cost - bound) if rise and bound < cost else 0.0
        hopeful = self.method.hopeful and self.work < TUNING.hopeful_work
        least = TUNING.hopeful_weight if hopeful else TUNING.least_weight
        return min(1.0, max(least, TUNING.pace_weight * pace**2))
