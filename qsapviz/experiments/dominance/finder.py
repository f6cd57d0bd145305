"""The finder: a small instance on which one bound exceeds another.

It climbs from random instances, the smallest shapes first, by changing a few numbers at a time for as long as the
margin between the two does not fall. What it finds it shrinks, for as long as the claim holds. Work is counted and
not timed, so a seed repeats unless the time limit cuts the run short.
"""

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field, replace
from itertools import cycle, islice
from numbers import Integral
from random import Random

from qsapviz.experiments.dominance import sentences
from qsapviz.experiments.dominance.candidates import Candidate
from qsapviz.experiments.dominance.claims import Claim
from qsapviz.experiments.dominance.exact import ExactValues
from qsapviz.experiments.dominance.kind import Kind, Shape
from qsapviz.experiments.dominance.laws import MAPPED, NAMES, Condition, proof
from qsapviz.experiments.own_bounds import GivenBounds, named_bounds
from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.lower_bounds.lagrangean_ascent import compile_lagrangean
from qsapviz.model import InputError, Instance

TIME_LIMIT = 10.0
#: A climb ends when, for each of its numbers, so many changes in a row have gained nothing.
CLIMB_PATIENCE = 3
#: This share of its trials are drawn afresh. Where the two bounds tie all around, small changes lead nowhere.
FRESH_SHARE = 0.3
#: Shrinking ends after so many trades in a row that gain nothing.
SHRINK_PATIENCE = 120
#: The k-th smallest size gets climbs in proportion to k to the power of minus this.
SMALL_FIRST = 1.5
#: A user's function that fails on so many instances, and works on none, is given up.
MOST_FAILURES = 500
#: After a find, shapes with fewer processes or processors get so many more climbs.
SMALLER_CLIMBS = 16
#: The search for the widest ratio ends after so many climbs that gain nothing, or at this share of the time.
WIDEST_PATIENCE, WIDEST_SHARE = 40, 0.85
#: The size at which it looks, unless one is given.
WIDEST_PROCESSES, WIDEST_PROCESSORS = 4, 3


@dataclass(frozen=True, eq=False)
class Finding:
    """The answer to the claim that ``higher`` exceeds ``lower``, with the ``reason`` in words.

    If it is ``found``, ``values`` has the exact values on ``instance``. If it is neither found nor ``impossible``,
    nothing is proved. ``tried`` counts the instances that were judged.
    """

    higher: str
    lower: str
    reason: str
    instance: Instance | None = None
    impossible: bool = False
    values: dict[str, float | None] = field(default_factory=dict)
    tried: int = 0
    seconds: float = 0.0

    @property
    def claim(self) -> str:
        return f"{self.higher} > {self.lower}"

    @property
    def found(self) -> bool:
        return self.instance is not None

    @property
    def ratio(self) -> float | None:
        """The higher value over the lower, if that is above 0."""
        higher, lower = self.values.get(self.higher), self.values.get(self.lower)
        return higher / lower if higher is not None and lower is not None and lower > 0 else None

    def __str__(self) -> str:
        return self.reason


