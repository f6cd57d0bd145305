"""``solve``: the paper's bounds, a first annealing and LD, and then a contest among the long methods."""

import math
from collections.abc import Callable, Iterable
from contextlib import closing, suppress

from qsapviz.lower_bounds import Bounds, Lagrangean, lagrangean
from qsapviz.lower_bounds.clock import Clock, Interrupted, Stop
from qsapviz.lower_bounds.lagrangean_ascent import compile_lagrangean
from qsapviz.model import InputError, Instance, Ints, cost_of
from qsapviz.reduction import remainder
from qsapviz.search.bounds.paper import compile_bounds, first_bounds
from qsapviz.search.bounds.rounding import least_labels, rounded_up
from qsapviz.search.bounds.semidefinite.lifting import lifted_size
from qsapviz.search.bounds.semidefinite.rising import compile_semidefinite, obstacle
from qsapviz.search.bounds.wide.widening import compile_wide
from qsapviz.search.budget import SOLVE_MEMORY, over_budget
from qsapviz.search.exact.branching import compile_search
from qsapviz.search.exact.toulbar2 import MISSING, run_toulbar2, toulbar2_available
from qsapviz.search.exact.wide_search import compile_wide_search
from qsapviz.search.further import FURTHER
from qsapviz.search.mappings.annealing import FIRST_RUN, Annealer, compile_annealing
from qsapviz.search.mappings.improving import Improver, compile_moves
from qsapviz.search.neighbours import neighbours_bytes
from qsapviz.search.results import ALL_BOUND_NAMES, History, Progress, SearchResult, Solution
from qsapviz.search.solving.contest import Contest
from qsapviz.search.solving.methods import chosen_methods

ENGINES = {"builtin": "the built-in branch and bound", "toulbar2": "toulbar2, in a child process"}
STAGES = {
    "bounds": "Computing the five bounds",
    "annealing": "Annealing",
    "lagrangean": "Raising LD′ and LD",
    "search": "Searching",
    **{key: f"Raising {row.name}" for key, row in FURTHER.items()},
    "done": "Done",
}

# The most that each stage may take of the time that is left when it begins.
BOUNDS_SHARE, ANNEALING_SHARE = 0.7, 0.3
#: LD's share: alone, among the others, and where the semidefinite bound is about to pass it.
LAGRANGEAN_SHARES = 1.0, 0.35, 0.06
FIRST_ANNEALING_WORK = 2_000_000  # rough nanoseconds
MOST_MULTIPLIERS = 5_000_000
_LONG = frozenset({*FURTHER, "annealing", "moves", "search"})


def solve(
    instance: Instance,
    time_limit: float | None = 10.0,
    seed: int = 0,
    engine: str = "builtin",
    *,
    stop: Stop | None = None,
    report: Callable[[Solution], None] | None = None,
    methods: str | Iterable[str] | None = None,
    memory: int = SOLVE_MEMORY,
) -> Solution:
    """The best mapping and lower bound found within ``time_limit`` seconds (None for no limit).

    ``stop`` is polled often and ends the run with what it has. ``report`` gets the solution so far at each
    stage and a few times a second. Compiling, on first use, counts neither in the limit nor in ``seconds``.
    ``methods`` are keys of ``METHODS`` to run alone, and ``memory`` is the bytes that they may take together.
    """
    if engine not in ENGINES:
        raise InputError(f"Unknown engine '{engine}'. Choose from {', '.join(ENGINES)}.")
    if engine == "toulbar2" and not toulbar2_available():
        raise InputError(MISSING)
    if seed < 0:
        raise InputError("The seed must be at least 0.")
    if not memory > 0:
        raise InputError("The memory must be a number of bytes above 0.")
    chosen = chosen_methods(methods)
    handed_over = engine == "toulbar2" and "search" in chosen
    run = _Solver(instance, seed, engine, Clock(time_limit, stop), report, chosen, int(memory))
    run.bound()
    if not (run.reducible and run.done):
        run.anneal()
        run.decompose()
        if handed_over:
            run.hand_over()
        else:
            run.compete()
    run.stage = "done"
    return run.solution()


def compile_solver() -> None:
    """Compile every kernel into Numba's cache on disk, those that are needed soonest first."""
    compilers = compile_bounds, compile_annealing, compile_lagrangean, compile_search
    for compile_kernels in (
        *compilers,
        compile_moves,
        compile_wide,
        compile_wide_search,
        compile_semidefinite,
    ):
        compile_kernels()


