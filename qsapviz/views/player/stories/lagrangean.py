"""LD′ and LD: the parts' own mappings, the multipliers that make them agree, and the bound rising."""

import math

import numpy as np

from qsapviz.lower_bounds import arc_order, partition
from qsapviz.lower_bounds.lagrangean_ascent import ITERATIONS
from qsapviz.lower_bounds.lagrangean_record import Landmark, Update, record_ascent
from qsapviz.lower_bounds.lagrangean_result import disagreeing
from qsapviz.lower_bounds.what_if import solve_parts
from qsapviz.model import Floats, InputError
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import difference
from qsapviz.teaching.narration import the_optimum
from qsapviz.views.player import blocks
from qsapviz.views.player.drawings import Layer, drawing
from qsapviz.views.player.multiplier import recorded_multiplier_data
from qsapviz.views.player.packing import pack
from qsapviz.views.player.pictures import picture
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.ascent import (
    affordable_iterations,
    bracketed,
    decimals_for,
    fixed,
    iterations_between,
    progress_words,
    rising_chart,
)
from qsapviz.views.player.stories.multiplier_update import WorkedUpdate
from qsapviz.views.player.stories.splits import split_relaxation
from qsapviz.views.player.story import Story
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

_MOST_MULTIPLIERS = 5_000_000
#: Each part's optimum is itemised for up to so many parts and processes.
_MOST_ITEMISED = (3, 8)
#: Otherwise a grid has the choices of so many.
_MOST_GRID = (32, 100)
_MOST_TERMS = 8
_NO_MAPPING = "A part has no mapping without a forbidden choice, so neither has the instance."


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
        recorded = record_ascent(graph, self.parts, self.prime, self.chosen.start, iterations, until)
        self.result, self.ascent = recorded.result, recorded.ascent
        self.value, self.mapping = min(self.ascent.value, self.result.cost), self.result.mapping
        self.base = ("Red_P" if self.chosen.parts == "red_p" else "Tree_P") if self.prime else "LD′"
        self.code = (
            ("start", 0, "split the arcs into parts"),
            ("", 0, "repeat:"),
            ("parts", 1, f"solve each part with its {self.symbol}"),
            ("parts", 1, "add up their optima"),
            ("update", 1, f"where they differ, move {self.symbol}"),
            ("end", 0, "bound = the best sum seen"),
        )
        self.chart = rising_chart("Best sum (thin: each sum)", self.title, self.ascent, self.base)
        self._start()
        marks = recorded.landmarks
        for before, mark in zip([None, *marks], marks, strict=False):
            self._solved(mark, before)
            if mark.update and mark is not marks[-1]:
                self._updated(mark, mark.update)
        self._end(marks)
        best = solve_parts(graph, self.parts, added=recorded.added_costs(graph))
        self.relaxation = split_relaxation(self, best, "part {} with its multipliers")
        by_hand = recorded_multiplier_data(self.instance, recorded, self.prime, points=self.canvas.points)
        self.shared["multiplier"] = dict(by_hand)
        for frame in self.frames:
            frame.setdefault("pictures", []).append(picture("multiplier", {}, "Climb by hand", wide=True))

    def _start(self) -> None:
        if self.prime:
            multiplier = (
                "μ is one number for each copy. On processor number r = 0, 1, 2, … the copy pays r × μ more."
            )
            begins = f"LD′ begins with μ = 0, which gives {self.base}."
        else:
            multiplier = "λ is one number for each copy and processor, which is added to its cost there."
            spread = self.chosen.start == "spread"
            first = "share the execution costs evenly among the copies" if spread else "are LD′'s best"
            begins = (
                f"LD's first multipliers {first}. Any multipliers of LD′ are LD's too, so LD is at least LD′."
            )
        self.add(
            "start",
            "The idea",
            "Lagrangean decomposition splits the arcs into parts and solves each alone, so a process's copies may "
            "end up on different processors. Multipliers move cost between the copies, to make them agree.",
            terms=[
                ("Multiplier", multiplier),
                (
                    "Still a bound",
                    "what one copy is charged, the others get back. If they agree, it cancels.",
                ),
                ("Iteration", "solve every part, add up the optima, and move the multipliers."),
            ],
            note="Here there is one part, and nothing to disagree about." if len(self.parts) == 1 else begins,
            drawing=self._side_by_side(None),
            at=0,
        )

    def _end(self, marks: list[Landmark]) -> None:
        ascent = self.ascent
        outcome = f"found nothing above {self.base}"
        if ascent.value > ascent.start:
            outcome = (
                f"raised the bound from {brief(ascent.start)}, which is {self.base}, to {brief(self.value)}"
            )
        best = max(marks, key=lambda mark: ascent.values[mark.iteration], default=None)
        sentence = (
            f"{counted(len(ascent.values), 'iteration')} {outcome}. Any multipliers give a valid bound, so the "
            "best sum seen is the one that counts."
        )
        self.conclude(
            sentence if self.value < math.inf else _NO_MAPPING,
            drawing=self._side_by_side(best),
            at=len(ascent.values),
        )
        if self.value == math.inf:
            self.frames[-1]["title"] = "Infeasible"

    def _side_by_side(self, mark: Landmark | None, process: int | None = None) -> Data:
        if mark is not None and math.inf in mark.values:
            mark = None
        n = self.graph.n
        shown = min(len(self.parts), 6 if n <= 12 else 4 if n <= 60 else 2)
        disputed = [] if mark is None else disagreeing(mark.mappings).tolist()
        panels = []
        for k, arcs in enumerate(self.parts[:shown]):
            inside = np.bincount(self.graph.ends[arcs].ravel(), minlength=n) + (k == 0)
            marks: dict[int, Data] = {i: {"badge": "≠", "colour": "loss"} for i in disputed if n <= 30}
            if process is not None:
                marks = {process: {"badge": "≠", "colour": "loss", "look": "active"}}
            marks |= {i: {"look": "gone"} for i in np.flatnonzero(inside == 0).tolist()}
            detail = counted(len(arcs), "arc") if mark is None else f"optimum {brief(mark.values[k])}"
            mapping = None if mark is None else mark.mappings[k]
            focus = [] if process is None else [process]
            panels.append(
                self.canvas.suited_to(arcs).panel(
                    [Layer(f"part{k}", arcs)], focus, marks, mapping, f"Part {k + 1}: {detail}"
                )
            )
        caption = "" if mark is None else "Colours are processors. "
        if shown < len(self.parts):
            caption += f"The first {shown} of {len(self.parts)} parts."
        return drawing(*panels, legend=[("≠", "disputed")], caption=caption)

    def _solved(self, mark: Landmark, before: Landmark | None) -> None:
        t, disputed = mark.iteration, disagreeing(mark.mappings).tolist()
        value = float(self.ascent.values[t])
        best = float(self.ascent.best_values[t - 1]) if t else self.ascent.start
        between = iterations_between(self.ascent, before.iteration, t) if before else ""
        opening = f"{between} Now" if between else "With the new multipliers" if t else "At first"
        unmoved = not t and not difference(value, best)
        standing = f"which is {self.base}" if unmoved else progress_words(value, best)
        if not t and not unmoved and value < best:
            standing = f"below {self.base}, {brief(best)}, which stands until the sum passes it"
        solved = value < math.inf
        told = f"{opening} the parts' optima add up to {brief(value)}, {standing}."
        itemised = len(self.parts) <= _MOST_ITEMISED[0] and self.graph.n <= _MOST_ITEMISED[1]
        self.add(
            "parts",
            f"Iteration {t + 1:,}: {brief(value) if solved else 'no mapping'}",
            f"{told} {self._agreement(disputed)}" if solved else _NO_MAPPING,
            formula=[_sum_of_parts(mark.values, value)] if solved and len(mark.values) > 1 else None,
            tables=[self._grid(mark, disputed)] if solved and not itemised else [],
            blocks=[self._itemised(mark, disputed)] if solved and itemised else [],
            drawing=self._side_by_side(mark),
            at=t + 1,
        )

    def _agreement(self, disputed: list[int]) -> str:
        if not disputed:
            return f"They all agree, so the sum is {the_optimum(self.instance)}."
        if len(disputed) > 5:
            return f"They disagree about {counted(len(disputed), 'process')}."
        return f"They disagree about {', '.join(map(self.name_of, disputed))}."

    def _itemised(self, mark: Landmark, disputed: list[int]) -> Data:
        """Each part's choices, and how their costs add up to its optimum."""
        graph, rows = self.graph, []
        for k, (arcs, mapping) in enumerate(zip(self.parts, mark.mappings, strict=True)):
            chips = [blocks.on(r) if r >= 0 else "" for r in mapping]
            rows.append([f"Part {k + 1}", *chips, "", ""])
            on_arcs = brief(graph.arc_costs(np.maximum(mapping, 0))[arcs].sum())
            if k == 0:
                rows.append(["e", *map(brief, graph.u[np.arange(graph.n), mapping]), "", ""])
                if graph.constant:
                    on_arcs += f" + constant {brief(graph.constant)}"
            paid = [
                brief(round(each, 12)) if r >= 0 else ""
                for each, r in zip(mark.paid[k], mapping, strict=True)
            ]
            rows.append(["r × μ" if self.prime else "λ", *paid, on_arcs, brief(mark.values[k])])
        names = short_names(self.instance.processes, 6)
        head = [
            "",
            *(f"{name} ≠" if i in disputed else name for i, name in enumerate(names)),
            "Arcs",
            "Optimum",
        ]
        return blocks.sheet(head, rows, "Each part's choices, and what they cost it")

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
            "columnNames": [f"{name}≠" if small and i in disputed else name for i, name in enumerate(names)],
            "asNumbers": small,
            "values": pack(mappings),
        }

    def _updated(self, mark: Landmark, update: Update) -> None:
        worked = WorkedUpdate(self.instance, mark, update, self.prime)
        self.add(
            "update",
            worked.title,
            worked.sentence,
            blocks=worked.blocks,
            drawing=self._side_by_side(mark, int(update.processes[0])),
            at=mark.iteration + 1,
        )


def _sum_of_parts(optima: Floats, total: float) -> str:
    """The terms have one decimal more than their sum, so that they add up to it as written."""
    decimals = decimals_for(total) + 1
    first, *others = (fixed(each, decimals) for each in optima[:_MOST_TERMS].tolist())
    terms = [first, *map(bracketed, others)]
    if len(optima) > _MOST_TERMS:
        terms.append(f"{bracketed(fixed(float(optima[_MOST_TERMS:].sum()), decimals))} (the other parts)")
    return f"{' + '.join(terms)} = {fixed(total, decimals - 1)}"