def find(
    text: str,
    kind: Kind | None = None,
    *,
    own: GivenBounds | None = None,
    widest: bool = False,
    seed: int = 0,
    time_limit: float | None = TIME_LIMIT,
    stop: Stop | None = None,
    report: Callable[[int], None] | None = None,
) -> Finding:
    """Settle a claim such as ``"tree > li_red"``. ``report`` hears how many instances have been tried."""
    claim = Claim.read(text, named_bounds(own, taken=NAMES))
    if not isinstance(seed, Integral) or seed < 0:
        raise InputError(f"The seed must be a whole number from 0 up, not {seed}.")
    kind = _kind_for(claim, kind or Kind(), widest)
    claim.clock = clock = Clock(time_limit, stop)
    if (chain := proof(claim.higher, claim.lower, kind.conditions())) is not None:
        return Finding(*claim.keys, sentences.impossible(claim, chain), impossible=True)

    search = _Search(claim, kind, Random(int(seed)), report)
    run = search.widest if widest else search.smallest
    with suppress(Interrupted):
        clock.excluding(lambda: _load_solver(claim, kind))
        run()
    if search.best is None:
        if claim.failures and claim.failures == claim.judged and not clock.stopped:
            raise InputError(f"No instance could be judged: {claim.failure}.")
        reason = sentences.none_found(claim, search.largest, clock.seconds)
        return Finding(*claim.keys, reason, tried=claim.judged, seconds=clock.seconds)

    instance = search.best.instance(drawn=True)
    exact = ExactValues(instance.graph)
    values = {key: exact[key] for key in MAPPED} | dict(zip(claim.keys, search.values, strict=True))
    headline = sentences.headline(claim, search.values)
    instance = replace(instance, name=sentences.title(claim), description=f"{headline}.")
    reason = sentences.found(claim, instance, search.values, widest, search.unbounded, clock.expired())
    return Finding(*claim.keys, reason, instance, False, values, claim.judged, clock.seconds)


def is_impossible(text: str, kind: Kind) -> bool:
    """Whether ``find`` answers this claim about the bounds of the map with a proof, and so at once."""
    return proof(*Claim.read(text, {}).keys, kind.conditions()) is not None


def _kind_for(claim: Claim, kind: Kind, widest: bool) -> Kind:
    """The kind as the claim needs it: Priced is a bound only where there are capacities."""
    kind = replace(kind, capacitated="priced" in claim.keys)
    if kind.capacitated and "wide" in claim.keys:
        raise InputError("Priced needs capacities and Wide takes none, so no instance has both.")
    if Condition.NO_NEGATIVE_ARC not in kind.conditions() and {"tree", "red"} & set(claim.keys):
        raise InputError(
            "A negative same-processor distance makes arc costs negative, where Tree and Red do not apply."
        )
    if widest:
        processors = WIDEST_PROCESSORS if kind.processors is None else kind.processors
        return replace(kind, processes=kind.processes or WIDEST_PROCESSES, processors=processors)
    return kind


def _load_solver(claim: Claim, kind: Kind) -> None:
    """Compile or load all that the search will call, which is start-up and not searching."""
    k4 = Candidate.drawn(Kind(capacitated=kind.capacitated), Shape(4, 2, "flows"), Random(0))
    exact = ExactValues(k4.instance().graph)
    for key in {*MAPPED, *claim.keys} - claim.own.keys():
        exact[key]
    if {"ld", "ld_prime"} & set(claim.keys):
        compile_lagrangean()


