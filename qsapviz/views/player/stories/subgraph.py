"""Tree and Red: each arc in turn is kept or dropped, and what is kept is reduced."""

from collections import Counter
from typing import TYPE_CHECKING

import numpy as np

from qsapviz.formats.shortening import short_names
from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import ORDERS, arc_order
from qsapviz.lower_bounds.five import NEGATIVE_COSTS
from qsapviz.lower_bounds.obstacles import bypass, knot
from qsapviz.lower_bounds.what_if import solve_parts, split_for
from qsapviz.model import InputError, format_number
from qsapviz.model.numbers import brief
from qsapviz.model.topology import circle
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.splits import finite_mapping, reductions_used, split_ending
from qsapviz.views.player.story import Story, gauge

if TYPE_CHECKING:
    from qsapviz.search.record import Record

#: Up to this many arcs, each has a frame.
_MOST_SINGLY = 30
#: Up to this many processes, the kept arcs are solved after every frame.
_MOST_GAUGED = 300
_MOST_IN_PICTURE = 16
_QUEUE = 12
_LEGEND = (
    ("taken", "kept now"),
    ("refused", "dropped now"),
    ("part0", "kept"),
    ("dropped", "dropped"),
    ("waiting", "to come"),
)


def landmarks(kept: np.ndarray) -> list[int]:
    """The turns that get a frame: the first ones, the first drops, the last arc kept, and a few between."""
    if len(kept) <= _MOST_SINGLY:
        return list(range(len(kept)))
    keeps, drops = np.flatnonzero(kept), np.flatnonzero(~kept)
    turns = {0, 1, 2, *drops[:3].tolist()}
    for some, count in ((keeps, 5), (drops[: 2 * len(keeps)], 5)):
        turns |= set(some[np.linspace(0, len(some) - 1, count).astype(int)].tolist() if len(some) else ())
    # A gap of one is no shorter as a summary.
    return sorted(turns | {k + 1 for k in turns if k + 2 in turns or k + 2 == len(kept)})


