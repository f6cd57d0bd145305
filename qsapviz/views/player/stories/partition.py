"""Tree_P and Red_P: the parts come away from the graph one by one, and their optima add up."""

from itertools import accumulate

import numpy as np
from numpy.typing import NDArray

from qsapviz.lower_bounds import ORDERS
from qsapviz.lower_bounds.copies import part_copies
from qsapviz.lower_bounds.what_if import PLACES, split_for
from qsapviz.model import Ints, format_number
from qsapviz.model.numbers import brief
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.splits import MOST_ROWS, finite_mapping, reductions_used, split_relaxation
from qsapviz.views.player.story import Story, gauge
from qsapviz.words.wording import counted

#: With more parts than this, those in the middle share a frame.
_MOST_SINGLY = 8
#: So many parts are drawn side by side.
_MOST_PANELS = 3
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
            ("peel", 1, f"take a {self.shape}"),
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
        terms = _added(self.values) if 1 < len(parts) <= 8 else ""
        why = "Each part placed its own copies. A mapping must keep them together, so none costs less than the sum."
        self.conclude(
            why
            if len(parts) > 1
            else f"One part holds every arc, so the bound is {the_optimum(self.instance)}.",
            formula=[f"{terms} = {brief(self.value)}"] if terms else None,
            drawing=self._apart(len(parts) - 1, solved=True),
            gauge=gauge(_GAUGE, self.values),
        )
        if len(parts) > 1:
            self.show_copies(lambda: part_copies(self.graph, self.split))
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
        total = counted(len(part.arcs) + len(later), "arc") + (" left" if k else "")
        rule = "closes no cycle" if self.shape == "forest" else "leaves the part reducible"
        rest = (
            f"{counted(len(later), 'arc')} must wait for a later part." if len(later) else "No arc is left."
        )
        taking = (
            f"Going through the {total}, {ORDERS[self.chosen.order]}, {name} takes each one that {rule}: "
            f"{len(part.arcs):,} in all."
        )
        if len(part.arcs) == 1 and not len(later):
            taking = f"{name.capitalize()} takes the {'last' if k else 'only'} arc."
        self.add(
            "peel",
            f"Take {name}",
            f"{taking} It has its own copy of each process that it touches. {rest}",
            drawing=self._apart(k, solved=False),
            gauge=gauge(_GAUGE, self.values[:k]),
            blocks=[self._table(k, solved=False)],
        )

        costs = (
            "with the execution costs" if (part.share == 1).all() else "with its share of the execution costs"
        )
        sentence = (
            f"{reductions_used(self.graph, part).replace('them', 'its arcs')}. The part's optimum, "
            f"{costs if part.share.any() else 'without the execution costs'}, is {format_number(part.value)}."
        )
        if differing := self._differing(k):
            sentence += (
                f" To get there it puts {counted(len(differing), 'process')} elsewhere than part 1 did."
            )
        self.add(
            "reduce",
            f"Part {k + 1} adds {brief(part.value)}",
            sentence,
            drawing=self._apart(k, solved=True),
            gauge=gauge(_GAUGE, self.values[: k + 1]),
            blocks=[self._table(k, solved=True)],
            inner=self.reductions_of(part, name),
        )

    def _summary(self, first: int, stop: int) -> None:
        arcs = sum(len(part.arcs) for part in self.parts[first:stop])
        self.add(
            "skip",
            f"Parts {first + 1} to {stop}",
            f"{stop - first} more parts are taken in the same way. They have {counted(arcs, 'arc')}, and their "
            f"optima add {brief(sum(self.values[first:stop]))}.",
            drawing=self._apart(stop - 1, solved=True),
            gauge=gauge(_GAUGE, self.values[:stop]),
            blocks=[self._table(stop - 1, solved=True)],
        )

    def _members(self, k: int) -> NDArray[np.bool_]:
        """Which processes have a copy in part k."""
        inside = self.parts[k].share > 0
        inside[self.graph.ends[self.parts[k].arcs].ravel()] = True
        return inside

    def _differing(self, k: int) -> list[int]:
        """The processes that part k and the first both have, and put on different processors."""
        mapping, first = finite_mapping(self.parts[k]), finite_mapping(self.parts[0])
        if mapping is None or first is None:
            return []
        return np.flatnonzero(self._members(k) & self._members(0) & (mapping != first)).tolist()

    def _panel(self, k: int, solved: bool) -> Data:
        part, inside = self.parts[k], self._members(k)
        marks: dict[int, Data] = {i: {"look": "gone"} for i in np.flatnonzero(~inside).tolist()}
        mapping = finite_mapping(part) if solved else None
        if mapping is not None:
            mapping = np.where(inside, mapping, -1)
            marks |= {i: {"badge": "≠", "colour": "loss", "look": "active"} for i in self._differing(k)}
        title = f"Part {k + 1}: " + (
            f"optimum {brief(part.value)}" if solved else counted(len(part.arcs), "arc")
        )
        return self.canvas.suited_to(part.arcs).panel([Layer("part", part.arcs)], (), marks, mapping, title)

    def _apart(self, now: int, solved: bool) -> Data:
        """The parts so far side by side, and the arcs that are left. Of many parts, the first and the latest."""
        earlier = range(now) if now < _MOST_PANELS else [0, *range(now - _MOST_PANELS + 2, now)]
        panels = [*(self._panel(k, solved=True) for k in earlier), self._panel(now, solved)]
        if len(later := self._after(now)):
            idle = np.setdiff1d(np.arange(self.graph.n), self.graph.ends[later]).tolist()
            marks = {i: {"look": "gone"} for i in idle}
            title = f"Left: {counted(len(later), 'arc')}"
            panels.append(self.canvas.panel([Layer("plain", later)], marks=marks, title=title))
        caption = "Colours are processors." if solved or now else ""
        return drawing(*panels, legend=[("≠", "not where part 1 put it")], caption=caption)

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


def _added(values: list[float]) -> str:
    return " + ".join(f"({brief(x)})" if k and x < 0 else brief(x) for k, x in enumerate(values))
