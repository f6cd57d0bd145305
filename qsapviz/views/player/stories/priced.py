"""Prices on the processors: the mapping that overfills, one price's arithmetic, and the bound rising."""

import math
from collections.abc import Sequence

import numpy as np

from qsapviz.lower_bounds.prices import NO_CAPACITIES, PriceStep, priced_bound
from qsapviz.model import Floats, InputError
from qsapviz.model.capacity import capacities_of, loads_of, processor_loads
from qsapviz.model.numbers import brief
from qsapviz.search.bounds.rounding import or_infinite
from qsapviz.search.record import Record, Result
from qsapviz.teaching.narration import overfull_words
from qsapviz.teaching.remarks import prices_note
from qsapviz.views.player import blocks
from qsapviz.views.player.ending import mapping_ending, standing
from qsapviz.views.player.landmarks import execution_tables, load_tables
from qsapviz.views.player.mapped import occupancy
from qsapviz.views.player.playable import Data
from qsapviz.views.player.stories.ascent import (
    MARGIN_RULE,
    MOST_BETWEEN,
    affordable_iterations,
    bracketed,
    decimals_for,
    fixed,
    iterations_between,
    progress_words,
    rising_chart,
    step_size_lines,
)
from qsapviz.views.player.story import Story
from qsapviz.views.player.traffic import compact
from qsapviz.words.shortening import short_names
from qsapviz.words.wording import counted

#: A table has rows for so many processors, and a sum so many terms.
_MOST_ROWS, _MOST_TERMS = 4, 4
#: A price that moves by a smaller share of the largest gets no frame, since its figures would not show the move.
_LEAST_MOVE = 1e-3
#: The graph is drawn small, so its flows are written only up to so many processes.
_MOST_WITH_FLOWS = 10


