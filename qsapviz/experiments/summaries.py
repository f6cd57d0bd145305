"""What a sweep's results say: each bound's share of the best known cost, and the winners on the map."""

import math
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from qsapviz.experiments.beyond import BEYOND
from qsapviz.experiments.sweeps import MAP, SWEEP
from qsapviz.experiments.trials import BEST, FIVE, NAMES, Result, Spread, spread


class Winner(NamedTuple):
    """The bounds with the highest mean, simplest first. One alone has a lead, in per cent, over the next."""

    bounds: tuple[str, ...]
    lead: float | None


@dataclass(frozen=True, eq=False)
class Point:
    """The results at one value of a sweep, or in one cell of the map, in the order of their seeds.

    A bound is set against the best known cost as a share of it. That means nothing for a cost of 0 or less, so a
    sweep that has one goes ``by_difference`` throughout.
    """

    part: str
    x: float
    p: int
    results: tuple[Result, ...]
    by_difference: bool = False

    @property
    def unit(self) -> str:
        return "" if self.by_difference else "%"

    @property
    def bounds(self) -> list[str]:
        return [key for key in self.results[0].trial.methods if key in NAMES]

    @property
    def seeds(self) -> list[int]:
        return [result.trial.case.seed for result in self.results]

    def qualities(self, key: str) -> list[float | None]:
        """For each result, the bound against the best known cost."""
        return [r.difference(key) if self.by_difference else r.share(key) for r in self.results]

    def quality(self, key: str) -> Spread | None:
        return spread(self.qualities(key))

    def seconds(self, key: str) -> float:
        return math.fsum(result.seconds[key] for result in self.results) / len(self.results)

    def typical(self, key: str) -> int:
        """Which of the results has the quality, or on the map the value, nearest to this bound's mean."""
        figures = self.qualities(key) if self.part == SWEEP else [r.values[key] for r in self.results]
        middle = spread(figures)
        away = [math.inf if x is None or middle is None else abs(x - middle.mean) for x in figures]
        return away.index(min(away))

    @property
    def winner(self) -> Winner | None:
        """Among the bounds that apply to every instance here, infeasible instances apart; None if all are."""
        feasible = [r for r in self.results if math.inf not in r.values.values()]
        spreads = {key: spread(result.values[key] for result in feasible) for key in FIVE}
        means = {
            key: found.mean for key, found in spreads.items() if found and found.instances == len(feasible)
        }
        if not means:
            return None
        top = max(means.values())
        bounds = tuple(key for key, mean in means.items() if math.isclose(mean, top, rel_tol=1e-9))
        second = max((mean for key, mean in means.items() if key not in bounds), default=0.0)
        return Winner(bounds, 100 * (top / second - 1) if second > 0 and len(bounds) == 1 else None)


def points(results: Iterable[Result]) -> list[Point]:
    """The sweep's points by value, and then the map's cells by density and p."""
    groups: dict[tuple[bool, float, int], list[Result]] = defaultdict(list)
    for result in results:
        trial = result.trial
        groups[trial.part == MAP, trial.x or 0.0, trial.case.p].append(result)
    every = (result for group in groups.values() for result in group)
    by_difference = any(r.share("red_p") is None and r.difference("red_p") is not None for r in every)
    return [
        Point(
            MAP if on_map else SWEEP,
            x,
            p,
            tuple(sorted(group, key=lambda result: result.trial.case.seed)),
            by_difference,
        )
        for (on_map, x, p), group in sorted(groups.items())
    ]


def too_large(found: Iterable[Point]) -> dict[str, int]:
    """For each bound from beyond the paper, how many instances did not fit its memory, if any."""
    results = [result for point in found for result in point.results]
    counts = {key: sum(result.values.get(key, 0) is None for result in results) for key in BEYOND}
    return {key: count for key, count in counts.items() if count}


def without_mapping(found: Iterable[Point]) -> int:
    """How many of the sweep's instances have no best known cost to set a bound against."""
    return sum(r.values[BEST] == math.inf for point in found if point.part == SWEEP for r in point.results)
