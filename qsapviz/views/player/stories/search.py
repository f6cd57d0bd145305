"""Branch and bound: the tree grows node by node, until the lower bound meets the best mapping."""

import math
from collections import Counter
from typing import TYPE_CHECKING, Any

import numpy as np

from qsapviz.model import format_number
from qsapviz.model.numbers import brief
from qsapviz.search import PRUNING_BOUNDS, anneal
from qsapviz.search.exact.recording import Visit, record_search
from qsapviz.teaching.narration import Maths
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.ending import mapping_ending
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.first_bound import first_bound
from qsapviz.views.player.stories.search_tree import GrowingTree, kind_of, rounded, stretches
from qsapviz.views.player.story import Story, line
from qsapviz.words.wording import counted

if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: Rough nanoseconds for the search, and label entries for the annealing before it.
_WORK, _ANNEALING_WORK = 700_000_000, 100_000_000
#: With at most this many processes the search finds its own first mapping, which is worth watching.
_MOST_UNAIDED = 12
#: So many nodes are recorded one by one, and up to so many processes are drawn beside the tree.
_MOST_NODES, _MOST_PICTURED = 200, 30
#: So many nodes that are pruned together have their arithmetic shown.
_MOST_OVERTAKEN = 3
_WHOLE_NUMBERS = "every mapping here costs a whole number, so a bound may be rounded up."


