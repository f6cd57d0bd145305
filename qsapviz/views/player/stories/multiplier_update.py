"""The arithmetic of one update of LD's or LD′'s multipliers, in which every number follows from the others."""

import numpy as np

from qsapviz.lower_bounds.lagrangean_kernels import MOMENTUM
from qsapviz.lower_bounds.lagrangean_record import Landmark, Update
from qsapviz.model import Instance
from qsapviz.teaching.narration import Maths, named
from qsapviz.views.player import blocks
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.ascent import MARGIN_RULE, bracketed, decimals_for, fixed, step_size_lines
from qsapviz.words.shortening import short_names

#: The table has at most so many copies, and processors. Where it cannot have all the copies, it has fewer still.
_MOST_ROWS, _MOST_COLUMNS, _ROWS_OF_A_SELECTION = 9, 4, 5
#: Subgradients and directions are about 1 in size.
_DECIMALS = 3


def _plain(value: float) -> str:
    return fixed(value, _DECIMALS)


class WorkedUpdate:
    """It follows one multiplier: that of the update's first process, in part 1, on the processor chosen there."""

    def __init__(self, instance: Instance, mark: Landmark, update: Update, prime: bool) -> None:
        self.update, self.prime = update, prime
        self.symbol = "μ" if prime else "λ"
        self.chosen = mark.mappings[:, update.processes]
        names = short_names(instance.processes, 12)
        self.names = [names[i] for i in update.processes]
        self.full_name = named(short_names(instance.processes)[update.processes[0]])
        self.processors = short_names(instance.processors, 12)
        self.column = 0 if prime else int(self.chosen[0, 0])
        self.momentum = np.round(update.direction - update.subgradient, 12)
        #: With two parts, the second's numbers are the first's with the opposite sign.
        self.mirrored = len(self.chosen) == 2

    @property
    def title(self) -> str:
        return f"Update {self.symbol} of {self.names[0]}"

    @property
    def sentence(self) -> str:
        choices = self.chosen[:, 0].tolist()
        other = next(k for k, r in enumerate(choices) if r >= 0 and r != choices[0])
        here, there = self.processors[choices[0]], self.processors[choices[other]]
        dispute = f"Part 1 puts {self.full_name} on {here}, but part {other + 1} puts it on {there}."
        g, d = (array[0, 0, self.column] for array in (self.update.subgradient, self.update.direction))
        if g * d <= 0 and g != 0:
            asked = "raise" if g > 0 else "lower"
            went = "rises" if d > 0 else "falls" if d < 0 else "stays"
            return f"{dispute} That alone would {asked} {self.symbol} in part 1, but with momentum it {went}."
        if self.prime:
            return f"{dispute} The subgradient raises μ, which makes high numbers dearer, where a part chose high."
        return f"{dispute} So {here} gets dearer for it in part 1, and the other copies get that much back."

    @property
    def blocks(self) -> list[Data]:
        meaning = "the number of the processor chosen" if self.prime else "1 where a copy is, and 0 elsewhere"
        return [
            blocks.maths(*self._direction_lines()),
            self._table(),
            blocks.maths(*step_size_lines(self.update.step, "sum", "Σ d²"), self._move_line()),
            blocks.text(f"x is {meaning}. {MARGIN_RULE}"),
        ]

    def _subscript(self) -> str:
        return self.names[0] if self.prime else f"{self.names[0]},{self.processors[self.column]}"

    def _direction_lines(self) -> list[Maths]:
        at = (0, 0, self.column)
        x = int(self.chosen[0, 0]) if self.prime else 1
        g, d = self.update.subgradient[at], self.update.direction[at]
        last = bracketed(_plain(self.momentum[at] / MOMENTUM))
        return [
            [
                "subgradient ",
                ("g", self._subscript()),
                f" = x − mean x = {x} − {_plain(x - g)} = {_plain(g)}",
            ],
            [f"direction d = g + {MOMENTUM} × last d = {_plain(g)} + {MOMENTUM} × {last} = {_plain(d)}"],
        ]

    def _move_line(self) -> Maths:
        update, at = self.update, (0, 0, self.column)
        size, d = update.step.size, update.direction[at]
        decimals = decimals_for(min(size, abs(size * d) or size, 1))
        before, after = (fixed(array[at], decimals) for array in (update.before, update.after))
        moved = f"{before} + {fixed(size, decimals_for(size))} × {bracketed(_plain(d))}"
        return [(self.symbol, self._subscript()), f" ← {self.symbol} + t × d = {moved} = {after}"]

    def _cell(self, k: int, j: int, r: int) -> str:
        g, carried = self.update.subgradient[k, j, r], self.momentum[k, j, r]
        if _plain(carried) == "0":
            return _plain(g)
        return "\N{NO-BREAK SPACE}".join([_plain(g), "−" if carried < 0 else "+", _plain(abs(carried))])

    def _table(self) -> Data:
        """A row for each copy whose multipliers move, as far as there is room, and the sum of all the squares."""
        update, direction = self.update, self.update.direction
        parts = [0] if self.mirrored else range(len(self.chosen))
        copies = [(k, j) for j in range(len(self.names)) for k in parts if self.chosen[k, j] >= 0]
        if len(copies) > _MOST_ROWS:
            copies = copies[:_ROWS_OF_A_SELECTION]
        weights = np.sum([direction[k, j] ** 2 + update.subgradient[k, j] ** 2 for k, j in copies], axis=0)
        moving = [r for r in np.argsort(-weights, kind="stable").tolist() if weights[r] > 0]
        columns = sorted(list(dict.fromkeys([self.column, *moving]))[:_MOST_COLUMNS])
        squares = [float((direction[k, j, columns] ** 2).sum()) for k, j in copies]

        def heading(k: int, j: int) -> list[blocks.Cell]:
            if self.mirrored:
                return [self.names[j], *map(blocks.on, self.chosen[:, j])]
            return [f"{self.names[j]} in part {k + 1}", blocks.on(self.chosen[k, j])]

        head = ["", "Part 1", "Part 2"] if self.mirrored else ["", "On"]
        head += ["Direction"] if self.prime else [f"Direction on {self.processors[r]}" for r in columns]
        rows = [
            [*heading(k, j), *(self._cell(k, j, r) for r in columns), _plain(square)]
            for (k, j), square in zip(copies, squares, strict=True)
        ]
        times = 2 if self.mirrored else 1
        blanks = [""] * (len(head) - 1)
        if _plain(rest := update.step.norm / times - sum(squares)) != "0":
            rows.append(["all others", *blanks, _plain(rest)])
        total = fixed(update.step.norm, decimals_for(update.step.norm))
        rows.append(["× 2 parts" if self.mirrored else "Σ d²", *blanks, total])
        title = (
            "g + momentum in part 1; part 2 has the opposite"
            if self.mirrored
            else "g + momentum in each copy"
        )
        return blocks.sheet([*head, "Σ d²"], rows, title, marked=0, total=True)