class Subgraph(Story):
    def tell(self) -> None:
        graph, chosen = self.graph, self.chosen
        if graph.negative_arc is not None:
            raise InputError(
                f"{self.title} is not applicable. {NEGATIVE_COSTS} {self.title}_P drops no arc and holds."
            )
        self.forest = chosen.key == "tree"
        self.order = arc_order(graph, chosen.order, chosen.seed)
        self.split = split_for(graph, chosen.key, chosen.order, chosen.seed)
        (part,) = self.split.parts
        self.value, self.mapping, self.kept = part.value, part.mapping, np.isin(self.order, part.arcs)
        self.canvas = self.canvas.suited_to(part.arcs)
        self.code = (
            ("start skip", 0, f"for each arc, {ORDERS[chosen.order]}:"),
            ("keep", 1, "if it closes no cycle: keep" if self.forest else "if still reducible: keep"),
            ("drop", 1, "else: drop it"),
            ("reduce", 0, "reduce the kept arcs exactly"),
            ("end", 0, "bound = their optimum"),
        )
        self._start()
        done = 0
        for turn in [*landmarks(self.kept), graph.m]:
            if done < turn:
                self._summary(done, turn)
            if turn < graph.m:
                (self._keep if self.kept[turn] else self._drop)(turn)
            done = turn + 1
        self._finish()

    def ending(self, known: "Record") -> Data:
        return split_ending(self, self.split, known)

    def _start(self) -> None:
        shape = (
            "a tree, which Tail alone solves" if self.forest else "a subgraph that the exact reductions solve"
        )
        terms = [
            ("Lower bound", "a value that no mapping's cost can be below."),
            ("Weight", "an arc's flow, both ways together, or the mean of its cost table."),
            ("Cycle", "a path that returns to where it began. A tree has none.")
            if self.forest
            else ("Reducible", "Tail, Series and Parallel can remove every arc."),
        ]
        self.add(
            "start",
            "The idea",
            f"No arc costs less than nothing, so leaving arcs out cannot raise the optimum. {self.title} takes "
            f"the arcs {ORDERS[self.chosen.order]} and keeps {shape}. That optimum is a lower bound.",
            terms=terms,
            **self._state(0),
        )

    def _state(
        self,
        done: int,
        now: Layer | None = None,
        reason: Layer | None = None,
        marks: dict[int, Data] | None = None,
    ) -> Data:
        """What every frame has, when ``done`` arcs have been decided and the last of them is ``now``."""
        before = done - (now is not None)
        decided, kept = self.order[:before], self.kept[:before]
        looks = [Layer("waiting", self.order[done:]), Layer("dropped", decided[~kept])]
        looks.append(Layer("part0", decided[kept & ~np.isin(decided, reason.arcs if reason else [])]))
        stressed = [layer for layer in (reason, now) if layer]
        focus = [
            i for layer in reversed(stressed) for i in self.graph.ends[list(layer.arcs)].ravel().tolist()
        ]
        panel = self.canvas.panel([*looks, *stressed], list(dict.fromkeys(focus)), marks)
        legend = [*_LEGEND[:2], ("reason", "the cycle" if self.forest else "where it sticks"), *_LEGEND[2:]]
        so_far = []
        if self.graph.n <= _MOST_GAUGED and self.graph.n * self.graph.p**3 <= 1e8:
            so_far = [solve_parts(self.graph, [self.order[:done][self.kept[:done]]]).value]
        return {
            "drawing": drawing(panel, legend=legend),
            "gauge": gauge(
                "The optimum of the arcs kept so far" if so_far else "The bound is to come", so_far
            ),
            "blocks": [self._queue(done, now)] if self.graph.m else [],
        }

    def _queue(self, done: int, now: Layer | None) -> Data:
        m = self.graph.m
        first = max(0, min(done - _QUEUE // 2, m - _QUEUE))
        items: list[tuple[blocks.Cell, str, str]] = [(f"{first:,} before", "", "more")] * (first > 0)
        for turn in range(first, min(m, first + _QUEUE)):
            state = "" if turn >= done else "kept" if self.kept[turn] else "dropped"
            arc = int(self.order[turn])
            weight = brief(self.graph.weights[arc])
            items.append((self._label(arc, 8), weight, now.look if now and turn == done - 1 else state))
        items += [(f"{m - first - _QUEUE:,} more", "", "more")] * (first + _QUEUE < m)
        return blocks.chips(f"The arcs, {ORDERS[self.chosen.order]}, with their weights", items)

    def _label(self, arc: int, most: int = 24) -> str:
        return "–".join(short_names(self.instance.processes, most)[i] for i in self.graph.ends[arc])

    def _kept_before(self, turn: int) -> list[int]:
        return self.order[:turn][self.kept[:turn]].tolist()

    def _keep(self, turn: int) -> None:
        arc = int(self.order[turn])
        i, j = map(self.name_of, self.graph.ends[arc])
        if bypass(self.graph, self._kept_before(turn), arc):
            why = (
                f"{i}–{j} closes a cycle, so a tree could not keep it. But the exact reductions can still "
                "remove every kept arc, so it stays."
            )
        else:
            why = f"No kept path joins {i} and {j} yet, so this arc closes no cycle"
            why += " and stays." if self.forest else ". The subgraph is still reducible, so it stays."
        ends = {int(node): {"look": "active", "colour": "series"} for node in self.graph.ends[arc]}
        state = self._state(turn + 1, Layer("taken", [arc]), marks=ends)
        self.add("keep", f"Keep {self._label(arc)}", why, **state)

    def _drop(self, turn: int) -> None:
        arc = int(self.order[turn])
        why, arcs, nodes, picture = (self._cycle if self.forest else self._knot)(arc, self._kept_before(turn))
        state = self._state(turn + 1, Layer("refused", [arc]), Layer("reason", arcs), nodes)
        state["blocks"] += picture
        self.add("drop", f"Drop {self._label(arc)}", why, **state)

    def _cycle(self, arc: int, kept: list[int]) -> tuple[str, list[int], dict[int, Data], list[Data]]:
        graph, path = self.graph, bypass(self.graph, kept, arc)
        stops = [int(graph.ends[arc, 0])]
        for each in path:
            stops.append(int(graph.ends[each].sum()) - stops[-1])
        i, j = map(self.name_of, graph.ends[arc])
        way = "–".join(map(self.name_of, stops)) if len(stops) <= 8 else f"of {len(path)} arcs"
        why = f"The kept path {way} already joins {i} and {j}, so this arc would close a cycle."
        why += " No arc of that cycle is lighter, so it is the one to give up." * (
            self.chosen.order == "heaviest"
        )
        ring = [
            (a, b, brief(graph.weights[each]), "refused" if each == arc else "reason")
            for a, b, each in zip(stops, [*stops[1:], stops[0]], [*path, arc], strict=True)
        ]
        picture = []
        if len(stops) <= _MOST_IN_PICTURE:
            points = [(2 * x, y) for x, y in circle(len(stops))]
            picture = [blocks.picture("The cycle, with its weights", self.canvas.apart(ring, points))]
        return why, path, {node: {"look": "active", "colour": "reason"} for node in stops}, picture

    def _knot(self, arc: int, kept: list[int]) -> tuple[str, list[int], dict[int, Data], list[Data]]:
        ends, behind = knot(self.graph, [*kept, arc])
        degrees = Counter(node for pair in ends for node in pair)
        names = list(map(self.name_of, sorted(degrees)))
        stuck = f"{', '.join(names[:-1])} and {names[-1]}" if len(names) <= 6 else f"{len(names):,} processes"
        why = (
            f"With this arc the exact reductions would stick on {stuck}: each would be left with three or more "
            "neighbours (see the badges), and Tail and Series need one or two."
        )
        nodes = {node: {"look": "active", "colour": "reason", "badge": d} for node, d in degrees.items()}
        picture = []
        if len(degrees) <= _MOST_IN_PICTURE:
            left = [
                (a, b, "", "refused" if arc in path else "reason")
                for (a, b), path in zip(ends, behind, strict=True)
            ]
            paths = " (a line may stand for a path)" * any(len(path) > 1 for path in behind)
            picture = [
                blocks.picture(f"What Tail, Series and Parallel would leave{paths}", self.canvas.apart(left))
            ]
        return why, [each for path in behind for each in path if each != arc], nodes, picture

    def _summary(self, first: int, stop: int) -> None:
        count, kept = stop - first, int(self.kept[first:stop].sum())
        fate = (
            f"{kept:,} are kept and {count - kept:,} dropped"
            if 0 < kept < count
            else f"all are {'kept' if kept else 'dropped'}"
        )
        full = not self.kept[first:].any()
        why = (
            " Each would close a cycle." if self.forest else " Each would make the reductions stick."
        ) * full
        sentence = (
            f"Of the {'last' if stop == self.graph.m else 'next'} {counted(count, 'arc')}, {fate}.{why}"
        )
        self.add("skip", f"Arcs {first + 1:,} to {stop:,}", sentence, **self._state(stop))

    def _finish(self) -> None:
        graph, (part,), dropped = self.graph, self.split.parts, self.split.dropped
        mapping, value = finite_mapping(part), format_number(part.value)
        solved = self.canvas.panel([Layer("part0", part.arcs)], mapping=mapping)
        self.add(
            "reduce",
            "Reduce what is kept",
            f"{len(part.arcs):,} of the {counted(graph.m, 'arc')} stayed. {reductions_used(graph, part)}, which "
            f"gives their optimum, with all the execution costs: {value}.",
            drawing=drawing(solved, caption="Colours are processors: the best mapping for these arcs alone."),
            gauge=gauge("The optimum of the kept arcs", [part.value]),
            inner=self.reductions_of(part, "the kept arcs", self.canvas),
        )
        rest = f" The {counted(len(dropped), 'dropped arc')} can only add to that." * (len(dropped) > 0)
        panel = self.canvas.panel([Layer("dropped", dropped), Layer("part0", part.arcs)])
        self.conclude(
            f"Every mapping pays at least {value} for the kept arcs and the execution costs.{rest}",
            drawing=drawing(panel, legend=_LEGEND),
            inner=self.frames[-1]["inner"],
        )
