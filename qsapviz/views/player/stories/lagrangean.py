"""LD′ and LD: the parts' own mappings, the multipliers that push them to agree, and the bound rising."""

import math

import numpy as np

from qsapviz.formats.shortening import short_names
from qsapviz.formats.wording import counted
from qsapviz.lower_bounds import arc_order, partition
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.lower_bounds.lagrangean_record import Landmark, Update, record_ascent
from qsapviz.lower_bounds.lagrangean_result import disagreeing
from qsapviz.model import CostGraph, InputError
from qsapviz.model.numbers import brief
from qsapviz.reduction.execute import step_work
from qsapviz.teaching.narration import Maths, the_optimum
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.packing import pack
from qsapviz.views.player.playable import Data
from qsapviz.views.player.story import Story, line

#: Rough nanoseconds for all the iterations, which are the solver's usual thousand where that allows.
_WORK = 1_200_000_000
_MOST_MULTIPLIERS = 5_000_000
_MOST_ROWS, _MOST_GRID = 4, (32, 100)


def signed(value: float) -> str:
    return f"({brief(value)})" if value < 0 else brief(value)


def affordable_iterations(graph: CostGraph, multipliers: int) -> int:
    return max(5, min(ITERATIONS, _WORK // (graph.m * step_work(graph.p) + 10 * multipliers)))


def progress_words(value: float, best: float) -> str:
    if math.isclose(value, best, rel_tol=1e-9):
        return "the same as the best so far"
    return "a new best" if value > best else f"below the best so far, {brief(best)}, which stands"


class Decomposition(Story):
    def tell(self) -> None:
        graph, self.prime = self.graph, self.chosen.key == "ld_prime"
        self.symbol = "μ" if self.prime else "λ"
        self.parts = list(partition(graph, arc_order(graph), forests=self.chosen.parts == "tree_p"))
        size = len(self.parts) * graph.u.size
        if size > _MOST_MULTIPLIERS:
            raise InputError(
                f"{self.title} would need {size:,} multipliers; the limit is {_MOST_MULTIPLIERS:,}."
            )
        until = self.chosen.until
        iterations = ITERATIONS if until else affordable_iterations(graph, size)
        result, marks = record_ascent(graph, self.parts, self.prime, self.chosen.start, iterations, until)
        self.ascent = ascent = result.ld_prime if self.prime else result.ld
        self.value, self.mapping = min(ascent.value, result.cost), result.mapping
        self.base = ("Red_P" if self.chosen.parts == "red_p" else "Tree_P") if self.prime else "LD′"
        self.code = (
            ("start", 0, "split the arcs into parts"),
            ("", 0, "repeat:"),
            ("parts", 1, f"solve each part with its {self.symbol}"),
            ("parts", 1, "add up their optima"),
            ("update", 1, f"where they differ, move {self.symbol}"),
            ("end", 0, "bound = the best sum seen"),
        )
        self.chart = {
            "title": "The bound rising (thin: each iteration)",
            "x": "iteration (log scale)",
            "log": True,
            "best": True,
            "levels": [[self.base, ascent.start]] * math.isfinite(ascent.start),
            "lines": [
                line("", "wide", enumerate(ascent.values.tolist(), 1), thin=True),
                line(self.title, "wide", enumerate(ascent.best_values.tolist(), 1)),
            ],
        }
        self._start()
        for before, mark in zip([None, *marks], marks, strict=False):
            self._solved(mark, before)
            if mark.update and mark is not marks[-1]:
                self._updated(mark, mark.update)
        rise = f"from {brief(ascent.start)}, which is {self.base}, to {brief(self.value)}"
        outcome = (
            f"raised the bound {rise}" if ascent.value > ascent.start else f"found nothing above {self.base}"
        )
        best = max(marks, key=lambda mark: ascent.values[mark.iteration], default=None)
        self.conclude(
            f"{counted(len(ascent.values), 'iteration')} {outcome}. Any multipliers give a valid bound, so the "
            "best sum seen is the one that counts.",
            drawing=self._side_by_side(best),
            at=len(ascent.values),
        )

    def _start(self) -> None:
        count = len(self.parts)
        price = (
            "μ is one price for each process and part, charged times the processor's number (0, 1, 2, …)."
            if self.prime
            else "λ is a price for each process, processor and part, added to that part's execution cost."
        )
        spread = "LD's first prices share the execution costs evenly among the parts"
        begins = (
            spread if self.chosen.start == "spread" else "LD's first prices are those with which LD′ ended"
        )
        self.add(
            "start",
            "The idea",
            "Lagrangean decomposition splits the arcs into parts and solves each alone, so the parts "
            "may put one process on different processors. Multipliers are prices that push them to agree.",
            terms=[
                ("Multiplier", price),
                (
                    "Still a bound",
                    "what one part is charged, the others get back. A real mapping pays nothing extra.",
                ),
                ("Iteration", "solve every part, add up the optima, and adjust the prices."),
            ],
            note="Here there is one part, and nothing to disagree about."
            if count == 1
            else f"LD′ begins with no prices, which gives {self.base}."
            if self.prime
            else f"{begins}. Any prices of LD′ are prices of LD too, so LD is at least LD′.",
            drawing=self._side_by_side(None),
            at=0,
        )

    def _side_by_side(self, mark: Landmark | None, process: int | None = None) -> Data:
        n = self.graph.n
        shown = min(len(self.parts), 6 if n <= 12 else 4 if n <= 60 else 2)
        disputed = [] if mark is None else disagreeing(mark.mappings).tolist()
        panels = []
        for k, arcs in enumerate(self.parts[:shown]):
            inside = np.bincount(self.graph.ends[arcs].ravel(), minlength=n) + (k == 0)
            marks: dict[int, Data] = {i: {"badge": "≠", "colour": "li"} for i in disputed if n <= 30}
            if process is not None:
                marks = {process: {"badge": "≠", "colour": "li", "look": "active"}}
            marks |= {i: {"look": "gone"} for i in np.flatnonzero(inside == 0).tolist()}
            detail = counted(len(arcs), "arc") if mark is None else f"optimum {brief(mark.values[k])}"
            mapping = None if mark is None or mark.values[k] == math.inf else mark.mappings[k]
            focus = [] if process is None else [process]
            panels.append(
                self.canvas.suited_to(arcs).panel(
                    [Layer(f"part{k}", arcs)], focus, marks, mapping, f"Part {k + 1}: {detail}"
                )
            )
        caption = "Colours are processors. " * (mark is not None)
        caption += f"The first {shown} of {len(self.parts)} parts." * (shown < len(self.parts))
        return drawing(*panels, legend=[("≠", "the parts disagree")], caption=caption)

    def _solved(self, mark: Landmark, before: Landmark | None) -> None:
        t, disputed = mark.iteration, disagreeing(mark.mappings).tolist()
        value = float(self.ascent.values[t])
        best = float(self.ascent.best_values[t - 1]) if t else self.ascent.start
        gap = t - before.iteration if before else 1
        opening = f"{counted(gap, 'update')} later" if gap > 1 else "With the new prices" if t else "At first"
        unmoved = not t and math.isclose(value, best, rel_tol=1e-9)
        standing = f"which is {self.base}" if unmoved else progress_words(value, best)
        names = (
            ", ".join(map(self.name_of, disputed))
            if len(disputed) <= 5
            else counted(len(disputed), "process")
        )
        agreement = f"They disagree about {names}."
        if not disputed:
            agreement = f"They all agree, so the sum is {the_optimum(self.instance)}."
        if value == math.inf:
            agreement = "A part has no mapping without a forbidden choice, so neither has the instance."
        terms = [brief(mark.values[0]), *map(signed, mark.values[1:8].tolist())] + ["…"] * (
            len(mark.values) > 8
        )
        self.add(
            "parts",
            f"Iteration {t + 1:,}: {brief(value)}",
            f"{opening} the parts' optima add up to {brief(value)}, {standing}. {agreement}",
            formula=[f"{' + '.join(terms)} = {brief(value)}"] if len(terms) > 1 else None,
            tables=[self._grid(mark, disputed)] if value < math.inf else [],
            drawing=self._side_by_side(mark),
            at=t + 1,
        )

    def _grid(self, mark: Landmark, disputed: list[int]) -> Data:
        """Each part's processor for each process."""
        mappings = mark.mappings[: _MOST_GRID[0], : _MOST_GRID[1]]
        count, n = mappings.shape
        small = n <= 10 and count <= 8
        names = short_names(self.instance.processes, 5 if small else 12)[:n]
        return {
            "role": "choice",
            "title": ["Where each part puts each process"],
            "note": "" if small else "a column of one colour is agreed",
            "rows": "part",
            "columns": "process" if n == self.graph.n else f"the first {n} processes",
            "rowNames": [f"Part {k + 1}" if small else str(k + 1) for k in range(count)],
            "columnNames": [name + "≠" * (small and i in disputed) for i, name in enumerate(names)],
            "asNumbers": small,
            "values": pack(mappings),
        }

    def _updated(self, mark: Landmark, update: Update) -> None:
        i, symbol, value = update.process, self.symbol, float(self.ascent.values[mark.iteration])
        chosen = mark.mappings[:, i].tolist()
        members, r = [k for k, s in enumerate(chosen) if s >= 0], chosen[0]
        other = next(k for k in members if chosen[k] != r)
        column = 0 if self.prime else r
        x = {k: chosen[k] if self.prime else int(chosen[k] == r) for k in members}
        mean = sum(x.values()) / len(members)
        before, carried, after = (
            array[:, column].tolist() for array in (update.before, update.carried, update.after)
        )
        direction = {k: round(x[k] - mean + carried[k], 12) for k in members}
        momentum = any(carried)
        # The parts in which momentum moves the multiplier otherwise than this iteration's choices ask.
        against = [k for k in members if x[k] != mean and (x[k] - mean) * (after[k] - before[k]) <= 0]
        listed = sorted(list(dict.fromkeys([0, other, *against[:1], *members]))[:_MOST_ROWS])
        rows: list[list[blocks.Cell]] = [
            [
                blocks.part(k),
                blocks.on(chosen[k]),
                str(x[k]),
                *map(brief, (*[carried[k]] * momentum, direction[k], before[k], after[k])),
            ]
            for k in listed
        ]
        name, here, there = (
            self.name_of(i),
            *(short_names(self.instance.processors, 12)[s] for s in (r, chosen[other])),
        )
        own = short_names(self.instance.processes, 12)[i]
        price = (symbol, own if self.prime else f"{own},{here}")
        extra = f" + {signed(carried[0])}" * momentum
        stride = f"({brief(update.target)} − {signed(value)}) / {brief(update.norm)}"
        moved = f"{brief(before[0])} + {brief(update.step)} × {signed(direction[0])}"
        lines: list[Maths] = [
            [
                f"push = x − mean x{' + carried' * momentum} = {x[0]} − {brief(mean)}{extra} = {brief(direction[0])}"
            ],
            [f"step = (target − sum) / Σ push² = {stride} = {brief(update.step)}"],
            [
                price,
                f" ← {symbol} + step × push = {moved} = {brief(after[0])}",
            ],
        ]
        effect = (
            "A higher μ makes high-numbered processors dearer, so it rises in parts that chose above the mean."
            if self.prime
            else f"So {here} gets dearer for {name} in the parts that chose it, and cheaper in the others."
        )
        if against:
            k = against[0]
            asked = "raise" if x[k] > mean else "lower"
            went = "rises" if after[k] > before[k] else "falls" if after[k] < before[k] else "stays"
            effect = (
                f"That alone would {asked} {symbol} in part {k + 1}, but the push carried over from earlier "
                f"iterations works against it, and there {symbol} {went}."
            )
        head = [
            "",
            f"Puts {own} on",
            "x",
            *["Carried"] * momentum,
            "Push",
            f"{symbol} before",
            f"{symbol} after",
        ]
        meaning = "x is the processor's number" if self.prime else f"x is 1 where the part chose {here}"
        cut = f" ({len(listed)} of the {len(members)} with {own})" * (len(listed) < len(members))
        self.add(
            "update",
            f"Update {symbol} of {own}",
            f"Part 1 puts {name} on {here}, but part {other + 1} puts it on {there}. {effect}",
            blocks=[
                blocks.sheet(
                    head,
                    rows,
                    f"The multiplier{'' if self.prime else f' for {here}'} in each part{cut}; {meaning}",
                    marked=0,
                ),
                blocks.maths(*lines),
                blocks.text(
                    "That is part 1's row. The pushes are the subgradient, and Σ runs over all multipliers. The "
                    "target lies a little above the best sum so far."
                    + " Carrying over a share of the last push (momentum) damps zigzags." * momentum
                    + " With two parts, x − mean x is half of the paper's x − y."
                    * (len(self.parts) == 2 and not (momentum or self.prime))
                ),
            ],
            drawing=self._side_by_side(mark, i),
            at=mark.iteration + 1,
        )