class _Solver:
    """The stages, and the best that they have found between them."""

    def __init__(
        self,
        instance: Instance,
        seed: int,
        engine: str,
        clock: Clock,
        report: Callable[[Solution], None] | None,
        methods: frozenset[str],
        memory: int,
    ) -> None:
        self.instance, self.graph, self.seed, self.engine = instance, instance.graph, seed, engine
        self.clock, self.report, self.stage = clock, report, "bounds"
        self.methods, self.memory = methods, memory
        self.lower_bound, self.cost = least_labels(self.graph), math.inf
        self.mapping: Ints | None = None
        self.history, self.reducible = History(), False
        self.skipped: dict[str, str] = {}
        self.five: Bounds | None = None
        self.decomposition: Lagrangean | None = None
        self.annealer: Annealer | None = None
        self.contest: Contest | None = None
        self.handed_over: SearchResult | None = None
        self._exact: tuple[Ints | None, float] = (None, math.inf)

    @property
    def done(self) -> bool:
        """Whether the instance is settled, and no bound from beyond the paper was asked for on its own."""
        asked = "search" not in self.methods and bool(self.methods & FURTHER.keys())
        return self.lower_bound >= self.cost and not asked

    def bound(self) -> None:
        self._begin("bounds")
        self.clock.excluding(compile_bounds)
        if self.methods <= _LONG:
            self.reducible = remainder(self.graph).reducible
            return
        self.five = five = first_bounds(self.graph, self._share(BOUNDS_SHARE))
        self.reducible = five.reducible
        for key, bound in five.details.items():
            if key in self.methods:
                self._note(bound.value, bound.mapping)
        if five.reducible and self.methods & {"red", "red_p", "li_red"}:
            self.lower_bound = self.cost

    def anneal(self) -> None:
        needing = self.methods & {"annealing", "moves", "search"}
        if (needed := 2 * neighbours_bytes(self.graph)) > self.memory:
            reason = over_budget("Its copies of the arcs' labels", needed, self.memory)
            self.skipped |= dict.fromkeys(sorted(needing), reason)
            self.methods -= needing
        if not self.methods & {"annealing", "moves"} or self.lower_bound == math.inf:
            return
        if not self._begin("annealing", compile_annealing):
            return
        self.annealer = annealer = Annealer(self.graph, self.seed)
        if self.mapping is not None:
            annealer.polish(self.mapping)
        self._note(None, annealer.mapping)
        sweeps = max(FIRST_RUN, FIRST_ANNEALING_WORK // annealer.sweep_work) * ("annealing" in self.methods)
        for _ in annealer.run(sweeps, self._share(ANNEALING_SHARE)):
            self._note(None, annealer.mapping if annealer.cost < self.cost else None)

    def decompose(self) -> None:
        if self.five is None or not self.methods & {"ld", "ld_prime"}:
            return
        red_p = self.five.details["red_p"]
        if red_p.value is None or len(red_p.parts) * self.graph.u.size > MOST_MULTIPLIERS:
            return
        if self.lower_bound == math.inf or not self._begin("lagrangean", compile_lagrangean):
            return

        def follow(so_far: Lagrangean) -> None:
            self.decomposition = so_far
            self._note((so_far.ld if "ld" in self.methods else so_far.ld_prime).value, so_far.mapping)

        outdone = self.engine == "builtin" and "sdp" in self.methods
        outdone = outdone and not obstacle(lifted_size(self.graph), self.memory // len(FURTHER), self.clock)
        limit = LAGRANGEAN_SHARES[bool(self.methods & _LONG) + outdone] * self.clock.remaining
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

    def compete(self) -> None:
        if self.done or not self.methods & _LONG or not self._begin("search"):
            return
        improver = Improver(self.annealer, self.clock, self.seed) if self.annealer else None
        with suppress(Interrupted):
            self.contest = contest = Contest(
                self.graph, self.methods, improver, self.clock, self.memory, self.seed
            )
            if self.mapping is not None:
                contest.offer(self.mapping)
            with closing(contest.steps()) as steps:
                for self.stage in steps:
                    self._note(contest.lower_bound, contest.mapping if contest.cost < self.cost else None)
                    contest.lower_bound = self.lower_bound
                    if self.clock.expired():
                        return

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
        seconds, contest = self.clock.seconds, self.contest
        further = contest.results() if contest else {}
        bounds, skipped = self._paper_bounds(cost), dict(self.skipped)
        for key, found in further.items():
            if found.value is not None:
                bounds[key] = min(found.value, cost)
            else:
                skipped[key] = found.reason
        return Solution(
            bounds=bounds,
            lower_bound=lower_bound,
            cost=cost,
            mapping=names,
            indices=None if indices is None else indices.copy(),
            reducible=self.reducible,
            seconds=seconds,
            engine=self.engine,
            stage=self.stage,
            stopped=self.clock.stopped,
            history=self.history.until(Progress(seconds, self._nodes(), lower_bound, cost)),
            five=self.five,
            lagrangean=self.decomposition,
            annealing=self.annealer.result() if self.annealer else None,
            search=contest.search.result() if contest and contest.search else self.handed_over,
            further=further,
            skipped=skipped,
        )

    def _paper_bounds(self, cost: float) -> dict[str, float | None]:
        bounds: dict[str, float | None] = dict.fromkeys(ALL_BOUND_NAMES) | dict(self.five or {})
        red_p = bounds["red_p"]
        if red_p is not None and self.decomposition:
            # Rounding error can carry a bound that meets the optimum a hair past it.
            for key, ascent in (("ld_prime", self.decomposition.ld_prime), ("ld", self.decomposition.ld)):
                bounds[key] = max(red_p, min(ascent.value, cost))
        elif self.stage == "done":
            bounds["ld_prime"] = bounds["ld"] = red_p  # their value with every multiplier 0
        return {key: value if key in self.methods else None for key, value in bounds.items()}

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
        searching = self.contest or self.handed_over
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
