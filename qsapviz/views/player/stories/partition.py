"""Tree_P and Red_P: the parts peel off one by one, and their optima add up."""

from itertools import accumulate

import numpy as np

from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import ORDERS
from qsapviz.lower_bounds.what_if import PLACES, split_for
from qsapviz.model import Ints, format_number
from qsapviz.model.numbers import brief
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.splits import MOST_ROWS, finite_mapping, reductions_used, split_relaxation
from qsapviz.views.player.story import Story, gauge

#: With more parts than this, those in the middle share a frame.
_MOST_SINGLY = 8
_MOST_TOGETHER = 80
_GAUGE = "The parts' optima, added up"


class Partition(Story):
    def tell(self) -> None:
        chosen = self.chosen
        self.split = split_for(self.graph, chosen.key, chosen.order, chosen.seed, chosen.place)
        self.parts = parts = self.split.parts
        self.values = [part.value for part in parts]
        self.value, self.mapping = self.split.value, parts[0].mapping
        self.shape = "forest" if chosen.key == "tree_p" else "reducible part"
        self.code = (
            ("start skip", 0, "while an arc is left:"),
            ("peel", 1, f"peel off a {self.shape}"),
            ("reduce", 1, "reduce it exactly"),
            ("reduce", 1, "add its optimum"),
            ("end", 0, "bound = the sum"),
        )
        self._start()
        singly = len(parts) if len(parts) <= _MOST_SINGLY else _MOST_SINGLY - 3
        for k in range(singly):
            self._part(k)
        if singly < len(parts):
            self._summary(singly, len(parts) - 1)
            self._part(len(parts) - 1)
        terms = " + ".join(map(brief, self.values)) if 1 < len(parts) <= 8 else ""
        why = "Each part chose its own mapping, which a real mapping cannot do, so none costs less than the sum."
        self.conclude(
            why
            if len(parts) > 1
            else f"One part holds every arc, so the bound is {the_optimum(self.instance)}.",
            formula=[f"{terms} = {brief(self.value)}"] if terms else None,
            drawing=self._coloured(0, len(parts)),
            gauge=gauge(_GAUGE, self.values),
        )
        self.relaxation = split_relaxation(self, self.split)

    def _start(self) -> None:
        first = self.title.removesuffix("_P")
        meaning = (
            "arcs with no cycle."
            if first == "Tree"
            else "arcs that Tail, Series and Parallel can all remove."
        )
        self.add(
            "start",
            "The idea",
            f"{first} throws away the arcs that it cannot keep. {self.title} uses them all: it splits the arcs into "
            f"{self.shape}s and solves each alone. A mapping pays each part at least that part's optimum, so "
            "the sum is a lower bound.",
            terms=[
                ("Lower bound", "a value that no mapping's cost can be below."),
                (self.shape.capitalize(), meaning),
                ("Execution costs", f"must be counted once only. Here they are {PLACES[self.chosen.place]}."),
            ],
            drawing=self.canvas.whole(),
            gauge=gauge(_GAUGE, []),
        )

    def _after(self, k: int) -> Ints:
        return np.concatenate([np.zeros(0, np.int64), *(part.arcs for part in self.parts[k + 1 :])])

    def _part(self, k: int) -> None:
        part, later, name = self.parts[k], self._after(k), f"part {k + 1}"
        canvas, look = self.canvas.suited_to(part.arcs), f"part{k}"
        total = counted(len(part.arcs) + len(later), "arc")
        rule = "closes no cycle" if self.shape == "forest" else "leaves the part reducible"
        rest = (
            f"{counted(len(later), 'arc')} must wait for a later part." if len(later) else "No arc is left."
        )
        self.add(
            "peel",
            f"Peel off {name}",
            f"Going through the {total}{' left' * (k > 0)}, {ORDERS[self.chosen.order]}, {name} takes each one that "
            f"{rule}: {len(part.arcs):,} in all. {rest}",
            drawing=drawing(
                canvas.panel([Layer("waiting", later), Layer(look, part.arcs)]),
                legend=[(look, name), ("waiting", "left for later parts")],
            ),
            gauge=gauge(_GAUGE, self.values[:k]),
            blocks=[self._table(k, solved=False)],
        )

        inside = part.share > 0
        inside[self.graph.ends[part.arcs].ravel()] = True
        marks: dict[int, Data] = {i: {"look": "gone"} for i in np.flatnonzero(~inside).tolist()}
        mapping, first = finite_mapping(part), finite_mapping(self.parts[0])
        differing = (
            [] if mapping is None or first is None else np.flatnonzero(inside & (mapping != first)).tolist()
        )
        marks |= {i: {"badge": "≠"} for i in differing if self.graph.n <= 30}
        costs = (
            "with the execution costs" if (part.share == 1).all() else "with its share of the execution costs"
        )
        sentence = (
            f"{reductions_used(self.graph, part).replace('them', 'its arcs')}. The part's optimum, "
            f"{costs if part.share.any() else 'without the execution costs'}, is {format_number(part.value)}."
        )
        if differing:
            sentence += (
                f" To get there it puts {counted(len(differing), 'process')} elsewhere than part 1 did."
            )
        solved = canvas.panel(
            [Layer(look, part.arcs)], (), marks, None if mapping is None else np.where(inside, mapping, -1)
        )
        self.add(
            "reduce",
            f"Part {k + 1} adds {brief(part.value)}",
            sentence,
            drawing=drawing(
                solved, legend=[("≠", "not where part 1 put it")], caption="Colours are processors."
            ),
            gauge=gauge(_GAUGE, self.values[: k + 1]),
            blocks=[self._table(k, solved=True)],
            inner=self.reductions_of(part, name),
        )

    def _summary(self, first: int, stop: int) -> None:
        arcs = sum(len(part.arcs) for part in self.parts[first:stop])
        self.add(
            "skip",
            f"Parts {first + 1} to {stop}",
            f"{stop - first} more parts peel off in the same way. They take {counted(arcs, 'arc')}, and their "
            f"optima add {brief(sum(self.values[first:stop]))}.",
            drawing=self._coloured(first, stop),
            gauge=gauge(_GAUGE, self.values[:stop]),
            blocks=[self._table(stop - 1, solved=True)],
        )

    def _coloured(self, first: int, stop: int) -> Data:
        """These parts, each in its colour: in one graph, or side by side where that would be a tangle."""
        if self.graph.m > _MOST_TOGETHER or self.canvas.points is None:
            panels = [
                self.canvas.suited_to(part.arcs).panel(
                    [Layer(f"part{k}", part.arcs)], title=f"Part {k + 1}: {brief(part.value)}"
                )
                | {"part": k}
                for k, part in list(enumerate(self.parts))[first:stop][:4]
            ]
            return drawing(
                *panels, caption=f"{len(panels)} of these {stop - first} parts." * (stop - first > 4)
            )
        layers = [Layer(f"part{k}", self.parts[k].arcs) for k in reversed(range(first, stop))]
        legend = [(f"part{k}", f"part {k + 1}") for k in range(first, min(stop, first + 6))]
        return drawing(self.canvas.panel(layers), legend=legend)

    def _table(self, now: int, solved: bool) -> Data:
        sums, first = list(accumulate(self.values)), max(0, now + 1 - MOST_ROWS)
        rows: list[list[blocks.Cell]] = [
            [
                blocks.part(k),
                f"{len(self.parts[k].arcs):,}",
                *([brief(self.values[k]), brief(sums[k])] if k < now or solved else ["?", "?"]),
            ]
            for k in range(first, now + 1)
        ]
        return blocks.sheet(("", "Arcs", "Its optimum", "Sum so far"), rows, marked=now - first)