class Prices(Story):
    layout, ignores_capacities = "plain", False
    code = (
        ("", 0, "repeat:"),
        ("solve", 1, "add π × load to e"),
        ("solve", 1, "solve by reductions"),
        ("solve", 1, "take Σ π × capacity off"),
        ("price", 1, "move each price π"),
    )

    def tell(self) -> None:
        if not self.instance.capacitated:
            raise InputError(f"{NO_CAPACITIES} Set some on the Build page.")
        most = affordable_iterations(self.graph, self.graph.u.size * (1 + self.graph.m // self.graph.n))
        self.found = found = priced_bound(self.graph, until=self.chosen.until or (most, most), landmarks=True)
        self.mapping, ascent = found.mapping, found.ascent
        self.value = or_infinite(self.graph, found.value)
        self.processors, self.whole = short_names(self.instance.processors, 12), len(found.parts) == 1
        self.chart = rising_chart("The bound rising", "bound", ascent, "no prices")
        self._start()
        steps = [step for step in found.steps if step.priced_optimum < math.inf]
        for before, step in zip([None, *steps], steps, strict=False):
            self._solved(step, before)
            if step is not steps[-1] and step.after is not None:
                self._moved(step, step.after)
        title = f"{self.title} = {brief(self.value)}" if self.value < math.inf else "Infeasible"
        self.add("result", title, "", drawing=self.canvas.whole())

    def ending(self, known: Record) -> Data:
        known, found = self.counted_in(known), self.found
        iterations, start = counted(len(found.ascent.values), "iteration"), brief(found.unpriced.value)
        if self.value == math.inf:
            own = "The bound passed the cost of every mapping, so none fits."
        elif found.gained:
            helped = " and ".join(
                ["LD's multipliers"] * (not self.whole) + ["forbidding clashes"] * bool(found.clashes)
            )
            origin = f"{start}, which came from {helped}," if helped else start
            own = f"In {iterations}, prices raised the bound from {origin} to {brief(self.value)}."
        else:
            alone = (
                Record(self.graph).offered(known.mapping).reported(Result("priced", self.value, detail=found))
            )
            own = (
                f"In {iterations} the prices gained nothing."
                if found.ascent.cut_short
                else prices_note(alone)
            )
        return mapping_ending(self.canvas, known, f"{own} {standing(known, 'The bound', self.value)}".strip())

    def _start(self) -> None:
        found = self.found
        terms = [
            ("Price π", "what a processor charges for a unit of load. It is never negative."),
            ("Still a bound", "a mapping that fits pays at most Σ π × capacity, so that much is taken off."),
        ]
        if found.clashes:
            terms.append(
                ("Clash", "two processes with an arc may not share a processor that is too small for both.")
            )
        parts = f"This graph does not reduce, so it is solved in LD's {len(found.parts)} parts."
        notes = [] if self.whole else [f"{parts} The mapping drawn is part 1's."]
        if not np.allclose(found.capacities, capacities_of(self.instance)):
            notes.append("Capacity that no loads could fill is left out of the sums.")
        self.add(
            "start",
            "The idea",
            "The reductions cannot see capacities, but they can see costs. So charge for load: an overfull processor "
            "gets dearer until processes leave it. The graph stays the same, and so do its reductions.",
            terms=terms,
            tables=load_tables(self.instance),
            note=" ".join(notes),
            drawing=self.canvas.whole(),
            placing=occupancy(self.instance, np.full(self.graph.n, -1)),
            at=0,
        )

    def _state(self, step: PriceStep, prices: Floats) -> Data:
        written = [compact(price) if price > _LEAST_MOVE * prices.max() else "" for price in prices.tolist()]
        drawing = self.canvas.whole(step.mapping)
        for arc in drawing["panels"][0]["arcs"] * (self.graph.n > _MOST_WITH_FLOWS):
            arc[3] = ""
        return {
            "drawing": drawing,
            "placing": {**occupancy(self.instance, step.mapping), "prices": written},
            "at": step.iteration + 1,
        }

    def _solved(self, step: PriceStep, before: PriceStep | None) -> None:
        t, ascent = step.iteration, self.found.ascent
        previous = before.iteration if before else -1
        skipped = self.found.early_steps[previous + 1 : t]
        listed = 0 < len(skipped) == t - previous - 1 <= MOST_BETWEEN
        title, opening = f"Iteration {t + 1:,}", "With the new prices," if t else "With no prices,"
        if listed:
            title = f"Iterations {previous + 2} {'and' if len(skipped) == 1 else 'to'} {t + 1}"
            opening = f"After the move{'' if len(skipped) == 1 else 's'} in the table, in iteration {t + 1}"
        elif between := iterations_between(ascent, previous, t):
            opening = f"{between} Now"
        overfull = overfull_words(self.instance, step.mapping)
        cost = brief(self.graph.cost(step.mapping))
        fate = f"overfills {overfull}" if overfull else f"fits, and its real cost is {cost}"
        progress = f", {progress_words(step.value, float(ascent.best_values[t - 1]))}" if t else ""
        charged = self.graph.u + np.outer(loads_of(self.instance), step.prices)
        whose = "the cheapest" if self.whole else "part 1's"
        shown = [self._on_the_way(skipped)] if listed else []
        if step.prices.any():
            shown.append(self._bound(step))
        self.add(
            "solve",
            f"{title}: {brief(step.value)}",
            f"{opening} {whose} mapping {fate}. The bound is {brief(step.value)}{progress}.",
            blocks=shown,
            tables=execution_tables(self.instance, charged, "execution costs + π × load"),
            **self._state(step, step.prices),
        )

    def _bound(self, step: PriceStep) -> Data:
        capacities, charged = self.found.capacities, np.flatnonzero(step.prices).tolist()
        refunds = [step.prices[r] * capacities[r] for r in charged]
        terms = [f"{brief(step.prices[r])} × {brief(capacities[r])}" for r in charged[:_MOST_TERMS]]
        if len(charged) > _MOST_TERMS:
            terms.append(f"{brief(sum(refunds[_MOST_TERMS:]))} (the others)")
        optimum = "optimum with prices" if self.whole else "sum of the parts"
        return blocks.maths(
            [f"Σ π × capacity = {' + '.join(terms)} = {brief(sum(refunds))}"],
            [f"bound = {optimum} − Σ π × capacity"],
            [f"= {brief(step.priced_optimum)} − {brief(sum(refunds))} = {brief(step.value)}"],
        )

    def _excess(self, step: PriceStep) -> dict[int, float]:
        """Load less capacity, on each processor whose price can move: one that is overfull, or has a price."""
        excess = processor_loads(self.instance, step.mapping) - self.found.capacities
        return {r: float(excess[r]) for r in np.flatnonzero((excess > 0) | (step.prices > 0)).tolist()}

    def _on_the_way(self, steps: Sequence[PriceStep]) -> Data:
        """The iterations that have no frame of their own, each with the price that moves most."""
        rows: list[list[blocks.Cell]] = []
        for step in steps:
            assert step.sizing is not None and step.after is not None
            sizing, r = step.sizing, int(np.abs(step.after - step.prices).argmax())
            size = f"({brief(sizing.best + sizing.margin)} − {bracketed(brief(step.value))}) / {brief(sizing.norm)}"
            load = processor_loads(self.instance, step.mapping)[r]
            excess = f"({brief(load)} − {brief(self.found.capacities[r])})"
            move = f"{brief(step.prices[r])} + t × {excess} → {brief(step.after[r])}"
            rows.append(
                [
                    str(step.iteration + 1),
                    brief(step.value),
                    f"{size} = {brief(sizing.size)}",
                    blocks.on(r),
                    move,
                ]
            )
        return blocks.sheet(("Iteration", "Bound", "Step size t", "", "π + t × g"), rows)

    def _moved(self, step: PriceStep, after: Floats) -> None:
        """The price that rises most, or failing that the one that falls most."""
        assert step.sizing is not None
        change, size = after - step.prices, step.sizing.size
        load, capacities = processor_loads(self.instance, step.mapping), self.found.capacities
        r = int(change.argmax() if change.max() > 0 else change.argmin())
        if math.isclose(after[r], step.prices[r], abs_tol=_LEAST_MOVE * after.max()):
            return
        name, rises = self.processors[r], change[r] > 0
        sentence = (
            f"{name} carries {brief(load[r])} and has room for {brief(capacities[r])}, so its price "
            f"{'rises' if rises else 'falls'} by the step size t times the difference, the subgradient g."
        )
        if len(guests := np.flatnonzero(step.mapping == r)):
            i = int(guests[loads_of(self.instance)[guests].argmax()])
            own, weight = float(self.graph.u[i, r]), float(loads_of(self.instance)[i])
            sentence += (
                f" There {self.name_of(i)}, of load {brief(weight)}, now pays "
                f"{brief(own)} + {brief(after[r])} × {brief(weight)} = {brief(own + after[r] * weight)}."
            )
        decimals = decimals_for(size)
        moved = f"{fixed(step.prices[r], decimals)} + {fixed(size, decimals)}"
        moved += f" × {bracketed(brief(load[r] - capacities[r]))}"
        self.add(
            "price",
            f"{'Raise' if rises else 'Lower'} the price of {name}",
            sentence,
            blocks=[
                self._subgradient(step, after, r),
                blocks.maths(
                    *step_size_lines(step.sizing, "bound", "Σ g²"),
                    [("π", name), f" ← max(0, π + t × g) = max(0, {moved}) = {fixed(after[r], decimals)}"],
                ),
                blocks.text(MARGIN_RULE),
            ],
            **self._state(step, after),
        )

    def _subgradient(self, step: PriceStep, after: Floats, first: int) -> Data:
        """The prices that can move, and the sum of the squares by which the step is divided."""
        assert step.sizing is not None
        excess, load = self._excess(step), processor_loads(self.instance, step.mapping)
        ranked = sorted(excess, key=lambda r: (r != first, -abs(excess[r])))
        rows: list[list[blocks.Cell]] = []
        for r in ranked[:_MOST_ROWS]:
            g = f"{brief(load[r])} − {brief(self.found.capacities[r])} = {brief(excess[r])}"
            rows.append([blocks.on(r), g, brief(step.prices[r]), brief(after[r]), brief(excess[r] ** 2)])
        if others := ranked[_MOST_ROWS:]:
            rows.append([f"{len(others)} more", "", "", "", brief(sum(excess[r] ** 2 for r in others))])
        if not self.whole:
            squares = max(0.0, round(step.sizing.norm - sum(g**2 for g in excess.values()), 9))
            rows.append(["LD's λ", "moves by the same step", "", "", brief(squares)])
        has_total = len(rows) > 1
        if has_total:
            rows.append(["Σ g²", "", "", "", brief(step.sizing.norm)])
        head = ("", "g = load − capacity", "π before", "π after", "g²")
        return blocks.sheet(head, rows, marked=0, total=has_total)