class _Search:
    """``best`` bears out the claim at every moment, so the clock may end the search anywhere."""

    def __init__(self, claim: Claim, kind: Kind, rng: Random, report: Callable[[int], None] | None) -> None:
        self.claim, self.kind, self.rng, self.report = claim, kind, rng, report
        self.shapes = [x for x in kind.shapes() if proof(*claim.keys, kind.conditions(x.n, x.p)) is None]
        self.best: Candidate | None = None
        self.values = math.nan, math.nan
        #: The most processes and processors that were tried.
        self.largest = 0, 0
        #: Whether the claim held on an instance where the lower value was 0 or less.
        self.unbounded = False

    def smallest(self) -> None:
        for shape in _smallest_most_often(self.shapes, self.rng):
            if self._climb_to_claim(shape):
                break
        while True:
            self._shrink(self._take)
            n, p = self._best.n, self._best.p
            smaller = [x for x in self.shapes if x.n <= n and x.p <= p and (x.n, x.p) != (n, p)]
            if not any(map(self._climb_to_claim, islice(cycle(smaller), SMALLER_CLIMBS))):
                return

    def widest(self) -> None:
        clock, ratio, idle = self.claim.clock, 1.0, 0
        for shape in cycle(self.shapes):
            for candidate, (reached, value) in self._climb(shape, self._ratio):
                if reached and value > ratio and self._take(candidate):
                    ratio, idle = value, 0
            idle += 1
            enough = idle > WIDEST_PATIENCE or clock.seconds > WIDEST_SHARE * clock.limit
            if enough and self.best:
                break
            if enough and self.unbounded:  # the claim holds, but never with a ratio
                return self.smallest()
        self._shrink(
            lambda candidate: self._ratio(candidate.instance()) >= (True, ratio) and self._take(candidate)
        )

    def _ratio(self, instance: Instance) -> tuple[bool, float]:
        """Whether the claim holds with a lower value above 0, and the ratio."""
        self._pause()
        higher, lower = self.claim.values(instance) or (-math.inf, 0.0)
        holds = self.claim.is_clear(higher - lower)
        self.unbounded |= holds and lower <= 0
        return (holds, higher / lower) if lower > 0 else (False, -math.inf)

    def _climb_to_claim(self, shape: Shape) -> bool:
        steps = self._climb(shape, self.claim.progress)
        return any(self.claim.is_clear(margin) and self._take(candidate) for candidate, (_, margin) in steps)

    def _climb(
        self, shape: Shape, judge: Callable[[Instance], tuple[bool, float]]
    ) -> Iterator[tuple[Candidate, tuple[bool, float]]]:
        """From a random candidate: each one that is judged no worse than the last, with its score."""
        self.largest = max(self.largest[0], shape.n), max(self.largest[1], shape.p)
        current = trial = Candidate.drawn(self.kind, shape, self.rng)
        score, idle = (False, -math.inf), 0
        patience = CLIMB_PATIENCE * len(current.cells())
        while idle < patience:
            self._pause()
            reached = judge(trial.instance())
            if reached[1] == -math.inf == score[1]:  # no value: changing a few numbers will seldom help
                return
            idle = 0 if reached > score else idle + 1
            if reached >= score:
                current, score = trial, reached
                yield current, score
            afresh = self.rng.random() < FRESH_SHARE
            trial = Candidate.drawn(self.kind, shape, self.rng) if afresh else current.changed(self.rng)

    def _take(self, candidate: Candidate) -> bool:
        """Make it the best, if it bears out the claim."""
        self._pause()
        if (values := self.claim.borne_out(candidate.instance())) is None:
            return False
        self.best, self.values = candidate, values
        return True

    def _shrink(self, take: Callable[[Candidate], bool]) -> None:
        """Bold moves, then one number at a time, and then trades, until none of them makes ``best`` smaller."""

        def take_smaller(candidates: Iterable[Candidate]) -> bool:
            return any(x.size < self._best.size and take(x) for x in candidates)

        def trade() -> bool:
            size, traded = self._best.size, self._best.traded(self.rng)
            return traded.size <= size and take(traded) and traded.size < size

        while True:
            size = self._best.size
            while take_smaller(self._best.smaller()):
                pass
            for cell in sorted(self._best.cells(), key=self._best.number, reverse=True):
                take_smaller(self._best.lowered(cell))
            if self._best.size == size and not any(trade() for _ in range(SHRINK_PATIENCE)):
                return

    @property
    def _best(self) -> Candidate:
        assert self.best is not None
        return self.best

    def _pause(self) -> None:
        self.claim.clock.check()
        if self.claim.failures == self.claim.judged >= MOST_FAILURES:
            raise Interrupted
        if self.report and self.claim.clock.report_due():
            self.report(self.claim.judged)


def _smallest_most_often(shapes: Sequence[Shape], rng: Random) -> Iterator[Shape]:
    """Those of the smallest size in turn, and then shapes at random for ever."""
    sizes = list(dict.fromkeys((shape.n, shape.p) for shape in shapes))
    ranks = [1 + sizes.index((shape.n, shape.p)) for shape in shapes]
    yield from shapes[: ranks.count(1)]
    while True:
        yield from rng.choices(shapes, [rank**-SMALL_FIRST for rank in ranks])
