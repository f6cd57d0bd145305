"""Everything in order: the five bounds, annealing, LD′ and LD, and then the exact search."""

import math
from collections.abc import Callable, Iterator

from qsapviz.lower_bounds import Bounds, Lagrangean, lagrangean
from qsapviz.lower_bounds.clock import Clock, Stop
from qsapviz.lower_bounds.lagrangean_ascent import compile_lagrangean
from qsapviz.model import InputError, Instance, Ints, cost_of
from qsapviz.search.bounds.paper import compile_bounds, first_bounds
from qsapviz.search.bounds.rounding import rounded_up
from qsapviz.search.exact.branching import Search, least_labels
from qsapviz.search.exact.toulbar2 import MISSING, run_toulbar2, toulbar2_available
from qsapviz.search.mappings.annealing import FIRST_RUN, Annealer, compile_annealing
from qsapviz.search.results import ALL_BOUND_NAMES, History, Progress, SearchResult, Solution

ENGINES = {"builtin": "the built-in branch and bound", "toulbar2": "toulbar2, in a child process"}
STAGES = {
    "bounds": "Computing the five bounds",
    "annealing": "Annealing",
    "lagrangean": "Raising LD′ and LD",
    "search": "Searching",
    "done": "Done",
}

# The most that each stage may take of the time that is left when it begins.
BOUNDS_SHARE, ANNEALING_SHARE, LAGRANGEAN_SHARE = 0.7, 0.3, 0.5
FIRST_ANNEALING_WORK = 2_000_000  # rough nanoseconds
SECOND_SEARCH_AFTER, SECOND_SEARCH_SHARE = 100_000_000, 1.0  # of the main search's work
MOST_MULTIPLIERS = 5_000_000


def solve(
    instance: Instance,
    time_limit: float | None = 10.0,
    seed: int = 0,
    engine: str = "builtin",
    *,
    stop: Stop | None = None,
    report: Callable[[Solution], None] | None = None,
) -> Solution:
    """The best mapping and lower bound found within ``time_limit`` seconds (None for no limit).

    ``stop`` is polled often and ends the run with what it has. ``report`` gets the solution so far at each
    stage and a few times a second. Compiling, on first use, counts neither in the limit nor in ``seconds``.
    """
    if engine not in ENGINES:
        raise InputError(f"Unknown engine '{engine}'. Choose from {', '.join(ENGINES)}.")
    if engine == "toulbar2" and not toulbar2_available():
        raise InputError(MISSING)
    if seed < 0:
        raise InputError("The seed must be at least 0.")
    run = _Solver(instance, seed, engine, Clock(time_limit, stop), report)
    if not run.bound().reducible:
        run.anneal()
        run.decompose()
        if engine == "toulbar2":
            run.hand_over()
        else:
            run.branch()
    run.stage = "done"
    return run.solution()


