"""Prices on the processors: the mapping that overfills, one price's arithmetic, and the bound rising."""

import math

import numpy as np

from qsapviz.formats.shortening import short_names
from qsapviz.formats.wording import counted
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
from qsapviz.views.player.stories.lagrangean import affordable_iterations, progress_words, signed
from qsapviz.views.player.story import Story, line
from qsapviz.views.player.traffic import compact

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
        ("solve", 1, "add π × load to u"),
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
        self.chart = {
            "title": "The bound rising",
            "x": "iteration (log scale)",
            "log": True,
            "best": True,
            "levels": [["no prices", ascent.start]] * math.isfinite(ascent.start),
            "lines": [
                line("", "wide", enumerate(ascent.values.tolist(), 1), thin=True),
                line("bound", "wide", enumerate(ascent.best_values.tolist(), 1)),
            ],
        }
        self._start()
        steps = [step for step in found.steps if step.priced_optimum < math.inf]
        for before, step in zip([None, *steps], steps, strict=False):
            self._solved(step, before)
            if step is not steps[-1] and step.after is not None:
                self._moved(step, step.after)
        self.add("result", f"{self.title} = {brief(self.value)}", "", drawing=self.canvas.whole())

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
        t, ascent, capacities = step.iteration, self.found.ascent, self.found.capacities
        gap = t - before.iteration if before else 0
        opening = (
            f"{counted(gap, 'update')} later" if gap > 1 else "With the new prices" if t else "With no prices"
        )
        overfull = overfull_words(self.instance, step.mapping)
        cost = brief(self.graph.cost(step.mapping))
        fate = f"overfills {overfull}" if overfull else f"fits, and its real cost is {cost}"
        progress = f", {progress_words(step.value, float(ascent.best_values[t - 1]))}" if t else ""
        priced = self.graph.u + np.outer(loads_of(self.instance), step.prices)
        charged = np.flatnonzero(step.prices).tolist()
        refund = sum(step.prices[r] * capacities[r] for r in charged)
        terms = [f"{brief(step.prices[r])} × {brief(capacities[r])}" for r in charged[:_MOST_TERMS]]
        terms += ["…"] * (len(charged) > _MOST_TERMS)
        whose, optimum = (
            ("the cheapest", "optimum with prices") if self.whole else ("part 1's", "sum of the parts")
        )
        lines = blocks.maths(
            [f"Σ π × capacity = {' + '.join(terms)} = {brief(refund)}"],
            [f"bound = {optimum} − Σ π × capacity"],
            [f"= {brief(step.priced_optimum)} − {brief(refund)} = {brief(step.value)}"],
        )
        self.add(
            "solve",
            f"Iteration {t + 1:,}: {brief(step.value)}",
            f"{opening}, {whose} mapping {fate}. The bound is {brief(step.value)}{progress}.",
            blocks=[lines] * bool(charged),
            tables=execution_tables(self.instance, priced, "execution costs + π × load"),
            **self._state(step, step.prices),
        )

    def _moved(self, step: PriceStep, after: Floats) -> None:
        """The price that rises most, or failing that the one that falls most."""
        assert step.step is not None
        change, capacities = after - step.prices, self.found.capacities
        load = processor_loads(self.instance, step.mapping)
        r = int(change.argmax() if change.max() > 0 else change.argmin())
        if math.isclose(after[r], step.prices[r], abs_tol=_LEAST_MOVE * after.max()):
            return
        moving = sorted(np.flatnonzero(change).tolist(), key=lambda s: (s != r, -abs(change[s])))
        rows: list[list[blocks.Cell]] = [
            [blocks.on(s), *map(brief, (load[s], capacities[s], step.prices[s], after[s]))]
            for s in moving[:_MOST_ROWS]
        ]
        name, rises = self.processors[r], change[r] > 0
        sentence = (
            f"{name} carries {brief(load[r])} and has room for {brief(capacities[r])}, so its price "
            f"{'rises' if rises else 'falls'} by the step times the difference."
        )
        if len(guests := np.flatnonzero(step.mapping == r)):
            i = int(guests[loads_of(self.instance)[guests].argmax()])
            own, weight = float(self.graph.u[i, r]), float(loads_of(self.instance)[i])
            sentence += (
                f" There {self.name_of(i)}, of load {brief(weight)}, now pays "
                f"{brief(own)} + {brief(after[r])} × {brief(weight)} = {brief(own + after[r] * weight)}."
            )
        moved = f"{brief(step.prices[r])} + {signed(step.step)} × ({brief(load[r])} − {brief(capacities[r])})"
        self.add(
            "price",
            f"{'Raise' if rises else 'Lower'} the price of {name}",
            sentence,
            blocks=[
                blocks.maths(
                    [("π", name), " ← max(0, π + step × (load − capacity))"],
                    [f"= max(0, {moved}) = {brief(after[r])}"],
                ),
                blocks.sheet(
                    ("", "Load", "Capacity", "π before", "π after"),
                    rows,
                    f"{len(rows)} of the {len(moving)} prices that move" * (len(rows) < len(moving)),
                    marked=0,
                ),
                blocks.text("One step size serves all prices. It aims a little above the best bound so far."),
            ],
            **self._state(step, after),
        )
