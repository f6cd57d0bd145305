"""The long methods side by side, on what the exact reductions leave. They share every mapping that is found."""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack
from dataclasses import replace

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.search.bounds.semidefinite import Riser, Semidefinite
from qsapviz.search.bounds.semidefinite.lapack import eigen_work, one_thread
from qsapviz.search.bounds.semidefinite.lifting import lifted_size
from qsapviz.search.bounds.semidefinite.rising import compile_semidefinite
from qsapviz.search.bounds.wide import Wide, Widener
from qsapviz.search.bounds.wide.widening import compile_wide
from qsapviz.search.exact.branching import Search
from qsapviz.search.exact.semidefinite_search import SemidefiniteSearch
from qsapviz.search.exact.wide_search import WideSearch, compile_wide_search
from qsapviz.search.irreducible import Core
from qsapviz.search.mappings.improving import Improver, compile_moves
from qsapviz.search.solving import turns
from qsapviz.search.solving.turns import Contender
from qsapviz.search.symmetry import Symmetry

#: With no time limit and no bound left to raise, mappings get this much work in all.
LAST_WORK = 1_000_000_000
#: The work that any method gets before it is judged. One that stands a chance of a proof gets more: the search
#: with so few leaves, the wider reductions with so few sums.
YOUTH, FEW_LEAVES, FEW_ENTRIES = 80_000_000, 2.0**60, 1e12


class Contest:
    """``lower_bound`` and ``mapping`` are valid whenever ``steps`` pauses. Each method may take half the memory."""

    def __init__(
        self,
        graph: CostGraph,
        methods: frozenset[str],
        improver: Improver | None,
        clock: Clock,
        memory: int,
        seed: int,
    ) -> None:
        self.graph, self.methods, self.improver, self.clock = graph, methods, improver, clock
        self.mapping: Ints | None = None
        self.cost, self.lower_bound = math.inf, -math.inf
        self.symmetry = Symmetry(graph)
        self.core = core = Core(self.symmetry.graph, clock)
        self.search = Search(self.symmetry.graph, "dual", clock, core) if "search" in methods else None
        self.wide = WideSearch(Widener(core.graph, memory // 2, clock))
        self.semidefinite = SemidefiniteSearch(Riser(core.graph, memory // 2, clock, seed))
        self._exits = ExitStack()
        self._contenders = list(self._entrants())
        self._taken: dict[str, Ints] = {}
        self._work = self._found_at = 0

    @property
    def nodes(self) -> int:
        return (self.search.nodes if self.search else 0) + self.wide.nodes + self.semidefinite.nodes

    def offer(self, mapping: Ints) -> None:
        if (cost := self.graph.cost(mapping)) >= self.cost:
            return
        self.mapping, self.cost, self._found_at = mapping, cost, self._work
        image = self.symmetry.image(mapping)
        if self.improver and cost < self.improver.cost:
            self.improver.offer(mapping)
        if self.search:
            self.search.offer(image)
        self.wide.offer(image[self.core.roots])
        self.semidefinite.offer(image[self.core.roots])

    def steps(self) -> Generator[str, None, None]:
        """Yields the key of the method that has most of the work.

        A proof ends the search. With no search, bounds were asked for by name, and each still runs to its end.
        """
        contenders = self._contenders
        with self._exits:
            while contenders:
                bounding = any(each.bound for each in contenders)
                if self.lower_bound >= self.cost and (self.search or not bounding):
                    return
                if not bounding and self.clock.limit == math.inf and contenders[0].work >= LAST_WORK:
                    return
                shares = turns.weights(contenders, self.lower_bound, self.cost, self._mappings_weight())
                leader = contenders[int(np.argmax(shares))].key
                chosen, work = turns.next_turn(contenders, shares)
                self._work += work
                self._collect(chosen)
                yield leader

    def wide_result(self) -> Wide | None:
        result = self.wide.widener.result()
        if not (result.widths or result.reason):
            return None
        return replace(result, mapping=self._whole(result.mapping))

    def semidefinite_result(self) -> Semidefinite | None:
        result, leaning = self.semidefinite.riser.result(), None
        if not (result.history or result.reason):
            return None
        if result.leaning is not None:
            leaning = np.full(self.graph.u.shape, np.nan)
            leaning[self.core.roots] = result.leaning
        return replace(result, leaning=leaning, mapping=self._whole(result.mapping))

    def _whole(self, mapping: Ints | None) -> Ints | None:
        return None if mapping is None else self.core.extended(mapping)

    def _entrants(self) -> Iterator[Contender]:
        methods, search, wide, semidefinite = self.methods, self.search, self.wide, self.semidefinite
        if search:
            yield Contender("search", search.work_steps(), lambda: search.lower_bound, self._search_youth)
        if "wide" in methods:
            steps = self._compiled(wide.steps(bool(search)), compile_wide, compile_wide_search)
            yield Contender("wide", steps, lambda: wide.lower_bound, self._wide_youth, self._wide_is_certain)
        if "sdp" in methods:
            steps = self._with_blas(semidefinite.steps(bool(search), insist=not search))
            youth = YOUTH + 12 * eigen_work(lifted_size(self.core.graph))
            yield Contender("sdp", steps, lambda: semidefinite.lower_bound, lambda: youth, slowing=True)
        if self.improver:
            steps = self.improver.steps("annealing" in methods, "moves" in methods)
            yield Contender("annealing", self._compiled(steps, compile_moves))

    def _search_youth(self) -> int:
        return YOUTH * (8 if self.search and self.search.leaves < FEW_LEAVES else 1)

    def _wide_youth(self) -> int:
        """Longer where the order is nearly narrow enough, or where the semidefinite bound cannot be had."""
        order = self.wide.widener.order
        if self.semidefinite.riser.reason:
            return 20 * YOUTH
        return YOUTH * (8 if order and order.entries < FEW_ENTRIES else 1)

    def _mappings_weight(self) -> float:
        """More while they keep improving, and most on an instance too large for the semidefinite bound."""
        if 2 * self._found_at <= self._work:
            return 0.08
        return 1.0 if self.semidefinite.riser.reason else 0.2

    def _wide_is_certain(self) -> bool:
        return self.wide.widener.will_be_exact

    def _compiled(self, steps: Iterator[int], *compilers: Callable[[], None]) -> Iterator[int]:
        """A method's kernels are compiled when its first turn comes, which on most instances it never does."""
        for compile_kernels in compilers:
            self.clock.excluding(compile_kernels)
        yield from steps

    def _with_blas(self, steps: Iterator[int]) -> Iterator[int]:
        self.clock.excluding(compile_semidefinite)
        self._exits.enter_context(one_thread())
        yield from steps

    def _collect(self, contender: Contender) -> None:
        """Take in what a turn has found."""
        key, riser = contender.key, self.semidefinite.riser
        source = {
            "search": self.search,
            "wide": self.wide,
            "sdp": self.semidefinite,
            "annealing": self.improver,
        }[key]
        assert source is not None
        if source.mapping is not None and source.mapping is not self._taken.get(key):
            self._taken[key] = source.mapping
            self.offer(self.core.extended(source.mapping) if key in ("wide", "sdp") else source.mapping)
        while self.improver and riser.rounded:
            self.improver.offer(self.core.extended(riser.rounded.pop()))
        if contender.bound:
            bound = contender.bound()
            # A proof on the reduced graph is one for the whole, however the two sums were rounded.
            self.lower_bound = self.cost if bound >= source.cost else max(self.lower_bound, bound)
