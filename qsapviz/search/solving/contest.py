"""The long methods side by side, on what the exact reductions leave. They share every mapping that is found."""

import math
from collections.abc import Callable, Generator, Iterator
from contextlib import ExitStack, closing

import numpy as np

from qsapviz.lower_bounds.clock import Clock
from qsapviz.model import CostGraph, Ints
from qsapviz.search.entrant import YOUTH, Entrant, Found
from qsapviz.search.exact.branching import Search
from qsapviz.search.further import FURTHER
from qsapviz.search.irreducible import Core
from qsapviz.search.mappings.improving import Improver, compile_moves
from qsapviz.search.solving import turns
from qsapviz.search.solving.turns import Contender
from qsapviz.search.symmetry import Symmetry

#: With no time limit and no bound left to raise, mappings get this much work in all.
LAST_WORK = 1_000_000_000
#: A search with so few leaves stands a chance of a proof, and gets more work before it is judged.
FEW_LEAVES = 2.0**60


class Contest:
    """``lower_bound`` and ``mapping`` are valid whenever ``steps`` pauses. The further bounds share the memory."""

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
        self.further = {
            key: row.enter(core.graph, memory // len(FURTHER), clock, seed)
            for key, row in FURTHER.items()
            if key in methods
        }
        self._exits = ExitStack()
        self._contenders = list(self._entrants())
        self._taken: dict[str, Ints] = {}
        self._work = self._found_at = 0
        self._too_large = False  # for the semidefinite bound

    @property
    def nodes(self) -> int:
        return (self.search.nodes if self.search else 0) + sum(each.nodes for each in self.further.values())

    def offer(self, mapping: Ints) -> None:
        if (cost := self.graph.cost(mapping)) >= self.cost:
            return
        self.mapping, self.cost, self._found_at = mapping, cost, self._work
        image = self.symmetry.image(mapping)
        if self.improver and cost < self.improver.cost:
            self.improver.offer(mapping)
        if self.search:
            self.search.offer(image)
        for each in self.further.values():
            each.offer(image[self.core.roots])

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
                if chosen.key == "sdp" and chosen not in contenders:
                    found = self.further["sdp"].result(self.core)
                    self._too_large = bool(found and found.reason)
                yield leader

    def results(self) -> dict[str, Found]:
        """Of the further bounds that have begun."""
        return {key: found for key, each in self.further.items() if (found := each.result(self.core))}

    def _entrants(self) -> Iterator[Contender]:
        """In the order in which they first lead: those that slow down are the dearest to start."""
        if search := self.search:
            yield Contender(
                "search",
                search.work_steps(),
                lambda: search.lower_bound,
                lambda: YOUTH * (8 if search.leaves < FEW_LEAVES else 1),
            )
        for key in sorted(self.further, key=lambda key: self.further[key].slowing):
            yield self._contender(key, self.further[key])
        if self.improver:
            steps = self.improver.steps("annealing" in self.methods, "moves" in self.methods)
            yield Contender("annealing", self._compiled(steps, compile_moves))

    def _contender(self, key: str, entrant: Entrant) -> Contender:
        steps = self._exits.enter_context(closing(entrant.steps(bool(self.search))))
        return Contender(
            key,
            self._compiled(steps, *entrant.compilers),
            lambda: entrant.lower_bound,
            lambda: entrant.youth(self._too_large),
            entrant.certain,
            entrant.slowing,
        )

    def _mappings_weight(self) -> float:
        """More while they keep improving, and most on an instance too large for the semidefinite bound."""
        if 2 * self._found_at <= self._work:
            return 0.08
        return 1.0 if self._too_large else 0.2

    def _compiled(self, steps: Iterator[int], *compilers: Callable[[], None]) -> Iterator[int]:
        """A method's kernels are compiled when its first turn comes, which on most instances it never does."""
        for compile_kernels in compilers:
            self.clock.excluding(compile_kernels)
        yield from steps

    def _collect(self, contender: Contender) -> None:
        """Take in what a turn has found."""
        key, entrant = contender.key, self.further.get(contender.key)
        source = entrant or (self.search if key == "search" else self.improver)
        assert source is not None
        if source.mapping is not None and source.mapping is not self._taken.get(key):
            self._taken[key] = source.mapping
            self.offer(self.core.extended(source.mapping) if entrant else source.mapping)
        if entrant and self.improver:
            for start in entrant.starts():
                self.improver.offer(self.core.extended(start))
        if contender.bound:
            bound = contender.bound()
            # A proof on the reduced graph is one for the whole, however the two sums were rounded.
            self.lower_bound = self.cost if bound >= source.cost else max(self.lower_bound, bound)