class Search(Story):
    ignores_capacities = False

    def tell(self) -> None:
        graph, first = self.graph, None
        # Capacities join every process to every other, so nothing is reduced.
        self.reducing = reducing = not graph.capacitated
        self.code = (
            ("start reduce", 0, "shrink the graph exactly" if reducing else "begin with nothing fixed"),
            ("skip", 0, "while a node waits: bound it"),
            ("cut", 1, "if bound ≥ incumbent: prune it"),
            ("solved better", 1, "else if reducible: solve it" if reducing else "else if all fixed: cost it"),
            ("better", 2, "if cheaper: a new incumbent"),
            ("branch", 1, "else: branch on a process"),
        )
        if graph.n > _MOST_UNAIDED:
            sweeps = max(1, min(2000, _ANNEALING_WORK // ((graph.n + 2 * graph.m) * (graph.p + 8))))
            first = anneal(graph, sweeps=sweeps, time_limit=None).mapping
        pruning = self.chosen.pruning
        self.record = record = record_search(graph, pruning, first, _MOST_NODES, _WORK)
        self.value, self.mapping = record.lower_bound, record.mapping
        self.cost, self.nodes = record.first_cost, 0
        visits = record.visits
        self.chart = {
            "title": "The optimum lies between the lines",
            "x": "nodes" + " (log scale)" * (bool(visits) and visits[-1].nodes > 200),
            "log": bool(visits) and visits[-1].nodes > 200,
            "levels": [],
            "lines": [
                line("incumbent", "good", ((visit.nodes, visit.cost) for visit in visits)),
                line("bound", "accent", ((visit.nodes, visit.lower_bound) for visit in visits)),
            ],
        }
        self._start(PRUNING_BOUNDS[pruning])
        groups = stretches(visits)
        self.tree = GrowingTree(self.instance, {group[0].node for group in groups if len(group) == 1})
        for group in groups:
            estimate = self.tree.nodes[group[0].node].bound if group[0].node > 0 else math.inf
            for visit in group:
                self.tree.visit(visit)
            if len(group) > 1 or kind_of(group[0]) == "skip":
                self._stretch(group)
            else:
                self._visit(group[0], estimate)
            self.cost, self.nodes = group[-1].cost, group[-1].nodes
        lower, cost = brief(record.lower_bound), format_number(record.cost)
        title = (
            f"Optimum = {cost}"
            if record.lower_bound >= record.cost
            else f"Stopped between {lower} and {cost}"
        )
        self.add(
            "result",
            "Infeasible" if self.value == math.inf else title,
            "",
            drawing=self.canvas.whole(self.mapping),
        )

    def ending(self, known: "Record") -> Data:
        known, nodes = self.counted_in(known), counted(self.nodes, "node")
        rest = "every mapping" if self.mapping is None else "everything cheaper"
        own = f"The search ruled out {rest} in {nodes}." if self.nodes else ""
        if self.value < self.record.cost:
            interval = f"{brief(self.value)} and {format_number(self.record.cost)}"
            own = f"To stay short enough to play, this search stopped after {nodes}, between {interval}."
            if known.lower_bound > self.value or known.cost < self.record.cost:
                own += (
                    " The verdict is narrower than its interval, because it counts all the solver's methods."
                )
        return mapping_ending(self.canvas, known, own, self.mapping, "This search")

    def _start(self, pruning: str) -> None:
        graph, remaining = self.graph, self.record.remaining
        bound = "dual ascent, a quick climb towards LP" if pruning == "Dual ascent" else pruning
        until = "what remains is reducible" if self.reducing else "all are placed within the capacities"
        if not self.reducing and pruning == "Dual ascent":
            bound += ", with clashes and prices"
        first = f"Annealing has given it a first mapping, which costs {brief(self.cost)}."
        self.add(
            "start",
            "The idea",
            f"Try every processor for one process, then for the next, until {until}. Skip "
            "every choice whose lower bound shows that it cannot beat the incumbent, the best mapping so far.",
            terms=[
                ("Node", "a point of the search: some processes are fixed, and the rest are free."),
                ("Its bound", f"no mapping with those choices costs less. It comes from {bound}."),
                ("Branch", "give a node a child for each processor of one more process."),
                ("Prune", "discard a node, with all that would lie below it."),
                *([("Whole numbers", _WHOLE_NUMBERS)] if graph.integral else []),
            ],
            note=first if self.cost < math.inf and remaining else "",
            drawing=self.canvas.whole(),
        )
        if len(remaining) < graph.n:
            left = np.isin(np.arange(graph.n), remaining)
            inside = left[graph.ends].all(axis=1)
            layers = [Layer("waiting", np.flatnonzero(~inside)), Layer("part0", np.flatnonzero(inside))]
            marks: dict[int, Data] = {
                i: {"look": "ghost", "colour": "stroke"} for i in np.flatnonzero(~left).tolist()
            }
            rest = f"That leaves {len(remaining):,} to search." if remaining else "Nothing is left to search."
            self.add(
                "reduce",
                "Shrink the graph",
                f"The exact reductions remove {counted(graph.n - len(remaining), 'process')} and lose nothing. {rest}",
                drawing=drawing(
                    self.canvas.panel(layers, (), marks),
                    legend=[("part0", "to search"), ("waiting", "reduced")],
                ),
            )

    def _frame(self, kind: str, title: str, sentence: str, visit: Visit, now: int, **more: Any) -> None:
        beyond = "The search has gone on below the part drawn." if visit.node < 0 else ""
        stillborn = [k for k, child in visit.children.items() if child.outcome == "pruned"]
        if visit.overtaken:
            sentence += f" That prunes {counted(len(visit.overtaken), 'waiting node')} which cannot beat it."
        if kind != "skip" and (pruned := [*visit.overtaken, *stillborn]):
            more["blocks"] = [*self._pruned_unvisited(pruned, visit.cost), *more["blocks"]]
        if visit.lower_bound >= visit.cost and visit is self.record.visits[-1]:
            more["note"] = "No node is left that could hold anything cheaper, so the search is over."
        self.add(kind, title, sentence, tree=self.tree.data(now, beyond), at=visit.nodes, **more)

    def _pruned_unvisited(self, nodes: list[int], cost: float) -> list[Data]:
        """Why these nodes are pruned without a visit, the closest calls first."""
        ranked = sorted((self.tree.nodes[k] for k in nodes), key=lambda node: node.bound)[:_MOST_OVERTAKEN]
        lines: list[Maths] = [
            [f"{' on '.join(self.tree.choice(node))}: {self._test(node.bound, cost)}"] for node in ranked
        ]
        shown = [blocks.maths(*lines)]
        if self.tree.needs_rounding(lowest := ranked[0].bound):
            words = f"Every mapping costs a whole number, so at least {brief(lowest)} means at least {brief(cost)}."
            shown.append(blocks.text(words))
        return shown

    def _test(self, bound: float, cost: float) -> str:
        if bound == math.inf:
            return "bound ∞"
        whole = f", rounded up {brief(cost)}" if self.tree.needs_rounding(bound) else ""
        return f"bound {brief(bound)}{whole} ≥ incumbent {brief(cost)}"

    def _visit(self, visit: Visit, estimate: float) -> None:
        """``estimate`` is the bound that the node had while it waited."""
        kind, bound, best = kind_of(visit), brief(visit.bound), brief(self.cost)
        if visit.node < 0:
            sentence = f"At node {visit.nodes:,} the search finds a mapping that costs {brief(visit.cost)}."
            return self._frame(
                kind,
                f"A {'better' if self.cost < math.inf else 'first'} mapping: {brief(visit.cost)}",
                sentence,
                visit,
                -1,
                blocks=[self._standing(visit)],
            )
        path = self.tree.path(visit.node)
        here = " on ".join(self.tree.choice(path[-1])) if path else "the root"
        fixed = "With these choices" if path else "With nothing fixed"
        if len(path) == 1:
            fixed = f"With {self.name_of(path[0].process)} on {self.tree.choice(path[0])[1]}"
        shown = [
            blocks.chips(
                "Fixed at this node",
                [(blocks.on(x.processor, " on ".join(self.tree.choice(x))), "", "") for x in path],
            )
        ] * (len(path) > 1)
        process, formula = -1, None
        if kind == "branch" and visit.children:
            process = next(iter(visit.children.values())).process
            hope = (
                f"That is below the incumbent, {best}" if self.cost < math.inf else "No mapping is known yet"
            )
            out = self.graph.p - len(visit.children)
            cause = "The bound already rules" if self.reducing else "The capacities and the bound rule"
            title = f"Branch on {self.tree.choice(next(iter(visit.children.values())), 24)[0]}"
            sentence = (
                f"{fixed}, no mapping costs less than {bound}. {hope}, so the search tries each "
                f"processor for {self.name_of(process)}, the lowest bound first."
            )
            if out:
                sentence += f" {cause} out {counted(out, 'processor')}."
        elif visit.outcome == "solved":
            exact = f"{fixed}, what remains is reducible, and its exact optimum is {bound}."
            if not self.reducing:
                exact = f"Every process is placed, and the mapping fits and costs {bound}."
            if kind == "better":
                title = f"A {'better' if self.cost < math.inf else 'first'} mapping: {brief(visit.cost)}"
                sentence = exact + (
                    f" That beats {best}." if self.cost < math.inf else " That is the first incumbent."
                )
            else:
                title = f"Solve {here}"
                sentence = exact + (f" That does not beat {best}." if self.cost < math.inf else "")
        else:
            kind, title = "cut", f"Prune {here}"
            sentence, formula = self._why_cut(fixed, visit)
        if kind in ("branch", "cut") and estimate < visit.bound and rounded(estimate) != rounded(visit.bound):
            sentence += f" While it waited, the node had only a quick estimate, {rounded(estimate)}."
        if not path and self.graph.integral and math.isfinite(visit.bound) and "." in bound:
            sentence += f" Costs are whole numbers, so the bound counts as {math.ceil(visit.bound)}."
        if not path and kind in ("branch", "cut"):
            shown += first_bound(self.graph, self.chosen.pruning, visit.bound, len(self.record.remaining))
        shown += self._picture(visit, process)
        return self._frame(kind, title, sentence, visit, visit.node, blocks=shown, formula=formula)

    def _why_cut(self, fixed: str, visit: Visit) -> tuple[str, list[str] | None]:
        bound, best = brief(visit.bound), brief(visit.cost)
        if visit.bound == math.inf:
            overloads = "" if self.reducing else "overloads a processor or "
            return f"{fixed}, every mapping {overloads}makes a forbidden choice.", None
        if visit.bound >= visit.cost or bound == best:
            return (
                f"{fixed}, no mapping costs less than {bound}, so none can beat the incumbent, {best}.",
                [self._test(visit.bound, visit.cost)],
            )
        if self.tree.needs_rounding(visit.bound):
            whole = f"Costs are whole numbers, so that means {best}, which does not beat the incumbent."
            return f"{fixed}, no mapping costs less than {bound}. {whole}", [
                self._test(visit.bound, visit.cost)
            ]
        return (
            f"{fixed} the bound is {bound}, but every processor of the next process would raise it to {best} or more.",
            None,
        )

    def _standing(self, visit: Visit) -> Data:
        best = brief(visit.cost) if visit.cost < math.inf else "none yet"
        row = ["The whole search", brief(visit.lower_bound), best, f"{visit.nodes:,}"]
        return blocks.sheet(("", "Lower bound", "Incumbent", "Nodes"), [row])

    def _picture(self, visit: Visit, process: int) -> list[Data]:
        if self.graph.n > _MOST_PICTURED:
            return [self._standing(visit)]
        fixed = np.full(self.graph.n, -1)
        for node in self.tree.path(visit.node):
            fixed[node.process] = node.processor
        marks: dict[int, Data] = {
            i: {"look": "active", "colour": "text"} for i in np.flatnonzero(fixed >= 0).tolist()
        }
        marks[process] = {"look": "active", "colour": "accent", "badge": "?"}
        free = (fixed[self.graph.ends] < 0).all(axis=1)
        layers = [Layer("waiting", np.flatnonzero(~free)), Layer("part0", np.flatnonzero(free))]
        found = visit.mapping if visit.outcome == "solved" else None
        panel = self.canvas.panel(layers, (), marks, fixed if found is None else found)
        for arc in panel["arcs"]:
            arc[3] = ""
        return [
            blocks.picture(
                "The new incumbent" if found is not None else "Bold: the arcs among the free processes",
                panel,
            )
        ]

    def _stretch(self, visits: list[Visit]) -> None:
        last, fates = visits[-1], Counter(visit.outcome for visit in visits)
        words = {"branched": "branched", "pruned": "pruned", "solved": "solved exactly"}
        told = ", ".join(f"{fates[key]:,} {text}" for key, text in words.items() if fates[key])
        count = counted(last.nodes - self.nodes, "more node")
        sentence = f"The search goes through {count}" + ("." if fates["searched"] else f": {told}.")
        if fates["pruned"]:
            whole = ", rounded up to a whole number," if self.graph.integral else ""
            sentence += f" A node is pruned when its bound{whole} reaches the incumbent's cost."
        if last.cost < self.cost:
            sentence += f" The incumbent now costs {brief(last.cost)}."
        if last is self.record.visits[-1] and last.lower_bound < last.cost:
            sentence += " The recording stops here, though the search has not finished."
        self._frame(
            "skip",
            f"Nodes {min(self.nodes + 1, last.nodes):,} to {last.nodes:,}",
            sentence,
            last,
            -1,
            blocks=[self._standing(last)],
        )