class _Solver:
    """The stages, and the best that they have found between them."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        engine: str,
        clock: Clock,
        report: Callable[[Solution], None] | None,
    ) -> None:
        self.instance, self.graph, self.seed, self.engine = instance, instance.graph, seed, engine
        self.clock, self.report, self.stage = clock, report, "bounds"
        self.lower_bound, self.cost = least_labels(self.graph), math.inf
        self.mapping: Ints | None = None
        self.history = History()
        self.five: Bounds | None = None
        self.decomposition: Lagrangean | None = None
        self.annealer: Annealer | None = None
        self.search: Search | None = None
        self.handed_over: SearchResult | None = None
        self._exact: tuple[Ints | None, float] = (None, math.inf)

    def bound(self) -> Bounds:
        self._begin("bounds")
        self.clock.excluding(compile_bounds)
        self.five = five = first_bounds(self.graph, self._share(BOUNDS_SHARE))
        for bound in five.details.values():
            self._note(bound.value, bound.mapping)
        if five.reducible:
            self.lower_bound = self.cost
        return five

    def anneal(self) -> None:
        if self.lower_bound == math.inf or not self._begin("annealing", compile_annealing):
            return
        self.annealer = annealer = Annealer(self.graph, self.seed)
        clock = self._share(ANNEALING_SHARE)
        sweeps = max(FIRST_RUN, FIRST_ANNEALING_WORK // annealer.sweep_work)
        if self.mapping is not None:
            annealer.polish(self.mapping)
        self._anneal(annealer, sweeps, clock)

    def decompose(self) -> None:
        assert self.five is not None
        red_p = self.five.details["red_p"]
        if red_p.value is None or len(red_p.parts) * self.graph.u.size > MOST_MULTIPLIERS:
            return
        if self.lower_bound == math.inf or not self._begin("lagrangean", compile_lagrangean):
            return

        def follow(so_far: Lagrangean) -> None:
            self.decomposition = so_far
            self._note(so_far.ld.value, so_far.mapping)

        limit = LAGRANGEAN_SHARE * self.clock.remaining
        follow(
            lagrangean(
                self.graph,
                red_p.parts,
                time_limit=limit,
                partition_bound=red_p.value,
                stop=self.clock.expired,
                report=follow,
            )
        )

    def branch(self) -> None:
        """Search, with runs of annealing in between. Estimated work and not the clock decides the turns."""
        if self.lower_bound >= self.cost or not self._begin("search"):
            return
        self.search = search = Search(self.graph, "dual", self.clock)
        annealer, before, credit, worked = self.annealer, self.lower_bound, 0.0, 0
        assert annealer is not None
        if self.mapping is not None:
            search.offer(self.mapping)
        second = self._second_search(search)
        for _ in search.steps:
            self._note(search.lower_bound, search.mapping)
            next(second, None)
            if self.lower_bound >= self.cost or self.clock.expired():
                return
            # Until the search has overtaken the other bounds, a better mapping is the likelier gain.
            credit += (search.work - worked) * (0.15 if search.lower_bound > before else 1.0)
            worked = search.work
            if credit >= annealer.next_run * annealer.sweep_work:
                credit -= annealer.next_run * annealer.sweep_work
                self._anneal(annealer, annealer.next_run, self.clock)
                if self.mapping is not None and self.cost < search.cost:
                    search.offer(self.mapping)

    def _second_search(self, main: Search) -> Iterator[None]:
        """Where no proof comes soon, the paper's bounds often raise the lower bound faster than dual ascent.

        A search that prunes with the better of them gets a share of the work until the main one overtakes it.
        """
        known = {key: x for key in ("red_p", "li_red") if self.five and (x := self.five[key]) is not None}
        while main.work < SECOND_SEARCH_AFTER:
            yield
        if not known:
            return
        second = Search(self.graph, max(known, key=known.__getitem__), self.clock)
        if self.mapping is not None:
            second.offer(self.mapping)
        for _ in second.steps:
            self._note(second.lower_bound, second.mapping)
            if second.nodes > self.graph.p and second.lower_bound <= main.lower_bound:
                return
            if self.lower_bound >= self.cost or self.clock.expired():
                return
            while second.work > SECOND_SEARCH_SHARE * (main.work - SECOND_SEARCH_AFTER):
                yield

    def hand_over(self) -> None:
        if not self._begin("search"):
            return

        def follow(so_far: SearchResult) -> None:
            self.handed_over = so_far
            self._note(so_far.lower_bound, so_far.mapping)

        limit, stop = self.clock.remaining, self.clock.expired
        follow(run_toulbar2(self.graph, time_limit=limit, seed=self.seed, stop=stop, report=follow))

    def solution(self) -> Solution:
        indices, names = self.mapping, None
        if indices is not None:
            processors = (self.instance.processors[r] for r in indices.tolist())
            names = dict(zip(self.instance.processes, processors, strict=True))
            if self._exact[0] is not indices:
                self._exact = indices, cost_of(self.instance, indices).total
        cost = self._exact[1]
        lower_bound = cost if self.lower_bound >= self.cost else min(self.lower_bound, cost)
        seconds = self.clock.seconds
        return Solution(
            bounds=self._bounds(cost),
            lower_bound=lower_bound,
            cost=cost,
            mapping=names,
            indices=None if indices is None else indices.copy(),
            reducible=self.five is not None and self.five.reducible,
            seconds=seconds,
            engine=self.engine,
            stage=self.stage,
            stopped=self.clock.stopped,
            history=self.history.until(Progress(seconds, self._nodes(), lower_bound, cost)),
            five=self.five,
            lagrangean=self.decomposition,
            annealing=self.annealer.result() if self.annealer else None,
            search=self.search.result() if self.search else self.handed_over,
        )

    def _bounds(self, cost: float) -> dict[str, float | None]:
        bounds: dict[str, float | None] = dict.fromkeys(ALL_BOUND_NAMES) | dict(self.five or {})
        red_p = bounds["red_p"]
        if red_p is not None and self.decomposition:
            # Rounding error can carry a bound that meets the optimum a hair past it.
            for key, ascent in (("ld_prime", self.decomposition.ld_prime), ("ld", self.decomposition.ld)):
                bounds[key] = max(red_p, min(ascent.value, cost))
        elif self.stage == "done":
            bounds["ld_prime"] = bounds["ld"] = red_p  # their value with every multiplier 0
        return bounds

    def _anneal(self, annealer: Annealer, sweeps: int, clock: Clock) -> None:
        self._note(None, annealer.mapping)
        for _ in annealer.run(sweeps, clock):
            self._note(None, annealer.mapping if annealer.cost < self.cost else None)

    def _begin(self, stage: str, compile_kernels: Callable[[], None] | None = None) -> bool:
        """Announce a stage and get it ready, unless the run is over."""
        if self.clock.expired():
            return False
        self.stage = stage
        if self.report:
            self.report(self.solution())
        if compile_kernels:
            self.clock.excluding(compile_kernels)
        return True

    def _share(self, share: float) -> Clock:
        return Clock(share * self.clock.remaining, self.clock.expired)

    def _nodes(self) -> int:
        searching = self.search or self.handed_over
        return searching.nodes if searching else 0

    def _note(self, bound: float | None, mapping: Ints | None) -> None:
        """Take in a valid lower bound and a mapping, and report if it is time to."""
        if bound is not None:
            self.lower_bound = max(self.lower_bound, rounded_up(self.graph, bound))
        if mapping is not None and (cost := self.graph.cost(mapping)) < self.cost:
            self.mapping, self.cost = mapping, cost
        if self.mapping is not None and self.graph.meets(self.mapping, self.lower_bound):
            self.lower_bound = self.cost
        self.history.note(Progress(self.clock.seconds, self._nodes(), self.lower_bound, self.cost))
        if self.report and self.clock.report_due():
            self.report(self.solution())
